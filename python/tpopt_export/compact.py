"""Packs an export as the family that TpopT embeds: ``python -m tpopt_export.compact EXPORT.hdf FAMILY.npz``."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

import h5py
import numpy as np

from tpopt_export.recipe import InputError
from tpopt_export.store import replacing


def compact(export: Path, output: Path, components: int) -> float:
    """Stores the signals as ``coefficients @ basis``, and returns the worst match with an original."""
    with h5py.File(export) as file:
        signals = np.asarray(file["signals"], dtype=np.float64)
        names = file["parameters"].attrs["names"].split(",")
        columns = {f"parameters/{name}": np.asarray(file["parameters"][name], dtype="<f4") for name in names}
        rate = float(file.attrs["sample_rate"])
    if not 1 <= components <= signals.shape[1]:
        raise InputError(f"--components is {components}, but must be from 1 to {signals.shape[1]}.")
    directions = np.linalg.eigh(signals.T @ signals).eigenvectors[:, ::-1]
    basis = np.ascontiguousarray(directions[:, :components].T, dtype="<f4")
    coefficients = (signals @ basis.T).astype("<f2")
    restored = coefficients.astype(np.float64) @ basis
    arrays = {"basis": basis, "coefficients": coefficients, "sample_rate": np.array([rate])} | columns
    with replacing(output) as partial, partial.open("wb") as stream:
        np.savez_compressed(stream, allow_pickle=False, **arrays)
    return float(np.min(np.sum(restored * signals, axis=1) / np.linalg.norm(restored, axis=1)))


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m tpopt_export.compact", description=__doc__)
    parser.add_argument("export", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--components", type=int, default=160, help="rows of the basis (default: 160)")
    options = parser.parse_args(arguments)
    try:
        worst = compact(options.export, options.output, options.components)
    except (InputError, OSError, KeyError) as error:
        print(f"{options.export} cannot be packed: {error}", file=sys.stderr)
        return 2
    print(f"Wrote {options.output}; the worst match with an original is {worst:.5f}", file=sys.stderr)
    return 0


if __name__ == "__main__":
    sys.exit(main())
