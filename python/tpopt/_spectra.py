"""Turns noise spectra, from files or from memory, into the library's."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from tpopt._arrays import doubles, numbers
from tpopt._call import Call, is_path, location
from tpopt._errors import InputError
from tpopt._jvm import Java, java_class
from tpopt._series import Foreign, detector_of, frequencies_of

Spectra = Any
"""A path, a frequency series of PyCBC or GWpy, or a pair of hertz and density; or a dictionary of those by detector."""

_DENSITIES = {"psd": "POWER", "asd": "AMPLITUDE"}


def given_spectra(call: Call, **by_keyword: Spectra) -> Java:
    """The library's GivenSpectra, from the keywords ``psd`` and ``asd``."""
    inputs = [(keyword, *one) for keyword, spectra in by_keyword.items() for one in _locate(spectra, keyword, call)]
    given = java_class("scan.GivenSpectra").none(call.providers(), call.progress)
    for keyword, label, where in inputs:
        density = java_class("api.Spectrum$Density").valueOf(_DENSITIES[keyword])
        given = given.with_(label, call.input(where, main=False), density)
    return given


def _locate(spectra: Spectra, keyword: str, call: Call) -> Iterator[tuple[str, str]]:
    if spectra is None:
        return
    for label, spectrum in spectra.items() if isinstance(spectra, Mapping) else [("", spectra)]:
        if is_path(spectrum):
            where = location(spectrum)
        else:
            where = f"{keyword}[{label!r}]" if label else keyword
            call.spectra[where] = _spectrum(spectrum, keyword, where)
        yield detector_of(str(label)), where


def _spectrum(spectrum: Foreign, keyword: str, name: str) -> Java:
    hertz = frequencies_of(spectrum)
    if hertz is not None:
        _check_unit(spectrum, keyword, name)
    elif isinstance(spectrum, list | tuple) and any(frequencies_of(item) is not None for item in spectrum):
        raise InputError(f'{name} is a list of spectra. Say whose each is, as in {{"H1": first, "L1": second}}.')
    columns = numbers(spectrum if hertz is None else [hertz, np.asarray(spectrum)], name)
    if columns.ndim != 2 or 2 not in columns.shape:
        raise InputError(f"{name} has no frequencies. Give a frequency series, or a pair of hertz and density.")
    hertz, density = columns if len(columns) == 2 else columns.T
    # Infinity means that a frequency is to be left out, as in a file.
    return java_class("api.Spectrum")(doubles(hertz), doubles(np.where(density == np.inf, 0, density)))


def _check_unit(spectrum: Foreign, keyword: str, name: str) -> None:
    """GWpy's unit tells the two densities apart."""
    unit = str(getattr(spectrum, "unit", "")).replace(" ", "")
    stored = "asd" if unit.endswith("/Hz(1/2)") else "psd" if unit.endswith("/Hz") else keyword
    if stored != keyword:
        raise InputError(f"{name} has the unit {spectrum.unit}. Give it as {stored}=.")
