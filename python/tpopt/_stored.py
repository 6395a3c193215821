"""What models of every kind can do."""

from typing import Any

from tpopt._call import PathLike, output
from tpopt._jvm import Java, from_java
from tpopt._watch import run


class StoredModel:
    """A model, as ``tpopt.load`` and the fits return it. Immutable."""

    def __init__(self, java: Java) -> None:
        self._java = java

    def save(self, path: PathLike) -> None:
        """Writes the model file, whole or not at all. The command line reads it too."""
        run(lambda: self._java.save(output(path)))

    @property
    def info(self) -> dict[str, Any]:
        """What ``tpopt info`` prints."""
        return run(lambda: dict(from_java(self._java.describe())))

    def __repr__(self) -> str:
        facts = (f"{name}={value!r}" for name, value in self.info.items() if not isinstance(value, dict | list))
        return f"<tpopt.{type(self).__name__}: {', '.join(facts)}>"

    def __reduce__(self) -> str:
        raise TypeError("A model cannot be pickled. Save it, and give its path to tpopt.load.")
