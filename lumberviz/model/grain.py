"""How the growth rings run through a board."""

from __future__ import annotations

import cmath
import math
from typing import TYPE_CHECKING

from lumberviz.model.stem import Stem

if TYPE_CHECKING:
    from lumberviz.model.log import Board, Log

#: Ring angles from the first of these up to the second are riftsawn.
RIFT_DEG = 30.0, 60.0


def pith_at(wood: Stem, log: Log, height: float) -> complex:
    """Where the pith lies at one height, in a log's saw frame."""
    along = (height - log.start) / log.length
    axis = complex(*log.axis_start) * (1 - along) + complex(*log.axis_end) * along
    pith = complex(*wood.at(height).centres.ravel()) + complex(*wood.pith_offset)
    return (pith - axis) * cmath.rect(1, -math.radians(log.rotation))


def ring_deg(wood: Stem, log: Log, board: Board) -> float:
    """The angle between a board's wide face and the ring through its middle, from 0 to 90.

    A square is judged by its flatter face, unless it is sold as quartersawn.
    """
    middle = complex(board.x + board.dx / 2, board.y + board.dy / 2)
    away = middle - pith_at(wood, log, (board.start + board.end) / 2)
    if abs(away) < 2e-6:
        return 90.0
    angle = math.degrees(math.atan2(abs(away.imag), abs(away.real)))
    if board.dx == board.dy:
        return (max if board.product.grain == "quarter" else min)(angle, 90 - angle)
    return angle if board.dx < board.dy else 90 - angle


def shown_deg(wood: Stem, log: Log, board: Board) -> int:
    """Its ring angle rounded down, so that flat-sawn never reads as the 30° where rift begins."""
    return int(ring_deg(wood, log, board) + 1e-6)


def grain_of(angle: float) -> str:
    """The key in `GRAINS` for a ring angle."""
    return "flat" if angle < RIFT_DEG[0] else "rift" if angle < RIFT_DEG[1] else "quarter"
