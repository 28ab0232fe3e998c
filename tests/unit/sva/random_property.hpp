#pragma once

#include <vector>

#include "formats/verilog/sva/assertion.hpp"
#include "support/random.hpp"

namespace kavy::test {

/// Makes up assertions over a few new inputs of a model.
class RandomProperty {
 public:
  RandomProperty(WordBuilder& words, Random& random);

  /// An assertion whose property is any property, or a sequence.
  sva::Assertion assertion(bool is_sequence);
  /// The inputs that a run gives values to. Any other is a guess of a monitor.
  const std::vector<NodeId>& inputs() const { return inputs_; }

 private:
  bool one_in(std::size_t n) { return random_.below(n) == 0; }
  NodeId signal();
  NodeId condition();
  sva::Range range();
  sva::Expr node(sva::Form form, std::size_t clock);
  sva::Expr assignment(sva::Expr matched);
  sva::Expr sequence(int depth, std::size_t clock, bool may_change_clock);
  sva::Expr property(int depth, std::size_t clock);
  sva::Expr data_check();

  WordBuilder& words_;
  Random& random_;
  std::vector<NodeId> inputs_;
  sva::Assertion made_;
  /// The locals that are certain to have a value at this point.
  unsigned assigned_ = 0;
};

/// For messages.
std::string to_text(const sva::Expr& expr);

}  // namespace kavy::test
