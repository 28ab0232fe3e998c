// No format that is fuzzed has concurrent assertions. With these in place of their compiler, it
// need not be built again with sanitizers.
#include <cstdlib>

#include "formats/verilog/sva/antecedents.hpp"
#include "formats/verilog/sva/semantics/replay.hpp"

namespace kavy::sva {

bool has_antecedent(const WordProperty& /*property*/) { return false; }

WordModel with_antecedents_as_covers(WordModel /*model*/,
                                     std::span<const std::size_t> /*properties*/,
                                     Effort& /*effort*/) {
  std::abort();
}

AttemptStory replay_attempt(const WordModel& /*model*/, const WordProperty& /*property*/,
                            WordRun /*run*/, std::optional<std::size_t> /*loop_start*/,
                            Effort& /*effort*/) {
  std::abort();
}

}  // namespace kavy::sva
