"""Writes the export file, whose layout docs/exporter.md defines."""

import json
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

from tpopt_export import harmonics, spectra
from tpopt_export.parameters import Parameters
from tpopt_export.recipe import InputError, Recipe

FORMAT = "tpopt-waveforms"

# Samples are still written as version 1, which every release reads.
VERSIONS = {"samples": 1, "spectra": 2}


@contextmanager
def replacing(output: Path) -> Iterator[Path]:
    """A temporary file that takes the output's place if, and only if, the block ends well."""
    if output.is_dir() or not output.parent.is_dir():
        raise InputError(f"{output} cannot be written. Give -o a file's name in a folder that exists.")
    partial = output.with_name(f".{output.name}.{os.getpid()}.partial")
    try:
        yield partial
        partial.replace(output)
    finally:
        partial.unlink(missing_ok=True)


def write(
    output: Path,
    recipe: Recipe,
    origin: dict[str, object],
    parameters: Sequence[Parameters],
    signals: Iterable[NDArray[np.float32]],
) -> None:
    """Streams one signal for each set of parameters. ``origin`` says where the parameters came from."""
    with replacing(output) as partial, h5py.File(partial, "w") as file:
        file.attrs["format"] = FORMAT
        file.attrs["format_version"] = VERSIONS[recipe.layout]
        file.attrs["sample_rate"] = recipe.rate
        file.attrs["recipe"] = json.dumps(asdict(recipe) | origin)
        file.attrs["pycbc_version"] = version("pycbc")
        group = file.create_group("parameters")
        group.attrs["names"] = ",".join(parameters[0])
        for name in parameters[0]:
            group[name] = np.array([row[name] for row in parameters], dtype="<f8")
        if recipe.layout == "spectra":
            file["frequencies"] = spectra.frequencies(recipe)
            rows = file.create_dataset("spectra", (len(parameters), 2 * len(file["frequencies"])), dtype="<f4")
        else:
            file.attrs["peak_index"] = recipe.peak_index
            rows = file.create_dataset("signals", (len(parameters), recipe.length), dtype="<f4")
        width, others = rows.shape[1], harmonics.names(recipe) if recipe.layout == "spectra" else []
        if others:
            more = file.create_dataset("harmonics", (len(parameters), len(others) * width), dtype="<f4")
            more.attrs["names"] = ";".join(others)
        for row, signal in enumerate(signals):
            rows[row] = signal[:width]
            if others:
                more[row] = signal[width:]
