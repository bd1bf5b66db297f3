"""What every kind of solve does on a handle: it runs, and its outcome is fetched or raised."""

import math
from typing import Any

import numpy as np

from ._arrays import Array
from ._errors import Error, InfeasibleError, UnbalancedError, UnboundedError
from ._handle import Handle
from ._tables import statistics_of


def run_solve(handle: Handle, function: str, *arguments: object, size: float = math.inf) -> None:
    """As `Handle.run`, but any outcome except an optimum is raised, with its proof."""
    if code := handle.run(function, *arguments, size=size):
        error = handle.error_of(code)
        error.statistics = statistics_of(handle)
        _attach_proof(handle, error)
        raise error


def values_of(handle: Handle, getter: str, length: int, is_real: bool) -> Array:
    """The array of "pdnet_getflows" or "pdnet_getduals", as float64 or int64."""
    if is_real:
        return handle.array(f"{getter}_real", length, np.float64)
    return handle.array(getter, length, np.int64)


def _attach_proof(handle: Handle, error: Error) -> None:
    found: dict[str, Any] = error.statistics
    if isinstance(error, InfeasibleError):
        error.cut = handle.array("pdnet_getcut", found["cut_nodes"], np.int32).tolist()
        error.supply, error.capacity = found["cut_supply"], found["cut_capacity"]
    elif isinstance(error, UnboundedError):
        cycle = handle.array("pdnet_getcycle", found["cycle_arcs"], np.int32)
        error.cycle, error.cost = cycle.tolist(), found["cycle_cost"]
    elif isinstance(error, UnbalancedError):
        error.imbalance = found["imbalance"]
