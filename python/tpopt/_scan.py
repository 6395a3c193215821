"""Searching long recordings."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Unpack

from tpopt._call import Call, Common, PathLike, changed, is_path, location, output
from tpopt._errors import DataWarning, InputError
from tpopt._jvm import Java, java_class, java_path
from tpopt._numbers import real, whole
from tpopt._recordings import Recordings, with_recordings
from tpopt._scan_model import ScanModel, named_family
from tpopt._scan_result import ScanResult
from tpopt._segments import Segments, segment_file, veto_files
from tpopt._spectra import Spectra, given_spectra


class IncompleteScanError(InputError):
    """Some recordings could not be read. The others were searched, and ``result`` holds what was found in them."""

    __module__ = "tpopt"

    result: ScanResult

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Another process gets the message, though it cannot have the result."""
        return type(self), self.args


def scan(
    recordings: Recordings,
    model: ScanModel | PathLike = "builtin:bbh",
    *,
    start: float | None = None,
    threshold: float | None = None,
    cluster_window: float | None = None,
    gate: float | None = None,
    psd: Spectra = None,
    asd: Spectra = None,
    f_low: float | None = None,
    f_high: float | None = None,
    raw: bool = False,
    exact: bool = False,
    max_delay: float | None = None,
    ranking: str | None = None,
    slides: int | None = None,
    background: PathLike | Sequence[PathLike] | None = None,
    population: PathLike | None = None,
    segments: Segments = None,
    veto: Segments = None,
    injections: PathLike | None = None,
    by_channel: bool = False,
    work: PathLike | None = None,
    **common: Unpack[Common],
) -> ScanResult:
    """Searches recordings for signals at unknown times, as ``tpopt scan`` does. Keywords are its flags.

    Args:
        recordings: A path; an array, which needs ``rate``; an (array, rate) pair; a series of PyCBC, GWpy or
            pandas; a DataFrame; or an ObsPy trace or stream. Or a list of those, or a dictionary of them by detector
            or channel. NaN is a gap.
        model: "builtin:bbh" (black holes), "builtin:bns" (neutron stars), "builtin:cbc" (both, and all between), a
            model that was fitted for a scan, or the path of one.
        start: The time, in seconds, of the first sample of recordings that have no clock; 0 by default.
        threshold: The least SNR of a trigger; 5 by default. With a model from marks, the least ``stat``.
        cluster_window: Only the best trigger within so many seconds is kept; the model's by default.
        gate: Whitened data this loud are cut out, unless a template explains them; 50 by default, and 0 for never.
        psd: The noise's power spectral density, in place of the estimate; or give its square root as ``asd``. A
            frequency series, a pair of hertz and density, or a path; or a dictionary of those by detector.
        f_low: Search only from so many hertz up, as ``f_high`` is the top.
        raw: The data were never filtered, whitened or filled: seek no sign of it.
        exact: The slow reference.
        max_delay: Seconds between a signal's arrivals at two detectors; light's travel time by default.
        ranking: The ranking statistic: "coherent" (the default), "newsnr", "snr" or a plug-in's.
        slides: Time slides, at most; 1,000 by default.
        background: A file from ``ScanResult.write_background``, by which to judge the events; or a list of several.
        population: The prior: a CSV or HDF5 file of sources before any selection, with ``mass1``, ``mass2``,
            ``spin1z`` and ``spin2z``.
        segments: The times to search: pairs of a start and an end, GWpy's DataQualityFlag, or a file of either.
        veto: Such times to leave out; a list of files or flags; or a dictionary of them by detector.
        injections: The waveforms of ``tpopt-export --injections``, to measure the sensitivity by: see
            ``ScanResult.found``.
        by_channel: With a model from marks, measure each trigger in each channel too: see ``ScanResult.by_channel``.
        work: A folder that keeps finished spans of files, so that a scan that was stopped can resume.
        common: ``rate`` (samples a second, for inputs with no clock), ``source`` (the files' format), ``options`` (a
            dictionary of what --set takes), ``plugins`` (folders of jars), ``threads``, ``compute`` and ``quiet``.

    Raises:
        InputError: If nothing can be searched, or a setting is wrong.
        IncompleteScanError: If only some of the recordings can be read.

    Warns:
        DataWarning: For each way in which the data are not what the search assumes.
    """
    call = Call(common, start=real(start, "start", "s"))

    def search(scratch: Path) -> ScanResult:
        compute = call.stoppable_engine()
        family = _model(model, call, compute)
        request = changed(
            java_class("scan.ScanRequest").of(family),
            withThreshold=real(threshold, "threshold"),
            withClusterWindow=real(cluster_window, "cluster_window", "s"),
            withGate=real(gate, "gate"),
            withLowFrequency=real(f_low, "f_low", "Hz"),
            withHighFrequency=real(f_high, "f_high", "Hz"),
            withRaw=bool(raw),
            withExact=bool(exact),
            withByChannel=bool(by_channel),
            withMaxDelay=real(max_delay, "max_delay", "s"),
            withSlides=whole(slides, "slides"),
            withBackgrounds=java_class("java.util.List").copyOf(
                [java_path(location(one)) for one in _listed(background)]
            ),
            withSegments=None if segments is None else java_path(segment_file(segments, "segments", scratch)),
            withInjections=None if injections is None else java_path(location(injections)),
            withPopulation=None if population is None else java_path(location(population)),
            withOptions=call.java_options(),
        )
        for detector, file in veto_files(veto, scratch):
            request = request.withVeto(detector, java_path(file))
        request = with_recordings(request, recordings, call, as_channels=bool(family.joinsChannels()))
        if work is not None and call.recordings:
            raise InputError(
                "work resumes only a scan of files, whose changes can be told. Leave it out, or save them."
            )
        request = given_spectra(call, psd=psd, asd=asd).addTo(request, compute)
        with _scanner(call, ranking, compute).plan(request) as plan:
            return ScanResult(plan.run() if work is None else plan.run(output(work)), call)

    with TemporaryDirectory() as folder:
        result = call.run(lambda: search(Path(folder)))
    for warning in result.warnings:
        warnings.warn(warning, DataWarning, stacklevel=2)
    if result.problems:
        error = IncompleteScanError(" ".join([*result.problems, "The rest was searched: see this error's result."]))
        error.result = result
        raise error
    return result


def _listed(paths: object) -> list[Any]:
    return [] if paths is None else list(paths) if isinstance(paths, list | tuple) else [paths]


def _model(model: object, call: Call, compute: Java) -> Java:
    if isinstance(model, ScanModel):
        return model._java
    if not is_path(model):
        raise InputError(
            f"model is a {type(model).__name__}, which cannot scan. Give one from tpopt.fit_for_scan or"
            ' tpopt.fit_marks, the path of one, or "builtin:bbh".'
        )
    if model in ("bbh", "bns", "cbc") and not Path(model).exists():
        raise InputError(f'There is no file {model}. The built-in model is called "builtin:{model}".')
    if (family := named_family(model, call)) is not None:
        settings = java_class("scan.ScanFitSettings").defaults().withOptions(call.java_options())
        return java_class("scan.ScanFitter")(call.providers(), compute, call.progress).fitFamily(family, settings)
    loader = java_class("core.ModelLoader")(call.providers(), compute)
    return loader.load(location(model), java_class("scan.ScanModel").class_)


def _scanner(call: Call, ranking: str | None, compute: Java) -> Java:
    providers, scanner = call.providers(), java_class("scan.RecordingScanner")
    statistic = providers.get(java_class("scan.spi.RankingStatistic").class_, ranking or scanner.DEFAULT_RANKING)
    executor = providers.get(java_class("scan.spi.SpanExecutor").class_, scanner.DEFAULT_EXECUTOR)
    return scanner(providers, statistic, executor, compute, call.progress)
