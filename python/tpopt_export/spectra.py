"""Waveforms as amplitude and unwrapped phase against frequency, which take the same room however long they last."""

import numpy as np
from numpy.typing import NDArray

from tpopt_export import approximants, harmonics
from tpopt_export.cuts import Cut
from tpopt_export.parameters import Parameters, describe, inspiral_seconds
from tpopt_export.recipe import InputError, Recipe

# Between this many frequencies, a cubic follows the phase of two solar masses from 20 Hz to a hundredth of a radian.
_FREQUENCIES = 96

# The phase is followed over steps this many times finer than those that are written.
_FINER = 4

# The slope of the phase is measured over this share of the frequency: under half a turn for hours of inspiral.
_NUDGE = 1e-6


def frequencies(recipe: Recipe) -> NDArray[np.float64]:
    """In equal ratios, from the recipe's lowest frequency to half its rate."""
    return np.geomspace(recipe.f_lower, recipe.rate / 2, _FREQUENCIES, dtype=np.float64)


def generate(recipe: Recipe, parameters: Parameters) -> tuple[NDArray[np.float32], Cut]:
    """Amplitudes and then phases, of the dominant harmonic and then of each other. Time 0 is the approximant's.

    The dominant harmonic's largest amplitude is 1.
    """
    last = approximants.last_frequency(recipe, parameters)
    fine = np.geomspace(recipe.f_lower, recipe.rate / 2, (_FREQUENCIES - 1) * _FINER + 1)
    pairs = np.column_stack([fine, fine * (1 + _NUDGE)]).ravel()

    def evaluate(model: Recipe, binary: Parameters) -> NDArray[np.complex128]:
        plus, _ = approximants.call(
            "get_fd_waveform_sequence", model, binary, sample_points=pairs, f_ref=recipe.f_lower
        )
        return np.asarray(plus, dtype=np.complex128) * np.repeat(fine <= last, 2)

    modes = harmonics.modes(recipe, parameters, evaluate)
    if not modes[0][:4].all():
        raise approximants.failure(recipe, parameters, "it is zero at the lowest frequency")
    largest = np.abs(modes[0][::2]).max()
    followed = [_follow(fine, mode.reshape(-1, 2) / largest) for mode in modes]
    # A higher mode may pass through zero, where its phase jumps and nothing is lost.
    if not followed[0][1]:
        raise _not_smooth(recipe, parameters)
    curves = [curve for curve, _ in followed]
    if harmonics.names(recipe):
        curves = harmonics.seen(recipe, parameters, fine, curves)
    cut = Cut(remarks=[Cut.STOPS_SHORT] if last < recipe.rate / 2 else [])
    return np.asarray(np.array(curves)[..., ::_FINER].ravel(), dtype=np.float32), cut


def _follow(fine: NDArray[np.float64], values: NDArray[np.complex128]) -> tuple[NDArray[np.float64], bool]:
    """Amplitude and unwrapped phase, and whether no turn was lost. Takes the values at each frequency and just above
    it.
    """
    amplitude = np.abs(values[:, 0])
    # A model may stop beyond the ringdown, and equal bodies have no odd modes.
    present = np.flatnonzero(np.all(values != 0, axis=1))
    if len(present) < 2:
        return np.zeros((2, len(fine))), True
    hertz, values = fine[present], values[present]
    slope = np.angle(values[:, 1] / values[:, 0]) / (_NUDGE * hertz)
    # The slope's integral says how many whole turns lie between two frequencies.
    expected = (slope[1:] + slope[:-1]) / 2 * np.diff(hertz)
    surprise = np.angle(values[1:, 0] / values[:-1, 0] * np.exp(-1j * expected))
    phase = np.concatenate([[0], np.cumsum(expected + surprise)])
    # The phase is counted from the highest frequency, where float32 then keeps most of it.
    phase = np.interp(fine, hertz, phase - phase[-1]) + slope[-1] * np.maximum(0, fine - hertz[-1])
    smooth = not np.any(np.abs(surprise[amplitude[present[1:]] > 0.01 * amplitude.max()]) > 1)
    return np.stack([amplitude, phase + np.angle(values[-1, 0])]), smooth


def _not_smooth(recipe: Recipe, parameters: Parameters) -> InputError:
    if inspiral_seconds(parameters, recipe.f_lower) > 3600:
        return InputError(f"The phase for {describe(parameters)} turns too fast to be followed. Raise --f-lower.")
    return InputError(
        f"{recipe.approximant} is not smooth in frequency for {describe(parameters)}. Give --layout samples."
    )
