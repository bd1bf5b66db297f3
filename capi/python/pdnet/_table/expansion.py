"""The solver knows neither node capacities nor two-way arcs, so a network is expanded for it.

The construction is that of the command, in src/tables/expansion.hpp: a node with a capacity is
split into an entry and an exit, and an arc that needs it gets a second one, backward. The network's
own nodes and arcs keep their numbers.
"""

import itertools
from collections.abc import Hashable
from typing import cast

import numpy as np

from .._arrays import Array
from .._errors import InfeasibleError, UnboundedError
from .._named import Explainer, Network, is_unlimited
from .._types import Result, Route
from .reading import TableNetwork

# With its node, this is the name of an exit.
_EXIT = object()
# A double holds a number of this many digits, so that noise beyond them can be rounded off.
_SURE_DIGITS = 15


def _rounded(values: Array, decimals: object) -> Array:
    """Sums of doubles, without their noise, if they are known to have so few decimals."""
    if values.dtype.kind != "f" or not 0 < cast(int, decimals) <= _SURE_DIGITS:
        return values
    is_short = abs(values) < 10.0 ** (_SURE_DIGITS - cast(int, decimals))
    return (
        np.where(is_short, np.round(np.where(is_short, values, 0), cast(int, decimals)), values) + 0
    )


class Expansion:
    def __init__(self, network: TableNetwork) -> None:
        self._own = network
        tail, head, supply, cost, lower, upper, quadratic = network.plain
        is_split = ~is_unlimited(network.node_capacity)
        self._split = split = np.flatnonzero(is_split)
        self._own_node = np.concatenate([np.arange(len(supply)), split])
        self._exit = exit_ = np.arange(len(supply))
        exit_[split] = np.arange(len(supply), len(self._own_node))
        self._holder = np.where(supply < 0, exit_, np.arange(len(supply)))

        is_signed = (lower < 0) & (is_split[tail] | is_split[head] | is_unlimited(lower))
        self._doubled = doubled = np.flatnonzero(network.two_way | is_signed)
        self._own_arc = np.concatenate([np.arange(len(tail)), doubled])
        self._backward = slice(len(tail), len(self._own_arc))
        signed, zeros = is_signed[doubled], np.zeros(len(split), cost.dtype)

        def bounds(own: Array, other: Array, of_nodes: Array) -> Array:
            backward = np.where(signed, np.maximum(-other[doubled], 0), own[doubled])
            return np.concatenate(
                [np.where(is_signed, np.maximum(own, 0), own), backward, of_nodes]
            )

        supplies = np.zeros(len(self._own_node), supply.dtype)
        supplies[self._holder] = supply
        back_cost = np.where(signed & ~is_unlimited(cost[doubled]), -cost[doubled], cost[doubled])
        self.network = Network(
            np.concatenate([exit_[tail], exit_[head[doubled]], split]),
            np.concatenate([head, tail[doubled], exit_[split]]),
            supplies,
            np.concatenate([cost, back_cost, zeros]),
            bounds(lower, upper, zeros),
            bounds(upper, lower, network.node_capacity[split]),
            None if quadratic is None else np.concatenate([quadratic[self._own_arc], zeros]),
        )
        split_names = map(network.names.__getitem__, split.tolist())
        self.names: list[Hashable] = [*network.names, *zip(itertools.repeat(_EXIT), split_names)]

    def flow(self, result: Result) -> Array:
        flow: Array = result.flow[: self._backward.start].copy()
        net = flow[self._doubled] - result.flow[self._backward]
        flow[self._doubled] = _rounded(net, result.statistics["flow_decimals"])
        return flow

    def prices(self, result: Result, flow: Array) -> tuple[Array, Array]:
        """The potentials and the reduced costs."""
        tail, head, _, cost, _, _, quadratic = self.network
        potential = result.potential.copy()
        # Where no flow passes a node its exit may have the higher potential; then either serves.
        idle = self._split[potential[self._split] < potential[self._exit[self._split]]]
        potential[idle] = potential[self._exit[idle]] = potential[self._holder[idle]]
        reduced = cost - potential[tail] + potential[head]
        if quadratic is None:
            reduced = _rounded(reduced, result.statistics["cost_decimals"])
        else:
            reduced = reduced + 2 * quadratic * result.flow
        if (is_forbidden := is_unlimited(cost)).any():
            reduced = np.where(is_forbidden, np.inf, reduced)
        doubled, back = self._doubled, reduced[self._backward]
        two_way, forth = self._own.two_way[doubled], reduced[doubled]
        wins_at_zero = np.where(two_way, back < forth, self._own.plain.upper[doubled] == 0)
        is_back = (flow[doubled] < 0) | ((flow[doubled] == 0) & wins_at_zero)
        is_back &= ~is_forbidden[doubled]
        reduced[doubled] = np.where(is_back, np.where(two_way, back, 0 - back), forth)
        return potential[self._holder], reduced[: len(flow)]

    def one_way_network(self, result: Result) -> Network | None:
        """If some arc has flow both ways, the network with only the way of each net flow."""
        forth, back = result.flow[self._doubled], result.flow[self._backward]
        if not np.any((forth > 0) & (back > 0)):
            return None
        upper = self.network.upper.copy()
        upper[self._doubled[forth < back]] = 0
        upper[self._backward][forth >= back] = 0
        return self.network._replace(upper=upper)

    def routes(self, result: Result) -> list[Route] | None:
        if result.routes is None:
            return None
        names = list(map(self._own.names.__getitem__, self._own_node.tolist()))
        own_arc = self._own_arc.tolist()
        routes = []
        for amount, (origin, *nodes), arcs in result.routes:
            is_own = [arc < len(own_arc) for arc in arcs]
            passed = [names[node] for node in (origin, *itertools.compress(nodes, is_own))]
            routes.append(
                Route(amount, passed, [own_arc[a] for a in itertools.compress(arcs, is_own)])
            )
        return routes

    def relabel(self, error: InfeasibleError | UnboundedError) -> None:
        """Gives the proof in the names of the nodes and the rows of the arcs."""
        explainer = Explainer(self.network, self._shown_name, "arc", self._backward.stop)
        if isinstance(error, UnboundedError):
            error.args = (explainer.cycle(error),)
            error.cycle = self._own_arc[error.cycle].tolist()
            return
        cut = np.flatnonzero(np.isin(self._holder, error.cut)).tolist()
        cut = cut or self._own_node[error.cut].tolist()
        error.args = (explainer.cut(error, cut),)
        error.cut = list(map(self._own.names.__getitem__, cut))

    def _shown_name(self, node: int) -> str:
        name = str(self._own.names[self._own_node[node]])
        return name if name.isprintable() else repr(name)
