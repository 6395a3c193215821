"""Opens models of either kind."""

from typing import Any, Unpack

from tpopt._call import Call, Common, PathLike, location
from tpopt._detect import Model
from tpopt._jvm import java_class
from tpopt._scan_model import ScanModel


def load(path: PathLike, **common: Unpack[Common]) -> Any:  # noqa: ANN401
    """Opens a model's file, or "builtin:bbh", "builtin:bns" or "builtin:cbc", which are for ``scan``.

    The file decides whether it is a ``Model`` or a ``ScanModel``. A ``Model`` keeps the ``threads`` and the
    ``compute`` that are given here.
    """
    call = Call(common)

    def work() -> Model | ScanModel:
        loader = java_class("core.ModelLoader")(call.providers(), call.engine())
        model = loader.load(location(path), java_class("core.StoredModel").class_)
        return Model(model) if isinstance(model, java_class("core.Model")) else ScanModel(model)

    return call.run(work)
