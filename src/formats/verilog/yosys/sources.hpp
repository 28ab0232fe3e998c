#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/input.hpp"
#include "kavy/options.hpp"
#include "support/child_process.hpp"

namespace kavy {

/// The user's sources, headers and macros, decoded and under names of our own. So no text of the
/// user's is ever part of a Yosys command.
class Sources {
 public:
  Sources(const std::vector<Input>& inputs, const LoadOptions& options, Effort& effort);

  /// The include directories and files, as arguments of read_verilog.
  std::string arguments();
  /// Adds Verilog that is read last. Messages about it will start with `name`.
  void append(const std::string& name, const std::string& text);
  std::vector<int> descriptors() const;
  std::vector<std::string> header_paths() const;
  /// Puts the user's names in place of ours.
  std::string restore_names(std::string_view text) const;

 private:
  struct Header {
    std::string path;
    std::size_t file;
  };

  std::optional<std::string> share_directory(const std::string& path);
  std::optional<std::string> find_header(const std::string& name, const std::string& from) const;
  std::string redirect_includes(const Input& input);
  std::size_t new_file();
  void fill(std::size_t file, const Input& input);

  const LoadOptions& options_;
  Effort& effort_;
  std::deque<SharedFile> files_;
  std::vector<std::string> include_flags_;
  std::vector<std::string> read_paths_;
  std::map<std::string, std::string> shared_directories_;
  /// By canonical path.
  std::map<std::string, std::size_t> header_files_;
  std::vector<Header> unread_headers_;
  /// From our names to the user's.
  std::map<std::string, std::string> user_names_;
};

}  // namespace kavy
