#include "support/child_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <new>
#include <sstream>
#include <system_error>
#include <thread>
#include <utility>

namespace kavy {
namespace {

constexpr int kPollMilliseconds = 10;
constexpr double kSecondsToObeyInterrupt = 5;

[[noreturn]] void fail(const char* what) {
  throw std::system_error(errno, std::generic_category(), what);
}

std::size_t megabytes_of(pid_t process) {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/statm") >> mapped >> resident;
  return (resident * static_cast<std::size_t>(sysconf(_SC_PAGESIZE))) >> 20;
}

/// Collects what a child writes to one of its streams.
class Pipe {
 public:
  Pipe() {
    if (pipe2(ends_.data(), O_CLOEXEC) != 0) fail("cannot open a pipe");
  }
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe() {
    for (int& end : ends_) close_end(end);
  }

  int writing_end() const { return ends_[1]; }
  void close_writing_end() { close_end(ends_[1]); }
  bool is_open() const { return ends_[0] >= 0; }
  pollfd request() const { return {ends_[0], POLLIN, 0}; }

  void read_into(std::string& text) {
    std::array<char, 16384> buffer;
    const ssize_t count = read(ends_[0], buffer.data(), buffer.size());
    if (count > 0) {
      text.append(buffer.data(), static_cast<std::size_t>(count));
    } else if (count == 0 || errno != EINTR) {
      close_end(ends_[0]);
    }
  }

 private:
  static void close_end(int& end) {
    if (end >= 0) close(std::exchange(end, -1));
  }

  std::array<int, 2> ends_ = {-1, -1};
};

/// False if nothing came in this time.
bool read_some(Pipe& output, Pipe& errors, ChildProcess::Result& result, int milliseconds) {
  std::array requests = {output.request(), errors.request()};
  if (poll(requests.data(), requests.size(), milliseconds) <= 0) return false;
  if (requests[0].revents != 0) output.read_into(result.output);
  if (requests[1].revents != 0) errors.read_into(result.error_output);
  return true;
}

/// Runs in the parent's memory until exec, so it may make nothing but system calls.
void become(const ChildProcess& child, char* const* arguments, char* const* variables, int output,
            int errors) {
  // In a group of its own it is spared the terminal's Ctrl-C, which is ours to act on.
  if (child.stop == nullptr) setpgid(0, 0);
  const int nothing = open("/dev/null", O_RDWR | O_CLOEXEC);
  dup2(nothing, STDIN_FILENO);
  dup2(child.keeps_output ? output : nothing, STDOUT_FILENO);
  dup2(errors, STDERR_FILENO);
  for (const int descriptor : child.shared_descriptors) fcntl(descriptor, F_SETFD, 0);
  execvpe(arguments[0], arguments, variables);
}

/// posix_spawn cannot ask for a signal at the parent's death, and fork would cost more with each
/// page that the parent holds.
pid_t spawn(const ChildProcess& child, char* const* arguments, char* const* variables, int output,
            int errors) {
  const pid_t parent = getpid();
  volatile int cause = 0;
  const pid_t id = vfork();
  if (id == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() == parent) become(child, arguments, variables, output, errors);
    cause = errno;
    _exit(1);
  }
  if (id > 0 && cause == 0) return id;
  const int error = id < 0 ? errno : cause;
  if (id > 0) waitpid(id, nullptr, 0);
  throw std::system_error(error, std::generic_category(), "cannot start " + child.arguments[0]);
}

pid_t start(const ChildProcess& child, Pipe& output, Pipe& errors) {
  std::vector<char*> arguments;
  for (const std::string& word : child.arguments)
    arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  std::vector<char*> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const auto hides = [&](const auto& prefix) {
      return std::string_view(*entry).starts_with(prefix);
    };
    if (std::ranges::none_of(child.hidden_variables, hides)) variables.push_back(*entry);
  }
  variables.push_back(nullptr);
  const pid_t id =
      spawn(child, arguments.data(), variables.data(), output.writing_end(), errors.writing_end());
  output.close_writing_end();
  errors.close_writing_end();
  return id;
}

class RunningChild {
 public:
  explicit RunningChild(pid_t id) : id_(id) {}
  RunningChild(const RunningChild&) = delete;
  RunningChild& operator=(const RunningChild&) = delete;

  ~RunningChild() {
    if (ended_) return;
    kill_all();
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  void kill_all() const {
    kill(-id_, SIGKILL);
    kill(id_, SIGKILL);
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

std::string ChildProcess::Result::failure() const {
  constexpr std::size_t kLongest = 2000;
  std::string text = error_output.substr(0, error_output.find_last_not_of(" \r\n") + 1);
  if (text.size() > kLongest) text = "..." + text.substr(text.size() - kLongest);
  if (signal == 0) return text.empty() ? ending : text;
  return "ended by " + ending + " (" + strsignal(signal) + ')' + (text.empty() ? "" : ": " + text);
}

ChildProcess::Result ChildProcess::run(Effort& effort) const {
  const auto begin = std::chrono::steady_clock::now();
  Pipe output;
  Pipe errors;
  const pid_t id = start(*this, output, errors);
  RunningChild child(id);
  Result result;
  std::optional<double> deadline = timeout_seconds;
  bool was_stopped = false;
  int status = 0;
  while (!child.has_ended(status)) {
    if (output.is_open() || errors.is_open()) {
      read_some(output, errors, result, kPollMilliseconds);
    } else {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    }
    effort.spend(kTicksPerMillisecond);
    if (memory_megabytes && megabytes_of(id) + megabytes_of(getpid()) > *memory_megabytes) {
      throw std::bad_alloc();
    }
    result.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count();
    if (stop != nullptr && *stop && !std::exchange(was_stopped, true)) {
      kill(id, SIGINT);
      deadline = result.seconds + kSecondsToObeyInterrupt;
    }
    result.timed_out = deadline && result.seconds > *deadline;
    if (result.timed_out) child.kill_all();
  }
  while (read_some(output, errors, result, 0)) {
  }
  result.succeeded = status == 0;
  if (WIFEXITED(status)) result.exit_status = WEXITSTATUS(status);
  if (WIFSIGNALED(status)) result.signal = WTERMSIG(status);
  result.ending = result.signal != 0 ? "signal " + std::to_string(result.signal)
                                     : "exit status " + std::to_string(result.exit_status);
  return result;
}

}  // namespace kavy
