"""Calls PyCBC, and cuts its waveforms to one length about their peaks."""

import math

import numpy as np
from numpy.typing import NDArray

from tpopt_export.parameters import Parameters, chirp_mass
from tpopt_export.recipe import MOST_SAMPLES, InputError, Recipe

_SUN_SECONDS = 4.925490947641267e-6

# A spectrum that is cut off sharply rings through the whole waveform, so it fades in from this share of the lowest
# frequency, and out from this share of the highest.
_FADE = 0.9


def check_approximant(recipe: Recipe) -> None:
    # PyCBC takes seconds to import, which --help and a mistyped option should not wait for.
    from pycbc import waveform

    known = waveform.td_approximants() if recipe.domain == "time" else waveform.fd_approximants()
    if recipe.approximant not in known:
        raise InputError(
            f"PyCBC has no {recipe.domain}-domain approximant '{recipe.approximant}'."
            f" Change --domain, or give --approximant one of {', '.join(sorted(known))}."
        )


def generate(recipe: Recipe, parameters: Parameters) -> NDArray[np.float32]:
    """The plus polarisation at unit norm, with its largest sample at the recipe's peak index."""
    try:
        strain = _in_time(recipe, parameters) if recipe.domain == "time" else _in_frequency(recipe, parameters)
    except (RuntimeError, ValueError) as error:
        raise failure(recipe, parameters, str(error)) from error
    first = int(np.argmax(strain)) - recipe.peak_index
    kept = strain[max(first, 0) : first + recipe.length]
    signal = np.zeros(recipe.length)
    signal[max(-first, 0) :][: len(kept)] = kept
    norm = np.linalg.norm(signal)
    if not 0 < norm < math.inf:
        raise failure(recipe, parameters, "it is all zero or not finite")
    return (signal / norm).astype(np.float32)


def failure(recipe: Recipe, parameters: Parameters, reason: str) -> InputError:
    values = ", ".join(f"{name} = {value:.4g}" for name, value in parameters.items())
    return InputError(
        f"{recipe.approximant} gives no waveform for {values} ({reason})."
        " Check that it supports these --spins, or raise --rate, or change --mass or --f-lower."
    )


def _in_time(recipe: Recipe, parameters: Parameters) -> NDArray[np.float64]:
    from pycbc.waveform import get_td_waveform

    plus, _ = get_td_waveform(
        approximant=recipe.approximant, delta_t=1 / recipe.rate, f_lower=recipe.f_lower, **parameters
    )
    return np.asarray(plus.numpy(), dtype=np.float64)


def _in_frequency(recipe: Recipe, parameters: Parameters) -> NDArray[np.float64]:
    """Drops what lies above half the rate, where a time-domain model would alias it."""
    from pycbc.waveform import get_fd_waveform

    lowest, highest = _FADE * recipe.f_lower, recipe.rate / 2
    length = _unwrapped_length(recipe, parameters, lowest)
    step = recipe.rate / length
    plus, _ = get_fd_waveform(
        approximant=recipe.approximant,
        delta_f=step,
        f_lower=lowest,
        f_ref=recipe.f_lower,
        f_final=highest,
        **parameters,
    )
    spectrum = plus.numpy()[: length // 2 + 1]
    frequency = step * np.arange(len(spectrum))
    edge = np.minimum((frequency - lowest) / (recipe.f_lower - lowest), (1 - frequency / highest) / (1 - _FADE))
    strain = np.fft.irfft(spectrum * np.sin(np.pi / 2 * np.clip(edge, 0, 1)) ** 2, length)
    # The transform is periodic: turn it so that it ends where the kept part does.
    last = int(np.argmax(strain)) + recipe.length - recipe.peak_index
    return np.roll(strain, -last)


def _unwrapped_length(recipe: Recipe, parameters: Parameters, lowest: float) -> int:
    """A power of two of samples in which the start of the inspiral does not wrap round onto the kept part."""
    # The mode m = 3 passes a frequency when the dominant mode is at two thirds of it. Higher ones are too faint there.
    dominant = lowest * 2 / 3 if "HM" in recipe.approximant else lowest
    mass = chirp_mass(parameters["mass1"], parameters["mass2"]) * _SUN_SECONDS
    inspiral = 5 / 256 * math.pow(mass, -5 / 3) * math.pow(math.pi * dominant, -8 / 3)
    seconds = 1.2 * inspiral + 1 + recipe.after_peak
    length = 1 << math.ceil(math.log2(seconds * recipe.rate))
    if length > 4 * MOST_SAMPLES:
        raise ValueError(f"it would last {seconds:.0f} s")
    return length
