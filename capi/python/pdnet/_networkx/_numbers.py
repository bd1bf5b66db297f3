"""Turns the values of an attribute into an array, or finds that the library cannot hold them."""

import math
from typing import Any

import numpy as np

from .._arrays import Array
from .._types import INF

# Floats are solved with as many digits as NetworkX's own arithmetic keeps.
DIGITS = 15


class UnsuitableError(Exception):
    """NetworkX must answer: it has an exception for these data, or arithmetic that suits them."""


def largest_integer(as_doubles: bool) -> int:
    """Doubles hold every integer up to 2^53, and the library takes flows up to 2^62."""
    return 2**53 if as_doubles else 2**62


def _plain(role: str, value: Any) -> int | float:
    if isinstance(value, int | np.integer | np.bool_):
        return int(value)
    if isinstance(value, float | np.float32 | np.float16):
        return float(value)
    raise UnsuitableError(f"a {role} is a {type(value).__name__}")


class Numbers:
    """One value for each node or arc, each a Python int or a float other than NaN."""

    def __init__(self, role: str, values: list[Any]) -> None:
        types = set(map(type, values))
        if not types <= {int, float}:
            values = [_plain(role, value) for value in values]
        floats = np.array([] if types == {int} else [x for x in values if type(x) is float])
        if np.isnan(floats).any():
            raise UnsuitableError(f"a {role} is NaN")
        infinite = np.isinf(floats)
        self.role, self.values = role, values
        self.has_infinity = bool(infinite.any())
        self.is_integer = bool(infinite.all())  # but for the infinite ones

    def finite(self, as_doubles: bool) -> Array:
        """As an array with just these values, for demands and weights."""
        if self.has_infinity:
            raise UnsuitableError(f"a {self.role} is infinite")
        limit = largest_integer(as_doubles)
        if max(map(abs, self.values), default=0) > limit and self._has_integer_above(limit):
            raise UnsuitableError(f"a {self.role} is an integer beyond {limit}")
        return np.array(self.values, np.float64 if as_doubles else np.int64)

    def _has_integer_above(self, limit: int) -> bool:
        return any(type(value) is int and abs(value) > limit for value in self.values)


class Capacities(Numbers):
    """An integer that is too large for the array is passed as no bound at all.

    That relaxes the problem: its infeasibility stands, and so does an optimum with smaller flows.
    """

    def bounds(self, as_doubles: bool) -> Array:
        """With 0 for a negative one."""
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

    def require_unreached(self, as_doubles: bool, largest_flow: float) -> None:
        """`largest_flow` is infinite for an unbounded problem."""
        limit = largest_integer(as_doubles)
        if largest_flow >= limit and self._has_integer_above(limit):
            raise UnsuitableError(f"a capacity beyond {limit} may be reached")

    def leave_integers(self, flow: Array) -> bool:
        """Whether a flow in doubles is to be given as ints: 1e9 makes floats only if it binds."""
        return (
            flow.max(initial=0) < largest_integer(as_doubles=True)
            and np.array_equal(flow, np.rint(flow))
            and not any(
                type(capacity) is float and 0 < capacity <= amount
                for capacity, amount in zip(self.values, flow.tolist(), strict=True)
            )
        )
