"""Parameters and statistics, as the library describes them."""

import contextlib
import functools
import itertools
from decimal import Decimal

from ._abi import library
from ._errors import NoResultError
from ._handle import Handle
from ._types import Description, Statistics


@functools.cache
def _table(kind: str) -> dict[str, Description]:
    handle = Handle()
    names = itertools.takewhile(bool, map(getattr(library, f"pdnet_{kind}name"), itertools.count()))
    return {
        name.decode(): Description(
            *(handle.text(f"pdnet_describe{kind}", name, field) for field in Description._fields)
        )
        for name in names
    }


def describe_parameters() -> dict[str, Description]:
    """Every parameter by name. The library's `index_base` is 1, but a Solver starts with 0."""
    return dict(_table("parm"))


def describe_statistics() -> dict[str, Description]:
    """Every statistic by name."""
    return dict(_table("info"))


def _parse(text: str, description: Description) -> int | float | Decimal | str:
    if description.type == "choice":
        return text
    if description.type == "real":
        return float(text)
    return Decimal(text) if "." in text else int(text)


def parameter_of(handle: Handle, name: str) -> int | float | Decimal | str:
    return _parse(handle.text("pdnet_getstrparm", name), _table("parm")[name])


def statistics_of(handle: Handle) -> Statistics:
    statistics = {}
    for name, description in _table("info").items():
        with contextlib.suppress(NoResultError):
            statistics[name] = _parse(handle.text("pdnet_getstrinfo", name), description)
    return statistics
