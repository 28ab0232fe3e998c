"""Random designs do in kavy what they do in Icarus Verilog, cycle by cycle.

KAVY_RANDOM_DESIGNS sets how many, and KAVY_RANDOM_SEED the seed of the first.
"""

import os
import re

import pytest
from random_verilog.comparison import disagreements, simulate_those_that_run
from random_verilog.modules import random_design
from word_level import needs, run

pytestmark = [pytest.mark.slang, needs("iverilog", "vvp", "prlimit")]

COUNT = int(os.environ.get("KAVY_RANDOM_DESIGNS", 120))
FIRST = int(os.environ.get("KAVY_RANDOM_SEED", 0))
BATCH = 10


def designs_of(seeds):
    is_old = int(re.search(r"version (\d+)", run("iverilog", "-V"))[1]) < 13
    return [random_design(seed, is_old) for seed in seeds]


def test_random_designs_agree_with_icarus(kavy):
    compared, known, digits, faults = 0, 0, 0, {}
    seed = FIRST
    while compared < COUNT:
        designs = designs_of(range(seed, seed + BATCH))
        seed += BATCH
        traces = simulate_those_that_run(designs, kavy.folder)
        designs = [design for design in designs if design.seed in traces]
        assert 2 * len(designs) > BATCH, "Icarus fails on most designs"
        compared += len(designs)
        seen = "".join(cycle for trace in traces.values() for cycle in trace)
        known, digits = known + len(seen) - seen.count("x"), digits + len(seen)
        if together := disagreements(kavy, designs, traces):
            alone = {d.seed: disagreements(kavy, [d], traces, in_detail=True) for d in designs}
            faults |= {n: found for n, found in alone.items() if found} or {seed - BATCH: together}
    print(f"{compared} designs compared in {known} of {digits} digits; the rest are x."
          f" Icarus failed on {seed - FIRST - compared} more")
    assert not faults
    assert known > 0.7 * digits


@pytest.mark.parametrize("wrong, complaint", [("01", "differs"), ("xx", "not free")])
def test_a_wrong_trace_is_noticed(kavy, wrong, complaint):
    design, = designs_of([1])
    traces = simulate_those_that_run([design], kavy.folder)
    # The probes come last.
    last = traces[1][-1][-1]
    assert last != "x"
    traces[1] = ([cycle[:-1] + "x" for cycle in traces[1]] if wrong == "xx"
                 else traces[1][:-1] + [traces[1][-1][:-1] + wrong.replace(last, "")])
    found, = disagreements(kavy, [design], traces)
    assert complaint in found
