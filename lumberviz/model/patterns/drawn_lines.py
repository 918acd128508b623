"""The saw lines of a sawyer's own pattern, and what moving, adding or removing one does.

A piece that a line moves or resizes loses its placed boards, and is edged into what pays most.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from lumberviz.model.limits import SMALLEST_SIZE
from lumberviz.model.patterns.pattern import Layer, OwnPattern, Strip

# Where a piece starts, and how thick it is.
Piece = tuple[float, float]
_SAME = 1e-4


class Line(NamedTuple):
    """A kerf whose middle is `at` an x, or at a y in the strip whose number is `cant`."""

    at: float
    cant: int | None = None

    @property
    def outwards(self) -> int:
        """The way from the middle of the log to the bark."""
        return -1 if self.at < 0 else 1


def with_strips(pattern: OwnPattern, strips: Sequence[Strip]) -> OwnPattern:
    """The pattern with other strips, which lie where they say."""
    return replace(pattern, strips=tuple(strips), offset=(0.0, 0.0))


def shifted(pattern: OwnPattern, across: float, up: float) -> OwnPattern:
    """The whole pattern in another place."""
    x, y = pattern.offset
    return replace(pattern, offset=(round(x + across, 7), round(y + up, 7)))


def pieces(pattern: OwnPattern, cant: int | None = None) -> list[Piece]:
    """The pieces across the log, or up one strip."""
    if cant is None:
        return sorted((s.x, s.dx) for s in pattern.in_place if s.shoulder is None)
    strip = pattern.in_place[cant]
    return list(_layers(strip)) if strip.cant and strip.shoulder is None else []


def middle_of(pattern: OwnPattern) -> tuple[float, float]:
    """Half way between the outer lines across the log, and between the outer boards or layers."""

    def middle(own: Sequence[Piece], otherwise: float) -> float:
        return (min(own)[0] + max(low + size for low, size in own)) / 2 if own else otherwise

    up = [layer for strip in pattern.in_place for layer in _layers(strip)]
    return middle(pieces(pattern), pattern.offset[0]), middle(up, pattern.offset[1])


def lines_of(pattern: OwnPattern, kerf: float) -> list[Line]:
    """The lines on both sides of every piece. Neighbours a kerf apart share one."""
    lines: list[Line] = []
    for cant in (None, *(i for i, strip in enumerate(pattern.strips) if strip.cant)):
        sides = (side for piece in pieces(pattern, cant) for side in _sides(piece, kerf))
        for at in sorted(sides):
            if not lines or lines[-1].cant != cant or at - lines[-1].at > _SAME:
                lines.append(Line(round(at, 6), cant))
    return lines


def inner_piece(pattern: OwnPattern, line: Line, kerf: float) -> Piece | None:
    """The piece that a line bounds on its side towards the middle."""
    return _touching(pieces(pattern, line.cant), line, kerf)[line.outwards < 0]


def moved_line(pattern: OwnPattern, line: Line, by: float, kerf: float) -> tuple[OwnPattern, Line]:
    """The piece inside the line gets thicker or thinner, and all outside it move along."""
    inner, way = inner_piece(pattern, line, kerf), line.outwards
    if inner:
        by = way * max(way * by, SMALLEST_SIZE - inner[1])
    if abs(by) < _SAME:
        return pattern, line

    def pushed(piece: Piece) -> Piece:
        low, size = piece
        if piece == inner:
            return round(low + by * (way < 0), 7), round(size + way * by, 7)
        return (round(low + by, 7), size) if way * (low + size / 2 - line.at) > 0 else piece

    strips = list(pattern.in_place)
    for index, strip in enumerate(strips):
        if index == line.cant:
            strips[index] = _sawn_to(strip, [pushed(layer) for layer in _layers(strip)])
        elif strip.shoulder is None:
            if line.cant is None and (piece := pushed(strip[:2])) != strip[:2]:
                strips[index] = afresh(strip)._replace(x=piece[0], dx=piece[1])
        elif way > 0 and line.cant is not None:
            strips[index] = afresh(strip.moved(0, by))
        elif way > 0 and strip.x + strip.dx + kerf > line.at:
            strips[index] = afresh(strip)._replace(dx=max(round(strip.dx + by, 7), 0.0))
    return with_strips(pattern, strips), line._replace(at=round(line.at + by, 6))


def with_line(pattern: OwnPattern, line: Line, kerf: float, sizes: Sequence[float]) -> OwnPattern:
    """One more line, as near as leaves one of `sizes` inside it. A flitch becomes a cant.

    The first line gets a twin across the middle, as a piece has two faces.
    """
    old, way = pieces(pattern, line.cant), line.outwards

    def nearest(size: float, most: float = float("inf")) -> float | None:
        return min((s for s in sizes if s <= most), key=lambda s: abs(s - size), default=None)

    # Measured outwards, so that both sides of the log are alike.
    spans = [sorted((way * low, way * (low + size))) for low, size in old]
    at, new = way * line.at, list(spans)
    if held := next((span for span in spans if span[0] <= at <= span[1]), None):
        size = nearest(at - held[0], held[1] - held[0] - kerf - SMALLEST_SIZE)
        if size is None:
            return pattern
        new.remove(held)
        new += [[held[0], held[0] + size], [held[0] + size + kerf, held[1]]]
    elif inside := [high + kerf for _, high in spans if high < at]:
        room = min((low - kerf for low, _ in spans if low > at), default=float("inf"))
        if size := nearest(at - max(inside), room - max(inside) + _SAME):
            new.append([max(inside), max(inside) + size])
    elif spans:
        edge = min(spans)[0] - kerf
        if size := nearest(edge - at):
            new.append([edge - size, edge])
    elif size := nearest(2 * at):
        new.append([-size / 2, size / 2])
    found = [(round(min(way * a, way * b), 7), round(b - a, 7)) for a, b in new]
    return pattern if new == spans else _with_pieces(pattern, line.cant, found)


def without_line(pattern: OwnPattern, line: Line, kerf: float) -> OwnPattern:
    """The pieces on its two sides become one. A piece with no neighbour there goes to waste."""
    old = pieces(pattern, line.cant)
    low, high = _touching(old, line, kerf)
    new = [piece for piece in old if piece not in (low, high)]
    if low and high:
        new.append((low[0], round(sum(high) - low[0], 7)))
    return _with_pieces(pattern, line.cant, new)


def afresh(strip: Strip) -> Strip:
    """A strip with the same saw lines, to be edged into what pays most."""
    layers = _layers(strip) if strip.cant and strip.shoulder is None else ()
    return strip._replace(boards=(), layers=layers, edged=not layers)


def _layers(strip: Strip) -> tuple[Layer, ...]:
    return tuple(sorted({*strip.layers, *(Layer(board.y, board.dy) for board in strip.boards)}))


def _sides(piece: Piece, kerf: float) -> tuple[float, float]:
    return piece[0] - kerf / 2, sum(piece) + kerf / 2


def _touching(among: Sequence[Piece], line: Line, kerf: float) -> list[Piece | None]:
    """The piece that ends at a line, and the one that starts there."""
    return [
        next((p for p in among if abs(_sides(p, kerf)[side] - line.at) <= 2 * _SAME), None)
        for side in (1, 0)
    ]


def _sawn_to(strip: Strip, layers: Sequence[Piece]) -> Strip:
    """A cant with these layers. Boards stay in those that it had."""
    kept = tuple(b for b in strip.boards if strip.cant and (b.y, b.dy) in layers)
    held = {(b.y, b.dy) for b in kept} - set(strip.layers)
    edged = tuple(Layer(*layer) for layer in sorted(layers) if layer not in held)
    return strip._replace(boards=kept, layers=edged, cant=bool(layers), edged=not layers)


def _with_pieces(pattern: OwnPattern, cant: int | None, new: Sequence[Piece]) -> OwnPattern:
    strips = list(pattern.in_place)
    if cant is not None:
        strips[cant] = _sawn_to(strips[cant], new)
        return with_strips(pattern, strips)
    kept = [strip for strip in strips if strip.shoulder is not None or strip[:2] in new]
    gone = [strip for strip in strips if strip not in kept]
    for x, dx in sorted(set(new) - {strip[:2] for strip in kept}):
        # The largest part of a cant is still the cant.
        was = [s for s in gone if s.cant and min(x + dx, s.x + s.dx) - max(x, s.x) > s.dx / 2]
        kept.append(afresh(was[0])._replace(x=x, dx=dx) if was else Strip(x, dx, edged=True))
    return with_strips(pattern, kept)
