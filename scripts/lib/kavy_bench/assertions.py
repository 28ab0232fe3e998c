"""Concurrent assertions against the same checks, written as counters and shift registers."""

import json
import statistics
import tempfile
from pathlib import Path

from . import BenchError
from .measure import measure
from .report import table

# Each module has one check, in both forms. BY_HAND selects.
SOURCE = Path(__file__).with_name("assertions.sv")
EXPECTED = {
    "fixed_latency": "safe", "window": "safe", "window_missed": "unsafe", "long_run": "safe",
    "burst": "safe", "assumed_window": "safe", "data_latency": "safe", "data_order": "safe",
    "bounded_wait": "safe", "no_starvation": "safe",
}


def seconds(kavy: Path, design: str, flags: list[str], timeout: float) -> float:
    """CPU time of one run, which must give the expected verdict."""
    command = [str(kavy), "check", str(SOURCE), "--top", design, "--threads", "1", "--json",
               "report.json", *flags]
    with tempfile.TemporaryDirectory(prefix="kavy-bench-") as scratch:
        run = measure(command, Path(scratch), timeout, by_cpu=True)
        report = Path(scratch, "report.json")
        results = json.loads(report.read_text())["properties"] if report.exists() else []
    if [result["verdict"] for result in results] != [EXPECTED[design]]:
        raise BenchError(f"{design} {' '.join(flags)}: {run.output.strip()}")
    return run.cpu_seconds


def assertions_table(kavy: Path, designs: list[str] | None, seeds: int, timeout: float) -> str:
    variants: list[list[str]] = [["-D", "BY_HAND"], ["--no-vacuity"], []]
    rows: list[list[str]] = []
    for design in designs or EXPECTED:
        if design not in EXPECTED:
            raise BenchError(f"no design {design}; there are {', '.join(EXPECTED)}")
        runs = [[seconds(kavy, design, [*flags, "--seed", str(seed)], timeout)
                 for flags in variants] for seed in range(seeds)]
        by_hand, compiled, with_vacuity = (float(statistics.median(times)) for times in zip(*runs))
        rows.append([design, EXPECTED[design], f"{by_hand:.2f}", f"{compiled:.2f}",
                     f"{compiled / by_hand:.2f}", f"{with_vacuity:.2f}"])
    return table(["design", "verdict", "by hand", "SVA", "ratio", "SVA and vacuity"], rows)
