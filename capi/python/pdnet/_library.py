"""Finds the shared library."""

import ctypes
import os
import sys
from pathlib import Path

# Its name inside a wheel, and the name under which the system finds an installed copy.
_BUNDLED, _INSTALLED = {
    "win32": ("pdnet.dll", "pdnet.dll"),
    "darwin": ("libpdnet.dylib", "libpdnet.1.dylib"),
}.get(sys.platform, ("libpdnet.so", "libpdnet.so.1"))


def _location() -> str:
    if chosen := os.environ.get("PDNET_LIBRARY"):
        return chosen
    bundled = Path(__file__).with_name(_BUNDLED)
    if bundled.exists():
        return str(bundled)
    if sys.platform == "win32":
        # ctypes does not look along PATH by itself.
        for folder in os.get_exec_path():
            if Path(folder).is_absolute() and Path(folder, _INSTALLED).exists():
                return str(Path(folder, _INSTALLED))
    return _INSTALLED


def open_library(kind: type[ctypes.CDLL]) -> ctypes.CDLL:
    try:
        return kind(_location(), use_errno=kind is ctypes.CDLL)
    except OSError as error:
        raise ImportError(
            f"{error}; install pdnet with pip, or set PDNET_LIBRARY to the path of {_BUNDLED}"
        ) from error
