"""A pdnet_solver whose codes become exceptions.

A thread that lets go of the GIL beside a busy one waits 5 ms to get it back. So only calls that may
take long release it.
"""

import ctypes
import functools
import math
import os
from collections.abc import Callable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._abi import TEXT_SIZE, library, library_with_gil
from ._callbacks import IS_MAIN_INTERPRETER, ON_LOG, ON_PROGRESS, Relay
from ._errors import (
    ERROR_OF_CODE,
    Error,
    FileError,
    InternalError,
    InvalidArgumentError,
    OutOfMemoryError,
)
from ._types import LogFunction, ProgressFunction

# A network with this many nodes and arcs together takes about a millisecond to solve. One that
# takes longer still lets other threads run, whenever it reports progress.
LARGEST_BRIEF_SIZE = 4000
# Copying so many results takes about as long as solving for one arc.
_COPIES_PER_ARC = 50
# The cheapest way to an address; it needs a buffer that is writable, in C order and not empty.
view_of: Callable[[Any], Any] = (ctypes.c_char * 1).from_buffer


def address_of(array: NDArray[Any]) -> int:
    try:
        return ctypes.addressof(view_of(array))
    except (TypeError, ValueError):
        return array.ctypes.data


def _c_text(text: str | bytes) -> bytes:
    encoded = text.encode() if isinstance(text, str) else text
    if 0 in encoded:
        raise InvalidArgumentError(f"{encoded!r} holds a NUL character")
    return encoded


class Handle:
    """It must be closed, as by `with`. The options are those of `Solver`.

    Its calls take the arguments of the C function that follow the handle: arrays stand for their
    addresses, None for NULL, and `str` or `bytes` for text.
    """

    __slots__ = ("_pointer", "_relay", "wants_real_flows")

    def __init__(
        self,
        /,
        log: LogFunction | None = None,
        progress: ProgressFunction | None = None,
        **parameters: str | float,
    ) -> None:
        self._relay = Relay(log, progress)
        self.wants_real_flows = False
        self._pointer = pointer = library_with_gil.pdnet_create()
        if not pointer:
            raise OutOfMemoryError("out of memory")
        try:
            code = library_with_gil.pdnet_setintparm(pointer, b"index_base", 0)
            # Without the caller's functions it serves signals, which only the main interpreter has.
            if not code and (IS_MAIN_INTERPRETER or log or progress):
                code = library_with_gil.pdnet_setprogress(pointer, ON_PROGRESS, id(self._relay))
            if code:
                raise self.error_of(code)
            if log:
                self.call("pdnet_setlog", ON_LOG, id(self._relay))
                self.call("pdnet_setintparm", "log_level", 2)
            if parameters:
                self.set(parameters)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> "Handle":
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def __reduce__(self) -> Any:
        raise TypeError("a Solver cannot be copied or pickled; create another")

    def close(self) -> None:
        pointer, self._pointer = self._pointer, None
        library_with_gil.pdnet_destroy(pointer)

    def closer(self) -> Callable[[], None]:
        """Frees what `close` does, but keeps no callback alive: one may refer to the owner."""
        return functools.partial(library_with_gil.pdnet_destroy, self._pointer)

    def set(self, parameters: Mapping[str, str | float]) -> None:
        for name, value in parameters.items():
            text = str(int(value) if isinstance(value, Integral | np.bool_) else value)
            self.call("pdnet_setstrparm", name, text)
            if name == "flows":
                self.wants_real_flows = self.text("pdnet_getstrparm", name) == "real"

    def call(self, function: str, *arguments: object, size: int = 0) -> None:
        """For a function that makes no callbacks, and copies arrays of this size."""
        is_brief = size <= LARGEST_BRIEF_SIZE * _COPIES_PER_ARC
        call = getattr(library_with_gil if is_brief else library, function)
        if code := call(*self._to_c(arguments)):
            raise self.error_of(code)

    def run(self, function: str, *arguments: object, size: float = math.inf) -> int:
        """The code of a function that takes as long as a network of `size` nodes and arcs.

        Raises only what a callback or a signal handler has raised.
        """
        keeps_gil = size <= LARGEST_BRIEF_SIZE and IS_MAIN_INTERPRETER
        call = getattr(library_with_gil if keeps_gil else library, function)
        return self._relay.run(call, self._to_c(arguments))

    def error_of(self, code: int) -> Error:
        """For the call just made."""
        number = ctypes.get_errno()
        message = library_with_gil.pdnet_message(self._pointer).decode(errors="replace")
        error = ERROR_OF_CODE.get(code, InternalError)(message)
        if isinstance(error, FileError):
            error.errno, error.strerror = number or None, os.strerror(number) if number else message
        return error

    def text(self, function: str, *keys: object, size: int = TEXT_SIZE) -> str:
        buffer = (ctypes.c_char * size)()
        self.call(function, *keys, size, buffer)
        return buffer.value.decode()

    def count(self, statistic: str) -> int:
        return int(self.text("pdnet_getstrinfo", statistic))

    def array(self, function: str, length: int, dtype: DTypeLike) -> NDArray[Any]:
        values = np.empty(length, dtype)
        self.call(function, length, values, size=length)
        return values

    def _to_c(self, arguments: Sequence[object]) -> list[object]:
        if self._pointer is None:
            raise InvalidArgumentError("the solver is closed")
        converted = [self._pointer]
        for argument in arguments:
            if isinstance(argument, np.ndarray):
                argument = address_of(argument)
            elif isinstance(argument, (str, bytes)):
                argument = _c_text(argument)
            converted.append(argument)
        return converted
