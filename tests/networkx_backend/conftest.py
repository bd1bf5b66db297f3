"""These tests need pdnet installed with its entry points, beside NetworkX 3.4 or later."""

from importlib.metadata import entry_points

import pytest


def pytest_runtest_setup(item):
    version = pytest.importorskip("networkx").__version__
    oldest = getattr(item.module, "OLDEST_NETWORKX", (3, 4))
    if tuple(map(int, version.split(".")[:2])) < oldest:
        pytest.skip(f"NetworkX {version} is too old for the backend")
    if not entry_points(group="networkx.backends", name="pdnet"):
        pytest.skip("pdnet's entry points are not installed")
