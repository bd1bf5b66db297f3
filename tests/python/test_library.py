"""Where the package looks for its library on each system."""

import os
import runpy
import shutil
import sys
from pathlib import Path

import pdnet
import pytest


@pytest.fixture
def location_on(tmp_path, monkeypatch):
    """Asks a copy of the module, in a package that is otherwise empty."""
    monkeypatch.delenv("PDNET_LIBRARY", raising=False)
    module = shutil.copy(Path(pdnet.__file__).with_name("_library.py"), tmp_path)

    def location(platform):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", platform)
            return runpy.run_path(module)["_location"]()

    return location


@pytest.mark.parametrize(
    ("platform", "installed", "bundled"),
    [
        ("linux", "libpdnet.so.1", "libpdnet.so"),
        ("darwin", "libpdnet.1.dylib", "libpdnet.dylib"),
        ("win32", "pdnet.dll", "pdnet.dll"),
    ],
)
def test_the_order_of_places(tmp_path, monkeypatch, location_on, platform, installed, bundled):
    assert location_on(platform) == installed
    (tmp_path / bundled).touch()
    assert location_on(platform) == str(tmp_path / bundled)
    monkeypatch.setenv("PDNET_LIBRARY", "chosen")
    assert location_on(platform) == "chosen"


def test_windows_looks_along_the_path_alone(tmp_path, monkeypatch, location_on):
    for name in ("current", "bin"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "pdnet.dll").touch()
    monkeypatch.chdir(tmp_path / "current")
    monkeypatch.setenv("PATH", os.pathsep.join([".", "", str(tmp_path / "bin")]))
    assert location_on("win32") == str(tmp_path / "bin/pdnet.dll")
