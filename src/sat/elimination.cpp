#include "sat/elimination.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace kavy {
namespace {

constexpr std::size_t kMaxReaders = 8;
constexpr std::size_t kMaxClauses = 48;
constexpr std::size_t kMaxVariables = 64;

/// A clause over at most 64 locally numbered variables.
struct SmallClause {
  std::uint64_t positive = 0;
  std::uint64_t negative = 0;

  bool is_tautology() const { return (positive & negative) != 0; }
};

using SmallCnf = std::vector<SmallClause>;

/// Subsumption and self-subsuming resolution.
void shrink(SmallCnf& cnf) {
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t i = 0; i < cnf.size(); ++i) {
      const SmallClause small = cnf[i];
      if (small.is_tautology()) continue;
      for (std::size_t j = 0; j < cnf.size(); ++j) {
        SmallClause& large = cnf[j];
        const std::uint64_t extra =
            (small.positive & ~large.positive) | (small.negative & ~large.negative);
        if ((extra & (extra - 1)) != 0 || i == j || large.is_tautology()) continue;
        if (extra == 0) {
          large = {1, 1};
        } else if ((extra & (large.positive | large.negative)) != 0) {
          large = {large.positive & ~extra, large.negative & ~extra};
          changed = true;
        }
      }
    }
  }
  std::erase_if(cnf, [](const SmallClause& clause) { return clause.is_tautology(); });
}

class Eliminator {
 public:
  Eliminator(std::vector<FlatClauses>& definitions, Effort& effort)
      : definitions_(definitions),
        effort_(effort),
        readers_(definitions.size()),
        local_numbers_(definitions.size(), kUnnumbered) {
    for (Var var = 1; var < definitions.size(); ++var) {
      for (const Lit lit : definitions[var]) {
        if (lit == kNoLit || lit.var() == var) continue;
        std::vector<Var>& readers = readers_[lit.var()];
        if (readers.empty() || readers.back() != var) readers.push_back(var);
      }
      effort.spend(10);
    }
  }

  void try_to_eliminate(Var var, std::size_t max_readers) {
    std::vector<Var>& readers = readers_[var];
    if (definitions_[var].empty()) return;
    std::erase_if(readers, [&](Var reader) { return definitions_[reader].empty(); });
    std::ranges::sort(readers);
    readers.erase(std::ranges::unique(readers).begin(), readers.end());
    if (readers.size() > max_readers) return;

    std::ptrdiff_t saved_clauses = std::ranges::count(definitions_[var], kNoLit);
    // Clauses may grow longer, by as much again as the definition that goes.
    std::ptrdiff_t saved_literals = 2 * std::ssize(definitions_[var]);
    for (std::size_t i = 0; i < readers.size(); ++i) {
      const FlatClauses& old = definitions_[readers[i]];
      if (!substitute(var, old, replacements_[i])) return;
      saved_clauses +=
          std::ranges::count(old, kNoLit) - std::ranges::count(replacements_[i], kNoLit);
      saved_literals += std::ssize(old) - std::ssize(replacements_[i]);
      if (saved_clauses < 0 || saved_literals < 0) return;
    }
    for (std::size_t i = 0; i < readers.size(); ++i) definitions_[readers[i]] = replacements_[i];
    hand_readers_to_operands(var);
  }

 private:
  static constexpr std::uint8_t kUnnumbered = 0xFF;

  void hand_readers_to_operands(Var var) {
    FlatClauses definition = std::move(definitions_[var]);
    definitions_[var].clear();
    std::ranges::sort(definition);
    Var previous = var;
    for (const Lit lit : definition) {
      if (lit == kNoLit || lit.var() == var || lit.var() == previous) continue;
      previous = lit.var();
      readers_[previous].insert(readers_[previous].end(), readers_[var].begin(),
                                readers_[var].end());
    }
  }

  bool read(const FlatClauses& flat, SmallCnf& cnf) {
    cnf.assign(1, {});
    for (const Lit lit : flat) {
      if (lit == kNoLit) {
        cnf.emplace_back();
        continue;
      }
      std::uint8_t& number = local_numbers_[lit.var()];
      if (number == kUnnumbered) {
        if (locals_.size() == kMaxVariables) return false;
        number = static_cast<std::uint8_t>(locals_.size());
        locals_.push_back(lit.var());
      }
      (lit.negated() ? cnf.back().negative : cnf.back().positive) |= std::uint64_t{1} << number;
    }
    cnf.pop_back();
    // A gate that reads a signal in both polarities has such a clause. Resolving on that signal
    // would remove both literals, and leave a clause that does not follow.
    std::erase_if(cnf, [](const SmallClause& clause) { return clause.is_tautology(); });
    return true;
  }

  void write(const SmallCnf& cnf, FlatClauses& flat) const {
    flat.clear();
    for (const SmallClause& clause : cnf) {
      for (std::uint64_t rest = clause.positive | clause.negative; rest != 0; rest &= rest - 1) {
        const int number = std::countr_zero(rest);
        flat.emplace_back(locals_[number], ((clause.negative >> number) & 1) != 0);
      }
      flat.push_back(kNoLit);
    }
  }

  /// Writes `reader` with the definition of `var` resolved into it. False if that is too large.
  bool substitute(Var var, const FlatClauses& reader, FlatClauses& result) {
    for (const Var local : locals_) local_numbers_[local] = kUnnumbered;
    locals_.assign(1, var);
    local_numbers_[var] = 0;
    effort_.spend(20 + reader.size());
    if (!read(definitions_[var], inner_) || !read(reader, outer_)) return false;
    resolvents_.clear();
    for (const SmallClause& outer : outer_) {
      if (((outer.positive | outer.negative) & 1) == 0) resolvents_.push_back(outer);
      for (const SmallClause& inner : inner_) {
        if ((((outer.positive & inner.negative) | (outer.negative & inner.positive)) & 1) == 0)
          continue;
        const SmallClause resolvent{(outer.positive | inner.positive) & ~1ULL,
                                    (outer.negative | inner.negative) & ~1ULL};
        if (!resolvent.is_tautology()) resolvents_.push_back(resolvent);
      }
    }
    if (resolvents_.size() > kMaxClauses) return false;
    shrink(resolvents_);
    write(resolvents_, result);
    return true;
  }

  std::vector<FlatClauses>& definitions_;
  Effort& effort_;
  std::vector<std::vector<Var>> readers_;
  std::vector<std::uint8_t> local_numbers_;
  std::vector<Var> locals_;
  SmallCnf inner_;
  SmallCnf outer_;
  SmallCnf resolvents_;
  std::vector<FlatClauses> replacements_{kMaxReaders};
};

}  // namespace

void eliminate_variables(std::vector<FlatClauses>& definitions, const std::vector<bool>& kept,
                         Effort& effort) {
  Eliminator eliminator(definitions, effort);
  // Variables with few readers first: they are the cheapest, and others would crowd them out.
  for (const std::size_t max_readers : {std::size_t{1}, kMaxReaders}) {
    for (Var var = 1; var < definitions.size(); ++var) {
      if (!kept[var]) eliminator.try_to_eliminate(var, max_readers);
    }
  }
}

}  // namespace kavy
