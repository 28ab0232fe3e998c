#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <unordered_map>
#include <vector>

#include "circuit/aig.hpp"
#include "formats/aiger/scanner.hpp"
#include "support/effort.hpp"

namespace kavy {

/// A literal as the file spells it, and the line it stands on.
struct FileLit {
  Lit lit;
  std::uint32_t line = 0;
};

/// The signals that the literals of a file have become.
struct FileLiterals {
  /// kNoLit if the file does not define it.
  Lit find(Lit name) const;

  /// By variable; only one of these is used.
  std::vector<Lit> dense;
  std::unordered_map<Var, Lit> sparse;
};

/// What the variables of an AIGER file stand for. ASCII files may number them with gaps, and may
/// use a gate before they define it.
class AigerVariables {
 public:
  AigerVariables(std::size_t highest, std::size_t count, Aig& aig, const AigerScanner& scanner);

  /// Whatever the file defines this variable to be, it is `leaf`.
  void cut(Var var, Lit leaf) { cuts_[var] = leaf; }
  void define(FileLit name, Lit value);
  /// The gate is built by build_gates().
  void define_gate(FileLit name, Lit left, Lit right);
  void build_gates(Effort& effort);
  Lit value(FileLit name) const;
  FileLiterals all_values() const;

 private:
  struct Gate {
    FileLit name;
    Lit left;
    Lit right;
    bool entered = false;
  };
  /// A value, or until then the position of a gate.
  struct Entry {
    Lit value = kNoLit;
    std::uint32_t gate = UINT32_MAX;
    bool defined() const { return value != kNoLit || gate != UINT32_MAX; }
  };

  Entry& slot(Var var) { return dense_.empty() ? sparse_[var] : dense_[var]; }
  Lit unless_cut(Var var, Lit value) const;
  Entry& new_entry(FileLit name);
  const Entry& entry(FileLit name) const;

  Aig& aig_;
  const AigerScanner& scanner_;
  /// Only one of these is used: a header must not be able to ask for a huge, empty table.
  std::vector<Entry> dense_;
  std::unordered_map<Var, Entry> sparse_;
  std::vector<Gate> gates_;
  std::map<Var, Lit> cuts_;
};

}  // namespace kavy
