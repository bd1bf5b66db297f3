"""The solver, and the functions that use one for a single call."""

import contextlib
import dataclasses
import os
import threading
import weakref
from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from typing import Any, TextIO, cast

import numpy as np
from numpy.typing import ArrayLike

from ._abi import WRITE_DUALS, WRITE_NONZERO
from ._arrays import Array, as_vector, has_narrow_floats, is_integral, to_common_type, to_integers
from ._errors import FileError, InfeasibleError, InvalidArgumentError, OutOfRangeError
from ._graphs import CAPACITY, DEMAND, WEIGHT, EdgeSource, GraphResult, NodeSource, solve_graph_with
from ._handle import Handle
from ._named import Network, carry_numbers
from ._solving import objective_of, rounded_amounts, routes_of, run_solve, values_of
from ._table import Choices, TableResult, solve_table_with
from ._tables import parameter_of, statistics_of
from ._types import LogFunction, Problem, ProgressFunction, QuadraticProblem, Result, Statistics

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
        self._handle = Handle(log, progress, **parameters)
        self._named = _NamedSolver(self._handle)
        self._lock = threading.Lock()
        self._close = weakref.finalize(self, self._handle.closer())
        # At exit a daemon thread may still be solving.
        self._close.atexit = False

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Frees the solver's memory now, not when it is collected."""
        with self._exclusive():
            self._close.detach()
            self._handle.close()

    def set(self, **parameters: str | float) -> None:
        """Sets parameters by name: see `describe_parameters`."""
        with self._exclusive():
            self._handle.set(parameters)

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
        quadratic: ArrayLike | None = None,
        *,
        start_flow: ArrayLike | None = None,
        start_potential: ArrayLike | None = None,
    ) -> Result:
        """As `pdnet.solve`."""
        with self._exclusive():
            self._withdraw_start()
            start = (start_flow, start_potential)
            return _solve(self._handle, tail, head, supply, cost, lower, upper, quadratic, *start)

    def solve_table(
        self, arcs: Any, nodes: Any = None, *, columns: Choices | None = None
    ) -> TableResult:
        """As `pdnet.solve_table`. A warm start knows nodes by name, in any order."""
        with self._exclusive():
            self._withdraw_start()
            return solve_table_with(self._named, arcs, nodes, columns or {})

    def solve_graph(
        self,
        graph: Any,
        demand: NodeSource = DEMAND,
        capacity: EdgeSource = CAPACITY,
        weight: EdgeSource = WEIGHT,
        lower: EdgeSource = None,
        quadratic: EdgeSource = None,
    ) -> GraphResult:
        """As `pdnet.solve_graph`. A warm start knows nodes by name, in any order."""
        with self._exclusive():
            self._withdraw_start()
            return solve_graph_with(self._named, graph, demand, capacity, weight, lower, quadratic)

    def read(self, path: FilePath | TextIO) -> Problem | QuadraticProblem:
        """The arrays of a DIMACS file: int64, or float64 if it holds a fraction."""
        with self._exclusive():
            self._read_problem(path)
            try:
                return self._problem("", np.int64)
            except OutOfRangeError:
                return self._problem("_real", np.float64)

    def solve_file(
        self,
        path: FilePath | TextIO,
        *,
        start_flow: ArrayLike | None = None,
        start_potential: ArrayLike | None = None,
    ) -> Result:
        """Solves a DIMACS file from its decimals as written."""
        with self._exclusive():
            self._read_problem(path)
            nodes, arcs = self._file_sizes()
            self._withdraw_start()
            _set_start(self._handle, nodes, arcs, start_flow, start_potential)
            run_solve(self._handle, "pdnet_solvefile", size=nodes + arcs)
            statistics = statistics_of(self._handle)
            flow = values_of(self._handle, "pdnet_getflows", arcs, statistics["flow_decimals"] != 0)
            is_real = statistics["cost_decimals"] != 0
            potential = values_of(self._handle, "pdnet_getduals", nodes, is_real)
            return _result(self._handle, flow, potential, statistics)

    def write_solution(self, path: FilePath, *, duals: bool = False, nonzero: bool = False) -> None:
        """Writes the outcome of the last solve, which must be a `solve_file`, as DIMACS."""
        options = (WRITE_DUALS if duals else 0) + (WRITE_NONZERO if nonzero else 0)
        with self._exclusive():
            self._run_on_file("pdnet_writesolution", path, options)

    def check_solution(self, problem: FilePath, solution: FilePath) -> None:
        """Raises WrongSolutionError, with the first fault, unless the solution file is right."""
        with self._exclusive():
            self._run_on_file("pdnet_readfile", problem)
            self._withdraw_start()
            self._run_on_file("pdnet_checksolution", solution)

    @contextlib.contextmanager
    def _exclusive(self) -> Iterator[None]:
        if not self._lock.acquire(blocking=False):
            raise InvalidArgumentError("the solver is at work; use one Solver for each thread")
        try:
            yield
        finally:
            self._lock.release()

    def _read_problem(self, source: FilePath | TextIO) -> None:
        if not hasattr(source, "read"):
            self._run_on_file("pdnet_readfile", source)
        elif code := self._handle.run("pdnet_readtext", source.read()):
            raise self._handle.error_of(code)

    def _run_on_file(self, function: str, path: FilePath, *arguments: object) -> None:
        if code := self._handle.run(function, os.fsencode(path), *arguments):
            error = self._handle.error_of(code)
            if isinstance(error, FileError):
                error.filename = os.fspath(path)
            raise error

    def _withdraw_start(self) -> None:
        """One may be left by a call that was interrupted before it could solve."""
        self._handle.call("pdnet_setstart", 0, 0, None, None)

    def _file_sizes(self) -> tuple[int, int]:
        return self._handle.count("file_nodes"), self._handle.count("file_arcs")

    def _problem(self, suffix: str, dtype: type[np.generic]) -> Problem | QuadraticProblem:
        nodes, arcs = self._file_sizes()
        tail, head = np.empty((2, arcs), np.int32)
        problem = Problem(tail, head, *(np.empty(n, dtype) for n in (nodes, arcs, arcs, arcs)))
        self._handle.call(f"pdnet_getproblem{suffix}", nodes, arcs, *problem, size=nodes + arcs)
        if self._handle.text("pdnet_getstrinfo", "file_type") != "quad":
            return problem
        quadratic = self._handle.array(f"pdnet_getquadratic{suffix}", arcs, dtype)
        return QuadraticProblem(*problem, quadratic)


class _NamedSolver:
    """The library's warm start knows a node by its number, so each name keeps the one it had."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._numbers: dict[Hashable, int] = {}

    @property
    def supply_mode(self) -> str:
        return str(parameter_of(self._handle, "supply_mode"))

    def __call__(self, names: Sequence[Hashable], network: Network) -> Result:
        base = cast(int, parameter_of(self._handle, "index_base"))
        self._handle.set({"index_base": 0})
        try:
            if parameter_of(self._handle, "warm_start"):
                return self._solve_renumbered(names, network)
            return _solve(self._handle, *network, None, None)
        finally:
            self._handle.set({"index_base": base})

    def _solve_renumbered(self, names: Sequence[Hashable], network: Network) -> Result:
        number = carry_numbers(self._numbers, names)
        node_of = np.argsort(number)
        tail, head, supply = number[network.tail], number[network.head], network.supply[node_of]
        try:
            result = _solve(
                self._handle, *network._replace(tail=tail, head=head, supply=supply), None, None
            )
        except InfeasibleError as error:
            error.cut = sorted(node_of[error.cut].tolist())
            raise
        self._numbers = dict(zip(names, number.tolist(), strict=True))
        routes = result.routes and [
            route._replace(nodes=node_of[route.nodes].tolist()) for route in result.routes
        ]
        return dataclasses.replace(result, potential=result.potential[number], routes=routes)


def _set_start(
    handle: Handle, nodes: int, arcs: int, flow: ArrayLike | None, potential: ArrayLike | None
) -> None:
    if flow is None and potential is None:
        return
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
    guess = (arrays.get("start_flow"), arrays.get("start_potential"))
    handle.call(function, nodes, arcs, *guess, size=nodes + arcs)


def _solve(
    handle: Handle,
    tail: ArrayLike,
    head: ArrayLike,
    supply: ArrayLike,
    cost: ArrayLike,
    lower: ArrayLike | None,
    upper: ArrayLike | None,
    quadratic: ArrayLike | None,
    start_flow: ArrayLike | None,
    start_potential: ArrayLike | None,
) -> Result:
    tails = to_integers("tail", as_vector("tail", tail), np.int32)
    arcs = len(tails)
    heads = to_integers("head", as_vector("head", head, arcs), np.int32)
    data = {"supply": as_vector("supply", supply), "cost": as_vector("cost", cost, arcs)}
    for name, values in (("lower", lower), ("upper", upper), ("quadratic", quadratic)):
        if values is not None:
            data[name] = as_vector(name, values, arcs)
    data = to_common_type(data, handle.wants_real_flows)
    nodes = len(data["supply"])
    flow = np.empty(arcs, data["cost"].dtype)
    is_real = flow.dtype.kind == "f"
    costs = ("cost",) if quadratic is None else ("cost", "quadratic")
    columns = map(data.get, ("supply", *costs, "lower", "upper"))
    _set_start(handle, nodes, arcs, start_flow, start_potential)
    function = ("pdnet" if quadratic is None else "pdnet_quadratic") + ("_real" if is_real else "")
    with rounded_amounts(handle, is_real and has_narrow_floats(supply, lower, upper)):
        run_solve(handle, function, nodes, arcs, tails, heads, *columns, flow, size=nodes + arcs)
    potential = values_of(handle, "pdnet_getduals", nodes, is_real)
    return _result(handle, flow, potential, statistics_of(handle))


def _result(handle: Handle, flow: Array, potential: Array, statistics: Statistics) -> Result:
    objective = objective_of(statistics, "f" in (flow.dtype.kind, potential.dtype.kind))
    routes = routes_of(handle, statistics, flow.dtype.kind == "f")
    return Result(objective, flow, potential, statistics, routes)


def solve(
    tail: ArrayLike,
    head: ArrayLike,
    supply: ArrayLike,
    cost: ArrayLike,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    quadratic: ArrayLike | None = None,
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
        lower, upper: Likewise the bounds; by default 0 and none. They may hold `-inf` and `inf`.
        quadratic: Likewise a `q >= 0` that makes the cost `cost * x + q * x**2`. The flow is then
            the best integer one for integer data, and a real one for floats.
        start_flow, start_potential: A guess, which changes only the time taken.
        options: As for `Solver`: `log`, `progress` and any parameter.

    Contiguous int32 nodes and int64 or float64 data are used in place.
    """
    with Handle(**options) as handle:
        start = (start_flow, start_potential)
        return _solve(handle, tail, head, supply, cost, lower, upper, quadratic, *start)


def solve_table(
    arcs: Any, nodes: Any = None, *, columns: Choices | None = None, **options: Any
) -> TableResult:
    """Solves tables with named nodes: pandas or polars frames, or dicts of columns.

    Args:
        arcs: Has `from` and `to`, and any of `cost`, `capacity`, `lower`, `quadratic` and
            `two_way`.
        nodes: Has `node`, and any of `supply`, `demand` and `capacity`. It may leave out nodes that
            have none of these.
        columns: Other headings, as in `{"cost": "km", "node_capacity": "limit"}`.
        options: As for `Solver`.

    An empty capacity is unlimited, and any other empty number is 0. The result has copies of the
    tables with the answer's columns added. Exceptions name nodes, and count rows from 0.
    """
    with Handle(**options) as handle:
        return solve_table_with(_NamedSolver(handle), arcs, nodes, columns or {})


def solve_graph(
    graph: Any,
    demand: NodeSource = DEMAND,
    capacity: EdgeSource = CAPACITY,
    weight: EdgeSource = WEIGHT,
    lower: EdgeSource = None,
    quadratic: EdgeSource = None,
    **options: Any,
) -> GraphResult:
    """Solves a DiGraph or MultiDiGraph under the conventions of `networkx.min_cost_flow`.

    Each argument names an attribute, or is a function of `(node, attributes)` or of
    `(u, v, attributes)`. A demand is negative at a source; an edge without a capacity is
    unlimited; other missing values are 0. A name that is given, but that nothing has, draws a
    warning. A weight of `inf` forbids the edge. The options are those of `Solver`. Exceptions name
    the graph's own nodes and edges.
    """
    with Handle(**options) as handle:
        return solve_graph_with(
            _NamedSolver(handle), graph, demand, capacity, weight, lower, quadratic
        )


def solve_file(path: FilePath | TextIO, **options: Any) -> Result:
    """Solves a DIMACS file or text stream. The options are those of `Solver`."""
    with Solver(**options) as solver:
        return solver.solve_file(path)


def read(path: FilePath | TextIO, **options: Any) -> Problem | QuadraticProblem:
    """Reads a DIMACS file for `solve(*problem)`; a "p max" one needs supply_mode="max_flow"."""
    with Solver(**options) as solver:
        return solver.read(path)
