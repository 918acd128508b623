"""An exercise's scores in words."""

import math
from collections.abc import Sequence
from statistics import fmean

from lumberviz.model.scores import Key, Score
from lumberviz.model.units import Units, counted, decimal

HEADER = ("Name", "Score", "Answer", "Best", "File", "Note")


def percent(share: float) -> float:
    """To one decimal, at which only full marks are 100."""
    rounded = round(100 * share, 1)
    return 99.9 if rounded == 100 and share < 1 and not math.isclose(share, 1) else rounded


def amount(number: float, key: Key, units: Units) -> str:
    """An answer: as money, unless the teacher asked for a number of their own."""
    return units.money(number) if key.money else decimal(number, 6)


def score_rows(scores: Sequence[Score], units: Units) -> list[list[str]]:
    """A header, and a row for each file."""
    rows = [list(HEADER)]
    for score in scores:
        figures = ["–", "", ""]
        if score.key and score.share is not None and score.given is not None:
            amounts = (amount(own, score.key, units) for own in (score.given, score.key.number))
            figures = [f"{percent(score.share):.1f}%", *amounts]
        rows.append([score.name, *figures, score.file, score.note])
    return rows


def about_scores(scores: Sequence[Score]) -> str:
    """`12 answers marked, with a mean of 91.0%. 1 file not marked.`"""
    shares = [score.share for score in scores if score.share is not None]
    mean = f", with a mean of {percent(fmean(shares)):.1f}%" if len(shares) > 1 else ""
    left = len(scores) - len(shares)
    rest = f" {counted(left, 'file')} not marked." * bool(left)
    return f"{counted(len(shares), 'answer')} marked{mean}.{rest}"
