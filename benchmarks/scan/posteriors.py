"""Whether posteriors are right: for simulated binaries from their prior, and for real events. TPOPT_DATA must hold
both.

PyCBC puts IMRPhenomXAS signals into Gaussian noise with O3's spectra. If the posteriors hold, the share of each that
lies under the true value is spread evenly. For the sky it is the share that lies where the density is higher.
"""

import argparse
import csv
import math
import tempfile
from pathlib import Path

import h5py
import numpy as np
from charts import RATE, Floats, amplitude_spectrum
from mock_data import DATA, START
from processes import TPOPT, say, timed
from scipy import fft, stats

SPACING = 32
FARTHEST_MPC = 14_000
# Quieter signals are not put in, since noise hardly ever makes them significant.
LEAST_SNR = 6.5
# Virgo was about this many times less sensitive than LIGO Livingston.
QUIETER = {"H1": 1.0, "L1": 1.0, "V1": 2.5}

Source = dict[str, float]


def noise(site: str, hertz: Floats) -> Floats:
    return QUIETER[site] * amplitude_spectrum("L1", hertz)


def from_prior(random: np.random.Generator) -> Source:
    """That of builtin:bbh."""
    while True:
        mass2, mass1 = np.sort(random.uniform(5, 545, 2))
        if mass1 + mass2 <= 600 and mass1 <= 10 * mass2:
            break
    spins = random.uniform(0, 0.9, 2) * random.uniform(-1, 1, 2)
    angles = random.uniform(0, 2 * math.pi, 3)
    return {
        **{"mass1": mass1, "mass2": mass2, "spin1z": spins[0], "spin2z": spins[1]},
        **{"distance": FARTHEST_MPC * random.random() ** (1 / 3), "inclination": math.acos(random.uniform(-1, 1))},
        **{"ra": angles[0], "dec": math.asin(random.uniform(-1, 1)), "polarization": angles[1], "coa_phase": angles[2]},
    }


def spectra(source: Source, sites: list[str], time: float, seconds: int) -> np.ndarray:
    """Whitened, with the merger at time 0 on the Earth's centre."""
    from pycbc.detector import Detector
    from pycbc.waveform import get_fd_waveform

    hertz = fft.rfftfreq(seconds * RATE, 1 / RATE)
    waves = get_fd_waveform(approximant="IMRPhenomXAS", delta_f=1 / seconds, f_lower=15, f_final=RATE / 2, **source)
    plus, cross = (wave.numpy()[: len(hertz)] * np.clip((hertz - 15) / 3, 0, 1) for wave in waves)
    seen = []
    for site in sites:
        detector, sky = Detector(site, reference_time=time), (source["ra"], source["dec"])
        patterns = detector.antenna_pattern(*sky, source["polarization"], time)
        turns = np.exp(-2j * np.pi * hertz * detector.time_delay_from_earth_center(*sky, time))
        seen.append((patterns[0] * plus + patterns[1] * cross) * turns / noise(site, hertz))
    return np.array(seen)


def loud_sources(random: np.random.Generator, sites: list[str], count: int, most_mass: float) -> list[Source]:
    """With their times. A source's SNR goes as 1 / distance, so each is tried at many."""
    sources: list[Source] = []
    while len(sources) < count:
        source = from_prior(random)
        time = START + SPACING * (len(sources) + 1.5) + random.random()
        if source["mass1"] + source["mass2"] <= most_mass:
            reach = source["distance"] * 2 * np.linalg.norm(spectra(source, sites, time, 1)) / LEAST_SNR
            if random.random() < (reach / FARTHEST_MPC) ** 3:
                sources.append(source | {"distance": reach * random.random() ** (1 / 3), "tc": time})
    return sources


def simulate(file: Path, sites: list[str], sources: list[Source], random: np.random.Generator) -> None:
    white = random.standard_normal((len(sites), SPACING * (len(sources) + 2) * RATE))
    hertz = fft.rfftfreq(SPACING * RATE, 1 / RATE)
    for source in sources:
        first = int(source["tc"]) - SPACING + 2
        turned = spectra(source, sites, source["tc"], SPACING) * np.exp(-2j * np.pi * hertz * (source["tc"] - first))
        white[:, (first - START) * RATE :][:, : SPACING * RATE] += fft.irfft(turned) * math.sqrt(2 * RATE)
    hertz = fft.rfftfreq(white.shape[1], 1 / RATE)
    with h5py.File(file, "w") as stored:
        for site, samples in zip(sites, white, strict=True):
            strain = fft.irfft(fft.rfft(samples) * noise(site, hertz) * math.sqrt(RATE / 2) * (hertz > 12))
            stored.create_dataset(f"{site}/{START}", data=strain).attrs.update(start_time=START, delta_t=1 / RATE)


def shares(source: Source, samples: np.ndarray) -> list[float]:
    """The density on the sky is told by the distance to the twentieth nearest sample."""
    ra, dec = np.append(samples["ra"], source["ra"]), np.append(samples["dec"], source["dec"])
    places = np.c_[np.cos(dec) * np.cos(ra), np.cos(dec) * np.sin(ra), np.sin(dec)]
    nearness = np.sort(places @ places.T)[:, -21]
    mchirp = (source["mass1"] * source["mass2"]) ** 0.6 / (source["mass1"] + source["mass2"]) ** 0.2
    below = samples["mchirp"] < mchirp, samples["distance"] < source["distance"], nearness[:-1] > nearness[-1]
    return [float(np.mean(one)) for one in below]


def calibration(folder: Path, sites: list[str], count: int, seed: int, most_mass: float) -> None:
    random = np.random.default_rng(seed)
    sources = loud_sources(random, sites, count, most_mass)
    simulate(folder / "strain.hdf", sites, sources, random)
    timed(TPOPT, "scan", folder / "strain.hdf", "-q", "-o", folder / "triggers.csv", "--candidates", folder / "events")
    found = [
        shares(source, np.genfromtxt(file, delimiter=",", names=True))
        for file in folder.glob("events/*/posterior.csv")
        for source in sources
        if abs(float(file.parent.name) - source["tc"]) < 0.2
    ]
    cells = [f"{stats.kstest(one, 'uniform').pvalue:.3f} ({np.mean(one):.2f})" for one in np.transpose(found)]
    say(f"| {' '.join(sites)} | {len(found)} | " + " | ".join(cells) + " |")


def real_events(folder: Path) -> None:
    say("\n| event | chirp mass | published | distance | published | effective samples |\n|---|---|---|---|---|---|")
    with (DATA / "networks" / "published.csv").open(newline="") as text:
        for published in csv.DictReader(text):
            strain = DATA / "networks" / f"{published['event']}.hdf"
            timed(TPOPT, "scan", strain, "-q", "-o", folder / "triggers.csv", "--events", folder / "events.csv")
            events = np.genfromtxt(folder / "events.csv", delimiter=",", names=True)
            event = events[np.argmin(abs(events["time"] - float(published["time"])))]
            cells = [published["event"]]
            for name, ours in ("mchirp", event["mchirp_median"]), ("distance", event["distance"]):
                low, high = (float(published[f"{name}_{end}"] or "nan") for end in ("low", "high"))
                cells += [f"{ours:.4g}" + " (outside)" * bool(ours < low or ours > high), f"{low:g} to {high:g}"]
            say("| " + " | ".join(cells) + f" | {event['effective_samples']:.0f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--networks", nargs="*", default=["H1,L1", "H1,L1,V1"])
    parser.add_argument("--count", type=int, default=450, help="signals, of which about half are announced")
    parser.add_argument("--most-mass", type=float, default=600, help="a lower total is no longer the prior")
    parser.add_argument("--seed", type=int, default=9001)
    parser.add_argument("--no-real", action="store_true", help="leave out the real events")
    options = parser.parse_args()
    say("Kolmogorov-Smirnov p-values, with the mean share\n")
    say("| detectors | announced | chirp mass | distance | sky |\n|---|---|---|---|---|")
    for network in options.networks:
        with tempfile.TemporaryDirectory() as folder:
            calibration(Path(folder), network.split(","), options.count, options.seed, options.most_mass)
    if not options.no_real:
        with tempfile.TemporaryDirectory() as folder:
            real_events(Path(folder))


if __name__ == "__main__":
    main()
