"""Real data on which a rounding rule that looks harmless goes wrong."""

import sys

import numpy as np
import pdnet
import pytest
from scipy import optimize
from scipy.spatial.distance import cdist
from seeds import generator, seeds


def rounds_of(call):
    """The result of a call that takes `log`, and its number of rounds."""
    log = []
    result = call(log.append)
    return result, sum(line.startswith(("scale:", "refinement:")) for line in log)


@pytest.mark.parametrize("short", [0, 1])
def test_fractions_beside_a_short_number_do_not_tie(short):
    a, b = 1e9 + 1 / 3, 1e9 + 1 / 30
    cost = np.array([[short, 2e9, 2e9], [2e9, a, b], [2e9, b, a]])
    assert pdnet.linear_sum_assignment(cost)[1].tolist() == [0, 2, 1]


@pytest.mark.parametrize("size", [20, 200])
@pytest.mark.parametrize("reward", [1e9, 1e12])
def test_a_large_reward_less_a_cost(size, reward):
    gain = reward - generator(0).random((size, size))
    loss = reward - gain
    pairs = pdnet.linear_sum_assignment(gain, True, unmatched=-1.0)
    best = loss[optimize.linear_sum_assignment(loss)].sum()
    assert loss[pairs].sum() <= best + size * np.spacing(reward) / 2


def test_a_promised_delivery_among_sevenths():
    result = pdnet.solve(
        [0, 1, 2], [2, 2, 3], [6 / 7, 16 / 7, -8 / 7, -2.0], 1.0, lower=[0, 0, 2.0]
    )
    assert result.objective == pytest.approx(36 / 7, rel=1e-14)
    assert result.flow[2] == 2


def test_a_contract_among_supplies_in_float32():
    tail, head = np.repeat(np.arange(5), 8), 5 + np.tile(np.arange(8), 5)
    for seed in seeds(40):
        rng = np.random.default_rng(seed)
        demand, supply = np.r_[50, rng.uniform(5, 20, 7)], np.r_[6, rng.uniform(1, 2, 4)]
        supply *= demand.sum() / supply.sum()
        amounts = np.r_[supply, -demand].astype(np.float32)
        lower = min(50.0, float(amounts[0])) * (np.arange(40) == 0)
        flow = pdnet.solve(tail, head, amounts, rng.uniform(1, 9, 40), lower=lower).flow
        assert flow[0] >= lower[0]
        assert np.bincount(head, flow)[5:] == pytest.approx(demand, rel=1e-5)


def test_whole_numbers_in_float32_count_as_rounded():
    supply, demand = np.array([[6e7, 4e7 + 4], [5e7, 5e7]], np.float32)
    assert pdnet.transport(supply, demand, np.eye(2)).objective == pytest.approx(1e7, rel=1e-6)
    with pdnet.Solver() as solver:
        amounts = np.r_[supply, -demand]
        assert solver.solve([0, 1, 0], [2, 3, 3], amounts, 1).objective == pytest.approx(1e8)
        with pytest.raises(pdnet.UnbalancedError, match="by 4 "):
            solver.solve([0, 1, 0], [2, 3, 3], amounts.astype(float), 1)


def test_tight_limits_have_no_positive_potential():
    a, b, c = 1.237257082015276, 3.44903221167624, 27.383968424052
    supply = [a + b, -a, -b, c, -c]
    result = pdnet.solve([0, 0, 3], [1, 2, 4], supply, 1.0, [a, b, 0], supply_mode="supply_limit")
    assert (result.potential[[0, 3]] <= 0).all()
    assert result.flow.tolist() == [a, b, c]


def test_full_arcs_report_their_capacity():
    assert pdnet.max_flow([0, 1], [1, 2], [8 / 7, 1 / 7], 0, 2).flow[1] == 1 / 7
    a, b = generator(0).random(2)
    with pdnet.Solver(supply_mode="max_flow") as solver:
        result = solver.solve([0, 0, 1], [1, 1, 2], [np.inf, 0, -np.inf], 1.5, upper=[a, b, a + b])
    assert result.flow.tolist() == [a, b, a + b]


@pytest.mark.parametrize("shift", [0, 0.0001])
def test_the_tails_of_a_density_take_no_rounds(shift):
    grid = np.indices((28, 28)).reshape(2, -1).T * 1.0
    a, b = (np.exp(-((grid - centre) ** 2).sum(1) / 4) for centre in (8, 8 + shift))
    plan, rounds = rounds_of(
        lambda log: pdnet.transport_points(a / a.sum(), b / b.sum(), grid, grid, log=log)
    )
    assert plan.objective == pytest.approx(2 * shift, rel=1e-3, abs=0)
    assert rounds <= 3


@pytest.mark.parametrize("far", [1e8, 1e100])
def test_one_far_outlier_leaves_the_rest_optimal(far):
    x, y = generator(0).normal(size=(2, 300, 2))
    x[0] = far
    plan, rounds = rounds_of(lambda log: pdnet.transport_points(1 / 300, 1 / 300, x, y, log=log))
    cost = cdist(x[1:], y, "sqeuclidean")
    own = cdist(x[:1], y, "sqeuclidean")[0]
    cost = np.r_[[own - own.min()], cost] if far > 1e20 else np.delete(cost, plan.columns[0], 1)
    paid = ((x[plan.rows] - y[plan.columns]) ** 2).sum(1)[1:].sum()
    assert paid == pytest.approx(cost[optimize.linear_sum_assignment(cost)].sum(), rel=1e-11)
    assert rounds <= 6


@pytest.mark.parametrize("shape", [(200, 200), (150, 200)])
@pytest.mark.parametrize("gate", [1e5, 1e18, sys.float_info.max])
def test_a_gated_tracker_matches_the_most_and_then_the_nearest(gate, shape):
    rng = generator(0)
    distance = cdist(rng.random((shape[0], 2)), rng.random((shape[1], 2)))
    is_near = distance < 0.05
    best = distance[optimize.linear_sum_assignment(np.where(is_near, distance, 100))]
    pairs, rounds = rounds_of(
        lambda log: pdnet.linear_sum_assignment(np.where(is_near, distance, gate), log=log)
    )
    paid = distance[pairs]
    assert (paid < 0.05).sum() == (best < 0.05).sum()
    assert paid[paid < 0.05].sum() == pytest.approx(best[best < 0.05].sum(), rel=1e-13)
    assert rounds <= 5


@pytest.mark.parametrize("price", [1e9, 1e300])
def test_it_is_dear_to_stay_single(price):
    rng = generator(0)
    cost = cdist(rng.normal(size=(300, 2)), rng.normal(size=(320, 2)), "sqeuclidean")
    pairs = pdnet.linear_sum_assignment(cost, unmatched=price)
    assert cost[pairs].sum() == pytest.approx(
        cost[optimize.linear_sum_assignment(cost)].sum(), 1e-13
    )


@pytest.mark.parametrize("penalty", [1e18, 1e100 / 3, sys.float_info.max])
def test_the_rounds_do_not_follow_the_size_of_a_penalty(penalty):
    rng = generator(0)
    tail, head = rng.integers(500, size=(2, 4000))
    cost, upper = rng.random((2, 4000))
    flow = upper * (rng.random(4000) < 0.2)
    supply = np.bincount(tail, flow, 500) - np.bincount(head, flow, 500)
    is_dear = rng.random(4000) < 0.2

    def solve(price, log=None):
        return pdnet.solve(tail, head, supply, np.where(is_dear, price, cost), upper=upper, log=log)

    result, rounds = rounds_of(lambda log: solve(penalty, log))
    assert rounds <= 6
    assert result.flow[is_dear].sum() > 0
    np.testing.assert_allclose(result.flow, solve(1e5).flow, atol=1e-9)


@pytest.mark.parametrize("unit", [20, np.pi / 100])
def test_a_common_factor_changes_nothing_else(unit):
    rng = generator(0)
    tail, head = rng.integers(300, size=3000), rng.integers(300, 600, size=3000)
    tail[:300], head[:300] = np.arange(300), np.arange(300, 600)
    supply, cost = np.repeat([1, -1], 300), rng.integers(1000, size=3000)
    plain = pdnet.solve(tail, head, supply, cost, upper=1)
    packed = pdnet.solve(tail, head, supply * unit, cost, upper=unit)
    assert (packed.flow == plain.flow * unit).all()
    assert packed.objective == pytest.approx(plain.objective * unit, rel=1e-15)
    for work in ("method", "pivots", "repair_scans"):
        assert packed.statistics[work] == plain.statistics[work]


def test_the_error_of_a_steep_marginal_cost_is_a_bound():
    cost, q = np.array([1 / 3, 0.1]), np.array([1 / 7, 1e7 / 3])
    result = pdnet.solve([0, 0], [1, 1], [1e3 / 3, -1e3 / 3], cost, quadratic=q)
    miss = abs(cost + 2 * q * result.flow - result.potential[0] + result.potential[1]).max()
    assert miss <= result.statistics["cost_error"] < 1e-5


def test_a_small_marginal_cost_shows_beside_huge_potentials():
    unit = 0.03 * np.pi
    result = pdnet.solve(
        [1, 1, 0, 0, 1],
        [0, 1, 1, 0, 1],
        [-1000 * unit, unit],
        [1e-3, 1e40, 1e40, 1e40, 1e40],
        lower=[-unit, 0, 0, 0, 0],
        upper=[0.5899695561478611, 1e-4, 0.04264160733211065, 0.02, 0],
        quadratic=[0.25, 0.03, 0, 0.16, 0.16],
        supply_mode="demand_limit",
    )
    assert result.potential.tolist() == pytest.approx([0, 1e-3 + 0.5 * unit], rel=1e-8)


def test_an_infeasible_matrix_is_explained_by_rows_and_columns():
    cost = np.array([[1, np.inf, np.inf], [2, np.inf, np.inf], [1, 2, 3]])
    for form in (cost, np.asfortranarray(cost)):
        with pytest.raises(ValueError, match="rows 0 and 1 must ship out 1 more than column 0 can"):
            pdnet.linear_sum_assignment(form)


def test_a_warm_start_keeps_arcs_at_their_computed_bounds():
    rng, nodes, arcs = generator(8), 2000, 16_000
    tail, head = rng.integers(0, nodes, (2, arcs))
    data = {"tail": tail, "head": head, "supply": np.zeros(nodes), "upper": rng.random(arcs)}
    cost = rng.normal(size=arcs)
    solver = pdnet.Solver(warm_start=True)
    assert np.mean(solver.solve(**data, cost=cost).flow == data["upper"]) > 0.3
    cost[0] += 1
    assert solver.solve(**data, cost=cost).statistics["warm_started"] == 1


@pytest.mark.parametrize("cost", [0.3, -0.3])
def test_bounds_an_ulp_apart_are_told_apart(cost):
    lower, upper = 1 / 3, np.nextafter(1 / 3, 1)
    result = pdnet.solve(
        [0, 0], [1, 1], [2 / 3, -2 / 3], [cost, 0], lower=[lower, 0], upper=[upper, 1]
    )
    assert result.flow[0] == (lower if cost > 0 else upper)


def test_a_computed_supply_beyond_two_to_the_53_may_end_in_zero():
    supply = np.array([-4585651755332946, -4885473251342773, 9471125006675720], float)
    flow = pdnet.solve([2, 2, 0], [0, 1, 1], supply, 1.5, upper=[np.inf, np.inf, 0.1**9]).flow
    assert flow[:2] == pytest.approx(-supply[:2], rel=1e-15)
