"""The best pattern in one section, by any method."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from lumberviz.model.methods.method import Layout
from lumberviz.solver.assumptions import Assumptions
from lumberviz.solver.kernels.records import ELLIPSE, FAR, Ints, Records, Task
from lumberviz.solver.log.catalogue import TICK, Rounding
from lumberviz.solver.log.gang import counted, is_counted, overruns
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.running import STATES, run, run_circles
from lumberviz.solver.log.section import TINY, Section, circle
from lumberviz.solver.log.shoulder import Shoulders
from lumberviz.solver.log.tables import Tables

# Fine cells pay best where one pass bounds every kind of flitch, from its place outwards.
_COARSE_CELLS, _FINE_CELLS = 20, 52
_TRUE_SIZES = Rounding()
_CIRCLE = circle(1.0, None)
_NO_EDGES = np.zeros(0, dtype=np.int64)
_COARSE_UNITS = (0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, math.inf)


class Begun:
    """What a search of one section has found, so that the same solve can search it more closely."""

    def __init__(self) -> None:
        self.layouts: dict[Hashable, Pattern | Shoulders | None] = {}

    @property
    def bytes(self) -> int:
        """Roughly what it holds."""
        return sum(each.bytes for each in self.layouts.values() if isinstance(each, Shoulders))


def saw_section(
    prices: Prices,
    section: Section,
    halt: Ints,
    floor: int = 0,
    layouts: Sequence[Layout] = (),
    tolerance: float = 0.0,
    begun: Begun | None = None,
) -> Pattern:
    """The best pattern in a section. It has no boards if none scores above `floor`.

    It has one of `layouts`, which are the method's unless they are given. Shoulders are tried only
    until the bound is within `tolerance` of the score, as a share. What is `begun` is gone on with.
    """
    rules = prices.catalogue.rules
    layouts, begun = layouts or rules.sawing.layouts, begun or Begun()
    by_method = partial(_by_method, prices, layouts, halt, floor, tolerance, begun)

    def on_grid(unit: float) -> Rounding:
        # A grid that is centred on the pith needs half cells, for pieces that lie across the pith.
        return Rounding(unit / 2 if rules.symmetric and unit != TICK else unit, unit)

    pattern = by_method(section, on_grid(rules.grid or TICK))
    if pattern is not None:
        return pattern
    # There are too many ways to add up the sizes. A fine grid bounds their number.
    reach = float(max(section.ellipses["reach"].max(), section.ellipses["chord"].max()))
    coarse = next(unit for unit in _COARSE_UNITS if unit * STATES > 2.2 * reach)
    while pattern is None:
        rounding = on_grid(math.ceil(coarse / rules.grid) * rules.grid if rules.grid else coarse)
        pattern = by_method(section, rounding)
        coarse *= 2
    easier = None
    if rounding.unit <= prices.catalogue.pieces["thickness"].min():
        grown = section.grown(3 * rounding.unit)
        easier = by_method(grown, rounding._replace(optimistic=True))
    return pattern._replace(bound=FAR if easier is None else easier.bound)


def circles_task(
    prices: Prices, halt: Ints, floor: int
) -> Callable[[Sequence[float]], list[Pattern]] | None:
    """What `saw_section` does, for straight, round logs of many diameters in one call.

    None unless their tasks differ only in size.
    """
    rules = prices.catalogue.rules
    layout, *others = rules.sawing.layouts
    if others or rules.grid or rules.core or rules.blades or any(s.shoulder for s in layout):
        return None
    tables = prices.tables(layout, _TRUE_SIZES)
    task = prices.circles.get(layout) or _alike_task(prices, layout, tables, _CIRCLE, (0.0, 0.0))

    def saw(diameters: Sequence[float]) -> list[Pattern]:
        radii = np.array([max(each / 2, TINY) / TICK for each in diameters])
        found: list[Pattern] = []
        while len(found) < len(radii):
            more = run_circles(task, tables, radii[len(found) :], floor, halt)
            found += more or [saw_section(prices, circle(diameters[len(found)], None), halt, floor)]
        return found

    return None if task.stagger else saw


def _by_method(
    prices: Prices,
    layouts: Sequence[Layout],
    halt: Ints,
    floor: int,
    tolerance: float,
    begun: Begun,
    section: Section,
    rounding: Rounding,
) -> Pattern | None:
    """The best pattern of any layout. None if a list outgrew the scratch space."""
    rules, best, bound = prices.catalogue.rules, None, 0
    origin = (
        section.grid_origin(rounding.tick) if rules.grid and not rules.symmetric else (0.0, 0.0)
    )
    waiting = list(layouts)
    while waiting:
        layout = waiting.pop(0)
        shouldered = any(stage.shoulder for stage in layout)
        # Boards that overhang the cant on one side make a pattern lopsided.
        if rules.symmetric and shouldered:
            continue
        least = best.score if best else floor
        if (key := (layout, rounding, least)) not in begun.layouts:
            tables = prices.tables(layout, rounding)
            task = _alike_task(prices, layout, tables, section, origin)
            if shouldered:
                scans = _assumptions(prices, tables, section, origin).shoulders_scan
                # The mill's limits may narrow a cant, and leave the second face free.
                alone = bool(rules.blades) or layout not in rules.sawing.layouts
                begun.layouts[key] = Shoulders(task, tables, least, halt, scans, alone)
            else:
                begun.layouts[key] = run(task, tables, least, halt)
        search = begun.layouts[key]
        pattern = search.best(tolerance) if isinstance(search, Shoulders) else search
        if pattern is None:
            return None
        # Counting is slow, so it is done only where the gang has too few blades for the best.
        if overruns(pattern, rules) and not is_counted(layout, rules):
            waiting[:0] = counted(layout, rules)
            continue
        bound = max(bound, pattern.bound)
        best = pattern if best is None or pattern.score > best.score else best
    assert best is not None
    return best._replace(bound=bound, origin=origin)


def bound_ellipse(
    prices: Prices, section: Section, halt: Ints, floor: int, slack: int, hasty: bool
) -> int:
    """A score that no pattern beats in one centred ellipse, however its boards are staggered.

    It is `floor` if none beats that. Else it is within `slack` of the best, unless it is `hasty`.
    The method has no shoulder, the rules no cost per cut, and boards heed only bark and core.
    """
    bound = floor
    for layout in prices.catalogue.rules.sawing.layouts:
        tables = prices.tables(layout, Rounding())
        task = _task(prices, tables, section, (0.0, 0.0))
        ((_, _, reach, chord, shear),) = task.ellipses.tolist()
        apex = math.ceil(abs(shear) * reach**2 / math.hypot(chord, shear * reach))
        core = task.core[: int(task.items["clear"].any())]
        if not task.concentric:
            stagger = max(apex, math.ceil(core["radius"].max(initial=0)))
            task = task._replace(slides=bool(stagger), stagger=stagger, core=core)
        task = task._replace(slack=slack, hasty=hasty)
        pattern = run(task, tables, bound, halt)
        bound = max(bound, pattern.bound) if pattern else FAR
    return bound


def _assumptions(
    prices: Prices, tables: Tables, section: Section, origin: tuple[float, float]
) -> Assumptions:
    symmetric, own = prices.catalogue.rules.symmetric, prices.catalogue.assumptions
    # The section of a symmetric pattern is the wood that it has in common with its reflections.
    lopsided = section.lopsided and not symmetric
    slants = lopsided and own.thinnest_bounds and section.centred
    slants = slants and not (tables.kinds["over"] | tables.kinds["under"]).any()
    traits = {
        "pinned boards": prices.pins,
        "a pith off the middle": origin[0] or (section.off_middle and not symmetric),
        "a lopsided section": lopsided and not slants,
        "a slanting ellipse": slants,
    }
    return own.given(*(trait for trait, there in traits.items() if there))


def _alike_task(
    prices: Prices, layout: Layout, tables: Tables, section: Section, origin: tuple[float, float]
) -> Task:
    """As `_task`, but sooner for a bare circle, whose task differs from another's only in size."""
    radius = section.bare_radius / TICK if tables.rounding == _TRUE_SIZES else 0.0
    earlier = prices.circles.get(layout) if radius else None
    if earlier is None:
        task = _task(prices, tables, section, origin)
        if radius and not task.stagger:
            prices.circles[layout] = task
        return task
    reach, ellipses = math.ceil(radius), np.array([(0.0, 0.0, radius, radius, 0.0)], ELLIPSE)
    return earlier._replace(
        ellipses=ellipses, spans=earlier.spans.copy(), overhang=-reach, reach=reach
    )


def _task(prices: Prices, tables: Tables, section: Section, origin: tuple[float, float]) -> Task:
    rules, rounding, items = prices.catalogue.rules, tables.rounding, tables.items
    assumed = _assumptions(prices, tables, section, origin)
    seen = section.in_ticks(origin, rounding.tick)
    reach, pin_edges = _reach(seen.ellipses, seen.starts), _NO_EDGES
    if prices.pins:
        items, pinned = items.copy(), items["pinned"]
        for field, zero in zip(("pin_x", "pin_y"), origin, strict=True):
            items[field] = np.rint((items[field] * TICK - zero) / rounding.tick)
        lefts = items["pin_x"][pinned]
        pin_edges = np.unique([lefts, lefts + items["dx"][pinned]])
    # Only there can it be worked out where a board may slide to.
    concentric = rounding.tick == TICK and section.concentric
    # The bounds on staggered flitches fall in no order.
    inwards = assumed.nearer_pith_is_better and assumed.boards_line_up
    stagger = 0 if assumed.boards_line_up else reach
    if assumed.boards_line_up and not inwards:
        core = seen.core["radius"].max(initial=0) if items["clear"].any() else 0
        stagger = max(math.ceil(core), int(np.abs(pin_edges).max(initial=0)))
    shares = inwards and not rules.symmetric and len(seen.starts) == 2
    return Task(
        items=items,
        kinds=tables.kinds,
        ellipses=seen.ellipses,
        starts=np.array(seen.starts, dtype=np.int64),
        core=seen.core,
        piths=seen.piths,
        edges=seen.edges,
        spans=seen.scratch(),
        shoulder=(0, 0),
        overhang=-reach,
        pin_edges=pin_edges,
        stages=tables.stages,
        first_cells=_FINE_CELLS if shares else _COARSE_CELLS,
        hasty=False,
        middle=-origin[0] / rounding.tick,
        reach=reach,
        kerf=tables.kerf,
        # With rounded sizes, cuts that are shared may seem not to be. So a bound leaves them out.
        cut=0 if rounding.optimistic else prices.cut,
        stagger=stagger if concentric else 0,
        symmetric=rules.symmetric,
        halves_mirror=assumed.halves_mirror or rules.symmetric,
        nearer_pith_is_better=inwards,
        tallest_in_middle=assumed.tallest_in_middle,
        circular=rounding.tick == TICK and section.circular,
        concentric=concentric,
    )


def _reach(ellipses: Records, starts: list[int]) -> int:
    """How far from the saw line there is wood, across or up."""
    rows = ellipses.tolist()
    return math.ceil(
        max(
            min(
                max(abs(x) + reach, abs(y) + math.hypot(chord, shear * reach))
                for x, y, reach, chord, shear in rows[first:last]
            )
            for first, last in pairwise(starts)
        )
    )
