"""Segments and vetoes, as the files that Java reads."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any, TypeAlias

from tpopt._call import PathLike, is_path, location
from tpopt._errors import InputError

# A path, pairs of a start and an end, or GWpy's DataQualityFlag.
Segments: TypeAlias = PathLike | Iterable[Any] | Any


def segment_file(segments: Segments, keyword: str, folder: Path) -> str:
    """The path that is given, or that of a new file in the folder. A flag keeps its detector."""
    if is_path(segments):
        return location(segments)
    detector = getattr(segments, "ifo", None) or ""
    pairs: Any = getattr(segments, "active", segments)
    try:
        lines = [f"{detector} {float(start)!r} {float(end)!r}" for start, end in pairs]
    except (TypeError, ValueError):
        raise InputError(
            f"{keyword} is a {type(segments).__name__} that holds no segments."
            " Give a path, pairs of a start and an end, or a DataQualityFlag."
        ) from None
    with NamedTemporaryFile("w", prefix=f"{keyword}-", suffix=".txt", dir=folder, delete=False) as file:
        file.write("\n".join(lines))
    return file.name


def veto_files(veto: Segments, folder: Path, detector: str = "") -> list[tuple[str, str]]:
    """Each with its detector, which is empty for all. A dictionary of flags has their names as its keys."""
    if veto is None:
        return []
    if isinstance(veto, Mapping):
        return [file for name, own in veto.items() for file in veto_files(own, folder, name.partition(":")[0])]
    if isinstance(veto, list | tuple) and any(is_path(one) or hasattr(one, "active") for one in veto):
        return [file for one in veto for file in veto_files(one, folder, detector)]
    return [(detector, segment_file(veto, "veto", folder))]
