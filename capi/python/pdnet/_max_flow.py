"""The maximum flow and the minimum cut."""

import operator
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import as_vector, to_common_type, to_integers
from ._errors import OutOfRangeError
from ._handle import Handle
from ._solving import objective_of, routes_of, run_solve, values_of
from ._tables import parameter_of, statistics_of
from ._types import INF, Route, Statistics


@dataclass(frozen=True, eq=False)
class MaxFlow:
    """A maximum flow. Integer capacities give an int and an int64 array; real ones give floats."""

    value: int | float
    flow: NDArray[Any]
    """For each arc. It has no cycles."""
    source_side: NDArray[np.bool_]
    """For each node, whether more could be sent to it: the smallest side of any minimum cut."""
    statistics: Statistics = field(repr=False)
    routes: list[Route] | None = field(default=None, repr=False)
    """With `routes=True`, the flow as paths from the source to the sink."""


def _number(name: str, value: int) -> int:
    number = operator.index(value)
    if abs(number) >= INF:
        raise OutOfRangeError(f"{name} = {number} is too large")
    return number


def max_flow(
    tail: ArrayLike,
    head: ArrayLike,
    capacity: ArrayLike,
    source: int,
    sink: int,
    *,
    nodes: int | None = None,
    **options: Any,
) -> MaxFlow:
    """Sends as much as possible from the source to the sink, and finds the cut that limits it.

    Args:
        tail, head: The nodes that each arc leaves and enters, from 0.
        capacity: For each arc, or one number for all. It may be `inf`.
        nodes: How many there are; by default, as many as are named.
        options: As for `Solver`: `log`, `progress` and any parameter.

    Raises UnboundedError if a path of infinite capacity joins the source to the sink.
    """
    tails = to_integers("tail", as_vector("tail", tail), np.int32)
    arcs = len(tails)
    heads = to_integers("head", as_vector("head", head, arcs), np.int32)
    upper = to_common_type({"capacity": as_vector("capacity", capacity, arcs)})["capacity"]
    ends = _number("source", source), _number("sink", sink)
    flow = np.empty(arcs, upper.dtype)
    is_real = flow.dtype.kind == "f"
    with Handle(**options) as handle:
        if nodes is None:
            base = cast(int, parameter_of(handle, "index_base")) if "index_base" in options else 0
            nodes = max(int(tails.max(initial=0)), int(heads.max(initial=0)), *ends) + 1 - base
        nodes = _number("nodes", nodes)
        function = "pdnet_maxflow_real" if is_real else "pdnet_maxflow"
        run_solve(
            handle, function, nodes, arcs, tails, heads, upper, *ends, flow, size=nodes + arcs
        )
        side = values_of(handle, "pdnet_getduals", nodes, False) > 0
        statistics = statistics_of(handle)
        routes = routes_of(handle, statistics, is_real)
    return MaxFlow(objective_of(statistics, is_real), flow, side, statistics, routes)
