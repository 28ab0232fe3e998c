#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <set>
#include <unordered_map>
#include <vector>

#include "formats/verilog/draft/draft.hpp"
#include "formats/verilog/draft/store.hpp"

namespace kavy::draft {

enum class Assignment : std::uint8_t { blocking, nonblocking };

/// One run of a process, on symbolic values. What it has written in the end drives the design.
class Procedure {
 public:
  struct Read {
    const Variable* variable;
    std::uint64_t low;
    std::uint64_t end;
    bool is_in_call = false;
  };

  Procedure(Draft& draft, Process process);

  ProcessId id() const { return id_; }
  Process& process() { return draft_.processes[id_]; }
  Store& store() { return store_; }

  /// A variable of a call or block, which no other process can see.
  Variable& add_local(Variable variable);
  void release(const Variable& local);

  /// Bits of the variable as one word, or of one word of a memory.
  NodeId read(const Variable& variable, std::uint64_t low, std::uint32_t width);
  NodeId read_word(const Variable& memory, NodeId address);
  /// The same as other processes see it, whatever this one has written.
  NodeId sample(const Variable& variable, std::uint64_t low, std::uint32_t width);
  NodeId sample_word(const Variable& memory, NodeId address);
  /// Whether any of it is written so far.
  bool has_written(const Variable& variable) const;
  /// What came from outside, if the process is continuous or combinational.
  const std::vector<Read>& reads() const { return reads_; }
  /// Marks the reads that follow.
  bool is_in_call = false;

  void write(const Variable& variable, std::uint64_t low, NodeId value, NodeId when,
             Assignment how);
  /// The address is kNoNode for every word.
  void write_word(Variable& memory, NodeId address, Segment bits, Assignment how);

  void note_test(NodeId condition) {
    if (process().events.size() > 1) process().tests.push_back(condition);
  }

  void finish();

 private:
  /// Bits that were read before the procedure had surely written them.
  struct EarlyRead {
    CellId cell;
    std::uint32_t low;
    std::uint32_t width;
    NodeId wire;
    std::uint64_t time;
  };
  struct MemoryLog {
    Variable* memory;
    std::vector<WordWrite> blocking = {};
    std::vector<WordWrite> nonblocking = {};
  };

  static Store::Key key_of(const Variable& variable, std::uint64_t position, Assignment how);
  NodeId read_cell(const Variable& variable, std::uint64_t position, std::uint32_t low,
                   std::uint32_t width);
  NodeId read_outside(const Variable& variable, CellId cell, std::uint32_t low,
                      std::uint32_t width);
  NodeId read_wire(CellId cell, std::uint32_t low, std::uint32_t width);
  void note_read(const Variable& variable, std::uint64_t low, std::uint64_t width);
  bool may_hold(NodeId bit);
  void add_drivers(CellId cell, const Segments& written, bool is_blocking);
  Segment without_holds(CellId cell, const Segment& written);
  void answer(const EarlyRead& read);
  NodeId value_before(const EarlyRead& read, const Segment& piece);

  Draft& draft_;
  WordBuilder& words_;
  ProcessId id_;
  Process::Kind kind_;
  Store store_;
  std::deque<Variable> locals_;
  CellId local_cells_ = 0;
  std::map<NodeId, MemoryLog> memories_;
  std::vector<Read> reads_;
  std::vector<EarlyRead> early_reads_;
  std::unordered_map<NodeId, std::size_t> early_read_of_wire_;
  /// From the settled value of some bits to their wire here.
  std::unordered_map<NodeId, NodeId> early_wires_;
  /// Per cell, when which bits were written.
  std::map<CellId, std::vector<std::pair<std::uint64_t, Segment>>> history_;
  std::uint64_t time_ = 0;
  std::unordered_map<NodeId, bool> may_hold_;
};

}  // namespace kavy::draft
