"""What --cache saves after each kind of edit."""

import csv
import json
import re
import shlex
import shutil
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import BenchError
from .measure import Measurement, measure
from .report import table
from .suites import read_lines

COLUMNS = ("name", "folder", "arguments", "file", "clock", "before", "after")
EDITS = ("unchanged", "moved", "outside the cone", "inside the cone")
BYSTANDER = ("reg [7:0] bystander = 0;\n"
             "always @(posedge {clock}) bystander <= bystander + 8'd3;\n")
# CPU time is not counted more finely.
LEAST_SECONDS = 0.005


@dataclass
class Design:
    name: str
    folder: Path
    arguments: str
    file: str
    clock: str
    before: str
    after: str


def read_designs(path: Path, root: Path) -> list[Design]:
    rows = list(csv.DictReader(read_lines(path), delimiter="\t", quoting=csv.QUOTE_NONE))
    if not rows or any(not row.get(column) for row in rows for column in COLUMNS):
        raise BenchError(f"{path}: expected tab-separated rows with {', '.join(COLUMNS)}")
    return [Design(row["name"], root / row["folder"], *(row[each] for each in COLUMNS[2:]))
            for row in rows]


def apply_edit(design: Design, edit: str, folder: Path) -> str:
    """Changes a copy of the design's folder, and returns the arguments that check it."""
    path = folder / design.file
    text = path.read_text()
    if edit == "moved":
        moved = f"moved_{path.name}"
        old_name = re.compile(rf"\b{re.escape(path.name)}\b")
        path.rename(path.with_name(moved)).write_text("// A new line.\n" * 7 + text)
        for project in folder.rglob("*.sby"):
            project.write_text(old_name.sub(moved, project.read_text()))
        return old_name.sub(moved, design.arguments)
    if edit == "outside the cone":
        path.write_text(re.sub(r"(?m)^endmodule", BYSTANDER.format(clock=design.clock) + r"\g<0>",
                               text, count=1))
    elif edit == "inside the cone":
        path.write_text(text.replace(design.before, design.after))
    return design.arguments


class Trial:
    """Runs of one design, each on a fresh copy of its folder."""

    def __init__(self, kavy: Path, design: Design, scratch: Path, timeout: float) -> None:
        self.kavy, self.design, self.scratch, self.timeout = kavy, design, scratch, timeout
        self.verdicts: list[str] = []

    def run(self, edit: str, *flags: str) -> Measurement:
        folder = self.scratch / "design"
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(self.design.folder, folder, ignore=shutil.ignore_patterns(".git"),
                        copy_function=shutil.copyfile)
        for each in (folder, *folder.rglob("*/")):
            each.chmod(0o755)
        arguments = shlex.split(apply_edit(self.design, edit, folder))
        return measure([str(self.kavy), "check", *arguments, "--threads", "1", *flags], folder,
                       self.timeout, by_cpu=True)

    def seconds(self, edit: str, cache: Path) -> float:
        """All runs must decide everything, and alike."""
        report = self.scratch / "report.json"
        report.unlink(missing_ok=True)
        run = self.run(edit, "--cache", str(cache), "--json", str(report))
        results = json.loads(report.read_text())["properties"] if report.exists() else []
        verdicts = [result["verdict"] for result in results]
        self.verdicts = self.verdicts or verdicts
        if not verdicts or "unknown" in verdicts or verdicts != self.verdicts:
            raise BenchError(f"{self.design.name}, {edit}: {run.output.strip()}")
        return run.cpu_seconds


def times(trial: Trial) -> tuple[float, float, list[float]]:
    """Of reading, and beyond that of the first run and of the one after each edit."""
    # A name that selects nothing ends the run once the design is read.
    reading = min(trial.run("unchanged", "--property", "?").cpu_seconds for _ in range(2))
    filled = trial.scratch / "cache"
    first = trial.seconds("unchanged", filled)
    later = []
    for edit in EDITS:
        cache = shutil.copytree(filled, trial.scratch / edit)
        later.append(max(trial.seconds(edit, cache) - reading, LEAST_SECONDS))
        if "cone" in edit and len(list(cache.iterdir())) == len(list(filled.iterdir())):
            raise BenchError(f"{trial.design.name}: the edit {edit} leaves the circuit as it is")
    return reading, max(first - reading, LEAST_SECONDS), later


def cache_table(kavy: Path, designs: list[Design], timeout: float) -> str:
    rows: list[list[str]] = []
    within_a_fifth = 0
    speedups = []
    for design in designs:
        with tempfile.TemporaryDirectory(prefix="kavy-bench-") as scratch:
            reading, first, later = times(Trial(kavy, design, Path(scratch), timeout))
        within_a_fifth += max(later[:-1]) <= first / 5
        speedups.append(first / later[-1])
        rows.append([design.name, f"{reading:.2f}", f"{first:.2f}",
                     *(f"{seconds / first:.0%}" for seconds in later)])
        print(f"[{len(rows)}/{len(designs)}]", *rows[-1], file=sys.stderr)
    return (table(["design", "reading", "first run", *EDITS], rows) +
            f"\n{within_a_fifth} of {len(designs)} take at most a fifth unless the cone changes. "
            f"If it does, the median is {statistics.median(speedups):.1f} times as fast.\n")
