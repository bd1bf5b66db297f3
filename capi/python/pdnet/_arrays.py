"""Turns the caller's data into the arrays of the C ABI, without changing what they mean."""

import math
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._errors import InvalidArgumentError, OutOfRangeError, entry_error
from ._types import INF

Array = NDArray[Any]

# Doubles hold every integer up to this.
_EXACT_IN_DOUBLE = 2**53
# The arrays in which infinity has a meaning: no limit, no bound, or a forbidden arc. Whole floats
# beside it count as integers below these sizes, at which no limit of an integer solve is in reach.
_MAY_BE_INFINITE = {
    "supply": 2.0**62,
    "lower": 2.0**32,
    "upper": 2.0**63,
    "capacity": 2.0**32,
    "cost": 2.0**32,
}
_INFINITIES = {"supply": (math.inf, -math.inf), "lower": (-math.inf,)}
# For each kind of bound, which of two values allows more.
_WIDER = {"lower": np.minimum, "upper": np.maximum}
_NARROW_FLOATS = (np.float16, np.float32)
# Up to this many numbers, a loop is quicker than the calls of NumPy.
_FEW = 50
_PLAIN = frozenset(map(np.dtype, (np.int32, np.int64, np.float64)))


def _is_plain(values: ArrayLike, array: Array) -> bool:
    """Whether the array is sure to hold just what the caller gave."""
    if array is values:
        return array.dtype in _PLAIN
    if not isinstance(values, (list, tuple)):
        return False
    return array.dtype.kind == "i" or (
        0 < len(values) <= _FEW
        and all(type(x) is float or (type(x) is int and abs(x) < _EXACT_IN_DOUBLE) for x in values)
    )


def as_vector(name: str, values: ArrayLike, length: int | None = None) -> Array:
    """A vector of numbers of any dtype. Where the length is known, one number stands for all."""
    array = np.asarray(values)
    # The usual cases come first, as a small call spends most of its time on its arrays.
    if array.ndim == 1 and length in (None, len(array)) and _is_plain(values, array):
        return array
    if np.ma.is_masked(values):
        raise InvalidArgumentError(f"{name} has masked entries")
    if array.dtype.kind == "f" and not hasattr(values, "dtype"):
        if array.size == 0:
            array = array.astype(np.int64)
        elif np.count_nonzero(np.isfinite(array) & (abs(array) >= _EXACT_IN_DOUBLE)):
            array = np.asarray(values, dtype=object)  # NumPy may have rounded an int of the list
    if name in _WIDER:
        array = _widened(name, values, array)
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


def has_narrow_floats(*amounts: Any) -> bool:
    """Whether any comes in float32 or float16, and so has been rounded even if it is whole."""
    for values in amounts:
        if isinstance(values, (list, tuple)):
            if not set(map(type, values)).isdisjoint(_NARROW_FLOATS):
                return True
        elif values is not None and np.asarray(values).dtype.type in _NARROW_FLOATS:
            return True
    return False


def _as_typed(array: Array) -> Array:
    """The short decimals that narrow floats stand for, as doubles: 0.7 for 0.699999988."""
    doubles = array.astype(np.float64)
    typed = doubles
    with np.errstate(all="ignore"):
        order = np.floor(np.log10(abs(doubles))) + 1
        sure_digits = np.finfo(array.dtype).precision
        for digits in (sure_digits + 1, sure_digits):
            # Negative powers of ten are inexact, so each side of the point has its own factor.
            up, down = 10 ** np.maximum(digits - order, 0), 10 ** np.maximum(order - digits, 0)
            short = np.rint(doubles * up / down) * down / up
            typed = np.where(short.astype(array.dtype) == array, short, typed)
    return typed


def _widened(name: str, values: ArrayLike, array: Array) -> Array:
    """A bound in a narrow float allows both its own value and the decimal that it stands for."""
    if array.dtype.type in _NARROW_FLOATS:
        return np.asarray(_WIDER[name](array.astype(np.float64), _as_typed(array)))
    items = array if array.dtype.kind == "O" else values
    is_mixed = array.dtype.kind == "O" or (array.dtype.kind == "f" and not hasattr(values, "dtype"))
    if array.ndim != 1 or not is_mixed:
        return array
    entries = list(cast(Iterable[Any], items))
    for kind in set(map(type, entries)).intersection(_NARROW_FLOATS):
        places = [index for index, entry in enumerate(entries) if type(entry) is kind]
        narrow = np.array([entries[index] for index in places])
        array = array.copy()
        array[places] = _widened(name, narrow, narrow)
    return array


def _require_numbers(name: str, array: Array) -> None:
    for index, value in enumerate(array):
        if not isinstance(value, Real | Decimal):
            raise TypeError(f"{name}[{index}] must be a real number, not {value!r}")


def _is_int64(name: str, value: Any) -> bool:
    if isinstance(value, Integral):
        return -INF - 1 <= int(value) <= INF
    return name in _MAY_BE_INFINITE and value in _INFINITIES.get(name, (math.inf,))


def is_integral(name: str, array: Array) -> bool:
    """Whether int64 holds it. `inf` makes floats of the integers beside it: those go by value."""
    if array.dtype.kind == "i":
        return True
    if array.dtype.kind == "O":
        return all(_is_int64(name, value) for value in array)
    if array.dtype.kind != "f":
        return array.dtype.kind != "u" or int(array.max(initial=0)) <= INF
    if name not in _MAY_BE_INFINITE:
        return False
    infinities = sum(np.count_nonzero(array == end) for end in _INFINITIES.get(name, (math.inf,)))
    if name != "upper" and not infinities:
        return False
    not_integers = (array != np.floor(array)) | (abs(array) >= np.float64(_MAY_BE_INFINITE[name]))
    return bool(np.count_nonzero(not_integers) == infinities)


def _contiguous(array: Array, dtype: DTypeLike) -> Array:
    array = np.ascontiguousarray(array, dtype)
    return array if array.flags.aligned else array.copy()


def _integer_of(name: str, index: int, value: Any, dtype: DTypeLike) -> int:
    if name in _MAY_BE_INFINITE and abs(value) == math.inf:
        return INF if value > 0 else -INF
    if value != value or abs(value) == math.inf or value != int(value):
        raise entry_error(InvalidArgumentError, name, index, f"= {value} is not an integer")
    limit = 1 << (8 * np.dtype(dtype).itemsize - 1)
    if not -limit <= int(value) < limit:
        raise entry_error(
            OutOfRangeError, name, index, f"= {value} does not fit in {np.dtype(dtype)}"
        )
    return int(value)


def to_integers(name: str, array: Array, dtype: DTypeLike = np.int64) -> Array:
    if array.dtype.kind == "i":
        integers = _contiguous(array, dtype)
        if integers.itemsize >= array.itemsize or not np.count_nonzero(integers != array):
            return integers
    elif np.can_cast(array.dtype, dtype):
        return _contiguous(array, dtype)
    if array.dtype == np.float64 and len(array) <= _FEW:
        entries = enumerate(array.tolist())
        return np.array([_integer_of(name, index, value, dtype) for index, value in entries], dtype)
    if array.dtype.kind == "O":
        integers = np.empty(len(array), dtype)
        doubtful = np.ones(len(array), bool)
    else:
        with np.errstate(invalid="ignore"):
            integers = array.astype(dtype)
        # The comparison may be made in doubles, where only smaller numbers are sure to differ.
        doubtful = (integers != array) | (integers >= np.int64(_EXACT_IN_DOUBLE))
        if name in _MAY_BE_INFINITE and array.dtype.kind == "f":
            integers[array == math.inf], integers[array == -math.inf] = INF, -INF
            doubtful &= ~np.isinf(array)
    for index in np.flatnonzero(doubtful).tolist():
        integers[index] = _integer_of(name, index, array[index], dtype)
    return integers


def _double_of(name: str, index: int, value: Any) -> float:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) or value != value or abs(value) == math.inf:
        return float(value)
    if name in _MAY_BE_INFINITE and abs(value) == INF:
        return math.copysign(math.inf, value)
    if abs(value) > sys.float_info.max:
        raise entry_error(OutOfRangeError, name, index, f"= {value} is beyond the largest float64")
    double = float(value)
    # The library reads a double as the shortest decimal that gives it, or as an int64 if it is one.
    is_int64 = double.is_integer() and abs(double) <= INF
    if (int(double) if is_int64 else Fraction(repr(double))) == value:
        return double
    # So large a capacity means "plenty", whatever its last digits.
    if name in ("upper", "capacity") and value > INF:
        return double
    cause = (
        f"= {value} would be rounded, since real data are passed as float64;"
        " convert it with float(), or scale the problem to integers"
    )
    raise entry_error(OutOfRangeError, name, index, cause)


def to_doubles(name: str, array: Array) -> Array:
    if array.dtype.kind == "O":
        doubles = np.empty(len(array))
        doubtful = np.ones(len(array), bool)
    elif array.dtype.kind == "f" and array.itemsize <= 8:
        return _contiguous(array, np.float64)
    else:
        doubles = array.astype(np.float64)
        doubtful = doubles != array if array.dtype.kind == "f" else abs(doubles) >= _EXACT_IN_DOUBLE
        if not np.count_nonzero(doubtful):
            return doubles
        if name in _MAY_BE_INFINITE and array.dtype == np.int64:
            unlimited = abs(array) == INF
            doubles[unlimited] *= math.inf
            doubtful[unlimited] = False
    for index in np.flatnonzero(doubtful).tolist():
        doubles[index] = _double_of(name, index, array[index])
    return doubles


def to_common_type(arrays: dict[str, Array], as_real: bool = False) -> dict[str, Array]:
    """All as int64 if all are integers, and otherwise or on request all as float64."""
    integral = not as_real and all(map(is_integral, arrays, arrays.values()))
    return {
        name: to_integers(name, array) if integral else to_doubles(name, array)
        for name, array in arrays.items()
    }
