"""The numbers of keywords, which may be NumPy's, or have astropy's units as GWpy's do."""

import math
from datetime import UTC, datetime, timedelta

import numpy as np

from tpopt._errors import InputError
from tpopt._series import Foreign


def real(value: Foreign, name: str, unit: str = "") -> float | None:
    """Python's own float, in the given unit; None stays None."""
    try:
        return None if value is None else float(value.to_value(unit) if hasattr(value, "to_value") else value)
    except (TypeError, ValueError):
        raise InputError(f"{name} is {value!r}, but must be a number{unit and f' in {unit}'}.") from None


def whole(value: Foreign, name: str) -> int | None:
    """Python's own int; None stays None."""
    number = real(value, name)
    if number is not None and not number.is_integer():
        raise InputError(f"{name} is {value!r}, but must be a whole number.")
    return None if number is None else int(value)


def seconds(time: Foreign, name: str) -> float:
    """A time on a recording's clock. A date becomes Unix seconds, and is UTC if it has no zone."""
    try:
        if isinstance(time, np.datetime64 | np.timedelta64):
            time = time.astype(f"{time.dtype.kind}8[us]").item()
        if isinstance(time, str):
            time = datetime.fromisoformat(time) if ":" in time else float(time)
        if isinstance(time, datetime):
            time = (time if time.tzinfo else time.replace(tzinfo=UTC)).timestamp()
        number = time.total_seconds() if isinstance(time, timedelta) else real(time, name, "s")
        if number is not None and math.isfinite(number):
            return number
    except ValueError:
        pass
    raise InputError(f"{name} is {time!r}. Give seconds on the recording's clock, or a date.")
