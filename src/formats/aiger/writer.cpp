#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <numeric>

#include "formats/aiger/aiger.hpp"

namespace kavy {
namespace {

class Writer {
 public:
  Writer(const TransitionSystem& system, std::span<const std::size_t> properties,
         AigerEncoding encoding)
      : system_(system), binary_(encoding == AigerEncoding::binary), numbers_(system.aig.size()) {
    for (const std::size_t index : properties) {
      const Property& property = system.properties[index];
      if (property.kind == PropertyKind::liveness) {
        justice_.push_back(property.justice);
      } else {
        bad_.push_back(property.target);
      }
    }
    if (!justice_.empty()) keep_fairness();
  }

  void keep_fairness() { fairness_ = system_.fairness; }

  std::string write(const AigerSymbols& symbols, std::span<Lit> mentioned = {}) {
    number_nodes({mentioned.begin(), mentioned.end()});
    for (Lit& lit : mentioned) lit = Lit::from_code(code(lit));
    write_header();
    if (!binary_) write_list(system_.inputs);
    for (const Latch& latch : system_.latches) write_latch(latch);
    write_list(bad_);
    write_list(system_.constraints);
    for (const std::vector<Lit>& set : justice_) print("{}\n", set.size());
    for (const std::vector<Lit>& set : justice_) write_list(set);
    write_list(fairness_);
    for (const Var gate : gates_) write_gate(gate);
    for (const auto& [position, name] : symbols.inputs) print("i{} {}\n", position, name);
    for (const auto& [position, name] : symbols.latches) print("l{} {}\n", position, name);
    return std::move(text_);
  }

 private:
  template <typename... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Values>(values)...);
  }

  void number_nodes(std::vector<Lit> roots) {
    const auto add_roots = [&](const std::vector<Lit>& more) {
      roots.insert(roots.end(), more.begin(), more.end());
    };
    add_roots(bad_);
    add_roots(system_.constraints);
    add_roots(fairness_);
    for (const std::vector<Lit>& set : justice_) add_roots(set);
    for (const Lit input : system_.inputs) numbers_[input.var()] = ++highest_;
    for (const Latch& latch : system_.latches) {
      numbers_[latch.current.var()] = ++highest_;
      roots.insert(roots.end(), {latch.next, latch.reset});
    }
    const std::vector<bool> needed = system_.aig.cone(roots);
    for (Var var = 1; var < needed.size(); ++var) {
      if (!needed[var] || !system_.aig.is_gate(var)) continue;
      numbers_[var] = ++highest_;
      gates_.push_back(var);
    }
  }

  std::uint32_t code(Lit lit) const { return Lit(numbers_[lit.var()], lit.negated()).code(); }

  void write_header() {
    print("{} {} {} {} 0 {} {} {}", binary_ ? "aig" : "aag", highest_, system_.inputs.size(),
          system_.latches.size(), gates_.size(), bad_.size(), system_.constraints.size());
    if (!justice_.empty() || !fairness_.empty()) print(" {} {}", justice_.size(), fairness_.size());
    text_ += '\n';
  }

  void write_list(const std::vector<Lit>& list) {
    for (const Lit lit : list) print("{}\n", code(lit));
  }

  void write_latch(const Latch& latch) {
    if (!binary_) print("{} ", code(latch.current));
    print("{}", code(latch.next));
    if (latch.reset != kFalse) print(" {}", code(latch.reset));
    text_ += '\n';
  }

  void write_gate(Var gate) {
    const std::uint32_t output = code(Lit(gate));
    const auto [low, high] =
        std::minmax({code(system_.aig.left(gate)), code(system_.aig.right(gate))});
    if (!binary_) return print("{} {} {}\n", output, high, low);
    write_delta(output - high);
    write_delta(high - low);
  }

  void write_delta(std::uint32_t delta) {
    constexpr std::uint32_t kMore = 0x80;
    for (; delta >= kMore; delta >>= 7) text_ += static_cast<char>(delta | kMore);
    text_ += static_cast<char>(delta);
  }

  const TransitionSystem& system_;
  bool binary_;
  std::vector<Lit> bad_;
  std::vector<std::vector<Lit>> justice_;
  std::vector<Lit> fairness_;
  std::vector<Var> numbers_;
  std::vector<Var> gates_;
  Var highest_ = 0;
  std::string text_;
};

}  // namespace

std::string write_aiger(const TransitionSystem& system, std::span<const std::size_t> properties,
                        AigerEncoding encoding, const AigerSymbols& symbols) {
  return Writer(system, properties, encoding).write(symbols);
}

std::string write_whole_aiger(const TransitionSystem& system, AigerEncoding encoding,
                              const AigerSymbols& symbols, std::vector<Lit>& mentioned) {
  std::vector<std::size_t> properties(system.properties.size());
  std::iota(properties.begin(), properties.end(), 0);
  Writer writer(system, properties, encoding);
  writer.keep_fairness();
  return writer.write(symbols, mentioned);
}

}  // namespace kavy
