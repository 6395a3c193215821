"""The benchmark's recordings: noise alone, and the same noise with signals in it, in GWOSC's layout."""

import csv
from dataclasses import dataclass
from pathlib import Path

import family
import h5py
import numpy as np
import scipy.fft
import scipy.signal
from family import Floats
from pycbc.filter import highpass
from pycbc.types import TimeSeries, load_timeseries

START = 1_200_000_000
RATE = 1024
SPACING = 4
# Seconds at the start and end of a file in which neither search is scored.
HEAD, TAIL = 10, 4


@dataclass(frozen=True)
class Trial:
    """A pair of files, the times at which they are scored, and the peaks of the signals in the second."""

    noise: Path
    loaded: Path
    start: float
    end: float
    injections: Floats
    real_event: float = 0


def write(file: Path, samples: Floats, start: int, rate: int, *, gzip: bool = False) -> Path:
    seconds = len(samples) // rate
    with h5py.File(file, "w") as hdf:
        packing = {"compression": "gzip", "chunks": (4096,), "fletcher32": True} if gzip else {}
        strain = hdf.create_dataset("strain/Strain", data=samples, **packing)
        strain.attrs.update({"Xstart": start, "Xspacing": 1 / rate})
        hdf["meta/Detector"] = "H1"
        hdf["quality/simple/DQShortnames"] = [b"DATA", b"CBC_CAT1"]
        mask = hdf.create_dataset("quality/simple/DQmask", data=np.full(seconds, 3, np.uint32))
        mask.attrs.update({"Xstart": start, "Xspacing": 1.0})
    return file


def gaussian(folder: Path, seconds: int, random: np.random.Generator) -> tuple[Path, Trial]:
    """Design noise: a compressed file at 4096 Hz, as GWOSC publishes them, and a trial on the same noise."""
    bins = seconds * 2048 + 1
    amplitude = np.sqrt(np.interp(np.arange(bins) / seconds, np.arange(16385) / 8, family.design_psd(1 / 8, 16385)))
    spectrum = (random.normal(size=bins) + 1j * random.normal(size=bins)) * amplitude * np.sqrt(seconds) / 2
    full = write(folder / "full-rate.hdf5", scipy.fft.irfft(spectrum) * 4096, START, 4096, gzip=True)
    noise = scipy.fft.irfft(spectrum[: seconds * RATE // 2 + 1]) * RATE
    return full, _trial(folder / "gaussian", noise, START, family.design_psd(1 / 16, 8 * RATE + 1), random)


def real(folder: Path, data: Path, files: int, random: np.random.Generator) -> list[Trial]:
    """The 128 s files at 1024 Hz without their tapers, each moved to a time of its own."""
    with (data / "events.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["rate_hz"] == str(RATE) and row["duration_s"] == "128"]
    trials = []
    for number, row in enumerate(rows[:files]):
        taper = int(row["tapered_each_end_s"])
        strain = load_timeseries(str(data / row["file"]))
        noise = strain.numpy()[taper * RATE : len(strain) - taper * RATE].astype(float)
        quiet = highpass(TimeSeries(noise, delta_t=1 / RATE), 15).numpy()
        frequencies, psd = scipy.signal.welch(quiet, RATE, nperseg=4 * RATE, average="median")
        start = START + 1000 * (number + 1)
        event = float(row["event_gps"]) - float(strain.start_time) - taper + start
        fine = np.interp(np.arange(8 * RATE + 1) / 16, frequencies, psd)
        trials.append(_trial(folder / f"real-{number}", noise, start, fine, random, event))
    return trials


def _trial(stem: Path, noise: Floats, start: int, psd: Floats, random: np.random.Generator, event: float = 0) -> Trial:
    """Injects a new waveform every few seconds, at an SNR of 6 to 12 and a random phase."""
    seconds = len(noise) // RATE
    times: Floats = np.arange(HEAD + 1, seconds - TAIL - 1, SPACING, dtype=float)
    times = times[np.abs(start + times - event) > 2]
    times += random.uniform(0, 0.5, len(times))
    frequencies = np.arange(len(psd)) / 16
    inverse = np.divide(1, psd, out=np.zeros(len(psd)), where=(psd > 0) & (frequencies >= family.LOW))
    loaded = np.concatenate([np.zeros(16 * RATE), noise])
    for time, row in zip(times, family.draw(random, len(times), 0), strict=True):
        spectrum = family.waveform(row, 1 / 16, len(psd)) * np.exp(2j * np.pi * random.random())
        spectrum *= random.uniform(6, 12) / np.sqrt(np.sum(np.abs(spectrum) ** 2 * inverse) / 4)
        signal = scipy.fft.irfft(spectrum * np.exp(-2j * np.pi * frequencies * (15 + time % 1))) * RATE
        loaded[(int(time) + 1) * RATE : (int(time) + 17) * RATE] += signal
    return Trial(
        write(Path(f"{stem}-noise.hdf5"), noise, start, RATE),
        write(Path(f"{stem}-loaded.hdf5"), loaded[16 * RATE :], start, RATE),
        start + HEAD,
        start + seconds - TAIL,
        start + times,
        event,
    )
