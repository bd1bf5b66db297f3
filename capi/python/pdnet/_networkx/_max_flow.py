"""Maximum flows and minimum cuts, with the arguments and results of NetworkX's functions."""

import math
from typing import Any

import networkx as nx
import numpy as np

from .._errors import UnboundedError
from .._max_flow import MaxFlow, max_flow
from ._network import Network
from ._numbers import DIGITS, Numbers, UnsuitableError


def network_between(graph: Any, source: Any, sink: Any) -> Network:
    if graph.is_multigraph():
        raise UnsuitableError("the graph is a multigraph")
    if source not in graph or sink not in graph or source == sink:
        raise UnsuitableError("the source and the sink are not two nodes of the graph")
    return Network(graph)


def solve_max_flow(
    network: Network, source: Any, sink: Any, capacity: Any, *, backward: bool = False
) -> MaxFlow:
    """`backward` turns every arc round, and sends the flow from the sink."""
    capacities = Numbers.of("capacity", network.of_arcs(capacity, math.inf))
    as_doubles = not capacities.is_integer
    upper = capacities.bounds(as_doubles)
    tail, head = (network.head, network.tail) if backward else (network.tail, network.head)
    start, end = (network.number[node] for node in ((sink, source) if backward else (source, sink)))
    try:
        result = max_flow(tail, head, upper, start, end, nodes=len(network.nodes), digits=DIGITS)
    except UnboundedError:
        capacities.require_unrelaxed(as_doubles, math.inf)
        raise nx.NetworkXUnbounded(
            f"edges without a limit lead from {source!r} to {sink!r}"
        ) from None
    capacities.require_unrelaxed(as_doubles, result.value)
    return result


def maximum_flow(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> tuple[float, dict[Any, dict[Any, Any]]]:
    network = network_between(flowG, _s, _t)
    result = solve_max_flow(network, _s, _t, capacity)
    return result.value, network.nested(result.flow.tolist())


def maximum_flow_value(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> float:
    return solve_max_flow(network_between(flowG, _s, _t), _s, _t, capacity).value


def minimum_cut(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> tuple[float, tuple[set[Any], set[Any]]]:
    """NetworkX gives the cut with the smallest sink side, which is the source side backward."""
    network = network_between(flowG, _s, _t)
    result = solve_max_flow(network, _s, _t, capacity, backward=True)
    sink_side = set(network.labels(np.flatnonzero(result.source_side)))
    return result.value, (set(network.nodes) - sink_side, sink_side)


def minimum_cut_value(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> float:
    return maximum_flow_value(flowG, _s, _t, capacity)
