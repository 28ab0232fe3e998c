#include "sat/last_model.hpp"

#include <algorithm>
#include <new>
#include <utility>

namespace kavy {

void LastModel::resize(std::size_t variables) {
  while (is_true_.size() < 2 * variables) is_true_.insert(is_true_.end(), {0, 1});
  lists_.resize(2 * variables, kEnd);
  has_sleepers_.resize(variables);
}

void LastModel::add_clause(std::span<const Lit> clause, Var gate) {
  if (words_.size() + kHeader + clause.size() >= kEnd) throw std::bad_alloc();
  const auto ref = static_cast<Ref>(words_.size());
  words_.insert(words_.end(), {kNoLit, Lit::from_code(gate),
                               Lit::from_code(static_cast<std::uint32_t>(clause.size()))});
  words_.insert(words_.end(), clause.begin(), clause.end());
  if (!finds_support(ref)) suspect(ref);
}

inline void LastModel::link(Ref ref, Lit lit) {
  words_[ref] = Lit::from_code(std::exchange(lists_[lit.code()], ref));
}

inline bool LastModel::finds_support(Ref ref) {
  for (const Lit lit : literals(ref)) {
    if (!is_true(lit)) continue;
    link(ref, lit);
    return true;
  }
  return false;
}

void LastModel::suspect(Ref ref) {
  if (const Var gate = gate_of(ref); gate != 0) {
    stale_.push(std::uint64_t{gate} << 32 | ref);
  } else {
    unmet_.push_back(ref);
  }
}

void LastModel::release(Lit lit) {
  Ticks work = 1;
  for (Ref ref = std::exchange(lists_[lit.code()], kEnd); ref != kEnd; ++work) {
    const Ref next = words_[ref].code();
    if (next != kEnd) __builtin_prefetch(&words_[next]);
    if (!finds_support(ref)) suspect(ref);
    ref = next;
  }
  effort_.spend(work);
}

void LastModel::flip_to(Lit lit) {
  is_true_[lit.code()] = 1;
  is_true_[(~lit).code()] = 0;
  // Its sleepers now rest on it.
  has_sleepers_[lit.var()] = 0;
  release(~lit);
}

void LastModel::wake_sleepers(Var var) {
  has_sleepers_[var] = 0;
  release(Lit(var, is_true(Lit(var))));
}

bool LastModel::sleeps(Ref ref, const Truth* values) {
  Lit outermost = kFalse;
  for (const Lit lit : literals(ref)) {
    if (values[lit.code()] == Truth::outside) outermost = std::max(outermost, lit);
  }
  if (outermost == kFalse) return false;
  link(ref, outermost);
  has_sleepers_[outermost.var()] = 1;
  return true;
}

std::span<const Lit> LastModel::mend(const Truth* values) {
  const auto is_open = [&](Var gate) { return values[Lit(gate).code()] == Truth::open; };
  while (!stale_.empty() || !unmet_.empty()) {
    const bool is_last_resort = stale_.empty();
    const Ref ref = is_last_resort ? unmet_.back() : static_cast<Ref>(stale_.top());
    if (is_last_resort) {
      unmet_.pop_back();
    } else {
      stale_.pop();
    }
    effort_.spend(3);
    if (finds_support(ref) || sleeps(ref, values)) continue;
    if (const Var gate = gate_of(ref); gate != 0 && is_open(gate)) {
      const Lit flipped(gate, is_true(Lit(gate)));
      link(ref, flipped);
      flip_to(flipped);
      continue;
    }
    unmet_.push_back(ref);
    if (is_last_resort) return literals(ref);
  }
  return {};
}

}  // namespace kavy
