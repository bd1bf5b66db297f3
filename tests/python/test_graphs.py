import math
import re

import networkx as nx
import numpy as np
import pdnet
import pytest

pytestmark = pytest.mark.filterwarnings("error")


def roads(kind=nx.DiGraph, demand=5, **first):
    """Five units from the mill to the port: four directly, and one through the town."""
    graph = kind()
    graph.add_node("mill", demand=-5)
    graph.add_node("port", demand=demand)
    graph.add_edge("mill", "town", weight=2, lanes=9)
    graph.add_edge("town", "port", weight=1, lanes=9)
    graph.add_edge("mill", "port", **{"weight": 1, "capacity": 4, "lanes": 1, **first})
    return graph


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
def test_graphs_agree_with_networkx(kind):
    graph = kind()
    graph.add_node("plant", demand=-7)
    graph.add_node(("shop", 1), demand=np.int64(7))
    graph.add_node("idle")
    graph.add_edge("plant", ("shop", 1), weight=1, capacity=2)
    graph.add_edge("plant", ("shop", 1), weight=2, capacity=3)
    graph.add_edge("plant", 0, weight=4)
    graph.add_edge(0, ("shop", 1))
    result = pdnet.solve_graph(graph)
    assert (result.objective, result.flow) == nx.network_simplex(graph)
    assert result.potential["plant"] - result.potential[0] == 4


def test_graph_proofs_use_its_labels():
    graph = nx.DiGraph([("a", "b", {"capacity": 1, "least": 1})])
    with pytest.raises(pdnet.InfeasibleError, match="'b'") as infeasible:
        pdnet.solve_graph(graph, lower="least")
    assert infeasible.value.cut == ["b"]
    with pytest.raises(pdnet.UnboundedError) as unbounded:
        pdnet.solve_graph(nx.MultiDiGraph([("a", "a", {"weight": -1})]))
    assert unbounded.value.cycle == [("a", "a", 0)]
    with pytest.raises(TypeError, match="directed"):
        pdnet.solve_graph(nx.Graph())


def test_a_cut_names_the_edges_that_limit_it():
    with pytest.raises(pdnet.InfeasibleError) as error:
        pdnet.solve_graph(roads(), capacity=lambda u, v, data: data["lanes"] / 4)
    assert str(error.value) == (
        "infeasible: 'mill' must ship out 5, but the edges that leave it allow only 2.5:"
        " 'mill' to 'town' (2.25) and 'mill' to 'port' (0.25)"
    )


def test_a_solver_starts_from_a_graph_in_another_order():
    graph = nx.grid_2d_graph(20, 20).to_directed()
    nx.set_edge_attributes(graph, {e: sum(e[0]) * e[1][0] % 7 + 1 for e in graph.edges}, "weight")
    nx.set_node_attributes(graph, {(0, 0): -3, (19, 19): 3}, "demand")
    nx.set_edge_attributes(graph, 2, "capacity")
    solver = pdnet.Solver(warm_start=True, algorithm="simplex")
    first = solver.solve_graph(graph)
    turned = nx.DiGraph()
    turned.add_nodes_from(reversed(list(graph.nodes(data=True))))
    turned.add_edges_from(graph.edges(data=True))
    second = solver.solve_graph(turned)
    assert (second.objective, second.statistics["warm_started"]) == (first.objective, 1)
    assert second.statistics["pivots"] < first.statistics["pivots"] / 2
    for u, v, weight in graph.edges(data="weight"):
        reduced_cost = weight - second.potential[u] + second.potential[v]
        assert reduced_cost == 0 or second.flow[u][v] == (0 if reduced_cost > 0 else 2)


def test_a_cut_names_long_labels_in_full():
    label = "the warehouse on the north bank of the river"
    graph = nx.DiGraph([("a", label, {"least": 3})])
    with pytest.raises(pdnet.InfeasibleError, match=label):
        pdnet.solve_graph(graph, lower="least")


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    ("sources", "objective"),
    [
        ({}, 7),
        ({"capacity": lambda u, v, data: 2 * data["lanes"]}, 11),
        ({"weight": lambda u, v, data: data["weight"] + 10 * (u == "town")}, 17),
        ({"lower": lambda u, v, data: 3 * (v == "town")}, 11),
        ({"demand": lambda node, data: 2 * data.get("demand", 0)}, 22),
        ({"capacity": None}, 5),
    ],
)
def test_names_and_functions(kind, sources, objective):
    assert pdnet.solve_graph(roads(kind), **sources).objective == objective


@pytest.mark.parametrize(
    ("role", "noun", "objective"),
    [("weight", "edge", 0), ("capacity", "edge", 5), ("demand", "node", 0)],
)
def test_a_name_that_nothing_has_draws_a_warning(role, noun, objective):
    words = f"{role}='typo' is not an attribute of any {noun}"
    with pytest.warns(UserWarning, match=words) as caught:
        assert pdnet.solve_graph(roads(), **{role: "typo"}).objective == objective
    assert [warning.filename for warning in caught] == [__file__]


def test_only_names_that_are_given_must_occur():
    bare = nx.DiGraph([("a", "b")])
    assert pdnet.solve_graph(bare).flow == {"a": {"b": 0}, "b": {}}
    with pytest.warns(UserWarning, match="weight='weight'"):
        pdnet.solve_graph(bare, weight="weight")


@pytest.mark.parametrize(
    ("supply", "capacity"),
    [(0.7, np.float32(0.7)), (np.float32(0.1), 0.1), (np.uint8(200), np.array(200))],
)
def test_numpy_numbers_mean_what_they_print(supply, capacity):
    graph = nx.DiGraph([("a", "b", {"capacity": capacity, "weight": 1}), ("b", "a")])
    amount = float(str(supply))
    nx.set_node_attributes(graph, {"a": -amount, "b": supply}, "demand")
    assert pdnet.solve_graph(graph).flow["a"]["b"] == amount


def test_an_infinite_weight_forbids_the_edge():
    result = pdnet.solve_graph(roads(weight=math.inf))
    assert (result.objective, result.flow["mill"]) == (15, {"town": 5, "port": 0})
    with pytest.raises(pdnet.InfeasibleError, match="'mill'"):
        pdnet.solve_graph(roads(), weight=lambda u, v, _: math.inf if v == "town" else 1)


def test_a_function_sees_each_parallel_edge():
    graph = roads(nx.MultiDiGraph)
    graph.add_edge("mill", "port", weight=2, lanes=3)
    result = pdnet.solve_graph(graph, capacity=lambda u, v, data: data["lanes"])
    assert result.flow["mill"]["port"] == {0: 1, 1: 3}


@pytest.mark.parametrize(
    ("sources", "error", "message"),
    [
        ({"lower": "least"}, ValueError, "lower='least' is not an attribute of any edge"),
        ({"capacity": 3}, ValueError, "capacity=3 is not an attribute of any edge"),
        ({"demand": {"mill": -5}}, TypeError, "demand must be a name or a function, not a dict"),
        ({"weight": lambda *_: None}, TypeError, "edge ('mill', 'town'): weight must be a real"),
    ],
)
def test_no_data_is_dropped_silently(sources, error, message):
    with pytest.raises(error, match=re.escape(message)):
        pdnet.solve_graph(roads(), **sources)


@pytest.mark.parametrize(
    ("data", "error", "start"),
    [
        (
            {"weight": "7"},
            TypeError,
            "edge ('mill', 'port'): weight must be a real number, not '7'",
        ),
        ({"capacity": [1, 2]}, TypeError, "edge ('mill', 'port'): capacity must be a real number"),
        ({"demand": None}, TypeError, "node 'port': demand must be a real number, not None"),
        ({"capacity": -1}, ValueError, "edge ('mill', 'port'): upper bound -1 is below"),
        ({"weight": math.nan}, ValueError, "edge ('mill', 'port'): the weight is NaN"),
        ({"demand": math.nan}, ValueError, "node 'port': the negated demand is NaN"),
        ({"weight": -math.inf}, ValueError, "edge ('mill', 'port'): the weight is -infinity"),
        ({"least": math.inf}, ValueError, "edge ('mill', 'port'): the lower bound is infinite"),
        ({"least": 5}, ValueError, "edge ('mill', 'port'): upper bound 4 is below lower bound 5"),
        ({"least": 1, "weight": math.inf}, ValueError, "edge ('mill', 'port'): an infinite weight"),
        ({"q": -0.5}, ValueError, "edge ('mill', 'port'): the quadratic cost -0.5 is negative"),
        ({"demand": math.inf}, pdnet.Error, "node 'port': the demand is infinite, but not a limit"),
        ({"weight": 2**61}, OverflowError, f"edge ('mill', 'port'): the weight {2**61} is beyond"),
        ({"least": -(2**62) - 1}, OverflowError, "edge ('mill', 'port'): the lower bound -46"),
        ({"weight": 10**400}, OverflowError, "edge ('mill', 'port'): the weight = 1000"),
        ({"demand": 10**400}, OverflowError, "node 'port': the negated demand = -1000"),
    ],
)
def test_errors_name_the_node_or_edge(data, error, start):
    names = {role: name for role, name in (("lower", "least"), ("quadratic", "q")) if name in data}
    with pytest.raises(error, match="^" + re.escape(start)):
        pdnet.solve_graph(roads(**data), **names)


def test_an_unlimited_supply_is_not_blamed_where_it_is_allowed():
    graph = roads(demand=math.inf)
    graph.nodes["mill"]["demand"] = -math.inf
    with pytest.raises(pdnet.Error, match=r"^node 'port': the demand is infinite"):
        pdnet.solve_graph(graph, supply_mode="supply_limit")


def test_the_text_of_a_refused_parameter_is_left_alone():
    with pytest.raises(pdnet.InvalidArgumentError, match="node 1") as caught:
        pdnet.solve_graph(roads(weight=math.nan), algorithm="node 1")
    assert "port" not in str(caught.value)


def test_a_limit_that_no_single_number_passes_is_given_by_position():
    graph = nx.DiGraph([("a", "b", {"least": 2**62}), ("a", "c", {"least": 2**62})])
    with pytest.raises(pdnet.OutOfRangeError, match=r"^node 0: .* in the graph's order"):
        pdnet.solve_graph(graph, lower="least")
