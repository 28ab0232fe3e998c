#include "cli/shared_flags.hpp"

#include <fmt/core.h>

#include <charconv>
#include <climits>
#include <cmath>
#include <utility>

namespace kavy::cli {
namespace {

template <typename Value>
using Choices = std::vector<std::pair<std::string, Value>>;

template <typename Value>
Flag choose(Flag flag, Value& target, const Choices<Value>& choices) {
  for (const auto& choice : choices) flag.choices.push_back(choice.first);
  flag.set = [&target, choices](const std::string& text) {
    std::string names;
    for (const auto& [name, value] : choices) {
      if (name == text) {
        target = value;
        return;
      }
      names += (names.empty() ? "" : ", ") + name;
    }
    throw UsageError(fmt::format("'{}' is not one of {}", text, names));
  };
  return flag;
}

double parse_seconds(const std::string& text) {
  double seconds = 0;
  const char* const limit = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), limit, seconds);
  if (error != std::errc() || end != limit || !std::isfinite(seconds) || seconds <= 0) {
    throw UsageError(fmt::format("'{}' is not a number of seconds above 0", text));
  }
  return seconds;
}

void add_group(Flags& flags, const std::string& group, Flags members) {
  for (Flag& flag : members) {
    flag.group = group;
    flags.push_back(std::move(flag));
  }
}

}  // namespace

Setter store(std::string& target) {
  return [&target](const std::string& text) {
    if (text.empty()) throw UsageError("the value is empty");
    target = text;
  };
}

Setter append(std::vector<std::string>& target) {
  return [&target](const std::string& text) { store(target.emplace_back())(text); };
}

Setter turn_on(bool& target) {
  return [&target](const std::string&) { target = true; };
}

std::uint64_t parse_integer(const std::string& text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t value = 0;
  const char* const limit = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), limit, value);
  if (error != std::errc() || end != limit || value < least || value > most) {
    throw UsageError(fmt::format("'{}' is not a whole number from {} to {}", text, least, most));
  }
  return value;
}

void add_search_flags(Flags& flags, Options& options) {
  constexpr unsigned kMostThreads = 1024;
  const Flag engine = choose({"--engine",
                              "ENGINE",
                              "auto (a portfolio; default), kavy, vanilla, avy, pdr, kind or bmc",
                              {}},
                             options.engine,
                             Choices<Engine>{{"auto", Engine::automatic},
                                             {"kavy", Engine::kavy},
                                             {"vanilla", Engine::vanilla},
                                             {"avy", Engine::avy},
                                             {"pdr", Engine::pdr},
                                             {"kind", Engine::kind},
                                             {"bmc", Engine::bmc}});
  const Flag sel = choose(
      {"--sel", "SEARCH", "top-down or bottom-up: kAvy's exact search for the maximal SEL", {}},
      options.sel,
      Choices<SelSearch>{{"top-down", SelSearch::top_down}, {"bottom-up", SelSearch::bottom_up}});
  const Setter threads = [&options](const std::string& text) {
    options.threads = static_cast<unsigned>(parse_integer(text, 1, kMostThreads));
  };
  const Setter max_depth = [&options](const std::string& text) {
    options.max_depth = static_cast<int>(parse_integer(text, 0, INT_MAX / 2));
  };
  const Setter seed = [&options](const std::string& text) {
    options.seed = parse_integer(text, 0, UINT64_MAX);
  };
  const Setter no_vacuity = [&options](const std::string&) { options.check_vacuity = false; };
  const Setter no_simplify = [&options](const std::string&) { options.simplify = false; };
  add_group(
      flags, "Search",
      {{"--property", "NAME", "Check only this property; repeatable", append(options.properties),
        true},
       engine,
       sel,
       {"--threads", "N", "Threads to use (default: all cores)", threads},
       {"--max-depth", "N", "Stop once steps 0 to N are shown free of failures", max_depth},
       {"--seed", "N", "Seed of all random choices (default: 0)", seed},
       {"--no-simplify", "", "Give the engine the circuit as it was read", no_simplify},
       {"--no-vacuity", "", "Do not check whether proved implications are vacuous", no_vacuity},
       {"--disable", "TECHNIQUE", "Switch a technique off, to measure its gain; repeatable",
        append(options.disabled_techniques), true}});
}

void add_cache_flags(Flags& flags, Options& options) {
  const Setter size = [&options](const std::string& text) {
    options.cache_megabytes = parse_integer(text, 1, UINT32_MAX);
  };
  add_group(flags, "Search",
            {{"--cache", "DIR", "Keep proofs and traces here, and start from them the next time",
              store(options.cache_directory)},
             {"--cache-size", "MB", "The most that the cache may hold (default: 256)", size}});
}

void add_limit_flags(Flags& flags, Options& options) {
  const Setter timeout = [&options](const std::string& text) {
    options.timeout_seconds = parse_seconds(text);
  };
  const Setter memory = [&options](const std::string& text) {
    options.memory_megabytes = parse_integer(text, 1, UINT32_MAX);
  };
  add_group(flags, "Limits",
            {{"--timeout", "SECONDS", "Wall-clock time, reading included (default: none)", timeout},
             {"--memory", "MB", "Resident memory (default: 7/8 of what there is)", memory}});
}

void add_load_flags(Flags& flags, LoadOptions& options, const std::vector<std::string>& sources) {
  const auto add_list = [&](bool relative_to_list) {
    return [&options, &sources, relative_to_list](const std::string& text) {
      store(options.file_lists.emplace_back(FileList{"", relative_to_list, sources.size()}).path)(
          text);
    };
  };
  const Flag reader =
      choose({"--reader", "READER", "slang (default, where the build has it) or yosys", {}},
             options.reader, Choices<Reader>{{"slang", Reader::slang}, {"yosys", Reader::yosys}});
  add_group(
      flags, "Verilog",
      {{"--top", "MODULE", "The top module (default: the only candidate)", store(options.top)},
       {"-D,--define", "NAME[=VALUE]", "Define a macro; repeatable", append(options.defines), true},
       {"-U,--undefine", "NAME", "Remove a macro, such as FORMAL or YOSYS; repeatable",
        append(options.undefines), true},
       {"-f,--file-list", "LIST", "A simulator's list of sources and options; repeatable",
        add_list(false), true},
       {"-F,--relative-file-list", "LIST", "The same, with paths relative to the list; repeatable",
        add_list(true), true},
       {"-y,--library-dir", "DIR", "Look for missing modules here, by their names; repeatable",
        append(options.library_directories), true},
       {"-I,--include", "DIR", "Look for included files here; repeatable",
        append(options.include_directories), true},
       {"--param", "NAME=VALUE", "Set a parameter of the top module; repeatable",
        append(options.parameters), true},
       {"--reset", "SIGNAL", "Start every run with this reset input active; repeatable",
        append(options.resets), true},
       {"--cut", "SIGNAL", "Make this signal free, by its path; repeatable", append(options.cuts),
        true},
       {"--blackbox", "MODULE", "Make this module's outputs free; repeatable",
        append(options.black_boxes), true},
       reader});
}

void record_flags(Flags& flags, std::vector<std::string>& arguments) {
  for (Flag& flag : flags) {
    const std::string name = flag.names.substr(flag.names.rfind(',') + 1);
    flag.set = [&arguments, name, is_switch = flag.value_name.empty(),
                set = std::move(flag.set)](const std::string& value) {
      set(value);
      arguments.push_back(is_switch ? name : name + "=" + value);
    };
  }
}

}  // namespace kavy::cli
