"""The values that the solver hands back."""

from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

INF: Final = 2**63 - 1
"""No bound or limit in an array of int64. Elsewhere, `math.inf` does as well."""

Statistics = dict[str, int | float | Decimal | str]


class Route(NamedTuple):
    """A path from a node that ships to one that receives, or a cycle."""

    amount: int | float
    nodes: list[Any]
    """From the first to the last, which for a cycle is the first again."""
    arcs: list[Any]
    """Between those nodes. One whose flow is negative is taken from its head to its tail."""

    @property
    def is_cycle(self) -> bool:
        return bool(self.nodes[0] == self.nodes[-1])


@dataclass(frozen=True, eq=False)
class Result:
    """An optimum. Integer data give int64 arrays and an int; real data give floats."""

    objective: int | float
    flow: NDArray[Any]
    potential: NDArray[Any]
    """The reduced cost of an arc is `cost - potential[tail] + potential[head]`."""
    statistics: Statistics = field(repr=False)
    """By name. Amounts such as "objective" are exact here: an int or a Decimal."""
    routes: list[Route] | None = field(default=None, repr=False)
    """With `routes=True`, the flow as paths and cycles."""


class Problem(NamedTuple):
    """The arrays of a problem, in the order that `solve` takes them."""

    tail: NDArray[np.int32]
    head: NDArray[np.int32]
    supply: NDArray[Any]
    cost: NDArray[Any]
    lower: NDArray[Any]
    upper: NDArray[Any]


class QuadraticProblem(NamedTuple):
    """Likewise, for a "p quad" file."""

    tail: NDArray[np.int32]
    head: NDArray[np.int32]
    supply: NDArray[Any]
    cost: NDArray[Any]
    lower: NDArray[Any]
    upper: NDArray[Any]
    quadratic: NDArray[Any]


class Progress(NamedTuple):
    iterations: int
    seconds: float
    gap: float
    """The relative duality gap; 1 while it is unknown."""


class Description(NamedTuple):
    """Of a parameter or a statistic."""

    type: str
    range: str
    default: str
    help: str


LogFunction = Callable[[str], object]
ProgressFunction = Callable[[Progress], object]
