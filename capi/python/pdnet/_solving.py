"""What every kind of solve does on a handle: it runs, and its outcome is fetched or raised."""

import contextlib
import itertools
import math
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, cast

import numpy as np

from ._arrays import Array
from ._errors import Error, InfeasibleError, UnbalancedError, UnboundedError
from ._handle import Handle
from ._tables import statistics_of
from ._types import Route, Statistics


@contextlib.contextmanager
def rounded_amounts(handle: Handle, are_rounded: bool) -> Iterator[None]:
    """Turns that parameter on for one solve, if `are_rounded`."""
    changes = are_rounded and handle.text("pdnet_getstrparm", "rounded_amounts") == "0"
    if changes:
        handle.set({"rounded_amounts": 1})
    try:
        yield
    finally:
        if changes:
            handle.set({"rounded_amounts": 0})


def run_solve(handle: Handle, function: str, *arguments: object, size: float = math.inf) -> None:
    """As `Handle.run`, but any outcome except an optimum is raised, with its proof."""
    if code := handle.run(function, *arguments, size=size):
        error = handle.error_of(code)
        error.statistics = statistics_of(handle)
        _attach_proof(handle, error)
        raise error


def values_of(handle: Handle, getter: str, length: int, is_real: bool) -> Array:
    """The array of "pdnet_getflows" or "pdnet_getduals", as float64 or int64."""
    if is_real:
        return handle.array(f"{getter}_real", length, np.float64)
    return handle.array(getter, length, np.int64)


def objective_of(statistics: Statistics, is_real: bool) -> int | float:
    exact = cast(int | Decimal, statistics["objective"])
    return float(Decimal(exact)) if is_real else int(exact)


def routes_of(handle: Handle, statistics: Statistics, is_real: bool) -> list[Route] | None:
    """None unless the parameter `routes` was on."""
    if "route_count" not in statistics:
        return None
    count, length = cast(int, statistics["route_count"]), cast(int, statistics["route_arcs"])
    origin, start = np.empty(count, np.int32), np.empty(count + 1, np.int64)
    amount = np.empty(count, np.float64 if is_real else np.int64)
    arcs, nodes = np.empty((2, length), np.int32)
    getter = "pdnet_getroutes_real" if is_real else "pdnet_getroutes"
    handle.call(getter, count, length, origin, amount, start, arcs, nodes, size=length)
    places = itertools.pairwise((start - start[0]).tolist())
    return [
        Route(carried, [first, *nodes[begin:end].tolist()], arcs[begin:end].tolist())
        for carried, first, (begin, end) in zip(
            amount.tolist(), origin.tolist(), places, strict=True
        )
    ]


def _attach_proof(handle: Handle, error: Error) -> None:
    found: dict[str, Any] = error.statistics
    if isinstance(error, InfeasibleError):
        error.cut = handle.array("pdnet_getcut", found["cut_nodes"], np.int32).tolist()
        error.supply, error.capacity = found["cut_supply"], found["cut_capacity"]
    elif isinstance(error, UnboundedError):
        cycle = handle.array("pdnet_getcycle", found["cycle_arcs"], np.int32)
        error.cycle, error.cost = cycle.tolist(), found["cycle_cost"]
    elif isinstance(error, UnbalancedError):
        error.imbalance = found["imbalance"]
