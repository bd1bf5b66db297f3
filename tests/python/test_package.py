import copy
import errno
import gc
import io
import math
import multiprocessing
import os
import pickle
import tracemalloc
import weakref
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np
import pdnet
import pytest
from pdnet import _abi
from seeds import generator

EXAMPLE = Path(__file__).parents[2] / "docs/examples/shipping.min"
PAIR = {"tail": [0, 0], "head": [1, 1], "supply": [5, -5], "cost": [1, 3], "upper": [4, 9]}


def solve_pair(**changes):
    return pdnet.solve(**{**PAIR, **changes})


def ring(nodes, arcs, seed=0):
    """A random network, made feasible by an unlimited ring."""
    random = generator(seed)
    tail, head = random.integers(0, nodes, (2, arcs), dtype=np.int32)
    tail[:nodes], head[:nodes] = np.arange(nodes), np.roll(np.arange(nodes), -1)
    upper = random.integers(1, 50, arcs)
    upper[:nodes] = pdnet.INF
    supply = random.integers(-20, 21, nodes)
    supply[0] -= supply.sum()
    return pdnet.Problem(tail, head, supply, random.integers(1, 999, arcs), upper * 0, upper)


def test_result_proves_itself_optimal():
    tail, head, supply, cost, lower, upper = problem = ring(200, 1500)
    result = pdnet.solve(*problem)
    flow, y = result.flow, result.potential
    assert flow.dtype == y.dtype == np.int64
    assert ((lower <= flow) & (flow <= upper)).all()
    assert (np.bincount(tail, flow) - np.bincount(head, flow) == supply).all()
    reduced = cost - y[tail] + y[head]
    assert (flow == lower)[reduced > 0].all()
    assert (flow == upper)[reduced < 0].all()
    assert result.objective == cost @ flow


@pytest.mark.parametrize(
    ("changes", "objective"),
    [
        ({"upper": None}, 5),
        ({"upper": 3}, 9),
        ({"upper": [4, math.inf], "lower": [0, 2]}, 9),
        ({"upper": np.array([4, 0, 9, 0], ">i2")[::2], "tail": np.zeros(2)}, 7),
        ({"tail": [1, 1], "head": [2, 2], "index_base": 1}, 7),
        ({"cost": [0.1, 19.99], "upper": [4, pdnet.INF]}, 20.39),
        ({"cost": [Decimal("0.1"), Fraction(1, 2)]}, 0.9),
        ({"upper": [4.5, 9]}, 6.0),
        ({"supply": [2**60 + 1, -(2**60) - 1], "upper": [2**60, math.inf]}, 2**60 + 3),
        ({"supply": [2**55 + 3, -(2**55) - 3], "upper": [2**55 + 1, math.inf]}, 2**55 + 7),
        ({"supply": [2**50, -(2**50)], "cost": 2**50 + 1, "upper": None}, 2**100 + 2**50),
        ({"supply": [math.inf, -5], "supply_mode": "supply_limit"}, 7),
        ({"supply": [20, -20], "supply_mode": "max_flow"}, 31),
        ({"tail": [], "head": [], "supply": [], "cost": [], "upper": []}, 0),
    ],
)
def test_forms_of_input(changes, objective):
    found = solve_pair(**changes).objective
    assert (found, type(found)) == (objective, type(objective))


@pytest.mark.parametrize(
    ("changes", "error", "cause"),
    [
        ({"head": [1, 2**32 + 1]}, OverflowError, r"head\[1\].*int32"),
        ({"head": [1, 1.5]}, ValueError, "not an integer"),
        ({"head": [1, 2]}, ValueError, "arc 1"),
        ({"cost": np.array([1, 2**64 - 1], np.uint64)}, OverflowError, r"cost\[1\]"),
        ({"cost": [1, 2**63]}, OverflowError, r"cost\[1\]"),
        ({"cost": [1, 10**400]}, OverflowError, r"cost\[1\]"),
        ({"cost": [0.5, 2**53 + 1]}, OverflowError, "rounded"),
        ({"cost": np.array([1, 2**53 + 1]), "upper": 4.5}, OverflowError, "rounded"),
        ({"cost": [1, Fraction(1, 3)]}, OverflowError, "rounded"),
        ({"cost": [1, math.nan]}, ValueError, "(?i)nan"),
        ({"upper": [4, math.nan]}, ValueError, "(?i)nan"),
        ({"cost": [1]}, ValueError, "cost has 1 entries"),
        ({"cost": [[1, 3]]}, ValueError, "one dimension"),
        ({"cost": np.ma.array([1, 3], mask=[0, 1])}, ValueError, "masked"),
        ({"cost": ["1", "3"]}, TypeError, "real numbers"),
        ({"upper": [4, None]}, TypeError, r"upper\[1\]"),
        ({"start_flow": [1]}, ValueError, "start_flow"),
        ({"threads": 2**64 + 1}, ValueError, "threads"),
        ({"algorithm": "ipm\0"}, ValueError, "NUL"),
        ({"no_such": 1}, ValueError, "no_such"),
    ],
)
def test_bad_input_is_refused(changes, error, cause):
    with pytest.raises(error, match=cause):
        solve_pair(**changes)


@pytest.mark.parametrize("dtype", [np.int64, np.float64])
def test_fitting_arrays_are_not_copied(dtype):
    arcs = 100_000
    tail, head = np.zeros(arcs, np.int32), np.ones(arcs, np.int32)
    ones = np.ones(arcs, dtype)
    ones.flags.writeable = False
    tracemalloc.start()
    result = pdnet.solve(tail, head, np.array([5, -5], dtype), ones, upper=ones)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.objective == 5
    assert peak < result.flow.nbytes + tail.nbytes


def test_thirds_balance_and_report_their_error():
    result = pdnet.solve([0, 1, 2], [3, 3, 3], [1 / 3, 1 / 3, 1 / 3, -1], [1, 2, 3])
    assert abs(result.objective - 2) <= result.statistics["objective_error"] < 1e-9
    assert solve_pair(cost=[0.1, 0.2]).statistics["objective"] == Decimal("0.6")


@pytest.mark.parametrize(
    ("changes", "error", "proof"),
    [
        ({"upper": 2}, pdnet.InfeasibleError, {"cut": [0], "supply": 5, "capacity": 4}),
        (
            {"head": [1, 0], "cost": [1, -2], "upper": None},
            pdnet.UnboundedError,
            {"cycle": [1], "cost": -2},
        ),
        ({"supply": [5, -3]}, pdnet.UnbalancedError, {"imbalance": 2}),
    ],
)
def test_exceptions_carry_proofs_through_pickle(changes, error, proof):
    with pytest.raises(error) as caught:
        solve_pair(**changes)
    carried = pickle.loads(pickle.dumps(caught.value))
    assert {name: getattr(carried, name) for name in proof} == proof


def test_warm_starts():
    problem = ring(200, 1500)
    solver = pdnet.Solver(warm_start=True)
    first = solver.solve(*problem)
    problem.cost[::100] += 50
    second, cold = solver.solve(*problem), pdnet.solve(*problem)
    given = pdnet.solve(*problem, start_flow=first.flow, start_potential=first.potential + 0.5)
    assert second.objective == cold.objective == given.objective
    assert [r.statistics["warm_started"] for r in (first, second, cold, given)] == [0, 1, 0, 1]


def with_arcs(problem, arcs):
    tail, head, supply, *others = problem
    return pdnet.Problem(tail[arcs], head[arcs], supply, *(column[arcs] for column in others))


@pytest.mark.parametrize("unit", [1, 0.01])
@pytest.mark.parametrize("change", ["append", "remove", "replace", "shuffle", "new nodes"])
def test_a_warm_start_survives_changes_to_the_network(change, unit):
    whole = ring(500, 5000)
    whole = whole._replace(cost=whole.cost * unit)
    random = generator(1)
    before, after = np.arange(4960), np.arange(5000)
    if change in ("remove", "replace"):
        after = np.delete(after if change == "replace" else before, range(1000, 4000, 75))
    changed = with_arcs(whole, random.permutation(after) if change == "shuffle" else after)
    if change == "new nodes":
        changed.tail[4960:4980], changed.head[4980:] = 500, 501
        changed = changed._replace(supply=np.r_[changed.supply, 3, -3])
    solver = pdnet.Solver(warm_start=True, algorithm="simplex")
    solver.solve(*with_arcs(whole, before))
    for problem in (changed, with_arcs(whole, before)):
        warm, cold = solver.solve(*problem), pdnet.solve(*problem, algorithm="simplex")
        assert warm.objective == cold.objective
        assert warm.statistics["warm_started"] == 1
        assert warm.statistics["pivots"] < cold.statistics["pivots"] / 2
    solver.set(algorithm="auto")
    assert solver.solve(*changed).statistics["warm_started"] == 1
    assert solver.solve(*ring(400, 3000, seed=1)).statistics["warm_started"] == 0


def test_parameters_and_closing():
    with pdnet.Solver(algorithm="simplex", time_limit=2.5) as solver:
        solver.set(threads=np.int8(2))
        values = [solver.get(name) for name in ("algorithm", "time_limit", "threads")]
        assert values == ["simplex", 2.5, 2]
        with pytest.raises(TypeError):
            copy.deepcopy(solver)
    with pytest.raises(ValueError, match="closed"):
        solver.solve(**PAIR)
    assert pdnet.describe_parameters()["algorithm"].default == "auto"
    assert pdnet.describe_statistics()["objective"].type == "decimal"


def test_log_is_silent_unless_asked_for(capfd):
    lines = []
    pdnet.solve(*ring(200, 1500))
    pdnet.solve(*ring(200, 1500), log=lines.append, algorithm="ipm")
    assert lines
    assert capfd.readouterr() == ("", "")


def test_a_stopped_solver_stays_usable():
    def fail():
        raise KeyError

    problem = ring(2000, 20000)
    actions = [lambda: True, fail, lambda: solver.close()]
    solver = pdnet.Solver(progress=lambda _: actions and actions.pop(0)())
    for error in (pdnet.CancelledError, KeyError, pdnet.InvalidArgumentError):
        with pytest.raises(error):
            solver.solve(*problem)
    solver.set(time_limit=0)
    with pytest.raises(pdnet.TimeLimitError):
        solver.solve(*problem)
    solver.set(time_limit=math.inf)
    assert solver.solve(*problem).objective == pdnet.solve(*problem).objective


def threaded_objective(seed):
    result = pdnet.solve(*ring(2000, 150_000, seed), algorithm="ipm", threads=2)
    assert result.statistics["threads"] == 2
    return result.objective


def test_fork_after_a_threaded_solve():
    objective = threaded_objective(1)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(threaded_objective, [1]).get(timeout=300) == objective


def test_solvers_in_threads():
    def objective(seed):
        return pdnet.solve(*ring(200, 1500, seed)).objective

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(objective, range(8))) == list(map(objective, range(8)))


def test_a_small_solve_makes_few_calls_and_keeps_the_gil(monkeypatch):
    """Each call that released it would wait 5 ms beside a busy thread."""

    def record(library, name):
        function = getattr(library, name)
        call = lambda *arguments: calls.append((library, name)) or function(*arguments)  # noqa: E731
        monkeypatch.setattr(library, name, call)

    calls = []
    solve_pair()  # reads the tables, once for all
    for name in _abi.SIGNATURES:
        record(_abi.library, name)
        record(_abi.library_with_gil, name)
    assert solve_pair().objective == 7
    assert len(calls) <= 7
    pdnet.solve(*ring(2000, 20000))
    assert [name for library, name in calls if library is _abi.library] == ["pdnet"]


def test_statistics_are_those_of_the_outcome():
    described = pdnet.describe_statistics()
    found = pdnet.solve_file(EXAMPLE).statistics
    of_no_optimum = {"imbalance", "cut_nodes", "cut_supply", "cut_capacity", "cycle_arcs"}
    assert set(described) - set(found) == of_no_optimum | {
        "cycle_cost",
        "route_count",
        "route_arcs",
    }
    kinds = {"integer": int, "decimal": int, "real": float, "choice": str}
    assert all(type(value) is kinds[described[name].type] for name, value in found.items())
    assert "file_type" not in solve_pair().statistics


def test_a_solver_that_its_own_callback_refers_to_is_collected():
    def make():
        solver = pdnet.Solver(progress=lambda _: solver is None)
        solver.solve(**PAIR)
        return weakref.ref(solver)

    reference = make()
    gc.collect()
    assert reference() is None


def test_files(tmp_path):
    solver, solution = pdnet.Solver(), tmp_path / "solution"
    assert (
        solver.solve_file(EXAMPLE).objective == pdnet.solve(*pdnet.read(EXAMPLE)).objective == 182
    )
    solver.write_solution(solution, duals=True, nonzero=True)
    solver.check_solution(EXAMPLE, solution)
    solution.write_text(solution.read_text().replace("s 182", "s 181"))
    with pytest.raises(pdnet.WrongSolutionError):
        solver.check_solution(EXAMPLE, solution)
    with pytest.raises(pdnet.FileError, match=r"solution:\d+:"):
        pdnet.read(solution)
    decimal = tmp_path / "decimal.min"
    decimal.write_text("p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 inf 0.1\n")
    assert pdnet.solve_file(decimal).objective == pdnet.solve(*pdnet.read(decimal)).objective == 0.3


def test_text_streams_stand_for_files():
    long_cost = "0.123456789012345678"
    text = f"p min 2 9001\nn 1 1\nn 2 -1\na 1 2 0 1 {long_cost}\n" + "a 1 2 0 1 1\n" * 9000
    assert pdnet.solve_file(io.StringIO(text)).statistics["objective"] == Decimal(long_cost)
    assert len(pdnet.read(io.StringIO(text)).tail) == 9001
    with pytest.raises(pdnet.FileError, match=r"^<text>:9005: tail 'x'"):
        pdnet.read(io.StringIO(text + "a x"))


def test_file_errors_have_errno_and_filename(tmp_path):
    solver, absent, malformed = pdnet.Solver(), tmp_path / "absent", tmp_path / "malformed"
    malformed.write_text("x")
    solver.solve_file(EXAMPLE)
    for call, path, number, start in [
        (solver.write_solution, "/dev/full", errno.ENOSPC, "/dev/full: cannot write: No space"),
        (solver.read, absent, errno.ENOENT, f"{absent}: cannot open"),
        (solver.solve_file, malformed, None, f"{malformed}:1: "),
        (partial(solver.check_solution, EXAMPLE), tmp_path, errno.EISDIR, f"{tmp_path}: "),
    ]:
        with pytest.raises(pdnet.FileError) as caught:
            call(path)
        for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
            assert (error.errno, error.filename) == (number, str(path))
            assert error.strerror == (os.strerror(number) if number else str(error))
            assert str(error).startswith(start)
