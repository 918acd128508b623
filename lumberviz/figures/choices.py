"""What a user may ask of an exported picture. It loads no drawing code."""

from typing import NamedTuple

PICTURES = ("plan", "bucking", "logs", "exploded-stem", "section", "lengthwise", "exploded")
# The pictures that show one log.
OF_ONE_LOG = ("section", "lengthwise", "exploded")
# In millimetres, and in characters.
NARROWEST, WIDEST, LONGEST_TITLE = 50, 2000, 200


class Figure(NamedTuple):
    """One of `PICTURES`, of log number `log` from 1, and `width` millimetres wide on paper."""

    picture: str | None = None
    log: int | None = None
    title: str = ""
    width: float | None = None

    @property
    def replaces_cut_sheet(self) -> bool:
        """Whether a PDF is to hold the picture alone."""
        return self.picture is not None or self.width is not None


USUAL = Figure()
