#include "cli/batch/html_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "kavy/names.hpp"

namespace kavy::cli {
namespace {

namespace fs = std::filesystem;

constexpr const char* kPageStart = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>kavy batch</title>
<style>
:root { color-scheme: light dark; font: 15px/1.45 system-ui, sans-serif; }
body { max-width: 72rem; margin: 2rem auto; padding: 0 1rem; }
table { border-collapse: collapse; width: 100%; margin-top: .6rem; }
th, td { text-align: left; vertical-align: top; padding: .3rem .6rem; border-bottom: 1px solid #8884; }
td:nth-child(1), td:nth-child(4), td:nth-child(5) { overflow-wrap: anywhere; white-space: pre-wrap; }
th:nth-child(3), td:nth-child(3) { text-align: right; font-variant-numeric: tabular-nums; }
th button { all: unset; cursor: pointer; white-space: nowrap; }
th button:focus-visible { outline: 2px solid #3b82f6; }
[aria-sort=ascending] button::after { content: " \25b2"; }
[aria-sort=descending] button::after { content: " \25bc"; }
summary { cursor: pointer; }
input { font: inherit; padding: .2rem .5rem; }
.passed { color: #1a8f45; } .failed { color: #e03131; }
.undecided { color: #b7791f; } .error { color: #ae3ec9; }
.failed, .error { font-weight: 600; }
svg { display: block; max-width: 40rem; margin-bottom: 1rem; font-size: 12px; fill: currentColor; }
svg line { stroke: #8884; } svg polyline { fill: none; stroke: #3b82f6; stroke-width: 2; }
svg circle { fill: #3b82f6; }
</style>
<h1>kavy batch</h1>
)";

constexpr const char* kTableStart =
    R"(<input type="search" placeholder="Filter" aria-label="Filter">
<table>
<thead><tr><th><button>Model</button><th><button>Status</button><th><button>Seconds</button>
<th><button>Result</button><th>Evidence</thead>
<tbody>
)";

constexpr const char* kPageEnd = R"(</tbody>
</table>
<script>
const body = document.querySelector("tbody");
const collator = new Intl.Collator(undefined, {numeric: true});
for (const button of document.querySelectorAll("th button")) {
  button.onclick = () => {
    const header = button.parentNode;
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const key = row => row.cells[header.cellIndex].textContent;
    const compare = button.textContent === "Seconds" ? (a, b) => a - b : collator.compare;
    const rows = [...body.rows].sort((a, b) => sign * compare(key(a), key(b)));
    body.replaceChildren();
    for (const row of rows) body.append(row);
  };
}
document.querySelector("input").oninput = event => {
  const wanted = event.target.value.toLowerCase();
  for (const row of body.rows) row.hidden = !row.textContent.toLowerCase().includes(wanted);
};
</script>
</html>
)";

std::string html_text(std::string_view text) {
  std::string html;
  for (char c : text) {
    const bool special = c == '&' || c == '<' || c == '>' || c == '"' || c == '\'';
    html += special ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return html;
}

std::string link_to(const fs::path& file, const std::string& text) {
  std::string url;
  for (char c : file.lexically_normal().string()) {
    const auto byte = static_cast<unsigned char>(c);
    const bool plain = std::isalnum(byte) != 0 || c == '/' || c == '.' || c == '-' || c == '_';
    url += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return fmt::format(R"(<a href="{}">{}</a>)", url, html_text(text));
}

std::string folded(const std::string& summary, const std::vector<std::string>& lines) {
  return fmt::format("<details><summary>{}</summary>{}</details>", summary, fmt::join(lines, "\n"));
}

std::string result_cell(const ModelResult& result) {
  std::vector<std::string> lines;
  for (const Result& each : result.properties) {
    lines.push_back(html_text(fmt::format("{}: {}, depth {}  {}  {}", each.property.name,
                                          to_string(each.verdict), each.depth, each.engine,
                                          each.property.source)));
  }
  std::string summary = html_text(describe(result));
  for (const std::string& warning : result.warnings) summary += "\nwarning: " + html_text(warning);
  return lines.empty() ? summary : folded(summary, lines);
}

std::string model_cell(const ModelResult& result, const fs::path& to_store) {
  for (const std::string& file : result.evidence) {
    if (fs::path(file).filename() == kModelPage) return link_to(to_store / file, result.model);
  }
  return html_text(result.model);
}

std::string evidence_cell(const ModelResult& result, const fs::path& to_store) {
  std::vector<std::string> links;
  for (const std::string& file : result.evidence) {
    const std::string name = fs::path(file).filename();
    if (name != kModelPage) links.push_back(link_to(to_store / file, name));
  }
  if (links.size() > 3) return folded(fmt::format("{} files", links.size()), links);
  return fmt::format("{}", fmt::join(links, "\n"));
}

/// The n-th point is the time of the n-th fastest model, on a logarithmic scale.
std::string cactus_plot(const std::vector<ModelResult>& results) {
  constexpr double kLeft = 70, kRight = 620, kTop = 10, kBottom = 220;
  std::vector<double> logs;
  for (const ModelResult& result : results) {
    if (result.status == ModelStatus::passed || result.status == ModelStatus::failed) {
      logs.push_back(std::log10(std::max(result.seconds, 0.001)));
    }
  }
  if (logs.empty()) return "";
  std::ranges::sort(logs);
  const int low = static_cast<int>(std::floor(logs.front()));
  const int high = static_cast<int>(std::floor(logs.back())) + 1;
  const auto y_of = [&](double log) {
    return kBottom - (log - low) / (high - low) * (kBottom - kTop);
  };
  const auto x_of = [&](std::size_t count) {
    return kLeft + static_cast<double>(count) / static_cast<double>(logs.size()) * (kRight - kLeft);
  };

  std::string svg = R"(<svg viewBox="0 0 640 260" role="img" aria-label="Cactus plot">)";
  for (int decade = low; decade <= high; ++decade) {
    svg +=
        fmt::format(R"(<line x1="{0}" x2="{1}" y1="{2:.1f}" y2="{2:.1f}"/>)"
                    R"(<text x="{0}" y="{2:.1f}" dx="-8" dy="4" text-anchor="end">{3:g} s</text>)",
                    kLeft, kRight, y_of(decade), std::pow(10.0, decade));
  }
  const auto label = [&](double x, double below, const std::string& text) {
    svg += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)", x,
                       kBottom + below, text);
  };
  for (std::size_t quarter = 0; quarter <= 4; ++quarter) {
    const std::size_t count = logs.size() * quarter / 4;
    label(x_of(count), 16, std::to_string(count));
  }
  label((kLeft + kRight) / 2, 34, "models decided, each within the time on the left");
  std::string points;
  for (std::size_t i = 0; i < logs.size(); ++i) {
    const double x = x_of(i + 1), y = y_of(logs[i]);
    points += fmt::format("{:.1f},{:.1f} ", x, y);
    if (logs.size() <= 50) svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3"/>)", x, y);
  }
  return svg + fmt::format("<polyline points=\"{}\"/></svg>\n", points);
}

}  // namespace

std::string batch_html(const std::vector<ModelResult>& results,
                       const std::vector<std::string>& arguments, const fs::path& to_store) {
  std::string page = kPageStart;
  page += fmt::format("<p id=\"summary\">{}</p>\n<p>kavy {} <code>{}</code></p>\n",
                      Tally(results).text(), version(),
                      html_text(fmt::format("{}", fmt::join(arguments, " "))));
  page += cactus_plot(results) + kTableStart;
  for (const ModelResult& result : results) {
    page += fmt::format(
        "<tr><td>{0}</td><td class=\"{1}\">{1}</td><td>{2:.3f}</td><td>{3}</td><td>{4}</td></tr>\n",
        model_cell(result, to_store), name_of(result.status), result.seconds, result_cell(result),
        evidence_cell(result, to_store));
  }
  return page + kPageEnd;
}

}  // namespace kavy::cli
