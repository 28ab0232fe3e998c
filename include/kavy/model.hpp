#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "kavy/options.hpp"
#include "kavy/verdict.hpp"

namespace kavy {

enum class ModelFormat : std::uint8_t { aiger, btor2, verilog };

struct PropertyInfo {
  /// Its position in Model::properties().
  std::size_t index = 0;
  std::string name;
  PropertyKind kind = PropertyKind::safety;
  /// "file:line" in the sources, where known.
  std::string source;
};

struct ModelSize {
  std::size_t inputs = 0;
  std::size_t latches = 0;
  std::size_t gates = 0;
};

/// A design with its properties. It never changes, is cheap to copy, and threads may share it.
class Model {
 public:
  /// Reads one AIGER or BTOR2 file, or any number of Verilog sources. "-" is standard input.
  /// Of `limits`, only the timeout, the memory and `cancel` apply. Throws InputError or Stopped.
  static Model load(const std::vector<std::string>& files, const LoadOptions& options = {},
                    const Options& limits = {});
  /// The same for the content of a file. `name` stands for it in messages.
  static Model parse(std::string content, const std::string& name, const LoadOptions& options = {},
                     const Options& limits = {});

  const std::string& name() const;
  ModelFormat format() const;
  ModelSize size() const;
  const std::vector<PropertyInfo>& properties() const;
  /// What the user should know about how the files were read.
  const std::vector<std::string>& warnings() const;
  /// Further files that were read: headers that Verilog sources include by a literal name, file
  /// lists and the sources that they name.
  const std::vector<std::string>& included_files() const;

  /// The properties with these names, in the model's order; all of them for no names. "b3" and
  /// "j0" also find a named property by its position. Throws InputError for an unknown name, and
  /// for a model without properties.
  std::vector<PropertyInfo> select(const std::vector<std::string>& names) const;

  /// For the library's own use.
  struct Data;
  explicit Model(std::shared_ptr<const Data> data);
  const Data& data() const { return *data_; }

 private:
  std::shared_ptr<const Data> data_;
};

}  // namespace kavy
