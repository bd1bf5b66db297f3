"""Declares the C ABI of pdnet.h."""

import ctypes
from ctypes import CFUNCTYPE, c_char_p, c_double, c_int32, c_int64, c_void_p, py_object
from typing import Any

from ._library import open_library

TEXT_SIZE = 1024
WRITE_DUALS = 1
WRITE_NONZERO = 2
FLOAT64 = 0
FLOAT32 = 1
INT64 = 2
INT32 = 3
BY_COLUMNS = 4
MAXIMIZE = 8
SQEUCLIDEAN = 0
EUCLIDEAN = 1
CITYBLOCK = 2

# `user` is the address of a Python object.
LogCallback = CFUNCTYPE(None, py_object, c_char_p)
ProgressCallback = CFUNCTYPE(c_int32, py_object, c_int64, c_double, c_double)

_HANDLE = _ARRAY = c_void_p
_TEXT = [c_int64, c_char_p]
_PROBLEM = [_HANDLE, c_int64, c_int64, *[_ARRAY] * 6]
_MAX_FLOW = [_HANDLE, c_int64, c_int64, *[_ARRAY] * 3, c_int64, c_int64, _ARRAY]
_START = [_HANDLE, c_int64, c_int64, _ARRAY, _ARRAY]
_MATRIX = [_HANDLE, c_int64, c_int64, c_int32, *[_ARRAY] * 4]
_ROUTES = [_HANDLE, c_int64, c_int64, *[_ARRAY] * 5]
_GET_ARRAY = [_HANDLE, c_int64, _ARRAY]
_GET_NUMBER = [_HANDLE, c_char_p, c_void_p]

# The result and the arguments of each function.
SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "pdnet_create": (_HANDLE, []),
    "pdnet_destroy": (None, [_HANDLE]),
    "pdnet_message": (c_char_p, [_HANDLE]),
    "pdnet_version": (c_char_p, []),
    "pdnet_statusname": (c_char_p, [c_int32]),
    "pdnet": (c_int32, [*_PROBLEM, _ARRAY]),
    "pdnet_real": (c_int32, [*_PROBLEM, _ARRAY]),
    "pdnet_quadratic": (c_int32, [*_PROBLEM, _ARRAY, _ARRAY]),
    "pdnet_quadratic_real": (c_int32, [*_PROBLEM, _ARRAY, _ARRAY]),
    "pdnet_maxflow": (c_int32, _MAX_FLOW),
    "pdnet_maxflow_real": (c_int32, _MAX_FLOW),
    "pdnet_setstart": (c_int32, _START),
    "pdnet_setstart_real": (c_int32, _START),
    "pdnet_assign": (c_int32, [*_MATRIX, _ARRAY]),
    "pdnet_assign_batch": (c_int32, [_HANDLE, c_int64, *[_ARRAY] * 9]),
    "pdnet_transport": (c_int32, [*_MATRIX, *[_ARRAY] * 3]),
    "pdnet_transport_points": (c_int32, [_HANDLE, *[c_int64] * 3, c_int32, *[_ARRAY] * 6]),
    "pdnet_getplan": (c_int32, [*_GET_ARRAY, _ARRAY]),
    "pdnet_getduals": (c_int32, _GET_ARRAY),
    "pdnet_getduals_real": (c_int32, _GET_ARRAY),
    "pdnet_getdual_text": (c_int32, [_HANDLE, c_int64, *_TEXT]),
    "pdnet_getflows": (c_int32, _GET_ARRAY),
    "pdnet_getflows_real": (c_int32, _GET_ARRAY),
    "pdnet_getflow_text": (c_int32, [_HANDLE, c_int64, *_TEXT]),
    "pdnet_getroutes": (c_int32, _ROUTES),
    "pdnet_getroutes_real": (c_int32, _ROUTES),
    "pdnet_getcut": (c_int32, _GET_ARRAY),
    "pdnet_getcycle": (c_int32, _GET_ARRAY),
    "pdnet_getintinfo": (c_int32, _GET_NUMBER),
    "pdnet_getdblinfo": (c_int32, _GET_NUMBER),
    "pdnet_getstrinfo": (c_int32, [_HANDLE, c_char_p, *_TEXT]),
    "pdnet_getallinfo": (c_int32, [_HANDLE, *_TEXT]),
    "pdnet_setintparm": (c_int32, [_HANDLE, c_char_p, c_int64]),
    "pdnet_setdblparm": (c_int32, [_HANDLE, c_char_p, c_double]),
    "pdnet_setstrparm": (c_int32, [_HANDLE, c_char_p, c_char_p]),
    "pdnet_getintparm": (c_int32, _GET_NUMBER),
    "pdnet_getdblparm": (c_int32, _GET_NUMBER),
    "pdnet_getstrparm": (c_int32, [_HANDLE, c_char_p, *_TEXT]),
    "pdnet_parmname": (c_char_p, [c_int32]),
    "pdnet_infoname": (c_char_p, [c_int32]),
    "pdnet_describeparm": (c_int32, [_HANDLE, c_char_p, c_char_p, *_TEXT]),
    "pdnet_describeinfo": (c_int32, [_HANDLE, c_char_p, c_char_p, *_TEXT]),
    "pdnet_setlog": (c_int32, [_HANDLE, LogCallback, c_void_p]),
    "pdnet_setprogress": (c_int32, [_HANDLE, ProgressCallback, c_void_p]),
    "pdnet_readfile": (c_int32, [_HANDLE, c_char_p]),
    "pdnet_readtext": (c_int32, [_HANDLE, c_char_p]),
    "pdnet_getproblem": (c_int32, _PROBLEM),
    "pdnet_getproblem_real": (c_int32, _PROBLEM),
    "pdnet_getquadratic": (c_int32, _GET_ARRAY),
    "pdnet_getquadratic_real": (c_int32, _GET_ARRAY),
    "pdnet_solvefile": (c_int32, [_HANDLE]),
    "pdnet_writesolution": (c_int32, [_HANDLE, c_char_p, c_int32]),
    "pdnet_checksolution": (c_int32, [_HANDLE, c_char_p]),
}


def _load(kind: type[ctypes.CDLL]) -> ctypes.CDLL:
    loaded = open_library(kind)
    for name, (result, arguments) in SIGNATURES.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, arguments
    return loaded


# The same functions twice: the first release the GIL and keep errno.
library = _load(ctypes.CDLL)
library_with_gil = _load(ctypes.PyDLL)
