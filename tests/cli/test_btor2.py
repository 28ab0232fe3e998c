import random

import pytest
from word_level import Btor2, Waveform, needs, run, verdicts

BIT = "1 sort bitvec 1\n"


def check(kavy, model, *flags):
    return verdicts(kavy.report(kavy.write("model.btor2", model), *flags))


def counter(m, sort, limit):
    """Counts up from 0. Returns the signal that it is at `limit`."""
    count = m.state(sort, m("zero", sort), "count")
    m("next", sort, count, m("inc", sort, count))
    return m("eq", m("sort bitvec 1"), count, m("constd", sort, limit))


def test_a_state_may_start_as_another_that_is_free(kavy):
    m = Btor2()
    bit, word = m("sort bitvec 1"), m("sort bitvec 6")
    first = m.state(word)
    second = m.state(word, -first)
    for state in (first, second):
        m("next", word, state, state)
    m("bad", m("eq", bit, second, m("consth", word, "2A")), "is_42")
    m("bad", m("neq", bit, second, -first), "apart")
    assert check(kavy, m) == {"is_42": "unsafe@0", "apart": "safe"}


def test_a_symbol_runs_to_the_next_blank(kavy):
    model = BIT + ("2 input 1 x;y ; a note\n3 bad 2 q;1\n4 bad 2 q;2 ; f.v:7.1-7.9\n"
                   "5 bad 2 u.rule:3\n6 bad 2 pkg::p\n7 bad 2 f.v:9.2-9.8\n8 bad 2;note\n")
    report = kavy.report(kavy.write("m", model), "--witness", "w")
    assert [(each["name"], each.get("source")) for each in report["properties"]] == [
        ("q;1", None), ("q;2", "f.v:7"), ("u.rule:3", None), ("pkg::p", None), ("b4", "f.v:9"),
        ("b5", None)]
    assert "0 1 x;y@0" in (kavy.folder / "w").read_text()
    assert kavy("verify", "m", "w").returncode == 0


@pytest.mark.parametrize("model", [
    BIT + "2 input 1\n3 bad 2 p\n4 bad -2 p\n5 bad 2 p#1\n6 bad 2\n7 bad 2 b3\n",
    "aag 1 1 0 0 0 5\n2\n2\n3\n2\n2\n2\nb0 p\nb1 p\nb2 p#1\nb4 b3\n"], ids=["btor2", "aiger"])
def test_properties_never_share_a_name(kavy, model):
    names = ["p#2", "p#3", "p#1", "b3#1", "b3#2"]
    assert list(check(kavy, model)) == names
    for name in names:
        assert list(check(kavy, model, "--property", name)) == [name]
    assert list(check(kavy, model, "--property", "p")) == names[:2]


def test_rotation_at_an_odd_width(kavy):
    m = Btor2()
    bit, word = m("sort bitvec 1"), m("sort bitvec 5")
    ring = m.state(word, m("one", word))
    m("next", word, ring, m("rol", word, ring, m("constd", word, 7)))
    m("bad", m("eq", bit, ring, m("const", word, "00010")))
    assert check(kavy, m) == {"b0": "unsafe@3"}


def test_division_by_zero_and_negated_properties(kavy):
    m = Btor2()
    bit, word = m("sort bitvec 1"), m("sort bitvec 7")
    x, zero = m("input", word), m("zero", word)
    for operator, expected in (("udiv", -zero), ("urem", x), ("srem", x), ("smod", x)):
        m("bad", -m("eq", bit, m(operator, word, x, zero), expected), operator)
    assert set(check(kavy, m).values()) == {"safe"}


def test_a_state_without_next_is_free_after_step_0(kavy):
    m = Btor2()
    bit = m("sort bitvec 1")
    m("bad", -m.state(bit, m("one", bit)))
    assert check(kavy, m) == {"b0": "unsafe@1"}


def test_justice_and_fairness(kavy):
    m = Btor2()
    bit = m("sort bitvec 1")
    go = m("input", bit, "go")
    done = m.state(bit, m("zero", bit), "done")
    m("next", bit, done, m("or", bit, done, go))
    m("fair", go)
    m("justice 1", -done)
    m("justice 2", done, -go)
    assert check(kavy, m, "--witness", "w", "--vcd", "v") == {"j0": "safe", "j1": "unsafe"}
    assert kavy("verify", "model.btor2", "w").returncode == 0
    wave = Waveform((kavy.folder / "v").read_text())
    looping = zip(wave.steps("kavy.loop"), wave.steps("top.done"), wave.steps("top.go"))
    assert {(d, g) for in_loop, d, g in looping if in_loop} == {(1, 0), (1, 1)}
    kavy.write("w", "sat\nj1\n@0\n0 1\n@1\n0 0\n.\n")
    assert "never true in the loop" in kavy("verify", "model.btor2", "w").stdout


def memory_with_shadow(index_width, forgetful):
    """Reads, a step later, what was written; a forgetful memory drops writes to one address."""
    m = Btor2()
    bit, index, data = m("sort bitvec 1"), m("sort bitvec", index_width), m("sort bitvec 16")
    array = m("sort array", index, data)
    address, value = m("input", index), m("input", data)
    memory = m.state(array)
    after = m("write", array, memory, address, value)
    if forgetful:
        lost = m("eq", bit, address, m("constd", index, 777))
        after = m("ite", array, lost, memory, after)
    m("next", array, memory, after)
    late = []
    for sort, now, init in ((index, address, None), (data, value, None),
                            (bit, m("one", bit), m("zero", bit))):
        late.append(m.state(sort, init))
        m("next", sort, late[-1], now)
    m("bad", m("and", bit, late[2], m("neq", bit, m("read", data, memory, late[0]), late[1])))
    return m


@pytest.mark.parametrize("index_width", [10, 32, 100])
def test_large_memories_are_proved_and_refuted(kavy, index_width):
    assert check(kavy, memory_with_shadow(index_width, False)) == {"b0": "safe"}
    assert check(kavy, memory_with_shadow(index_width, True)) == {"b0": "unsafe@1"}


def test_the_certificate_of_a_refined_circuit_is_verified(kavy):
    assert check(kavy, memory_with_shadow(32, False), "--certificate", "c.aag") == {"b0": "safe"}
    assert kavy("verify", "model.btor2", "c.aag").returncode == 0
    faulty = kavy.write("faulty.btor2", memory_with_shadow(32, True))
    assert kavy("verify", faulty, "c.aag").returncode == 10
    circuit = (kavy.folder / "c.aag").read_text().split("KAVY-REFINEMENT")[0]
    for refinement in ("2", "1 exact", "1 before 0 0", "1 before 9999 0", "1 expand 32 16"):
        kavy.write("c.aag", f"{circuit}KAVY-REFINEMENT {refinement}\n")
        assert kavy("verify", "model.btor2", "c.aag").returncode == 10


def random_array_model(seed, index_width, compares):
    """Uses four addresses whatever the width, so the verdicts do not depend on it."""
    pick = random.Random(seed)
    m = Btor2()
    bit, word, index = m("sort bitvec 1"), m("sort bitvec 2"), m("sort bitvec", index_width)
    array = m("sort array", index, word)
    constants = [m("constd", word, value) for value in range(4)]
    registers = [m.state(word, pick.choice(constants)) for _ in range(2)]
    memories = [m.state(array, constants[0] if compares or pick.random() < 0.7 else None)
                for _ in range(2)]
    words, arrays = registers + [m("input", word), pick.choice(constants)], list(memories)

    def address():
        return m("uext", index, pick.choice(words), index_width - 2)

    def condition():
        if compares and pick.random() < 0.5:
            return m(pick.choice(["eq", "neq"]), bit, *pick.sample(arrays, 2))
        return m("eq", bit, *pick.sample(words, 2))

    for _ in range(3):
        words.append(m("read", word, pick.choice(arrays), address()))
        arrays.append(m("write", array, pick.choice(arrays), address(), pick.choice(words)))
        arrays.append(m("ite", array, condition(), *pick.sample(arrays, 2)))
        words.append(m("add", word, *pick.sample(words, 2)))
    for sort, states, values in ((word, registers, words[4:]), (array, memories, arrays[2:])):
        for state in states:
            m("next", sort, state, pick.choice(values))
    if pick.random() < 0.3:
        m("constraint", m("not", bit, condition()))
    for register in registers:
        m("bad", m("and", bit, condition(), m("eq", bit, register, pick.choice(constants[1:]))))
    return m


@pytest.mark.parametrize("compares", [False, True])
def test_tracked_arrays_agree_with_expanded_ones(kavy, compares):
    seen = set()
    for seed in range(40):
        small, large = (check(kavy, random_array_model(seed, width, compares), "--engine", "bmc",
                              "--max-depth", 3) for width in (2, 32))
        failures = [{name: word for name, word in each.items() if "@" in word}
                    for each in (small, large)]
        assert failures[0] == failures[1], seed
        seen.update(small.values())
    assert {"unsafe@0", "unsafe@1", "unsafe@2"} < seen


@needs("btorsim")
@pytest.mark.parametrize("index_width", [2, 32])
def test_btorsim_accepts_witnesses_with_arrays(kavy, index_width):
    accepted = 0
    for seed in range(20):
        found = check(kavy, random_array_model(seed, index_width, False), "--engine", "bmc",
                      "--max-depth", 3, "--witness", f"{seed}.wit")
        if any("@" in word for word in found.values()):
            log = run("btorsim", "-c", "-v", "model.btor2", f"{seed}.wit", cwd=kavy.folder)
            assert "reached bad state properties" in log
            assert kavy("verify", "model.btor2", f"{seed}.wit").returncode == 0
            accepted += 1
    assert accepted >= 5


@needs("btorsim")
@pytest.mark.parametrize("width", [4, 8, 64])
def test_the_evaluator_computes_what_btorsim_does(kavy, width):
    m = Btor2()
    bit, word = m("sort bitvec 1"), m("sort bitvec", width)
    a, b = m("input", word), m("input", word)
    distance = m("and", word, b, m("constd", word, width - 1))
    for sort, operators, operands in (
            (word, "not inc dec neg", [a]), (bit, "redand redor redxor", [a]),
            (bit, "eq neq sgt sgte slt slte ugt ugte ult ulte", [a, b]),
            (word, "and nand nor or xor xnor add sub mul sdiv udiv srem urem smod", [a, b]),
            (word, "sll srl sra rol ror", [a, distance])):
        for operator in operators.split():
            m("next", sort, m.state(sort), m(operator, sort, *operands))
    m("bad", counter(m, m("sort bitvec 10"), 300))
    kavy.write("model.btor2", m)
    trace = "sat\nb0\n" + run("btorsim", "--states", "-r", 300, "model.btor2", cwd=kavy.folder)
    assert kavy("verify", "model.btor2", kavy.write("w", trace)).returncode == 0
    head, tail = trace.split("#7\n0 ")
    wrong = head + "#7\n0 " + "10"[int(tail[0])] + tail[1:]
    assert kavy("verify", "model.btor2", kavy.write("w", wrong)).returncode == 10


def test_wide_products_are_guessed_but_never_reported_wrongly(kavy):
    m = Btor2()
    bit, word = m("sort bitvec 1"), m("sort bitvec 24")
    a, b = m("input", word, "a"), m("input", word, "b")
    product = m("mul", word, a, b, "product")
    odd = [m("slice", bit, each, 0, 0) for each in (a, product)]
    m("bad", m("and", bit, -odd[0], odd[1]), "odd_from_even")
    m("bad", m("eq", bit, product, m("constd", word, 35)), "is_35")
    assert check(kavy, m, "--vcd", "v") == {"odd_from_even": "safe", "is_35": "unsafe@0"}
    wave = Waveform((kavy.folder / "v").read_text())
    assert wave.steps("top.a")[0] * wave.steps("top.b")[0] % 2**24 == 35
    assert wave.steps("top.product") == [35]


@pytest.mark.parametrize("text, message", [
    ("1 sort bitvec 0", ":1: expected a width from 1 to 1048576"),
    ("1 sort bitvec 4000000000", ":1: expected a width from 1 to 1048576"),
    ("1 sort bitvec 99999999999999999999999", ":1: expected a width"),
    (BIT + "2 input 1\n2 input 1", ":3: id 2 is defined twice"),
    (BIT + "2 not 1 2", ":2: no earlier line has id 2"),
    (BIT + "2 input 1\n3 and 1 2", ":3: expected the id of an operand, but the line ends"),
    (BIT + "2 input 1\n3 input 2", ":3: id 2 is not a sort"),
    (BIT + "2 bad 1", ":2: id 1 has no value"),
    (BIT + "2 frob 1", ":2: unknown keyword"),
    (BIT + "2 const 1 01", ":2: the constant has 2 bits"),
    (BIT + "2 constd 1 -2", "does not fit in 1 bits"),
    (BIT + "2 consth 1 g", "is not a number in base 16"),
    (BIT + "2 sort bitvec 2\n3 input 2\n4 bad 3", ":4: the condition is bitvec 2"),
    (BIT + "2 sort bitvec 2\n3 input 1\n4 input 2\n5 add 2 3 4", ":5: add cannot take"),
    (BIT + "2 input 1\n3 slice 1 2 1 1", ":3: expected a highest bit from 0 to 0"),
    (BIT + "2 input 1\n3 next 1 2 2", ":3: the first operand must be a state"),
    (BIT + "2 state 1\n3 next 1 2 2\n4 next 1 2 2", ":4: the state already has its next"),
    (BIT + "2 state 1\n3 state 1\n4 init 1 2 -3\n5 init 1 3 2", "depends on its own state"),
    (BIT + "2 sort array 1 1\n3 state 2\n4 eq 1 3 -3", ":4: an array cannot be negated"),
    (BIT + "2 sort array 1 1\n3 sort array 1 2\n4 state 3\n5 input 1\n6 read 1 4 5",
     ":6: read cannot take array of (array of bitvec 1"),
    (BIT + "2 sort bitvec 20\n3 sort array 2 1\n4 sort array 3 1", ":4: an array that is an index"),
    (BIT + "2 input 1\n3 justice 4000000000 2", ":3: expected the id of an operand"),
    ("1 sort bitvec 1000000\n" + "".join(f"{i} input 1\n" for i in range(2, 200)), "bits in all"),
    (BIT + "2 input 1", "no property"),
], ids=lambda text: text[-30:])
def test_bad_models_are_refused_with_place_and_cause(kavy, text, message):
    done = kavy("check", kavy.write("bad.btor2", text))
    assert done.returncode == 1
    assert "bad.btor2" in done.stderr and message in done.stderr


@pytest.mark.parametrize("witness, status", [
    ("sat\nb0\n#0\n@0\n0 1\n@1\n.\n", 0),
    ("; by hand\nsat\nb0\n@0\n0 1 go@0\n@1\n@2\n.", 0),
    ("sat\nb0\n@0\n0 1\n.\n", 10),
    ("sat\nb0\n#0\n0 1\n@0\n.\n", 10),
    ("sat\nb0\n@0\n0 1\n@1\n0 1\n.\n", 10),
    ("sat\nb1\n@0\n0 1\n@1\n.\n", 10),
    ("sat\nb0\n@0\n0 11\n@1\n.\n", 10),
    ("unsat\n", 10),
    ("sat\nb0\n@0\n0 1\n@1\n", 1),
    ("sat\nb0\n@0\n0 1\n@2\n.\n", 1),
    ("sat\nb0\n.\n", 1),
    ("junk\n", 1),
])
def test_verify_judges_witnesses(kavy, witness, status):
    m = Btor2()
    bit = m("sort bitvec 1")
    go, went = m("input", bit), m.state(bit, m("zero", bit))
    m("next", bit, went, go)
    m("constraint", m("nand", bit, go, went))
    m("bad", went)
    assert kavy("verify", kavy.write("m.btor2", m), kavy.write("w", witness)).returncode == status
