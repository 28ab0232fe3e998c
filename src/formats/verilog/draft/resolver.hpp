#pragma once

#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

#include "formats/verilog/draft/draft.hpp"

namespace kavy::draft {

/// Copies nodes of a draft to the final model, with each wire replaced by its value.
class Resolver {
 public:
  Resolver(Draft& draft, WordBuilder& target);

  /// With all the states behind it. Throws InputError for a combinational loop.
  NodeId copy(NodeId node);
  /// Whether anything copied so far depends on the node.
  bool was_needed(NodeId node) const { return is_needed_[node]; }

 private:
  using Range = std::tuple<NodeId, std::uint32_t, std::uint32_t>;

  void find_tangles();
  NodeId whole(NodeId node) { return part(node, 0, source_.width(node)); }
  NodeId part(NodeId node, std::uint32_t low, std::uint32_t width);
  NodeId tangled_part(NodeId node, std::uint32_t low, std::uint32_t width);
  NodeId build_part(NodeId node, std::uint32_t low, std::uint32_t width);
  NodeId build_whole(NodeId node);
  bool is_bitwise(NodeId node) const;
  [[noreturn]] void refuse_loop() const;

  Draft& draft_;
  const WordModel& source_;
  WordBuilder& target_;
  std::vector<NodeId> copies_;
  std::vector<bool> is_needed_;
  /// On a cycle of words. That need not be a cycle of bits, so these are copied part by part.
  std::vector<bool> is_tangled_;
  /// kNoNode while it is being copied.
  std::map<Range, NodeId> parts_;
  std::vector<CellId> open_cells_;
  std::vector<NodeId> unfinished_states_;
};

}  // namespace kavy::draft
