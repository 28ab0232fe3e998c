"""Runs clang-tidy over every C++ file of a build, one translation unit per folder.

Nearly all of clang-tidy's time goes into the standard headers, so reading them once per folder
is several times as fast as once per file. It reads copies, in which private names that several
files use are made distinct. Files that still clash go in separate units.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
import tempfile
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Debian 12's default, version 14, cannot parse the ranges of GCC 12's library.
CLANG_TIDY = "clang-tidy-16"
PREPROCESSOR_FLAG = re.compile(r"-(D|I|std=)")
# Warnings are left to the compiler. Templates that nobody uses are not even parsed.
PARSER_FLAGS = ["-w", "-ferror-limit=0", "-fdelayed-template-parsing"]
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.M | re.S)
# Each takes the name, and for a function the parameters that tell it from an overload.
DEFINITIONS = [re.compile(pattern, re.M) for pattern in (
    r"^(?:class|struct|enum class|using(?= \w+ =)) (\w+)()",
    r"^(?:constexpr|const) [^=(]*\b(k[A-Z]\w*)()",
    r"^[\w\[][^=(\n]* (\w+)\(([^)]*)\)[^;{]*\{")]


@dataclass
class Unit:
    files: list[Path]
    flags: list[str]


def flags_of(command: str) -> tuple[str, ...]:
    """What parsing needs. GCC's precompiled headers are left out, since Clang cannot read them."""
    words = shlex.split(command.replace("-isystem ", "-isystem"))
    return tuple(w for w in words if PREPROCESSOR_FLAG.match(w) or w.startswith("-isystem"))


def units_of(build: Path) -> list[Unit]:
    groups: dict[tuple[Path, tuple[str, ...]], list[Path]] = defaultdict(list)
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file = Path(entry["file"]).resolve()
        if file.is_relative_to(ROOT) and not file.is_relative_to(build):
            folder = Path(*file.parent.relative_to(ROOT).parts[:2])
            groups[folder, flags_of(entry["command"])].append(file)
    units = [Unit(sorted(files), list(flags)) for (_, flags), files in groups.items()]
    # Examples and fuzz targets are built on their own, and each has its own entry point.
    loose_flags = ["-std=c++20", f"-I{ROOT / 'include'}", f"-I{ROOT / 'src'}"]
    built = {file for unit in units for file in unit.files}
    for pattern in ("examples/**/*.cpp", "tests/fuzz/*.cpp"):
        units += [Unit([file], loose_flags) for file in ROOT.glob(pattern) if file not in built]
    return sorted(units, key=lambda unit: -len(unit.files))


def run(command: list[str]) -> "subprocess.CompletedProcess[str]":
    return subprocess.run(command, capture_output=True, text=True, check=False)


def split(unit: Unit, errors: str) -> list[Unit]:
    """Sets the files with errors apart from the rest, or else halves the unit."""
    blamed = [f for f in unit.files if re.search(rf"{re.escape(str(f))}:\d+:\d+: error", errors)]
    if len(blamed) in (0, len(unit.files)):
        blamed = unit.files[len(unit.files) // 2:]
    return [Unit([f for f in unit.files if f not in blamed], unit.flags), Unit(blamed, unit.flags)]


def private_definitions(text: str) -> set[tuple[str, str]]:
    return {(name, re.sub(r" \w+(?=,|$)|\s", "", parameters))
            for part in PRIVATE_PART.findall(text) for pattern in DEFINITIONS
            for name, parameters in pattern.findall(part)}


def copy_apart(files: list[Path], folder: Path) -> list[Path]:
    texts = [file.read_text() for file in files]
    definitions = [private_definitions(text) for text in texts]
    uses = Counter(each for own in definitions for each in own)
    copies = []
    for number, (file, text, own) in enumerate(zip(files, texts, definitions)):
        for name in {name for name, parameters in own if uses[name, parameters] > 1}:
            # Members and headers keep their names.
            own_use = rf"(?<![\w./])(?<!::)(?<!->){name}\b(?![.]hpp|/)"
            text = re.sub(own_use, f"{name}_{number}", text)
        copies.append(folder / file.relative_to(ROOT))
        copies[-1].parent.mkdir(parents=True, exist_ok=True)
        copies[-1].write_text(text)
    return copies


def findings(unit: Unit) -> str:
    with tempfile.TemporaryDirectory() as folder:
        combined = Path(folder, "combined.cpp")
        copies = copy_apart(unit.files, Path(folder))
        combined.write_text("".join(f'#include "{copy}"  // NOLINT\n' for copy in copies))
        beside = [f"-iquote{parent}" for parent in sorted({file.parent for file in unit.files})]
        result = run([CLANG_TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}",
                      f"--header-filter=^({re.escape(str(ROOT))}|{re.escape(folder)})/",
                      str(combined), "--", *PARSER_FLAGS, *unit.flags, *beside])
    output = result.stdout.replace(folder, str(ROOT))
    if "clang-diagnostic-error" in output and len(unit.files) > 1:
        return "".join(findings(part) for part in split(unit, output))
    return (output or result.stderr or "clang-tidy crashed\n") if result.returncode else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder with compile_commands.json")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--only", default="", help="only folders with a path that contains this")
    arguments = parser.parse_args()
    units = [unit for unit in units_of(arguments.build.resolve())
             if any(arguments.only in str(file) for file in unit.files)]
    with ThreadPoolExecutor(arguments.jobs) as pool:
        report = "".join(pool.map(findings, units))
    print(report, end="")
    return 1 if report else 0


if __name__ == "__main__":
    sys.exit(main())
