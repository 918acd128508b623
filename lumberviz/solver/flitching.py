"""Flitches across a log: the paper's recursion XF.

What a flitch is worth is a step function of its place. It is first bounded from above on
wide cells. The best pattern on those bounds is then tried for real, the cells that promised too
much are cut smaller, and so on until the best pattern keeps its promise and is thereby optimal.
"""

from __future__ import annotations

from lumberviz.solver.compiled import (
    AT,
    CELL,
    FAR,
    FIRST,
    HIGH,
    IS_CANT,
    LOW,
    ORIGIN,
    PARENT,
    PLACE,
    RIP_COST,
    SIDE,
    SIZE,
    STREAM,
    WIDTH,
    WORTH,
    Ints,
    Job,
    Work,
    inner_kernel,
    kernel,
)
from lumberviz.solver.edging import board_left, score_flitches, trace_flitch
from lumberviz.solver.line import fill, join, join_mirrored, settle

# From the middle to the bark there are at first this many cells. Fine ones pay best where one
# pass bounds every kind of flitch.
_FIRST_CELLS, _FIRST_SHARED_CELLS = 20, 96
# After this many rounds a pattern within a shrinking share of its bound will do.
_EXACT_ROUNDS = 300
_MOST_ROUNDS = 1000
_SLACK_PER_ROUND = 1e-5
# Where a real trial tells nothing about the cell around it, cells are first cut to this
# share of the section's reach.
_TRIAL_SHARE = 128


@kernel
def saw(job: Job, work: Work, floor: int, halt: Ints) -> tuple[int, int, int, int]:
    """Find the best pattern that scores more than `floor`, unless `halt[0]` is set.

    Return its score, a bound on any pattern's score, and the numbers of its flitches and boards.
    The flitches are left in `work.chains[1]` from right to left, and the boards in `work.boards`
    as flitch, item, x, y.
    """
    work.full[0] = 0
    _first_bounds(job, work, halt)
    chain, kept = work.chains[0], work.chains[1]
    best, flitches, bound = floor, 0, FAR
    for rounds in range(_MOST_ROUNDS):
        if halt[0] or work.full[0]:
            return floor, FAR, 0, 0
        bound, links = _best_on_bounds(job, work)
        if bound - best <= max(rounds - _EXACT_ROUNDS, 0) * _SLACK_PER_ROUND * bound:
            break
        if not job.steady and rounds < _EXACT_ROUNDS and _cut_wide_cells(job, work, links):
            continue
        settle(chain[:links], job.kerf, True)
        score = _try_chain(job, work, links, halt)
        if score > best:
            best, flitches = score, links
            _copy(chain, kept, links)
        if score >= bound:
            break
    if flitches and not job.steady:
        _close_gaps(job, work, flitches, best)
    return best, max(bound, best) if flitches else bound, flitches, _trace(job, work, flitches)


@inner_kernel
def _first_bounds(job: Job, work: Work, halt: Ints) -> None:
    kinds = job.kinds
    inmost = 0
    for kind in range(len(kinds)):
        width = kinds[kind, WIDTH]
        work.sizes[1, kind] = width
        for side in range(2):
            low, high = -(width // 2), job.reach - width
            if kinds[kind, IS_CANT]:
                least = max(job.cant_faces[0], job.cant_faces[1] - width)
                low, high = (low, min(-least - width, 0)) if side else (max(low, least), 0)
            cell = work.flitch_cells[side, kind, 0]
            cell[LOW], cell[HIGH], cell[WORTH] = low, high, FAR
            work.flitch_counts[side, kind] = low <= high and width <= 2 * job.reach
            if work.flitch_counts[side, kind]:
                inmost = min(inmost, low)
    step = job.reach // (_FIRST_SHARED_CELLS if _shares(job) else _FIRST_CELLS) + 1
    for side in range(1 if job.mirrored else 2):
        for near in range(inmost, job.reach + 1, step):
            kind = len(kinds) - 1
            while kind >= 0 and not halt[0] and not work.full[0]:
                cells, count = work.flitch_cells[side, kind], work.flitch_counts[side, kind]
                if count and cells[0, LOW] < near + step and near <= cells[count - 1, HIGH]:
                    kind = _bound(job, work, side, kind, near, near + step - 1)
                kind -= 1


@inner_kernel
def _shares(job: Job) -> bool:
    """Whether scoring a flitch as a rule bounds the narrower kinds too, from its face outwards."""
    return job.steady and not job.symmetric and job.kinds[0, RIP_COST] == 0


@inner_kernel
def _bound_all(job: Job, work: Work, side: int, kind: int, face: int) -> None:
    """Bound a kind from `face` outwards, with all the others that one pass can score."""
    kinds, widest = job.kinds, kind
    while _shares(job) and widest + 1 < len(kinds):
        if kinds[widest + 1, FIRST] != kinds[kind, FIRST]:
            break
        if face + kinds[widest + 1, WIDTH] > job.reach:
            break
        widest += 1
    if _bound(job, work, side, widest, face, face) > kind:
        _bound(job, work, side, kind, face, face)


@inner_kernel
def _bound(job: Job, work: Work, side: int, kind: int, near: int, far: int) -> int:
    """Bound a kind from `near` to `far`, with any others on the way. Return the lowest of them."""
    lowest = score_flitches(job, work, side, kind, near, near if job.steady else far)
    for each in range(lowest, kind + 1):
        cells, count = work.flitch_cells[side, each], work.flitch_counts[side, each]
        score = work.flitch_scores[each]
        if count and job.steady:
            work.flitch_counts[side, each] = _lower_from(cells, count, near, score)
        elif count:
            count = _split(cells, _split(cells, count, near), far + 1)
            for cell in range(count):
                if near <= cells[cell, LOW] and cells[cell, HIGH] <= far:
                    cells[cell, WORTH] = min(cells[cell, WORTH], score)
            work.flitch_counts[side, each] = count
    return lowest


@inner_kernel
def _split(cells: Ints, count: int, start: int) -> int:
    """Make a cell begin at `start`, if there is room for one more. Return the new count."""
    cell = count - 1
    while cell >= 0 and cells[cell, LOW] > start:
        cell -= 1
    if cell < 0 or cells[cell, LOW] == start or cells[cell, HIGH] < start or count == len(cells):
        return count
    for row in range(count, cell, -1):
        for column in range(3):
            cells[row, column] = cells[row - 1, column]
    cells[cell, HIGH], cells[cell + 1, LOW] = start - 1, start
    return count + 1


@inner_kernel
def _lower_from(cells: Ints, count: int, start: int, score: int) -> int:
    """Cap a falling step function at `score` from `start` on. Return the new count."""
    cell = 0
    while cell < count and cells[cell, HIGH] < start:
        cell += 1
    if cell == count or cells[cell, WORTH] <= score:
        return count
    count = _split(cells, count, start)
    cell += cells[cell, LOW] < start
    after = cell
    while after < count and cells[after, WORTH] >= score:
        after += 1
    if after == cell:
        return count
    cells[cell, HIGH], cells[cell, WORTH] = cells[after - 1, HIGH], score
    dropped = after - cell - 1
    for row in range(after, count if dropped else after):
        for column in range(3):
            cells[row - dropped, column] = cells[row, column]
    return count - dropped


@inner_kernel
def _best_on_bounds(job: Job, work: Work) -> tuple[int, int]:
    """Leave the best chain on the present bounds in `work.chains[0]`. Return score and size."""
    cells, counts, widths = work.flitch_cells, work.flitch_counts, work.sizes[1]
    lists, kerf, kinds = work.flitch_states, job.kerf, len(job.kinds)
    cants = kinds
    while cants and job.kinds[cants - 1, IS_CANT]:
        cants -= 1
    plain, centre = (0 * cants, cants), (cants, kinds)
    other = 0 if job.mirrored else 1
    rights = lefts = 0
    for side in range(other + 1):
        lefts = fill(
            cells[side], counts[side], widths, plain, kerf, -FAR, lists[side, :0], lists[side],
            work.cursors, work.full,
        )  # fmt: skip
        rights = rights or lefts
    right, left = lists[0, :rights], lists[other, :lefts]
    across, across_side, across_cell = -1, 0, -1
    if job.symmetric:
        has_cant = cants < kinds
        score, state, across, across_cell = join_mirrored(
            right, cells[0], counts[0], widths, centre if has_cant else plain, kerf, has_cant
        )
        states = (state, state)
    elif cants == kinds:
        score, one, two = join(right, left, kerf)
        states = (one, two)
    else:
        score, states = 0, (0, 0)
        for side in range(other + 1):
            own, opposite = (left, right) if side else (right, left)
            count = fill(
                cells[side], counts[side], widths, centre, kerf, -FAR, own, lists[2],
                work.cursors, work.full,
            )  # fmt: skip
            found, one, two = join(lists[2, :count], opposite, kerf)
            if found > score:
                score, across_side = found, side
                across, across_cell = lists[2, one, STREAM], lists[2, one, CELL]
                states = (two, lists[2, one, PARENT]) if side else (lists[2, one, PARENT], two)
    links, state = 0, states[0]
    while state:
        links, state = links + 1, right[state, PARENT]
    if 2 * links + 64 > work.chains.shape[1]:
        work.full[0] = 1
        return 0, 0
    state = states[0]
    for link in range(links - 1, -1, -1):
        _link(job, work, link, 0, right[state, STREAM], right[state, CELL])
        state = right[state, PARENT]
    if across >= 0:
        _link(job, work, links, across_side, across, across_cell)
        if job.symmetric:
            work.chains[0, links, LOW] = work.chains[0, links, HIGH] = -(widths[across] // 2)
        links += 1
    state = states[1]
    while state and links < work.chains.shape[1]:
        _link(job, work, links, 1, left[state, STREAM], left[state, CELL])
        links, state = links + 1, left[state, PARENT]
    return score, links


@inner_kernel
def _link(job: Job, work: Work, link: int, side: int, kind: int, cell: int) -> None:
    """Add a flitch to the chain, with the range of x in which its bound holds."""
    cells, row = work.flitch_cells[0 if job.mirrored else side, kind], work.chains[0, link]
    width = job.kinds[kind, WIDTH]
    near, far = cells[0 if job.steady else cell, LOW], cells[cell, HIGH]
    row[ORIGIN], row[SIDE], row[SIZE], row[WORTH] = kind, side, width, cells[cell, WORTH]
    row[LOW], row[HIGH] = (-far - width, -near - width) if side else (near, far)


@inner_kernel
def _face(row: Ints, x: int) -> int:
    """The inner face of a chain's flitch whose left face is at `x`."""
    return int(-x - row[SIZE] if row[SIDE] else x)


@inner_kernel
def _halve(job: Job, work: Work, row: Ints) -> None:
    """Cut the cell of a chain's flitch in two, and bound both parts."""
    side = 0 if job.mirrored else row[SIDE]
    near, far = _face(row, row[LOW]), _face(row, row[HIGH])
    near, far = min(near, far), max(near, far)
    middle = (near + far) // 2
    _bound(job, work, side, row[ORIGIN], near, middle)
    if middle < far:
        _bound(job, work, side, row[ORIGIN], middle + 1, far)


@inner_kernel
def _cut_wide_cells(job: Job, work: Work, links: int) -> bool:
    any_cut = False
    for link in range(links):
        row = work.chains[0, link]
        if row[HIGH] - row[LOW] > job.reach // _TRIAL_SHARE:
            _halve(job, work, row)
            any_cut = True
    return any_cut


@inner_kernel
def _try_chain(job: Job, work: Work, links: int, halt: Ints) -> int:
    """The real score of the chain as placed. Bounds that it proves wrong are tightened."""
    total = 0
    for link in range(links):
        if halt[0]:
            return 0
        row = work.chains[0, link]
        side, kind, face = 0 if job.mirrored else row[SIDE], row[ORIGIN], _face(row, row[AT])
        row[PLACE] = -1
        for earlier in range(link if job.mirrored else 0):
            twin = work.chains[0, earlier]
            if twin[ORIGIN] == kind and _face(twin, twin[AT]) == face:
                row[PLACE] = twin[PLACE]
        if row[PLACE] < 0 and job.steady:
            _bound_all(job, work, side, kind, face)
            row[PLACE] = work.flitch_scores[kind]
        elif row[PLACE] < 0:
            score_flitches(job, work, side, kind, face, face)
            row[PLACE] = work.flitch_scores[kind]
        if row[PLACE] < row[WORTH] and not job.steady:
            _halve(job, work, row)
        total += row[PLACE]
    return total


@inner_kernel
def _close_gaps(job: Job, work: Work, links: int, score: int) -> None:
    """Push the kept flitches together if that loses nothing, as every gap costs a cut."""
    chain, kept = work.chains[0], work.chains[1]
    _copy(kept, chain, links)
    for anchor in range(links):
        x, total = kept[anchor, AT] + kept[anchor, SIZE], 0
        for link in range(anchor):
            x += kept[link, SIZE] + job.kerf
        if job.symmetric and anchor == 0:
            x = (kept[:links, SIZE].sum() + (links - 1) * job.kerf) // 2
        elif job.symmetric:
            return
        for link in range(links):
            row = chain[link]
            x -= row[SIZE]
            row[AT] = x
            x -= job.kerf
            face, kind = _face(row, row[AT]), row[ORIGIN]
            cells, count = work.flitch_cells[row[SIDE], kind], work.flitch_counts[row[SIDE], kind]
            if face < cells[0, LOW] or (job.kinds[kind, IS_CANT] and face > cells[count - 1, HIGH]):
                total = -FAR
                break
            score_flitches(job, work, row[SIDE], kind, face, face)
            total += work.flitch_scores[kind]
        if total >= score:
            _copy(chain, kept, links)
            return


@inner_kernel
def _copy(source: Ints, target: Ints, links: int) -> None:
    for link in range(links):
        for column in range(source.shape[1]):
            target[link, column] = source[link, column]


@inner_kernel
def _trace(job: Job, work: Work, flitches: int) -> int:
    count = 0
    for link in range(flitches):
        row = work.chains[1, link]
        face = _face(row, row[AT])
        boards = trace_flitch(job, work, row[SIDE], row[ORIGIN], face)
        for board in range(min(boards, len(work.boards) - count)):
            item, out = work.chains[2, board, ORIGIN], work.boards[count]
            out[0], out[1], out[3] = link, item, work.chains[2, board, AT]
            out[2] = board_left(job, item, row[SIDE], face)
            count += 1
    return count
