"""The command line."""

import argparse
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import fields, replace
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from tpopt_export import cuts, harmonics, injections, parameters, plan, spectra, store, waveforms
from tpopt_export.recipe import RECIPES, InputError, Recipe

_DEFAULT_COUNT = 10_000
_ROWS_A_TASK = 16

# So many waveforms, spread over the total masses, are made a second time to see what lies above the Nyquist frequency.
_TRIED = 8

_DRAWN = (
    "mass",
    "total_mass",
    "min_mass_ratio",
    "max_mass_ratio",
    "mass_distribution",
    "spins",
    "max_spin",
    "neutron_star_mass",
    "neutron_star_spin",
)

# The options that overrule a file of injections.
_FOR_INJECTIONS = ("approximant", "f_lower", "f_ref", "rate")

_T = TypeVar("_T")


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 0 for success, 2 for wrong usage or input, and 1 if the output could not be written."""
    options = _parser().parse_args(arguments)
    try:
        _check_counts(options)
        (_export if options.injections is None else _export_injections)(options)
    except (InputError, OSError) as error:
        print(f"tpopt-export: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tpopt-export",
        description="Writes PyCBC waveforms, aligned and at unit norm, with their parameters, for 'tpopt fit'.",
    )
    add = parser.add_argument
    add("-o", "--output", type=Path, required=True, metavar="FILE", help="the HDF5 file to write")
    add("--recipe", choices=RECIPES, help="the family that other options alter (default: paper)")
    add("--count", type=int, metavar="N", help=f"waveforms (default: {_DEFAULT_COUNT}, or the whole --bank)")
    add(
        "--injections", type=Path, metavar="FILE", help="PyCBC's injections, to be made into waveforms for 'tpopt scan'"
    )
    add("--f-ref", type=float, metavar="HZ", help="with --injections: where their spins and phase are as given")
    add("--seed", type=int, default=0, help="of the parameters (default: 0)")
    add("--bank", type=Path, metavar="FILE", help="a template bank, HDF5 or LIGO_LW XML, to take the binaries from")
    add("--workers", type=int, default=1, metavar="N", help="processes; the result is the same (default: 1)")
    add = parser.add_argument_group("changes to the recipe").add_argument
    span = ("MIN", "MAX")
    add("--approximant", metavar="NAME", help="PyCBC's name for the waveform model")
    add("--domain", choices=["time", "frequency"], help="call get_td_waveform, or get_fd_waveform and transform")
    add("--mass", type=float, nargs=2, metavar=span, help="of each body, in solar masses")
    add("--total-mass", type=float, nargs=2, metavar=span, help="of both bodies together")
    add("--min-mass-ratio", type=float, metavar="Q", help="the heavier mass over the lighter, at least")
    add("--max-mass-ratio", type=float, metavar="Q", help="the heavier mass over the lighter, at most")
    add("--mass-distribution", choices=["uniform", "chirp-time", "mixed"], help="uniform in what")
    add("--taper-mass", type=float, metavar="MASS", help="a heavier body makes a binary rarer in a scan's prior")
    add("--spins", choices=["isotropic", "aligned", "none"], help="uniform in a ball, along the orbit's axis, or 0")
    add("--max-spin", type=float, metavar="CHI", help="the largest dimensionless spin")
    add("--sidebands", action=argparse.BooleanOptionalAction, help="give aligned spins precession's sidebands too")
    add("--neutron-star-mass", type=float, metavar="MASS", help="lighter bodies have --neutron-star-spin")
    add("--neutron-star-spin", type=float, metavar="CHI", help="their largest dimensionless spin")
    add("--inclination", type=float, nargs=2, metavar=span, help="radians; uniform in the cosine")
    add("--phase", type=float, nargs=2, metavar=span, help="the reference phase, in radians")
    add("--f-lower", type=float, metavar="HZ", help="the frequency from which waveforms have full power")
    add("--rate", type=float, metavar="HZ", help="samples a second")
    add("--duration", type=float, metavar="SECONDS", help="the length of each waveform")
    add("--after-peak", type=float, metavar="SECONDS", help="how much of that length follows the peak")
    add("--layout", choices=["samples", "spectra"], help="spectra: amplitude and phase, for 'fit --for-scan' alone")
    return parser


def _recipe(options: argparse.Namespace) -> Recipe:
    changes = {field.name: value for field in fields(Recipe) if (value := getattr(options, field.name)) is not None}
    for name, value in changes.items():
        if isinstance(value, list):
            changes[name] = tuple(value)
    if "mass" in changes:
        # A recipe's own limit on the total mass goes with its own masses.
        changes.setdefault("total_mass", None)
    recipe = replace(RECIPES[options.recipe or "paper"], **changes)
    if recipe.layout == "samples" and recipe.sidebands:
        raise InputError("Only spectra have sidebands. Give --layout spectra, or --no-sidebands.")
    if recipe.layout == "samples" and options.taper_mass:
        raise InputError("Only spectra have weights. Give --layout spectra, or leave out --taper-mass.")
    return recipe


def _check_counts(options: argparse.Namespace) -> None:
    for name, least in (("count", 1), ("workers", 1), ("seed", 0)):
        value = getattr(options, name)
        if value is not None and value < least:
            raise InputError(f"--{name} is {value}, but must be {least} or more.")


def _export_injections(options: argparse.Namespace) -> None:
    given = {name: value for name, value in vars(options).items() if value is not None}
    for name in sorted(given.keys() - {*_FOR_INJECTIONS, "injections", "output", "count", "workers", "seed"}):
        raise InputError(f"--injections gives the binaries. Leave out --{name.replace('_', '-')}.")
    if options.output.resolve() == options.injections.resolve():
        raise InputError(f"{options.output} is the file of injections itself. Give -o another name.")
    rows = injections.read(options.injections, {name: given[name] for name in _FOR_INJECTIONS if name in given})
    rows = rows[: options.count]
    injections.write(options.output, rows, _with_progress(_map(injections.generate, options.workers, rows), len(rows)))
    names = ", ".join(sorted({row.recipe.approximant for row in rows}))
    print(f"Wrote the injections' waveforms, {len(rows)} by {names}, to {options.output}", file=sys.stderr)


def _plan(options: argparse.Namespace) -> plan.Plan:
    recipe = _recipe(options)
    if options.f_ref is not None:
        raise InputError("--f-ref is only for --injections. Leave it out.")
    if options.bank is None:
        return plan.drawn(recipe, options.seed, options.count or _DEFAULT_COUNT)
    given = {name for name, value in vars(options).items() if value is not None}
    for name in _DRAWN:
        if name in given:
            raise InputError(f"--bank gives the masses and spins. Leave out --{name.replace('_', '-')}.")
    if options.output.resolve() == options.bank.resolve():
        raise InputError(f"{options.output} is the bank itself. Give -o another name.")
    return plan.from_bank(options.bank, recipe, given, options.seed, options.count)


def _export(options: argparse.Namespace) -> None:
    chosen = _plan(options)
    recipe, rows = chosen.recipe, chosen.rows
    _tell(chosen.notes)
    if recipe.layout == "spectra":
        # It is what a scan measures best, and cannot be had as exactly from the masses that a scan reads out.
        rows = [row | {"mchirp": parameters.chirp_mass(row["mass1"], row["mass2"])} for row in rows]
        if recipe.taper_mass:
            rows = [row | {"prior_weight": parameters.prior_weight(row, recipe.taper_mass)} for row in rows]
    all_cuts = []

    def signals() -> Iterator[NDArray[np.float32]]:
        generate = spectra.generate if recipe.layout == "spectra" else waveforms.generate
        for signal, cut in _map(generate, options.workers, chosen.recipes, chosen.rows):
            all_cuts.append(cut)
            yield signal

    store.write(options.output, recipe, chosen.origin, rows, _with_progress(signals(), len(rows)))
    _tell(cuts.in_time(recipe, rows, all_cuts))
    _tell(_above_nyquist(chosen))
    form = "as spectra" if recipe.layout == "spectra" else f"of {recipe.length} samples"
    if recipe.layout == "spectra" and (others := harmonics.names(recipe)):
        form += f" with {len(others) + 1} harmonics each"
    print(f"Wrote {len(rows)} waveforms {form} to {options.output}", file=sys.stderr)


def _tell(notes: Iterable[str]) -> None:
    for note in notes:
        print(note, file=sys.stderr)


def _above_nyquist(chosen: plan.Plan) -> Iterable[str]:
    masses = np.array([parameters.total_seconds(row) for row in chosen.rows])
    tried = sorted({int(np.argmin(np.abs(masses - mass))) for mass in np.geomspace(masses.min(), masses.max(), _TRIED)})
    try:
        powers = [waveforms.power_spectrum(chosen.recipes[row], chosen.rows[row]) for row in tried]
    except InputError:
        return [f"What lies above the Nyquist frequency, {chosen.recipe.rate / 2:g} Hz, could not be measured."]
    return cuts.in_frequency(chosen.recipe, [chosen.rows[row] for row in tried], powers)


def _map(function: Callable[..., _T], workers: int, *arguments: Sequence[object]) -> Iterator[_T]:
    if workers == 1:
        yield from map(function, *arguments)
        return
    pool = ProcessPoolExecutor(workers)
    try:
        yield from pool.map(function, *arguments, chunksize=_ROWS_A_TASK)
    finally:
        pool.shutdown(cancel_futures=True)


def _with_progress(signals: Iterable[_T], total: int) -> Iterator[_T]:
    start = shown = time.monotonic()
    for done, signal in enumerate(signals, 1):
        now = time.monotonic()
        if now - shown >= 5:
            shown = now
            print(f"{done} of {total}, {(now - start) * (total - done) / done:.0f} s to go", file=sys.stderr)
        yield signal
