#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/batch/model_result.hpp"

namespace kavy::cli {

/// What `kavy check --html` writes among the evidence of each model.
inline constexpr const char* kModelPage = "report.html";

/// One page that needs no other file or network. `to_store` leads from the page's folder to the
/// batch's, for the links to evidence.
std::string batch_html(const std::vector<ModelResult>& results,
                       const std::vector<std::string>& arguments,
                       const std::filesystem::path& to_store);

}  // namespace kavy::cli
