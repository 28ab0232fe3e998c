"""Runs designs in Icarus, and has kavy prove that they do the same on the same inputs."""

import json
import random
import subprocess

from .spelling import spell

CYCLES = 12


class IcarusFailed(Exception):
    pass


def stimuli(design):
    """For each cycle: rst, rst_n, open and the inputs, as binary digits."""
    rng = random.Random(-design.seed)

    def digits(width):
        top = 1 << width
        return format(rng.choice([0, top - 1, top // 2] + [rng.randrange(top)] * 9), f"0{width}b")

    return [f"{rng.random() < 0.15:d}{rng.random() > 0.15:d}{rng.random() < 0.5:d}"
            + "".join(digits(port.type.width) for port in design.inputs) for _ in range(CYCLES)]


def harness(design):
    """A module's start, and the concatenation that drives the design."""
    ports = ["rst", "rst_n", "open"] + [port.name for port in design.inputs]
    width = sum(bits for _, bits in design.observed)
    return (f"module run{design.seed}(input clk, input [3:0] cycle, output agrees, is_free);\n"
            f"reg rst, rst_n, open; {' '.join(f'{port};' for port in design.inputs)}\n"
            f"wire [{width - 1}:0] seen;\n"
            f"design{design.seed} dut(clk, {', '.join(ports)}, seen);\n", f"{{{', '.join(ports)}}}")


def simulate(designs, folder):
    """By seed, what is observed in each cycle. Inputs change at the clock's edge."""
    text = ""
    for design in designs:
        start, ports = harness(design)
        text += spell(design.text, True) + start + "initial begin #1;\n"
        for digits in stimuli(design):
            # `open` goes first, so that a latch closes before its data changes.
            text += (f"open <= 1'b{digits[2]}; {ports} <= {len(digits)}'b{digits};\n"
                     f"#1 $display(\"seen {design.seed} %b\", seen); @(posedge clk);\n")
        text += "end\nendmodule\n"
    text += (f"module top; reg clk = 0; initial repeat ({2 * CYCLES}) #5 clk = !clk;\n"
             + "".join(f"run{d.seed} r{d.seed}(clk, 4'd0, , );\n" for d in designs) + "endmodule\n")
    (folder / "icarus.sv").write_text(text)
    for command in (["iverilog", "-g2012", "-gstrict-expr-width", "-o", "icarus.vvp", "icarus.sv"],
                    ["prlimit", "--cpu=1", "--core=0", "vvp", "-n", "icarus.vvp"]):
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=60)
        if done.returncode != 0:
            raise IcarusFailed(done.stderr + done.stdout[-500:])
    traces = {design.seed: [] for design in designs}
    for words in map(str.split, done.stdout.splitlines()):
        if words[:1] == ["seen"]:
            traces[int(words[1])].append(words[2].lower().replace("z", "x"))
    assert all(len(trace) == CYCLES for trace in traces.values())
    return traces


def simulate_those_that_run(designs, folder):
    """Icarus crashes or hangs on about one design in two hundred."""
    try:
        return simulate(designs, folder)
    except IcarusFailed:
        singles = [simulate_those_that_run([each], folder) for each in designs if len(designs) > 1]
        return {seed: trace for found in singles for seed, trace in found.items()}


def spans(design):
    """Each observed name, with where its digits start and end."""
    start = 0
    for name, width in design.observed:
        yield name, start, start + width
        start += width


def matches(digits):
    """Whether `seen` has these digits, where they are not x."""
    mask = int(digits.replace("0", "1").replace("x", "0"), 2)
    value = int(digits.replace("x", "0"), 2)
    return f"(seen & {len(digits)}'h{mask:x}) == {len(digits)}'h{value:x}"


def only(digits, start, end):
    return "x" * start + digits[start:end] + "x" * (len(digits) - end)


def choice_for_probes(design, digits, rng):
    """Random values for those of the probes' digits that are x."""
    chosen = ["x"] * len(digits)
    for name, start, end in spans(design):
        if name in design.probes:
            chosen[start:end] = [rng.choice("01") if d == "x" else "x" for d in digits[start:end]]
    return "".join(chosen)


def by_cycle(values):
    return "".join(f"cycle == {i} ? {value} :\n" for i, value in enumerate(values)) + "1'b1"


def proof_task(designs, traces, in_detail=False):
    """`agrees` must hold whatever is undefined, and `is_free` must be reached."""
    text = ""
    for design in designs:
        start, ports = harness(design)
        trace, rng = traces[design.seed], random.Random(design.seed)
        inputs = [f"{len(digits)}'b{digits}" for digits in stimuli(design)]
        choices = [matches(choice_for_probes(design, digits, rng)) for digits in trace]
        text += (f"{spell(design.text, False)}{start}assign {ports} = {by_cycle(inputs)};\n"
                 f"assign agrees = {by_cycle(map(matches, trace))};\n"
                 f"assign is_free = {by_cycle(choices)};\n")
        for name, low, end in spans(design) if in_detail else ():
            same = by_cycle(matches(only(digits, low, end)) for digits in trace)
            text += f"always @* \\{name} : assert ({same});\n"
        text += "endmodule\n"
    text += (f"module top(input clk); reg [3:0] cycle = 0; reg was_free = 1;\n"
             f"wire [{len(designs) - 1}:0] same, free;\n"
             "always @(posedge clk) begin cycle <= cycle + 1; was_free <= was_free && &free; end\n"
             "always @* agrees: assert (&same);\n"
             f"always @* is_free: cover (cycle == {CYCLES - 1} && was_free && &free);\n")
    for i, design in enumerate(designs):
        text += f"run{design.seed} r{design.seed}(clk, cycle, same[{i}], free[{i}]);\n"
    return text + "endmodule\n"


def disagreements(kavy, designs, traces, in_detail=False):
    """Nothing if kavy and the traces agree."""
    source = kavy.write("kavy.sv", proof_task(designs, traces, in_detail))
    done = kavy("check", source, "--engine", "bmc", "--no-simplify", "--threads", 1,
                "--max-depth", CYCLES - 1, "--json", "-", "-q")
    if done.returncode not in (0, 10, 30):
        return [done.stderr]
    found = []
    for result in json.loads(done.stdout)["properties"]:
        if result["name"] == "is_free":
            if result["verdict"] != "covered":
                found.append("an x of Icarus is not free")
        elif result["verdict"] == "unsafe":
            found.append(f"{result['name']} differs in cycle {result['depth']}")
        elif result["verdict"] != "safe" and result["reason"] != "max-depth":
            found.append(f"{result['name']} is undecided")
    return found
