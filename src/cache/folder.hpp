#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

#include "cache/identity.hpp"

namespace kavy::cache {

/// The files of a cache. Each is written by one run only, so runs need no locks. Files with other
/// names than the cache's own are left alone.
class Folder {
 public:
  struct Entry {
    std::filesystem::path path;
    /// Whether its name says that it is about this very circuit.
    bool is_exact = false;
  };

  /// Creates the folder. Throws InputError if that fails.
  Folder(const std::string& path, std::size_t megabytes);

  /// The few files that are most likely to help, the best first.
  std::vector<Entry> nearest(const Identity& design) const;
  /// Empty if it cannot be read.
  std::string read(const Entry& entry) const;
  void mark_as_used(const Entry& entry) const;

  // These throw std::runtime_error.
  std::ofstream create(const Identity& design);
  void append(std::ofstream& file, std::string_view bytes);

 private:
  void make_room(std::uintmax_t bytes);

  std::filesystem::path path_;
  std::uintmax_t limit_;
  std::uintmax_t written_ = 0;
  /// What may be written before the folder is measured again.
  std::uintmax_t room_ = 0;
};

}  // namespace kavy::cache
