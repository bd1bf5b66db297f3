"""A pdnet_solver whose codes become exceptions."""

import ctypes
import os
import weakref
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from ._abi import TEXT_SIZE, library
from ._errors import (
    ERROR_OF_CODE,
    Error,
    FileError,
    InternalError,
    InvalidArgumentError,
    OutOfMemoryError,
)


def _to_c(argument: object) -> object:
    if isinstance(argument, np.ndarray):
        return argument.ctypes.data
    if isinstance(argument, str):
        argument = argument.encode()
    if isinstance(argument, bytes) and b"\0" in argument:
        raise InvalidArgumentError(f"{argument!r} holds a NUL character")
    return argument


class Handle:
    def __init__(self) -> None:
        self._pointer = library.pdnet_create()
        if not self._pointer:
            raise OutOfMemoryError("out of memory")
        self.close = weakref.finalize(self, library.pdnet_destroy, self._pointer)
        # At exit a daemon thread may still be solving.
        self.close.atexit = False

    def __reduce__(self) -> Any:
        raise TypeError("a Solver cannot be copied or pickled; create another")

    def code_of(self, function: str, *arguments: object) -> int:
        if not self.close.alive:
            raise InvalidArgumentError("the solver is closed")
        return int(getattr(library, function)(self._pointer, *map(_to_c, arguments)))

    def error_of(self, code: int) -> Error:
        """For the call just made."""
        number = ctypes.get_errno()
        message = library.pdnet_message(self._pointer).decode(errors="replace")
        error = ERROR_OF_CODE.get(code, InternalError)(message)
        if isinstance(error, FileError):
            error.errno, error.strerror = number or None, os.strerror(number) if number else message
        return error

    def call(self, function: str, *arguments: object) -> None:
        if code := self.code_of(function, *arguments):
            raise self.error_of(code)

    def text(self, function: str, *keys: object) -> str:
        buffer = ctypes.create_string_buffer(TEXT_SIZE)
        self.call(function, *keys, TEXT_SIZE, buffer)
        return buffer.value.decode()

    def count(self, statistic: str) -> int:
        return int(self.text("pdnet_getstrinfo", statistic))

    def array(self, function: str, length: int, dtype: DTypeLike) -> NDArray[Any]:
        values = np.empty(length, dtype)
        self.call(function, length, values)
        return values
