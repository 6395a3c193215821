"""The one JVM of this process: its start, its classes, and its exceptions."""

import gc
import importlib
import locale
import os
import shlex
import sys
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from tpopt._errors import InputError, spelt
from tpopt._installation import installation, jvm_library

Java = Any
"""An object or a class of Java's, whose members a type checker cannot know."""

T = TypeVar("T")

_lock = threading.Lock()
_start_up: Future[None] | None = None
_forked = False
_held_hooks: list[Callable[..., object]] = []


def _java_runs() -> bool:
    # Another thread may be half way through importing JPype, and has then not started Java yet.
    started = getattr(sys.modules.get("jpype"), "isJVMStarted", None)
    return bool(started and started())


def _hold_collector_hooks() -> None:
    """JPype runs Java's collector after Python's, which never returns in a child. Python's may run at any moment."""
    for hook in [hook for hook in gc.callbacks if getattr(hook, "__module__", None) == "_jpype"]:
        gc.callbacks.remove(hook)
        _held_hooks.append(hook)


def _in_parent() -> None:
    while _held_hooks and not _forked:
        gc.callbacks.append(_held_hooks.pop())


def _before_fork() -> None:
    """Java may be paused for its collector at the fork, and then stays so in the child.

    The child would wait for ever as it frees a Java object, unless its thread is detached. The parent's is attached
    again at its next call.
    """
    if not _forked and _java_runs():
        _hold_collector_hooks()
        # Not by the class Thread, whose lookup would call Java, and attach this thread if it is not.
        sys.modules["_jpype"].detachThreadFromJVM()


def _after_fork() -> None:
    """Java's threads are gone in the child, so it must neither call Java nor wait for it at its exit."""
    global _forked
    if _java_runs():
        _hold_collector_hooks()
        _forked = True
        importlib.import_module("jpype.config").onexit = False  # type: ignore[attr-defined]


def _in_child() -> None:
    """Another thread may have held the lock at the fork, and is not here to release it."""
    global _lock
    _lock = threading.Lock()
    _after_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_before_fork, after_in_parent=_in_parent, after_in_child=_in_child)


def _has_java_threads() -> bool:
    """Linux lists a process's threads. That shows a fork from before this package was imported."""
    names = []
    for thread in Path("/proc/self/task").glob("*/comm"):
        with suppress(OSError):
            names.append(thread.read_text())
    return not names or "VM Thread\n" in names


def start() -> None:
    """Starts Java, unless it runs."""
    global _start_up
    with _lock:
        if _start_up is None and not _has_java_threads():
            _after_fork()
        if _forked:
            raise RuntimeError(
                "This process was forked from one that runs Java, and Java's threads do not survive a fork. Use"
                " multiprocessing.get_context('spawn'), or fork before the first call of tpopt."
            )
        if _start_up is None or (_start_up.done() and _start_up.exception()):
            # On a thread of its own, so that Ctrl-C cannot leave Java half started.
            _start_up = in_background(_start)
        start_up = _start_up
    start_up.result()


def in_background(work: Callable[[], T]) -> Future[T]:
    """Runs work on a new thread, which does not keep Python from ending."""
    outcome: Future[T] = Future()

    def complete() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=complete, name="tpopt", daemon=True).start()
    return outcome


def _start() -> None:
    import jpype

    if jpype.isJVMStarted():
        # Another package started it, with its own options.
        for jar in sorted(installation().jars.glob("*.jar")):
            jpype.addClassPath(jar)
    else:
        _start_our_own()
    # Java would otherwise wait for this thread when Python ends.
    java_class("java.lang.Thread").detach()


def _start_our_own() -> None:
    import jpype

    library, installed = jvm_library(), installation()
    text = "\n".join((installed.conf / name).read_text() for name in ("jvm.options", "python.options"))
    options = [f"--module-path={installed.jars}", *(line for line in text.splitlines() if line.startswith("-"))]
    options += shlex.split(os.environ.get("JAVA_OPTS", ""), posix=os.name == "posix")
    # Java sets the whole process's locale, which would change how other libraries read numbers.
    own_locale = locale.setlocale(locale.LC_ALL)
    try:
        jpype.startJVM(*options, jvmpath=str(library), interrupt=True)
    finally:
        locale.setlocale(locale.LC_ALL, own_locale)


@cache
def java_class(name: str) -> Java:
    """A class by its full name, or by what follows ``org.tpopt.``"""
    import jpype

    return jpype.JClass(name if name.startswith("java.") else f"org.tpopt.{name}")


def java_list(items: Iterable[object]) -> Java:
    return java_class("java.util.ArrayList")(list(items))


def java_map(items: Mapping[str, object]) -> Java:
    return java_class("java.util.HashMap")(dict(items))


def java_optional(value: object) -> Java:
    return java_class("java.util.Optional").ofNullable(value)


def java_path(path: str) -> Java:
    return java_class("java.io.File")(path).toPath()


def from_java(value: Java) -> Any:  # noqa: ANN401
    """Numbers and text, and lists and maps of those, as Python's own."""
    if isinstance(value, java_class("java.util.Map")):
        return {str(key): from_java(item) for key, item in value.items()}
    if isinstance(value, java_class("java.util.List")):
        return [from_java(item) for item in value]
    if isinstance(value, java_class("java.lang.Number")):
        return float(value) if isinstance(value, float) else int(value)
    return str(value)


def attached(work: Callable[[], T]) -> T:
    """Runs work that calls Java, on a thread of Python's that then ends. Java's exceptions leave as Python's."""
    thread = java_class("java.lang.Thread")
    # Providers are sought through this loader, which must see the jars however they were added.
    thread.currentThread().setContextClassLoader(java_class("api.Providers").class_.getClassLoader())
    try:
        return work()
    except java_class("java.lang.Throwable") as error:
        raise _translated(error) from None
    finally:
        thread.detach()


def _translated(error: Java) -> Exception:
    def one_of(*names: str) -> bool:
        return isinstance(error, tuple(map(java_class, names)))

    message = spelt(str(error.getMessage()))
    if one_of("api.InputException", "java.nio.file.InvalidPathException"):
        return InputError(message)
    if one_of("java.io.IOException", "java.io.UncheckedIOException"):
        return OSError(message)
    if one_of("java.lang.OutOfMemoryError"):
        return MemoryError(f"Java ran out of memory ({message}). Set JAVA_OPTS=-Xmx<size> before Python starts.")
    return RuntimeError(f"TpopT or a plug-in has a fault:\n{error.stacktrace()}")
