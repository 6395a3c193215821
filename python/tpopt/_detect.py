"""Fitting a model to examples, and detecting in short, aligned observations."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, Literal, Self, Unpack

import numpy as np
from numpy.typing import NDArray

from tpopt._call import Call, Common, Reading, changed, choice
from tpopt._jvm import Java, java_class, java_optional
from tpopt._numbers import real, whole
from tpopt._signals import Parameters, Signals, signals_input
from tpopt._stored import StoredModel
from tpopt._table import Table
from tpopt._watch import run

_USUAL_FALSE_ALARM = 0.01
_MEASURED = ("index", "score", "correlation", "detected")


class _Columns(Mapping[str, NDArray[Any]]):
    """What was measured, then the anchors' columns. Those are gathered when asked for, since few of them ever are."""

    def __init__(
        self, measured: dict[str, NDArray[Any]], by_anchor: Mapping[str, NDArray[Any]], anchors: NDArray[np.int32]
    ) -> None:
        self._names = [*measured, *by_anchor]
        self._ready = measured
        self._by_anchor = by_anchor
        self._anchors = anchors

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._ready:
            self._ready[name] = self._by_anchor[name].take(self._anchors)
        return self._ready[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Detections(Table):
    """A row for each observation: ``index``, ``score``, ``correlation``, ``detected``, coordinates and parameters.

    Attributes:
        threshold: The score above which an observation is ``detected``.
        noise: The standard deviation of one sample's noise, as it was given or estimated.
        recovered: The recovered unit-norm signals, one a row, if they were asked for.
    """

    __module__ = "tpopt"

    def __init__(
        self, columns: Mapping[str, NDArray[Any]], threshold: float, noise: float, recovered: NDArray[np.float32] | None
    ) -> None:
        super().__init__(columns)
        self.threshold = threshold
        self.noise = noise
        self.recovered = recovered

    def _rows(self, key: slice | list[int] | NDArray[Any]) -> Self:
        part = super()._rows(key)
        part.recovered = None if self.recovered is None else self.recovered[key]
        return part


class Model(StoredModel):
    """A detector for aligned signals in white noise, from ``tpopt.fit`` or ``tpopt.load``."""

    __module__ = "tpopt"

    def threshold(self, false_alarm: float) -> float:
        """The score that noise alone exceeds with this probability."""
        return run(lambda: float(self._java.threshold(real(false_alarm, "false_alarm"))))

    def detect(
        self,
        observations: Signals,
        *,
        false_alarm: float | None = None,
        noise: float | None = None,
        recovered: bool = False,
        **reading: Unpack[Reading],
    ) -> Detections:
        """Scores each observation, as ``tpopt detect`` does.

        Args:
            observations: An array with one a row, or a path. An array of float32 in C order is the fastest.
            false_alarm: The probability that noise alone is ``detected``; 0.01 by default.
            noise: The standard deviation of one sample's noise, in the observations' units; by default estimated.
            recovered: Whether to keep the recovered signals too, which take as much memory as the observations.
            reading: ``rate``, ``source``, ``options``, ``plugins`` and ``quiet``, as for ``tpopt.scan``.
        """
        call = Call(reading, Reading)

        def work() -> Detections:
            usual = max(_USUAL_FALSE_ALARM, self._java.leastFalseAlarm())
            threshold = float(self._java.threshold(usual if false_alarm is None else real(false_alarm, "false_alarm")))
            given = signals_input(observations, "observations", call)
            with call.open_signals(given) as reader:
                stream = java_class("core.DetectionStream")(self._java, given.location(), reader)
                level = real(noise, "noise")
                if level is None:
                    level = self._estimated_noise(stream, call)
                count = int(reader.count())
                scores, correlations = np.empty((2, count), np.float32)
                anchors = np.empty(count, np.int32)
                signals = np.empty((count, int(reader.length())), np.float32) if recovered else None
                sink = java_class("python.SharedDetections")(
                    *map(call.lend, (scores, correlations, anchors)),
                    java_optional(None if signals is None else call.lend(signals)),
                )
                stream.detect(level, sink, call.progress)
            measured = (np.arange(count), scores, correlations, scores > np.float64(threshold))
            columns = dict(zip(_MEASURED, measured, strict=True))
            return Detections(_Columns(columns, self._anchors, anchors), threshold, level, signals)

        return call.run(work)

    def _estimated_noise(self, stream: Java, call: Call) -> float:
        level, fitted = float(stream.estimateNoise()), float(self._java.noise())
        if level != fitted:
            call.progress.note(
                f"The noise is estimated at {level:.4g}, not the model's {fitted}; thresholds follow the estimate."
                " `noise SIGMA` overrides it."
            )
        return level

    @cached_property
    def _anchors(self) -> dict[str, NDArray[np.float64]]:
        """The columns of the table of anchors, at which a search can end, each under a name of its own."""
        table = self._java.detector().anchors()
        columns: dict[str, NDArray[np.float64]] = {}
        for index, name in enumerate(map(str, table.names())):
            while name in columns or name in _MEASURED:
                name = f"template_{name}"
            columns[name] = np.array(java_class("python.Tables").column(table, index))
        return columns


def fit(
    examples: Signals,
    noise: float = 0.1,
    *,
    parameters: Parameters | None = None,
    budget: int | None = None,
    preset: Literal["default", "paper"] = "default",
    negatives: Signals | None = None,
    calibration: int | None = None,
    seed: int = 1,
    embedding: str | None = None,
    kernel: str | None = None,
    jacobian: str | None = None,
    **common: Unpack[Common],
) -> Model:
    """Fits a model for ``detect``, as ``tpopt fit`` does.

    Args:
        examples: Noiseless signals at any scale: an array with one a row, a path, or "builtin:bbh". A fit needs 16,
            and does well with a few thousand.
        noise: The standard deviation of one sample's noise, for a signal of unit norm; so the SNR is 1 / noise. Use 0
            if the family's variety is its only noise.
        parameters: With an array, a column of numbers for each name. ``detect`` then estimates them.
        budget: The inner products allowed with one observation. By default, a dense bank's accuracy in the least time.
        preset: Our method, or the paper's as published.
        negatives: Observations with no signal, on which to calibrate thresholds in place of white noise.
        calibration: So many noise observations calibrate false-alarm probabilities down to 20 over that number.
        seed: The same seed gives the same model.
        embedding: A provider's name, as are ``kernel`` and ``jacobian``.
        common: As for ``tpopt.scan``. The model keeps ``threads`` and ``compute``.
    """
    call = Call(
        common, calibration=whole(calibration, "calibration"), embedding=embedding, kernel=kernel, jacobian=jacobian
    )

    def work() -> Model:
        inputs = [signals_input(examples, "examples", call, parameters)]
        if negatives is not None:
            inputs.append(signals_input(negatives, "negatives", call))
        providers = call.providers()
        settings = changed(
            java_class("train.FitSettings").defaults(),
            withNoise=real(noise, "noise"),
            withBudget=whole(budget, "budget"),
            withPreset=choice("preset", preset, "train.FitSettings$Preset"),
            withSeed=whole(seed, "seed"),
            withOptions=call.java_options(without="rate"),
        )
        fitter = java_class("train.Fitter")(providers, call.stoppable_engine(), call.progress)
        return Model(fitter.fit(*map(java_class("api.Sources")(providers).read, inputs), settings))

    return call.run(work)
