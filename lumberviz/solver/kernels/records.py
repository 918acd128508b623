"""The values that kernels work on.

Positions and sizes are whole numbers of ticks, and scores are whole numbers too, so that exact
fits stay exact and ties are real ties.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Shorts = NDArray[np.int16]
Floats = NDArray[np.float64]
Records: TypeAlias = "np.ndarray[Any, Any]"
Record: TypeAlias = Any

FAR = 1 << 60
#: A score is a price in twelve digits, less this for each cut, so that ties go to fewer cuts.
#: It outweighs the rounding of the prices.
TIE = 32
#: What a pinned board scores: more than any pattern without it.
PIN_BONUS = 1 << 53
#: The bits of what an item needs. Its middle lies in one of eight `SECTORS` round the pith, which
#: run anticlockwise from the one along x. Its heart is `FREE` or `BOXED`. Kernels heed only those.
SECTORS, FREE, BOXED, CENTRE, SIDE = 255, 256, 512, 1024, 2048
RINGS = SECTORS | FREE | BOXED
#: The bits of what a task bounds anew: flitches over the shoulder, those under it, or all.
OVER, UNDER, AFRESH = 1, 2, 4
#: How many places of a flitch are surveyed at once.
LANES = 16
#: Where worths are short numbers of points, one of so many stands for any greater number.
FULL = 2**15 - 1


def record(*, whole: str = "", real: str = "", flags: str = "") -> np.dtype[np.void]:
    """A record with these fields of each type."""
    types = ((whole, np.int64), (real, np.float64), (flags, np.bool_))
    return np.dtype([(name, kind) for names, kind in types for name in names.split()], align=True)


# Pieces along a line.

#: A piece that starts anywhere from `low` to `high` is worth `worth`. Where that is a bound on
#: flitches, it has been seen to be met as far out as `met`.
CELL = record(whole="low high worth met")
#: One sort of piece, from `least` to `most` in size, that is worth what the cells `first` to
#: `last` - 1 say, less `charge`. If its size may vary, it ends from `end_low` to `end_high`.
#: Any number may be used in each stage whose bit is set in `repeats`, and one leads into the stage
#: `enters`. With `middle`, one may lie across the middle of a symmetric line. `origin`, `side` and
#: `tag` are the caller's. `cell` and `state` say how far a sweep has come.
STREAM = record(
    whole="first last least most end_low end_high charge repeats enters origin side tag cell state",
    flags="middle",
)
#: Pieces worth `score` let the next one end at `free`, or anywhere down to the next state's.
#: The last of them is from `cell` of `stream`, and was added to the state `parent`.
STATE = record(whole="free score parent stream cell")
#: A piece of a chain. It starts `at` a place from `low` to `high`. The rest is its stream's.
LINK = record(whole="at size low high worth origin side tag")

# A log's section, and what is sawn from it.

#: The heights `centre_y` + `shear` u +- `chord` sqrt(1 - (u / `reach`)^2), where u is the distance
#: from `centre_x`.
ELLIPSE = record(real="centre_x centre_y reach chord shear")
CIRCLE = record(real="x y radius")
#: A stem's section, `along` a share of its log, with its centre from the saw line.
OVAL = record(real="x y radius_x radius_y along")
#: The pith at the middle of a `section`'s boards (-1: of all), and the box that it stays in all
#: along them. A board's middle keeps a `margin` from the rays at which the grain changes its name.
PITH = record(whole="section", real="x y left right base top margin")
#: A side of a polygon that runs anticlockwise, and whose last side is the one before `end`. The
#: polygon is the `bark`, or else a mark, which is convex and comes after all bark.
EDGE = record(whole="end", real="left right at_left at_right", flags="leftwards bark")
#: A catalogue's `piece` turned one way, and cut from the section numbered `section`. Where sizes
#: are rounded up, its true middle may be off by the `slop`.
ITEM = record(
    whole="dx dy score wane_x wane_y section piece pin_x pin_y needs",
    real="slop_x slop_y",
    flags="flat clear slab pinned",
)
#: Flitches from `width` to `widest` wide, for the items `first` to `last` - 1, which lie `gap`
#: apart. `repeats` and `enters` are as in a stream. The second face of a log that is sawn around
#: is `over` the shoulder, and takes no room across. A kind that `shares` can hold all that the
#: narrower ones with the same `first` can. With `layers`, it holds at most that many boards.
KIND = record(
    whole="width widest first last gap repeats enters layers", flags="cant over under shares"
)
#: An item, with its left side from `x_low` to `x_high`, may start at any height of this cell.
#: From `cover_low` to `cover_high`, the place `better` or one of its own betters would do as well.
PLACE = record(whole="low high worth item x_low x_high better cover_low cover_high")
#: Flitches of a kind that are wider than its `width`, with their inner face from `near` to `far`
#: and their outer face from `outer_near` to `outer_far`, are worth at most `worth`.
BOX = record(whole="side kind near far outer_near outer_far worth")
#: An item in a flitch of the pattern, by its lower left corner.
BOARD = record(whole="flitch item x y")
#: A pattern's `score`, a `bound` on any other's, and how many `flitches` and `boards` it has.
OUTCOME = record(whole="score bound flitches boards")


class Faces(NamedTuple):
    """The ranges in which a flitch's two faces lie."""

    left_low: int
    left_high: int
    right_low: int
    right_high: int


class Task(NamedTuple):
    """One section to saw, in `stages` from right to left.

    Section s is the wood common to `ellipses[starts[s]:starts[s + 1]]`, and lies within `reach` of
    the saw line, which is at the x `middle`. It is also within any bark among `edges`.
    A board's needs hold for each of `piths`. `spans` is scratch space. Each cut scores `cut` less.
    `shoulder` holds the least and the greatest height of the second face, whose boards reach no
    further left than `overhang`. `pin_edges` has the x of pinned boards' sides.

    A `hasty` task gives just the first score that beats its floor. A `circular` section is circles
    round the saw line with a straight pith, and a `concentric` one has its pith there and no marks.
    The other flags are a rule and `Assumptions`. Flitches wider than their boards are tried only
    where they start within `stagger` of the middle. From there to the bark, flitches are first
    bounded on `first_cells` cells. Unless it `renews` them `AFRESH`, it starts from the bounds that
    its scratch space holds. If it `bequeaths` them, it drops those that cannot beat its floor.

    A task that `slides` is only for its bound, which it may leave `slack` above its score. Its
    sections are centred ellipses, and a board may lie anywhere across its flitch.
    """

    items: Records
    kinds: Records
    ellipses: Records
    starts: Ints
    core: Records
    piths: Records
    edges: Records
    spans: Ints
    shoulder: tuple[int, int]
    overhang: int
    pin_edges: Ints
    stages: int
    first_cells: int
    middle: float
    reach: int
    kerf: int
    cut: int
    stagger: int
    hasty: bool
    symmetric: bool
    halves_mirror: bool
    nearer_pith_is_better: bool
    tallest_in_middle: bool
    circular: bool
    concentric: bool
    renews: int = AFRESH
    bequeaths: bool = False
    slides: bool = False
    slack: int = 0


class Line(NamedTuple):
    """Scratch space for pieces along a line. `full[0]` is set when a list outgrows it.

    `states[s + 1]` has the `counts[s + 1]` states of stage s.
    """

    streams: Records
    cells: Records
    states: Records
    counts: Ints
    chain: Records
    full: Ints


class Stacking(NamedTuple):
    """Scratch space for the boards of one flitch. `scores` has an entry for each kind.

    A second face that is traced leaves the `highest_shoulder` that it could lie over.
    """

    line: Line
    places: Records
    order: Ints
    half_free: Ints
    half_score: Ints
    scores: Ints
    highest_shoulder: Ints


class Bounds(NamedTuple):
    """What flitches are worth at most.

    `cells[side, kind]` has `counts[side, kind]` cells, by the distance of the inner face from the
    middle. There are `box_count[0]` boxes. `centred[kind]` is the score right across the middle.
    """

    cells: Records
    counts: Ints
    boxes: Records
    box_count: Ints
    centred: Ints


class Grid(NamedTuple):
    """Scratch space for a survey: `rows` of lanes, each lane's top row, and each item's size."""

    rows: Shorts
    tops: Ints
    heights: Ints
    worths: Ints


class Work(NamedTuple):
    """Scratch space for one thread. The best pattern is left in `flitches` and `boards`.

    `behind` keeps the states of the line as it is filled from its other end. Where there are
    several patterns, they lie one after another, and each has one of `outcomes`.
    """

    line: Line
    behind: Records
    behind_counts: Ints
    stacking: Stacking
    bounds: Bounds
    grid: Grid
    flitches: Records
    boards: Records
    outcomes: Records
