#include "formats/verilog/dialect.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "formats/verilog/tokens.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

/// Copies a text, with some of its tokens replaced.
class Rewriter {
 public:
  explicit Rewriter(std::string_view text) : rest_(text) {}

  void replace(std::string_view old_text, std::string_view new_text) {
    const auto start = static_cast<std::size_t>(old_text.data() - rest_.data());
    done_.append(rest_.substr(0, start)).append(new_text);
    rest_.remove_prefix(start + old_text.size());
  }
  std::string finish() { return std::move(done_.append(rest_)); }

 private:
  std::string_view rest_;
  std::string done_;
};

/// "assert name: a;" becomes "name: assert final (a);". Gives the last token that it has used.
std::size_t rewrite_named_check(const std::vector<Token>& tokens, std::size_t first,
                                Rewriter& rewriter) {
  std::size_t last = first + 2;
  while (last < tokens.size() && tokens[last].text != ";") ++last;
  if (last == tokens.size()) return first;
  rewriter.replace(tokens[first].text, "");
  rewriter.replace(tokens[first + 2].text, fmt::format(": {} final (", tokens[first].text));
  rewriter.replace(tokens[last].text, ");");
  return last;
}

}  // namespace

StandardText to_standard_text(const Input& input, Effort& effort) {
  std::vector<Token> tokens = tokenize_verilog(input.text, effort);
  check_is_whole(input, tokens);
  std::erase_if(tokens, [](const Token& token) { return token.is_comment(); });
  StandardText standard;
  Rewriter rewriter(input.text);
  const auto at = [&](std::size_t i) { return i < tokens.size() ? tokens[i].text : ""; };
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const std::string_view word = at(i);
    const std::string_view next = at(i + 1);
    if (word == "`include" && next.starts_with('"')) {
      standard.headers.emplace_back(tokens[i + 1].bare());
    } else if (word == "\xC2" && next == "\xA0") {
      // As they come with code that is pasted from a web page.
      rewriter.replace(word, " ");
      rewriter.replace(next, "");
    } else if (word == "$global_clock") {
      rewriter.replace(word, kGlobalClock);
    } else if (word == "const" && next == "rand") {
      rewriter.replace(word, "rand");
      rewriter.replace(next, "const");
    } else if ((word == "assert" || word == "assume" || word == "restrict") && next == "(" &&
               at(i + 2) == "s_eventually") {
      rewriter.replace(next, " property (");
    } else if ((word == "assert" || word == "assume") && at(i + 2) == ":" &&
               tokens[i + 1].is_name()) {
      i = rewrite_named_check(tokens, i, rewriter);
    } else if (word == "restrict" && (next == "(" || next == "property")) {
      // slang 11 takes no label before "restrict property".
      rewriter.replace(word, "assume");
    }
  }
  standard.text = rewriter.finish();
  return standard;
}

std::string with_keywords_as_names(const std::string& text, Effort& effort) {
  constexpr std::string_view kKeywords =
      " accept_on alias before bind bins binsof bit break byte cell chandle checker class clocking "
      "config const constraint context continue covergroup coverpoint cross design dist do enum "
      "eventually expect export extends extern final first_match foreach global iff implements "
      "implies import incdir include inside instance int interconnect interface intersect let "
      "liblist library local logic longint matches modport nettype new nexttime null package "
      "packed "
      "priority program protected pure randc ref reject_on return sequence shortint soft solve "
      "static string strong struct super tagged this throughout type union unique until untyped "
      "use "
      "var virtual void weak wildcard with within ";
  Rewriter rewriter(text);
  for (const Token& token : tokenize_verilog(text, effort)) {
    if (token.is_name() &&
        kKeywords.find(fmt::format(" {} ", token.text)) != std::string_view::npos)
      rewriter.replace(token.text, fmt::format("\\{} ", token.text));
  }
  return rewriter.finish();
}

}  // namespace kavy
