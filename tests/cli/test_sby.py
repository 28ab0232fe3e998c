"""Lets SymbiYosys's own engine code build the command line and parse the answer.

Set SBY_SOURCES to the sbysrc folder of SymbiYosys, unless `sby` is on PATH.
"""

import importlib
import os
import shutil
import subprocess
from collections import defaultdict
from pathlib import Path
from unittest.mock import MagicMock

import pytest
from word_level import needs, run

# A latch copies the input, and a second one the first.
SHIFT = "aag 3 1 2 0 0 1\n2\n4 2\n6 4\n6\n"
STUCK = "aag 2 1 1 1 0\n2\n4 4\n4\n"
RECURS = "aag 2 1 1 0 0 0 0 1\n2\n4 2\n1\n4\n"
NEVER_RECURS = "aag 2 1 1 0 0 0 0 1\n2\n4 4\n1\n4\n"
NO_PROPERTY = "1 sort bitvec 4\n2 input 1 data\n"
COUNTER = ("1 sort bitvec 1\n2 sort bitvec 2\n3 zero 2\n4 state 2\n5 init 2 4 3\n6 inc 2 4\n"
           "7 next 2 4 6\n8 redand 1 4\n9 bad 8\n10 redor 1 4\n11 bad 10\n")


def sby_sources():
    candidates = [Path(os.environ.get("SBY_SOURCES", "/usr/share/yosys/python3"))]
    if shutil.which("sby"):
        candidates.append(Path(shutil.which("sby")).resolve().parents[1] / "share/yosys/python3")
    for folder in candidates:
        if (folder / "sby_engine_aiger.py").exists():
            return folder
    pytest.skip("SymbiYosys is not installed, and SBY_SOURCES does not name its sources")


class Process:
    """Stands for SbyProc. Only the solver, which is the first, is run."""
    started = []

    def __init__(self, task, info, dependencies, command, logfile=None):
        self.command, self.logfile, self.on_exit = command, logfile, []
        self.log = self.output_callback = lambda line: None
        self.register_exit_callback = self.on_exit.append
        Process.started.append(self)


def status_from_sby(kavy, monkeypatch, mode, engine, model, depth):
    pytest.importorskip("click")
    monkeypatch.syspath_prepend(sby_sources())
    module = importlib.import_module("sby_engine_" + engine.split()[0])
    monkeypatch.setattr(module, "SbyProc", Process)
    monkeypatch.setattr(Process, "started", [])
    for folder in ("model", "engine_0"):
        (kavy.folder / folder).mkdir()
    for name in ("aiger.aig", "aiger_fold.aig", "btor.btor", "btor_single.btor"):
        kavy.write("model/design_" + name, model)
    task = MagicMock(workdir=str(kavy.folder), opt_depth=depth, opt_skip=None, opt_append=0,
                     opt_vcd=True, opt_vcd_sim=False, opt_fst=False, opt_aigsmt="none",
                     exe_paths=defaultdict(lambda: f"{kavy.path} sby"))
    task.error.side_effect = AssertionError
    module.run(mode, task, 0, engine.split())
    solver = Process.started[0]
    output = subprocess.run(solver.command, shell=True, check=True, text=True, timeout=120,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT).stdout
    for line in filter(None, map(str.strip, output.splitlines())):
        solver.output_callback(line)
    for process in Process.started:
        for callback in process.on_exit:
            callback(0)
    return task.update_status.call_args[0][0]


@pytest.mark.parametrize("mode, engine, model, depth, status", [
    *(("prove", f"aiger {solver}", model, 1, status) for solver in ("avy", "rIC3", "suprove")
      for model, status in ((SHIFT, "FAIL"), (STUCK, "PASS"))),
    *(("bmc", f"aiger {solver}", SHIFT, depth, status) for solver in ("rIC3", "aigbmc")
      for depth, status in ((2, "PASS"), (3, "FAIL"))),
    *(("bmc", f"btor {solver}", COUNTER, depth, status) for solver in ("btormc", "pono")
      for depth, status in ((1, "PASS"), (2, "FAIL"))),
    ("prove", "aiger rIC3 --threads 1 --engine=pdr", STUCK, 1, "PASS"),
    ("live", "aiger suprove", RECURS, 1, "FAIL"),
    ("live", "aiger suprove", NEVER_RECURS, 1, "PASS"),
    ("cover", "btor btormc", COUNTER, 4, "PASS"),
    *((mode, "btor btormc", NO_PROPERTY, 5, "PASS") for mode in ("cover", "bmc")),
    ("cover", "btor btormc", COUNTER, 3, "FAIL"),
], ids=lambda value: str(value)[:16])
def test_sby_understands_the_answer(kavy, monkeypatch, mode, engine, model, depth, status):
    assert status_from_sby(kavy, monkeypatch, mode, engine, model, depth) == status


@needs("yosys", "yosys-witness")
@pytest.mark.parametrize("condition", ["a != 3", "r != 3"])
def test_yosys_maps_the_witness_back_to_the_design(kavy, condition):
    kavy.write("d.sv", "module d(input clk, input [1:0] a); reg [1:0] r = 1;\n"
                       f"always @(posedge clk) r <= a; assert property ({condition}); endmodule")
    run("yosys", "-q", "-p", "read_verilog -sv -formal d.sv; prep; async2sync; formalff -clk2ff; "
        "techmap; aigmap; opt_clean; write_aiger -I -B -zinit -ywmap d.ywa d.aig", cwd=kavy.folder)
    answer = kavy("sby", "--witness", "d.aig").stdout
    kavy.write("d.aiw", "".join(line + "\n" for line in answer.split()))
    run("yosys-witness", "aiw2yw", "d.aiw", "d.ywa", "d.yw", cwd=kavy.folder)
    assert "a[1:0] = 11" in run("yosys-witness", "display", "d.yw", cwd=kavy.folder)


@pytest.mark.parametrize("model, arguments", [
    (SHIFT.replace("4 2\n", "4 4\n"), ["2000000000"]),
    (COUNTER.replace("6 inc 2 4", "6 and 2 4 4"), ["-kmax", "2000000000"])])
def test_a_bounded_run_that_is_cut_short_is_no_pass(kavy, model, arguments):
    done = kavy("sby", "--timeout", "0.000001", *arguments, kavy.write("model", model))
    assert done.returncode == 1 and "timeout" in done.stderr
    assert "2" not in done.stdout.split("\n") and "deleting" not in done.stdout


def test_a_model_without_properties_is_answered_as_by_btormc(kavy):
    done = kavy("sby", "--stop-first", 0, "-v", 1, "-kmax", 4, kavy.write("model", NO_PROPERTY))
    assert done.returncode == 0 and "calling BMC on 0 properties" in done.stdout


def test_unknown_options_are_refused(kavy):
    assert kavy("sby", "--frobnicate", kavy.write("model", SHIFT)).returncode == 2
