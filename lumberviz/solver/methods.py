"""Saw one section by the chosen method, and turn the kernels' ticks back into boards."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import Cancelled, InputError
from lumberviz.model.plan import Board, Flitch
from lumberviz.solver import workspace
from lumberviz.solver.catalogue import TICK, Catalogue, Tables
from lumberviz.solver.compiled import (
    AT,
    CENTRE_X,
    CENTRE_Y,
    CHORD,
    DY,
    FAR,
    FREE,
    IS_CANT,
    LOW,
    ORIGIN,
    PIN_X,
    PIN_Y,
    REACH,
    SCORE,
    SHEAR,
    SIZE,
    WIDTH,
    Floats,
    Ints,
    Job,
)
from lumberviz.solver.edging import board_left, list_top_stacks, trace_flitch
from lumberviz.solver.flitching import saw
from lumberviz.solver.sawline import Section

_NOTHING = np.zeros((0, 8), dtype=np.int64)


class Pattern(NamedTuple):
    """A sawn section, in the ticks of `tables` from `origin`. No pattern scores above `bound`."""

    score: int
    bound: int
    flitches: Ints
    boards: Ints
    tables: Tables
    origin: tuple[float, float] = (0.0, 0.0)
    shoulder: int = FAR

    def laid_out(self, stretches: Sequence[tuple[float, float]]) -> tuple[Flitch, ...]:
        """The flitches from left to right. Boards of section s lie along `stretches[s]`."""
        tick, entries, (left, bottom) = self.tables.tick, self.tables.entries, self.origin
        stacks: list[list[Board]] = [[] for _ in self.flitches]
        for link, item, x, y in self.boards.tolist():
            dx, dy, piece, _ = entries[item]
            start, end = stretches[piece.section]
            corner = round(left + x * tick, 7), round(bottom + y * tick, 7)
            stacks[link].append(Board(piece.product, piece.value, start, end, *corner, dx, dy))
        flitches = []
        for row, boards in zip(self.flitches.tolist(), stacks, strict=True):
            cant = bool(self.tables.kinds[row[ORIGIN], IS_CANT])
            shoulder = bottom + self.shoulder * tick if cant and self.shoulder < FAR else None
            if boards or cant:
                x, dx = round(left + row[AT] * tick, 7), round(row[SIZE] * tick, 7)
                flitches.append(Flitch(x, dx, tuple(boards), cant, shoulder))
        return tuple(reversed(flitches))


def saw_section(catalogue: Catalogue, section: Section, halt: Ints, floor: int = 0) -> Pattern:
    """The best pattern in a section. It has no boards if none scores above `floor`."""
    rules = catalogue.rules
    unit = rules.grid or TICK
    # A grid that is centred on the pith needs half cells, for pieces that lie across the pith.
    tick = unit / 2 if rules.grid and rules.symmetric else unit
    pattern = _by_method(catalogue, section, (tick, unit, False), halt, floor)
    if pattern is not None:
        return pattern
    # There are too many ways to add up the sizes. A fine grid bounds their number.
    reach = float(section.ellipses[:, REACH:SHEAR].max())
    coarse = next(
        step
        for step in (0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, math.inf)
        if step * workspace.STATES > 2.2 * reach
    )
    while True:
        unit = math.ceil(coarse / rules.grid) * rules.grid if rules.grid else coarse
        tick = unit / 2 if rules.symmetric else unit
        pattern = _by_method(catalogue, section, (tick, unit, False), halt, floor)
        grown = section.ellipses.copy()
        grown[:, REACH:SHEAR] *= 1 + 2 * unit / grown[:, REACH:SHEAR].min(axis=1, keepdims=True)
        loose = Section(grown, section.starts)
        hope = _by_method(catalogue, loose, (tick, unit, True), halt, floor)
        if pattern is not None and hope is not None:
            return pattern._replace(bound=max(hope.bound, pattern.score))
        coarse *= 2


def _by_method(
    catalogue: Catalogue,
    section: Section,
    rounding: tuple[float, float, bool],
    halt: Ints,
    floor: int,
) -> Pattern | None:
    """None if a list outgrew the scratch space."""
    rules, tables = catalogue.rules, catalogue.tables(*rounding)
    symmetric = rules.symmetric
    origin = _grid_origin(section, tables.tick) if rules.grid and not symmetric else (0.0, 0.0)
    ellipses, core = section.ellipses.copy(), section.core
    upright = not (ellipses[:, CENTRE_X].any() or ellipses[:, SHEAR].any() or catalogue.pinned)
    if origin != (0.0, 0.0):
        ellipses[:, :2] -= origin
        core = core - (*origin, 0.0)
    ellipses[:, :SHEAR] /= tables.tick
    knotty = len(core) > 0 and any(piece.product.clear for piece in catalogue.pieces)
    mirrored = upright and origin[0] == 0 and not (knotty and core[:, 0].any())
    items = tables.items
    if catalogue.pinned:
        items = items.copy()
        items[:, [PIN_X, PIN_Y]] = [
            [round((place - zero) / tables.tick) for place, zero in zip(pin, origin, strict=True)]
            for pin in (entry.pin or origin for entry in tables.entries)
        ]
    job = Job(
        items=items,
        kinds=tables.kinds,
        ellipses=ellipses,
        starts=np.array(section.starts, dtype=np.int64),
        core=core / tables.tick,
        middle=-origin[0] / tables.tick,
        reach=_reach(ellipses, section.starts),
        kerf=tables.kerf,
        bed=-FAR,
        shoulder=FAR,
        cant_faces=(-FAR, -FAR),
        mirrored=bool(symmetric or mirrored),
        steady=(upright or symmetric) and not (knotty or catalogue.pinned),
        symmetric=symmetric,
    )
    pattern = _run(job, tables, floor, halt)
    if pattern is not None and rules.method == "around" and not symmetric:
        pattern = _around(job, pattern, halt)
    return pattern and pattern._replace(origin=origin)


def _reach(ellipses: Floats, starts: Sequence[int]) -> int:
    rows = ellipses.tolist()
    return math.ceil(
        max(
            min(sign * row[CENTRE_X] + row[REACH] for row in rows[first:last])
            for first, last in pairwise(starts)
            for sign in (1, -1)
        )
    )


def _grid_origin(section: Section, grid: float) -> tuple[float, float]:
    """The grid point nearest the pith. The paper's grid starts at the bounding square's corner."""
    own = section.ellipses[: section.starts[1]]
    tall = np.hypot(own[:, CHORD], own[:, SHEAR] * own[:, REACH])
    left, bottom = (own[:, CENTRE_X] - own[:, REACH]).max(), (own[:, CENTRE_Y] - tall).max()
    return math.remainder(left, grid), math.remainder(bottom, grid)


def _run(job: Job, tables: Tables, floor: int, halt: Ints) -> Pattern | None:
    if not len(job.kinds) or job.reach <= 0:
        return Pattern(floor, floor, _NOTHING, _NOTHING, tables)
    with workspace.borrowed(len(job.items), len(job.kinds)) as work:
        score, bound, flitches, boards = saw(job, work, floor, halt)
        if halt[0]:
            raise Cancelled
        if work.full[0]:
            return None
        if boards == len(work.boards):
            raise InputError(f"one log would give more than the limit of {limits.BOARDS:,} boards")
        return Pattern(
            score, bound, work.chains[1, :flitches].copy(), work.boards[:boards].copy(), tables
        )


def _around(job: Job, best: Pattern, halt: Ints) -> Pattern | None:
    """Improve on the `best` cant pattern by turning the log a quarter after its first face.

    The second face's boards may then overhang the cant on the side that is still round, and the
    third face's boards lose the wood above the `shoulder` that this leaves.
    """
    tables, bound = best.tables, best.bound
    narrower: list[list[int]] = []
    for kind in np.flatnonzero(job.kinds[:, IS_CANT]).tolist():
        with workspace.borrowed(len(job.items), len(job.kinds)) as work:
            work.full[0] = 0
            count = list_top_stacks(job._replace(bed=job.kerf), work, kind)
            if work.full[0]:
                return None
            stacks = work.board_states[1:count, [FREE, SCORE]].tolist()
        width = int(job.kinds[kind, WIDTH])
        below = job._replace(mirrored=False, cant_faces=(1 - width // 2, width - width // 2))
        # The lower the shoulder, the less the rest is worth, so each solve bounds the next ones.
        rest_bound = FAR
        for shoulder, score in stacks:
            if rest_bound + score <= best.score or [shoulder, score] in narrower:
                continue
            floor = max(best.score - score, 0)
            rest = _run(below._replace(shoulder=shoulder), tables, floor, halt)
            if rest is None:
                return None
            rest_bound, bound = rest.bound, max(bound, rest.bound + score)
            if len(rest.boards) and rest.score + score > best.score:
                best = _with_top_stack(job, rest, kind)._replace(score=rest.score + score)
        narrower = stacks
    return best._replace(bound=max(bound, best.score))


def _with_top_stack(job: Job, rest: Pattern, kind: int) -> Pattern:
    """Add the second face's boards to the cant, as low as the boards under them allow."""
    cant = int(np.flatnonzero(job.kinds[rest.flitches[:, ORIGIN], IS_CANT])[0])
    under = rest.boards[rest.boards[:, 0] >= cant]
    shoulder = int((under[:, 3] + job.items[under[:, 1], DY]).max(initial=0))
    face = -(int(job.kinds[kind, WIDTH]) // 2)
    with workspace.borrowed(len(job.items), len(job.kinds)) as work:
        count = trace_flitch(job._replace(bed=shoulder + job.kerf), work, 0, kind, face)
        stack = work.chains[2, :count, [ORIGIN, LOW, SIZE]].T.tolist()
    top: list[list[int]] = []
    floor = shoulder + job.kerf
    for item, lowest, size in reversed(stack):
        top.insert(0, [cant, item, board_left(job, item, 0, face), max(floor, lowest)])
        floor = max(floor, lowest) + size + job.kerf
    boards = np.concatenate([np.array(top, dtype=np.int64).reshape(-1, 4), rest.boards])
    return rest._replace(boards=boards, shoulder=shoulder)
