"""Where along one log its boards may lie. Each berth is a section for the kernels."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model import runs
from lumberviz.model.runs import HAIR, Stretch
from lumberviz.model.stem import Floats, Stem
from lumberviz.solver.kernels.records import FAR
from lumberviz.solver.log.pattern import Berth, Pattern
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.rows import Rooms, Rows, spans_of_runs

_MOST_SPANS, _MOST_LEVELS = 48, 32
# On a bent or oval log, a further berth is tried if it has this many more millimetres of wood.
_WORTH_TRYING = 3.0
_WAYS = np.exp(2j * np.pi * np.arange(12) / 12)


class Berths(NamedTuple):
    """A log's berths, and `prices` with a piece for all that may lie in each.

    The `usual` ones are the first for each product's length. If they are not `complete`, a pattern
    that they do not allow may be better.
    """

    each: list[Berth]
    usual: list[int]
    prices: Prices
    rows: Rows | None = None
    complete: bool = True

    @property
    def key(self) -> bytes:
        """Equal where the same pieces are offered in each berth."""
        return repr((self.rows.rooms, self.complete)).encode() if self.rows else b""

    def sawn(self, pattern: Pattern) -> Pattern:
        """A pattern that was sawn at these prices, for those of single boards."""
        bound = pattern.bound if self.complete else FAR
        return pattern._replace(rows=self.rows.rows if self.rows else (), bound=bound)


def berths(
    wood: Stem,
    whole: Stretch,
    axis: tuple[complex, complex],
    prices: Prices,
    check: Callable[[], None],
) -> Berths:
    """The berths of the log along `whole`, whose saw line runs between the points of `axis`."""
    rules, lengths = prices.catalogue.rules, prices.catalogue.lengths
    if not rules.short_boards:
        return Berths([(whole,)] * len(lengths), list(range(len(lengths))), prices)
    room = whole[1] - whole[0] - rules.trim
    spans = sorted(span for span in spans_of_runs(prices) - set(lengths) if span <= room + HAIR)
    complete = len(spans) <= _MOST_SPANS and all(f.runs.complete for f in prices.families)
    if len(spans) > _MOST_SPANS:
        even = np.searchsorted(spans, np.linspace(spans[0], spans[-1], _MOST_SPANS))
        spans = [spans[index] for index in np.unique(even)]
    spans = sorted({*spans, *lengths}, reverse=True)
    shape = None if runs.plain(wood) else _Shape(wood, whole, axis)
    found: list[tuple[Rooms, Berth]] = []
    for span in spans:
        check()
        own = runs.stretches(wood, whole, span + rules.trim)
        found += [((span,), (stretch,)) for stretch in (shape.unlike(own) if shape else own)]
    gap = max(rules.crosscut - rules.trim, 0.0)
    halves = [span for span in spans if span + spans[-1] + rules.trim + gap <= room + HAIR]
    if shape and prices.families:
        found += shape.at_both_ends(halves[::-1], rules.trim, gap)
    elif wood.swells and prices.families and halves:
        trimmed = [span + rules.trim for span in halves]
        levels = list(_past_waists(wood, whole, trimmed))
        complete &= len(levels) <= _MOST_LEVELS
        for parts in levels[:: -(-len(levels) // _MOST_LEVELS) or 1]:
            berth, whole_use = _apart(parts, trimmed, gap)
            complete &= whole_use
            if berth[1:]:
                found.append((tuple(round(b - a - rules.trim, 6) for a, b in berth), berth))
    if rules.grid:
        # The first berth places the grid, which must not move with the prices or the pins.
        found.sort(key=lambda own: own[0] != (lengths[0],))
    rooms = tuple(own for own, _ in found)
    usual = [rooms.index((length,)) for length in lengths]
    rows = Rows.of(prices, rooms)
    return Berths([berth for _, berth in found], usual, rows.prices, rows, complete)


def _past_waists(wood: Stem, whole: Stretch, lengths: Sequence[float]) -> Iterator[list[Stretch]]:
    """The parts of a round log that are thick enough, wherever that lets one take a new length."""
    levels: set[float] = set()
    for length in lengths:
        least = np.r_[0, runs.thicknesses(wood, whole, length)[1].round(10), 0]
        levels.update(least[1:-1][(least[1:-1] >= least[:-2]) & (least[1:-1] >= least[2:])])
    for level in sorted(levels, reverse=True):
        parts = runs.thick_stretches(wood, whole, level)
        if len(parts := [(a, b) for a, b in parts if b - a >= min(lengths) - HAIR]) > 1:
            yield parts


def _apart(parts: Sequence[Stretch], lengths: Sequence[float], gap: float) -> tuple[Berth, bool]:
    """The longest of `lengths` in each part, a gap apart, and whether the gaps shortened none."""
    stretches: list[Stretch] = []
    whole_use = True
    for low, high in parts:
        start = max(low, stretches[-1][1] + gap) if stretches else low
        free, left = (
            max((length for length in lengths if length <= high - first + HAIR), default=0.0)
            for first in (low, start)
        )
        whole_use &= left == free
        stretches += [(start, start + left)] * bool(left)
    return tuple(stretches), whole_use


class _Shape:
    """Roughly how far a bent or oval log reaches from its saw line, all round."""

    def __init__(self, wood: Stem, whole: Stretch, axis: tuple[complex, complex]) -> None:
        rows = wood.at(np.union1d(wood.between(*whole).heights, np.linspace(*whole, 65)))
        centres = rows.xs + 1j * rows.ys - np.interp(rows.heights, whole, axis)
        across, up = np.outer(rows.diameters, _WAYS.real), np.outer(rows.diameters2, _WAYS.imag)
        self._reach = np.outer(centres, _WAYS.conj()).real + np.hypot(across, up) / 2
        self._heights, self._whole = rows.heights, whole

    def _of(self, start: float, end: float) -> Floats:
        first, last = np.searchsorted(self._heights, (start + HAIR, end - HAIR))
        reach: Floats = self._reach[max(first - 1, 0) : last + 1].min(axis=0)
        return reach

    def unlike(self, stretches: Sequence[Stretch]) -> list[Stretch]:
        """The first, and those that have wood which the ones before lack."""
        kept, reach = [], np.full(len(_WAYS), -np.inf)
        for stretch in stretches:
            if ((own := self._of(*stretch)) > reach + _WORTH_TRYING).any():
                kept.append(stretch)
                reach = np.maximum(reach, own)
        return kept

    def at_both_ends(
        self, spans: Sequence[float], trim: float, gap: float
    ) -> Iterator[tuple[Rooms, Berth]]:
        """Pairs of stretches at the ends, where they share wood that the middle lacks."""
        start, end = self._whole
        for span in spans:
            butt, top = (start, start + span + trim), (end - span - trim, end)
            shared = np.minimum(self._of(*butt), self._of(*top))
            more = (shared > self._of(start, end) + _WORTH_TRYING).any()
            if more and butt[1] + gap <= top[0]:
                yield (span, span), (butt, top)
