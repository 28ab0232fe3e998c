"""Packed types, and variables of them."""

from dataclasses import dataclass

from .spelling import either


@dataclass(frozen=True)
class Range:
    left: int
    right: int

    @property
    def low(self):
        return min(self.left, self.right)

    @property
    def count(self):
        return abs(self.left - self.right) + 1

    @property
    def indices(self):
        """From left to right."""
        step = 1 if self.left < self.right else -1
        return range(self.left, self.right + step, step)

    def __str__(self):
        return f"[{self.left}:{self.right}]"


@dataclass(frozen=True)
class Type:
    text: str
    width: int
    signed: bool = False
    two_state: bool = False
    ranges: tuple = ()
    # Of a struct or union: pairs of a name and a type.
    fields: tuple = ()
    is_union: bool = False
    # Of an enum.
    members: tuple = ()


@dataclass(frozen=True)
class Variable:
    name: str
    type: Type
    # It never holds an x.
    known: bool = True
    dimensions: tuple = ()

    def __str__(self):
        return f"{self.type.text} {self.name}{''.join(map(str, self.dimensions))}"

    def words(self):
        """From left to right."""
        names = [self.name]
        for dimension in self.dimensions:
            names = [f"{name}[{i}]" for name in names for i in dimension.indices]
        return names


def plain(width, signed=False):
    return Type(f"logic{' signed' * signed} [{width - 1}:0]", width, signed,
                ranges=(Range(width - 1, 0),))


def atom(text, width, signed=True):
    return Type(text, width, signed, text != "integer", (Range(width - 1, 0),))


INT = atom("int", 32)
ATOMS = [INT, atom("integer", 32), atom("byte", 8), atom("byte unsigned", 8, False),
         atom("shortint", 16), atom("int unsigned", 32, False)]


def random_range(rng, count):
    low = rng.choice([0, 0, 0, 1, 2, 5, -1, -3, -count])
    high = low + count - 1
    return Range(high, low) if rng.random() < 0.6 else Range(low, high)


def random_vector(rng, width=None, keyword="logic"):
    width = width or rng.choice([1, 1, 2, 3, 3, 4, 4, 5, 6, 7, 8, 8, 9, 12] * 3 + [17, 33, 66])
    signed = rng.random() < 0.4
    bits = random_range(rng, width)
    return Type(f"{keyword}{' signed' * signed} {bits}", width, signed, keyword == "bit", (bits,))


def random_packed_array(rng):
    ranges = tuple(random_range(rng, rng.randint(2, 4)) for _ in range(rng.choice([2, 2, 2, 3])))
    width = 1
    for each in ranges:
        width *= each.count
    return Type("logic " + either("".join(map(str, ranges)), f"[{width - 1}:0]"), width,
                ranges=ranges)


def random_struct(rng, name, earlier):
    """The type and its declaration. It may hold `earlier` structs."""
    is_union = rng.random() < 0.3
    first = rng.choice(earlier) if earlier and rng.random() < 0.5 else random_vector(rng)
    types = [first] + [random_vector(rng, first.width if is_union else rng.randint(1, 6))
                       for _ in range(rng.randint(1, 2))]
    rng.shuffle(types)
    fields = tuple((f"m{i}", each) for i, each in enumerate(types))
    body = " ".join(f"{each.text} {field};" for field, each in fields)
    width = first.width if is_union else sum(each.width for each in types)
    signed = rng.random() < 0.2
    head = f"{'union' if is_union else 'struct'} packed{' signed' * signed}"
    return (Type(name, width, signed, fields=fields, is_union=is_union),
            f"typedef {either(f'{head} {{ {body} }}', plain(width, signed).text)} {name};")


def random_enum(rng, name):
    width, signed = rng.randint(2, 4), rng.random() < 0.3
    values = rng.sample(range(1 << width), rng.randint(2, 4))
    members = tuple(f"{name.upper()}_{i}" for i in range(len(values)))
    body = ", ".join(f"{member} = {width}'{'s' * signed}h{value:x}"
                     for member, value in zip(members, values))
    base = plain(width, signed).text
    return (Type(name, width, signed, members=members),
            either(f"typedef enum {base} {{ {body} }} {name};",
                   f"typedef {base} {name}; localparam {body};"))
