"""Has ABC compare the circuit that kavy reads with the one that Yosys's read_slang reads."""

import json
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import BenchError
from .measure import measure
from .real_designs import RealDesign
from .report import table

ABC = "berkeley-abc"
MITER = "miter -n ours.aig theirs.aig; scleanup; &get"
CYCLES = 10_000
# A reset is active only if so many inputs are all 1, so that random runs get somewhere.
RESET_BITS = 10
RESET = re.compile(r"(.*_)?(rst|a?reset)(?P<low>n|_ni?)?(_i)?", re.IGNORECASE)


@dataclass
class Comparison:
    latches: int
    outputs: int
    result: str

    @property
    def confirms(self) -> bool:
        return self.result != "DIFFERENT"


def run(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, text=True, check=False,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if done.returncode != 0:
        raise BenchError(f"{command[0]} failed:\n{done.stdout[-2000:]}")
    return done.stdout


def read_slang(arguments: list[str], folder: Path) -> str:
    """The Yosys command. Paths go into a file list, where they cannot become commands."""
    words = ['"' + re.sub(r'["\\$]', r"\\\g<0>", word) + '"' for word in arguments]
    (folder / "sources.f").write_text("\n".join(words))
    return ("read_slang -j 1 --single-unit --libraries-inherit-macros --compat vcs "
            "--ignore-assertions --ignore-timing -f sources.f")


def write_wrapper(design: RealDesign, root: Path, yosys: str, folder: Path) -> tuple[int, int]:
    """Gives the design one input and one output, and returns their widths."""
    settings = [word for each in design.parameters for word in ("-G", each)]
    reading = read_slang([*design.arguments(root), *settings, "--top", design.top], folder)
    run([yosys, "-q", "-p", f"{reading}; delete c:*; opt_clean -purge; write_json ports.json"],
        folder)
    ports = json.loads((folder / "ports.json").read_text())["modules"][design.top]["ports"]
    widths = {"input": 0, "output": 0}
    connections = []
    for name, port in ports.items():
        direction, reset = port["direction"], RESET.fullmatch(name)
        is_reset = reset and direction == "input" and len(port["bits"]) == 1
        width = RESET_BITS if is_reset else len(port["bits"])
        bits = f"{direction}s[{widths[direction]} +: {width}]"
        widths[direction] += width
        if reset and is_reset:
            bits = f"{'~' if reset['low'] else ''}&{bits}"
        connections.append(f".{name}({bits})")
    overrides = ", ".join(".{}({})".format(*each.split("=")) for each in design.parameters)
    inputs, outputs = widths["input"], widths["output"]
    # kavy writes no outputs, but it writes assumptions; the tags keep them from being folded. It
    # writes a circuit only beside a proof, and this one needs the gates of all multipliers.
    (folder / "wrapper.sv").write_text(f"""
module wrapper(input [{inputs - 1}:0] inputs, output [{outputs - 1}:0] outputs
               `ifdef FOR_KAVY , input [{outputs - 1}:0] tags `endif);
  {design.top} #({overrides}) inner({", ".join(connections)});
`ifdef FOR_KAVY
  always @* for (int i = 0; i < {outputs}; i++) assume (outputs[i] ^ tags[i]);
  wire [31:0] free = $anyseq;
  always @* exact: assert (free != 3 || free * (free + 4) == 21);
`endif
endmodule
""")
    return inputs, outputs


def as_plain_circuit(model: bytes, inputs: int, outputs: int) -> bytes:
    """Makes outputs of the constraints, and 0 of all further inputs and open initial values."""
    header, body = model.split(b"\n", 1)
    size, given, latches, _, gates, bad, constraints, *rest = map(int, header.split()[1:])
    if constraints != outputs:
        raise BenchError(f"kavy's circuit has {constraints} constraints for {outputs} outputs")
    if rest and rest[0] != 0:
        raise BenchError("kavy's circuit has a liveness property")
    *lines, binary = body.split(b"\n", latches + bad + sum(rest) + constraints)
    # In AIGER's numbering the latches follow the inputs, so the last inputs can become latches.
    states = [b"0"] * (given - inputs)
    for i, line in enumerate(lines[:latches]):
        following, initial = (*line.split(), b"0")[:2]
        if int(initial) not in (0, 1, 2 * (given + i + 1)):
            raise BenchError("an initial value in kavy's circuit is not constant")
        states.append(following + b" 1" * (initial == b"1"))
    start = f"aig {size} {inputs} {len(states)} {outputs} {gates}".encode()
    return b"\n".join([start, *states, *lines[latches + bad:][:constraints], binary])


def write_ours(kavy: Path, sources: list[str], widths: tuple[int, int], folder: Path) -> bool:
    """True if a step is a cycle."""
    said = run([str(kavy), "check", *sources, "--top", "wrapper", "--reader", "slang",
                "-U", "FORMAL", "-U", "YOSYS", "-D", "FOR_KAVY", "--property", "exact",
                "--threads", "1", "--no-simplify", "--out", "out"], folder)
    model = (folder / "out" / "exact.model.aig").read_bytes()
    (folder / "ours.aig").write_bytes(as_plain_circuit(model, *widths))
    return "one plain clock" not in said


def write_theirs(yosys: str, sources: list[str], in_cycles: bool, folder: Path) -> None:
    steps = [read_slang([*sources, "--top", "wrapper"], folder), "setundef -undriven -zero",
             "memory_collect", "setundef -zero -params", "memory_map", "setundef -zero -init",
             "async2sync; dffunmap" if in_cycles else "clk2fflogic", "opt_clean", "techmap",
             "setundef -undriven -zero -init", "aigmap", "opt_clean",
             "write_aiger -zinit theirs.aig"]
    run([yosys, "-q", "-p", "; ".join(steps)], folder)


def judge(folder: Path, in_cycles: bool, timeout: float) -> str:
    proof = measure([ABC, "-c", f"{MITER}; &scorr -C 100; &put; dprove"], folder, timeout,
                    by_cpu=True).output
    if re.search("^UNSATISFIABLE|are equivalent", proof, re.MULTILINE):
        return "proved equal"
    if re.search("^SATISFIABLE|NOT EQUIVALENT|not equivalent", proof, re.MULTILINE):
        return "DIFFERENT"
    return simulate(folder, in_cycles)


def simulate(folder: Path, in_cycles: bool) -> str:
    # A free clock rises in every fourth step.
    steps = CYCLES if in_cycles else 4 * CYCLES
    said = run([ABC, "-c", f"{MITER}; &sim -m -F {steps} -W 1 -T 10000"], folder)
    if f"No bug detected after simulating {steps} frames" in said:
        return f"equal for {CYCLES:,} cycles"
    if "was asserted" not in said:
        raise BenchError(f"ABC did not simulate:\n{said}")
    return "DIFFERENT"


def compare(design: RealDesign, root: Path, kavy: Path, yosys: str, timeout: float,
            folder: Path) -> Comparison:
    widths = write_wrapper(design, root, yosys, folder)
    sources = [*design.arguments(root), "wrapper.sv"]
    in_cycles = write_ours(kavy, sources, widths, folder)
    write_theirs(yosys, sources, in_cycles, folder)
    latches = int((folder / "theirs.aig").read_bytes().split(maxsplit=4)[3])
    return Comparison(latches, widths[1], judge(folder, in_cycles, timeout))


def translation_table(designs: list[RealDesign], root: Path, kavy: Path, yosys: str,
                      timeout: float) -> tuple[str, bool]:
    """The table, and whether it confirms all."""
    results = []
    for design in designs:
        with tempfile.TemporaryDirectory(prefix="kavy-bench-") as scratch:
            results.append(compare(design, root, kavy, yosys, timeout, Path(scratch)))
    rows = [[design.top, f"{found.outputs:,}", f"{found.latches:,}", found.result]
            for design, found in zip(designs, results)]
    return (table(["design", "output bits", "latches", "result"], rows),
            all(found.confirms for found in results))
