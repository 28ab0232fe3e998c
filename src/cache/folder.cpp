#include "cache/folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <random>
#include <stdexcept>
#include <system_error>

#include "kavy/error.hpp"

namespace kavy::cache {
namespace {

namespace fs = std::filesystem;

// A name is SKETCH-FINGERPRINT-RANDOM.kavy, in hexadecimal.
constexpr std::string_view kSuffix = ".kavy";
constexpr std::size_t kSketchLength = 2 * Sketch().size();
constexpr std::size_t kStemLength = kSketchLength + 1 + 16 + 1 + 16;
constexpr std::size_t kMostFiles = 10'000;

std::string prefix_for(const Identity& design) {
  std::string prefix;
  for (const std::uint8_t byte : design.sketch) prefix += fmt::format("{:02x}", byte);
  return prefix + fmt::format("-{:016x}-", design.fingerprint);
}

struct File {
  fs::path path;
  fs::file_time_type used;
  std::uintmax_t size;
};

/// The most recently used first. Another run may remove any file at any time.
std::vector<File> own_files(const fs::path& folder) {
  std::vector<File> files;
  std::error_code error;
  for (fs::directory_iterator at(folder, error); at != fs::directory_iterator();
       at.increment(error)) {
    const std::string name = at->path().filename().string();
    if (name.find_first_not_of("0123456789abcdef-") != kStemLength ||
        name.substr(kStemLength) != kSuffix) {
      continue;
    }
    std::error_code is_no_file;
    const std::uintmax_t size = at->file_size(is_no_file);
    if (!is_no_file) files.push_back({at->path(), at->last_write_time(is_no_file), size});
  }
  std::ranges::sort(files, std::ranges::greater(), &File::used);
  return files;
}

[[noreturn]] void fail_with_errno() { throw std::system_error(errno, std::generic_category()); }

}  // namespace

Folder::Folder(const std::string& path, std::size_t megabytes)
    : path_(path), limit_(std::min<std::uintmax_t>(megabytes, UINT32_MAX) << 20) {
  std::error_code error;
  fs::create_directories(path_, error);
  if (error) throw InputError(fmt::format("{}: cannot be a cache: {}", path, error.message()));
}

std::vector<Folder::Entry> Folder::nearest(const Identity& design) const {
  constexpr std::size_t kMostExact = 16;
  constexpr std::size_t kMostSimilar = 4;
  constexpr int kLeastAgreement = 4;
  const std::string prefix = prefix_for(design);
  std::vector<Entry> entries;
  std::vector<std::pair<int, fs::path>> similar;
  for (const File& file : own_files(path_)) {
    const std::string name = file.path.filename().string();
    if (name.starts_with(prefix)) {
      if (entries.size() < kMostExact) entries.push_back({file.path, true});
      continue;
    }
    int agreement = 0;
    for (std::size_t i = 0; i < kSketchLength; i += 2)
      agreement += name.compare(i, 2, prefix, i, 2) == 0 ? 1 : 0;
    if (agreement >= kLeastAgreement) similar.emplace_back(agreement, file.path);
  }
  std::ranges::stable_sort(similar, {}, [](const auto& each) { return -each.first; });
  similar.resize(std::min(similar.size(), kMostSimilar));
  for (const auto& each : similar) entries.push_back({each.second, false});
  return entries;
}

std::string Folder::read(const Entry& entry) const {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(entry.path, error);
  if (error || size > limit_) return {};
  std::string bytes(size, 0);
  std::ifstream file(entry.path, std::ios::binary);
  file.read(bytes.data(), static_cast<std::streamsize>(size));
  bytes.resize(file.gcount());
  return bytes;
}

void Folder::mark_as_used(const Entry& entry) const {
  std::error_code is_read_only;
  fs::last_write_time(entry.path, fs::file_time_type::clock::now(), is_read_only);
}

std::ofstream Folder::create(const Identity& design) {
  std::random_device random;
  std::ofstream file(
      path_ / fmt::format("{}{:08x}{:08x}{}", prefix_for(design), random(), random(), kSuffix),
      std::ios::binary);
  if (!file) fail_with_errno();
  return file;
}

void Folder::append(std::ofstream& file, std::string_view bytes) {
  written_ += bytes.size();
  if (written_ > limit_ / 2) {
    throw std::runtime_error(fmt::format("one run may fill only half of its {} MB", limit_ >> 20));
  }
  if (bytes.size() > room_) make_room(bytes.size() + limit_ / 64);
  room_ -= bytes.size();
  if (!file.write(bytes.data(), std::ssize(bytes)).flush()) fail_with_errno();
}

void Folder::make_room(std::uintmax_t bytes) {
  std::uintmax_t total = bytes;
  std::size_t count = 0;
  for (const File& file : own_files(path_)) {
    total += file.size;
    std::error_code is_gone;
    if (++count > kMostFiles || total > limit_) fs::remove(file.path, is_gone);
  }
  room_ = bytes;
}

}  // namespace kavy::cache
