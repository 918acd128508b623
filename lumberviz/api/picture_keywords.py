"""The keywords of `export`. They go through the command line's parser, so the two always agree."""

import os
import re
from argparse import ArgumentError, ArgumentParser, Namespace
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from lumberviz.cli.picture_options import add_picture_options
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import listening, remark

# The command line counts these from 1, and Python from 0.
_NUMBERED = ("log", "flitch")
_WORDS = ("title", "caption")


def _parser() -> ArgumentParser:
    parser = ArgumentParser(add_help=False, allow_abbrev=False, exit_on_error=False)
    add_picture_options(parser, "solve")
    return parser


def options_of(given: Mapping[str, Any]) -> Namespace:
    """The options that the keywords stand for. One that is None is left out."""
    parser = _parser()
    options = parser.parse_args([])
    for name, value in given.items():
        if name not in options:
            known = ", ".join(vars(options))
            raise TypeError(f"export() has no keyword '{name}'; those for pictures are {known}")
        if value is None:
            continue
        if name in _WORDS:
            setattr(options, name, str(value))
            continue
        try:
            # A switch that is off unless given has no --no form, so it is only tried.
            if value is False:
                parser.parse_args([_argument(name, True)])
            parser.parse_known_args([_argument(name, value)], options)
        except ArgumentError as error:
            if error.message.startswith("invalid"):
                raise InputError(f"{name}: {error.message}", field=name) from None
            wanted = "a value" if isinstance(value, bool) else "True or False"
            raise InputError(f"{name} takes {wanted}, not {value!r}", field=name) from None
    return options


def _argument(name: str, value: Any) -> str:
    flag = name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{flag}" if value else f"--no-{flag}"
    if name in _NUMBERED:
        if not hasattr(value, "__index__") or value < 0:
            raise InputError(f"{name}={value!r} is no {name}'s number; they count from 0")
        value += 1
    if isinstance(value, Iterable) and not isinstance(value, str | os.PathLike):
        value = ",".join(map(str, value))
    return f"--{flag}={value}"


@contextmanager
def in_keywords() -> Iterator[None]:
    """Errors and remarks that name an option name its keyword instead."""
    try:
        with listening() as heard:
            yield
    except InputError as error:
        place = {name: getattr(error, name) for name in ("file", "row", "index", "field")}
        raise InputError(_reworded(error.cause), **place) from None
    for said in heard:
        remark(said.kind, _reworded(said.text), said.file)


def _reworded(text: str) -> str:
    keywords = [*vars(_parser().parse_args([])), "paper", "hatching"]
    flags = "|".join(name.replace("_", "-") for name in keywords)

    def keyword(found: re.Match[str]) -> str:
        name = found["flag"].replace("-", "_")
        if found["no"]:
            return f"{name}=False"
        return f'{name}="{found["value"]}"' if found["value"] else name

    text = text.replace("needs solve or log,", "needs a plan,")
    text = re.sub(r"^--picture ([\w-]+) needs", r'picture="\1" needs', text)
    text = re.sub(
        rf"^there is no ({'|'.join(_NUMBERED)}) (\d+) (in .*)",
        lambda found: f"there is no {found[1]}={int(found[2]) - 1} {found[3]}; they count from 0",
        text,
    )
    option = rf"--(?P<no>no-)?(?P<flag>{flags})(?![\w-])(?: (?P<value>[A-Z]+)\b)?"
    return re.sub(option, keyword, text)
