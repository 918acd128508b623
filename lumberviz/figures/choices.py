"""What a user may ask of an exported picture. It loads no drawing code."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from lumberviz.figures.subjects import Subject
    from lumberviz.model.plan import Plan
    from lumberviz.model.units import Units

# In millimetres, in characters, in per cent, and in dots per inch.
NARROWEST, WIDEST = 50, 3000
LONGEST_TITLE, LONGEST_CAPTION = 200, 1000
TYPE_SIZES = 80, 300
DPI = 50, 1200


class Layout(NamedTuple):
    """A picture's words, its sides on paper in millimetres, and its type size in per cent.

    A side that is None is the one that suits the picture.
    """

    title: str = ""
    caption: str = ""
    width: float | None = None
    height: float | None = None
    type_size: int = 100


class Figure(NamedTuple):
    """What to draw of a plan in place of the usual, its layout, and changes to its `Style`.

    `subject` is also told whether an animation is wanted.
    """

    subject: Callable[[Plan, Units, bool], Subject] | None = None
    layout: Layout = Layout()
    looks: Mapping[str, Any] = {}

    @property
    def replaces_pages(self) -> bool:
        """Whether a PDF is to hold one picture, in place of a cut sheet or a book."""
        return self.subject is not None or self.layout._replace(title="", caption="") != Layout()


USUAL = Figure()
