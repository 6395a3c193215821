"""Series whose times lie beside their samples: in a column of a table, or in the index of pandas.

Their times go to Java as they are, and are read there as a file's column is.
"""

import itertools
import math
from collections.abc import Hashable
from dataclasses import replace

import numpy as np

from tpopt._arrays import numbers
from tpopt._call import Call
from tpopt._errors import InputError
from tpopt._jvm import java_class
from tpopt._series import Foreign, Series, Stamps

_SECONDS = "time (s)"
# A faulty clock steps back now and then, and is refused for that. Samples do so half of the time.
_RISING_SHARE = 0.9


def names_times(key: object) -> bool:
    """A short name, such as T or NS, is likelier to be a channel's."""
    return len(str(key)) > 2 and bool(java_class("python.SharedRecording").namesTimes(str(key)))


def clock_among(table: Foreign, keys: list[Hashable]) -> Hashable:
    """The key of a table's times, or None. One that only suggests times, such as T_air, must have rising values."""
    plain = (key for key in keys if str(key).lower() in ("time", "times", "timestamp"))
    suggestive = (key for key in keys if names_times(key) and _may_be_times(table[key]))
    return next(itertools.chain(plain, suggestive), None)


def _may_be_times(column: Foreign) -> bool:
    values = np.asarray(column)
    if values.ndim != 1 or values.dtype.kind not in "iuf":
        return values.ndim == 1
    return bool(np.mean(values[1:] >= values[:-1]) > _RISING_SHARE)


def has_clock(column: Foreign) -> bool:
    """Whether it is a column of pandas whose index does more than number the rows from 0."""
    if not (hasattr(column, "iloc") and getattr(column, "ndim", 0) == 1):
        return False
    return column.index.dtype.kind not in "iu" or bool(np.any(column.index != np.arange(len(column))))


def indexed(column: Foreign, name: str, call: Call) -> Series[Stamps]:
    """A column of pandas that has a clock."""
    times, heading = column.index, str(column.index.name) if names_times(column.index.name) else ""
    if times.dtype.kind not in "iufMm":
        raise InputError(f"The index of {name} is neither seconds nor dates. Convert it with pandas.to_datetime.")
    if times.dtype.kind in "iu" and not heading:
        # Rows were dropped or cut away, and the others have kept their numbers.
        rate = call.number("rate")
        if not rate or np.diff(times).min(initial=2) != 1:
            raise InputError(
                f"The index of {name} skips rows, or does not begin at 0. If it numbers the samples, give rate. If it"
                ' is a clock, name it with its unit, as in rename_axis("time (ms)").'
            )
        call.progress.note(f"The index of {name} is read as sample numbers, of which the first is {times[0]}.")
        times, heading = (call.number("start") or 0) + times / rate, _SECONDS
    return replace(timed(column, times, heading or "time", name), channel=str(column.name or ""))


def timed(samples: Foreign, times: Foreign, heading: str, name: str) -> Series[Stamps]:
    """Samples beside their times, which are numbers under some heading, durations or dates."""
    if hasattr(times, "unix"):
        times, heading = np.asarray(times.gps), "time (GPS, s)"
    elif getattr(times, "unit", None) and hasattr(times, "quantity"):
        times, heading = times.quantity.to_value("s"), _SECONDS
    elif hasattr(times, "to_value"):
        times, heading = times.to_value("s"), _SECONDS
    zoned = getattr(getattr(times, "dtype", None), "tz", None)
    times = np.asarray(times, "datetime64[ns]" if zoned else None)
    epoch = math.nan
    if times.dtype.kind in "Mm":
        zero, second = np.zeros((), times.dtype), np.timedelta64(1, "s")
        if times.dtype.kind == "M":
            # Dates count from the first, since Unix seconds would lose their last digits.
            first = next(iter(times[~np.isnat(times)]), zero)
            epoch, zero = float((first - zero) / second), first
        times, heading = (times - zero) / second, _SECONDS
    times, array = numbers(times, f"The times of {name}"), numbers(samples, name)
    if times.shape != array.shape[:1] or len(times) < 2:
        raise InputError(f"{name} has {array.size} samples and {times.size} times. Give one time for each.")
    return Series(array, Stamps(times, heading, epoch))
