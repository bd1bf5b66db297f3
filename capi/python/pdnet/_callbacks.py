"""Carries the log, progress and exceptions across a call of the library.

While the library works, Python can run a signal handler only inside a callback, and it does so on
entry, before any `try`. ctypes passes what is raised there to `sys.unraisablehook`. Borrowing that
hook catches the exception of every handler, and leaves the handlers themselves alone.
"""

import ctypes
import sys
import threading
from collections.abc import Callable, Sequence
from typing import Any

from ._abi import LogCallback, ProgressCallback
from ._types import LogFunction, Progress, ProgressFunction


def _is_main_interpreter() -> bool:
    """False too where Python does not say, which is the safe answer."""
    getter = ctypes.PYFUNCTYPE(ctypes.c_void_p)
    try:
        own = getter(("PyInterpreterState_Get", ctypes.pythonapi))
        main = getter(("PyInterpreterState_Main", ctypes.pythonapi))
    except AttributeError:
        return False
    return bool(own() == main())


# Before Python 3.12 a callback of ctypes does not see that a sub-interpreter holds the GIL for its
# thread, and waits for it for ever. Each interpreter imports its own copy of this module.
IS_MAIN_INTERPRETER = _is_main_interpreter()


class Relay:
    """Keeps exceptions until the library has returned, since C cannot pass them on.

    Its address is the `user` of ON_LOG and ON_PROGRESS.
    """

    __slots__ = ("_hook", "_log", "_progress", "_raised", "_unraisable")

    def __init__(self, log: LogFunction | None, progress: ProgressFunction | None) -> None:
        self._log = log
        self._progress = progress

    def run(self, function: Callable[..., int], arguments: Sequence[object]) -> int:
        """Makes the call, and then raises the first exception of a callback or a signal handler."""
        self._hook = sys.unraisablehook
        self._unraisable: list[Any] = []
        self._raised: list[BaseException] = []
        hook = self._unraisable.append  # not written in Python, so no second signal interrupts it
        try:
            # No signal handler runs on another thread.
            if threading.get_ident() == threading.main_thread().ident:
                sys.unraisablehook = hook
            code = function(*arguments)
        finally:
            if sys.unraisablehook is hook:
                sys.unraisablehook = self._hook
        if self._has_raised():
            del self._raised[1:]
            raise self._raised.pop()  # kept, its traceback would keep the caller's frames alive
        return code

    def on_log(self, line: bytes) -> None:
        try:
            if self._log and not self._has_raised():
                self._log(line.decode(errors="replace"))
        except BaseException as error:
            self._raised.append(error)

    def on_progress(self, iterations: int, seconds: float, gap: float) -> bool:
        try:
            if self._has_raised():
                return True
            return bool(self._progress and self._progress(Progress(iterations, seconds, gap)))
        except BaseException as error:
            self._raised.append(error)
            return True

    def _has_raised(self) -> bool:
        """Also hands to the program's own hook what is not from a callback, but from a __del__."""
        while self._unraisable:
            event = self._unraisable.pop(0)
            if event.exc_traceback and event.exc_traceback.tb_frame.f_code in _CALLBACK_CODE:
                self._raised.append(event.exc_value)
            else:
                self._hook(event)
        return bool(self._raised)


_CALLBACK_CODE = (Relay.on_log.__code__, Relay.on_progress.__code__)
ON_LOG = LogCallback(Relay.on_log)
ON_PROGRESS = ProgressCallback(Relay.on_progress)
