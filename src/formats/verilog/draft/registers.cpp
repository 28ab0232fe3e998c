#include "formats/verilog/draft/registers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace kavy::draft {
namespace {

class RegisterBuilder {
 public:
  RegisterBuilder(Draft& draft, Clocking& clocking, Steps& steps)
      : draft_(draft), words_(draft.words), clocking_(clocking), steps_(steps) {}

  void add(const Register& stored) {
    const Segment bits = stored.drivers[0].bits;
    const NodeId state = words_.slice(draft_.stored(stored.cell), bits.low, bits.width);
    const auto [has_ticked, ticked] = clocked_write(stored, true);
    NodeId value = ticked == kNoNode ? state : words_.ite(has_ticked, ticked, state);
    for (const Driver& driver : stored.drivers) {
      warn_of_race(stored.cell, driver);
      for (const Edge reset : draft_.processes[driver.process].resets)
        value = with_reset(stored.cell, driver, reset, value);
    }
    outputs_.emplace_back(stored.wire, value);
    const auto [is_written, written] = clocked_write(stored, false);
    overwrite(words_, next_[stored.cell], {bits.low, bits.width, written, is_written});
  }

  /// Only once all are added: until then, a reset that comes from a register must trace to its
  /// wire.
  void define_outputs() {
    for (const auto& [wire, value] : outputs_) draft_.define(wire, value);
  }

  /// One state for each run of bits that has an initial value, or has none.
  void add_states(CellId id) {
    const NodeId initial = initial_value(draft_, id);
    const NodeId next = after(words_, next_[id], draft_.wire(id));
    const Number unknown = draft_.mask_of(Leaf::x, initial) | draft_.mask_of(Leaf::z, initial);
    const mp_bitcnt_t width = words_.width(initial);
    std::vector<NodeId> states;
    for (mp_bitcnt_t low = 0, end = 0; low < width; low = end) {
      const bool is_free = mpz_tstbit(unknown.get_mpz_t(), low) != 0;
      end = std::min(width, (is_free ? mpz_scan0 : mpz_scan1)(unknown.get_mpz_t(), low));
      const auto length = static_cast<std::uint32_t>(end - low);
      states.push_back(words_.state({length},
                                    is_free ? kNoNode : words_.slice(initial, low, length),
                                    length == width ? draft_.name_of(id) : ""));
      words_.set_next(states.back(), words_.slice(next, low, length));
    }
    draft_.define(draft_.stored(id), words_.join(states));
  }

  void note_assumption(const Delay& delay) {
    if (delay.is_assumed_stable) assumed_stable_.insert(source_of(delay.value));
  }

  /// Calls share their states.
  void add(const Delay& delay) {
    Clock clock = draft_.processes[delay.clock].clock;
    if (delay.gate != kNoNode)
      clock.enable = clock.enable == kNoNode ? delay.gate : words_.both(clock.enable, delay.gate);
    NodeId value = delay.value;
    NodeId is_known = words_.bit(true);
    for (std::uint32_t i = 0; i < delay.ticks; ++i) {
      value = delayed(clock, value);
      is_known = delayed(clock, is_known);
    }
    draft_.define(delay.wire, words_.ite(is_known, value, at_first(delay)));
  }

 private:
  /// Through wires, which may form a loop.
  NodeId source_of(NodeId value) const {
    for (int i = 0; i < 1000 && draft_.definition(value) != kNoNode; ++i)
      value = draft_.definition(value);
    return value;
  }

  NodeId at_first(const Delay& delay) {
    const NodeId source = source_of(delay.value);
    const bool is_freed = delay.shares_unknown && assumed_stable_.contains(source);
    if (delay.at_first != kNoNode && !is_freed) return delay.at_first;
    if (!delay.shares_unknown) return words_.fresh(words_.width(source));
    const auto [shared, is_new] = unknown_pasts_.try_emplace({source, delay.ticks});
    if (is_new) shared->second = words_.fresh(words_.width(source));
    return shared->second;
  }

  NodeId delayed(const Clock& clock, NodeId value) {
    const NodeId zero = words_.constant(words_.width(value), 0);
    if (steps_.are_cycles() && clock.enable == kNoNode) return words_.previous(value, zero);
    const auto [known, is_new] = delayed_.try_emplace({clock, value});
    if (is_new) known->second = steps_.delayed(clock, value, zero);
    return known->second;
  }

  /// Whether a clock stores a value, and which. Of two blocks at once, either may be the last.
  std::pair<NodeId, NodeId> clocked_write(const Register& stored, bool shows_at_once) {
    NodeId is_written = words_.bit(false);
    NodeId written = kNoNode;
    for (const Driver& driver : stored.drivers) {
      const Process& process = draft_.processes[driver.process];
      if (steps_.acts_a_step_later(process.clock) != shows_at_once) continue;
      const NodeId ticks = steps_.tick(process.clock);
      const NodeId writes = words_.both(ticks, steps_.sampled(process.clock, driver.bits.enable));
      const NodeId value = steps_.sampled(process.clock, driver.bits.value);
      if (written == kNoNode) {
        written = value;
      } else {
        const NodeId is_last = words_.fresh(1);
        draft_.caveats[is_last] = {process.place,
                                   fmt::format("if another block writes {} at once, either may win",
                                               draft_.cells[stored.cell].variable->name)};
        written =
            words_.ite(words_.both(writes, words_.implies(is_written, is_last)), value, written);
      }
      is_written = words_.either(is_written, writes);
    }
    return {is_written, written};
  }

  /// The value and enable under an active reset keep the order in which the block tests them.
  NodeId with_reset(CellId id, const Driver& driver, Edge reset, NodeId otherwise) {
    const Segment& bits = driver.bits;
    const NodeId enable = clocking_.after_edge(reset, bits.enable);
    const NodeId value = clocking_.after_edge(reset, bits.value);
    if (words_.is_zero(enable) || value == words_.slice(draft_.wire(id), bits.low, bits.width))
      return otherwise;
    const bool ignores_reset = enable == bits.enable && value == bits.value &&
                               !words_.is_constant(value) && !words_.is_constant(reset.signal);
    if (!ignores_reset) {
      check_is_fixed(id, driver, reset);
      return words_.ite(words_.both(clocking_.is_active(reset), enable), value, otherwise);
    }
    const Cell& cell = draft_.cells[id];
    if (!cell.is_read && cell.variable->role == Variable::Role::inner) return otherwise;
    draft_.messages.refuse(
        draft_.processes[driver.process].place,
        fmt::format("{} is written whatever the asynchronous reset is, so that is a second clock "
                    "for it",
                    draft_.name_of(id)),
        "move the assignment into the \"else\", or into a block with the clock alone");
  }

  /// While a reset stays active, a simulator runs the block only at edges. That shows unless the
  /// block stores a constant.
  void check_is_fixed(CellId id, const Driver& driver, Edge reset) {
    const Process& process = draft_.processes[driver.process];
    const auto is_fixed_with = [&](bool is_active) {
      Segment bits = driver.bits;
      for (const Edge edge : process.resets) {
        const Edge level{edge.signal, edge.rising == (is_active && edge == reset)};
        bits.enable = clocking_.after_edge(level, bits.enable);
        bits.value = clocking_.after_edge(level, bits.value);
      }
      return words_.is_zero(bits.enable)
                 ? std::nullopt
                 : std::optional(words_.is_ones(bits.enable) && draft_.is_literal(bits.value));
    };
    if (words_.is_constant(reset.signal) || is_fixed_with(true).value_or(true)) return;
    if (is_fixed_with(false).value_or(false)) {
      draft_.messages.refuse(
          process.place,
          fmt::format("this block resets {} on the level that its edge leaves", draft_.name_of(id)),
          "write posedge for \"if (rst)\", and negedge for \"if (!rst_n)\"");
    }
    draft_.messages.warn(
        process.place,
        fmt::format(
            "while its reset is active, {} is taken to follow what it loads, as in synthesis",
            draft_.cells[id].variable->name));
  }

  void warn_of_race(CellId id, const Driver& driver) {
    if (!driver.is_blocking) return;
    const Process& writer = draft_.processes[driver.process];
    for (const ProcessId reader : draft_.cells[id].readers) {
      if (reader == driver.process || draft_.processes[reader].clock.edges != writer.clock.edges)
        continue;
      draft_.messages.warn(
          writer.place,
          fmt::format("{} is written with \"=\" and read by another block on the same "
                      "clock, which is taken to see the old value",
                      draft_.cells[id].variable->name));
    }
  }

  Draft& draft_;
  WordBuilder& words_;
  Clocking& clocking_;
  Steps& steps_;
  std::map<CellId, Segments> next_;
  std::vector<std::pair<NodeId, NodeId>> outputs_;
  std::map<std::pair<Clock, NodeId>, NodeId> delayed_;
  std::set<NodeId> assumed_stable_;
  std::map<std::pair<NodeId, std::uint32_t>, NodeId> unknown_pasts_;
};

}  // namespace

void build_registers(Draft& draft, const std::vector<Register>& registers, Clocking& clocking,
                     Steps& steps) {
  RegisterBuilder builder(draft, clocking, steps);
  for (const Register& stored : registers) builder.add(stored);
  builder.define_outputs();
  for (CellId id = 0; id < draft.cells.size(); ++id) {
    if (draft.cells[id].stored != kNoNode) builder.add_states(id);
  }
  for (const Delay& delay : draft.delays) builder.note_assumption(delay);
  for (const Delay& delay : draft.delays) builder.add(delay);
}

}  // namespace kavy::draft
