"""One exception for each code of the C ABI."""

from decimal import Decimal
from typing import Any, ClassVar, NamedTuple

from ._types import Statistics


class Entry(NamedTuple):
    """A number that the package could not convert."""

    array: str
    position: int
    cause: str


class Error(Exception):
    """Any outcome but an optimum."""

    code: ClassVar[int]
    statistics: Statistics
    """Of the solve that raised it; empty if no solve did."""
    _entry: Entry | None = None

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.statistics = {}


class InfeasibleError(Error):
    """The nodes of `cut` must ship out `supply`, but their arcs allow only `capacity`."""

    code = 1
    cut: list[Any]
    supply: int | Decimal
    capacity: int | Decimal


class UnboundedError(Error):
    """The arcs of `cycle` have no upper bounds, and their `cost` is negative."""

    code = 2
    cycle: list[Any]
    cost: int | Decimal


class UnbalancedError(Error):
    """The supplies sum to `imbalance`."""

    code = 3
    imbalance: int | Decimal


class StoppedError(Error):
    """The work was ended early."""


class IterationLimitError(StoppedError):
    code = 4


class TimeLimitError(StoppedError):
    code = 5


class CancelledError(StoppedError):
    """The progress function returned True."""

    code = 6


class WrongSolutionError(Error):
    code = 7


class InvalidArgumentError(Error, ValueError):
    code = -1


class OutOfRangeError(Error, OverflowError):
    """A number or size is beyond a limit, or would be changed by conversion."""

    code = -2


class OutOfMemoryError(Error, MemoryError):
    code = -3


class FileError(Error, OSError):
    """`filename` cannot be read, parsed or written. `errno` is None for a fault in its text."""

    code = -4

    def __str__(self) -> str:
        """The library's message, which OSError would replace once there is a filename."""
        return str(self.args[0])

    def __reduce__(self) -> tuple[Any, ...]:
        """OSError pickles these three only if they were arguments."""
        known = {name: getattr(self, name) for name in ("errno", "strerror", "filename")}
        return type(self), self.args, vars(self) | known


class NoResultError(Error):
    code = -5


class InternalError(Error):
    code = -6


def entry_error(kind: type[Error], array: str, position: int, cause: str) -> Error:
    error = kind(f"{array}[{position}] {cause}")
    error._entry = Entry(array, position, cause)
    return error


ERROR_OF_CODE = {
    kind.code: kind
    for kind in Error.__subclasses__() + StoppedError.__subclasses__()
    if kind is not StoppedError
}
