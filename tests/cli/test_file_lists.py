import json
import os

import pytest
from word_level import verdicts

TOP = """`include "limit.vh"
module top #(parameter P = 0) (input clk);
  wire [7:0] n; source s(n);
  always @* sum: assert (n + `LIMIT + `EXTRA + P == 8'd15);
endmodule
"""
RIGHT = {"sum": "safe"}


@pytest.fixture
def project(kavy):
    """Its assertion holds only if a header, a library, a macro and a parameter all arrive."""
    for folder in ("ip/my rtl", "ip/inc", "ip/lib"):
        (kavy.folder / folder).mkdir(parents=True)
    kavy.write("ip/my rtl/top.sv", TOP)
    kavy.write("ip/inc/limit.vh", "`define LIMIT 1\n")
    kavy.write("ip/lib/source.vlib", "module source(output [7:0] n); leaf l(n); endmodule\n")
    kavy.write("ip/cells.v", "module leaf(output [7:0] n); assign n = 2; endmodule\n"
                             "module spare(input a); endmodule\n")
    kavy.write("ip/libs.f", "-y lib +libext+.v+.vlib\n-v cells.v\n")
    kavy.write("ip/all.f", """// A list as it is written for a simulator.
        -sverilog +incdir+inc+absent  # two folders
        /* over
           lines */ +define+OTHER+EXTRA=8'h4 \\
        -GP=8 -F libs.f
        "my rtl/top.sv" "my rtl/../my rtl/top.sv"
        """)
    return kavy


def test_a_list_with_paths_from_its_own_folder(project, reader):
    assert verdicts(project.report("-F", "ip/all.f")) == RIGHT
    assert verdicts(project.report("-F", "ip/all.f", "-D", "EXTRA=5")) == {"sum": "unsafe@0"}
    assert verdicts(project.report("-F", "ip/all.f", "-D", "EXTRA=5", "--param", "P=7")) == RIGHT
    assert "ip/all.f:5: libs.f: no such file" in project("check", "-f", "ip/all.f").stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_list_from_windows_with_variables(project, encoding):
    project.write("run.f", ("+incdir+$IP\\inc\r\n-D EXTRA=$(FOUR) -y ${IP}/lib -Y .vlib\r\n"
                            "-v ip\\cells.v --top top\r\n$RTL\\top.sv").encode(encoding))
    variables = {**os.environ, "IP": "ip", "RTL": "ip/my rtl", "FOUR": "4"}
    assert verdicts(project.report("-f", "run.f", "--param", "P=8", env=variables)) == RIGHT


def test_lists_and_sources_are_read_in_the_order_given(kavy, reader):
    kavy.write("macro.vh", "`define SET\n")
    kavy.write("top.sv", "module top(input a);\n`ifdef SET\nalways @* set: assert (a);\n"
                         "`else\nalways @* unset: assert (a);\n`endif\nendmodule\n")
    kavy.write("top.f", "top.sv")
    assert list(verdicts(kavy.report("macro.vh", "-f", "top.f"))) == ["set"]
    assert list(verdicts(kavy.report("-f", "top.f", "macro.vh"))) == ["unset"]


def test_a_macro_can_be_removed(kavy, reader):
    kavy.write("first.sv", "`define KEPT\n")
    kavy.write("top.sv", "module top(input a);\n" + "".join(
        f"`ifdef {name}\nalways @* {name.lower()}: assert (a);\n`endif\n"
        for name in ("FORMAL", "YOSYS", "MINE", "KEPT")) + "endmodule\n")
    flags = ["first.sv", "top.sv", "-D", "MINE"]
    assert list(verdicts(kavy.report(*flags))) == ["formal", "yosys", "mine", "kept"]
    report = kavy.report(*flags, "-U", "YOSYS", "-UMINE")
    assert [(each["name"], each["source"]) for each in report["properties"]] == [
        ("formal", "top.sv:3"), ("kept", "top.sv:12")]
    assert list(verdicts(kavy.report(*flags, "-U", "FORMAL"))) == ["yosys", "mine", "kept"]


@pytest.mark.parametrize("text, message", [
    ("\nabsent.sv", "bad.f:2: absent.sv: no such file"),
    ("\n\n$KAVY_NOT_SET/a.sv", "bad.f:3: the environment variable 'KAVY_NOT_SET' is not set"),
    ("-f bad.f", "bad.f:1: bad.f includes itself"),
    ("-xprop=tmerge", "bad.f:1: the option '-xprop=tmerge' is not supported"),
    ("+define+A=1+2", "bad.f:1: '2' is not a name"),
    ("-y", "bad.f:1: -y needs a value"),
    ('"a.sv\n', "bad.f:1: this quote is never closed"),
    ("/* a.sv", "bad.f:1: this comment is never closed"),
    ("// nothing", "bad.f: the list names no source"),
])
def test_a_bad_list_is_refused_with_its_line(kavy, text, message):
    done = kavy("check", "-f", kavy.write("bad.f", text).name)
    assert done.returncode == 1 and message in done.stderr


def test_no_output_overwrites_a_listed_file(project):
    assert project("check", "-F", "ip/all.f", "--json", "ip/my rtl/top.sv").returncode != 0
    assert (project.folder / "ip/my rtl/top.sv").read_text() == TOP


def test_verify_and_batch_take_lists(project):
    project.report("-F", "ip/all.f", "--certificate", "proof.aig")
    assert project("verify", "-F", "ip/all.f", "proof.aig").returncode == 0

    def batch():
        done = project("batch", "ip/my rtl", "-F", "ip/all.f", "--out", "out", "--json", "-")
        model, = json.loads(done.stdout)["models"]
        return model["status"], model["reused"]

    assert [batch(), batch()] == [("passed", False), ("passed", True)]
    project.write("ip/cells.v", "module leaf(output [7:0] n); assign n = 3; endmodule\n")
    assert batch() == ("failed", False)


@pytest.mark.slang
@pytest.mark.yosys
@pytest.mark.parametrize("limit, flag", [(9, "--witness"), (12, "--certificate")])
def test_evidence_from_the_yosys_reader_needs_no_flag(kavy, limit, flag):
    kavy.reader = None
    text = ("module top(input clk, input z, input [1:0] a); reg [3:0] m = 0, b = 0; reg u;\n"
            "always @(posedge clk) begin u <= z; b <= m; if (m < 10 && a == 1 && u) m <= m + 1;\n"
            "assert (b < LIMIT); end endmodule\n")
    kavy.write("m.sv", text.replace("LIMIT", str(limit)))
    kavy.report("m.sv", "--reader", "yosys", flag, "evidence")
    done = kavy("verify", "m.sv", "evidence")
    assert done.returncode == 0 and "as Yosys reads them" in done.stderr
    assert kavy("verify", "m.sv", "evidence", "--reader", "slang").returncode != 0
    kavy.write("m.sv", text.replace("LIMIT", str(21 - limit)))
    assert kavy("verify", "m.sv", "evidence").returncode != 0
