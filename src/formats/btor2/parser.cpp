#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include "formats/btor2/btor2.hpp"
#include "formats/btor2/line_scanner.hpp"
#include "formats/word_design.hpp"
#include "kavy/error.hpp"
#include "word/arithmetic.hpp"

namespace kavy {
namespace {

// clang-format off
constexpr std::pair<std::string_view, Op> kOperators[] = {
    {"not", Op::bit_not}, {"inc", Op::inc}, {"dec", Op::dec}, {"neg", Op::neg},
    {"redand", Op::redand}, {"redor", Op::redor}, {"redxor", Op::redxor},
    {"sext", Op::sext}, {"uext", Op::uext}, {"slice", Op::slice},
    {"iff", Op::iff}, {"implies", Op::implies}, {"eq", Op::eq}, {"neq", Op::neq},
    {"sgt", Op::sgt}, {"sgte", Op::sgte}, {"slt", Op::slt}, {"slte", Op::slte},
    {"ugt", Op::ugt}, {"ugte", Op::ugte}, {"ult", Op::ult}, {"ulte", Op::ulte},
    {"and", Op::bit_and}, {"nand", Op::nand}, {"nor", Op::nor}, {"or", Op::bit_or},
    {"xor", Op::bit_xor}, {"xnor", Op::xnor},
    {"sll", Op::sll}, {"srl", Op::srl}, {"sra", Op::sra}, {"rol", Op::rol}, {"ror", Op::ror},
    {"add", Op::add}, {"sub", Op::sub}, {"mul", Op::mul}, {"sdiv", Op::sdiv}, {"udiv", Op::udiv},
    {"srem", Op::srem}, {"urem", Op::urem}, {"smod", Op::smod},
    {"saddo", Op::saddo}, {"uaddo", Op::uaddo}, {"ssubo", Op::ssubo}, {"usubo", Op::usubo},
    {"smulo", Op::smulo}, {"umulo", Op::umulo}, {"sdivo", Op::sdivo},
    {"concat", Op::concat}, {"read", Op::read}, {"write", Op::write}, {"ite", Op::ite}};
// clang-format on

std::string describe(Sort sort) {
  if (!sort.is_array()) return fmt::format("bitvec {}", sort.width);
  return fmt::format("array of bitvec {} indexed by bitvec {}", sort.width, sort.index_width);
}

/// "file:line" from the last of Yosys's source ranges, "top.v:3.1-3.9|file:line.1-line.9".
std::string source_line(std::string_view ranges) {
  ranges.remove_prefix(ranges.rfind('|') + 1);
  const std::size_t colon = ranges.rfind(':');
  if (colon == std::string_view::npos || colon == 0) return {};
  const std::size_t end =
      std::min(ranges.find_first_not_of("0123456789", colon + 1), ranges.size());
  return end == colon + 1 ? std::string() : std::string(ranges.substr(0, end));
}

class Parser {
 public:
  explicit Parser(const Input& input) : input_(input), scanner_(input.text, input.name) {}

  WordModel parse(Effort& effort) {
    while (scanner_.next_line()) {
      effort.spend(50);
      try {
        parse_line();
      } catch (const std::length_error& error) {
        scanner_.fail(error.what());
      }
    }
    if (const NodeId state = EvaluationOrder(model_).cyclic_state; state != kNoNode) {
      throw InputError(fmt::format("{}:{}: this initial value depends on its own state",
                                   input_.name, init_lines_.at(state)));
    }
    return std::move(model_);
  }

 private:
  /// What a line's id stands for: a sort, a node, or nothing that can be referred to.
  struct Entry {
    std::optional<Sort> sort;
    NodeId node = kNoNode;
  };

  void parse_line() {
    const std::int64_t id = scanner_.integer("a line's id");
    if (id <= 0) scanner_.fail("a line's id must be positive");
    if (entries_.contains(id)) scanner_.fail(fmt::format("id {} is defined twice", id));
    const std::string_view keyword = scanner_.word("a keyword");
    Entry entry;
    if (keyword == "sort") {
      entry.sort = parse_sort();
    } else if (!parse_statement(keyword)) {
      entry.node = parse_node(keyword);
    }
    const std::string_view symbol = scanner_.optional_word();
    if (entry.node != kNoNode) name_node(entry.node, std::string(symbol), id);
    if (!scanner_.peek().empty()) scanner_.fail("unexpected " + quote(scanner_.peek()));
    entries_.emplace(id, entry);
  }

  Sort parse_sort() {
    const std::string_view kind = scanner_.word("\"bitvec\" or \"array\"");
    if (kind == "bitvec") return {bounded("a width", 1, kMaxWidth)};
    if (kind != "array")
      scanner_.fail("expected \"bitvec\" or \"array\", but found " + quote(kind));
    const Sort index = sort();
    const Sort element = sort();
    if (index.is_array() || element.is_array()) scanner_.fail("arrays of arrays are not supported");
    return {element.width, index.width};
  }

  std::uint32_t bounded(std::string_view what, std::uint32_t low, std::uint32_t high) {
    const std::int64_t value = scanner_.integer(what);
    if (value < low || value > high) {
      scanner_.fail(fmt::format("expected {} from {} to {}, but found {}", what, low, high, value));
    }
    return static_cast<std::uint32_t>(value);
  }

  const Entry& defined(std::int64_t id) const {
    const auto found = entries_.find(id);
    if (found == entries_.end()) scanner_.fail(fmt::format("no earlier line has id {}", id));
    return found->second;
  }

  Sort sort() {
    const std::int64_t id = scanner_.integer("the id of a sort");
    const std::optional<Sort> found = defined(id).sort;
    if (!found) scanner_.fail(fmt::format("id {} is not a sort", id));
    return *found;
  }

  NodeId operand() {
    const std::int64_t id = scanner_.integer("the id of an operand");
    const NodeId node = defined(std::abs(id)).node;
    if (node == kNoNode) scanner_.fail(fmt::format("id {} has no value", std::abs(id)));
    if (id > 0) return node;
    if (model_.sort(node).is_array()) scanner_.fail("an array cannot be negated");
    return model_.add({Op::bit_not, model_.sort(node), {node}});
  }

  void expect_sort(Sort found, Sort expected, std::string_view of) const {
    if (found == expected) return;
    scanner_.fail(fmt::format("{} is {}, but must be {}", of, describe(found), describe(expected)));
  }

  NodeId condition() {
    const NodeId node = operand();
    expect_sort(model_.sort(node), {1}, "the condition");
    return node;
  }

  /// False if the keyword is that of a line with a value.
  bool parse_statement(std::string_view keyword) {
    if (keyword == "init" || keyword == "next") {
      parse_assignment(keyword);
    } else if (keyword == "constraint" || keyword == "fair") {
      (keyword == "fair" ? model_.fairness : model_.constraints).push_back(condition());
    } else if (keyword == "bad") {
      add_property(PropertyKind::safety, {condition()}, fmt::format("b{}", bad_count_++));
    } else if (keyword == "justice") {
      std::vector<NodeId> signals;
      for (auto n = bounded("a number of conditions", 0, ~0U); n > 0; --n)
        signals.push_back(condition());
      add_property(PropertyKind::liveness, std::move(signals),
                   fmt::format("j{}", justice_count_++));
    } else if (keyword == "output") {
      const NodeId node = operand();
      add_signal(node, std::string(scanner_.peek()), Signal::Role::output);
    } else {
      return false;
    }
    return true;
  }

  void add_property(PropertyKind kind, std::vector<NodeId> signals, const std::string& label) {
    const std::string_view symbol = scanner_.optional_word();
    if (!scanner_.peek().empty()) scanner_.fail("unexpected " + quote(scanner_.peek()));
    // Yosys names an assertion without a label after its place.
    const std::string place = source_line(symbol);
    const bool named = !symbol.empty() && place.empty();
    model_.properties.push_back({named ? std::string(symbol) : label, kind, std::move(signals),
                                 place.empty() ? source_line(scanner_.comment()) : place});
  }

  void parse_assignment(std::string_view keyword) {
    const Sort declared = sort();
    const NodeId state = operand();
    NodeId value = operand();
    if (model_.nodes[state].op != Op::state) scanner_.fail("the first operand must be a state");
    expect_sort(declared, model_.sort(state), "the line's sort");
    if (keyword == "init") {
      init_lines_[state] = scanner_.line_number();
      if (declared.is_array() && model_.sort(value) == Sort{declared.width}) {
        value = model_.add({Op::fill, declared, {value}});
      }
    }
    expect_sort(model_.sort(value), declared, "the value");
    NodeId& slot = keyword == "init" ? model_.state_of(state).init : model_.state_of(state).next;
    if (slot != kNoNode) scanner_.fail(fmt::format("the state already has its {}", keyword));
    slot = value;
  }

  NodeId parse_node(std::string_view keyword) {
    if (keyword == "input") return model_.add_input(sort());
    if (keyword == "state") return model_.add_state(sort());
    const auto* known =
        std::ranges::find(kOperators, keyword, &std::pair<std::string_view, Op>::first);
    return known != std::end(kOperators) ? parse_operator(keyword, known->second)
                                         : parse_constant(keyword);
  }

  NodeId parse_constant(std::string_view keyword) {
    const bool spelled = keyword == "const" || keyword == "constd" || keyword == "consth";
    if (!spelled && keyword != "zero" && keyword != "one" && keyword != "ones") {
      scanner_.fail("unknown keyword " + quote(keyword));
    }
    const Sort declared = sort();
    if (declared.is_array()) scanner_.fail("a constant cannot be an array");
    const Number value = spelled ? parse_digits(keyword, declared.width)
                                 : Number(keyword == "zero"  ? 0
                                          : keyword == "one" ? 1
                                                             : -1);
    return model_.add_constant(declared.width, wrap(value, declared.width));
  }

  Number parse_digits(std::string_view keyword, std::uint32_t width) {
    const std::string_view digits = scanner_.word("the constant's digits");
    const int base = keyword == "const" ? 2 : keyword == "constd" ? 10 : 16;
    Number value;
    if (digits.size() > kMaxWidth + 1 || digits.find('\0') != std::string_view::npos ||
        (base != 10 && digits[0] == '-') || value.set_str(std::string(digits), base) != 0) {
      scanner_.fail(fmt::format("{} is not a number in base {}", quote(digits), base));
    }
    if (base == 2 && digits.size() != width) {
      scanner_.fail(fmt::format("the constant has {} bits, but its sort {}", digits.size(), width));
    }
    if (value >= power_of_two(width) || value < -power_of_two(width - 1)) {
      scanner_.fail(fmt::format("{} does not fit in {} bits", quote(digits), width));
    }
    return value;
  }

  NodeId parse_operator(std::string_view keyword, Op op) {
    WordNode node{op, sort()};
    std::string operand_sorts;
    for (std::size_t i = 0; i < operand_count(op); ++i) node.args[i] = operand();
    const bool resizes = op == Op::sext || op == Op::uext || op == Op::slice;
    const std::optional<Sort> result = resizes ? parse_resizing(node) : model_.result_sort(node);
    if (!result) {
      for (const NodeId arg : node.operands()) operand_sorts += ", " + describe(model_.sort(arg));
      scanner_.fail(fmt::format("{} cannot take {}", keyword, operand_sorts.substr(2)));
    }
    expect_sort(node.sort, *result, "the line's sort");
    return model_.add(node);
  }

  std::optional<Sort> parse_resizing(WordNode& node) {
    const Sort from = model_.sort(node.args[0]);
    if (from.is_array()) return std::nullopt;
    if (node.op != Op::slice) return Sort{from.width + bounded("a number of bits", 0, kMaxWidth)};
    const std::uint32_t high = bounded("a highest bit", 0, from.width - 1);
    node.parameter = bounded("a lowest bit", 0, high);
    return Sort{high - node.parameter + 1};
  }

  void name_node(NodeId id, const std::string& symbol, std::int64_t line_id) {
    const WordNode& node = model_.nodes[id];
    if (node.op != Op::input && node.op != Op::state)
      return add_signal(id, symbol, Signal::Role::wire);
    const bool is_input = node.op == Op::input;
    (is_input ? model_.inputs : model_.states).back().name = symbol;
    add_signal(id,
               symbol.empty() ? fmt::format("{}{}", is_input ? "input" : "state", line_id) : symbol,
               is_input ? Signal::Role::input : Signal::Role::state);
  }

  void add_signal(NodeId node, const std::string& name, Signal::Role role) {
    if (!name.empty()) model_.signals.push_back({{name, role, {}}, node});
  }

  const Input& input_;
  LineScanner scanner_;
  WordModel model_;
  std::unordered_map<std::int64_t, Entry> entries_;
  std::unordered_map<NodeId, std::size_t> init_lines_;
  std::size_t bad_count_ = 0;
  std::size_t justice_count_ = 0;
};

}  // namespace

WordModel parse_btor2(const Input& input, Effort& effort) { return Parser(input).parse(effort); }

std::unique_ptr<Design> read_btor2(const Input& input, Effort& effort) {
  return make_word_design(parse_btor2(input, effort), input.name, effort);
}

}  // namespace kavy
