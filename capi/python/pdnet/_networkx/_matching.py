"""The cheapest full matching of a bipartite graph, as a flow on its edges and with no matrix."""

import math
from itertools import compress
from typing import Any

import networkx as nx
import numpy as np

from .._errors import InfeasibleError
from .._solver import solve
from ._network import Network
from ._numbers import DIGITS, Numbers, UnsuitableError


def minimum_weight_full_matching(
    G: Any, top_nodes: Any = None, weight: Any = "weight"
) -> dict[Any, Any]:
    if G.is_multigraph():
        raise UnsuitableError("the graph is a multigraph")
    top, bottom = nx.bipartite.sets(G, top_nodes)
    if not top or not bottom or len(top) + len(bottom) != len(G):
        raise UnsuitableError("the two sides do not divide the graph")
    network = Network(G)
    is_top = np.array([node in top for node in network.nodes])
    # As in NetworkX, only edges from the top to the bottom count, and infinity forbids one.
    across = is_top[network.tail] & ~is_top[network.head]
    weights = Numbers("weight", list(compress(network.of_arcs(weight, 1), across.tolist())))
    tail, head = network.tail[across], network.head[across]
    if weights.has_infinity:
        allowed = [value != math.inf for value in weights.values]
        weights = Numbers("weight", list(compress(weights.values, allowed)))
        tail, head = tail[allowed], head[allowed]
    cost = weights.finite(as_doubles=not weights.is_integer)
    surplus = len(top) - len(bottom)
    mode = "exact" if surplus == 0 else "supply_limit" if surplus > 0 else "demand_limit"
    try:
        flow = solve(
            tail, head, np.where(is_top, 1, -1), cost, supply_mode=mode, digits=DIGITS
        ).flow
    except InfeasibleError:
        # Programs know the failure by the words of SciPy, which NetworkX passes on.
        raise ValueError("cost matrix is infeasible: no matching covers a whole side") from None
    partner = dict(zip(network.labels(tail[flow > 0]), network.labels(head[flow > 0]), strict=True))
    # NetworkX lists the top nodes in the order of their set, and then their partners.
    matching = {node: partner[node] for node in top if node in partner}
    return matching | {other: node for node, other in matching.items()}
