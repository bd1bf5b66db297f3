#!/usr/bin/env python3
"""Times pdnet's Python calls beside the tools that are made for one kind of problem.

Each time is that of a whole call from NumPy arrays. Prints a CSV table, and fails if two answers
differ. Needs pdnet and, from PyPI: scipy lap POT ortools PyMaxflow.
"""

import argparse
import csv
import math
import resource
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np
import pdnet
from numpy.typing import NDArray

SECONDS_OF_REPEATS = 1.0
MOST_REPEATS = 25

Array = NDArray[Any]
Random = np.random.Generator


class Case(NamedTuple):
    """Each solver takes the data as its arguments, and returns the optimal value."""

    name: str
    data: tuple[Any, ...]
    ours: Callable[..., float]
    peers: dict[str, Callable[..., float]]


def peer(module: str) -> Any:
    """Imported when it is first used, so that one kind needs only its own peers."""
    return import_module(module)


def mixture(rng: Random, count: int, dimensions: int) -> Array:
    """Points in five overlapping clusters."""
    centres = rng.normal(size=(5, dimensions))
    return np.asarray(centres[rng.integers(5, size=count)] + rng.normal(size=(count, dimensions)))


def histogram(rng: Random, count: int) -> Array:
    return rng.dirichlet(np.full(count, 2.0))


def distances(x: Array, y: Array, metric: str = "sqeuclidean") -> Array:
    return np.asarray(peer("scipy.spatial.distance").cdist(x, y, metric))


def square_matrices(rng: Random, sizes: tuple[int, ...]) -> Iterator[tuple[str, Array]]:
    for n in sizes:
        yield f"random {n}", rng.exponential(size=(n, n))
        yield f"plane {n}", distances(mixture(rng, n, 2), mixture(rng, n, 2))
        yield f"embeddings {n}", distances(mixture(rng, n, 48), mixture(rng, n, 48), "cosine")


def assignment(rng: Random) -> Iterator[Case]:
    def total(module: str, cost: Array) -> float:
        return float(cost[peer(module).linear_sum_assignment(cost)].sum())

    others = [
        ("wide 400 x 6000", rng.exponential(size=(400, 6000))),
        ("tall 6000 x 400", rng.exponential(size=(6000, 400))),
        ("scores 1 to 20, 1500", rng.integers(1, 21, (1500, 1500)).astype(float)),
    ]
    for name, cost in [*square_matrices(rng, (50, 250, 1500)), *others]:
        peers: dict[str, Callable[..., float]] = {"SciPy": partial(total, "scipy.optimize")}
        if cost.shape[0] == cost.shape[1]:
            peers["lap"] = lambda cost: peer("lap").lapjv(cost)[0]
        yield Case(name, (cost,), partial(total, "pdnet"), peers)


def total_of_each(costs: list[Array], matchings: Iterable[tuple[Array, Array]]) -> float:
    return float(sum(cost[pairs].sum() for cost, pairs in zip(costs, matchings, strict=True)))


def one_by_one(module: str, costs: list[Array]) -> float:
    return total_of_each(costs, map(peer(module).linear_sum_assignment, costs))


def small(rng: Random) -> Iterator[Case]:
    """As a tracker has them: each object is seen again, a little way off."""
    for size in 5, 20, 60, 150:
        places = [mixture(rng, size, 2) for _ in range(10_000 // size)]
        costs = [distances(x, rng.permutation(x) + rng.normal(0, 0.2, x.shape)) for x in places]
        name, scipy = f"{len(costs)} of {size} x {size}", partial(one_by_one, "scipy.optimize")
        yield Case(name, (costs,), partial(one_by_one, "pdnet"), {"SciPy": scipy})


def batches(rng: Random) -> Iterator[Case]:
    def ours(costs: list[Array]) -> float:
        return total_of_each(costs, pdnet.linear_sum_assignment_batch(costs))

    return (case._replace(ours=ours) for case in small(rng))


def sparse(rng: Random) -> Iterator[Case]:
    """Each row may take its own column, or one of ten that lie near it."""

    def total(solve: Callable[[Any], Any], cost: Any) -> float:
        return float(cost[solve(cost)].sum())

    scipy = partial(total, peer("scipy.sparse.csgraph").min_weight_full_bipartite_matching)
    rows = 20_000
    for columns, noise in (rows, 0.002), (rows, 0.01), (rows * 5 // 4, 0.01):
        y = rng.random((columns, 2))
        x = y[:rows] + rng.normal(0, noise, (rows, 2))
        near = np.column_stack([np.arange(rows), peer("scipy.spatial").KDTree(y).query(x, 10)[1]])
        row, column = np.unique([np.arange(rows).repeat(11), near.ravel()], axis=1)
        cost = 1 + np.rint(1e6 * np.linalg.norm(x[row] - y[column], axis=1))
        matrix = peer("scipy.sparse").csr_matrix((cost, (row, column)), (rows, columns))
        ours = partial(total, pdnet.linear_sum_assignment)
        yield Case(f"{rows} x {columns}, noise {noise}", (matrix,), ours, {"SciPy": scipy})


def by_pot(supply: Array, demand: Array, cost: Array) -> float:
    return float(peer("ot").emd2(supply, demand, cost, numItermax=2**31 - 1))


def transport(rng: Random) -> Iterator[Case]:
    for name, cost in square_matrices(rng, (250, 1000, 3000)):
        data = histogram(rng, len(cost)), histogram(rng, len(cost)), cost
        yield Case(name, data, lambda *data: pdnet.transport(*data).objective, {"POT": by_pot})


def between_points(*data: Any) -> float:
    return pdnet.transport_points(*data).objective


def cloud_data(rng: Random, count: int, dimensions: int, metric: str) -> tuple[Any, ...]:
    x, y = mixture(rng, count, dimensions), mixture(rng, count, dimensions)
    return histogram(rng, count), histogram(rng, count), x, y, metric


def points(rng: Random) -> Iterator[Case]:
    def with_matrix(supply: Array, demand: Array, x: Array, y: Array, metric: str) -> float:
        return by_pot(supply, demand, peer("ot").dist(x, y, metric))

    shapes = [(n, 2, "sqeuclidean") for n in (1000, 4000)]
    shapes += [(3000, d, "sqeuclidean") for d in (3, 48)]
    shapes += [(3000, 2, metric) for metric in ("euclidean", "cityblock")]
    for count, dimensions, metric in shapes:
        data = cloud_data(rng, count, dimensions, metric)
        yield Case(f"{metric} {dimensions}-d {count}", data, between_points, {"POT": with_matrix})


def line(rng: Random) -> Iterator[Case]:
    def sorted_by_pot(supply: Array, demand: Array, x: Array, y: Array, metric: str) -> float:
        return float(peer("ot").emd2_1d(x, y, supply, demand, metric))

    for count in 2000, 200_000:
        data = cloud_data(rng, count, 1, "sqeuclidean")
        yield Case(f"line {count}", data, between_points, {"POT": sorted_by_pot})


def large(rng: Random) -> Iterator[Case]:
    """Beyond the memory, or the patience, of any peer."""
    yield Case(
        "sqeuclidean 2-d 100000", cloud_data(rng, 10**5, 2, "sqeuclidean"), between_points, {}
    )
    x = mixture(rng, 10**6, 2)
    yield Case("1000000 points to 50 centres", (1, len(x) // 50, x, x[:50]), between_points, {})


def neighbours(shape: tuple[int, ...]) -> tuple[Array, Array]:
    """Each pair of cells that share a face, once."""
    cells = np.arange(math.prod(shape)).reshape(shape)
    axes = range(len(shape))
    first, second = ([np.delete(cells, end, axis).ravel() for axis in axes] for end in (-1, 0))
    return np.concatenate(first), np.concatenate(second)


def segmentation(rng: Random, shape: tuple[int, ...]) -> tuple[Any, ...]:
    """Noisy waves, to be split into light and dark. The source and the sink are the last nodes."""
    places = np.indices(shape).reshape(len(shape), -1).T / shape
    shade = np.sin(places @ rng.normal(0, 9, (len(shape), 6)) + rng.normal(size=6)).mean(axis=1)
    shade += rng.normal(0, 0.25, len(shade))
    (first, second), cells, n = neighbours(shape), np.arange(len(shade)), len(shade)
    smooth = 1 + (80 / (1 + 9 * (shade[first] - shade[second]) ** 2)).astype(int)
    tail = np.concatenate([first, second, np.where(shade > 0, n, cells)])
    head = np.concatenate([second, first, np.where(shade > 0, cells, n + 1)])
    return tail, head, np.concatenate([smooth, smooth, (100 * abs(shade)).astype(int)]), n


def layers(rng: Random, width: int, depth: int, most: int) -> tuple[Any, ...]:
    """Each node has three arcs to random nodes of the next layer."""
    n, ends = width * depth, np.arange(width)
    inner = np.repeat(np.arange(n - width), 3)
    onward = (inner // width + 1) * width + rng.integers(width, size=len(inner))
    tail = np.concatenate([inner, np.full(width, n), n - width + ends])
    head = np.concatenate([onward, ends, np.full(width, n + 1)])
    capacity = np.concatenate(
        [rng.integers(1, most + 1, len(inner)), np.full(2 * width, 3 * most - 2)]
    )
    return tail, head, capacity, n


def by_ortools(tail: Array, head: Array, capacity: Array, source: int) -> float:
    solver = peer("ortools.graph.python.max_flow").SimpleMaxFlow()
    solver.add_arcs_with_capacity(tail, head, capacity)
    solver.solve(source, source + 1)
    return float(solver.optimal_flow())


def by_pymaxflow(tail: Array, head: Array, capacity: Array, cells: int) -> float:
    """For the arcs of `segmentation`, which it takes as pairs and as terminal capacities."""
    pairs = slice((len(tail) - cells) // 2)
    graph = peer("maxflow").GraphInt(cells, pairs.stop)
    nodes = graph.add_nodes(cells)
    graph.add_edges(tail[pairs], head[pairs], capacity[pairs], capacity[pairs])
    from_source = np.where(tail[-cells:] == cells, capacity[-cells:], 0)
    graph.add_grid_tedges(nodes, from_source, capacity[-cells:] - from_source)
    return float(graph.maxflow())


def max_flow(rng: Random) -> Iterator[Case]:
    def ours(tail: Array, head: Array, capacity: Array, source: int) -> float:
        return pdnet.max_flow(tail, head, capacity, source=source, sink=source + 1).value

    general: dict[str, Callable[..., float]] = {"OR-Tools": by_ortools}
    images = general | {"PyMaxflow": by_pymaxflow}
    for name, (tail, head, *rest), peers in (
        ("image 600 x 400", segmentation(rng, (600, 400)), images),
        ("volume 50 x 50 x 50", segmentation(rng, (50, 50, 50)), images),
        ("layers 500 x 100", layers(rng, 500, 100, 1000), general),
        ("matching 40000", layers(rng, 40000, 2, 1), general),
    ):
        yield Case(name, (tail.astype(np.int32), head.astype(np.int32), *rest), ours, peers)


def measure(solver: Callable[..., float], data: tuple[Any, ...]) -> tuple[float, float]:
    """The median of the seconds, and the answer."""
    times: list[float] = []
    while not times or (sum(times) < SECONDS_OF_REPEATS and len(times) < MOST_REPEATS):
        start = time.perf_counter()
        answer = solver(*data)
        times.append(time.perf_counter() - start)
    return statistics.median(times), answer


def main() -> None:
    makers = assignment, small, batches, sparse, transport, points, line, max_flow, large
    kinds = {kind.__name__: kind for kind in makers}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=kinds)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    if arguments.kind in ("transport", "points", "line"):
        peer("ot")  # slow to import, which must not count as its time
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["problem", "pdnet_seconds", "fastest_peer", "peer_seconds", "speed_up"])
    ratios = []
    for name, data, ours, peers in kinds[arguments.kind](np.random.default_rng(arguments.seed)):
        seconds, answer = measure(ours, data)
        row = [name, f"{seconds:.3g}", "", "", ""]
        results = {rival: measure(solver, data) for rival, solver in peers.items()}
        for rival, (_, theirs) in results.items():
            if not math.isclose(answer, theirs, rel_tol=1e-9):
                sys.exit(f"{name}: pdnet finds {answer}, but {rival} finds {theirs}")
        if results:
            fastest = min(results, key=results.__getitem__)
            ratios.append(results[fastest][0] / seconds)
            row[2:] = fastest, f"{results[fastest][0]:.3g}", f"{ratios[-1]:.2f}"
        table.writerow(row)
        sys.stdout.flush()
    if ratios:
        print(f"geometric mean: {statistics.geometric_mean(ratios):.2f}", file=sys.stderr)
    else:
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print(f"peak memory: {peak} MB", file=sys.stderr)


if __name__ == "__main__":
    main()
