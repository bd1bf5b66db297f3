"""Assignment and transport, from matrices and from clouds of points."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi
from ._arrays import Array, as_vector, is_integral, to_common_type, to_doubles, to_integers
from ._errors import InfeasibleError, InvalidArgumentError, OutOfRangeError
from ._handle import Handle
from ._solving import objective_of, run_solve, values_of
from ._tables import statistics_of
from ._types import INF, Statistics

Prices = float | tuple[ArrayLike, ArrayLike] | None

_FORMS = {
    np.dtype(np.float64): _abi.FLOAT64,
    np.dtype(np.float32): _abi.FLOAT32,
    np.dtype(np.int64): _abi.INT64,
    np.dtype(np.int32): _abi.INT32,
}
_METRICS = {
    "sqeuclidean": _abi.SQEUCLIDEAN,
    "euclidean": _abi.EUCLIDEAN,
    "cityblock": _abi.CITYBLOCK,
    "l1": _abi.CITYBLOCK,
}
# So many entries of a dense matrix take about as long as one arc of a network.
_ENTRIES_PER_ARC = 8


@dataclass(frozen=True, eq=False)
class Plan:
    """An optimal transport: `amounts[k]` goes from `rows[k]` to `columns[k]`.

    No cost is below `row_potential[i] + column_potential[j]`, and those in the plan equal it. In a
    maximum none is above. Integer data give int64 arrays and an int; real data give floats.
    """

    objective: int | float
    rows: NDArray[np.int32]
    columns: NDArray[np.int32]
    amounts: NDArray[Any]
    row_potential: NDArray[Any]
    column_potential: NDArray[Any]
    statistics: Statistics = field(repr=False)


class InfeasibleAssignmentError(InfeasibleError, ValueError):
    """A ValueError as well, as in SciPy."""


class _Matrix(NamedTuple):
    """The arguments that describe it in C."""

    rows: int
    columns: int
    form: int
    entries: Array
    start: Array | None = None
    indices: Array | None = None

    def size(self) -> int:
        per_arc = _ENTRIES_PER_ARC if self.start is None else 1
        return self.rows + self.columns + self.entries.size // per_arc


def _readable(array: Array) -> Array:
    """Of a type that the library reads, with the same values."""
    if array.dtype in _FORMS and array.flags.aligned:
        return array
    for dtype in (np.int32, np.int64, np.float32, np.float64):
        if np.can_cast(array.dtype, dtype) and array.dtype != np.uint64:
            return array.astype(dtype)
    if array.dtype.kind == "f":
        return array.astype(np.float64)
    return to_common_type({"cost": as_vector("cost", array.ravel())})["cost"].reshape(array.shape)


def _sparse_matrix(cost: Any, form: int, base: int) -> _Matrix:
    if len(cost.shape) != 2:
        raise InvalidArgumentError(f"expected a matrix (2-D array), not shape {cost.shape}")
    if cost.format == "csc":
        form += _abi.BY_COLUMNS
    else:
        cost = cost.tocsr()
    if not cost.has_canonical_format:
        cost = cost.copy()
        cost.sum_duplicates()
    entries = np.ascontiguousarray(_readable(cost.data))
    start = to_integers("indptr", cost.indptr)
    indices = to_integers("indices", cost.indices, np.int32)
    rows, columns = cost.shape
    lines = columns if form & _abi.BY_COLUMNS else rows
    if len(start) != lines + 1 or start[-1] > min(len(entries), len(indices)):
        raise InvalidArgumentError("the arrays of the sparse matrix do not fit its shape")
    if base:
        start, indices = start + base, indices + base
    return _Matrix(rows, columns, form + _FORMS[entries.dtype], entries, start, indices)


def _base_of(options: dict[str, Any]) -> int:
    return int(options.get("index_base", 0))


def _matrix_of(cost: Any, maximize: bool, base: int) -> _Matrix:
    form = _abi.MAXIMIZE if maximize else 0
    if type(cost) is not np.ndarray:
        if hasattr(cost, "tocsr"):
            return _sparse_matrix(cost, form, base)
        if np.ma.is_masked(cost):
            raise InvalidArgumentError("cost has masked entries; fill them with infinity")
        cost = np.asarray(cost)
    if cost.ndim != 2:
        raise InvalidArgumentError(f"expected a matrix (2-D array), not shape {cost.shape}")
    cost = _readable(cost)
    form += _FORMS[cost.dtype]
    rows, columns = cost.shape
    if cost.flags.c_contiguous:
        return _Matrix(rows, columns, form, cost)
    if cost.flags.f_contiguous:
        return _Matrix(rows, columns, form + _abi.BY_COLUMNS, cost.T)
    return _Matrix(rows, columns, form, np.ascontiguousarray(cost))


def _prices_of(unmatched: Prices, rows: int, columns: int) -> list[Array]:
    if unmatched is None:
        return []
    sides = unmatched if isinstance(unmatched, tuple) else (unmatched, unmatched)
    if len(sides) != 2 or (sides is not unmatched and np.ndim(sides[0]) != 0):
        raise InvalidArgumentError("unmatched must be one price, or a tuple (rows', columns')")
    return [as_vector("unmatched", side, n) for side, n in zip(sides, (rows, columns), strict=True)]


def _joined(prices: list[Array]) -> Array | None:
    return np.concatenate([to_doubles("cost", side) for side in prices]) if prices else None


def linear_sum_assignment(
    cost: Any, maximize: bool = False, *, unmatched: Prices = None, **options: Any
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The rows, in order, and the columns of the cheapest matching, as SciPy's function gives them.

    Args:
        cost: A matrix, dense or SciPy sparse. `inf` forbids a pair, and so does a missing entry.
        maximize: Seek the greatest sum instead; then `-inf` forbids a pair.
        unmatched: What a row or column adds to the sum if it stays unmatched: one number, or a
            tuple with those of the rows and of the columns. Without it the smaller side is matched.
        options: As for `Solver`: `log`, `progress` and any parameter.
    """
    base = _base_of(options)
    matrix = _matrix_of(cost, maximize, base)
    prices = None if unmatched is None else _joined(_prices_of(unmatched, *matrix[:2]))
    match = np.empty(matrix.rows, np.int32)
    with Handle(**options) as handle:
        try:
            run_solve(handle, "pdnet_assign", *matrix, prices, match, size=matrix.size())
        except (InfeasibleError, InvalidArgumentError) as error:
            entries = matrix.entries
            if entries.dtype != np.int64 or not np.any((entries == INF) | (entries <= -INF)):
                raise _as_in_scipy(error) from None
            # To SciPy the largest integer is a cost like any other.
            doubles = cost.astype(float) if hasattr(cost, "tocsr") else np.asarray(cost, float)
            return linear_sum_assignment(doubles, maximize, unmatched=unmatched, **options)
    if prices is None and matrix.rows <= matrix.columns:
        return np.arange(base, base + matrix.rows, dtype=np.intp), match.astype(np.intp)
    rows = np.flatnonzero(match >= base)
    return rows + base, match[rows].astype(np.intp)


def _as_in_scipy(error: InfeasibleError | InvalidArgumentError) -> ValueError:
    """Programs tell SciPy's errors apart by these words."""
    if isinstance(error, InfeasibleError):
        changed = InfeasibleAssignmentError(f"cost matrix is {error}")
        vars(changed).update(vars(error))
        return changed
    if ": the cost is " in str(error):
        error.args = (f"matrix contains invalid numeric entries: {error}",)
    return error


def _solve_plan(
    function: str,
    costs: tuple[Any, ...],
    masses: tuple[ArrayLike, ArrayLike],
    unmatched: Prices,
    options: dict[str, Any],
    *,
    size: int,
    has_integer_costs: bool = False,
) -> Plan:
    """`costs` are the first arguments of the C function, from the two sizes on."""
    rows, columns = costs[:2]
    supply, demand = as_vector("supply", masses[0], rows), as_vector("demand", masses[1], columns)
    prices = _prices_of(unmatched, rows, columns)
    is_real = not (
        has_integer_costs
        and all(is_integral("supply", side) for side in (supply, demand))
        and all(is_integral("cost", side) for side in prices)
    )
    amounts = to_doubles("supply", supply), to_doubles("demand", demand)
    count = np.zeros(1, np.int64)
    with Handle(**options) as handle:
        run_solve(handle, function, *costs, _joined(prices), *amounts, count, size=size)
        pairs = int(count[0])
        row, column = np.empty(pairs, np.int32), np.empty(pairs, np.int32)
        handle.call("pdnet_getplan", pairs, row, column, size=pairs)
        flow = values_of(handle, "pdnet_getflows", pairs, is_real)
        try:
            potential = values_of(handle, "pdnet_getduals", rows + columns, is_real)
        except OutOfRangeError:
            potential = values_of(handle, "pdnet_getduals", rows + columns, True)
        statistics = statistics_of(handle)
    objective = objective_of(statistics, is_real)
    return Plan(objective, row, column, flow, potential[:rows], 0 - potential[rows:], statistics)


def transport(
    supply: ArrayLike,
    demand: ArrayLike,
    cost: Any,
    *,
    maximize: bool = False,
    unmatched: Prices = None,
    **options: Any,
) -> Plan:
    """Moves the supplies of the rows to the demands of the columns at the lowest cost.

    Args:
        supply, demand: The mass of each row and each column, or one number for all of a side.
        cost, maximize, options: As for `linear_sum_assignment`.
        unmatched: Likewise, for each unit. Without it both sides must have the same total, unless
            `supply_mode` makes one of them limits.
    """
    matrix = _matrix_of(cost, maximize, _base_of(options))
    is_integer = matrix.entries.dtype.kind == "i"
    return _solve_plan(
        "pdnet_transport",
        matrix,
        (supply, demand),
        unmatched,
        options,
        size=matrix.size(),
        has_integer_costs=is_integer,
    )


def _points_of(name: str, points: ArrayLike) -> Array:
    array = np.asanyarray(points)
    if array.ndim not in (1, 2):
        raise InvalidArgumentError(
            f"{name} must have a row for each point, not shape {array.shape}"
        )
    doubles = to_doubles(name, as_vector(name, array.reshape(-1)))
    return doubles.reshape(array.shape if array.ndim == 2 else (len(array), 1))


def transport_points(
    supply: ArrayLike,
    demand: ArrayLike,
    x: ArrayLike,
    y: ArrayLike,
    metric: str = "sqeuclidean",
    *,
    unmatched: Prices = None,
    **options: Any,
) -> Plan:
    """As `transport`, from the points that are the rows of `x` to those of `y`, with no matrix.

    The metric is "sqeuclidean", "euclidean" or "cityblock", which is also called "l1".
    """
    if metric not in _METRICS:
        raise InvalidArgumentError(f"metric must be one of {', '.join(_METRICS)}, not {metric!r}")
    sources, targets = _points_of("x", x), _points_of("y", y)
    (rows, dimensions), (columns, others) = sources.shape, targets.shape
    if dimensions != others:
        raise InvalidArgumentError(
            f"the points of x have {dimensions} coordinates, but y's {others}"
        )
    costs = rows, columns, dimensions, _METRICS[metric], sources, targets
    size = (rows + columns) * dimensions + rows * columns
    return _solve_plan(
        "pdnet_transport_points", costs, (supply, demand), unmatched, options, size=size
    )
