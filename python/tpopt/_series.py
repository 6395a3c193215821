"""The series of PyCBC, GWpy, ObsPy and pandas, which are known by their attributes so that none of those is needed."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tpopt._arrays import numbers
from tpopt._errors import InputError

Foreign = Any
"""An object of a library that is not imported here."""

# The samples by which a time may miss its place.
_SLIP = 0.25


@dataclass(frozen=True)
class Series:
    """Evenly spaced samples. ``start`` is the time of the first, which is a Unix time if they are ``dated``."""

    samples: NDArray[Any]
    rate: float
    start: float
    channel: str = ""
    dated: bool = False


def series_of(value: Foreign, name: str) -> Series | None:
    """None for anything that has no clock of its own."""
    kind = type(value)
    if frequencies_of(value) is not None:
        raise InputError(f"{name} is a series in frequency. Give one in time.")
    if hasattr(kind, "sample_times"):
        return Series(numbers(value.numpy(), name), _rate(value.delta_t), float(value.start_time))
    if hasattr(kind, "t0") and hasattr(kind, "xunit"):
        try:
            step, start = value.dt.to_value("s"), value.t0.to_value("s")
        except (AttributeError, ValueError):
            raise InputError(f"{name} is not evenly sampled in time. Resample it.") from None
        return Series(numbers(value.value, name), _rate(step), float(start), str(value.channel or value.name or ""))
    if hasattr(value, "iloc") and value.ndim == 1:
        return _indexed(value, name)
    if hasattr(value, "stats") and hasattr(value, "id"):
        stats = value.stats
        return Series(numbers(value.data, name), stats.sampling_rate, stats.starttime.timestamp, value.id, dated=True)
    return None


def timed(samples: Foreign, times: Foreign, name: str) -> Series:
    """Samples beside their times, which are seconds, durations or dates."""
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


def frequencies_of(value: Foreign) -> Foreign:
    """The hertz of a frequency series of PyCBC or GWpy; None for anything else."""
    if hasattr(type(value), "sample_frequencies"):
        return value.sample_frequencies.numpy()
    return value.frequencies.to_value("Hz") if hasattr(type(value), "frequencies") else None


def detector_of(channel: str) -> str:
    """An observatory's channel begins with its detector, as H1:GWOSC-4KHZ_R1_STRAIN does. Any other is its own."""
    prefix = re.match(r"([A-Z]\d):", channel)
    return prefix[1] if prefix else channel


def _indexed(column: Foreign, name: str) -> Series | None:
    """A column of pandas has a clock unless its index only numbers the rows."""
    if column.index.dtype.kind in "fMm":
        return replace(timed(column, column.index, name), channel=str(column.name or ""))
    if column.index.dtype.kind in "iu" and np.any(np.diff(column.index) != 1):
        raise InputError(f"The index of {name} skips rows. Give lost samples as NaN, or call reset_index(drop=True).")
    return None


def _rate(step: float) -> float:
    """A whole rate stays whole, though its step was rounded: 1 / (1 / 49) is not 49."""
    rate = 1 / float(step)
    return round(rate) if math.isclose(rate, round(rate), rel_tol=1e-12) else rate
