"""What can go wrong, and how the library's messages are put into Python's terms."""

import re


class InputError(ValueError):
    """Something that was supplied is wrong. The message names it, and the remedy."""

    __module__ = "tpopt"


class JavaNotFoundError(RuntimeError):
    """There is no Java that TpopT can run on."""

    __module__ = "tpopt"


class DataWarning(UserWarning):
    """The data are not what the search assumes, so finding nothing may not mean that nothing is there."""

    __module__ = "tpopt"


# The library names a setting between backquotes. Apostrophes quote a user's own text.
_SETTING = re.compile(r"(?<!')`([a-z][a-z0-9.-]*)(?:([= ])([^`]*))?`")

# What is no keyword of the same name here.
_OTHERWISE = {
    "`set`": "options",
    "say `raw`": "say raw=True",
    "`events`": "result.events",
    "`searched`": "result.searched",
    "`save-background`": "result.write_background",
    "without `for-scan`": "with tpopt.fit",
    "'tpopt fit EXAMPLES --for-scan'": "tpopt.fit_for_scan",
    "'tpopt fit --for-scan'": "tpopt.fit_for_scan",
    "'tpopt scan'": "tpopt.scan",
    "'tpopt detect'": "model.detect",
    "A=FILE B=FILE": '{"A": first, "B": second}',
    "NAME=FILE": '{"NAME": FILE}',
    "H1=FILE": '{"H1": FILE}',
}


def spelt(message: str) -> str:
    """`f-low HZ` becomes f_low=HZ, and `layout=columns` options={"layout": "columns"}."""
    for theirs, ours in _OTHERWISE.items():
        message = message.replace(theirs, ours)
    return _SETTING.sub(_keyword, message)


def _keyword(setting: re.Match[str]) -> str:
    name, joint, value = setting.groups()
    if joint == "=":
        return f'options={{"{name}": "{value}"}}'
    keyword = name.replace("-", "_")
    if not joint:
        return keyword
    return f'{keyword}="{value}"' if value[:1].islower() else f"{keyword}={value}"
