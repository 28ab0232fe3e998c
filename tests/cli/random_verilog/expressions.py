"""Random expressions.

One that is `known` never gives an x. Conditions, the indices of writes and what goes into two-state
variables are known, since there a simulator takes x for 0, and kavy for any value.
"""

from dataclasses import dataclass, replace

from .spelling import either
from .types import Type

ARITHMETIC = ["+", "+", "-", "-", "&", "|", "^", "^", "~^"]
COMPARISONS = ["<", "<=", ">", ">=", "==", "!="]
SHIFTS = ["<<", ">>", "<<<", ">>>", ">>>"]


@dataclass(frozen=True)
class Function:
    name: str
    arguments: tuple


@dataclass(frozen=True)
class Part:
    """A variable, or a select of one."""
    text: str
    width: int
    known: bool
    # None for a slice.
    type: Type = None
    is_signed_member: bool = False

    @property
    def reading(self):
        return either(self.text, f"$signed({self.text})") if self.is_signed_member else self.text


def is_number(index):
    return index.lstrip("-").isdigit()


def as_int(index):
    return f"({index})" if is_number(index) else f"$signed(32'({index}))"


def is_within(index, bounds):
    if is_number(index):
        return str(int(int(index) in bounds.indices))
    return f"$unsigned({as_int(index)} - ({bounds.low})) < 32'd{bounds.count}"


@dataclass(frozen=True)
class Expressions:
    """Over the variables and functions that are in sight."""
    rng: object
    variables: tuple
    is_for_old_icarus: bool
    functions: tuple = ()

    def seeing(self, *variables):
        return replace(self, variables=self.variables + variables)

    def chance(self, probability):
        return self.rng.random() < probability

    def number(self, width=None, signed=None):
        width = width or self.rng.choice([1, 2, 3, 3, 4, 4, 5, 8, 11])
        signed = self.chance(0.5) if signed is None else signed
        top = 1 << width
        value = self.rng.choice([0, 1, top - 1, top // 2] + [self.rng.randrange(top)] * 6)
        return f"{width}'{'s' * signed}h{value:x}"

    def pattern(self, width, wildcards, signed=False):
        return f"{width}'{'s' * signed}b" + "".join(self.rng.choices("0011" + wildcards, k=width))

    def narrow(self, width, signed=False, depth=1, known=True):
        """Exactly so wide, whatever the context."""
        cast = f"{width}'({self.value(depth, known)})"
        return f"$signed({cast})" if signed else f"$unsigned({cast})"

    def index(self, low, count, stray, depth):
        """From `low` up to `low + count - 1`, or if it may `stray` also near that."""
        if self.chance(0.35) or depth < 0:
            return str(self.rng.randrange(low - stray, low + count + stray))
        if stray and self.chance(0.4):
            small = [v.name for v in self.variables if v.known and not v.dimensions
                     and (v.type.width <= 4 or v.name[0] == "i")]
            if small:
                return self.rng.choice(small)
        if stray:
            bits = count.bit_length() + self.rng.randint(0, 1)
            if self.chance(0.4):
                return self.narrow(bits, self.chance(0.5), depth)
            return f"{self.narrow(bits, True, depth)} + {low + count // 2}"
        if count == 1:
            return str(low)
        bits = count.bit_length() - 1
        start = low + self.rng.randint(0, count - (1 << bits))
        if start == 0:
            return self.narrow(bits, False, depth)
        return f"{self.narrow(bits, True, depth)} + {start + (1 << bits - 1)}"

    def part(self, variable, stray, depth, is_written=False):
        """Indices are constant if `depth` is negative."""
        word, kind = variable.name, variable.type
        for each in variable.dimensions:
            index = self.index(each.low, each.count, stray, depth)
            # In Icarus a narrow index wraps around, and a stray one reaches the next row.
            if stray:
                index = either(index, as_int(index) if len(variable.dimensions) == 1
                               else f"{is_within(index, each)} ? {as_int(index)} : 32'sbx")
            word += f"[{index}]"
        # Icarus 11 aborts on a write beyond the end of an array's word.
        if is_written and variable.dimensions and self.is_for_old_icarus:
            stray = False
        if kind.fields and self.chance(0.8) or len(kind.ranges) > 1 and self.chance(0.85):
            return self.nested_part(word, variable, stray, depth)
        if len(kind.ranges) != 1 or self.chance(0.55):
            return Part(word, kind.width, variable.known, kind)
        bounds, = kind.ranges
        if self.chance(0.4):
            return Part(f"{word}[{self.index(bounds.low, bounds.count, stray, depth)}]", 1,
                        variable.known)
        length = self.rng.randint(1, bounds.count)
        return Part(word + self.slice(bounds, length, stray, depth)[0], length, variable.known)

    def nested_part(self, word, variable, stray, depth):
        """In a struct or a packed array. Icarus gets many wrong, so it is told the bits."""
        kind, path, offsets, guards = variable.type, "", [], ["1"]
        while kind.fields and (not path or self.chance(0.8)):
            position = self.rng.randrange(len(kind.fields))
            later = [] if kind.is_union else kind.fields[position + 1:]
            offsets.append(str(sum(each.width for _, each in later)))
            field, kind = kind.fields[position]
            path += "." + field
        width = kind.width
        for bounds in kind.ranges:
            if path and self.chance(0.35):
                break
            length, width = self.rng.randint(1, bounds.count), width // bounds.count
            is_slice = self.chance(0.3)
            if is_slice:
                text, last = self.slice(bounds, length, stray and not path, depth)
            else:
                index = self.index(bounds.low, bounds.count, stray, depth)
                text, last = f"[{index}]", as_int(index)
                guards.append(is_within(index, bounds))
            offsets.append(f"({last} - ({bounds.right})) * ({-bounds.indices.step * width})")
            path, kind = path + text, None
            if is_slice:
                width *= length
                break
        bits = f"[({' && '.join(guards)} ? {' + '.join(offsets)} : 999) +: {width}]"
        return Part(word + either(path, bits), width, variable.known, kind,
                    is_signed_member=bool(kind and kind.signed))

    def slice(self, bounds, length, stray, depth):
        """The select, and the index of its rightmost element."""
        starts, ascends = bounds.count - length + 1, bounds.left < bounds.right
        # Icarus gives the whole vector for a constant select of its length, wherever that starts.
        stray = stray and starts > 1
        if self.chance(0.3):
            low = int(self.index(bounds.low, starts, stray, -1))
            left, right = (low, low + length - 1)[::1 if ascends else -1]
            return f"[{left}:{right}]", str(right)
        if self.chance(0.5):
            low = self.index(bounds.low, starts, stray, depth)
            return f"[{low} +: {length}]", f"({as_int(low)} + {(length - 1) * ascends})"
        high = self.index(bounds.low + length - 1, starts, stray, depth)
        return f"[{high} -: {length}]", f"({as_int(high)} - {(length - 1) * (not ascends)})"

    def operand(self, depth, known):
        choices = [each for each in self.variables if each.known or not known]
        # The later ones are the more interesting.
        variable = choices[max(self.rng.randrange(len(choices)) for _ in range(2))]
        return self.part(variable, not known and self.chance(0.3), depth - 1)

    def condition(self, depth=2):
        form = self.rng.randrange(5)
        if form == 0:
            return self.value(depth, True)
        if form == 1:
            return f"(^{self.operand(depth, True).text})"
        left, right = self.value(depth - 1, True), self.value(depth - 1, True)
        return f"({left} {self.rng.choice(COMPARISONS[:4])} {right})"

    def value(self, depth, known, sized=False):
        """Numbers without a width may not stand in a concatenation, which asks for `sized`."""
        if depth > 0 and self.chance(0.85):
            form, = self.rng.choices(FORMS, WEIGHTS)
            return form(self, depth - 1, known, sized)
        if self.chance(0.8):
            return self.operand(depth, known).reading
        if not sized and self.chance(0.3):
            return self.rng.choice(["0", "1", "5", "(-1)", "(-3)", "'d2", "'hf"])
        if not known and self.chance(0.1):
            return self.pattern(self.rng.randint(1, 4), "x")
        return self.number()

    def binary(self, operators, depth, known, sized):
        return (f"({self.value(depth, known, sized)} {self.rng.choice(operators)} "
                f"{self.value(depth, known, sized)})")

    def arithmetic(self, *how):
        return self.binary(ARITHMETIC, *how)

    def comparison(self, depth, known, sized):
        return self.binary(COMPARISONS + ["&&", "||"] + ["===", "!=="] * known, depth, known, sized)

    def unary(self, *how):
        operator = self.rng.choice(["-", "-", "~", "~", "+", "!", "&", "|", "^", "~&", "~|", "~^"])
        return f"({operator}{self.value(*how)})"

    def shift(self, depth, known, sized):
        amount = self.narrow(self.rng.randint(1, 4), self.chance(0.2), depth, known)
        if self.chance(0.3):
            amount = self.value(0, known, sized)
        return f"({self.value(depth, known, sized)} {self.rng.choice(SHIFTS)} {amount})"

    def product(self, depth, known, sized):
        """Mostly kept from its context, since wide ones take many gates."""
        left = self.narrow(self.rng.randint(2, 7), self.chance(0.6), depth, known)
        width, signed = self.rng.randint(1, 4), self.chance(0.6)
        right = self.narrow(width, signed, depth, known)
        operator = self.rng.choice(["*", "*", "/", "%", "**"])
        if known and operator in ("/", "%"):
            right = f"({right} | {width}'sh1)"
        if operator == "**" and signed:
            # Icarus takes an unsigned base of all ones for -1.
            base = self.narrow(3, True, depth, known) + " | 2'sh1" * known
            return f"$signed(({base}) ** {right})"
        text = f"({left} {operator} {right})"
        return text if self.chance(0.1) else f"${'un' * self.chance(0.5)}signed({text})"

    def all_signed(self, depth, known, sized):
        """One unsigned operand makes the whole unsigned, so chance alone gives few of these."""
        def operand():
            signed = [v.name for v in self.variables
                      if v.type.signed and v.known and not v.dimensions]
            if signed and self.chance(0.6):
                return self.rng.choice(signed)
            return self.narrow(self.rng.randint(1, 6), True, depth - 1, known)

        operator = self.rng.choice([">>>", ">>>", ">>", "-", "<", ">=", "=="])
        is_fixed = self.chance(0.6 if operator in SHIFTS else 0.2)
        text = f"({operand()} {operator} {self.number(3, True) if is_fixed else operand()})"
        return text if self.chance(0.5) else f"$signed({text})"

    def conditional(self, depth, known, sized):
        return (f"({self.condition(depth)} ? {self.value(depth, known, sized)} : "
                f"{self.value(depth, known, sized)})")

    def concatenation(self, depth, known, sized):
        parts = ", ".join(self.value(depth, known, True) for _ in range(self.rng.randint(1, 3)))
        return f"{{{self.rng.randint(1, 3)}{{{parts}}}}}" if self.chance(0.3) else f"{{{parts}}}"

    def cast(self, depth, known, sized):
        form = self.rng.randrange(4)
        if form == 0:
            return f"{self.rng.randint(1, 12)}'({self.value(depth, known, sized)})"
        if form == 1:
            name, width = self.rng.choice([("byte", 8), ("shortint", 16), ("int", 32)])
            inner = self.value(depth, True)
            return either(f"{name}'({inner})", f"$signed({width}'({inner}))")
        sign = self.rng.choice(["signed", "signed", "unsigned"])
        spelt = either(sign + "'", "$" + sign) if form == 2 else "$" + sign
        return f"{spelt}({self.value(depth, known, True)})"

    def members(self, subject, width, signed):
        """A set for `inside`, and the test that it stands for. The standard does not say whether
        one unsigned member makes all of it unsigned, so they have the same sign."""
        items, tests = [], []
        for _ in range(self.rng.randint(1, 3)):
            low, high = (self.number(width, signed) if self.chance(0.7)
                         else self.narrow(width, signed, 0) for _ in range(2))
            form = self.rng.randrange(3)
            if form == 0:
                items.append(f"[{low}:{high}]")
                tests.append(f"{subject} >= {low} && {subject} <= {high}")
            elif form == 1:
                items.append(self.pattern(width, "?x", signed))
                tests.append(f"{subject} ==? {items[-1]}")
            else:
                items.append(low)
                tests.append(f"{subject} == {low}")
        return ", ".join(items), f"({' || '.join(tests)})"

    def inside(self, depth, known, sized):
        width, signed = self.rng.randint(2, 4), self.chance(0.4)
        subject = self.narrow(width, signed, depth)
        if self.chance(0.3):
            return f"({subject} {self.rng.choice(['==?', '!=?'])} {self.pattern(width, '?xz')})"
        items, test = self.members(subject, width, signed)
        return either(f"({subject} inside {{{items}}})", test)

    def counting(self, depth, known, sized):
        width = self.rng.randint(1, 5)
        subject = self.narrow(width, False, 0)
        bits = [f"$signed({{31'h0, 1'({subject} >> {i})}})" for i in range(width)]
        ones = f"({' + '.join(bits)})"
        return self.rng.choice([either(f"$countones({subject})", ones),
                                either(f"$onehot({subject})", f"({ones} == 1)"),
                                either(f"$onehot0({subject})", f"({ones} <= 1)"),
                                f"$clog2({subject})"])

    def call(self, depth, known, sized):
        if not self.functions:
            return self.arithmetic(depth, known, sized)
        function = self.rng.choice(self.functions)
        return f"{function.name}({', '.join(self.value(depth, True) for _ in function.arguments)})"

    def value_for(self, part, depth=2):
        """The right side of an assignment to `part`."""
        kind = part.type
        if kind and kind.members:
            first, second = self.rng.choices(kind.members, k=2)
            # The standard does not say whether a cast to an enum widens what is within.
            other = f"{{{self.value(1, True, True)}}}"
            return self.rng.choice([first, f"{self.condition(1)} ? {first} : {second}",
                                    either(f"{kind.text}'({other})", other)])
        if kind and kind.fields and not kind.is_union and self.chance(0.5):
            values = [(name, each.width, self.value(1, part.known)) for name, each in kind.fields]
            items = [value for _, _, value in values]
            if self.chance(0.5):
                items = self.rng.sample([f"{name}: {v}" for name, _, v in values], len(values))
            return either(f"'{{{', '.join(items)}}}",
                          "{" + ", ".join(f"{width}'({v})" for _, width, v in values) + "}")
        if self.chance(0.03):
            return self.rng.choice(["'0", "'1"])
        if part.width <= 12 and self.chance(0.04):
            return self.stream(part.width, part.known)
        return self.value(self.rng.randint(0, depth + 1), part.known)

    def stream(self, room, known):
        width = self.rng.randint(1, room)
        size = self.rng.randint(1, 4)
        subject = self.narrow(width, False, 0, known)
        blocks = [f"{min(size, width - low)}'({subject} >> {low})" for low in range(0, width, size)]
        padding = [f"{room - width}'h0"] * (room > width)
        return either(f"{{<< {size} {{{subject}}}}}", f"{{{', '.join(blocks + padding)}}}")


FORMS, WEIGHTS = zip(
    (Expressions.arithmetic, 12), (Expressions.comparison, 3), (Expressions.unary, 4),
    (Expressions.shift, 4), (Expressions.product, 2), (Expressions.conditional, 3),
    (Expressions.concatenation, 3), (Expressions.cast, 4), (Expressions.inside, 1),
    (Expressions.counting, 0.5), (Expressions.all_signed, 4), (Expressions.call, 3))
