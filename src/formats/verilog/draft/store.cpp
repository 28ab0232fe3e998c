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
  if (!branches_.empty()) branches_.back().before.try_emplace(key, now);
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
    if (const auto now = written_.find(key); now != written_.end())
      branch.first_side.emplace(key, std::exchange(now->second, before));
  }
}

void Store::close() {
  Branch branch = std::move(branches_.back());
  branches_.pop_back();
  for (auto& [key, before] : branch.before) {
    const auto found = written_.find(key);
    if (found == written_.end()) continue;
    Segments& now = found->second;
    if (branch.is_flipped) {
      const auto first = branch.first_side.find(key);
      const Segments& then = first == branch.first_side.end() ? before : first->second;
      now = choose(words_, branch.condition, then, now);
    } else {
      now = choose(words_, branch.condition, now, before);
    }
    if (!branches_.empty()) branches_.back().before.try_emplace(key, std::move(before));
  }
}

void Store::close_to(std::size_t depth) {
  while (branches_.size() > depth) close();
}

}  // namespace kavy::draft
