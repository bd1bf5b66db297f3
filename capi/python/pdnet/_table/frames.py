"""Reads and adds the columns of pandas and polars frames and of dicts, without importing either."""

import contextlib
import itertools
from collections.abc import Callable, Hashable, Iterator, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, NoReturn

import numpy as np

from .._arrays import Array, as_vector, to_common_type
from .._errors import InvalidArgumentError, OutOfRangeError
from .._named import unlimited_in
from .headings import Choices, assign_roles, is_heading

# The names under which the rules for arrays know the roles.
ARRAY_NAMES = {"capacity": "upper", "node_capacity": "upper", "demand": "supply"}
_YES = ("1", "1.0", "yes", "true", "y", "t", "x")
_NO = ("", "0", "0.0", "no", "false", "n", "f", "nan")
# Whole floats below this count as integers. No limit of an integer solve is in reach there.
_LARGEST_WHOLE_FLOAT = 2.0**32


def _library_of(data: object) -> str:
    """Also for a subclass, such as a frame of GeoPandas."""
    packages = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    return next(iter(packages & {"pandas", "polars"}), "")


def _is_null_type(kind: type) -> bool:
    return kind.__name__ in ("NoneType", "NAType")


def _mask(test: Callable[[Any], object], items: list[Any]) -> Array:
    return np.fromiter(map(test, items), bool, len(items))


def _items_of(column: Any) -> list[Any]:
    if _library_of(column) == "polars":
        return list(column.to_list())
    return list(column.tolist() if hasattr(column, "tolist") else column)


def _without_nulls(column: Any) -> tuple[Array, Array]:
    """The entries that are there, and a mask of where they are."""
    if _library_of(column) == "pandas":
        return column.dropna().to_numpy(), column.notna().to_numpy()
    if _library_of(column) == "polars":
        return column.drop_nulls().to_numpy(), column.is_not_null().to_numpy()
    if isinstance(column, np.ndarray) and column.dtype.kind != "O":
        return np.ma.compressed(column), ~np.ma.getmaskarray(column)
    items = _items_of(column)
    kinds = list(map(type, items))
    is_there = ~_mask(set(filter(_is_null_type, set(kinds))).__contains__, kinds)
    return np.fromiter(itertools.compress(items, is_there.tolist()), object), is_there


def _is_number_text(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


class Names(NamedTuple):
    """A column of names."""

    distinct: list[Hashable]
    first_row: Array
    """Of each distinct name."""
    of_row: Array
    """The place of each row's name among those."""


class Frame:
    """A table of the caller's, whose columns go by their roles."""

    def __init__(self, name: str, table: Any, roles: dict[str, str], choices: Choices) -> None:
        self.name, self._table, self._readable = name, table, table
        self._library = _library_of(table)
        if isinstance(table, Mapping):
            header = list(table)
        elif self._library and hasattr(table, "shape") and len(table.shape) == 2:
            if self._library == "pandas" and None not in table.index.names:
                unread = [level for level in table.index.names if level not in table.columns]
                self._readable = table.reset_index(unread)
            header = list(self._readable.columns)
        else:
            raise TypeError(
                f"{name} must be a pandas or polars DataFrame or a dict of columns,"
                f" not a {type(table).__name__}"
            )
        self._header = header
        self._headings = assign_roles(name, header, roles, choices)
        self.rows = self._common_length()

    def has(self, role: str) -> bool:
        return role in self._headings

    def place(self, row: int, role: str) -> str:
        return f"{self.name}: row {row}, column {self._headings[role]!r}"

    def fail(self, row: int, role: str, cause: str) -> NoReturn:
        """The cause follows the value of the cell."""
        value = _items_of(self._column(role))[row]
        raise InvalidArgumentError(f"{self.place(row, role)}: {value!r} {cause}")

    def refuse(self, is_wrong: Array, role: str, cause: str) -> None:
        if is_wrong.any():
            self.fail(int(is_wrong.argmax()), role, cause)

    @contextlib.contextmanager
    def naming_cells(self, role: str) -> Iterator[None]:
        """For the conversion of a column, which knows only positions."""
        try:
            yield
        except OutOfRangeError as error:
            if entry := error._entry:
                error.args = (f"{self.place(entry.position, role)} {entry.cause}",)
            raise

    def names(self, role: str) -> Names:
        column = self._column(role)
        # Any codes will do that are equal where the names are. The libraries find them fastest.
        if _library_of(column) == "pandas":
            codes, take = column.factorize()[0], column.iloc.__getitem__
        elif _library_of(column) == "polars":
            codes, take = column.rank("dense").to_numpy(), column.gather
        else:
            column = np.fromiter(_items_of(column), object, self.rows)
            seen: dict[Hashable, int] = {}
            first_rows = map(seen.setdefault, column.tolist(), itertools.count())
            codes, take = np.fromiter(first_rows, np.int64, self.rows), column.take
        _, first_row, of_row = np.unique(codes, return_index=True, return_inverse=True)
        distinct = take(first_row)
        present, is_name = _without_nulls(distinct)
        is_name = is_name.copy()
        is_name[is_name] = (present == present) & (present.astype(object) != "")
        self.refuse(~is_name[of_row], role, "is not the name of a node")
        return Names(_items_of(distinct), first_row, of_row)

    def flags(self, role: str) -> Array:
        flags = np.zeros(self.rows, bool)
        if self.has(role):
            present, is_there = _without_nulls(self._column(role))
            items = present.tolist()
            words = {item: str(item).strip().lower() for item in set(items)}
            flags[is_there] = _mask(
                {i for i in words if words[i] not in _YES + _NO}.__contains__, items
            )
            self.refuse(flags, role, "is not yes or no, true or false, 1 or 0")
            flags[is_there] = _mask({i for i in words if words[i] in _YES}.__contains__, items)
        return flags

    def numbers(self, role: str) -> Array:
        """As int64 or float64. An empty capacity is unlimited, and any other empty number 0."""
        name = ARRAY_NAMES.get(role, role)
        numbers, is_there = np.zeros(self.rows, np.int64), np.zeros(self.rows, bool)
        if self.has(role):
            with self.naming_cells(role):
                numbers, is_there = self._read_numbers(role, name)
        return np.where(is_there, numbers, unlimited_in(numbers) if name == "upper" else 0)

    def with_columns(self, added: dict[str, Array]) -> Any:
        """A new table. An added column replaces any of its name, so that it can be solved again."""
        columns = {
            next((own for own in self._header if is_heading(own, ours)), ours): values
            for ours, values in added.items()
        }
        return self._build(self._table, columns)

    def another(self, columns: dict[Hashable, Any]) -> Any:
        """A table of the same kind, with just these columns."""
        return type(self._table)(columns) if self._library else self._build({}, columns)

    def require_unread(self, *added: str) -> None:
        for heading, ours in itertools.product(self._headings.values(), added):
            if is_heading(heading, ours):
                raise InvalidArgumentError(
                    f"{self.name}: the answer's {ours!r} would replace the column {heading!r}"
                )

    def _build(self, table: Any, columns: dict[Any, Any]) -> Any:
        if self._library == "pandas":
            return table.assign(**columns)
        first = self._column(next(iter(self._headings)))
        if self._library == "polars":
            return table.with_columns([type(first)(*column) for column in columns.items()])
        if isinstance(first, list | tuple):
            columns = {heading: _items_of(values) for heading, values in columns.items()}
        return {**table, **columns}

    def _column(self, role: str) -> Any:
        return self._readable[self._headings[role]]

    def _common_length(self) -> int:
        lengths = {}
        for role, heading in self._headings.items():
            column = self._column(role)
            is_vector = hasattr(column, "__len__") and getattr(column, "ndim", 1) == 1
            if not is_vector or isinstance(column, str | Mapping | set):
                raise TypeError(f"{self.name}: column {heading!r} must be a list or a 1-D array")
            lengths[heading] = len(column)
        if len(set(lengths.values())) > 1:
            raise InvalidArgumentError(f"{self.name}: the columns differ in length: {lengths}")
        return next(iter(lengths.values()))

    def _read_numbers(self, role: str, name: str) -> tuple[Array, Array]:
        present, is_there = _without_nulls(self._column(role))
        entries = np.zeros(self.rows, present.dtype if present.dtype.kind in "biuf" else object)
        entries[is_there] = present
        values: Any = entries
        if entries.dtype.kind == "O":
            values = entries.tolist()
            if not all(issubclass(kind, Real | Decimal) for kind in set(map(type, values))):
                values = self._parse(role, values)
        numbers = to_common_type({name: as_vector(name, values)})[name]
        if numbers.dtype.kind != "f":
            return numbers, is_there
        is_there = is_there & ~np.isnan(numbers)
        numbers = np.where(is_there, numbers, 0)
        # One empty cell makes floats of a column of integers, which must not change the answer.
        if np.all((numbers == np.floor(numbers)) & (abs(numbers) < _LARGEST_WHOLE_FLOAT)):
            numbers = numbers.astype(np.int64)
        return numbers, is_there

    def _parse(self, role: str, cells: list[Any]) -> list[Any]:
        """Numbers that were read as text, as by the module csv. An empty one becomes NaN."""
        texts = np.array(list(map(str.strip, map(str, cells))), object)
        is_empty = texts == ""
        for kind in (int, float):
            try:
                texts[~is_empty] = list(map(kind, texts[~is_empty]))
            except ValueError:
                continue
            texts[is_empty] = np.nan
            return list(texts)
        is_wrong = ~is_empty & ~_mask(_is_number_text, list(texts))
        self.fail(int(is_wrong.argmax()), role, "is not a number with a decimal point")
