#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "circuit/cone.hpp"
#include "report/proof_names.hpp"
#include "report/readable.hpp"

namespace kavy {
namespace {

class InvariantWriter {
 public:
  InvariantWriter(const Design& design, const Proof& proof)
      : proof_(proof), aig_(proof.aig), names_(design, proof) {}

  std::string write() {
    std::vector<Lit> invariants = proof_.invariants;
    std::erase_if(invariants, [&](Lit invariant) { return names_.is_hint(invariant); });
    std::string facts;
    for (const Lit fact : conjuncts(std::move(invariants)))
      facts += "assert property (" + describe(fact) + ");\n";
    if (facts.empty())
      return "// Nothing more is needed: the properties are inductive on their own.\n";
    std::string text;
    for (const Latch& latch : proof_.history) {
      if (names_.is_hint(latch.current)) continue;
      text += fmt::format("reg {0} = {1}; always @($global_clock) {0} <= {2};\n",
                          name(latch.current), name(latch.reset), name(latch.next));
    }
    return text + names_.wires() + facts;
  }

 private:
  std::string name(Lit lit) { return names_.name(lit); }

  /// The operands of the widest conjunction that these form, short of what has a phrase.
  std::vector<Lit> conjuncts(std::vector<Lit> signals) const {
    return kavy::conjuncts(aig_, std::move(signals),
                           [&](Lit lit) { return names_.has_phrase(lit); });
  }

  /// The two operands if `lit` says that they are equal.
  std::optional<std::pair<Lit, Lit>> as_equivalence(Lit lit) const {
    if (!aig_.is_gate(lit.var())) return std::nullopt;
    const Lit left = aig_.left(lit.var());
    const Lit right = aig_.right(lit.var());
    if (!left.negated() || !right.negated() || !aig_.is_gate(left.var()) ||
        !aig_.is_gate(right.var()))
      return std::nullopt;
    const Lit a = aig_.left(left.var());
    const Lit b = aig_.right(left.var());
    if (aig_.find_and(~a, ~b) != ~right) return std::nullopt;
    return std::pair(a.positive(), b ^ (a.negated() == lit.negated()));
  }

  /// Where a cube fixes every bit of a word, the clause says "word != value".
  std::vector<std::string> take_whole_words(std::vector<Lit>& cube) {
    std::map<const Signal*, std::string> digits;
    for (const Lit lit : cube) {
      const ProofNames::BitName* const bit = names_.bit_name(lit);
      if (bit == nullptr || bit->signal->bits.size() == 1) continue;
      const auto [signal, position, inverted] = *bit;
      std::string& word = digits.try_emplace(signal, signal->bits.size(), 'x').first->second;
      word[word.size() - 1 - position] = lit.negated() != inverted ? '0' : '1';
    }
    std::erase_if(digits,
                  [](const auto& word) { return word.second.find('x') != std::string::npos; });
    std::erase_if(cube, [&](Lit lit) {
      return names_.bit_name(lit) != nullptr && digits.contains(names_.bit_name(lit)->signal);
    });
    std::vector<std::string> terms;
    for (const auto& [signal, word] : digits) {
      terms.push_back(
          fmt::format("{} != {}'h{}", verilog_name(signal->name), word.size(), hex_digits(word)));
    }
    return terms;
  }

  std::string describe(Lit fact) {
    if (const std::optional<std::string> text = names_.spelt_out(fact)) return *text;
    if (const auto sides = as_equivalence(fact))
      return name(sides->first) + " == " + name(sides->second);
    std::vector<Lit> cube = conjuncts({~fact});
    std::ranges::sort(cube);
    const bool is_tautology = std::ranges::adjacent_find(cube, {}, &Lit::var) != cube.end();
    if (cube.empty() || is_tautology) return name(kFalse ^ is_tautology);
    std::vector<std::string> terms = take_whole_words(cube);
    for (const Lit lit : cube) terms.push_back(name(~lit));
    return fmt::format("{}", fmt::join(terms, " || "));
  }

  const Proof& proof_;
  const Aig& aig_;
  ProofNames names_;
};

}  // namespace

std::string write_invariant(const Design& design, const Proof& proof) {
  return InvariantWriter(design, proof).write();
}

}  // namespace kavy
