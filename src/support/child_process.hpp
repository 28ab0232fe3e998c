#pragma once

#include <atomic>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/effort.hpp"

namespace kavy {

/// An open file that a child process knows by a path of our making. Nothing is put on a disk, so
/// nothing is left behind however the process ends.
class SharedFile {
 public:
  static SharedFile in_memory();
  static std::optional<SharedFile> directory(const std::string& path);

  SharedFile(SharedFile&& other) noexcept;
  SharedFile& operator=(SharedFile&&) = delete;
  ~SharedFile();

  int descriptor() const { return descriptor_; }
  std::string path() const { return "/dev/fd/" + std::to_string(descriptor_); }
  void append(std::string_view content) const;
  std::string content() const;

 private:
  explicit SharedFile(int descriptor) : descriptor_(descriptor) {}
  int descriptor_;
};

/// The first executable file of this name on PATH.
std::optional<std::string> find_program(const std::string& name);

struct ChildProcess {
  /// The first is the program: a path, or a name on PATH. No shell sees them.
  std::vector<std::string> arguments;
  std::vector<int> shared_descriptors;
  /// For this process and the child together.
  std::optional<std::size_t> memory_megabytes;
  /// Otherwise its standard output is thrown away.
  bool keeps_output = false;
  /// It is killed after this long.
  std::optional<double> timeout_seconds = {};
  /// Once this is true, the child gets SIGINT and a few seconds to end.
  const std::atomic<bool>* stop = nullptr;
  /// It does not inherit the entries "NAME=value" that start with one of these.
  std::vector<std::string> hidden_variables = {};

  struct Result {
    bool succeeded = false;
    /// Such as "exit status 1" or "signal 11".
    std::string ending;
    std::string error_output;
    std::string output;
    /// -1 if a signal ended it.
    int exit_status = -1;
    int signal = 0;
    bool timed_out = false;
    double seconds = 0;

    /// The last lines of `error_output`, or else how it ended.
    std::string failure() const;
  };

  /// Throws Interrupted or std::bad_alloc at a limit, and std::system_error if the program cannot
  /// be started. The child outlives neither the call nor this process.
  Result run(Effort& effort) const;
  Result run() const {
    Effort unlimited;
    return run(unlimited);
  }
};

}  // namespace kavy
