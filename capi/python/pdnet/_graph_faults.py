"""Finds the node or the edge whose numbers the library has refused.

The library knows only positions, and gives them only in its message. So the numbers are looked at
again here, after a refusal; nothing in this file decides whether a problem is solved.
"""

import math
from typing import Any, NamedTuple

from ._arrays import as_vector, is_integral
from ._errors import Error, OutOfRangeError
from ._types import INF

# The arguments of `solve`, in the words of a graph.
NAMES = {
    "supply": "the negated demand",
    "cost": "the weight",
    "lower": "the lower bound",
    "upper": "the capacity",
    "quadratic": "the quadratic cost",
}
# The limits of an integer solve, as powers of two.
_LIMITS = {"supply": 62, "cost": 60, "lower": 62, "quadratic": 60}

Columns = dict[str, list[Any]]


class Fault(NamedTuple):
    is_at_node: bool
    position: int
    cause: str


def fault_behind(error: Error, columns: Columns, supply_mode: object) -> Fault | None:
    """None unless the numbers of a single node or edge explain the error."""
    if entry := error._entry:
        if entry.array not in NAMES:
            return None
        return Fault(entry.array == "supply", entry.position, f"{NAMES[entry.array]} {entry.cause}")
    if not error.statistics:  # a parameter was refused, before any solve
        return None
    if isinstance(error, OutOfRangeError):
        return _beyond_limit(columns) or _unlimited_node(columns, supply_mode)
    return _not_a_number(columns) or _invalid_edge(columns) or _unlimited_node(columns, supply_mode)


def _beyond_limit(columns: Columns) -> Fault | None:
    if not all(is_integral(name, as_vector(name, values)) for name, values in columns.items()):
        return None
    for name, bits in _LIMITS.items():
        for position, value in enumerate(columns.get(name, ())):
            is_unlimited = name != "quadratic" and abs(value) in (INF, math.inf)
            if abs(value) > 2**bits and not is_unlimited:
                cause = f"{NAMES[name]} {value} is beyond the limit of 2^{bits}"
                return Fault(name == "supply", position, cause)
    return None


def _not_a_number(columns: Columns) -> Fault | None:
    for name, values in columns.items():
        for position, value in enumerate(values):
            if value != value:
                return Fault(name == "supply", position, f"{NAMES[name]} is NaN")
    return None


def _invalid_edge(columns: Columns) -> Fault | None:
    zeros = [0] * len(columns["cost"])
    numbers = (columns.get(name, zeros) for name in ("cost", "lower", "upper", "quadratic"))
    for position, cause in enumerate(map(_cause_at_edge, *numbers)):
        if cause:
            return Fault(False, position, cause)
    return None


def _cause_at_edge(weight: Any, lower: Any, capacity: Any, quadratic: Any) -> str | None:
    if weight == -math.inf:
        return "the weight is -infinity"
    if lower == math.inf:
        return "the lower bound is infinite"
    if capacity == -math.inf:
        return "the upper bound is -infinity"
    if not 0 <= quadratic < math.inf:
        return f"the quadratic cost {quadratic} is negative or infinite"
    if capacity < lower:
        return f"upper bound {capacity} is below lower bound {lower}"
    if weight in (INF, math.inf) and not lower <= 0 <= capacity:
        return "an infinite weight forbids any flow, but the bounds do not allow a flow of 0"
    return None


def _unlimited_node(columns: Columns, supply_mode: object) -> Fault | None:
    for position, supply in enumerate(columns["supply"]):
        modes = ("supply_limit", "at_most") if supply > 0 else ("demand_limit", "at_least")
        if abs(supply) == math.inf and supply_mode not in ("max_flow", *modes):
            return Fault(True, position, "the demand is infinite, but not a limit (supply_mode)")
    return None
