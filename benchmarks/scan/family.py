"""The heavier part of the default model's family, design noise, and a stochastic bank that covers it."""

import bisect
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pycbc.psd
import scipy.fft
from numpy.typing import NDArray
from pycbc.waveform import get_fd_waveform

LOW = 20.0
MINIMAL_MATCH = 0.97
Floats: TypeAlias = NDArray[np.float64]


def draw(random: np.random.Generator, count: int, power: float) -> Floats:
    """Rows of mass1, mass2, spin1z and spin2z, log-uniform in each mass and then weighted by chirp mass ** power."""
    masses = np.sort(np.exp(random.uniform(np.log(10), np.log(100), (60 * count, 2))))[:, ::-1]
    masses = masses[masses[:, 0] <= 4 * masses[:, 1]]
    weights = _chirp_mass(masses[:, 0], masses[:, 1]) ** power
    chosen = random.choice(len(masses), count, p=weights / weights.sum())
    return np.column_stack([masses[chosen], random.uniform(-0.9, 0.9, (count, 2))])


def waveform(row: Floats, delta_f: float, bins: int) -> NDArray[np.complex128]:
    """The spectrum of one binary, with its peak near time 0."""
    plus, _ = get_fd_waveform(
        approximant="IMRPhenomXAS",
        mass1=row[0],
        mass2=row[1],
        spin1z=row[2],
        spin2z=row[3],
        f_lower=LOW,
        f_final=(bins - 1) * delta_f,
        delta_f=delta_f,
    )
    plus.resize(bins)
    return np.asarray(plus.numpy())


def design_psd(delta_f: float, bins: int) -> Floats:
    """Advanced LIGO's design spectrum from 10 Hz, and zero below."""
    return np.asarray(pycbc.psd.aLIGOZeroDetHighPower(bins, delta_f, 10).numpy())


@dataclass(frozen=True)
class Bank:
    """Templates, and the fraction of the last tenth of the proposals that the bank did not yet cover."""

    rows: Floats
    uncovered: float


def place_bank(proposals: int) -> Bank:
    """Keeps each proposal that no template matches. Neighbours differ smoothly, so a grid of 1 Hz compares them."""
    psd = design_psd(1.0, 513)
    weights = np.divide(1, np.sqrt(psd), out=np.zeros(513), where=psd > 0)
    units: NDArray[np.complex64] = np.empty((proposals, 513), np.complex64)
    rows = draw(np.random.default_rng(11), proposals, -2)
    times: list[float] = []
    kept: list[int] = []
    for index, row in enumerate(rows):
        unit = waveform(row, 1.0, 513) * weights
        units[index] = unit / np.linalg.norm(unit)
        time = _duration(row)
        nearest = np.array(kept, int)[np.argsort(np.abs(np.array(times) - time))[:320]]
        if not any(_covers(units[nearest[at : at + 16]], units[index]) for at in range(0, len(nearest), 16)):
            place = bisect.bisect(times, time)
            times.insert(place, time)
            kept.insert(place, index)
    return Bank(rows[kept], sum(index >= 0.9 * proposals for index in kept) / (0.1 * proposals))


def kept_snr(rows: Floats, rate: int) -> float:
    """The mean fraction of the SNR that lies below half a rate."""
    psd = design_psd(1.0, 1025)
    inverse = np.divide(1, psd, out=np.zeros(1025), where=psd > 0)
    powers = np.array([np.abs(waveform(row, 1.0, 1025)) ** 2 * inverse for row in rows])
    return float(np.sqrt(powers[:, : rate // 2].sum(1) / powers.sum(1)).mean())


def _covers(templates: NDArray[np.complex64], unit: NDArray[np.complex64]) -> bool:
    return bool(np.abs(scipy.fft.fft(templates * unit.conj(), 2048)).max() >= MINIMAL_MATCH)


def _chirp_mass(first: Floats, second: Floats) -> Floats:
    return np.asarray((first * second) ** 0.6 / (first + second) ** 0.2)


def _duration(row: Floats) -> float:
    """Seconds from 20 Hz to the merger, to 1.5 post-Newtonian orders: templates that match have alike durations."""
    total = row[0] + row[1]
    eta = row[0] * row[1] / total**2
    seconds = total * 4.925491e-6
    speed = (np.pi * seconds * LOW) ** (1 / 3)
    spin = (row[0] * row[2] + row[1] * row[3]) / total - 38 / 113 * eta * (row[2] + row[3])
    series = 1 + (743 / 252 + 11 / 3 * eta) * speed**2 + (226 / 15 * spin - 32 / 5 * np.pi) * speed**3
    return float(5 * seconds / (256 * eta * speed**8) * series)
