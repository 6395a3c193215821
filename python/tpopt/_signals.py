"""Turns examples and observations, one signal a row, into a location that the library opens."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from tpopt._arrays import doubles, numbers
from tpopt._call import Call, PathLike, is_path, location
from tpopt._errors import InputError
from tpopt._jvm import Java, java_class, java_list, java_optional
from tpopt._series import Foreign, series_of

Signals = PathLike | ArrayLike
"""A path, or an array with one signal a row, or a list of series of one length."""

Parameters = Mapping[str, ArrayLike]
"""For each name, a number for each signal. A DataFrame or a record array will do."""


def signals_input(signals: Signals, name: str, call: Call, parameters: Parameters | None = None) -> Java:
    """The library's Input. As in a file, one dimension is one signal, and an image is flattened to a row."""
    if is_path(signals):
        if parameters is not None:
            raise InputError(f"parameters go with an array, but {name} is a file, which has its own. Leave them out.")
        return call.input(location(signals))
    rows, rate = _rows(signals, name)
    rate = rate or call.number("rate")
    array = numbers(rows, name)
    # The library's errors offer these two remedies, as they do for files.
    if call.option("layout") == "columns":
        array = array.T
    if call.option("first-column") == "index":
        array = array[..., 1:]
    if array.size == 0 or array.ndim == 0:
        raise InputError(f"{name} has the shape {array.shape}. Give one signal a row.")
    array = numbers(array.reshape(len(array) if array.ndim > 1 else 1, -1), name)
    optional = java_class("java.util.OptionalDouble")
    call.signals[name] = java_class("python.SharedSignals")(
        call.lend(array),
        *array.shape,
        java_optional(None if parameters is None else _table(parameters, len(array))),
        optional.of(float(rate)) if rate else optional.empty(),
    )
    return call.input(name, main=False)


def _rows(signals: Foreign, name: str) -> tuple[object, float | None]:
    """The samples, and their rate if they are series."""
    if one := series_of(signals, name):
        return one.samples, one.clock.rate
    if not (isinstance(signals, list | tuple) or hasattr(signals, "traces")):
        return signals, None
    every = [series for index, row in enumerate(signals) if (series := series_of(row, f"{name}[{index}]"))]
    if not every:
        return signals, None
    if len(every) < len(signals) or len({series.clock.rate for series in every}) > 1:
        raise InputError(f"The series of {name} do not all have one rate. Resample them.")
    return [series.samples for series in every], every[0].clock.rate


def _table(parameters: Foreign, rows: int) -> Java:
    fields = getattr(getattr(parameters, "dtype", None), "names", None)
    if not (fields or hasattr(parameters, "keys")):
        raise InputError('parameters has no names. Give a dictionary of columns, as in {"mass": masses}.')
    names = list(fields or parameters.keys())
    values = np.empty((rows, len(names)))
    for index, name in enumerate(names):
        column = numbers(parameters[name], f"parameters[{name!r}]")
        if column.shape != (rows,) or not np.isfinite(column).all():
            raise InputError(f"parameters[{name!r}] must be {rows} finite numbers, one for each example.")
        values[:, index] = column
    return java_class("api.Table")(java_list(map(str, names)), rows, doubles(values))
