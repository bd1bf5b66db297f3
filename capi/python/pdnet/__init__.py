"""An exact minimum-cost flow solver.

>>> import pdnet
>>> pdnet.solve(tail=[0, 0], head=[1, 1], supply=[5, -5], cost=[1, 3], upper=[4, 9]).objective
7
"""

from . import _abi
from ._errors import (
    CancelledError,
    Error,
    FileError,
    InfeasibleError,
    InternalError,
    InvalidArgumentError,
    IterationLimitError,
    NoResultError,
    OutOfMemoryError,
    OutOfRangeError,
    StoppedError,
    TimeLimitError,
    UnbalancedError,
    UnboundedError,
    WrongSolutionError,
)
from ._graphs import GraphResult
from ._max_flow import MaxFlow, max_flow
from ._solver import Solver, read, solve, solve_file, solve_graph, solve_table
from ._table import TableResult
from ._tables import describe_parameters, describe_statistics
from ._transport import (
    Plan,
    linear_sum_assignment,
    linear_sum_assignment_batch,
    transport,
    transport_points,
)
from ._types import INF, Description, Problem, Progress, QuadraticProblem, Result, Route

__version__: str = _abi.library.pdnet_version().decode()

__all__ = [
    "INF",
    "CancelledError",
    "Description",
    "Error",
    "FileError",
    "GraphResult",
    "InfeasibleError",
    "InternalError",
    "InvalidArgumentError",
    "IterationLimitError",
    "MaxFlow",
    "NoResultError",
    "OutOfMemoryError",
    "OutOfRangeError",
    "Plan",
    "Problem",
    "Progress",
    "QuadraticProblem",
    "Result",
    "Route",
    "Solver",
    "StoppedError",
    "TableResult",
    "TimeLimitError",
    "UnbalancedError",
    "UnboundedError",
    "WrongSolutionError",
    "describe_parameters",
    "describe_statistics",
    "linear_sum_assignment",
    "linear_sum_assignment_batch",
    "max_flow",
    "read",
    "solve",
    "solve_file",
    "solve_graph",
    "solve_table",
    "transport",
    "transport_points",
]
