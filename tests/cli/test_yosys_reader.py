"""What only the Yosys reader does. test_verilog.py has what both readers do."""

import os
import signal
import time
from pathlib import Path

import pytest
from test_verilog import DIGIT, HOLDS, check, module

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
    (module("wire [4:1] w; assign w = 2; assign w[2] = 0;" + HOLDS), ":2: w has more than one"),
    ("module one(output o); assign o = 1; endmodule\n"
     + module("wire w = 0; one x(w);" + HOLDS), "driv"),
    (module("reg m[0:1]; initial begin m[0] = 0; if (a) m[1] = 1; end assert property (m[b]);"),
     "must be constant"),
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


def zeroed(range_, first, last):
    return (f"reg [3:0] m[{range_}]; integer i;\n"
            f"initial for (i = {first}; i <= {last}; i = i + 1) m[i] = 0;\n")


PORTS = "input clk, input a, input b, input [1:0] u, input signed [1:0] s, input signed [1:0] t"
TWO_WRITERS = (zeroed("0:3", 0, 3) + "always @(posedge clk) if (a) m[u] <= 1;\n"
               "always @(posedge clk) if (b) begin m[t[1:0]] <= 3; m[t[1:0]] <= 2; end\n")


@pytest.mark.parametrize("body, verdict", [
    # An index keeps its sign.
    (zeroed("-4:3", -4, 3) + "always @(posedge clk) if (a) m[u] <= 1; assert property (!m[2]);",
     "unsafe@1"),
    (zeroed("-4:3", -4, 3) + "always @(posedge clk) if (a) m[s] <= 1; assert property (!m[2]);",
     "safe"),
    (zeroed("0:7", 0, 7) + "always @(posedge clk) if (a) m[s] <= 1; assert property (!m[7]);",
     "safe"),
    (zeroed("0:3", 0, 3) + "assert property (m[s] == 0);", "unsafe@0"),
    (zeroed("0:3", 0, 3) + "assert property (m[s + t] == 0);", "unsafe@0"),
    (zeroed("0:3", 0, 3) + "assert property (m[$signed(u)] == 0);", "unsafe@0"),
    (zeroed("0:3", 0, 3) + "wire [1:0] same = s; assert property (m[same] == 0);", "safe"),
    # Of two processes either may write last, but each keeps its own order.
    (TWO_WRITERS + "assume property (a && b && u == 0 && t == 0); assert property (m[0] != 1);",
     "unsafe@1"),
    (TWO_WRITERS + "assume property (a && b && u == 0 && t == 0); assert property (m[0] != 2);",
     "unsafe@1"),
    (TWO_WRITERS + "assert property (m[0] != 3);", "safe"),
    ("wire signed [3:0] y = s ** t;\n"
     "assert property (t >= 0 || s == 0 || y == (s == -2 ? 0 : s == -1 && t == -1 ? -1 : 1));",
     "safe"),
    ("wire signed [3:0] y = s ** t; assert property (t >= 0 || y != 5);", "unsafe@0"),
    ("reg [1:0] q; always @* if (a) q = 2; else if (b) q = u;\n"
     "assert property (a ? q == 2 : !b || q == u);", "safe"),
    ("wire [1:0] w; assign w = 2; assign w[1] = 1; assert property (w == 2);", "safe"),
])
def test_meaning(kavy, body, verdict):
    assert list(check(kavy, module(body, PORTS)).values()) == [verdict]


@pytest.mark.parametrize("size", [1, 80])
def test_a_black_box_may_have_parameters(kavy, size):
    text = ('(* blackbox *) module box #(parameter [127:0] W = 1) (output o); endmodule\n'
            + module(f"wire o; box #({size}) b1(o); assert property (o);"))
    report = kavy.report(kavy.write("design.sv", text))
    assert report["status"] == 10 and "b1 is a black box" in report["warnings"][0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_memory_files_as_windows_saves_them(kavy, encoding):
    kavy.write("rom.hex", "6\r\n7\r\n".encode(encoding))
    text = module('localparam FILE = "rom.hex"; reg [3:0] m[0:1]; initial $readmemh(FILE, m);\n'
                  "assert property (m[a] == 6 + a);")
    assert check(kavy, text) == {"b0": "safe"}
