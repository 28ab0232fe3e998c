#include "formats/verilog/sva/semantics/replay.hpp"

#include <algorithm>
#include <ranges>
#include <stdexcept>
#include <utility>

#include "formats/verilog/sva/semantics/judge.hpp"

namespace kavy::sva {
namespace {

class AttemptSearch {
 public:
  AttemptSearch(const Attempts& attempts, Trace& trace, Effort& effort)
      : attempts_(attempts), trace_(trace), judge_(attempts, trace, effort) {}

  /// The latest one, of those that the monitor can have been following.
  std::optional<Attempt> find() {
    for (std::size_t first = trace_.length(); first-- > 0;) {
      const bool is_chosen = attempts_.chosen != kNoNode && trace_.holds(attempts_.chosen, first);
      if (!judge_.begins(first) || (attempts_.chosen != kNoNode && !is_chosen)) continue;
      if (has_ended(first, trace_.length() - 1)) return Attempt{first, ending(first)};
      if (trace_.loop_start() && judge_.fails_in_loop(first)) return Attempt{first, {}};
      if (is_chosen) break;
    }
    return {};
  }

  /// After find(). A value lasts from its assignment to the end of the attempt.
  std::vector<AttemptStory::Local> locals(const WordModel& model, const Attempt& attempt) const {
    std::vector<AttemptStory::Local> all;
    for (const Local& local : attempts_.locals) {
      all.push_back(
          {local.name, model.width(local.placeholder), std::vector<std::string>(trace_.length())});
    }
    const std::size_t last = attempt.last_step.value_or(trace_.length() - 1);
    for (const History& assignment : judge_.assignments()) {
      AttemptStory::Local& local = all[assignment.local];
      const std::string digits = binary_digits(assignment.value, local.width);
      for (std::size_t step = assignment.position; step <= last; ++step)
        local.values[step] = digits;
    }
    return all;
  }

 private:
  bool has_ended(std::size_t first, std::size_t last) {
    return attempts_.directive == Directive::cover ? judge_.has_succeeded(first, last)
                                                   : judge_.has_failed(first, last);
  }

  std::size_t ending(std::size_t first) {
    const std::size_t last =
        *std::ranges::partition_point(std::views::iota(first, trace_.length()),
                                      [&](std::size_t step) { return !has_ended(first, step); });
    // Once more, for its assignments.
    has_ended(first, last);
    return last;
  }

  const Attempts& attempts_;
  Trace& trace_;
  Judge judge_;
};

}  // namespace

AttemptStory replay_attempt(const WordModel& model, const WordProperty& property, WordRun run,
                            std::optional<std::size_t> loop_start, Effort& effort) {
  const Attempts& attempts = *property.attempts;
  Trace trace(model, attempts, std::move(run), loop_start, effort);
  AttemptSearch search(attempts, trace, effort);
  const std::optional<Attempt> attempt = search.find();
  if (!attempt) {
    throw std::logic_error(attempts.title +
                           ": its monitor has a trace that the semantics of IEEE 1800 rejects");
  }
  return {property.name, attempts.directive == Directive::cover, *attempt, attempts.signals,
          search.locals(model, *attempt)};
}

}  // namespace kavy::sva
