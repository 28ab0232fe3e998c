"""Limits end a run that would never end, and lose nothing. How soon is for a benchmark to say."""

import gzip
import json
import lzma
import os
import resource
import signal
import subprocess
import time

import pytest
from circuits import Circuit, pigeonholes


def outcomes(report):
    return [(each["verdict"], each.get("reason")) for each in report["properties"]]


def cap_address_space():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


@pytest.mark.parametrize("engine", ["auto", "kavy", "pdr", "kind", "bmc"])
def test_timeout_ends_a_sat_call(kavy, engine):
    report = kavy.report(kavy.write("m.aag", pigeonholes()), "--property", "b1",
                         "--engine", engine, "--timeout", "0.5")
    assert (outcomes(report), report["status"]) == ([("unknown", "timeout")], 30)
    assert -1 <= report["properties"][0]["depth"] <= 2


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_keeps_what_was_decided(kavy, stop):
    with kavy.start("check", kavy.write("m.aag", pigeonholes()), "-q", "--out", "out",
                    "--timeout", "60") as process:
        assert process.stdout.readline().split()[:2] == ["b0", "unsafe"]
        assert kavy("verify", "m.aag", "out/b0.wit").returncode == 0
        process.send_signal(stop)
        assert "(interrupted)" in process.stdout.read()
    assert process.returncode == 10
    report = json.loads((kavy.folder / "out/results.json").read_text())
    assert outcomes(report) == [("unsafe", None), ("unknown", "interrupted")]


def test_an_interrupted_run_reports_the_depth_reached(kavy):
    with kavy.start("check", kavy.write("m.aag", pigeonholes()), "--property", "b1", "-v",
                    "--engine", "pdr", "--no-simplify", "--timeout", "9", "--json", "-") as process:
        depth = next(int(line.split("depth ")[1].split(",")[0])
                     for line in process.stderr if "depth " in line)
        process.send_signal(signal.SIGINT)
        (result,) = json.loads(process.stdout.read())["properties"]
    assert result["reason"] == "interrupted" and 0 <= depth <= result["depth"] <= 2


def test_timeout_ends_the_wait_for_input(kavy):
    os.mkfifo(kavy.folder / "pipe")
    report = kavy.report("pipe", "--timeout", "0.1")
    assert (report["status"], report["reason"], report["properties"]) == (30, "timeout", [])
    with kavy.start("check", "-", "--timeout", "0.1", stdin=subprocess.PIPE) as process:
        assert process.stdout.read().startswith("unknown (timeout) while reading")


def test_timeout_ends_the_check_of_a_certificate(kavy):
    hard = pigeonholes()
    del hard.bad[0]
    done = kavy("verify", kavy.write("m.aag", hard), "m.aag", "--timeout", "0.3")
    assert (done.returncode, done.stdout) == (30, "unknown (timeout)\n")


def test_memory_limit_holds_while_reading(kavy):
    kavy.write("m.aig", "aig 9000000 9000000 0 1 0\n2\n")
    report = kavy.report("m.aig", "--memory", "30")
    assert (report["status"], report["reason"]) == (30, "memory")


def test_memory_limit_holds_while_solving(kavy):
    c = Circuit()
    data = [c.input() for _ in range(2000)]
    steps = c.latches(40)
    c.count(steps)
    c.bad = [c.equals(steps, 1 << 39)]
    c.constraints = [c.any(a, b) for a, b in zip(data, data[1:])]
    report = kavy.report(kavy.write("m.aag", c), "--engine", "bmc", "--no-simplify",
                         "--memory", "60", "--timeout", "100")
    assert outcomes(report) == [("unknown", "memory")]


@pytest.mark.parametrize("content", [
    b"aig 2000000000 2000000000 0 1 0\n2\n", b"aig 90000000 0 0 1 90000000\n2\n",
    b"aag 1 0 0 4000000000 0\n", b"aag 1 0 0 0 0 0 0 1\n4000000000\n1\n",
    gzip.compress(bytes(1 << 20)) * 600], ids=["inputs", "gates", "outputs", "justice", "gzip"])
def test_oversized_input_is_refused_under_a_cap(kavy, content):
    done = kavy("check", kavy.write("m", content).name, preexec_fn=cap_address_space)
    assert done.returncode == 1 and done.stderr.startswith("kavy: error: m:")


@pytest.mark.parametrize("compress", [gzip.compress, lzma.compress])
def test_a_bomb_of_many_members_is_refused_without_its_memory(kavy, compress):
    done = kavy("check", kavy.write("m", compress(b"\n" * (1 << 20)) * 520), "--memory", 100)
    assert done.returncode == 1 and "above the limit of 512 MiB" in done.stderr


def test_a_file_that_only_looks_like_a_bomb_is_read(kavy):
    members = [gzip.compress(b"aag 1 1 0 1 0\n2\n2\nc\n")] + [gzip.compress(b"x" * (1 << 20))] * 20
    assert kavy.report(kavy.write("m", b"".join(members)))["status"] == 10
    members[-1] = members[-1][:-8] + bytes(4) + members[-1][-4:]
    assert "damaged" in kavy("check", kavy.write("m", b"".join(members))).stderr


@pytest.mark.parametrize("text, place", [
    ("aag 1 1 0 1 0\n2\0\n2\n", "2: a NUL byte in column 2"),
    ("a\0ag 1 1 0 1 0\n2\n2\n", "1: a NUL byte in column 2"),
    ("\0aag 1 1 0 1 0\n2\n2\n", "1: a NUL byte in column 1"),
    ("1 sort bitvec 1\n2 input 1\n3 bad 2\n\0\0\0", "4: a NUL byte in column 1"),
    ("module m(input a);\n  assert\0 property (a);\nendmodule\n", "2: a NUL byte in column 9")])
def test_a_nul_byte_is_called_that(kavy, text, place):
    done = kavy("check", kavy.write("m", text).name)
    assert done.returncode == 1 and f"m:{place}" in done.stderr


def test_evidence_that_is_late_is_given_up(kavy):
    """The first file is a pipe, which holds the writing up until its time is over."""
    os.mkfifo(kavy.folder / "pipe")
    with kavy.start("check", kavy.write("m.aag", "aag 1 0 1 1 0\n2 2\n2\n"), "--timeout", 1,
                    "--certificate", "pipe", "--invariant", "late", "--json", "r") as process:
        assert any(line.split()[:2] == ["b0", "safe"] for line in process.stdout)
        time.sleep(3.2)
        assert (kavy.folder / "pipe").read_bytes().startswith(b"aig")
        assert "time for writing evidence ran out" in process.stderr.read()
    assert process.returncode == 30 and not (kavy.folder / "late").exists()
    assert outcomes(json.loads((kavy.folder / "r").read_text())) == [("safe", None)]


def test_a_huge_file_is_refused_unread(kavy):
    os.truncate(kavy.write("m", ""), 1 << 34)
    done = kavy("check", "m", "--memory", "50")
    assert done.returncode == 1 and "above the limit of 512 MiB" in done.stderr


def test_sparse_numbering_costs_no_memory(kavy):
    kavy.write("m", "aag 2000000000 1 0 1 0\n4000000000\n4000000000\n")
    assert kavy.report("m", "--memory", "100")["status"] == 10
