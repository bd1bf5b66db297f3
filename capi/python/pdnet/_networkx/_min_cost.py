"""Minimum-cost flows, with the arguments and results of NetworkX's functions."""

import math
import operator
from typing import Any

import networkx as nx
import numpy as np

from .._errors import InfeasibleError, UnbalancedError, UnboundedError
from .._named import listed
from .._solver import solve
from .._types import INF
from ._max_flow import network_between, solve_max_flow
from ._network import Network
from ._numbers import DIGITS, Capacities, Numbers, UnsuitableError

FlowDict = dict[Any, dict[Any, Any]]

# Demands that sum to 0 in doubles may miss it as decimals, though only by their last digits.
_BALANCE_TOLERANCE = 1e-14


def _cheapest(
    network: Network,
    demands: list[Any],
    capacity: Any,
    weight: Any,
    most_between: tuple[int, int] | None = None,
) -> tuple[list[Any], list[Any]]:
    """The weight and the flow of each arc. `most_between` names a source and a sink."""
    needs = Numbers("demand", demands)
    capacities = Capacities("capacity", network.of_arcs(capacity, math.inf))
    weights = Numbers("weight", network.of_arcs(weight, 0))
    is_integer_flow = needs.is_integer and capacities.is_integer
    as_doubles = not (is_integer_flow and weights.is_integer)
    supply, cost = -needs.finite(as_doubles), weights.finite(as_doubles)
    if sum(needs.values) != 0:
        raise UnsuitableError("the demands do not sum to 0")
    if min(capacities.values, default=0) < 0:
        raise UnsuitableError("a capacity is negative")
    if most_between:
        unlimited = math.inf if as_doubles else INF
        supply[list(most_between)] = unlimited, -unlimited
    try:
        result = solve(
            network.tail,
            network.head,
            supply,
            cost,
            upper=capacities.bounds(as_doubles),
            supply_mode="max_flow" if most_between else "exact",
            digits=DIGITS,
            balance_tolerance=_BALANCE_TOLERANCE,
        )
    except InfeasibleError as error:
        raise nx.NetworkXUnfeasible(
            f"the nodes {listed(network.labels(error.cut))} must ship out {error.supply},"
            f" but their edges allow only {error.capacity}"
        ) from None
    except UnboundedError as error:
        capacities.require_unreached(as_doubles, math.inf)
        passed = network.labels(network.tail[error.cycle])
        raise nx.NetworkXUnbounded(
            f"ever more flow pays on the edges without a limit through {listed(passed)}"
        ) from None
    except UnbalancedError:
        raise UnsuitableError("the demands sum to 0 only by rounding") from None
    flow = result.flow
    capacities.require_unreached(as_doubles, flow.max(initial=0).item())
    if as_doubles and needs.is_integer:
        if result.statistics["flow_error"] == 0 and capacities.leave_integers(flow):
            flow = flow.astype(np.int64)
        elif is_integer_flow:
            raise UnsuitableError("doubles do not hold the integer flow")
    return weights.values, flow.tolist()


def _directed(graph: Any) -> Network:
    if not graph.is_directed() or len(graph) == 0:
        raise UnsuitableError("the graph is undirected or empty")
    return Network(graph)


def _total(weights: list[Any], flow: list[Any]) -> Any:
    """In Python's arithmetic, so that it is an int of any size if all are ints."""
    return sum(map(operator.mul, weights, flow))


def network_simplex(
    G: Any, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> tuple[Any, FlowDict]:
    network = _directed(G)
    weights, flow = _cheapest(network, network.of_nodes(demand, 0), capacity, weight)
    return _total(weights, flow), network.nested(flow)


def min_cost_flow(
    G: Any, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> FlowDict:
    return network_simplex(G, demand, capacity, weight)[1]


def min_cost_flow_cost(
    G: Any, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> Any:
    network = _directed(G)
    return _total(*_cheapest(network, network.of_nodes(demand, 0), capacity, weight))


def max_flow_min_cost(
    G: Any, s: Any, t: Any, capacity: Any = "capacity", weight: Any = "weight"
) -> FlowDict:
    network = network_between(G, s, t)
    source, sink = network.number[s], network.number[t]
    # NetworkX also meets the attribute "demand" of every other node.
    demands = network.of_nodes("demand", 0)
    demands[source] = demands[sink] = 0
    # It takes the value from the edges and the flow from the arcs, which a view may set apart.
    is_one_way = network.of_edges(capacity, math.inf) != network.of_arcs(capacity, math.inf)
    if any(Numbers("demand", demands).values) or is_one_way:
        value = solve_max_flow(network, s, t, capacity).value
        demands[source], demands[sink] = -value, value
        _, flow = _cheapest(network, demands, capacity, weight)
    else:
        _, flow = _cheapest(network, demands, capacity, weight, (source, sink))
    return network.nested(flow)
