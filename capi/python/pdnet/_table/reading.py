"""Turns the two tables into a network, and refuses what the solver would, by row and column."""

import itertools
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from .._arrays import Array, to_doubles
from .._named import Network, is_unlimited, unlimited_in
from .._types import INF
from .frames import ARRAY_NAMES, Frame

# The signs of supply that each supply_mode takes as limits.
_LIMITS = {
    1: ("supply_limit", "max_flow", "at_most"),
    -1: ("demand_limit", "max_flow", "at_least"),
}
# Larger numbers are solved as real ones, which may have any size.
_LARGEST_INTEGERS = {
    "cost": 2**60,
    "quadratic": 2**60,
    "lower": 2**62,
    "supply": 2**61,
    "demand": 2**61,
}


class TableNetwork(NamedTuple):
    """Row i of a table is arc i, or node i. Nodes that only the arcs name come last."""

    names: list[Hashable]
    plain: Network
    two_way: Array
    node_capacity: Array


def read_network(arcs: Frame, nodes: Frame | None, supply_mode: str) -> TableNetwork:
    names, tail, head = _number_nodes(arcs, nodes)
    tables = dict.fromkeys(("cost", "lower", "capacity", "quadratic"), arcs)
    if nodes:
        tables |= dict.fromkeys(("supply", "demand", "node_capacity"), nodes)
    data = _in_one_type(tables)
    two_way = arcs.flags("two_way")
    _check_arcs(arcs, data, two_way)
    supply = np.zeros(len(names), data["cost"].dtype)
    node_capacity = np.full_like(supply, unlimited_in(supply))
    if nodes:
        _check_nodes(nodes, data, supply_mode)
        supply[: nodes.rows] = data["supply"] - data["demand"]
        node_capacity[: nodes.rows] = data["node_capacity"]
    quadratic = data["quadratic"] if data["quadratic"].any() else None
    plain = Network(tail, head, supply, data["cost"], data["lower"], data["capacity"], quadratic)
    return TableNetwork(names, plain, two_way, node_capacity)


def _number_nodes(arcs: Frame, nodes: Frame | None) -> tuple[list[Hashable], Array, Array]:
    """Nodes are numbered in the order in which they first come, row by row."""
    listed: list[Hashable] = []
    if nodes:
        distinct, first_row, of_row = nodes.names("node")
        if len(distinct) < nodes.rows:
            row = int(np.argmax(first_row[of_row] != np.arange(nodes.rows)))
            nodes.fail(row, "node", f"is in row {first_row[of_row[row]]} already")
        listed = list(map(distinct.__getitem__, of_row.tolist()))
    tails, heads = arcs.names("from"), arcs.names("to")
    order = np.argsort(np.concatenate([2 * tails.first_row, 2 * heads.first_row + 1]))
    ends = map((tails.distinct + heads.distinct).__getitem__, order.tolist())
    names = list(dict.fromkeys(itertools.chain(listed, ends)))
    number = dict(zip(names, itertools.count()))
    tail, head = (
        np.fromiter(map(number.__getitem__, end.distinct), np.int32)[end.of_row]
        for end in (tails, heads)
    )
    return names, tail, head


def _fits_integer_solve(role: str, values: Array) -> bool:
    is_within = abs(values) <= _LARGEST_INTEGERS.get(role, INF)
    return values.dtype.kind == "i" and bool(np.all(is_within | is_unlimited(values)))


def _in_one_type(tables: dict[str, Frame]) -> dict[str, Array]:
    data = {role: table.numbers(role) for role, table in tables.items()}
    if all(map(_fits_integer_solve, data, data.values())):
        return data
    for role, values in data.items():
        with tables[role].naming_cells(role):
            data[role] = to_doubles(ARRAY_NAMES.get(role, role), values)
    return data


def _check_arcs(arcs: Frame, data: dict[str, Array], two_way: Array) -> None:
    cost, lower, upper, quadratic = (data[r] for r in ("cost", "lower", "capacity", "quadratic"))
    arcs.refuse(is_unlimited(lower) & (lower > 0), "lower", "cannot be a lower bound")
    is_below = (upper < lower) | (is_unlimited(upper) & (upper < 0))
    arcs.refuse(is_below, "capacity", "is below the lower bound; an empty one is unlimited")
    arcs.refuse(is_unlimited(cost) & (cost < 0), "cost", "cannot be a cost")
    is_forced = (lower > 0) | (upper < 0)
    arcs.refuse(is_unlimited(cost) & is_forced, "cost", "forbids the flow that the bounds force")
    is_wrong = is_unlimited(quadratic) | (quadratic < 0)
    arcs.refuse(is_wrong, "quadratic", "is negative or infinite, which a quadratic cost cannot be")
    # Either would make the cost of the arc, as a function of its flow, not convex.
    arcs.refuse(two_way & (cost < 0), "cost", "is negative, which a two-way arc's cost cannot be")
    arcs.refuse(
        two_way & (lower != 0), "lower", "is a lower bound, which a two-way arc cannot have"
    )


def _check_nodes(nodes: Frame, data: dict[str, Array], mode: str) -> None:
    has_both = (data["supply"] != 0) & (data["demand"] != 0)
    for role, direction in (("supply", 1), ("demand", -1)):
        amount = data[role]
        nodes.refuse(has_both & is_unlimited(amount), role, "cannot go with both supply and demand")
        for sign in (sign for sign, modes in _LIMITS.items() if mode not in modes):
            is_wrong = amount == sign * direction * unlimited_in(amount)
            nodes.refuse(is_wrong, role, "is infinite, but not a limit (parameter supply_mode)")
    capacity = data["node_capacity"]
    nodes.refuse(capacity < 0, "node_capacity", "is negative; an empty capacity is unlimited")
    # Both halves of the node would become inequalities, and flow could pass the arc between them.
    if mode in ("at_least", "at_most"):
        cause = f"is a capacity, which a node cannot have with supply_mode={mode}"
        nodes.refuse(~is_unlimited(capacity), "node_capacity", cause)
