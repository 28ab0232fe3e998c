// Debian has no static fmt. This file is compiled with fmt as headers and with inlining off, so it
// defines what the other objects expect of the shared library.
#include <fmt/format.h>

namespace kavy::cli {

std::string instantiate_fmt(fmt::string_view format, fmt::format_args arguments) {
  return fmt::vformat(format, arguments);
}

}  // namespace kavy::cli
