#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <span>
#include <string>
#include <tuple>

#include "formats/btor2/line_scanner.hpp"
#include "word/word_model.hpp"

// A WordModel has arrays of words only. A small array inside another becomes one word, with its
// cells side by side. A large one becomes a range of the outer array, whose index grows by its own.

namespace kavy {

/// A sort as the file declares it. Equal ones are the same object.
struct DeclaredSort {
  /// Null for a word.
  const DeclaredSort* index = nullptr;
  const DeclaredSort* element = nullptr;
  /// All its bits, or more than kMaxWidth.
  std::uint64_t bits = 0;
  int depth = 0;
  /// Its sort in the model, unless it is packed into a word.
  Sort flat;
  mutable bool is_packed = false;

  bool is_array() const { return index != nullptr; }
  /// Whether the model has values of just this sort.
  bool is_plain() const { return depth <= 1 && !is_packed; }
  Sort in_model() const { return is_packed ? Sort{static_cast<std::uint32_t>(bits)} : flat; }
  std::string describe() const;
};

class DeclaredSorts {
 public:
  const DeclaredSort* word(std::uint32_t width);
  /// Packs the two if they are small arrays. Throws std::length_error.
  const DeclaredSort* array(const DeclaredSort* index, const DeclaredSort* element);

 private:
  std::map<std::tuple<std::uint32_t, const DeclaredSort*, const DeclaredSort*>, DeclaredSort> all_;
};

/// The value of a line.
struct DeclaredValue {
  /// Which part of `node` a large inner array is. That may have been written since it was read.
  struct Row {
    NodeId read_from = kNoNode;
    NodeId index = kNoNode;
    /// The leading bits of its cells' indices: those of the row around it, then `index`.
    NodeId prefix = kNoNode;
    const Row* outer = nullptr;
  };

  const DeclaredSort* sort = nullptr;
  NodeId node = kNoNode;
  const Row* row = nullptr;

  bool is_plain() const { return sort->is_plain() && row == nullptr; }
};

/// Builds the lines in which some sort or operand is not plain. Fails through the scanner.
class NestedArrays {
 public:
  NestedArrays(WordModel& model, const LineScanner& scanner) : model_(model), scanner_(scanner) {}

  /// Nothing if the sorts do not suit the operator.
  std::optional<DeclaredValue> apply(Op op, const DeclaredSort* result,
                                     std::span<const DeclaredValue> operands);
  /// `value` as a node of its own.
  NodeId whole(const DeclaredValue& value) const;
  /// The array whose cells all start as `value`; kNoNode if they are of another sort.
  NodeId filled(const DeclaredSort* array, const DeclaredValue& value);

 private:
  using Row = DeclaredValue::Row;

  DeclaredValue read(const DeclaredValue& array, NodeId index);
  DeclaredValue write(const DeclaredValue& array, NodeId index, const DeclaredValue& value);
  /// With `value`, the word with that cell replaced; without, the cell.
  NodeId access_packed(NodeId cells, NodeId index, std::uint32_t index_bits, NodeId value);
  NodeId address(const DeclaredValue& array, NodeId index);
  NodeId slice(NodeId word, std::uint32_t low, std::uint32_t width);
  NodeId concat(NodeId high, NodeId low);
  NodeId ite(NodeId condition, NodeId then, NodeId otherwise);
  [[noreturn]] void refuse_use_of_row() const;

  WordModel& model_;
  const LineScanner& scanner_;
  std::deque<Row> rows_;
};

}  // namespace kavy
