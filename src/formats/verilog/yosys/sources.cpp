#include "formats/verilog/yosys/sources.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <utility>

#include "formats/verilog/arguments.hpp"
#include "formats/verilog/tokens.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

namespace fs = std::filesystem;

std::string macro_definitions(const LoadOptions& options) {
  std::string text;
  for (const std::string& define : options.defines) {
    const auto [name, value] = split_setting(define, "-D");
    text += fmt::format("`define {} {} \n", name, value.value_or("1"));
  }
  for (const std::string& name : options.undefines) {
    if (!is_plain_name(name)) throw std::invalid_argument("-U takes a name, not " + quote(name));
    text += fmt::format("`undef {} \n", name);
  }
  return text;
}

/// As they come with code that is pasted from a web page. Strings keep theirs.
std::string without_no_break_spaces(std::string text, Effort& effort) {
  constexpr std::string_view kNoBreakSpace = "\xC2\xA0";
  if (text.find(kNoBreakSpace) == std::string::npos) return text;
  for (const Token& token : tokenize_verilog(text, effort)) {
    const auto at = static_cast<std::size_t>(token.text.data() - text.data());
    if (text.compare(at, 2, kNoBreakSpace) == 0) text[at] = text[at + 1] = ' ';
  }
  return text;
}

/// The file that $readmem would find by this name, if it starts like UTF-16 or with a byte order
/// mark. Any string may be such a name, as it may be passed on in a parameter.
std::optional<std::string> find_encoded_data(const std::string& name, const std::string& from) {
  for (const fs::path& path : {fs::path(name), fs::path(from).parent_path() / name}) {
    std::error_code ignored;
    if (!fs::is_regular_file(path, ignored)) continue;
    std::string start = "  ";
    std::ifstream(path, std::ios::binary).read(start.data(), 2);
    const bool is_plain =
        start.find_first_of(std::string_view("\0\xEF\xFE", 3)) == std::string::npos;
    return is_plain ? std::nullopt : std::optional(path.string());
  }
  return std::nullopt;
}

}  // namespace

Sources::Sources(const std::vector<Input>& inputs, const LoadOptions& options, Effort& effort)
    : options_(options), effort_(effort) {
  for (const std::string& directory : options.include_directories) {
    if (!share_directory(directory)) throw InputError(directory + ": no such include directory");
  }
  append("-D", macro_definitions(options));
  for (const Input& input : inputs) append(input.name, input.text);
}

void Sources::append(const std::string& name, const std::string& text) {
  const std::size_t file = new_file();
  read_paths_.push_back(files_[file].path());
  fill(file, {name, text});
  while (!unread_headers_.empty()) {
    const Header header = unread_headers_.back();
    unread_headers_.pop_back();
    fill(header.file, read_input(header.path, effort_));
  }
}

std::size_t Sources::new_file() {
  files_.push_back(SharedFile::in_memory());
  return files_.size() - 1;
}

std::optional<std::string> Sources::share_directory(const std::string& path) {
  if (shared_directories_.contains(path)) return shared_directories_[path];
  std::optional<SharedFile> directory = SharedFile::directory(path.empty() ? "." : path);
  if (!directory) return std::nullopt;
  const std::string shared = files_.emplace_back(std::move(*directory)).path();
  // For a header whose name comes from a macro, which only Yosys can find.
  include_flags_.push_back("-I" + shared);
  user_names_[shared + "/"] = (fs::path(path) / "").string();
  return shared_directories_[path] = shared;
}

void Sources::fill(std::size_t file, const Input& input) {
  // $readmemh looks beside the file that calls it, so the alias is in the real directory.
  const auto directory = share_directory(fs::path(input.name).parent_path().string());
  const std::string alias = fmt::format("{}/{}.kavy", directory.value_or("/dev/fd/none"), file);
  user_names_[alias] = input.name;
  user_names_[files_[file].path()] = input.name;
  const Input plain{input.name, without_no_break_spaces(input.text, effort_)};
  files_[file].append(fmt::format("`line 1 \"{}\" 0\n{}", alias, redirect_includes(plain)));
}

std::optional<std::string> Sources::find_header(const std::string& name,
                                                const std::string& from) const {
  std::vector<fs::path> directories = {fs::path(from).parent_path(), fs::path()};
  directories.insert(directories.end(), options_.include_directories.begin(),
                     options_.include_directories.end());
  for (const fs::path& directory : directories) {
    std::error_code ignored;
    if (fs::is_regular_file(directory / name, ignored)) return (directory / name).string();
  }
  return std::nullopt;
}

/// Headers and memory files need decoding as much as sources do. One that is not found may sit
/// under an `ifdef.
std::string Sources::redirect_includes(const Input& input) {
  const std::vector<Token> tokens = tokenize_verilog(input.text, effort_);
  check_is_whole(input, tokens);
  std::string text;
  const char* copied = input.text.data();
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (!tokens[i].is_string()) continue;
    const std::string name(tokens[i].bare());
    const bool is_header = tokens[i - 1].text == "`include";
    const auto path =
        is_header ? find_header(name, input.name) : find_encoded_data(name, input.name);
    if (!path) continue;
    const auto [entry, is_new] = header_files_.try_emplace(fs::canonical(*path).string());
    if (is_new) entry->second = new_file();
    if (is_new && is_header) unread_headers_.push_back({*path, entry->second});
    if (is_new && !is_header) files_[entry->second].append(read_input(*path, effort_).text);
    text.append(copied, tokens[i].text.data());
    text += '"' + files_[entry->second].path() + '"';
    copied = tokens[i].text.data() + tokens[i].text.size();
  }
  return text.append(copied, input.text.data() + input.text.size());
}

std::string Sources::arguments() {
  if (!options_.undefines.empty()) {
    // Yosys defines its own macros anew for each file that it is given, so it gets only one.
    const SharedFile& all = files_[new_file()];
    for (const std::string& path : read_paths_) all.append(fmt::format("`include \"{}\"\n", path));
    return fmt::format("{} {}", fmt::join(include_flags_, " "), all.path());
  }
  return fmt::format("{} {}", fmt::join(include_flags_, " "), fmt::join(read_paths_, " "));
}

std::vector<int> Sources::descriptors() const {
  std::vector<int> all;
  for (const SharedFile& file : files_) all.push_back(file.descriptor());
  return all;
}

std::vector<std::string> Sources::header_paths() const {
  std::vector<std::string> paths;
  for (const auto& [path, file] : header_files_) paths.push_back(path);
  return paths;
}

std::string Sources::restore_names(std::string_view text) const {
  std::string restored;
  for (std::size_t start = text.find("/dev/fd/"); start != std::string_view::npos;
       start = text.find("/dev/fd/")) {
    restored += text.substr(0, start);
    text.remove_prefix(start);
    // Of the names that the text starts with, the longest comes last.
    const auto match = std::find_if(user_names_.rbegin(), user_names_.rend(),
                                    [&](const auto& name) { return text.starts_with(name.first); });
    restored += match == user_names_.rend() ? "/" : match->second;
    text.remove_prefix(match == user_names_.rend() ? 1 : match->first.size());
  }
  return restored.append(text);
}

}  // namespace kavy
