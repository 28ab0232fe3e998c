#pragma once

#include <string>
#include <vector>

#include "formats/verilog/sva/assertion.hpp"

namespace kavy::sva {

struct Ticking {
  /// True in the steps where the clock ticks.
  NodeId tick = kNoNode;
  /// False for a clock that ticks again and again in every run that counts for liveness.
  bool may_stop = false;
};

/// An assertion in terms of the model's steps: each node has the value that the assertion sees.
struct Attempts {
  Directive directive = Directive::assertion;
  /// Starts each message: "file:line: name".
  std::string title;
  Expr property;
  std::vector<Ticking> clocks;
  /// True in the steps where an attempt begins, which are ticks of the first clock.
  NodeId begins = kNoNode;
  /// Whether, from the first attempt on, one begins at every tick.
  bool keep_beginning = false;
  /// True in the steps that end all attempts without a verdict.
  NodeId disabled = kNoNode;
  std::vector<Local> locals = {};
  std::vector<std::string> signals = {};
  /// If the monitor follows one attempt at a time: true where it takes one up.
  NodeId chosen = kNoNode;
};

/// `running` is false during `--reset`.
Attempts sample(const Assertion& assertion, WordBuilder& words, Steps& steps, NodeId running);

}  // namespace kavy::sva
