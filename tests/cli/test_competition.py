"""kavy-hwmcc, the static program that takes no subcommand."""

import struct

import pytest
from circuits import mixed, wrapping_counter

PT_INTERP = 3


@pytest.fixture
def entrant(kavy):
    program = type(kavy)(kavy.folder)
    program.path = kavy.path.with_name("kavy-hwmcc")
    if not program.path.exists():
        pytest.skip("the target kavy_hwmcc is not built")
    return program


def test_it_needs_no_loader(entrant):
    elf = entrant.path.read_bytes()
    start, size, count = struct.unpack_from("=Q14xHH", elf, 32)
    kinds = [struct.unpack_from("=I", elf, start + i * size)[0] for i in range(count)]
    assert kinds and PT_INTERP not in kinds


@pytest.mark.parametrize("model, answer, evidence", [
    (wrapping_counter(66), "unsat", "proof.aig"), (mixed(), "sat", "cex"),
    ("1 sort bitvec 1\n2 input 1\n3 bad 2\n", "sat", "cex")], ids=["safe", "unsafe", "btor2"])
def test_it_answers_with_evidence(kavy, entrant, model, answer, evidence):
    done = entrant(kavy.write("m", model), "cex", "proof.aig", env={})
    assert (done.returncode, done.stdout) == (0, answer + "\n")
    assert kavy("verify", "m", evidence).returncode == 0


def test_it_refuses_verilog_and_wrong_usage(entrant):
    done = entrant(entrant.write("m.sv", "module m; endmodule"), "cex")
    assert done.returncode == 1 and "AIGER and BTOR2" in done.stderr
    assert entrant("m.sv").returncode == 2
