#include "engines/interpolation/sel.hpp"

namespace kavy {
namespace {

bool is_sel(Unrolling& unrolling, Level i, int k) {
  return unrolling.solve({i, k}) == Answer::unsat;
}

}  // namespace

Sel maximal_extension_level(Unrolling& unrolling) {
  Level i = unrolling.size();
  while (i > 0 && !is_sel(unrolling, i, 1)) --i;
  return {i, 1};
}

Sel top_down_sel(Unrolling& unrolling) {
  // A core shows a SEL for free, which bounds each of the two loops.
  Sel known = unrolling.sel_of_core();
  for (Level i = unrolling.size(); i > known.level; --i) {
    if (is_sel(unrolling, i, i + 1)) known = unrolling.sel_of_core();
  }
  for (int k = 1; k < known.k; ++k) {
    if (is_sel(unrolling, known.level, k)) return {known.level, k};
  }
  return known;
}

Sel bottom_up_sel(Unrolling& unrolling) {
  Sel best = maximal_extension_level(unrolling);
  Level j = best.level + 1;
  for (int l = 2; l <= j + 1 && j <= unrolling.size();) {
    if (is_sel(unrolling, j, l)) {
      best = {j++, l};
    } else {
      ++l;
    }
  }
  return best;
}

Sel core_guided_sel(Unrolling& unrolling, Ticks deadline) {
  Sel best = unrolling.sel_of_core();
  while (best.level < unrolling.size() &&
         unrolling.solve({best.level + 1, best.level + 2}, deadline) == Answer::unsat) {
    best = unrolling.sel_of_core();
  }
  return best;
}

}  // namespace kavy
