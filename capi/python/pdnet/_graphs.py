"""Solves NetworkX graphs, without importing NetworkX."""

import math
import reprlib
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from ._errors import InfeasibleError, UnboundedError
from ._solver import solve
from ._types import Statistics


@dataclass(frozen=True)
class GraphResult:
    """An optimum in terms of the graph's own nodes."""

    objective: int | float
    flow: dict[Hashable, dict[Hashable, Any]]
    """`flow[u][v]`, or `flow[u][v][key]` for a multigraph, as from `networkx.min_cost_flow`."""
    potential: dict[Hashable, int | float]
    statistics: Statistics = field(repr=False)


def solve_graph(
    graph: Any,
    demand: str = "demand",
    capacity: str = "capacity",
    weight: str = "weight",
    lower: str | None = None,
    **options: Any,
) -> GraphResult:
    """Solves a DiGraph or MultiDiGraph under the conventions of `networkx.min_cost_flow`.

    The arguments name attributes. A demand is negative at a source; an edge without a capacity
    is unlimited; other missing values are 0. The options are those of `Solver`. The cut and the
    cycle of an exception hold the graph's own nodes and edges.
    """
    if not graph.is_directed():
        raise TypeError("the graph must be directed; see its method to_directed()")
    nodes = list(graph)
    number = {node: index for index, node in enumerate(nodes)}
    edges = list(graph.edges(keys=True) if graph.is_multigraph() else graph.edges)
    attributes = [data for _, _, data in graph.edges(data=True)]
    try:
        result = solve(
            tail=[number[edge[0]] for edge in edges],
            head=[number[edge[1]] for edge in edges],
            supply=[-_plain(amount) for _, amount in graph.nodes(data=demand, default=0)],
            cost=[data.get(weight, 0) for data in attributes],
            lower=None if lower is None else [data.get(lower, 0) for data in attributes],
            upper=[data.get(capacity, math.inf) for data in attributes],
            index_base=0,
            **options,
        )
    except (InfeasibleError, UnboundedError) as error:
        _relabel(error, nodes, edges)
        raise
    flow = _nested(nodes, edges, result.flow.tolist())
    potential = dict(zip(nodes, result.potential.tolist(), strict=True))
    return GraphResult(result.objective, flow, potential, result.statistics)


def _plain(number: Any) -> Any:
    """NumPy's unsigned integers would wrap when negated."""
    return number.item() if hasattr(number, "item") else number


def _nested(nodes: list[Any], edges: list[Any], flows: list[Any]) -> dict[Any, Any]:
    nested: dict[Any, Any] = {node: {} for node in nodes}
    for (*path, last), flow in zip(edges, flows, strict=True):
        level = nested
        for step in path:
            level = level.setdefault(step, {})
        level[last] = flow
    return nested


def _relabel(error: InfeasibleError | UnboundedError, nodes: list[Any], edges: list[Any]) -> None:
    if isinstance(error, InfeasibleError):
        error.cut = [nodes[index] for index in error.cut]
        error.args = (
            f"infeasible: the nodes {reprlib.repr(error.cut)} must ship out {error.supply},"
            f" but their edges allow only {error.capacity}",
        )
    else:
        error.cycle = [edges[index] for index in error.cycle]
        error.args = (
            f"unbounded: the edges {reprlib.repr(error.cycle)} can carry any amount,"
            f" at a cost of {error.cost} a unit",
        )
