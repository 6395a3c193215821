"""Turns PyCBC's injection files into the waveforms that 'tpopt scan --injections' adds to strain."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from tpopt_export import approximants, store, waveforms
from tpopt_export.cuts import FADE, fade
from tpopt_export.parameters import SPINS, Parameters, describe
from tpopt_export.recipe import MOST_SAMPLES, InputError, Recipe

FORMAT = "tpopt-injections"

# Enough for the built-in models, whose band ends at 450 Hz.
DEFAULT_RATE = 1024.0

_NEEDED = ("tc", "mass1", "mass2", "distance", "ra", "dec", "polarization")

# PyCBC's names for some columns of a sim_inspiral table.
_FROM_XML = {"longitude": "ra", "latitude": "dec"}

_XML_NUMBERS = (
    "mass1",
    "mass2",
    *SPINS,
    "distance",
    "longitude",
    "latitude",
    "polarization",
    "inclination",
    "coa_phase",
    "f_lower",
)

# Seconds of quiet at each end of a waveform, in which the ringing of its fades dies away.
_QUIET_SECONDS = 0.5


@dataclass(frozen=True)
class Injection:
    """``parameters`` has its numbers under PyCBC's names, and ``settings`` whatever else its waveform takes."""

    recipe: Recipe
    parameters: Parameters
    settings: Mapping[str, Any]


# Both polarisations, and the seconds from the merger to their first sample, which are negative.
Waves = tuple[NDArray[np.float32], float]


def read(file: Path, given: Mapping[str, Any]) -> list[Injection]:
    """``given`` has the user's ``approximant``, ``f_lower``, ``f_ref`` and ``rate``, which overrule the file's."""
    if not file.is_file():
        raise InputError(f"{file} is not a file. Check the path.")
    try:
        rows = _from_hdf5(file) if h5py.is_hdf5(file) else _from_xml(file)
    except Exception as error:  # Each decompressor and parser has errors of its own.
        raise InputError(
            f"{file} cannot be read as injections ({error})."
            " Give PyCBC's HDF5, or LIGO_LW XML with a sim_inspiral table."
        ) from error
    if not rows:
        raise InputError(f"{file} holds no injections. Give a file with a column tc, or a sim_inspiral table.")
    injections = [_checked(f"{file}: injection {index}", row | dict(given)) for index, row in enumerate(rows)]
    for recipe in {each.recipe.approximant: each.recipe for each in injections}.values():
        approximants.check(recipe)
    return injections


def _checked(place: str, row: dict[str, Any]) -> Injection:
    from pycbc.waveform import td_approximants

    for name in "approximant", "f_lower":
        if not row.get(name):
            raise InputError(f"{place} has no {name}. Give --{name.replace('_', '-')}.")
    approximant, rate = str(row.pop("approximant")), row.pop("rate", DEFAULT_RATE)
    numbers = {name: float(value) for name, value in row.items() if isinstance(value, int | float | np.number)}
    for name in _NEEDED:
        value = numbers.get(name, math.nan)
        if not math.isfinite(value) or (value <= 0 and name in ("mass1", "mass2", "distance")):
            raise InputError(f"{place} has {row.get(name, 'nothing')} for {name}. Give each injection its {name}.")
    # Without f_ref, LAL chooses one that depends on how it is called. So it is then called as PyCBC calls it, in time.
    in_time = not numbers.get("f_ref") and approximant in td_approximants()
    domain: Any = "frequency" if approximants.is_spectral(approximant) and not in_time else "time"
    recipe = Recipe(approximant=approximant, domain=domain, f_lower=numbers["f_lower"], rate=rate)
    return Injection(recipe, numbers, {name: row[name] for name in ("mode_array",) if name in row})


def _from_hdf5(file: Path) -> list[dict[str, Any]]:
    def plain(value: Any) -> Any:  # noqa: ANN401
        return value.decode() if isinstance(value, bytes) else value

    with h5py.File(file) as stored:
        if "waveform_first" in stored:
            raise ValueError("it has been exported already")
        static = {plain(name): plain(stored.attrs[name]) for name in stored.attrs.get("static_args", [])}
        columns = {name: item[()] for name, item in stored.items() if isinstance(item, h5py.Dataset) and item.ndim == 1}
    count = len(columns["tc"]) if "tc" in columns else max(map(len, columns.values()), default=int("tc" in static))
    columns = {name: column for name, column in columns.items() if len(column) == count}
    return [static | {name: plain(column[row]) for name, column in columns.items()} for row in range(count)]


def _from_xml(file: Path) -> list[dict[str, Any]]:
    from igwn_ligolw import lsctables, utils
    from pycbc.inject.inject import legacy_approximant_name
    from pycbc.io.ligolw import LIGOLWContentHandler

    rows = []
    for row in lsctables.SimInspiralTable.get_table(
        utils.load_filename(str(file), contenthandler=LIGOLWContentHandler)
    ):
        own: dict[str, Any] = {"tc": row.geocent_end_time + 1e-9 * row.geocent_end_time_ns}
        own |= {_FROM_XML.get(name, name): float(getattr(row, name, None) or 0) for name in _XML_NUMBERS}
        if getattr(row, "waveform", None):
            own["approximant"], own["phase_order"] = legacy_approximant_name(row.waveform)
        rows.append(own)
    return rows


def generate(injection: Injection) -> Waves:
    """It is whole from its lowest frequency, and fades out over the top tenth of the band."""
    from pycbc.waveform.waveform import default_args

    recipe = injection.recipe
    binary = {name: value for name, value in injection.parameters.items() if name in default_args}
    binary |= {name: int(value) for name, value in binary.items() if name.endswith("_order")}
    reference = binary.pop("f_ref", 0) or (recipe.f_lower if recipe.domain == "frequency" else 0)
    for name in "f_lower", "f_final", "delta_f", "delta_t":
        binary.pop(name, None)
    before, after = (seconds + _QUIET_SECONDS for seconds in waveforms.extent(recipe, binary))
    if before * recipe.rate > 4 * MOST_SAMPLES:
        raise InputError(f"The waveform for {describe(binary)} would last {before:.0f} s. Raise --f-lower.")
    settings = {"f_ref": reference, **injection.settings}
    if recipe.domain == "frequency":
        spectra, start = _from_spectra(recipe, binary, settings, before, after)
    else:
        spectra, start = _from_samples(recipe, binary, settings)
    share = np.linspace(0, 1, spectra.shape[1])
    return np.asarray(np.fft.irfft(spectra * fade(share, 1, FADE)), dtype=np.float32), start


def _from_spectra(
    recipe: Recipe, binary: Parameters, settings: Mapping[str, Any], before: float, after: float
) -> tuple[NDArray[np.complex128], float]:
    # The faint mode m = 4 starts far earlier still, and would wrap round. So the transform is longer, and is cut.
    kept = 2 * math.ceil((before + after) * recipe.rate / 2)
    length = 1 << math.ceil(math.log2(kept * (3 if approximants.has_higher_modes(recipe.approximant) else 1)))
    lowest, step = FADE * recipe.f_lower, recipe.rate / length
    last = approximants.last_frequency(recipe, binary)
    hertz = step * np.arange(length // 2 + 1)
    spectra = np.zeros((2, len(hertz)), dtype=np.complex128)
    made = approximants.call(
        "get_fd_waveform", recipe, binary, delta_f=step, f_lower=lowest, f_final=min(last, recipe.rate / 2), **settings
    )
    for row, spectrum in zip(spectra, made, strict=True):
        row[: len(spectrum)] = spectrum[: len(row)]
    window = fade(hertz, lowest, recipe.f_lower) * fade(hertz, recipe.rate / 2, 0.49 * recipe.rate)
    samples = np.fft.irfft(spectra * window * np.exp(-2j * np.pi * hertz * before))[:, :kept] * recipe.rate
    seconds = np.arange(kept) / recipe.rate
    ends = fade(seconds, 0, _QUIET_SECONDS / 2) * fade(seconds, seconds[-1], seconds[-1] - _QUIET_SECONDS / 2)
    return np.fft.rfft(samples * ends), -before


def _from_samples(
    recipe: Recipe, binary: Parameters, settings: Mapping[str, Any]
) -> tuple[NDArray[np.complex128], float]:
    """The model starts at the lowest frequency, as in PyCBC, and its first cycles are tapered."""
    from pycbc.waveform import get_td_waveform

    factor = waveforms.oversampling(recipe, binary)
    try:
        made = get_td_waveform(
            approximant=recipe.approximant,
            delta_t=1 / (factor * recipe.rate),
            f_lower=recipe.f_lower,
            **binary,
            **settings,
        )
    except Exception as error:  # PyCBC lets through whatever a model raises.
        raise approximants.failure(recipe, binary, str(error)) from error
    quiet = round(_QUIET_SECONDS * recipe.rate)
    length = 2 * (len(made[0]) // (2 * factor) + quiet + 1)
    samples = np.zeros((2, factor * length))
    for row, series in zip(samples, made, strict=True):
        row[factor * quiet :][: len(series)] = series.taper_timeseries("TAPER_START").numpy()
    return np.fft.rfft(samples)[:, : length // 2 + 1] / factor, float(made[0].start_time) - quiet / recipe.rate


def write(output: Path, injections: Sequence[Injection], waves: Iterable[Waves]) -> None:
    """Streams them to the layout that docs/exporter.md defines."""
    with store.replacing(output) as partial, h5py.File(partial, "w") as file:
        file.attrs.update(format=FORMAT, format_version=1, pycbc_version=version("pycbc"))
        series = [
            file.create_dataset(f"waveforms/{name}", (0,), "<f4", maxshape=(None,), chunks=(1 << 14,))
            for name in ("plus", "cross")
        ]
        places = []
        for polarisations, start in waves:
            first = len(series[0])
            places.append((first, polarisations.shape[1], start))
            for stored, samples in zip(series, polarisations, strict=True):
                stored.resize((first + len(samples),))
                stored[first:] = samples
        for stored in series:
            stored.attrs.update(start_time=0.0, delta_t=1 / injections[0].recipe.rate)
        for name, column in zip(("first", "samples", "start"), zip(*places, strict=True), strict=True):
            file[f"waveform_{name}"] = np.array(column)
        for name in injections[0].parameters:
            file[name] = np.array([each.parameters.get(name, math.nan) for each in injections])
