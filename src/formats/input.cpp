#include "formats/input.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <iconv.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "formats/decompress.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void fail_with_errno(const std::string& name) {
  throw InputError(
      fmt::format("{}: cannot read: {}", name, std::generic_category().message(errno)));
}

struct ClosedAtExit {
  int descriptor;
  ~ClosedAtExit() { close(descriptor); }
};

/// Waits in short spells, so that a silent pipe cannot outlast the time limit.
void wait_for_data(int descriptor, Effort& effort) {
  constexpr int kSpellMilliseconds = 20;
  pollfd request = {descriptor, POLLIN, 0};
  while (poll(&request, 1, kSpellMilliseconds) <= 0) effort.spend(kTicksPerMillisecond);
}

std::string read_bytes(const std::string& path, const std::string& name, Effort& effort) {
  const int descriptor = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                     : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0) fail_with_errno(name);
  const ClosedAtExit closer{descriptor};
  BoundedBytes bytes(name, effort);
  struct stat status = {};
  if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
    bytes.check_size(static_cast<std::uint64_t>(status.st_size));
  }
  while (true) {
    wait_for_data(descriptor, effort);
    const std::span<char> space = bytes.space();
    const ssize_t count = read(descriptor, space.data(), space.size());
    if (count == 0) return bytes.take();
    if (count > 0) {
      bytes.commit(static_cast<std::size_t>(count));
    } else if (errno != EINTR && errno != EAGAIN) {
      fail_with_errno(name);
    }
  }
}

/// The encoding, if it has more than a byte to an ASCII character. Without a byte order mark the
/// zero bytes tell, since every format starts with ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::string_view start = bytes.substr(0, 4096);
  // A stray NUL byte is no sign of it.
  const auto zeros = std::ranges::count(start, '\0');
  if (zeros < 2 || 8 * zeros < std::ssize(start)) return nullptr;
  const auto has_zeros = [&](std::string_view pattern) {
    return std::ranges::equal(start.substr(0, pattern.size()), pattern,
                              [](char byte, char mark) { return (byte == 0) == (mark == '0'); });
  };
  if (has_zeros("x000x000")) return "UTF-32LE";
  if (has_zeros("000x000x")) return "UTF-32BE";
  if (has_zeros("x0")) return "UTF-16LE";
  return has_zeros("0x") ? "UTF-16BE" : nullptr;
}

std::string to_utf8(const std::string& name, std::string& bytes, const char* encoding,
                    Effort& effort) {
  struct Converter {
    iconv_t handle;
    ~Converter() { iconv_close(handle); }
  };
  iconv_t handle = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(handle) == -1) fail_with_errno(name);
  const Converter converter{handle};
  BoundedBytes text(name, effort);
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    const std::span<char> space = text.space();
    char* out = space.data();
    std::size_t out_left = space.size();
    if (iconv(handle, &in, &in_left, &out, &out_left) == std::size_t(-1) && errno != E2BIG) {
      throw InputError(fmt::format("{}:byte {}: not valid {}", name, in - bytes.data(), encoding));
    }
    text.commit(space.size() - out_left);
  }
  return text.take();
}

void normalise_line_ends(std::string& text) {
  constexpr char kDosEndOfFile = '\x1A';
  if (!text.empty() && text.back() == kDosEndOfFile) text.pop_back();
  if (text.find('\r') != std::string::npos) {
    std::size_t size = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] == '\r' && text[i + 1] == '\n') continue;
      text[size++] = text[i] == '\r' ? '\n' : text[i];
    }
    text.resize(size);
  }
  if (!text.empty() && text.back() != '\n') text.push_back('\n');
}

}  // namespace

Input read_input(const std::string& path, Effort& effort) {
  std::string name = path == "-" ? "<stdin>" : path;
  std::string bytes = read_bytes(path, name, effort);
  return decode_input(std::move(name), std::move(bytes), effort);
}

Input decode_input(std::string name, std::string bytes, Effort& effort) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  BoundedBytes(name, effort).check_size(bytes.size());
  bytes = decompress(name, std::move(bytes), effort);
  if (const char* encoding = wide_encoding(bytes)) bytes = to_utf8(name, bytes, encoding, effort);
  std::size_t start = 0;
  while (std::string_view(bytes).substr(start).starts_with(kByteOrderMark)) {
    start += kByteOrderMark.size();
  }
  bytes.erase(0, start);
  if (first_word(bytes) != "aig") normalise_line_ends(bytes);
  return {std::move(name), std::move(bytes)};
}

void refuse_nul_byte(const std::string& file, std::string_view text, std::size_t first_line) {
  const std::size_t position = text.find('\0');
  if (position == std::string_view::npos) return;
  const std::string_view before = text.substr(0, position);
  throw InputError(
      fmt::format("{}:{}: a NUL byte in column {}; the file is damaged, or is not text", file,
                  first_line + std::ranges::count(before, '\n'), position - before.rfind('\n')));
}

std::string_view first_word(std::string_view text) {
  constexpr std::string_view kSpace = " \t\r\n\f";
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kSpace)));
  return text.substr(0, text.find_first_of(kSpace));
}

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  std::string quoted = "'";
  for (const char c : text.substr(0, kLongest)) {
    const auto byte = static_cast<unsigned char>(c);
    quoted += byte >= ' ' && byte <= '~' ? std::string(1, c) : fmt::format("\\x{:02x}", byte);
  }
  return quoted + (text.size() > kLongest ? "...'" : "'");
}

}  // namespace kavy
