"""Random procedural statements."""

from dataclasses import dataclass, replace

from .expressions import Expressions, Part
from .spelling import either
from .types import INT, Variable, plain, random_vector

COMPOUND = ["+", "-", "&", "|", "^", "<<", ">>", ">>>", "<<<"]


@dataclass(frozen=True)
class Statements:
    values: Expressions
    # Gives a new name for a prefix.
    fresh: object
    blocking: tuple = ()
    nonblocking: tuple = ()
    tasks: tuple = ()
    # The statements that leave something around.
    jumps: tuple = ()
    in_function: bool = False
    loops_left: int = 2

    @property
    def rng(self):
        return self.values.rng

    def some(self, depth, most=3):
        return "\n".join(self.one(depth) for _ in range(self.rng.randint(1, most)))

    def block(self, depth):
        return f"begin\n{self.some(depth, 2)}\nend"

    def one(self, depth):
        if self.jumps and self.values.chance(0.2):
            return f"if ({self.values.condition(1)}) {self.jump()}"
        if depth <= 0:
            return self.assignment()
        forms = [self.assignment] * 4 + [self.branch] * 3 + [self.case] * 2 + [self.scope]
        forms += [self.loop] * (2 * bool(self.loops_left)) + [self.call] * (2 * bool(self.tasks))
        return self.rng.choice(forms)(depth - 1)

    def jump(self):
        if self.in_function and self.values.chance(0.4):
            return f"return {self.values.value(1, True)};"
        return self.rng.choice(self.jumps)

    def assignment(self, depth=0):
        values = self.values
        variable = self.rng.choice(self.blocking + self.nonblocking)
        is_blocking = variable in self.blocking
        sign = "=" if is_blocking else "<="
        if variable.type.members:
            target = values.part(variable, False, 1)
            return f"{target.text} {sign} {values.value_for(target)};"
        if is_blocking and values.chance(0.25):
            return self.update(values.part(variable, False, 0))
        others = [each for each in (self.blocking if is_blocking else self.nonblocking)
                  if each != variable and not each.type.members]
        if others and values.chance(0.15):
            # The standard leaves open whether an index sees what the same assignment writes.
            pair = (variable, self.rng.choice(others))
            outside = replace(values, variables=tuple(v for v in values.variables if v not in pair))
            left, right = (outside.part(each, values.chance(0.3), 0, True) for each in pair)
            value = values.value(2, left.known or right.known)
            return f"{{{left.text}, {right.text}}} {sign} {value};"
        target = values.part(variable, values.chance(0.5), 1, True)
        return f"{target.text} {sign} {values.value_for(target)};"

    def update(self, target):
        """Icarus takes the wrong width or sign for some of these, so it gets the long form."""
        operator, operand = self.rng.choice(COMPOUND), self.values.value(1, target.known)
        short = f"{target.text} {operator}= {operand};"
        if self.values.chance(0.2):
            operator, operand = self.rng.choice("+-"), "1"
            short = "".join(self.rng.sample([target.text, operator * 2], 2)) + ";"
        return either(short, f"{target.text} = {target.reading} {operator} ({operand});")

    def branch(self, depth):
        text = f"if ({self.values.condition()}) {self.block(depth)}"
        if self.values.chance(0.2):
            text += f" else if ({self.values.condition()}) {self.block(depth)}"
        return text + (f" else {self.block(depth)}" if self.values.chance(0.5) else "")

    def case(self, depth):
        values = self.values
        width, signed = self.rng.randint(1, 3), values.chance(0.4)
        subject = values.narrow(width, signed)
        form = self.rng.choice(["case", "case", "casez", "casex", "true", "inside"])

        def label():
            if form == "true":
                return values.condition(1)
            if form == "inside":
                return either(*values.members(subject, width, signed))
            if values.chance(0.15):
                return values.value(1, True)
            if form == "case" or values.chance(0.2):
                return values.number(width + values.chance(0.3), signed or values.chance(0.3))
            return values.pattern(width, "?z" if form == "casez" else "?x")

        head = {"true": "case (1'b1)", "inside": either(f"case ({subject}) inside", "case (1'b1)")}
        items = [", ".join(label() for _ in range(self.rng.choice([1, 1, 2])))
                 for _ in range(self.rng.randint(1, 3))]
        if values.chance(0.6):
            items.insert(self.rng.randint(0, len(items)), "default")
        body = "".join(f"{item}: {self.block(depth - 1)}\n" for item in items)
        qualifier = either(self.rng.choice(["", "", "unique ", "priority ", "unique0 "]), "")
        return f"{qualifier}{head.get(form, f'{form} ({subject})')}\n{body}endcase"

    def scope(self, depth):
        """A named block with a variable of its own."""
        name, local = self.fresh("b"), Variable(self.fresh("t"), random_vector(self.rng))
        start = self.values.value_for(Part(local.name, local.type.width, True))
        inner = replace(self, values=self.values.seeing(local), blocking=self.blocking + (local,),
                        jumps=self.jumps + (f"disable {name};",))
        return f"begin : {name}\n{local};\n{local.name} = {start};\n{inner.some(depth)}\nend"

    def loop(self, depth):
        values = self.values
        whole, each = self.fresh("b"), self.fresh("b")
        counter = Variable(self.fresh("i"), self.rng.choice([INT, INT, plain(4, True), plain(3)]))
        i = counter.name
        bound = str(self.rng.randint(0, 4)) if values.chance(0.5) else values.narrow(2)
        arrays = [v for v in values.variables if len(v.dimensions) == 1 and len(v.words()) < 6]
        form = self.rng.choice(["up", "up", "down", "while", "do", "repeat", "forever"]
                               + ["foreach"] * 2 * bool(arrays))
        if form == "foreach":
            counter = Variable(i, INT)
        jumps = tuple(jump for jump in self.jumps if jump[0] != "«")
        leave = either("break;", f"disable {whole};")
        jumps += (leave, either("continue;", f"disable {each};")) * 2
        inner = replace(self, values=values.seeing(counter), jumps=jumps,
                        loops_left=self.loops_left - 1)
        body = f"begin : {each}\n{inner.some(depth, 2)}\nend"
        if form == "foreach":
            array = self.rng.choice(arrays)
            steps = array.dimensions[0].indices
            head = either(f"foreach ({array.name}[{i}])",
                          f"for (int {i} = {steps[0]}; {i} != {steps.stop}; {i} += {steps.step})")
            return f"begin : {whole}\n{head} {body}\nend"
        # At time 0 the count may be x, which Icarus takes for no end.
        times = either(bound, f"^{bound} === 1'bx ? 0 : {bound}")
        loop = {
            "up": f"for ({i} = 0; {i} < {bound}; {i} += {self.rng.choice([1, 1, 2])}) {body}",
            "down": f"for ({i} = {bound}; {i} > 0; {i}--) {body}",
            "while": f"while ({i} < {bound}) begin {i}++; {body} end",
            "do": f"do begin {i}++; {body} end while ({i} < {bound});",
            "repeat": f"repeat ({times}) begin {i}++; {body} end",
            "forever": f"forever begin if ({i} < {bound}) {i}++; else {leave} {body} end"}[form]
        return f"begin : {whole}\n{counter};\n{i} = 0;\n{loop}\nend"

    def call(self, depth):
        """Of a task, whose arguments are an input, an output and an inout."""
        targets = [v for v in self.blocking if v.known and not v.type.members]
        if len(targets) < 2:
            return self.assignment()
        outputs = [self.values.part(each, False, -1) for each in self.rng.sample(targets, 2)]
        if outputs[1].is_signed_member:
            return self.assignment()
        arguments = [self.values.value(1, True)] + [each.text for each in outputs]
        return f"{self.rng.choice(self.tasks)}({', '.join(arguments)});"
