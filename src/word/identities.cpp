// The identities by which WordBuilder simplifies a node whose operands are not all constant.
#include "word/arithmetic.hpp"
#include "word/builder.hpp"

namespace kavy {

bool WordBuilder::are_opposite(NodeId a, NodeId b) const {
  const auto inverts = [&](NodeId x, NodeId y) {
    return model_.nodes[x].op == Op::bit_not && model_.nodes[x].args[0] == y;
  };
  return inverts(a, b) || inverts(b, a);
}

NodeId WordBuilder::simplify(const WordNode& made) {
  const auto [a, b, c] = made.args;
  switch (made.op) {
    case Op::bit_not:
      return node(a).op == Op::bit_not ? node(a).args[0] : kNoNode;
    case Op::redand:
    case Op::redxor:
      return width(a) == 1 ? a : kNoNode;
    case Op::redor:
      if (node(a).op == Op::concat && is_constant(node(a).args[0])) {
        return is_zero(node(a).args[0]) ? any(node(a).args[1]) : bit(true);
      }
      return width(a) == 1 ? a : kNoNode;
    case Op::bit_and:
    case Op::bit_or:
    case Op::bit_xor:
      return simplify_bitwise(made.op, a, b);
    case Op::eq:
      return simplify_equality(a, b);
    case Op::neq:
      return invert(equal(a, b));
    case Op::ult:
      return simplify_less(a, b);
    case Op::slt: {
      const auto is_natural = [&](NodeId x) { return is_zero(slice(x, width(x) - 1, 1)); };
      return is_natural(a) && is_natural(b) ? make(Op::ult, a, b) : kNoNode;
    }
    case Op::add:
    case Op::sub:
    case Op::mul:
    case Op::udiv:
    case Op::urem:
      return simplify_arithmetic(made.op, a, b);
    case Op::sll:
    case Op::srl:
    case Op::sra:
      return simplify_shift(made.op, a, b);
    case Op::ite:
      return simplify_ite(a, b, c);
    case Op::read:
      return simplify_read(a, b);
    case Op::concat:
      return simplify_concat(a, b);
    default:
      return kNoNode;
  }
}

NodeId WordBuilder::simplify_bitwise(Op op, NodeId a, NodeId b) {
  if (is_zero(b)) return op == Op::bit_and ? b : a;
  if (is_ones(b)) return op == Op::bit_and ? a : op == Op::bit_or ? b : invert(a);
  if (a == b) return op == Op::bit_xor ? constant(width(a), 0) : a;
  if (are_opposite(a, b)) return constant(width(a), op == Op::bit_and ? 0 : -1);
  return kNoNode;
}

NodeId WordBuilder::simplify_equality(NodeId a, NodeId b) {
  if (a == b) return bit(true);
  if (model_.sort(a).is_array()) return kNoNode;
  if (width(a) == 1 && is_constant(b)) return is_zero(b) ? invert(a) : a;
  const WordNode left = node(a);
  if (left.op != Op::concat) return kNoNode;
  const auto [high, low, unused] = left.args;
  const bool both_extended = is_constant(high) && node(b).op == Op::concat &&
                             is_constant(node(b).args[0]) && width(node(b).args[0]) >= width(high);
  if (!both_extended && !(is_constant(b) && (is_constant(high) || is_constant(low))))
    return kNoNode;
  const NodeId below = equal(low, slice(b, 0, width(low)));
  return both(below, equal(high, slice(b, width(low), width(high))));
}

NodeId WordBuilder::simplify_less(NodeId a, NodeId b) {
  if (a == b || is_zero(b)) return bit(false);
  if (is_constant(a) && value(a) >= at_most(b)) return bit(false);
  if (is_constant(b) && at_most(a) < value(b)) return bit(true);
  const Number largest = at_most(a) | at_most(b);
  const auto needed = static_cast<std::uint32_t>(mpz_sizeinbase(largest.get_mpz_t(), 2));
  if (needed == width(a)) return kNoNode;
  const NodeId left = slice(a, 0, needed);
  return make(Op::ult, left, slice(b, 0, needed));
}

NodeId WordBuilder::simplify_arithmetic(Op op, NodeId a, NodeId b) {
  if (!is_constant(b)) return kNoNode;
  if (op == Op::add || op == Op::sub) return is_zero(b) ? a : kNoNode;
  if (op == Op::mul && is_zero(b)) return b;
  if (mpz_popcount(stored(b).get_mpz_t()) != 1) return kNoNode;
  if (op == Op::urem) return both(a, constant(width(a), value(b) - 1));
  const NodeId exponent = constant(width(a), mpz_scan1(stored(b).get_mpz_t(), 0));
  return make(op == Op::mul ? Op::sll : Op::srl, a, exponent);
}

NodeId WordBuilder::simplify_shift(Op op, NodeId a, NodeId distance) {
  if (is_zero(a) || is_zero(distance)) return a;
  if (!is_constant(distance)) return kNoNode;
  const std::uint32_t bits = width(a);
  if (op != Op::sra && value(distance) >= bits) return constant(bits, 0);
  const auto places =
      value(distance) < bits ? static_cast<std::uint32_t>(value(distance).get_ui()) : bits - 1;
  if (op != Op::sll) return resize(slice(a, places, bits - places), bits, op == Op::sra);
  const NodeId kept = slice(a, 0, bits - places);
  return make(Op::concat, kept, constant(places, 0));
}

NodeId WordBuilder::simplify_ite(NodeId condition, NodeId then, NodeId otherwise) {
  if (is_constant(condition)) return is_zero(condition) ? otherwise : then;
  if (then == otherwise) return then;
  if (node(condition).op == Op::bit_not) return ite(node(condition).args[0], otherwise, then);
  if (node(then).op == Op::ite && node(then).args[0] == condition)
    return ite(condition, node(then).args[1], otherwise);
  if (node(otherwise).op == Op::ite && node(otherwise).args[0] == condition)
    return ite(condition, then, node(otherwise).args[2]);
  if (then == condition || are_opposite(then, condition))
    return ite(condition, bit(then == condition), otherwise);
  if (otherwise == condition || are_opposite(otherwise, condition))
    return ite(condition, then, bit(otherwise != condition));
  // A choice of an input stays one, since a reader may mean "not driven" by that input.
  const auto passes_input = [&](NodeId arm) {
    return node(arm).op == Op::input || node(arm).op == Op::slice || node(arm).op == Op::ite;
  };
  if (model_.sort(then) != Sort{1} || passes_input(then) || passes_input(otherwise)) return kNoNode;
  if (is_constant(then))
    return is_zero(then) ? both(invert(condition), otherwise) : either(condition, otherwise);
  if (is_constant(otherwise))
    return is_zero(otherwise) ? both(condition, then) : implies(condition, then);
  return kNoNode;
}

NodeId WordBuilder::simplify_read(NodeId array, NodeId index) {
  const WordNode top = node(array);
  if (top.op == Op::fill) return top.args[0];
  return top.op == Op::write && top.args[1] == index ? top.args[2] : kNoNode;
}

NodeId WordBuilder::simplify_concat(NodeId high, NodeId low) {
  const WordNode above = node(high);
  const WordNode below = node(low);
  if (above.op == Op::slice && below.op == Op::slice && above.args[0] == below.args[0] &&
      above.parameter == below.parameter + below.sort.width) {
    return slice(above.args[0], below.parameter, above.sort.width + below.sort.width);
  }
  if (is_constant(high) && below.op == Op::concat && is_constant(below.args[0])) {
    return make(Op::concat, make(Op::concat, high, below.args[0]), below.args[1]);
  }
  return kNoNode;
}

}  // namespace kavy
