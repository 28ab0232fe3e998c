#include "formats/verilog/draft/memories.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "word/arithmetic.hpp"

namespace kavy::draft {
namespace {

class MemoryBuilder {
 public:
  MemoryBuilder(Draft& draft, Variable& memory, Clocking& clocking, Steps& steps)
      : draft_(draft),
        words_(draft.words),
        memory_(memory),
        sort_(memory.memory_sort()),
        clocking_(clocking),
        steps_(steps) {}

  NodeId contents() {
    if (memory_.freedom == Variable::Freedom::cut ||
        memory_.freedom == Variable::Freedom::any_sequence)
      return draft_.model.add_input(sort_, memory_.name);
    if (memory_.freedom != Variable::Freedom::none && !memory_.writes.empty())
      memory_.needs_cells = true;
    const NodeId stored = words_.state(sort_, initial_contents(), memory_.name);
    const NodeId now = after_writes(stored, true);
    words_.set_next(stored, after_writes(now, false));
    return now;
  }

 private:
  Process::Kind kind_of(const WordWrite& write) const {
    return draft_.processes[write.process].kind;
  }

  NodeId initial_contents() {
    const bool is_zero = memory_.starts_at_zero && memory_.freedom == Variable::Freedom::none;
    NodeId background = is_zero ? words_.constant(sort_.width, 0) : kNoNode;
    std::map<NodeId, std::pair<NodeId, ProcessId>> given;
    for (const Process::Kind kind : {Process::Kind::declaration, Process::Kind::initial}) {
      for (const WordWrite& write : memory_.writes) {
        if (kind_of(write) != kind) continue;
        if (write.address == kNoNode && words_.is_ones(write.bits.enable)) {
          background = write.bits.value;
          given.clear();
        } else if (write.address == kNoNode || !words_.is_constant(write.address)) {
          memory_.needs_cells = true;
        } else {
          const auto [entry, is_new] = given.try_emplace(write.address, background, write.process);
          auto& [word, writer] = entry->second;
          const NodeId old = word == kNoNode ? draft_.leaf(Leaf::x, {sort_.width}) : word;
          word = after(words_, {write.bits}, old);
          const bool races =
              writer != write.process && draft_.processes[writer].kind == Process::Kind::initial;
          if (races) word = words_.ite(words_.fresh(1), word, old);
          writer = write.process;
        }
      }
    }
    if (given.size() == memory_.cell_count()) background = given.rbegin()->second.first;
    if (given.empty() && background == kNoNode) return kNoNode;
    NodeId array =
        background == kNoNode ? words_.state(sort_, kNoNode) : words_.fill(sort_, background);
    for (const auto& [address, entry] : given) {
      if (entry.first != background) array = words_.make(Op::write, array, address, entry.first);
    }
    return array;
  }

  NodeId after_writes(NodeId array, bool shows_at_once) {
    std::vector<WordWrite> writes;
    std::uint64_t fixed_addresses = 0;
    for (const WordWrite& write : memory_.writes) {
      if (kind_of(write) != Process::Kind::clocked ||
          steps_.acts_a_step_later(draft_.processes[write.process].clock) != shows_at_once)
        continue;
      writes.push_back(as_sampled(write));
      if (write.address != kNoNode && words_.is_constant(write.address)) ++fixed_addresses;
    }
    // A shift register, or a memory that a loop clears, gains nothing from being an array.
    if (2 * fixed_addresses >= memory_.cell_count()) memory_.needs_cells = true;
    if (memory_.needs_cells) return array;
    for (auto write = writes.begin(); write != writes.end(); ++write) {
      for (auto earlier = writes.begin(); earlier->process != write->process; ++earlier)
        yield_to(*earlier, *write);
      array = words_.ite(write->bits.enable, after_write(array, *write), array);
    }
    return array;
  }

  WordWrite as_sampled(WordWrite write) {
    const Process& process = draft_.processes[write.process];
    for (const Edge reset : process.resets) {
      const NodeId enable = clocking_.after_edge(reset, write.bits.enable);
      if (!words_.is_zero(words_.both(clocking_.is_active(reset), enable)))
        memory_.needs_cells = true;
    }
    if (write.address != kNoNode) write.address = steps_.sampled(process.clock, write.address);
    write.bits.value = steps_.sampled(process.clock, write.bits.value);
    const NodeId ticks = steps_.tick(process.clock);
    write.bits.enable = words_.both(ticks, steps_.sampled(process.clock, write.bits.enable));
    return write;
  }

  NodeId after_write(NodeId array, const WordWrite& write) {
    if (write.address == kNoNode) return words_.fill(sort_, write.bits.value);
    Segment bits = write.bits;
    bits.enable = words_.bit(true);
    const NodeId word = after(words_, {bits}, words_.make(Op::read, array, write.address));
    return words_.make(Op::write, array, write.address, word);
  }

  /// Where two blocks write the same bits at once, either may be the last.
  void yield_to(const WordWrite& other, WordWrite& write) {
    const std::uint32_t low = std::max(other.bits.low, write.bits.low);
    const std::uint32_t end = std::min(other.bits.end(), write.bits.end());
    if (low >= end) return;
    if (other.address == kNoNode || write.address == kNoNode) {
      memory_.needs_cells = true;
      return;
    }
    const auto [order, is_new] = is_first_.try_emplace({write.process, other.process});
    if (is_new) order->second = words_.fresh(1);
    Segment theirs = clip(words_, other.bits, low, end);
    const NodeId collides = words_.both(theirs.enable, words_.equal(other.address, write.address));
    theirs.enable = words_.both(collides, order->second);
    theirs.low -= write.bits.low;
    write.bits.value = after(words_, {theirs}, write.bits.value);
  }

  Draft& draft_;
  WordBuilder& words_;
  Variable& memory_;
  Sort sort_;
  Clocking& clocking_;
  Steps& steps_;
  std::map<std::pair<ProcessId, ProcessId>, NodeId> is_first_;
};

}  // namespace

void build_memories(Draft& draft, Clocking& clocking, Steps& steps) {
  for (Variable& variable : draft.variables) {
    if (!variable.is_memory) continue;
    draft.define(variable.contents, MemoryBuilder(draft, variable, clocking, steps).contents());
  }
}

}  // namespace kavy::draft
