"""What a family of waveforms is made from."""

import math
from dataclasses import dataclass, replace
from typing import Literal

MOST_SAMPLES = 1 << 24


class InputError(Exception):
    """Something that the user supplied is wrong. The message names it and the remedy."""


@dataclass(frozen=True)
class Recipe:
    """The defaults are the paper's. Masses are in solar masses in the detector's frame, and angles in radians."""

    approximant: str = "IMRPhenomXP"
    domain: Literal["time", "frequency"] = "time"
    mass: tuple[float, float] = (20.0, 50.0)
    max_mass_ratio: float | None = None
    mass_distribution: Literal["uniform", "chirp-time", "mixed"] = "uniform"
    spins: Literal["isotropic", "aligned", "none"] = "isotropic"
    max_spin: float = 0.99
    neutron_star_mass: float = 0.0
    neutron_star_spin: float = 0.05
    inclination: tuple[float, float] = (0.0, 0.0)
    phase: tuple[float, float] = (0.0, 0.0)
    f_lower: float = 20.0
    rate: float = 2048.0
    duration: float = 1.0
    after_peak: float = 0.1
    layout: Literal["samples", "spectra"] = "samples"
    min_mass_ratio: float = 1.0
    total_mass: tuple[float, float] | None = None
    sidebands: bool = False
    taper_mass: float | None = None

    def __post_init__(self) -> None:
        # Each test is written so that NaN fails it.
        ratio = self.max_mass_ratio
        _require(0 < self.mass[0] <= self.mass[1] < math.inf, "--mass", self.mass, "positive and in rising order")
        _require(ratio is None or 1 <= ratio < math.inf, "--max-mass-ratio", ratio, "1 or more")
        least, total, taper = self.min_mass_ratio, self.total_mass, self.taper_mass
        _require(
            1 <= least <= (ratio or math.inf),
            "--min-mass-ratio",
            least,
            f"heavier over lighter, from 1 to {ratio or math.inf:g}",
        )
        _require(total is None or 0 < total[0] <= total[1] < math.inf, "--total-mass", total, "positive and rising")
        _require(taper is None or 0 < taper < math.inf, "--taper-mass", taper, "positive")
        _require(0 <= self.max_spin <= 1, "--max-spin", self.max_spin, "from 0 to 1")
        _require(0 <= self.neutron_star_mass < math.inf, "--neutron-star-mass", self.neutron_star_mass, "0 or more")
        _require(0 <= self.neutron_star_spin <= 1, "--neutron-star-spin", self.neutron_star_spin, "from 0 to 1")
        low, high = self.inclination
        _require(0 <= low <= high <= math.pi + 1e-3, "--inclination", self.inclination, "rising, from 0 to pi")
        _require(-math.inf < self.phase[0] <= self.phase[1] < math.inf, "--phase", self.phase, "finite and rising")
        _require(0 < self.rate < math.inf, "--rate", self.rate, "positive")
        _require(0 < self.f_lower < self.rate / 2, "--f-lower", self.f_lower, "positive and below half of --rate")
        samples = self.duration * self.rate
        _require(2 <= samples <= MOST_SAMPLES, "--duration", self.duration, f"2 to {MOST_SAMPLES} samples long")
        _require(0 < self.after_peak < self.duration, "--after-peak", self.after_peak, "between 0 and --duration")

    @property
    def length(self) -> int:
        """Samples in each waveform."""
        return round(self.duration * self.rate)

    @property
    def peak_index(self) -> int:
        """Where each waveform's largest sample lies."""
        return min(round((self.duration - self.after_peak) * self.rate), self.length - 1)


def _require(holds: bool, option: str, value: object, expected: str) -> None:
    if not holds:
        raise InputError(f"{option} is {value}, but must be {expected}.")


_BLACK_HOLES = Recipe(
    approximant="IMRPhenomXAS",
    domain="frequency",
    mass=(5.0, 200.0),
    max_mass_ratio=10.0,
    mass_distribution="mixed",
    spins="aligned",
    max_spin=0.9,
    rate=1024.0,
    layout="spectra",
)

_ALL_BINARIES = replace(_BLACK_HOLES, mass=(1.0, 200.0), max_mass_ratio=20.0, neutron_star_mass=3.0, f_lower=25.0)

RECIPES = {
    "paper": Recipe(),
    "hard": Recipe(
        approximant="IMRPhenomXPHM",
        domain="frequency",
        mass=(10.0, 80.0),
        inclination=(0.0, math.pi),
        phase=(0.0, 2 * math.pi),
    ),
    "scan": Recipe(
        approximant="IMRPhenomXAS",
        domain="frequency",
        mass=(10.0, 100.0),
        max_mass_ratio=4.0,
        mass_distribution="chirp-time",
        spins="aligned",
        max_spin=0.9,
        rate=1024.0,
        duration=8.0,
        after_peak=0.25,
    ),
    "bbh": _BLACK_HOLES,
    "bns": replace(_BLACK_HOLES, mass=(1.0, 3.0), max_spin=0.05, f_lower=25.0),
    "cbc": _ALL_BINARIES,
    "bbh-harmonics": replace(
        _BLACK_HOLES,
        approximant="IMRPhenomXHM",
        sidebands=True,
        mass=(5.0, 545.0),
        total_mass=(10.0, 600.0),
        taper_mass=100.0,
    ),
    "cbc-harmonics": replace(_ALL_BINARIES, approximant="IMRPhenomXHM", sidebands=True),
}
