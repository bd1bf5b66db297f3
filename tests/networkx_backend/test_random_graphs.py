"""Holds the backend to NetworkX on random graphs, and checks each flow by itself.

NetworkX can loop on floats, so it gets each float as the fraction that it stands for.
"""

import logging
import math
import os
import random
import sys
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest

CASES = int(os.environ.get("PDNET_CASES", 150))
FIRST_SEED = int(os.environ.get("PDNET_FIRST_SEED", 0))


def small(rng):
    return rng.randint(0, 9)


def huge(rng):
    edges = (2**53, 2**60, 2**62, sys.maxsize, 2**64, 10**30)
    return small(rng) if rng.random() < 0.85 else rng.choice(edges) + rng.randint(-1, 1)


def any_size(rng):
    return 10 ** rng.uniform(-40, 40)


# How amounts and weights are drawn.
KINDS = {
    "small": (small, small),
    "large": (lambda rng: rng.randrange(2**55), lambda rng: rng.randrange(2**55)),
    "huge": (huge, huge),
    "float_weights": (lambda rng: rng.randrange(10 ** rng.choice((1, 15))), random.Random.random),
    "quarters": (lambda rng: rng.randint(0, 40) / 4, lambda rng: rng.randint(0, 99) / 8),
    "floats": (random.Random.random, random.Random.random),
    "far_floats": (any_size, any_size),
}


def random_graph(rng, kind, graph_type):
    amount, weight = KINDS[kind]
    graph = graph_type()
    nodes = [rng.choice((i, f"n{i}", (i, 0))) for i in range(rng.randint(2, 9))]
    graph.add_nodes_from(nodes)
    for _ in range(rng.randint(0, 5 * len(nodes))):
        attributes = {}
        if rng.random() < 0.9:
            attributes["capacity"] = amount(rng) if rng.random() < 0.9 else math.inf
        # Huge numbers may be left to NetworkX, whose simplex can loop on an unbounded problem.
        may_pay = kind != "huge" or attributes.get("capacity", math.inf) < math.inf
        if rng.random() < 0.9:
            attributes["weight"] = weight(rng) * rng.choice((1, 1, 1, -1 if may_pay else 1))
        graph.add_edge(rng.choice(nodes), rng.choice(nodes), **attributes)
    return graph


def add_demands(rng, kind, graph):
    nodes = rng.sample(list(graph), len(graph))
    for _ in range(min(len(nodes) // 2, 1 if kind == "floats" else rng.randint(0, 3))):
        amount = KINDS[kind][0](rng)
        graph.add_node(nodes.pop(), demand=amount)
        graph.add_node(nodes.pop(), demand=-amount)


def exact(graph):
    copy = graph.copy()
    for *_, attributes in (*copy.nodes(data=True), *copy.edges(data=True)):
        for name, value in attributes.items():
            if isinstance(value, float) and math.isfinite(value):
                attributes[name] = Fraction(value)
    return copy


def outcome(function, *arguments, **keywords):
    """The result, or the type of the exception."""
    try:
        return function(*arguments, **keywords)
    except (nx.NetworkXException, ValueError) as error:
        return type(error)


def on_fractions(function, graph, *rest):
    return function(exact(graph), *rest, backend="networkx")


def as_given(function, *arguments):
    return function(*arguments, backend="networkx")


def minding_cycles(function, graph, *rest):
    """NetworkX's simplex can also loop on an unbounded problem, so those are found beforehand."""
    unlimited = nx.MultiDiGraph()
    for u, v, attributes in nx.MultiDiGraph(exact(graph)).edges(data=True):
        if attributes.get("capacity", math.inf) == math.inf:
            unlimited.add_edge(u, v, weight=attributes.get("weight", 0))
    if not nx.negative_edge_cycle(unlimited):
        return on_fractions(function, graph, *rest)
    function(exact(graph), *rest, weight="none", backend="networkx")  # raises if infeasible
    raise nx.NetworkXUnbounded


def cases(name, build, reference=on_fractions):
    """Yields the arguments and both results, where neither raises. Otherwise both raise alike."""
    function = getattr(nx, name, None) or getattr(nx.bipartite, name)
    solved = 0
    for seed in range(FIRST_SEED, FIRST_SEED + CASES):
        print("seed", seed)
        graph, *rest = build(random.Random(seed))
        ours = outcome(function, graph, *rest, backend="pdnet")
        theirs = outcome(reference, function, graph, *rest)
        if isinstance(ours, type) or isinstance(theirs, type):
            assert ours == theirs
        else:
            solved += 1
            yield graph, *rest, ours, theirs
    assert solved >= CASES // 10


def require_equal(kind, ours, theirs, *, is_amount=False):
    if kind == "floats" or (kind == "float_weights" and not is_amount):
        assert ours == pytest.approx(float(theirs), rel=1e-12, abs=1e-12)
    else:
        assert ours == theirs
        assert kind == "quarters" or type(ours) is int


def audit(kind, graph, flow):
    """Checks the form and the bounds of a flow. Returns its cost and each node's net inflow."""
    assert {u: set(row) for u, row in flow.items()} == {u: set(graph[u]) for u in graph}
    cost, inflow = 0, Counter()
    for u, v, key, attributes in nx.MultiDiGraph(graph).edges(keys=True, data=True):
        amount = flow[u][v][key] if graph.is_multigraph() else flow[u][v]
        assert type(amount) is int or (kind in ("quarters", "floats") and type(amount) is float)
        assert 0 <= amount <= attributes.get("capacity", math.inf)
        cost += Fraction(amount) * Fraction(attributes.get("weight", 0))
        inflow[u] -= amount
        inflow[v] += amount
    return cost, inflow


def require_inflow(kind, graph, inflow, demands):
    for node in graph:
        require_equal(kind, inflow[node], demands.get(node, 0), is_amount=True)


def require_same_cost(kind, ours, theirs):
    assert ours == (pytest.approx(float(theirs), 1e-12, 1e-12) if "float" in kind else theirs)


def with_terminals(kind):
    def build(rng):
        graph = random_graph(rng, kind, rng.choice((nx.DiGraph, nx.Graph)))
        return graph, *rng.sample(list(graph), 2)

    return build


@pytest.fixture(params=[kind for kind in KINDS if kind != "far_floats"])
def kind(request, caplog):
    """Also makes sure that it was pdnet that answered."""
    caplog.set_level(logging.INFO, "pdnet.networkx")
    yield request.param
    assert request.param == "huge" or not caplog.get_records("call")


def test_network_simplex(kind):
    def build(rng):
        graph = random_graph(rng, kind, rng.choice((nx.DiGraph, nx.MultiDiGraph)))
        add_demands(rng, kind, graph)
        return (graph,)

    for graph, (total, flow), (best, _) in cases("network_simplex", build, minding_cycles):
        cost, inflow = audit(kind, graph, flow)
        require_inflow(kind, graph, inflow, nx.get_node_attributes(graph, "demand"))
        require_equal(kind, total, best)
        require_same_cost(kind, cost, best)
        assert nx.min_cost_flow(graph, backend="pdnet") == flow
        assert nx.min_cost_flow_cost(graph, backend="pdnet") == total


def test_max_flow_min_cost(kind):
    solved = cases("max_flow_min_cost", with_terminals(kind), minding_cycles)
    for graph, source, sink, flow, best in solved:
        cost, inflow = audit(kind, graph, flow)
        value = nx.maximum_flow_value(exact(graph), source, sink, backend="networkx")
        require_inflow(kind, graph, inflow, {source: -value, sink: value})
        require_same_cost(kind, cost, nx.cost_of_flow(nx.DiGraph(exact(graph)), best))


def test_maximum_flow(kind):
    for graph, source, sink, ours, theirs in cases("maximum_flow", with_terminals(kind)):
        value, flow = ours
        require_equal(kind, value, theirs[0], is_amount=True)
        require_inflow(kind, graph, audit(kind, graph, flow)[1], {source: -value, sink: value})
        assert nx.maximum_flow_value(graph, source, sink, backend="pdnet") == value
        assert nx.minimum_cut_value(graph, source, sink, backend="pdnet") == value


def test_minimum_cut_has_the_same_sides(kind):
    for *_, (value, sides), (best, their_sides) in cases("minimum_cut", with_terminals(kind)):
        require_equal(kind, value, best, is_amount=True)
        assert sides == their_sides


@pytest.mark.parametrize("kind", ["small"], indirect=True)
def test_undirected_views_whose_directions_differ(kind):
    def build(rng):
        graph = random_graph(rng, kind, nx.DiGraph)
        for *_, attributes in graph.edges(data=True):
            attributes["weight"] = small(rng)  # so that no cycle pays
        return graph.to_undirected(as_view=True), *rng.sample(list(graph), 2)

    for *_, ours, theirs in cases("minimum_cut", build, as_given):
        assert ours == theirs
    for *_, ours, theirs in cases("maximum_flow", build, as_given):
        assert ours[0] == theirs[0]
    for view, *_, ours, theirs in cases("max_flow_min_cost", build, as_given):
        assert nx.cost_of_flow(nx.DiGraph(view), ours) == nx.cost_of_flow(nx.DiGraph(view), theirs)


@pytest.mark.parametrize("kind", ["far_floats"], indirect=True)
def test_minimum_cut_minds_capacities_far_below_its_value(kind):
    for *_, (value, sides), (best, their_sides) in cases("minimum_cut", with_terminals(kind)):
        assert value == pytest.approx(float(best), rel=1e-12, abs=0)
        assert sides == their_sides


@pytest.mark.parametrize("kind", ["small", "quarters", "floats"], indirect=True)
def test_minimum_weight_full_matching(kind):
    pytest.importorskip("scipy")

    def build(rng):
        graph = random_graph(rng, kind, rng.choice((nx.DiGraph, nx.Graph)))
        for *_, attributes in graph.edges(data=True):
            if rng.random() < 0.1:
                attributes["weight"] = math.inf
        return graph, rng.sample(list(graph), rng.randint(1, len(graph) - 1))

    def total(graph, top, matching):
        return sum(graph[u][matching[u]].get("weight", 1) for u in top if u in matching)

    name = "minimum_weight_full_matching"
    for graph, top, ours, theirs in cases(name, build, as_given):
        assert len(ours) == len(theirs)
        assert all(ours[ours[u]] == u and (u in top) != (ours[u] in top) for u in ours)
        require_equal(kind, total(graph, top, ours), total(graph, top, theirs))
