"""The series of PyCBC, GWpy and ObsPy, which are known by their attributes so that none of those is needed."""

import math
import re
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from tpopt._arrays import numbers
from tpopt._errors import InputError

Foreign = Any
"""An object of a library that is not imported here."""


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
    if hasattr(value, "stats") and hasattr(value, "id"):
        stats = value.stats
        return Series(numbers(value.data, name), stats.sampling_rate, stats.starttime.timestamp, value.id, dated=True)
    return None


def frequencies_of(value: Foreign) -> Foreign:
    """The hertz of a frequency series of PyCBC or GWpy; None for anything else."""
    if hasattr(type(value), "sample_frequencies"):
        return value.sample_frequencies.numpy()
    return value.frequencies.to_value("Hz") if hasattr(type(value), "frequencies") else None


def detector_of(channel: str) -> str:
    """An observatory's channel begins with its detector, as H1:GWOSC-4KHZ_R1_STRAIN does. Any other is its own."""
    prefix = re.match(r"([A-Z]\d):", channel)
    return prefix[1] if prefix else channel


def _rate(step: float) -> float:
    """A whole rate stays whole, though its step was rounded: 1 / (1 / 49) is not 49."""
    rate = 1 / float(step)
    return round(rate) if math.isclose(rate, round(rate), rel_tol=1e-12) else rate
