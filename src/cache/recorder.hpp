#pragma once

#include <fstream>
#include <memory>
#include <unordered_set>

#include "cache/folder.hpp"
#include "cache/journal.hpp"
#include "evidence/ranking.hpp"

namespace kavy::cache {

/// Writes one journal, a record at a time. Throws std::runtime_error if it cannot.
class Recorder {
 public:
  /// The file is named after `as_read`, of which `design` may be a refinement.
  Recorder(Folder& folder, const Identity& as_read, const Design& design, const Identity& identity);

  void add(std::size_t property, const Counterexample& run);
  /// Proofs repeat what was established before them. Only the new lemmas are written.
  void add(const Member& member, const std::shared_ptr<const Proof>& proof);
  void add(const Member& member, const Ranking& ranking);

 private:
  Layer new_lemmas(const Proof& proof, std::size_t property);

  Folder& folder_;
  const TransitionSystem& system_;
  const Identity& identity_;
  std::ofstream file_;
  std::shared_ptr<const Proof> last_proof_;
  std::unordered_set<Hash> written_;
};

}  // namespace kavy::cache
