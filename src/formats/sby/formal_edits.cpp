#include "formats/sby/formal_edits.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "word/builder.hpp"

namespace kavy::sby {
namespace {

using Action = FormalEdit::Action;

Statement statement_of(const WordProperty& property) {
  if (property.kind == PropertyKind::safety) return Statement::assertion;
  return property.kind == PropertyKind::cover ? Statement::cover : Statement::live;
}

bool matches(const FormalEdit::Pattern& pattern, const std::string& name, bool is_flattened) {
  const std::size_t dot = is_flattened ? std::string::npos : name.rfind('.');
  if (dot != std::string::npos && !pattern.in_any_module) return false;
  const std::string label = name.substr(dot + 1);
  return label == pattern.label || fnmatch(pattern.label.c_str(), label.c_str(), 0) == 0;
}

bool is_chosen(const FormalEdit& edit, const WordProperty& property) {
  if (!edit.concerns(statement_of(property)) || (edit.only_unclocked && property.clocked))
    return false;
  if (!edit.file.empty()) return property.source.starts_with(edit.file + ':');
  return edit.patterns.empty() || std::ranges::any_of(edit.patterns, [&](const auto& pattern) {
           return matches(pattern, property.name, edit.is_flattened);
         });
}

/// True from this step on.
NodeId from_step(WordBuilder& words, int step) {
  const auto width = static_cast<std::uint32_t>(std::bit_width(static_cast<unsigned>(step) | 1U));
  const NodeId count = words.state({width}, words.constant(width, 0));
  const NodeId reached = words.equal(count, words.constant(width, step));
  words.set_next(count,
                 words.ite(reached, count, words.make(Op::add, count, words.constant(width, 1))));
  return reached;
}

void skip_steps(const FormalEdit& edit, WordBuilder& words) {
  WordModel& model = words.model();
  NodeId counts = kNoNode;
  const auto when_it_counts = [&] {
    return counts != kNoNode ? counts : counts = from_step(words, edit.skipped_steps);
  };
  for (WordProperty& property : model.properties) {
    if (!is_chosen(edit, property)) continue;
    if (property.kind == PropertyKind::liveness)
      edit.line.refuse("chformal: -skip is not supported for liveness");
    property.signals[0] = words.both(property.signals[0], when_it_counts());
  }
  if (!edit.concerns(Statement::assumption)) return;
  for (NodeId& constraint : model.constraints)
    constraint = words.implies(when_it_counts(), constraint);
}

}  // namespace

void apply(const FormalEdit& edit, WordModel& model, Effort& effort) {
  WordBuilder words(model, effort);
  const auto chosen = [&](const WordProperty& property) { return is_chosen(edit, property); };
  if (!edit.patterns.empty() && edit.action != Action::early &&
      std::ranges::none_of(model.properties, chosen)) {
    edit.line.refuse("chformal: no property has such a label");
  }
  switch (edit.action) {
    case Action::remove:
      std::erase_if(model.properties, chosen);
      if (edit.concerns(Statement::assumption)) model.constraints.clear();
      if (edit.concerns(Statement::fair)) model.fairness.clear();
      model.place_assumptions("");
      break;
    case Action::early:
      for (WordProperty& property : model.properties) property.clocked &= !chosen(property);
      break;
    case Action::skip:
      skip_steps(edit, words);
      break;
    case Action::assert_to_assume:
      model.place_assumptions("");
      for (const WordProperty& property : model.properties) {
        if (chosen(property)) model.constraints.push_back(words.invert(property.signals[0]));
        model.place_assumptions(property.source);
      }
      std::erase_if(model.properties, chosen);
      break;
    case Action::assume_to_assert: {
      std::size_t position = 0;
      for (const NodeId constraint : std::exchange(model.constraints, {})) {
        model.properties.push_back({"assumption" + std::to_string(position++),
                                    PropertyKind::safety,
                                    {words.invert(constraint)},
                                    edit.line.place()});
      }
      model.constraint_sources.clear();
    }
  }
}

}  // namespace kavy::sby
