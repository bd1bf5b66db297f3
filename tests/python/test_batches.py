"""Batches, small and sparse assignments, the most pairs and lines, held to exact references."""

import _thread
import math
import os
import threading
import tracemalloc
from fractions import Fraction
from itertools import permutations

import numpy as np
import pdnet
import pytest
from scipy import optimize, sparse
from scipy.sparse.csgraph import maximum_bipartite_matching
from seeds import generator, seeds

CASES = int(os.environ.get("PDNET_CASES", "240"))


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def costs_as_computed(rng, shape):
    uniform = rng.random(shape)
    gate = rng.random(shape) < 0.4
    return pick(
        rng,
        uniform,
        uniform - 0.5,
        rng.integers(0, 3, shape),
        rng.integers(-9, 9, shape).astype(np.int32),
        np.round(uniform, 1),
        uniform.astype(np.float32),
        np.where(gate, 1 - uniform, 1.0),
        np.where(gate, 10.0 ** pick(rng, 5, 9, 18, 300), uniform),
        1e9 + uniform * 1e-5,
        uniform[:, :1] + uniform[:1, :],
        np.exp(-40 * uniform),
        2**60 + rng.integers(0, 5, shape),
        uniform * 1e-300,
    )


def in_any_layout(rng, cost):
    wider = np.repeat(np.repeat(cost, 2, 0), 3, 1)
    frozen = cost.copy()
    frozen.flags.writeable = False
    backwards = cost[::-1, ::-1].copy()[::-1, ::-1]
    return pick(rng, cost, np.asfortranarray(cost), wider[::2, ::3], backwards, frozen)


def total(cost, rows, columns):
    return sum(map(Fraction, cost[rows, columns].tolist()))


def least_total(cost):
    wide = cost if len(cost) <= len(cost.T) else cost.T
    rows = np.arange(len(wide))
    return min(total(wide, rows, list(p)) for p in permutations(range(len(wide.T)), len(wide)))


def assert_matching(cost, rows, columns, pairs):
    assert rows.dtype == columns.dtype == np.intp
    assert len(set(columns.tolist())) == len(rows) == pairs
    assert np.all(np.diff(rows) > 0)
    assert np.isfinite(cost[rows, columns]).all()


@pytest.mark.parametrize("maximize", [False, True])
def test_tiny_matrices_reach_the_exact_optimum(maximize):
    rng = generator(1)
    costs = [costs_as_computed(rng, rng.integers(1, 6, 2)) for _ in range(2 * CASES)]
    views = [in_any_layout(rng, cost) for cost in costs]
    answers = pdnet.linear_sum_assignment_batch(views, maximize)
    for cost, view, answer in zip(costs, views, answers, strict=True):
        signed = -cost if maximize else cost
        best = least_total(signed)
        for rows, columns in answer, pdnet.linear_sum_assignment(view, maximize):
            assert_matching(cost, rows, columns, min(cost.shape))
            paid = sum(abs(Fraction(x)) for x in cost[rows, columns].tolist())
            allowance = paid / 2**50 if cost.dtype == np.float64 else 0
            assert total(signed, rows, columns) - best <= allowance, cost


def test_matrices_on_both_sides_of_every_size_limit():
    rng = generator(2)
    shapes = [(0, 3), (4, 0), (17, 16), (127, 127), (128, 128), (64, 1024), (1025, 64), (560, 560)]
    costs = [in_any_layout(rng, rng.random(shape)) for shape in shapes]
    costs += [costs_as_computed(rng, rng.integers(6, 70, 2)) for _ in range(CASES // 2)]
    for threads in 1, 4:
        answers = pdnet.linear_sum_assignment_batch(costs, threads=threads)
        for cost, (rows, columns) in zip(costs, answers, strict=True):
            assert_matching(cost, rows, columns, min(cost.shape))
            theirs = total(cost, *optimize.linear_sum_assignment(cost))
            assert total(cost, rows, columns) <= theirs + abs(theirs) / 2**48


def test_a_stack_is_read_in_place():
    stack = generator(3).random((40, 300, 60)).astype(np.float32)[:, ::2, 10:]

    class Tensor:
        shape = stack.shape

        def __array__(self, dtype=None, copy=None):
            return stack

    wanted = [optimize.linear_sum_assignment(cost)[1].tolist() for cost in stack]
    for costs in stack, Tensor(), list(stack), iter(stack):
        tracemalloc.start()
        answers = pdnet.linear_sum_assignment_batch(costs)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert [columns.tolist() for _, columns in answers] == wanted
        assert peak < stack.nbytes / 8


def test_other_forms_and_options():
    batch = pdnet.linear_sum_assignment_batch
    assert batch([]) == batch(np.empty((0, 2, 2))) == []
    swap = [[5, 1], [1, 5]]
    markers = np.array([[pdnet.INF, pdnet.INF], [1, 5]])
    for cost in swap, sparse.csr_matrix(swap), np.float16(swap), np.uint8(swap), markers:
        assert batch([np.eye(2), cost])[1][1].tolist() == [1, 0]
    assert batch([swap], index_base=1)[0][1].tolist() == [2, 1]
    assert batch(np.ones((1, 3, 3)))[0][1].tolist() == [0, 1, 2]
    assert [len(rows) for rows, _ in batch([swap, swap], unmatched=[0.4, 0.6])] == [0, 2]
    with pytest.raises(ValueError, match=r"3-D array"):
        batch(np.eye(2))


def test_prices_agree_with_the_general_solve():
    rng = generator(4)
    for _ in range(CASES):
        shape, maximize = rng.integers(1, 12, 2), rng.random() < 0.5
        cost = np.where(rng.random(shape) < 0.2, np.inf, pick(rng, 1, 8) * rng.random(shape) // 0.1)
        cost, price = -cost if maximize else cost, float(pick(rng, 0, 1.5, 3.3, -1, 1e20))
        small = pdnet.linear_sum_assignment(cost, maximize, unmatched=price)
        general = pdnet.linear_sum_assignment(cost, maximize, unmatched=(price, price))
        paid = [total(cost, *x) - 2 * Fraction(price) * len(x[0]) for x in (small, general)]
        assert paid[0] == paid[1]


@pytest.mark.parametrize(
    ("entry", "words"),
    [(np.nan, "invalid numeric entries: row 1, column 2"), (np.inf, "cost matrix is infeasible")],
)
def test_an_error_names_the_first_matrix(entry, words):
    costs = generator(5).random((3000, 3, 3))
    costs[[1200, 2900], 1, 2] = entry
    costs[[1200, 2900], 1, :2] = np.inf
    with pytest.raises(ValueError, match=f"^matrix 1200: .*{words}"):
        pdnet.linear_sum_assignment_batch(costs)


def test_a_batch_can_be_stopped():
    endless = np.broadcast_to(generator(6).random((120, 120)), (50_000, 120, 120))
    with pytest.raises(pdnet.TimeLimitError):
        pdnet.linear_sum_assignment_batch(endless, time_limit=0.02)
    timers = []

    def interrupt_soon(_progress):
        if not timers:
            timers.append(threading.Timer(0.01, _thread.interrupt_main))
            timers[0].start()

    with pytest.raises(KeyboardInterrupt):
        pdnet.linear_sum_assignment_batch(endless, progress=interrupt_soon)


@pytest.mark.parametrize("seed", seeds(CASES // 4))
def test_as_many_pairs_as_possible(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(1, pick(rng, 5, 30, 150), 2)
    is_allowed = rng.random(shape) < pick(rng, 1, 0.5, 1.5 / max(shape))
    cost = np.where(is_allowed, rng.integers(1, 1000, shape) / pick(rng, 1, 7), np.inf)
    most = np.count_nonzero(maximum_bipartite_matching(sparse.csr_matrix(is_allowed)) >= 0)
    rows, columns = optimize.linear_sum_assignment(np.where(is_allowed, cost, 1e6))
    least = cost[rows, columns][is_allowed[rows, columns]].sum()
    listed = sparse.csr_matrix(np.where(is_allowed, cost, 0))
    answers = [pdnet.linear_sum_assignment(x, supply_mode="max_flow") for x in (cost, listed)]
    answers += pdnet.linear_sum_assignment_batch([cost], supply_mode="max_flow")
    answers += [pdnet.linear_sum_assignment(-cost.T, True, supply_mode="max_flow")[::-1]]
    for rows, columns in answers:
        assert len(set(rows)) == len(set(columns)) == len(rows) == most
        assert cost[rows, columns].sum() == pytest.approx(least, rel=1e-9)
    supply, demand = (rng.integers(0, 9, n) / pick(rng, 1, 3) for n in shape)
    tail, head = np.nonzero(is_allowed)
    network = pdnet.solve(
        tail, head + shape[0], np.r_[supply, -demand], cost[is_allowed], supply_mode="max_flow"
    )
    plan = pdnet.transport(supply, demand, cost, supply_mode="max_flow")
    assert plan.objective == pytest.approx(network.objective, rel=1e-9)
    assert plan.amounts.sum() == pytest.approx(network.flow.sum(), rel=1e-9)
    reduced = cost - plan.row_potential[:, None] - plan.column_potential
    assert reduced.min() > -1e-6
    assert np.allclose(reduced[plan.rows, plan.columns], 0, atol=1e-6)


@pytest.mark.parametrize("seed", seeds(CASES // 4))
def test_sparse_matrices_agree_with_dense_ones(seed):
    rng = np.random.default_rng(seed)
    size = rng.integers(2, 300)
    shape = pick(rng, (size, size), (size, size + 9), (size + 9, size))
    cost = 1 + np.abs(costs_as_computed(rng, shape))
    is_allowed = (rng.random(shape) < 6 / size) | np.eye(*shape, dtype=bool)
    listed = pick(rng, sparse.csr_matrix, sparse.csc_matrix)(np.where(is_allowed, cost, 0))
    dense = np.where(is_allowed, cost, pdnet.INF if cost.dtype == np.int64 else np.inf)
    price = pick(rng, None, None, 0.75)
    answers = [pdnet.linear_sum_assignment(x, unmatched=price) for x in (listed, dense)]
    ours, wanted = (total(cost, *x) - 2 * Fraction(price or 0) * len(x[0]) for x in answers)
    assert abs(ours - wanted) <= (abs(wanted) + size) / 2**48


def test_a_sparse_matrix_that_is_nearly_matched_takes_one_pass():
    rng, size = generator(7), 5000
    cost = sparse.csr_matrix(
        (rng.random(10 * size), rng.integers(0, size, (2, 10 * size))), (size, size)
    )
    cost.data += 1
    statistics = pdnet.transport(1, 1, cost + sparse.eye(size) / 3).statistics
    assert statistics["method"] == "shortest_paths"
    assert statistics["repair_scans"] < 2 * cost.nnz


@pytest.mark.parametrize("seed", seeds(CASES // 2))
def test_points_on_a_line(seed):
    rng = np.random.default_rng(seed)
    sizes = rng.integers(1, pick(rng, 4, 60), 2)
    spread = pick(
        rng,
        lambda n: rng.normal(size=n),
        lambda n: rng.integers(-5, 5, n),
        lambda n: 1.7e9 + rng.random(n),
        lambda n: rng.lognormal(0, 8, n),
        lambda n: np.round(rng.random(n), 1),
    )
    x, y = map(spread, sizes)
    a, b = (rng.random(n) * (rng.random(n) < 0.8) + (np.arange(n) == 0) for n in sizes)
    a, b = pick(rng, (a / a.sum(), b / b.sum()), (sizes[1], sizes[0]))
    metric = pick(rng, "sqeuclidean", "euclidean", "cityblock")
    cost = np.abs(x[:, None] - y) ** (2.0 if metric == "sqeuclidean" else 1.0)
    plan = pdnet.transport_points(a, b, x, y, metric)
    assert plan.statistics["method"] == "sorting"
    assert math.isclose(plan.objective, pdnet.transport(a, b, cost).objective, rel_tol=1e-9)
    assert np.allclose(np.bincount(plan.rows, plan.amounts, sizes[0]), a, rtol=1e-12, atol=0)
    assert np.allclose(np.bincount(plan.columns, plan.amounts, sizes[1]), b, rtol=1e-12, atol=0)
    error = plan.statistics["cost_error"]
    assert error == 0 or x.dtype.kind == "f"
    assert error <= 1e-12 * np.ptp(np.r_[x, y]) ** (2 if metric == "sqeuclidean" else 1)
    reduced = cost - plan.row_potential[:, None] - plan.column_potential
    assert reduced.min() >= -error
    assert np.abs(reduced[plan.rows, plan.columns]).max() <= error


@pytest.mark.parametrize("spread", [1, 4, 70])
def test_a_line_meets_each_computed_mass_to_its_last_digits(spread):
    """The widest spread is beyond 128 bits, and is corrected in rounds."""
    rng, size = generator(spread), 3000
    a, b = (np.exp(rng.uniform(-spread, 0, size)) for _ in range(2))
    a, b = a / a.sum(), b / b.sum()
    # An outlier leaves all other points within the last digits of a float.
    x, y = (np.r_[rng.random(size - 1), 1e12] for _ in range(2))
    plan = pdnet.transport_points(a, b, x, y, "cityblock")
    tail = 0 if spread < 12 else 1e-11 * a.max()
    for nodes, mass in (plan.rows, a), (plan.columns, b):
        missed = np.abs(np.bincount(nodes, plan.amounts, size) - mass)
        assert (missed <= mass * 2.0**-47 + tail).all()
        assert math.fsum(missed) <= plan.statistics["flow_error"]
    order = np.lexsort((y[plan.columns], x[plan.rows]))
    assert (np.diff(y[plan.columns][order]) >= 0).all()


@pytest.mark.parametrize("surplus", [3e-15, 1e-14, 1e-7, -1e-7])
def test_a_line_scales_the_heavier_side_down(surplus):
    rng, size = generator(5), 500
    a, b = (mass / mass.sum() for mass in rng.random((2, size)))
    a *= 1 + surplus
    plan = pdnet.transport_points(a, b, rng.random(size), rng.random(size))
    lighter = min(math.fsum(a), math.fsum(b))
    for nodes, mass in (plan.rows, a), (plan.columns, b):
        wanted = mass * (lighter / math.fsum(mass))
        assert np.allclose(np.bincount(nodes, plan.amounts, size), wanted, rtol=2.0**-47, atol=0)
