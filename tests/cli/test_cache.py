"""--cache: what is reused after which edit, and that nothing in the folder changes a verdict."""

import json
import os
import random
import re
import shutil
import zlib

import pytest

pytestmark = pytest.mark.slang

TWINS = """\
module twins(input clk, input step, input [3:0] data);
  reg [3:0] a = 0, b = 0;
  wire last = a == 9;
  // more
  always @(posedge clk) if (step) begin
    a <= last ? 0 : a + 1;
    b <= b == 9 ? 15 : b + 1;
    if (b == 9) b <= 0;
  end
  assert property (@(posedge clk) last && step |-> ##2 b < 2);
  assert property (@(posedge clk) step |=> b != $past(b));
  assert property (@(posedge clk) step && data == 5 |=> ##1 a != 7);
  cover property (@(posedge clk) a == 3 ##1 b == 4);
endmodule
"""
FIRST_RUN = [("safe", None), ("safe", None), ("unsafe", None), ("covered", None)]
ALL_REUSED = [("safe", "proof"), ("safe", "proof"), ("unsafe", "trace"), ("covered", "trace")]


def check(kavy, text, *flags, name="design.sv", cache="cache"):
    report = kavy.report(kavy.write(name, text), "--threads", 1, *flags,
                         *(["--cache", cache] if cache else []))
    return [(each["verdict"], each.get("reused")) for each in report["properties"]]


def verdicts(*arguments, **options):
    return [verdict for verdict, _ in check(*arguments, **options)]


def files(kavy, cache="cache"):
    return sorted((kavy.folder / cache).iterdir())


def test_a_second_run_searches_for_nothing_and_writes_nothing(kavy):
    first = kavy.report(kavy.write("a.sv", TWINS), "--cache", "cache")
    stored = {path: path.read_bytes() for path in files(kavy)}
    second = kavy.report(kavy.write("b.sv", "\n\n" + TWINS), "--cache", "cache", "--out", "out")
    assert [(each["verdict"], each.get("reused")) for each in first["properties"]] == FIRST_RUN
    assert [(each["verdict"], each["reused"]) for each in second["properties"]] == ALL_REUSED
    for key in ("depth", "vacuity", "attempt"):
        assert ([each.get(key) for each in first["properties"]] ==
                [each.get(key) for each in second["properties"]])
    assert second["iterations"] == []
    assert {path: path.read_bytes() for path in files(kavy)} == stored
    for each in second["properties"]:
        evidence = next(name for name in each["files"] if name.endswith((".wit", ".cert.aig")))
        assert kavy("verify", "b.sv", kavy.folder / "out" / os.path.basename(evidence),
                    "--property", each["name"]).returncode == 0
    assert "From the cache: 2 proofs, 2 traces\n" in kavy("check", "a.sv", "--cache=cache").stdout


@pytest.mark.parametrize("before, after", [
    ("// more", "reg [7:0] other = 0; always @(posedge clk) other <= other + $past(data, 3);"),
    ("a == 9", "b == 9"),
    ("15", "14"),
    ("last", "wraps"),
    (r"\bb\b", "renamed"),
])
def test_evidence_outlasts_a_harmless_edit(kavy, before, after):
    check(kavy, TWINS)
    assert check(kavy, re.sub(before, after, TWINS)) == ALL_REUSED


def test_nameless_assertions_are_found_again_in_other_places(kavy):
    check(kavy, TWINS)
    lines = TWINS.splitlines()
    lines[-5:-1] = ["assert property (@(posedge clk) data == 1 |=> ##3 data == 2);",
                    *lines[-3:-6:-1], lines[-2]]
    assert check(kavy, "\n".join(lines)) == [("unsafe", None), *ALL_REUSED[2::-1], ALL_REUSED[3]]


def test_a_bug_is_found_and_its_fix_is_proved_from_the_cache(kavy):
    broken = TWINS.replace("b <= 0", "b <= 9")
    check(kavy, TWINS)
    assert check(kavy, broken)[:2] == [("unsafe", None), ("unsafe", None)]
    assert check(kavy, TWINS.replace("b <= 0", "b <= b - a")) == ALL_REUSED


def test_a_new_assertion_starts_from_old_lemmas(kavy):
    check(kavy, TWINS)
    more = TWINS.replace("endmodule", "assert property (@(posedge clk) a + b != 7); endmodule")
    assert check(kavy, more) == [*ALL_REUSED, ("safe", "lemmas")]


def test_runs_on_single_properties_add_up(kavy):
    names = [each["name"] for each in kavy.report(kavy.write("d.sv", TWINS))["properties"]]
    for name in names:
        check(kavy, TWINS, "--property", name)
    assert check(kavy, TWINS) == ALL_REUSED


def test_a_trace_beyond_the_maximal_depth_is_not_reported(kavy):
    check(kavy, TWINS)
    assert verdicts(kavy, TWINS, "--max-depth", 3)[2:] == ["unknown", "unknown"]


def test_liveness_and_a_refined_memory(kavy):
    text = """module m(input clk, input go, input we, input [19:0] at, input [7:0] data);
      reg [7:0] ram[1 << 20];
      reg [2:0] n = 0;
      reg [19:0] where; reg [7:0] what; reg wrote = 0;
      always @(posedge clk) begin
        n <= n + 1;
        if (we) begin ram[at] <= data; where <= at; what <= data; wrote <= 1; end
      end
      assert property (@(posedge clk) !wrote || ram[where] == what);
      assert property (@(posedge clk) s_eventually n == 5);
      assert property (@(posedge clk) s_eventually go);
    endmodule"""
    check(kavy, text)
    assert check(kavy, text) == [("safe", "proof"), ("safe", "proof"), ("unsafe", "trace")]


def test_contradictory_assumptions_are_still_warned_of(kavy):
    path = kavy.write("d.sv", TWINS.replace("// more", "always @* assume (step && !step);"))
    first, second = (kavy.report(path, "--cache", "cache")["warnings"] for _ in range(2))
    assert first and sorted(first) == sorted(second)


def test_projects_and_batches(kavy):
    kavy.write("twins.sv", TWINS.replace("a != 7", "a != 12"))
    kavy.write("p.sby", "[tasks]\nprf\ncvr\n[options]\nprf: mode prove\ncvr: mode cover\n"
                        "[engines]\nsmtbmc\n[script]\nread -formal twins.sv\nprep -top twins\n"
                        "[files]\ntwins.sv\n")
    assert kavy("check", "p.sby", "--cache", "cache").returncode == 0
    again = kavy.report("p.sby", "--cache", "cache")["properties"]
    assert [each["reused"] for each in again] == ["proof"] * 3 + ["trace"]
    batch = json.loads(kavy("batch", "p.sby", "--cache", "cache", "--json", "-").stdout)
    assert sorted(each["reused"] for model in batch["models"]
                  for each in model["properties"]) == ["proof"] * 3 + ["trace"]


def test_runs_at_once_share_a_folder(kavy):
    kavy.write("design.sv", TWINS)
    runs = [kavy.start("check", "design.sv", "--cache", "cache") for _ in range(3)]
    assert [(run.communicate()[1], run.returncode) for run in runs] == [("", 10)] * 3
    assert check(kavy, TWINS) == ALL_REUSED


def test_what_was_printed_survives_a_kill(kavy):
    kavy.write("design.sv", TWINS.replace("endmodule", """
      reg [63:0] slow = 1;
      always @(posedge clk) slow <= {slow[62:0], slow[63] ^ slow[62] ^ slow[60] ^ slow[59]};
      assert property (@(posedge clk) slow != 64'h0123456789abcdef); endmodule"""))
    run = kavy.start("check", "-q", "design.sv", "--cache", "cache")
    rows = [run.stdout.readline() for _ in range(4)]
    run.kill()
    run.communicate()
    selection = [f"--property={row.split()[0]}" for row in rows]
    assert sorted(check(kavy, (kavy.folder / "design.sv").read_text(), *selection)) == sorted(
        ALL_REUSED)


def test_the_size_is_kept_and_other_files_are_left_alone(kavy):
    (kavy.folder / "cache").mkdir()
    old = [kavy.write(f"cache/{'0' * 48}-{'0' * 16}-{i:016x}.kavy", bytes(400_000))
           for i in range(4)]
    notes = kavy.write("cache/notes.kavy", bytes(2_000_000))
    for age, path in enumerate([*old, notes]):
        os.utime(path, (1000 - age, 1000 - age))
    check(kavy, TWINS, "--cache-size", 1)
    assert [path.exists() for path in [*old, notes]] == [True, True, False, False, True]
    assert check(kavy, TWINS, "--cache-size", 1) == ALL_REUSED


def test_a_file_is_no_cache(kavy):
    done = kavy("check", kavy.write("design.sv", TWINS), "--cache", "design.sv")
    assert done.returncode == 1 and "design.sv: cannot be a cache" in done.stderr


def test_another_format_is_passed_over(kavy):
    check(kavy, TWINS)
    for path in files(kavy):
        path.write_bytes(path.read_bytes().replace(b"kavy cache 1", b"kavy cache 2", 1))
    assert check(kavy, TWINS) == FIRST_RUN


def forged(content, rng):
    """One byte of one record differs, and its checksum agrees."""
    def read(at):
        end = next(i for i in range(at, len(content)) if content[i] < 128) + 1
        return sum((byte & 127) << 7 * i for i, byte in enumerate(content[at:end])), end

    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    start = at = content.index(b"\n") + 1
    records = []
    while at < len(content):
        size, at = read(read(at)[1])
        records.append(bytearray(content[at:at + size]))
        at += size
    record = rng.choice(records)
    record[rng.randrange(len(record))] ^= 1 << rng.randrange(8)
    return content[:start] + b"".join(
        number(zlib.crc32(each)) + number(len(each)) + each for each in records)


def random_statement(rng, kind):
    def word():
        return rng.choice(["a", "b", "c", "a", "b", "w", "x", f"3'd{rng.randrange(8)}"])

    def value():
        return rng.choice([word(), f"{word()} + 3'd1", f"{word()} {rng.choice('+&|^')} {word()}"])

    def test():
        return rng.choice(["go", f"{word()} {rng.choice(['==', '!=', '!=', '<='])} {word()}",
                           f"{rng.choice('abc')} != 3'd{rng.randrange(1, 8)}"])

    if kind == "w":
        return f"assign w = {value().replace('w', 'a')};"
    if kind in "abc":
        return (f"initial {kind} = {rng.choice([0, 0, 1])}; "
                f"always @(posedge clk) if ({test()}) {kind} <= {value()};")
    body = rng.choice([test(), f"{test()} |=> {test()}", f"{test()} |-> ##[1:2] {test()}",
                       f"{test()} |=> $past({rng.choice('abc')}) <= {word()}"])
    if kind == "assert" and rng.random() < 0.1:
        body = f"s_eventually {test()}"
    elif kind == "assume":
        body = f"x != {word().replace('x', 'a')}"
    elif kind == "cover":
        body = f"{test()} ##1 {test()}"
    return f"{kind} property (@(posedge clk) {body});"


KINDS = ["w", "a", "b", "c", "assume", "assert", "assert", "assert", "cover"]


def module(statements):
    return "\n".join(["module m(input clk, input go, input [2:0] x);",
                      "reg [2:0] a, b, c; wire [2:0] w;", *statements, "endmodule"])


def test_random_edits_damage_and_foreign_caches_change_no_verdict(kavy):
    reused = set()
    for seed in range(int(os.environ.get("KAVY_RANDOM_EDITS", 12))):
        rng = random.Random(seed)
        statements = [random_statement(rng, kind) for kind in KINDS]
        for cache in ("cache", "truncated", "forged"):
            shutil.rmtree(kavy.folder / cache, ignore_errors=True)
        check(kavy, module(statements))
        own = files(kavy)
        for cache, damage in (("truncated", lambda old: old[:rng.randrange(len(old))]),
                              ("forged", lambda old: forged(old, rng))):
            for path in shutil.copytree(kavy.folder / "cache", kavy.folder / cache).iterdir():
                path.write_bytes(damage(path.read_bytes()))
        # The last design's files, under names that get them opened.
        foreign, last = kavy.folder / "foreign", kavy.folder / "last"
        shutil.rmtree(foreign, ignore_errors=True)
        foreign.mkdir()
        for source, path in zip(sorted(last.glob("*")), own):
            source.rename(foreign / path.name)
        shutil.rmtree(last, ignore_errors=True)
        shutil.copytree(kavy.folder / "cache", last)

        place = rng.randrange(len(KINDS))
        statements[place] = random_statement(rng, KINDS[place])
        if rng.random() < 0.3:
            rng.shuffle(statements)
        text = module(statements)
        expected = verdicts(kavy, text, cache=None)
        results = check(kavy, text)
        assert "unknown" not in expected and [verdict for verdict, _ in results] == expected, seed
        reused |= {reuse for _, reuse in results}
        for cache in ("truncated", "forged", "foreign"):
            assert verdicts(kavy, text, cache=cache) == expected, (seed, cache)
    assert reused >= {None, "trace", "proof"}
