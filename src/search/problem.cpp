#include "search/problem.hpp"

#include "simplify/simplify.hpp"

namespace kavy {

std::vector<Lit> Stage::targets(std::span<const std::size_t> properties) const {
  std::vector<Lit> targets;
  for (const std::size_t property : properties)
    targets.push_back(system().properties[property].target);
  return targets;
}

Problem::Problem(const Search& search, const TransitionSystem& system,
                 std::span<const std::size_t> properties, Effort& effort)
    : search_(search),
      quick_(std::make_shared<Stage>(Reduction(system, properties, effort, search.known))) {
  if (search.options.simplify) {
    simplify_quickly(quick_->reduction, search.techniques, effort);
  } else {
    thorough_ = quick_;
  }
  quick_->lemmas = quick_->reduction.known();
}

Stage& Problem::thorough(Effort& effort) {
  if (!thorough_) {
    Reduction reduction = quick_->reduction;
    simplify_thoroughly(reduction, search_.techniques, effort);
    thorough_ = std::make_shared<Stage>(std::move(reduction));
    thorough_->lemmas = thorough_->reduction.known();
  }
  return *thorough_;
}

}  // namespace kavy
