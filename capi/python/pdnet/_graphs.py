"""Solves NetworkX graphs, without importing NetworkX."""

import math
import warnings
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from ._arrays import as_vector, to_common_type
from ._errors import InfeasibleError, InvalidArgumentError, OutOfRangeError, UnboundedError
from ._graph_faults import fault_behind
from ._named import Explainer, Network, SolveNamed
from ._types import Route, Statistics

NodeSource = str | Callable[[Any, dict[Any, Any]], Any] | None
EdgeSource = str | Callable[[Any, Any, dict[Any, Any]], Any] | None

# These have no default name, so a name that none has is a mistake.
_ASKED_FOR = ("lower", "quadratic")


class _Default(str):
    """A name that the caller did not give."""


DEMAND, CAPACITY, WEIGHT = map(_Default, ("demand", "capacity", "weight"))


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
        warnings.warn(f"{message}; pass None if that is meant", stacklevel=5)

    def _number(self, role: str, index: int, value: Any) -> Any:
        number = _plain(value)
        if not isinstance(number, Real | Decimal):
            raise TypeError(f"{self.name(index)}: {role} must be a real number, not {value!r}")
        return number


def solve_graph_with(
    solve: SolveNamed,
    graph: Any,
    demand: NodeSource,
    capacity: EdgeSource,
    weight: EdgeSource,
    lower: EdgeSource,
    quadratic: EdgeSource,
) -> GraphResult:
    """For the public functions to call directly, as warnings point at their caller."""
    if not graph.is_directed():
        raise TypeError("the graph must be directed; see its method to_directed()")
    nodes = _Members("node", list(graph), list(graph.nodes(data=True)))
    keyed = graph.edges(keys=True) if graph.is_multigraph() else graph.edges
    edges = _Members("edge", list(keyed), list(graph.edges(data=True)))
    number = {node: index for index, node in enumerate(nodes.labels)}
    tail, head = (np.array([number[e[end]] for e in edges.labels], np.int32) for end in (0, 1))
    columns: dict[str, Any] = {
        "supply": [-amount for amount in nodes.numbers("demand", demand, 0)],
        "cost": edges.numbers("weight", weight, 0),
        "upper": edges.numbers("capacity", capacity, math.inf),
    }
    for role, source in (("lower", lower), ("quadratic", quadratic)):
        if source is not None:
            columns[role] = edges.numbers(role, source, 0)
    try:
        data = to_common_type({name: as_vector(name, values) for name, values in columns.items()})
        absent: dict[str, Any] = {"lower": np.zeros_like(data["cost"]), "quadratic": None}
        network = Network(tail, head, **absent | data)
        result = solve(nodes.labels, network)
    except (InfeasibleError, UnboundedError) as error:
        _relabel_proof(error, network, nodes, edges)
        raise
    except (InvalidArgumentError, OutOfRangeError) as error:
        if fault := fault_behind(error, columns, solve.supply_mode):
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


def _relabel_proof(
    error: InfeasibleError | UnboundedError, network: Network, nodes: _Members, edges: _Members
) -> None:
    explainer = Explainer(network, lambda node: repr(nodes.labels[node]), "edge")
    if isinstance(error, InfeasibleError):
        error.args = (explainer.cut(error, error.cut),)
        error.cut = [nodes.labels[index] for index in error.cut]
    else:
        error.args = (explainer.cycle(error),)
        error.cycle = [edges.labels[index] for index in error.cycle]
