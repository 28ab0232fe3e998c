"""What only the Yosys reader does. test_verilog.py has what both readers do."""

import os
import signal
import time
from pathlib import Path

import pytest
from test_verilog import DIGIT, HOLDS, module

pytestmark = pytest.mark.yosys

WATCHER = "module watcher(input x); always @* assert (x); endmodule\n"


@pytest.mark.parametrize("text, message", [
    (WATCHER + module(HOLDS) + "bind top watcher w(a);", ":5: Yosys drops"),
    (WATCHER + "`define B bind\n" + module(HOLDS + "\n`B top watcher w(a);"), ":5: Yosys drops"),
    (module(HOLDS + "\n// synthesis translate_off\nassert property (a);\n"
            "// synthesis translate_on"), ":4: Yosys drops"),
    ("(* blackbox *) " + WATCHER + module(HOLDS + "watcher w(a);"), ":1: Yosys drops"),
    (module(HOLDS) + "/* open", ":4: this comment is never closed"),
    (WATCHER + module("watcher w(a);\nassume property (w.x);"), "through a port"),
    (module("assert property (@(posedge clk) a |=> b);"), "always @(posedge clk)"),
    (module("property p; a; endproperty"), "named properties"),
    (module("assert property (a |-> b);"), "if (a) assert (b)"),
    (module('always @* assert (a) else $error("no");'), "action blocks"),
    (module("assert property ($past(a));"), "move the assertion"),
    (module("\nabsent x(a);"), ":3: Module 'absent'"),
    (module('`include "absent.vh"'), "absent.vh"),
    (module("wire w; assign w = a; assign w = !b; assert property (w);"), "more than one driver"),
    (module("wire w = a && !w; assert property (w);"), ":2: w depends on itself"),
    (module("reg [1048576:0] m[0:1];" + HOLDS), "above the limit"),
], ids=lambda text: text[-30:])
def test_designs_that_cannot_be_checked_are_refused(kavy, text, message):
    done = kavy("check", kavy.write("design.sv", text).name)
    assert done.returncode == 1
    assert "design.sv" in done.stderr and message in done.stderr
    assert "/dev/fd" not in done.stderr


def test_without_yosys_only_verilog_is_refused(kavy):
    bare = {"PATH": str(kavy.folder)}
    done = kavy("check", kavy.write("digit.sv", DIGIT), env=bare)
    assert done.returncode == 1 and "apt-get install yosys" in done.stderr
    model = kavy.write("m.btor2", "1 sort bitvec 1\n2 input 1\n3 bad 2\n")
    assert kavy("check", model, env=bare).returncode == 10


ENDLESS = module("genvar i; for (i = 0; i < 1000000000; i = i + 1) begin : g wire w; end " + HOLDS)


def children_of(process):
    return [child for task in Path(f"/proc/{process.pid}/task").iterdir()
            for child in (task / "children").read_text().split()]


def is_running(child):
    try:
        return Path(f"/proc/{child}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("flags, reason", [(["--timeout", 0.5], "timeout"),
                                           (["--memory", 60], "memory")])
def test_limits_hold_while_yosys_runs(kavy, flags, reason):
    done = kavy("check", kavy.write("endless.sv", ENDLESS), *flags)
    assert done.returncode == 30 and reason in done.stdout


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_yosys_ends_with_us_and_leaves_nothing(kavy, stop):
    process = kavy.start("check", kavy.write("endless.sv", ENDLESS), "--timeout", 60,
                         env={**os.environ, "TMPDIR": str(kavy.folder)})
    lasting = set()
    while not lasting and process.poll() is None:
        earlier = set(children_of(process))
        time.sleep(0.3)
        lasting = earlier & set(children_of(process))
    process.send_signal(stop)
    process.communicate()
    assert lasting and process.returncode == (30 if stop == signal.SIGINT else -stop)
    deadline = time.monotonic() + 30
    while any(map(is_running, lasting)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert os.listdir(kavy.folder) == ["endless.sv"]


def test_an_interface_that_is_passed_by_position_is_refused(kavy):
    text = ("interface link; logic x; endinterface\n"
            "module user(link in); assert property (in.x); endmodule\n"
            + module("link l(); assign l.x = a; user u(l);"))
    done = kavy("check", kavy.write("design.sv", text))
    # A newer Yosys refuses this itself.
    assert done.returncode == 1
    assert "connect interfaces by name" in done.stderr or "positional interface" in done.stderr


def test_a_proof_comes_with_a_warning(kavy):
    report = kavy.report(kavy.write("design.sv", module(HOLDS)))
    assert report["status"] == 0 and "can misread" in report["warnings"][0]


@pytest.mark.parametrize("flag", ["--cut", "--blackbox"])
def test_what_needs_slang_is_refused(kavy, flag):
    done = kavy("check", kavy.write("design.sv", module(HOLDS)), flag, "a")
    assert done.returncode == 1 and "takes the slang reader" in done.stderr
