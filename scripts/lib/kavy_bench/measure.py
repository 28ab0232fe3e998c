"""Runs one process under a time limit, and takes its time and peak memory."""

import os
import select
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

# How long a program may take to report what it has, once it is told to stop.
GRACE_SECONDS = 5.0


@dataclass
class Measurement:
    status: int
    stopped: bool
    cpu_seconds: float
    wall_seconds: float
    peak_mb: float
    output: str


def cpu_seconds_of(pid: int) -> float:
    stat = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(stat[11]) + int(stat[12])) / os.sysconf("SC_CLK_TCK")


def ends_within(pidfd: int, seconds: float) -> bool:
    return bool(select.select([pidfd], [], [], seconds)[0])


def measure(command: list[str], folder: Path, limit: float, by_cpu: bool,
            cwd: Path | None = None) -> Measurement:
    """Sends SIGINT at the limit, which is in CPU seconds if `by_cpu` and in wall time if not."""
    log = folder / "output.txt"
    with log.open("wb") as output:
        start = time.monotonic()
        process = subprocess.Popen(command, cwd=cwd or folder, stdin=subprocess.DEVNULL,
                                   stdout=output, stderr=output)
    pidfd = os.pidfd_open(process.pid)
    stopped = False
    try:
        remaining = limit
        while not stopped and not ends_within(pidfd, max(remaining, 0.01)):
            wall = time.monotonic() - start
            remaining = limit - (cpu_seconds_of(process.pid) if by_cpu else wall)
            # A program that hangs uses no CPU time.
            stopped = remaining <= 0 or wall > 10 * limit + 30
        if stopped:
            os.kill(process.pid, signal.SIGINT)
            ends_within(pidfd, GRACE_SECONDS)
    finally:
        os.kill(process.pid, signal.SIGKILL)
        _, status, usage = os.wait4(process.pid, 0)
        os.close(pidfd)
    process.returncode = os.waitstatus_to_exitcode(status)
    return Measurement(process.returncode, stopped, usage.ru_utime + usage.ru_stime,
                       time.monotonic() - start, usage.ru_maxrss / 1024,
                       log.read_text(errors="replace"))
