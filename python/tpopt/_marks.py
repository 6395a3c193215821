"""Turns the times of known signals, from a file or from memory, into the library's marks."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tpopt._call import Call, is_path, location
from tpopt._errors import InputError
from tpopt._jvm import Java, java_class, java_list
from tpopt._numbers import seconds

Marks = Any
"""A path; a list of times, or of (time, label) pairs; or a table with a column ``time``, and perhaps ``label``."""


def mark_request(marks: Marks, before: float, after: float, call: Call) -> Java:
    """The library's MarkRequest, with no recording yet."""
    request = java_class("scan.MarkRequest")
    if is_path(marks):
        return request.ofFile(location(marks), before, after)
    if call.option("marks-unit"):
        raise InputError("Marks in memory are seconds or dates, so marks-unit is only for a file. Convert them.")
    listed = java_list(
        java_class("api.Mark")(seconds(time, f"Mark {index} (counting from 0)"), _text(label))
        for index, (time, label) in enumerate(_pairs(marks))
    )
    return request.of(listed, before, after)


def _pairs(marks: Marks) -> Iterator[tuple[Any, Any]]:
    # A pandas Series has keys too, but they number its rows.
    if hasattr(marks, "keys") and getattr(marks, "ndim", 2) == 2:
        if "time" not in list(marks.keys()):
            raise InputError(f"marks has the columns {list(marks.keys())}. Name that of the times 'time'.")
        times = marks["time"]
        labels = marks["label"] if "label" in list(marks.keys()) else [None] * len(times)
        if len(labels) != len(times):
            raise InputError(f"marks has {len(times)} times but {len(labels)} labels. Give one for each.")
        yield from zip(times, labels, strict=True)
    else:
        for mark in marks if np.iterable(marks) else [marks]:
            yield (mark[0], mark[1]) if isinstance(mark, tuple | list) and len(mark) == 2 else (mark, None)


def _text(label: object) -> str:
    """pandas has several values for a label that is missing."""
    return "" if not isinstance(label, str) and str(label) in ("None", "nan", "<NA>") else str(label)
