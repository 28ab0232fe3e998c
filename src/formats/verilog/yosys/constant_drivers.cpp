#include "formats/verilog/yosys/constant_drivers.hpp"

#include <fmt/core.h>

#include <cstdlib>
#include <sstream>
#include <unordered_map>

#include "kavy/error.hpp"

namespace kavy {
namespace {

struct Bit {
  Net net;
  /// Null for a literal.
  const Wire* wire;
};
using Bits = std::vector<Bit>;

/// Reads RTLIL's signals, whose parts are separated by spaces: 5, 2'0x, \w, \w [3:1] and { ... }.
class SignalReader {
 public:
  explicit SignalReader(const Netlist& netlist) {
    for (const Wire& wire : netlist.wires) wires_[wire.name] = &wire;
  }

  Bits read(std::istream& words) const {
    std::string word;
    if (!(words >> word)) return {};
    if (word == "{") return read_concatenation(words);
    if (word[0] != '\\' && word[0] != '$') return literal(word);
    auto found = wires_.find(word);
    if (found == wires_.end()) found = wires_.find(word.substr(1));
    if (found == wires_.end()) throw std::runtime_error("the netlist from Yosys lacks " + word);
    const Wire& wire = *found->second;
    std::size_t low = 0;
    std::size_t end = wire.bus.size();
    if ((words >> std::ws).peek() == '[' && words >> word) {
      end = std::strtoul(word.c_str() + 1, nullptr, 10) + 1;
      low = std::strtoul(word.c_str() + word.find_last_of("[:") + 1, nullptr, 10);
    }
    Bits bits;
    for (std::size_t i = low; i < end; ++i) bits.push_back({wire.bus.at(i), &wire});
    return bits;
  }

 private:
  Bits read_concatenation(std::istream& words) const {
    std::vector<Bits> parts;
    while ((words >> std::ws).good() && words.peek() != '}') parts.push_back(read(words));
    words.ignore();
    Bits bits;
    for (auto part = parts.rbegin(); part != parts.rend(); ++part)
      bits.insert(bits.end(), part->begin(), part->end());
    return bits;
  }

  static Bits literal(const std::string& word) {
    const long number = std::strtol(word.c_str(), nullptr, 10);
    const std::size_t mark = word.find('\'');
    Bus bus = constant_bus(mark == std::string::npos
                               ? fmt::format("{:032b}", static_cast<std::uint32_t>(number))
                               : word.substr(mark + 1));
    // A run of x is written as one.
    if (mark != std::string::npos) bus.resize(static_cast<std::size_t>(number), kUnknownNet);
    Bits bits;
    for (const Net net : bus) bits.push_back({net, nullptr});
    return bits;
  }

  std::unordered_map<std::string, const Wire*> wires_;
};

}  // namespace

void check_constant_drivers(const Netlist& netlist, const std::string& connections,
                            Effort& effort) {
  const SignalReader signals(netlist);
  std::istringstream lines(connections);
  for (std::string line; std::getline(lines, line); effort.spend(10 + line.size())) {
    constexpr std::string_view kStart = "  connect ";
    if (!line.starts_with(kStart)) continue;
    std::istringstream words(line.substr(kStart.size()));
    const Bits driven = signals.read(words);
    const Bits driver = signals.read(words);
    for (std::size_t i = 0; i < std::min(driven.size(), driver.size()); ++i) {
      const auto [net, wire] = driven[i];
      if (wire == nullptr || net >= kUnknownNet || driver[i].net >= kUnknownNet ||
          net == driver[i].net)
        continue;
      if (wire->may_count_loops) continue;
      throw InputError(
          fmt::format("{}: {} has more than one driver: both 0 and 1", wire->place, wire->name));
    }
  }
}

}  // namespace kavy
