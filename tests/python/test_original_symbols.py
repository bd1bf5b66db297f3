"""What the original entry points print, which their Fortran test cannot see."""

import ctypes

from pdnet._abi import library


def test_only_an_error_is_printed(capfd):
    for code in (0, 7):
        library.pdnet_error_(ctypes.byref(ctypes.c_int32(code)))
    assert capfd.readouterr() == ("pdnet error 7: the problem is infeasible\n", "")
