"""Runs NetworkX's installed tests of flows and matchings on the backend, and counts who answers.

Further arguments go to pytest, such as --runslow.
"""

import functools
import logging
import os
import sys
from collections import Counter
from pathlib import Path

import networkx
import pytest

ALGORITHMS = Path(networkx.algorithms.__file__).parent
TESTS = [str(ALGORITHMS / "flow"), str(ALGORITHMS / "bipartite/tests/test_matching.py")]
# These get the right exception, but ask for the words of NetworkX's message.
OTHER_WORDS = (
    "test_networksimplex.py::test_no_flow_satisfying_demands",
    "test_networksimplex.py::test_network_simplex_unbounded_flow",
)


class Tally(logging.Handler):
    """A plugin of pytest, and the handler of the backend's log."""

    def __init__(self):
        super().__init__()
        self.calls = Counter()
        self.tests_on_pdnet = 0

    def emit(self, record):
        self.calls["solved by pdnet"] -= 1
        self.calls["left to NetworkX"] += 1

    def counted(self, can_run):
        @functools.wraps(can_run)
        def count(*arguments):
            verdict = can_run(*arguments)
            self.calls["solved by pdnet" if verdict is True else "declined"] += 1
            return verdict

        return count

    def pytest_collection_modifyitems(self, items):
        from pdnet._networkx import Backend

        Backend.can_run = self.counted(Backend.can_run)
        log = logging.getLogger("pdnet.networkx")
        log.setLevel(logging.INFO)
        log.addHandler(self)
        for item in items:
            if item.nodeid.endswith(OTHER_WORDS):
                item.add_marker(pytest.mark.xfail(raises=AssertionError, strict=True))

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_call(self):
        before = self.calls["solved by pdnet"]
        yield
        self.tests_on_pdnet += self.calls["solved by pdnet"] > before


if __name__ == "__main__":
    os.environ.update(NETWORKX_TEST_BACKEND="pdnet", NETWORKX_FALLBACK_TO_NX="True")
    tally = Tally()
    options = ["-q", "-p", "no:cacheprovider", *TESTS, *sys.argv[1:]]
    status = pytest.main(options, plugins=[tally])
    print(f"pdnet solved something in {tally.tests_on_pdnet} tests. Calls: {dict(tally.calls)}")
    sys.exit(status or tally.tests_on_pdnet == 0)
