#pragma once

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
  /// The first is the program's path. No shell sees them.
  std::vector<std::string> arguments;
  std::vector<int> shared_descriptors;
  /// For this process and the child together.
  std::optional<std::size_t> memory_megabytes;

  struct Result {
    bool succeeded = false;
    /// Such as "exit status 1" or "signal 11".
    std::string ending;
    std::string error_output;
  };

  /// Throws Interrupted or std::bad_alloc at a limit. The child never outlives the call.
  Result run(Effort& effort) const;
};

}  // namespace kavy
