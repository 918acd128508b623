"""What a reader understood of a file, and what it did not use, for whoever listens."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, NamedTuple

Kind = Literal["understood", "unused", "doubt"]


class Remark(NamedTuple):
    """One sentence: how something was `understood`, what is `unused`, or what is in `doubt`."""

    kind: Kind
    text: str
    file: str | None = None

    def __str__(self) -> str:
        return f"{self.file}: {self.text}" if self.file else self.text


_heard: ContextVar[list[Remark] | None] = ContextVar("remarks", default=None)


def remark(kind: Kind, text: str, file: str | None = None) -> None:
    """Say something of a file. If nothing is `listening`, it is logged.

    What holds for many rows is said once, with `rows_named`.
    """
    heard, new = _heard.get(), Remark(kind, text, file)
    if heard is None:
        level = logging.INFO if kind == "understood" else logging.WARNING
        logging.getLogger("lumberviz").log(level, "%s", new)
    elif new not in heard:
        heard.append(new)


@contextmanager
def listening() -> Iterator[list[Remark]]:
    """Collects the remarks that are made in this context, and keeps them from outer listeners."""
    heard: list[Remark] = []
    token = _heard.set(heard)
    try:
        yield heard
    finally:
        _heard.reset(token)


def rows_named(numbers: list[int]) -> str:
    """`row 4`, or `rows 4, 7 to 9 and 12`."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    words = [str(low) if low == high else f"{low} to {high}" for low, high in runs[:20]]
    if rest := sum(high - low + 1 for low, high in runs[20:]):
        words.append(f"{rest:,} more")
    listed = f"{', '.join(words[:-1])} and {words[-1]}" if words[1:] else words[0]
    return f"row {listed}" if len(set(numbers)) == 1 else f"rows {listed}"
