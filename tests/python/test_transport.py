"""Matrices and points, held to `solve` on the explicit network, to SciPy and to their proofs."""

import os
import pickle
import re
import signal
import tracemalloc
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import permutations
from pathlib import Path

import numpy as np
import pdnet
import pytest
from exact_reference import exact
from scipy import optimize, sparse
from scipy.spatial.distance import cdist
from seeds import generator, seeds

CASES = int(os.environ.get("PDNET_CASES", "240"))
METRICS = ("sqeuclidean", "euclidean", "cityblock")


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def random_shape(rng):
    """On either side of the sizes at which all pairs are listed, and a coarser problem is made."""
    most = pick(rng, 4, 4, 12, 12, 40, 70, 130)
    rows = rng.integers(most // 3, most + 1)
    return int(rows), int(pick(rng, rows, rows, rng.integers(most // 3, most + 1), 3))


def random_costs(rng, shape):
    uniform = rng.random(shape)
    x, y = rng.normal(size=(shape[0], 2)), rng.normal(0.5, 1, (shape[1], 2))
    cost = pick(
        rng,
        lambda: uniform,
        lambda: (uniform - 0.7) * 10.0 ** rng.integers(-40, 40),
        lambda: uniform.astype(np.float32),
        lambda: cdist(x, y, pick(rng, *METRICS)),
        lambda: np.exp(rng.normal(0, 8, shape)),
        lambda: np.round(100 * uniform, 2),
        lambda: np.where(uniform < 0.01, np.round(uniform, 7), np.round(uniform, 1)),
        lambda: rng.integers(0, 3, shape, np.int32),
        lambda: rng.integers(-1000, 1000, shape),
        lambda: rng.integers(0, 9, shape) + 2**52 * rng.integers(1, 4, shape),
        lambda: np.outer(np.arange(shape[0]), np.arange(shape[1])),
    )()
    if cost.dtype.kind == "f" and rng.random() < 0.4:
        marker = pick(rng, np.inf, np.inf, 1e18, 1e6, 1e30)
        cost[rng.random(shape) < pick(rng, 0.1, 0.5, 0.9)] = marker
    return cost


def random_masses(rng, shape):
    if 0 in shape:
        return [np.zeros(n, int) for n in shape]
    kind = rng.integers(4)
    if kind == 0:
        return [np.full(n, 1 / n) for n in shape]
    if kind == 1:
        sides = [rng.random(n) ** pick(rng, 1, 1, 12) for n in shape]
        return [side / side.sum() for side in sides]
    total = pick(rng, shape[0], 1000)
    sides = [rng.multinomial(total, np.ones(n) / n) for n in shape]
    return sides if kind == 2 else [side / 100 for side in sides]


def random_rules(rng, shape, size):
    """Keywords that let mass stay unmatched, or none."""
    prices = tuple(np.where(rng.random(n) < 0.2, np.inf, size * rng.random(n)) for n in shape)
    return pick(
        rng,
        *[{}] * 4,
        {"unmatched": size},
        {"unmatched": prices},
        {"unmatched": (np.inf, 0)},
        {"supply_mode": pick(rng, "supply_limit", "demand_limit")},
    )


def stored(rng, cost):
    """The same matrix in some other form."""
    if rng.random() < 0.25:
        places = np.nonzero(np.isfinite(cost))
        return sparse.coo_matrix((cost[places], places), cost.shape).asformat(
            pick(rng, "csr", "csc", "coo")
        )
    return pick(rng, cost, np.asfortranarray(cost), np.repeat(cost, 2, axis=1)[:, ::2])


def prices_of(rules, shape):
    """Of the rows and of the columns."""
    limits = {"supply_limit": (0, np.inf), "demand_limit": (np.inf, 0)}
    given = rules.get("unmatched", limits.get(rules.get("supply_mode"), np.inf))
    sides = given if isinstance(given, tuple) else (given, given)
    return [np.broadcast_to(side, n) for side, n in zip(sides, shape, strict=True)]


def explicit(supply, demand, cost, rules):
    """The statistics of `solve` on all the arcs, or the class of its error."""
    m, n = cost.shape
    tail, head = np.indices(cost.shape).reshape(2, -1) + np.array([[0], [m]])
    arcs = cost.ravel().astype(float if cost.dtype.kind == "f" else np.int64)
    nodes = np.r_[supply, -demand]
    if "unmatched" in rules:
        # Each node gets an opposite that takes what it leaves; the opposites trade for nothing.
        own, hub = np.arange(m + n), np.full(m + n, 2 * (m + n))
        other, is_row = own + m + n, own < m
        tail = np.r_[tail, np.where(is_row, own, other), np.where(is_row, hub, other)]
        head = np.r_[head, np.where(is_row, other, own), np.where(is_row, other, hub)]
        arcs = np.r_[arcs, np.concatenate(prices_of(rules, cost.shape)), np.zeros(m + n, int)]
        nodes = np.r_[nodes, -nodes, 0]
    try:
        mode = rules.get("supply_mode", "exact")
        return pdnet.solve(tail, head, nodes, arcs, supply_mode=mode).statistics
    except (pdnet.InfeasibleError, pdnet.UnbalancedError) as error:
        return type(error)


def assert_same_optimum(found, expected):
    """Exact for short decimals, and else within both bounds and to nine digits."""
    gap = abs(Fraction(found["objective"]) - Fraction(expected["objective"]))
    if expected["objective_error"] == 0 and expected["flow_error"] == 0:
        assert gap == 0 or max(expected["cost_decimals"], expected["flow_decimals"]) > 12
    assert gap <= Fraction(found["objective_error"]) + Fraction(expected["objective_error"])
    # Masses that balance but for their last digits may leave a trace unmatched, or not.
    assert gap <= 1e-8 * abs(Fraction(expected["objective"])) + min(4 * found["flow_error"], 1e-14)


def assert_proven(plan, supply, demand, cost, rules):
    """In doubles, so to the digits of the largest number in each sum."""
    assert (plan.amounts > 0).all()
    assert (np.diff(plan.rows * np.int64(cost.shape[1]) + plan.columns) > 0).all()
    u, v = plan.row_potential.astype(float), plan.column_potential.astype(float)
    # Refined potentials have 36 digits.
    error = plan.statistics["cost_error"] + 1e-34 * abs(np.r_[u, v]).max(initial=0)
    slack = 1e-14 * (abs(u)[:, None] + abs(v)) + error
    reduced = cost.astype(float) - u[:, None] - v
    assert (reduced >= -slack).all()
    assert (reduced <= slack)[plan.rows, plan.columns].all()
    sides = (plan.rows, plan.columns), (supply, demand), (u, v), prices_of(rules, cost.shape)
    for ends, mass, dual, price in zip(*sides, strict=True):
        left = mass - np.bincount(ends, plan.amounts, len(mass))
        noise = 1e-13 * mass + plan.statistics["flow_error"]
        assert (left >= -noise).all()
        assert (dual <= price + 1e-14 * abs(dual) + error).all()
        assert (dual >= price - 1e-14 * abs(dual) - error)[left > noise].all()


def check(solve, supply, demand, cost, rules):
    expected = explicit(supply, demand, cost, rules)
    if isinstance(expected, dict):
        plan = solve()
        assert_same_optimum(plan.statistics, expected)
        assert_proven(plan, supply, demand, cost, rules)
        return
    with pytest.raises((pdnet.InfeasibleError, pdnet.UnbalancedError)) as caught:
        solve()
    assert "unmatched" in rules or caught.type is expected
    if caught.type is pdnet.InfeasibleError:
        inside = np.isin(np.arange(sum(cost.shape)), caught.value.cut)
        assert np.isinf(cost[inside[: len(cost)]][:, ~inside[len(cost) :]]).all()
        assert caught.value.supply > caught.value.capacity


def for_each_seed(case, count=CASES):
    for seed in seeds(count):
        try:
            case(np.random.default_rng(seed))
        except BaseException as error:
            raise AssertionError(f"PDNET_FIRST_SEED={seed} PDNET_CASES=1") from error


def random_options(rng):
    return {"simd": pick(rng, "auto", "baseline"), "algorithm": pick(rng, *["auto"] * 9, "ipm")}


def test_transport_agrees_with_the_explicit_network():
    def case(rng):
        shape = random_shape(rng)
        cost, (supply, demand) = random_costs(rng, shape), random_masses(rng, shape)
        is_huge = cost.dtype.kind == "i" and cost.max(initial=0) > 2**52
        rules = {} if is_huge else random_rules(rng, shape, pick(rng, 0.25, 2))
        if is_huge:
            supply, demand = np.full(shape[0], shape[1]), np.full(shape[1], shape[0])
        elif rules and rng.random() < 0.7:
            supply = supply * 2
        form, options = stored(rng, cost), random_options(rng) | rules
        check(lambda: pdnet.transport(supply, demand, form, **options), supply, demand, cost, rules)

    for_each_seed(case)


def test_points_agree_with_the_explicit_network():
    def case(rng):
        shape, dimensions = random_shape(rng), pick(rng, 0, 1, 2, 2, 3, 4, 5, 19)
        x, y = rng.normal(size=(shape[0], dimensions)), rng.normal(0.5, 1, (shape[1], dimensions))
        change = pick(rng, np.round, np.exp, np.array, lambda p: p + 1e6, lambda p: p * 1e-9)
        x, y, metric = change(x), change(y), pick(rng, *METRICS)
        if rng.random() < 0.2:
            x[:1] *= 1e4
        supply, demand = random_masses(rng, shape)
        rules = random_rules(rng, shape, 0.5)
        steps = np.moveaxis(x[:, None] - y, 2, 0)
        cost = sum(abs(steps) if metric == "cityblock" else steps**2, np.zeros(shape))
        cost = np.sqrt(cost) if metric == "euclidean" else cost
        options = random_options(rng) | rules
        solve = lambda: pdnet.transport_points(supply, demand, x, y, metric, **options)  # noqa: E731
        check(solve, supply, demand, cost, rules)

    for_each_seed(case, (CASES + 1) // 2)


def test_assignment_agrees_with_the_explicit_network():
    def case(rng):
        m, n = shape = random_shape(rng)
        cost, sign = random_costs(rng, shape), pick(rng, 1, -1)
        rules = {"supply_mode": "supply_limit" if m > n else "demand_limit"}
        options = random_options(rng)
        if rng.random() < 0.3 and cost.max(initial=0) < 2**52:
            rules = {"unmatched": pick(rng, 0.25, 2)}
            options["unmatched"] = sign * rules["unmatched"]
        expected = explicit(np.ones(m, int), np.ones(n, int), cost, rules)
        form = stored(rng, cost) * sign
        if not isinstance(expected, dict):
            with pytest.raises(ValueError, match="cost matrix is infeasible"):
                pdnet.linear_sum_assignment(form, sign < 0, **options)
            return
        rows, columns = pdnet.linear_sum_assignment(form, sign < 0, **options)
        assert (np.diff(rows) > 0).all() and len(set(columns)) == len(rows)
        assert "unmatched" in rules or len(rows) == min(shape)
        number = exact if cost.dtype.kind == "f" else Fraction
        paid = [number(value) for value in cost[rows, columns].tolist()]
        paid.append(Fraction(rules.get("unmatched", 0)) * (m + n - 2 * len(rows)))
        gap = abs(sum(paid) - Fraction(expected["objective"]))
        gap -= abs(sum(paid)) / 10**35  # the statistic has 36 digits
        # What is left of a huge cost that has to be paid must be right too.
        small = sum(abs(value) for value in paid if abs(value) < 1e5)
        is_marked = np.isin(cost, (1e6, 1e18, 1e30)).any() and small > 0
        assert gap <= 1e-9 * (small if is_marked and cost.min() > 0.1**9 else sum(map(abs, paid)))
        assert gap <= 0 or cost.dtype.kind == "f"

    for_each_seed(case)


@pytest.mark.parametrize("shape", [(300, 300), (700, 700), (150, 900), (900, 150)])
@pytest.mark.parametrize("kind", ["uniform", "plane", "ties", "product"])
def test_larger_assignments_agree_with_scipy(shape, kind):
    rng = generator(1)
    cost = {
        "uniform": rng.random(shape),
        "plane": cdist(rng.random((shape[0], 2)), rng.random((shape[1], 2)) + 0.2, "sqeuclidean"),
        "ties": rng.integers(0, 10, shape) + 1.0,
        "product": np.outer(rng.random(shape[0]), rng.random(shape[1])),
    }[kind]
    expected = cost[optimize.linear_sum_assignment(cost)].sum()
    assert cost[pdnet.linear_sum_assignment(cost)].sum() == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("shape", [(2000, 2000), (15000, 12)])
def test_large_clouds_are_proven(shape, metric):
    """Large enough for windows of the basis, and for threads."""
    rng = generator(2)
    x, y = rng.normal(size=(shape[0], 2)), rng.normal(0.3, 1, (shape[1], 2))
    supply, demand = (side / side.sum() for side in map(rng.random, shape))
    plan = pdnet.transport_points(supply, demand, x, y, metric)
    assert_proven(plan, supply, demand, cdist(x, y, metric), {})
    assert plan.statistics["cost_error"] < 1e-9 * plan.objective


@pytest.mark.parametrize("marker", [1e9, 1e18, 1e100, 1.7e308])
@pytest.mark.parametrize("forced", [0, 1])
def test_huge_costs_erase_no_small_ones(marker, forced):
    rng = generator(3)
    small = np.where(rng.random((80, 80)) < 0.8, np.inf, rng.random((80, 80)) * 1e-3)
    expected = small[forced:][optimize.linear_sum_assignment(small[forced:])].sum()
    cost = np.minimum(small, marker)
    cost[:forced] = marker
    paid = cost[pdnet.linear_sum_assignment(cost)]
    assert paid[forced:].sum() == pytest.approx(expected, rel=1e-9)


def test_short_decimals_and_integers_are_exact():
    plan = pdnet.transport([0.1, 0.2], [0.3], [[19.99], [0.07]])
    assert plan.statistics["objective"] == Decimal("2.013")
    assert plan.statistics["objective_error"] == 0
    plan = pdnet.transport([3, 4], [5, 2], [[2**55 + 1, 2**55], [2**55 + 3, 2**55 + 1]])
    assert (plan.objective, plan.amounts.dtype) == (7 * 2**55 + 11, np.int64)


def test_a_maximum_has_potentials_above_the_gains():
    gain = np.array([[4, 1, -np.inf], [2, 3, 5]])
    plan = pdnet.transport([2, 3], [1, 2, 2], gain, maximize=True)
    assert plan.objective == 4 + 1 + 3 + 10
    reduced = gain - plan.row_potential[:, None] - plan.column_potential
    assert (reduced <= 0).all() and not reduced[plan.rows, plan.columns].any()


@pytest.mark.parametrize(
    "shape", [(0, 0), (2, 0), (0, 3), (1, 1), (5, 5), (3, 70), (70, 3), (90, 90)]
)
@pytest.mark.parametrize("dtype", [bool, np.uint8, np.uint64, np.float16, float, object])
def test_a_constant_matrix_gives_the_identity(shape, dtype):
    for cost in (np.ones(shape, dtype), np.ones(shape, dtype, order="F")):
        for found in pdnet.linear_sum_assignment(cost):
            assert found.dtype == np.intp and found.tolist() == list(range(min(shape)))


@pytest.mark.parametrize(
    ("cost", "maximize", "words"),
    [
        ([1, 2], False, "expected a matrix"),
        ([[1, np.nan], [1, 2]], False, "invalid numeric entries"),
        ([[1, -np.inf], [1, 2]], False, "invalid numeric entries"),
        ([[1, np.inf], [1, 2]], True, "invalid numeric entries"),
        ([[np.inf, np.inf], [1, 2]], False, "cost matrix is infeasible"),
        ([[-np.inf, 1], [-np.inf, 2]], True, "cost matrix is infeasible"),
    ],
)
def test_errors_are_those_of_scipy(cost, maximize, words):
    for function in (optimize.linear_sum_assignment, pdnet.linear_sum_assignment):
        with pytest.raises(ValueError, match=words) as caught:
            function(cost, maximize)
        assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize("form", [np.array, sparse.csr_matrix])
def test_numbers_count_from_the_index_base(form):
    found = pdnet.linear_sum_assignment(form([[9, 9], [5, 1], [1, 5]]), index_base=1)
    assert np.array(found).tolist() == [[2, 3], [2, 1]]


@pytest.mark.parametrize("supply", [0, 1])
def test_a_side_may_have_no_mass_at_all(supply):
    x = np.arange(100)
    for plan in (
        pdnet.transport(supply, 0, np.outer(x, -x), unmatched=(3, pdnet.INF)),
        pdnet.transport_points(0, supply, x, x, unmatched=3),
    ):
        assert (plan.objective, len(plan.amounts)) == (300 * supply, 0)


def test_tails_that_underflow_need_no_refinement():
    x = np.arange(400.0)
    supply, demand = (np.exp(-((x - mean) ** 2) / 50) for mean in (100, 250))
    log = []
    plan = pdnet.transport_points(supply, demand, x, x, log=log.append)
    assert plan.objective == pytest.approx(150**2 * supply.sum(), rel=1e-12)
    assert not any("refinement" in line for line in log)


def test_the_largest_integer_is_a_cost_as_in_scipy():
    most = np.iinfo(np.int64).max
    assert pdnet.linear_sum_assignment([[most, most], [1, 2]])[1].tolist() == [1, 0]


def test_the_matrix_may_be_named_as_in_scipy():
    cost = [[4, 1], [2, 3]]
    for name in ("cost_matrix", "cost"):
        assert pdnet.linear_sum_assignment(**{name: cost}, maximize=False)[1].tolist() == [1, 0]
    with pytest.raises(TypeError, match="only one"):
        pdnet.linear_sum_assignment(cost, cost=cost)


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("is_paid", [False, True])
@pytest.mark.parametrize(
    ("marker", "form"),
    [
        *[(marker, list) for marker in (2**63, 2**64, 2**64 - 1, 10**30 + 1, 2**1000)],
        *[(marker, np.array) for marker in (2**61, 2**62 + 1, 2**63 - 2, 2**63 - 1)],
        (2**64 - 1, partial(np.array, dtype=np.uint64)),
        (2**64 - 1, lambda cost: sparse.csr_matrix(np.array(cost, np.uint64))),
    ],
)
def test_huge_integer_markers_are_taken_as_in_scipy(marker, form, is_paid, maximize):
    cost = [[marker, 9, 1], [2, marker, 9], [marker] * 3 if is_paid else [9, 3, marker]]
    _, columns = pdnet.linear_sum_assignment(form(cost), maximize)

    def total(order):
        return sum(row[column] for row, column in zip(cost, order, strict=True))

    assert total(columns) == (max if maximize else min)(map(total, permutations(range(3))))


def test_a_list_may_mix_markers_and_fractions():
    most = np.iinfo(np.int64).max
    cost = [[most, most, 10**30], [Fraction(1, 3), 2, 10**30], [10**30, 10**30, 1]]
    assert pdnet.linear_sum_assignment(cost)[1].tolist() == [1, 0, 2]
    with pytest.raises(pdnet.OutOfRangeError, match="beyond the largest float64"):
        pdnet.linear_sum_assignment([[10**400]])


def test_only_a_bad_entry_is_called_one():
    with pytest.raises(ValueError, match=r"^row 0: the price is NaN"):
        pdnet.linear_sum_assignment([[1.0, np.inf]], unmatched=np.nan)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", [sparse.dia_matrix, sparse.dia_array])
def test_a_dia_matrix_keeps_its_stored_zeros(kind):
    # [[0, 1, .], [5, 0, 1]]; the entries -9 lie outside it.
    cost = kind(([[0, 0, -9, -9], [-9, 1, 1, -9], [5, -9, -9, -9]], [0, 1, -1]), shape=(2, 3))
    assert pdnet.linear_sum_assignment(cost)[1].tolist() == [0, 1]
    assert pdnet.transport([2, 2], [2, 1, 1], cost).objective == 1
    with pytest.raises(pdnet.InfeasibleError):
        pdnet.transport([1, 0], [0, 0, 1], cost)


@pytest.mark.filterwarnings("error")
def test_zeros_in_the_blocks_of_a_bsr_matrix_draw_a_warning():
    allowed = sparse.csr_matrix([[3, 0], [0, 4]])
    for call in (pdnet.linear_sum_assignment, partial(pdnet.transport, 1, 1)):
        with pytest.warns(UserWarning, match="BSR") as caught:
            call(allowed.tobsr((2, 2)))
        assert [warning.filename for warning in caught] == [__file__]
    assert pdnet.transport(1, 1, allowed.tobsr((1, 1))).objective == 7
    assert (
        pdnet.transport(1, 1, sparse.bsr_matrix([[3, 9], [9, 4]], blocksize=(2, 2))).objective == 7
    )


@pytest.mark.parametrize("size", [3, 200])
@pytest.mark.parametrize(
    "form", [np.array, np.asfortranarray, sparse.csr_matrix, sparse.csc_matrix]
)
def test_a_bad_entry_is_named(size, form):
    cost = generator(4).random((size, size + 1))
    cost[2, 1] = np.nan
    with pytest.raises(ValueError, match="row 2, column 1: the cost is NaN"):
        pdnet.linear_sum_assignment(form(cost))
    supply = np.r_[1, 1, 0, np.ones(size - 3)] * (size + 1)
    with pytest.raises(ValueError, match="row 2, column 1: the cost is NaN"):
        pdnet.transport(supply, size - 1, form(cost))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pdnet.transport([1, -1], [0], [[1], [2]]), "row 1: the supply is negative"),
        (lambda: pdnet.transport([1], [1, np.nan], [[1, 2]]), "column 1: the demand is NaN"),
        (lambda: pdnet.transport([np.inf], [1], [[1]]), "row 0: the supply is infinite"),
        (lambda: pdnet.transport([1, 1], [1], [[1]]), "supply has 2 entries, but 1 are needed"),
        (lambda: pdnet.transport(1, 1, [[1]], unmatched=(0, np.nan)), "column 0: the price is NaN"),
        (lambda: pdnet.transport(1, 1, [[1]], unmatched=[1, 2]), "one price, or a tuple"),
        (lambda: pdnet.transport(1, 1, [[1]], supply_mode="at_least"), "not for matrices"),
        (lambda: pdnet.transport_points(1, 1, [0, 1], [0, np.inf]), "column 1: a coordinate is"),
        (lambda: pdnet.transport_points(1, 1, [[0, 1]], [[0]]), "2 coordinates, but y's 1"),
        (lambda: pdnet.transport_points(1, 1, [0], [0], "cosine"), "metric must be one of"),
    ],
)
def test_other_faults_are_named(call, words):
    with pytest.raises(pdnet.InvalidArgumentError, match=words):
        call()


def test_a_matrix_is_not_copied():
    cost = np.asfortranarray(generator(5).random((600, 500), np.float32))
    cost.flags.writeable = False
    tracemalloc.start()
    pdnet.linear_sum_assignment(cost)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < cost.nbytes / 10


def test_the_examples_of_the_manual_give_what_it_says():
    page = (Path(__file__).parents[2] / "docs/matrices.md").read_text()
    names = {}
    found = []
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example, names)
        found.append(names.get("plan"))
    cost = names["cost"]
    assert pdnet.linear_sum_assignment(cost)[1].tolist() == [1, 0, 2]
    assert pdnet.linear_sum_assignment(cost, maximize=True)[1].tolist() == [0, 2, 1]
    assert np.ravel(pdnet.linear_sum_assignment(cost, unmatched=0.6)).tolist() == [1, 1]
    most = pdnet.linear_sum_assignment(names["gated"], supply_mode="max_flow")
    assert np.ravel(most).tolist() == [1, 1]
    plan = next(filter(None, found))
    assert (plan.objective, plan.amounts.tolist()) == (15, [3, 2, 2])
    assert len(names["labels"]) == 10_000 and np.bincount(names["labels"]).max() == 210
    assert names["result"].flow.tolist() == [3, 2, 3, 2]


def test_long_work_can_be_stopped():
    x, y = generator(6).random((2, 50000, 2))
    with pytest.raises(pdnet.TimeLimitError):
        pdnet.transport_points(1, 1, x, y, time_limit=0.02)
    with pytest.raises(pdnet.CancelledError):
        pdnet.transport_points(1, 1, x, y, progress=lambda progress: progress.seconds > 0.02)
    with pytest.raises(KeyboardInterrupt):
        pdnet.transport_points(1, 1, x, y, progress=lambda _: signal.raise_signal(signal.SIGINT))
