#include "search/cached_search.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <new>
#include <stdexcept>
#include <utility>

#include "cache/folder.hpp"
#include "cache/recall.hpp"
#include "cache/recorder.hpp"
#include "support/techniques.hpp"

namespace kavy {
namespace {

using DesignPointer = std::shared_ptr<const Design>;

double seconds_searched(const cache::Journal& journal) {
  std::size_t milliseconds = 0;
  for (const cache::Layer& layer : journal.layers) {
    for (const cache::Member& member : layer.members)
      milliseconds = std::max(milliseconds, member.milliseconds);
  }
  for (const cache::StoredRanking& ranking : journal.rankings)
    milliseconds = std::max(milliseconds, ranking.member.milliseconds);
  constexpr double kWeek = 7 * 24 * 3600;
  return std::min(static_cast<double>(milliseconds) / 1000, kWeek);
}

class CachedSearch {
 public:
  CachedSearch(DesignPointer design, const std::vector<std::size_t>& properties,
               const Options& options, const Limits& limits, const Observer& observer,
               const OutcomeSink& on_outcome)
      : as_read_(std::move(design)),
        open_(properties.begin(), properties.end()),
        options_(options),
        limits_(limits),
        observer_(observer),
        on_outcome_(on_outcome),
        folder_(options.cache_directory, options.cache_megabytes),
        start_(as_read_) {}

  void run(const Polish& polish) {
    within(std::numeric_limits<double>::infinity(), [&](Effort& effort) {
      for (const cache::Folder::Entry& entry :
           folder_.nearest(circuit(as_read_, effort).identity)) {
        if (open_.empty()) break;
        const auto journal = cache::decode(folder_.read(entry), effort);
        if (journal) recall(entry, *journal);
      }
    });
    const auto on_found = [&](const DesignPointer& design, Outcome outcome) {
      if (known_ && design == start_ && outcome.proof && !outcome.ranking)
        outcome.reused = Reuse::lemmas;
      if (polish) polish(*design, outcome);
      store(design, outcome);
      on_outcome_(design, outcome);
    };
    decide_with_refinement(start_, {open_.begin(), open_.end()}, options_, limits_, observer_,
                           on_found, known_.get());
  }

 private:
  /// The design as it was read, or a refinement of it.
  struct Circuit {
    Circuit(const Design& design, Effort& effort) : identity(design, effort) {}

    cache::Identity identity;
    std::optional<cache::Recorder> recorder;
  };

  Circuit& circuit(const DesignPointer& design, Effort& effort) {
    return circuits_.try_emplace(design, *design, effort).first->second;
  }

  /// What is left undone at the deadline is left to the search.
  void within(double deadline, const std::function<void(Effort&)>& work) const {
    Effort effort([&] {
      return !limits_.reached() && !limits_.memory_exceeded() &&
             limits_.elapsed_seconds() < deadline;
    });
    try {
      work(effort);
    } catch (const Interrupted&) {
    } catch (const std::bad_alloc&) {
    }
  }

  /// After an edit an old proof can be harder to check than a new one is to find.
  double deadline_for(const cache::Folder::Entry& entry, double searched) const {
    const double now = limits_.elapsed_seconds();
    if (entry.is_exact) return now + 10 + 4 * searched;
    const double deadline = now + 1 + searched;
    return options_.timeout_seconds ? std::min(deadline, *options_.timeout_seconds / 2) : deadline;
  }

  void recall(const cache::Folder::Entry& entry, const cache::Journal& journal) {
    const std::size_t were_open = open_.size();
    const double searched = seconds_searched(journal);
    within(deadline_for(entry, searched), [&](Effort& effort) {
      const DesignPointer design = journal.refinement.empty()
                                       ? as_read_
                                       : as_read_->with_refinement(journal.refinement, effort);
      if (!design) return;
      const cache::Identity& identity = circuit(design, effort).identity;
      const cache::Today today{
          design->system(), identity, {journal.directory, identity.directory}, effort};
      const auto settle = [&](Outcome outcome) {
        outcome.engine = "cache";
        open_.erase(outcome.property);
        seconds_saved_ = std::max(seconds_saved_, searched);
        if (!entry.is_exact) store(design, outcome);
        on_outcome_(design, outcome);
      };
      recall_traces(*design, today, journal, settle);
      if (options_.skipped_steps > 0) return;
      recall_proofs(design, today, journal, settle);
      recall_rankings(today, journal, settle);
    });
    if (open_.size() < were_open) folder_.mark_as_used(entry);
  }

  using Settle = std::function<void(Outcome)>;

  Outcome outcome_for(std::size_t property, Reuse reused, int depth) const {
    const bool is_cover = as_read_->system().properties[property].kind == PropertyKind::cover;
    Outcome outcome;
    outcome.property = property;
    outcome.verdict = reused == Reuse::trace ? (is_cover ? Verdict::covered : Verdict::unsafe)
                                             : (is_cover ? Verdict::unreachable : Verdict::safe);
    outcome.depth = depth;
    outcome.reused = reused;
    return outcome;
  }

  void recall_traces(const Design& design, const cache::Today& today, const cache::Journal& journal,
                     const Settle& settle) {
    const int last = options_.max_depth.value_or(std::numeric_limits<int>::max());
    for (const cache::StoredTrace& stored : journal.traces) {
      const std::size_t property = today.matching.properties[stored.property];
      if (!open_.contains(property)) continue;
      auto run = cache::recall_trace(today, stored, options_.skipped_steps, last);
      if (!run) continue;
      const auto confirmed = design.confirm(
          property, std::make_shared<const Counterexample>(std::move(*run)), today.effort);
      if (!confirmed) continue;
      Outcome outcome = outcome_for(property, Reuse::trace, confirmed->depth());
      outcome.story = design.replay_attempt(property, *confirmed, today.effort);
      outcome.counterexample = confirmed;
      settle(std::move(outcome));
    }
  }

  void recall_proofs(const DesignPointer& design, const cache::Today& today,
                     const cache::Journal& journal, const Settle& settle) {
    const auto is_open = [&](const cache::Member& member) {
      return open_.contains(today.matching.properties[member.property]);
    };
    const bool had_proved_some = std::ranges::any_of(journal.layers, [&](const auto& layer) {
      return std::ranges::any_of(layer.members, is_open);
    });
    // Lemmas may help a property that is new, but one journal's are enough.
    if (open_.empty() || journal.layers.empty()) return;
    if (!had_proved_some && (design != as_read_ || has_sought_lemmas_)) return;
    has_sought_lemmas_ = true;
    const auto on_proved = [&](std::span<const cache::Member> members,
                               const std::shared_ptr<const Proof>& proof) {
      for (const cache::Member& member : members) {
        Outcome outcome = outcome_for(member.property, Reuse::proof, member.depth);
        outcome.proof = proof;
        outcome.proved_together = members.size();
        outcome.induction_depth = member.k;
        settle(std::move(outcome));
      }
    };
    auto lemmas = cache::recall_proofs(today, journal.layers, open_, on_proved);
    if (lemmas && (!known_ || lemmas->invariants.size() > known_->invariants.size())) {
      known_ = std::move(lemmas);
      start_ = design;
    }
  }

  void recall_rankings(const cache::Today& today, const cache::Journal& journal,
                       const Settle& settle) {
    for (const cache::StoredRanking& stored : journal.rankings) {
      const std::size_t property = today.matching.properties[stored.member.property];
      if (!open_.contains(property)) continue;
      auto ranking = cache::recall_ranking(today, stored);
      if (!ranking) continue;
      Outcome outcome = outcome_for(property, Reuse::proof, stored.member.depth);
      outcome.ranking = std::make_shared<const Ranking>(std::move(*ranking));
      outcome.proof = {outcome.ranking, &outcome.ranking->proof};
      settle(std::move(outcome));
    }
  }

  /// A cache that cannot be written costs no verdict.
  void store(const DesignPointer& design, const Outcome& outcome) {
    if (outcome.verdict == Verdict::unknown || is_unwritable_) return;
    try {
      Effort effort;
      Circuit& own = circuit(design, effort);
      if (!own.recorder)
        own.recorder.emplace(folder_, circuit(as_read_, effort).identity, *design, own.identity);
      const double seconds = std::max(seconds_saved_, limits_.elapsed_seconds());
      const cache::Member member{outcome.property, outcome.induction_depth, outcome.depth,
                                 static_cast<std::size_t>(1000 * seconds)};
      if (outcome.counterexample) {
        own.recorder->add(outcome.property, *outcome.counterexample);
      } else if (outcome.ranking) {
        own.recorder->add(member, *outcome.ranking);
      } else {
        own.recorder->add(member, outcome.proof);
      }
    } catch (const std::runtime_error& error) {
      stop_storing(error.what());
    } catch (const std::bad_alloc&) {
      stop_storing("out of memory");
    }
  }

  void stop_storing(const std::string& reason) {
    is_unwritable_ = true;
    if (!observer_.on_warning) return;
    observer_.on_warning(options_.cache_directory + ": no more evidence is cached: " + reason);
  }

  DesignPointer as_read_;
  std::set<std::size_t> open_;
  const Options& options_;
  const Limits& limits_;
  const Observer& observer_;
  const OutcomeSink& on_outcome_;
  cache::Folder folder_;
  std::map<DesignPointer, Circuit> circuits_;
  /// Where the search starts, and the lemmas that it is given.
  DesignPointer start_;
  std::shared_ptr<const Proof> known_;
  double seconds_saved_ = 0;
  bool has_sought_lemmas_ = false;
  bool is_unwritable_ = false;
};

}  // namespace

void decide_with_cache(std::shared_ptr<const Design> design, std::vector<std::size_t> properties,
                       const Options& options, const Limits& limits, const Observer& observer,
                       const OutcomeSink& on_outcome, const Polish& polish) {
  if (options.cache_directory.empty()) {
    const auto on_found = [&](const DesignPointer& about, Outcome outcome) {
      if (polish) polish(*about, outcome);
      on_outcome(about, outcome);
    };
    return decide_with_refinement(std::move(design), std::move(properties), options, limits,
                                  observer, on_found);
  }
  // A misspelt technique is an error even where nothing is left to search for.
  [[maybe_unused]] const Techniques techniques(options.disabled_techniques);
  CachedSearch(std::move(design), properties, options, limits, observer, on_outcome).run(polish);
}

}  // namespace kavy
