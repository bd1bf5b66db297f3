"""Minimum-cost flow in exact rational arithmetic, by the plainest method, for tests."""

import math
from dataclasses import dataclass
from fractions import Fraction

Number = Fraction | float  # a float only for infinity
# Beyond any sum of doubles, so that only an unbounded problem reaches it.
ENDLESS = Fraction(10) ** 400


def exact(value: float) -> Number:
    """A double as the library reads it."""
    if math.isinf(value):
        return value
    return Fraction(value if value.is_integer() and abs(value) < 2**63 else repr(value))


@dataclass
class Arc:
    tail: int
    head: int
    lower: Fraction
    upper: Fraction
    cost: Fraction
    flow: Fraction = Fraction(0)


@dataclass
class Verdict:
    status: str
    objective: Fraction = Fraction(0)
    delivered: Fraction = Fraction(0)
    flow: tuple[Fraction, ...] = ()


def _cheapest_paths(arcs: list[Arc], excess: list[Fraction]) -> dict[int, tuple]:
    """Bellman-Ford from the nodes with an excess: (cost, length), the last arc, its direction."""
    best = {node: ((0, 0), None, 0) for node, amount in enumerate(excess) if amount > 0}
    steps = [(arc.tail, arc.head, arc, 1) for arc in arcs if arc.flow < arc.upper]
    steps += [(arc.head, arc.tail, arc, -1) for arc in arcs if arc.flow > arc.lower]
    for _ in excess:
        for start, end, arc, sign in steps:
            if start in best:
                label = (best[start][0][0] + sign * arc.cost, best[start][0][1] + 1)
                if end not in best or label < best[end][0]:
                    best[end] = (label, arc, sign)
    return best


def _optimise(arcs: list[Arc], nodes: int) -> bool:
    """The cheapest circulation by successive shortest paths; False if there is none."""
    excess = [Fraction(0)] * nodes
    for arc in arcs:
        arc.flow = arc.upper if arc.cost < 0 else arc.lower
        excess[arc.tail] -= arc.flow
        excess[arc.head] += arc.flow
    while any(excess):
        best = _cheapest_paths(arcs, excess)
        ends = [node for node in best if excess[node] < 0]
        if not ends:
            return False
        node = end = min(ends, key=lambda other: best[other][0])
        path = []
        while best[node][1]:
            _, arc, sign = best[node]
            path.append((arc, sign))
            node = arc.tail if sign > 0 else arc.head
        spare = [arc.upper - arc.flow if sign > 0 else arc.flow - arc.lower for arc, sign in path]
        amount = min(excess[node], -excess[end], *spare)
        for arc, sign in path:
            arc.flow += sign * amount
        excess[node] -= amount
        excess[end] += amount
    return True


def is_limit(mode: str, supply: Number) -> bool:
    return mode == "max_flow" or mode in (
        ("supply_limit", "at_most") if supply > 0 else ("demand_limit", "at_least")
    )


def solve(tail, head, supply, cost, lower, upper, mode: str = "exact") -> Verdict:
    """The arguments are lists, as for `pdnet.solve`, with floats as the numbers."""

    def finite(value: float, endless: Fraction = ENDLESS) -> Fraction:
        return exact(value) if math.isfinite(value) else endless if value > 0 else -endless

    amounts = [finite(amount) for amount in supply]
    if sum(amounts) and not is_limit(mode, sum(amounts)):
        return Verdict("unbalanced")
    own = [
        Arc(t, h, exact(low), finite(up), exact(c)) if c < math.inf else Arc(t, h, 0, 0, 0)
        for t, h, c, low, up in zip(tail, head, cost, lower, upper, strict=True)
    ]
    hub = len(supply)
    # A unit delivered outweighs any path of costs.
    reward = -ENDLESS if mode == "max_flow" else Fraction(0)
    sources = [
        Arc(hub, node, 0 if is_limit(mode, amount) else amount, amount, reward)
        for node, amount in enumerate(amounts)
        if amount > 0
    ]
    sinks = [
        Arc(node, hub, 0 if is_limit(mode, amount) else -amount, -amount, Fraction(0))
        for node, amount in enumerate(amounts)
        if amount < 0
    ]
    ends = {"at_least": lambda node: (hub, node), "at_most": lambda node: (node, hub)}.get(mode)
    slack = [Arc(*ends(node), 0, ENDLESS, Fraction(0)) for node in range(hub)] if ends else []
    if not _optimise(own + sources + sinks + slack, hub + 1):
        return Verdict("infeasible")
    objective = sum(arc.cost * arc.flow for arc in own)
    delivered = sum(arc.flow for arc in sources)
    if (reward and delivered > ENDLESS / 100) or _has_endless_gain(
        own + sources + sinks + slack if slack else own, hub + 1
    ):
        return Verdict("unbounded")
    return Verdict("optimal", objective, delivered, tuple(arc.flow for arc in own))


def _has_endless_gain(arcs: list[Arc], nodes: int) -> bool:
    unlimited = [Arc(a.tail, a.head, 0, 1, a.cost) for a in arcs if a.upper == ENDLESS]
    _optimise(unlimited, nodes)
    return sum(arc.cost * arc.flow for arc in unlimited) < 0
