"""Models for scans, and the two ways to fit one: to examples, and to marks in a recording."""

from pathlib import Path
from typing import Unpack

from tpopt._call import Call, Common, changed
from tpopt._errors import InputError
from tpopt._jvm import Java, java_class
from tpopt._marks import Marks, mark_request
from tpopt._numbers import real, seconds
from tpopt._recordings import Recordings, with_recordings
from tpopt._signals import Parameters, Signals, signals_input
from tpopt._spectra import Spectra, given_spectra
from tpopt._stored import StoredModel

# Each service that makes charts, with the option that names its provider, and the usual one.
_CHART_SERVICES = (
    ("api.Embedding", "embedding", "pca"),
    ("api.Kernel", "kernel", "rbf"),
    ("api.JacobianEstimator", "jacobian", "least-squares"),
)


class ScanModel(StoredModel):
    """A family of signals for ``tpopt.scan``, from ``tpopt.fit_for_scan``, ``tpopt.fit_marks`` or ``tpopt.load``."""

    __module__ = "tpopt"


def named_family(name: object, call: Call) -> Java:
    """The provider that a name such as "family:damped-sinusoid" asks for; None for anything else."""
    if isinstance(name, str) and name.startswith("family:") and not Path(name).exists():
        return call.providers().get(java_class("scan.spi.SignalFamily").class_, name.removeprefix("family:"))
    return None


def fit_for_scan(
    examples: Signals,
    *,
    parameters: Parameters | None = None,
    f_low: float | None = None,
    f_high: float | None = None,
    psd: Spectra = None,
    asd: Spectra = None,
    keep_match: float | None = None,
    start_match: float | None = None,
    embedding: str | None = None,
    kernel: str | None = None,
    jacobian: str | None = None,
    **common: Unpack[Common],
) -> ScanModel:
    """Fits a model for ``scan`` to examples, as ``tpopt fit --for-scan`` does.

    Args:
        examples: Noiseless signals of any scale and peak position: an array with one a row, which needs ``rate``; a
            list of series of one length; a path, such as that of the exporter's file; or a plug-in's "family:NAME".
        parameters: With an array, a column of numbers for each name. Triggers then have them.
        f_low: The bottom of the band in hertz, as ``f_high`` is the top; by default from the examples.
        psd: The typical noise's power spectral density; or give its square root as ``asd``. White by default.
        keep_match: How well the templates must match the examples; 0.985 by default.
        start_match: How well a template matches an anchor; 0.7 by default. Higher is slower, and misses less.
        embedding: A provider's name, as are ``kernel`` and ``jacobian``.
        common: As for ``tpopt.scan``.
    """
    call = Call(common, embedding=embedding, kernel=kernel, jacobian=jacobian)

    def work() -> ScanModel:
        family = named_family(examples, call)
        given = signals_input(examples, "examples", call, parameters)
        settings = changed(
            _settings(call, f_low, f_high, start_match),
            withKeepMatch=real(keep_match, "keep_match"),
            withSpectrum=given_spectra(call, psd=psd, asd=asd).typical().orElse(None),
        )
        providers = call.providers()
        parts = [
            providers.get(java_class(service).class_, call.option(key) or usual)
            for service, key, usual in _CHART_SERVICES
        ]
        fitter = java_class("scan.ScanFitter")(*parts, call.stoppable_engine(), call.progress)
        if family is not None:
            return ScanModel(fitter.fitFamily(family, settings))
        sources = java_class("api.Sources")(providers)
        unheard = java_class("api.Input")(given.location(), given.options(), java_class("api.Progress").silent())
        with sources.openSignalsOrSpectra(unheard) as reader:
            if reader.frequencies().isPresent():
                return ScanModel(fitter.fitSpectra(given.location(), reader, settings))
        return ScanModel(fitter.fit(sources.read(given), settings))

    return call.run(work)


def fit_marks(
    recordings: Recordings,
    marks: Marks,
    window: tuple[float, float],
    *,
    start: float | None = None,
    f_low: float | None = None,
    f_high: float | None = None,
    any_amplitude: bool = False,
    stretch: float | None = None,
    shift: float | None = None,
    lag: float | None = None,
    start_match: float | None = None,
    **common: Unpack[Common],
) -> ScanModel:
    """Fits a model for ``scan`` to known signals in a recording, as ``tpopt fit --for-scan --marks`` does.

    Args:
        recordings: Any number of channels, in the forms that ``tpopt.scan`` takes; or an array with one a column.
        marks: The signals' times, in the recording's seconds or as dates: a list of them or of (time, label) pairs, a
            table with the columns ``time`` and ``label``, or a path.
        window: The seconds of a signal before its mark, and after it.
        start: The time, in seconds, of the first sample of a recording that has no clock; 0 by default.
        f_low: The bottom of the band in hertz, as ``f_high`` is the top; by default where the signals stand out.
        any_amplitude: Seek signals of any size, even if the marked ones are alike in size.
        stretch: A signal may be longer or shorter by this share, as its frequencies may be moved by ``shift`` hertz.
            By default the marks tell.
        lag: The seconds by which a station may be early or late; by default a little in a seismic network.
        start_match: How well a template matches an anchor; 0.7 by default.
        common: As for ``tpopt.scan``.
    """
    call = Call(common, start=real(start, "start", "s"))

    def work() -> ScanModel:
        try:
            before, after = (seconds(end, "window") for end in window)
        except (TypeError, ValueError):
            raise InputError(
                f"window is {window!r}, but must be the seconds before a mark and after it, as in (0.5, 2)."
            ) from None
        request = changed(
            mark_request(marks, before, after, call),
            withAnyAmplitude=bool(any_amplitude),
            withStretch=real(stretch, "stretch"),
            withShift=real(shift, "shift", "Hz"),
            withLag=real(lag, "lag", "s"),
        )
        request = with_recordings(request, recordings, call, as_channels=True)
        providers = call.providers()
        fitter = java_class("scan.ScanFitter")(providers, call.stoppable_engine(), call.progress)
        settings = _settings(call, f_low, f_high, start_match)
        return ScanModel(fitter.fitMarks(request, java_class("api.Sources")(providers), settings))

    return call.run(work)


def _settings(call: Call, f_low: float | None, f_high: float | None, start_match: float | None) -> Java:
    return changed(
        java_class("scan.ScanFitSettings").defaults(),
        withLowFrequency=real(f_low, "f_low", "Hz"),
        withHighFrequency=real(f_high, "f_high", "Hz"),
        withAnchorMatch=real(start_match, "start_match"),
        withOptions=call.java_options(),
    )
