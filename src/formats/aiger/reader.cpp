#include <fmt/core.h>

#include <algorithm>

#include "formats/aiger/aiger.hpp"
#include "formats/aiger/reset_cycle.hpp"
#include "formats/aiger/scanner.hpp"
#include "formats/aiger/variables.hpp"

namespace kavy {
namespace {

constexpr Ticks kTicksPerItem = 8;

struct Header {
  bool binary = false;
  std::size_t highest = 0, inputs = 0, latches = 0, outputs = 0, gates = 0;
  std::size_t bad = 0, constraints = 0, justice = 0, fairness = 0;

  std::size_t variables() const { return inputs + latches + gates; }
  bool outputs_are_bad() const { return bad == 0 && justice == 0; }
};

/// Refuses what is too large or cannot be true, before anything is allocated for it.
void check_header(const Header& header, const AigerScanner& scanner) {
  if (header.variables() > kMaxNodes) {
    scanner.fail(fmt::format("{} inputs, latches and gates are above the limit of {}",
                             header.variables(), kMaxNodes));
  }
  if (std::max(header.inputs, header.latches) > kMaxAigerLeaves) {
    scanner.fail(fmt::format("inputs and latches are each limited to {}", kMaxAigerLeaves));
  }
  if (header.highest > INT32_MAX) scanner.fail("the highest variable is above the limit of 2^31-1");
  if (header.binary ? header.highest != header.variables() : header.highest < header.variables()) {
    scanner.fail(fmt::format("the highest variable is {}, but inputs, latches and gates are {}",
                             header.highest, header.variables()));
  }
  const std::size_t items = header.variables() - (header.binary ? header.inputs : 0) +
                            header.outputs + header.bad + header.constraints + header.justice +
                            header.fairness;
  if (2 * items > scanner.remaining()) {
    scanner.fail(
        fmt::format("the file is too short for the {} entries that its header announces", items));
  }
}

Header read_header(AigerScanner& scanner) {
  scanner.skip_blank_lines();
  if (!is_aiger(scanner.rest())) scanner.fail("expected an AIGER header, 'aag' or 'aig'");
  Header header;
  header.binary = scanner.rest().starts_with("aig");
  scanner.skip(3);
  for (std::size_t* count :
       {&header.highest, &header.inputs, &header.latches, &header.outputs, &header.gates}) {
    *count = scanner.number("five counts in the header");
  }
  const std::string_view optional_counts = scanner.rest().substr(0, scanner.rest().find('\n'));
  if (header.binary && header.gates > 0 && optional_counts.ends_with('\r')) {
    scanner.fail("a change of line ends has damaged this binary file; copy it again as binary");
  }
  for (std::size_t* count : {&header.bad, &header.constraints, &header.justice, &header.fairness}) {
    if (!scanner.at_line_end()) *count = scanner.number("a count in the header");
  }
  check_header(header, scanner);
  scanner.end_line();
  return header;
}

class Parser {
 public:
  Parser(const Input& input, Effort& effort)
      : scanner_(input.text, input.name),
        effort_(effort),
        header_(read_header(scanner_)),
        variables_(header_.highest, header_.variables(), aiger_.system.aig, scanner_) {}

  Aiger read(std::span<const Var> cuts) {
    for (const Var var : cuts) variables_.cut(var, aiger_.system.add_input());
    read_inputs();
    read_latches();
    const std::vector<FileLit> outputs = read_list(header_.outputs, "an output literal");
    const std::vector<FileLit> bad = read_list(header_.bad, "a bad literal");
    const std::vector<FileLit> constraints = read_list(header_.constraints, "a constraint literal");
    const std::vector<std::vector<FileLit>> justice = read_justice();
    const std::vector<FileLit> fairness = read_list(header_.fairness, "a fairness literal");
    header_.binary ? read_binary_gates() : read_ascii_gates();

    connect_latches();
    aiger_.outputs = values(outputs);
    aiger_.system.constraints = values(constraints);
    aiger_.system.fairness = values(fairness);
    add_properties(header_.outputs_are_bad() ? outputs : bad, justice);
    read_symbols();
    aiger_.literals = variables_.all_values();
    return std::move(aiger_);
  }

 private:
  struct FileLatch {
    FileLit next;
    FileLit reset;
  };

  FileLit here(Lit lit) const { return {lit, static_cast<std::uint32_t>(scanner_.line())}; }

  FileLit literal(std::string_view what) {
    const Lit lit = Lit::from_code(scanner_.number(what));
    if (lit.var() > header_.highest) {
      scanner_.fail(fmt::format("literal {} is beyond the header's highest variable, {}",
                                lit.code(), header_.highest));
    }
    return here(lit);
  }

  void begin_line() {
    effort_.spend(kTicksPerItem);
    scanner_.skip_blank_lines();
  }

  std::vector<FileLit> read_list(std::size_t count, std::string_view what) {
    std::vector<FileLit> list;
    for (std::size_t i = 0; i < count; ++i) {
      begin_line();
      list.push_back(literal(what));
      scanner_.end_line();
    }
    return list;
  }

  void read_inputs() {
    if (!header_.binary) {
      for (const FileLit input : read_list(header_.inputs, "an input literal")) {
        variables_.define(input, aiger_.system.add_input());
      }
      return;
    }
    for (Var var = 1; var <= header_.inputs; ++var) {
      effort_.spend(1);
      variables_.define(here(Lit(var)), aiger_.system.add_input());
    }
  }

  void read_latches() {
    for (std::size_t i = 0; i < header_.latches; ++i) {
      begin_line();
      const Lit implied(static_cast<Var>(header_.inputs + 1 + i));
      variables_.define(header_.binary ? here(implied) : literal("a latch literal"),
                        aiger_.system.add_latch(kFalse));
      const FileLit next = literal("a latch's next state");
      latches_.push_back(
          {next, scanner_.at_line_end() ? here(kFalse) : literal("a latch's reset")});
      scanner_.end_line();
    }
  }

  std::vector<std::vector<FileLit>> read_justice() {
    std::vector<std::uint32_t> sizes;
    for (std::size_t i = 0; i < header_.justice; ++i) {
      begin_line();
      sizes.push_back(scanner_.number("the size of a justice property"));
      scanner_.end_line();
    }
    std::vector<std::vector<FileLit>> sets;
    sets.reserve(sizes.size());
    for (const std::uint32_t size : sizes) sets.push_back(read_list(size, "a justice literal"));
    return sets;
  }

  void read_ascii_gates() {
    for (std::size_t i = 0; i < header_.gates; ++i) {
      begin_line();
      const FileLit name = literal("a gate");
      const Lit left = literal("a gate's first operand").lit;
      variables_.define_gate(name, left, literal("a gate's second operand").lit);
      scanner_.end_line();
    }
    variables_.build_gates(effort_);
  }

  void read_binary_gates() {
    for (std::size_t var = header_.inputs + header_.latches + 1; var <= header_.highest; ++var) {
      effort_.spend(kTicksPerItem);
      const Lit name(static_cast<Var>(var));
      const std::uint32_t first = scanner_.delta();
      const std::uint32_t second = scanner_.delta();
      if (first == 0 || std::uint64_t{first} + second > name.code()) {
        scanner_.fail(fmt::format("gate {} has an operand that is out of range", name.code()));
      }
      const Lit left = variables_.value({Lit::from_code(name.code() - first)});
      const Lit right = variables_.value({Lit::from_code(name.code() - first - second)});
      variables_.define({name}, aiger_.system.aig.make_and(left, right));
    }
  }

  std::vector<Lit> values(const std::vector<FileLit>& list) const {
    std::vector<Lit> result;
    result.reserve(list.size());
    for (const FileLit name : list) result.push_back(variables_.value(name));
    return result;
  }

  void connect_latches() {
    for (std::size_t i = 0; i < latches_.size(); ++i) {
      aiger_.spelled_next_states.push_back(latches_[i].next.lit);
      aiger_.system.latches[i].next = variables_.value(latches_[i].next);
      aiger_.system.latches[i].reset = variables_.value(latches_[i].reset);
    }
    if (const auto latch = find_reset_cycle(aiger_.system)) {
      throw ResetCycle(fmt::format("{}:{}: this latch's reset is part of a cycle", scanner_.file(),
                                   latches_[*latch].reset.line));
    }
  }

  void add_properties(const std::vector<FileLit>& bad,
                      const std::vector<std::vector<FileLit>>& justice) {
    std::vector<Property>& properties = aiger_.system.properties;
    for (std::size_t i = 0; i < bad.size(); ++i) {
      effort_.spend(kTicksPerItem);
      properties.push_back({fmt::format("b{}", i), PropertyKind::safety, variables_.value(bad[i])});
    }
    for (std::size_t i = 0; i < justice.size(); ++i) {
      effort_.spend(kTicksPerItem);
      properties.push_back(
          {fmt::format("j{}", i), PropertyKind::liveness, kFalse, values(justice[i])});
    }
  }

  void read_symbols() {
    for (begin_line(); !scanner_.at_end(); begin_line()) {
      const std::string_view line = scanner_.rest();
      const bool numbered = line.size() > 1 && line[1] >= '0' && line[1] <= '9';
      if (line[0] == 'c' && !numbered) {
        aiger_.comment = line.substr(1);
        return;
      }
      const std::size_t section = std::string_view("ilobcjf").find(line[0]);
      if (!numbered || section == std::string_view::npos) {
        scanner_.fail(fmt::format("expected a symbol or 'c' after the header's {} gates, found {}",
                                  header_.gates, quote(line.substr(0, line.find('\n')))));
      }
      const std::size_t counts[] = {header_.inputs,  header_.latches,     header_.outputs,
                                    header_.bad,     header_.constraints, header_.justice,
                                    header_.fairness};
      scanner_.skip(1);
      const std::size_t position = scanner_.number("a symbol's position");
      if (position >= counts[section]) {
        scanner_.fail(fmt::format("symbol {}{} names nothing: its section has {} entries", line[0],
                                  position, counts[section]));
      }
      const std::string_view name = scanner_.rest_of_line();
      if (!name.empty()) add_symbol(line[0], position, std::string(name));
    }
  }

  void add_symbol(char section, std::size_t position, const std::string& name) {
    std::vector<Property>& properties = aiger_.system.properties;
    if (section == 'i') aiger_.symbols.inputs[position] = name;
    if (section == 'l') aiger_.symbols.latches[position] = name;
    if (section == 'o') aiger_.symbols.outputs[position] = name;
    if (section == (header_.outputs_are_bad() ? 'o' : 'b')) properties[position].name = name;
    if (section == 'j') properties[header_.bad + position].name = name;
  }

  AigerScanner scanner_;
  Effort& effort_;
  Header header_;
  Aiger aiger_;
  AigerVariables variables_;
  std::vector<FileLatch> latches_;
};

}  // namespace

bool is_aiger(std::string_view text) {
  const std::string_view word = first_word(text);
  return word == "aag" || word == "aig";
}

Aiger read_aiger(const Input& input, Effort& effort, std::span<const Var> cuts) {
  return Parser(input, effort).read(cuts);
}

}  // namespace kavy
