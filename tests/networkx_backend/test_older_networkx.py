"""Only the extra requires NetworkX 3.4, and an older one finds the backend all the same."""

from fractions import Fraction

import networkx as nx

OLDEST_NETWORKX = (3, 3)


def test_a_call_can_be_left_to_networkx():
    graph = nx.DiGraph([(0, 1, {"capacity": Fraction(1, 3)})])
    assert nx.maximum_flow_value(graph, 0, 1, backend="pdnet") == Fraction(1, 3)
