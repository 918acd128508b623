"""First bounds on flitches at many places at once, on a grid that errs in their favour.

It is the paper's YF, with heights rounded down to whole rows and scores rounded up to sixteen bits.
Each lane of a row is for one place of the flitch. Row `zero + n` has the most that the upper half
of a stack scores, if it leaves the flitch free below a height of n rows. With one section, boards
are stacked narrow before wide. With several, as for short boards, they are stacked row by row.
"""

from __future__ import annotations

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.lanes import if_above, larger, plus, raise_row, row, set_row, spread
from lumberviz.solver.kernels.line import set_cell
from lumberviz.solver.kernels.records import FAR, LANES, RINGS, Grid, Ints, Records, Task, Work
from lumberviz.solver.kernels.sections import DUST, half_chord

# The first rows are for the best sums, and for each lane's top row.
_SUMS, _TOPS, _SPARE = 0, 1, 5
_MOST, _NO_WOOD = 15_000, -16_384
# A board takes at least this many rows, and the halves of a stack overlap by less.
_LEAST_ROWS = 4
_UNITS_TRIED = 24
# The rows of a board of the mean height. With many items, more patterns come close to the best.
_FEWEST_ROWS, _MOST_ROWS, _ITEMS_PER_ROW = 70, 280, 2
# The places from the middle to the bark.
_PLACES = 112
# With several sections, the last rows hold the worth of the best board of each height.
_HEIGHTS = 96


@inner_kernel
def survey(task: Task, work: Work, halt: Ints) -> bool:
    """Bound every kind of flitch everywhere. Return false, and do nothing, if that is not valid."""
    if not _is_plain(task):
        return False
    kinds, first = task.kinds, 0
    unit = _unit(task, len(work.grid.rows) - _HEIGHTS)
    if not unit or (len(task.starts) > 2 and not _number_heights(task, work, unit)):
        return False
    for kind in range(len(kinds)):
        if kind + 1 == len(kinds) or kinds[kind + 1].first != kinds[kind].first:
            _survey_kinds(task, work, first, kind, unit, halt)
            first = kind + 1
    return True


@inner_kernel
def _is_plain(task: Task) -> bool:
    """Whether the wood is alike on all four sides, and a board only has to fit in it."""
    plain = task.nearer_pith_is_better and task.halves_mirror and not task.symmetric
    plain = plain and task.cut == 0 and len(task.edges) == 0
    for index in range(len(task.ellipses)):
        ellipse = task.ellipses[index]
        plain &= ellipse.centre_x == 0 and ellipse.centre_y == 0 and ellipse.shear == 0
    for index in range(len(task.kinds)):
        kind = task.kinds[index]
        plain &= not (kind.over or kind.under or kind.layers)
    for index in range(len(task.items)):
        item = task.items[index]
        plain &= not (item.clear or item.slab or item.pinned or item.needs & RINGS)
        plain &= (item.wane_x | item.wane_y) == 0
    return plain


@inner_kernel
def _unit(task: Task, rows: int) -> int:
    """The height of a row, chosen so that boards lose little by it. 0 if there is none."""
    items, gap = task.items, task.kinds[-1].gap
    least, total, count, widest_gap = FAR, 0, 0, 0
    for index in range(len(task.kinds)):
        widest_gap = max(widest_gap, task.kinds[index].gap)
    for index in range(len(items)):
        if items[index].dy <= 2 * task.reach:
            least, total, count = min(least, items[index].dy), total + items[index].dy, count + 1
    finest = (2 * task.reach + 2 * widest_gap) // (rows - 8 * _SPARE) + 1
    if not count or least < _LEAST_ROWS * finest:
        return 0
    rows_per_board = min(_FEWEST_ROWS + count // _ITEMS_PER_ROW, _MOST_ROWS)
    wanted = max(total // count // rows_per_board, finest)
    fewest, best, unit = max((least + gap) // wanted, _LEAST_ROWS), 2.0 * count, finest
    for parts in range(fewest, fewest + min(fewest // 2 + 1, _UNITS_TRIED)):
        trial, loss = (least + gap) // parts, 0.0
        for index in range(len(items)):
            height = items[index].dy + gap
            loss += height % max(trial, 1) / height
        if loss < best and finest <= trial <= least // _LEAST_ROWS:
            best, unit = loss, trial
    return int(unit)


@inner_kernel
def _survey_kinds(task: Task, work: Work, first: int, last: int, unit: int, halt: Ints) -> None:
    """Bound the kinds from `first` to `last`, of which each holds the items of those before."""
    kinds, grid, bounds = task.kinds, work.grid, work.bounds
    start, gap, tallest, density = kinds[first].first, kinds[first].gap, 0, 0.0
    for index in range(start, kinds[last].last):
        item = task.items[index]
        grid.heights[index] = (item.dy + gap) // unit
        if max(item.dx, item.dy) <= 2 * task.reach:
            tallest, density = max(tallest, item.dy), max(density, item.score / grid.heights[index])
    depth = (tallest // 2 + gap) // unit + _LEAST_ROWS
    quantum = int(density * (depth + task.reach // unit + 2) / _MOST) + 1
    for index in range(start, kinds[last].last):
        grid.worths[index] = task.items[index].score // quantum + 1
    step, zero = task.reach // _PLACES + 1, _SPARE + depth
    overlap = (gap + unit - 1) // unit + 1
    inmost = -min(kinds[last].width // 2, task.reach)
    for near in range(inmost, task.reach - kinds[first].width + 1, LANES * step):
        if halt[0]:
            return
        index, top, lowest = start, -1, 0
        set_row(grid.rows, _SUMS, spread(0))
        for kind in range(first, last + 1):
            if near + kinds[kind].width > task.reach:
                break
            if len(task.starts) > 2:
                top = _list_tops(task, work, index, kinds[kind].last, unit, near, step, top)
                index = kinds[kind].last
                _stack_by_rows(task, work, start, index, zero, top, depth, overlap)
                _join(grid, zero, max(-depth, -overlap - top), overlap)
            while index < kinds[kind].last:
                width = task.items[index].dx
                top = _narrow(task, grid, zero, unit, near, step, width, top)
                while index < kinds[kind].last and task.items[index].dx == width:
                    dy, height = task.items[index].dy, grid.heights[index]
                    if max(dy, width) <= 2 * task.reach and dy <= 2 * (top + 1) * unit:
                        # A board belongs to the half that its own centre is in.
                        low = -(height + overlap) // 2 - 1
                        lowest = min(lowest, max(low, -depth))
                        _stack(grid, zero + max(low, -depth), zero + top, height, index)
                    index += 1
                _join(grid, zero, max(lowest, -overlap - top), overlap)
            if bounds.counts[0, kind]:
                bounds.counts[0, kind] = _record(
                    bounds.cells[0, kind], bounds.counts[0, kind], grid, near, step, quantum
                )


@inner_kernel
def _narrow(
    task: Task, grid: Grid, zero: int, unit: int, near: int, step: int, width: int, before: int
) -> int:
    """Bar the rows that are out of the wood for this width. Return the highest that is left.

    `before` is that of the last width, or -1 for a new flitch.
    """
    rows, tops = grid.rows, grid.tops
    _find_tops(task, tops, 0, near, step, width, unit)
    highest, lowest = tops[0], tops[0]
    for lane in range(LANES):
        rows[_TOPS, lane], lowest = tops[lane], min(lowest, tops[lane])
    for level in range(_SPARE, zero + highest + 1 if before < 0 else 0):
        set_row(rows, level, spread(0))
    wood, barred = row(rows, _TOPS), spread(_NO_WOOD)
    for level in range(lowest + 1, highest + 1):
        set_row(rows, zero + level, if_above(spread(level), wood, barred, row(rows, zero + level)))
    return int(highest)


@inner_kernel
def _find_tops(
    task: Task, tops: Ints, section: int, near: int, step: int, width: int, unit: int
) -> None:
    """Note for each lane the highest row that a board of this width reaches."""
    for lane in range(LANES):
        tops[lane] = task.reach // unit
    for number in range(task.starts[section], task.starts[section + 1]):
        reach, chord = task.ellipses[number].reach, task.ellipses[number].chord
        for lane in range(LANES):
            half = chord / reach * half_chord(reach, max(near + lane * step + width, width // 2))
            tops[lane] = min(tops[lane], int((half + 2 * DUST) / unit))


@inner_kernel
def _stack(grid: Grid, low: int, top: int, height: int, item: int) -> None:
    """Offer any number of one board, between two rows."""
    worth = spread(grid.worths[item])
    for level in range(top - height, low - 1, -1):
        raise_row(grid.rows, level, level + height, worth)


@inner_kernel
def _number_heights(task: Task, work: Work, unit: int) -> bool:
    """Put each item's height in `order`, as a number for its `dy`. False if there are too many."""
    items, tall, count = task.items, work.stacking.half_score[0], 0
    for index in range(len(items)):
        number = 0
        while number < count and tall[number] != items[index].dy:
            number += 1
        if number == _HEIGHTS:
            return False
        tall[number], work.stacking.order[index] = items[index].dy, number
        count = max(count, number + 1)
    return len(items) * (LANES + 1) <= len(work.stacking.order)


@inner_kernel
def _list_tops(
    task: Task, work: Work, first: int, last: int, unit: int, near: int, step: int, highest: int
) -> int:
    """Chain these items, in each lane, to the row at which they come into the wood.

    Return the highest such row so far. It is -1 for a new flitch.
    """
    items, heads, tops = task.items, work.stacking.half_free[0], work.grid.tops
    links, width, section = work.stacking.order[len(items) :], -1, -1
    if highest < 0:
        heads[: task.reach // unit + 2] = -1
    for index in range(first, last):
        item = items[index]
        if item.dx != width or item.section != section:
            width, section = item.dx, item.section
            _find_tops(task, tops, section, near, step, width, unit)
        for lane in range(LANES if max(item.dy, width) <= 2 * task.reach else 0):
            top = tops[lane]
            if item.dy <= 2 * (top + 1) * unit:
                links[index * LANES + lane], heads[top] = heads[top], index * LANES + lane
                highest = max(highest, top)
    return max(highest, 0)


@inner_kernel
def _stack_by_rows(
    task: Task, work: Work, first: int, last: int, zero: int, top: int, depth: int, overlap: int
) -> None:
    """Stack items whose wood falls in no order: on each row, the best of each height that fits."""
    grid, numbers, heads = work.grid, work.stacking.order, work.stacking.half_free[0]
    rows, links, count = grid.rows, numbers[len(task.items) :], 0
    bests, heights, lows = (
        len(rows) - _HEIGHTS,
        work.stacking.half_free[1],
        work.stacking.half_free[2],
    )
    lows[:_HEIGHTS] = FAR
    for index in range(first, last):
        number, height = numbers[index], grid.heights[index]
        heights[number], count = height, max(count, number + 1)
        # A board belongs to the half that its own centre is in.
        lows[number] = max(-(height + overlap) // 2 - 1, -depth) + height
    rows[_SPARE : zero + top + 1] = 0
    rows[bests : bests + count] = 0
    for level in range(top, -min(overlap + 1, depth), -1):
        link = heads[level] if level >= 0 else -1
        while link >= 0:
            best, lane = bests + numbers[link // LANES], link % LANES
            rows[best, lane] = max(rows[best, lane], grid.worths[link // LANES])
            link = links[link]
        for number in range(count):
            if level >= lows[number]:
                worth = row(rows, bests + number)
                raise_row(rows, zero + level - heights[number], zero + level, worth)


@inner_kernel
def _join(grid: Grid, zero: int, lowest: int, overlap: int) -> None:
    """Raise the sums to the best of two halves that meet, within what rounding may hide."""
    rows, best = grid.rows, row(grid.rows, _SUMS)
    for level in range(lowest, -overlap // 2 + 1):
        best = larger(best, plus(row(rows, zero + level), row(rows, zero - overlap - level)))
    set_row(rows, _SUMS, best)


@inner_kernel
def _record(cells: Records, count: int, grid: Grid, near: int, step: int, quantum: int) -> int:
    """Lower the last of a kind's cells from each lane's place on. Return the new count."""
    rows = grid.rows
    for lane in range(LANES):
        worth = quantum * rows[_SUMS, lane]
        cell, face = cells[count - 1], near + lane * step
        if face <= cell.low:
            cell.worth = min(cell.worth, worth)
        elif worth < cell.worth and face <= cell.high:
            set_cell(cells[count], face, cell.high, worth)
            cell.high = face - 1
            count += 1
    return count
