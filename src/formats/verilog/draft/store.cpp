#include "formats/verilog/draft/store.hpp"

#include <utility>

namespace kavy::draft {

const Segments& Store::written(Key key) const {
  static const Segments kNothing;
  const auto found = written_.find(key);
  return found == written_.end() ? kNothing : found->second;
}

void Store::write(Key key, const Segment& segment) {
  Segments& now = written_[key];
  if (!branches_.empty()) {
    for (const Segment& old : pieces(words_, now, segment.low, segment.end()))
      add_missing(words_, branches_.back().before[key], old);
  }
  overwrite(words_, now, segment);
}

void Store::open(NodeId condition) {
  branches_.push_back({condition, words_.both(path(), condition)});
}

void Store::flip() {
  Branch& branch = branches_.back();
  branch.is_flipped = true;
  branch.path = words_.both(path_at(depth() - 1), words_.invert(branch.condition));
  for (const auto& [key, before] : branch.before) {
    const auto now = written_.find(key);
    if (now == written_.end()) continue;
    Segments& first_side = branch.first_side[key];
    for (const Segment& old : before) {
      const Segments taken = pieces(words_, now->second, old.low, old.end());
      first_side.insert(first_side.end(), taken.begin(), taken.end());
    }
    for (const Segment& old : before) replace(words_, now->second, old);
  }
}

void Store::close() {
  Branch branch = std::move(branches_.back());
  branches_.pop_back();
  for (auto& [key, before] : branch.before) {
    const auto found = written_.find(key);
    if (found == written_.end()) continue;
    Segments& now = found->second;
    // The side that is not in `now`.
    Segments& other = branch.first_side[key];
    for (const Segment& old : before) add_missing(words_, other, old);
    words_.effort().spend(other.size());
    for (const Segment& side : other) {
      for (const Segment& last : pieces(words_, now, side.low, side.end())) {
        const Segment same_bits = clip(words_, side, last.low, last.end());
        replace(words_, now,
                branch.is_flipped ? choose(words_, branch.condition, same_bits, last)
                                  : choose(words_, branch.condition, last, same_bits));
      }
    }
    if (branches_.empty()) continue;
    Segments& outer = branches_.back().before[key];
    for (const Segment& old : before) add_missing(words_, outer, old);
  }
}

void Store::close_to(std::size_t depth) {
  while (branches_.size() > depth) close();
}

}  // namespace kavy::draft
