"""The one JVM of this process: its start, its classes, and its exceptions."""

import locale
import os
import shlex
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import Any

from tpopt._errors import InputError, spelt
from tpopt._installation import installation, jvm_library

Java = Any
"""An object or a class of Java's, whose members a type checker cannot know."""

_starting = threading.Lock()
_started_by: int | None = None


def start() -> None:
    """Starts Java, unless it runs."""
    global _started_by
    if _started_by not in (None, os.getpid()):
        raise RuntimeError(
            "This process was forked from one that runs Java, and Java's threads do not survive a fork. Use"
            " multiprocessing.get_context('spawn'), or fork before the first call of tpopt."
        )
    with _starting:
        if _started_by is None:
            _start()
            _started_by = os.getpid()


def _start() -> None:
    import jpype

    if jpype.isJVMStarted():
        # Another package started it, with its own options.
        for jar in sorted(installation().jars.glob("*.jar")):
            jpype.addClassPath(jar)
        return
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


@contextmanager
def attached() -> Iterator[None]:
    """Lets a thread of Python's, which is about to end, call Java. Java's exceptions leave as Python's."""
    thread = java_class("java.lang.Thread")
    # Providers are sought through this loader, which must see the jars however they were added.
    thread.currentThread().setContextClassLoader(java_class("api.Providers").class_.getClassLoader())
    try:
        yield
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
