#!/usr/bin/env python3
"""Times NetworkX's functions with and without the backend, and fails if the two disagree.

Prints a Markdown table. Each time is that of the whole call, from the graph to the dictionaries.
Needs pdnet installed, NetworkX and SciPy.
"""

import random
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

import networkx as nx

NODES, DEGREE, TERMINALS = 5000, 10, 100
REPEATS = 3


def network(rng: random.Random) -> Any:
    """Random edges, and a dear ring that makes every demand feasible."""
    graph = nx.gnm_random_graph(NODES, DEGREE * NODES, seed=1, directed=True)
    for *_, attributes in graph.edges(data=True):
        attributes.update(capacity=rng.randint(1, 1000), weight=rng.randint(1, 10_000))
    nx.add_cycle(graph, range(NODES), capacity=1000 * TERMINALS, weight=10_000)
    for index, node in enumerate(rng.sample(range(NODES), 2 * TERMINALS)):
        graph.add_node(node, demand=1000 * (-1) ** index)
    return graph


def image(rng: random.Random) -> Any:
    """A grid in which each pixel is tied to the source or the sink."""
    graph = nx.grid_2d_graph(100, 100, create_using=nx.DiGraph)
    graph.add_edges_from([rng.choice((("s", pixel), (pixel, "t"))) for pixel in graph])
    for *_, attributes in graph.edges(data=True):
        attributes.update(capacity=rng.randint(1, 100), weight=rng.randint(1, 100))
    return graph


def pairs(rng: random.Random) -> Any:
    """Each of the first NODES nodes has a partner, and others at random."""
    graph = nx.Graph()
    for node in range(NODES):
        for other in (node, *rng.sample(range(NODES), DEGREE - 1)):
            graph.add_edge(node, NODES + other, weight=rng.randint(1, 10_000))
    return graph


def timed(function: Callable[..., Any], arguments: list[Any], backend: str) -> tuple[float, Any]:
    seconds = []
    for _ in range(REPEATS):
        started = time.perf_counter()
        result = function(*arguments, backend=backend)
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), result


def main() -> None:
    rng = random.Random(0)
    roads, pixels, workers = network(rng), image(rng), pairs(rng)
    # A function, its arguments, and the part of its result that every optimum shares.
    rows: list[tuple[Any, list[Any], Callable[[Any], Any]]] = [
        (nx.min_cost_flow, [roads], lambda flow: nx.cost_of_flow(roads, flow)),
        (nx.maximum_flow, [pixels, "s", "t"], lambda result: result[0]),
        (nx.minimum_cut, [pixels, "s", "t"], lambda result: result),
        (
            nx.bipartite.minimum_weight_full_matching,
            [workers, range(NODES)],
            lambda matching: sum(workers[u][v]["weight"] for u, v in matching.items()),
        ),
    ]
    print("| Function | Edges | NetworkX, s | With pdnet, s | Times as fast |")
    print("| --- | --- | --- | --- | --- |")
    for function, arguments, essence in rows:
        slow, theirs = timed(function, arguments, "networkx")
        fast, ours = timed(function, arguments, "pdnet")
        name, edges = function.__name__, arguments[0].number_of_edges()
        if essence(ours) != essence(theirs):
            sys.exit(f"{name}: the results differ")
        print(f"| `{name}` | {edges:,} | {slow:.2f} | {fast:.3f} | {slow / fast:.0f} |", flush=True)


if __name__ == "__main__":
    main()
