"""Series whose times lie beside their samples: in a column of a table, or in the index of pandas."""

from dataclasses import replace

import numpy as np

from tpopt._arrays import numbers
from tpopt._errors import InputError
from tpopt._series import Foreign, Series

TIME_COLUMNS = ("time", "times", "timestamp")
# The samples by which a time may miss its place.
_SLIP = 0.25
# As Unix or GPS seconds, this is after the year 5000. As milliseconds, it is in 1973.
_LATEST = 1e11
_SAY_UNIT = "Say their unit with pandas.to_datetime or to_timedelta, or divide them into seconds."


def indexed(column: Foreign, name: str, rate: float | None) -> Series | None:
    """A column of pandas has a clock unless its index only numbers the rows. None for anything else."""
    if not (hasattr(column, "iloc") and column.ndim == 1):
        return None
    kind = column.index.dtype.kind
    if kind in "fMm":
        return replace(timed(column, column.index, name, rate), channel=str(column.name or ""))
    if kind not in "iu":
        raise InputError(f"The index of {name} is neither seconds nor dates. Convert it with pandas.to_datetime.")
    if np.any(column.index != np.arange(len(column))):
        raise InputError(
            f"The index of {name} skips rows, or does not begin at 0. If it is in seconds, make it float. If it numbers"
            " the rows, give lost samples as NaN; or call reset_index(drop=True), and give the first time as start."
        )
    return None


def timed(samples: Foreign, times: Foreign, name: str, rate: float | None) -> Series:
    """Samples beside their times, which are seconds, durations or dates. A given rate must be theirs."""
    series = _even(samples, times, name)
    if series.start >= _LATEST:
        raise InputError(f"The times of {name} begin at {series.start:.0f}, which is too late for seconds. {_SAY_UNIT}")
    if rate and abs(rate / series.rate - 1) * len(series.samples) > 1:
        raise InputError(
            f"The times of {name} give {series.rate:g} Hz, but rate is {rate:g}. {_SAY_UNIT} Or leave rate out."
        )
    return series


def _even(samples: Foreign, times: Foreign, name: str) -> Series:
    if hasattr(times, "to_value"):
        times = times.to_value("s")
    zoned = getattr(getattr(times, "dtype", None), "tz", None)
    times = np.asarray(times, "datetime64[ns]" if zoned else None)
    dated, origin = times.dtype.kind == "M", 0.0
    if times.dtype.kind in "Mm" and times.size:
        # Counted from the first, so that no digit is lost.
        origin = (times[0] - np.zeros((), times.dtype)) / np.timedelta64(1, "s")
        times = (times - times[0]) / np.timedelta64(1, "s")
    times, array = numbers(times, f"The times of {name}").astype(float), numbers(samples, name)
    if times.shape != array.shape[:1] or len(times) < 2:
        raise InputError(f"{name} has {array.size} samples and {times.size} times. Give one time for each.")
    steps, duration = np.arange(len(times)), times[-1] - times[0]
    if duration > 0:
        # Times that were rounded still give a whole rate, if it fits them.
        for rate in round(steps[-1] / duration), steps[-1] / duration:
            if rate and np.abs((times - times[0]) * rate - steps).max() < _SLIP:
                return Series(array, rate, float(origin + times[0]), dated=dated)
    raise InputError(
        f"The times of {name} are not evenly spaced. Give its missing samples as NaN; or save it as CSV and give the"
        " path, since a file's gaps and jitter are mended."
    )
