"""Assignment and transport, from matrices and from clouds of points."""

import contextlib
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _abi
from ._arrays import Array, as_vector, has_narrow_floats, is_integral, to_doubles
from ._batches import (
    Matching,
    batch_of_plain,
    batch_of_stack,
    batch_of_views,
    solve_batch,
    solve_small,
)
from ._errors import Error, InfeasibleError, InvalidArgumentError, OutOfRangeError
from ._handle import Handle
from ._matrices import FORMS, Matrix, dense_or_compressed, matrix_of, readable
from ._solving import objective_of, rounded_amounts, run_solve, values_of
from ._tables import statistics_of
from ._types import INF, Statistics

Prices = float | tuple[ArrayLike, ArrayLike] | None

_METRICS = {
    "sqeuclidean": _abi.SQEUCLIDEAN,
    "euclidean": _abi.EUCLIDEAN,
    "cityblock": _abi.CITYBLOCK,
    "l1": _abi.CITYBLOCK,
}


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


def _base_of(options: dict[str, Any]) -> int:
    return int(options.get("index_base", 0))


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
    cost_matrix: Any = None,
    maximize: bool = False,
    *,
    unmatched: Prices = None,
    cost: Any = None,
    **options: Any,
) -> Matching:
    """The rows, in order, and the columns of the cheapest matching, as SciPy's function gives them.

    Args:
        cost_matrix: Dense or SciPy sparse. `inf` forbids a pair, and so does a missing entry.
        maximize: Seek the greatest sum instead; then `-inf` forbids a pair.
        unmatched: What a row or column adds to the sum if it stays unmatched: one number, or a
            tuple with those of the rows and of the columns. Without it the smaller side is matched.
        cost: Another name for `cost_matrix`.
        options: As for `Solver`: `log`, `progress` and any parameter. With
            `supply_mode="max_flow"` as many pairs are matched as can be, at the lowest cost.
    """
    if (
        type(cost_matrix) is np.ndarray
        and cost is None
        and not options
        and (unmatched is None or type(unmatched) is float)
        and (matching := solve_small(cost_matrix, maximize, unmatched))
    ):
        return matching
    if cost_matrix is not None and cost is not None:
        raise TypeError("cost is another name for cost_matrix; give only one of them")
    cost = dense_or_compressed(cost if cost_matrix is None else cost_matrix)
    base = _base_of(options)
    matrix = matrix_of(cost, maximize, base, may_round=True)
    prices = None if unmatched is None else _joined(_prices_of(unmatched, *matrix[:2]))
    match = np.empty(matrix.rows, np.int32)
    with Handle(**options) as handle:
        try:
            run_solve(handle, "pdnet_assign", *matrix, prices, match, size=matrix.size())
        except (InfeasibleError, InvalidArgumentError) as error:
            entries = matrix.entries
            if entries.dtype != np.int64 or not np.any((entries == INF) | (entries <= -INF)):
                raise _as_in_scipy(error, matrix, maximize) from None
            # To SciPy the largest integer is a cost like any other.
            doubles = cost.astype(np.float64)
            return linear_sum_assignment(doubles, maximize, unmatched=unmatched, **options)
    rows = np.flatnonzero(match >= base)
    return rows + base, match[rows].astype(np.intp)


def linear_sum_assignment_batch(
    costs: Any, maximize: bool = False, *, unmatched: ArrayLike | None = None, **options: Any
) -> list[Matching]:
    """What `linear_sum_assignment` gives for each matrix, from one call that uses all threads.

    Args:
        costs: Matrices of any shapes, or a 3-D array. What NumPy can view is not copied.
        unmatched: One price for every row and column, or one for each matrix.
        maximize, options: As for `linear_sum_assignment`.

    The message of an error begins with the number of the first matrix at fault.
    """
    base = _base_of(options)
    if hasattr(costs, "shape") and getattr(costs, "dtype", None) != np.dtype(object):
        costs = _viewed(costs)
        if costs.ndim != 3:
            raise InvalidArgumentError(f"expected matrices (3-D array), not shape {costs.shape}")
    else:
        costs = list(costs)
    if len(costs) == 0:
        return []
    prices = None
    if unmatched is not None:
        prices = to_doubles("cost", as_vector("unmatched", unmatched, len(costs)))
    # One at a time, a fault gets SciPy's words and the largest integer is a cost like any other.
    with contextlib.suppress(InfeasibleError, InvalidArgumentError):
        if type(costs) is np.ndarray and costs.dtype in FORMS and costs.flags.aligned:
            return solve_batch(batch_of_stack(costs), maximize, prices, options)
        if batch := batch_of_plain(costs):
            return solve_batch(batch, maximize, prices, options)
        if not any(hasattr(cost, "tocsr") for cost in costs):
            views = [readable(dense_or_compressed(_viewed(cost)), True) for cost in costs]
            return solve_batch(batch_of_views(views), maximize, prices, options)
    matchings = []
    for index, cost in enumerate(costs):
        price = None if prices is None else float(prices[index])
        try:
            matchings.append(linear_sum_assignment(cost, maximize, unmatched=price, **options))
        except Error as error:
            error.args = (f"matrix {index + base}: {error}",)
            raise
    return matchings


def _viewed(tensor: Any) -> Array:
    if hasattr(tensor, "__dlpack__") and not hasattr(tensor, "__array__"):
        return np.from_dlpack(tensor)
    return np.asanyarray(tensor)


def _as_in_scipy(
    error: InfeasibleError | InvalidArgumentError, matrix: Matrix, maximize: bool
) -> ValueError:
    """Programs tell SciPy's errors apart by these words."""
    if isinstance(error, InfeasibleError):
        changed = InfeasibleAssignmentError(f"cost matrix is {error}")
        vars(changed).update(vars(error))
        return changed
    entries = matrix.entries
    if np.any(np.isnan(entries) | (entries == (np.inf if maximize else -np.inf))):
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
        with rounded_amounts(handle, has_narrow_floats(*masses)):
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
        cost, maximize, options: As `cost_matrix` and the others of `linear_sum_assignment`.
        unmatched: Likewise, for each unit. Without it both sides must have the same total, unless
            `supply_mode` makes one of them limits.
    """
    matrix = matrix_of(dense_or_compressed(cost), maximize, _base_of(options))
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
