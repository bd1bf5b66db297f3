"""Fails when the header, the export list, the Fortran module and the Python package drift apart."""

import ctypes
import re
import subprocess
from pathlib import Path

import pdnet
from pdnet import _abi, _errors

ROOT = Path(__file__).parents[2]
HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "include/pdnet/pdnet.h").read_text(), flags=re.DOTALL)
MODULE = re.sub(r"&\n\s*", "", (ROOT / "include/pdnet/pdnet_api.f90").read_text())
LEGACY = {"pdnet_", "pdnet_error_", "pdnet_setintparm_"}


def c_type(declaration):
    """The type without the name, as in "const int64_t*"."""
    return re.sub(r"\s*\w+$", "", declaration.strip())


FUNCTIONS = {
    name: [result, *(c_type(each) for each in arguments.split(",") if each != "void")]
    for result, name, arguments in re.findall(
        r"^(?!typedef)(\w[\w ]*\*?) (pdnet\w*)\((.*?)\);", HEADER, re.MULTILINE | re.DOTALL
    )
}
CONSTANTS = {
    name: int(value) for name, value in re.findall(r"#define PDNET_(\w+) \(?(-?\d+)", HEADER)
}


def test_exports():
    listed = re.findall(r"^\s*(pdnet\w*);", (ROOT / "capi/pdnet.map").read_text(), re.MULTILINE)
    symbols = subprocess.check_output(["nm", "-D", "--defined-only", _abi.library._name], text=True)
    assert set(listed) == set(re.findall(r" [^A] (\w+)", symbols)) == set(FUNCTIONS) | LEGACY


def test_python_functions():
    simple = {
        "void": None,
        "int32_t": ctypes.c_int32,
        "int64_t": ctypes.c_int64,
        "double": ctypes.c_double,
        "char*": ctypes.c_char_p,
        "const char*": ctypes.c_char_p,
        "pdnet_log_callback": _abi.LogCallback,
        "pdnet_progress_callback": _abi.ProgressCallback,
    }
    declared = {name: [result, *rest] for name, (result, rest) in _abi.SIGNATURES.items()}
    assert declared == {
        name: [simple.get(each, ctypes.c_void_p) for each in types]
        for name, types in FUNCTIONS.items()
    }


def test_python_constants():
    others = {name: getattr(_abi, name) for name in CONSTANTS if hasattr(_abi, name)}
    codes = {
        _abi.library.pdnet_statusname(code).decode().upper(): code
        for code in [0, *_errors.ERROR_OF_CODE]
    }
    assert others | codes == CONSTANTS
    assert all(kind.__name__ in pdnet.__all__ for kind in _errors.ERROR_OF_CODE.values())


def fortran_types(result, arguments, body):
    """Spells an interface as C does, with any handle or callback as "pointer"."""
    names = {"integer(i32)": "int32_t", "integer(i64)": "int64_t", "real(dp)": "double"}
    names |= {"character(kind=c_char)": "char", "": "void"}
    types = {}
    for kind, attributes, variables in re.findall(r"(\w+\(\S+\)), (.*) :: (.*)", body):
        spelled = names.get(kind, "pointer")
        if "value" not in attributes:
            spelled = ("const " if "intent(in)" in attributes else "") + spelled + "*"
        types |= dict.fromkeys(re.findall(r"\w+", variables), spelled)
    return [names.get(result, "pointer"), *(types[name] for name in re.findall(r"\w+", arguments))]


def test_fortran_functions():
    pattern = r"(\S*) (?:function|subroutine) (\w+)\(([\w, ]*)\) "
    pattern += r"bind\(C(?:, name='(pdnet\w*)')?\)(.*?)\n +end "
    shapes = {
        label or name: fortran_types(result, arguments, body)
        for result, name, arguments, label, body in re.findall(pattern, MODULE, re.DOTALL)
    }
    interfaces = {name: types for name, types in shapes.items() if name.startswith("pdnet")}
    shared = re.findall(r"procedure\((\w+)\), bind\(C, name='(\w+)'\) :: (\w+)", MODULE)
    for shape, label, name in shared:
        interfaces[label] = shapes[shape]
        assert f"{name}(" not in MODULE, "gfortran 12 would pass its arguments by reference"
    assert set(interfaces) == set(FUNCTIONS)
    for name, (result, *arguments) in FUNCTIONS.items():
        wanted = ["pointer" if "*" in result else result]
        wanted += ["pointer" if re.search("pdnet|void", each) else each for each in arguments]
        assert interfaces[name] == wanted, name
    public = re.findall(r"\w+", " ".join(re.findall(r"^  public :: (.*)", MODULE, re.MULTILINE)))
    assert set(public) == {*FUNCTIONS, "pdnet_log_callback", "pdnet_progress_callback"}


def test_fortran_constants():
    declared = re.findall(r":: PDNET_(\w+) = (-?\d+)", MODULE)
    assert {name: int(value) for name, value in declared} == CONSTANTS
