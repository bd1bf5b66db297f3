"""Solves NetworkX graphs, without importing NetworkX."""

import math
import warnings
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from ._errors import InfeasibleError, InvalidArgumentError, OutOfRangeError, UnboundedError
from ._graph_faults import fault_behind
from ._solver import solve
from ._types import Route, Statistics

NodeFunction = Callable[[Any, dict[Any, Any]], Any]
EdgeFunction = Callable[[Any, Any, dict[Any, Any]], Any]

# A message stays one line; the exception has the whole list.
_MOST_LISTED = 8
# These have no default name, so a name that none has is a mistake.
_ASKED_FOR = ("lower", "quadratic")


class _Default(str):
    """A name that the caller did not give."""


_DEMAND, _CAPACITY, _WEIGHT = map(_Default, ("demand", "capacity", "weight"))


@dataclass(frozen=True)
class GraphResult:
    """An optimum in terms of the graph's own nodes."""

    objective: int | float
    flow: dict[Hashable, dict[Hashable, Any]]
    """`flow[u][v]`, or `flow[u][v][key]` for a multigraph, as from `networkx.min_cost_flow`."""
    potential: dict[Hashable, int | float]
    statistics: Statistics = field(repr=False)
    routes: list[Route] | None = field(default=None, repr=False)
    """With `routes=True`, the flow as paths and cycles of the graph's nodes and edges."""


@dataclass(frozen=True)
class _Members:
    """The nodes or the edges of a graph."""

    noun: str
    labels: list[Any]
    records: list[tuple[Any, ...]]
    """`(node, attributes)`, or `(u, v, attributes)`."""

    def name(self, index: int) -> str:
        return f"{self.noun} {self.labels[index]!r}"

    def have(self, attribute: object) -> bool:
        return any(attribute in record[-1] for record in self.records)

    def numbers(self, role: str, source: Any, default: float) -> list[Any]:
        """The results of a function, or the values of an attribute."""
        if callable(source):
            values = [source(*record) for record in self.records]
        else:
            self._require_attribute(role, source)
            values = [record[-1].get(source, default) for record in self.records]
        if not set(map(type, values)) <= {int, float}:
            values = [self._number(role, index, value) for index, value in enumerate(values)]
        return values

    def _require_attribute(self, role: str, name: object) -> None:
        """As in NetworkX, a name that none has means the default. It may be a misspelt one."""
        if name is None or isinstance(name, _Default) or not self.records:
            return
        if not isinstance(name, Hashable):
            raise TypeError(f"{role} must be a name or a function, not a {type(name).__name__}")
        if self.have(name):
            return
        message = f"{role}={name!r} is not an attribute of any {self.noun}"
        if role in _ASKED_FOR or not isinstance(name, str):
            raise InvalidArgumentError(message)
        warnings.warn(f"{message}; pass None if that is meant", stacklevel=4)

    def _number(self, role: str, index: int, value: Any) -> Any:
        number = _plain(value)
        if not isinstance(number, Real | Decimal):
            raise TypeError(f"{self.name(index)}: {role} must be a real number, not {value!r}")
        return number


def solve_graph(
    graph: Any,
    demand: str | NodeFunction | None = _DEMAND,
    capacity: str | EdgeFunction | None = _CAPACITY,
    weight: str | EdgeFunction | None = _WEIGHT,
    lower: str | EdgeFunction | None = None,
    quadratic: str | EdgeFunction | None = None,
    **options: Any,
) -> GraphResult:
    """Solves a DiGraph or MultiDiGraph under the conventions of `networkx.min_cost_flow`.

    Each argument names an attribute, or is a function of `(node, attributes)` or of
    `(u, v, attributes)`. A demand is negative at a source; an edge without a capacity is
    unlimited; other missing values are 0. A name that is given, but that nothing has, draws a
    warning. A weight of `inf` forbids the edge. The options are those of `Solver`. Exceptions name
    the graph's own nodes and edges.
    """
    if not graph.is_directed():
        raise TypeError("the graph must be directed; see its method to_directed()")
    nodes = _Members("node", list(graph), list(graph.nodes(data=True)))
    keyed = graph.edges(keys=True) if graph.is_multigraph() else graph.edges
    edges = _Members("edge", list(keyed), list(graph.edges(data=True)))
    number = {node: index for index, node in enumerate(nodes.labels)}
    tail, head = ([number[edge[end]] for edge in edges.labels] for end in (0, 1))
    columns: dict[str, Any] = {
        "supply": [-amount for amount in nodes.numbers("demand", demand, 0)],
        "cost": edges.numbers("weight", weight, 0),
        "upper": edges.numbers("capacity", capacity, math.inf),
    }
    for role, source in (("lower", lower), ("quadratic", quadratic)):
        if source is not None:
            columns[role] = edges.numbers(role, source, 0)
    try:
        result = solve(tail, head, **columns, index_base=0, **options)
    except (InfeasibleError, UnboundedError) as error:
        _relabel_proof(error, nodes, edges)
        raise
    except (InvalidArgumentError, OutOfRangeError) as error:
        if fault := fault_behind(error, columns, options.get("supply_mode")):
            members = nodes if fault.is_at_node else edges
            error.args = (f"{members.name(fault.position)}: {fault.cause}",)
        elif error.statistics:
            error.args = (f"{error} (nodes and arcs count from 0, in the graph's order)",)
        raise
    flow = _nested(nodes.labels, edges.labels, result.flow.tolist())
    potential = dict(zip(nodes.labels, result.potential.tolist(), strict=True))
    routes = result.routes and [
        Route(amount, [nodes.labels[node] for node in passed], [edges.labels[arc] for arc in arcs])
        for amount, passed, arcs in result.routes
    ]
    return GraphResult(result.objective, flow, potential, result.statistics, routes)


def _plain(number: Any) -> Any:
    """NumPy's unsigned integers would wrap when negated, and its 0.7 in 32 bits is 0.69999999."""
    if isinstance(number, np.float32 | np.float16):
        return float(str(number))
    return number.item() if getattr(number, "ndim", None) == 0 else number


def _nested(nodes: list[Any], edges: list[Any], flows: list[Any]) -> dict[Any, Any]:
    nested: dict[Any, Any] = {node: {} for node in nodes}
    for (*path, last), flow in zip(edges, flows, strict=True):
        level = nested
        for step in path:
            level = level.setdefault(step, {})
        level[last] = flow
    return nested


def _listed(labels: list[Any]) -> str:
    more = len(labels) - _MOST_LISTED
    return repr(labels[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def _relabel_proof(
    error: InfeasibleError | UnboundedError, nodes: _Members, edges: _Members
) -> None:
    if isinstance(error, InfeasibleError):
        error.cut = [nodes.labels[index] for index in error.cut]
        if error.supply > 0:
            cause = f"must ship out {error.supply}, but their edges allow only {error.capacity}"
        else:
            cause = f"can take in only {-error.supply}, but their edges bring {-error.capacity}"
        error.args = (f"infeasible: the nodes {_listed(error.cut)} {cause}",)
    else:
        error.cycle = [edges.labels[index] for index in error.cycle]
        error.args = (
            f"unbounded: the edges {_listed(error.cycle)} can carry any amount,"
            f" at a cost of {error.cost} a unit",
        )
