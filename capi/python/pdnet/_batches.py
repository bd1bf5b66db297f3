"""Dense assignments through pdnet_assign_batch, with as little Python as can be for each."""

import ctypes
import operator
import struct
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _abi
from ._arrays import Array
from ._handle import LARGEST_BRIEF_SIZE, Handle, address_of, view_of
from ._library import open_library
from ._matrices import ENTRIES_PER_ARC, FORMS
from ._solving import run_solve

Matching = tuple[NDArray[np.intp], NDArray[np.intp]]

_shape_of, _dtype_of = operator.attrgetter("shape"), operator.attrgetter("dtype")


class Batch(NamedTuple):
    """The arguments that describe it in C. The caller keeps the matrices alive."""

    rows: Array
    columns: Array
    forms: Array
    addresses: Array
    strides: Array | None


def _batch(shapes: Array, forms: Any, addresses: Array, strides: Any) -> Batch:
    """Any but the addresses may have one row for all matrices."""
    count = len(addresses)
    rows, columns = np.ascontiguousarray(np.broadcast_to(shapes, (count, 2)).T, np.int64)
    if strides is not None:
        strides = np.ascontiguousarray(np.broadcast_to(strides, (count, 2)), np.int64)
    return Batch(rows, columns, np.full(count, forms, np.int32), addresses, strides)


def batch_of_stack(stack: Array) -> Batch:
    """From a 3-D array of a type that the library reads."""
    offsets = np.arange(len(stack), dtype=np.intp) * stack.strides[0]
    addresses = offsets.view(np.uintp) + np.uintp(stack.ctypes.data)
    strides = np.array(stack.strides[1:]) // stack.itemsize
    return _batch(np.array(stack.shape[1:]), FORMS[stack.dtype], addresses, strides)


def batch_of_plain(matrices: Sequence[Any]) -> Batch | None:
    """None unless all are NumPy's own, of one type that the library reads, and in C order."""
    if set(map(type, matrices)) != {np.ndarray}:
        return None
    dtype, *others = set(map(_dtype_of, matrices))
    distinct = set(map(_shape_of, matrices))
    if others or dtype not in FORMS or set(map(len, distinct)) != {2}:
        return None
    try:
        addresses = np.fromiter(map(ctypes.addressof, map(view_of, matrices)), np.uintp)
    except (TypeError, ValueError):
        return None
    if (addresses % dtype.itemsize).any():
        return None
    shapes = list(distinct if len(distinct) == 1 else map(_shape_of, matrices))
    return _batch(np.array(shapes), FORMS[dtype], addresses, None)


def batch_of_views(matrices: Sequence[Array]) -> Batch:
    """From 2-D arrays of types that the library reads."""
    shapes = np.array([matrix.shape for matrix in matrices])
    strides = [[step // matrix.itemsize for step in matrix.strides] for matrix in matrices]
    addresses = np.array([matrix.ctypes.data for matrix in matrices], np.uintp)
    return _batch(shapes, [FORMS[matrix.dtype] for matrix in matrices], addresses, strides)


def solve_batch(
    batch: Batch, maximize: bool, prices: Array | None, options: dict[str, Any]
) -> list[Matching]:
    count = len(batch.rows)
    batch = batch._replace(forms=batch.forms + (_abi.MAXIMIZE if maximize else 0))
    pairs = np.empty(count, np.int64)
    found = np.empty((2, np.minimum(batch.rows, batch.columns).sum()), np.int32)
    size = count + float(batch.rows @ batch.columns) / ENTRIES_PER_ARC
    with Handle(**options) as handle:
        run_solve(handle, "pdnet_assign_batch", count, *batch, prices, pairs, *found, size=size)
    rows, columns = found[:, : pairs.sum()].astype(np.intp)
    if (pairs == pairs[0]).all():
        shape = count, pairs[0]
        return list(zip(rows.reshape(shape), columns.reshape(shape), strict=True))
    ends = np.cumsum(pairs).tolist()
    return [(rows[a:b], columns[a:b]) for a, b in zip([0, *ends], ends, strict=False)]


# A matrix with no more entries is solved so soon that the call need not serve signals.
_MOST_ENTRIES = LARGEST_BRIEF_SIZE * ENTRIES_PER_ARC
_MOST_PAIRS = int(_MOST_ENTRIES**0.5)
# Without declared arguments, ctypes passes prepared ones as they are.
_assign = open_library(ctypes.PyDLL).pdnet_assign_batch
# nr, nc, the address, the form, the price and the strides; and after them the number of pairs.
_LAYOUT = struct.Struct("=qqQi4xdqq")
_pack = struct.Struct("=qqQi").pack_into
_INDEX = np.dtype(np.intp)


class _PreparedCall:
    """A handle and the arguments for a batch of one. Making them takes longer than a solve."""

    __slots__ = ("_destroy", "_handle", "fields", "found", "full", "plain")

    def __init__(self) -> None:
        self._destroy = _abi.library_with_gil.pdnet_destroy
        self._handle = _abi.library_with_gil.pdnet_create()
        _abi.library_with_gil.pdnet_setintparm(self._handle, b"index_base", 0)
        self.fields = (ctypes.c_int64 * 8)()
        nr, nc, cost, form, price, stride, _, pairs = (
            ctypes.byref(self.fields, 8 * i) for i in range(8)
        )
        rows, columns = sides = np.empty((2, _MOST_PAIRS), np.int32)
        self.found = [(rows[:count], columns[:count]) for count in range(_MOST_PAIRS + 1)]
        handle, *outputs = map(ctypes.c_void_p.from_param, (self._handle, *map(address_of, sides)))
        first = handle, ctypes.c_int64.from_param(1), nr, nc, form, cost
        self.plain = *first, None, None, pairs, *outputs
        self.full = [(*first, stride, given, pairs, *outputs) for given in (None, price)]

    def __del__(self) -> None:
        self._destroy(self._handle)


_idle_calls: list[_PreparedCall] = []


def solve_small(cost: Array, maximize: bool, price: float | None) -> Matching | None:
    """None if the matrix is not small and of a type that the library reads, or has no optimum."""
    form = FORMS.get(cost.dtype)
    if form is None or cost.ndim != 2 or not 0 < cost.size <= _MOST_ENTRIES:
        return None
    if maximize:
        form += _abi.MAXIMIZE
    try:
        call = _idle_calls.pop()
    except IndexError:
        call = _PreparedCall()
    rows, columns = cost.shape
    code = 1
    if price is None and cost.flags.carray:
        _pack(call.fields, 0, rows, columns, ctypes.addressof(view_of(cost)), form)
        code = _assign(*call.plain)
    elif cost.flags.aligned:
        steps = (step // cost.itemsize for step in cost.strides)
        _LAYOUT.pack_into(call.fields, 0, rows, columns, cost.ctypes.data, form, price or 0, *steps)
        code = _assign(*call.full[price is not None])
    found = call.found[call.fields[7]]
    matching = None if code else (found[0].astype(_INDEX), found[1].astype(_INDEX))
    _idle_calls.append(call)
    return matching
