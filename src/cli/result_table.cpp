#include "cli/result_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/terminal.hpp"
#include "kavy/names.hpp"

namespace kavy::cli {
namespace {

constexpr std::string_view kNameTitle = "property";
/// One very long name must not push all rows off the screen.
constexpr std::size_t kWidestName = 50;

/// Such as " (1 vacuous)".
std::string vacuity_note(const Report& report) {
  const auto count = [&](Vacuity vacuity) {
    return std::ranges::count(report.entries, vacuity,
                              [](const Report::Entry& entry) { return entry.result.vacuity; });
  };
  const auto vacuous = count(Vacuity::vacuous);
  const auto open = count(Vacuity::unknown);
  if (open == 0) return vacuous == 0 ? "" : fmt::format(" ({} vacuous)", vacuous);
  return fmt::format(" ({}{} perhaps vacuous)",
                     vacuous == 0 ? "" : fmt::format("{} vacuous, ", vacuous), open);
}

/// Such as "From the cache: 3 proofs, 1 trace".
std::string reuse_line(const Report& report) {
  std::string parts;
  const auto add = [&](Reuse reuse, std::string_view before, std::string_view noun) {
    const auto count = std::ranges::count(
        report.entries, reuse, [](const Report::Entry& entry) { return entry.result.reused; });
    if (count == 0) return;
    parts += fmt::format("{}{}{} {}{}", parts.empty() ? "" : ", ", before, count, noun,
                         count == 1 ? "" : "s");
  };
  add(Reuse::proof, "", "proof");
  add(Reuse::trace, "", "trace");
  add(Reuse::lemmas, "lemmas for ", "new proof");
  return parts.empty() ? "" : "From the cache: " + parts + '\n';
}

std::string verdict_cell(std::string_view word) { return fmt::format("{:11}", word); }

Colour colour_of(Verdict verdict) {
  if (verdict == Verdict::unknown) return Colour::yellow;
  return is_failure(verdict) ? Colour::red : Colour::green;
}

}  // namespace

ResultTable::ResultTable(const Report& report) : name_width_(kNameTitle.size()) {
  for (const Report::Entry& entry : report.entries) {
    const PropertyInfo& property = entry.result.property;
    name_width_ = std::max(name_width_, std::min(kWidestName, printable(property.name).size()));
    has_sources_ = has_sources_ || !property.source.empty();
  }
}

std::string ResultTable::line(const std::string& name, const std::string& verdict,
                              const std::string& depth, const std::string& engine,
                              const std::string& source) const {
  std::string text =
      fmt::format("{:{}}  {}  {:>5}  {:13}  {}", name, name_width_, verdict, depth, engine, source);
  text.erase(text.find_last_not_of(' ') + 1);
  return text + '\n';
}

std::string ResultTable::header() const {
  return line(std::string(kNameTitle), verdict_cell("verdict"), "depth", "engine",
              has_sources_ ? "source" : "");
}

std::string ResultTable::row(const Result& result) const {
  if (result.vacuity == Vacuity::vacuous) {
    return line(printable(result.property.name), paint(verdict_cell("vacuous"), Colour::yellow),
                "-", "", printable(result.property.source));
  }
  return line(printable(result.property.name),
              paint(verdict_cell(to_string(result.verdict)), colour_of(result.verdict)),
              result.depth < 0 ? "-" : std::to_string(result.depth),
              result.verdict == Verdict::unknown ? "(" + reason_text(result) + ")" : result.engine,
              printable(result.property.source));
}

std::string summary_line(const Report& report) {
  if (report.entries.empty()) {
    return fmt::format("unknown ({}) while reading, after {:.2f} s\n", report.reason,
                       report.seconds);
  }
  std::string counts;
  for (const Verdict verdict :
       {Verdict::safe, Verdict::unsafe, Verdict::covered, Verdict::unreachable, Verdict::unknown}) {
    const auto count = std::ranges::count(
        report.entries, verdict, [](const Report::Entry& entry) { return entry.result.verdict; });
    if (count == 0) continue;
    counts += fmt::format("{}{} {}", counts.empty() ? "" : ", ", count, to_string(verdict));
    if (verdict == Verdict::safe) counts += vacuity_note(report);
  }
  return fmt::format("{} in {:.2f} s\n{}", counts, report.seconds, reuse_line(report));
}

}  // namespace kavy::cli
