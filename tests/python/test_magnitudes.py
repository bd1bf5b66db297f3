"""Numbers of any size, side by side. PDNET_TEST_SCALE multiplies the number of random cases."""

import collections
import math
import os
import random
import sys
from fractions import Fraction

import exact_reference
import networkx as nx
import numpy as np
import pdnet
import pytest
from exact_reference import exact
from seeds import generator, seeds

INF = math.inf
SCALE = int(os.environ.get("PDNET_TEST_SCALE", "1"))
MODES = ("exact", "supply_limit", "demand_limit", "max_flow", "at_least", "at_most")
OUTCOMES = {
    pdnet.InfeasibleError: "infeasible",
    pdnet.UnboundedError: "unbounded",
    pdnet.UnbalancedError: "unbalanced",
}


def random_problem(rng: random.Random, digits: int, mode: str) -> dict[str, list]:
    """Costs and amounts each come from a few tiers, anywhere from 1e-300 to 1e300."""

    def drawer(digits):
        reach = rng.choice([4, 12, 30, 300])
        tiers = [rng.randint(-reach, reach) for _ in range(rng.choice([1, 2, 3, 20]))]
        return lambda: float(f"{rng.randint(1, 10**digits)}e{rng.choice(tiers) - digits}")

    price, amount = drawer(digits), drawer(rng.choice([1, 3, digits]))
    nodes = 2 * rng.randint(1, 4)
    supply = []
    for _ in range(nodes // 2):
        size = amount() if rng.random() < 0.7 else 0.0
        supply += [size, -size]
    for node, size in enumerate(supply):
        if size and exact_reference.is_limit(mode, size) and rng.random() < 0.6:
            supply[node] = math.copysign(max(abs(size), rng.choice([amount(), INF])), size)
    arcs = []
    rewards, lowers = rng.choice([0, 0.2]), rng.choice([0, 0.2])
    for _ in range(rng.randint(nodes, 5 * nodes)):
        cost = rng.choices([price(), -price(), 0.0, INF], [1, rewards, 0.1, 0.1])[0]
        lower = rng.choices([0.0, -amount(), amount()], [1, lowers, lowers / 4])[0]
        lower = min(lower, 0.0) if cost == INF else lower
        upper = max(lower, amount() if rng.random() < 0.6 else INF)
        arcs.append((rng.randrange(nodes), rng.randrange(nodes), cost, lower, upper))
    columns = dict(
        zip(("tail", "head", "cost", "lower", "upper"), zip(*arcs, strict=True), strict=True)
    )
    return {"supply": supply, **{name: list(column) for name, column in columns.items()}}


def dimacs(problem: dict[str, list]) -> str:
    def text(value):
        return str(int(value)) if value.is_integer() and abs(value) < 2**63 else repr(value)

    columns = [problem[name] for name in ("tail", "head", "lower", "upper", "cost")]
    lines = [f"p min {len(problem['supply'])} {len(problem['tail'])}"]
    lines += [f"n {node + 1} {text(size)}" for node, size in enumerate(problem["supply"])]
    for tail, head, *numbers in zip(*columns, strict=True):
        lines.append(f"a {tail + 1} {head + 1} " + " ".join(map(text, numbers)))
    return "\n".join(lines) + "\n"


def assert_feasible(
    problem: dict[str, list], mode: str, flow: list[Fraction], error: Fraction
) -> None:
    """Beyond the error, a node may only miss its supply by the last digits of its own flows."""
    shipped = collections.Counter()
    passing = collections.Counter()
    for arc, amount in enumerate(flow):
        assert exact(problem["lower"][arc]) <= amount <= exact(problem["upper"][arc])
        assert amount == 0 or problem["cost"][arc] < INF
        for node, sign in ((problem["tail"][arc], 1), (problem["head"][arc], -1)):
            shipped[node] += sign * amount
            passing[node] += abs(amount)
    for node, supply in enumerate(map(exact, problem["supply"])):
        ends = (supply, 0 if exact_reference.is_limit(mode, supply) else supply)
        if mode in ("at_least", "at_most"):
            ends = (supply, INF if mode == "at_least" else -INF)
        slack = passing[node] / 10**15 + error
        assert min(ends) <= shipped[node] + slack
        assert max(ends) >= shipped[node] - slack


@pytest.mark.parametrize("digits", [2, 13, 17])
@pytest.mark.parametrize("mode", MODES)
def test_agrees_with_rational_arithmetic(mode, digits):
    outcomes = collections.Counter()
    solver = pdnet.Solver(supply_mode=mode, balance_tolerance=0)
    for seed in seeds(150 * SCALE):
        problem = random_problem(random.Random(f"{mode} {digits} {seed}"), digits, mode)
        solver.set(algorithm=("auto", "ipm", "simplex")[seed % 3], warm_start=seed % 2)
        solver.set(ties="even" if seed % 5 == 0 else "any")
        truth = exact_reference.solve(**problem, mode=mode)
        outcomes[truth.status] += 1
        try:
            result = solver.solve(**problem)
        except tuple(OUTCOMES) as error:
            status = OUTCOMES[type(error)]
            # Long numbers may give way in their last digits, which can allow a flow.
            gave_way = (digits, truth.status, status) == (17, "infeasible", "unbounded")
            assert status == truth.status or gave_way, seed
            continue
        flow = [exact(float(amount)) for amount in result.flow]
        found = result.statistics
        assert_feasible(problem, mode, flow, 0 if digits == 2 else exact(found["flow_error"]))
        if truth.status == "infeasible":  # by less than the last digits of long numbers
            assert found["flow_error"] > 0, seed
            continue
        assert truth.status == "optimal", seed
        costs = [exact(cost) if cost < INF else 0 for cost in problem["cost"]]
        paid = sum(abs(cost * amount) for cost, amount in zip(costs, flow, strict=True))
        error = abs(Fraction(found["objective"]) - truth.objective)
        assert error <= paid / 10**9, seed
        assert min(error, Fraction(sys.float_info.max)) <= found["objective_error"] * 1.001, seed
        if mode == "max_flow":
            assert abs(Fraction(found["delivered"]) - truth.delivered) <= truth.delivered / 10**9
    assert outcomes["optimal"] > 40
    assert outcomes["infeasible"] + outcomes["unbounded"] > 5


@pytest.mark.parametrize("digits", [2, 17])
@pytest.mark.parametrize("mode", MODES)
def test_written_solutions_pass_the_check(mode, digits, tmp_path):
    solver = pdnet.Solver(supply_mode=mode)
    optima = 0
    for seed in seeds(60 * SCALE):
        problem = random_problem(random.Random(f"file {mode} {digits} {seed}"), digits, mode)
        problem["supply"] = [max(-1e305, min(size, 1e305)) for size in problem["supply"]]
        (tmp_path / "in").write_text(dimacs(problem))
        try:
            solver.solve_file(tmp_path / "in")
            optima += 1
        except tuple(OUTCOMES):
            pass
        solver.write_solution(tmp_path / "out", duals=True)
        solver.check_solution(tmp_path / "in", tmp_path / "out")
    assert optima > 15


def assignment(cost: np.ndarray) -> pdnet.Result:
    size = len(cost)
    rows, columns = np.indices(cost.shape).reshape(2, -1)
    return pdnet.solve(rows, size + columns, np.repeat([1, -1], size), cost.ravel())


def test_assignments_with_forbidden_pairs_agree_with_scipy():
    optimize = pytest.importorskip("scipy.optimize")
    marks = [1e6, 1e7, 1e9, 1e12, 1e15, 1e18, 1e30, 1e100, 1e300, sys.float_info.max, INF]
    for seed in seeds(250 * SCALE):
        rng = np.random.default_rng(seed)
        size = rng.integers(2, 60)
        cost = (rng.random((size, size)) - rng.choice([0, 0.5])) * 10.0 ** rng.integers(-3, 3)
        forbidden = rng.random(cost.shape) < rng.choice([0.02, 0.3, 0.7, 0.95])
        forbidden[np.arange(size), rng.permutation(size)] = False
        best = cost[optimize.linear_sum_assignment(np.where(forbidden, INF, cost))].sum()
        marked = np.where(forbidden, rng.choice(rng.choice(marks, 1 + seed % 3), cost.shape), cost)
        result = assignment(marked)
        assert result.objective == pytest.approx(best, rel=1e-9, abs=0), seed
        assert cost.ravel() @ result.flow == pytest.approx(best, rel=1e-9, abs=0), seed


@pytest.mark.parametrize("mark", [1e6, 1e13, 1e18, 1e300])
@pytest.mark.parametrize("size", [6, 130])
def test_huge_costs_that_must_be_paid_leave_the_rest_optimal(mark, size):
    cost = generator(size).random((size, size))
    free_rows = cost.copy()
    cost[: size // 2], free_rows[: size // 2] = mark, 0
    chosen = assignment(cost).flow @ free_rows.ravel()
    assert chosen == pytest.approx(assignment(free_rows).objective, rel=1e-11)


@pytest.mark.parametrize("mark", [1e9, 1e18, 1e300, INF])
def test_rounded_masses_do_not_stray_onto_huge_costs(mark):
    """Thirds fill sixths and sevenths fill a whole, though not to the last digit."""
    supply = np.array([1 / 3] * 3 + [1 / 7] * 7 + [-1 / 6] * 6 + [-1])
    rows, columns = np.indices((10, 7)).reshape(2, -1)
    cost = np.where((rows < 3) == (columns < 6), 1 / 3, mark)
    assert pdnet.solve(rows, 10 + columns, supply, cost).objective == pytest.approx(2 / 3, 1e-10)


PAIR = {"tail": [0, 0], "head": [1, 1], "supply": [5, -5], "cost": [1, 3], "upper": [4, 9]}


@pytest.mark.parametrize(
    ("changes", "objective"),
    [
        ({"cost": [INF, 3]}, 15),
        ({"cost": np.array([pdnet.INF, 2**58 + 1])}, 5 * 2**58 + 5),
        ({"cost": [INF, 2**58 + 1]}, 5 * 2**58 + 5),
        ({"cost": [INF, 0.5], "lower": [-2, 0]}, 2.5),
        ({"cost": np.array([INF, 2e18])}, 1e19),
        ({"cost": [10**30, 3]}, 15.0),
        ({"upper": [2**64, 9]}, 5.0),
        ({"upper": [4, 10**100 + 1]}, 7.0),
        ({"upper": [2**63, 2**62], "cost": [0.5, 3]}, 2.5),
        ({"upper": np.array([2**64 - 1, 9], np.uint64)}, 5.0),
        ({"supply": [10**30, -5], "supply_mode": "supply_limit"}, 7.0),
        ({"supply": [0.7, -0.7], "upper": np.array([0.7, 0], np.float32)}, 0.7),
        ({"supply": [0.7, -0.7], "upper": [np.float32(0.7), INF]}, 0.7),
        ({"supply": [0.7, -0.7], "upper": [np.float32(0.7), 10**30]}, 0.7),
        ({"supply": [1.4, -1.4], "upper": np.float32(0.7)}, 2.8),
        ({"supply": [0.1, -0.1], "upper": np.array([0.1, 0], np.float16)}, 0.1),
        ({"supply": [0.1, -0.1], "lower": np.array([0.1, 0], np.float32)}, 0.1),
    ],
)
def test_extreme_forms_of_input(changes, objective):
    found = pdnet.solve(**{**PAIR, **changes}).objective
    assert (found, type(found)) == (pytest.approx(objective, rel=1e-11), type(objective))


@pytest.mark.parametrize(
    ("changes", "error", "cause"),
    [
        ({"cost": [1, INF]}, pdnet.InfeasibleError, "allow only 4"),
        ({"cost": [1, -INF]}, ValueError, "arc 1: the cost is -infinity"),
        ({"cost": [1, INF], "lower": 1}, ValueError, "arc 1: an infinite cost forbids"),
        ({"cost": [0.5, INF], "lower": 1e-300}, ValueError, "arc 1: an infinite cost forbids"),
        ({"upper": [4, 10**400]}, OverflowError, r"upper\[1\] = 10* is beyond"),
        ({"supply": [1e300, -1e300], "cost": [0.5, 1], "head": [1, 2]}, ValueError, "not a node"),
        (
            {"head": [1, 0], "tail": [0, 1], "supply": [1e308, -1e308], "cost": [0, -1]}
            | {"upper": [INF, 1e308]},
            OverflowError,
            "beyond the largest double",
        ),
    ],
)
def test_extreme_input_that_is_refused(changes, error, cause):
    with pytest.raises(error, match=cause):
        pdnet.solve(**{**PAIR, **changes})


def test_infinite_costs_in_graphs_and_files(tmp_path):
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([("a", {"demand": -2}), ("b", {"demand": 2})])
    graph.add_edges_from([("a", "b", {"weight": INF}), ("a", "b", {"weight": 7})])
    assert pdnet.solve_graph(graph).flow["a"]["b"] == {0: 0, 1: 2}
    for cost in (7, 0.5):
        path = tmp_path / "in"
        path.write_text(f"p min 2 2\nn 1 2\nn 2 -2\na 1 2 0 9 inf\na 1 2 0 9 {cost}\n")
        assert pdnet.solve(*pdnet.read(path)).objective == 2 * cost


def test_an_unbounded_cycle_avoids_an_arc_that_only_its_lower_bound_fills():
    with pytest.raises(pdnet.UnboundedError) as raised:
        pdnet.solve(
            tail=[0, 1, 1, 2, 0],
            head=[1, 0, 2, 0, 1],
            supply=[0, 0, 0],
            cost=[-1e-30, 5, 0, 0, 1e200],
            lower=[0, 1e-40, 0, 0, 1e100],
        )
    assert sorted(raised.value.cycle) == [0, 2, 3]
