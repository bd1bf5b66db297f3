import pytest


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    """A problem whose solution overfills a pipe."""
    path = tmp_path_factory.mktemp("wide") / "wide.min"
    path.write_text("p min 2 50000\n" + "a 1 2 0 1 1\n" * 50000)
    return path
