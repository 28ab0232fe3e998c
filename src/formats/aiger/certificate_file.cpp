#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/aiger/aiger.hpp"
#include "formats/aiger/scanner.hpp"

// Mappings spell literals as binary AIGER numbers them: the inputs first, then the latches. Higher
// literals are gates, as their file numbers them.

namespace kavy {
namespace {

constexpr std::string_view kRefinementKeyword = "\nKAVY-REFINEMENT ";

using Mapping = std::vector<Certificate::Shared>;

/// A signal of the certificate, and a literal that the file pairs with it.
using Pairs = std::vector<std::pair<Lit, Lit>>;

/// kNoLit if there is none.
Lit signal_named(Lit name, const TransitionSystem& system, const FileLiterals* literals) {
  if (name.is_constant()) return name;
  const std::size_t position = name.var() - 1;
  if (position >= system.inputs.size() + system.latches.size())
    return literals != nullptr ? literals->find(name) : kNoLit;
  const Lit leaf = position < system.inputs.size()
                       ? system.inputs[position]
                       : system.latches[position - system.inputs.size()].current;
  return leaf ^ name.negated();
}

/// "KEYWORD n" in the comment, then n lines of two literals.
std::optional<Pairs> pairs_in_comment(const Aiger& own, const std::string& keyword,
                                      const std::string& file) {
  const std::size_t start = own.comment.find('\n' + keyword + ' ');
  if (start == std::string::npos) return {};
  const std::string place = file + ':' + keyword + " comment";
  AigerScanner scanner(std::string_view(own.comment).substr(start + keyword.size() + 2), place);
  Pairs pairs;
  for (std::uint32_t left = scanner.number("the number of pairs"); left > 0; --left) {
    scanner.rest_of_line();
    scanner.end_line();
    const Lit first = Lit::from_code(scanner.number("a literal of the certificate"));
    pairs.emplace_back(signal_named(first, own.system, &own.literals),
                       Lit::from_code(scanner.number("a second literal")));
  }
  return pairs;
}

/// The inputs and latches whose symbols have `sign` and then a number.
std::optional<Pairs> pairs_in_symbols(const Aiger& own, char sign) {
  Pairs pairs;
  const auto add = [&](Lit leaf, std::string_view symbol) {
    if (symbol.find(sign) == std::string_view::npos) return;
    const std::string_view word = first_word(symbol.substr(symbol.find(sign) + 1));
    std::uint32_t code = 0;
    if (std::from_chars(word.data(), word.data() + word.size(), code).ec == std::errc())
      pairs.emplace_back(leaf, Lit::from_code(code));
  };
  for (const auto& [i, symbol] : own.symbols.inputs) add(own.system.inputs[i], symbol);
  for (const auto& [i, symbol] : own.symbols.latches) add(own.system.latches[i].current, symbol);
  return pairs.empty() ? std::nullopt : std::optional(pairs);
}

std::optional<Pairs> stated_pairs(const Aiger& own, const std::string& keyword, char sign,
                                  const std::string& file) {
  const std::optional<Pairs> pairs = pairs_in_comment(own, keyword, file);
  return pairs ? pairs : pairs_in_symbols(own, sign);
}

/// Unless the file says otherwise, a latch's next state stands for the latch in the second state.
std::map<Var, Lit> intervened_variables(const Aiger& own, const std::string& file) {
  std::optional<Pairs> pairs = stated_pairs(own, "INTERVENTION", '<', file);
  if (!pairs) {
    pairs.emplace();
    for (std::size_t i = 0; i < own.system.latches.size(); ++i)
      pairs->emplace_back(own.system.latches[i].current, own.spelled_next_states[i]);
  }
  std::map<Var, Lit> signals;
  for (const auto& [signal, name] : *pairs) {
    if (signal == kNoLit || own.literals.find(name) == kNoLit)
      throw InputError(file + ": an intervention names a literal that is never defined");
    if (!name.is_constant()) signals[name.var()] = signal ^ name.negated();
  }
  return signals;
}

/// Hashing may have merged an intervened gate with another, or folded it away. So the justice and
/// fairness signals come from a second reading, in which those gates are inputs.
std::vector<Intervention> apply_interventions(Aiger& own, const Input& input, Effort& effort) {
  TransitionSystem& circuit = own.system;
  std::vector<Intervention> interventions;
  std::vector<Var> cuts;
  const std::vector<Lit> inputs = circuit.inputs;
  for (const auto& [var, signal] : intervened_variables(own, input.name)) {
    cuts.push_back(var);
    interventions.push_back({signal, circuit.add_input()});
  }
  const TransitionSystem cut = read_aiger(input, effort, cuts).system;
  AigCopier copier(cut.aig, circuit.aig);
  for (std::size_t i = 0; i < cut.inputs.size(); ++i)
    copier.bind(cut.inputs[i], i < cuts.size() ? interventions[i].leaf : inputs[i - cuts.size()]);
  for (std::size_t i = 0; i < cut.latches.size(); ++i)
    copier.bind(cut.latches[i].current, circuit.latches[i].current);
  const auto copy = [&](Lit signal) { return copier.copy(signal); };
  std::ranges::transform(cut.fairness, circuit.fairness.begin(), copy);
  for (std::size_t i = 0; i < cut.properties.size(); ++i)
    std::ranges::transform(cut.properties[i].justice, circuit.properties[i].justice.begin(), copy);
  return interventions;
}

bool has_liveness(const TransitionSystem& system) {
  return std::ranges::count(system.properties, PropertyKind::liveness, &Property::kind) > 0;
}

Mapping mapping_by_position(const TransitionSystem& own, const TransitionSystem& model) {
  Mapping mapping;
  for (std::size_t i = 0; i < std::min(own.inputs.size(), model.inputs.size()); ++i) {
    mapping.push_back({own.inputs[i], model.inputs[i]});
  }
  for (std::size_t i = 0; i < std::min(own.latches.size(), model.latches.size()); ++i) {
    mapping.push_back({own.latches[i].current, model.latches[i].current});
  }
  return mapping;
}

/// By node: where each input and latch comes in the file.
std::vector<Var> leaf_positions(const TransitionSystem& system) {
  std::vector<Var> positions(system.aig.size());
  Var position = 0;
  for (const Lit input : system.inputs) positions[input.var()] = position++;
  for (const Latch& latch : system.latches) positions[latch.current.var()] = position++;
  return positions;
}

}  // namespace

Certificate read_certificate(const Input& input, const TransitionSystem& model, Effort& effort,
                             const FileLiterals* model_literals) {
  Aiger own = read_aiger(input, effort);
  Certificate certificate;
  if (const std::optional<Pairs> pairs = stated_pairs(own, "MAPPING", '=', input.name)) {
    for (const auto& [signal, name] : *pairs)
      certificate.shared.push_back({signal, signal_named(name, model, model_literals)});
  } else {
    certificate.shared = mapping_by_position(own.system, model);
  }
  if (has_liveness(own.system) || !own.system.fairness.empty())
    certificate.interventions = apply_interventions(own, input, effort);
  certificate.circuit = std::move(own.system);
  return certificate;
}

std::string write_certificate(const Certificate& certificate, const TransitionSystem& model,
                              AigerEncoding encoding, const std::string& refinement) {
  const TransitionSystem& circuit = certificate.circuit;
  const std::vector<Var> own_positions = leaf_positions(circuit);
  const std::vector<Var> model_positions = leaf_positions(model);
  AigerSymbols symbols;
  for (const auto& [own, theirs] : certificate.shared) {
    const std::size_t position = own_positions[own.var()];
    const Lit spelled(model_positions[theirs.var()] + 1, own.negated() != theirs.negated());
    (position < circuit.inputs.size() ? symbols.inputs[position]
                                      : symbols.latches[position - circuit.inputs.size()]) =
        fmt::format("= {}", spelled.code());
  }
  std::vector<Lit> intervened;
  for (const auto& [signal, leaf] : certificate.interventions)
    intervened.insert(intervened.end(), {signal, leaf});
  std::string text = write_whole_aiger(circuit, encoding, symbols, intervened);
  // Without any symbol, a reader would pair history latches with the model's by position.
  std::string comment = certificate.shared.empty() ? "\nMAPPING 0" : "";
  if (has_liveness(circuit)) comment += fmt::format("\nINTERVENTION {}", intervened.size() / 2);
  for (std::size_t i = 0; i < intervened.size(); i += 2)
    comment += fmt::format("\n{} {}", intervened[i].code(), intervened[i + 1].code());
  if (!refinement.empty()) comment.append(kRefinementKeyword).append(refinement);
  return comment.empty() ? text : text + 'c' + comment + '\n';
}

std::string_view refinement_of_certificate(std::string_view text) {
  const std::size_t start = text.rfind(kRefinementKeyword);
  if (start == std::string_view::npos) return {};
  text.remove_prefix(start + kRefinementKeyword.size());
  return text.substr(0, text.find('\n'));
}

}  // namespace kavy
