#include "kavy/page.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "api/model_data.hpp"
#include "api/source_texts.hpp"
#include "diagnosis/assumptions.hpp"
#include "kavy/evidence.hpp"
#include "kavy/names.hpp"
#include "report/page/document.hpp"
#include "report/page/waves.hpp"

namespace kavy {
namespace {

/// Writes the value that page.js reads.
class PageWriter {
 public:
  std::string section(const PageSection& section) {
    std::optional<SourceTexts> texts;
    if (section.model) texts.emplace(*section.model);
    const std::vector<Result>& results = section.results;
    std::vector<std::string> traces(results.size());
    // Failures are the first to get room.
    for (const bool fails : {true, false}) {
      for (std::size_t i = 0; i < results.size(); ++i) {
        if ((results[i].verdict == Verdict::unsafe) == fails) traces[i] = trace(results[i]);
      }
    }
    std::map<const Proof*, std::size_t> proof_numbers;
    std::vector<std::vector<Result>> proved;
    std::vector<std::string> properties;
    for (std::size_t i = 0; i < results.size(); ++i) {
      const Result& result = results[i];
      std::string proof_number;
      if (result.has_proof() && result.evidence) {
        const auto [entry, is_new] =
            proof_numbers.try_emplace(result.evidence->outcome.proof.get(), proved.size());
        if (is_new) proved.emplace_back();
        proved[entry->second].push_back(result);
        proof_number = std::to_string(entry->second);
      }
      if (texts) texts->file_at(result.property.source);
      properties.push_back(json::object(
          {{"name", json::text(result.property.name)},
           {"kind", json::text(to_string(result.property.kind))},
           {"source", json::text(result.property.source)},
           {"verdict", json::text(to_string(result.verdict))},
           {"depth", std::to_string(result.depth)},
           {"engine", json::text(result.engine)},
           {"reason", json::text(result.reason)},
           {"seconds", i < section.seconds.size() ? fmt::format("{:.3f}", section.seconds[i]) : ""},
           {"vacuity",
            result.vacuity == Vacuity::not_applicable ? "" : json::text(to_string(result.vacuity))},
           {"cuts", json::texts(result.cut_signals)},
           {"assumptions", assumptions(result, texts)},
           {"invariant", proof_number},
           {"trace", std::move(traces[i])}}));
    }
    std::vector<std::string> invariants;
    for (const std::vector<Result>& together : proved) invariants.push_back(invariant(together));
    return json::object({{"title", json::text(section.title)},
                         {"summary", json::text(section.summary)},
                         {"warnings", json::texts(section.warnings)},
                         {"properties", json::array(properties)},
                         {"invariants", json::array(invariants)},
                         {"files", texts ? files(*texts) : "[]"}});
  }

 private:
  std::string trace(const Result& result) {
    const Evidence* evidence =
        (result.has_trace() ? result.evidence : result.induction_trace).get();
    if (evidence == nullptr) return {};
    const Outcome& outcome = evidence->outcome;
    return waves_.write(*evidence->design, outcome.property, *outcome.counterexample,
                        outcome.story.get());
  }

  /// A page is worth more time for this than check() spends.
  std::string assumptions(const Result& result, std::optional<SourceTexts>& texts) {
    constexpr Ticks kBudget = 400 * kTicksPerMillisecond;
    std::vector<std::string> sources = result.assumptions;
    if (!sources.empty() && result.evidence && effort_.spent() < kBudget) {
      const Outcome& outcome = result.evidence->outcome;
      std::vector<std::string> again =
          needed_assumptions(*result.evidence->design, outcome.property, *outcome.proof,
                             (effort_.spent() + kBudget) / 2, effort_);
      if (again.size() < sources.size()) sources = std::move(again);
    }
    std::vector<std::string> entries;
    for (const std::string& source : sources)
      entries.push_back(json::texts({source, texts ? texts->line_at(source) : ""}));
    return json::array(entries);
  }

  std::string invariant(const std::vector<Result>& together) {
    constexpr std::size_t kLongest = 256 << 10;
    constexpr std::size_t kMostInAll = 8 << 20;
    const bool has_room = invariant_bytes_ < kMostInAll;
    std::string text = has_room ? invariant_text(together) : "";
    invariant_bytes_ += text.size();
    if (!has_room || text.size() > kLongest) {
      text.erase(text.rfind('\n', kLongest) + 1);
      text += "// Too long for this page: --out writes all of it.\n";
    }
    return json::text(text);
  }

  static std::string files(const SourceTexts& texts) {
    std::vector<std::string> entries;
    for (const auto& [name, text] : texts.files()) {
      if (!text.empty()) entries.push_back(json::texts({name, text}));
    }
    return json::array(entries);
  }

  WaveWriter waves_;
  Effort effort_;
  std::size_t invariant_bytes_ = 0;
};

}  // namespace

std::string html_page(const std::string& title, std::span<const PageSection> sections) {
  PageWriter writer;
  std::vector<std::string> parts;
  for (const PageSection& section : sections) parts.push_back(writer.section(section));
  return page_document(json::object({{"title", json::text(title)},
                                     {"version", json::text(version())},
                                     {"sections", json::array(parts)}}));
}

std::string html_page(const Model& model, std::span<const Result> results) {
  const PageSection section{
      .model = model, .results = {results.begin(), results.end()}, .warnings = model.warnings()};
  return html_page(model.name(), {&section, 1});
}

}  // namespace kavy
