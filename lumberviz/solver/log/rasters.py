"""A price list on the raster that bounds a log in a range of poses."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lumberviz.model.methods.method import Layout, Method, Stage
from lumberviz.model.runs import HAIR, Run, span_of
from lumberviz.solver.kernels.raster import MARGIN, SHELF, SHELVES, Notes, most_points
from lumberviz.solver.kernels.records import FULL, Floats, Ints, Records, record
from lumberviz.solver.kernels.silhouettes import FOR_CORE, FOR_WOOD
from lumberviz.solver.kernels.tiles import ROWS, TILE, place
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.prices import Prices

Flags = NDArray[np.bool_]
#: What may lie in one place: a board or a run of them, from the first one's start to the last
#: one's end. Each unbroken stretch of it is at least `least` long.
_RUN = record(real="thickness width wane span least gain", flags="clear slab")
MOST_SPANS, _MOST_RUNS = 16, 4000
_SIZES_TRIED, _MOST_CELLS, _MOST_WORK = 16, 8_000_000, 2_000_000
# One of work is a tile in a row, or so many passes over a cell.
_LEAST_WORK, _PASSES_PER_WORK = 8000, 200
# A step is up to so many times the finest, where that leaves less of the sizes over.
_COARSEST = 1.5
# Sizes shrink by this much, so that no rounding loses a board.
_SPARE = 1e-4


class Raster(NamedTuple):
    """Tiles on `size` steps of `step` millimetres, and the gain that a `point` stands for.

    Its rounding adds roughly the share `doubt` to a bound, and it takes so many `sheets` of space.
    With none, it bounds nothing. Its `work` is roughly in proportion to the time that it takes.
    """

    size: int
    step: float
    point: float
    doubt: float
    sides: Records
    cants: Records
    sheets: int
    work: int


def fullest_layout(method: Method) -> Layout | None:
    """The layout that has all of a method's patterns, if a raster can bound it."""
    layout = method.layouts[-1]
    loose = {stage._replace(shoulder="") for stage in layout}
    sides, cants = ([stage for stage in loose if stage.cant == cant] for cant in (False, True))
    if len(sides) != 1 or len(cants) > 1 - sides[0].ripped or not all(c.ripped for c in cants):
        return None
    faces = [(stage.cant, stage.shoulder) for stage in layout]
    if method.shouldered and faces != [(0, ""), (1, "over"), (1, "under"), (0, "under")]:
        return None
    # Without a shoulder, a pattern's mirror image has to be a pattern too.
    if not method.shouldered and layout != layout[::-1]:
        return None
    for other in method.layouts:
        rest = (stage._replace(shoulder="") for stage in layout)
        if other != layout and not all(stage in rest for stage in other):
            return None
    return layout


class Rasters:
    """The runs that pay in logs of one length, on rasters of any size.

    `spans` has, for each silhouette, its runs' span and the least length of an unbroken stretch of
    them. `weights` says roughly what wood and core count for in each.
    """

    def __init__(self, prices: Prices, layout: Layout) -> None:
        self._rules, self._layout, self._density = prices.catalogue.rules, layout, prices.density
        self._stages = np.array([stage.cant for stage in layout], dtype=np.int64)
        self._side = next(stage for stage in layout if not stage.cant)
        self.shouldered = bool(self._rules.sawing.shouldered)
        self._runs = runs = _runs(prices)
        spans, self._span_of = np.unique(runs[["span", "least"]], return_inverse=True)
        #: Whether they are few enough for a raster to take.
        self.are_few = len(spans) <= MOST_SPANS and len(runs) <= _MOST_RUNS
        self.spans: list[tuple[float, float]] = spans.tolist()
        rates, best = runs["gain"] / runs["thickness"] / runs["width"], np.zeros((len(spans), 2))
        np.maximum.at(best[:, FOR_WOOD], self._span_of, rates)
        np.maximum.at(best[:, FOR_CORE], self._span_of, rates * ~runs["clear"])
        best = np.maximum.accumulate(best)
        best[:, FOR_CORE] = (best[:, FOR_WOOD] - best[:, FOR_CORE]) / 2
        # Short runs seldom find room for all that their wood might hold.
        best *= (best[:, [FOR_WOOD]] / best.max()) ** 2
        self.weights: Floats = np.maximum(np.diff(best, axis=0, prepend=0.0), 0.0)
        self._made: dict[tuple[int, float], Raster] = {}

    def raster(self, size: int, reach: float) -> Raster:
        """One of at most `size` steps, for wood within `reach` of its middle, across and up."""
        if (size, reach) not in self._made:
            self._made[size, reach] = self._raster(size, reach)
        return self._made[size, reach]

    def most_gain(self, raster: Raster, edges: Floats, halt: Ints) -> float:
        """What no pattern beats in silhouettes that are measured in the raster's steps."""
        size = raster.size
        if not raster.sheets:
            return math.inf
        flat = np.empty(raster.sheets * (size + 1) * (size + 3 * MARGIN), dtype=np.int16)
        line, widths = np.empty((2, size + 1), dtype=np.int64)
        notes = Notes(line, widths, np.empty(size + 1, SHELF))
        count, rooms = len(raster.sides), np.empty((6, size))
        fits = np.empty((count + len(raster.cants), ROWS + 1, size), dtype=np.int16)
        place(raster.sides, edges, rooms, fits[:count])
        place(raster.cants, edges, rooms, fits[count:])
        ripped, shouldered = self._side.ripped, self.shouldered
        points = most_points(
            raster.sides, raster.cants, self._stages, ripped, shouldered, fits, flat, notes, halt
        )
        return points * raster.point if points < FULL else math.inf

    def _raster(self, size: int, reach: float) -> Raster:
        rules, runs = self._rules, self._runs
        # Only where the edger makes every cut between the boards of a flitch is its kerf sure.
        by_edger = not self._stages.any() and rules.max_edge is None
        gap = rules.edging_kerf if by_edger else min(rules.kerf, rules.edging_kerf)
        room = 2 * (reach + max(rules.kerf, gap))
        sizes = np.r_[runs["thickness"], runs["width"]]
        step, doubt = _best_step(np.r_[sizes + rules.kerf, sizes + gap] - 2 * _SPARE, room, size)
        size, point = math.ceil(room / step), self._density * room**2 / FULL

        def tiles(upright: Flags, flat: Flags, gap: float) -> Records:
            turned = np.repeat([False, True], len(runs))
            lying = np.flatnonzero(np.r_[upright, flat])
            own, turned, made = runs[lying % len(runs)], turned[lying], np.zeros(len(lying), TILE)
            for axis, count, kerf, wide in (
                ("x", "columns", rules.kerf, turned),
                ("y", "rows", gap, ~turned),
            ):
                side = np.where(wide, own["width"], own["thickness"])
                made[f"d{axis}"], made[count] = side / step, (side + kerf - _SPARE) // step
                made[f"wane_{axis}"] = side * own["wane"] / step
            made["span"], made["clear"] = self._span_of[lying % len(runs)], own["clear"]
            made["slab"] = own["slab"]
            made["points"] = np.minimum(own["gain"] // point + 1, FULL)
            made = made[(made["columns"] <= size) & (made["rows"] <= size)]
            made["shelf"] = np.unique(made["rows"], return_inverse=True)[1]
            made = made[np.argsort(made["columns"], kind="stable")]
            made["order"] = np.lexsort((made["wane_y"], made["dy"], made["span"]))
            return made

        # A slab is a whole flitch, and is never ripped from a wider one.
        side, slabs, boards = self._side, runs["slab"], ~runs["slab"]
        ripped = next((stage for stage in self._layout if stage.ripped), Stage())
        edged = boards & (not side.ripped)
        sides = tiles((slabs | edged) & side.upright, edged & side.flat, gap)
        cants = tiles(
            boards & ripped.upright, boards & ripped.flat, rules.kerf if ripped.cant else gap
        )
        shelves = max(len(np.unique(cants["rows"])), len(np.unique(sides["columns"])))
        passes = len(np.unique(cants["columns"])) * len(np.unique(cants["rows"]))
        passes += _PASSES_PER_WORK // 3 * (1 + self.shouldered)
        work = _LEAST_WORK + size * (len(sides) + len(cants) + size * passes // _PASSES_PER_WORK)
        too_coarse = sizes.min() + min(rules.kerf, gap) - _SPARE < step
        if too_coarse or shelves * size**2 > _MOST_CELLS or work > _MOST_WORK:
            return Raster(size, step, point, 1.0, sides[:0], cants[:0], 0, _LEAST_WORK + len(runs))
        return Raster(size, step, point, doubt, sides, cants, SHELVES + shelves, work)


def _runs(prices: Prices) -> Records:
    pieces, gains = prices.catalogue.pieces, prices.gains
    shapes = pieces[["thickness", "width", "wane", "length", "clear", "slab"]].tolist()
    found = [
        (thickness, width, wane, length, length, gain, clear, slab)
        for (thickness, width, wane, length, clear, slab), gain in zip(shapes, gains, strict=True)
        if gain > 0
    ]
    for family in prices.families:
        thickness, width, *_, slab = shapes[min(family.pieces)]
        found += [
            (thickness, width, family.wane, span, least, gain, family.clear, slab)
            for span, least, gain in _rows_of_boards(family.runs.runs, prices.catalogue)
        ]
    return np.array(found, dtype=_RUN)


def _rows_of_boards(runs: Sequence[Run], catalogue: Catalogue) -> Iterator[tuple[float, ...]]:
    """The span, least stretch and gain of enough rows of two or more boards to beat all others.

    A row that may be broken counts even if one board beats it, as that needs the wood in between.
    """
    crosscut, most = catalogue.rules.crosscut, 0.0
    # A break takes a trim in place of a cross-cut.
    breakable = catalogue.room + crosscut - catalogue.rules.trim - HAIR
    yield from ((r.span, r.span, r.gain) for r in runs if r.boards[1:] and r.span >= breakable)
    singles = [run for run in runs if not run.boards[1:]]
    rows = [
        (span_of((a.span, b.span), crosscut), a.gain + b.gain) for a, b in product(singles, runs)
    ]
    for span, gain in sorted(rows, key=lambda row: (row[0], -row[1])):
        if gain > most and span < breakable and span <= catalogue.room + HAIR:
            most = gain
            yield span, runs[0].span, gain


def _best_step(pitches: Floats, room: float, size: int) -> tuple[float, float]:
    """A step that goes into the room at most `size` times, and the share of wood that it adds.

    Across and up, each pitch loses what is left over from its steps, and the log about half a step.
    """
    sizes, counts = np.unique(np.minimum(pitches, room), return_counts=True)
    finest, tried = room / size, sizes[np.argsort(-counts / sizes)[:_SIZES_TRIED]].tolist()
    parts = [p / np.arange(int(p / finest / _COARSEST) + 1, int(p / finest) + 1) for p in tried]
    steps = np.concatenate([[finest], *parts])
    left_over = (counts / sizes) @ ((sizes[:, None] + _SPARE / 2) % steps) / counts.sum()
    added = 2 * left_over + 1.5 * steps / room
    return float(steps[added.argmin()]), float(added.min())
