"""Turns a dense or a SciPy sparse matrix into the arguments that describe it in C."""

import contextlib
import warnings
from typing import Any, NamedTuple

import numpy as np

from . import _abi
from ._arrays import Array, as_vector, is_integral, to_common_type, to_integers
from ._errors import InvalidArgumentError

FORMS = {
    np.dtype(np.float64): _abi.FLOAT64,
    np.dtype(np.float32): _abi.FLOAT32,
    np.dtype(np.int64): _abi.INT64,
    np.dtype(np.int32): _abi.INT32,
}
# So many entries of a dense matrix take about as long as one arc of a network.
ENTRIES_PER_ARC = 8


class Matrix(NamedTuple):
    """The arguments that describe it in C."""

    rows: int
    columns: int
    form: int
    entries: Array
    start: Array | None = None
    indices: Array | None = None

    def size(self) -> int:
        per_arc = ENTRIES_PER_ARC if self.start is None else 1
        return self.rows + self.columns + self.entries.size // per_arc


def _diagonals_as_rows(cost: Any) -> Any:
    """SciPy's conversion of DIA drops stored zeros, so it is given positions to convert."""
    positions = np.arange(1, cost.data.size + 1).reshape(cost.data.shape)
    rows = type(cost)((positions, cost.offsets), shape=cost.shape).tocsr()
    rows.data = cost.data.ravel()[rows.data - 1]
    return rows


def _compressed(cost: Any) -> Any:
    if cost.format == "dia":
        cost = _diagonals_as_rows(cost)
    elif cost.format != "csc":
        cost = cost.tocsr()
    if not cost.has_canonical_format:
        cost = cost.copy()
        cost.sum_duplicates()
    return cost


def dense_or_compressed(cost: Any) -> Any:
    """A 2-D array, or a CSR or CSC matrix without duplicates. For a public function to call."""
    is_sparse = hasattr(cost, "tocsr")
    if not is_sparse and type(cost) is not np.ndarray:
        if np.ma.is_masked(cost):
            raise InvalidArgumentError("cost has masked entries; fill them with infinity")
        cost = np.asarray(cost)
    if len(cost.shape) != 2:
        raise InvalidArgumentError(f"expected a matrix (2-D array), not shape {cost.shape}")
    if not is_sparse:
        return cost
    if cost.format == "bsr" and cost.blocksize != (1, 1) and not cost.data.all():
        warnings.warn(
            "the zeros in the blocks of this BSR matrix count as pairs of cost 0, even if they are"
            " only padding; pass a CSR matrix that stores just the allowed pairs",
            stacklevel=3,
        )
    return _compressed(cost)


def readable(array: Array, may_round: bool) -> Array:
    """Of a type that the library reads, with the same values or else the nearest doubles."""
    if array.dtype in FORMS and array.flags.aligned:
        return array
    for dtype in (np.int32, np.int64, np.float32, np.float64):
        if np.can_cast(array.dtype, dtype) and array.dtype != np.uint64:
            return array.astype(dtype)
    if array.dtype.kind == "f":
        return array.astype(np.float64)
    entries = as_vector("cost", array.ravel())
    if may_round and not is_integral("cost", entries):
        with contextlib.suppress(OverflowError):  # the conversion below names the entry
            return array.astype(np.float64)
    return to_common_type({"cost": entries})["cost"].reshape(array.shape)


def _sparse_matrix(cost: Any, entries: Array, form: int, base: int) -> Matrix:
    start = to_integers("indptr", cost.indptr)
    indices = to_integers("indices", cost.indices, np.int32)
    rows, columns = cost.shape
    lines = rows
    if cost.format == "csc":
        lines, form = columns, form + _abi.BY_COLUMNS
    if len(start) != lines + 1 or start[-1] > min(len(entries), len(indices)):
        raise InvalidArgumentError("the arrays of the sparse matrix do not fit its shape")
    if base:
        start, indices = start + base, indices + base
    return Matrix(rows, columns, form, np.ascontiguousarray(entries), start, indices)


def matrix_of(cost: Any, maximize: bool, base: int, *, may_round: bool = False) -> Matrix:
    """`cost` comes from `dense_or_compressed`."""
    is_dense = type(cost) is np.ndarray
    entries = readable(cost if is_dense else cost.data, may_round)
    form = FORMS[entries.dtype] + (_abi.MAXIMIZE if maximize else 0)
    if not is_dense:
        return _sparse_matrix(cost, entries, form, base)
    rows, columns = entries.shape
    if entries.flags.c_contiguous:
        return Matrix(rows, columns, form, entries)
    if entries.flags.f_contiguous:
        return Matrix(rows, columns, form + _abi.BY_COLUMNS, entries.T)
    return Matrix(rows, columns, form, np.ascontiguousarray(entries))
