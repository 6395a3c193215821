"""The series of PyCBC, GWpy and ObsPy, which are known by their attributes so that none of those is needed."""

import math
import re
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from numpy.typing import NDArray

from tpopt._arrays import numbers
from tpopt._errors import InputError

Foreign = Any
"""An object of a library that is not imported here."""


@dataclass(frozen=True)
class EvenClock:
    """``start`` is the time of the first sample, which is a Unix time if they are ``dated``."""

    rate: float
    start: float
    dated: bool = False


@dataclass(frozen=True)
class Stamps:
    """A time for each sample, under the heading that it would have in a file.

    Dates are seconds since ``epoch``, which is a Unix time. It is NaN for any other clock.
    """

    times: NDArray[Any]
    heading: str
    epoch: float


Clock = TypeVar("Clock", bound=EvenClock | Stamps, covariant=True)


@dataclass(frozen=True)
class Series(Generic[Clock]):
    samples: NDArray[Any]
    clock: Clock
    channel: str = ""


AnySeries = Series[EvenClock | Stamps]


def series_of(value: Foreign, name: str) -> Series[EvenClock] | None:
    """None for anything that has no clock of its own."""
    kind = type(value)
    if frequencies_of(value) is not None:
        raise InputError(f"{name} is a series in frequency. Give one in time.")
    if hasattr(kind, "sample_times"):
        return Series(numbers(value.numpy(), name), EvenClock(_rate(value.delta_t), float(value.start_time)))
    if hasattr(kind, "t0") and hasattr(kind, "xunit"):
        try:
            step, start = value.dt.to_value("s"), value.t0.to_value("s")
        except (AttributeError, ValueError):
            raise InputError(f"{name} is not evenly sampled in time. Resample it.") from None
        channel = str(value.channel or value.name or "")
        return Series(numbers(value.value, name), EvenClock(_rate(step), float(start)), channel)
    if hasattr(value, "stats") and hasattr(value, "id"):
        clock = EvenClock(value.stats.sampling_rate, value.stats.starttime.timestamp, dated=True)
        return Series(numbers(value.data, name), clock, value.id)
    return None


def is_log(value: Foreign) -> bool:
    """Whether it is a trace of ObsPy that holds a station's text, and no samples."""
    return hasattr(value, "stats") and hasattr(value, "id") and value.data.dtype.kind in "SU"


def frequencies_of(value: Foreign) -> Foreign:
    """The hertz of a frequency series of PyCBC or GWpy; None for anything else."""
    if hasattr(type(value), "sample_frequencies"):
        return value.sample_frequencies.numpy()
    return value.frequencies.to_value("Hz") if hasattr(type(value), "frequencies") else None


def detector_of(channel: str) -> str:
    """An observatory's channel begins with its detector, as H1:GWOSC-4KHZ_R1_STRAIN does. Any other is its own."""
    prefix = re.match(r"([A-Za-z]\d):", channel)
    return prefix[1] if prefix else channel


def _rate(step: float) -> float:
    """A whole rate stays whole, though its step was rounded: 1 / (1 / 49) is not 49."""
    rate = 1 / float(step)
    return round(rate) if math.isclose(rate, round(rate), rel_tol=1e-12) else rate
