#include "search/antecedent_search.hpp"

#include <algorithm>
#include <new>
#include <numeric>

#include "kavy/error.hpp"
#include "search/cached_search.hpp"

namespace kavy {
namespace {

Options options_for_covers(const Options& given, double elapsed_seconds) {
  constexpr double kFewestSeconds = 10;
  Options options;
  options.threads = given.threads;
  options.memory_megabytes = given.memory_megabytes;
  options.cancel = given.cancel;
  options.seed = given.seed;
  options.cache_directory = given.cache_directory;
  options.cache_megabytes = given.cache_megabytes;
  options.timeout_seconds = std::max(kFewestSeconds, elapsed_seconds);
  if (given.timeout_seconds) {
    options.timeout_seconds =
        std::min(*options.timeout_seconds, *given.timeout_seconds - elapsed_seconds);
  }
  return options;
}

}  // namespace

void search_antecedents(const Design& design, const std::vector<std::size_t>& properties,
                        const Options& options, const Limits& limits,
                        const std::function<void(std::size_t property, Vacuity)>& on_answer) {
  if (properties.empty() || limits.reached()) return;
  const Options own = options_for_covers(options, limits.elapsed_seconds());
  const Limits own_limits(own);
  std::vector<std::size_t> covers(properties.size());
  std::iota(covers.begin(), covers.end(), 0);
  try {
    Effort effort([&] { return !own_limits.reached() && !own_limits.memory_exceeded(); });
    decide_with_cache(design.antecedents_as_covers(properties, effort), covers, own, own_limits, {},
                      [&](const auto& /*design*/, const Outcome& outcome) {
                        if (outcome.verdict == Verdict::unknown) return;
                        on_answer(properties[outcome.property], outcome.verdict == Verdict::covered
                                                                    ? Vacuity::triggered
                                                                    : Vacuity::vacuous);
                      });
  } catch (const Interrupted&) {
    // In each of these cases the verdicts stand, and their vacuity stays unknown.
  } catch (const std::bad_alloc&) {
  } catch (const InputError&) {
  }
}

}  // namespace kavy
