#include "formats/verilog/yosys/outline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "formats/verilog/tokens.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

constexpr std::string_view kClockedAdvice =
    "this Yosys reads no clocked or named properties. Write \"always @(posedge clk) if (!rst) "
    "assert (b);\" for \"assert property (@(posedge clk) disable iff (rst) b);\", with \"if (a)\" "
    "for \"a |->\" and \"if ($past(a))\" for \"a |=>\"";

/// By the tokens that start a construct, without spaces.
constexpr std::pair<std::string_view, std::string_view> kAdvice[] = {
    {"property(@", kClockedAdvice},
    {"disableiff", kClockedAdvice},
    {"endproperty", kClockedAdvice},
    {"defaultclocking", kClockedAdvice},
    {"defaultdisable", kClockedAdvice},
    {"|->", "this Yosys reads no implications. Write \"if (a) assert (b);\" for \"a |-> b\""},
    {"|=>",
     "this Yosys reads no implications. Write \"always @(posedge clk) if ($past(a)) assert (b);\" "
     "for \"a |=> b\", and guard it against the first cycle"},
    {"##",
     "this Yosys reads no sequences. Write \"$past(a, 2) && b\" in a clocked block for \"a ##2 "
     "b\""},
    {"else$", "this Yosys reads no action blocks. End the assertion at its \")\" with \";\""},
    {"assert#", "this Yosys reads no deferred assertions. Write \"assert (a);\" without \"#0\""},
};

bool is_assertion_keyword(std::string_view word) {
  return word == "assert" || word == "assume" || word == "cover" || word == "restrict";
}

bool is_pragma(const Token& comment, std::string_view name) {
  Effort effort;
  const std::vector<Token> words = tokenize_verilog(comment.text.substr(2), effort);
  return words.size() >= 2 && (words[0].text == "synopsys" || words[0].text == "synthesis") &&
         words[1].text == name;
}

std::size_t number_at(std::string_view text) {
  return std::strtoul(std::string(text.substr(0, 10)).c_str(), nullptr, 10);
}

}  // namespace

class Outline::Reader {
 public:
  Reader(Outline& outline, std::vector<Token> tokens)
      : outline_(outline), tokens_(std::move(tokens)) {}

  void read(Effort& effort) {
    for (; position_ < tokens_.size(); ++position_) {
      effort.spend(10);
      const Token& token = tokens_[position_];
      if (token.is_comment()) {
        skipping_ =
            is_pragma(token, "translate_off") || (skipping_ && !is_pragma(token, "translate_on"));
      } else if (token.text[0] == '`') {
        follow_directive(token);
      } else {
        read_code(token);
      }
    }
  }

 private:
  struct File {
    std::string name;
    /// The line of the preprocessed text that is line 0 of this file.
    std::size_t origin = 0;
    /// Where its `include is.
    std::size_t line_in_parent = 0;
  };

  /// The next tokens that are not comments.
  Token ahead(std::size_t count) const {
    for (std::size_t i = position_; i < tokens_.size(); ++i) {
      if (!tokens_[i].is_comment() && count-- == 0) return tokens_[i];
    }
    return {";"};
  }

  std::size_t line() const { return tokens_[position_].line - files_.back().origin; }
  std::string place() const { return fmt::format("{}:{}", files_.back().name, line()); }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", outline_.sources_.restore_names(place()), cause));
  }

  void follow_directive(const Token& token) {
    if (token.text == "`file_push") {
      files_.push_back({std::string(ahead(1).bare()), token.line, line()});
    } else if (token.text == "`line") {
      files_.back().name = ahead(2).bare();
      files_.back().origin = token.line + 1 - number_at(ahead(1).text);
    } else if (token.text == "`file_pop" && files_.size() > 1) {
      const std::size_t resumed = files_.back().line_in_parent;
      files_.pop_back();
      files_.back().origin = token.line + 1 - resumed;
      // Yosys starts afresh in each source.
      skipping_ = skipping_ && files_.size() > 1;
    }
  }

  void read_code(const Token& token) {
    if (token.text == "bind") {
      refuse(
          "Yosys drops the assertions of a bound module. Instantiate it in the design instead, "
          "under `ifdef FORMAL");
    }
    if (is_assertion_keyword(token.text)) note_assertion();
    if (skipping_) return;
    in_interface_ = module_.empty() && token.text != "endinterface" &&
                    (in_interface_ || token.text == "interface");
    if (in_interface_) outline_.interface_members_.emplace(token.bare());
    if (token.text == "module" || token.text == "macromodule") {
      const bool has_lifetime = ahead(1).text == "automatic" || ahead(1).text == "static";
      module_ = ahead(has_lifetime ? 2 : 1).bare();
      outline_.modules_[module_].place = outline_.sources_.restore_names(place());
    } else if (token.text == "endmodule") {
      module_.clear();
    } else if (token.is_name() && token.bare() != module_ && starts_instance()) {
      outline_.instantiated_.emplace(token.bare(), place());
    }
    note_use(token);
    note_advice(token);
  }

  void note_use(const Token& token) {
    if (token.text == "for" && ahead(3).text == "=")
      outline_.loop_variables_.emplace(ahead(2).bare());
    if (token.text != "[") return;
    if (ahead(2).text == "]") outline_.indices_.emplace(ahead(1).bare());
    if (ahead(1).text == "$signed" && ahead(4).text == ")" && ahead(5).text == "]") {
      outline_.signed_indices_.emplace(ahead(3).bare());
    }
  }

  bool starts_instance() const {
    // A block's name may be followed by anything.
    if (position_ > 1 && tokens_[position_ - 1].text == ":" &&
        (tokens_[position_ - 2].text == "begin" ||
         tokens_[position_ - 2].text.starts_with("end"))) {
      return false;
    }
    return ahead(1).text == "#" ||
           (ahead(1).is_name() && (ahead(2).text == "(" || ahead(2).text == "["));
  }

  void note_assertion() {
    if (skipping_) {
      refuse(
          "Yosys drops all that follows translate_off. Put the assertion after translate_on, "
          "under `ifdef FORMAL");
    }
    outline_.assertion_lines_[files_.back().name].insert(line());
    if (!module_.empty()) outline_.modules_[module_].has_assertions = true;
  }

  void note_advice(const Token& token) {
    const bool declares =
        (token.text == "property" || token.text == "sequence") && ahead(1).is_name();
    if (declares) outline_.advice_.emplace(place(), kClockedAdvice);
    for (const auto& [start, advice] : kAdvice) {
      if (!start.starts_with(token.text)) continue;
      const std::string text = fmt::format("{}{}{}", token.text, ahead(1).text, ahead(2).text);
      if (text.starts_with(start)) outline_.advice_.emplace(place(), advice);
    }
  }

  Outline& outline_;
  std::vector<Token> tokens_;
  std::size_t position_ = 0;
  std::vector<File> files_ = {File()};
  std::string module_;
  bool in_interface_ = false;
  bool skipping_ = false;
};

Outline::Outline(std::string_view preprocessed, const Sources& sources, Effort& effort)
    : sources_(sources) {
  Reader(*this, tokenize_verilog(preprocessed, effort)).read(effort);
}

std::vector<std::string> Outline::roots() const {
  std::vector<std::string> names;
  for (const auto& [name, module] : modules_) {
    if (!instantiated_.contains(name)) names.push_back(name);
  }
  return names;
}

std::vector<std::string> Outline::missing_modules() const {
  std::vector<std::string> names;
  for (const auto& [name, place] : instantiated_) {
    if (!modules_.contains(name)) names.push_back(name);
  }
  return names;
}

std::string Outline::first_instance(const std::string& module) const {
  const auto found = instantiated_.find(module);
  return found == instantiated_.end() ? std::string() : found->second;
}

std::string Outline::place_of(std::string_view ranges) const {
  std::string place;
  bool at_assertion = false;
  while (!ranges.empty()) {
    const std::string_view range = ranges.substr(0, ranges.find('|'));
    ranges.remove_prefix(std::min(range.size() + 1, ranges.size()));
    const std::string_view file = range.substr(0, range.rfind(':'));
    if (file.size() == range.size()) continue;
    const std::size_t first = number_at(range.substr(file.size() + 1));
    const std::size_t last = std::max(first, number_at(range.substr(range.rfind('-') + 1)));
    std::size_t line = 0;
    if (const auto lines = assertion_lines_.find(file); lines != assertion_lines_.end()) {
      const auto after = lines->second.upper_bound(last);
      if (after != lines->second.begin() && *std::prev(after) >= first) line = *std::prev(after);
    }
    if (line == 0 && at_assertion) continue;
    at_assertion = line != 0;
    place = fmt::format("{}:{}", file, at_assertion ? line : first);
  }
  return sources_.restore_names(place);
}

std::string Outline::advice(const std::string& place) const {
  const auto found = advice_.find(place);
  return found == advice_.end() ? std::string() : std::string(found->second);
}

}  // namespace kavy
