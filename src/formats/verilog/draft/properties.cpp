#include "formats/verilog/draft/properties.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "formats/verilog/sva/compile.hpp"

namespace kavy::draft {
namespace {

class PropertyBuilder {
 public:
  PropertyBuilder(Draft& draft, Resolver& resolver, WordBuilder& words, Steps& steps,
                  NodeId running)
      : draft_(draft), resolver_(resolver), words_(words), steps_(steps), running_(running) {
    for (const Check& check : draft.checks) {
      if (!check.label.empty()) scopes_of_label_[check.instance + check.label].insert(check.scope);
    }
  }

  void add(const Check& check) {
    std::optional<WordProperty> property = check.concurrent ? concurrent(check) : immediate(check);
    if (!property) return words_.model().place_assumptions(draft_.messages.where(check.place));
    std::vector<WordProperty>& properties = words_.model().properties;
    property->source = draft_.messages.where(check.place);
    const Process& timing = draft_.processes[check.concurrent ? check.clocks[0] : check.process];
    property->clocked = steps_.are_cycles() && !timing.clock.edges.empty();
    if (check.label.empty()) {
      const bool is_live = property->kind == PropertyKind::liveness;
      property->name = fmt::format("{}{}{}", check.instance, is_live ? 'j' : 'b',
                                   is_live ? liveness_count_ : properties.size() - liveness_count_);
    } else {
      property->name = name_of(check);
    }
    const auto [first, is_new] = by_name_.try_emplace(property->name, properties.size());
    // A labelled statement is one assertion, however often a loop or a call reaches it.
    if (!is_new && !check.concurrent && properties[first->second].source == property->source &&
        properties[first->second].kind == property->kind) {
      NodeId& target = properties[first->second].signals[0];
      target = words_.either(target, property->signals[0]);
      return;
    }
    if (property->kind == PropertyKind::liveness) ++liveness_count_;
    properties.push_back(std::move(*property));
  }

 private:
  /// The scope is left out unless the label alone would be ambiguous.
  std::string name_of(const Check& check) {
    const bool is_ambiguous = scopes_of_label_[check.instance + check.label].size() > 1;
    return check.instance + (is_ambiguous ? check.scope : "") + check.label;
  }

  Clock clock_of(ProcessId process) {
    Clock clock = draft_.processes[process].clock;
    for (Edge& edge : clock.edges) edge.signal = resolver_.copy(edge.signal);
    if (clock.enable != kNoNode) clock.enable = resolver_.copy(clock.enable);
    return clock;
  }

  std::optional<WordProperty> concurrent(const Check& check) {
    sva::Assertion assertion = *check.concurrent;
    assertion.name = check.label.empty() ? "" : name_of(check);
    assertion.place = draft_.messages.where(check.place);
    assertion.clocks.clear();
    sva::map_nodes(assertion, [&](NodeId node) { return resolver_.copy(node); });
    for (const ProcessId clock : check.clocks) assertion.clocks.push_back(clock_of(clock));
    return sva::compile(assertion, words_, steps_, running_);
  }

  std::optional<WordProperty> immediate(const Check& check) {
    const Clock clock = clock_of(check.process);
    NodeId enable = resolver_.copy(check.enable);
    const NodeId holds = resolver_.copy(check.holds);
    const bool is_assumed = check.directive == sva::Directive::assumption;
    const Process::Kind kind = draft_.processes[check.process].kind;
    if (kind == Process::Kind::initial || kind == Process::Kind::declaration) {
      enable = words_.both(enable, words_.in_step_zero());
    } else if (!is_assumed && enable != words_.in_step_zero()) {
      enable = words_.both(enable, running_);
    }
    const bool is_cover = check.directive == sva::Directive::cover;
    const NodeId event = words_.both(enable, is_cover ? holds : words_.invert(holds));
    const NodeId ticks = steps_.tick(clock);
    const NodeId seen = words_.both(ticks, steps_.sampled(clock, event));
    if (!is_assumed)
      return WordProperty{"", is_cover ? PropertyKind::cover : PropertyKind::safety, {seen}};
    if (!words_.is_zero(seen)) words_.model().constraints.push_back(words_.invert(seen));
    return std::nullopt;
  }

  Draft& draft_;
  Resolver& resolver_;
  WordBuilder& words_;
  Steps& steps_;
  NodeId running_;
  std::map<std::string, std::set<std::string>> scopes_of_label_;
  std::map<std::string, std::size_t> by_name_;
  std::size_t liveness_count_ = 0;
};

}  // namespace

void add_properties(Draft& draft, Resolver& resolver, WordBuilder& words, Steps& steps,
                    NodeId running) {
  std::vector<std::tuple<std::string_view, std::string, std::size_t, std::size_t>> order;
  for (const Check& check : draft.checks) {
    SourceLine line = draft.messages.line_of(check.place);
    order.emplace_back(check.instance, std::move(line.file), line.number, order.size());
  }
  std::ranges::sort(order);
  PropertyBuilder builder(draft, resolver, words, steps, running);
  for (const auto& entry : order) builder.add(draft.checks[std::get<3>(entry)]);
}

}  // namespace kavy::draft
