#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>
#include <set>

#include "report/readable.hpp"

namespace kavy {
namespace {

/// The operands of the widest conjunction at `root`; just `root` if it is none.
std::vector<Lit> conjuncts(const Aig& aig, std::vector<Lit> pending) {
  std::vector<Lit> found;
  std::set<Lit> seen = {kTrue};
  std::ranges::reverse(pending);
  while (!pending.empty()) {
    const Lit lit = pending.back();
    pending.pop_back();
    if (!seen.insert(lit).second) continue;
    if (lit.negated() || !aig.is_gate(lit.var())) {
      found.push_back(lit);
    } else {
      pending.insert(pending.end(), {aig.right(lit.var()), aig.left(lit.var())});
    }
  }
  return found;
}

/// With a backslash, Verilog takes any characters up to a space as a name.
std::string verilog_name(std::string name) {
  const auto is_plain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 ||
           std::string_view("_$.[]").find(c) != std::string_view::npos;
  };
  if (std::ranges::all_of(name, is_plain)) return name;
  std::ranges::replace_if(
      name, [](char c) { return c <= ' ' || c > '~'; }, '_');
  return '\\' + name + ' ';
}

class InvariantWriter {
 public:
  InvariantWriter(const Design& design, const Proof& proof) : proof_(proof), aig_(proof.aig) {
    const TransitionSystem& system = design.system();
    std::map<Var, Lit> images;
    for (std::size_t i = 0; i < proof.inputs.size(); ++i) {
      if (i < system.inputs.size()) images[system.inputs[i].var()] = proof.inputs[i];
      fallback_names_[proof.inputs[i].var()] = fmt::format("_input{}", i);
    }
    for (std::size_t i = 0; i < proof.latches.size(); ++i) {
      if (i < system.latches.size()) images[system.latches[i].current.var()] = proof.latches[i];
      fallback_names_[proof.latches[i].var()] = fmt::format("_latch{}", i);
    }
    for (std::size_t i = 0; i < proof.history.size(); ++i) {
      fallback_names_[proof.history[i].current.var()] = fmt::format("_history{}", i);
    }
    find_gates(system.aig, images);
    for (const Signal& signal : design.signals()) name_bits(signal, images);
  }

  std::string write() {
    std::string facts;
    for (const Lit fact : conjuncts(aig_, proof_.invariants))
      facts += "assert property (" + describe(fact) + ");\n";
    if (facts.empty())
      return "// Nothing more is needed: the properties are inductive on their own.\n";
    std::string text;
    for (const Latch& latch : proof_.history) {
      text += fmt::format("reg {0} = {1}; always @($global_clock) {0} <= {2};\n",
                          name(latch.current), name(latch.reset), name(latch.next));
    }
    // Gates come after their operands, so naming those never adds to the part that is done.
    std::vector<std::string> wires;
    while (!gates_.empty()) {
      const Var gate = gates_.extract(std::prev(gates_.end())).value();
      wires.push_back(fmt::format("wire _gate{} = {} && {};\n", gate, name(aig_.left(gate)),
                                  name(aig_.right(gate))));
    }
    return fmt::format("{}{}{}", text, fmt::join(wires.rbegin(), wires.rend(), ""), facts);
  }

 private:
  struct BitName {
    const Signal* signal = nullptr;
    std::size_t position = 0;
    bool inverted = false;
  };

  /// A gate that the proof shares with the design may have a name there.
  void find_gates(const Aig& design, std::map<Var, Lit>& images) const {
    for (Var var = 1; var < design.size(); ++var) {
      if (!design.is_gate(var)) continue;
      const auto left = images.find(design.left(var).var());
      const auto right = images.find(design.right(var).var());
      if (left == images.end() || right == images.end()) continue;
      const Lit image = aig_.find_and(left->second ^ design.left(var).negated(),
                                      right->second ^ design.right(var).negated());
      if (image != kNoLit) images[var] = image;
    }
  }

  void name_bits(const Signal& signal, const std::map<Var, Lit>& images) {
    for (std::size_t i = 0; i < signal.bits.size(); ++i) {
      const auto image = images.find(signal.bits[i].var());
      if (image == images.end()) continue;
      BitName& best = bit_names_[image->second.var()];
      if (best.signal == nullptr || is_better_name(signal, *best.signal)) {
        best = {&signal, i, signal.bits[i].negated()};
      }
    }
  }

  std::string name(Lit lit) {
    if (lit.is_constant()) return lit == kTrue ? "1'b1" : "1'b0";
    const auto found = bit_names_.find(lit.var());
    if (found == bit_names_.end() && aig_.is_gate(lit.var())) {
      gates_.insert(lit.var());
      return fmt::format("{}_gate{}", lit.negated() ? "!" : "", lit.var());
    }
    if (found == bit_names_.end())
      return (lit.negated() ? "!" : "") + fallback_names_.at(lit.var());
    const auto [signal, position, inverted] = found->second;
    return (lit.negated() != inverted ? "!" : "") + verilog_name(signal->name) +
           (signal->bits.size() == 1 ? "" : fmt::format("[{}]", signal->index_of(position)));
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
      const auto found = bit_names_.find(lit.var());
      if (found == bit_names_.end() || found->second.signal->bits.size() == 1) continue;
      const auto [signal, position, inverted] = found->second;
      std::string& word = digits.try_emplace(signal, signal->bits.size(), 'x').first->second;
      word[word.size() - 1 - position] = lit.negated() != inverted ? '0' : '1';
    }
    std::erase_if(digits,
                  [](const auto& word) { return word.second.find('x') != std::string::npos; });
    std::erase_if(cube, [&](Lit lit) {
      return bit_names_.contains(lit.var()) && digits.contains(bit_names_[lit.var()].signal);
    });
    std::vector<std::string> terms;
    for (const auto& [signal, word] : digits) {
      terms.push_back(
          fmt::format("{} != {}'h{}", verilog_name(signal->name), word.size(), hex_digits(word)));
    }
    return terms;
  }

  std::string describe(Lit fact) {
    if (const auto sides = as_equivalence(fact))
      return name(sides->first) + " == " + name(sides->second);
    std::vector<Lit> cube = conjuncts(aig_, {~fact});
    std::ranges::sort(cube);
    const bool is_tautology = std::ranges::adjacent_find(cube, {}, &Lit::var) != cube.end();
    if (cube.empty() || is_tautology) return name(kFalse ^ is_tautology);
    std::vector<std::string> terms = take_whole_words(cube);
    for (const Lit lit : cube) terms.push_back(name(~lit));
    return fmt::format("{}", fmt::join(terms, " || "));
  }

  const Proof& proof_;
  const Aig& aig_;
  std::map<Var, BitName> bit_names_;
  std::map<Var, std::string> fallback_names_;
  /// Those that were named and are yet to be defined.
  std::set<Var> gates_;
};

}  // namespace

std::string write_invariant(const Design& design, const Proof& proof) {
  return InvariantWriter(design, proof).write();
}

}  // namespace kavy
