#include "word/arithmetic.hpp"

#include <stdexcept>

namespace kavy {
namespace {

Number truth(bool value) { return value ? 1 : 0; }

Number to_signed(const Number& value, std::uint32_t width) {
  return mpz_tstbit(value.get_mpz_t(), width - 1) != 0 ? value - power_of_two(width) : value;
}

Number signed_overflow(const Number& exact, std::uint32_t width) {
  return truth(to_signed(wrap(exact, width), width) != exact);
}

Number floor_remainder(const Number& dividend, const Number& divisor) {
  Number remainder;
  mpz_fdiv_r(remainder.get_mpz_t(), dividend.get_mpz_t(), divisor.get_mpz_t());
  return remainder;
}

unsigned long shift_distance(const Number& amount, std::uint32_t width) {
  return amount < width ? amount.get_ui() : width;
}

Number rotate_left(const Number& value, const Number& amount, std::uint32_t width) {
  const unsigned long distance = floor_remainder(amount, width).get_ui();
  return (value << distance) | (value >> (width - distance));
}

/// The result on the integers, before it is cut to the node's width.
Number exact_result(const WordNode& node, const Number& a, const Number& b, std::uint32_t width) {
  const auto sa = [&] { return to_signed(a, width); };
  const auto sb = [&] { return to_signed(b, width); };
  // clang-format off
  switch (node.op) {
    case Op::bit_not: return ~a;
    case Op::inc: return a + 1;
    case Op::dec: return a - 1;
    case Op::neg: return -a;
    case Op::redand: return truth(sa() == -1);
    case Op::redor: return truth(a != 0);
    case Op::redxor: return mpz_popcount(a.get_mpz_t());
    case Op::sext: return sa();
    case Op::uext: return a;
    case Op::slice: return a >> node.parameter;
    case Op::concat: return (a << (node.sort.width - width)) + b;
    case Op::implies: return truth(a <= b);
    case Op::iff:
    case Op::eq: return truth(a == b);
    case Op::neq: return truth(a != b);
    case Op::sgt: return truth(sa() > sb());
    case Op::sgte: return truth(sa() >= sb());
    case Op::slt: return truth(sa() < sb());
    case Op::slte: return truth(sa() <= sb());
    case Op::ugt: return truth(a > b);
    case Op::ugte: return truth(a >= b);
    case Op::ult: return truth(a < b);
    case Op::ulte: return truth(a <= b);
    case Op::bit_and: return a & b;
    case Op::nand: return ~(a & b);
    case Op::nor: return ~(a | b);
    case Op::bit_or: return a | b;
    case Op::bit_xor: return a ^ b;
    case Op::xnor: return ~(a ^ b);
    case Op::sll: return a << shift_distance(b, width);
    case Op::srl: return a >> shift_distance(b, width);
    case Op::sra: return sa() >> shift_distance(b, width);
    case Op::rol: return rotate_left(a, b, width);
    case Op::ror: return rotate_left(a, -b, width);
    case Op::add: return a + b;
    case Op::sub: return a - b;
    case Op::mul: return a * b;
    case Op::udiv: return b == 0 ? Number(-1) : a / b;
    case Op::sdiv: return b == 0 ? Number(sa() < 0 ? 1 : -1) : sa() / sb();
    case Op::urem: return b == 0 ? a : a % b;
    case Op::srem: return b == 0 ? a : sa() % sb();
    case Op::smod: return b == 0 ? a : floor_remainder(sa(), sb());
    case Op::uaddo: return truth(a + b >= power_of_two(width));
    case Op::usubo: return truth(a - b < 0);
    case Op::umulo: return truth(a * b >= power_of_two(width));
    case Op::saddo: return signed_overflow(sa() + sb(), width);
    case Op::ssubo: return signed_overflow(sa() - sb(), width);
    case Op::smulo: return signed_overflow(sa() * sb(), width);
    case Op::sdivo: return b == 0 ? truth(false) : signed_overflow(sa() / sb(), width);
    default: throw std::logic_error("not an operator on words");
  }
  // clang-format on
}

}  // namespace

Number power_of_two(std::uint32_t exponent) { return Number(1) << exponent; }

Number wrap(const Number& value, std::uint32_t width) {
  Number low;
  mpz_fdiv_r_2exp(low.get_mpz_t(), value.get_mpz_t(), width);
  return low;
}

Number apply(const WordModel& model, const WordNode& node, const Number& a, const Number& b) {
  return wrap(exact_result(node, a, b, model.width(node.args[0])), node.sort.width);
}

}  // namespace kavy
