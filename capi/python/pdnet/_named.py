"""Networks whose nodes have names: their numbers from solve to solve, and their proofs in words."""

import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, Protocol

import numpy as np

from ._arrays import Array
from ._errors import InfeasibleError, UnboundedError
from ._types import INF, Result

# A message stays one line; the exception has the whole cut or cycle.
_MOST_LISTED = 8


class Network(NamedTuple):
    """The arguments of `solve`, with nodes from 0, and data that are all int64 or all float64."""

    tail: Array
    head: Array
    supply: Array
    cost: Array
    lower: Array
    upper: Array
    quadratic: Array | None


class SolveNamed(Protocol):
    @property
    def supply_mode(self) -> str: ...

    def __call__(self, names: Sequence[Hashable], network: Network) -> Result:
        """Solves a network whose nodes have these names."""


def unlimited_in(values: Array) -> int | float:
    return math.inf if values.dtype.kind == "f" else INF


def is_unlimited(values: Array) -> Array:
    return np.asarray(abs(values) == unlimited_in(values))


def carry_numbers(before: dict[Hashable, int], names: Sequence[Hashable]) -> Array:
    """A permutation that gives as many nodes as it can the numbers that they had before."""
    count = len(names)
    numbers = np.fromiter(map(before.get, names, itertools.repeat(count)), np.int32, count)
    is_new = numbers >= count
    numbers[is_new] = np.setdiff1d(np.arange(count), numbers[~is_new], assume_unique=True)
    return numbers


def shown_amount(amount: Any) -> str:
    """Without an exponent, and without zeros at the end of a fraction."""
    text = f"{Decimal(str(amount)):f}".replace("Infinity", "inf")
    return text.rstrip("0").rstrip(".") if "." in text else text


def listed(items: Sequence[Any], describe: Callable[[Any], str] = repr) -> str:
    """As "a", or "a, b and c"."""
    words = list(map(describe, items[:_MOST_LISTED]))
    if len(items) > _MOST_LISTED:
        words.append(f"{len(items) - _MOST_LISTED} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


class Explainer(NamedTuple):
    """Puts the proof that a network has no optimum into a sentence."""

    network: Network
    name: Callable[[int], str]
    """Of a node."""
    noun: str = "arc"
    first_node_arc: float = math.inf
    """From here on, an arc stands for the capacity of its tail."""

    def cut(self, error: InfeasibleError, named_nodes: Iterable[int]) -> str:
        """`error.cut` holds the network's numbers."""
        named = list(named_nodes)
        nodes, them = listed(named, self.name), "it" if len(named) == 1 else "them"
        supply, capacity = error.supply, error.capacity
        out, into = self._border(error.cut)
        if supply <= 0:
            return (
                f"infeasible: {nodes} can take in only {shown_amount(abs(supply))}, but the"
                f" {self.noun}s that reach {them} bring at least {shown_amount(abs(capacity))}:"
                f" {into}{out and ', less '}{out}"
            )
        if out:
            cause = f"the {self.noun}s that leave {them} allow only {shown_amount(capacity)}: {out}"
            cause += into and f", less {into}"
        else:
            cause = f"no {self.noun} leaves {them}" + (into and f", and more comes by {into}")
        return f"infeasible: {nodes} must ship out {shown_amount(supply)}, but {cause}"

    def cycle(self, error: UnboundedError) -> str:
        """`error.cycle` holds the network's numbers."""
        steps = self._steps(error.cycle)
        arcs = listed(steps, lambda step: self._between(*step))
        if steps[0][0] == steps[-1][1]:
            cause = f"the cycle of {arcs} costs {shown_amount(error.cost)} a unit"
        else:
            cause = f"the path of {arcs} joins an unlimited supply to an unlimited demand"
        return f"unbounded: {cause}, and can carry any amount"

    def _steps(self, arcs: list[int]) -> list[tuple[int, int]]:
        """The ends of each, as it is taken. One without a lower bound may be taken backwards."""
        tail, head, _, cost, lower, _, _ = self.network
        walks = []
        for node in tail[arcs[0]], head[arcs[0]]:
            steps: list[tuple[int, int]] = []
            total = 0
            for arc in arcs:
                at = steps[-1][1] if steps else node
                if at == tail[arc]:
                    steps.append((at, head[arc]))
                    total += cost[arc].item()
                elif at == head[arc] and is_unlimited(lower[arc]):
                    steps.append((at, tail[arc]))
                    total -= cost[arc].item()
            walks.append((-len(steps), total, steps))
        return min(walks)[2]

    def _between(self, start: int, end: int) -> str:
        return f"{self.name(start)} to {self.name(end)}"

    def _border(self, cut: list[int]) -> tuple[str, str]:
        """The arcs that let flow out of the cut, and those that force it in."""
        tail, head, supply, cost, lower, upper, _ = self.network
        is_inside = np.zeros(len(supply), bool)
        is_inside[cut] = True
        leaves = is_inside[tail]
        crosses = (leaves != is_inside[head]) & ~is_unlimited(cost) & (leaves | (lower != 0))
        most = np.where(leaves, upper, -lower)

        def describe(arc: int) -> str:
            amount = shown_amount(abs(most[arc]))
            inside, outside = (tail[arc], head[arc])[:: 1 if leaves[arc] else -1]
            if arc >= self.first_node_arc:
                return f"the capacity of {self.name(inside)} ({amount})"
            if most[arc] < 0:
                return f"{self._between(outside, inside)} (at least {amount})"
            return f"{self._between(inside, outside)} ({amount})"

        out, into = (np.flatnonzero(crosses & side).tolist() for side in (most >= 0, most < 0))
        return listed(out, describe), listed(into, describe)
