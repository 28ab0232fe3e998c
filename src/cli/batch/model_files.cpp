#include "cli/batch/model_files.hpp"

#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <set>

#include "cli/batch/result_store.hpp"
#include "kavy/error.hpp"

namespace kavy::cli {
namespace {

namespace fs = std::filesystem;

std::string lower_extension(const fs::path& path) {
  std::string extension = path.extension().string();
  for (char& c : extension) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return extension;
}

bool is_compressed(const fs::path& path) {
  return lower_extension(path) == ".gz" || lower_extension(path) == ".xz";
}

bool has_extension(const fs::path& path, std::initializer_list<std::string_view> extensions) {
  return std::ranges::count(extensions, lower_extension(is_compressed(path) ? path.stem() : path));
}

/// SymbiYosys leaves copies of the project, its sources and its models in a folder for each task.
bool is_work_of_sby(const fs::path& path) {
  std::error_code missing;
  return fs::exists(path / "config.sby", missing) && fs::exists(path / "logfile.txt", missing);
}

std::vector<fs::path> models_below(const fs::path& folder) {
  std::vector<fs::path> models;
  for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
    const fs::path& path = entry->path();
    // Certificates look like models, and so do the "._name" files that macOS leaves.
    if (path.filename().string().starts_with('.') || ResultStore::holds_evidence(path) ||
        is_work_of_sby(path)) {
      entry.disable_recursion_pending();
    } else if (has_extension(path, {".aig", ".aag", ".btor", ".btor2", ".v", ".sv"}) ||
               path.extension() == ".sby") {
      if (entry->is_directory()) continue;
      models.push_back(path);
    }
  }
  if (models.empty()) {
    throw InputError(folder.string() +
                     ": no .aig, .aag, .btor, .btor2, .v, .sv or .sby files here");
  }
  std::ranges::sort(models);
  return models;
}

/// The files that Verilog text includes or loads; nothing if one is not named by a plain string.
std::optional<std::vector<std::string>> files_named_in(std::string text) {
  std::erase(text, '\0');  // UTF-16
  std::vector<std::string> names;
  for (std::string_view keyword : {"`include", "$readmemh", "$readmemb"}) {
    for (auto at = text.find(keyword); at != std::string::npos; at = text.find(keyword, at + 1)) {
      const auto open = text.find_first_not_of(" \t\r\n(", at + keyword.size());
      if (open == std::string::npos || text[open] != '"') return std::nullopt;
      names.push_back(text.substr(open + 1, text.find('"', open + 1) - open - 1));
    }
  }
  return names;
}

}  // namespace

std::vector<std::string> find_models(const std::vector<std::string>& paths) {
  std::vector<std::string> models;
  std::set<fs::path> seen;
  for (const std::string& path : paths) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (error) throw InputError(fmt::format("{}: {}", path, error.message()));
    if (!fs::is_directory(status) && !fs::is_regular_file(status)) {
      throw InputError(path + ": a batch takes only files and folders");
    }
    for (const fs::path& model :
         fs::is_directory(status) ? models_below(path) : std::vector<fs::path>{path}) {
      // Behind a symbolic link, "a/../b" need not be "b".
      const bool climbs = std::find(model.begin(), model.end(), "..") != model.end();
      const fs::path name = climbs ? model : model.lexically_normal();
      if (seen.insert(fs::absolute(name)).second) models.push_back(name.string());
    }
  }
  return models;
}

std::optional<std::string> file_content(const std::string& path) {
  std::error_code error;
  const auto size = fs::file_size(path, error);
  if (error) return std::nullopt;
  std::string content(size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(content.data(), static_cast<std::streamsize>(size))) return std::nullopt;
  return content;
}

std::string digest(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::string fingerprint(const SourceFiles& sources, std::vector<std::string> arguments) {
  // The order of different flags makes no difference; that of a repeated one may.
  std::ranges::stable_sort(arguments, {}, [](std::string_view flag) {
    return flag.substr(0, flag.starts_with("--") ? flag.find('=') : 2);
  });
  std::string parts;
  for (const std::string& argument : arguments) parts += digest(argument);

  std::vector<fs::path> files(sources.files.begin(), sources.files.end());
  std::set<fs::path> seen;
  for (std::size_t i = 0; i < files.size(); ++i) {
    if (is_compressed(files[i]) && has_extension(files[i], {".v", ".sv"})) return "";
    auto content = file_content(files[i].string());
    if (!content) return "";
    parts += digest(*content);
    const auto names = files_named_in(std::move(*content));
    if (!names) return "";
    // Every place where the file might be found counts, whichever of them wins.
    std::vector<fs::path> folders = {".", files[i].parent_path(), files[0].parent_path()};
    folders.insert(folders.end(), sources.include_directories.begin(),
                   sources.include_directories.end());
    for (const std::string& name : *names) {
      for (const fs::path& folder : folders) {
        std::error_code missing;
        const fs::path found = fs::canonical(folder / name, missing);
        parts += missing ? '-' : '+';
        if (!missing && seen.insert(found).second) files.push_back(folder / name);
      }
    }
  }
  return digest(parts);
}

}  // namespace kavy::cli
