#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "kavy/options.hpp"

namespace kavy::cli {

/// --engine, --sel, --threads, --max-depth, --seed, --property, --no-simplify, --no-vacuity and
/// --disable.
void add_search_flags(Flags& flags, Options& options);
void add_cache_flags(Flags& flags, Options& options);
/// --timeout and --memory.
void add_limit_flags(Flags& flags, Options& options);
/// The flags for Verilog. File lists take their places among `sources`, as that is being filled.
void add_load_flags(Flags& flags, LoadOptions& options, const std::vector<std::string>& sources);

/// Makes each of `flags` also append itself to `arguments`, spelled for another kavy process.
void record_flags(Flags& flags, std::vector<std::string>& arguments);

using Setter = std::function<void(const std::string&)>;
Setter store(std::string& target);
Setter append(std::vector<std::string>& target);
Setter turn_on(bool& target);

/// Throws UsageError unless `text` is a whole number in the range.
std::uint64_t parse_integer(const std::string& text, std::uint64_t least, std::uint64_t most);

}  // namespace kavy::cli
