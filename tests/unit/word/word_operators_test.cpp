#include <fmt/core.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "evidence/run_values.hpp"
#include "formats/btor2/btor2.hpp"
#include "word/arithmetic.hpp"
#include "word/blaster.hpp"
#include "word/evaluator.hpp"

namespace kavy {
namespace {

using Pairs = std::vector<std::pair<Number, Number>>;

/// Every operator on the inputs a and b, each under its own name.
WordModel all_operators(std::uint32_t width) {
  std::string text =
      fmt::format("1 sort bitvec 1\n2 sort bitvec {}\n3 sort bitvec {}\n4 input 2\n5 input 2\n",
                  width, 2 * width);
  int id = 5;
  const auto add = [&](std::vector<std::string> names, int sort, const std::string& operands) {
    for (const std::string& name : names)
      text += fmt::format("{0} {1} {2} {3} {1}\n", ++id, name, sort, operands);
  };
  add({"not", "inc", "dec", "neg"}, 2, "4");
  add({"redand", "redor", "redxor"}, 1, "4");
  add({"sext", "uext"}, 3, fmt::format("4 {}", width));
  add({"slice"}, 1, fmt::format("4 {0} {0}", width / 2));
  add({"concat"}, 3, "4 5");
  if (width == 1) add({"iff", "implies"}, 1, "4 5");
  for (const char* operands : {"4 5", "5 -4", "4 4"}) {
    add({"eq", "neq", "sgt", "sgte", "slt", "slte", "ugt", "ugte", "ult", "ulte", "saddo", "uaddo",
         "ssubo", "usubo", "smulo", "umulo", "sdivo"},
        1, operands);
    add({"and", "nand", "nor", "or", "xor", "xnor", "sll", "srl", "sra", "rol", "ror", "add", "sub",
         "mul", "sdiv", "udiv", "srem", "urem", "smod"},
        2, operands);
  }
  Effort effort;
  return parse_btor2({"operators", text}, effort);
}

void expect_gates_match_integers(std::uint32_t width, const Pairs& pairs) {
  const WordModel model = all_operators(width);
  Effort effort;
  const BlastedModel circuit = blast(model, {{}, {}, true}, effort);
  Counterexample bit_run;
  WordRun word_run;
  for (const auto& [a, b] : pairs) {
    word_run.push_back({{model.inputs[0].node, {a, {}}}, {model.inputs[1].node, {b, {}}}});
    const std::string digits = binary_digits(b, width) + binary_digits(a, width);
    std::vector<bool>& inputs = bit_run.inputs.emplace_back();
    for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit)
      inputs.push_back(*digit == '1');
  }
  std::vector<Lit> watched;
  for (const Term& term : circuit.terms)
    watched.insert(watched.end(), term.bits.begin(), term.bits.end());
  const RunValues values(circuit.system, bit_run, watched, effort);
  Evaluator evaluator(model, word_run, effort);
  for (std::size_t step = 0; step < pairs.size(); ++step) {
    evaluator.advance();
    for (const WordSignal& named : model.signals) {
      ASSERT_EQ(values.digits(circuit.term(named.node).bits, step),
                binary_digits(evaluator.values()[named.node], model.width(named.node)))
          << named.signal.name << " at width " << width << " with a=" << pairs[step].first.get_str()
          << " b=" << pairs[step].second.get_str();
    }
  }
}

TEST(WordOperators, GatesMatchIntegersOnAllSmallWords) {
  for (std::uint32_t width = 1; width <= 6; ++width) {
    Pairs pairs;
    for (int both = 0; both < 1 << (2 * width); ++both)
      pairs.emplace_back(both >> width, both % (1 << width));
    expect_gates_match_integers(width, pairs);
  }
}

TEST(WordOperators, GatesMatchIntegersOnWideWords) {
  gmp_randclass random(gmp_randinit_default);
  for (const std::uint32_t width : {13U, 32U, 65U}) {
    const Number half = power_of_two(width - 1);
    std::vector<Number> samples = {0,         1,        3,    width - 1,   width,
                                   width + 1, half - 1, half, 2 * half - 1};
    for (std::uint32_t i = 0; i < 3; ++i) samples.emplace_back(random.get_z_bits(width >> i));
    Pairs pairs;
    for (const Number& a : samples) {
      for (const Number& b : samples) pairs.emplace_back(a, b);
    }
    expect_gates_match_integers(width, pairs);
  }
}

TEST(WordOperators, CornersHaveTheValuesOfTheStandard) {
  struct Corner {
    const char* name;
    int a, b, result;
  };
  const WordModel model = all_operators(3);
  for (const auto [name, a, b, result] : std::vector<Corner>{
           {"udiv", 5, 0, 7},  {"sdiv", 5, 0, 1},  {"sdiv", 2, 0, 7},  {"sdiv", 4, 7, 4},
           {"urem", 5, 0, 5},  {"srem", 5, 2, 7},  {"smod", 5, 2, 1},  {"smod", 3, 6, 7},
           {"smod", 5, 0, 5},  {"sll", 7, 3, 0},   {"sra", 4, 7, 7},   {"rol", 1, 4, 2},
           {"ror", 1, 7, 4},   {"sdivo", 4, 7, 1}, {"sdivo", 4, 1, 0}, {"saddo", 3, 1, 1},
           {"uaddo", 3, 1, 0}, {"ssubo", 0, 4, 1}, {"usubo", 1, 2, 1}, {"smulo", 2, 2, 1},
           {"smulo", 6, 2, 0}, {"umulo", 2, 4, 1}}) {
    const auto named = std::ranges::find(model.signals, std::string(name),
                                         [](const WordSignal& each) { return each.signal.name; });
    EXPECT_EQ(apply(model, model.nodes[named->node], a, b).get_si(), result)
        << name << " " << a << " " << b;
  }
}

TEST(WordOperators, EqualWordsAreBuiltOnce) {
  Effort effort;
  const WordModel model =
      parse_btor2({"hashing",
                   "1 sort bitvec 1\n2 sort bitvec 32\n3 sort bitvec 64\n4 input 3\n5 input 3\n"
                   "6 slice 2 4 63 32\n7 slice 2 4 31 0\n8 concat 3 6 7\n"
                   "9 mul 3 4 5\n10 mul 3 5 8\n11 neq 1 9 10\n12 bad 11\n"},
                  effort);
  for (const bool exact : {false, true}) {
    EXPECT_EQ(blast(model, {{}, {}, exact}, effort).system.properties[0].target, kFalse);
  }
}

}  // namespace
}  // namespace kavy
