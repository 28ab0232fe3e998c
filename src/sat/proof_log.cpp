#include "sat/proof_log.hpp"

namespace kavy {

ClauseId ProofLog::add(std::span<const Lit> clause, int partition) {
  literals_.insert(literals_.end(), clause.begin(), clause.end());
  entries_.push_back({literals_.size(), premises_.size(), partition});
  return static_cast<ClauseId>(entries_.size() - 1);
}

ClauseId ProofLog::add_given(std::span<const Lit> clause) { return add(clause, partition_); }

ClauseId ProofLog::add_derived(std::span<const Lit> clause) {
  const std::size_t premises = premises_.size() - entries_.back().premises_end;
  derived_bytes_ += sizeof(Entry) + clause.size_bytes() + premises * sizeof(ClauseId);
  return add(clause, kDerived);
}

std::span<const Lit> ProofLog::literals(ClauseId id) const {
  return {literals_.data() + entries_[id - 1].literals_end,
          literals_.data() + entries_[id].literals_end};
}

std::vector<ClauseId> ProofLog::trim(ClauseId conclusion) const {
  std::vector<bool> needed(conclusion + 1);
  needed[conclusion] = true;
  std::vector<ClauseId> core;
  for (ClauseId id = conclusion; id > 0; --id) {
    if (!needed[id]) continue;
    core.push_back(id);
    for (std::size_t i = entries_[id - 1].premises_end; i < entries_[id].premises_end; ++i) {
      needed[premises_[i]] = true;
    }
  }
  return {core.rbegin(), core.rend()};
}

}  // namespace kavy
