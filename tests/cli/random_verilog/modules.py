"""Random modules. Logic reads only what is declared before it, so there are no loops."""

import itertools
import random
from dataclasses import dataclass, replace

from . import types
from .expressions import Expressions, Function, Part, as_int
from .spelling import either
from .statements import Statements
from .types import INT, Variable, plain, random_range, random_vector

CONTROLS = "input clk, input rst, input rst_n, input open"
# A simulator runs `always @*` only once something that it reads has changed.
WAKE = "if (rst === 1'bz) $display;"


def continuously(assignment):
    """Icarus computes selects and quotients more reliably in a procedure than in a net."""
    return either(f"assign {assignment};", f"always @* begin {WAKE} {assignment}; end")


def as_net(variable):
    return either("wire", "logic") + str(variable).removeprefix("logic")


@dataclass(frozen=True)
class Design:
    seed: int
    text: str
    # After the controls come the inputs, and then one output with all that is observed.
    inputs: tuple
    observed: tuple
    # The observed nets in which an x is one that kavy has to leave free.
    probes: tuple


class Module:
    def __init__(self, rng, name, is_top, is_for_old_icarus):
        self.rng, self.name, self.is_top = rng, name, is_top
        self.numbers = itertools.count()
        self.inputs = tuple(Variable(self.fresh("p"), random_vector(rng, rng.randint(1, 9)))
                            for _ in range(4 if is_top else 2))
        self.values = Expressions(rng, self.inputs, is_for_old_icarus)
        self.lines, self.children, self.named_types = [], [], []
        self.tasks, self.observed, self.probes = (), [], []
        self.has_combinational = False

    def fresh(self, prefix):
        return f"{prefix}{next(self.numbers)}"

    def statements(self, **settings):
        return Statements(**{"values": self.values, "fresh": self.fresh, "tasks": self.tasks,
                             **settings})

    def variable(self, prefix, known=None, may_be_array=True):
        rng, chance = self.rng, self.values.chance
        known = chance(0.7) if known is None else known
        kind, dimensions = random_vector(rng), ()
        if may_be_array and chance(0.25):
            kind = rng.choice([random_vector(rng, rng.randint(1, 6))] * 3 + self.named_types)
            counts = rng.choice([[2], [3], [4], [5], [2, 3], [3, 2]])
            dimensions = tuple(random_range(rng, count) for count in counts)
        elif self.named_types and chance(0.3):
            kind = rng.choice(self.named_types)
        elif chance(0.15):
            kind = types.random_packed_array(rng)
        elif known and chance(0.2):
            kind = rng.choice(types.ATOMS) if chance(0.5) else random_vector(rng, keyword="bit")
        return Variable(self.fresh(prefix), kind, known or bool(kind.members), dimensions)

    def publish(self, *variables):
        self.values = self.values.seeing(*variables)
        self.observe(*variables)

    def observe(self, *variables):
        for each in variables:
            self.observed += [(word, each.type.width) for word in each.words()]

    def constant_for(self, variable):
        members = variable.type.members
        return self.rng.choice(members) if members else self.values.number()

    def fill(self, variable, sign, value):
        """Statements that write all of it."""
        words = variable.words()
        if len(words) > 6 and not variable.type.members:
            i = self.fresh("i")
            bounds = variable.dimensions[0]
            ends = [name[name.index("]") + 1:] for name in words[:len(words) // bounds.count]]
            body = " ".join(f"{variable.name}[{i}]{end} {sign} {i} * 5 + {value()};"
                            for end in ends)
            return (f"for (int {i} = {bounds.low}; {i} < {bounds.low + bounds.count}; {i}++) "
                    f"begin {body} end")
        values = [value() for _ in words]
        plainly = " ".join(f"{word} {sign} {each};" for word, each in zip(words, values))
        if len(variable.dimensions) != 1 or self.values.chance(0.5):
            return plainly
        if self.values.chance(0.5):
            keyed = [f"{i}: {each}" for i, each in zip(variable.dimensions[0].indices, values)]
            if variable.dimensions[0].low >= 0:
                values = self.rng.sample(keyed, len(keyed))
        return either(f"{variable.name} {sign} '{{{', '.join(values)}}};", plainly)

    def add_type(self):
        name = self.fresh("type")
        structs = [each for each in self.named_types if each.fields]
        kind, text = (types.random_enum(self.rng, name) if self.values.chance(0.3)
                      else types.random_struct(self.rng, name, structs))
        self.named_types.append(kind)
        self.lines.append(text)

    def add_parameter(self):
        parameter = Variable(self.fresh("P"), random_vector(self.rng))
        self.lines.append(f"localparam {parameter} = {self.values.number()};")
        self.values = replace(self.values, variables=(parameter,) + self.values.variables)

    def add_function(self):
        name, result = self.fresh("f"), random_vector(self.rng)
        arguments = tuple(Variable(self.fresh("a"), random_vector(self.rng)) for _ in range(2))
        local = Variable(self.fresh("t"), random_vector(self.rng))
        given = replace(self.values, variables=arguments)
        inside = given.seeing(local)
        body = self.statements(values=inside, blocking=(local, arguments[0]), tasks=(),
                               in_function=True, loops_left=1)
        end = self.rng.choice(["return", f"{name} ="])
        self.lines.append(
            f"function {self.rng.choice(['automatic ', ''])}{result.text} {name}("
            f"{', '.join(f'input {each}' for each in arguments)});\n{local};\n"
            f"{local.name} = {given.value(1, True)};\n{body.some(2, 2)}\n"
            f"{end} {local.name} ^ {inside.value(1, True)};\nendfunction")
        functions = self.values.functions + (Function(name, arguments),)
        self.values = replace(self.values, functions=functions)

    def add_task(self):
        name = self.fresh("task")
        given, result, both = (Variable(self.fresh("a"), random_vector(self.rng)) for _ in range(3))
        before = replace(self.values, variables=(given, both))
        body = self.statements(values=before.seeing(result), blocking=(result, both), loops_left=1)
        self.lines.append(
            f"task automatic {name}(input {given}, output {result}, inout {both});\n"
            f"{result.name} = {before.value(1, True)};\n{body.some(1, 2)}\nendtask")
        self.tasks += (name,)

    def add_assignment(self):
        net = self.variable("w", may_be_array=False)
        value = self.values.value_for(Part(net.name, net.type.width, net.known, net.type), 3)
        apart = f"{net}; {continuously(f'{net.name} = {value}')}"
        if net.type.text.startswith("logic") and self.values.chance(0.5):
            self.lines.append(either(f"{as_net(net)} = {value};", apart))
        else:
            self.lines.append(apart)
        self.publish(net)

    def add_split_assignment(self):
        nets = [Variable(self.fresh("w"), random_vector(self.rng)) for _ in range(2)]
        self.lines += [f"{net};" for net in nets]
        value = self.values.value(2, True)
        self.lines.append(continuously(f"{{{nets[0].name}, {nets[1].name}}} = {value}"))
        self.publish(*nets)

    def add_array_copy(self):
        """Of all, a row or a slice. Words are paired from the left, whatever their indices."""
        arrays = [each for each in self.values.variables if each.dimensions]
        if not arrays:
            return
        source = self.rng.choice(arrays)
        first, *rest = source.dimensions
        start, end = sorted(self.rng.sample(range(first.count), 2))
        text, words = source.name, source.words()
        row, counts = len(words) // first.count, [each.count for each in source.dimensions]
        if rest and self.values.chance(0.3):
            text, words = f"{text}[{first.indices[end]}]", words[end * row:][:row]
            counts = counts[1:]
        elif self.values.chance(0.5):
            text += f"[{first.indices[start]}:{first.indices[end]}]"
            words, counts[0] = words[start * row:(end + 1) * row], end - start + 1
        copy = replace(source, name=self.fresh("k"),
                       dimensions=tuple(random_range(self.rng, count) for count in counts))
        is_clocked = self.values.chance(0.5)
        sign = "<=" if is_clocked else "="
        plainly = " ".join(f"{to} {sign} {word};" for to, word in zip(copy.words(), words))
        if is_clocked:
            self.declare_state(copy)
            self.lines.append(f"always @(posedge clk) if ({self.values.condition(1)}) begin "
                              f"{either(f'{copy.name} <= {text};', plainly)} end")
        else:
            self.lines.append(f"{copy};\n" + either(f"assign {copy.name} = {text};",
                                                    f"always @* begin {WAKE} {plainly} end"))
        self.publish(copy)

    def add_probe(self):
        sources = [v for v in self.values.variables if v.known and not v.type.two_state]
        part = self.values.part(self.rng.choice(sources), True, 0)
        if self.values.chance(0.1):
            part = Part(f"{self.values.narrow(3)} {self.rng.choice('/%')} {self.values.narrow(1)}",
                        3, False)
        probe = Variable(self.fresh("x"), plain(part.width), False)
        self.lines.append(f"{probe};\n" + continuously(f"{probe.name} = {part.text}"))
        self.observe(probe)
        self.probes.append(probe.name)

    def add_combinational(self):
        own = tuple(self.variable("c") for _ in range(self.rng.randint(1, 3)))
        self.lines += [f"{each};" for each in own]
        starts = [self.fill(each, "=", lambda: self.values.value_for(
            Part(each.name, each.type.width, each.known, each.type), 0)) for each in own]
        # In Icarus two such blocks that call one task wake each other for ever.
        tasks, self.has_combinational = () if self.has_combinational else self.tasks, True
        body = self.statements(values=self.values.seeing(*own), blocking=own, tasks=tasks).some(3)
        head = either(self.rng.choice(["always_comb", "always @*"]), "always @*")
        self.lines.append("\n".join([f"{head} begin {either('', WAKE)}", *starts, body, "end"]))
        self.publish(*own)

    def add_latch(self):
        """It reads nothing of its own, and its enable is an input, so that no glitch shows."""
        latch = Variable(self.fresh("l"), random_vector(self.rng))
        value = self.values.value(2, True)
        write = self.rng.choice([f"if (open) {latch.name} = {value};",
                                 f"if (!open) {latch.name} <= {value};",
                                 f"case (open) 1'b1: {latch.name} = {value}; endcase"])
        head = either(self.rng.choice(["always_latch", "always @*"]), "always @*")
        self.lines.append(f"{latch} = {self.values.number()};\n{head} {write}")
        self.publish(latch)

    def declare_state(self, variable):
        if not variable.known:
            self.lines.append(f"{variable};")
        elif variable.type.two_state and self.values.chance(0.5):
            self.lines.append(f"{variable};")
        elif variable.dimensions or self.values.chance(0.2):
            start = self.fill(variable, "=", lambda: self.constant_for(variable))
            self.lines.append(f"{variable};\ninitial begin {start} end")
        else:
            self.lines.append(f"{variable} = {self.constant_for(variable)};")

    def declare_registers(self):
        own = [self.variable("r") for _ in range(self.rng.randint(1, 2))]
        if self.values.chance(0.3):
            counts = self.rng.choice([[33], [36], [40], [6, 6], [3, 11]])
            own.append(Variable(self.fresh("mem"), random_vector(self.rng, self.rng.randint(1, 4)),
                                self.values.chance(0.6),
                                tuple(random_range(self.rng, count) for count in counts)))
        for each in own:
            self.declare_state(each)
        self.publish(*own)
        return tuple(own)

    def add_clocked(self, own):
        # No other block may read these, as that would be a race.
        private = tuple(self.variable("s") for _ in range(self.rng.randint(0, 2)))
        for each in private:
            self.declare_state(each)
        self.observe(*private)
        # A simulator may or may not update the nets in between, so they do not depend on these.
        body = self.statements(values=self.values.seeing(*private), blocking=private,
                               nonblocking=own + private[:self.values.chance(0.2)]).some(3, 4)
        edge, test = self.rng.choice([("", "")] * 3 + [
            ("", "rst"), (" or posedge rst", "rst"), (" or negedge rst_n", "!rst_n")])
        if test:
            resets = [self.fill(each, "<=", lambda: self.constant_for(each)) for each in own
                      if self.values.chance(0.8 if len(each.words()) < 7 else 0.1)]
            body = f"if ({test}) begin {' '.join(resets)} end else begin\n{body}\nend"
        self.lines.append(f"always @(posedge clk{edge}) begin\n{body}\nend")

    def add_generate(self):
        count, width = self.rng.randint(2, 4), self.rng.randint(1, 3)
        net = Variable(self.fresh("g"), random_vector(self.rng, count * width))
        i, low = self.fresh("i"), net.type.ranges[0].low
        inside = self.values.seeing(Variable(either(i, as_int(i)), replace(INT, ranges=())))
        target = f"{net.name}[{low} + {i} * {width} +: {width}] = "
        first, second = (f"begin {continuously(target + inside.value(2, True))} end"
                         for _ in range(2))
        body = self.rng.choice([f"if ({i} % 2) {first} else {second}",
                                f"case ({i}) 0, 3: {first} default: {second} endcase"])
        self.lines.append(f"{as_net(net)};\nfor (genvar {i} = 0; {i} < {count}; "
                          f"{i}++) begin : {self.fresh('b')}\n{body}\nend")
        self.publish(net)

    def add_instance(self):
        child = Module(self.rng, f"{self.name}_{self.fresh('m')}", False,
                       self.values.is_for_old_icarus)
        setting = Variable("SETTING", random_vector(self.rng))
        child.values = child.values.seeing(setting)
        child.add_items(self.rng.randint(0, 2))
        result = Variable("result", random_vector(self.rng))
        self.children.append(child.text(
            f"#(parameter {setting} = 0) ", f"output {result}", child.values.value(2, True)))
        net = Variable(self.fresh("o"), random_vector(self.rng))
        # An expression is connected as if by an assignment, but Icarus gives it no context.
        inputs = []
        for port in child.inputs:
            if self.values.chance(0.5):
                inputs.append(self.rng.choice(self.inputs).name)
                continue
            given, value = Variable(self.fresh("w"), port.type), self.values.value(1, True)
            self.lines.append(either("", f"{given}; {continuously(f'{given.name} = {value}')}"))
            inputs.append(either(value, given.name))
        self.lines.append(f"wire{str(net).removeprefix('logic')};\n"
                          f"{child.name} #({self.values.number()}) {self.fresh('u')}"
                          f"(clk, rst, rst_n, open, {', '.join(inputs)}, {net.name});")
        self.publish(net)

    def add_items(self, count):
        for add, probability in ((self.add_type, 0.5), (self.add_type, 0.3),
                                 (self.add_parameter, 0.3), (self.add_function, 0.4),
                                 (self.add_function, 0.1), (self.add_task, 0.25)):
            if self.values.chance(probability if self.is_top else probability / 3):
                add()
        clocked = self.rng.choice([0, 1, 1, 1 + self.is_top])
        blocks = [self.declare_registers() for _ in range(clocked)]
        items = [self.add_assignment] * 3 + [self.add_combinational] * 3
        items += [self.add_split_assignment, self.add_latch, self.add_generate, self.add_array_copy]
        items += [self.add_instance] * self.is_top
        for _ in range(count):
            self.rng.choice(items)()
        for own in blocks:
            self.add_clocked(own)

    def text(self, parameters, output, value):
        ports = ", ".join([CONTROLS, *(f"input {each}" for each in self.inputs), output])
        return "\n".join([*self.children, f"module {self.name} {parameters}({ports});", *self.lines,
                          continuously(f"result = {value}"), "endmodule\n"])


def random_design(seed, is_for_old_icarus):
    top = Module(random.Random(seed), f"design{seed}", True, is_for_old_icarus)
    top.add_items(top.rng.randint(2, 4))
    top.add_probe()
    top.add_probe()
    width = sum(bits for _, bits in top.observed)
    text = top.text("", f"output logic [{width - 1}:0] result",
                    f"{{{', '.join(name for name, _ in top.observed)}}}")
    return Design(seed, text, top.inputs, tuple(top.observed), tuple(top.probes))
