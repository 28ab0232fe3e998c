#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <unordered_map>
#include <utility>

#include "formats/btor2/btor2.hpp"
#include "formats/btor2/line_scanner.hpp"
#include "formats/btor2/nested_arrays.hpp"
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

/// "file:line" from the last of Yosys's source ranges, "top.v:3.1-3.9|file:line.1-line.9".
std::string source_line(std::string_view ranges) {
  ranges.remove_prefix(ranges.rfind('|') + 1);
  const std::size_t colon = ranges.rfind(':');
  if (colon == std::string_view::npos || colon == 0) return {};
  const std::size_t end =
      std::min(ranges.find_first_not_of("0123456789", colon + 1), ranges.size());
  return end == colon + 1 ? std::string() : std::string(ranges.substr(0, end));
}

/// Yosys names an assertion without a label after its place, which ends in "line.col-line.col".
bool is_place(std::string_view symbol) {
  const std::string_view range = symbol.substr(symbol.rfind(':') + 1);
  return !source_line(symbol).empty() && std::ranges::count(range, '.') == 2 &&
         std::ranges::count(range, '-') == 1;
}

class Parser {
 public:
  Parser(const Input& input, DeclaredSorts& sorts)
      : input_(input), scanner_(input.text, input.name), sorts_(sorts) {}

  /// How an array is held depends on whether any line, even a later one, puts it inside another.
  void declare_sorts(Effort& effort) try {
    while (scanner_.next_line()) {
      effort.spend(10);
      const std::int64_t id = scanner_.integer("a line's id");
      if (scanner_.optional_word() == "sort") entries_.emplace(id, DeclaredValue{parse_sort()});
    }
  } catch (const InputError&) {
    // parse() reports the first fault.
  } catch (const std::length_error&) {
  }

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
  void parse_line() {
    const std::int64_t id = scanner_.integer("a line's id");
    if (id <= 0) scanner_.fail("a line's id must be positive");
    if (entries_.contains(id)) scanner_.fail(fmt::format("id {} is defined twice", id));
    const std::string_view keyword = scanner_.word("a keyword");
    DeclaredValue entry;
    if (keyword == "sort") {
      entry.sort = parse_sort();
    } else if (!parse_statement(keyword)) {
      entry = parse_node(keyword);
    }
    const std::string_view symbol = scanner_.symbol();
    if (entry.node != kNoNode && entry.row == nullptr)
      name_node(entry.node, keyword, std::string(symbol), id);
    if (!scanner_.peek().empty()) scanner_.fail("unexpected " + quote(scanner_.peek()));
    entries_.emplace(id, entry);
  }

  const DeclaredSort* parse_sort() {
    const std::string_view kind = scanner_.word("\"bitvec\" or \"array\"");
    if (kind == "bitvec") return sorts_.word(bounded("a width", 1, kMaxWidth));
    if (kind != "array")
      scanner_.fail("expected \"bitvec\" or \"array\", but found " + quote(kind));
    const DeclaredSort* index = sort();
    return sorts_.array(index, sort());
  }

  std::uint32_t bounded(std::string_view what, std::uint32_t low, std::uint32_t high) {
    const std::int64_t value = scanner_.integer(what);
    if (value < low || value > high) {
      scanner_.fail(fmt::format("expected {} from {} to {}, but found {}", what, low, high, value));
    }
    return static_cast<std::uint32_t>(value);
  }

  const DeclaredValue& defined(std::int64_t id) const {
    const auto found = entries_.find(id);
    if (found == entries_.end()) scanner_.fail(fmt::format("no earlier line has id {}", id));
    return found->second;
  }

  const DeclaredSort* sort() {
    const std::int64_t id = scanner_.integer("the id of a sort");
    const DeclaredValue& found = defined(id);
    if (found.sort == nullptr || found.node != kNoNode)
      scanner_.fail(fmt::format("id {} is not a sort", id));
    return found.sort;
  }

  DeclaredValue operand() {
    const std::int64_t id = scanner_.integer("the id of an operand");
    const DeclaredValue& value = defined(std::abs(id));
    if (value.node == kNoNode) scanner_.fail(fmt::format("id {} has no value", std::abs(id)));
    if (id > 0) return value;
    if (value.sort->is_array()) scanner_.fail("an array cannot be negated");
    return {value.sort, model_.add({Op::bit_not, value.sort->flat, {value.node}})};
  }

  void expect_sort(const DeclaredSort* found, const DeclaredSort* expected,
                   std::string_view of) const {
    if (found == expected) return;
    scanner_.fail(
        fmt::format("{} is {}, but must be {}", of, found->describe(), expected->describe()));
  }

  NodeId condition() {
    const DeclaredValue value = operand();
    expect_sort(value.sort, sorts_.word(1), "the condition");
    return value.node;
  }

  /// False if the keyword is that of a line with a value.
  bool parse_statement(std::string_view keyword) {
    if (keyword == "init" || keyword == "next") {
      parse_assignment(keyword);
    } else if (keyword == "constraint" || keyword == "fair") {
      (keyword == "fair" ? model_.fairness : model_.constraints).push_back(condition());
      model_.place_assumptions(fmt::format("{}:{}", scanner_.file(), scanner_.line_number()));
    } else if (keyword == "bad") {
      add_property(PropertyKind::safety, {condition()}, fmt::format("b{}", bad_count_++));
    } else if (keyword == "justice") {
      std::vector<NodeId> signals;
      for (auto n = bounded("a number of conditions", 0, ~0U); n > 0; --n)
        signals.push_back(condition());
      add_property(PropertyKind::liveness, std::move(signals),
                   fmt::format("j{}", justice_count_++));
    } else if (keyword == "output") {
      const DeclaredValue value = operand();
      const std::string symbol(LineScanner(scanner_).symbol());
      if (value.row == nullptr) add_signal(value.node, symbol, Signal::Role::output);
    } else {
      return false;
    }
    return true;
  }

  void add_property(PropertyKind kind, std::vector<NodeId> signals, const std::string& label) {
    const std::string_view symbol = scanner_.symbol();
    if (!scanner_.peek().empty()) scanner_.fail("unexpected " + quote(scanner_.peek()));
    const std::string place = is_place(symbol) ? source_line(symbol) : "";
    const bool named = !symbol.empty() && place.empty();
    model_.properties.push_back({named ? std::string(symbol) : label, kind, std::move(signals),
                                 place.empty() ? source_line(scanner_.comment()) : place});
  }

  void parse_assignment(std::string_view keyword) {
    const DeclaredSort* declared = sort();
    const auto [state_sort, state, row] = operand();
    const DeclaredValue value = operand();
    if (model_.nodes[state].op != Op::state || row != nullptr)
      scanner_.fail("the first operand must be a state");
    expect_sort(declared, state_sort, "the line's sort");
    NodeId node = kNoNode;
    if (keyword == "init") {
      init_lines_[state] = scanner_.line_number();
      node = nested_.filled(declared, value);
    }
    if (node == kNoNode) {
      expect_sort(value.sort, declared, "the value");
      node = nested_.whole(value);
    }
    NodeId& slot = keyword == "init" ? model_.state_of(state).init : model_.state_of(state).next;
    if (slot != kNoNode) scanner_.fail(fmt::format("the state already has its {}", keyword));
    slot = node;
  }

  DeclaredValue parse_node(std::string_view keyword) {
    if (keyword == "input" || keyword == "state") {
      const DeclaredSort* declared = sort();
      const Sort held = declared->in_model();
      return {declared, keyword == "input" ? model_.add_input(held) : model_.add_state(held)};
    }
    const auto* known =
        std::ranges::find(kOperators, keyword, &std::pair<std::string_view, Op>::first);
    return known != std::end(kOperators) ? parse_operator(keyword, known->second)
                                         : parse_constant(keyword);
  }

  DeclaredValue parse_constant(std::string_view keyword) {
    const bool spelled = keyword == "const" || keyword == "constd" || keyword == "consth";
    if (!spelled && keyword != "zero" && keyword != "one" && keyword != "ones") {
      scanner_.fail("unknown keyword " + quote(keyword));
    }
    const DeclaredSort* declared = sort();
    if (declared->is_array()) scanner_.fail("a constant cannot be an array");
    const std::uint32_t width = declared->flat.width;
    const Number value = spelled ? parse_digits(keyword, width)
                                 : Number(keyword == "zero"  ? 0
                                          : keyword == "one" ? 1
                                                             : -1);
    return {declared, model_.add_constant(width, wrap(value, width))};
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

  DeclaredValue parse_operator(std::string_view keyword, Op op) {
    const DeclaredSort* declared = sort();
    std::array<DeclaredValue, 3> storage;
    const std::span<DeclaredValue> operands = std::span(storage).first(operand_count(op));
    for (DeclaredValue& value : operands) value = operand();
    const bool is_plain =
        declared->is_plain() && std::ranges::all_of(operands, &DeclaredValue::is_plain);
    const std::optional<DeclaredValue> result =
        is_plain ? apply(op, declared, operands) : nested_.apply(op, declared, operands);
    if (result) return *result;
    std::string sorts;
    for (const DeclaredValue& value : operands) sorts += ", " + value.sort->describe();
    scanner_.fail(fmt::format("{} cannot take {}{}", keyword, sorts.substr(2),
                              is_plain ? "" : " and give " + declared->describe()));
  }

  std::optional<DeclaredValue> apply(Op op, const DeclaredSort* declared,
                                     std::span<const DeclaredValue> operands) {
    WordNode node{op, declared->flat};
    std::ranges::transform(operands, node.args.begin(), &DeclaredValue::node);
    const bool resizes = op == Op::sext || op == Op::uext || op == Op::slice;
    const std::optional<Sort> result = resizes ? parse_resizing(node) : model_.result_sort(node);
    if (!result) return std::nullopt;
    if (*result != node.sort) {
      const DeclaredSort* word = sorts_.word(result->width);
      expect_sort(declared,
                  result->is_array() ? sorts_.array(sorts_.word(result->index_width), word) : word,
                  "the line's sort");
    }
    return {{declared, model_.add(node)}};
  }

  std::optional<Sort> parse_resizing(WordNode& node) {
    const Sort from = model_.sort(node.args[0]);
    if (from.is_array()) return std::nullopt;
    if (node.op != Op::slice) return Sort{from.width + bounded("a number of bits", 0, kMaxWidth)};
    const std::uint32_t high = bounded("a highest bit", 0, from.width - 1);
    node.parameter = bounded("a lowest bit", 0, high);
    return Sort{high - node.parameter + 1};
  }

  void name_node(NodeId id, std::string_view keyword, const std::string& symbol,
                 std::int64_t line_id) {
    const bool is_input = keyword == "input";
    if (!is_input && keyword != "state") return add_signal(id, symbol, Signal::Role::wire);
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
  DeclaredSorts& sorts_;
  WordModel model_;
  NestedArrays nested_{model_, scanner_};
  /// By line id: a value, a sort without a node, or neither if nothing can refer to the line.
  std::unordered_map<std::int64_t, DeclaredValue> entries_;
  std::unordered_map<NodeId, std::size_t> init_lines_;
  std::size_t bad_count_ = 0;
  std::size_t justice_count_ = 0;
};

}  // namespace

WordModel parse_btor2(const Input& input, Effort& effort) {
  DeclaredSorts sorts;
  if (input.text.find("array") != std::string::npos) Parser(input, sorts).declare_sorts(effort);
  return Parser(input, sorts).parse(effort);
}

std::unique_ptr<Design> read_btor2(const Input& input, Effort& effort) {
  return make_word_design(parse_btor2(input, effort), input.name, effort);
}

}  // namespace kavy
