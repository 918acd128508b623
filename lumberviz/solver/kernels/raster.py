"""A bound on the patterns in some silhouettes, from the paper's recursions on a square raster.

A board counts from the step that its lower left corner lies in, and takes the whole steps that go
into its size and a kerf. So whatever fits in the wood fits here. Boards may lie anywhere across a
flitch that is ripped. All places of a flitch are worked on side by side, in short numbers.
"""

from __future__ import annotations

from typing import NamedTuple

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.lanes import if_above, larger, plus, row_at, set_row_at, spread
from lumberviz.solver.kernels.records import FULL, LANES, Ints, Records, Shorts, record
from lumberviz.solver.kernels.tiles import AFTER, BEFORE, FIRST, LAST, ROWS

#: A row of a sheet has so many lanes before its first step, and twice as many after its last.
MARGIN = LANES
#: The sheets: zeros, the stacks in hand, the edged flitches by their width and place, the same for
#: ripped ones, and then those for a shoulder: all that is over and right of a cant, that and the
#: cant, the flitches left of each step under each row, and those right of it. The shelves are last.
_ZEROS, _STACKS, _EDGED, _RIPPED, _OVER, _CANTS, _LEFTS, _RIGHTS, SHELVES = range(9)
#: Tiles that take so many `rows`, and start in those from `first` to `last`.
SHELF = record(whole="rows first last")


class Notes(NamedTuple):
    """Scratch space. `points[x]` has those of the flitches that end by step x.

    `widths` has the columns of each kind of edged flitch.
    """

    points: Ints
    widths: Ints
    shelves: Records


@inner_kernel
def _lanes(flat: Shorts, to: int, one: int, two: int, other: int, points: int) -> None:
    """Raise one row of lanes to the lesser of `one` and `two`, plus the `other` and `points`."""
    first, second = row_at(flat, one), row_at(flat, two)
    new = plus(plus(if_above(second, first, first, second), row_at(flat, other)), spread(points))
    set_row_at(flat, to, larger(new, row_at(flat, to)))


@inner_kernel
def _raise(flat: Shorts, to: int, one: int, two: int, other: int, count: int) -> None:
    """Raise at least `count` numbers, each to the lesser of `one` and `two` plus the `other`."""
    for lane in range(0, count, LANES):
        _lanes(flat, to + lane, one + lane, two + lane, other + lane, 0)


@inner_kernel
def _add(flat: Shorts, to: int, source: int, low: int, high: int, points: int) -> None:
    """Raise just the lanes from `low` to `high` to those of `source` plus some points."""
    if high - low < LANES - 1:
        for lane in range(low, high + 1):
            flat[to + lane] = max(flat[to + lane], min(flat[source + lane] + points, FULL))
        return
    for first in range(low, high + 1, LANES):
        lane = min(first, high + 1 - LANES)
        _lanes(flat, to + lane, source + lane, source + lane, 0, points)


@inner_kernel
def _at(size: int, sheet: int, row: int) -> int:
    """Where step 0 of a row lies."""
    return (sheet * (size + 1) + row) * (size + 3 * MARGIN) + MARGIN


@inner_kernel
def _clear(flat: Shorts, size: int, sheet: int) -> None:
    flat[_at(size, sheet, 0) - MARGIN : _at(size, sheet + 1, 0) - MARGIN] = 0


@kernel
def most_points(
    sides: Records,
    cants: Records,
    stages: Ints,
    ripped: bool,
    shouldered: bool,
    fits: Shorts,
    flat: Shorts,
    notes: Notes,
    halt: Ints,
) -> int:
    """The points that no pattern beats, where `fits` has the places of all tiles.

    Each of `stages` is one cant (1) or any number of flitches (0), whose tiles are `cants` and
    `sides`, from narrow to wide. Flitches that may be `ripped` can also be sawn as cants are. A log
    that is `shouldered` is sawn around, whatever the stages. Once halted, it gives `FULL`.
    """
    size = fits.shape[2]
    for sheet in range(SHELVES if shouldered else _OVER):
        _clear(flat, size, sheet)
    notes.points[: size + 1] = 0
    if shouldered:
        most = _around(sides, cants, fits, size, flat, notes, halt)
        return FULL if halt[0] else most
    _edged(sides, fits, size, flat, False)
    _ripped(cants, fits[len(sides) :], size, flat, notes.shelves, False, halt)
    for width in range(size + 1 if ripped else 0):
        own = _at(size, _RIPPED, width)
        _raise(flat, _at(size, _EDGED, width), own, own, 0, size)
    for stage in range(len(stages)):
        _fill(flat, size, _RIPPED if stages[stage] else _EDGED, stages[stage], notes.points)
    return FULL if halt[0] else int(notes.points[size])


@inner_kernel
def _fill(flat: Shorts, size: int, sheet: int, once: bool, line: Ints) -> None:
    """XF for one stage. `line[x]` has the points of the flitches that end by step x."""
    for step in range(size + 1):
        end = size - step if once else step
        most = max(line[end], line[max(end - 1, 0)])
        for start in range(end):
            most = max(most, line[start] + flat[_at(size, sheet, end - start) + start])
        line[end] = most


@inner_kernel
def _lay(flat: Shorts, to: int, on: int, fits: Shorts, row: int, points: int) -> None:
    """Raise `to` to a tile's points more than `on`, wherever it fits in this row."""
    for side in (BEFORE, AFTER):
        if fits[side, row] <= fits[side + 1, row]:
            _add(flat, to, on, int(fits[side, row]), int(fits[side + 1, row]), points)


@inner_kernel
def _edged(tiles: Records, fits: Shorts, size: int, flat: Shorts, kept: bool) -> None:
    """YF for flitches that are as thick as their boards. Their stacks may be `kept` as shelves."""
    first, count = 0, 0
    while first < len(tiles):
        width, last, sheet = tiles[first].columns, first, SHELVES + count if kept else _STACKS
        while last < len(tiles) and tiles[last].columns == width:
            last += 1
        _clear(flat, size, sheet)
        top = _at(size, sheet, size)
        for row in range(size):
            here, above = _at(size, sheet, row), _at(size, sheet, row + 1)
            _raise(flat, above, here, here, 0, size)
            for index in range(first, last):
                tile, own = tiles[index], fits[index]
                # A slab is a whole flitch, and lies under no shoulder.
                to, on = (top, 0) if tile.slab else (_at(size, sheet, row + tile.rows), here)
                if own[ROWS, FIRST] <= row <= own[ROWS, LAST]:
                    _lay(flat, to, on, own, row, tile.points)
        _raise(flat, _at(size, _EDGED, width), top, top, 0, size)
        first, count = last, count + 1


@inner_kernel
def _ripped(
    tiles: Records, fits: Shorts, size: int, flat: Shorts, shelves: Records, under: bool, halt: Ints
) -> None:
    """YF for flitches of every width, or for cants `under` every shoulder.

    A shelf has the best tile that starts in each row of the flitch at each place. Between the
    widths that are stacked, a flitch is bounded by both of the next wider ones that share a face.
    """
    index, count, width = 0, 0, tiles[0].columns if len(tiles) else size + 1
    for shelf in range(len(shelves)):
        shelves[shelf].rows, shelves[shelf].first, shelves[shelf].last = 0, size, -1
    while width <= size and not halt[0]:
        first = index
        while index < len(tiles) and tiles[index].columns == width:
            tile, own, shelf = tiles[index], fits[index], tiles[index].shelf
            if not shelves[shelf].rows:
                _clear(flat, size, SHELVES + shelf)
            shelves[shelf].rows, count, index = tile.rows, max(count, shelf + 1), index + 1
            shelves[shelf].first = min(shelves[shelf].first, own[ROWS, FIRST])
            shelves[shelf].last = max(shelves[shelf].last, own[ROWS, LAST])
            for row in range(own[ROWS, FIRST], own[ROWS, LAST] + 1):
                _lay(flat, _at(size, SHELVES + shelf, row), 0, own, row, tile.points)
        lanes = MARGIN + size - width + 1
        if index > first:
            _stack(flat, size, shelves, count, lanes)
            _note(flat, size, width, width, under)
        wider = min(tiles[index].columns if index < len(tiles) else size + 1, width + MARGIN)
        for shelf in range(count):
            reached = 1
            while reached <= wider - width:
                shift = min(reached, wider - width + 1 - reached)
                for row in range(shelves[shelf].first, shelves[shelf].last + 1):
                    here = _at(size, SHELVES + shelf, row) - MARGIN
                    _raise(flat, here, here + shift, here + shift, 0, lanes)
                reached += shift
        _stack(flat, size, shelves, count, lanes)
        for between in range(width + 1, min(wider, size) + 1):
            _note(flat, size, between, wider, under)
        width = wider


@inner_kernel
def _stack(flat: Shorts, size: int, shelves: Records, count: int, lanes: int) -> None:
    """A row of the stacks has the points of the tiles that end by it."""
    _clear(flat, size, _STACKS)
    for row in range(1, size + 1):
        here, below = _at(size, _STACKS, row) - MARGIN, _at(size, _STACKS, row - 1) - MARGIN
        _raise(flat, here, below, below, 0, lanes)
        for shelf in range(count):
            start = row - shelves[shelf].rows
            if shelves[shelf].first <= start <= shelves[shelf].last:
                under = _at(size, _STACKS, start) - MARGIN
                _raise(flat, here, under, under, _at(size, SHELVES + shelf, start) - MARGIN, lanes)


@inner_kernel
def _note(flat: Shorts, size: int, width: int, stacked: int, under: bool) -> None:
    """Bound the flitches of one width by the stacks in hand, which are for the width `stacked`."""
    for row in range(0 if under else size, size + 1):
        one = _at(size, _STACKS, row)
        to = _at(size, _CANTS, row) if under else _at(size, _RIPPED, width)
        rest = _at(size, _OVER, row) + width if under else 0
        _raise(flat, to, one, one + width - stacked, rest, size - width + 1)


@inner_kernel
def _around(
    sides: Records, cants: Records, fits: Shorts, size: int, flat: Shorts, notes: Notes, halt: Ints
) -> int:
    """Flitches at the right, boards over a shoulder, and under that a cant and more flitches."""
    for row in range(size - 1, -1, -1):
        here, above = _at(size, _OVER, row), _at(size, _OVER, row + 1)
        _raise(flat, here, above, above, 0, size + 1)
        for index in range(len(cants)):
            tile, own = cants[index], fits[len(sides) + index]
            if own[ROWS, FIRST] <= row <= own[ROWS, LAST]:
                side = BEFORE if own[BEFORE, row] <= own[BEFORE + 1, row] else AFTER
                if own[side, row] <= own[side + 1, row]:
                    end = own[side, row] + tile.columns
                    _add(flat, here, _at(size, _OVER, row + tile.rows), end, size, tile.points)
    _edged(sides, fits, size, flat, True)
    widths, points, count = notes.widths, notes.points, 0
    for index in range(len(sides)):
        if not index or sides[index].columns != widths[count - 1]:
            widths[count], count = sides[index].columns, count + 1
    rights = _at(size, _RIGHTS, 0)
    for start in range(size - 1, -1, -1):
        most = int(flat[rights + start + 1])
        for kind in range(count):
            if start + widths[kind] <= size:
                flitch = flat[_at(size, _EDGED, widths[kind]) + start]
                most = max(most, flitch + flat[rights + start + widths[kind]])
        flat[rights + start] = min(most, FULL)
    for row in range(size + 1):
        over, lefts = _at(size, _OVER, row), _at(size, _LEFTS, row)
        _raise(flat, over, over, over, rights, size + 1)
        _raise(flat, _at(size, _CANTS, row), over, over, 0, size + 1)
        for end in range(1, size + 1):
            most = points[end - 1]
            for kind in range(count):
                face = end - widths[kind]
                if face >= 0:
                    most = max(most, points[face] + flat[_at(size, SHELVES + kind, row) + face])
            points[end], flat[lefts + end] = most, min(most, FULL)
    _ripped(cants, fits[len(sides) :], size, flat, notes.shelves, True, halt)
    most = 0
    for row in range(size + 1):
        lefts, rest = _at(size, _LEFTS, row), _at(size, _CANTS, row)
        for step in range(size + 1):
            most = max(most, flat[lefts + step] + flat[rest + step])
    return most
