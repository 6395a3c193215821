"""Turns whatever holds recordings into the locations that a request names."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tpopt._arrays import numbers
from tpopt._call import Call, is_path, location
from tpopt._clocks import clock_among, has_clock, indexed, timed
from tpopt._errors import InputError
from tpopt._jvm import Java, java_class, java_list
from tpopt._numbers import real
from tpopt._series import AnySeries, EvenClock, Series, detector_of, is_log, series_of

Recordings = Any
"""A path, an array, an (array, rate) pair, a series of PyCBC, GWpy, ObsPy or pandas; a list or dictionary of those."""

# Noise ends a rise well within so many samples.
_RISING_SAMPLES = 100


def with_recordings(request: Java, recordings: Recordings, call: Call, *, as_channels: bool) -> Java:
    """A scan's or a fit's request with these recordings, which are channels of one for a model from marks."""
    found = list(_Finder(call, as_channels).find(recordings, "recordings", ""))
    if not found:
        raise InputError("recordings is empty. Give a path, an array or a series, or a list or a dictionary of those.")
    by_label: dict[str, list[str]] = {}
    heard: set[int] = set()
    for label, where, series in found:
        by_label.setdefault(label, []).append(where)
        if not series:
            continue
        lent = java_class("python.SharedRecording")(
            call.lend(series.samples), len(series.samples), detector_of(series.channel), series.channel
        )
        clock = series.clock
        if isinstance(clock, EvenClock):
            call.recordings[where] = lent.even(clock.start, float(clock.rate), clock.dated)
        else:
            # The columns of a table share their clock, of which enough is said once.
            given = call.input(where, main=False, silent=id(clock) in heard)
            call.recordings[where] = lent.timed(call.lend(clock.times), clock.heading, clock.epoch, given)
            heard.add(id(clock))
    if all(series for _, _, series in found):
        call.drop_if_read("time-unit")
    for label, locations in by_label.items():
        request = request.withRecordings(label, java_list(locations))
    return request


class _Finder:
    """Walks through containers. It gives each file as a label and its path, and each series with its expression."""

    def __init__(self, call: Call, as_channels: bool) -> None:
        self._call = call
        self._as_channels = as_channels

    def find(self, value: Recordings, name: str, label: str) -> Iterator[tuple[str, str, AnySeries | None]]:
        known_as = label if self._as_channels else detector_of(label)
        if is_path(value):
            yield known_as, location(value), None
        elif is_log(value):
            self._call.progress.note(f"{name} is a station's log, and is left out.")
        elif series := indexed(value, name, self._call) if has_clock(value) else series_of(value, name):
            if isinstance(series.clock, EvenClock):
                self._call.accept_if("rate", series.clock.rate)
            # Its own name stays in the channel's, so that two series under one label can be told apart.
            yield known_as, name, _checked(replace(series, channel=f"{label} {series.channel}".strip()), name)
        elif isinstance(value, Mapping) or hasattr(value, "columns"):
            yield from self._columns(value, name, label)
        elif _is_array(value) or _is_pair(value):
            for part, bare in self._bare(value, name, label):
                yield "", part, _checked(bare, part)
        elif hasattr(value, "__iter__"):
            items = list(value)
            # Arrays have no clocks by which they could follow one another.
            numbered = len(items) > 1 and all(_is_array(item) or _is_pair(item) for item in items)
            if numbered and label:
                raise InputError(f"{name} holds several arrays, which have no times. Join them with numpy.concatenate.")
            if numbered and not self._as_channels:
                self._call.progress.note(
                    f"The {len(items)} arrays are taken for detectors that recorded at the same times. Name them in a"
                    ' dictionary, as in {"H1": first, "L1": second}, for their places on Earth to count.'
                )
            for index, item in enumerate(items):
                yield from self.find(item, f"{name}[{index}]", str(index + 1) if numbered else label)
        else:
            raise InputError(f"{name} is a {type(value).__name__}. Give a path, an array or a series.")

    def _columns(self, table: Recordings, name: str, label: str) -> Iterator[tuple[str, str, AnySeries | None]]:
        # An astropy table goes through its rows, not its columns' names.
        names = list(table.colnames if hasattr(table, "colnames") else table)
        chosen = self._call.option("clock")
        clock = next((key for key in names if str(key) == chosen), None) if chosen else clock_among(table, names)
        keys = [key for key in names if key != clock]
        if label and len(keys) > 1:
            raise InputError(f"{name} has {len(keys)} channels. Give each under its own name, in one dictionary.")
        stamps = None
        for key in keys:
            part, channel = f"{name}[{key!r}]", label or str(key)
            if clock is None:
                yield from self.find(table[key], part, channel)
            else:
                series = timed(table[key], table[clock], str(clock), part)
                stamps = stamps or series.clock
                yield "", part, _checked(Series(series.samples, stamps, channel), part)

    def _bare(self, value: Recordings, name: str, label: str) -> Iterator[tuple[str, AnySeries]]:
        samples, rate = value if _is_pair(value) else (value, self._call.number("rate"))
        array, rate = numbers(samples, name), real(rate, f"The rate of {name}", "Hz")
        if rate is None:
            raise InputError(f"{name} has no clock. Give its samples a second as rate=HZ.")
        clock = EvenClock(rate, self._call.number("start") or 0.0)
        if array.ndim == 2 and len(array) < array.shape[1]:
            array = array.T
        if array.ndim != 2 or array.shape[1] == 1:
            only = array[:, 0] if array.ndim == 2 else array
            yield name, Series(only, clock, label or ("1" if self._as_channels else ""))
        elif self._as_channels and not label:
            for number, column in enumerate(array.T, 1):
                yield f"channel {number} of {name}", Series(numbers(column, name), clock, str(number))
        else:
            raise InputError(
                f"{name} has {array.shape[1]} channels. Give one, or a dictionary with one under each name, as in"
                ' {"H1": first, "L1": second}. For one signal a row, use model.detect.'
            )


def _is_array(value: Recordings) -> bool:
    if isinstance(value, list | tuple):
        return len(value) > 0 and _is_number(value[0])
    # An ObsPy stream, or a series with a clock, may pass for an array too.
    own = hasattr(value, "traces") or is_log(value) or series_of(value, "A recording") or has_clock(value)
    return hasattr(value, "__array__") and not (own or hasattr(value, "columns"))


def _is_pair(value: Recordings) -> bool:
    return isinstance(value, tuple) and len(value) == 2 and _is_array(value[0]) and _is_number(value[1])


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | np.number) or getattr(value, "shape", None) == ()


def _rises(samples: NDArray[Any]) -> bool:
    return bool(np.all(samples[1:] > samples[:-1]))


def _checked(series: AnySeries, name: str) -> AnySeries:
    if series.samples.ndim != 1:
        raise InputError(f"{name} has the shape {series.samples.shape}. Give one long series of samples.")
    if not len(series.samples):
        raise InputError(f"{name} holds no samples. Leave it out.")
    if len(series.samples) >= _RISING_SAMPLES and _rises(series.samples[:_RISING_SAMPLES]) and _rises(series.samples):
        raise InputError(f'{name} only rises, as times do. Give times and samples as {{"time": times, "H1": samples}}.')
    clock = series.clock
    if isinstance(clock, EvenClock) and not (0 < clock.rate < math.inf and math.isfinite(clock.start)):
        raise InputError(
            f"{name} has the rate {clock.rate} and the start {clock.start}. Give a rate above 0, and a finite start."
        )
    return series
