"""Named columns, as the command line writes them."""

import copy
import csv
import html
import io
import re
from collections.abc import Callable, Iterator, KeysView, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self, overload

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import astropy.table
    import pandas

_ROWS_SHOWN = 10
# The library puts an apostrophe before text that a spreadsheet would run as a formula.
_GUARD = re.compile(r"^'(?=[=+\-@\t\r])")


class Table:
    """Columns of one length, under the command line's names.

    ``table["snr"]`` is a NumPy array, and ``table[0]`` a row, as a dictionary. A mask, a slice or a list of rows gives
    another table. ``len`` counts the rows, and iteration goes through them.
    """

    __module__ = "tpopt"

    def __init__(self, columns: Mapping[str, NDArray[Any]]) -> None:
        self._columns = columns

    @property
    def columns(self) -> list[str]:
        """Their names, in order."""
        return list(self._columns)

    def keys(self) -> KeysView[str]:
        """The columns' names, so that ``dict(table)`` works."""
        return self._columns.keys()

    def to_pandas(self) -> "pandas.DataFrame":
        """A copy as a DataFrame. This needs pandas."""
        import pandas

        return pandas.DataFrame(dict(self._columns))

    def to_astropy(self) -> "astropy.table.Table":
        """A copy as astropy's table, which ``astropy.table.Table(table)`` also makes. This needs astropy."""
        import astropy.table

        return astropy.table.Table(self)

    def __astropy_table__(self, kind: Callable[..., object], copy: bool, **settings: object) -> object:
        return kind(dict(self._columns), copy=copy, **settings)

    @overload
    def __getitem__(self, key: str) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, key: int | np.integer[Any]) -> dict[str, Any]: ...
    @overload
    def __getitem__(self, key: slice | list[int] | NDArray[Any]) -> Self: ...
    @overload
    def __getitem__(self, key: list[str]) -> "Table": ...
    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, str):
            if key not in self._columns:
                raise KeyError(f"There is no column '{key}'. The columns are: {', '.join(self._columns)}.")
            return self._columns[key]
        if isinstance(key, int | np.integer):
            return {name: column[key].item() for name, column in self._columns.items()}
        if isinstance(key, list) and key and isinstance(key[0], str):
            return Table({name: self[name] for name in key})
        return self._rows(key)

    def _rows(self, key: slice | list[int] | NDArray[Any]) -> Self:
        part = copy.copy(self)
        part._columns = {name: column[key] for name, column in self._columns.items()}
        return part

    def __len__(self) -> int:
        return len(next(iter(self._columns.values()), ()))

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (self[row] for row in range(len(self)))

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __repr__(self) -> str:
        rows = self._head()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([*lines, self._size()])

    def _repr_html_(self) -> str:
        rows = (
            "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
            for row, tag in zip(self._head(), ["th"] + ["td"] * _ROWS_SHOWN, strict=False)
        )
        return f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table><p>{self._size()}</p>"

    def _head(self) -> list[list[str]]:
        rows = range(min(len(self), _ROWS_SHOWN))
        return [self.columns, *([str(column[row]) for column in self._columns.values()] for row in rows)]

    def _size(self) -> str:
        return f"{len(self):,} rows" + (f", of which {_ROWS_SHOWN} are shown" if len(self) > _ROWS_SHOWN else "")


def from_csv(text: str, types: Sequence[str]) -> Table:
    """Takes Java's name for the type of each column."""
    names, *rows = csv.reader(io.StringIO(text, newline=""))
    columns: dict[str, NDArray[Any]] = {}
    for index, (name, kind) in enumerate(zip(names, types, strict=True)):
        cells = [row[index] for row in rows]
        if kind == "java.lang.String":
            column = np.array([_GUARD.sub("", cell) for cell in cells], str)
        else:
            column = np.array([cell or "nan" for cell in cells], np.float64 if kind == "double" else np.int64)
        columns[_GUARD.sub("", name)] = column
    return Table(columns)
