#include "formats/verilog/yosys/nets.hpp"

#include <algorithm>

#include "word/arithmetic.hpp"

namespace kavy {

Nets::Nets(WordModel& model, const Netlist& netlist)
    : model_(model), drivers_(netlist.net_count), initial_(netlist.net_count, kUnknownNet) {
  for (const Wire& wire : netlist.wires) {
    for (std::size_t i = 0; i < std::min(wire.bus.size(), wire.initial.size()); ++i) {
      if (wire.initial[i] != kUnknownNet) initial_[wire.bus[i]] = wire.initial[i];
    }
  }
}

void Nets::drive(const Bus& bus, NodeId word) {
  for (std::uint32_t i = 0; i < bus.size(); ++i) drivers_[bus[i]] = {word, i};
}

/// How many nets at the start are constants, are unknown, or are neighbouring bits of one word.
std::size_t Nets::run_length(std::span<const Net> bus) const {
  const Driver first = drivers_[bus[0]];
  std::size_t length = 1;
  for (; length < bus.size(); ++length) {
    const Net net = bus[length];
    const bool continues = bus[0] < kUnknownNet    ? net < kUnknownNet
                           : bus[0] == kUnknownNet ? net == kUnknownNet
                                                   : drivers_[net].word == first.word &&
                                                         drivers_[net].bit == first.bit + length;
    if (!continues) break;
  }
  return length;
}

NodeId Nets::word_of_run(std::span<const Net> run) {
  const auto width = static_cast<std::uint32_t>(run.size());
  if (run[0] == kUnknownNet) return fresh(width);
  if (run[0] >= kFirstWireNet) return slice(drivers_[run[0]].word, drivers_[run[0]].bit, width);
  Number value;
  for (std::uint32_t i = 0; i < width; ++i) {
    if (run[i] == kOneNet) mpz_setbit(value.get_mpz_t(), i);
  }
  return constant(width, value);
}

NodeId Nets::word(const Bus& bus) {
  for (const Net net : bus) {
    if (net >= kFirstWireNet && drivers_[net].word == kNoNode) drive({net}, fresh(1));
  }
  std::vector<NodeId> parts;
  for (std::span<const Net> rest = bus; !rest.empty();) {
    const std::size_t length = run_length(rest);
    parts.push_back(word_of_run(rest.first(length)));
    rest = rest.subspan(length);
  }
  if (parts.empty()) return bit(false);
  // Joined in pairs, since a chain would take a quadratic number of bits.
  for (std::size_t stride = 1; stride < parts.size(); stride *= 2) {
    for (std::size_t i = 0; i + stride < parts.size(); i += 2 * stride) {
      parts[i] = make(Op::concat, parts[i + stride], parts[i]);
    }
  }
  return parts[0];
}

NodeId Nets::initial_value(const Bus& bus) {
  Bus value;
  Bus known;
  for (const Net net : bus) {
    value.push_back(initial_[net] == kOneNet ? kOneNet : kZeroNet);
    known.push_back(initial_[net] == kUnknownNet ? kZeroNet : kOneNet);
  }
  if (std::ranges::count(known, kOneNet) == 0) return kNoNode;
  if (std::ranges::count(known, kZeroNet) == 0) return word(value);
  const NodeId given = word(value);
  const NodeId anything = state(model_.sort(given), kNoNode);
  return merge(word(known), given, anything);
}

NodeId Nets::constant(std::uint32_t width, const Number& value) {
  return model_.add_constant(width, wrap(value, width));
}

NodeId Nets::make(Op op, NodeId a, NodeId b, NodeId c) {
  WordNode node{op, {}, {a, b, c}};
  node.sort = model_.result_sort(node).value();
  return model_.add(node);
}

NodeId Nets::merge(NodeId mask, NodeId chosen, NodeId rest) {
  const NodeId taken = both(mask, chosen);
  return either(taken, both(invert(mask), rest));
}

NodeId Nets::slice(NodeId a, std::uint32_t low, std::uint32_t width) {
  return width == model_.width(a) ? a : model_.add({Op::slice, {width}, {a}, low});
}

NodeId Nets::resize(NodeId a, std::uint32_t width, bool is_signed) {
  if (width <= model_.width(a)) return slice(a, 0, width);
  return model_.add({is_signed ? Op::sext : Op::uext, {width}, {a}});
}

NodeId Nets::state(Sort sort, NodeId initial) {
  const NodeId node = model_.add_state(sort);
  model_.state_of(node).init = initial;
  return node;
}

NodeId Nets::previous(NodeId a, NodeId initial) {
  const NodeId before = state(model_.sort(a), initial);
  set_next(before, a);
  return before;
}

NodeId Nets::once(NodeId a) {
  const NodeId before = state({1}, bit(false));
  const NodeId now = either(before, a);
  set_next(before, now);
  return now;
}

NodeId Nets::in_step_zero() {
  if (in_step_zero_ == kNoNode) {
    const NodeId initial = bit(true);
    in_step_zero_ = previous(bit(false), initial);
  }
  return in_step_zero_;
}

}  // namespace kavy
