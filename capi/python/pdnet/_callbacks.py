"""Carries the log, progress and exceptions across a call of the library.

While the library works, Python can run a signal handler only inside a callback, and it does so on
entry, before any `try`. ctypes passes what is raised there to `sys.unraisablehook`. Borrowing that
hook catches the exception of every handler, and leaves the handlers themselves alone.
"""

import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar

from ._abi import LogCallback, ProgressCallback
from ._handle import Handle
from ._types import LogFunction, Progress, ProgressFunction

_Result = TypeVar("_Result")


class _Relay:
    """Keeps exceptions until the library has returned, since C cannot pass them on."""

    def __init__(self, log: LogFunction | None, progress: ProgressFunction | None) -> None:
        self._log = log
        self._progress = progress
        self.hook = sys.unraisablehook
        self.unraisable: list[Any] = []
        self.raised: list[BaseException] = []

    def on_log(self, _user: object, line: bytes) -> None:
        try:
            if self._log and not self.has_raised():
                self._log(line.decode(errors="replace"))
        except BaseException as error:
            self.raised.append(error)

    def on_progress(self, _user: object, iterations: int, seconds: float, gap: float) -> bool:
        try:
            if self.has_raised():
                return True
            return bool(self._progress and self._progress(Progress(iterations, seconds, gap)))
        except BaseException as error:
            self.raised.append(error)
            return True

    def has_raised(self) -> bool:
        """Also hands to the program's own hook what is not from a callback, but from a __del__."""
        while self.unraisable:
            event = self.unraisable.pop(0)
            if event.exc_traceback and event.exc_traceback.tb_frame.f_code in _CALLBACK_CODE:
                self.raised.append(event.exc_value)
            else:
                self.hook(event)
        return bool(self.raised)


_CALLBACK_CODE = (_Relay.on_log.__code__, _Relay.on_progress.__code__)


def _run_with_hook(relay: _Relay, work: Callable[[], _Result]) -> _Result:
    if threading.current_thread() is not threading.main_thread():
        return work()  # no signal handler runs here
    hook = relay.unraisable.append  # not written in Python, so no second signal can interrupt it
    try:
        sys.unraisablehook = hook
        return work()
    finally:
        if sys.unraisablehook is hook:
            sys.unraisablehook = relay.hook


def run_with_callbacks(
    handle: Handle,
    log: LogFunction | None,
    progress: ProgressFunction | None,
    work: Callable[[], _Result],
) -> _Result:
    """Does the work, and then raises the first exception of a callback or a signal handler."""
    relay = _Relay(log, progress)
    on_log = LogCallback(relay.on_log) if log else LogCallback()
    on_progress = ProgressCallback(relay.on_progress)
    try:
        handle.call("pdnet_setlog", on_log, None)
        handle.call("pdnet_setprogress", on_progress, None)
        result = _run_with_hook(relay, work)
    finally:
        handle.call("pdnet_setlog", LogCallback(), None)
        handle.call("pdnet_setprogress", ProgressCallback(), None)
    if relay.has_raised():
        raise relay.raised[0]
    return result
