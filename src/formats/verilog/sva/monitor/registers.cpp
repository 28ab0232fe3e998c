#include "formats/verilog/sva/monitor/registers.hpp"

#include <algorithm>
#include <bit>
#include <iterator>
#include <set>
#include <utility>

namespace kavy::sva {
namespace {

using StatePair = std::pair<std::uint32_t, std::uint32_t>;

struct Successor {
  const Formula* next = nullptr;
  /// Holds whenever it is taken.
  Cube guard;
};

/// Finds the pairs of states that can be active together, and in which variables they can differ.
class PairSearch {
 public:
  PairSearch(Automaton& automaton, const Purpose& purpose, VariableSet monotone_counters,
             Allowance& allowance)
      : states_(automaton.states),
        variables_(automaton.variables),
        purpose_(purpose),
        monotone_counters_(monotone_counters),
        allowance_(allowance) {}

  /// Returns the crowded variables.
  VariableSet run() {
    for (std::uint32_t state = 0; state < states_.size(); ++state) {
      successors_.push_back(follow_forks(states_[state].formula, {}));
      if (purpose_.attempts_overlap && state != 0) note({0, state}, 0);
      // What a thread's own variables decide says nothing about another thread.
      for (Successor& successor : successors_.back()) {
        std::erase_if(successor.guard,
                      [&](Literal literal) { return variables_.read_by(literal.atom) != 0; });
      }
    }
    while (!pending_.empty() && crowded_ == 0) {
      const StatePair pair = pending_.extract(pending_.begin()).value();
      for (const Successor& a : successors_[pair.first]) {
        for (const Successor& b : successors_[pair.second]) meet(a, b, differences_[pair]);
      }
    }
    return crowded_;
  }

  const std::map<StatePair, VariableSet>& differences() const { return differences_; }

 private:
  /// Lists the successors, and notes the pairs into which one thread can split.
  std::vector<Successor> follow_forks(const Formula& formula, Cube guard) {
    for (const Literal literal : formula.premises()) {
      if (!variables_.conjoin(guard, literal)) return {};
    }
    if (formula.kind == Formula::Kind::next) return {{&formula, guard}};
    std::vector<Successor> all;
    for (const Formula& part : formula.parts) {
      if (part.kind == Formula::Kind::literal) continue;
      std::vector<Successor> more = follow_forks(part, guard);
      for (const Successor& b : more) {
        if (formula.kind != Formula::Kind::all) break;
        for (const Successor& a : all) meet(a, b, 0);
      }
      std::ranges::move(more, std::back_inserter(all));
    }
    return all;
  }

  /// Two threads, which differ in `before`, take a step.
  void meet(const Successor& a, const Successor& b, VariableSet before) {
    allowance_.spend(1);
    if (contradict(a.guard, b.guard)) return;
    const StatePair pair = std::minmax(a.next->target, b.next->target);
    const VariableSet read = states_[pair.first].facts.reads & states_[pair.second].facts.reads;
    VariableSet differing = 0;
    for (Variable variable = 0; variable < variables_.size(); ++variable) {
      if ((read & only(variable)) == 0) continue;
      const NodeId value = variables_.value_after(variable, a.next->updates);
      if (value != variables_.value_after(variable, b.next->updates) ||
          (variables_.read_by(value) & before) != 0) {
        differing |= only(variable);
      }
    }
    if (pair.first != pair.second) {
      note(pair, differing);
    } else if (differing != 0) {
      merge(states_[pair.first], differing);
    }
  }

  /// One thread can stand for two if a single counter makes it the stricter. Not so where it must
  /// end: threads that keep joining it could hide that the first one has.
  void merge(Automaton::State& state, VariableSet differing) {
    state.merged |= differing;
    if (!std::has_single_bit(state.merged) || (state.merged & ~monotone_counters_) != 0 ||
        (purpose_.judges_lassos && state.may_starve())) {
      crowded_ |= state.merged;
    }
  }

  void note(StatePair pair, VariableSet differing) {
    const auto [entry, is_new] = differences_.try_emplace(pair, 0);
    if (is_new || (differing & ~entry->second) != 0) pending_.insert(pair);
    entry->second |= differing;
  }

  std::vector<Automaton::State>& states_;
  Variables& variables_;
  const Purpose& purpose_;
  VariableSet monotone_counters_;
  Allowance& allowance_;
  std::vector<std::vector<Successor>> successors_;
  std::map<StatePair, VariableSet> differences_;
  std::set<StatePair> pending_;
  VariableSet crowded_ = 0;
};

/// Greedy colouring. A register that merges threads serves one state only.
void colour(std::vector<Automaton::State>& states, Variable variable,
            const std::map<StatePair, VariableSet>& differences) {
  std::vector<std::set<std::size_t>> taken(states.size());
  for (std::uint32_t i = 0; i < states.size(); ++i) {
    if ((states[i].facts.reads & only(variable)) == 0) continue;
    std::size_t chosen = 0;
    while (taken[i].contains(chosen)) ++chosen;
    if ((states[i].merged & only(variable)) != 0) chosen = states.size() + i;
    states[i].registers[variable] = chosen;
    for (auto pair = differences.lower_bound({i, 0});
         pair != differences.end() && pair->first.first == i; ++pair) {
      if ((pair->second & only(variable)) != 0) taken[pair->first.second].insert(chosen);
    }
  }
}

}  // namespace

VariableSet assign_registers(Automaton& automaton, const Purpose& purpose,
                             VariableSet monotone_counters, Allowance& allowance) {
  const auto reads = [](const Automaton::State& state) { return state.facts.reads != 0; };
  if (std::ranges::none_of(automaton.states, reads)) return 0;
  PairSearch search(automaton, purpose, monotone_counters, allowance);
  if (const VariableSet crowded = search.run(); crowded != 0) return crowded;
  for (Variable variable = 0; variable < automaton.variables.size(); ++variable) {
    colour(automaton.states, variable, search.differences());
  }
  return 0;
}

}  // namespace kavy::sva
