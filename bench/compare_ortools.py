#!/usr/bin/env python3
"""Times pdnet and OR-Tools' SimpleMinCostFlow on a folder of DIMACS files.

Prints a CSV table of seconds, and fails if the two disagree. Needs numpy and ortools.
"""

import argparse
import csv
import ctypes
import multiprocessing
import statistics
import sys
import time
from collections.abc import Callable
from importlib import import_module, util
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

UNLIMITED = 2**63 - 1
SECONDS_OF_REPEATS = 1.0

# The seconds, and the optimal cost or the name of another outcome.
Timing = tuple[float, str]


class Problem(NamedTuple):
    """In the order of pdnet's arguments."""

    tail: NDArray[np.int32]
    head: NDArray[np.int32]
    supply: NDArray[np.int64]
    cost: NDArray[np.int64]
    lower: NDArray[np.int64]
    upper: NDArray[np.int64]


class Pdnet:
    """One handle of the C ABI."""

    def __init__(self, library: Path) -> None:
        self.library = ctypes.CDLL(str(library.resolve()))
        self.library.pdnet_create.restype = ctypes.c_void_p
        self.library.pdnet_message.restype = ctypes.c_char_p
        self.library.pdnet_statusname.restype = ctypes.c_char_p
        self.handle = ctypes.c_void_p(self.library.pdnet_create())

    def call(self, function: str, *arguments: object) -> int:
        code: int = getattr(self.library, function)(self.handle, *arguments)
        if code < 0:
            raise RuntimeError(self.library.pdnet_message(self.handle).decode())
        return code

    def call_on(self, function: str, problem: Problem, *more: NDArray[np.int64]) -> int:
        sizes = (ctypes.c_int64(len(array)) for array in (problem.supply, problem.tail))
        arrays: list[NDArray[np.generic]] = [*problem, *more]
        return self.call(function, *sizes, *(ctypes.c_void_p(a.ctypes.data) for a in arrays))

    def statistic(self, name: bytes) -> str:
        text = ctypes.create_string_buffer(1024)
        self.call("pdnet_getstrinfo", name, ctypes.c_int64(len(text)), text)
        return text.value.decode()

    def read(self, path: Path) -> Problem:
        self.call("pdnet_readfile", bytes(path))
        nodes, arcs = int(self.statistic(b"file_nodes")), int(self.statistic(b"file_arcs"))
        tail, head = np.empty((2, arcs), np.int32)
        cost, lower, upper = np.empty((3, arcs), np.int64)
        problem = Problem(tail, head, np.empty(nodes, np.int64), cost, lower, upper)
        self.call_on("pdnet_getproblem", problem)
        return problem

    def solve(self, problem: Problem) -> Timing:
        flow = np.zeros_like(problem.cost)
        start = time.perf_counter()
        code = self.call_on("pdnet", problem, flow)
        seconds = time.perf_counter() - start
        if code != 0:
            return seconds, self.library.pdnet_statusname(code).decode()
        return seconds, self.statistic(b"objective")


def solve_with_ortools(problem: Problem) -> Timing:
    """OR-Tools has neither lower bounds nor unlimited arcs; only its solve is timed."""
    tail, head, supply = problem.tail - 1, problem.head - 1, problem.supply.copy()
    np.subtract.at(supply, tail, problem.lower)
    np.add.at(supply, head, problem.lower)
    bounded = problem.upper != UNLIMITED
    room = np.where(bounded, problem.upper, problem.lower) - problem.lower
    room[~bounded] = supply[supply > 0].sum() + (room.sum() if (problem.cost < 0).any() else 0)
    solver = import_module("ortools.graph.python.min_cost_flow").SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(tail, head, room, problem.cost)
    solver.set_nodes_supplies(np.arange(len(supply), dtype=np.int32), supply)
    start = time.perf_counter()
    status = solver.solve()
    seconds = time.perf_counter() - start
    if status != solver.OPTIMAL:
        return seconds, status.name.lower()
    flow = solver.flows(arcs) + problem.lower
    return seconds, str(flow.astype(object) @ problem.cost.astype(object))


def median_of_repeats(solve: Callable[[Problem], Timing], problem: Problem) -> Timing:
    timings = [solve(problem)]
    while len(timings) < 5 and sum(seconds for seconds, _ in timings) < SECONDS_OF_REPEATS:
        timings.append(solve(problem))
    return statistics.median(seconds for seconds, _ in timings), timings[0][1]


def time_peer(problem: Problem, most_seconds: float) -> Timing | None:
    """In a process of its own, so that it can be stopped. None if it has no answer."""
    with multiprocessing.Pool(1) as pool:
        result = pool.apply_async(median_of_repeats, (solve_with_ortools, problem))
        try:
            timing = result.get(most_seconds)
        except multiprocessing.TimeoutError:
            return None
    return None if timing[1].startswith("bad_") else timing


def compare(solver: Pdnet, paths: list[Path], peer_seconds: float) -> None:
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["problem", "pdnet", "OR-Tools"])
    for path in paths:
        problem = solver.read(path)
        seconds, answer = median_of_repeats(solver.solve, problem)
        peer = time_peer(problem, peer_seconds)
        if peer and peer[1] != answer:
            raise RuntimeError(f"{path}: pdnet answers {answer} and OR-Tools {peer[1]}")
        table.writerow([path.stem, f"{seconds:.4g}", f"{peer[0]:.4g}" if peer else ""])
        sys.stdout.flush()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="libpdnet.so")
    parser.add_argument("folder", type=Path, help="of *.min files with integer data")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE")
    parser.add_argument("--peer-seconds", type=float, default=60, help="stop OR-Tools after this")
    options = parser.parse_args()
    if util.find_spec("ortools") is None:
        parser.error("OR-Tools is missing: pip install ortools")
    paths = sorted(options.folder.glob("*.min"))
    if not paths:
        parser.error(f"{options.folder} holds no *.min file")
    try:
        solver = Pdnet(options.library)
        for setting in options.set:
            name, _, value = setting.encode().partition(b"=")
            solver.call("pdnet_setstrparm", name, value)
        compare(solver, paths, options.peer_seconds)
    except (OSError, RuntimeError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
