"""Noise and injection files to the recipe of the mock data challenge MLGWSC-1 (arXiv 2209.11146), and harder ones.

Only the noise spectra of O3 and the real glitches come from the folder that TPOPT_DATA names. Set 1 needs neither.
"""

import math
import os
from dataclasses import dataclass, replace
from pathlib import Path

import h5py
import numpy as np
from charts import Floats
from processes import ROOT
from scipy import fft

DATA = Path(os.environ.get("TPOPT_DATA", ROOT.parent / "shared" / "data"))
START = 1_240_000_000
RATE = 1024
SEGMENT_SECONDS, GAP_SECONDS, SPACING_SECONDS = 4096, 900, 24
DETECTORS = ("H1", "L1")

# The challenge's chirp distances in Mpc: those at which two bodies of 1.4 solar masses would be as loud.
NEAREST, FARTHEST = 130, 350
REFERENCE_CHIRP_MASS = 1.4 / 2**0.2

# A source under this network SNR is missed whatever the noise does, and is counted without being put in.
HOPELESS_SNR = 4.5


@dataclass(frozen=True)
class Kind:
    """``masses`` is the range of each body's, or if the binaries are ``unequal`` of the heavier's."""

    masses: tuple[float, float]
    approximant: str = "IMRPhenomXPHM"
    max_spin: float = 0.99
    design_noise: bool = False
    unequal: bool = False
    glitches: bool = False
    quieter: float = 1


_THIRD = Kind((7, 50))
SETS = {
    "1": Kind((10, 50), "IMRPhenomXAS", max_spin=0, design_noise=True),
    "3": _THIRD,
    "3-glitches": replace(_THIRD, glitches=True),
    "3-unequal": replace(_THIRD, glitches=True, quieter=3),
    "5": Kind((40, 160), unequal=True),
}


def chirp_mass(mass1: Floats, mass2: Floats) -> Floats:
    return np.asarray((mass1 * mass2) ** 0.6 / (mass1 + mass2) ** 0.2)


def population(kind: Kind, random: np.random.Generator, count: int) -> dict[str, Floats]:
    """Masses and spins, before any selection. Spins point anywhere."""
    if kind.unequal:
        mass1 = kind.masses[0] * (kind.masses[1] / kind.masses[0]) ** random.random(count)
        mass2 = mass1 / random.uniform(4, 8, count)
    else:
        mass2, mass1 = np.sort(random.uniform(*kind.masses, (2, count)), axis=0)
    spins = random.standard_normal((2, 3, count))
    spins *= random.uniform(0, kind.max_spin, (2, 1, count)) / np.linalg.norm(spins, axis=1, keepdims=True)
    named = {f"spin{body + 1}{axis}": spins[body, k] for body in range(2) for k, axis in enumerate("xyz")}
    return {"mass1": mass1, "mass2": mass2} | named


def make(folder: Path, kind: Kind, hours: float, seed: int) -> None:
    """Writes noise.hdf, and injections.hdf in PyCBC's layout with the attribute that `distance` needs."""
    folder.mkdir(parents=True, exist_ok=True)
    random = np.random.default_rng(seed)
    sources = population(kind, random, 400_000)
    # The challenge counts a source by its chirp mass to the power 5/2. Drawing so instead lets all count alike.
    volumes = (chirp_mass(sources["mass1"], sources["mass2"]) / REFERENCE_CHIRP_MASS) ** 2.5
    order = iter(random.choice(len(volumes), len(volumes), p=None if kind.unequal else volumes / volumes.sum()))
    rows: list[dict[str, float]] = []
    drawn = 0
    with h5py.File(folder / "noise.hdf", "w") as file:
        for segment in range(max(1, round(hours * 3600 / SEGMENT_SECONDS))):
            start = START + segment * (SEGMENT_SECONDS + GAP_SECONDS)
            spectra = {name: _amplitude_spectrum(kind, name, random) for name in DETECTORS}
            for name, spectrum in spectra.items():
                series = file.create_dataset(f"{name}/{start}", data=_noise(kind, spectrum, random), dtype="<f4")
                series.attrs.update(start_time=float(start), delta_t=1 / RATE)
            for slot in range(start + 30, start + SEGMENT_SECONDS - 30, SPACING_SECONDS):
                while True:
                    drawn += 1
                    index = next(order)
                    row = _placed({name: column[index] for name, column in sources.items()}, slot, random)
                    if _network_snr(kind, row, spectra) > HOPELESS_SNR:
                        rows.append(row)
                        break
    with h5py.File(folder / "injections.hdf", "w") as file:
        for name in rows[0]:
            file[name] = [row[name] for row in rows]
        static = {"approximant": kind.approximant, "f_lower": 20.0, "f_ref": 20.0}
        file.attrs.update(static, injtype="cbc", static_args=list(static))
        file.attrs["cubic_mpc_each"] = FARTHEST**3 * volumes.mean() / drawn


def distance(folder: Path, found: int) -> float:
    """The sensitive distance in Mpc, if so many injections are found."""
    with h5py.File(folder / "injections.hdf") as file:
        return float(np.cbrt(found * file.attrs["cubic_mpc_each"]))


def _amplitude_spectrum(kind: Kind, detector: str, random: np.random.Generator) -> Floats:
    """At each whole hertz. There is no noise under 15 Hz."""
    if kind.design_noise:
        from pycbc.psd import aLIGOZeroDetHighPower

        power = aLIGOZeroDetHighPower(RATE, 1, 10).numpy()
    else:
        power = random.choice(np.load(DATA / "mlgwsc" / "o3a-spectra.npz")[detector])
    return np.asarray(np.sqrt(power[: RATE // 2 + 1]) * (kind.quieter if detector == "H1" else 1))


def _noise(kind: Kind, spectrum: Floats, random: np.random.Generator) -> Floats:
    white = random.standard_normal(SEGMENT_SECONDS * RATE)
    if kind.glitches:
        _spoil(white, random)
    hertz = fft.rfftfreq(len(white), 1 / RATE)
    gains = np.exp(np.interp(hertz, np.arange(len(spectrum)), np.log(spectrum + 1e-30))) * (hertz >= 15)
    return np.asarray(fft.irfft(fft.rfft(white) * gains) * math.sqrt(RATE / 2))


def _spoil(white: Floats, random: np.random.Generator) -> None:
    """Lets the level drift by a tenth within half a minute, and adds a real glitch a minute, from SNR 6 up."""
    from scipy.signal import resample

    knots = np.arange(0, len(white) + 1, 32 * RATE)
    white *= np.interp(np.arange(len(white)), knots, random.lognormal(0, 0.1, len(knots)))
    shapes = np.load(DATA / "glitches" / "o3-shapes.npz")["shape"]
    for _ in range(random.poisson(SEGMENT_SECONDS / 60)):
        glitch = resample(random.choice(shapes), round(2 * RATE * random.uniform(0.8, 1.2)))
        snr = random.choice([-6, 6]) * random.random() ** (-1 / 1.3)
        white[random.integers(len(white) - len(glitch)) :][: len(glitch)] += snr * glitch / np.linalg.norm(glitch)


def _placed(source: dict[str, float], earliest: float, random: np.random.Generator) -> dict[str, float]:
    chirp_distance = np.cbrt(random.uniform(NEAREST**3, FARTHEST**3))
    scale = (chirp_mass(np.array(source["mass1"]), np.array(source["mass2"])) / REFERENCE_CHIRP_MASS) ** (5 / 6)
    return source | {
        **{name: random.uniform(0, 2 * math.pi) for name in ("ra", "polarization", "coa_phase")},
        **{"dec": math.asin(random.uniform(-1, 1)), "inclination": math.acos(random.uniform(-1, 1))},
        **{"tc": earliest + random.uniform(0, 6), "distance": float(chirp_distance * scale)},
    }


def _network_snr(kind: Kind, row: dict[str, float], spectra: dict[str, Floats]) -> float:
    from pycbc.detector import Detector
    from pycbc.waveform import get_fd_waveform

    waves = get_fd_waveform(approximant=kind.approximant, delta_f=1, f_lower=20, f_ref=20, f_final=RATE / 2, **row)
    squares = 0.0
    for name, spectrum in spectra.items():
        patterns = Detector(name, reference_time=START).antenna_pattern(
            row["ra"], row["dec"], row["polarization"], row["tc"]
        )
        seen = np.dot(patterns, [wave.numpy()[20 : RATE // 2] for wave in waves])
        squares += 4 * np.sum(abs(seen / spectrum[20 : RATE // 2]) ** 2)
    return math.sqrt(squares)
