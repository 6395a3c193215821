"""Hides real earthquakes in simulated noise of their own channels, and compares a scan with ObsPy's detector.

The noise is Gaussian, with each channel's spectrum from before the earthquakes. Both tools read the same miniSEED,
and have the same marks, window and band. Times are CPU seconds. Needs ObsPy.
"""

import argparse
import csv
import os
import resource
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import obspy
from numpy.typing import NDArray
from obspy.signal.cross_correlation import correlation_detector
from scipy import fft, signal

LAUNCHER = Path(__file__).resolve().parents[2] / "tpopt"
START = obspy.UTCDateTime("2013-06-01")
LOW, HIGH = 2, 20

# ObsPy needs one rate for all channels, and is fastest at the least that holds the band.
COMMON_RATE = 50

# Seconds into each earthquake's file: of the noise before it, of its mark, and of all that is hidden.
QUIET, MARK, HIDDEN = 38, 42, (40, 52)
WINDOW = 5

# A detection this many seconds from a hidden mark has found it. Earthquakes are up to a second from their marks.
TOLERANCE = 2
FALSE_ALARMS = 0, 10, 100

Series = NDArray[np.float64]


@dataclass(frozen=True)
class Hidden:
    earthquake: int
    seconds: float
    scale: float


def noise_spectra(earthquakes: list[obspy.Stream]) -> dict[str, tuple[float, Series, Series]]:
    """Each channel's rate, and its frequencies with their median power."""
    spectra = {}
    for name in sorted({trace.id for stream in earthquakes for trace in stream}):
        traces = [trace for stream in earthquakes for trace in stream.select(id=name)]
        rate = traces[0].stats.sampling_rate
        each = [signal.welch(trace.data[: int(QUIET * rate)], rate, nperseg=int(4 * rate)) for trace in traces]
        spectra[name] = rate, each[0][0], np.median([power for _, power in each], axis=0)
    return spectra


def waveform(trace: obspy.Trace) -> Series:
    cut = trace.copy().detrend().taper(0.05).filter("highpass", freq=1, zerophase=True)
    values = cut.data[int(HIDDEN[0] * trace.stats.sampling_rate) : int(HIDDEN[1] * trace.stats.sampling_rate)]
    return np.asarray(values * signal.windows.tukey(len(values), 0.2))


def optimal_snr(stream: obspy.Stream, spectra: dict[str, tuple[float, Series, Series]]) -> float:
    squared = 0.0
    for trace in stream:
        rate, known, power = spectra[trace.id]
        values = waveform(trace)
        hertz = fft.rfftfreq(len(values), 1 / rate)
        density = np.abs(fft.rfft(values)) ** 2 / np.interp(hertz, known, power)
        squared += 4 * density[(hertz >= LOW) & (hertz <= HIGH)].sum() / (rate * len(values))
    return float(np.sqrt(squared))


def simulate(earthquakes: list[obspy.Stream], options: argparse.Namespace) -> list[Hidden]:
    """Hides each earthquake in turn, every ten minutes, at an optimal network SNR of 5 to 50."""
    random = np.random.default_rng(options.seed)
    spectra = noise_spectra(earthquakes)
    snrs = [optimal_snr(stream, spectra) for stream in earthquakes]
    seconds = int(3600 * options.hours)
    hidden = [
        Hidden(i % len(snrs), at + int(random.integers(100)), 5 * 10 ** random.uniform() / snrs[i % len(snrs)])
        for i, at in enumerate(range(200, seconds - 200, 600))
    ]
    folder = options.work / "day"
    if not folder.exists():
        (partial := options.work / "partial").mkdir(parents=True, exist_ok=True)
        for name, (rate, known, power) in spectra.items():
            count = int(seconds * rate)
            gain = np.interp(fft.rfftfreq(count, 1 / rate), known, np.sqrt(power * rate / 2)).astype(np.float32)
            values = fft.irfft(gain * fft.rfft(random.standard_normal(count, np.float32)), count)
            waves = [[waveform(trace) for trace in stream.select(id=name)] for stream in earthquakes]
            for one in hidden:
                for wave in waves[one.earthquake]:
                    values[int((one.seconds - MARK + HIDDEN[0]) * rate) :][: len(wave)] += one.scale * wave
            trace = obspy.Trace(np.rint(values).astype(np.int32), {"sampling_rate": rate, "starttime": START})
            trace.id = name
            trace.write(partial / f"{name}.mseed", format="MSEED", encoding="STEIM2")
        partial.rename(folder)
    return hidden


def run(*arguments: str | Path) -> float:
    """The CPU seconds of one of our commands."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([LAUNCHER, *arguments], check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def ours(files: list[Path], work: Path) -> tuple[list[tuple[float, float]], str]:
    """Each trigger's seconds and rank; and the time taken, with the JVM's start and its compiler."""
    marks, model, found = work / "marks.csv", work / "model.tpopt", work / "found.csv"
    marks.write_text("time\n" + "".join(f"{obspy.read(file)[0].stats.starttime + MARK}\n" for file in files))
    settings = f"--for-scan --window 0:{WINDOW} --f-low {LOW} --f-high {HIGH} --threads 1".split()
    scan: list[str | Path] = ["scan", work / "day", "--model", model, "--threads", "1", "--no-work", "-q", "-o", found]
    fit = run("fit", *files, "--marks", marks, *settings, "-o", model)
    usual = run(*scan)
    # The learnt threshold gives no false alarm, and the comparison needs a hundred.
    low = run(*scan, "--threshold", "4.2")
    with found.open() as file:
        triggers = [(float(row["time"]) - START.timestamp, float(row["stat"])) for row in csv.DictReader(file)]
    return triggers, f"fit {fit:.1f}, scan {usual:.1f}, scan at the low threshold {low:.1f}"


def prepared(stream: obspy.Stream) -> obspy.Stream:
    """Band-passed, so that it can be brought to the common rate by dropping samples."""
    stream.detrend("demean").filter("bandpass", freqmin=LOW, freqmax=HIGH, zerophase=True)
    for trace in stream:
        trace.decimate(round(trace.stats.sampling_rate / COMMON_RATE), no_filter=True)
        trace.data = trace.data.copy()
    return stream


def theirs(files: list[Path], work: Path) -> tuple[list[tuple[float, float]], str]:
    before = time.process_time()
    day = obspy.Stream([prepared(obspy.read(file))[0] for file in sorted((work / "day").iterdir())])
    marks = [obspy.read(file)[0].stats.starttime + MARK for file in files]
    templates = [prepared(obspy.read(file)).slice(mark, mark + WINDOW) for file, mark in zip(files, marks, strict=True)]
    read = time.process_time()
    triggers = []
    # One template a call, which is no slower, and keeps one day of similarities in memory.
    for template in templates:
        found, _ = correlation_detector(day, template, 0.03, WINDOW)
        triggers += [(one["time"] - START, float(one["similarity"])) for one in found]
    kept: list[tuple[float, float]] = []
    for trigger in sorted(triggers, key=lambda one: -one[1])[:5000]:
        if all(abs(trigger[0] - other[0]) > WINDOW for other in kept):
            kept.append(trigger)
    return kept, f"{time.process_time() - before:.1f}, of which reading and filtering {read - before:.1f}"


def found_at_equal_false_alarms(triggers: list[tuple[float, float]], hidden: list[Hidden]) -> list[int]:
    """A trigger in an earthquake's coda is neither a find nor a false alarm."""
    marks = np.array([one.seconds for one in hidden])
    best = [max([rank for at, rank in triggers if abs(at - mark) < TOLERANCE], default=0) for mark in marks]
    false = sorted((rank for at, rank in triggers if np.abs(marks - at).min() > HIDDEN[1] - MARK), reverse=True)
    return [sum(rank > (false[count] if count < len(false) else 0) for rank in best) for count in FALSE_ALARMS]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for the simulated data, which are made once")
    parser.add_argument("--hours", type=float, default=24)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--marked", type=int, default=14, help="how many of the earthquakes are marked")
    options = parser.parse_args()
    files = sorted(Path(os.environ["TPOPT_DATA"], "seismic", "similar-events").iterdir())
    hidden = simulate([obspy.read(file) for file in files], options)
    print(f"{len(hidden)} hidden; found at {FALSE_ALARMS} false alarms")
    for name, search in ("TpopT", ours), ("ObsPy", theirs):
        triggers, seconds = search(files[: options.marked], options.work)
        print(f"{name}: {found_at_equal_false_alarms(triggers, hidden)}; seconds: {seconds}", flush=True)


if __name__ == "__main__":
    main()
