"""Reads PyCBC's template banks: HDF5, and LIGO_LW XML whether gzipped or not."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from tpopt_export.parameters import SPINS, Parameters
from tpopt_export.recipe import InputError

_BINARY = ["mass1", "mass2", *SPINS]

# Other columns that would change a waveform in PyCBC.
_UNUSED = ["inclination", "coa_phase", "lambda1", "lambda2", "eccentricity", "f_final", "f_ref"]

# Where PyCBC keeps, in a sngl_inspiral table, what that has no column for.
_XML_NAMES = {"f_lower": "alpha6", "inclination": "alpha3"}

# PyCBC's searches have a faster TaylorF2 under a name that its other functions do not know.
_SYNONYMS = {"SPAtmplt": "TaylorF2"}


@dataclass(frozen=True)
class Template:
    """``f_lower`` is 0, and ``approximant`` empty, where the bank does not say."""

    binary: Parameters
    f_lower: float
    approximant: str


def read(bank: Path) -> tuple[list[Template], list[str]]:
    """The templates, and the names of the columns that would change them but are not used."""
    if not bank.is_file():
        raise InputError(f"{bank} is not a file. Check the path.")
    try:
        columns = _from_hdf5(bank) if h5py.is_hdf5(bank) else _from_xml(bank)
    except Exception as error:  # Each decompressor and parser has errors of its own.
        raise InputError(
            f"{bank} cannot be read as a template bank ({error})."
            " Give a whole bank: PyCBC's HDF5, or LIGO_LW XML with a sngl_inspiral table."
        ) from error
    if "mass1" not in columns or "mass2" not in columns:
        raise InputError(f"{bank} has no columns mass1 and mass2, so it is not a PyCBC bank. Give a bank file.")
    count = columns["mass1"].size
    unused = [name for name in _UNUSED if name in columns and columns.pop(name).any()]
    for name, column in columns.items():
        if count == 0 or column.shape != (count,):
            raise InputError(f"{bank}: {name} has the shape {column.shape}. Give a bank with one value a template.")
        if name != "approximant":
            _check(bank, name, column)
    f_lower = columns.pop("f_lower", np.zeros(count))
    names = [str(name).strip() for name in columns.pop("approximant", np.full(count, ""))]
    return [
        Template(
            {name: float(column[row]) for name, column in columns.items()},
            float(f_lower[row]),
            _SYNONYMS.get(names[row], names[row]),
        )
        for row in range(count)
    ], unused


def _check(bank: Path, name: str, column: NDArray[np.float64]) -> None:
    in_range = np.abs(column) <= 1 if name in SPINS else column >= 0 if name == "f_lower" else column > 0
    valid = np.isfinite(column) & in_range
    if not valid.all():
        row = int(np.argmin(valid))
        raise InputError(f"{bank}: {name} of template {row} is {column[row]}. Remove or repair that template.")


def _from_hdf5(bank: Path) -> dict[str, NDArray[Any]]:
    with h5py.File(bank) as file:
        names = [name for name in [*_BINARY, "f_lower", *_UNUSED] if name in file]
        columns = {name: np.asarray(file[name], dtype=float) for name in names}
        if "approximant" in file:
            columns["approximant"] = np.asarray(file["approximant"].asstr()[()])
    return columns


def _from_xml(bank: Path) -> dict[str, NDArray[Any]]:
    from igwn_ligolw import lsctables, utils
    from pycbc.io.ligolw import LIGOLWContentHandler

    table = lsctables.SnglInspiralTable.get_table(utils.load_filename(str(bank), contenthandler=LIGOLWContentHandler))
    columns = {}
    for name in [*_BINARY, "f_lower", *_UNUSED]:
        if (stored := _XML_NAMES.get(name, name)) in table.columnnames:
            column = np.array([getattr(row, stored) or 0 for row in table], dtype=float)
            # The table has every column, and writers fill those that they do not use with zeros or nulls.
            if column.any() or name.startswith("mass"):
                columns[name] = column
    return columns
