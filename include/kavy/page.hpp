#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "kavy/check.hpp"

namespace kavy {

/// One call of check(), as a part of a page.
struct PageSection {
  /// Tells it from the other sections.
  std::string title = {};
  /// Gives the source lines. Empty if it could not be read.
  std::optional<Model> model = {};
  std::vector<Result> results = {};
  /// When each result came; may be empty.
  std::vector<double> seconds = {};
  std::vector<std::string> warnings = {};
  std::string summary = {};
};

/// An HTML page that needs no other file: the verdicts, each trace as a waveform beside the
/// property's source, and each proof's invariant and assumptions.
std::string html_page(const std::string& title, std::span<const PageSection> sections);
std::string html_page(const Model& model, std::span<const Result> results);

}  // namespace kavy
