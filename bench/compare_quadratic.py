#!/usr/bin/env python3
"""Times quadratic costs on the networks of DIMACS files, and prints a table.

integer: each arc gets a q from 0 to 3. The peer is pdnet's own algorithm=ipm on the linear costs.
real:    costs and capacities get random fractions, and q is real, up to 3 and 0 on a quarter of
         the arcs. The peers are Clarabel and OSQP from PyPI, at tolerances of 1e-6.
"""

import argparse
import math
import multiprocessing
import statistics
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import numpy as np
import pdnet

Problem = pdnet.QuadraticProblem
# Returns the objective, or NaN if it has no optimum to show.
Method = Callable[[Problem], float]

ACCURACY = 1e-6
REPEATS = 3


def with_integer_costs(path: Path) -> Problem:
    linear = pdnet.read(path)
    return Problem(*linear[:6], np.random.default_rng(1).integers(0, 4, len(linear.tail)))


def with_real_costs(path: Path) -> Problem:
    tail, head, supply, cost, lower, upper, *_ = pdnet.read(path)
    draws = np.random.default_rng(1).random((4, len(tail)))
    wider = np.where(upper == pdnet.INF, math.inf, upper + abs(upper) * draws[0] / 10)
    quadratic = 3 * draws[2] * (draws[3] < 0.75)
    return Problem(
        tail, head, 1.0 * supply, cost * (1 + draws[1] / 10), 1.0 * lower, wider, quadratic
    )


def matrices_of(problem: Problem) -> tuple[Any, Any, Any]:
    """The Hessian, the incidence matrix, and the identity."""
    from scipy import sparse

    arcs = len(problem.tail)
    places = (np.concatenate([problem.tail, problem.head]), np.tile(np.arange(arcs), 2))
    shape = (len(problem.supply), arcs)
    incidence = sparse.csc_matrix((np.repeat([1.0, -1.0], arcs), places), shape=shape)
    return sparse.diags(2 * problem.quadratic, format="csc"), incidence, sparse.eye(arcs).tocsr()


def by_clarabel(problem: Problem) -> float:
    import clarabel
    from scipy import sparse

    hessian, incidence, identity = matrices_of(problem)
    limited = np.isfinite(problem.upper)
    rows = sparse.vstack([incidence, -identity, identity[limited]], format="csc")
    sides = np.concatenate([problem.supply, -problem.lower, problem.upper[limited]])
    nodes = len(problem.supply)
    cones = [clarabel.ZeroConeT(nodes), clarabel.NonnegativeConeT(len(sides) - nodes)]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = ACCURACY
    found = clarabel.DefaultSolver(hessian, problem.cost, rows, sides, cones, settings).solve()
    return float(found.obj_val) if str(found.status) == "Solved" else math.nan


def by_osqp(problem: Problem) -> float:
    import osqp
    from scipy import sparse

    hessian, incidence, identity = matrices_of(problem)
    rows = sparse.vstack([incidence, identity], format="csc")
    least, most = (np.concatenate([problem.supply, side]) for side in problem[4:6])
    solver = osqp.OSQP()
    tolerances = {"eps_abs": ACCURACY, "eps_rel": ACCURACY, "max_iter": 10**9}
    solver.setup(hessian, problem.cost, rows, least, most, verbose=False, **tolerances)
    info = solver.solve(raise_error=False).info
    return float(info.obj_val) if info.status == "solved" else math.nan


def timed(method: Method, problem: Problem) -> tuple[float, float]:
    start = time.perf_counter()
    objective = method(problem)
    return time.perf_counter() - start, objective


def best_of_some(method: Method, problem: Problem) -> tuple[float, float]:
    return min(timed(method, problem) for _ in range(REPEATS))


def send_timed(method: Method, problem: Problem, pipe: Connection) -> None:
    matrices_of(problem)  # so that importing SciPy is not timed
    pipe.send(None)
    pipe.send(timed(method, problem))


def timed_within(cap: float, method: Method, problem: Problem) -> tuple[float, float]:
    """In a process of its own, since a peer cannot be stopped while it factors."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=send_timed, args=(method, problem, sender))
    process.start()
    sender.close()
    receiver.recv()
    seconds, objective = receiver.recv() if receiver.poll(cap) else (cap, math.nan)
    process.kill()
    process.join()
    return seconds, objective


def compare_integer(path: Path) -> float:
    problem = with_integer_costs(path)
    linear, _ = best_of_some(lambda p: pdnet.solve(*p[:6], algorithm="ipm").objective, problem)
    own, _ = best_of_some(lambda p: pdnet.solve(*p).objective, problem)
    print(f"| {path.stem} | {linear:.3f} | {own:.3f} | {own / linear:.2f} |", flush=True)
    return own / linear


def compare_real(path: Path, cap: float) -> float:
    problem = with_real_costs(path)
    own, objective = best_of_some(lambda p: pdnet.solve(*p).objective, problem)
    cells = []
    for method in (by_clarabel, by_osqp):
        # The second peer matters only if it beats the first.
        seconds, found = timed_within(cap, method, problem)
        if math.isnan(found):
            cells.append(f"> {cap:.2f}" if seconds >= cap else "fails")
        else:
            cells.append(f"{seconds:.2f} (off by {abs(found / objective - 1):.0e})")
            cap = seconds
    print(f"| {path.stem} | {own:.3f} | {' | '.join(cells)} | {cap / own:.1f} |", flush=True)
    return cap / own


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kind", choices=["integer", "real"])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--cap", type=float, default=20, help="seconds for each run of a peer")
    options = parser.parse_args()
    is_real = options.kind == "real"
    real_columns = ["pdnet", "Clarabel", "OSQP", "Times as fast"]
    columns = real_columns if is_real else ["Linear", "Quadratic", "Times as long"]
    print("| Network |", " | ".join(columns), "|\n|" + " --- |" * (len(columns) + 1))
    ratios = [
        compare_real(path, options.cap) if is_real else compare_integer(path)
        for path in options.files
    ]
    mean = statistics.geometric_mean(ratios)
    print(f"\nGeometric mean {mean:.2f}, from {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main()
