"""Signals that arrive while the library is at work."""

import contextlib
import faulthandler
import os
import signal
import sys
import threading

import pdnet
import pytest


class AlarmError(Exception):
    pass


def raise_alarm(number, _frame):
    raise AlarmError(number)


@pytest.fixture
def handle():
    """Installs handlers for the length of a test."""
    with contextlib.ExitStack() as stack:
        yield lambda number, handler: stack.callback(
            signal.signal, number, signal.signal(number, handler)
        )


@pytest.fixture
def solve_during(tmp_path, capfd):
    """Solves from a pipe, and acts once the library has opened it. Only then may a problem come."""

    def solve(action, problem=None, **options):
        def feed():
            with open(pipe, "w") as file:
                action()
                if problem:
                    file.write(problem)
                else:
                    finished.wait()

        pipe, finished = tmp_path / "pipe", threading.Event()
        os.mkfifo(pipe)
        feeder = threading.Thread(target=feed, daemon=True)
        feeder.start()
        hook = sys.unraisablehook
        try:
            return pdnet.solve_file(pipe, time_limit=120, **options)
        finally:
            finished.set()
            feeder.join()
            assert sys.unraisablehook is hook
            assert capfd.readouterr().err == ""

    return solve


def send(*numbers):
    return lambda: [os.kill(os.getpid(), number) for number in numbers]


def test_ctrl_c(handle, solve_during):
    handle(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        solve_during(send(signal.SIGINT))


@pytest.mark.parametrize("number", [signal.SIGUSR1, signal.SIGALRM, signal.SIGRTMIN])
@pytest.mark.parametrize("options", [{}, {"progress": lambda _: False}])
def test_an_exception_from_any_handler_reaches_the_caller(handle, solve_during, number, options):
    handle(number, raise_alarm)
    with pytest.raises(AlarmError) as caught:
        solve_during(send(number), **options)
    assert caught.value.args == (number,)
    assert signal.getsignal(number) is raise_alarm


def test_two_signals_at_once(handle, solve_during):
    handle(signal.SIGUSR1, raise_alarm)
    handle(signal.SIGUSR2, raise_alarm)
    with pytest.raises(AlarmError):
        solve_during(send(signal.SIGUSR1, signal.SIGUSR2))


def test_a_handler_that_returns_lets_the_solve_go_on(handle, solve_during):
    def interrupt():
        send(signal.SIGTERM)()
        handled.wait()

    handled = threading.Event()
    handle(signal.SIGTERM, lambda *_: handled.set() or True)
    assert solve_during(interrupt, "p min 1 1\na 1 1 0 3 -2\n").objective == -6


def test_no_signal_is_lost_among_small_solves(handle, capfd):
    """They keep the GIL, and a signal can arrive at any line of the package."""
    handle(signal.SIGALRM, raise_alarm)
    hook = sys.unraisablehook
    for attempt in range(300):
        with pytest.raises(AlarmError):
            signal.setitimer(signal.ITIMER_REAL, 1e-4 + attempt * 1e-6)
            for _ in range(100_000):
                pdnet.solve([0], [1], [1, -1], [1])
        assert sys.unraisablehook is hook
    assert capfd.readouterr().err == ""


def test_a_handler_written_in_c_stays(handle, tmp_path):
    handle(signal.SIGTERM, raise_alarm)
    with open(tmp_path / "dump", "w") as dump:
        faulthandler.register(signal.SIGTERM, dump)
        try:
            pdnet.solve([0], [1], [1, -1], [1])
            signal.raise_signal(signal.SIGTERM)
        finally:
            faulthandler.unregister(signal.SIGTERM)
    assert "test_a_handler_written_in_c_stays" in (tmp_path / "dump").read_text()


def test_a_failing_destructor_goes_to_the_programs_hook(monkeypatch, solve_during):
    class Fragile:
        def __del__(self):
            raise AlarmError

    seen = []
    monkeypatch.setattr(sys, "unraisablehook", lambda event: seen.append(event.exc_type))
    assert solve_during(Fragile, "p min 1 0\n").objective == 0
    assert seen == [AlarmError]
