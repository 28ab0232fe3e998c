#pragma once

#include "formats/verilog/slang/executor.hpp"

namespace kavy::lowering {

/// Reads the property of one concurrent assertion, or the sequence of one `.triggered`.
class PropertyReader {
 public:
  PropertyReader(Executor& executor, sva::Directive directive, draft::Place place);
  PropertyReader(const PropertyReader&) = delete;
  ~PropertyReader();

  // concurrent.cpp
  void read(const ast::ConcurrentAssertionStatement& statement, draft::Check& check);
  /// A wire that holds where a match of the sequence ends.
  NodeId read_end_point(const ast::CallExpression& call, draft::ProcessId observer);
  /// Stands for the value that `node` has when an attempt begins.
  NodeId capture(NodeId node, std::string_view name);

 private:
  using Expr = sva::Expr;
  using Form = sva::Form;
  /// Where the language would take either, a property is the cheaper reading of `and`.
  enum class Wanted : std::uint8_t { sequence, property };

  // properties.cpp
  /// A property, or a sequence for one that matches weakly.
  Expr property(const ast::AssertionExpr& source);
  Expr as_property(Expr expr) const;
  Expr lower(const ast::AssertionExpr& source, Wanted wanted);
  Expr lower_kind(const ast::AssertionExpr& source, Wanted wanted);
  /// A clock that is named inside does not flow out.
  Expr enclosed(const ast::AssertionExpr& source, Wanted wanted);
  Expr simple(const ast::SimpleAssertionExpr& source, Wanted wanted);
  Expr repeated(Expr body, const std::optional<ast::SequenceRepetition>& repetition);
  Expr concatenation(const ast::SequenceConcatExpr& source);
  Expr unary(const ast::UnaryAssertionExpr& source);
  Expr binary(const ast::BinaryAssertionExpr& source, Wanted wanted);
  Expr implication(const ast::BinaryAssertionExpr& source, Form form, std::uint32_t delay);
  Expr and_or(const ast::BinaryAssertionExpr& source, Wanted wanted);
  Expr selection(const ast::CaseAssertionExpr& source);
  Expr abort(const ast::AbortAssertionExpr& source);
  NodeId condition(const ast::Expression& expression);
  Expr on_clock(Form form);

  // concurrent.cpp
  Expr instance(const ast::AssertionInstanceExpression& source, Wanted wanted);
  Expr with_assignments(Expr matched, std::span<const ast::Expression* const> items);
  static Expr followed_by(Expr matched, std::vector<sva::LocalAssignment> assignments);
  /// `body`, once the assignments have been made at the next tick of the clock.
  Expr after_assignments(Expr body, std::vector<sva::LocalAssignment> assignments,
                         std::size_t clock);
  std::size_t add_local(std::string_view name, std::uint32_t width);
  /// Runs `write`, and returns what that does to the variable that `left` is part of.
  sva::LocalAssignment assignment_to(const ast::Expression& left,
                                     const std::function<void()>& write);
  void forget_locals();
  void set_clock(const ast::TimingControl& control);
  /// The position of the clock that is in force, which is made if there is none.
  std::size_t clock();
  std::size_t position_of(draft::ProcessId clock);
  void note_signals(const ast::Expression& expression);

  Executor& executor_;
  draft::Draft& draft_;
  WordBuilder& words_;
  draft::Place place_;
  sva::Assertion assertion_;
  std::vector<draft::ProcessId> clocks_;
  std::map<const ast::Symbol*, std::size_t> locals_;
  std::vector<sva::LocalAssignment> captured_;
  const ast::Expression* disable_ = nullptr;
  const ast::AssertionExpr* outermost_ = nullptr;

  /// What the executor had before.
  std::size_t outer_locals_;
  Executor::Scoped<PropertyReader*> reader_;
  Executor::Scoped<Executor::Frame> frame_;
  Executor::Scoped<bool> sampling_;
  Executor::Scoped<draft::ProcessId> flowing_clock_;
  Executor::Scoped<Executor::FirstTick> first_tick_;
};

/// The position of the clock on which it begins.
std::size_t leading_clock(const sva::Expr& expr);
/// Whether all of the sequence has this clock.
bool runs_on(const sva::Expr& sequence, std::size_t clock);
bool admits_empty(const ast::AssertionExpr& source);

}  // namespace kavy::lowering
