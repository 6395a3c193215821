"""Lets Java read and write NumPy's arrays where they lie."""

import ctypes
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tpopt._errors import InputError
from tpopt._jvm import Java, java_class

# A buffer of Java's holds under 2 GB.
_BUFFER_BYTES = 1 << 30
_SHARED_TYPES = (np.dtype(np.float32), np.dtype(np.float64), np.dtype(np.int32))


def numbers(values: object, name: str) -> NDArray[Any]:
    """The values as an array that Java can read, which is a copy only if it must be. Masked ones are NaN."""
    try:
        if isinstance(values, list | tuple) and any(isinstance(row, np.ma.MaskedArray) for row in values):
            values = np.ma.stack(values)
        array = np.asarray(values)
        # pandas's nullable types come as objects.
        if array.dtype == object and hasattr(values, "to_numpy"):
            with suppress(TypeError, ValueError):
                array = values.to_numpy(float, na_value=np.nan)
    except ValueError:
        raise InputError(
            f"{name} has rows of unequal length. Pad them, or save them in a folder, where they are aligned."
        ) from None
    if array.dtype.kind not in "biuf":
        held = f"values of the type {array.dtype}" if array.ndim else f"a {type(values).__name__}"
        raise InputError(f"{name} must be real numbers, not {held}. Give an array of floats, or a file's path.")
    if isinstance(values, np.ma.MaskedArray) or hasattr(values, "unmasked"):
        # The second is astropy's kind of masked array.
        array = np.where(values.mask, np.nan, array)  # type: ignore[attr-defined]
    dtype = array.dtype if array.dtype in _SHARED_TYPES else np.promote_types(array.dtype, np.float32)
    return np.require(array, dtype if dtype in _SHARED_TYPES else np.float64, ["C", "A"])


def shared(array: NDArray[Any]) -> Java:
    """The memory of an array from ``numbers``, which the caller must keep for as long as Java uses it.

    Java is given only its address. A reference would last until Java next collects its garbage, which may be never.
    """
    import jpype.nio

    buffers = [
        jpype.nio.convertToDirectBuffer(
            (ctypes.c_byte * min(_BUFFER_BYTES, array.nbytes - first)).from_address(array.ctypes.data + first)
        )
        for first in range(0, array.nbytes, _BUFFER_BYTES)
    ]
    numpy_type = java_class("python.SharedNumbers$NumpyType").valueOf(array.dtype.name.upper())
    return java_class("python.SharedNumbers")(numpy_type, java_class("java.nio.ByteBuffer")[:](buffers))


def doubles(values: object) -> Java:
    """A copy, as Java's double[]."""
    import jpype

    return jpype.JDouble[:](np.ascontiguousarray(values, np.float64).ravel())
