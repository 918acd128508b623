"""Logs that hold pinned boards, with the rest of each pattern fitted around them."""

from __future__ import annotations

from collections.abc import Sequence

from lumberviz.model.pins import BoardPin, LogPin
from lumberviz.model.plan import Log
from lumberviz.solver.appraisal import Mill, best_turn, saw_line, shaped_log
from lumberviz.solver.catalogue import Catalogue, Item, Piece


def pinned_logs(
    mill: Mill, pins: Sequence[LogPin], stretches: Sequence[tuple[float, float]]
) -> tuple[dict[LogPin, Log], int]:
    """The pinned logs that can still be sawn, and how many pinned boards cannot."""
    logs, lost, reached = {}, 0, -mill.rules.crosscut
    for pin in pins:
        sound = any(start <= pin.start and pin.end <= end for start, end in stretches)
        whole = not mill.rules.single_log or (pin.start, pin.end) in stretches
        apart = pin.start >= reached + mill.rules.crosscut - 1e-6
        log = _saw(mill, pin) if sound and whole and apart else None
        boards = log.boards if log else ()
        kept = sum(any(map(pinned.holds, boards)) for pinned in pin.boards)
        lost += len(pin.boards) - kept
        if log and kept:
            logs[pin], reached = log, pin.end
    return logs, lost


def _saw(mill: Mill, pin: LogPin) -> Log | None:
    room = pin.end - pin.start - mill.rules.trim
    for shelf in mill.shelves:
        spare = room - shelf.catalogue.length
        if spare < -1e-6 or (spare > 1e-6 and not mill.rules.single_log):
            continue
        items = {_item(shelf.catalogue, board): None for board in pin.boards}
        if any(items):
            catalogue = shelf.catalogue.with_pins([item for item in items if item])
            line = saw_line(mill.wood, pin.start, pin.end, catalogue)
            return shaped_log(
                catalogue, line, *best_turn(catalogue, line, mill.crew, [pin.rotation])
            )
    return None


def _item(catalogue: Catalogue, pin: BoardPin) -> Item | None:
    def named(piece: Piece) -> bool:
        sizes = sorted([piece.product.thickness, piece.width])
        same = (piece.product.name, piece.product.length) == pin[:2]
        return same and sizes == sorted([pin.dx, pin.dy])

    piece = next(filter(named, catalogue.pieces), None)
    x, y = pin.x, pin.y
    if catalogue.rules.symmetric:
        # Only the upper right quarter of a symmetric pattern is searched.
        x, y = max(x, -x - pin.dx), max(y, -y - pin.dy)
    return piece and Item(pin.dx, pin.dy, piece, (round(x, 7), round(y, 7)))
