#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "search/standings.hpp"
#include "search/verdicts.hpp"

namespace kavy {

/// Races the engines on whether any property of a group can fail, until the first has a finding.
class Race {
 public:
  struct Result {
    /// About the system of `stage`, or else a checked proof about the original.
    Finding finding;
    Stage* stage = nullptr;
    std::string engine;
    bool is_checked = false;
  };

  /// `has_company` says that a JointSearch covers the group too.
  Race(Search& search, Problem& problem, Verdicts& verdicts, Group group, Ticks budget,
       bool has_company);

  /// Goes on for a slice of the budget. True once the race is over.
  bool run(Ticks slice, unsigned slots);
  Ticks spent() const { return scheduler_.spent(); }
  Result take_result() { return std::move(result_); }

 private:
  void enter_all(Stage& stage, Ticks time_simplifying);
  void enter_word_engines(Effort& effort);
  Finding prove_by_words(const Job& job, Lit any_target);
  Scheduler::TaskId enter(const Contestant& contestant, Stage& stage, Lit bad);
  void report(const Contestant& contestant, Iteration iteration);
  void finish(const Contestant& contestant, Stage& stage, Finding finding);

  Search& search_;
  Problem& problem_;
  Verdicts& verdicts_;
  Group group_;
  bool has_company_;
  SafeDepth safe_depth_;
  Standings standings_;
  std::vector<std::optional<Scheduler::TaskId>> early_tasks_;
  std::deque<Contestant> word_contestants_;
  std::vector<Contestant> informed_contestants_ = informed_lineup();
  Result result_;
  Scheduler scheduler_;
};

}  // namespace kavy
