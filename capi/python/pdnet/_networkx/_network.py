"""Numbers the nodes and edges of a graph, and puts results back under its labels."""

from itertools import chain
from typing import Any

import networkx as nx
import numpy as np


class Network:
    """The arcs in the order of the adjacency, where an undirected edge stands once each way."""

    def __init__(self, graph: Any) -> None:
        self._graph = graph
        self._adjacency = dict(graph.adjacency())
        self.nodes = list(self._adjacency)
        self.number = {node: index for index, node in enumerate(self.nodes)}
        rows = self._adjacency.values()
        self.tail = np.repeat(np.arange(len(rows), dtype=np.int32), list(map(len, rows)))
        self.head = np.fromiter(map(self.number.__getitem__, chain.from_iterable(rows)), np.int32)
        self._attributes = list(chain.from_iterable(row.values() for row in rows))
        if graph.is_multigraph():
            parallel = list(map(len, self._attributes))
            self.tail, self.head = np.repeat(self.tail, parallel), np.repeat(self.head, parallel)
            self._attributes = [edge for keyed in self._attributes for edge in keyed.values()]

    def of_arcs(self, name: Any, default: float) -> list[Any]:
        return [attributes.get(name, default) for attributes in self._attributes]

    def of_edges(self, name: Any, default: float) -> list[Any]:
        """As `of_arcs`, but both arcs of an undirected edge get its value in `graph.edges`.

        They differ only in an undirected view of a directed graph. Not for a multigraph.
        """
        values = self.of_arcs(name, default)
        if self._graph.is_directed() or not nx.is_frozen(self._graph):
            return values
        # `graph.edges` reads each edge from the end that comes first.
        first, second = np.minimum(self.tail, self.head), np.maximum(self.tail, self.head)
        ends = list(zip(first.tolist(), second.tolist(), strict=True))
        value_of: dict[tuple[int, int], Any] = {}
        return [value_of.setdefault(edge, value) for edge, value in zip(ends, values, strict=True)]

    def of_nodes(self, name: Any, default: float) -> list[Any]:
        attributes = dict(self._graph.nodes(data=True))
        return [attributes[node].get(name, default) for node in self.nodes]

    def labels(self, numbers: Any) -> list[Any]:
        return [self.nodes[index] for index in np.asarray(numbers).tolist()]

    def nested(self, flow: list[Any]) -> dict[Any, dict[Any, Any]]:
        """`flow[u][v]`, or `flow[u][v][key]` for a multigraph."""
        amounts = iter(flow)

        def next_amounts(keys: Any) -> dict[Any, Any]:
            return dict(zip(keys, amounts, strict=False))

        if self._graph.is_multigraph():
            return {
                u: {v: next_amounts(keys) for v, keys in row.items()}
                for u, row in self._adjacency.items()
            }
        return {u: next_amounts(row) for u, row in self._adjacency.items()}
