"""Parameters and statistics, as the library describes them."""

import functools
import itertools
from collections.abc import Callable
from decimal import Decimal

from ._abi import TEXT_SIZE, library_with_gil
from ._handle import Handle
from ._types import Description, Statistics

_Parser = Callable[[str], int | float | Decimal | str]


@functools.cache
def _table(kind: str) -> dict[str, Description]:
    name_at = getattr(library_with_gil, f"pdnet_{kind}name")
    describe = f"pdnet_describe{kind}"
    with Handle() as handle:
        return {
            name.decode(): Description(
                *(handle.text(describe, name, field) for field in Description._fields)
            )
            for name in itertools.takewhile(bool, map(name_at, itertools.count()))
        }


def describe_parameters() -> dict[str, Description]:
    """Every parameter by name. The library's `index_base` is 1, but a Solver starts with 0."""
    return dict(_table("parm"))


def describe_statistics() -> dict[str, Description]:
    """Every statistic by name."""
    return dict(_table("info"))


def _exact(text: str) -> int | Decimal:
    return Decimal(text) if "." in text else int(text)


@functools.cache
def _parsers(kind: str) -> dict[str, _Parser]:
    of_type: dict[str, _Parser] = {"choice": str, "real": float, "integer": int, "decimal": _exact}
    return {name: of_type[description.type] for name, description in _table(kind).items()}


def parameter_of(handle: Handle, name: str) -> int | float | Decimal | str:
    text = handle.text("pdnet_getstrparm", name)
    return _parsers("parm")[name](text)


def statistics_of(handle: Handle) -> Statistics:
    """All that the handle holds, in one call."""
    parsers = _parsers("info")
    words = iter(handle.text("pdnet_getallinfo", size=len(parsers) * TEXT_SIZE).split())
    return {name: parsers[name](next(words)) for name in words}
