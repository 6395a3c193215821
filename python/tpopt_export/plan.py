"""Decides which waveforms an export holds, and the recipe of each."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from tpopt_export import approximants, bank, cuts, harmonics, parameters, waveforms
from tpopt_export.parameters import Parameters
from tpopt_export.recipe import RECIPES, InputError, Recipe

# 'tpopt fit --for-scan' takes no longer signals, and holds all samples in memory: these are 512 MiB.
_LONGEST_FOR_SCAN = 1 << 20
_MOST_FOR_SCAN = 1 << 27

# Rows of more seconds than this are slow to fit, so they take the rate of the scan's built-in models.
_LONG = 32


@dataclass(frozen=True)
class Plan:
    """``recipes`` has one for each row. They differ from ``recipe`` only in what a bank says of its templates."""

    recipe: Recipe
    recipes: Sequence[Recipe]
    rows: Sequence[Parameters]
    origin: dict[str, object]
    notes: list[str] = field(default_factory=list)


def drawn(recipe: Recipe, seed: int, count: int) -> Plan:
    approximants.check(recipe)
    return Plan(recipe, [recipe] * count, [parameters.draw(recipe, seed, row) for row in range(count)], {"seed": seed})


def from_bank(path: Path, recipe: Recipe, given: Collection[str], seed: int, count: int | None) -> Plan:
    """``given`` names the options that the user gave. They overrule the bank, which overrules the recipe."""
    templates, unused = bank.read(path)
    templates = templates[:count]
    rows = [
        template.binary | parameters.orientation(recipe, np.random.default_rng([seed, row]))
        for row, template in enumerate(templates)
    ]
    notes = [f"These columns of the bank are not used: {', '.join(unused)}."] if unused else []
    own = [name for name in ("f_lower", "approximant") if any(getattr(template, name) for template in templates)]
    notes += [f"--{name.replace('_', '-')} replaces the bank's own {name}." for name in own if name in given]
    own = [name for name in own if name not in given]
    if "recipe" not in given:
        name = recipe.approximant if "approximant" in given else approximants.usual(rows)
        recipe = _with_approximant(recipe, name, "domain" in given)
    recipe = replace(recipe, spins="isotropic" if any(map(parameters.precesses, rows)) else "aligned")
    recipes = [_own_recipe(path, recipe, template, own, "domain" in given) for template in templates]
    # What is checked does not depend on the lowest frequency.
    for each in {each.approximant: each for each in recipes}.values():
        approximants.check(each)
    if "approximant" not in given:
        names = ", ".join(sorted({each.approximant for each in recipes}))
        notes.append(f"The waveforms are {names}{', as the bank says' * ('approximant' in own)}.")
    if recipe.layout == "samples" and "recipe" not in given and "duration" not in given:
        recipe = _long_enough(recipe, recipes, rows, given, notes)
    lowest, highest = min(each.f_lower for each in recipes), max(each.f_lower for each in recipes)
    recipe = replace(recipe, f_lower=lowest)
    shared = {name: getattr(recipe, name) for name in ("rate", "duration", "after_peak", "layout")}
    if recipe.layout == "spectra":
        shared["f_lower"] = lowest
        if len({tuple(harmonics.names(each)) for each in recipes}) > 1:
            raise InputError(f"Only some approximants of {path} have higher modes. Give one --approximant.")
        recipe = replace(recipe, approximant=recipes[0].approximant)
        if recipe.spins == "isotropic":
            notes.append("As spectra, precession is written as the sidebands of simple precession.")
    if "f_lower" in own:
        notes.append(
            f"Spectra share their frequencies, so all start at the lowest f_lower of the bank, {lowest:.4g} Hz."
            if recipe.layout == "spectra"
            else f"Each waveform starts at the bank's own f_lower, {lowest:.4g} to {highest:.4g} Hz."
        )
    origin = {"seed": seed, "bank": path.name} | ({"from_bank": own} if own else {})
    return Plan(recipe, [replace(each, **shared) for each in recipes], rows, origin, notes)


def _own_recipe(path: Path, recipe: Recipe, template: bank.Template, own: list[str], keep_domain: bool) -> Recipe:
    if "f_lower" in own and template.f_lower:
        if template.f_lower >= recipe.rate / 2:
            raise InputError(
                f"{path} has an f_lower of {template.f_lower:g} Hz, which is not below half of --rate."
                " Raise --rate, or give --f-lower."
            )
        recipe = replace(recipe, f_lower=template.f_lower)
    if "approximant" in own and template.approximant:
        recipe = _with_approximant(recipe, template.approximant, keep_domain)
    return recipe


def _with_approximant(recipe: Recipe, approximant: str, keep_domain: bool) -> Recipe:
    if not keep_domain:
        recipe = replace(recipe, domain="frequency" if approximants.is_spectral(approximant) else "time")
    return replace(recipe, approximant=approximant)


def _long_enough(
    recipe: Recipe, recipes: Sequence[Recipe], rows: Sequence[Parameters], given: Collection[str], notes: list[str]
) -> Recipe:
    """The recipe with room for the longest template, or as spectra if that is too many samples to fit."""
    before, after = np.max(list(map(waveforms.extent, recipes, rows)), axis=0)
    after = recipe.after_peak if "after_peak" in given else max(recipe.after_peak, cuts.round_up(after))
    duration = max(recipe.duration, cuts.round_up(before + after))
    if duration > _LONG and "rate" not in given:
        recipe = replace(recipe, rate=RECIPES["bbh"].rate)
    length = duration * recipe.rate
    if length > _LONGEST_FOR_SCAN or length * len(rows) > _MOST_FOR_SCAN:
        size = f"Whole, the templates are {duration:g} s long, and {4e-9 * length * len(rows):.2f} GB as samples."
        if "layout" not in given and all(approximants.is_spectral(each.approximant) for each in recipes):
            notes.append(f"{size} They are written as spectra, which serve only 'tpopt fit --for-scan'.")
            return replace(recipe, layout="spectra")
        notes.append(f"{size} If 'tpopt fit' finds that too much, lower --rate or raise --f-lower.")
    if duration > recipe.duration:
        notes.append(f"Each row is {duration:g} s long at {recipe.rate:g} Hz, to hold the longest template whole.")
    return replace(recipe, duration=duration, after_peak=after)
