"""Runs Java on a thread of its own, while the caller's thread shows its progress and stays open to Ctrl-C."""

import sys
import time
import warnings
from collections.abc import Callable
from concurrent.futures import wait
from typing import Any, TypeVar

from tpopt import _jvm
from tpopt._errors import DataWarning, spelt
from tpopt._jvm import java_class

T = TypeVar("T")

_POLL_SECONDS = 0.1
# Work that ends sooner shows no bar.
_SHORT_SECONDS = 1
# Where each drawing of a bar is kept, as in a batch job's log.
_LOG_SECONDS = 10
# How the library begins a note that casts doubt on the result.
_WARNING = "Warning: "


class Watch:
    """The progress of some work, and the means to stop it."""

    def __init__(self, *, quiet: bool = False) -> None:
        _jvm.start()
        self.stopper = java_class("python.Stopper")()
        self.progress = java_class("python.PolledProgress")(self.stopper)
        self._quiet = quiet
        self._task: _jvm.Java = None
        self._bar: Any = None

    def run(self, work: Callable[[], T]) -> T:
        """The work's result. Its thread holds ``work``, and so any array that Java reads, until Java has returned."""
        began = time.monotonic()
        outcome = _jvm.in_background(lambda: _jvm.attached(work))
        try:
            while not wait([outcome], _POLL_SECONDS).done:
                self._say_notes()
                if not self._quiet and time.monotonic() - began > _SHORT_SECONDS:
                    self._draw()
        except BaseException:
            self.stopper.stop()
            # A second Ctrl-C ends this wait, and leaves Java to stop by itself.
            wait([outcome])
            raise
        finally:
            self._close_bar()
        self._say_notes()
        return outcome.result()

    def _say_notes(self) -> None:
        while (note := self.progress.nextNote()) is not None:
            self._close_bar()
            text = spelt(str(note))
            if text.startswith(_WARNING):
                warnings.warn(text.removeprefix(_WARNING), DataWarning, stacklevel=5)
            elif not self._quiet:
                print(text, file=sys.stderr)

    def _draw(self) -> None:
        task = self.progress.current()
        if task != self._task:
            self._close_bar()
        if task is None:
            return
        if self._bar is None:
            from tqdm import tqdm

            live = sys.stderr.isatty() or "ipykernel" in sys.modules
            self._task, self._bar = (
                task,
                tqdm(
                    desc=str(task.name()),
                    total=int(task.total()) if task.total() >= 0 else None,
                    initial=int(task.done()),
                    leave=False,
                    miniters=0,
                    mininterval=_POLL_SECONDS if live else _LOG_SECONDS,
                    bar_format="{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}<{remaining}]",
                ),
            )
        self._bar.update(int(task.done()) - self._bar.n)

    def _close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
        self._task = self._bar = None


def run(work: Callable[[], T]) -> T:
    """Runs work that has no settings."""
    return Watch().run(work)
