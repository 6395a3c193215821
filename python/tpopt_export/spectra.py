"""Waveforms as amplitude and unwrapped phase against frequency, which take the same room however long they last."""

import math

import numpy as np
from numpy.typing import NDArray

from tpopt_export.parameters import Parameters
from tpopt_export.recipe import InputError, Recipe
from tpopt_export.waveforms import failure

# Between this many frequencies, a cubic follows the phase of two solar masses from 20 Hz to a hundredth of a radian.
_FREQUENCIES = 96

# The phase is followed over steps this many times finer than those that are written.
_FINER = 4

# The slope of the phase is measured over this share of the frequency: under half a turn for hours of inspiral.
_NUDGE = 1e-6


def frequencies(recipe: Recipe) -> NDArray[np.float64]:
    """In equal ratios, from the recipe's lowest frequency to half its rate."""
    return np.geomspace(recipe.f_lower, recipe.rate / 2, _FREQUENCIES, dtype=np.float64)


def check_approximant(recipe: Recipe) -> None:
    from pycbc.waveform.waveform import fd_sequence

    if recipe.approximant not in fd_sequence:
        raise InputError(
            f"PyCBC cannot evaluate '{recipe.approximant}' at chosen frequencies."
            f" Use --layout samples, or give --approximant one of {', '.join(sorted(fd_sequence))}."
        )


def generate(recipe: Recipe, parameters: Parameters) -> NDArray[np.float32]:
    """The plus polarisation's amplitudes, of which the largest is 1, then its phases. Time 0 is the approximant's."""
    from pycbc.waveform import get_fd_waveform_sequence

    fine = np.geomspace(recipe.f_lower, recipe.rate / 2, (_FREQUENCIES - 1) * _FINER + 1)
    pairs = np.column_stack([fine, fine * (1 + _NUDGE)]).ravel()
    try:
        plus, _ = get_fd_waveform_sequence(
            approximant=recipe.approximant, sample_points=pairs, f_ref=recipe.f_lower, **parameters
        )
    except (RuntimeError, ValueError) as error:
        raise failure(recipe, parameters, str(error)) from error
    values = np.asarray(plus.numpy(), dtype=np.complex128).reshape(-1, 2)
    amplitude = np.abs(values[:, 0])
    # A model may stop beyond the ringdown.
    known = int(np.argmin(np.append(np.all(values != 0, axis=1), False)))
    if known < 2 or not amplitude.max() < math.inf:
        raise failure(recipe, parameters, "it is zero at the lowest frequency, or not finite")
    slope = np.angle(values[:known, 1] / values[:known, 0]) / (_NUDGE * fine[:known])
    # The slope's integral says how many whole turns lie between two frequencies.
    expected = (slope[1:] + slope[:-1]) / 2 * np.diff(fine[:known])
    surprise = np.angle(values[1:known, 0] / values[: known - 1, 0] * np.exp(-1j * expected))
    if np.any(np.abs(surprise[amplitude[1:known] > 0.01 * amplitude.max()]) > 1):
        raise InputError(
            f"The phase of {recipe.approximant} is not smooth in frequency, as with precession or higher modes."
            " Use --layout samples."
        )
    phase = np.concatenate([[0], np.cumsum(expected + surprise)])
    # The phase is counted from the highest frequency, where float32 then keeps most of it.
    phase = np.append(phase - phase[-1], slope[-1] * (fine[known:] - fine[known - 1]))
    phase += np.angle(values[known - 1, 0])
    return np.asarray(np.concatenate([amplitude[::_FINER] / amplitude.max(), phase[::_FINER]]), dtype=np.float32)
