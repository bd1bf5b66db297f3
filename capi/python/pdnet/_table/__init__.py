"""Solves a table of arcs and a table of nodes."""

import warnings
from dataclasses import dataclass, field
from typing import Any

from .._errors import InfeasibleError, UnboundedError
from .._named import SolveNamed
from .._types import Route, Statistics
from .expansion import Expansion
from .frames import Frame
from .headings import ARC_HEADINGS, NODE_HEADINGS, Choices, check_choices
from .reading import read_network
from .stray_nodes import check_stray_nodes

__all__ = ["Choices", "TableResult", "solve_table_with"]


@dataclass(frozen=True, eq=False)
class TableResult:
    """An optimum, as copies of the caller's tables."""

    objective: int | float
    arcs: Any
    """With the columns `flow` and `reduced_cost`."""
    nodes: Any
    """With the column `potential`. If there was no table of nodes, one of all nodes."""
    statistics: Statistics = field(repr=False)
    routes: list[Route] | None = field(default=None, repr=False)
    """With `routes=True`, the flow as paths and cycles: nodes by name, and arcs by position."""


def solve_table_with(
    solve: SolveNamed, arc_table: Any, node_table: Any, choices: Choices
) -> TableResult:
    """For the public functions to call directly, as warnings point at their caller."""
    check_choices(choices)
    arcs = Frame("arcs", arc_table, ARC_HEADINGS, choices)
    arcs.require_unread("flow", "reduced_cost")
    nodes = None if node_table is None else Frame("nodes", node_table, NODE_HEADINGS, choices)
    network = read_network(arcs, nodes, solve.supply_mode)
    doubts = []
    has_costs = any(arcs.has(role) or role in choices for role in ("cost", "quadratic"))
    if not has_costs and solve.supply_mode != "max_flow":
        doubts.append("arcs has no column 'cost', so all costs are 0 (see columns=)")
    if nodes:
        nodes.require_unread("potential")
        doubts += check_stray_nodes(arcs, nodes, network)
        if not any(nodes.has(role) or role in choices for role in ("supply", "demand")):
            doubts.append("nodes has no column 'supply' or 'demand', so all are 0 (see columns=)")
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)

    expansion = Expansion(network)
    try:
        result = solve(expansion.names, expansion.network)
    except (InfeasibleError, UnboundedError) as error:
        expansion.relabel(error)
        raise
    flow = expansion.flow(result)
    potential, reduced_cost = expansion.prices(result, flow)
    # Routes must not cross an arc in both ways. The prices of one optimum hold for any other.
    if result.routes and (one_way := expansion.one_way_network(result)):
        result = solve(expansion.names, one_way)
        flow = expansion.flow(result)
    return TableResult(
        result.objective,
        arcs.with_columns({"flow": flow, "reduced_cost": reduced_cost}),
        nodes.with_columns({"potential": potential[: nodes.rows]})
        if nodes
        else arcs.another({"node": network.names, "potential": potential}),
        result.statistics,
        expansion.routes(result),
    )
