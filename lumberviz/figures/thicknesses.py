"""The thicknesses of pieces, written along one side of a log's end."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from lumberviz.figures.scene.fonts import LINE, width_of
from lumberviz.figures.scene.shapes import Scene


class Span(NamedTuple):
    """Where on the page so many `pieces` of one thickness lie side by side."""

    low: float
    high: float
    text: str
    pieces: int = 1

    @classmethod
    def between(cls, one: float, other: float, text: str) -> "Span":
        """One piece. Those that two cants share come out equal."""
        return cls(round(min(one, other), 1), round(max(one, other), 1), text)

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def note(self) -> tuple[float, str]:
        """Its place and its label, for `callouts`."""
        return self.middle, f"{self.pieces} × " * (self.pieces > 1) + self.text


def uncrowded(pieces: Iterable[Span], side: str, size: float) -> list[Span]:
    """The pieces in order. If type of `size` would be crowded, equal neighbours become one span."""
    spans = sorted(set(pieces))

    def crowded(one: Span, other: Span) -> bool:
        needs = width_of(one.text + other.text) / 2 + 1 if side == "bottom" else LINE
        return other.middle - one.middle < size * needs

    if not any(crowded(*pair) for pair in pairwise(spans)):
        return spans
    runs = spans[:1]
    for before, span in pairwise(spans):
        if span.text == before.text and -0.2 < span.low - before.high < span.high - span.low:
            runs[-1] = runs[-1]._replace(high=span.high, pieces=runs[-1].pieces + 1)
        else:
            runs.append(span)
    return runs


def draw_brackets(scene: Scene, side: str, edge: float, spans: Iterable[Span]) -> None:
    """A bracket along `edge` for each span, open towards the log."""
    tips = edge + (3 if side == "left" else -3)
    brackets = [[(s.low, tips), (s.low, edge), (s.high, edge), (s.high, tips)] for s in spans]
    if side != "bottom":
        brackets = [[(y, x) for x, y in bracket] for bracket in brackets]
    scene.lines(brackets, scene.inks.soft, 0.5)
