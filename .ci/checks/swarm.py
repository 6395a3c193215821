"""A simulated swarm, from ObsPy's QuakeML picks to the files that ObsPy and hypoDD read.

Usage: swarm.py LAUNCHER, in an empty folder. Earthquakes are 2 s apart, in windows of 4 s, and each reaches each
station a little early or late.
"""

import csv
import subprocess
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from obspy import Stream, Trace, UTCDateTime, read_events
from obspy.core.event import Catalog, Event, Pick, WaveformStreamID
from obspy.io.quakeml.core import _validate

RATE = 100
START = UTCDateTime("2021-03-05T00:00:00")
STATIONS = ["S0", "S1", "S2", "S3", "S4"]

# Seconds from the first arrival to each station's P and S waves, which are too far apart to share a window.
ARRIVALS = {"P": 0.9 * np.arange(len(STATIONS)), "S": 4.5 + 1.5 * np.arange(len(STATIONS))}

Series = NDArray[np.float64]


def record(name: str, seed: int, times: Series, sizes: Series, shifts: Series) -> None:
    """Takes a shift for each earthquake and station. A wave is a formula, so it is exact between samples."""
    stream, seconds = Stream(), np.arange(400 * RATE) / RATE
    for s, station in enumerate(STATIONS):
        for c, component in enumerate("ZNE"):
            samples = np.random.default_rng([seed, s, c]).normal(size=len(seconds))
            for p, delays in enumerate(ARRIVALS.values()):
                shape = np.random.default_rng([s, c, p])
                hertz, phases = shape.uniform(3, 14, 40), shape.uniform(0, 6.3, 40)
                for time, size, shift in zip(times, sizes, shifts[:, s], strict=True):
                    lag = seconds - time - delays[s] - shift
                    live = (lag > 0) & (lag < 6)
                    carrier = np.cos(2 * np.pi * hertz * lag[live, None] + phases).sum(axis=1)
                    samples[live] += 200 * size * lag[live] * np.exp(-lag[live] / 0.4) * carrier
            codes = {"network": "XX", "station": station, "channel": "HH" + component}
            stream += Trace(samples, {**codes, "sampling_rate": RATE, "starttime": START})
    stream.write(name, format="MSEED")


def rows(name: str) -> list[dict[str, str]]:
    with Path(name).open() as file:
        return list(csv.DictReader(file))


record("marked.mseed", 1, np.array([200.0]), np.ones(1), np.zeros((1, len(STATIONS))))
picks = [
    Pick(time=START + 200 + delay, phase_hint=phase, waveform_id=WaveformStreamID("XX", station, "", "HHZ"))
    for phase, delays in ARRIVALS.items()
    for station, delay in zip(STATIONS, delays, strict=True)
]
Catalog([Event(picks=picks)]).write("picks.xml", format="QUAKEML")

random = np.random.default_rng(int(sys.argv[2]) if len(sys.argv) > 2 else 0)
times = 100 + 2 * np.arange(20) + random.uniform(0, 0.1, 20)
sizes, shifts = 10 ** random.uniform(-0.7, 0, 20), random.uniform(-0.03, 0.03, (20, len(STATIONS)))
record("swarm.mseed", 2, times, sizes, shifts)
for command in (
    "fit marked.mseed --for-scan --marks picks.xml --window 0.3:3.7 --f-low 2 --f-high 15 -o m.tpopt",
    "scan swarm.mseed --model m.tpopt -q -o swarm.xml --by-channel channels.csv --dt-cc dt.cc",
):
    subprocess.run([sys.argv[1], *command.split()], check=True)

events = read_events("swarm.xml")
assert _validate("swarm.xml", verbose=True)
assert len(events) == len(times), len(events)


def error(event: int, station: str, phase: str, arrival: float) -> float:
    """In samples."""
    s = STATIONS.index(station)
    return float(abs(arrival - START.timestamp - times[event] - ARRIVALS[phase][s] - shifts[event, s]) * RATE)


measured = rows("channels.csv")
assert len(measured) == len(times) * len(STATIONS) * 3 * 2, len(measured)
errors = [error(int(r["event"]) - 1, r["channel"].split(".")[1], r["phase"], float(r["arrival"])) for r in measured]
print(f"{len(events)} events. Arrivals err by a median {np.median(errors):.3f} sample, and {max(errors):.3f} at most.")
assert max(errors) < 0.1
assert all(abs(float(r["amplitude"]) / sizes[int(r["event"]) - 1] - 1) < 0.05 for r in measured)
for index, event in enumerate(events):
    assert len(event.picks) == len(picks)
    assert all(error(index, p.waveform_id.station_code, p.phase_hint, p.time.timestamp) < 0.1 for p in event.picks)

# What a row's time has taken up of its shifts is common to all stations.
common = {int(r["event"]) - 1: float(r["time"]) - START.timestamp - times[int(r["event"]) - 1] for r in measured}
lines = [line.split() for line in Path("dt.cc").read_text().splitlines()]
assert len(lines) == len(times) * (len(times) - 1) // 2 * (1 + len(picks)), len(lines)
for cells in lines:
    if cells[0] == "#":
        first, second = int(cells[1]) - 1, int(cells[2]) - 1
    else:
        s = STATIONS.index(cells[0])
        expected = shifts[first, s] - common[first] - (shifts[second, s] - common[second])
        assert abs(float(cells[1]) - expected) < 0.1 / RATE, cells
