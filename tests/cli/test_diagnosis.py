"""Short traces, the cuts that a trace uses, and the assumptions behind a proof."""

import itertools
import random
import re

import pytest

from circuits import Circuit


def slow_counter(bits, value):
    """Counts where two inputs agree, beside two inputs that never matter and a constrained one."""
    circuit = Circuit()
    a, b, masked, _, allowed = (circuit.input() for _ in range(5))
    count = circuit.latches(bits)
    circuit.count(count, circuit.all(a, b))
    circuit.constraints = [circuit.any(allowed, a ^ 1)]
    circuit.bad = [circuit.all(circuit.equals(count, value), circuit.any(masked, count[0]))]
    return circuit


def test_a_trace_from_simulation_loses_its_idle_steps_and_holds_its_inputs(kavy):
    model = kavy.write("m.aag", slow_counter(9, 301))
    result, = kavy.report(model, "--threads=1", "--witness", "m.wit")["properties"]
    assert (result["depth"], result["engine"]) == (301, "simulation")
    assert set((kavy.folder / "m.wit").read_text().split()[3:-1]) == {"11001"}
    assert kavy("verify", model, "m.wit").returncode == 0


@pytest.mark.slang
def test_a_trace_is_not_shortened_into_the_skipped_steps(kavy):
    project = kavy.write("p.sby", "[options]\nmode bmc\nskip 7\ndepth 12\n[engines]\nsmtbmc\n"
                         "[script]\nread -formal a.sv\nprep -top a\n"
                         "[file a.sv]\nmodule a(input x); always @* assert (x); endmodule\n")
    assert kavy.report(project)["properties"][0]["depth"] == 7


CUT = """module source(input clk, output reg [3:0] value = 0); always @(posedge clk) value <= 0;
endmodule
module top(input clk, input pick, input raw);
  wire [3:0] left, right;
  source l(clk, left), r(clk, right);
  reg [3:0] seen = 0;
  reg side = 0;
  always @(posedge clk) begin seen <= side ? right : left; side <= pick; end
  always @* begin
    from_left: assert (seen != 5);
    real_bug: assert (!(raw && (pick || left == 3)) || !pick);
    holds: assert (side || !side);
  end
endmodule
"""


@pytest.mark.slang
@pytest.mark.parametrize("flags", [["--blackbox", "source"], ["--cut", "?.value"]])
def test_a_failure_names_the_cut_signals_that_it_uses(kavy, flags):
    report = kavy.report(kavy.write("cut.sv", CUT), *flags)
    found = {each["name"]: (each["verdict"], each.get("cut_signals"))
             for each in report["properties"]}
    assert found == dict(from_left=("unsafe", ["l.value"]), real_bug=("unsafe", None),
                         holds=("safe", None))
    warning, = (each for each in report["warnings"] if "black box" not in each)
    assert "from_left may fail only because of the cut" in warning and "l.value" in warning


@pytest.mark.slang
def test_a_cutpoint_in_a_script_is_named_too(kavy):
    kavy.write("cut.sv", CUT)
    project = kavy.write("p.sby", "[options]\nmode prove\n[engines]\nsmtbmc\n[script]\n"
                         "read -formal cut.sv\nprep -top top\ncutpoint top/left\n[files]\ncut.sv\n")
    assert kavy.report(project)["properties"][0]["cut_signals"] == ["left"]


@pytest.mark.slang
def test_a_cut_is_named_behind_a_large_memory_and_in_a_loop(kavy):
    design = kavy.write("m.sv", """module m(input clk, input [15:0] at);
      reg [7:0] cells[0:65535];
      wire [7:0] data = 0;
      wire ready = 1;
      reg [15:0] last;
      reg valid = 0;
      always @(posedge clk) begin cells[at] <= data; last <= at; valid <= 1; end
      always @* if (valid) stored: assert (cells[last] == 0);
      served: assert property (@(posedge clk) s_eventually ready);
    endmodule""")
    report = kavy.report(design, "--cut", "data", "--cut", "ready")
    assert [each["cut_signals"] for each in report["properties"]] == [["data"], ["ready"]]


def choke_warning(report):
    return next((warning for warning in report["warnings"] if "contradictory" in warning), None)


def test_assumptions_that_end_every_run_are_named_with_their_lines(kavy, reader):
    design = kavy.write("m.sv", """module m(input clk, input rst, input tick, input other);
      reg [7:0] count = 0;
      always @(posedge clk) count <= count + tick;
      always @* assume (other);
      always @* assume (tick);
      always @* assume (count < 100);
      always @* assert (count != 200);
    endmodule""").name
    for bound in [], ["--max-depth=120", "--engine=bmc"]:
        warning = choke_warning(kavy.report(design, "--reader", reader, "--reset=rst", *bound))
        assert "from step 100 on" in warning
        assert warning.splitlines()[1:] == ["    m.sv:5: always @* assume (tick);",
                                            "    m.sv:6: always @* assume (count < 100);"]


def test_the_named_contradiction_is_a_smallest_one(kavy):
    """Against all subsets of random clauses."""
    rng = random.Random(1)
    sizes = set()
    for _ in range(30):
        circuit = Circuit()
        inputs = [circuit.input() for _ in range(3)]
        clauses = [[lit ^ rng.getrandbits(1) for lit in rng.sample(inputs, rng.choice([1, 2, 2]))]
                   for _ in range(8)]
        circuit.constraints = [circuit.any(*clause) for clause in clauses]
        circuit.bad = [0]

        def contradict(chosen):
            return not any(all(set(clauses[i]) & set(values) for i in chosen)
                           for values in itertools.product(*([lit, lit ^ 1] for lit in inputs)))

        smallest = next((size for size in range(1, 9)
                         if any(map(contradict, itertools.combinations(range(8), size)))), 0)
        warning = choke_warning(kavy.report(kavy.write("m.aag", circuit))) or ""
        named = [int(i) for i in re.findall(r"constraint (\d+)", warning)]
        assert len(named) == smallest and (not named or contradict(named))
        sizes.add(smallest)
    assert {0, 2, 3} <= sizes


@pytest.mark.parametrize("engine", ["auto", "pdr", "kind"])
def test_a_proof_names_the_assumptions_that_it_needed(kavy, reader, engine):
    design = kavy.write("m.sv", """module m(input clk, input a, input b, input c, input rst);
      reg x = 0, y = 0, z = 0, w;
      always @(posedge clk) begin x <= a; y <= x; z <= b && !c; w <= !rst && w; end
      always @* assume (!a);
      always @* assume (c);
      always @* assume (a || b || c);
      always @* first: assert (!y);
      always @* second: assert (!z);
      always @* third: assert (!w);
      always @* fourth: assert (x || !x);
    endmodule""").name
    report = kavy.report(design, "--reader", reader, "--engine", engine, "--reset", "rst")
    assert {each["name"]: each.get("assumptions") for each in report["properties"]} == dict(
        first=["m.sv:4"], second=["m.sv:5"], third=["--reset rst"], fourth=None)
