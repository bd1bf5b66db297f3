"""Runs the command, whose path is in PDNET_COMMAND, under any emulator in PDNET_EMULATOR."""

import os
import subprocess
from pathlib import Path

import pytest

COMMAND = [*os.getenv("PDNET_EMULATOR", "").split(), os.path.abspath(os.environ["PDNET_COMMAND"])]
IS_WINDOWS = COMMAND[-1].endswith(".exe")
ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests/cases"
EXAMPLE = ROOT / "docs/examples/shipping.min"
SMALL = b"p min 3 3\nn 1 5\nn 3 -5\na 1 3 0 9 7\na 1 2 0 9 1\na 2 3 0 9 2\n"
both_formats = pytest.mark.parametrize("form", [[], ["--json"]], ids=["dimacs", "json"])
posix_only = pytest.mark.skipif(IS_WINDOWS, reason="Windows has no such thing")


def run(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
    return subprocess.run([*COMMAND, *arguments], check=False, **options)
