"""Settles the nodes of a minimum cut that hang on capacities far below the value of the flow.

The library rounds floats to one unit that follows the value, so 1e-20 beside 1 counts as full.
That hardly changes the value, but NetworkX's arithmetic sees such an edge when it chooses a side.
So such a cut is found in rounds, each in whole units of what is left in the residual network.
"""

import math
import sys

import numpy as np

from .._arrays import Array
from .._max_flow import MaxFlow, max_flow
from ._numbers import UnsuitableError

# An arc is full if no more than this share of its own capacity is left.
_LEFT_WHEN_FULL = 1e-12
# A round gains at least 12 digits, and doubles span 632.
_MOST_ROUNDS = 60
# Whole flows of this many bits turn back into doubles exactly.
_BITS = 52


def _merged(tail: Array, head: Array, ends: tuple[int, int], nodes: int) -> Array:
    """For each node, the end to which these arcs tie it, or else itself."""
    source, sink = ends
    merged = np.arange(nodes, dtype=np.int32)
    merged[max_flow(tail, head, 1, source, sink, nodes=nodes).source_side] = source
    merged[max_flow(head, tail, 1, sink, source, nodes=nodes).source_side] = sink
    return merged


def settled_side(
    tail: Array, head: Array, capacity: Array, ends: tuple[int, int], first: MaxFlow
) -> Array:
    """The source side of a cut in which every arc is full, from the `first` flow between `ends`."""
    side = first.source_side
    in_cut = capacity[side[tail] & ~side[head] & (capacity > 0)]
    if np.all(float(first.statistics["objective_error"]) <= _LEFT_WHEN_FULL * in_cut):
        return side
    # The second half of the arcs are the first half turned round.
    tail, head = np.append(tail, head), np.append(head, tail)
    size = residual = np.append(capacity, np.zeros_like(capacity))
    nodes = len(side)
    stand_in = np.arange(nodes)
    for _ in range(_MOST_ROUNDS):
        crossing = side[tail] & ~side[head]
        if np.all(residual[crossing] <= _LEFT_WHEN_FULL * size[crossing]):
            return side[stand_in]
        # No more can flow than is left on the cut, so wider arcs settle most nodes for good.
        left = min(sum(residual[crossing].tolist()), sys.float_info.max)
        wide = residual > 2 * left
        merged = _merged(tail[wide], head[wide], ends, nodes)
        tail, head, stand_in = merged[tail], merged[head], merged[stand_in]
        kept = tail != head
        tail, head, residual, size = tail[kept], head[kept], residual[kept], size[kept]
        shift = _BITS - math.frexp(left)[1]
        with np.errstate(over="ignore", under="ignore"):
            units = np.minimum(np.ldexp(residual, shift), 2.0 ** (_BITS + 1)).astype(np.int64)
            more = max_flow(tail, head, units, *ends, nodes=nodes)
            flow = np.ldexp(more.flow.astype(np.float64), -shift)
            residual = residual - flow + np.roll(flow, len(tail) // 2)
        size, side = np.maximum(size, residual), more.source_side
    raise UnsuitableError("the cut does not settle")
