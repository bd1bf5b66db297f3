"""Small problems of every form, with data as people compute them."""

import math
import sys

import numpy as np
from exact_reference import is_limit

MODES = ("exact", "exact", "supply_limit", "demand_limit", "max_flow", "at_least", "at_most")


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def softmax(logits):
    weights = np.exp(logits - logits.max(initial=0))
    return weights / weights.sum()


def with_sums(rng, values):
    """Some entries become the sums of two others."""
    for place in rng.permutation(len(values))[: len(values) // 3]:
        values[place] = values[rng.integers(len(values), size=2)].sum()
    return values


def with_some(rng, values, others):
    return np.where(rng.random(len(values)) < pick(rng, 0.1, 0.3, 0.7), others, values)


def positive_numbers(rng, count):
    uniform = rng.random(count)
    values = pick(
        rng,
        lambda: uniform * 10.0 ** rng.integers(-9, 9),
        lambda: 10.0 ** rng.integers(3, 14) + uniform,
        lambda: with_sums(rng, uniform),
        lambda: uniform.astype(np.float32).astype(float),
        lambda: softmax(rng.normal(0, pick(rng, 3, 30), count)),
        lambda: rng.integers(1, 9, count) * pick(rng, 0.1, 1 / 3, 1 / 7, math.pi / 100),
        lambda: np.round(100 * uniform, 2),
    )()
    return pick(
        rng,
        lambda: values,
        lambda: values,
        lambda: with_some(rng, values, rng.integers(0, 4, count) / pick(rng, 1, 4)),
        lambda: with_some(rng, values, values * 10.0 ** rng.integers(6, 25)),
    )()


def costs(rng, count, may_be_negative=True):
    values = positive_numbers(rng, count)
    if may_be_negative and rng.random() < 0.25:
        values = with_some(rng, values, -values)
    if rng.random() < 0.3:
        marker = pick(rng, 1e5, 1e9, 1e18, 1e30 / 3, sys.float_info.max, math.inf)
        values = with_some(rng, values, marker)
    return values


def masses(rng, rows, columns):
    """Two sides that balance as far as their floating point type allows."""
    supply, demand = positive_numbers(rng, rows), positive_numbers(rng, columns)
    if rows == columns and rng.random() < 0.3:
        return supply, rng.permutation(supply)
    if not supply.any() or not demand.any():
        return np.full(rows, 1 / rows), np.full(columns, 1 / columns)
    dtype, total = pick(rng, float, float, np.float32), pick(rng, 1, 1, 1e8)
    sides = [(side / side.max()).astype(dtype) for side in (supply, demand)]
    return tuple(side / side.sum() * dtype(total) for side in sides)


def network(rng):
    """Its supplies are those of some flow, on which some of the bounds lie."""
    nodes = rng.integers(2, 7)
    arcs = rng.integers(nodes, 3 * nodes)
    tail, head = rng.integers(nodes, size=(2, arcs))
    flow = positive_numbers(rng, arcs) * (rng.random(arcs) < 0.6)
    supply = np.bincount(tail, flow, nodes) - np.bincount(head, flow, nodes)
    if rng.random() < 0.3:
        givers = nodes // 2
        sides = masses(rng, givers, nodes - givers)
        supply = np.r_[sides[0], -sides[1]]
        flow = abs(supply[np.where(rng.random(arcs) < 0.5, tail, head)]).astype(float)
    spare = with_some(rng, positive_numbers(rng, arcs), pick(rng, math.inf, 1e30))
    upper = with_some(rng, flow + spare, flow)
    lower = with_some(rng, np.zeros(arcs), pick(rng, 0, 0, flow, flow / 3, -flow))
    cost = costs(rng, arcs)
    lower[cost == math.inf] = 0
    mode = pick(rng, *MODES)
    for node, amount in enumerate(supply):
        if amount and is_limit(mode, amount) and rng.random() < 0.3:
            supply[node] *= pick(rng, 1.5, 1000, math.inf)
    problem = {"tail": tail, "head": head, "supply": supply, "cost": cost}
    return problem | {"lower": lower, "upper": upper}, mode
