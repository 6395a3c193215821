"""What a scan found."""

import html
from collections.abc import Callable, Mapping
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tpopt._call import Call, PathLike, output
from tpopt._errors import InputError, spelt
from tpopt._jvm import Java, from_java, java_class
from tpopt._table import Table, from_csv
from tpopt._watch import run

# A time that a user has rounded still names its event.
_SAME_EVENT_SECONDS = 0.1


def _columns(table: Java) -> Table:
    return Table({str(name): np.array(table.column(name)) for name in table.names()})


class ScanResult:
    """What ``tpopt.scan`` found, and where it looked. It prints as a summary, and a notebook shows its report.

    Attributes:
        detectors: Their names; or the channels', with a model from marks.
        warnings: Each way in which the data were not what the search assumes.
        problems: A message for each input that could not be read.
    """

    __module__ = "tpopt"

    def __init__(self, java: Java, call: Call) -> None:
        self._java = java
        # The report reads the recordings again, and the call keeps those that are arrays.
        self._call = call
        self._has_events = not java.eventColumns().isEmpty()
        self.detectors: list[str] = from_java(java.instruments())
        self.warnings = [spelt(line) for line in from_java(java.warnings())]
        self.problems = [spelt(line) for line in from_java(java.problems())]

    @cached_property
    def triggers(self) -> Table:
        """The peaks in each detector, in order of time: ``time``, ``detector``, ``snr``, ``stat`` and so on."""
        return self._table(self._java.writeTriggers, self._java.triggerColumns)

    @cached_property
    def events(self) -> Table:
        """What the detectors saw together, in order of time. Most are noise: ``far`` is the false alarms a second.

        A model from marks searches all channels as one, so its events are its triggers.
        """
        return self._table(self._java.writeEvents, self._java.eventColumns) if self._has_events else self.triggers

    @cached_property
    def by_channel(self) -> Table:
        """Each trigger's ``lag``, ``correlation`` and ``amplitude`` in each ``channel``, after ``by_channel=True``."""
        return self._table(self._java.writeByChannel, self._java.byChannelColumns)

    @cached_property
    def searched(self) -> Table:
        """The ``detector``, ``start`` and ``end`` of each stretch in which a signal would have been found."""
        rows = run(
            lambda: [(name, one.start(), one.end()) for name in self.detectors for one in self._java.searched(name)]
        )
        return Table({name: np.array([row[i] for row in rows]) for i, name in enumerate(("detector", "start", "end"))})

    @cached_property
    def found(self) -> Table:
        """After ``injections=``, a row for each in the file's order, with its ``far``, which is NaN if it is missed."""
        return self._table(self._java.writeFound, self._java.foundColumns)

    @cached_property
    def background(self) -> Table:
        """The false alarms a second, ``far``, at each ``stat`` that the time slides reach."""
        return run(lambda: _columns(self._java.background()))

    def posterior(self, event: Mapping[str, Any] | float) -> Table:
        """Samples of the source of an event that the summary announces, given its row of ``events`` or its time."""

        def samples() -> Table:
            table = self._event(event).posterior().orElse(None)
            if table is None:
                raise InputError("That event has no posterior. Only a binary that the summary announces has one.")
            return _columns(table)

        return run(samples)

    def whitened(self, event: Mapping[str, Any] | float, detector: str) -> Table:
        """The whitened ``strain`` around an event at each ``time``, and the ``waveform`` of its best fit."""
        return run(lambda: _columns(self._java.whitened(self._event(event), detector)))

    def snr_series(self, event: Mapping[str, Any] | float, detector: str) -> Table:
        """The complex ``snr`` of an event's best fit at each ``time`` around its peak."""
        series = run(lambda: _columns(self._java.snrSeries(self._event(event), detector)))
        return Table({"time": series["time"], "snr": series["real"] + 1j * series["imag"]})

    def psd(self, detector: str) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The hertz and the power density of the noise spectrum that was used, as ``scan(psd=...)`` takes them."""

        def spectrum() -> tuple[NDArray[np.float64], NDArray[np.float64]]:
            used = self._java.spectrum(detector).orElse(None)
            if used is None:
                raise InputError(f"{detector} has no spectrum: none of it was searched, or the model is from marks.")
            return np.array(used.frequencies()), np.array(used.power())

        return run(spectrum)

    @cached_property
    def report(self) -> str:
        """One self-contained page of HTML. It pictures the recordings as they are when it is first asked for."""
        return run(lambda: str(self._java.report()))

    def write_triggers(self, path: PathLike) -> None:
        """Writes CSV; PyCBC's files if the name ends in .hdf; or QuakeML (.xml), after ``by_channel=True``."""
        run(lambda: self._java.writeTriggers(output(path)))

    def write_events(self, path: PathLike) -> None:
        """Writes CSV, or MLGWSC-1's layout if the name ends in .hdf."""
        write = self._java.writeEvents if self._has_events else self._java.writeTriggers
        run(lambda: write(output(path)))

    def write_differential_times(self, path: PathLike) -> None:
        """Writes hypoDD's dt.cc, after ``by_channel=True`` with a model from P and S picks."""
        run(lambda: self._java.writeDifferentialTimes(output(path)))

    def write_report(self, path: PathLike) -> None:
        """Writes the report, to a name that ends in .html."""
        run(lambda: self._java.writeReport(output(path)))

    def write_background(self, path: PathLike) -> None:
        """Writes what the events were judged by, for ``scan(background=...)``."""
        run(lambda: self._java.writeBackground(output(path)))

    def write_found(self, path: PathLike) -> None:
        """Writes ``found`` as CSV, or as HDF5 if the name ends in .hdf."""
        run(lambda: self._java.writeFound(output(path)))

    def write_candidates(self, folder: PathLike) -> None:
        """Writes a folder for each announced event, with coinc.xml, p_astro.json and posterior.csv."""
        run(lambda: self._java.writeCandidates(output(folder)))

    def _event(self, event: Mapping[str, Any] | float) -> Java:
        time = float(event if isinstance(event, Real) or not hasattr(event, "__getitem__") else event["time"])
        nearest = min(self._java.events(), key=lambda one: abs(one.time() - time), default=None)
        if nearest is None or not abs(nearest.time() - time) < _SAME_EVENT_SECONDS:
            raise InputError(f"No event is at {time}. Give a row of events, or its time.")
        return nearest

    def __repr__(self) -> str:
        return spelt("\n".join(run(lambda: from_java(self._java.summary()))))

    def _repr_html_(self) -> str:
        # A frame keeps the page's style from the notebook's, and the notebook's from the page.
        page = html.escape(self.report)
        return f'<iframe sandbox srcdoc="{page}" title="TpopT scan" style="width:100%;height:50rem;border:0"></iframe>'

    def __reduce__(self) -> str:
        raise TypeError("A scan's result cannot be pickled, but its triggers and its events can.")

    def _table(self, write: Callable[[Java], None], columns: Callable[[], Java]) -> Table:
        """Goes through the library's own table, in memory, so that the columns are always the command line's."""

        def text() -> bytes:
            stream = java_class("java.io.ByteArrayOutputStream")()
            write(stream)
            return bytes(stream.toByteArray())

        return from_csv(run(text).decode(), run(lambda: [str(one.getName()) for one in columns().values()]))
