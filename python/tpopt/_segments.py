"""Segments and vetoes, as the files that Java reads."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any, TypeAlias

from tpopt._call import PathLike, is_path, location
from tpopt._errors import InputError

# Seconds that stand for an open end.
_FOREVER = 1e15

# A path, pairs of a start and an end, or GWpy's DataQualityFlag.
Segments: TypeAlias = PathLike | Iterable[Any] | Any


def segment_file(segments: Segments, keyword: str, folder: Path) -> str:
    """The path that is given, or that of a new file in the folder. A flag keeps its detector."""
    if is_path(segments):
        return location(segments)
    detector = getattr(segments, "ifo", None) or ""
    pairs: Any = getattr(segments, "active", segments)
    try:
        times = [(float(start), float(end)) for start, end in pairs]
    except (TypeError, ValueError):
        raise InputError(
            f"{keyword} is a {type(segments).__name__} that holds no segments."
            " Give a path, pairs of a start and an end, or a DataQualityFlag."
        ) from None
    if not all(start <= end for start, end in times):
        raise InputError(f"One of {keyword} ends before it starts. Give a start and an end, not a duration.")
    lines = [f"{detector} {max(start, -_FOREVER)!r} {min(end, _FOREVER)!r}" for start, end in times]
    with NamedTemporaryFile("w", prefix=f"{keyword}-", suffix=".txt", dir=folder, delete=False) as file:
        file.write("\n".join(lines))
    return file.name


def veto_files(veto: Segments, folder: Path, detector: str = "") -> list[tuple[str, str]]:
    """Each with its detector, which is empty for all. A flag that names its own needs no key."""
    if veto is None:
        return []
    if isinstance(veto, Mapping):
        labelled = [("" if getattr(own, "ifo", None) else name, own) for name, own in veto.items()]
        return [file for name, own in labelled for file in veto_files(own, folder, name)]
    if isinstance(veto, list | tuple) and any(is_path(one) or hasattr(one, "active") for one in veto):
        return [file for one in veto for file in veto_files(one, folder, detector)]
    return [(detector, segment_file(veto, "veto", folder))]
