#include <cmath>
#include <nlohmann/json.hpp>

#include "cli/project/task_report.hpp"
#include "cli/report.hpp"
#include "kavy/names.hpp"

namespace kavy::cli {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kFormatVersion = 1;

double to_milliseconds_precision(double seconds) { return std::round(seconds * 1000) / 1000; }

Json entry_json(const Report::Entry& entry) {
  const Result& result = entry.result;
  Json json;
  json["name"] = result.property.name;
  json["kind"] = to_string(result.property.kind);
  json["verdict"] = to_string(result.verdict);
  json["depth"] = result.depth;
  json["engine"] = result.engine;
  json["seconds"] = to_milliseconds_precision(entry.seconds);
  if (result.verdict == Verdict::unknown) json["reason"] = result.reason;
  if (result.reason == "max-depth") json["depth_checked"] = result.depth_checked;
  if (result.reused != Reuse::nothing) json["reused"] = to_string(result.reused);
  if (result.vacuity != Vacuity::not_applicable) json["vacuity"] = to_string(result.vacuity);
  if (const auto& attempt = result.attempt) {
    json["attempt"]["first_step"] = attempt->first_step;
    if (attempt->last_step) json["attempt"]["last_step"] = *attempt->last_step;
  }
  if (!result.cut_signals.empty()) json["cut_signals"] = result.cut_signals;
  if (!result.assumptions.empty()) json["assumptions"] = result.assumptions;
  if (!result.property.source.empty()) json["source"] = result.property.source;
  if (!entry.files.empty()) json["files"] = entry.files;
  return json;
}

Json iteration_json(const Iteration& iteration) {
  Json json;
  json["engine"] = iteration.engine;
  json["depth"] = iteration.depth;
  if (iteration.sel) {
    json["sel"]["i"] = iteration.sel->level;
    json["sel"]["k"] = iteration.sel->k;
  }
  json["lemmas"] = iteration.lemmas;
  return json;
}

Json report_json(const Report& report) {
  Json json;
  json["format"] = kFormatVersion;
  json["model"] = report.model;
  json["seconds"] = to_milliseconds_precision(report.seconds);
  if (!report.reason.empty()) json["reason"] = report.reason;
  json["properties"] = Json::array();
  for (const Report::Entry& entry : report.entries) json["properties"].push_back(entry_json(entry));
  json["warnings"] = report.warnings;
  json["iterations"] = Json::array();
  for (const Iteration& each : report.iterations)
    json["iterations"].push_back(iteration_json(each));
  if (report.omitted_iterations > 0) json["omitted_iterations"] = report.omitted_iterations;
  return json;
}

Json task_json(const TaskReport& task) {
  Json json;
  json["name"] = task.name;
  if (task.mode) json["mode"] = to_string(*task.mode);
  json["status"] = to_string(task.status);
  json["expect"] = Json::array();
  for (const TaskStatus status : task.expected) json["expect"].push_back(to_string(status));
  json["as_expected"] = task.as_expected;
  json["bounded"] = is_bounded_pass(task);
  if (task.last_step) json["steps"] = {task.first_step, *task.last_step};
  json["message"] = task.error.empty() ? describe(task) : task.error;
  json["seconds"] = to_milliseconds_precision(task.report.seconds);
  return json;
}

/// Names come from files in any encoding.
std::string dump(const Json& json) {
  return json.dump(1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace

std::string to_json(const Report& report) { return dump(report_json(report)); }

std::string to_json(const std::string& project, const std::vector<TaskReport>& tasks,
                    double seconds) {
  Report whole;
  whole.model = project;
  whole.seconds = seconds;
  Json json = report_json(whole);
  for (const TaskReport& task : tasks) {
    Json own = report_json(task.report);
    for (const char* list : {"properties", "warnings", "iterations"}) {
      for (Json& item : own[list]) {
        if (item.is_object()) item["task"] = task.name;
        json[list].push_back(std::move(item));
      }
    }
    if (own.contains("reason")) json["reason"] = own["reason"];
    json["tasks"].push_back(task_json(task));
  }
  return dump(json);
}

}  // namespace kavy::cli
