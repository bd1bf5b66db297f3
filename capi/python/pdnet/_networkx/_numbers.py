"""Turns the values of an attribute into an array, or finds that the library cannot hold them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._arrays import Array
from .._types import INF

# Floats are solved with as many digits as NetworkX's own arithmetic keeps.
DIGITS = 15


class UnsuitableError(Exception):
    """NetworkX must answer: it has an exception for these data, or arithmetic that suits them."""


def largest_integer(as_doubles: bool) -> int:
    """That an array holds exactly. 2^62 is the library's limit, and keeps clear of its INF."""
    return 2**53 if as_doubles else 2**62


def _plain(role: str, value: Any) -> int | float:
    if isinstance(value, int | np.integer | np.bool_):
        return int(value)
    if isinstance(value, float | np.float32 | np.float16):
        return float(value)
    raise UnsuitableError(f"a {role} is a {type(value).__name__}")


@dataclass
class Numbers:
    """One value for each node or arc, each a Python int or a float other than NaN."""

    role: str
    values: list[Any]
    is_integer: bool
    """Whether all are ints or infinite."""
    has_infinity: bool

    @classmethod
    def of(cls, role: str, values: list[Any]) -> "Numbers":
        types = set(map(type, values))
        if types <= {int}:
            return cls(role, values, is_integer=True, has_infinity=False)
        if not types <= {int, float}:
            values = [_plain(role, value) for value in values]
        floats = np.array([value for value in values if type(value) is float])
        if np.isnan(floats).any():
            raise UnsuitableError(f"a {role} is NaN")
        infinite = np.isinf(floats)
        return cls(role, values, bool(infinite.all()), bool(infinite.any()))

    def finite(self, as_doubles: bool) -> Array:
        """Demands or weights, exactly."""
        if self.has_infinity:
            raise UnsuitableError(f"a {self.role} is infinite")
        limit = largest_integer(as_doubles)
        if max(map(abs, self.values), default=0) > limit and self.has_integer_above(limit):
            raise UnsuitableError(f"a {self.role} is an integer beyond {limit}")
        return np.array(self.values, np.float64 if as_doubles else np.int64)

    def bounds(self, as_doubles: bool) -> Array:
        """Capacities, 0 for a negative one. An integer too large for the array becomes no bound.

        That is a relaxation: its optimum stands if no flow is that large, and its infeasibility
        always does.
        """
        limit = largest_integer(as_doubles)
        values = self.values
        if min(values, default=0) < 0:
            values = [max(value, 0) for value in values]
        if max(values, default=0) > limit:
            if as_doubles:
                values = [math.inf if type(x) is int and x > limit else x for x in values]
            else:
                values = [INF if x > limit else x for x in values]
        return np.array(values, np.float64 if as_doubles else np.int64)

    def has_integer_above(self, limit: int) -> bool:
        return any(type(value) is int and abs(value) > limit for value in self.values)

    def require_unrelaxed(self, as_doubles: bool, flow: float) -> None:
        """For capacities, given the largest flow on an arc: infinity if there is no optimum."""
        limit = largest_integer(as_doubles)
        if flow >= limit and self.has_integer_above(limit):
            raise UnsuitableError(f"a capacity beyond {limit} may be reached")
