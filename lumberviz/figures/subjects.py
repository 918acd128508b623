"""The kinds of thing that are exported: a picture, a document, or a series of pictures."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from lumberviz.figures.scene.shapes import Picture, Scene


class Paged(NamedTuple):
    """A document: `pages(style, paper)` gives its pages.

    If it `takes_words`, `pages` also has the keywords `title` and `caption`.
    """

    name: str
    pages: Callable[..., Iterable[Scene]]
    takes_words: bool = False


class Series(NamedTuple):
    """Pictures that make a file each, or the frames of one, each shown for `pace` milliseconds."""

    name: str
    pictures: Sequence[Picture]
    pace: int = 0


Subject = Picture | Paged | Series
