#include "word/builder.hpp"

#include <gtest/gtest.h>

#include <random>
#include <vector>

#include "word/arithmetic.hpp"
#include "word/evaluator.hpp"

namespace kavy {
namespace {

/// Builds each random term twice in one model: as it is, and through the builder.
class Twins {
 public:
  struct Term {
    NodeId plain;
    NodeId folded;
  };

  explicit Twins(unsigned seed) : random_(seed) {}

  Term term(std::uint32_t width, int depth) {
    // Identities such as "a and not a" need the same term again.
    std::vector<Term> known;
    for (const Term old : terms) {
      if (model.width(old.plain) == width) known.push_back(old);
    }
    if (!known.empty() && below(depth > 0 ? 5 : 2) == 0)
      return known[known.size() - 1 - below(std::min<std::size_t>(known.size(), 4))];
    return terms.emplace_back(depth > 0 ? compound(width, depth - 1) : leaf(width));
  }

  Number number(std::uint32_t width) {
    const std::vector<Number> corners = {0, 1, -1, power_of_two(below(width)), below(width + 2)};
    const Number any = (Number(random_()) << 64) + (Number(random_()) << 32) + random_();
    return wrap(below(3) == 0 ? any : corners[below(corners.size())], width);
  }

  std::uint32_t any_width() { return below(20) == 0 ? 60 + below(10) : 1 + below(5); }

  WordModel model;
  Effort effort;
  std::vector<Term> terms;

 private:
  std::uint32_t below(std::size_t count) { return random_() % count; }
  Op one_of(const std::vector<Op>& ops) { return ops[below(ops.size())]; }

  Term leaf(std::uint32_t width) {
    if (below(2) == 0) {
      const NodeId input = model.add_input({width});
      return {input, input};
    }
    const Number value = number(width);
    return {model.add_constant(width, value), words_.constant(width, value)};
  }

  Term make(Op op, Sort sort, const std::vector<Term>& operands, std::uint32_t low = 0) {
    WordNode node{op, sort, {kNoNode, kNoNode, kNoNode}, low};
    std::vector<NodeId> folded;
    for (const Term operand : operands) {
      node.args[folded.size()] = operand.plain;
      folded.push_back(operand.folded);
    }
    return {model.add(node), words_.remake(node, folded)};
  }

  Term array(std::uint32_t width, int depth) {
    if (below(3) == 0) return make(Op::fill, {width, 2}, {term(width, depth)});
    return make(Op::write, {width, 2}, {array(width, 0), term(2, 0), term(width, depth)});
  }

  Term test(int depth) {
    const std::uint32_t width = any_width();
    if (below(4) == 0)
      return make(one_of({Op::redand, Op::redor, Op::redxor}), {1}, {term(width, depth)});
    return make(one_of({Op::eq, Op::eq, Op::neq, Op::ult, Op::ult, Op::slt}), {1},
                {term(width, depth), term(width, depth)});
  }

  Term compound(std::uint32_t width, int depth) {
    const auto same = [&] { return term(width, depth); };
    const std::uint32_t form = below(12);
    if (form < 4 && width == 1) return test(depth);
    if (form < 4) {
      const std::uint32_t low = 1 + below(width - 1);
      if (form == 0) return make(one_of({Op::sext, Op::uext}), {width}, {term(low, depth)});
      return make(Op::concat, {width},
                  {term(width - low, form == 1 ? 0 : depth), term(low, depth)});
    }
    switch (form) {
      case 4:
      case 5: {
        const std::uint32_t spare = below(4);
        return make(Op::slice, {width}, {term(width + spare, depth)}, below(spare + 1));
      }
      case 6:
        return make(one_of({Op::bit_not, Op::bit_not, Op::neg}), {width}, {same()});
      case 7:
        return make(Op::ite, {width}, {term(1, depth), same(), same()});
      case 8:
        return make(Op::read, {width}, {array(width, depth), term(2, 0)});
      default:
        return make(one_of({Op::bit_and, Op::bit_or, Op::bit_xor, Op::add, Op::sub, Op::mul,
                            Op::udiv, Op::urem, Op::sdiv, Op::srem, Op::sll, Op::srl, Op::sra}),
                    {width}, {same(), same()});
    }
  }

  std::mt19937 random_;
  WordBuilder words_{model, effort};
};

TEST(WordBuilder, FoldingKeepsTheValueOfRandomTerms) {
  std::size_t simplified = 0;
  for (unsigned seed = 0; seed < 150; ++seed) {
    Twins twins(seed);
    for (int i = 0; i < 30; ++i) twins.term(twins.any_width(), 1 + i % 4);
    const WordModel& model = twins.model;
    WordRun run(12);
    for (auto& step : run) {
      for (const WordVariable& input : model.inputs)
        step[input.node].value = twins.number(model.width(input.node));
    }
    Evaluator evaluator(model, run, twins.effort);
    for (std::size_t step = 0; step < run.size(); ++step) {
      evaluator.advance();
      for (const auto [plain, folded] : twins.terms) {
        ASSERT_EQ(model.width(plain), model.width(folded)) << "seed " << seed;
        ASSERT_EQ(evaluator.values()[plain].get_str(), evaluator.values()[folded].get_str())
            << "seed " << seed << ", operator " << static_cast<int>(model.nodes[plain].op);
      }
    }
    for (const auto [plain, folded] : twins.terms) {
      const Op op = model.nodes[folded].op;
      if (op != Op::constant && op != model.nodes[plain].op) ++simplified;
    }
  }
  EXPECT_GT(simplified, 500U);
}

}  // namespace
}  // namespace kavy
