"""Waveforms as amplitude and unwrapped phase against frequency, which take the same room however long they last."""

import numpy as np
from numpy.typing import NDArray

from tpopt_export import approximants
from tpopt_export.cuts import Cut
from tpopt_export.parameters import Parameters, describe, inspiral_seconds, precesses
from tpopt_export.recipe import InputError, Recipe

# Between this many frequencies, a cubic follows the phase of two solar masses from 20 Hz to a hundredth of a radian.
_FREQUENCIES = 96

# The phase is followed over steps this many times finer than those that are written.
_FINER = 4

# The slope of the phase is measured over this share of the frequency: under half a turn for hours of inspiral.
_NUDGE = 1e-6

# Cubics through what is written must match the waveform this well.
_LEAST_MATCH = 0.99


def frequencies(recipe: Recipe) -> NDArray[np.float64]:
    """In equal ratios, from the recipe's lowest frequency to half its rate."""
    return np.geomspace(recipe.f_lower, recipe.rate / 2, _FREQUENCIES, dtype=np.float64)


def generate(recipe: Recipe, parameters: Parameters) -> tuple[NDArray[np.float32], Cut]:
    """The plus polarisation's amplitudes, of which the largest is 1, then its phases. Time 0 is the approximant's."""
    last = approximants.last_frequency(recipe, parameters)
    fine = np.geomspace(recipe.f_lower, recipe.rate / 2, (_FREQUENCIES - 1) * _FINER + 1)
    pairs = np.column_stack([fine, fine * (1 + _NUDGE)]).ravel()
    plus, _ = approximants.call(
        "get_fd_waveform_sequence", recipe, parameters, sample_points=pairs, f_ref=recipe.f_lower
    )
    values = np.asarray(plus, dtype=np.complex128).reshape(-1, 2)
    values[fine > last] = 0
    amplitude = np.abs(values[:, 0])
    # A model may stop beyond the ringdown.
    known = int(np.argmin(np.append(np.all(values != 0, axis=1), False)))
    if known < 2:
        raise approximants.failure(recipe, parameters, "it is zero at the lowest frequency")
    slope = np.angle(values[:known, 1] / values[:known, 0]) / (_NUDGE * fine[:known])
    # The slope's integral says how many whole turns lie between two frequencies.
    expected = (slope[1:] + slope[:-1]) / 2 * np.diff(fine[:known])
    surprise = np.angle(values[1:known, 0] / values[: known - 1, 0] * np.exp(-1j * expected))
    if np.any(np.abs(surprise[amplitude[1:known] > 0.01 * amplitude.max()]) > 1):
        raise _not_smooth(recipe, parameters)
    phase = np.concatenate([[0], np.cumsum(expected + surprise)])
    # The phase is counted from the highest frequency, where float32 then keeps most of it.
    phase = np.append(phase - phase[-1], slope[-1] * (fine[known:] - fine[known - 1]))
    phase += np.angle(values[known - 1, 0])
    curves = np.stack([amplitude / amplitude.max(), phase])
    # Modes beat against each other, which may be too slight to lose a turn and still too quick for a cubic.
    if _modes_beat(recipe, parameters) and _match_of_cubics(fine, curves) < _LEAST_MATCH:
        raise _not_smooth(recipe, parameters)
    cut = Cut(remarks=[Cut.STOPS_SHORT] if last < recipe.rate / 2 else [])
    return np.asarray(curves[:, ::_FINER].ravel(), dtype=np.float32), cut


def _match_of_cubics(fine: NDArray[np.floating], curves: NDArray[np.float64]) -> float:
    """How well the amplitudes and phases that are written give those between them, in white noise."""
    from scipy.interpolate import CubicSpline

    cubics = CubicSpline(fine[::_FINER], curves[:, ::_FINER], axis=1)(fine)
    # Each frequency stands for a width in proportion to it.
    exact, guess = (amplitude * np.sqrt(fine) * np.exp(1j * phase) for amplitude, phase in (curves, cubics))
    return float(abs(np.vdot(exact, guess)) / np.linalg.norm(exact) / np.linalg.norm(guess))


def _modes_beat(recipe: Recipe, parameters: Parameters) -> bool:
    return precesses(parameters) or approximants.has_higher_modes(recipe.approximant)


def _not_smooth(recipe: Recipe, parameters: Parameters) -> InputError:
    if not _modes_beat(recipe, parameters) and inspiral_seconds(parameters, recipe.f_lower) > 3600:
        return InputError(f"The phase for {describe(parameters)} turns too fast to be followed. Raise --f-lower.")
    return InputError(
        f"{recipe.approximant} is not smooth in frequency for {describe(parameters)}, as with precession or higher"
        " modes. Give --layout samples."
    )
