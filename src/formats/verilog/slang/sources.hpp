#pragma once

#include "formats/input.hpp"
#include "formats/verilog/draft/messages.hpp"
#include "formats/verilog/slang/ast.hpp"
#include "kavy/options.hpp"

namespace kavy::lowering {

inline draft::Place place_of(slang::SourceLocation location) {
  return {location.buffer().getId(), location.offset()};
}
inline draft::Place place_of(const ast::Symbol& symbol) { return place_of(symbol.location); }
inline draft::Place place_of(const ast::Expression& e) { return place_of(e.sourceRange.start()); }
inline draft::Place place_of(const ast::Statement& s) { return place_of(s.sourceRange.start()); }

/// The user's sources, headers and libraries, parsed as one compilation unit.
class Sources : public draft::SourceMap {
 public:
  using Tree = std::shared_ptr<syntax::SyntaxTree>;

  /// Throws InputError.
  Sources(const std::vector<Input>& inputs, const LoadOptions& options, Effort& effort);

  /// The sources, and then the library files that they need.
  const std::vector<Tree>& trees() const { return trees_; }
  /// Headers and library files.
  std::vector<std::string> other_files() const;
  draft::SourceLine line_of(draft::Place place) const override;
  /// Throws InputError for the first error.
  void report(const slang::Diagnostics& diagnostics) const;

 private:
  slang::SourceBuffer add_source(const Input& input);
  slang::SourceBuffer add_text(const Input& input, const std::string& key);
  void add_header(const std::string& name, const std::string& includer);
  Tree parse(const std::vector<slang::SourceBuffer>& buffers);
  void add_libraries();
  const slang::Diagnostic* first_error(const slang::Diagnostics& diagnostics) const;

  const LoadOptions& options_;
  Effort& effort_;
  std::string first_name_;
  slang::SourceManager manager_;
  std::vector<Tree> trees_;
  /// From the paths that slang knows to the user's.
  std::map<std::string, std::string> user_names_;
  std::set<std::string> library_files_;
};

}  // namespace kavy::lowering
