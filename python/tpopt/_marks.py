"""Turns the times of known signals, from a file or from memory, into the library's marks."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tpopt._call import Call, is_path, location
from tpopt._errors import InputError
from tpopt._jvm import Java, java_class, java_list
from tpopt._numbers import seconds

Marks = Any
"""A path; a list of times, or of (time, label) pairs; or a table with ``time`` and others of ``_COLUMNS``."""

_COLUMNS = ("time", "label", "event", "network", "station", "channel", "phase")


def mark_request(marks: Marks, before: float, after: float, call: Call) -> Java:
    """The library's MarkRequest, with no recording yet."""
    request = java_class("scan.MarkRequest")
    if is_path(marks):
        return request.ofFile(location(marks), before, after)
    if call.option("marks-unit"):
        raise InputError("Marks in memory are seconds or dates, so marks-unit is only for a file. Convert them.")
    listed = java_list(
        java_class("api.Pick")(
            java_class("api.Mark")(seconds(row["time"], f"Mark {index} (counting from 0)"), _text(row.get("label"))),
            _text(row.get("event")),
            ".".join(code for name in ("network", "station", "channel") if (code := _text(row.get(name)).strip())),
            _text(row.get("phase")),
        )
        for index, row in enumerate(_rows(marks))
    )
    return request.ofPicks(listed, before, after)


def _rows(marks: Marks) -> Iterator[dict[str, Any]]:
    # A pandas Series has keys too, but they number its rows.
    if hasattr(marks, "keys") and getattr(marks, "ndim", 2) == 2:
        names = list(marks.keys())
        if "time" not in names:
            raise InputError(f"marks has the columns {names}. Name that of the times 'time'.")
        columns = {name: marks[name] for name in _COLUMNS if name in names}
        for name, column in columns.items():
            if len(column) != len(marks["time"]):
                raise InputError(f"marks has {len(marks['time'])} times but {len(column)} {name}s. Give one for each.")
        yield from (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    else:
        for mark in marks if np.iterable(marks) else [marks]:
            pair = isinstance(mark, tuple | list) and len(mark) == 2
            yield {"time": mark[0], "label": mark[1]} if pair else {"time": mark}


def _text(label: object) -> str:
    """pandas has several values for a label that is missing."""
    return "" if not isinstance(label, str) and str(label) in ("None", "nan", "<NA>") else str(label)
