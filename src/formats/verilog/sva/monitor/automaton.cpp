#include "formats/verilog/sva/monitor/automaton.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/verilog/sva/monitor/registers.hpp"

namespace kavy::sva {
namespace {

/// An automaton of `most_states` simple states needs less than half of this.
constexpr std::size_t kUnitsPerState = 64;
constexpr std::size_t kFewestUnits = 100'000;

/// Adds the states that `root` leads to. It gives up as soon as a counter proves crowded.
void explore(Automaton& automaton, ObligationId root, const Cube& at_start,
             Obligations& obligations, const Terms& terms, std::size_t most_states) {
  std::vector<ObligationId> of_state = {root};
  std::map<ObligationId, std::uint32_t> state_of;
  for (std::size_t i = 0; i < of_state.size() && terms.crowded_counters() == 0; ++i) {
    if (i > most_states) {
      throw Refusal(fmt::format(
          "its monitor would have over {} states; shorten its ranges, or count with a register of "
          "your own",
          most_states));
    }
    Formula formula = obligations.unfold(of_state[i], i == 0 ? at_start : Cube());
    for_each_next(formula, [&](Formula& next) {
      const auto [entry, is_new] = state_of.try_emplace(next.target, of_state.size());
      if (is_new) of_state.push_back(next.target);
      next.target = entry->second;
    });
    automaton.states.push_back({obligations.facts(of_state[i]), std::move(formula)});
  }
  automaton.states[0].facts.is_unbounded = false;
}

[[noreturn]] void refuse_crowded_local(const std::string& name, const Attempts& attempts) {
  if (attempts.directive == Directive::assumption) {
    throw Refusal(fmt::format(
        "an assumption binds all its attempts at once, so it can keep the local variable {} only "
        "for a bounded time, with no two values waiting at one point",
        name));
  }
  throw Refusal(fmt::format(
      "several values of the local variable {} can wait at one point of one attempt; assign it in "
      "the antecedent, or bound the wait after it",
      name));
}

bool may_end(const Formula& formula, const std::vector<bool>& ends) {
  const auto part_may_end = [&](const Formula& part) { return may_end(part, ends); };
  if (formula.kind == Formula::Kind::next) return ends[formula.target];
  // One that is bound to fail ends too.
  if (formula.kind == Formula::Kind::any && !formula.parts.empty()) {
    return std::ranges::any_of(formula.parts, part_may_end);
  }
  return std::ranges::all_of(formula.parts, part_may_end);
}

}  // namespace

Automaton make_automaton(const Attempts& attempts, const Purpose& purpose, WordBuilder& words) {
  CountingPlan plan = {purpose.longest_unrolled};
  Allowance allowance(kFewestUnits + kUnitsPerState * purpose.most_states, words.effort());
  // Each round finds counters that two threads would need at once, and does without them.
  while (true) {
    Automaton automaton = {Variables(attempts.locals, words)};
    Variables& variables = automaton.variables;
    Terms terms(variables, allowance);
    Sequences sequences(attempts, plan, variables, terms);
    Obligations obligations(attempts, variables, terms, sequences, allowance);
    const ObligationId root = obligations.translate(attempts.property, purpose.negated);
    if (const VariableSet unset = obligations.facts(root).reads; unset != 0) {
      throw Refusal(fmt::format("the local variable {} may be read before it is assigned",
                                variables.name(unset)));
    }
    explore(automaton, root, {variables.literal(attempts.clocks[0].tick)}, obligations, terms,
            purpose.most_states);
    VariableSet crowded = terms.crowded_counters();
    if (crowded == 0) {
      crowded = assign_registers(automaton, purpose, sequences.monotone_counters(), allowance);
    }
    if (crowded == 0) return automaton;
    if ((crowded & ~variables.locals()) == 0)
      refuse_crowded_local(variables.name(crowded), attempts);
    for (const CountingPlan::Repetition& repetition : sequences.repetitions(crowded)) {
      const Form form = repetition.first->form;
      if (purpose.unrolls_only_delays && is_sequence(form) && form != Form::delay) {
        throw Refusal("two of its threads need one counter");
      }
      plan.uncounted.insert(repetition);
    }
  }
}

bool has_endless_state(const Automaton& automaton) {
  const std::vector<Automaton::State>& states = automaton.states;
  std::vector<bool> ends(states.size());
  for (std::size_t i = 0; i < states.size(); ++i) ends[i] = !states[i].may_last();
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t i = states.size(); i-- > 0;) {
      if (!ends[i] && may_end(states[i].formula, ends)) ends[i] = changed = true;
    }
  }
  return std::ranges::find(ends, false) != ends.end();
}

}  // namespace kavy::sva
