#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/verilog/yosys/sources.hpp"

namespace kavy {

/// What the preprocessed text shows and the netlist does not: the modules, the lines of
/// assertions, and the assertions that Yosys would drop.
class Outline {
 public:
  /// Throws InputError for a `bind`, and for an assertion after `translate_off`.
  Outline(std::string_view preprocessed, const Sources& sources, Effort& effort);

  struct Module {
    std::string place;
    bool has_assertions = false;
  };

  const std::map<std::string, Module>& modules() const { return modules_; }
  /// The modules that no other instantiates.
  std::vector<std::string> roots() const;
  /// The names that are used as a module's might be, and are no module's.
  std::vector<std::string> missing_modules() const;
  /// "file:line" in our names; empty if there is none.
  std::string first_instance(const std::string& module) const;

  bool is_interface_member(const std::string& name) const {
    return interface_members_.contains(name);
  }

  /// These go by the last part of a name, in whichever module.
  bool counts_a_loop(const std::string& name) const { return loop_variables_.contains(name); }
  /// Whether it stands alone between brackets, or alone in a $signed() there.
  bool is_index(const std::string& name) const { return indices_.contains(name); }
  bool is_signed_index(const std::string& name) const { return signed_indices_.contains(name); }

  /// "file:line" for a cell whose place Yosys gives as `ranges`. A range starts where the token
  /// before ended, and flattening adds the ranges of instances.
  std::string place_of(std::string_view ranges) const;

  /// How to write what Yosys cannot read at "file:line", in our names; empty if nothing is known.
  std::string advice(const std::string& place) const;

 private:
  class Reader;

  const Sources& sources_;
  std::map<std::string, Module> modules_;
  /// Names that are used as a type, each with the first place.
  std::map<std::string, std::string> instantiated_;
  std::set<std::string> interface_members_;
  std::set<std::string> loop_variables_;
  std::set<std::string> indices_;
  std::set<std::string> signed_indices_;
  std::map<std::string, std::set<std::size_t>, std::less<>> assertion_lines_;
  std::map<std::string, std::string_view> advice_;
};

}  // namespace kavy
