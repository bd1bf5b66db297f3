"""The maximum flow and the minimum cut."""

import operator
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Array, as_vector, to_common_type, to_integers
from ._errors import InvalidArgumentError, OutOfRangeError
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


def _terminals(name: str, nodes: Any) -> list[int]:
    numbers = [_number(name, node) for node in (nodes if np.iterable(nodes) else [nodes])]
    if not numbers:
        raise InvalidArgumentError(f"there is no {name}")
    return numbers


def _merged(ends: Array, sources: list[int], sinks: list[int], numbers: range) -> Array:
    """The first source stands for all, and so does the first sink."""
    if len(sources) == len(sinks) == 1:
        return ends
    for name, nodes in (("source", sources), ("sink", sinks)):
        if stray := [node for node in nodes if node not in numbers]:
            raise InvalidArgumentError(
                f"{name} {stray[0]} is not a node: there are {len(numbers)},"
                f" counted from {numbers.start}"
            )
    if both := set(sources) & set(sinks):
        raise InvalidArgumentError(f"node {min(both)} is both a source and a sink")
    merged = ends.copy()
    for nodes in sources, sinks:
        merged[np.isin(ends, nodes)] = nodes[0]
    return merged


def max_flow(
    tail: ArrayLike,
    head: ArrayLike,
    capacity: ArrayLike,
    source: int | ArrayLike,
    sink: int | ArrayLike,
    *,
    nodes: int | None = None,
    **options: Any,
) -> MaxFlow:
    """Sends as much as possible from the source to the sink, and finds the cut that limits it.

    Args:
        tail, head: The nodes that each arc leaves and enters, from 0.
        capacity: For each arc, or one number for all. It may be `inf`.
        source, sink: A node each, or lists of nodes.
        nodes: How many there are; by default, as many as are named.
        options: As for `Solver`: `log`, `progress` and any parameter.

    Raises UnboundedError if a path of infinite capacity joins the source to the sink.
    """
    tails = to_integers("tail", as_vector("tail", tail), np.int32)
    arcs = len(tails)
    heads = to_integers("head", as_vector("head", head, arcs), np.int32)
    upper = to_common_type({"capacity": as_vector("capacity", capacity, arcs)})["capacity"]
    sources, sinks = _terminals("source", source), _terminals("sink", sink)
    flow = np.empty(arcs, upper.dtype)
    is_real = flow.dtype.kind == "f"
    with Handle(**options) as handle:
        base = cast(int, parameter_of(handle, "index_base")) if "index_base" in options else 0
        if nodes is None:
            last = max(int(tails.max(initial=0)), int(heads.max(initial=0)), *sources, *sinks)
            nodes = last + 1 - base
        nodes = _number("nodes", nodes)
        ends = [_merged(end, sources, sinks, range(base, base + nodes)) for end in (tails, heads)]
        function = "pdnet_maxflow_real" if is_real else "pdnet_maxflow"
        arguments = nodes, arcs, *ends, upper, sources[0], sinks[0], flow
        run_solve(handle, function, *arguments, size=nodes + arcs)
        side = values_of(handle, "pdnet_getduals", nodes, False) > 0
        statistics = statistics_of(handle)
        routes = routes_of(handle, statistics, is_real)
    side[np.subtract(sources, base)] = True
    for route in routes or []:
        route.nodes[0] = int(tails[route.arcs[0] - base])
        route.nodes[-1] = int(heads[route.arcs[-1] - base])
    return MaxFlow(objective_of(statistics, is_real), flow, side, statistics, routes)
