import os
import shutil
import subprocess
from pathlib import Path

import pytest

from kavy_bench import translation
from kavy_bench.reading import SHAPES, growth_table
from kavy_bench.real_designs import RealDesign

KAVY = Path(os.environ.get("KAVY", Path(__file__).parents[2] / "build" / "kavy")).resolve()

# With FAULT, kavy reads another design than Yosys.
COUNTER = """module counter(input clk, input rst_n, input [15:0] a, b, output logic [3:0] n,
               output [15:0] mixed);
  assign mixed = a ^ b;
  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) n <= 0;
`ifdef FOR_KAVY FAULT `endif
    else n <= n + a[0];
endmodule
"""


def says(*command, text=""):
    done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=60)
    return done.stdout + done.stderr


@pytest.fixture(autouse=True)
def needs_slang():
    if "built without slang" in says(KAVY, "check", "--reader", "slang", "-", text="module m;"):
        pytest.skip("this build has no slang reader")


def test_every_shape_is_read():
    lines = growth_table(list(SHAPES), KAVY, 0.004, 1, 60).splitlines()
    assert [line.split()[1] for line in lines[2:]] == list(SHAPES)


@pytest.mark.parametrize("fault, proved, simulated", [
    ("", "proved equal", "equal for 10,000 cycles"),
    ("else if (n == 13) n <= 0;", "DIFFERENT", "DIFFERENT")])
def test_a_translation_is_judged(tmp_path, fault, proved, simulated):
    if not (shutil.which("yosys") and shutil.which(translation.ABC)
            and "--top" in says("yosys", "-p", "help read_slang")):
        pytest.skip("needs ABC, and a Yosys with read_slang on PATH")
    (tmp_path / "a b").mkdir()
    (tmp_path / "a b" / "counter.sv").write_text(COUNTER.replace("FAULT", fault))
    design = RealDesign("counter", "a b", "counter.sv")
    assert translation.compare(design, tmp_path, KAVY, "yosys", 20, tmp_path).result == proved
    assert translation.simulate(tmp_path, True) == simulated
