#include "search/standings.hpp"

namespace kavy {

void Standings::Place::note_depth(int depth) {
  if (depth <= deepest_) return;
  deepest_ = depth;
  int record = record_;
  while (record < depth && !record_.compare_exchange_weak(record, depth)) {
  }
  was_first_there_ = record < depth;
}

double Standings::Place::weight() const {
  constexpr double kLeading = 2;
  constexpr double kFarBehind = 0.4;
  const int record = record_;
  if (was_first_there_ && deepest_ == record) return kLeading;
  return 2 * deepest_ < record ? kFarBehind : 1;
}

}  // namespace kavy
