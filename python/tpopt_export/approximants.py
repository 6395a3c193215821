"""Calls PyCBC's waveform models, and finds out from their waveforms, not their names, what kind they are.

PyCBC and LAL take seconds to import, which --help and a mistyped option should not wait for.
"""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np

from tpopt_export.parameters import Parameters, describe, precesses, total_seconds
from tpopt_export.recipe import InputError, Recipe

# The binary on which a model is tried: unequal and inclined, so that every mode shows.
_TRIAL = {"mass1": 30.0, "mass2": 10.0, "inclination": 1.0}


def check(recipe: Recipe) -> None:
    from pycbc.waveform import fd_approximants, td_approximants

    known = {"time": td_approximants(), "frequency": fd_approximants()}
    if not any(recipe.approximant in names for names in known.values()):
        names = ", ".join(sorted(known[recipe.domain]))
        raise InputError(f"PyCBC has no approximant '{recipe.approximant}'. Give --approximant one of {names}.")
    if recipe.layout == "spectra":
        if not is_spectral(recipe.approximant):
            raise InputError(
                f"PyCBC cannot evaluate '{recipe.approximant}' at chosen frequencies."
                " Give --layout samples --domain time, or --approximant IMRPhenomXAS."
            )
    elif recipe.approximant not in known[recipe.domain]:
        other = "time" if recipe.domain == "frequency" else "frequency"
        raise InputError(f"PyCBC has '{recipe.approximant}' only in the {other} domain. Give --domain {other}.")


def usual(binaries: Iterable[Parameters]) -> str:
    """A model for all masses. Not IMRPhenomXP for aligned spins: if they oppose the orbit, its merger is off."""
    return "IMRPhenomXP" if any(map(precesses, binaries)) else "IMRPhenomXAS"


def call(function: str, recipe: Recipe, parameters: Parameters, **settings: object) -> tuple[Any, Any]:
    """Both polarisations as NumPy arrays, from the function of pycbc.waveform that is named."""
    from pycbc import waveform

    try:
        plus, cross = getattr(waveform, function)(approximant=recipe.approximant, **parameters, **settings)
    except Exception as error:  # PyCBC lets through whatever a model raises.
        raise failure(recipe, parameters, str(error)) from error
    if not (np.isfinite(plus.numpy()).all() and plus.numpy().any()):
        raise failure(recipe, parameters, "it is all zero or not finite")
    return plus.numpy(), cross.numpy()


def failure(recipe: Recipe, parameters: Parameters, reason: str) -> InputError:
    import lalsimulation as lal

    spins = _ask_lal("SimInspiralGetSpinSupportFromApproximant", recipe.approximant)
    other = f"--approximant {usual([parameters])}"
    spinning = any(value for name, value in parameters.items() if name.startswith("spin"))
    if spins == lal.SIM_INSPIRAL_SPINLESS and spinning:
        remedy = f"It has no spins. Give {other}; or, if the binaries are drawn, --spins none."
    elif spins == lal.SIM_INSPIRAL_ALIGNEDSPIN and precesses(parameters):
        remedy = f"Its spins lie along the orbit's axis. Give {other}; or, if the binaries are drawn, --spins aligned."
    else:
        if recipe.layout == "spectra":
            first = "Not every model can be evaluated at chosen frequencies: try --layout samples."
        elif recipe.domain == "frequency" and not is_spectral(recipe.approximant):
            first = "It is made in the time domain: try --domain time."
        else:
            first = "A heavy binary may need a lower --f-lower."
        remedy = (
            f"{first} If LAL has named a missing data file above, put that in LAL_DATA_PATH."
            f" If the binary is beyond the model's range, give {other}."
        )
    return InputError(f"{recipe.approximant} gives no waveform for {describe(parameters)} ({reason}). {remedy}")


@cache
def is_spectral(approximant: str) -> bool:
    """Whether the model is made in the frequency domain. PyCBC also lists there some that it only transforms."""
    from pycbc.waveform import fd_approximants

    return approximant in fd_approximants() and _ask_lal("SimInspiralImplementedFDApproximants", approximant) != 0


def fixes_spins_at_start(approximant: str) -> bool:
    """Whether the spins are those at the lowest frequency, whatever the reference frequency."""
    import lalsimulation as lal

    return bool(_ask_lal("SimInspiralGetSpinFreqFromApproximant", approximant) == lal.SIM_INSPIRAL_SPINS_FLOW)


@cache
def has_higher_modes(approximant: str) -> bool:
    """Half a turn of the orbit leaves the dominant mode as it was, and turns odd modes over."""
    function, step = ("get_fd_waveform", "delta_f") if is_spectral(approximant) else ("get_td_waveform", "delta_t")
    settings = {step: 1 if is_spectral(approximant) else 1 / 8192, "f_lower": 20, "f_ref": 20}
    try:
        with _quiet_lal():
            first, second = (
                call(function, Recipe(approximant), _TRIAL | {"coa_phase": phase}, **settings)[0]
                for phase in (0, math.pi)
            )
    except InputError:
        return True  # Modes that it lacks are then written as zeros.
    return len(first) != len(second) or bool(np.linalg.norm(first - second) > 0.01 * np.linalg.norm(first))


def last_frequency(recipe: Recipe, parameters: Parameters) -> float:
    """Where a frequency-domain model without a ringdown stops, as at the last stable orbit. For others, infinity.

    LAL carries such a model on, far past where it holds, to any higher frequency that is asked for.
    """
    if not _stops_short(recipe.approximant):
        return math.inf
    last = _own_end(recipe, parameters)[0]
    if last < 1.1 * recipe.f_lower:
        raise InputError(
            f"{recipe.approximant} stops at {last:.3g} Hz for {describe(parameters)}, so next to nothing lies above"
            f" {recipe.f_lower:g} Hz. Give a model with a merger, such as --approximant {usual([parameters])}."
        )
    return last


@cache
def _stops_short(approximant: str) -> bool:
    try:
        with _quiet_lal():
            return is_spectral(approximant) and _own_end(Recipe(approximant), _TRIAL)[1] > 0.1
    except InputError:
        return False


def _own_end(recipe: Recipe, parameters: Parameters) -> tuple[float, float]:
    """The frequency at which the model stops if it is left to, and how strong it still is there, from 0 to 1."""
    last_stable_orbit = 1 / (6**1.5 * math.pi * total_seconds(parameters))
    step = last_stable_orbit / 1024
    plus, _ = call("get_fd_waveform", recipe, parameters, delta_f=step, f_lower=last_stable_orbit / 4)
    # An inspiral's amplitude falls as the frequency to the power -7/6.
    strength = np.abs(plus) * np.arange(len(plus)) ** (7 / 6)
    last = int(np.flatnonzero(strength)[-1])
    return last * step, float(strength[last] / strength.max())


def _ask_lal(function: str, approximant: str) -> int | None:
    """None if LAL does not know, as for a model of PyCBC's own or of a plug-in."""
    import lalsimulation as lal

    try:
        with _quiet_lal():
            return int(getattr(lal, function)(lal.SimInspiralGetApproximantFromString(approximant)))
    except RuntimeError:
        return None


@contextmanager
def _quiet_lal() -> Iterator[None]:
    """LAL prints its errors as well as raising them, and those of a trial are not the user's."""
    import lal

    level = lal.GetDebugLevel()
    lal.ClobberDebugLevel(0)
    try:
        yield
    finally:
        lal.ClobberDebugLevel(level)
