"""Whether any sequence of cuts saws a small pattern, by trying every cut on every face.

It shares no code with `model/steps`. The log is a cone, the edger takes anything, and the blade may
be set to any whole cell. Any piece may go back on the saw. Wood is how far it reaches towards
right, top, left and bottom, which is infinite where it is still round.
"""

import math
from functools import cache

from tests.solver.brute_force import CELL

HAIR = 1e-6


def _half(radius, away):
    return math.sqrt(radius**2 - away**2) if abs(away) <= radius else -math.inf


def _pieces(flitches):
    """Each flitch or layer: its reach towards each face, and the first face that has to be sawn."""
    for f in flitches:
        if f.cant or f.shoulder is not None:
            yield from (((f.x + f.dx, b.y + b.dy, -f.x, -b.y), 1) for b in f.boards)
        else:
            top, bottom = max(b.y + b.dy for b in f.boards), max(-b.y for b in f.boards)
            yield (f.x + f.dx, top, -f.x, bottom), 0


def has_an_order(flitches, butt, top, kerf=0, max_cut=math.inf, min_set=0, min_face=0):
    """`butt` and `top` are the log's diameters."""
    butt, top = butt / 2, top / 2

    def width(wood, up, level, radius):
        half = _half(radius, level)
        return max(min(half, wood[up - 1]) + min(half, wood[up - 3]), 0)

    def reach(wood, face, radius):
        if wood[face] < math.inf:
            return wood[face]
        return _half(radius, min(wood[face - 1], wood[face - 3], 0))

    def rests(wood, up):
        if wood[up - 2] < math.inf:
            return width(wood, up, wood[up - 2], top) > min_face - HAIR
        if wood[up - 1] == wood[up - 3] == math.inf:
            return True
        return reach(wood, (up - 1) % 4, top) + reach(wood, (up - 3) % 4, top) > min_face - HAIR

    def cut_at(wood, face, level):
        return tuple(min(level, own) if side == face else own for side, own in enumerate(wood))

    @cache
    def done(wood, pieces):
        if len(pieces) != 1:
            return not pieces
        ((own, face),) = pieces
        return (wood[face], wood[face + 2]) == (own[face], own[face + 2])

    @cache
    def turned(wood, pieces):
        return done(wood, pieces) or any(
            rests(wood, up) and sawn(wood, pieces, up) for up in range(4)
        )

    @cache
    def sawn(wood, pieces, up):
        down, depth = (up + 2) % 4, reach(wood, (up + 2) % 4, butt)
        for level in range(-CELL * int(butt // CELL), int(butt) + 1, CELL):
            if level >= wood[up] or level > reach(wood, up, butt) + HAIR:
                break
            widest = width(wood, up, min(max(level, 0), level + kerf), butt)
            if level + depth < max(min_set - HAIR, HAIR) or widest > max_cut + HAIR:
                continue
            under = tuple(p for p in pieces if p[0][up] <= level)
            over = tuple(p for p in pieces if -p[0][down] >= level + kerf)
            if len(under) + len(over) < len(pieces):
                continue
            rest, off = cut_at(wood, up, level), cut_at(wood, down, -level - kerf)
            if turned(off, over) and (turned(rest, under) or sawn(rest, under, up)):
                return True
        return False

    return turned((math.inf,) * 4, tuple(_pieces(flitches)))
