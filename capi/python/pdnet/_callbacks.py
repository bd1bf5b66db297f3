"""Carries the log, progress, signals and exceptions across a call of the library."""

import contextlib
import functools
import signal
import threading
from collections.abc import Callable, Iterator
from typing import Any

from ._abi import LogCallback, ProgressCallback
from ._handle import Handle
from ._types import LogFunction, Progress, ProgressFunction

# The signals whose handlers commonly raise.
_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM)


class _Relay:
    """Keeps the first exception until the library has returned, since C cannot pass it on."""

    def __init__(self, log: LogFunction | None, progress: ProgressFunction | None) -> None:
        self._log = log
        self._progress = progress
        self.raised: list[BaseException] = []

    def guarded(self, function: Callable[..., object], *arguments: object) -> bool:
        try:
            return bool(function(*arguments))
        except BaseException as error:
            self.raised.append(error)
            return True

    def on_log(self, _user: object, line: bytes) -> None:
        if self._log and not self.raised:
            self.guarded(self._log, line.decode(errors="replace"))

    def on_progress(self, _user: object, iterations: int, seconds: float, gap: float) -> bool:
        if self.raised or not self._progress:
            return bool(self.raised)
        return self.guarded(self._progress, Progress(iterations, seconds, gap))


@contextlib.contextmanager
def _signals_guarded_by(relay: _Relay) -> Iterator[None]:
    """A handler runs on entry to a callback, before any `try`, and ctypes drops what it raises."""
    handlers: dict[int, Any] = {}
    if threading.current_thread() is threading.main_thread():
        handlers = {each: signal.getsignal(each) for each in _SIGNALS}
    guards = {
        number: functools.partial(relay.guarded, handler)
        for number, handler in handlers.items()
        if callable(handler)
    }
    try:
        for number, guard in guards.items():
            signal.signal(number, guard)
        yield
    finally:
        for number, guard in guards.items():
            if signal.getsignal(number) is guard:
                signal.signal(number, handlers[number])


@contextlib.contextmanager
def callbacks(
    handle: Handle, log: LogFunction | None, progress: ProgressFunction | None
) -> Iterator[None]:
    """Installs the callbacks, and on leaving raises whatever they or a signal handler raised."""
    relay = _Relay(log, progress)
    on_log = LogCallback(relay.on_log) if log else LogCallback()
    on_progress = ProgressCallback(relay.on_progress)
    try:
        handle.call("pdnet_setlog", on_log, None)
        handle.call("pdnet_setprogress", on_progress, None)
        with _signals_guarded_by(relay):
            yield
    finally:
        handle.call("pdnet_setlog", LogCallback(), None)
        handle.call("pdnet_setprogress", ProgressCallback(), None)
    if relay.raised:
        raise relay.raised[0]
