"""Prints where the Python package is, and then what it offers, one fact a line, so that builds compare as sets."""

import inspect
import typing
from collections.abc import Callable

import tpopt

# These are how a table is indexed, how a result is shown, and so on.
PROTOCOLS = {"__getitem__", "__len__", "__iter__", "__contains__", "_repr_html_"}


def describe_function(name: str, function: Callable[..., object]) -> None:
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        subject = f"{name}: {parameter.name}"
        if parameter.kind is parameter.VAR_KEYWORD:
            # Its annotation unpacks a typed dictionary of the keywords.
            for keywords in typing.get_args(parameter.annotation):
                for keyword in keywords.__annotations__:
                    print(f"{name}: {keyword} is a keyword")
            continue
        if parameter.kind is not parameter.POSITIONAL_ONLY:
            print(subject, "is a keyword")
        if parameter.kind is not parameter.KEYWORD_ONLY:
            print(subject, "has place", place)
        print(subject, "is required" if parameter.default is parameter.empty else f"defaults to {parameter.default!r}")


def describe_class(name: str, kind: type) -> None:
    for base in kind.__mro__[1:]:
        print(name, "is a", base.__name__)
    for member_name, member in inspect.getmembers(kind):
        if member_name in PROTOCOLS or not member_name.startswith("_"):
            print(f"{name}.{member_name}")
            if inspect.isfunction(member) and member_name not in PROTOCOLS:
                describe_function(f"{name}.{member_name}", member)


print(tpopt.__file__)
for exported in tpopt.__all__:
    print(exported)
    value = getattr(tpopt, exported)
    (describe_class if inspect.isclass(value) else describe_function)(exported, value)
