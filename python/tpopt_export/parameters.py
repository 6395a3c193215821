"""The physical parameters of each waveform, under PyCBC's names: drawn at random, or read from a bank."""

import math
from pathlib import Path

import h5py
import numpy as np

from tpopt_export.recipe import InputError, Recipe

Parameters = dict[str, float]

_SPINS = [f"spin{body}{axis}" for body in "12" for axis in "xyz"]


def draw(recipe: Recipe, seed: int, row: int) -> Parameters:
    """One binary. It depends on the seed and the row alone, so a longer export begins with a shorter one."""
    random = np.random.default_rng([seed, row])
    mass1, mass2 = _masses(recipe, random)
    spins = _spins(recipe, random)
    for name in spins:
        if (mass1 if name.startswith("spin1") else mass2) < recipe.neutron_star_mass and recipe.max_spin > 0:
            spins[name] *= recipe.neutron_star_spin / recipe.max_spin
    return {"mass1": mass1, "mass2": mass2} | spins | _orientation(recipe, random)


def from_bank(bank: Path, recipe: Recipe, seed: int) -> list[Parameters]:
    """The masses and spins of each template of a PyCBC bank, seen as the recipe says."""
    try:
        with h5py.File(bank) as file:
            names = [name for name in ["mass1", "mass2", *_SPINS] if name in file]
            columns = {name: np.asarray(file[name], dtype=float) for name in names}
    except (OSError, TypeError, ValueError) as error:
        raise InputError(f"{bank} cannot be read as a PyCBC HDF5 bank ({error}). Check the path.") from error
    if "mass1" not in columns or "mass2" not in columns:
        raise InputError(f"{bank} has no datasets mass1 and mass2, so it is not a PyCBC bank. Give a bank file.")
    count = columns["mass1"].size
    for name, column in columns.items():
        if count == 0 or column.shape != (count,):
            raise InputError(f"{bank}: {name} has the shape {column.shape}. Give a bank with one value a template.")
        valid = np.isfinite(column) & (column > 0 if name.startswith("mass") else np.abs(column) <= 1)
        if not valid.all():
            row = int(np.argmin(valid))
            raise InputError(f"{bank}: {name} of template {row} is {column[row]}. Remove or repair that template.")
    return [
        {name: float(column[row]) for name, column in columns.items()}
        | _orientation(recipe, np.random.default_rng([seed, row]))
        for row in range(count)
    ]


def chirp_mass(mass1: float, mass2: float) -> float:
    return math.pow(mass1 * mass2, 0.6) / math.pow(mass1 + mass2, 0.2)


def _masses(recipe: Recipe, random: np.random.Generator) -> tuple[float, float]:
    low, high = recipe.mass
    max_ratio = min(recipe.max_mass_ratio or math.inf, high / low)
    distribution: str = recipe.mass_distribution
    if distribution == "mixed":
        # Light binaries need most of the examples, but every part of a wide range needs some.
        distribution = str(random.choice(["chirp-time", "logarithmic", "uniform"], p=[0.5, 0.45, 0.05]))
    while True:
        if distribution == "logarithmic":
            ratio = math.pow(max_ratio, random.uniform())
            light = low * math.pow(high / low, random.uniform())
        elif distribution == "chirp-time":
            # The time to merger goes as the chirp mass to the power -5/3.
            shortest, longest = (math.pow(chirp_mass(mass, mass), -5 / 3) for mass in (high, low))
            ratio = random.uniform(1, max_ratio)
            light = math.pow(random.uniform(shortest, longest), -3 / 5) / chirp_mass(ratio, 1)
        else:
            # A wedge of the plane, drawn by area, so that a ratio near 1 is not found by endless rejection.
            ratio = 1 / random.uniform(1 / max_ratio, 1)
            light = math.sqrt(random.uniform(low**2, high**2)) / ratio
        if low == high:
            return high, low
        if low <= light and light * ratio <= high:
            return light * ratio, light


def _spins(recipe: Recipe, random: np.random.Generator) -> Parameters:
    if recipe.spins == "none":
        return {}
    if recipe.spins == "aligned":
        return {name: random.uniform(-recipe.max_spin, recipe.max_spin) for name in ("spin1z", "spin2z")}
    directions = random.normal(size=(2, 3))
    radii = recipe.max_spin * np.cbrt(random.uniform(size=(2, 1)))
    spins = directions * radii / np.linalg.norm(directions, axis=1, keepdims=True)
    return dict(zip(_SPINS, map(float, spins.ravel()), strict=True))


def _orientation(recipe: Recipe, random: np.random.Generator) -> Parameters:
    """Angles that are always 0 are left out. Inclination is uniform in its cosine, as on a sphere."""
    angles = {}
    low, high = recipe.inclination
    if high > 0:
        angles["inclination"] = math.acos(random.uniform(math.cos(min(high, math.pi)), math.cos(min(low, math.pi))))
    if any(recipe.phase):
        angles["coa_phase"] = random.uniform(*recipe.phase)
    return angles
