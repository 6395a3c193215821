"""The rival: PyCBC's matched filter over a bank, with its usual conditioning, chi-squared and clustering.

It calls the engine of pycbc_inspiral directly, with one spectrum for a whole file, which is faster than that program.
"""

import argparse
import json
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import family
import h5py
import numpy as np
import pycbc.fft
import pycbc.psd
from family import LOW, Floats
from numpy.typing import NDArray
from pycbc import DYN_RANGE_FAC
from pycbc.events.ranking import newsnr
from pycbc.filter import MatchedFilterControl, highpass, resample_to_delta_t
from pycbc.strain import detect_loud_glitches, gate_data
from pycbc.types import FrequencySeries, TimeSeries, zeros
from pycbc.vetoes import power_chisq_at_points_from_precomputed, power_chisq_bins_from_sigmasq_series
from scipy.signal.windows import tukey

THRESHOLD = 5.0
# Seconds of a block that wrap around: the longest template, and half the whitening filter on each side.
BEFORE, AFTER = 8, 2


@dataclass(frozen=True)
class Setup:
    """Samples a second, seconds in a block, and the FFT library."""

    rate: int
    block: int
    backend: str

    @property
    def bins(self) -> int:
        return self.rate * self.block // 2 + 1

    def activate(self, wisdom: Path) -> None:
        """Chooses the library. FFTW measures its plans, and keeps them in the wisdom file."""
        pycbc.fft.backend_support.set_backend([self.backend])
        if self.backend == "fftw":
            pycbc.fft.fftw.set_measure_level(1)
            if wisdom.exists():
                pycbc.fft.fftw.import_single_wisdom_from_filename(str(wisdom))


def templates(rows: Floats, setup: Setup) -> list[NDArray[np.complex64]]:
    return [(family.waveform(row, 1 / setup.block, setup.bins) * DYN_RANGE_FAC).astype(np.complex64) for row in rows]


def condition(strain: TimeSeries, setup: Setup) -> tuple[list[FrequencySeries], Floats]:
    """The overwhitened blocks, and the inverse spectrum."""
    pycbc.fft.fftw.set_measure_level(0)
    strain = resample_to_delta_t(highpass(strain, 15), 1 / setup.rate)
    strain = (strain * DYN_RANGE_FAC).astype(np.float32)
    glitches = detect_loud_glitches(strain + 0, threshold=50, low_freq_cutoff=LOW, corrupt_time=AFTER)
    strain = gate_data(strain, [(glitch, 0.125, 0.25) for glitch in glitches])
    psd = pycbc.psd.interpolate(strain.psd(4), 1 / setup.block)
    psd = pycbc.psd.inverse_spectrum_truncation(psd, 4 * setup.rate, low_frequency_cutoff=LOW, trunc_method="hann")
    inverse = 1 / psd.numpy().astype(float)
    inverse[: int(LOW * setup.block)] = 0
    size, step = setup.block * setup.rate, (setup.block - BEFORE - AFTER) * setup.rate
    blocks = []
    # In real noise, the step at which a short block wraps around would leak into the chi-squared.
    taper = tukey(size, 1 / setup.block).astype(np.float32)
    for wanted in range(0, len(strain) - size + step, step):
        start = min(wanted, len(strain) - size)
        block = (strain[start : start + size] * taper).to_frequencyseries()
        block.data *= inverse
        block.analyze = slice(BEFORE * setup.rate + wanted - start, size - AFTER * setup.rate)
        blocks.append(block)
    pycbc.fft.fftw.set_measure_level(1)
    return blocks, inverse


def search(
    blocks: list[FrequencySeries], inverse: Floats, bank: list[NDArray[np.complex64]], setup: Setup
) -> tuple[list[tuple[float, float]], float]:
    """The best time and reweighted SNR of each quarter second, and the seconds spent in the matched filter alone."""
    size, delta_f = setup.block * setup.rate, 1 / setup.block
    memory = zeros(size, dtype=np.complex64)
    engine = MatchedFilterControl(LOW, None, THRESHOLD, size, delta_f, np.complex64, blocks, memory, True)
    best: dict[int, tuple[float, float]] = {}
    filtering = 0.0
    # In random order, a signal's best template comes early, which spares most of the others their chi-squared.
    for index in np.random.default_rng(0).permutation(len(bank)):
        template = bank[index]
        memory.data[: setup.bins] = template
        running = np.cumsum((template.real**2 + template.imag**2) * inverse) * 4 * delta_f
        bins = None
        for number, block in enumerate(blocks):
            start = time.perf_counter()
            _, norm, correlation, found, snr = engine.matched_filter_and_cluster(number, running[-1], setup.rate)
            filtering += time.perf_counter() - start
            for place, value in zip(found, snr, strict=True):
                sample = block.analyze.start + int(place)
                peak = float(block.epoch) + sample / setup.rate
                _, held = best.get(int(4 * peak), (0, 0))
                if abs(value) * norm > held:
                    if bins is None:
                        bins = power_chisq_bins_from_sigmasq_series(running, 16, engine.kmin, engine.kmax)
                    chisq = power_chisq_at_points_from_precomputed(correlation, np.array([value]), norm, bins, [sample])
                    stat = float(np.squeeze(newsnr(abs(value) * norm, chisq / 30)))
                    if stat > held:
                        best[int(4 * peak)] = peak, stat
    return list(best.values()), filtering


def cluster(triggers: list[tuple[float, float]]) -> Floats:
    """The rows that nothing within a second outranks."""
    rows = np.array(sorted(triggers), float).reshape(-1, 2)
    first, last = (np.asarray(np.searchsorted(rows[:, 0], rows[:, 0] + side)) for side in (-1, 1))
    return np.asarray(rows[[i for i in range(len(rows)) if first[i] + rows[first[i] : last[i], 1].argmax() == i]])


def read(file: Path) -> TimeSeries:
    with h5py.File(file) as hdf:
        data = hdf["strain/Strain"]
        return TimeSeries(data[:], delta_t=data.attrs["Xspacing"], epoch=int(data.attrs["Xstart"]))


def main() -> None:
    """Prints JSON: each file's triggers, and the seconds spent filtering and making templates."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path, help="the folder that holds bank.npz")
    parser.add_argument("rate", type=int)
    parser.add_argument("block", type=int)
    parser.add_argument("backend")
    parser.add_argument("files", type=Path, nargs="+")
    options = parser.parse_args()
    setup = Setup(options.rate, options.block, options.backend)
    setup.activate(options.work / "wisdom")
    start = time.perf_counter()
    bank = templates(np.load(options.work / "bank.npz")["rows"], setup)
    result: dict[str, Any] = {"templates": time.perf_counter() - start, "filtering": 0.0, "triggers": []}
    for file in options.files:
        triggers, seconds = search(*condition(read(file), setup), bank, setup)
        result["triggers"].append(cluster(triggers).tolist())
        result["filtering"] += seconds
    print(json.dumps(result))


if __name__ == "__main__":
    main()
