"""Maximum flows and minimum cuts, with the arguments and results of NetworkX's functions."""

import dataclasses
import math
from decimal import Decimal
from typing import Any

import networkx as nx
import numpy as np

from .._arrays import Array
from .._errors import UnboundedError
from .._max_flow import MaxFlow, max_flow
from ._float_cut import settled_side
from ._network import Network
from ._numbers import DIGITS, Capacities, UnsuitableError


def network_between(graph: Any, source: Any, sink: Any) -> Network:
    if graph.is_multigraph():
        raise UnsuitableError("the graph is a multigraph")
    if source not in graph or sink not in graph or source == sink:
        raise UnsuitableError("the source and the sink are not two nodes of the graph")
    return Network(graph)


def _solve(
    network: Network, tail: Array, head: Array, capacities: Capacities, ends: tuple[int, int]
) -> MaxFlow:
    as_doubles = not capacities.is_integer
    upper = capacities.bounds(as_doubles)
    try:
        result = max_flow(tail, head, upper, *ends, nodes=len(network.nodes), digits=DIGITS)
    except UnboundedError:
        capacities.require_unreached(as_doubles, math.inf)
        raise nx.NetworkXUnbounded("a path without a limit joins the source to the sink") from None
    capacities.require_unreached(as_doubles, result.value)
    if not as_doubles:
        return result
    # `max_flow` has a rule of its own for whole floats, so either type may have come back.
    is_integer = capacities.leave_integers(result.flow)
    number, dtype = (int, np.int64) if is_integer else (float, np.float64)
    value = number(Decimal(result.statistics["objective"]))
    return dataclasses.replace(result, value=value, flow=result.flow.astype(dtype))


def solve_max_flow(network: Network, source: Any, sink: Any, capacity: Any) -> MaxFlow:
    capacities = Capacities("capacity", network.of_edges(capacity, math.inf))
    ends = network.number[source], network.number[sink]
    return _solve(network, network.tail, network.head, capacities, ends)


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
    capacities = Capacities("capacity", network.of_edges(capacity, math.inf))
    tail, head, ends = network.head, network.tail, (network.number[_t], network.number[_s])
    result = _solve(network, tail, head, capacities, ends)
    side = result.source_side
    if not capacities.is_integer:
        side = settled_side(tail, head, capacities.bounds(as_doubles=True), ends, result)
    sink_side = set(network.labels(np.flatnonzero(side)))
    return result.value, (set(network.nodes) - sink_side, sink_side)


def minimum_cut_value(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None
) -> float:
    return maximum_flow_value(flowG, _s, _t, capacity)
