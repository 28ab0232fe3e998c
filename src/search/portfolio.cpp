#include "search/portfolio.hpp"

#include <numeric>
#include <utility>

#include "engines/words/word_search.hpp"
#include "search/variants.hpp"

namespace kavy {
namespace {

constexpr double kSimplifierShare = 4;
/// The easiest circuits are decided before simplification has begun.
constexpr Ticks kHeadStart = 2 * kTicksPerMillisecond;
constexpr double kWordProverShare = 8;
constexpr double kWordHunterShare = 2;
constexpr double kWordCheckerShare = 60;
/// For each unit of share that the other engines have.
constexpr Ticks kHeadStartOnWords = 2 * kTicksPerMillisecond;
/// For each unit of share. Until then, depth says too little about who will win.
constexpr Ticks kOpening = 250 * kTicksPerMillisecond;
constexpr Ticks kLittleTime = 100 * kTicksPerMillisecond;

}  // namespace

Race::Race(Search& search, Problem& problem, Verdicts& verdicts, Group group, Ticks budget,
           bool has_company)
    : search_(search),
      problem_(problem),
      verdicts_(verdicts),
      group_(std::move(group)),
      has_company_(has_company),
      early_tasks_(search.contestants.size()),
      scheduler_(search.racing_threads(), search.limits, budget) {
  const bool has_early_start = !problem_.is_simplified();
  const auto simplify_and_enter = [this](Effort& effort) {
    Stage& stage = problem_.thorough(effort);
    enter_all(stage, effort.spent());
  };
  scheduler_.add({kSimplifierShare, 0, simplify_and_enter, has_early_start ? kHeadStart : 0});
  if (search.words != nullptr && search.engine == Engine::automatic) {
    scheduler_.add({kWordProverShare, 0, [this](Effort& effort) { enter_word_engines(effort); },
                    kHeadStartOnWords});
  }
  if (!has_early_start) return;
  const Lit bad = problem_.quick().reduction.any_target(group_);
  for (std::size_t i = 0; i < early_tasks_.size(); ++i) {
    if (search_.contestants[i].starts_early)
      early_tasks_[i] = enter(search_.contestants[i], problem_.quick(), bad);
  }
}

bool Race::run(Ticks slice, unsigned slots) {
  {
    const std::scoped_lock lock(search_.observer_mutex);
    safe_depth_.raise(verdicts_.safe_depth(group_));
  }
  scheduler_.resume(slice, slots);
  const bool is_over = scheduler_.wait();
  const std::scoped_lock lock(search_.observer_mutex);
  verdicts_.note_safe_depth(group_, safe_depth_.get());
  return is_over;
}

void Race::enter_all(Stage& stage, Ticks time_simplifying) {
  const Lit bad = stage.reduction.any_target(group_);
  // Starting over pays if it loses little work, or if the circuit has become clearly smaller.
  const TransitionSystem& before = problem_.quick().system();
  const std::size_t percent = time_simplifying < kLittleTime ? 100 : 90;
  const bool has_shrunk = 100 * stage.system().aig.size() < percent * before.aig.size() ||
                          100 * stage.system().latches.size() < percent * before.latches.size();
  for (std::size_t i = 0; i < early_tasks_.size(); ++i) {
    if (const std::optional<Scheduler::TaskId> early = early_tasks_[i]) {
      if (!has_shrunk) continue;
      scheduler_.end(*early);
    }
    enter(search_.contestants[i], stage, bad);
  }
}

void Race::enter_word_engines(Effort& effort) {
  Stage& stage = problem_.plain(effort);
  Group all(stage.system().properties.size());
  std::iota(all.begin(), all.end(), 0);
  const Lit any_target = stage.reduction.any_target(all);
  const Lit bad = stage.reduction.any_target(group_);
  word_contestants_ = {
      {"words", kWordProverShare, 3, false,
       [this, any_target](const Job& job) { return prove_by_words(job, any_target); }},
      {"words", kWordHunterShare, 4, false,
       [this](const Job& job) { return word_level_bmc(job, problem_.words()); }}};
  for (const Contestant* contestant : {&word_contestants_[0], &word_contestants_[1]})
    enter(*contestant, stage, bad);
}

/// On bits, a proof by words can be far harder to check than to find, so it is checked while the
/// others go on. Without one, engines on bits take over, with lemmas for all properties.
Finding Race::prove_by_words(const Job& job, Lit any_target) {
  Finding finding = word_level_proof(job, problem_.words());
  if (auto* convergence = std::get_if<Convergence>(&finding)) {
    const auto check = [this, found = std::move(*convergence)](const Job& own) -> Finding {
      return Convergence{
          verdicts_.checked_proof(group_, problem_.plain(own.effort), found.proof,
                                  std::vector(group_.size(), 1), "words", own.effort),
          found.depth};
    };
    enter(word_contestants_.emplace_back(
              Contestant{"words", kWordCheckerShare, 0, false, check, true}),
          problem_.plain(job.effort), job.bad);
    return {};
  }
  if (!std::holds_alternative<std::monostate>(finding)) return finding;
  if (!problem_.is_informed()) {
    Job for_all = job;
    for_all.bad = any_target;
    problem_.inform(word_level_lemmas(for_all, problem_.words()), job.effort);
  }
  if (Stage* stage = problem_.informed()) {
    const Lit bad = stage->reduction.any_target(group_);
    for (const Contestant& contestant : informed_contestants_) enter(contestant, *stage, bad);
  }
  return {};
}

Scheduler::TaskId Race::enter(const Contestant& contestant, Stage& stage, Lit bad) {
  const auto work = [this, &contestant, &stage, bad, lemmas = stage.lemmas](Effort& effort) {
    const Job job{stage.system(),
                  bad,
                  effort,
                  stage.invariants,
                  safe_depth_,
                  search_.techniques,
                  search_.max_depth,
                  search_.options.seed,
                  [&](const Iteration& iteration) { report(contestant, iteration); },
                  lemmas,
                  stage.reduction.equalities()};
    const bool is_placed = contestant.is_placed && search_.techniques.has(Technique::standings);
    const auto opening = static_cast<Ticks>(contestant.share * kOpening);
    finish(contestant, stage,
           is_placed ? placed(job, contestant.run, standings_, opening) : contestant.run(job));
  };
  const bool is_doubled = has_company_ && (contestant.name == "bmc" || contestant.name == "kind");
  return scheduler_.add({contestant.share / (is_doubled ? 3 : 1), contestant.appetite, work});
}

void Race::report(const Contestant& contestant, Iteration iteration) {
  const std::scoped_lock lock(search_.observer_mutex);
  iteration.engine = contestant.name;
  if (search_.observer.on_iteration) search_.observer.on_iteration(iteration);
  verdicts_.note_safe_depth(group_, safe_depth_.get());
}

void Race::finish(const Contestant& contestant, Stage& stage, Finding finding) {
  if (std::holds_alternative<std::monostate>(finding)) {
    // BMC reaches the maximal depth first. Provers get a little longer to find a proof.
    if (safe_depth_.get() < search_.max_depth) return;
    if (search_.engine == Engine::bmc) scheduler_.end_all();
    if (search_.engine == Engine::automatic) scheduler_.wind_down(kLittleTime);
    return;
  }
  scheduler_.end_all();
  const std::scoped_lock lock(search_.observer_mutex);
  if (result_.stage == nullptr)
    result_ = {std::move(finding), &stage, contestant.name, contestant.checks_its_proofs};
}

}  // namespace kavy
