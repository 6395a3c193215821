"""What every call has: its settings, its threads and providers, and the inputs that it holds in memory."""

import os
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, Literal, TypedDict, TypeGuard

from numpy.typing import NDArray

from tpopt._arrays import shared
from tpopt._errors import InputError
from tpopt._jvm import Java, java_class, java_list, java_map, java_path
from tpopt._numbers import real, whole
from tpopt._watch import T, Watch

PathLike = str | os.PathLike[str]

_SERVICES = (
    "api.SignalSource",
    "api.Embedding",
    "api.Kernel",
    "api.JacobianEstimator",
    "scan.spi.SignalFamily",
    "scan.spi.RankingStatistic",
    "scan.spi.SpanExecutor",
)


class Reading(TypedDict, total=False):
    """The keywords of whatever reads an input. Each is the command line's flag of that name; ``options`` is --set."""

    rate: float | None
    source: str | None
    options: Mapping[str, object] | None
    plugins: PathLike | Sequence[PathLike] | None
    quiet: bool


class Common(Reading, total=False):
    """Those, and the keywords that choose the threads and the arithmetic."""

    threads: int | None
    compute: Literal["auto", "simd", "scalar"]


class Call(Watch):
    """The library's parts for one call. Arrays are lent to it first, and then it is opened."""

    def __init__(self, keywords: Mapping[str, Any], allowed: type = Common, **options: object) -> None:
        for keyword in keywords.keys() - allowed.__annotations__.keys():
            raise TypeError(f"There is no keyword argument '{keyword}'. help() lists those of a function.")
        super().__init__(quiet=keywords.get("quiet", False))
        self._keywords = keywords
        named = {"rate": real(keywords.get("rate"), "rate", "Hz"), "source": keywords.get("source"), **options}
        given = {**(keywords.get("options") or {}), **{key: value for key, value in named.items() if value is not None}}
        self.options = {key: _text(value) for key, value in given.items()}
        # The options that Python has read. Java keeps its own count.
        self._read: set[str] = set()
        self._java_options: Java = None
        # Java holds no reference to an array, so this does.
        self._lent: list[NDArray[Any]] = []
        self.signals: dict[str, Java] = {}
        self.recordings: dict[str, Java] = {}
        self.spectra: dict[str, Java] = {}

    def lend(self, array: NDArray[Any]) -> Java:
        """Lets Java use the array's memory for as long as this call is kept."""
        self._lent.append(array)
        return shared(array)

    def run(self, work: Callable[[], T]) -> T:
        """The work's result, after a warning of each option that had no effect on it."""

        def checked() -> T:
            result = work()
            for key in map(str, self.java_options().unread() if self.options else ()):
                if key not in self._read:
                    self.progress.note(
                        f"Warning: {key}={self.options[key]} had no effect on these inputs. Leave it out."
                    )
            return result

        return super().run(checked)

    def option(self, key: str) -> str | None:
        """The value of an option, if it is set."""
        self._read.add(key)
        return self.options.get(key)

    def number(self, key: str) -> float | None:
        """The same, as a number."""
        return real(self.option(key), key)

    def drop_if_read(self, key: str) -> None:
        """An option that has had its effect does not reach what is read later, such as the marks."""
        if key in self.options and key not in map(str, self.java_options().unread()):
            self._java_options = self.java_options().without(java_list([key]))

    def accept_if(self, key: str, value: float) -> None:
        """An option that only repeats what an input says of itself does no harm."""
        if real(self.options.get(key), key) == value:
            self._read.add(key)

    def engine(self) -> Java:
        """The threads and the arithmetic. A model keeps them, so they outlive the call."""
        threads, mode = self._keywords.get("threads"), self._keywords.get("compute", "auto")
        engine = _engine(whole(threads, "threads"), mode)
        if mode == "auto" and not engine.simd():
            self.progress.note(f"Arithmetic: {engine.description()}.")
        return engine

    def stoppable_engine(self) -> Java:
        """The same, for work that Ctrl-C is to stop."""
        return self.stopper.watching(self.engine())

    def providers(self) -> Java:
        """Those that are installed, the plug-ins', and the source of all that has been lent so far."""
        plugins = self._keywords.get("plugins") or ()
        installed = _installed(tuple(map(location, [plugins] if is_path(plugins) else plugins)))
        services = java_list(java_class(name).class_ for name in _SERVICES)
        if self.options:
            presets = java_class("train.FitSettings$Preset").values()
            methods = {str(preset).lower(): java_class("train.Fitter").options(preset) for preset in presets}
            installed.checkOptions(self.java_options(), services, java_map(methods))
        held = (self.signals, self.recordings, self.spectra)
        if not any(held):
            return installed
        every = java_list([java_class("python.SharedSource")(*map(java_map, held))])
        for service in services:
            every.addAll(installed.all(service))
        return java_class("api.Providers").of(every)

    def open_signals(self, given: Java) -> Java:
        """A lent array is its own reader. With no options to check, it is spared the providers' milliseconds."""
        if not self.options and (lent := self.signals.get(str(given.location()))) is not None:
            return lent
        return java_class("api.Sources")(self.providers()).openSignals(given)

    def java_options(self, *, without: str = "") -> Java:
        if self._java_options is None:
            self._java_options = java_class("api.Options").of(java_map(self.options))
        return self._java_options.without(java_list([without])) if without else self._java_options

    def input(self, where: str, *, main: bool = True, silent: bool = False) -> Java:
        """``source`` names the format of the main input, not that of marks or spectra."""
        progress = java_class("api.Progress").silent() if silent else self.progress
        return java_class("api.Input")(where, self.java_options(without="" if main else "source"), progress)


def is_path(value: object) -> TypeGuard[PathLike]:
    return isinstance(value, str | os.PathLike)


def location(path: PathLike) -> str:
    """An absolute path, since Java keeps the working folder that it started in; or a name such as builtin:bbh."""
    text = os.fspath(path)
    scheme, colon, _ = text.partition(":")
    # One letter is a drive.
    is_name = colon and len(scheme) > 1 and scheme.replace("-", "").isalpha() and not Path(text).exists()
    return text if is_name else str(Path(text).expanduser().absolute())


def output(path: PathLike) -> Java:
    """The Java path of something that is to be written."""
    return java_path(str(Path(path).expanduser().absolute()))


def choice(keyword: str, value: str, enumeration: str) -> Java:
    """The constant of a Java enumeration that a keyword names in lower case."""
    constants = {str(constant).lower(): constant for constant in java_class(enumeration).values()}
    if value not in constants:
        raise InputError(f"{keyword} is {value!r}, but must be one of {', '.join(map(repr, constants))}.")
    return constants[value]


def changed(settings: Java, **values: object) -> Java:
    """Java's immutable settings, after each method whose value is not None."""
    for method, value in values.items():
        if value is not None:
            settings = getattr(settings, method)(value)
    return settings


def _text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


@cache
def _engine(threads: int | None, mode: str) -> Java:
    cores = java_class("java.lang.Runtime").getRuntime().availableProcessors()
    return java_class("core.Engine").create(
        cores if threads is None else threads, choice("compute", mode, "core.Engine$Mode")
    )


@cache
def _installed(plugins: tuple[str, ...]) -> Java:
    return java_class("api.Providers").load(java_list(map(java_path, plugins)))
