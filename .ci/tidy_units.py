#!/usr/bin/env python3
"""Runs clang-tidy on files that are joined into a few translation units.

Usage: tidy_units.py BUILD JOBS FILE...

clang-tidy spends most of its time on the standard headers, and so meets them once for each unit.
Files share a unit if they have the same options and their private names differ.
"""

import json
import re
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

MOST_FILES = 30
# The path analyser gives up on a function after this many states; its default is 225,000.
ANALYSER_STATES = 20_000
PRIVATE_PART = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)
TYPE_OR_VALUE = r"(?:struct|class|enum class|using) (\w+)|(?:constexpr|const) [^(=\n]*?(\w+) ?[={]"
DECLARATION = re.compile(rf"^(?:{TYPE_OR_VALUE}|(?!TEST)[\w\[][^(\n]* (\w+)\()", re.MULTILINE)


@dataclass
class Unit:
    options: list[str]
    folder: str  # whose .clang-tidy applies
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)


def names_in(code: str) -> set[str]:
    return {"".join(match) for match in DECLARATION.findall(code)}


def join(files: list[Path], options: dict[Path, list[str]]) -> list[Unit]:
    public = names_in("".join(path.read_text() for path in Path("src").rglob("*.hpp")))
    units: list[Unit] = []
    for path in files:
        code = path.read_text()
        names = names_in("".join(PRIVATE_PART.findall(code)))
        if re.search(r"^(int main|extern \"C\")|^#define", code, re.MULTILINE):
            names.add("main")
        # A private type that a header has too may be ambiguous beside any other file.
        is_alone = path.suffix == ".c" or any(name[0].isupper() for name in names & public)
        own = Unit(options[path.resolve()], path.parts[0])
        fitting = (
            unit
            for unit in units
            if (unit.options, unit.folder) == (own.options, own.folder)
            and len(unit.files) < MOST_FILES
            and not unit.names & (names | {""})
        )
        unit = own if is_alone else next(fitting, own)
        if unit is own:
            units.append(own)
        unit.files.append(path)
        unit.names |= {""} if is_alone else names
    return units


def check(unit: Unit, files: list[Path], place: Path) -> str:
    """The findings. If the files do not compile together, each half is tried by itself."""
    source = files[0]
    if len(files) > 1:
        # The analyser follows included sources only under this name.
        source = place / unit.folder / f"UnifiedSource_{'_'.join(files[0].parts)}"
        marker = "// NOLINT(bugprone-suspicious-include)"
        source.write_text("".join(f'#include "{path.resolve()}"  {marker}\n' for path in files))
    limit = ["-Xclang", "-analyzer-config", "-Xclang", f"max-nodes={ANALYSER_STATES}"]
    command = ["clang-tidy", "--quiet", str(source), "--", *unit.options, *limit]
    if len(files) > 1:
        command.append("-Wno-shadow")  # one file's names would shadow those of another
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if len(files) > 1 and "[clang-diagnostic-error]" in run.stdout:
        middle = len(files) // 2
        print(f"Splitting {source.name}, whose files clash", flush=True)
        return check(unit, files[:middle], place) + check(unit, files[middle:], place)
    return f"{source}:\n{run.stdout}{run.stderr}" if run.returncode != 0 else ""


def main() -> None:
    build, jobs, files = Path(sys.argv[1]), int(sys.argv[2]), [Path(name) for name in sys.argv[3:]]
    # A kernel file has a command for each instruction set. The last and widest stands for them all.
    commands = json.loads((build / "compile_commands.json").read_text())
    options = {Path(entry["file"]): shlex.split(entry["command"])[1:-4] for entry in commands}
    for path in files:
        options.setdefault(path.resolve(), ["-Iinclude"])  # the examples have no target
    place = build / "units"
    shutil.rmtree(place, ignore_errors=True)
    for folder in {".", *(path.parts[0] for path in files)}:
        (place / folder).mkdir(parents=True, exist_ok=True)
        if Path(folder, ".clang-tidy").exists():
            shutil.copy(Path(folder, ".clang-tidy"), place / folder)
    units = sorted(join(files, options), key=lambda unit: -len(unit.files))
    with ThreadPoolExecutor(jobs) as pool:
        findings = "".join(pool.map(lambda unit: check(unit, unit.files, place), units))
    print(f"{findings}Files checked: {len(files)}, in {len(units)} units")
    sys.exit(bool(findings) or not files)


if __name__ == "__main__":
    main()
