#include "support/child_process.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <new>
#include <sstream>
#include <system_error>
#include <thread>
#include <utility>

namespace kavy {
namespace {

constexpr int kCannotExecute = 127;

[[noreturn]] void fail(const char* what) {
  throw std::system_error(errno, std::generic_category(), what);
}

std::size_t megabytes_of(pid_t process) {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> mapped >> resident;
  return (resident * static_cast<std::size_t>(sysconf(_SC_PAGESIZE))) >> 20;
}

/// Between fork and exec, only calls that are safe in a signal handler may be made.
[[noreturn]] void become(char* const* argv, const std::vector<int>& shared, int errors,
                         pid_t parent) {
  // In a group of its own it is spared the terminal's Ctrl-C, which is ours to act on.
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(kCannotExecute);
  const int nothing = open("/dev/null", O_RDWR);
  dup2(nothing, STDIN_FILENO);
  dup2(nothing, STDOUT_FILENO);
  dup2(errors, STDERR_FILENO);
  for (const int descriptor : shared) fcntl(descriptor, F_SETFD, 0);
  execv(argv[0], argv);
  _exit(kCannotExecute);
}

class RunningChild {
 public:
  explicit RunningChild(pid_t id) : id_(id) {}
  RunningChild(const RunningChild&) = delete;
  RunningChild& operator=(const RunningChild&) = delete;

  ~RunningChild() {
    if (ended_) return;
    kill(-id_, SIGKILL);
    kill(id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  bool has_ended(int& status) {
    const pid_t result = waitpid(id_, &status, WNOHANG);
    ended_ = result == id_ || (result < 0 && errno == ECHILD);
    return ended_;
  }

 private:
  pid_t id_;
  bool ended_ = false;
};

}  // namespace

SharedFile SharedFile::in_memory() {
  SharedFile file(memfd_create("kavy", MFD_CLOEXEC));
  if (file.descriptor_ < 0) fail("cannot make a file in memory");
  return file;
}

void SharedFile::append(std::string_view content) const {
  while (!content.empty()) {
    const ssize_t written = write(descriptor_, content.data(), content.size());
    if (written < 0) fail("cannot fill a file in memory");
    content.remove_prefix(static_cast<std::size_t>(written));
  }
}

std::optional<SharedFile> SharedFile::directory(const std::string& path) {
  const int descriptor = open(path.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return std::nullopt;
  return SharedFile(descriptor);
}

SharedFile::SharedFile(SharedFile&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)) {}

SharedFile::~SharedFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::string SharedFile::content() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("cannot read a file in memory");
  std::string text(static_cast<std::size_t>(status.st_size), '\0');
  for (std::size_t done = 0; done < text.size();) {
    const ssize_t got =
        pread(descriptor_, &text[done], text.size() - done, static_cast<off_t>(done));
    if (got <= 0) fail("cannot read a file in memory");
    done += static_cast<std::size_t>(got);
  }
  return text;
}

std::optional<std::string> find_program(const std::string& name) {
  const char* const search_path = std::getenv("PATH");
  std::istringstream directories(search_path != nullptr ? search_path : "/usr/local/bin:/usr/bin");
  for (std::string directory; std::getline(directories, directory, ':');) {
    const std::filesystem::path path = std::filesystem::path(directory) / name;
    std::error_code ignored;
    if (is_regular_file(path, ignored) && access(path.c_str(), X_OK) == 0) return path.string();
  }
  return std::nullopt;
}

ChildProcess::Result ChildProcess::run(Effort& effort) const {
  const SharedFile errors = SharedFile::in_memory();
  std::vector<std::string> words = arguments;
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);

  const pid_t parent = getpid();
  const pid_t id = fork();
  if (id < 0) fail("cannot start a process");
  if (id == 0) become(argv.data(), shared_descriptors, errors.descriptor(), parent);

  RunningChild child(id);
  int status = 0;
  while (!child.has_ended(status)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    effort.spend(2 * kTicksPerMillisecond);
    if (memory_megabytes && megabytes_of(id) + megabytes_of(parent) > *memory_megabytes) {
      throw std::bad_alloc();
    }
  }
  return {status == 0,
          WIFSIGNALED(status) ? "signal " + std::to_string(WTERMSIG(status))
                              : "exit status " + std::to_string(WEXITSTATUS(status)),
          errors.content()};
}

}  // namespace kavy
