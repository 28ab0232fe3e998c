#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace kavy {

enum class Engine : std::uint8_t { automatic, kavy, vanilla, avy, pdr, kind, bmc };

/// How kAvy finds its strong extension level (SEL).
enum class SelSearch : std::uint8_t {
  /// Takes the SEL that unsatisfiable cores suggest, and extends by plain PDR where that is
  /// cheaper.
  adaptive,
  /// The paper's two searches for the maximal SEL.
  top_down,
  bottom_up
};

struct Options {
  Engine engine = Engine::automatic;
  SelSearch sel = SelSearch::adaptive;
  /// 0 means as many as the process may use.
  unsigned threads = 0;
  /// Counted from the start of the call that is given these options.
  std::optional<double> timeout_seconds;
  /// For the whole process. The default is most of what the machine or its container has.
  std::optional<std::size_t> memory_megabytes;
  /// The call ends soon after this becomes true. Set it from any thread or a signal handler.
  const std::atomic<bool>* cancel = nullptr;
  /// The search ends once every step up to this one is shown free of failures.
  std::optional<int> max_depth;
  std::uint64_t seed = 0;
  /// Names of the properties to check; empty means all.
  std::vector<std::string> properties;
  bool simplify = true;
  /// Techniques switched off, to measure what each gains. docs/performance.md lists the names.
  std::vector<std::string> disabled_techniques;
  /// Assertions and covers are not looked at in this many steps at the start of a run. Needs
  /// `max_depth`, and makes the search a bounded one that proves nothing.
  int skipped_steps = 0;
  /// Spends a little of the time on Result::induction_trace.
  bool explain_undecided = false;
  /// After the verdicts, look for a match of the antecedent of each proved implication.
  bool check_vacuity = true;
  /// Where proofs and traces are kept, for later calls to start from; empty for nowhere.
  std::string cache_directory = {};
  /// What has been unused for longest is removed to keep the cache below this size.
  std::size_t cache_megabytes = 256;
};

/// What reads Verilog. `automatic` is slang where the build has it, and otherwise Yosys.
enum class Reader : std::uint8_t { automatic, slang, yosys };

/// What one step of a Verilog design is.
enum class Stepping : std::uint8_t {
  /// A cycle if the design runs on one plain clock, and otherwise a moment.
  automatic,
  /// Every register acts in every step, whatever its clock: SymbiYosys's `multiclock off`.
  cycles,
  /// Any moment at which inputs, clocks included, may change: SymbiYosys's `multiclock on`.
  moments
};

/// A simulator's list of sources and options.
struct FileList {
  std::string path;
  /// Whether its paths start from its own folder (-F), or from the current one (-f).
  bool relative_to_list = false;
  /// How many of the sources that are named outside lists are read before this list's.
  std::size_t sources_before = 0;
};

/// How Verilog sources become a model. Other formats need none of this.
struct LoadOptions {
  /// The top module; empty if the sources have only one candidate.
  std::string top;
  /// "NAME" or "NAME=VALUE".
  std::vector<std::string> defines;
  std::vector<std::string> include_directories;
  /// "NAME=VALUE", for parameters of the top module.
  std::vector<std::string> parameters;
  /// Inputs that hold the design in reset at the start of every run.
  std::vector<std::string> resets;
  Reader reader = Reader::automatic;
  /// Macros to remove, be they predefined or among `defines`.
  std::vector<std::string> undefines = {};
  std::vector<FileList> file_lists = {};
  /// Where a module that the sources lack is looked for: in files, and in folders by its name and
  /// one of the extensions (by default .v and .sv).
  std::vector<std::string> library_files = {};
  std::vector<std::string> library_directories = {};
  std::vector<std::string> library_extensions = {};
  Stepping stepping = Stepping::automatic;
  /// Signals that become free, by their paths, and modules whose outputs do. `*` and `?` match.
  std::vector<std::string> cuts = {};
  std::vector<std::string> black_boxes = {};
  /// Adds an assertion for each net with several tristate drivers: at most one is active.
  bool check_tristate_conflicts = false;
};

}  // namespace kavy
