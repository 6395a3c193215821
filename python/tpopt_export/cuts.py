"""What exported waveforms lack of the whole ones, measured as SNR and told with its remedy."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tpopt_export.parameters import Parameters, describe
from tpopt_export.recipe import Recipe

# A spectrum that is cut off sharply rings through the whole waveform, so it fades in from this share of the lowest
# frequency, and out from this share of the highest.
FADE = 0.9

# A loss of this share of the SNR is told.
_NOTABLE = 0.005

# The share of the squared SNR that the advised length leaves out at each end. The step that a cut makes costs more.
_LEFT = 0.0005

# Shares of the SNR: in white noise, where a waveform's start weighs more, and in Advanced LIGO's, where its end does.
Loss = tuple[float, float]


@dataclass(frozen=True)
class Cut:
    """What one waveform loses before and after the kept part, and the seconds about its peak that would hold it."""

    STARTS_ABRUPTLY: ClassVar[str] = "start abruptly and cannot be begun earlier, so their first cycle is tapered"
    ENDS_ABRUPTLY: ClassVar[str] = "end abruptly, so their last cycle is tapered"
    STOPS_SHORT: ClassVar[str] = "stop where their model does, with no ringdown"

    before: Loss = (0, 0)
    after: Loss = (0, 0)
    seconds_before: float = 0
    seconds_after: float = 0
    remarks: Sequence[str] = ()


def fade(values: ArrayLike, zero: float, one: float) -> NDArray[np.float64]:
    """Half a Hann window, from 0 at the value ``zero`` to 1 at ``one``, and level beyond both."""
    return np.asarray(np.sin(np.pi / 2 * np.clip((np.asarray(values) - zero) / (one - zero), 0, 1)) ** 2)


def measure(recipe: Recipe, strain: NDArray[np.float64], remarks: Sequence[str]) -> Cut:
    """``strain`` is a whole waveform, with quiet at both ends."""
    weights = _weights(recipe, np.fft.rfftfreq(len(strain), 1 / recipe.rate))
    peak = int(np.argmax(strain))
    strain = strain / np.abs(strain).max()
    whole = np.fft.rfft(strain) * weights

    def loss(is_kept: NDArray[np.bool_]) -> Loss:
        kept = np.fft.rfft(strain * is_kept) * weights
        overlap = np.sum(kept * whole.conj(), axis=1).real
        white, ligo = 1 - overlap / np.linalg.norm(kept, axis=1) / np.linalg.norm(whole, axis=1)
        return max(0, float(white)), max(0, float(ligo))

    place = np.arange(len(strain)) - peak + recipe.peak_index
    energies = np.cumsum(np.fft.irfft(whole, len(strain)) ** 2, axis=1)
    start = min(np.searchsorted(energy, _LEFT * energy[-1]) for energy in energies)
    end = max(np.searchsorted(energy, (1 - _LEFT) * energy[-1]) for energy in energies)
    before, after = float(peak - start) / recipe.rate, float(end - peak) / recipe.rate
    return Cut(loss(place >= 0), loss(place < recipe.length), before, after, remarks)


def in_time(recipe: Recipe, rows: Sequence[Parameters], cuts: Sequence[Cut]) -> Iterator[str]:
    """Notes on what was tapered, and on what lies before and after the kept part."""
    for remark, count in Counter(remark for cut in cuts for remark in cut.remarks).items():
        yield f"{count} of {len(cuts)} waveforms {remark}."
    is_cut = any(max(cut.after) > _NOTABLE for cut in cuts)
    after = (
        round_up(max(1.5 * recipe.after_peak, *(cut.seconds_after for cut in cuts))) if is_cut else recipe.after_peak
    )
    before = max(recipe.duration - recipe.after_peak, *(cut.seconds_before for cut in cuts))
    remedy = f"--duration {round_up(before + after):g}" + f" --after-peak {after:g}" * is_cut
    for place, losses in (
        (f"{recipe.duration - recipe.after_peak:g} s before", [cut.before for cut in cuts]),
        (f"{recipe.after_peak:g} s after", [cut.after for cut in cuts]),
    ):
        if count := sum(max(loss) > _NOTABLE for loss in losses):
            worst = _worst(rows, losses)
            yield f"{count} of {len(cuts)} waveforms are cut {place} their peak. {worst} To keep it, give {remedy}."


def in_frequency(
    recipe: Recipe, rows: Sequence[Parameters], spectra: Iterable[tuple[NDArray[np.float64], NDArray[np.float64]]]
) -> Iterator[str]:
    """A note on what lies above the Nyquist frequency. ``spectra`` has frequencies and powers for each row."""
    # The middle of the fade, as a share of the rate.
    top = (1 + FADE) / 4
    losses, rate = [], recipe.rate
    for frequencies, powers in spectra:
        shares = np.cumsum(powers / powers.max() * _weights(recipe, frequencies) ** 2, axis=1)
        lost = 1 - np.sqrt(shares / shares[:, -1:])
        white, ligo = (float(np.interp(top * recipe.rate, frequencies, each)) for each in lost)
        losses.append((white, ligo))
        while np.interp(top * rate, frequencies, lost.max(axis=0)) > _NOTABLE:
            rate *= 2
    if count := sum(max(loss) > _NOTABLE for loss in losses):
        yield (
            f"{count} of {len(rows)} waveforms that were tried are cut at the Nyquist frequency,"
            f" {recipe.rate / 2:g} Hz. {_worst(rows, losses)} To keep it, give --rate {rate:g}."
        )


def round_up(seconds: float) -> float:
    """To two significant digits."""
    digits = 1 - math.floor(math.log10(seconds))
    return round(math.ceil(seconds * math.pow(10, digits) - 1e-9) / math.pow(10, digits), digits)


def _worst(rows: Sequence[Parameters], losses: Sequence[Loss]) -> str:
    row = max(range(len(rows)), key=lambda row: max(losses[row]))
    masses = describe({name: rows[row][name] for name in ("mass1", "mass2")})
    white, ligo = losses[row]
    return f"The worst ({masses}) loses {white:.1%} of its SNR in white noise, and {ligo:.1%} in Advanced LIGO's."


def _weights(recipe: Recipe, frequencies: NDArray[np.floating]) -> NDArray[np.float64]:
    """A row for each kind of noise: its inverse amplitude, from the recipe's lowest frequency up."""
    band = fade(frequencies, FADE * recipe.f_lower, recipe.f_lower)
    return np.stack([band, band * np.interp(frequencies, *_design_sensitivity())])


@cache
def _design_sensitivity() -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    from lalsimulation import SimNoisePSDaLIGOZeroDetHighPower

    frequencies = np.geomspace(1, 1e5, 500, dtype=np.float64)
    powers = np.array([SimNoisePSDaLIGOZeroDetHighPower(frequency) for frequency in frequencies])
    return frequencies, np.sqrt(powers.min() / powers)
