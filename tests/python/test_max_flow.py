import math
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pdnet
import pytest
from exact_reference import exact
from seeds import generator

DIAMOND = {"tail": [0, 0, 1, 2], "head": [1, 2, 3, 3], "capacity": [4, 2, 3, 2]}


def diamond(**changes):
    return pdnet.max_flow(**{**DIAMOND, "source": 0, "sink": 3, **changes})


def exact_cut(tail, head, capacity, nodes):
    """The value and the smallest source side from node 0 to node 1, in fractions."""
    graph = nx.DiGraph()
    graph.add_nodes_from(range(nodes))
    # Reversed, as NetworkX gives the smallest sink side.
    for start, end, amount in zip(head.tolist(), tail.tolist(), capacity.tolist(), strict=True):
        before = graph.get_edge_data(start, end, {"capacity": 0})["capacity"]
        graph.add_edge(start, end, capacity=before + exact(amount))
    value, (_, side) = nx.minimum_cut(graph, 1, 0)
    return value, side


def has_cycle(tail, head, flow):
    carrying = nx.DiGraph(list(zip(tail[flow > 0], head[flow > 0], strict=True)))
    return not nx.is_directed_acyclic_graph(carrying)


@pytest.mark.parametrize(
    ("changes", "value", "side"),
    [
        ({}, 5, [0, 1]),
        ({"capacity": 1}, 2, [0]),
        ({"capacity": [math.inf, 2, 3, pdnet.INF]}, 5, [0, 1]),
        ({"capacity": [0.3, 0.1, 0.2, 0.1]}, 0.3, [0, 1]),
        ({"capacity": np.array([4.0, 2, 3, 2])}, 5.0, [0, 1]),
        ({"capacity": np.array([4, 2, 3, 2], np.float32) / 8}, 0.625, [0, 1]),
        ({"capacity": [1e300, 1e-300, 3e-300, 1e300]}, 4e-300, [0, 1]),
        ({"capacity": [1e300, 1e-300, 3e299, 1e300]}, 3e299, [0, 1]),
        ({"capacity": [10**30, 2, 3, 2]}, 5.0, [0, 1]),
        ({"capacity": [2**60 + 1, 2, 2**61, 2]}, 2**60 + 3, [0]),
        ({"source": 3, "sink": 0}, 0, [3]),
        ({"sink": 5}, 0, [0, 1, 2, 3]),
        ({"tail": [], "head": [], "capacity": []}, 0, [0]),
        (
            {"tail": [1], "head": [2], "capacity": 7, "source": 1, "sink": 2, "index_base": 1},
            7,
            [0],
        ),
    ],
)
def test_forms_of_input(changes, value, side):
    result = diamond(**changes)
    assert (result.value, type(result.value)) == (value, type(value))
    assert np.flatnonzero(result.source_side).tolist() == side


def test_result():
    result = diamond(nodes=5)
    assert result.flow.tolist() == [3, 2, 3, 2]
    assert result.source_side.tolist() == [True, True, False, False, False]
    assert result.statistics["method"] == "max_flow"


@pytest.mark.parametrize(
    ("changes", "error", "cause"),
    [
        ({"capacity": [4, -2, 3, 2]}, ValueError, "arc 1: the capacity is negative"),
        ({"capacity": [4, 2, -0.5, 2]}, ValueError, "arc 2: the capacity is negative"),
        ({"capacity": [4, 2, 3, math.nan]}, ValueError, "arc 3: the capacity is NaN"),
        ({"capacity": [4, 2]}, ValueError, "capacity has 2 entries"),
        ({"capacity": 1.5e308}, OverflowError, "largest double"),
        ({"head": [1, 2, -1, 3]}, ValueError, "arc 2: head -1 is not a node"),
        ({"nodes": 3, "sink": 2}, ValueError, "arc 2: head 3 is not a node"),
        ({"source": -1}, ValueError, "the source -1 is not a node"),
        ({"sink": 0}, ValueError, "both source and sink"),
        ({"sink": 2**64 + 3}, OverflowError, "sink"),
        ({"sink": 3.5}, TypeError, "integer"),
        ({"time_limit": 0}, pdnet.TimeLimitError, "time limit"),
        ({"progress": lambda _: True}, pdnet.CancelledError, "interrupted"),
    ],
)
def test_refusals(changes, error, cause):
    with pytest.raises(error, match=cause):
        diamond(**changes)


@pytest.mark.parametrize("other", [2, 0.5])
def test_an_unlimited_path_is_named(other):
    with pytest.raises(pdnet.UnboundedError) as caught:
        diamond(capacity=[math.inf, math.inf, other, math.inf])
    assert caught.value.cycle == [1, 3]


@pytest.mark.parametrize("kind", ["cents", "cents and plenty", "long", "of all sizes"])
def test_real_capacities(kind):
    random = generator(1)
    for _ in range(40):
        nodes, arcs = 8, 30
        tail, head = random.integers(0, nodes, (2, arcs))
        capacity = random.random(arcs) if kind == "long" else random.integers(0, 9, arcs) / 100
        if kind == "cents and plenty":
            capacity[(tail == 0) & (head != 1)] = random.choice([1e9, 1e30])
        if kind == "of all sizes":
            capacity = np.exp(random.uniform(-200, 200, arcs))
        result = pdnet.max_flow(tail, head, capacity, 0, 1, nodes=nodes)
        value, side = exact_cut(tail, head, capacity, nodes)
        flow, error = result.flow, result.statistics["objective_error"]
        assert 0 <= value - Fraction(result.statistics["objective"]) <= error <= 1e-9 * value
        assert ((flow >= 0) & (flow <= capacity)).all()
        shipped = np.bincount(tail, flow, nodes) - np.bincount(head, flow, nodes)
        assert np.allclose(
            shipped, [result.value, -result.value, *[0] * 6], 0, 1e-14 * float(value)
        )
        assert not has_cycle(tail, head, flow)
        leaves = result.source_side[tail] & ~result.source_side[head]
        assert math.isclose(capacity[leaves].sum(), value, rel_tol=1e-9)
        if "cents" in kind:
            assert error == 0
            assert set(np.flatnonzero(result.source_side)) == side


@pytest.mark.parametrize("unit", [1, Decimal("0.25")])
def test_files_take_the_same_path(tmp_path, unit):
    random = generator(2)
    tail, head, capacity = random.integers(0, 30, (3, 200))
    lines = [
        f"a {t + 1} {h + 1} {int(u) * unit}" for t, h, u in zip(tail, head, capacity, strict=True)
    ]
    problem, solution = tmp_path / "problem", tmp_path / "solution"
    problem.write_text("\n".join(["p max 30 200", "n 1 s", "n 2 t", *lines, ""]))
    solver = pdnet.Solver()
    found = solver.solve_file(problem)
    solver.write_solution(solution, duals=True)
    solver.check_solution(problem, solution)
    result = pdnet.max_flow(tail, head, capacity * float(unit), 0, 1)
    assert (
        found.objective == result.value == pdnet.solve_file(problem, algorithm="simplex").objective
    )
    assert (found.flow == result.flow).all()
    assert (found.potential == result.source_side).all()


def test_a_file_is_still_exact_where_its_numbers_lie_far_apart(tmp_path):
    (tmp_path / "problem").write_text("p max 2 2\nn 1 s\nn 2 t\na 1 2 1e12\na 1 2 1e-12\n")
    found = pdnet.solve_file(tmp_path / "problem").statistics["objective"]
    assert found == Decimal("1000000000000.000000000001")


@pytest.mark.parametrize("base", [0, 1])
def test_several_sources_and_sinks(base):
    tail, head = np.array([[0, 1, 1, 2, 2, 3], [2, 2, 0, 3, 4, 4]]) + base
    sources, sinks = np.array([[0, 1], [3, 4]]) + base
    result = pdnet.max_flow(
        tail, head, [3, 4, 9, 2, 4, 9], sources, sinks, routes=True, index_base=base
    )
    assert result.value == 6
    assert result.flow[2:].tolist() == [0, 2, 4, 0]
    assert result.source_side.tolist() == [True, True, True, False, False]
    for route in result.routes:
        arcs = np.array(route.arcs) - base
        assert route.nodes == [tail[arcs[0]], *head[arcs]]
    for source, words in ([], "no source"), ([base, 9], "source 9"), (sinks, "both a source"):
        with pytest.raises(pdnet.InvalidArgumentError, match=words):
            pdnet.max_flow(tail, head, 1, source, sinks, nodes=5, index_base=base)
