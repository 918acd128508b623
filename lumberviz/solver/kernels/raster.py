"""A bound on the patterns in some silhouettes, from the paper's recursions on a square raster.

A board counts from the step that its lower left corner lies in, and takes the whole steps that go
into its size and a kerf. So whatever fits in the wood fits here. Boards may lie anywhere across a
flitch that is ripped. All places of a flitch are worked on side by side, in short numbers.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.records import LANES, Ints, Records, Shorts
from lumberviz.solver.kernels.tiles import AFTER, BEFORE, ROWS

#: So many points stand for any greater number.
FULL = 2**15 - 1
#: A row of a sheet has so many lanes before its first step, and twice as many after its last.
MARGIN = LANES
#: The sheets: zeros, the stacks in hand, the edged flitches by their width and place, the same for
#: ripped ones, all that is over and right of a cant, that and the cant, and then the shelves.
_ZEROS, _STACKS, _EDGED, _RIPPED, _OVER, _CANTS, SHELVES = range(7)


def _raise_lanes(_: Any, flat: Any, to: Any, one: Any, two: Any, other: Any, plus: Any) -> Any:
    def emit(context: Any, builder: Any, __: Any, given: Any) -> None:
        data = context.make_array(flat)(context, builder, given[0]).data
        lanes = ir.VectorType(ir.IntType(16), LANES)
        places = [builder.bitcast(builder.gep(data, [at]), lanes.as_pointer()) for at in given[1:5]]
        old, first, second, more = (builder.load(place, align=2) for place in places)
        short = builder.trunc(given[5], lanes.element)
        each = builder.insert_element(lanes(None), short, ir.IntType(32)(0))
        each = builder.shuffle_vector(each, each, ir.VectorType(ir.IntType(32), LANES)(None))
        add = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(lanes, [lanes, lanes]), f"llvm.sadd.sat.v{LANES}i16"
        )
        new = builder.select(builder.icmp_signed("<", first, second), first, second)
        new = builder.call(add, [builder.call(add, [new, more]), each])
        builder.store(builder.select(builder.icmp_signed(">", new, old), new, old), places[0], 2)

    return types.void(flat, *[types.int64] * 5), emit


_lanes = cast(Callable[[Shorts, int, int, int, int, int], None], intrinsic(_raise_lanes))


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
    line: Ints,
    halt: Ints,
) -> int:
    """The points that no pattern beats, where `fits` has the places of all tiles.

    Each of `stages` is one cant (1) or any number of flitches (0), whose tiles are `cants` and
    `sides`, from narrow to wide. Flitches that may be `ripped` can also be sawn as cants are. A log
    that is `shouldered` is sawn around, whatever the stages. Once halted, it gives `FULL`.
    """
    size = fits.shape[2]
    for sheet in range(SHELVES):
        _clear(flat, size, sheet)
    line[0, : size + 1] = 0
    if shouldered:
        most = _around(sides, cants, fits, size, flat, line, halt)
        return FULL if halt[0] else most
    _edged(sides, fits, size, flat, False)
    _ripped(cants, fits[len(sides) :], size, flat, line, False, halt)
    for width in range(size + 1 if ripped else 0):
        own = _at(size, _RIPPED, width)
        _raise(flat, _at(size, _EDGED, width), own, own, 0, size)
    for stage in range(len(stages)):
        _fill(flat, size, _RIPPED if stages[stage] else _EDGED, stages[stage], line[0])
    return FULL if halt[0] else int(line[0, size])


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
                if own[ROWS, 0] <= row <= own[ROWS, 1]:
                    _lay(flat, to, on, own, row, tile.points)
        _raise(flat, _at(size, _EDGED, width), top, top, 0, size)
        first, count = last, count + 1


@inner_kernel
def _ripped(
    tiles: Records, fits: Shorts, size: int, flat: Shorts, line: Ints, under: bool, halt: Ints
) -> None:
    """YF for flitches of every width, or for cants `under` every shoulder.

    A shelf has the best tile that starts in each row of the flitch at each place. Between the
    widths that are stacked, a flitch is bounded by both of the next wider ones that share a face.
    """
    # For each shelf: the rows that a tile takes, and the first and last in which one starts.
    shelves, index, width = line[1:4], 0, tiles[0].columns if len(tiles) else size + 1
    shelves[0], shelves[1], shelves[2] = 0, size, -1
    count = 0
    while width <= size and not halt[0]:
        first = index
        while index < len(tiles) and tiles[index].columns == width:
            tile, own, shelf = tiles[index], fits[index], tiles[index].shelf
            if not shelves[0, shelf]:
                _clear(flat, size, SHELVES + shelf)
            shelves[0, shelf], count, index = tile.rows, max(count, shelf + 1), index + 1
            shelves[1, shelf] = min(shelves[1, shelf], own[ROWS, 0])
            shelves[2, shelf] = max(shelves[2, shelf], own[ROWS, 1])
            for row in range(own[ROWS, 0], own[ROWS, 1] + 1):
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
                for row in range(shelves[1, shelf], shelves[2, shelf] + 1):
                    here = _at(size, SHELVES + shelf, row) - MARGIN
                    _raise(flat, here, here + shift, here + shift, 0, lanes)
                reached += shift
        _stack(flat, size, shelves, count, lanes)
        for between in range(width + 1, min(wider, size) + 1):
            _note(flat, size, between, wider, under)
        width = wider


@inner_kernel
def _stack(flat: Shorts, size: int, shelves: Ints, count: int, lanes: int) -> None:
    """A row of the stacks has the points of the tiles that end by it."""
    _clear(flat, size, _STACKS)
    for row in range(1, size + 1):
        here, below = _at(size, _STACKS, row) - MARGIN, _at(size, _STACKS, row - 1) - MARGIN
        _raise(flat, here, below, below, 0, lanes)
        for shelf in range(count):
            start = row - shelves[0, shelf]
            if shelves[1, shelf] <= start <= shelves[2, shelf]:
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
    sides: Records, cants: Records, fits: Shorts, size: int, flat: Shorts, line: Ints, halt: Ints
) -> int:
    """Flitches at the right, boards over a shoulder, and under that a cant and more flitches."""
    for row in range(size - 1, -1, -1):
        here, above = _at(size, _OVER, row), _at(size, _OVER, row + 1)
        _raise(flat, here, above, above, 0, size + 1)
        for index in range(len(cants)):
            tile, own = cants[index], fits[len(sides) + index]
            if own[ROWS, 0] <= row <= own[ROWS, 1]:
                side = BEFORE if own[BEFORE, row] <= own[BEFORE + 1, row] else AFTER
                if own[side, row] <= own[side + 1, row]:
                    end = own[side, row] + tile.columns
                    _add(flat, here, _at(size, _OVER, row + tile.rows), end, size, tile.points)
    _edged(sides, fits, size, flat, True)
    widths, points, count = line[4], line[0], 0
    for index in range(len(sides)):
        if not index or sides[index].columns != widths[count - 1]:
            widths[count], count = sides[index].columns, count + 1
    rights = _at(size, _RIPPED, 0)
    for start in range(size - 1, -1, -1):
        most = int(flat[rights + start + 1])
        for kind in range(count):
            if start + widths[kind] <= size:
                flitch = flat[_at(size, _EDGED, widths[kind]) + start]
                most = max(most, flitch + flat[rights + start + widths[kind]])
        flat[rights + start] = min(most, FULL)
    # From here on, the sheet of edged flitches has all those left of each step, under each row.
    for row in range(size + 1):
        over, lefts = _at(size, _OVER, row), _at(size, _EDGED, row)
        _raise(flat, over, over, over, rights, size + 1)
        _raise(flat, _at(size, _CANTS, row), over, over, 0, size + 1)
        for end in range(1, size + 1):
            most = points[end - 1]
            for kind in range(count):
                face = end - widths[kind]
                if face >= 0:
                    most = max(most, points[face] + flat[_at(size, SHELVES + kind, row) + face])
            points[end], flat[lefts + end] = most, min(most, FULL)
        flat[lefts] = 0
    _ripped(cants, fits[len(sides) :], size, flat, line, True, halt)
    most = 0
    for row in range(size + 1):
        lefts, rest = _at(size, _EDGED, row), _at(size, _CANTS, row)
        for step in range(size + 1):
            most = max(most, flat[lefts + step] + flat[rest + step])
    return most
