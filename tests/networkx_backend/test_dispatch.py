"""How NetworkX reaches the backend, what comes back, and what is left to NetworkX."""

import copy
import logging
import math
import os
import pickle
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from inspect import signature

import networkx as nx
import numpy as np
import pytest

pytestmark = pytest.mark.filterwarnings("error")


def roads(kind=nx.DiGraph, number=int, **direct):
    """Five units from the mill to the port: four directly at 1, and one through the town at 3."""
    graph = kind()
    graph.add_node("mill", demand=number(-5))
    graph.add_node("port", demand=number(5))
    graph.add_edge("mill", "town", weight=number(2), capacity=number(9))
    graph.add_edge("town", "port", weight=number(1))
    graph.add_edge("mill", "port", **{"weight": number(1), "capacity": number(4), **direct})
    return graph


@pytest.fixture
def log(caplog):
    """Has a record for each call that is left to NetworkX."""
    caplog.set_level(logging.INFO, "pdnet.networkx")
    return caplog


@pytest.fixture
def priority():
    with nx.config.backend_priority(algos=["pdnet"]):
        yield


def run_python(program, **environment):
    command = [sys.executable, "-W", "error", "-c", program]
    return subprocess.check_output(command, env=os.environ | environment, text=True).split()


def test_importing_networkx_does_not_load_pdnet():
    program = "import networkx, sys; print('pdnet' in sys.modules, 'numpy' in sys.modules)"
    assert run_python(program) == ["False", "False"]


def test_the_environment_variable_serves_an_unchanged_program():
    program = """
import networkx as nx
del nx.algorithms.flow.maxflow.default_flow_func  # so that NetworkX cannot answer
graph = nx.complete_graph(5)
nx.set_edge_attributes(graph, 2, "capacity")
print(nx.maximum_flow_value(graph, 0, 1), nx.maximum_flow_value(graph, 0, 2), nx.diameter(graph))
"""
    assert run_python(program, NETWORKX_BACKEND_PRIORITY="pdnet") == ["8", "8", "1"]


def test_the_description_lists_the_functions_with_their_parameters():
    from _pdnet_networkx_info import FUNCTIONS
    from pdnet._networkx import Backend

    protocol = {"can_run", "convert_from_nx", "convert_to_nx"}
    assert {name for name in vars(Backend) if name[0] != "_"} == {*FUNCTIONS, *protocol}
    for name in FUNCTIONS:
        theirs = getattr(nx, name, None) or getattr(nx.bipartite, name)
        assert "pdnet" in theirs.backends
        named = [p for p in signature(theirs.orig_func).parameters.values() if p.name != "kwargs"]
        ours = signature(getattr(Backend, name)).parameters.values()
        assert [(p.name, p.default) for p in ours] == [(p.name, p.default) for p in named]


def test_edits_that_bypass_the_cache_are_seen(priority):
    graph = roads()
    assert nx.min_cost_flow_cost(graph) == 7
    graph["mill"]["port"]["weight"] = 2
    assert nx.min_cost_flow_cost(graph) == 11
    graph.nodes["mill"]["demand"], graph.nodes["port"]["demand"] = -1, 1
    assert nx.min_cost_flow_cost(graph) == 2
    assert nx.maximum_flow_value(graph, "mill", "port") == 13
    graph["town"]["port"]["capacity"] = 1
    assert nx.maximum_flow_value(graph, "mill", "port") == 5


def test_copies_made_after_a_call_have_their_own_answers(priority):
    graph = roads()
    nx.min_cost_flow(graph)
    for other in (graph.copy(), copy.deepcopy(graph), pickle.loads(pickle.dumps(graph))):
        other["mill"]["port"]["capacity"] = 5
        assert (nx.min_cost_flow_cost(other), nx.min_cost_flow_cost(graph)) == (5, 7)


def test_a_call_leaves_the_graph_as_it_was():
    graph = roads()
    nx.max_flow_min_cost(graph, "mill", "port", backend="pdnet")
    assert nx.utils.graphs_equal(graph, roads())


def test_views_and_other_names_of_attributes(log):
    graph = roads(toll=10, lanes=1)
    view = nx.restricted_view(graph, [], [("mill", "port")])
    assert nx.min_cost_flow_cost(view, backend="pdnet") == 15
    assert nx.minimum_cut(graph.reverse(copy=False), "port", "mill", backend="pdnet") == (
        13,
        ({"port", "town"}, {"mill"}),
    )
    assert nx.min_cost_flow_cost(G=graph, weight="toll", backend="pdnet") == 0
    assert nx.min_cost_flow_cost(graph, "demand", "lanes", backend="pdnet") == 13
    assert nx.min_cost_flow_cost(graph, None, None, None, backend="pdnet") == 0
    assert not log.records


@pytest.mark.parametrize("order", ["st", "ts"])
def test_an_undirected_view_gives_each_edge_one_capacity(order, log):
    graph = nx.DiGraph()
    graph.add_nodes_from(order)
    graph.add_edges_from([("s", "t", {"capacity": 7}), ("t", "s", {"capacity": 1})])
    view = graph.to_undirected(as_view=True)
    for ends in ("st", "ts"):
        assert nx.maximum_flow_value(view, *ends, backend="pdnet") == {"st": 7, "ts": 1}[order]
    assert not log.records


def test_a_matching_comes_in_the_order_of_networkx():
    pytest.importorskip("scipy")
    graph = nx.Graph()
    graph.add_weighted_edges_from([(3, 4, 1), (1, 6, 1), (2, 5, 1), (3, 5, 9), (0, 5, 9)])
    for top in ([3, 2, 1, 0], [6, 5, 4]):
        ours, theirs = (
            nx.bipartite.minimum_weight_full_matching(graph, top, backend=backend)
            for backend in ("pdnet", "networkx")
        )
        assert list(ours.items()) == list(theirs.items())


@pytest.mark.parametrize(
    ("graph", "flow_type", "cost_type"),
    [
        (roads(), int, int),
        (roads(number=np.int8), int, int),
        (roads(weight=True), int, int),
        (roads(weight=1.0), int, float),
        (roads(number=float), float, float),
        (roads(number=np.float32), float, float),
        (roads(number=np.float64), float, float),
        (roads(capacity=4.0), float, float),
    ],
)
def test_types_follow_the_data(graph, flow_type, cost_type, log):
    cost, flow = nx.network_simplex(graph, backend="pdnet")
    assert (cost, flow) == (7, {"mill": {"town": 1, "port": 4}, "port": {}, "town": {"port": 1}})
    assert (type(flow["mill"]["port"]), type(cost)) == (flow_type, cost_type)
    value = nx.maximum_flow_value(graph, "mill", "port", backend="pdnet")
    assert (value, type(value)) == (13, flow_type)
    assert not log.records


@pytest.mark.parametrize("plenty", [1e9, 1e30, 100.5, math.inf, sys.maxsize, 10**400])
def test_a_capacity_that_is_not_reached_leaves_ints(plenty, log):
    graph = roads()
    graph["town"]["port"]["capacity"] = plenty
    cost, flow = nx.network_simplex(graph, backend="pdnet")
    value, most = nx.maximum_flow(graph, "mill", "port", backend="pdnet")
    assert repr([cost, flow["town"]["port"], value, most["town"]["port"]]) == "[7, 1, 13, 9]"
    assert not log.records


def test_a_total_beyond_64_bits_is_exact(log):
    graph = roads(number=lambda x: x * (2**55 + 1))
    assert nx.min_cost_flow_cost(graph, backend="pdnet") == 7 * (2**55 + 1) ** 2
    assert not log.records


@pytest.mark.parametrize(
    "number", [Fraction, Decimal, lambda x: x * 10**30, lambda x: x * (2**61 + 1)]
)
def test_other_numbers_are_left_to_networkx(number, log):
    cost = nx.min_cost_flow_cost(roads(number=number), backend="pdnet")
    assert (cost, type(cost)) == (7 * number(1) ** 2, type(number(1)))
    assert "min_cost_flow_cost is left to NetworkX" in log.text


def test_the_largest_int64_is_a_number_like_any_other():
    graph = nx.DiGraph([(0, 1, {"weight": sys.maxsize, "capacity": sys.maxsize})])
    assert nx.maximum_flow_value(graph, 0, 1, backend="pdnet") == sys.maxsize
    assert nx.max_flow_min_cost(graph, 0, 1, backend="pdnet")[0][1] == sys.maxsize
    assert nx.bipartite.minimum_weight_full_matching(graph, iter([0]), backend="pdnet") == {
        0: 1,
        1: 0,
    }


def test_free_self_loops_carry_nothing_and_paying_ones_are_full(log):
    graph = roads(nx.MultiDiGraph)
    graph.add_edge("town", "town", "free", capacity=3)
    graph.add_edge("town", "town", "paying", capacity=3, weight=-2)
    cost, flow = nx.network_simplex(graph, backend="pdnet")
    assert (cost, flow["town"]["town"]) == (1, {"free": 0, "paying": 3})
    assert not log.records


def test_a_maximum_flow_ignores_negative_capacities(log):
    assert nx.maximum_flow_value(roads(capacity=-4), "mill", "port", backend="pdnet") == 9
    assert not log.records


def test_max_flow_min_cost_meets_the_demands_of_other_nodes(log):
    graph = roads()
    graph.add_nodes_from([("farm", {"demand": -2}), ("town", {"demand": 2})])
    graph.add_edge("farm", "town")
    flow = nx.max_flow_min_cost(graph, "mill", "port", backend="pdnet")
    assert flow == nx.max_flow_min_cost(graph, "mill", "port", backend="networkx")
    assert flow["farm"] == {"town": 2}
    assert not log.records


def test_demands_that_balance_as_floats_are_met(log):
    graph = nx.DiGraph()
    graph.add_nodes_from(range(3), demand=-1 / 3)
    graph.add_node("whole", demand=1)
    graph.add_edges_from([(part, "whole") for part in range(3)], weight=1)
    assert nx.min_cost_flow_cost(graph, backend="pdnet") == pytest.approx(1, rel=1e-14)
    assert not log.records


def test_failures_name_their_cause():
    graph = roads(capacity=1)
    graph["mill"]["town"]["capacity"] = 2
    with pytest.raises(nx.NetworkXUnfeasible, match=r"'mill' must ship out 5, .* only 3"):
        nx.min_cost_flow(graph, backend="pdnet")
    graph = roads()
    graph.add_edge("port", "town", weight=-2)
    with pytest.raises(nx.NetworkXUnbounded, match=r"'port' and 'town'|'town' and 'port'"):
        nx.min_cost_flow(graph, backend="pdnet")
    with pytest.raises(nx.NetworkXUnbounded, match="path without a limit"):
        nx.minimum_cut(graph, "town", "port", backend="pdnet")


def unbalanced(demand):
    graph = roads()
    graph.nodes["port"]["demand"] = demand
    return graph


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (nx.min_cost_flow, [nx.DiGraph()]),
        (nx.min_cost_flow, [roads(nx.Graph)]),
        (nx.min_cost_flow, [roads(weight=math.inf)]),
        (nx.min_cost_flow, [roads(weight="one")]),
        (nx.min_cost_flow, [roads(capacity=-1)]),
        (nx.min_cost_flow, [roads(capacity=None)]),
        (nx.min_cost_flow, [unbalanced(6)]),
        (nx.min_cost_flow, [unbalanced(5 + 1e-9)]),
        (nx.min_cost_flow, [unbalanced(math.inf)]),
        (nx.maximum_flow, [roads(), "mill", "mill"]),
        (nx.maximum_flow, [roads(), "mill", "moon"]),
        (nx.minimum_cut, [roads(nx.MultiDiGraph), "mill", "port"]),
        (nx.max_flow_min_cost, [roads(nx.MultiDiGraph), "mill", "port"]),
        (nx.max_flow_min_cost, [roads(capacity=-1), "mill", "port"]),
        (nx.bipartite.minimum_weight_full_matching, [roads(nx.Graph)]),
        (nx.bipartite.minimum_weight_full_matching, [roads(), []]),
        (nx.bipartite.minimum_weight_full_matching, [roads(weight=math.nan), ["mill"]]),
        (nx.bipartite.minimum_weight_full_matching, [roads(weight=-math.inf), ["mill"]]),
    ],
)
def test_faulty_data_raise_what_networkx_raises(function, arguments):
    errors = []
    for backend in ("pdnet", "networkx"):
        with pytest.raises((nx.NetworkXException, TypeError, ValueError)) as raised:
            function(*arguments, backend=backend)
        errors.append((raised.type, str(raised.value), raised.value.__context__))
    assert errors[0] == errors[1]


def test_options_of_an_algorithm_are_declined(priority):
    calls = []

    def own(*arguments, **keywords):
        calls.append(arguments)
        return nx.flow.dinitz(*arguments, **keywords)

    ends = roads(), "mill", "port"
    assert nx.maximum_flow_value(*ends, flow_func=own) == 13
    assert len(calls) == 1
    assert nx.maximum_flow_value(*ends, flow_func=nx.flow.edmonds_karp, cutoff=4) == 4
    assert nx.maximum_flow_value(*ends, flow_func=nx.flow.edmonds_karp, backend="pdnet") == 13
    for options in ({"flow_func": own}, {"cutoff": 4}, {"capacity": len}):
        with pytest.raises(NotImplementedError):
            nx.maximum_flow_value(*ends, **options, backend="pdnet")
