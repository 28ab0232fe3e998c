#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

#include "formats/verilog/draft/segments.hpp"

namespace kavy::draft {

/// What a procedure has written so far. Both sides of a branch run in turn, and are then merged.
class Store {
 public:
  using Key = std::uint64_t;

  explicit Store(WordBuilder& words) : words_(words) {}

  const Segments& written(Key key) const;
  const std::map<Key, Segments>& all() const { return written_; }
  void write(Key key, const Segment& segment);
  /// For a variable whose life has ended.
  void forget(Key key) { written_.erase(key); }

  /// What follows happens only if `condition` holds.
  void open(NodeId condition);
  /// What follows happens only if it does not.
  void flip();
  void close();
  std::size_t depth() const { return branches_.size(); }
  void close_to(std::size_t depth);
  /// True where all open branches are taken.
  NodeId path() const { return path_at(depth()); }

 private:
  struct Branch {
    NodeId condition;
    NodeId path;
    bool is_flipped = false;
    /// Only of the bits that the branch has written, so that a wide word costs no more than those.
    /// A piece without a value stands for bits that were not written.
    std::map<Key, Segments> before = {};
    std::map<Key, Segments> first_side = {};
  };

  NodeId path_at(std::size_t depth) const {
    return depth == 0 ? words_.bit(true) : branches_[depth - 1].path;
  }

  WordBuilder& words_;
  std::map<Key, Segments> written_;
  std::vector<Branch> branches_;
};

}  // namespace kavy::draft
