"""A waveform with higher modes or precession, as a dominant harmonic and up to six others that are each smooth.

The modes are the approximant's own, for the binary without its spins in the orbit's plane. Those spins make the orbit
precess, by the angle alpha, about the total angular momentum J, at the tilt beta. That splits the dominant mode into
five harmonics k = 0 to 4, whose phases differ by alpha and whose amplitudes go as tan(beta / 2)^k (Fairhurst et al.,
arXiv 1908.05707). The loudest of those is the dominant harmonic, and its two neighbours are the sidebands. The mode (3,
3) is split likewise, and keeps one.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tpopt_export import approximants
from tpopt_export.parameters import Parameters, max_spin, precesses, total_seconds
from tpopt_export.recipe import Recipe

Curve = NDArray[np.float64]
Spectrum = NDArray[np.complex128]

# The higher modes (l, m) that are kept. A mode is told from the others by its order m.
MODES = ((3, 3), (4, 4), (2, 1))

_ORDERS = (2, *(m for _, m in MODES))

# Precessing models, and the models that they tilt. Without spins in the plane, their phase can jump where J turns over.
_UNTILTED = {
    "IMRPhenomXP": "IMRPhenomXAS",
    "IMRPhenomXPHM": "IMRPhenomXHM",
    "IMRPhenomXO4a": "IMRPhenomXHM",
    "IMRPhenomXPNR": "IMRPhenomXHM",
}

# Seen from here, the plus polarisation has nothing of the mode (3, 2), which no turn of the orbit would tell from (2,
# 2).
_INCLINATION = math.pi / 4

# So many turns of the orbit tell the orders 1 to 5 apart.
_TURNS = 5

# Under this share of the largest amplitude, a mode may be only what rounding leaves of the others.
_ROUNDING = 1e-9

# The viewing angles from which each binary's own is chosen.
_VIEWS = 32

# A template that is fitted without its sidebands lands between them, so each has at least this share of the other's
# size.
_LEAST_SIDEBAND_SHARE = 0.4

# Simple precession is rough, and the dominant harmonic of other masses takes up a part of the rest. So where there are
# sidebands, the other harmonics are written at this share of their size. It gave faint signals of the mock challenge's
# sets 3 and 5 their largest likelihood ratios.
_PRECESSING_SIZE_SHARE = 0.55

# The orbital speed, over light's, at which harmonics are compared: that of this frequency, or at most of the plunge.
_COMPARED_HERTZ, _PLUNGE_SPEED = 60, 0.5


def names(recipe: Recipe) -> list[str]:
    """Those that a recipe's spectra have beside the dominant one."""
    modes = [f"({degree},{m})" for degree, m in MODES] if approximants.has_higher_modes(recipe.approximant) else []
    sidebands = ["lower sideband", "upper sideband"] + [f"lower sideband of {mode}" for mode in modes[:1]]
    return modes + (sidebands if has_sidebands(recipe) else [])


def has_sidebands(recipe: Recipe) -> bool:
    return recipe.spins == "isotropic" or (recipe.sidebands and recipe.spins != "none")


def modes(recipe: Recipe, binary: Parameters, evaluate: Callable[[Recipe, Parameters], Spectrum]) -> list[Spectrum]:
    """The dominant mode, then any higher ones as seen edge-on, on its scale. The mode m turns as exp(i m phi)."""
    if not names(recipe):
        return [evaluate(recipe, binary)]
    recipe = replace(recipe, approximant=_UNTILTED.get(recipe.approximant, recipe.approximant))
    aligned = {name: value for name, value in binary.items() if not name.endswith(("x", "y"))}
    if not approximants.has_higher_modes(recipe.approximant):
        return [evaluate(recipe, aligned)]
    turned = [
        evaluate(recipe, aligned | {"inclination": _INCLINATION, "coa_phase": 2 * math.pi * turn / _TURNS})
        for turn in range(_TURNS)
    ]
    orders = np.fft.fft(turned, axis=0)
    orders[np.abs(orders) < _ROUNDING * np.abs(orders).max()] = 0
    # Approximants differ in the sense of that turn.
    sense = 1 if abs(orders[2, 0]) > abs(orders[-2, 0]) else -1
    return [orders[sense * m] / math.sin(_INCLINATION) ** abs(m - 2) for m in _ORDERS]


@dataclass(frozen=True)
class Orbit:
    """Simple precession at leading order, in units of the total mass. The spins are those along and across the orbit's
    axis.
    """

    seconds: float
    ratio: float
    along: float
    across: float

    def speed(self, hertz: Curve | float) -> Curve:
        return np.cbrt(math.pi * self.seconds * np.asarray(hertz, dtype=np.float64))

    def tilt(self, speed: Curve | float) -> Curve:
        return np.asarray(np.arctan2(self.across, self._eta / np.asarray(speed) + self.along))

    def angles(self, hertz: Curve) -> tuple[Curve, Curve]:
        """alpha, and the integral of (1 - cos beta) over it, by which the orbit's phase gains. Both end at 0."""
        from scipy.integrate import cumulative_trapezoid

        speed = self.speed(hertz)
        momentum = np.hypot(self.across, self._eta / speed + self.along)
        # The rate (2 + 1.5 / q) J v^6, times the time 5 / (32 eta v^9) that the orbit spends at each speed.
        rate = (2 + 1.5 / self.ratio) * momentum * 5 / (32 * self._eta * speed**3)
        alpha, gain = cumulative_trapezoid([rate, rate * (1 - np.cos(self.tilt(speed)))], speed, initial=0)
        return alpha - alpha[-1], gain - gain[-1]

    @property
    def _eta(self) -> float:
        return self.ratio / (1 + self.ratio) ** 2


def seen(recipe: Recipe, binary: Parameters, hertz: Curve, curves: list[Curve]) -> list[Curve]:
    """Every harmonic as it is seen from one random side, given the amplitude and the phase of each mode.

    The side follows from the binary alone. Over many binaries, the harmonics' sizes are so a sample of their prior.
    """
    random = np.random.default_rng(np.array(list(binary.values())).view(np.uint64))
    orbit = _orbit(recipe, binary, random)
    compared = min(float(orbit.speed(_COMPARED_HERTZ)), _PLUNGE_SPEED)
    tilt = float(orbit.tilt(compared))
    cosine, sizes = _view(tilt, random)
    loudest = int(np.argmax(sizes))
    # The mean square of the sine of the inclination, over a cycle of precession.
    inclined = (1 - cosine**2) * math.cos(tilt) ** 2 + (1 + cosine**2) / 2 * math.sin(tilt) ** 2
    harmonics = []
    for m, (amplitude, phase) in zip(_ORDERS, curves, strict=False):
        # The mode m passes a frequency when the dominant mode is at 2 / m of it.
        alpha, gain = orbit.angles(2 / m * hertz)
        # A recipe's aligned spins stay so in the dominant harmonic, where other masses and spins stand in for this
        # phase.
        gained = m / 2 * (2 * gain - loudest * alpha) if precesses(binary) else 0
        harmonics.append(np.stack([amplitude * inclined ** abs(m / 2 - 1), phase + gained]))
    if has_sidebands(recipe):
        amplitude, phase = harmonics[0]
        alpha = orbit.angles(hertz)[0]
        upper, _, lower = np.pad(sizes, 1)[loudest : loudest + 3] / sizes[loudest]
        shape = amplitude * np.sin(orbit.tilt(orbit.speed(hertz))) / max(math.sin(tilt), 1e-9)
        for size, other, sign in ((lower, upper, -1), (upper, lower, 1)):
            harmonics.append(np.stack([max(size, _LEAST_SIDEBAND_SHARE * other) * shape, phase + sign * alpha]))
        if len(curves) > 1:
            # It is about the tilt's sine times the mode.
            amplitude, phase = harmonics[1]
            harmonics.append(np.stack([math.sin(tilt) * amplitude, phase - orbit.angles(2 / 3 * hertz)[0]]))
        for other in harmonics[1:]:
            other[0] *= _PRECESSING_SIZE_SHARE
    return harmonics


def _orbit(recipe: Recipe, binary: Parameters, random: np.random.Generator) -> Orbit:
    total = binary["mass1"] + binary["mass2"]
    along, across = 0.0, 0j
    for body in "12":
        mass, spin = binary[f"mass{body}"], binary.get(f"spin{body}z", 0)
        in_plane = complex(binary.get(f"spin{body}x", 0), binary.get(f"spin{body}y", 0))
        if recipe.sidebands and not precesses(binary):
            room = math.sqrt(max(0, max_spin(recipe, mass) ** 2 - spin**2))
            in_plane = random.uniform(0, room) * np.exp(2j * math.pi * random.uniform())
        along += (mass / total) ** 2 * spin
        across += (mass / total) ** 2 * in_plane
    heavier = max(binary["mass1"], binary["mass2"])
    return Orbit(total_seconds(binary), heavier / (total - heavier), along, abs(across))


def _view(tilt: float, random: np.random.Generator) -> tuple[float, Curve]:
    """The cosine of the angle between J and the line of sight, and the size of each harmonic k from there.

    A view is drawn by the volume in which its loudest harmonic would be seen.
    """
    cosine = random.uniform(-1, 1, _VIEWS)
    sine, even = np.sqrt(1 - cosine**2), (1 + cosine**2) / 2
    plus = np.array([even, 2 * sine * cosine, 3 * sine**2, 2 * sine * cosine, even])
    cross = np.array([cosine, 2 * sine, 0 * sine, 2 * sine, cosine])
    angle = random.uniform(0, math.pi, _VIEWS)
    k = np.arange(5)[:, None]
    sizes = (
        np.hypot(plus * np.cos(angle), cross * np.sin(angle)) * math.sin(tilt / 2) ** k * math.cos(tilt / 2) ** (4 - k)
    )
    volumes = sizes.max(axis=0) ** 3
    chosen = random.choice(_VIEWS, p=volumes / volumes.sum())
    return float(cosine[chosen]), sizes[:, chosen]
