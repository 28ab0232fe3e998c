"""Circuits of the kinds that trip model checkers up, on every engine."""

import json
import subprocess

import pytest
from circuits import FALSE, FREE, TRUE, Circuit, mixed, wrapping_counter
from conftest import ROOT

SAFE = None
ENGINES = ["auto", "kavy", "kavy --sel top-down", "kavy --sel bottom-up", "vanilla", "avy", "pdr",
           "kind", "bmc"]
CASES = {"counter_stays_below_66": (wrapping_counter(66), [SAFE]),
         "counter_reaches_64": (wrapping_counter(64), [64]),
         "each_property_has_its_own_verdict": (mixed(), [SAFE, 3, SAFE, 1])}


def case(*expected):
    """For each property: SAFE, or the first step in which it can fail."""
    def register(build):
        circuit = Circuit()
        build(circuit)
        CASES[build.__name__] = (circuit, list(expected))
    return register


@case(SAFE)
def only_a_constraint_protects(c):
    fault = c.input()
    c.bad, c.constraints = [c.delay(fault, 3)[-1]], [fault ^ 1]


@case(3)
def bad_state_has_no_successor(c):
    trigger = c.input()
    *_, armed, dead = c.delay(TRUE, 4)
    c.bad, c.constraints = [c.all(armed, trigger)], [dead ^ 1]


@case(2)
def every_path_dies_after_the_bug(c):
    word = c.latches(3)
    c.count(word)
    c.bad, c.constraints = [c.equals(word, 2)], [c.equals(word, 5) ^ 1]


@case(SAFE)
def constraint_fails_in_the_bad_step(c):
    late = c.delay(TRUE, 3)[-1]
    c.bad, c.constraints = [late], [late ^ 1]


@case(SAFE)
def constraints_contradict_each_other(c):
    a, b = c.input(), c.input()
    c.bad = [c.latch(TRUE)]
    c.constraints = [c.all(a, b), b ^ 1]


@case(1)
def free_resets_and_no_inputs(c):
    a, b, seen = c.latch(reset=FREE), c.latch(reset=FREE), c.latch()
    c.next[seen] = c.all(a ^ 1, b)
    c.bad = [seen]


@case(2)
def reset_to_one_feeds_a_latch(c):
    c.bad = [c.delay(c.latch(FALSE, reset=TRUE), 2)[-1]]


@case(SAFE)
def reset_copies_a_free_latch(c):
    a = c.latch(reset=FREE)
    b = c.latch(reset=a ^ 1)
    c.next = {a: b, b: a}
    c.bad = [c.xor(a, b) ^ 1]


@case(SAFE)
def reset_shares_the_first_inputs(c):
    data = c.input()
    started, sample = c.latch(TRUE), c.latch(reset=data ^ 1)
    c.bad = [c.all(started ^ 1, c.xor(sample, data) ^ 1)]


@case(SAFE)
def constant_false_is_never_bad(c):
    c.bad = [FALSE]


@case(0)
def output_is_the_property_without_a_bad_section(c):
    c.outputs = [TRUE]


@case(SAFE)
def output_is_no_property_beside_a_bad_section(c):
    stuck = c.latch(reset=TRUE)
    c.outputs, c.bad = [stuck], [stuck ^ 1]


@case(9)
def gates_come_in_any_order(c):
    word = c.latches(4)
    c.count(word)
    c.bad = [c.at_least(word, 9)]
    c.gates = c.gates[::-2] + c.gates[-2::-2]


@case(SAFE)
def stalling_pipelines_need_simple_paths(c):
    advance, data = c.input(), c.input()
    pipelines = c.latches(3), c.latches(3)
    for stages in pipelines:
        for stage, before in zip(stages, [data, *stages]):
            c.next[stage] = c.ite(advance, before, stage)
    c.bad = [c.xor(pipelines[0][-1], pipelines[1][-1])]


def never(c, gate, other):
    """False, but only to one who looks at all three operands at once."""
    return c.all(gate, other, gate ^ 1)


@case(0)
def constraint_reads_a_gate_in_both_polarities(c):
    a, b, start = c.input(), c.input(), c.latch(reset=FREE)
    c.bad, c.constraints = [start ^ 1], [never(c, c.xor(a, b), start ^ 1) ^ 1]


@case(2)
def such_a_gate_does_not_stop_a_counter(c):
    a, b, word = c.input(), c.input(), c.latches(2)
    c.count(word)
    c.bad, c.constraints = [c.equals(word, 2)], [never(c, c.xor(a, b), word[0]) ^ 1]


@case(SAFE)
def such_a_gate_does_not_clear_a_latch(c):
    a, b, stuck = c.input(), c.input(), c.latch(reset=TRUE)
    c.bad, c.constraints = [stuck ^ 1], [never(c, c.xor(a, b), stuck) ^ 1]


@case(SAFE)
def constraint_is_false_in_disguise(c):
    a, b, other, start = c.input(), c.input(), c.input(), c.latch(reset=FREE)
    c.bad, c.constraints = [start], [never(c, c.xor(a, b), other)]


def check_case(kavy, name, engine, *flags):
    circuit, expected = CASES[name]
    bound = ["--max-depth", "70"] if engine == "bmc" else []
    model = kavy.write("model.aag", circuit)
    report = kavy.report(model, "--engine", *engine.split(), "--timeout", "60", *bound, *flags)
    assert len(report["properties"]) == len(expected)
    for result, depth in zip(report["properties"], expected):
        if depth is not SAFE:
            assert (result["verdict"], result["depth"]) == ("unsafe", depth)
        elif engine == "bmc" and result["verdict"] != "safe":
            assert (result["verdict"], result["reason"]) == ("unknown", "max-depth")
            assert result["depth_checked"]
        else:
            assert result["verdict"] == "safe"
    return model, report


def judge_folder(judge, model, folder):
    """Has the outside tools judge what --out has kept, and counts the files."""
    judged = 0
    for result in json.loads((folder / "results.json").read_text())["properties"]:
        files = {name.split(".", 1)[1]: folder / name for name in result.get("files", [])}
        if result["verdict"] == "unsafe":
            judge().aiger_witness(model, files["wit"])
        elif result["verdict"] == "safe":
            judge().certificate(files.get("model.aig", model), files["cert.aig"])
        judged += result["verdict"] != "unknown"
    return judged


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", CASES)
def test_verdict_and_shortest_depth(kavy, name, engine):
    check_case(kavy, name, engine)
    check_case(kavy, name, engine, "--no-simplify")


@pytest.mark.parametrize("engine", ["auto", "kavy", "kind"])
@pytest.mark.parametrize("name", CASES)
def test_outside_tools_accept_the_evidence(kavy, aiger_judge, name, engine):
    flags = [] if engine == "auto" else ["--no-simplify"]
    model, report = check_case(kavy, name, engine, "--out", "out", *flags)
    assert judge_folder(aiger_judge, model, kavy.folder / "out") == len(report["properties"])


@pytest.mark.parametrize("seed", range(1, 9))
@pytest.mark.parametrize("kind", ["-S", "-S -f", "-L"])
def test_outside_tools_accept_the_evidence_for_fuzzed_circuits(kavy, aiger_judge, kind, seed):
    model = kavy.folder / "model.aig"
    subprocess.run(["aigfuzz", "-2", "-s", *kind.split(), "-o", model, str(seed)], check=True)
    done = kavy("check", model, "--property", "j0" if kind == "-L" else "b0", "--out", "out")
    assert done.returncode in (0, 10), done.stderr
    assert judge_folder(aiger_judge, model, kavy.folder / "out") == 1


def test_one_certificate_covers_all_properties(kavy, aiger_judge):
    circuit = wrapping_counter(66)
    circuit.bad += [circuit.equals(list(circuit.next), value) for value in (65, 200)]
    model = kavy.write("model.aag", circuit)
    for name in ("proof.aig", "proof.aag"):
        assert kavy("check", model, "--certificate", name).returncode == 0
        assert (kavy.folder / name).read_bytes()[:3].decode() == name[-3:]
        aiger_judge().certificate(model, kavy.folder / name)


def test_the_opening_sweep_finds_deep_failures_before_any_group_is_tried(kavy):
    c = Circuit()
    stuck, word = c.latch(), c.latches(12)
    c.count(word)
    c.bad = [stuck, c.equals(word, 1500), c.equals(word, 3000)]
    rows = kavy("check", kavy.write("deep.aag", c), "--threads", 1).stdout.splitlines()[1:4]
    assert [row.split()[:2] for row in rows] == [["b1", "unsafe"], ["b2", "unsafe"], ["b0", "safe"]]
    assert [row.split()[2] for row in rows[:2]] == ["1500", "3000"]


def test_contradictory_constraints_get_a_warning(kavy):
    for name, warned in ("constraints_contradict_each_other", 1), ("only_a_constraint_protects", 0):
        done = kavy("check", kavy.write("model.aag", CASES[name][0]), "--json", "-")
        assert done.stderr.count("kavy: warning:") == warned
        assert len(json.loads(done.stdout)["warnings"]) == warned


def test_the_papers_counter_is_proved_by_2_induction(kavy):
    done = kavy("check", ROOT / "examples/counter.aag", "--engine", "kavy", "--sel", "top-down",
                "--no-simplify", "-v", "--json", "-")
    assert done.returncode == 0
    assert "k=2" in done.stderr
    assert [list(step["sel"].values()) for step in json.loads(done.stdout)["iterations"]
            if "sel" in step] == [[0, 1], [1, 2]]


@pytest.mark.parametrize("name", ["second-opinion", "rewriting"])
def test_a_retired_technique_can_still_be_switched_off(kavy, name):
    done = kavy("check", ROOT / "examples/counter.aag", "--disable", name)
    assert done.returncode == 0


def test_fairness_decides_a_justice_property(kavy):
    c = Circuit()
    grant = c.input()
    served = c.latch()
    c.next[served] = c.any(served, grant)
    c.justice = [[served ^ 1]]
    starving = kavy.write("starving.aag", c)
    c.fairness = [grant]
    fair = kavy.write("fair.aag", c)
    (result,) = kavy.report(starving, "--witness", "lasso")["properties"]
    assert (result["name"], result["kind"], result["verdict"]) == ("j0", "liveness", "unsafe")
    assert kavy("verify", starving, "lasso").returncode == 0
    assert kavy("verify", fair, "lasso").returncode == 10
    assert kavy.report(fair, "--out", "out")["status"] == 0
    assert kavy("verify", "out/j0.model.aig", "out/j0.cert.aig").returncode == 0
