"""The guarantee of docs/real-numbers.md, for all five forms, held to exact fractions.

PDNET_CASES sets the number of seeds of each form.
"""

import collections
import math
import os
import sys
from fractions import Fraction

import exact_reference
import numpy as np
import pdnet
import pytest
from exact_reference import exact, is_limit
from real_problems import costs, masses, network, pick, positive_numbers
from seeds import seeds

CASES = int(os.environ.get("PDNET_CASES", "400"))
EPSILON = Fraction(2) ** -52
LARGEST = Fraction(sys.float_info.max)
NO_OPTIMUM = {
    pdnet.InfeasibleError: "infeasible",
    pdnet.UnboundedError: "unbounded",
    pdnet.UnbalancedError: "unbalanced",
}


def exactly(values):
    return [exact(float(value)) for value in values]


def for_each_seed(case):
    outcomes = collections.Counter()
    for seed in seeds(CASES):
        try:
            outcomes[case(np.random.default_rng(seed))] += 1
        except BaseException as error:
            raise AssertionError(f"PDNET_FIRST_SEED={seed} PDNET_CASES=1") from error
    assert outcomes["optimal"] >= CASES // 4, outcomes


def range_of(supply, mode):
    """The least and the most that a node may ship."""
    if mode in ("at_least", "at_most"):
        return (supply, math.inf) if mode == "at_least" else (-math.inf, supply)
    return tuple(sorted((supply, 0 if is_limit(mode, supply) else supply)))


def assert_quotes(statistic, true):
    assert abs(Fraction(statistic) - true) <= abs(true) / 10**35


def assert_no_optimum(error, problem, mode):
    """The proof holds for the numbers as given, by more than their last digits."""
    supply, cost, lower, upper = (exactly(problem[n]) for n in ("supply", "cost", "lower", "upper"))
    if isinstance(error, pdnet.UnbalancedError):
        assert_quotes(error.imbalance, sum(supply))
        are_short = all(
            float(f"{amount:.12g}") == amount or (amount % 1 == 0 and abs(amount) <= 2**53)
            for amount in problem["supply"]
        )
        assert abs(sum(supply)) > (0 if are_short else 4 * EPSILON * sum(map(abs, supply)))
    elif isinstance(error, pdnet.UnboundedError):
        assert all(upper[arc] == math.inf for arc in error.cycle)
        assert_quotes(error.cost, sum(cost[arc] for arc in error.cycle))
        assert mode == "max_flow" or error.cost < 0
    else:
        ranges = [range_of(amount, mode) for amount in supply]
        inside = [node in error.cut for node in range(len(supply))]
        own = sum(least for (least, _), is_in in zip(ranges, inside, strict=True) if is_in)
        others = -sum(most for (_, most), is_in in zip(ranges, inside, strict=True) if not is_in)
        capacity = sum(
            (upper[arc] if inside[tail] else -lower[arc])
            for arc, (tail, head) in enumerate(zip(problem["tail"], problem["head"], strict=True))
            if inside[tail] != inside[head] and cost[arc] < math.inf
        )
        assert_quotes(error.supply, max(own, others))
        assert_quotes(error.capacity, capacity)
        assert max(own, others) > capacity


def assert_feasible(problem, mode, flow, found):
    """Returns what each node ships, and the slack that the doubles of its flows leave."""
    supply, lower, upper = (exactly(problem[name]) for name in ("supply", "lower", "upper"))
    shipped, slack = [0] * len(supply), [0] * len(supply)
    for arc, amount in enumerate(flow):
        assert lower[arc] <= amount <= upper[arc]
        assert amount == 0 or problem["cost"][arc] < math.inf
        for node, sign in ((problem["tail"][arc], 1), (problem["head"][arc], -1)):
            shipped[node] += sign * amount
            slack[node] += EPSILON * abs(amount)
    missed = 0
    for amount, own, noise in zip(supply, shipped, slack, strict=True):
        least, most = range_of(amount, mode)
        missed += max(least - own - noise, own - most - noise, 0)
    assert missed <= found["flow_error"]
    assert (
        found["flow_error"]
        <= sum(map(abs, flow)) / 10**5
        + sum(abs(amount) for amount in supply if not is_limit(mode, amount)) / 10**5
        + sys.float_info.min
    )
    return shipped, slack


def assert_proven(problem, mode, flow, potential, found):
    """An arc whose reduced cost is beyond cost_error carries the caller's very bound."""
    shipped, slack = assert_feasible(problem, mode, flow, found)
    if not np.isfinite(potential).all():
        return
    y = exactly(potential)
    q = exactly(problem.get("quadratic", np.zeros(len(flow))))
    for arc, cost in enumerate(exactly(problem["cost"])):
        ends = y[problem["tail"][arc]], y[problem["head"][arc]]
        if cost == math.inf or (mode == "max_flow" and not np.any(problem["cost"])):
            continue
        reduced = cost + 2 * q[arc] * flow[arc] - ends[0] + ends[1]
        noise = 0 if "quadratic" in problem else EPSILON * (abs(ends[0]) + abs(ends[1]))
        if abs(reduced) > exact(found["cost_error"]) + noise:
            assert flow[arc] == exact(float(problem["lower" if reduced > 0 else "upper"][arc]))
    for node, supply in enumerate(exactly(problem["supply"])):
        least, most = range_of(supply, mode)
        if mode != "max_flow" and y[node] != 0 and least != most:
            end = least if y[node] > 0 else most
            assert abs(end) < math.inf
            assert abs(shipped[node] - end) <= slack[node] + exact(found["flow_error"])


def assert_keeps_digits(problem, flow, share):
    """No cycle of the residual network gains more than this share of its own costs."""
    steps = []
    for arc, cost in enumerate(exactly(problem["cost"])):
        tail, head = problem["tail"][arc], problem["head"][arc]
        if cost < math.inf and flow[arc] < exact(float(problem["upper"][arc])):
            steps.append((tail, head, cost + share * abs(cost)))
        if cost < math.inf and flow[arc] > exact(float(problem["lower"][arc])):
            steps.append((head, tail, share * abs(cost) - cost))
    distance = [0] * len(problem["supply"])
    for _ in distance:
        for start, end, cost in steps:
            distance[end] = min(distance[end], distance[start] + cost)
    assert all(distance[end] <= distance[start] + cost for start, end, cost in steps)


def reference(problem, mode):
    lists = {name: np.asarray(values, float).tolist() for name, values in problem.items()}
    ends = {name: np.asarray(problem[name]).tolist() for name in ("tail", "head")}
    return exact_reference.solve(**lists | ends, mode=mode)


def assert_within_error(found, truth):
    if truth.status == "optimal":
        gap = abs(Fraction(found["objective"]) - truth.objective)
        assert min(gap, LARGEST) <= found["objective_error"]


def test_networks():
    def case(rng):
        problem, mode = network(rng)
        truth = reference(problem, mode)
        try:
            result = pdnet.solve(**problem, supply_mode=mode, algorithm=pick(rng, "auto", "ipm"))
        except tuple(NO_OPTIMUM) as error:
            assert truth.status != "optimal"
            assert_no_optimum(error, problem, mode)
            return NO_OPTIMUM[type(error)]
        flow, found = exactly(result.flow), result.statistics
        assert_proven(problem, mode, flow, result.potential, found)
        assert_keeps_digits(problem, flow, Fraction(1, 10**11))
        assert_within_error(found, truth)
        assert truth.status not in ("infeasible", "unbalanced") or found["flow_error"] > 0
        return "optimal"

    for_each_seed(case)


def test_quadratic_costs():
    def case(rng):
        problem, mode = network(rng)
        arcs = len(problem["tail"])
        q = positive_numbers(rng, arcs) * (rng.random(arcs) < pick(rng, 0.3, 1))
        feasibility = reference(
            problem | {"cost": np.where(np.isinf(problem["cost"]), math.inf, 0)}, mode
        )
        problem["cost"] = np.where(
            np.isinf(problem["cost"]), math.inf, np.minimum(problem["cost"], 1e40)
        )
        problem["quadratic"] = q
        try:
            result = pdnet.solve(**problem, supply_mode=mode)
        except tuple(NO_OPTIMUM) as error:
            assert feasibility.status != "optimal" or isinstance(error, pdnet.UnboundedError)
            assert_no_optimum(error, problem, mode)
            return NO_OPTIMUM[type(error)]
        except pdnet.OutOfRangeError:
            # The limit on the rounds may be met only by marginal costs of very different sizes.
            sizes = np.abs(np.r_[problem["cost"], q * np.abs(problem["supply"]).max()])
            sizes = sizes[(sizes > 0) & (sizes < math.inf)]
            assert sizes.max() > 1e30 * sizes.min()
            return "refused"
        if not q.any():
            del problem["quadratic"]
        flow, found = exactly(result.flow), result.statistics
        assert_proven(problem, mode, flow, result.potential, found)
        terms = [
            term
            for cost, own, amount in zip(exactly(problem["cost"]), exactly(q), flow, strict=True)
            if amount
            for term in (cost * amount, own * amount * amount)
        ]
        gap = abs(sum(terms) - Fraction(found["objective"]))
        assert gap <= exact(found["objective_error"]) + 4 * EPSILON * sum(map(abs, terms))
        return "optimal"

    for_each_seed(case)


def as_network(supply, demand, cost):
    tail, head = np.indices(cost.shape).reshape(2, -1)
    return {
        "tail": tail,
        "head": head + len(supply),
        "supply": np.r_[supply, -demand].astype(float),
        "cost": cost.ravel(),
        "lower": np.zeros(cost.size),
        "upper": np.full(cost.size, math.inf),
    }


def check_plan(solve, supply, demand, cost, mode, share):
    problem = as_network(supply, demand, cost)
    truth = reference(problem, mode)
    try:
        plan = solve()
    except tuple(NO_OPTIMUM) as error:
        assert truth.status != "optimal"
        assert_no_optimum(error, problem, mode)
        return NO_OPTIMUM[type(error)]
    amounts = np.zeros(cost.shape)
    amounts[plan.rows, plan.columns] = plan.amounts
    flow, potential = exactly(amounts.ravel()), np.r_[plan.row_potential, -plan.column_potential]
    shipped, _ = assert_feasible(problem, mode, flow, plan.statistics)
    # Limits that ship nothing have their potentials capped, so only the pairs are looked at.
    settled = problem | {"supply": [float(amount) for amount in shipped]}
    noise = {"flow_error": float(sum(flow) / 10**6) + sys.float_info.min}
    assert_proven(settled, "exact", flow, potential, plan.statistics | noise)
    assert_keeps_digits(problem, flow, share)
    assert_within_error(plan.statistics, truth)
    return "optimal"


def test_matrices():
    def case(rng):
        shape = rng.integers(1, 6, 2)
        cost = costs(rng, shape.prod()).reshape(shape)
        form = pick(rng, cost, np.asfortranarray(cost))
        if rng.random() < 0.5:
            supply, demand = np.ones(shape[0]), np.ones(shape[1])
            mode = "supply_limit" if shape[0] > shape[1] else "demand_limit"
            mode = pick(rng, mode, "exact") if shape[0] == shape[1] else mode
        else:
            supply, demand = masses(rng, *shape)
            mode = pick(rng, "exact", "exact", "supply_limit", "demand_limit")
        solve = lambda: pdnet.transport(supply, demand, form, supply_mode=mode)  # noqa: E731
        return check_plan(solve, supply, demand, cost, mode, 8 * EPSILON)

    for_each_seed(case)


def test_points():
    def case(rng):
        shape, dimensions = rng.integers(1, 6, 2), pick(rng, 1, 2, 5)
        x, y = np.split(
            positive_numbers(rng, shape.sum() * dimensions).reshape(-1, dimensions), shape[:1]
        )
        supply, demand = masses(rng, *shape)
        if shape[0] == shape[1] and rng.random() < 0.3:
            y, demand = x, supply
        metric = pick(rng, "sqeuclidean", "euclidean", "cityblock")
        steps = np.moveaxis(x[:, None] - y, 2, 0)
        cost = sum(abs(steps) if metric == "cityblock" else steps**2, np.zeros(shape))
        cost = np.sqrt(cost) if metric == "euclidean" else cost
        solve = lambda: pdnet.transport_points(supply, demand, x, y, metric)  # noqa: E731
        return check_plan(solve, supply, demand, cost, "exact", Fraction(1, 10**11))

    for_each_seed(case)


def test_maximum_flows():
    def case(rng):
        nodes, arcs = rng.integers(2, 7), rng.integers(3, 20)
        tail, head = rng.integers(nodes, size=(2, arcs))
        capacity = np.minimum(costs(rng, arcs, may_be_negative=False), 1e300)
        supply = np.r_[math.inf, -math.inf, np.zeros(nodes - 2)]
        problem = {"tail": tail, "head": head, "supply": supply, "cost": np.zeros(arcs)}
        problem |= {"lower": np.zeros(arcs), "upper": capacity}
        result = pdnet.max_flow(tail, head, capacity, 0, 1, nodes=nodes)
        found, value = result.statistics, reference(problem, "max_flow").delivered
        assert_feasible(problem, "max_flow", exactly(result.flow), found)
        assert 0 <= value - Fraction(found["objective"]) <= found["objective_error"]
        assert found["objective_error"] <= value / 10**9
        in_cut = result.source_side[tail] & ~result.source_side[head]
        assert (result.flow[in_cut] == capacity[in_cut]).all()
        return "optimal"

    for_each_seed(case)


@pytest.mark.parametrize("digits", [6, 15])
def test_other_digits_are_kept_too(digits):
    def case(rng):
        problem, mode = network(rng)
        try:
            result = pdnet.solve(**problem, supply_mode=mode, digits=digits)
        except tuple(NO_OPTIMUM) as error:
            assert_no_optimum(error, problem, mode)
            return NO_OPTIMUM[type(error)]
        assert_keeps_digits(problem, exactly(result.flow), Fraction(10, 10**digits))
        return "optimal"

    for_each_seed(case)
