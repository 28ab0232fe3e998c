"""Tasks of SymbiYosys projects, under kavy and under SBY itself."""

import csv
import re
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from . import BenchError
from .measure import Measurement, measure
from .report import table
from .suites import read_lines


@dataclass
class Task:
    file: Path
    # Empty for a file without tasks.
    names: list[str]
    sby_is_known_to_time_out: bool


@dataclass
class Contest:
    kavy: list[str]
    sby: str
    sby_engine: str
    timeout: float
    # Whether SBY also gets the tasks on which it is known to time out.
    sby_tries_all: bool


def read_tasks(path: Path, root: Path) -> list[Task]:
    rows = list(csv.DictReader(read_lines(path), delimiter="\t"))
    if not rows or any(not row.get("file") for row in rows):
        raise BenchError(f"{path}: expected tab-separated rows with a column 'file'")
    tasks = [Task((root / (row.get("repository") or "") / row["file"]).resolve(),
                  [] if row.get("task") in (None, "", "-") else [row["task"]],
                  row.get("sby-seconds") == "-") for row in rows]
    for task in tasks:
        if not task.file.is_file():
            raise BenchError(f"{path}: {task.file} does not exist")
    return tasks


def run_kavy(task: Task, contest: Contest, scratch: Path) -> Measurement:
    selection = [f"--task={name}" for name in task.names]
    return measure([*contest.kavy, str(task.file), "-q", *selection], scratch, contest.timeout,
                   by_cpu=False)


def run_sby(task: Task, contest: Contest, scratch: Path) -> Measurement:
    """Replacing the task's engines is not timed."""
    dump = subprocess.run([contest.sby, "--dumpcfg", task.file.name, *task.names], text=True,
                          cwd=task.file.parent, capture_output=True, check=False)
    if dump.returncode != 0:
        raise BenchError(f"{task.file}: {dump.stderr.strip()}")
    without_engines = re.sub(r"(?ms)^\[engines[^\n]*\n.*?(?=^\[|\Z)", "", dump.stdout)
    config = scratch / "task.sby"
    config.write_text(f"[engines]\n{contest.sby_engine}\n\n{without_engines}")
    return measure([contest.sby, "-f", "-d", str(scratch / "work"), str(config)], scratch,
                   contest.timeout, by_cpu=False, cwd=task.file.parent)


def passed(run: Measurement | None) -> bool:
    return run is not None and run.status == 0 and not run.stopped


def cells(run: Measurement | None) -> list[str]:
    if run is None:
        return ["-", "-", "-"]
    result = "timeout" if run.stopped else "pass" if passed(run) else f"status {run.status}"
    return [result, f"{run.cpu_seconds:.2f}", f"{run.wall_seconds:.2f}"]


def projects_table(tasks: list[Task], contest: Contest) -> tuple[str, bool]:
    """The report, and whether kavy passes every task that SBY does."""
    rows: list[list[str]] = []
    runs: list[tuple[Measurement, Measurement | None]] = []
    for task in tasks:
        with tempfile.TemporaryDirectory(prefix="kavy-bench-") as scratch:
            ours = run_kavy(task, contest, Path(scratch))
            has_peer = contest.sby and (contest.sby_tries_all or not task.sby_is_known_to_time_out)
            theirs = run_sby(task, contest, Path(scratch)) if has_peer else None
        runs.append((ours, theirs))
        rows.append([shlex.join([task.file.name, *task.names]), *cells(ours), *cells(theirs)])
        print(f"[{len(rows)}/{len(tasks)}]", *rows[-1], file=sys.stderr)
    text = table(["task", "kavy", "CPU seconds", "wall", "SBY", "CPU seconds", "wall"], rows)
    decided = sum(ours.status in (0, 10) and not ours.stopped for ours, _ in runs)
    text += f"\nkavy decides {decided} of {len(tasks)} within {contest.timeout:g} s.\n"
    pairs = [(ours, theirs) for ours, theirs in runs if theirs is not None and passed(theirs)]
    if pairs:
        our_time = sum(ours.cpu_seconds for ours, _ in pairs)
        their_time = sum(theirs.cpu_seconds for _, theirs in pairs)
        text += (f"Of the {len(pairs)} that SBY passes, kavy passes "
                 f"{sum(passed(ours) for ours, _ in pairs)}, in {our_time:.1f} CPU seconds against "
                 f"{their_time:.1f} ({our_time / their_time:.0%}).\n")
    return text, all(passed(ours) for ours, _ in pairs)
