"""From a panel to its cutting: true sizes where they are few enough, and a fine grid otherwise."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.panel import Blank, Cutting, Panel, Placed
from lumberviz.solver.kernels.records import ITEM, TIE
from lumberviz.solver.log.prices import quantum
from lumberviz.solver.plates.guillotine import cut_plate
from lumberviz.solver.plates.strips import cut_in_strips
from lumberviz.solver.threads import Threads

_PER_MM = 1_000_000
_GRIDS = (1e-6, 0.01, 0.1, 0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0)


def cut_panel(panel: Panel, cancelled: Callable[[], bool] | None = None) -> Cutting:
    """The most valuable way to cut a panel by its method."""
    left, bottom, right, top = panel.bounds
    turns = _turns(panel, right - left, top - bottom)
    if not turns:
        return Cutting(panel, (), "No piece that has a value fits.")
    richest = max(turns, key=lambda turn: (turn[0].value / (turn[1] * turn[2]), turn[1] * turn[2]))
    _refuse_too_many(panel.area / ((richest[1] + panel.kerf) * (richest[2] + panel.kerf)))
    outline = np.rint((np.array(panel.outline) - (left, bottom)) * _PER_MM).astype(np.int64)
    kerf, dearest = round(panel.kerf * _PER_MM), max(piece.value for piece, _, _ in turns)
    items = np.zeros(len(turns), dtype=ITEM)
    # Of two equal cuttings, the one with fewer pieces wins.
    items["score"] = [max(round(piece.value / quantum(dearest)) - TIE, 1) for piece, *_ in turns]
    true_sizes = np.rint(np.array([(dx, dy) for _, dx, dy in turns]) * _PER_MM).astype(np.int64)
    with Threads(cancelled) as threads:
        for grid in _GRIDS:
            unit = round(grid * _PER_MM)
            sizes = -(-(true_sizes + kerf) // unit) * unit - kerf
            items["dx"], items["dy"] = sizes.T
            cut = cut_plate if panel.method == "guillotine" else cut_in_strips
            found = cut(outline, items, kerf, threads)
            if found is not None:
                break
    if found is None:
        raise InputError("the pieces are too small for a panel this large; are the units right?")
    _refuse_too_many(len(found))
    placed = [(x, y, *turns[item]) for x, y, item in sorted((x, y, item) for item, x, y in found)]
    boards = tuple(
        Placed(piece, round(left + x / _PER_MM, 6), round(bottom + y / _PER_MM, 6), dx, dy)
        for x, y, piece, dx, dy in placed
    )
    if (sizes != true_sizes).any():
        note = f"Sizes were rounded up to {limits.worded(grid)} to bound the work."
        return Cutting(panel, boards, note)
    return Cutting(panel, boards, "" if boards else "No piece fits in this outline.")


def _turns(panel: Panel, length: float, width: float) -> list[tuple[Blank, float, float]]:
    """Each size that fits, with the piece that pays most for it."""
    best: dict[tuple[float, float], Blank] = {}
    for piece in sorted(panel.pieces, key=lambda piece: -piece.value):
        for dx, dy in [(piece.length, piece.width), (piece.width, piece.length)][
            : 1 + panel.rotate
        ]:
            if piece.value and dx <= length + 1e-7 and dy <= width + 1e-7:
                best.setdefault((dx, dy), piece)
    return [(best[size], *size) for size in sorted(best)]


def _refuse_too_many(count: float) -> None:
    if count > limits.BOARDS:
        raise InputError(
            f"this would give some {count:,.0f} pieces, which is above the limit of "
            f"{limits.BOARDS:,}; are the units right?"
        )
