"""Waveforms as samples: made whole, with smooth ends, and then cut to one length about their peaks."""

import math

import numpy as np
from numpy.typing import NDArray

from tpopt_export import approximants
from tpopt_export.cuts import FADE, Cut, fade, measure
from tpopt_export.parameters import Parameters, describe, inspiral_seconds, precesses, total_seconds
from tpopt_export.recipe import MOST_SAMPLES, InputError, Recipe

Strain = NDArray[np.float64]

# A model that stops short fades out from this share of its last frequency. It is loud there, so the fade is narrow.
_LAST_FADE = 0.97

# An end is abrupt if it has this share of the peak's amplitude. Ends that LAL or PyCBC has tapered have far less.
_ABRUPT = 0.005

# The fewest cycles below the lowest frequency over which an abrupt start fades in.
_FADE_CYCLES = 4

# The frequency of the dominant mode's ringdown times the total mass, at most. That of the mode m is m / 2 times this.
_RINGDOWN = 0.14


def generate(recipe: Recipe, parameters: Parameters) -> tuple[NDArray[np.float32], Cut]:
    """The plus polarisation at unit norm, with its largest sample at the recipe's peak index; and what it lacks."""
    strain, remarks = (_in_time if recipe.domain == "time" else _in_frequency)(recipe, parameters)
    first = int(np.argmax(strain)) - recipe.peak_index
    kept = strain[max(first, 0) : first + recipe.length]
    signal = np.zeros(recipe.length)
    signal[max(-first, 0) :][: len(kept)] = kept
    norm = np.linalg.norm(signal)
    if not 0 < norm < math.inf:
        raise approximants.failure(recipe, parameters, "it is all zero or not finite")
    return (signal / norm).astype(np.float32), measure(recipe, strain, remarks)


def extent(recipe: Recipe, parameters: Parameters) -> tuple[float, float]:
    """Seconds that the waveform may last before its peak, with the fade of its start, and after."""
    import lal
    import lalsimulation as bound

    lowest = FADE * recipe.f_lower * (2 / 3 if _shows_higher_modes(recipe, parameters) else 1)
    mass = (parameters["mass1"] + parameters["mass2"]) * lal.MSUN_SI
    spin = bound.SimInspiralFinalBlackHoleSpinBound(parameters.get("spin1z", 0), parameters.get("spin2z", 0))
    return _longest_inspiral(parameters, lowest), bound.SimInspiralRingdownTimeBound(mass, spin)


def _longest_inspiral(parameters: Parameters, frequency: float) -> float:
    """LAL's bound on the seconds from this frequency of the dominant mode to the merger."""
    import lal
    import lalsimulation as bound

    masses = [parameters[name] * lal.MSUN_SI for name in ("mass1", "mass2")]
    spins = [parameters.get(name, 0) for name in ("spin1z", "spin2z")]
    return float(bound.SimInspiralChirpTimeBound(frequency, *masses, *spins) + bound.SimInspiralMergeTimeBound(*masses))


def power_spectrum(recipe: Recipe, parameters: Parameters) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Frequencies, and the model's power at each, up to its own end whatever the recipe's rate."""
    if approximants.is_spectral(recipe.approximant):
        step = recipe.f_lower / 16
        plus, _ = approximants.call("get_fd_waveform", recipe, parameters, delta_f=step, f_lower=recipe.f_lower)
    else:
        rate = recipe.rate * oversampling(recipe, parameters)
        strain = _smooth(recipe, parameters, rate)[0]
        step, plus = rate / len(strain), np.fft.rfft(strain)
    return step * np.arange(len(plus), dtype=np.float64), np.abs(plus) ** 2


def _shows_higher_modes(recipe: Recipe, parameters: Parameters) -> bool:
    tilted = parameters.get("inclination", 0) != 0 or precesses(parameters)
    return tilted and approximants.has_higher_modes(recipe.approximant)


def _in_time(recipe: Recipe, parameters: Parameters) -> tuple[Strain, list[str]]:
    from scipy.fft import next_fast_len

    factor = oversampling(recipe, parameters)
    strain, remarks = _smooth(recipe, parameters, factor * recipe.rate)
    # A second of quiet on each side keeps the ends apart in a Fourier transform.
    quiet = math.ceil(recipe.rate)
    length = next_fast_len(len(strain) // factor + 2 * quiet, real=True)
    strain = np.pad(strain, (factor * quiet, factor * (length - quiet) - len(strain)))
    if factor > 1:
        spectrum = np.fft.rfft(strain)[: length // 2 + 1]
        strain = np.fft.irfft(spectrum * fade(np.fft.rfftfreq(length), 0.5, 0.5 * FADE), length)
    if approximants.last_frequency(recipe, parameters) < recipe.rate / 2:
        remarks.append(Cut.STOPS_SHORT)
    return strain, remarks


def oversampling(recipe: Recipe, parameters: Parameters) -> int:
    """A model that is made in time aliases, or fails, unless it is sampled fast enough for its ringdown."""
    factor = 1
    if not approximants.is_spectral(recipe.approximant):
        mode = 5 if approximants.has_higher_modes(recipe.approximant) else 2
        needed = 2 * _RINGDOWN * mode / 2 / total_seconds(parameters)
        factor = 1 << max(0, math.ceil(math.log2(needed / recipe.rate)))
    _check_length(recipe, parameters, inspiral_seconds(parameters, FADE * recipe.f_lower), factor * recipe.rate)
    return factor


def _smooth(recipe: Recipe, parameters: Parameters, rate: float) -> tuple[Strain, list[str]]:
    """The model's samples, with any abrupt end tapered: a step has power at every frequency, which no signal has."""
    approximants.last_frequency(recipe, parameters)
    plus, cross = approximants.call("get_td_waveform", recipe, parameters, delta_t=1 / rate, f_lower=recipe.f_lower)
    strain = np.array(plus, dtype=np.float64)
    loud = _ABRUPT * np.abs(strain).max()
    first, last = np.flatnonzero(strain)[[0, -1]]
    # Edge on, the cross polarisation is zero, and the slope tells a zero crossing from silence.
    slope = np.diff(strain[first : first + 2]).sum() * rate / (2 * math.pi * recipe.f_lower)
    remarks = []
    is_kept = np.argmax(strain) - first <= recipe.peak_index * rate / recipe.rate
    if is_kept and math.hypot(strain[first], cross[first], slope) > loud:
        earlier = _from_earlier(recipe, parameters, rate, last - first)
        if earlier is None:
            _taper_first_cycle(strain[first:])
            remarks.append(Cut.STARTS_ABRUPTLY)
        else:
            strain, last = earlier, np.flatnonzero(earlier)[-1]
    if np.abs(strain[max(last - 2, 0) : last + 1]).max() > loud:
        _taper_first_cycle(strain[last::-1])
        remarks.append(Cut.ENDS_ABRUPTLY)
    return strain, remarks


def _from_earlier(recipe: Recipe, parameters: Parameters, rate: float, in_band: int) -> Strain | None:
    """The waveform from a lower frequency, faded in before its last ``in_band`` samples; None if it cannot be had."""
    if precesses(parameters) and approximants.fixes_spins_at_start(recipe.approximant):
        return None
    seconds = inspiral_seconds(parameters, recipe.f_lower)
    lowest = recipe.f_lower * min(FADE, (1 + _FADE_CYCLES / recipe.f_lower / seconds) ** (-3 / 8))
    try:
        plus, _ = approximants.call(
            "get_td_waveform", recipe, parameters, delta_t=1 / rate, f_lower=lowest, f_ref=recipe.f_lower
        )
    except InputError:
        return None  # A surrogate reaches only so far back.
    strain = np.array(np.trim_zeros(plus), dtype=np.float64)
    extra = len(strain) - in_band
    if extra < rate / recipe.f_lower:
        return None
    strain[:extra] *= fade(np.arange(extra), 0, extra)
    return strain


def _taper_first_cycle(strain: Strain) -> None:
    """In place, up to the third zero crossing, but over no more than a quarter of the samples."""
    crossings = np.flatnonzero(np.diff(np.signbit(strain)))
    count = min([len(strain) // 4, *crossings[2:3]]) + 1
    strain[:count] *= fade(np.arange(count), 0, count)


def _in_frequency(recipe: Recipe, parameters: Parameters) -> tuple[Strain, list[str]]:
    """Drops what lies above half the rate, where a time-domain model would alias it."""
    lowest, highest = FADE * recipe.f_lower, recipe.rate / 2
    last = approximants.last_frequency(recipe, parameters)
    length = _unwrapped_length(recipe, parameters, lowest)
    step = recipe.rate / length
    plus, _ = approximants.call(
        "get_fd_waveform", recipe, parameters, delta_f=step, f_lower=lowest, f_ref=recipe.f_lower, f_final=highest
    )
    spectrum = plus[: length // 2 + 1]
    frequency = step * np.arange(len(spectrum))
    window = np.minimum(fade(frequency, lowest, recipe.f_lower), fade(frequency, highest, FADE * highest))
    if last < highest:
        window *= fade(frequency, last, _LAST_FADE * last)
    strain = np.fft.irfft(spectrum * window, length)
    # The transform is periodic: turn it so that it ends half a second after the kept part does.
    end = int(np.argmax(strain)) + recipe.length - recipe.peak_index + round(recipe.rate / 2)
    return np.roll(strain, -end), [Cut.STOPS_SHORT] if last < highest else []


def _unwrapped_length(recipe: Recipe, parameters: Parameters, lowest: float) -> int:
    """A power of two of samples in which the start of the inspiral does not wrap round onto the kept part."""
    # The mode m passes a frequency when the dominant mode is at 2 / m of it.
    has_modes = approximants.has_higher_modes(recipe.approximant)
    seconds = 1.2 * inspiral_seconds(parameters, lowest * 2 / 3 if has_modes else lowest) + 1 + recipe.after_peak
    # A long kept part needs room also for what a spin adds to the inspiral, and for the faint mode m = 4.
    longest = _longest_inspiral(parameters, lowest / 2 if has_modes else lowest)
    seconds = max(seconds, min(recipe.duration, longest + recipe.after_peak) + 1)
    _check_length(recipe, parameters, seconds, recipe.rate)
    return 1 << math.ceil(math.log2(seconds * recipe.rate))


def _check_length(recipe: Recipe, parameters: Parameters, seconds: float, rate: float) -> None:
    if (excess := seconds * rate / (4 * MOST_SAMPLES)) > 1:
        f_lower = math.ceil(recipe.f_lower * (2 * excess) ** (3 / 8))
        raise InputError(
            f"The waveform for {describe(parameters)} would last {seconds:.0f} s, which at {rate:g} Hz is too many"
            f" samples. Give --f-lower {f_lower} or more."
        )
