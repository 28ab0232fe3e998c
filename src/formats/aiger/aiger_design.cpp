#include <algorithm>
#include <charconv>
#include <mutex>
#include <unordered_map>

#include "formats/aiger/aiger.hpp"

namespace kavy {
namespace {

struct BitName {
  std::string_view word;
  std::size_t index = 0;
};

/// Splits "count[3]".
std::optional<BitName> as_bit_name(std::string_view name) {
  const std::size_t open = name.rfind('[');
  if (open == std::string_view::npos || open == 0 || !name.ends_with(']')) return {};
  BitName bit = {name.substr(0, open)};
  const auto [end, error] = std::from_chars(&name[open + 1], &name.back(), bit.index);
  if (error != std::errc() || end != &name.back()) return {};
  return bit;
}

/// The words whose bits are all there, from 0 up and each once.
std::unordered_map<std::string_view, std::vector<Lit>> whole_words(
    const std::vector<Lit>& lits, const std::map<std::size_t, std::string>& names) {
  std::unordered_map<std::string_view, std::vector<Lit>> words;
  for (const auto& [position, name] : names) {
    if (const auto bit = as_bit_name(name)) words[bit->word].push_back(kNoLit);
  }
  for (const auto& [position, name] : names) {
    const auto bit = as_bit_name(name);
    if (!bit) continue;
    std::vector<Lit>& bits = words[bit->word];
    if (bit->index < bits.size()) bits[bit->index] = lits[position];
  }
  std::erase_if(words,
                [](const auto& word) { return std::ranges::count(word.second, kNoLit) > 0; });
  return words;
}

void add_signals(const std::vector<Lit>& lits, const std::map<std::size_t, std::string>& names,
                 Signal::Role role, char prefix, std::vector<Signal>& signals) {
  const auto words = whole_words(lits, names);
  for (std::size_t i = 0; i < lits.size(); ++i) {
    const auto symbol = names.find(i);
    const std::string name = symbol == names.end() ? prefix + std::to_string(i) : symbol->second;
    const auto bit = as_bit_name(name);
    const auto word = bit ? words.find(bit->word) : words.end();
    if (!bit || word == words.end()) {
      signals.push_back({name, role, {lits[i]}});
    } else if (bit->index == 0) {
      signals.push_back({std::string(word->first), role, word->second});
    }
  }
}

class AigerDesign final : public Design {
 public:
  explicit AigerDesign(Aiger aiger) : aiger_(std::move(aiger)) {}

  const TransitionSystem& system() const override { return aiger_.system; }
  const FileLiterals& literals() const { return aiger_.literals; }

  const std::vector<Signal>& signals() const override {
    std::call_once(signals_made_, [this] {
      std::vector<Lit> latches;
      latches.reserve(system().latches.size());
      for (const Latch& latch : system().latches) latches.push_back(latch.current);
      add_signals(system().inputs, aiger_.symbols.inputs, Signal::Role::input, 'i', signals_);
      add_signals(latches, aiger_.symbols.latches, Signal::Role::state, 'l', signals_);
      add_signals(aiger_.outputs, aiger_.symbols.outputs, Signal::Role::output, 'o', signals_);
    });
    return signals_;
  }

  std::string write_witness(std::size_t property, const Counterexample& run) const override {
    return write_aiger_witness(system(), property, run);
  }

  Flaw check_witness(std::string_view text, const std::string& file,
                     Effort& effort) const override {
    return check_aiger_witness(system(), text, file, effort);
  }

 private:
  Aiger aiger_;
  /// Made on first use: most runs never need them.
  mutable std::once_flag signals_made_;
  mutable std::vector<Signal> signals_;
};

}  // namespace

std::unique_ptr<Design> make_aiger_design(Aiger aiger) {
  return std::make_unique<AigerDesign>(std::move(aiger));
}

const FileLiterals* file_literals_of(const Design& design) {
  const auto* aiger = dynamic_cast<const AigerDesign*>(&design);
  return aiger != nullptr ? &aiger->literals() : nullptr;
}

}  // namespace kavy
