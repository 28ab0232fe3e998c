import os
from pathlib import Path

import pytest
from word_level import EXAMPLES, verdicts

pytestmark = pytest.mark.usefixtures("reader")

DIGIT = """module digit #(parameter LAST = 9) (input clk, input tick);
  reg [3:0] value = 0;
  always @(posedge clk) if (tick) value <= value == LAST ? 0 : value + 1;
  always @* begin
    is_digit: assert (value <= LAST);
    avoids_six: assert (value != 6);
    wraps: cover (value == LAST);
  end
endmodule
"""
DIGIT_VERDICTS = {"is_digit": "safe", "avoids_six": "unsafe@6", "wraps": "covered@9"}


def check(kavy, text, *flags):
    return verdicts(kavy.report(kavy.write("design.sv", text), *flags))


def module(body, ports="input clk, input a, input b"):
    return f"module top({ports});\n{body}\nendmodule\n"


def test_each_property_has_its_label_and_line(kavy):
    report = kavy.report(kavy.write("digit.sv", DIGIT))
    assert verdicts(report) == DIGIT_VERDICTS
    assert [Path(each["source"]).name for each in report["properties"]] == [
        "digit.sv:5", "digit.sv:6", "digit.sv:7"]


def test_instances_keep_their_path_and_unlabelled_properties_their_line(kavy):
    kavy.write("leaf.v", "module leaf(input x);\n\n  assert property (x);\n"
                         "  always @* high: assert (x);\nendmodule\n")
    kavy.write("top.v", module("leaf good(1'b1);\nleaf bad(a);"))
    report = kavy.report("top.v", "leaf.v")
    assert verdicts(report) == {"bad.b0": "unsafe@0", "bad.high": "unsafe@0",
                                "good.b2": "safe", "good.high": "safe"}
    assert [each["source"] for each in report["properties"]] == ["leaf.v:3", "leaf.v:4"] * 2


@pytest.mark.parametrize("body, verdict", [
    ("reg [6:0] n = 0; always @(posedge clk) n <= n == 40 ? 0 : n + 1; assert property (n < 42);",
     "safe"),
    # What is not defined can be anything.
    ("reg p, q; always @(posedge clk) begin p <= p; if (a) q <= 0; end\n"
     "assert property (!p || !q);", "unsafe@0"),
    ("reg [1:0] r = 2'b0x; always @(posedge clk) r <= r; assert property (r == 0);", "unsafe@0"),
    ("reg [1:0] r = 2'b0x; always @(posedge clk) r <= r; assert property (r < 2);", "safe"),
    ("wire w = a ? 1'b1 : 1'bx; assert property (w);", "unsafe@0"),
    ("wire w; assert property (w);", "unsafe@0"),
    ("wire [2:0] w = 7; assert property (w[{a, b}]);", "unsafe@0"),
    ("wire [3:0] w = 4'd0 / {a, b}; assert property (w == 0 || w == 15);", "unsafe@0"),
    ("reg m[0:2]; initial for (int i = 0; i < 3; i++) m[i] = 0; assert property (!m[{a, b}]);",
     "unsafe@0"),
    # A clocked check counts in the cycle that it samples.
    ("reg [2:0] n = 0; always @(posedge clk) begin n <= n + 1; assert (n != 3); end", "unsafe@3"),
    ("always @(posedge clk) assume (a); always @* assert (a);", "safe"),
    ("reg r = 0; always @(posedge clk) begin r <= 1; assert (a); end always @* assume (!r);",
     "unsafe@0"),
    ("reg r = 0, s = 0; always @(posedge clk) begin r <= 1; s <= r; end\n"
     "always @* if (s) assert (!r);", "unsafe@2"),
    ("reg r = 0; always @(posedge clk) begin r <= 1; if (r) assert ($stable(a)); end", "unsafe@1"),
    ("initial assume (a); reg r = 1; always @(posedge clk) r <= a; assert property (r);",
     "unsafe@2"),
    # Asynchronous resets and latches act at once.
    ("reg r; always @(posedge clk or negedge a) if (!a) r <= 0; else r <= 1;\n"
     "assert property (a || !r);", "safe"),
    ("reg [1:0] r = 0; always @(posedge clk or posedge a) if (a) r[0] <= 0; else r <= r + 1;\n"
     "assert property (r != 2);", "unsafe@2"),
    ("reg r; always @(posedge clk or posedge a or posedge b)\n"
     "if (a) r <= 0; else if (b) r <= 1; else r <= !r; assert property (a ? !r : !b || r);",
     "safe"),
    ("reg l = 0; always @* if (a) l = b; assert property (a || !l);", "unsafe@1"),
    ("reg s = 0, t = 0, r = 0; always @(posedge clk or posedge a) if (a) s <= 1; else s <= 0;\n"
     "always @(posedge clk or posedge s) if (s) t <= 1; else t <= b;\n"
     "always @(posedge clk or posedge t) if (t) r <= 1; else r <= b; assert property (!a || r);",
     "safe"),
    # Slips that Yosys lets pass.
    ("wire unused;\nassign unused = a;\nwire unused;\nassert property (b);", "unsafe@0"),
    ("(* anyseq *) reg w; assign w = w; assert property (w);", "unsafe@0"),
    ("reg [1:0] r; always @* r = {a, 1'b0}; assign r[0] = 0; assert property (!r[0]);", "safe"),
    ("`define FREE rand const reg\n(* keep *) `FREE k; reg r = 0; always @(posedge clk) r <= k;\n"
     "assert property (k || !r);", "safe"),
    # Clocks drift apart.
    ("reg p = 0, q = 0; always @(posedge clk) p <= !p; always @(posedge a) q <= !q;\n"
     "assert property (p == q);", "unsafe@1"),
    ("reg p = 0, q = 0; always @(posedge clk) p <= !p; always @(negedge clk) q <= p;\n"
     "assert property (clk || p == q);", "safe"),
    ("reg p = 0, q = 0; wire gated = clk && a; always @(posedge clk) p <= 1;\n"
     "always @(posedge gated) q <= 1; assert property (p == q);", "unsafe@1"),
    ("reg m[0:1]; reg r = 0; initial begin m[0] = 0; m[1] = 0; end\n"
     "always @(posedge clk) m[b] <= 1; always @(posedge a) r <= m[b]; assert property (!r);",
     "unsafe@2"),
    ("wire [3:0] c; assign c = {c[2:0] & {3{a}}, b}; assert property (c[3] == (a && b));", "safe"),
    ("reg [31:0] m[0:(1<<24)-1]; (* anyconst *) reg [23:0] at; (* anyseq *) wire [23:0] to;\n"
     "reg set = 0; always @(posedge clk) begin m[to] <= to; if (to == at) set <= 1; end\n"
     "assert property (!set || m[at] == at);", "safe"),
    ("assume property (s_eventually a); reg r = 0; always @(posedge clk) r <= a;\n"
     "assert property (s_eventually r);", "safe"),
    ("reg r = 1; always @(posedge clk) r <= 0; assert property (s_eventually r);", "unsafe"),
    ("reg r = 0; always @(posedge clk) r <= a; always @* if (a) assert (s_eventually r);", "safe"),
    ("reg r = 1; always @(posedge clk) r <= 0; always @* if (r) assert (s_eventually a);",
     "unsafe"),
])
def test_meaning(kavy, body, verdict):
    assert list(check(kavy, module(body)).values()) == [verdict]


@pytest.mark.parametrize("edges, active, flag", [
    ("posedge clk", "rst", "rst"), ("posedge clk", "!rst", "!rst"),
    ("posedge clk", "!rst", "rst=0"), ("posedge clk or negedge rst", "!rst", "rst"),
    ("negedge other", "rst", "rst")])
def test_reset(kavy, edges, active, flag):
    text = module(f"reg [1:0] n; always @({edges}) if ({active}) n <= 0; else n <= n[0] ? 2 : 1;\n"
                  "always @(posedge clk) low: assert (n != 3); always @* two: cover (n == 2);",
                  "input clk, input other, input rst")
    assert check(kavy, text)["low"].startswith("unsafe")
    after_reset = check(kavy, text, "--reset", flag)
    assert after_reset["low"] == "safe"
    assert after_reset["two"] == ("covered@5" if "other" in edges else "covered@3")


def test_an_initial_assertion_is_checked_in_spite_of_the_reset(kavy):
    assert check(kavy, module("initial assert (b);"), "--reset", "a") == {"b0": "unsafe@0"}


def test_interfaces_packages_and_generate_blocks(kavy):
    text = """package sizes; localparam LAST = 5; endpackage
      interface link; logic [2:0] data; endinterface
      module sender(input clk, link out);
        logic [2:0] n = 0; always_ff @(posedge clk) n <= n + 1; assign out.data = n;
      endmodule
      (* keep_hierarchy *) module receiver(link in);
        always @* early: assert (in.data != sizes::LAST);
      endmodule
    """ + module("link l(); sender s(.clk, .out(l));\n"
                 "for (genvar i = 0; i < 2; i++) begin : g receiver r(.in(l)); end")
    assert check(kavy, text) == {"g[0].r.early": "unsafe@5", "g[1].r.early": "unsafe@5"}


def test_older_verilog_may_use_newer_keywords_as_names(kavy):
    assert check(kavy, module("always @* assert (logic);", "input logic")) == {"b0": "unsafe@0"}


def test_parameters_macros_and_headers(kavy):
    (kavy.folder / "a b").mkdir()
    kavy.write("a b/limit.svh", "\ufeff`define LIMIT (`BASE + 1)\r\n".encode())
    text = ('`include "limit.svh"\nmodule top #(parameter N = 0, parameter S = "")();\n'
            'assert property (N < 0 && -N == `LIMIT && S == "a b");\nendmodule')
    flags = ["-I", "a b", "-D", "BASE=4", "--param", 'S="a b"', "--param"]
    assert check(kavy, text, *flags, "N=-5") == {"b0": "safe"}
    assert check(kavy, text, *flags, "N=-6") == {"b0": "unsafe@0"}
    assert "ABSENT" in kavy("check", "design.sv", *flags, "ABSENT=1").stderr


def test_memory_files_are_found_beside_the_source(kavy):
    (kavy.folder / "rtl").mkdir()
    kavy.write("rtl/rom.hex", "1 2 3 5\n")
    kavy.write("rtl/rom.v", module('reg [3:0] m[0:3]; initial $readmemh("rom.hex", m);\n'
                                   "assert property (m[{a, b}] != 4 && m[3] == 5);"))
    assert verdicts(kavy.report("rtl/rom.v")) == {"b0": "safe"}


def test_the_top_is_found_or_asked_for(kavy):
    text = DIGIT + module("assert property (a);")
    done = kavy("check", kavy.write("design.sv", text))
    assert done.returncode == 1 and "--top: digit, top" in done.stderr
    assert check(kavy, text, "--top", "digit") == DIGIT_VERDICTS
    assert "of digit are not checked" in kavy("check", "design.sv", "--top", "top").stderr


@pytest.mark.parametrize("name", [
    "a b.sv", "it's \"x\".v", "x; write_json made.sv", "$(touch made)`.SV", "#[*]|.txt", "ü\n.sv"])
def test_any_file_name_works(kavy, name):
    report = kavy.report(kavy.write(name, DIGIT).name)
    assert verdicts(report) == DIGIT_VERDICTS
    assert report["properties"][0]["source"] == name + ":5"
    assert os.listdir(kavy.folder) == [name]


@pytest.mark.parametrize("flag", ["--top", "--reset", "-I", "-D", "--param"])
@pytest.mark.parametrize("value", ["digit; write_json made", "LAST=9; write_json made"])
def test_option_values_are_never_commands(kavy, flag, value):
    done = kavy("check", kavy.write("digit.sv", DIGIT), flag, value)
    assert done.returncode in ((10,) if flag == "-D" and "=" in value else (1, 2))
    assert os.listdir(kavy.folder) == ["digit.sv"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_sources_as_windows_saves_them(kavy, encoding):
    text = ("// größe\n" + DIGIT).replace("\n", "\r\n").rstrip()
    assert check(kavy, text.encode(encoding)) == DIGIT_VERDICTS


def test_code_pasted_from_a_web_page(kavy):
    assert check(kavy, DIGIT.replace(" ", "\u00a0")) == DIGIT_VERDICTS


HOLDS = "assert property (a || !a);"


@pytest.mark.parametrize("text, place", [
    (module("wire w = a;"), ":1: top has no property"),
    (module("assume property (a);"), ":1: top has no property"),
    (module(HOLDS) + "/* open", ":4"),
    (module("\nassert property (a +);"), ":3"),
    (module("\nabsent x(a);"), ":3"),
    (module("wire w = a && !w; assert property (w);"), ":2"),
], ids=lambda text: text[-30:])
def test_a_refusal_names_the_line(kavy, text, place):
    done = kavy("check", kavy.write("design.sv", text).name)
    assert done.returncode == 1 and "design.sv" + place in done.stderr


def test_contradictory_assumptions_get_a_warning(kavy):
    text = module("assume property (a); assume property (!a); assert property (b);")
    assert "contradict" in kavy("check", kavy.write("design.sv", text)).stderr


def test_the_fifo_example_is_proved_and_its_bug_found(kavy):
    assert kavy.report(EXAMPLES / "fifo.sv")["status"] == 0
    found = verdicts(kavy.report(EXAMPLES / "fifo.sv", "-D", "BUG"))
    assert {name for name, word in found.items() if word.startswith("unsafe")} == {"keeps_order"}
