#include "formats/verilog/draft/procedure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>

#include "formats/verilog/draft/satisfiable.hpp"

namespace kavy::draft {
namespace {

constexpr Store::Key kLocalKeys = Store::Key{1} << 40;

/// Calls `visit(position, low, width)` for the part of each cell that the bits cover.
template <typename Visit>
void for_cells(const Variable& variable, std::uint64_t low, std::uint32_t width, Visit visit) {
  for (const std::uint64_t end = low + width; low < end;) {
    const auto within = static_cast<std::uint32_t>(low % variable.cell_width);
    const auto length = static_cast<std::uint32_t>(
        std::min<std::uint64_t>(variable.cell_width - within, end - low));
    visit(low / variable.cell_width, within, length);
    low += length;
  }
}

}  // namespace

Procedure::Procedure(Draft& draft, Process process)
    : draft_(draft),
      words_(draft.words),
      id_(draft.add(std::move(process))),
      kind_(draft.processes[id_].kind),
      store_(draft.words) {}

Store::Key Procedure::key_of(const Variable& variable, std::uint64_t position, Assignment how) {
  const Store::Key cell = variable.first_cell + position;
  if (variable.role == Variable::Role::local) return kLocalKeys + cell;
  return 2 * cell + (how == Assignment::nonblocking ? 1 : 0);
}

Variable& Procedure::add_local(Variable variable) {
  if (variable.cell_count() > kMaxWidth)
    throw std::length_error(
        fmt::format("{} is above the limit of a local variable", variable.name));
  variable.role = Variable::Role::local;
  variable.first_cell = local_cells_;
  local_cells_ += static_cast<CellId>(variable.cell_count());
  return locals_.emplace_back(std::move(variable));
}

void Procedure::release(const Variable& local) {
  for (std::uint64_t i = 0; i < local.cell_count(); ++i)
    store_.forget(key_of(local, i, Assignment::blocking));
}

void Procedure::note_read(const Variable& variable, std::uint64_t low, std::uint64_t width) {
  if (kind_ == Process::Kind::continuous || kind_ == Process::Kind::combinational)
    reads_.push_back({&variable, low, low + width, is_in_call});
}

bool Procedure::may_hold(NodeId bit) {
  const auto [known, is_new] = may_hold_.try_emplace(bit);
  if (is_new) known->second = draft::may_hold(words_, bit);
  return known->second;
}

bool Procedure::has_written(const Variable& variable) const {
  if (variable.is_memory) return memories_.contains(variable.contents);
  const auto next = store_.all().lower_bound(key_of(variable, 0, Assignment::blocking));
  return next != store_.all().end() &&
         next->first < key_of(variable, variable.cell_count(), Assignment::blocking);
}

NodeId Procedure::read(const Variable& variable, std::uint64_t low, std::uint32_t width) {
  std::vector<NodeId> parts;
  for_cells(variable, low, width, [&](auto position, auto within, auto length) {
    parts.push_back(read_cell(variable, position, within, length));
  });
  return words_.join(parts);
}

NodeId Procedure::sample(const Variable& variable, std::uint64_t low, std::uint32_t width) {
  std::vector<NodeId> parts;
  for_cells(variable, low, width, [&](auto position, auto within, auto length) {
    parts.push_back(read_wire(variable.first_cell + position, within, length));
  });
  return words_.join(parts);
}

NodeId Procedure::read_cell(const Variable& variable, std::uint64_t position, std::uint32_t low,
                            std::uint32_t width) {
  const Segments& written = store_.written(key_of(variable, position, Assignment::blocking));
  const bool is_local = variable.role == Variable::Role::local;
  std::vector<NodeId> parts;
  for (const Segment& piece : pieces(words_, written, low, low + width)) {
    const bool is_written = piece.value != kNoNode;
    // A register's old value costs nothing, but elsewhere it is a latch or an x.
    if (is_written &&
        (words_.is_ones(piece.enable) ||
         ((is_local ? !variable.starts_at_zero : kind_ == Process::Kind::combinational) &&
          !may_hold(words_.both(store_.path(), words_.invert(piece.enable)))))) {
      parts.push_back(piece.value);
      continue;
    }
    const NodeId before =
        is_local ? draft_.undefined(piece.width, variable.starts_at_zero)
                 : read_outside(variable, variable.first_cell + position, piece.low, piece.width);
    parts.push_back(is_written ? words_.ite(piece.enable, piece.value, before) : before);
  }
  return words_.join(parts);
}

NodeId Procedure::read_wire(CellId id, std::uint32_t low, std::uint32_t width) {
  Cell& cell = draft_.cells[id];
  cell.is_read = true;
  return words_.slice(draft_.wire(id), low, width);
}

NodeId Procedure::read_outside(const Variable& variable, CellId cell, std::uint32_t low,
                               std::uint32_t width) {
  const NodeId settled = read_wire(cell, low, width);
  std::vector<ProcessId>& readers = draft_.cells[cell].readers;
  if (kind_ == Process::Kind::clocked && readers.size() < 2 && !std::ranges::count(readers, id_))
    readers.push_back(id_);
  note_read(variable, std::uint64_t{cell - variable.first_cell} * variable.cell_width + low, width);
  const bool may_write_later =
      (kind_ == Process::Kind::combinational || kind_ == Process::Kind::initial) &&
      !variable.is_net;
  if (!may_write_later) return settled;
  const auto [known, is_new] = early_wires_.try_emplace(settled);
  if (is_new) {
    known->second = draft_.new_wire({width});
    early_read_of_wire_.emplace(known->second, early_reads_.size());
    early_reads_.push_back({cell, low, width, known->second, time_});
  }
  return known->second;
}

NodeId Procedure::sample_word(const Variable& memory, NodeId address) {
  return words_.make(Op::read, memory.contents, address);
}

NodeId Procedure::read_word(const Variable& memory, NodeId address) {
  note_read(memory, 0, memory.width());
  NodeId word = sample_word(memory, address);
  const auto log = memories_.find(memory.contents);
  if (log == memories_.end()) return word;
  // From the last write that surely replaces the word.
  std::vector<Segment> writes;
  for (auto w = log->second.blocking.rbegin(); w != log->second.blocking.rend(); ++w) {
    words_.effort().spend(1);
    const bool is_any = w->address == kNoNode;
    if (!is_any && w->address != address && words_.is_constant(w->address) &&
        words_.is_constant(address))
      continue;
    Segment& bits = writes.emplace_back(w->bits);
    if (!is_any) bits.enable = words_.both(bits.enable, words_.equal(w->address, address));
    if (words_.is_ones(bits.enable) && bits.width == memory.cell_width) break;
  }
  for (auto bits = writes.rbegin(); bits != writes.rend(); ++bits)
    word = after(words_, {*bits}, word);
  return word;
}

void Procedure::write(const Variable& variable, std::uint64_t low, NodeId value, NodeId when,
                      Assignment how) {
  // A continuous assignment reads the settled value of what it drives.
  if (kind_ == Process::Kind::continuous) how = Assignment::nonblocking;
  std::uint32_t done = 0;
  for_cells(variable, low, words_.width(value), [&](auto position, auto within, auto length) {
    const Segment bits{within, length, words_.slice(value, done, length), when};
    store_.write(key_of(variable, position, how), bits);
    done += length;
    if (kind_ == Process::Kind::combinational && variable.role != Variable::Role::local &&
        draft_.cells[variable.first_cell + position].is_read)
      history_[variable.first_cell + position].emplace_back(++time_, bits);
  });
}

void Procedure::write_word(Variable& memory, NodeId address, Segment bits, Assignment how) {
  if (kind_ == Process::Kind::continuous || kind_ == Process::Kind::combinational)
    memory.needs_cells = true;
  bits.enable = words_.both(bits.enable, store_.path());
  if (words_.is_zero(bits.enable)) return;
  MemoryLog& log = memories_.try_emplace(memory.contents, MemoryLog{&memory}).first->second;
  (how == Assignment::blocking ? log.blocking : log.nonblocking).push_back({address, bits, id_});
}

void Procedure::finish() {
  for (auto entry = store_.all().begin();
       entry != store_.all().end() && entry->first < kLocalKeys;) {
    const auto cell = static_cast<CellId>(entry->first / 2);
    Segments written = store_.written(2 * Store::Key{cell});
    const bool is_blocking = !written.empty();
    for (const Segment& later : store_.written(2 * Store::Key{cell} + 1))
      overwrite(words_, written, later);
    add_drivers(cell, written, is_blocking);
    entry = store_.all().upper_bound(2 * Store::Key{cell} + 1);
  }
  for (const EarlyRead& read : early_reads_) answer(read);
  for (auto& [contents, log] : memories_) {
    std::vector<WordWrite>& writes = log.memory->writes;
    writes.insert(writes.end(), log.blocking.begin(), log.blocking.end());
    writes.insert(writes.end(), log.nonblocking.begin(), log.nonblocking.end());
  }
}

void Procedure::add_drivers(CellId id, const Segments& written, bool is_blocking) {
  Cell& cell = draft_.cells[id];
  const bool is_initial = kind_ == Process::Kind::initial || kind_ == Process::Kind::declaration;
  for (Segment bits : written) {
    if (kind_ == Process::Kind::combinational) {
      bits = without_holds(id, bits);
      if (!may_hold(words_.invert(bits.enable))) bits.enable = words_.bit(true);
    } else if (kind_ == Process::Kind::continuous && !words_.is_ones(bits.enable)) {
      draft_.messages.refuse(process().place,
                             fmt::format("the bits of {} that this drives are not always the same",
                                         draft_.name_of(id)),
                             "move the assignment into always_comb");
    }
    (is_initial ? cell.initialisers : cell.drivers).push_back({bits, id_, is_blocking});
  }
}

/// `q = en ? d : q` in a block is a latch, and no loop.
Segment Procedure::without_holds(CellId cell, const Segment& written) {
  if (!history_.contains(cell)) return written;
  const auto is_own_value = [&](NodeId value) {
    const WordNode node = words_.node(value);
    const auto read = early_read_of_wire_.find(node.op == Op::slice ? node.args[0] : value);
    if (read == early_read_of_wire_.end()) return false;
    const EarlyRead& source = early_reads_[read->second];
    return source.cell == cell &&
           source.low + (node.op == Op::slice ? node.parameter : 0) == written.low;
  };
  std::unordered_map<NodeId, std::pair<NodeId, NodeId>> known;
  // Gives the enable and the value.
  const std::function<std::pair<NodeId, NodeId>(NodeId)> peel = [&](NodeId value) {
    if (is_own_value(value)) return std::pair(words_.bit(false), words_.constant(written.width, 0));
    const WordNode node = words_.node(value);
    if (node.op != Op::ite) return std::pair(words_.bit(true), value);
    if (known.contains(value)) return known[value];
    const auto [then_on, then] = peel(node.args[1]);
    const auto [else_on, otherwise] = peel(node.args[2]);
    const NodeId chosen = words_.is_zero(then_on)   ? otherwise
                          : words_.is_zero(else_on) ? then
                                                    : words_.ite(node.args[0], then, otherwise);
    return known[value] = std::pair(words_.ite(node.args[0], then_on, else_on), chosen);
  };
  const auto [enable, value] = peel(written.value);
  return {written.low, written.width, value, words_.both(written.enable, enable)};
}

void Procedure::answer(const EarlyRead& read) {
  const Segments& written = store_.written(2 * Store::Key{read.cell});
  std::vector<NodeId> parts;
  for (const Segment& piece : pieces(words_, written, read.low, read.low + read.width)) {
    parts.push_back(piece.value == kNoNode ? read_wire(read.cell, piece.low, piece.width)
                                           : value_before(read, piece));
  }
  draft_.define(read.wire, words_.join(parts));
}

/// Of bits that the procedure itself writes.
NodeId Procedure::value_before(const EarlyRead& read, const Segment& piece) {
  const Cell& cell = draft_.cells[read.cell];
  if (kind_ == Process::Kind::initial) {
    Segments declared;
    for (const Driver& driver : cell.initialisers) {
      if (driver.process != id_) overwrite(words_, declared, driver.bits);
    }
    const NodeId start = draft_.undefined(cell.variable->cell_width, cell.variable->starts_at_zero);
    return words_.slice(after(words_, declared, start), piece.low, piece.width);
  }
  const NodeId held = words_.slice(draft_.stored(read.cell), piece.low, piece.width);
  const bool is_written_later = std::ranges::any_of(history_[read.cell], [&](const auto& write) {
    return write.first > read.time && write.second.low < piece.end() &&
           piece.low < write.second.end();
  });
  if (!is_written_later) return held;
  // A simulator shows the old value until the block runs again, and synthesis shows the new one.
  const NodeId is_stale = words_.fresh(1);
  draft_.caveats[is_stale] = {
      process().place,
      fmt::format("this block reads {} before it writes it, so it may see the old value or the new",
                  draft_.name_of(read.cell))};
  return words_.ite(is_stale, held, read_wire(read.cell, piece.low, piece.width));
}

}  // namespace kavy::draft
