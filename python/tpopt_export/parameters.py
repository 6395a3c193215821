"""The physical parameters of each waveform, under PyCBC's names, and what follows from them."""

import math

import numpy as np

from tpopt_export.recipe import InputError, Recipe

Parameters = dict[str, float]

SPINS = [f"spin{body}{axis}" for body in "12" for axis in "xyz"]

_SUN_SECONDS = 4.925490947641267e-6

# Ranges that keep none of so many pairs of masses are taken to be empty.
_MOST_DRAWS = 200_000


def draw(recipe: Recipe, seed: int, row: int) -> Parameters:
    """One binary. It depends on the seed and the row alone, so a longer export begins with a shorter one."""
    random = np.random.default_rng([seed, row])
    mass1, mass2 = _masses(recipe, random)
    spins = _spins(recipe, random)
    for name in spins if recipe.max_spin > 0 else ():
        spins[name] *= max_spin(recipe, mass1 if name.startswith("spin1") else mass2) / recipe.max_spin
    return {"mass1": mass1, "mass2": mass2} | spins | orientation(recipe, random)


def max_spin(recipe: Recipe, mass: float) -> float:
    return recipe.neutron_star_spin if mass < recipe.neutron_star_mass else recipe.max_spin


def prior_weight(binary: Parameters, taper_mass: float) -> float:
    """Very heavy binaries need examples, but are rare. And each is seen so far that it would take much of the prior."""
    return math.pow(min(1, taper_mass / max(binary["mass1"], binary["mass2"])), 4)


def chirp_mass(mass1: float, mass2: float) -> float:
    return math.pow(mass1 * mass2, 0.6) / math.pow(mass1 + mass2, 0.2)


def total_seconds(binary: Parameters) -> float:
    """The total mass as a time, G M / c^3."""
    return (binary["mass1"] + binary["mass2"]) * _SUN_SECONDS


def inspiral_seconds(binary: Parameters, frequency: float) -> float:
    """From this frequency of the dominant mode to the merger, at leading order."""
    mass = chirp_mass(binary["mass1"], binary["mass2"]) * _SUN_SECONDS
    return 5 / 256 * math.pow(mass, -5 / 3) * math.pow(math.pi * frequency, -8 / 3)


def precesses(binary: Parameters) -> bool:
    return any(binary.get(name) for name in SPINS if not name.endswith("z"))


def describe(binary: Parameters) -> str:
    return ", ".join(f"{name} = {value:.4g}" for name, value in binary.items())


def _masses(recipe: Recipe, random: np.random.Generator) -> tuple[float, float]:
    low, high = recipe.mass
    min_ratio, max_ratio = recipe.min_mass_ratio, min(recipe.max_mass_ratio or math.inf, high / low)
    least, most = recipe.total_mass or (0, math.inf)
    # The total bounds each body too, and a draw from far wider bounds would seldom be kept.
    low, high = max(low, least - high, least / (1 + max_ratio)), min(high, most - low)
    distribution: str = recipe.mass_distribution
    if distribution == "mixed":
        # Light binaries need most of the examples, but every part of a wide range needs some.
        distribution = str(random.choice(["chirp-time", "logarithmic", "uniform"], p=[0.5, 0.45, 0.05]))
    for _ in range(_MOST_DRAWS if min_ratio <= max_ratio and low <= high else 0):
        if distribution == "logarithmic":
            ratio = min_ratio * math.pow(max_ratio / min_ratio, random.uniform())
            light = low * math.pow(high / low, random.uniform())
        elif distribution == "chirp-time":
            # The time to merger goes as the chirp mass to the power -5/3.
            shortest, longest = (math.pow(chirp_mass(mass, mass), -5 / 3) for mass in (high, low))
            ratio = random.uniform(min_ratio, max_ratio)
            light = math.pow(random.uniform(shortest, longest), -3 / 5) / chirp_mass(ratio, 1)
        else:
            # A wedge of the plane, drawn by area, so that a ratio near 1 is not found by endless rejection.
            ratio = 1 / random.uniform(1 / max_ratio, 1 / min_ratio)
            light = math.sqrt(random.uniform(low**2, high**2)) / ratio
        if low == high:
            light = low
        elif least == most:
            light = least / (1 + ratio)
        if low <= light and light * ratio <= high and least * (1 - 1e-12) <= light * (1 + ratio) <= most * (1 + 1e-12):
            return light * ratio, light
    total = f", and --total-mass {least:g} {most:g}" if recipe.total_mass else ""
    raise InputError(
        f"Next to no binary has --mass {recipe.mass[0]:g} {recipe.mass[1]:g}, a mass ratio from {min_ratio:g} to"
        f" {max_ratio:g}{total}. Widen --mass, or another of these."
    )


def _spins(recipe: Recipe, random: np.random.Generator) -> Parameters:
    if recipe.spins == "none":
        return {}
    if recipe.spins == "aligned":
        return {name: random.uniform(-recipe.max_spin, recipe.max_spin) for name in ("spin1z", "spin2z")}
    directions = random.normal(size=(2, 3))
    radii = recipe.max_spin * np.cbrt(random.uniform(size=(2, 1)))
    spins = directions * radii / np.linalg.norm(directions, axis=1, keepdims=True)
    return dict(zip(SPINS, map(float, spins.ravel()), strict=True))


def orientation(recipe: Recipe, random: np.random.Generator) -> Parameters:
    """Angles that are always 0 are left out. Inclination is uniform in its cosine, as on a sphere."""
    angles = {}
    low, high = recipe.inclination
    if high > 0:
        angles["inclination"] = math.acos(random.uniform(math.cos(min(high, math.pi)), math.cos(min(low, math.pi))))
    if any(recipe.phase):
        angles["coa_phase"] = random.uniform(*recipe.phase)
    return angles
