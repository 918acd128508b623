"""Putting boards into a sawyer's own pattern, and taking them out."""

from collections.abc import Sequence

from lumberviz.model.fit import SAME, Rectangle
from lumberviz.model.patterns.drawn_lines import with_strips
from lumberviz.model.patterns.laying import Laid
from lumberviz.model.patterns.pattern import OwnPattern, Strip
from lumberviz.model.patterns.sawlines import SawLines
from lumberviz.model.pins import BoardPin
from lumberviz.model.rules import Rules
from lumberviz.model.units import Units


def middle(pin: BoardPin) -> tuple[float, float]:
    """Where a board's middle is."""
    return pin.x + pin.dx / 2, pin.y + pin.dy / 2


def span(pin: BoardPin, axis: int) -> tuple[float, float]:
    """Where a board starts across the log, or with `axis` 1 up it, and its size that way."""
    return (pin.y, pin.dy) if axis else (pin.x, pin.dx)


def centred(pin: BoardPin, x: float, y: float) -> BoardPin:
    """A board with its middle at a point."""
    return pin._replace(x=x - pin.dx / 2, y=y - pin.dy / 2)


def turned(pin: BoardPin) -> BoardPin:
    """A board turned a quarter about its middle."""
    return centred(pin._replace(dx=pin.dy, dy=pin.dx), *middle(pin))


def boards_of(laid: Laid) -> list[BoardPin]:
    """Every board that is placed or edged, sawable or not, where it lies in the log."""
    return [pin for strip in laid.placed.in_place for pin in strip.boards]


def board_at(laid: Laid, place: Rectangle) -> BoardPin | None:
    """The last board that lies just there."""
    return next((pin for pin in reversed(boards_of(laid)) if _lies_at(pin, place)), None)


def run_at(laid: Laid, pin: BoardPin) -> list[BoardPin]:
    """A board, with those that lie end to end with it. They are moved and taken out together."""
    if sum(_lies_at(pin, board.rectangle) for board in laid.log.boards) < 2:
        return [pin]
    return [own for own in boards_of(laid) if _lies_at(own, pin[2:])]


def strip_at(strips: Sequence[Strip], x: float, y: float) -> int | None:
    """The number of the strip that holds a point."""
    holding = [i for i, s in enumerate(strips) if s.x <= x <= s.x + s.dx]
    over = [i for i in holding if (face := strips[i].shoulder) is not None and y > face]
    return next(iter(over or [i for i in holding if strips[i].shoulder is None]), None)


def without_board(laid: Laid, pin: BoardPin) -> OwnPattern:
    """The pattern with a gap where a board was. A flitch goes with its last board."""
    strips, placed = list(laid.pattern.in_place), laid.placed.in_place
    for index, strip in reversed(list(enumerate(placed))):
        if found := [i for i, own in enumerate(strip.boards) if _lies_at(own, pin[2:])]:
            gone = found[-len(run_at(laid, pin)) :]
            rest = tuple(own for i, own in enumerate(strip.boards) if i not in gone)
            strips[index] = strip._replace(boards=rest, edged=False)
            if not rest and not strip.layers and strip.shoulder is None:
                del strips[index]
            break
    return with_strips(laid.pattern, strips)


def with_board(pattern: OwnPattern, pin: BoardPin, rules: Rules, flat: bool) -> OwnPattern:
    """The board in the strip that holds its middle, or else in a new one if there is room.

    What was only to be edged makes way. A new strip for a board that lies `flat` is a cant, if
    the method needs that, and under a free method a strip widens where its neighbours allow.
    A board that fits nowhere spoils no saw line: it joins the nearest strip, at fault alone.
    """
    strips = list(pattern.in_place)
    lines, index = SawLines(strips, rules, Units()), strip_at(strips, *middle(pin))

    def gap(strip: Strip, left: float, right: float) -> float:
        return max(strip.x - right, left - strip.x - strip.dx) - rules.kerf + SAME

    if index is None:
        gaps = {
            i: gap(s, pin.x, pin.x + pin.dx) for i, s in enumerate(strips) if s.shoulder is None
        }
        if min(gaps.values(), default=0) >= 0:
            cant = flat and lines.takes_cant
            return with_strips(pattern, [*strips, Strip(pin.x, pin.dx, (pin,), cant=cant)])
        index = min(gaps, key=gaps.__getitem__)
    strip, others = strips[index], strips[:index] + strips[index + 1 :]
    left, right = min(strip.x, pin.x), max(strip.x + strip.dx, pin.x + pin.dx)
    inside = right - left < strip.dx + SAME
    if not inside and lines.free and all(gap(other, left, right) >= 0 for other in others):
        strip, inside = strip._replace(x=left, dx=round(right - left, 7)), True
    layers = tuple(
        layer
        for layer in strip.layers
        if not (inside and lines.clash(index, pin[2:], (pin.x, layer.y, pin.dx, layer.dy)))
    )
    strips[index] = strip._replace(boards=(*strip.boards, pin), layers=layers)
    return with_strips(pattern, strips)


def _lies_at(pin: BoardPin, place: Rectangle) -> bool:
    return all(abs(own - other) < 1e-4 for own, other in zip(pin[2:], place, strict=True))
