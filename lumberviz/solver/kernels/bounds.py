"""Upper bounds on what flitches are worth, by their place.

A flitch is named by its side of the log (0 right, 1 left) and by how far its inner face lies from
the middle, which is negative when it lies across the middle. Its score is a step function of that
distance. It is bounded on wide cells, which are cut smaller only where the best pattern lies.
"""

from __future__ import annotations

from lumberviz.solver.kernels.compiling import inner_kernel
from lumberviz.solver.kernels.edging import score_flitches
from lumberviz.solver.kernels.line import set_cell
from lumberviz.solver.kernels.records import (
    AFRESH,
    FAR,
    OVER,
    UNDER,
    Bounds,
    Faces,
    Ints,
    Record,
    Records,
    Task,
    Work,
)
from lumberviz.solver.kernels.survey import survey

# A pass takes in the wider kinds that still promise within this share of the reach.
_NEARBY_SHARE = 16


@inner_kernel
def faces_of(side: int, near: int, far: int, outer_near: int, outer_far: int) -> Faces:
    """A flitch's faces in x, from their distances towards its side."""
    if side:
        return Faces(-outer_far, -outer_near, -far, -near)
    return Faces(near, far, outer_near, outer_far)


@inner_kernel
def home(task: Task, kind: int, side: int) -> int:
    """The side whose cells hold the bounds. The second face has all of its own on the left."""
    return 1 if task.kinds[kind].over else 0 if task.halves_mirror else side


@inner_kernel
def _renews(task: Task, kind: Record) -> bool:
    return bool(task.renews & (AFRESH | OVER * kind.over | UNDER * kind.under))


@inner_kernel
def _forget(task: Task, work: Work) -> None:
    """Give every kind of flitch one cell, with no bound."""
    kinds, bounds = task.kinds, work.bounds
    bounds.box_count[0] = 0
    for kind in range(len(kinds)):
        width = kinds[kind].width
        low = (task.kerf + 1) // 2 if task.symmetric else -(width // 2)
        for side in range(2):
            set_cell(bounds.cells[side, kind, 0], low, task.reach - width, FAR)
            bounds.counts[side, kind] = low <= task.reach - width and not kinds[kind].over
        if kinds[kind].over:
            set_cell(bounds.cells[1, kind, 0], -task.reach, task.reach, FAR)
            bounds.counts[1, kind] = 1
        if task.symmetric:
            left, right = -(width // 2), width - width // 2
            score_flitches(task, work.stacking, kind, Faces(left, left, right, right), True)
            bounds.centred[kind] = work.stacking.scores[kind]


@inner_kernel
def first_bounds(task: Task, work: Work, halt: Ints) -> None:
    """Bound everywhere each kind of flitch that the task renews."""
    kinds, bounds, inmost = task.kinds, work.bounds, 0
    if task.renews & AFRESH:
        _forget(task, work)
        if survey(task, work, halt):
            return
    for kind in range(len(kinds)):
        inmost = min(inmost, bounds.cells[0, kind, 0].low) if bounds.counts[0, kind] else inmost
    for index in range(bounds.box_count[0]):
        box = bounds.boxes[index]
        if box.worth > 0 and _renews(task, kinds[box.kind]) and not halt[0]:
            bound_box(task, work, box)
    step = task.reach // task.first_cells + 1
    for side in range(1 if task.halves_mirror else 2):
        for near in range(inmost, task.reach + 1, step):
            kind = len(kinds) - 1
            while kind >= 0 and not halt[0] and not work.line.full[0]:
                due = not kinds[kind].over and _renews(task, kinds[kind])
                if due and _promises(bounds, side, kind, near, near + step - 1):
                    kind = bound(task, work, side, kind, near, near + step - 1)
                kind -= 1
        for kind in range(len(kinds) if task.stagger and task.renews & AFRESH else 0):
            if not halt[0] and kinds[kind].widest > kinds[kind].width:
                _first_boxes(task, work, side, kind)
    for kind in range(len(kinds)):
        if kinds[kind].over and _renews(task, kinds[kind]):
            for near in range(-task.reach, task.reach + 1, 2 * step):
                if _promises(bounds, 1, kind, near, near + 2 * step - 1):
                    bound(task, work, 1, kind, near, near + 2 * step - 1)


@inner_kernel
def _first_boxes(task: Task, work: Work, side: int, kind: int) -> None:
    """Bound the flitches in which boards are staggered, so that none is as wide as the flitch.

    That pays only if something pushes a board outwards, which happens within `task.stagger`.
    Where only an ellipse's slant pushes, that is as far as a board's middle gains by going.
    """
    own, bounds = task.kinds[kind], work.bounds
    beyond = own.width // 2 + 1 if task.slides and not len(task.core) else own.width
    outmost = min(task.stagger + beyond, task.reach)
    step = task.reach // task.first_cells + 1
    for near in range(-min(own.widest // 2, outmost), min(task.stagger, outmost - own.width), step):
        box = bounds.boxes[min(bounds.box_count[0], len(bounds.boxes) - 1)]
        box.side, box.kind, box.worth = side, kind, FAR
        box.near, box.far = near, near + step - 1
        box.outer_near, box.outer_far = -box.far, outmost
        if task.symmetric:
            box.near = max(near, (task.kerf + 1) // 2)
        bound_box(task, work, box)
        _keep_box(work, box)


@inner_kernel
def bound_box(task: Task, work: Work, box: Record) -> None:
    """Shrink a box to the flitches that its kind allows, and bound them."""
    kind = task.kinds[box.kind]
    box.outer_near = max(box.outer_near, box.near + kind.width + 1)
    box.outer_far = min(box.outer_far, box.far + kind.widest)
    box.near = max(box.near, box.outer_near - kind.widest)
    box.far = min(box.far, box.outer_far - kind.width - 1)
    if box.near > box.far or box.outer_near > box.outer_far:
        box.worth = 0
        return
    faces = faces_of(box.side, box.near, box.far, box.outer_near, box.outer_far)
    score_flitches(task, work.stacking, box.kind, faces, False)
    box.worth = min(box.worth, work.stacking.scores[box.kind])


@inner_kernel
def _keep_box(work: Work, box: Record) -> None:
    """Count the box after the last, if it is worth anything."""
    work.bounds.box_count[0] += box.worth > 0
    if work.bounds.box_count[0] >= len(work.bounds.boxes):
        work.bounds.box_count[0] -= 1
        work.line.full[0] = 1


@inner_kernel
def halve_box(task: Task, work: Work, index: int, finest: int) -> None:
    """Cut a box in two, and bound both parts, unless it is as fine as `finest`.

    The cut goes across the longer of the sides that its bound depends on.
    """
    box, other = work.bounds.boxes[index], work.bounds.boxes[work.bounds.box_count[0]]
    inner, outer = box.far - box.near, box.outer_far - box.outer_near
    if max(inner, outer) <= finest:
        return
    across = inner >= outer
    if min(inner, outer) > 0 and task.cut == 0:
        tightest = faces_of(box.side, box.far, box.far, box.outer_near, box.outer_far)
        if not across:
            tightest = faces_of(box.side, box.near, box.far, box.outer_near, box.outer_near)
        score_flitches(task, work.stacking, box.kind, tightest, False)
        across ^= work.stacking.scores[box.kind] >= box.worth
    if (inner if across else outer) <= finest:
        return
    work.bounds.boxes[work.bounds.box_count[0]] = box
    if across:
        box.far = _cut_at(task, box.side, box.near, box.far, 0)
        other.near = box.far + 1
    else:
        box.outer_far = _cut_at(task, box.side, box.outer_near, box.outer_far, 0)
        other.outer_near = box.outer_far + 1
    bound_box(task, work, box)
    bound_box(task, work, other)
    _keep_box(work, other)


@inner_kernel
def halve_cell(task: Task, work: Work, side: int, kind: int, near: int, far: int) -> None:
    """Cut a cell in two, and bound both parts."""
    middle = _cut_at(task, side, near, far, task.kinds[kind].width)
    bound(task, work, side, kind, near, middle)
    if middle < far:
        bound(task, work, side, kind, middle + 1, far)


@inner_kernel
def _cut_at(task: Task, side: int, near: int, far: int, width: int) -> int:
    """Where to end the first part of a range: in its middle, or where a face meets a pin."""
    for pin in range(len(task.pin_edges) if near < far else 0):
        edge = -task.pin_edges[pin] if side else task.pin_edges[pin]
        for face in (edge, edge - width):
            if near <= face <= far:
                return int(min(face, far - 1))
    return (near + far) // 2


@inner_kernel
def _shares(task: Task) -> bool:
    """Whether scoring a flitch as a rule bounds the narrower kinds too, from its face outwards."""
    return task.nearer_pith_is_better and not task.symmetric and len(task.starts) == 2


@inner_kernel
def bound_outwards(task: Task, work: Work, side: int, kind: int, face: int) -> None:
    """Bound a kind from `face` outwards, with all the others that one pass can score."""
    kinds, widest = task.kinds, kind
    while _shares(task) and widest + 1 < len(kinds):
        if kinds[widest + 1].first != kinds[kind].first or kinds[widest].over:
            break
        if face + kinds[widest + 1].width > task.reach:
            break
        widest += 1
    nearby = face + task.reach // _NEARBY_SHARE
    while widest > kind and not _promises(work.bounds, side, widest, face, nearby):
        widest -= 1
    if bound(task, work, side, widest, face, face) > kind:
        bound(task, work, side, kind, face, face)


@inner_kernel
def bound(task: Task, work: Work, side: int, kind: int, near: int, far: int) -> int:
    """Bound a kind from `near` to `far`, with any others on the way. Return the lowest of them."""
    own, bounds = task.kinds[kind], work.bounds
    inner = max(near, bounds.cells[side, kind, 0].low)
    outer = inner if task.nearer_pith_is_better else max(far, inner)
    faces = faces_of(side, inner, outer, inner + own.width, outer + own.width)
    if own.over:
        faces = faces_of(side, inner, outer, 2 * task.reach, 2 * task.reach)
    lowest = score_flitches(task, work.stacking, kind, faces, not own.over)
    for each in range(lowest, kind + 1):
        cells, count = bounds.cells[side, each], bounds.counts[side, each]
        score = work.stacking.scores[each]
        if count and task.nearer_pith_is_better:
            count = bounds.counts[side, each] = _lower_from(cells, count, near, score)
            cell = cells[min(_cell_at(cells, count, near), count - 1)]
            cell.met = max(cell.met, near) if cell.worth == score else cell.met
        elif count:
            count = _split(cells, _split(cells, count, near), far + 1)
            for cell in range(count - 1, -1, -1):
                if cells[cell].low < near:
                    break
                if cells[cell].high <= far:
                    cells[cell].worth = min(cells[cell].worth, score)
            bounds.counts[side, each] = count
    return lowest


@inner_kernel
def _split(cells: Records, count: int, start: int) -> int:
    """Make a cell begin at `start`, if there is room for one more. Return the new count."""
    cell = count - 1
    while cell >= 0 and cells[cell].low > start:
        cell -= 1
    if cell < 0 or cells[cell].low == start or cells[cell].high < start or count == len(cells):
        return count
    for row in range(count, cell, -1):
        cells[row] = cells[row - 1]
    cells[cell].high, cells[cell + 1].low = start - 1, start
    return count + 1


@inner_kernel
def _cell_at(cells: Records, count: int, place: int) -> int:
    """The first cell that reaches `place`, or else `count`."""
    low, high = 0, count
    while low < high:
        middle = (low + high) // 2
        if cells[middle].high < place:
            low = middle + 1
        else:
            high = middle
    return low


@inner_kernel
def is_met(bounds: Bounds, side: int, kind: int, face: int, worth: int) -> bool:
    """Whether a flitch there has been seen to be worth this much."""
    cells, count = bounds.cells[side, kind], bounds.counts[side, kind]
    cell = cells[min(_cell_at(cells, count, face), count - 1)]
    return bool(cell.met >= face and cell.worth >= worth)


@inner_kernel
def _promises(bounds: Bounds, side: int, kind: int, near: int, far: int) -> bool:
    """Whether a kind may still be worth anything from `near` to `far`."""
    cells, count = bounds.cells[side, kind], bounds.counts[side, kind]
    for cell in range(_cell_at(cells, count, near), count):
        if cells[cell].low > far:
            break
        if cells[cell].worth > 0:
            return True
    return False


@inner_kernel
def _lower_from(cells: Records, count: int, start: int, score: int) -> int:
    """Cap at `score` from `start` on a step function that falls, but for what a sift dropped.

    Return the new count.
    """
    cell = _cell_at(cells, count, start)
    while cell < count and cells[cell].worth == 0:
        cell += 1
    if cell == count or cells[cell].worth <= score:
        return count
    count = _split(cells, count, start) if cells[cell].low < start else count
    kept = cell + (cells[cell].low < start)
    for row in range(kept, count):
        worth = min(cells[row].worth, score)
        met = cells[row].met if worth == cells[row].worth else -FAR
        if kept and cells[kept - 1].worth == worth:
            cells[kept - 1].high = cells[row].high
        else:
            set_cell(cells[kept], cells[row].low, cells[row].high, worth)
            kept += 1
        cells[kept - 1].met = max(cells[kept - 1].met, met)
    return int(kept)
