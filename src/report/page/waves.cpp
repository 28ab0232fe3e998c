#include "report/page/waves.hpp"

#include <algorithm>
#include <functional>
#include <set>

#include "evidence/run_values.hpp"
#include "report/page/document.hpp"
#include "report/readable.hpp"

namespace kavy {
namespace {

/// Hex values between spaces. "2a*5" lasts five steps, and "x" is no value.
std::string wave_of(std::size_t steps, const std::function<std::string(std::size_t)>& digits_at) {
  std::string wave;
  std::string digits = digits_at(0);
  for (std::size_t begin = 0, end = 1; begin < steps; ++end) {
    std::string next = end < steps ? digits_at(end) : "";
    if (end < steps && next == digits) continue;
    if (begin > 0) wave += ' ';
    wave += digits.empty() ? "x" : hex_digits(digits);
    if (end - begin > 1) wave.append("*").append(std::to_string(end - begin));
    digits = std::move(next);
    begin = end;
  }
  return json::text(wave);
}

struct Row {
  const Signal* signal;
  /// "property", "cone" or "other".
  const char* group;
};

std::vector<Row> rows_of(const Design& design, std::size_t property, const AttemptStory* story) {
  std::vector<Row> rows;
  std::set<const Signal*> taken;
  const auto add = [&](const Signal* signal, const char* group) {
    if (!signal->bits.empty() && taken.insert(signal).second) rows.push_back({signal, group});
  };
  if (story != nullptr) {
    for (const Signal* signal : own_signals(design, *story)) add(signal, "property");
  }
  for (const Signal* signal : relevant_signals(design, design.system().properties[property]))
    add(signal, "cone");
  for (const Signal& signal : design.signals()) add(&signal, "other");
  return rows;
}

std::string row_json(const std::string& name, std::size_t width, std::string_view group,
                     std::string_view role, const std::string& wave) {
  return json::array(
      {json::text(name), std::to_string(width), json::text(group), json::text(role), wave});
}

std::string_view role_of(const Signal& signal) {
  if (signal.role == Signal::Role::clock) return "clock";
  return signal.role == Signal::Role::input ? "input" : "";
}

std::string number_if(std::optional<std::size_t> number) {
  return number ? std::to_string(*number) : "";
}

}  // namespace

std::string WaveWriter::write(const Design& design, std::size_t property, const Counterexample& run,
                              const AttemptStory* story) {
  constexpr std::size_t kFewestRows = 32;
  const std::size_t steps = run.inputs.size();
  const std::vector<Row> rows = rows_of(design, property, story);
  // Each trace may take half of what the earlier ones have left.
  std::vector<Lit> watched;
  std::size_t affordable = 0;
  for (; affordable < rows.size(); ++affordable) {
    const std::vector<Lit>& bits = rows[affordable].signal->bits;
    if (affordable >= kFewestRows && (watched.size() + bits.size()) * steps > bits_left_ / 2) break;
    watched.insert(watched.end(), bits.begin(), bits.end());
  }
  bits_left_ -= std::min(bits_left_, watched.size() * steps);
  Effort effort;
  const RunValues values(design.system(), run, watched, effort);

  std::vector<std::string> signals;
  for (std::size_t i = 0; story != nullptr && i < story->locals.size(); ++i) {
    const AttemptStory::Local& local = story->locals[i];
    signals.push_back(row_json(local.name, local.width, "property", "local",
                               wave_of(steps, [&](std::size_t at) { return local.values[at]; })));
  }
  std::size_t bytes = 0;
  std::size_t shown = 0;
  for (; shown < affordable && (shown < kFewestRows || bytes < bytes_left_ / 2); ++shown) {
    const Signal& signal = *rows[shown].signal;
    signals.push_back(
        row_json(signal.name, signal.bits.size(), rows[shown].group, role_of(signal),
                 wave_of(steps, [&](std::size_t at) { return values.digits(signal.bits, at); })));
    bytes += signals.back().size();
  }
  bytes_left_ -= std::min(bytes_left_, bytes);
  return json::object(
      {{"steps", std::to_string(steps)},
       {"loop", number_if(run.loop_start)},
       {"attemptBegins", story != nullptr ? std::to_string(story->attempt.first_step) : ""},
       {"attemptEnds", story != nullptr ? number_if(story->attempt.last_step) : ""},
       {"omitted", std::to_string(rows.size() - shown)},
       {"signals", json::array(signals)}});
}

}  // namespace kavy
