"""The solver, and the functions that use one for a single call."""

import contextlib
import os
import threading
from collections.abc import Iterator
from decimal import Decimal
from numbers import Integral
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from ._abi import WRITE_DUALS, WRITE_NONZERO
from ._arrays import Array, as_vector, is_integral, to_common_type, to_integers
from ._callbacks import run_with_callbacks
from ._errors import (
    Error,
    FileError,
    InfeasibleError,
    InvalidArgumentError,
    OutOfRangeError,
    UnbalancedError,
    UnboundedError,
)
from ._handle import Handle
from ._tables import parameter_of, statistics_of
from ._types import LogFunction, Problem, ProgressFunction, Result, Statistics

FilePath = str | bytes | os.PathLike[str]


class Solver:
    """Keeps parameters from solve to solve, and with `warm_start=True` the last optimum too.

    `log` receives each line of the log, and turns on `log_level=2`. `progress` is called many
    times a second, and cancels by returning True. Nodes and arcs count from 0 unless
    `index_base=1`. A solver serves one thread at a time; separate solvers run in parallel.
    """

    def __init__(
        self,
        *,
        log: LogFunction | None = None,
        progress: ProgressFunction | None = None,
        **parameters: str | float,
    ) -> None:
        self._handle = Handle()
        self._lock = threading.Lock()
        self._log = log
        self._progress = progress
        self.set(**{"index_base": 0, "log_level": 2 if log else 0, **parameters})

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the solver's memory now, not when it is collected."""
        with self._exclusive():
            self._handle.close()

    def set(self, **parameters: str | float) -> None:
        """Sets parameters by name: see `describe_parameters`."""
        with self._exclusive():
            for name, value in parameters.items():
                text = str(int(value) if isinstance(value, Integral | np.bool_) else value)
                self._handle.call("pdnet_setstrparm", name, text)

    def get(self, name: str) -> int | float | Decimal | str:
        """The value of a parameter."""
        with self._exclusive():
            return parameter_of(self._handle, name)

    def solve(
        self,
        tail: ArrayLike,
        head: ArrayLike,
        supply: ArrayLike,
        cost: ArrayLike,
        lower: ArrayLike | None = None,
        upper: ArrayLike | None = None,
        *,
        start_flow: ArrayLike | None = None,
        start_potential: ArrayLike | None = None,
    ) -> Result:
        """As `pdnet.solve`."""
        tails = to_integers("tail", as_vector("tail", tail), np.int32)
        arcs = len(tails)
        heads = to_integers("head", as_vector("head", head, arcs), np.int32)
        data = {"supply": as_vector("supply", supply), "cost": as_vector("cost", cost, arcs)}
        for name, bound in (("lower", lower), ("upper", upper)):
            if bound is not None:
                data[name] = as_vector(name, bound, arcs)
        data = to_common_type(data)
        nodes = len(data["supply"])
        flow = np.empty(arcs, data["cost"].dtype)
        is_real = flow.dtype == np.float64
        columns = [data.get(name) for name in ("supply", "cost", "lower", "upper")]
        with self._exclusive():
            self._set_start(nodes, arcs, start_flow, start_potential)
            function = "pdnet_real" if is_real else "pdnet"
            statistics = self._run_solve(function, nodes, arcs, tails, heads, *columns, flow)
            return _result(flow, self._values("pdnet_getduals", nodes, is_real), statistics)

    def read(self, path: FilePath) -> Problem:
        """The arrays of a DIMACS file: int64, or float64 if it holds a fraction."""
        with self._exclusive():
            self._run_on_file("pdnet_readfile", path)
            try:
                return self._problem("pdnet_getproblem", np.int64)
            except OutOfRangeError:
                return self._problem("pdnet_getproblem_real", np.float64)

    def solve_file(
        self,
        path: FilePath,
        *,
        start_flow: ArrayLike | None = None,
        start_potential: ArrayLike | None = None,
    ) -> Result:
        """Solves a DIMACS file from its decimals as written."""
        with self._exclusive():
            self._run_on_file("pdnet_readfile", path)
            nodes, arcs = self._file_sizes()
            self._set_start(nodes, arcs, start_flow, start_potential)
            statistics = self._run_solve("pdnet_solvefile")
            flow = self._values("pdnet_getflows", arcs, statistics["flow_decimals"] != 0)
            potential = self._values("pdnet_getduals", nodes, statistics["cost_decimals"] != 0)
            return _result(flow, potential, statistics)

    def write_solution(self, path: FilePath, *, duals: bool = False, nonzero: bool = False) -> None:
        """Writes the outcome of the last solve, which must be a `solve_file`, as DIMACS."""
        options = (WRITE_DUALS if duals else 0) + (WRITE_NONZERO if nonzero else 0)
        with self._exclusive():
            self._run_on_file("pdnet_writesolution", path, options)

    def check_solution(self, problem: FilePath, solution: FilePath) -> None:
        """Raises WrongSolutionError, with the first fault, unless the solution file is right."""
        with self._exclusive():
            self._run_on_file("pdnet_readfile", problem)
            self._handle.call("pdnet_setstart", 0, 0, None, None)
            self._run_on_file("pdnet_checksolution", solution)

    @contextlib.contextmanager
    def _exclusive(self) -> Iterator[None]:
        if not self._lock.acquire(blocking=False):
            raise InvalidArgumentError("the solver is at work; use one Solver for each thread")
        try:
            yield
        finally:
            self._lock.release()

    def _attempt(self, function: str, *arguments: object) -> Error | None:
        def work() -> Error | None:
            code = self._handle.code_of(function, *arguments)
            return self._handle.error_of(code) if code else None

        return run_with_callbacks(self._handle, self._log, self._progress, work)

    def _run_on_file(self, function: str, path: FilePath, *arguments: object) -> None:
        error = self._attempt(function, os.fsencode(path), *arguments)
        if isinstance(error, FileError):
            error.filename = os.fspath(path)
        if error:
            raise error

    def _run_solve(self, function: str, *arguments: object) -> Statistics:
        error = self._attempt(function, *arguments)
        statistics = statistics_of(self._handle)
        if error:
            error.statistics = statistics
            self._attach_proof(error)
            raise error
        return statistics

    def _attach_proof(self, error: Error) -> None:
        found: dict[str, Any] = error.statistics
        if isinstance(error, InfeasibleError):
            error.cut = self._handle.array("pdnet_getcut", found["cut_nodes"], np.int32).tolist()
            error.supply, error.capacity = found["cut_supply"], found["cut_capacity"]
        elif isinstance(error, UnboundedError):
            cycle = self._handle.array("pdnet_getcycle", found["cycle_arcs"], np.int32)
            error.cycle, error.cost = cycle.tolist(), found["cycle_cost"]
        elif isinstance(error, UnbalancedError):
            error.imbalance = found["imbalance"]

    def _set_start(
        self, nodes: int, arcs: int, flow: ArrayLike | None, potential: ArrayLike | None
    ) -> None:
        start = {
            name: as_vector(name, values, length)
            for name, values, length in (
                ("start_flow", flow, arcs),
                ("start_potential", potential, nodes),
            )
            if values is not None
        }
        integral = all(is_integral(name, array) for name, array in start.items())
        # A start is only a guess, so rounding it to doubles does no harm.
        arrays = {
            name: to_integers(name, array) if integral else array.astype(np.float64)
            for name, array in start.items()
        }
        function = "pdnet_setstart" if integral else "pdnet_setstart_real"
        self._handle.call(
            function, nodes, arcs, arrays.get("start_flow"), arrays.get("start_potential")
        )

    def _values(self, getter: str, length: int, is_real: bool) -> Array:
        if is_real:
            return self._handle.array(f"{getter}_real", length, np.float64)
        return self._handle.array(getter, length, np.int64)

    def _file_sizes(self) -> tuple[int, int]:
        return self._handle.count("file_nodes"), self._handle.count("file_arcs")

    def _problem(self, getter: str, dtype: type[np.generic]) -> Problem:
        nodes, arcs = self._file_sizes()
        tail, head = np.empty((2, arcs), np.int32)
        problem = Problem(tail, head, *(np.empty(n, dtype) for n in (nodes, arcs, arcs, arcs)))
        self._handle.call(getter, nodes, arcs, *problem)
        return problem


def _result(flow: Array, potential: Array, statistics: Statistics) -> Result:
    exact = cast(int | Decimal, statistics["objective"])
    is_integer = flow.dtype == potential.dtype == np.int64
    objective = int(exact) if is_integer else float(Decimal(exact))
    return Result(objective, flow, potential, statistics)


def solve(
    tail: ArrayLike,
    head: ArrayLike,
    supply: ArrayLike,
    cost: ArrayLike,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    *,
    start_flow: ArrayLike | None = None,
    start_potential: ArrayLike | None = None,
    **options: Any,
) -> Result:
    """Finds the cheapest flow, or raises a subclass of `Error` that says why there is none.

    Args:
        tail, head: The nodes that each arc leaves and enters, from 0.
        supply: For each node, flow out less flow in: a demand is negative.
        cost: For each arc, or one number for all: the cost of a unit of flow.
        lower, upper: Likewise the bounds; by default 0 and none. `upper` may hold `inf`.
        start_flow, start_potential: A guess, which changes only the time taken.
        options: As for `Solver`: `log`, `progress` and any parameter.

    Contiguous int32 nodes and int64 or float64 data are used in place.
    """
    with Solver(**options) as solver:
        start = {"start_flow": start_flow, "start_potential": start_potential}
        return solver.solve(tail, head, supply, cost, lower, upper, **start)


def solve_file(path: FilePath, **options: Any) -> Result:
    """Solves a DIMACS file. The options are those of `Solver`."""
    with Solver(**options) as solver:
        return solver.solve_file(path)


def read(path: FilePath, **options: Any) -> Problem:
    """Reads a DIMACS file for `solve(*problem)`; a "p max" one needs supply_mode="max_flow"."""
    with Solver(**options) as solver:
        return solver.read(path)
