"""Ranking certificates: those that kavy writes, and those that `kavy verify` is given."""

import copy
import random

import pytest
from circuits import FALSE, FREE, TRUE, Circuit
from kavy_bench.judges import Rejected


def is_accepted(aiger_judge, model, certificate):
    try:
        aiger_judge().certificate(model, certificate)
    except Rejected as reason:
        assert str(reason).startswith("cadical ended with 10")
        return False
    return True


def random_circuit(rng):
    c = Circuit()
    pool = [c.input(), *c.latches(4)]

    def pick():
        return rng.choice(pool) ^ rng.randrange(2)

    for _ in range(5):
        pool.append(c.all(pick(), pick()))
    for latch in c.next:
        c.next[latch] = rng.choice([pick(), c.any(latch, pick()), c.xor(latch, pick())])
        c.reset[latch] = rng.choice([FALSE, FALSE, TRUE, latch, latch - 2])
    c.justice = [[pick() for _ in range(rng.randrange(4))] for _ in range(rng.randrange(1, 3))]
    c.fairness = [pick() for _ in range(rng.randrange(3))]
    c.constraints = [c.any(pick(), pick()) for _ in range(rng.randrange(2))]
    return c


@pytest.mark.parametrize("flags", [[], ["--engine", "pdr", "--no-simplify"]])
def test_certifaiger_accepts_one_certificate_for_the_whole_file(kavy, aiger_judge, flags):
    rng = random.Random(len(flags))
    proved = 0
    while proved < 12:
        model = kavy.write("m.aag", random_circuit(rng))
        if kavy.report(model, "--certificate", "c.aig", "--threads", 1, *flags)["status"] == 0:
            assert is_accepted(aiger_judge, model, kavy.folder / "c.aig"), model.read_text()
            assert kavy("verify", model, "c.aig").returncode == 0
            proved += 1


def saturating_counter():
    """Counts requests up to 3. The justice signal is that it still moves."""
    c = Circuit()
    request = c.input()
    word = c.latches(2)
    moves = c.all(request, c.equals(word, 3) ^ 1)
    c.count(word, enable=moves)
    c.justice = [[moves]]
    return c


def ranked_by(order):
    """Its certificate, where `order` says of two counts that the first ranks no higher."""
    c = Circuit()
    request, *other = (c.input() for _ in range(3))
    word = c.latches(2)
    c.count(word, enable=c.all(request, c.equals(word, 3) ^ 1))
    pairs = [c.all(c.equals(word, a), c.equals(other, b))
             for a in range(4) for b in range(4) if order(a, b)]
    c.justice = [[c.any(FALSE, *pairs) ^ 1]]
    c.symbols = [f"l{i} < {lit}" for i, lit in enumerate(other)]
    return c


@pytest.mark.parametrize("order, answer", [
    (lambda a, b: a >= b, "valid certificate"),
    (lambda a, b: True, "liveness check"),
    (lambda a, b: a > b, "decrease check"),
    (lambda a, b: a - b in (0, 1), "closure check")])
def test_each_condition_is_checked(kavy, order, answer):
    done = kavy("verify", kavy.write("m.aag", saturating_counter()),
                kavy.write("c.aag", ranked_by(order)))
    assert answer in done.stdout and (done.returncode == 0) == (answer == "valid certificate")


def test_the_default_intervention_survives_constant_folding(kavy):
    model = Circuit()
    started = model.latch()
    model.justice = [[started ^ 1]]
    model.next[started] = model.all(TRUE, TRUE)
    proof = copy.deepcopy(model)
    proof.justice = [[proof.all(started ^ 1, proof.next[started])]]
    assert kavy("verify", kavy.write("m.aag", model), kavy.write("c.aag", proof)).returncode == 0


def test_no_certificate_proves_a_property_that_fails(kavy):
    model = Circuit()
    toggle = model.latch(3, FREE)
    model.justice = [[toggle, toggle ^ 1]]
    kavy.write("m.aag", model)
    for justice, answer in [([], "liveness check"), ([[TRUE, TRUE]], "decrease check"),
                            ([[TRUE, TRUE, FALSE]], "cover check"),
                            (model.justice, "consistency check")]:
        proof = copy.deepcopy(model)
        proof.justice, proof.symbols = justice, ["c", "INTERVENTION 0"]
        done = kavy("verify", "m.aag", kavy.write("c.aag", proof))
        assert done.returncode == 10 and answer in done.stdout


def test_agrees_with_certifaiger_on_changed_certificates(kavy, aiger_judge):
    rng = random.Random(2)
    model = kavy.write("m.aag", saturating_counter())
    answers = []
    for _ in range(25):
        changed = {(rng.randrange(4), rng.randrange(4)) for _ in range(rng.randrange(3))}
        proof = kavy.write("c.aag", ranked_by(lambda a, b: (a >= b) != ((a, b) in changed)))
        answers.append(is_accepted(aiger_judge, model, proof))
        assert kavy("verify", model, proof).returncode == (0 if answers[-1] else 10)
    assert min(answers.count(True), answers.count(False)) >= 5


def test_safety_and_liveness_share_a_certificate(kavy, aiger_judge):
    c = saturating_counter()
    c.bad, c.fairness = [c.all(c.justice[0][0], 4, 6)], [2]
    model = kavy.write("m.aag", c)
    assert kavy("hwmcc", model, "cex", "c.aig").stdout == "unsat\n"
    assert is_accepted(aiger_judge, model, kavy.folder / "c.aig")
    c.justice = []
    assert kavy("check", kavy.write("m.aag", c), "--certificate", "c.aig").returncode == 0
    assert is_accepted(aiger_judge, model, kavy.folder / "c.aig")
