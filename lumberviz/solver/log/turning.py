"""The turns that a log's end makes worth trying, and the one at which its marks spoil least."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from lumberviz.model import flaws
from lumberviz.model.plan import Log
from lumberviz.model.stem import Floats
from lumberviz.solver.log.needs import End, Shape

_STEP = 15
#: An outline is also tried this far to either side of its best turn so far.
NUDGES = _STEP / 2, _STEP / 4
# So many of the longest sides of an outline, and of marks, are laid along the saw and across it.
_FLUSH = 3
# A side is long if it has this share of the whole way round.
_LONG = 0.08


def distinct(angles: Iterable[float]) -> list[float]:
    """In degrees under 180, each once."""
    return list(dict.fromkeys(round(float(angle) % 180, 9) % 180 for angle in angles))


def _bearings(shapes: Sequence[Shape], least_share: float = 0.0) -> list[float]:
    """The turns that put the longest sides along the saw, and then across it."""
    sides = [side for shape in shapes for side in np.diff(shape, append=shape[0]).tolist()]
    least = least_share * sum(map(abs, sides))
    long = sorted((side for side in sides if abs(side) > least), key=lambda side: -abs(side))
    along = distinct(np.angle(long, deg=True) + 90)[:_FLUSH]
    return [*along, *(angle + 90 for angle in along)]


def telling_turns(end: End) -> list[float]:
    """The turns that square the saw to the pith, to marks, and to the flats of an outline."""
    angles = [float(np.angle(end.pith, deg=True)) + turn for turn in (0, 90)] if end.pith else []
    # Of a bad face, the sides that matter are the two from the pith.
    rays = [(mark[0], mark[side]) for mark in end.marks for side in (1, -1)]
    return distinct(
        [*angles, *_bearings(rays), *_bearings([end.outline] * bool(end.outline), _LONG)]
    )


def turns(end: End) -> list[float]:
    """The turns to try for a straight log that is round but for its end."""
    if not (end.marks or end.outline):
        # The other turns are mirror images of these.
        first = np.angle(end.pith, deg=True)
        return distinct(first + np.r_[0, 90, _STEP:90:_STEP]) if end.pith else [0.0]
    return distinct([0, 90, *telling_turns(end), *range(0, 180, _STEP)])


def spoilt(log: Log, marks: Sequence[flaws.Points], angles: Sequence[float]) -> Floats:
    """The cubic metres of a log's boards that marks run through, at each of these turns.

    It is infinite where one of them is clear.
    """
    back = np.exp(-1j * np.radians(angles))[:, None]
    hit = np.any([flaws.touched(log.boards, mark * back) for mark in marks], axis=0)
    volumes = hit @ [board.volume for board in log.boards]
    clear = (hit & [board.product.clear for board in log.boards]).any(axis=1)
    return np.where(clear, np.inf, volumes.round(12))


def spun(log: Log, marks: Sequence[flaws.Points], freely: bool) -> Log:
    """A log at the turn that spoils least: any, if it turns `freely`, or else half way round."""
    angles = [log.rotation, log.rotation + 180]
    if freely:
        square = telling_turns(End(marks=tuple(map(tuple, marks))))
        angles = [*square, *(angle + 180 for angle in square), *angles, *range(360)]
    least = spoilt(log, marks, angles)
    return replace(log, rotation=float(angles[least.argmin()])) if least.min() < np.inf else log
