"""Solves in a sub-interpreter, as under mod_wsgi."""

import subprocess
import sys

import pytest

SOLVES = """
import pdnet

pair = {"tail": [0, 0], "head": [1, 1], "supply": [5, -5], "cost": [1, 3], "upper": [4, 9]}
lines = []
print(pdnet.solve(**pair).objective, pdnet.solve(**pair, log=lines.append).objective, bool(lines))
print(*pdnet.linear_sum_assignment([[4, 1], [2, 3]])[1])
try:
    pdnet.solve(**pair, algorithm="classic", progress=lambda _: 1 / 0)
except ZeroDivisionError:
    print("raised", flush=True)
"""
PROGRAM = """
import sys, _xxsubinterpreters as interpreters

interpreter = interpreters.create(isolated=False)
interpreters.run_string(interpreter, sys.argv[1])
"""


def test_solves_and_callbacks_work():
    pytest.importorskip("_xxsubinterpreters")
    # In a process of its own, since NumPy can be loaded by only one interpreter.
    command = [sys.executable, "-c", PROGRAM, SOLVES]
    output = subprocess.check_output(command, text=True, timeout=60)
    assert output.split() == ["7", "7", "True", "1", "0", "raised"]
