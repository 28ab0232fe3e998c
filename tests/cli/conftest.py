import functools
import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from kavy_bench.judges import Judge

ROOT = Path(__file__).resolve().parents[2]

PROGRAM = Path(os.environ.get("KAVY", ROOT / "build" / "kavy")).resolve()


@functools.cache
def has_slang():
    done = subprocess.run([PROGRAM, "check", "--reader", "slang", "-"], input="module m; endmodule",
                          capture_output=True, text=True, timeout=60)
    return "built without slang" not in done.stderr


def pytest_runtest_setup(item):
    if item.get_closest_marker("slang") and not has_slang():
        pytest.skip("this build has no slang reader")
    if item.get_closest_marker("yosys") and shutil.which("yosys") is None:
        pytest.skip("yosys is not on PATH")


class Kavy:
    """Runs the program under test in a scratch folder."""

    def __init__(self, folder):
        self.path = PROGRAM
        self.folder = folder
        self.reader = None

    def command(self, arguments):
        words = list(map(str, arguments))
        if self.reader and words[:1] in (["check"], ["verify"], ["batch"]):
            words[1:1] = ["--reader", self.reader]
        return [self.path, *words]

    def __call__(self, *arguments, **options):
        defaults = dict(cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                        encoding="utf-8", errors="replace", timeout=120)
        if "input" not in options:
            defaults["stdin"] = subprocess.DEVNULL
        return subprocess.run(self.command(arguments), **{**defaults, **options})

    def start(self, *arguments, **options):
        defaults = dict(cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        return subprocess.Popen(self.command(arguments), **{**defaults, **options})

    def report(self, *arguments, **options):
        """The JSON of `kavy check`, with the exit status added."""
        done = self("check", *arguments, "--json", "-", **options)
        assert done.returncode in (0, 10, 30), done.stderr
        return {**json.loads(done.stdout), "status": done.returncode}

    def write(self, name, content):
        """Saves bytes, text or a Circuit, and returns the path."""
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else str(content).encode())
        return path


@pytest.fixture
def kavy(request, tmp_path):
    """A test that is marked `slang` or `yosys` uses that reader."""
    program = Kavy(tmp_path)
    for name in ("slang", "yosys"):
        if request.node.get_closest_marker(name):
            program.reader = name
    return program


@pytest.fixture(params=[pytest.param("slang", marks=pytest.mark.slang),
                        pytest.param("yosys", marks=pytest.mark.yosys)])
def reader(request):
    """Runs a test once with each reader of Verilog."""
    return request.param


@pytest.fixture
def aiger_judge(tmp_path_factory):
    """Makes a Judge, for one use, whose checks run aigsim or Certifaiger and raise Rejected."""
    for tool in ("aigsim", "aigfuzz", "aigsplit", "aigtoaig", "aigtocnf", "cadical", "certifaiger"):
        if shutil.which(tool) is None:
            pytest.skip(f"{tool} is not on PATH")
    return lambda: Judge(tmp_path_factory.mktemp("judge"), 60)
