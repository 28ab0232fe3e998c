#include "cache/journal.hpp"

#include <zlib.h>

#include <cstdint>
#include <exception>
#include <utility>

namespace kavy::cache {
namespace {

constexpr std::string_view kFirstLine = "kavy cache 1\n";
constexpr std::uint64_t kMostDepth = 1U << 30;

enum class Kind : std::uint8_t { header, trace, layer, member, ranking, count };

struct Damaged : std::exception {};

std::uint64_t checksum(std::string_view bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

class Writer {
 public:
  Writer() = default;
  explicit Writer(Kind kind) { number(static_cast<std::uint64_t>(kind)); }

  void number(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes_ += static_cast<char>(value | 0x80);
    bytes_ += static_cast<char>(value);
  }
  void text(std::string_view value) {
    number(value.size());
    bytes_ += value;
  }
  /// Never empty, so that the size of a file bounds the length of a trace.
  void bits(const std::vector<bool>& values) {
    std::string packed(values.size() / 8 + 1, 0);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i]) packed[i / 8] = static_cast<char>(packed[i / 8] | 1 << i % 8);
    }
    bytes_ += packed;
  }

  std::string record() const {
    Writer framed;
    framed.number(checksum(bytes_));
    framed.text(bytes_);
    return std::move(framed.bytes_);
  }

 private:
  std::string bytes_;
};

/// Throws Damaged.
class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  bool is_done() const { return rest_.empty(); }

  std::uint64_t number() {
    std::uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      const auto byte = static_cast<std::uint8_t>(take(1)[0]);
      value |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return value;
    }
    throw Damaged();
  }
  std::uint64_t below(std::uint64_t bound) {
    const std::uint64_t value = number();
    if (value >= bound) throw Damaged();
    return value;
  }
  /// Of items that take a byte or more each.
  std::size_t count() { return below(rest_.size()); }
  Lit literal(std::size_t nodes) {
    return Lit::from_code(static_cast<std::uint32_t>(below(2 * std::min(nodes, kMaxNodes))));
  }
  std::string_view text() { return take(number()); }
  std::vector<bool> bits(std::size_t size) {
    const std::string_view packed = take(size / 8 + 1);
    std::vector<bool> values(size);
    for (std::size_t i = 0; i < size; ++i) values[i] = (packed[i / 8] >> i % 8 & 1) != 0;
    return values;
  }

  Reader record() {
    const std::uint64_t expected = number();
    const std::string_view content = text();
    if (checksum(content) != expected) throw Damaged();
    return Reader(content);
  }

 private:
  std::string_view take(std::size_t size) {
    if (size > rest_.size()) throw Damaged();
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::string_view rest_;
};

void write(Writer& out, const Fragment& fragment) {
  out.number(fragment.history.size());
  out.number(fragment.free_leaves);
  out.number(fragment.gates.size());
  for (const Fragment::Gate& gate : fragment.gates) {
    out.number(gate.left.code());
    out.number(gate.right.code());
    out.number(gate.wire);
    if (gate.wire != 0) out.number(gate.is_inverted ? 1 : 0);
  }
  for (const Fragment::History& latch : fragment.history) {
    out.number(latch.next.code());
    out.number(latch.reset ? 1 : 0);
  }
  out.number(fragment.signals.size());
  for (const Lit signal : fragment.signals) out.number(signal.code());
}

Fragment read_fragment(Reader& in, const Directory& directory) {
  Fragment fragment;
  fragment.history.resize(in.count());
  fragment.free_leaves = in.count();
  fragment.gates.resize(in.count());
  std::size_t nodes = 1 + directory.inputs.size() + directory.latches.size() +
                      fragment.history.size() + fragment.free_leaves;
  for (Fragment::Gate& gate : fragment.gates) {
    gate = {in.literal(nodes), in.literal(nodes), in.number()};
    gate.is_inverted = gate.wire != 0 && in.number() != 0;
    ++nodes;
  }
  for (Fragment::History& latch : fragment.history) latch = {in.literal(nodes), in.number() != 0};
  fragment.signals.resize(in.count());
  for (Lit& signal : fragment.signals) signal = in.literal(nodes);
  return fragment;
}

void write(Writer& out, const Member& member) {
  out.number(member.property);
  out.number(member.k);
  out.number(member.depth + 1);
  out.number(member.milliseconds);
}

Member read_member(Reader& in, const Directory& directory) {
  return {in.below(directory.properties.size()), static_cast<int>(in.below(kMostDepth)),
          static_cast<int>(in.below(kMostDepth)) - 1, in.number()};
}

StoredTrace read_trace(Reader& in, const Directory& directory) {
  StoredTrace trace{in.below(directory.properties.size()), {}};
  const std::size_t steps = in.count();
  if (steps == 0) throw Damaged();
  if (const std::size_t loop = in.below(steps + 1); loop < steps) trace.run.loop_start = loop;
  trace.run.initial_state = in.bits(directory.latches.size());
  while (trace.run.inputs.size() < steps)
    trace.run.inputs.push_back(in.bits(directory.inputs.size()));
  return trace;
}

Layer read_layer(Reader& in, const Directory& directory) {
  Layer layer{read_fragment(in, directory), {}};
  while (layer.stated.size() < layer.lemmas.signals.size())
    layer.stated.push_back(in.below(directory.properties.size() + 1) - 1);
  return layer;
}

StoredRanking read_ranking(Reader& in, const Directory& directory) {
  StoredRanking ranking{read_member(in, directory), read_fragment(in, directory)};
  ranking.starved = in.below(ranking.fragment.signals.size());
  if (ranking.starved + ranking.fragment.free_leaves >= ranking.fragment.signals.size())
    throw Damaged();
  return ranking;
}

Journal read_header(Reader in) {
  if (in.number() != static_cast<std::uint64_t>(Kind::header)) throw Damaged();
  Journal journal;
  journal.refinement = in.text();
  Directory& directory = journal.directory;
  for (auto* list : {&directory.inputs, &directory.latches, &directory.properties}) {
    list->resize(in.count());
    for (Keys& keys : *list) {
      for (Hash& key : keys) key = in.number();
    }
  }
  return journal;
}

void read_record(Reader in, Journal& journal) {
  const auto kind = static_cast<Kind>(in.below(static_cast<std::uint64_t>(Kind::count)));
  if (kind == Kind::trace) {
    journal.traces.push_back(read_trace(in, journal.directory));
  } else if (kind == Kind::layer) {
    journal.layers.push_back(read_layer(in, journal.directory));
  } else if (kind == Kind::member && !journal.layers.empty()) {
    journal.layers.back().members.push_back(read_member(in, journal.directory));
  } else if (kind == Kind::ranking) {
    journal.rankings.push_back(read_ranking(in, journal.directory));
  } else {
    throw Damaged();
  }
}

}  // namespace

std::string encode_header(const std::string& refinement, const Directory& directory) {
  Writer out(Kind::header);
  out.text(refinement);
  for (const auto* list : {&directory.inputs, &directory.latches, &directory.properties}) {
    out.number(list->size());
    for (const Keys& keys : *list) {
      for (const Hash key : keys) out.number(key);
    }
  }
  return std::string(kFirstLine) + out.record();
}

std::string encode(const StoredTrace& trace) {
  Writer out(Kind::trace);
  out.number(trace.property);
  out.number(trace.run.inputs.size());
  out.number(trace.run.loop_start.value_or(trace.run.inputs.size()));
  out.bits(trace.run.initial_state);
  for (const std::vector<bool>& inputs : trace.run.inputs) out.bits(inputs);
  return out.record();
}

std::string encode(const Layer& layer) {
  Writer out(Kind::layer);
  write(out, layer.lemmas);
  for (const std::size_t property : layer.stated) out.number(property + 1);
  return out.record();
}

std::string encode(const Member& member) {
  Writer out(Kind::member);
  write(out, member);
  return out.record();
}

std::string encode(const StoredRanking& ranking) {
  Writer out(Kind::ranking);
  write(out, ranking.member);
  write(out, ranking.fragment);
  out.number(ranking.starved);
  return out.record();
}

std::optional<Journal> decode(std::string_view bytes, Effort& effort) {
  if (!bytes.starts_with(kFirstLine)) return std::nullopt;
  Reader in(bytes.substr(kFirstLine.size()));
  std::optional<Journal> journal;
  try {
    journal = read_header(in.record());
    while (!in.is_done()) {
      effort.spend(kTicksPerMillisecond / 10);
      read_record(in.record(), *journal);
    }
  } catch (const Damaged&) {
    // A run that is killed, or is still writing, leaves half a record.
  }
  return journal;
}

}  // namespace kavy::cache
