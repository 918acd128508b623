"""Scratch space for the kernels, lent out so that no solve has to allocate it again."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from lumberviz.model import limits
from lumberviz.solver.compiled import Ints, Work

STATES = 6000
_CELLS = 1024
_LINKS = 2 * int(limits.DIAMETER / limits.SMALLEST_SIZE) + 100
_KEPT = 16
_idle: list[Work] = []


@contextmanager
def borrowed(items: int, kinds: int) -> Iterator[Work]:
    """Scratch space for a catalogue of this size."""
    try:
        work = _idle.pop()
    except IndexError:
        work = _allocate(items, kinds)
    if len(work.board_counts) < items or len(work.flitch_scores) < kinds:
        work = _allocate(items, kinds)
    try:
        yield work
    finally:
        if len(_idle) < _KEPT:
            _idle.append(work)


def _allocate(items: int, kinds: int) -> Work:
    # Pages that are never written to take up no memory.
    def table(*shape: int) -> Ints:
        return np.empty(shape, dtype=np.int64)

    items, kinds = max(items, 256), max(kinds, 64)
    return Work(
        flitch_cells=table(2, kinds, _CELLS, 3),
        flitch_counts=table(2, kinds),
        flitch_states=table(3, STATES, 5),
        flitch_scores=table(kinds),
        board_cells=table(items, 2, 3),
        board_counts=table(items),
        board_states=table(STATES, 5),
        halves=table(4, 2, STATES),
        order=table(items),
        sizes=table(2, max(items, kinds)),
        cursors=table(max(items, kinds), 2),
        chains=table(3, _LINKS, 8),
        boards=table(limits.BOARDS, 4),
        full=table(1),
    )
