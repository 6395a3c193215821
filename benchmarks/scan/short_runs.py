"""Whether short scans call the right things significant: real events, loud signals, one-sided ones, and noise.

Signals are fresh from PyCBC, in Gaussian noise with O3's spectra. TPOPT_DATA must hold those, and the real recordings.
"""

import argparse
import csv
import os
import warnings
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import tpopt
from charts import RATE, Floats, amplitude_spectrum
from processes import say

START = 1_238_205_000
SECONDS = 64
HERTZ = np.arange(SECONDS * RATE // 2 + 1) / SECONDS
# Virgo gets Hanford's spectrum, at three times the amplitude.
NOISE = {"H1": ("H1", 1), "L1": ("L1", 1), "V1": ("H1", 3)}
# As in the summary, an event is significant if noise would make one like it in this share of runs.
CHANCE = 0.01
# An event this many seconds from a signal is that signal.
NEAR = 0.2

Event = dict[str, Any]


def amplitude(detector: str) -> Floats:
    name, factor = NOISE[detector]
    return factor * amplitude_spectrum(name, HERTZ)


def signal(random: np.random.Generator, detectors: list[str], time: float, snr: float) -> dict[str, Floats]:
    """A precessing binary from anywhere in the sky, whitened in each detector, at a network SNR."""
    from pycbc.detector import Detector
    from pycbc.waveform import get_fd_waveform

    light, heavy = np.sort(random.uniform(10, 60, 2))
    spins = {f"spin{body}{axis}": random.uniform(-0.4, 0.4) for body in "12" for axis in "xyz"}
    polarisations = get_fd_waveform(
        approximant="IMRPhenomXPHM",
        mass1=heavy,
        mass2=light,
        inclination=np.arccos(random.uniform(-1, 1)),
        coa_phase=random.uniform(0, 2 * np.pi),
        delta_f=1 / SECONDS,
        f_lower=18,
        f_final=RATE / 2,
        **spins,
    )
    plus, cross = (part.numpy()[: len(HERTZ)] * np.clip((HERTZ - 18) / 2, 0, 1) ** 2 for part in polarisations)
    sky = random.uniform(0, 2 * np.pi), np.arcsin(random.uniform(-1, 1))
    polarisation = random.uniform(0, np.pi)
    whitened = {}
    for name in detectors:
        site = Detector(name, reference_time=START)
        to_plus, to_cross = site.antenna_pattern(*sky, polarisation, START + time)
        delay = np.exp(-2j * np.pi * HERTZ * (time + site.time_delay_from_earth_center(*sky, START + time)))
        whitened[name] = np.fft.irfft((to_plus * plus + to_cross * cross) * delay / amplitude(name))
    norm = np.linalg.norm(list(whitened.values()))
    return {name: snr * series / norm for name, series in whitened.items()}


def scan(whitened: dict[str, Floats]) -> tpopt.ScanResult:
    strain = {name: np.fft.irfft(np.fft.rfft(series) * amplitude(name)) for name, series in whitened.items()}
    return tpopt.scan(strain, rate=RATE, start=START, quiet=True)


def significant(result: tpopt.ScanResult) -> list[Event]:
    """All detectors observe together here, but for their gates, so the longest searched time stands for the run's."""
    searched = result.searched
    lengths = searched["end"] - searched["start"]
    seconds = max(lengths[searched["detector"] == name].sum() for name in result.detectors)
    return [event for event in result.events if event["detector_2"] and event["far"] * seconds <= CHANCE]


def loudest_near(result: tpopt.ScanResult, time: float) -> Event | None:
    near = (event for event in result.events if abs(event["time"] - time) < NEAR)
    return max(near, key=lambda event: event["stat"], default=None)


def crowded_runs(count: int, seed: int) -> None:
    """Every third run has Virgo too."""
    false = found = injected = 0
    for run in range(count):
        random = np.random.default_rng([seed, run])
        detectors = ["H1", "L1", "V1"][: 3 if run % 3 == 2 else 2]
        data = {name: random.standard_normal(SECONDS * RATE) for name in detectors}
        times = random.permutation(np.arange(7, 59, 4.4))[: run % 13] + random.uniform(0, 1, run % 13)
        for time in times:
            for name, series in signal(random, detectors, time, random.uniform(12, 40)).items():
                data[name] += series
        real = [any(abs(START + times - event["time"]) < NEAR) for event in significant(scan(data))]
        false += not all(real)
        found += sum(real)
        injected += len(times)
    say(f"Of {count} runs with 0 to 12 loud signals, noise is significant in {false}.")
    say(f"  Of the {injected} signals, {found} are significant.")


def quiet_detector(count: int, seed: int) -> None:
    ratios = []
    for run in range(count):
        random = np.random.default_rng([seed, run, 1])
        quiet, time = ["V1", "H1"][run % 2], random.uniform(20, 50)
        seen = signal(random, ["L1", quiet], time, 1)
        snr = random.uniform(12, 30)
        # Hanford is turned down too, to at most a quarter of Livingston's SNR.
        scales = {"L1": snr, quiet: snr * random.uniform(0, 0.25)}
        data = {
            name: random.standard_normal(SECONDS * RATE) + scales[name] * series / np.linalg.norm(series)
            for name, series in seen.items()
        }
        both, alone = (loudest_near(scan(part), START + time) for part in (data, {"L1": data["L1"]}))
        ratios.append(both["stat"] / alone["stat"] if both and alone else 0)
    least, median = np.quantile(ratios, [0, 0.5])
    say(f"A quiet detector leaves {count} loud signals {least:.2f} of their stat or more; the median is {median:.2f}.")


def real_events() -> None:
    folder = Path(os.environ["TPOPT_DATA"], "networks")
    with (folder / "published.csv").open(newline="") as file:
        catalogue = list(csv.DictReader(file))
    for precision in np.float64, np.float32:
        false = 0
        for row in catalogue:
            with h5py.File(folder / f"{row['event']}.hdf") as file:
                series = {name: next(iter(group.values())) for name, group in file.items()}
                clock = dict(series[row["detectors"][:2]].attrs)
                strain = {name: samples[:].astype(precision) for name, samples in series.items()}
            result = tpopt.scan(strain, rate=1 / clock["delta_t"], start=clock["start_time"], quiet=True)
            times = [event["time"] for event in significant(result)]
            false += sum(abs(time - float(row["time"])) > NEAR for time in times)
            event = loudest_near(result, float(row["time"]))
            if event and precision is np.float64:
                verdict = "significant" if event["time"] in times else f"carried by {event['carried_by'] or 'none'}"
                top = "tops its file" if event["stat"] == result.events["stat"].max() else "does not top its file"
                measured = f"SNR {event['snr']:.1f}, stat {event['stat']:.1f} ({event['stat'] / event['snr']:.2f})"
                say(f"{row['event']}: published SNR {row['snr'] or 'none'}; {measured}; {top}; {verdict}")
        say(f"In {precision.__name__}, {false} significant events lie away from the catalogued ones.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=300)
    parser.add_argument("--seed", type=int, default=9000)
    options = parser.parse_args()
    warnings.simplefilter("ignore", tpopt.DataWarning)
    real_events()
    quiet_detector(options.runs // 3, options.seed)
    crowded_runs(options.runs, options.seed)


if __name__ == "__main__":
    main()
