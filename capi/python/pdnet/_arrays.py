"""Turns the caller's data into the arrays of the C ABI, without changing a value."""

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._errors import InvalidArgumentError, OutOfRangeError
from ._types import INF

Array = NDArray[Any]

# Doubles hold every integer up to this.
_EXACT_IN_DOUBLE = 2**53
# The arrays in which infinity means no bound or limit.
_LIMITS = ("supply", "upper")


def as_vector(name: str, values: ArrayLike, length: int | None = None) -> Array:
    """A vector of numbers of any dtype. Where the length is known, one number stands for all."""
    if np.ma.is_masked(values):
        raise InvalidArgumentError(f"{name} has masked entries")
    array = np.asarray(values)
    if array.dtype.kind == "f" and not hasattr(values, "dtype"):
        if array.size == 0:
            array = array.astype(np.int64)
        elif (np.isfinite(array) & (abs(array) >= _EXACT_IN_DOUBLE)).any():
            array = np.asarray(values, dtype=object)  # NumPy may have rounded an int of the list
    if array.ndim == 0 and length is not None:
        array = np.broadcast_to(array, length)
    if array.ndim != 1:
        raise InvalidArgumentError(f"{name} must have one dimension, not shape {array.shape}")
    if length is not None and len(array) != length:
        raise InvalidArgumentError(f"{name} has {len(array)} entries, but {length} are needed")
    if array.dtype.kind == "O":
        _require_numbers(name, array)
    elif array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    return array


def _require_numbers(name: str, array: Array) -> None:
    for index, value in enumerate(array):
        if not isinstance(value, Real | Decimal):
            raise TypeError(f"{name}[{index}] must be a real number, not {value!r}")


def is_integral(name: str, array: Array) -> bool:
    """Upper bounds go by value, because `inf` makes floats of the integers beside it."""
    if array.dtype.kind == "O":
        return all(
            isinstance(value, Integral) or (name in _LIMITS and abs(value) == math.inf)
            for value in array
        )
    if array.dtype.kind != "f":
        return True
    finite = array[~np.isinf(array)] if name in _LIMITS else array
    may_be_integers = name == "upper" or len(finite) < len(array)
    return may_be_integers and bool(((finite == np.floor(finite)) & (abs(finite) < 2.0**63)).all())


def _contiguous(array: Array, dtype: DTypeLike) -> Array:
    return np.require(array, dtype, ["C", "A"])


def _integer_of(name: str, index: int, value: Any, dtype: DTypeLike) -> int:
    if name in _LIMITS and abs(value) == math.inf:
        return INF if value > 0 else -INF
    if value != value or abs(value) == math.inf or value != int(value):
        raise InvalidArgumentError(f"{name}[{index}] = {value} is not an integer")
    limits = np.iinfo(dtype)
    if not limits.min <= int(value) <= limits.max:
        raise OutOfRangeError(f"{name}[{index}] = {value} does not fit in {limits.dtype}")
    return int(value)


def to_integers(name: str, array: Array, dtype: DTypeLike = np.int64) -> Array:
    if np.can_cast(array.dtype, dtype):
        return _contiguous(array, dtype)
    if array.dtype.kind == "O":
        integers = np.empty(len(array), dtype)
        doubtful = np.ones(len(array), bool)
    else:
        with np.errstate(invalid="ignore"):
            integers = array.astype(dtype)
        # The comparison may be made in doubles, where only smaller numbers are sure to differ.
        doubtful = (integers != array) | (integers >= np.int64(_EXACT_IN_DOUBLE))
        if name in _LIMITS and array.dtype.kind == "f":
            integers[np.isposinf(array)], integers[np.isneginf(array)] = INF, -INF
            doubtful &= ~np.isinf(array)
    for index in np.flatnonzero(doubtful).tolist():
        integers[index] = _integer_of(name, index, array[index], dtype)
    return integers


def _double_of(name: str, index: int, value: Any) -> float:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) or value != value or abs(value) == math.inf:
        return float(value)
    if name in _LIMITS and abs(value) == INF:
        return math.copysign(math.inf, value)
    # The library reads a double as the shortest decimal that gives it.
    if abs(value) < 1e308 and Fraction(repr(float(value))) == value:
        return float(value)
    raise OutOfRangeError(
        f"{name}[{index}] = {value} would be rounded, since real data are passed as float64;"
        " convert it with float(), or scale the problem to integers"
    )


def to_doubles(name: str, array: Array) -> Array:
    if array.dtype.kind == "O":
        doubles = np.empty(len(array))
        doubtful = np.ones(len(array), bool)
    elif array.dtype.kind == "f" and np.can_cast(array.dtype, np.float64):
        return _contiguous(array, np.float64)
    else:
        doubles = array.astype(np.float64)
        doubtful = doubles != array if array.dtype.kind == "f" else abs(doubles) >= _EXACT_IN_DOUBLE
        if name in _LIMITS and array.dtype == np.int64:
            unlimited = array == INF
            doubles[unlimited] = math.inf
            doubtful[unlimited] = False
    for index in np.flatnonzero(doubtful).tolist():
        doubles[index] = _double_of(name, index, array[index])
    return doubles


def to_common_type(arrays: dict[str, Array]) -> dict[str, Array]:
    """All as int64 if all are integers, and otherwise all as float64."""
    integral = all(is_integral(name, array) for name, array in arrays.items())
    return {
        name: to_integers(name, array) if integral else to_doubles(name, array)
        for name, array in arrays.items()
    }
