"""What a hand does to a pattern on a log. Each edit gives a new pattern, or says why it cannot."""

import math
from typing import NamedTuple

from lumberviz.model.errors import InputError
from lumberviz.model.limits import SMALLEST_SIZE
from lumberviz.model.patterns import drawn_boards, drawn_lines
from lumberviz.model.patterns.drawn_lines import Line
from lumberviz.model.patterns.laying import Laid
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.snapping import Snapping
from lumberviz.model.pins import BoardPin
from lumberviz.model.products import Product
from lumberviz.model.units import INCH

#: What is in hand. None stands for the whole pattern.
Thing = Line | BoardPin | None
_HAIR = 1e-4


class Edit(NamedTuple):
    """`text` names it for undoing, and `selected` is what is in hand after it."""

    text: str
    pattern: OwnPattern
    selected: Thing = None


def moving(thing: Thing) -> str:
    """The name of a move."""
    noun = "a saw line" if isinstance(thing, Line) else "a board" if thing else "the pattern"
    return f"move {noun}"


def found(snap: Snapping, laid: Laid, thing: Thing) -> Thing:
    """A thing as a pattern has it, or None if it has not."""
    if isinstance(thing, Line):
        lines = drawn_lines.lines_of(laid.pattern, snap.rules.kerf)
        return next(
            (o for o in lines if o.cant == thing.cant and abs(o.at - thing.at) < _HAIR), None
        )
    return thing and drawn_boards.board_at(laid, thing[2:])


def following(snap: Snapping, laid: Laid, thing: Thing, step: int) -> Thing:
    """The next or the last of the lines, the boards and the whole, in a ring."""
    boards = sorted(drawn_boards.boards_of(laid), key=lambda pin: (pin.x, -pin.y))
    boards = list({pin[2:]: pin for pin in boards}.values())
    ring: list[Thing] = [None, *drawn_lines.lines_of(laid.pattern, snap.rules.kerf), *boards]
    ring = list(dict.fromkeys(ring))
    return ring[(ring.index(found(snap, laid, thing)) + step) % len(ring)]


def pull(snap: Snapping, laid: Laid, thing: Thing, by: tuple[float, float], reach: float) -> Edit:
    """Drag a thing so far across and up."""
    pattern = laid.pattern
    if isinstance(thing, Line):
        far = snap.line(pattern, thing, by[thing.cant is not None], reach)
        return _move_line(snap, pattern, thing, far)
    if thing is None:
        return Edit(moving(thing), drawn_lines.shifted(pattern, *snap.whole(laid, *by, reach)))
    rest = drawn_boards.without_board(laid, thing)
    pin = snap.board(rest, thing._replace(x=thing.x + by[0], y=thing.y + by[1]), reach)
    if math.dist(pin[2:], thing[2:]) < _HAIR:
        return Edit(moving(thing), pattern, thing)
    return Edit(moving(thing), _put(snap, rest, drawn_boards.run_at(laid, thing), pin), pin)


def nudge(snap: Snapping, laid: Laid, thing: Thing, axis: int, way: int, far: bool) -> Edit:
    """Move a thing by the least round size, but not past a stop; or if `far`, to the next stop."""
    pattern, step = laid.pattern, INCH / 16 if snap.units.imperial else 1.0

    def within(stops: list[float]) -> float:
        ahead = [way * stop for stop in stops if _HAIR < way * stop < math.inf]
        return way * (min(ahead, default=10 * step) if far else min([step, *ahead]))

    if isinstance(thing, Line):
        by = within(snap.line_stops(pattern, thing)) * (axis == (thing.cant is not None))
        return _move_line(snap, pattern, thing, by)
    if thing is None:
        by = within([-drawn_lines.middle_of(pattern)[axis], 10 * step * way])
        return Edit(moving(thing), drawn_lines.shifted(pattern, by * (1 - axis), by * axis))
    rest, at = drawn_boards.without_board(laid, thing), drawn_boards.span(thing, axis)[0]
    at = round(at + within([stop - at for stop in snap.board_stops(rest, thing, axis)]), 7)
    pin = thing._replace(y=at) if axis else thing._replace(x=at)
    return Edit(moving(thing), _put(snap, rest, drawn_boards.run_at(laid, thing), pin), pin)


def _put(snap: Snapping, pattern: OwnPattern, run: list[BoardPin], at: BoardPin) -> OwnPattern:
    """The pattern with boards that lie end to end, where `at` lies."""
    for pin in run:
        pattern = snap.with_board(pattern, BoardPin(pin.product, pin.length, *at[2:]))
    return pattern


def _move_line(snap: Snapping, pattern: OwnPattern, line: Line, by: float) -> Edit:
    twin, kerf = snap.twin(pattern, line), snap.rules.kerf
    if (
        twin
        and (inner := drawn_lines.inner_piece(pattern, line, kerf))
        and inner[0] < 0 < sum(inner)
    ):
        by = line.outwards * max(line.outwards * by, (SMALLEST_SIZE - inner[1]) / 2)
    pattern, moved = drawn_lines.moved_line(pattern, line, by, kerf)
    if twin:
        pattern, _ = drawn_lines.moved_line(pattern, twin, line.at - moved.at, kerf)
    return Edit(moving(line), pattern, moved)


def turn(snap: Snapping, laid: Laid, pin: BoardPin) -> Edit:
    """Turn a board a quarter, about its middle."""
    run = drawn_boards.run_at(laid, pin)
    rest, pin = drawn_boards.without_board(laid, pin), drawn_boards.turned(pin)
    pin = pin._replace(x=round(pin.x, 7), y=round(pin.y, 7))
    return Edit("turn a board", _put(snap, rest, run, pin), pin)


def delete(snap: Snapping, laid: Laid, thing: Line | BoardPin) -> Edit:
    """Take out a line or a board."""
    if isinstance(thing, Line):
        rest = drawn_lines.without_line(laid.pattern, thing, snap.rules.kerf)
        return Edit("remove a saw line", rest)
    return Edit("delete a board", drawn_boards.without_board(laid, thing))


def drop_product(
    snap: Snapping, laid: Laid, product: Product, at: tuple[float, float], reach: float
) -> Edit:
    """Let a product go at a point."""
    pin = snap.dropped(laid.pattern, product, *at, reach)
    return Edit("add a board", snap.with_board(laid.pattern, pin), pin)


def add_product(snap: Snapping, laid: Laid, product: Product) -> Edit:
    """Put a product where it can be sawn."""
    if (pin := snap.free_place(laid, product)) is None:
        raise InputError(f"found no room for {product.name}; drag it in, or delete a board first")
    return Edit("add a board", snap.with_board(laid.placed, pin), pin)


def add_line(snap: Snapping, laid: Laid, line: Line) -> Edit:
    """Add a line near this one."""
    old, kerf = laid.pattern, snap.rules.kerf
    pattern = drawn_lines.with_line(old, line, kerf, snap.sizes(old, line))
    if pattern == old:
        raise InputError("no product is thin enough for a saw line there")
    before = {(round(at, 3), cant is None) for at, cant in drawn_lines.lines_of(old, kerf)}
    lines = drawn_lines.lines_of(pattern, kerf)
    new = [own for own in lines if (round(own.at, 3), own.cant is None) not in before]
    nearest = min(new, key=lambda own: abs(own.at - line.at), default=None)
    return Edit("add a saw line", pattern, nearest)


def add_outer_line(snap: Snapping, laid: Laid, beside: Thing) -> Edit:
    """Add the thinnest piece on the side of a line, or else on the side that reaches less far."""
    cant = beside.cant if isinstance(beside, Line) else None
    lines = [
        own.at for own in drawn_lines.lines_of(laid.pattern, snap.rules.kerf) if own.cant == cant
    ]
    low, high = min(lines, default=0.0), max(lines, default=0.0)
    way = beside.outwards if isinstance(beside, Line) else 1 if high <= -low else -1
    return add_line(snap, laid, Line((high if way > 0 else low) + way * _HAIR, cant))


def edge_afresh(snap: Snapping, laid: Laid, index: int | None = None) -> Edit:
    """Keep the saw lines, and edge one strip or all into what pays most."""
    strips = enumerate(laid.pattern.in_place)
    fresh = [drawn_lines.afresh(strip) if index in (None, i) else strip for i, strip in strips]
    return Edit("edge for the most", drawn_lines.with_strips(laid.pattern, fresh))
