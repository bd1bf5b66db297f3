"""Arcs without a lower bound, held to the same networks with a bound that cannot be reached."""

import math

import networkx as nx
import numpy as np
import pdnet
import pytest
from seeds import seeds

FAR = 10**7


def random_network(rng):
    nodes, arcs = rng.integers(1, 7), rng.integers(1, 10)
    tail, head = rng.integers(0, nodes, (2, arcs))
    supply = rng.integers(-5, 6, nodes)
    supply[0] -= supply.sum()
    upper = np.where(rng.random(arcs) < 0.4, pdnet.INF, rng.integers(-3, 9, arcs))
    lower = np.where(rng.random(arcs) < 0.6, -pdnet.INF, np.minimum(upper, 0))
    quadratic = rng.integers(0, 3, arcs) * rng.integers(2)
    return tail, head, supply, rng.integers(-4, 9, arcs), lower, upper, quadratic


def outcome_of(tail, head, supply, cost, lower, upper, quadratic, **options):
    try:
        return pdnet.solve(
            tail, head, supply, cost, lower=lower, upper=upper, quadratic=quadratic, **options
        )
    except (pdnet.InfeasibleError, pdnet.UnboundedError) as error:
        return error


def cycle_costs(cycle, tail, head, cost, lower, upper):
    """For each way round that is open."""
    for start in tail[cycle[0]], head[cycle[0]]:
        walks = [(start, 0)]
        for arc in cycle:
            ways = [(tail[arc], head[arc], cost[arc])] * int(upper[arc] == pdnet.INF)
            ways += [(head[arc], tail[arc], -cost[arc])] * int(lower[arc] == -pdnet.INF)
            walks = [(b, paid + c) for at, paid in walks for a, b, c in ways if a == at]
        yield from (paid for at, paid in walks if at == start)


@pytest.mark.parametrize("unit", [1, 0.1, math.pi])
def test_random_networks(unit):
    seen = set()
    for seed in seeds(400):
        tail, head, supply, cost, lower, upper, q = random_network(np.random.default_rng(seed))
        amounts = supply, lower, upper
        if unit != 1:
            amounts = [
                np.where(abs(x) == pdnet.INF, np.copysign(np.inf, x), x * unit) for x in amounts
            ]
        b, least, most = amounts
        found = outcome_of(tail, head, b, cost, least, most, q, routes=True)
        boxed = outcome_of(tail, head, b, cost, np.maximum(least, -FAR), np.minimum(most, FAR), q)
        seen.add(type(found))
        if isinstance(found, pdnet.InfeasibleError):
            assert isinstance(boxed, pdnet.InfeasibleError)
            inside = np.isin(np.arange(len(supply)), found.cut)
            out, into = inside[tail] & ~inside[head], ~inside[tail] & inside[head]
            assert supply[inside].sum() > sum(upper[out].tolist()) - sum(lower[into].tolist())
        elif isinstance(found, pdnet.UnboundedError):
            assert boxed.objective < -FAR / 2
            assert found.cost < 0
            assert found.cost in cycle_costs(found.cycle, tail, head, cost, lower, upper)
        else:
            flow, y = found.flow, found.potential
            assert flow.dtype.kind == ("i" if unit == 1 else "f")
            assert found.objective == pytest.approx(boxed.objective, abs=1e-6)
            assert found.objective == pytest.approx(cost @ flow + q @ flow**2, abs=1e-6)
            assert np.all((least <= flow) & (flow <= most))
            reduced, step = cost + 2 * q * flow - y[tail] + y[head], q if unit == 1 else 1e-6
            assert not np.any((reduced > step) & (flow > least) | (reduced < -step) & (flow < most))
            routed = np.zeros(len(flow))
            for route in found.routes:
                routed[route.arcs] += route.amount
            assert np.allclose(routed, abs(flow))
    assert len(seen) == 3


def test_one_infinity_for_all_keeps_integers():
    result = pdnet.solve([0, 0], [1, 1], [-6, 6], 0, lower=-math.inf, quadratic=[1, 2])
    assert result.flow.dtype == np.int64
    assert result.flow.tolist() == [-4, -2]


def test_a_warm_start_and_a_forbidden_arc():
    with pdnet.Solver(warm_start=True) as solver:
        for is_warm in 0, 1:
            result = solver.solve([0, 0], [1, 1], [-3, 3], [2, math.inf], lower=-math.inf, upper=1)
            assert result.flow.tolist() == [-3, 0]
            assert result.statistics["warm_started"] == is_warm


@pytest.mark.parametrize("cost", [1, 1.5])
def test_bounds_that_have_no_meaning(cost):
    with pytest.raises(pdnet.InvalidArgumentError, match="arc 0: the lower bound is"):
        pdnet.solve([0], [1], [0, 0], cost, lower=math.inf)
    with pytest.raises(pdnet.InvalidArgumentError, match="arc 0: the upper bound is -infinity"):
        pdnet.solve([0], [1], [0, 0], cost, lower=-pdnet.INF, upper=-pdnet.INF)


@pytest.mark.parametrize("amount", ["3", "2.5", "1e40"])
def test_files(tmp_path, amount):
    problem, solution = tmp_path / "pipes.min", tmp_path / "pipes.sol"
    arcs = "a 1 2 -inf 4 1\na 1 2 0 1 2\n"
    problem.write_text(f"p min 2 2\nn 1 -{amount}\nn 2 {amount}\n{arcs}")
    with pdnet.Solver() as solver:
        assert solver.solve_file(problem).flow.tolist() == [-float(amount), 0]
        solver.write_solution(solution, duals=True)
        solver.check_solution(problem, solution)
        assert solver.read(problem).lower[0] in (-pdnet.INF, -math.inf)
    problem.write_text("p min 2 1\na 1 2 inf inf 1\n")
    with pytest.raises(pdnet.FileError, match="2: the lower bound cannot be"):
        pdnet.read(problem)


def test_graphs_and_tables_name_the_way_round():
    graph = nx.DiGraph([("a", "b", {"weight": 5, "least": -math.inf}), ("a", "c", {"weight": 1})])
    graph.add_edge("c", "b", weight=1)
    arcs = {"from": list("aac"), "to": list("bcb"), "cost": [5, 1, 1], "lower": [-math.inf, 0, 0]}
    for solve in lambda: pdnet.solve_graph(graph, lower="least"), lambda: pdnet.solve_table(arcs):
        with pytest.raises(pdnet.UnboundedError, match=r"cycle of .*b'? to '?a.* costs -3"):
            solve()
    arcs["capacity"] = [math.inf, 2, 2]
    assert list(pdnet.solve_table(arcs).arcs["flow"]) == [-2, 2, 2]
