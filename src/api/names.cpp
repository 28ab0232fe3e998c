#include "kavy/names.hpp"

namespace kavy {

std::string_view version() { return KAVY_VERSION; }

std::string_view to_string(Verdict verdict) {
  switch (verdict) {
    case Verdict::safe:
      return "safe";
    case Verdict::unsafe:
      return "unsafe";
    case Verdict::covered:
      return "covered";
    case Verdict::unreachable:
      return "unreachable";
    case Verdict::unknown:
      break;
  }
  return "unknown";
}

std::string_view to_string(PropertyKind kind) {
  if (kind == PropertyKind::safety) return "safety";
  return kind == PropertyKind::cover ? "cover" : "liveness";
}

std::string_view to_string(Vacuity vacuity) {
  switch (vacuity) {
    case Vacuity::triggered:
      return "triggered";
    case Vacuity::vacuous:
      return "vacuous";
    case Vacuity::unknown:
      return "unknown";
    case Vacuity::not_applicable:
      break;
  }
  return "not applicable";
}

std::string_view to_string(Reuse reuse) {
  switch (reuse) {
    case Reuse::trace:
      return "trace";
    case Reuse::proof:
      return "proof";
    case Reuse::lemmas:
      return "lemmas";
    case Reuse::nothing:
      break;
  }
  return "nothing";
}

}  // namespace kavy
