"""Quadratic costs, even ties and routes. PDNET_TEST_SCALE multiplies the number of random cases."""

import collections
import math
import random
from fractions import Fraction

import networkx as nx
import numpy as np
import pdnet
import pytest
from exact_reference import exact
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import spsolve
from seeds import generator, seeds
from test_magnitudes import MODES, OUTCOMES, SCALE, dimacs, random_problem

ROADS = {"tail": [0, 0, 0], "head": [1, 1, 1], "cost": [1, 2, 3]}


def grid(side, seed):
    """Real data, with a quarter of the arcs linear."""
    rng = generator(seed)
    node = np.arange(side * side).reshape(side, side)
    first = np.concatenate([node[:, :-1].ravel(), node[:-1].ravel()])
    second = np.concatenate([node[:, 1:].ravel(), node[1:].ravel()])
    tail, head = np.concatenate([first, second]), np.concatenate([second, first])
    supply = rng.normal(size=side * side)
    arcs = len(tail)
    cost, upper = rng.random(arcs), rng.uniform(1.5, 3, arcs)
    # The rows and the first column have room for all the supply, so every seed is feasible.
    upper[(abs(tail - head) == 1) | (tail % side == 0)] = abs(supply).sum()
    return {
        "tail": tail,
        "head": head,
        "supply": supply - supply.mean(),
        "cost": cost,
        "upper": upper,
        "quadratic": rng.random(arcs) * (rng.random(arcs) < 0.75),
    }


def test_integers_give_the_best_whole_flow():
    result = pdnet.solve(**ROADS, supply=[10, -10], quadratic=[4, 2, 1])
    assert (result.objective, result.flow.tolist()) == (82, [2, 3, 5])


@pytest.mark.parametrize("asked", [{"supply": [10.0, -10]}, {"supply": [10, -10], "flows": "real"}])
def test_floats_give_the_real_flow(asked):
    result = pdnet.solve(**ROADS, **asked, quadratic=[4, 2, 1])
    assert result.flow == pytest.approx(np.array([45, 83, 152]) / 28, abs=1e-10)
    error = abs(Fraction(result.statistics["objective"]) - Fraction(4547, 56))
    assert error <= result.statistics["objective_error"] < 1e-10


@pytest.mark.parametrize("unit", [0.01, math.pi])
def test_real_costs_can_have_whole_flows(unit):
    costs = {"cost": unit * np.array([1, 2, 3]), "quadratic": unit * np.array([4, 2, 1])}
    result = pdnet.solve(**ROADS | costs, supply=[10, -10], flows="integer")
    assert result.flow.tolist() == [2, 3, 5]
    assert result.objective == pytest.approx(82 * unit, rel=1e-13)
    assert (result.statistics["objective_error"] == 0) == (unit == 0.01)


@pytest.mark.parametrize("digits", [9, 12, 14])
@pytest.mark.parametrize("side", [6, 9, 80])
def test_real_potentials_meet_the_marginal_costs(side, digits):
    problem = grid(side, side)
    result = pdnet.solve(**problem, digits=digits)
    x, y = result.flow, result.potential
    size = problem["cost"] + 2 * problem["quadratic"] * x
    reduced = size - y[problem["tail"]] + y[problem["head"]]
    promised = 10.0 ** (3 - digits)
    assert reduced[x > 0].max() < promised
    assert reduced[x < problem["upper"] - promised].min() > -promised
    assert result.statistics["cost_error"] < promised
    shipped = np.bincount(problem["tail"], x) - np.bincount(problem["head"], x)
    assert shipped == pytest.approx(problem["supply"], abs=promised)


def test_the_iterations_do_not_grow_with_the_flows():
    problem = grid(30, 1)
    whole = {name: np.rint(100 * problem[name]).astype(np.int64) for name in ("cost", "quadratic")}
    counts = []
    for size in (10**3, 10**12):
        supply = np.rint(size * problem["supply"]).astype(np.int64)
        supply[0] -= supply.sum()
        log = []
        result = pdnet.solve(problem["tail"], problem["head"], supply, **whole, log=log.append)
        counts.append(result.statistics["iterations"] + sum("pieces" in line for line in log))
    assert counts[1] < 4 * counts[0]


@pytest.mark.parametrize("huge", [1e9, 1e18, 1e300])
def test_huge_numbers_that_are_not_met_take_no_digits(huge):
    result = pdnet.solve(
        [0, 0, 0, 0],
        [1, 1, 1, 1],
        [1.0, -1],
        cost=[0, 0, huge, 0],
        lower=[-huge, 0, 0, 0],
        upper=huge,
        quadratic=[1, 2, 0, huge * 1e6],
    )
    assert result.flow == pytest.approx([2 / 3, 1 / 3, 0, 0], abs=1e-10)


def test_the_scale_follows_flows_that_only_costs_pull():
    for q in (1e-30, 1.0, 1e30):
        result = pdnet.solve([0, 1], [1, 0], [0, 0], cost=[-2.0, 0], quadratic=[0, 3 * q])
        assert result.flow == pytest.approx([1 / (3 * q)] * 2, rel=1e-9)


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        ({"quadratic": [1, -1, 1]}, ValueError, "arc 1: quadratic cost -1 is negative"),
        ({"quadratic": [1, 1, -0.5]}, ValueError, "arc 2: quadratic cost -0.5 is negative"),
        ({"quadratic": [math.nan, 1, 1]}, ValueError, "arc 0: the quadratic cost is NaN"),
        ({"quadratic": math.inf}, ValueError, "the quadratic cost is infinite"),
        ({"quadratic": 2**61}, OverflowError, "quadratic cost .* beyond the limit of 2\\^60"),
        ({"quadratic": 2**59}, OverflowError, "marginal cost"),
        ({"quadratic": [1, 1]}, ValueError, "quadratic has 2 entries"),
        ({"quadratic": 1, "upper": 3.5, "flows": "integer"}, ValueError, "whole supplies"),
        ({"quadratic": 1, "upper": 3}, pdnet.InfeasibleError, "allow only 9"),
        ({"quadratic": 0.5, "upper": 3}, pdnet.InfeasibleError, "allow only 9"),
    ],
)
def test_refusals_name_their_cause(change, error, cause):
    with pytest.raises(error, match=cause):
        pdnet.solve(**ROADS, supply=[10, -10], **change)


@pytest.mark.parametrize("mode", MODES)
def test_numbers_of_any_size_are_solved_and_checked_or_refused(mode, tmp_path):
    solver = pdnet.Solver(supply_mode=mode)
    outcomes = collections.Counter()
    for seed in seeds(60 * SCALE):
        rng = random.Random(f"quadratic {mode} {seed}")
        problem = random_problem(rng, rng.choice([2, 17]), mode)
        problem["supply"] = [max(-1e305, min(size, 1e305)) for size in problem["supply"]]
        size = 10.0 ** rng.randint(-8, 8)
        lines = [
            f"{line} {size * rng.choice([0, 1, rng.random()])!r}" if line[0] == "a" else line
            for line in dimacs(problem).replace("p min", "p quad").splitlines()
        ]
        (tmp_path / "in").write_text("\n".join(lines))
        try:
            solver.solve_file(tmp_path / "in")
        except (*OUTCOMES, pdnet.OutOfRangeError) as error:
            outcomes[type(error)] += 1
            continue
        outcomes["optimal"] += 1
        solver.write_solution(tmp_path / "out", duals=True, nonzero=True)
        solver.check_solution(tmp_path / "in", tmp_path / "out")
    assert outcomes["optimal"] > 10


QUAD = "p quad 2 2\nn 1 3\nn 2 -3\na 1 2 0 9 0 1\na 1 2 0 9 1 1\n"


def test_a_file_keeps_its_quadratic_costs(tmp_path):
    (tmp_path / "in").write_text(QUAD)
    problem = pdnet.read(tmp_path / "in")
    assert problem.quadratic.tolist() == [1, 1]
    assert pdnet.solve(*problem).objective == pdnet.solve_file(tmp_path / "in").objective == 6
    assert pdnet.solve_file(tmp_path / "in", flows="real").flow.tolist() == [1.75, 1.25]
    (tmp_path / "in").write_text(QUAD.replace("9 1 1", "9 1 0.5"))
    assert pdnet.read(tmp_path / "in").quadratic.tolist() == [1, 0.5]


@pytest.mark.parametrize(
    ("flows", "solution", "fault"),
    [
        ("auto", "s 6\nf 1 2 2\nf 1 2 1\nd 1 4\nd 2 0", None),
        ("auto", "s 6\nf 1 2 2\nf 1 2 1\nd 1 5\nd 2 0", "calls for more flow"),
        ("auto", "s 1\nf 1 2 2\nf 1 2 1", "comes to 6"),
        ("auto", "s 9\nf 1 2 3", "it costs 9, and the optimum is 6"),
        ("auto", "s 5.875\nf 1 2 1.75\nf 1 2 1.25", "not whole"),
        ("real", "s 5.875\nf 1 2 1.75\nf 1 2 1.25\nd 1 3.5\nd 2 0", None),
        ("real", "s 5.875\nf 1 2 1.75\nf 1 2 1.25\nd 1 3.4999\nd 2 0", "calls for less flow"),
        ("real", "s 5.875002\nf 1 2 1.751\nf 1 2 1.249", "not optimal"),
    ],
)
def test_the_check_knows_quadratic_costs(flows, solution, fault, tmp_path):
    (tmp_path / "in").write_text(QUAD)
    (tmp_path / "out").write_text(solution)
    solver = pdnet.Solver(flows=flows)
    if fault is None:
        solver.check_solution(tmp_path / "in", tmp_path / "out")
    else:
        with pytest.raises(pdnet.WrongSolutionError, match=fault):
            solver.check_solution(tmp_path / "in", tmp_path / "out")


@pytest.mark.parametrize(
    ("units", "shares"), [(12, [4] * 3), (12.0, [4] * 3), (10, [3, 3, 4]), (10.0, [10 / 3] * 3)]
)
def test_even_ties(units, shares):
    result = pdnet.solve([0, 0, 0], [1, 1, 1], [units, -units], cost=7, ties="even")
    assert sorted(result.flow) == pytest.approx(shares, abs=1e-10)
    assert (result.objective, result.statistics["objective_error"]) == (7 * units, 0)


def test_even_ties_beside_a_huge_cost_that_is_paid():
    result = pdnet.solve([0, 0, 0, 1], [1, 1, 1, 2], [12, 0, -12], [0.5] * 3 + [1e30], ties="even")
    assert result.flow.tolist() == [4, 4, 4, 12]


def test_even_ties_leave_no_pointless_cycle():
    cycle = {"tail": [0, 1], "head": [1, 0], "supply": [0, 0], "cost": [-1, 1], "upper": 5}
    assert pdnet.solve(**cycle, start_flow=[5, 5], ties="even").flow.tolist() == [0, 0]


def test_calls_that_cannot_share_ties_or_take_inequalities_say_so():
    with pytest.raises(ValueError, match="ties=even is not for this call"):
        pdnet.max_flow([0], [1], 1, 0, 1, ties="even")
    with pytest.raises(ValueError, match="ties=even is not for this call"):
        pdnet.transport([1], [1], [[1]], ties="even")
    with pytest.raises(ValueError, match="at_least and at_most are not for matrices"):
        pdnet.transport([1], [2], [[1]], supply_mode="at_least")


@pytest.mark.parametrize("large", [5, 0.3, 1e40])
@pytest.mark.parametrize("base", [0, 1])
def test_routes_add_up_to_the_flow(large, base):
    ends = np.array([[0, 1, 2, 3, 2], [1, 2, 1, 2, 4]]) + base
    result = pdnet.solve(
        *ends,
        supply=[large, 0, -large, 1, -1],
        cost=[1, 1, 1, 1, 1],
        routes=True,
        index_base=base,
    )
    carried = collections.Counter()
    for amount, nodes, arcs in result.routes:
        assert nodes == [ends[0][arcs[0] - base], *ends[1][np.array(arcs) - base]]
        carried.update(dict.fromkeys(arcs, exact(float(amount))))
    assert [carried[arc + base] for arc in range(5)] == [exact(float(x)) for x in result.flow]


def test_routes_of_maximum_flows_and_graphs():
    assert pdnet.max_flow([0], [1], 3, 0, 1).routes is None
    assert pdnet.max_flow([0], [1], 3, 0, 1, routes=True).routes == [(3, [0, 1], [0])]
    graph = nx.DiGraph([("a", "b", {"weight": -4, "q": 1}), ("b", "a", {})])
    (route,) = pdnet.solve_graph(graph, quadratic="q", routes=True).routes
    assert route == (2, ["a", "b", "a"], [("a", "b"), ("b", "a")])
    assert route.is_cycle
    with pytest.raises(ValueError, match="not an attribute"):
        pdnet.solve_graph(graph, quadratic="steepness")


@pytest.mark.parametrize("lower", [-1e6, -math.inf])
@pytest.mark.parametrize("seed", seeds(3))
def test_a_resistor_grid_obeys_ohms_law(lower, seed):
    rng, node = np.random.default_rng(seed), np.arange(55 * 55).reshape(55, 55)
    tail = np.concatenate([node[:-1].ravel(), node[:, :-1].ravel()])
    head = np.concatenate([node[1:].ravel(), node[:, 1:].ravel()])
    supply = -rng.lognormal(size=node.size)
    supply[0] -= supply.sum()
    resistance = 10 ** rng.uniform(-1, 1, len(tail))
    conductance = sparse.coo_matrix((1 / resistance, (tail, head)), (node.size, node.size))
    laplacian = csgraph.laplacian((conductance + conductance.T).tocsc()).tocsc()
    voltage = np.append(0, spsolve(laplacian[1:, 1:], supply[1:]))
    result = pdnet.solve(tail, head, supply, 0.0, lower=lower, quadratic=resistance)
    assert result.objective == pytest.approx(supply @ voltage, rel=1e-9)
    assert result.flow == pytest.approx((voltage[tail] - voltage[head]) / resistance, abs=1e-4)


def closest_rising(values):
    """By pooling adjacent violators."""
    pools = []
    for value in values:
        total, count = value, 1
        while pools and pools[-1][0] * count > total * pools[-1][1]:
            total, count = np.add(pools.pop(), (total, count))
        pools.append((total, count))
    return np.concatenate([np.full(int(count), total / count) for total, count in pools])


@pytest.mark.parametrize("bound", [1e6, math.inf])
@pytest.mark.parametrize("seed", seeds(3))
def test_isotonic_regression(bound, seed):
    n = 5000
    values = np.linspace(0, 1, n) + np.random.default_rng(seed).normal(0, 0.3, n)
    place, is_residual = np.arange(n), np.arange(2 * n - 1) < n
    result = pdnet.solve(
        np.append(np.full(n, n), place[:-1]),
        np.append(place, place[1:]),
        np.zeros(n + 1),
        np.append(-2 * values, np.zeros(n - 1)),
        lower=np.where(is_residual, -bound, 0),
        upper=np.where(is_residual, bound, math.inf),
        quadratic=1.0 * is_residual,
    )
    assert result.flow[:n] == pytest.approx(values - closest_rising(values), abs=1e-6)


def test_a_warm_start_needs_no_iteration():
    problem = grid(40, 1)
    solver = pdnet.Solver(warm_start=True)
    solver.solve(**problem)
    problem["cost"][::500] *= 1.001
    warm = solver.solve(**problem)
    assert (warm.statistics["warm_started"], warm.statistics["iterations"]) == (1, 0)
    assert warm.objective == pytest.approx(pdnet.solve(**problem).objective, rel=1e-9)


def test_negative_arcs_into_dead_ends_are_presolved():
    problem = grid(30, 2)
    plain = pdnet.solve(**problem)
    ends = {"tail": np.arange(900), "head": np.arange(900, 1800), "supply": np.zeros(900)}
    ends |= {"cost": np.full(900, -1e3), "upper": np.full(900, 1e6), "quadratic": np.full(900, 0.1)}
    result = pdnet.solve(**{name: np.append(problem[name], ends[name]) for name in problem})
    assert not result.flow[-900:].any()
    assert result.objective == pytest.approx(plain.objective, rel=1e-9)
    assert result.statistics["iterations"] <= plain.statistics["iterations"] + 3


def matching_through_hubs(count, seed):
    """The source and the sink have just the capacity that the supply needs."""
    rng = generator(seed)
    row = np.arange(count)
    column = rng.integers(0, count, (count, 6))
    column[:, 0] = row
    tail = np.r_[np.full(count, 2 * count), np.repeat(row, 6), count + row]
    head = np.r_[row, count + column.ravel(), np.full(count, 2 * count + 1)]
    return {
        "tail": tail,
        "head": head,
        "supply": np.r_[np.zeros(2 * count, int), 50 * count, -50 * count],
        "cost": rng.integers(-1000, 1000, len(tail)),
        "upper": np.full(len(tail), 50),
        "quadratic": rng.integers(0, 9, len(tail)) * (rng.random(len(tail)) < 0.5),
    }


def test_full_quadratic_arcs_are_presolved():
    problem, log = matching_through_hubs(400, 1), []
    result = pdnet.solve(**problem, log=log.append)
    assert any(line.startswith("presolve:") for line in log)
    worth = result.potential[problem["tail"]] - result.potential[problem["head"]]
    slope = problem["cost"] + 2 * problem["quadratic"] * result.flow
    assert (worth >= slope - problem["quadratic"])[result.flow > 0].all()
    assert (worth <= slope + problem["quadratic"])[result.flow < 50].all()


@pytest.mark.parametrize("unit", [math.pi / 100, 1e-9 / 3, 7e11 / 3])
def test_the_unit_of_the_amounts_changes_no_quadratic_optimum(unit):
    whole = matching_through_hubs(400, 2)
    plain = pdnet.solve(**whole, flows="real")
    scaled = {"supply": whole["supply"] * unit, "upper": whole["upper"] * unit}
    log = []
    result = pdnet.solve(
        **whole | scaled | {"quadratic": whole["quadratic"] / unit}, log=log.append
    )
    assert result.objective == pytest.approx(plain.objective * unit, rel=1e-9)
    assert (result.flow[:400] == scaled["upper"][:400]).all()
    assert any(line.startswith("presolve:") for line in log)


def test_components_cost_what_they_do_apart():
    first, second = grid(30, 3), grid(30, 4)
    apart = pdnet.solve(**first).objective + pdnet.solve(**second).objective
    second |= {end: second[end] + 900 for end in ("tail", "head")}
    log = []
    both = {name: np.append(first[name], second[name]) for name in first}
    assert pdnet.solve(**both, log=log.append).objective == pytest.approx(apart, rel=1e-9)
    assert any("2 components" in line for line in log)
