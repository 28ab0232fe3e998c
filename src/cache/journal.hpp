#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cache/identity.hpp"
#include "evidence/counterexample.hpp"

// What one search has found about one circuit, as a series of records. docs/cache.md has the
// format.

namespace kavy::cache {

/// Part of a proof. Its nodes are the constant, the directory's inputs and latches, the history
/// latches, the free leaves, and the gates.
struct Fragment {
  struct History {
    Lit next;
    bool reset = false;
  };
  struct Gate {
    Lit left;
    Lit right;
    /// The wire of the design that it is, or 0, and whether that is its negation.
    Hash wire = 0;
    bool is_inverted = false;
  };

  std::vector<History> history;
  std::size_t free_leaves = 0;
  std::vector<Gate> gates;
  std::vector<Lit> signals;
};

/// A property that was proved.
struct Member {
  std::size_t property = 0;
  /// The k of its k-induction, and the depth that was reported.
  int k = 1;
  int depth = 0;
  /// How long the search had run, which bounds the time that is spent on reusing it.
  std::size_t milliseconds = 0;
};

/// Lemmas that are inductive given the layers before them.
struct Layer {
  Fragment lemmas;
  /// For each lemma, the property that it states, or kUnmatched.
  std::vector<std::size_t> stated;
  std::vector<Member> members = {};
};

struct StoredTrace {
  std::size_t property = 0;
  Counterexample run;
};

struct StoredRanking {
  Member member;
  /// Its signals: `at_most`, the starved ones, the one for each free leaf, and the invariants.
  Fragment fragment;
  std::size_t starved = 0;
};

struct Journal {
  /// See Design::refinement().
  std::string refinement;
  Directory directory;
  std::vector<StoredTrace> traces;
  std::vector<Layer> layers;
  std::vector<StoredRanking> rankings;
};

/// A journal is its header and then any of the others. A member belongs to the layer before it.
std::string encode_header(const std::string& refinement, const Directory& directory);
std::string encode(const StoredTrace& trace);
std::string encode(const Layer& layer);
std::string encode(const Member& member);
std::string encode(const StoredRanking& ranking);

/// The records up to the first damaged one. Nothing for another format or a damaged header. Every
/// index and literal in the result is within range.
std::optional<Journal> decode(std::string_view bytes, Effort& effort);

}  // namespace kavy::cache
