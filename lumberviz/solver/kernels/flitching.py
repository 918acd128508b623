"""Flitches across a log: the paper's recursion XF.

It runs on upper bounds. The best pattern on those is tried for real, the bounds that promised too
much are tightened, and so on until the best pattern keeps its promise and is thereby optimal.
"""

from __future__ import annotations

import math

from lumberviz.solver.kernels.bounds import (
    bound_outwards,
    first_bounds,
    halve_box,
    halve_cell,
    home,
    is_met,
)
from lumberviz.solver.kernels.chains import MIRRORED, SYMMETRIC, WHOLE, best_chain, settle
from lumberviz.solver.kernels.compiling import inner_kernel, kernel, replaced
from lumberviz.solver.kernels.edging import score_flitches, trace_flitch
from lumberviz.solver.kernels.offers import list_streams, mirrors
from lumberviz.solver.kernels.records import (
    FAR,
    PIN_BONUS,
    Faces,
    Floats,
    Ints,
    Record,
    Records,
    Task,
    Work,
)
from lumberviz.solver.kernels.sifting import sift

# After this many rounds a pattern within a shrinking share of its bound will do.
_EXACT_ROUNDS = 400
_MOST_ROUNDS = 1000
_SLACK_PER_ROUND = 1e-5
# A sift tightens what promises to lie within this share of the gap from the bound.
_ROUNDS_PER_SIFT, _PROMISING_SHARE = 4, 3
# Where bounds fall outwards, a sift pays once the rounds have met this many kinds in all.
_KINDS_TO_SIFT = 36


@kernel
def saw(task: Task, work: Work, floor: int, halt: Ints, radii: Floats) -> int:
    """Find the best pattern that scores more than `floor`, unless `halt[0]` is set.

    Given `radii`, the task's one circle takes each of them in turn, as long as there is room to put
    the patterns one after another. Return how many there are.
    """
    count = min(max(len(radii), 1), len(work.outcomes))
    for index in range(count):
        if len(radii):
            task.ellipses[0].reach = task.ellipses[0].chord = radii[index]
            task = replaced(task, "reach", math.ceil(radii[index]))
            task = replaced(task, "overhang", -task.reach)
        score, bound, flitches, boards = _best_pattern(task, work, floor, halt)
        if halt[0] or work.line.full[0] or (index and boards == len(work.boards)):
            return index
        own = work.outcomes[index]
        own.score, own.bound, own.flitches, own.boards = score, bound, flitches, boards
        work = replaced(work, "flitches", work.flitches[flitches:])
        work = replaced(work, "boards", work.boards[boards:])
        if len(work.flitches) < len(work.line.chain):
            return index + 1
    return count


@inner_kernel
def _best_pattern(task: Task, work: Work, floor: int, halt: Ints) -> tuple[int, int, int, int]:
    """The fields of its outcome. The flitches are left from right to left."""
    first_bounds(task, work, halt)
    line, best, flitches, bound, sifted = work.line, floor, 0, FAR, 0
    halves, stages = WHOLE, task.stages
    if task.symmetric:
        halves, stages = SYMMETRIC, (stages + 1) // 2
    elif mirrors(task):
        halves = MIRRORED
    # Those who start from a shoulder's bounds need all that beats their floor.
    shouldered = task.bequeaths or task.kinds[-1].under or task.kinds[-1].over
    drops, gap = task.nearer_pith_is_better and not shouldered, FAR
    for rounds in range(_MOST_ROUNDS):
        if (
            drops
            and best
            and rounds * len(task.kinds) >= _KINDS_TO_SIFT
            and bound - best < gap // 2
        ):
            sift(task, work, best, FAR, halt)
            sifted, gap = best, bound - best
        streams = list_streams(task, work, 2 if halves == WHOLE else 1, False)
        bound, links = best_chain(line, streams, stages, task.kerf, task.cut, halves)
        if halt[0] or line.full[0]:
            return floor, FAR, 0, 0
        slack = max(rounds - _EXACT_ROUNDS, 0) * _SLACK_PER_ROUND * (bound % PIN_BONUS)
        if bound - best <= slack or (best > floor and bound - best <= task.slack):
            break
        chain = line.chain[: _keep_flitches(line.chain[:links])]
        if task.nearer_pith_is_better:
            if bound - _probe(task, work, chain, halt) <= best:
                continue
            _free_inwards(task, work, chain)
        if task.cut == 0:
            settle(chain, task.kerf, task.nearer_pith_is_better)
        score = bound - _try_chain(task, work, chain, halt)
        if score > best:
            best, flitches = score, len(chain)
            _copy(chain, work.flitches)
        if score >= bound or (task.hasty and flitches):
            break
        if not task.nearer_pith_is_better and rounds % _ROUNDS_PER_SIFT == _ROUNDS_PER_SIFT - 1:
            sift(task, work, best, bound - (bound - best) // _PROMISING_SHARE, halt)
            sifted = best
    if task.bequeaths and best > floor and sifted <= floor:
        sift(task, work, floor, FAR, halt)
    flitches = 0 if task.hasty or task.slides else flitches
    # What a sift dropped was worth no more than the best pattern then.
    return best, max(bound, sifted), flitches, _trace(task, work, flitches)


@inner_kernel
def _keep_flitches(chain: Records) -> int:
    """Drop the links that only pass from one stage to the next. Return how many are left."""
    count = 0
    for link in range(len(chain)):
        chain[count] = chain[link]
        count += chain[link].origin >= 0
    return count


@inner_kernel
def _face(link: Record, x: int) -> int:
    """The inner face of a chain's flitch whose left face is at `x`."""
    return int(-x - link.size if link.side else x)


@inner_kernel
def _is_centred(task: Task, link: Record) -> bool:
    return task.symmetric and link.at < 0 < link.at + link.size


@inner_kernel
def _free_inwards(task: Task, work: Work, chain: Records) -> None:
    """Let each flitch lie nearer the pith than its cell, where it is worth no less."""
    for index in range(len(chain)):
        link = chain[index]
        if not _is_centred(task, link):
            inmost = work.bounds.cells[home(task, link.origin, link.side), link.origin, 0].low
            if link.side:
                link.high = _face(link, inmost)
            else:
                link.low = inmost


@inner_kernel
def _probe(task: Task, work: Work, chain: Records, halt: Ints) -> int:
    """How far the chain falls short even with each flitch as near the pith as the others allow.

    The bounds are tightened from there, which rules out all of the chain's play at once.
    """
    shortfall = 0
    for side in range(2):
        edge = -FAR
        for index in range(len(chain)):
            link = chain[index if side else len(chain) - 1 - index]
            face = max(edge, -link.high - link.size if side else link.low)
            edge = face + link.size + task.kerf
            kind, held = link.origin, home(task, link.origin, side)
            if link.side != side or _is_centred(task, link) or halt[0]:
                continue
            if not is_met(work.bounds, held, kind, face, link.worth):
                bound_outwards(task, work, held, kind, face)
                shortfall += max(link.worth - work.stacking.scores[kind], 0)
    return shortfall


@inner_kernel
def _halve(task: Task, work: Work, link: Record) -> None:
    if link.tag >= 0:
        halve_box(task, work, link.tag, 0)
        return
    one, other = _face(link, link.low), _face(link, link.high)
    side = home(task, link.origin, link.side)
    halve_cell(task, work, side, link.origin, min(one, other), max(one, other))


@inner_kernel
def _try_chain(task: Task, work: Work, chain: Records, halt: Ints) -> int:
    """How far the chain as placed falls short of its bound, which is tightened where it does.

    Each link is left with its real worth.
    """
    shortfall = 0
    for index in range(len(chain)):
        link, score = chain[index], -1
        if halt[0]:
            return FAR
        kind, face = link.origin, _face(link, link.at)
        for earlier in range(index if task.halves_mirror else 0):
            twin = chain[earlier]
            if twin.origin == kind and twin.size == link.size and _face(twin, twin.at) == face:
                score = twin.worth
        if _is_centred(task, link):
            score = link.worth
        elif score < 0 and task.nearer_pith_is_better:
            bound_outwards(task, work, home(task, kind, link.side), kind, face)
            score = work.stacking.scores[kind]
        elif score < 0:
            score = _score(task, work, link)
            if score < link.worth:
                _halve(task, work, link)
        shortfall += link.worth - score
        link.worth = score
    return shortfall


@inner_kernel
def _faces(task: Task, link: Record) -> Faces:
    """The faces of a placed flitch. Those of a symmetric pattern are all taken on the right."""
    left, right = link.at, link.at + link.size
    if task.kinds[link.origin].over:
        left = -2 * task.reach
    elif task.symmetric and right <= 0:
        left, right = -right, -left
    return Faces(left, left, right, right)


@inner_kernel
def _score(task: Task, work: Work, link: Record) -> int:
    """The score of a placed flitch."""
    exact = link.size == task.kinds[link.origin].width
    score_flitches(task, work.stacking, link.origin, _faces(task, link), exact)
    return int(work.stacking.scores[link.origin])


@inner_kernel
def _close_gaps(task: Task, work: Work, kept: Records) -> None:
    """Push the flitches together if that loses nothing, as every gap takes a cut."""
    chain, worth, depth = work.line.chain[: len(kept)], 0, -task.kerf
    _copy(kept, chain)
    for link in range(len(kept)):
        worth, depth = worth + kept[link].worth, depth + kept[link].size + task.kerf
    for anchor in range(-1, 0 if task.symmetric else len(kept)):
        x, total = depth // 2, 0
        if anchor >= 0:
            x = kept[anchor].at + kept[anchor].size
            for link in range(anchor):
                x += kept[link].size + task.kerf
        for link in range(len(kept)):
            chain[link].at = x - chain[link].size
            x = chain[link].at - task.kerf
            total += _score(task, work, chain[link])
        if total >= worth:
            _copy(chain, kept)
            return


@inner_kernel
def _copy(source: Records, target: Records) -> None:
    for link in range(len(source)):
        target[link] = source[link]


@inner_kernel
def _trace(task: Task, work: Work, flitches: int) -> int:
    """Leave the boards of the first of `work.flitches` in `work.boards`, and return how many."""
    kept, count = work.flitches[:flitches], 0
    if task.cut == 0 and (task.kinds[-1].under or not task.nearer_pith_is_better):
        _close_gaps(task, work, kept)
    for index in range(flitches):
        link, boards = kept[index], work.boards[count:]
        kind, faces = task.kinds[link.origin], _faces(task, link)
        found = trace_flitch(task, work.stacking, kind, faces, link.size == kind.width, boards)
        for each in range(found):
            board = boards[each]
            board.flitch = index
            if task.symmetric and link.at + link.size <= 0:
                board.x = -board.x - task.items[board.item].dx
        count += found
    return count
