"""Where a dragged line, board or pattern comes to rest: a kerf from a neighbour, or at the bark."""

import math
from collections.abc import Iterable, Iterator, Sequence

from lumberviz.model.fit import SAME, Fit
from lumberviz.model.patterns import drawn_boards, drawn_lines
from lumberviz.model.patterns.drawn_boards import span
from lumberviz.model.patterns.drawn_lines import Line
from lumberviz.model.patterns.edging import Edger
from lumberviz.model.patterns.laying import Laid, lay
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.sawlines import SawLines
from lumberviz.model.pins import BoardPin
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.units import Units

_MOST_TRIES = 40


class Snapping:
    """For one log. Things jump to a stop within `reach`, and else to a round number."""

    def __init__(self, plan: Plan, log: Log, units: Units) -> None:
        self.plan, self.log, self.units, self.rules = plan, log, units, plan.rules
        self._fit, self._edger = Fit(plan, log, units), Edger()
        self._named = {(product.name, product.length): product for product in plan.sold}
        #: The products whose length this log can give.
        self.products = [p for p in plan.sold if not self._fit.wrong_length(p.length)]

    def lay(self, pattern: OwnPattern) -> Laid:
        """A pattern on this log."""
        return lay(pattern, self.plan, self.log, self.units, edger=self._edger)

    def best(self) -> OwnPattern:
        """The log's own pattern. A stack of flat boards is a cant, where that costs nothing."""
        pattern = OwnPattern.of(self.log)
        strips = list(pattern.strips)
        flat = [i for i, s in enumerate(strips) if sum(b.dx > b.dy for b in s.boards) > 1]
        if not flat or any(strip.cant for strip in strips):
            return pattern
        index = max(flat, key=lambda i: strips[i].dx)
        strips[index] = strips[index]._replace(cant=True)
        laid = self.lay(drawn_lines.with_strips(pattern, strips))
        return pattern if laid.faults or laid.log.value != self.log.value else laid.pattern

    def twin(self, pattern: OwnPattern, line: Line) -> Line | None:
        """The line that mirrors this one, if patterns are to be symmetric."""
        lines = drawn_lines.lines_of(pattern, self.rules.kerf) if self.rules.symmetric else ()
        twins = (o for o in lines if o.cant == line.cant and abs(o.at + line.at) < SAME < abs(o.at))
        return next(twins, None)

    def sizes(self, pattern: OwnPattern, line: Line) -> list[float]:
        """The thicknesses that a product can come from, for the piece inside a line."""
        lines = SawLines(pattern.in_place, self.rules, self.units)
        inner = drawn_lines.inner_piece(pattern, line, self.rules.kerf)
        thicknesses = {product.thickness for product in self.products}
        widths = {product.width for product in self.products if product.kind != "slab"}
        if lines.free or not pattern.strips:
            return sorted(thicknesses | widths)
        cant = line.cant is None and any(s.cant and s[:2] == inner for s in lines.strips)
        return sorted(widths if cant else thicknesses)

    def line_stops(self, pattern: OwnPattern, line: Line) -> list[float]:
        """The moves of a line that leave a product's size inside it, or close a gap to a kerf."""
        kerf, way = self.rules.kerf, line.outwards
        if inner := drawn_lines.inner_piece(pattern, line, kerf):
            share = 0.5 if self.twin(pattern, line) and inner[0] < 0 < sum(inner) else 1
            return [share * way * (size - inner[1]) for size in self.sizes(pattern, line)]
        others = (other for other in drawn_lines.lines_of(pattern, kerf) if other.cant == line.cant)
        return [other.at - line.at for other in others if way * (other.at - line.at) < 0]

    def line(self, pattern: OwnPattern, line: Line, by: float, reach: float) -> float:
        """How far a line moves when it is pulled `by` so much."""
        inner = drawn_lines.inner_piece(pattern, line, self.rules.kerf)
        origin = -line.outwards * inner[1] if inner else 0.0
        return self._nearest(by, [0.0, *self.line_stops(pattern, line)], reach, origin)

    def whole(self, laid: Laid, across: float, up: float, reach: float) -> tuple[float, float]:
        """How far a pattern moves: not at all, to the middle, or until a board meets the bark."""
        pulled, pins = (across, up), drawn_boards.boards_of(laid)
        homes = [[0.0, round(-middle, 7)] for middle in drawn_lines.middle_of(laid.pattern)]
        by = [self._nearest(at, stops, reach) for at, stops in zip(pulled, homes, strict=True)]
        for axis in (0, 1):
            least, most = -math.inf, math.inf
            for pin in pins:
                there = pin._replace(x=pin.x + by[0] * axis, y=pin.y + by[1] * (1 - axis))
                if ends := [end - span(pin, axis)[0] for end in self._bark(there, axis)]:
                    least, most = max(least, min(ends)), min(most, max(ends))
            if least <= most and by[axis] not in homes[axis]:
                by[axis] = self._nearest(pulled[axis], [least, most], reach)
        return by[0], by[1]

    def board(self, pattern: OwnPattern, pin: BoardPin, reach: float) -> BoardPin:
        """Where a board rests among a pattern's others. One as wide as its strip stays in line."""
        strips = pattern.in_place
        index = drawn_boards.strip_at(strips, *drawn_boards.middle(pin))
        if index is not None and abs(strips[index].dx - pin.dx) < SAME:
            x = strips[index].x
        else:
            x = self._nearest(pin.x, self.board_stops(pattern, pin, 0), reach)
        pin = pin._replace(x=x)
        return pin._replace(y=self._nearest(pin.y, self.board_stops(pattern, pin, 1), reach))

    def board_stops(self, pattern: OwnPattern, pin: BoardPin, axis: int) -> list[float]:
        """The places that suit a board's left side, or with `axis` 1 its lower side."""
        strips, size = pattern.in_place, span(pin, axis)[1]
        index = drawn_boards.strip_at(strips, *drawn_boards.middle(pin))
        stops = [-size / 2, *self._bark(pin, axis)]
        if index is None:
            return (
                stops if axis else stops + _beside((s[:2] for s in strips), size, self.rules.kerf)
            )
        strip, piece = strips[index], SawLines(strips, self.rules, self.units).piece(index)
        if axis:
            taken = [*strip.layers, *((b.y, b.dy) for b in strip.boards)]
            stops += [y for y, dy in taken if strip.cant and abs(dy - size) < SAME]
            return [
                *stops,
                piece.within[0],
                piece.within[1] - size,
                *_beside(taken, size, piece.gap),
            ]
        level = ((b.x, b.dx) for b in strip.boards if abs(b.y - pin.y) < size)
        stops += _beside(level, size, self.rules.edging_kerf)
        return [*stops, strip.x, strip.x + strip.dx - size]

    def with_board(self, pattern: OwnPattern, pin: BoardPin) -> OwnPattern:
        """The pattern with a board just where it says."""
        product = self._named.get((pin.product, pin.length))
        flat = product is not None and product.thickness == pin.dy != pin.dx
        return drawn_boards.with_board(pattern, pin, self.rules, flat)

    def dropped(
        self, pattern: OwnPattern, product: Product, x: float, y: float, reach: float
    ) -> BoardPin:
        """A product let go at a point. It lies as its strip asks, and as wide as there is room."""
        strips = pattern.in_place
        index, thick, wide = drawn_boards.strip_at(strips, x, y), product.thickness, product.width
        flat = index is not None and (
            strips[index].cant or abs(strips[index].dx - wide) < abs(strips[index].dx - thick)
        )

        def pin_of(width: float) -> BoardPin:
            pin = BoardPin(product.name, product.length, 0, 0, thick, round(width, 6))
            pin = drawn_boards.centred(drawn_boards.turned(pin) if flat else pin, x, y)
            return self.board(pattern, pin, reach)

        def has_room(pin: BoardPin) -> bool:
            if self._fit.misfit(product, pin[2:]):
                return False
            if index is None:
                return True
            lines, strip = SawLines(strips, self.rules, self.units), strips[index]
            clashes = (lines.clash(index, pin[2:], other[2:]) for other in strip.boards)
            return pin.dx < strip.dx + SAME and not any(clashes)

        while product.kind != "board" and has_room(pin_of(wide + self.rules.width_step)):
            wide += self.rules.width_step
        return pin_of(wide)

    def free_place(self, laid: Laid, product: Product) -> BoardPin | None:
        """The place nearest the middle where one more of a product can be sawn, if there is any."""
        pattern, tries = laid.placed, 0
        pins = dict.fromkeys(self._places(pattern, product))
        for pin in sorted(pins, key=lambda pin: math.hypot(*drawn_boards.middle(pin))):
            if self._fit.misfit(product, pin[2:]) or _overlaps(pattern, pin):
                continue
            after = self.lay(self.with_board(pattern, pin))
            if len(after.log.boards) > len(laid.log.boards) and len(after.faults) <= len(
                laid.faults
            ):
                return pin
            if (tries := tries + 1) == _MOST_TRIES:
                break
        return None

    def _places(self, pattern: OwnPattern, product: Product) -> Iterator[BoardPin]:
        upright = BoardPin(product.name, product.length, 0, 0, product.thickness, product.width)
        strips = pattern.in_place
        for pin in (upright, drawn_boards.turned(upright)):
            xs = [-pin.dx / 2, *_beside((s[:2] for s in strips), pin.dx, self.rules.kerf)]
            xs += [
                s.x + side for s in strips if s.dx > pin.dx - SAME for side in (0, s.dx - pin.dx)
            ]
            for x in xs:
                there = pin._replace(x=round(x, 7), y=-pin.dy / 2)
                ys = filter(math.isfinite, self.board_stops(pattern, there, 1))
                yield from (there._replace(y=round(y, 7)) for y in ys)

    def _bark(self, pin: BoardPin, axis: int) -> list[float]:
        """The places along an axis at which a board just meets the bark, or the core."""
        if (product := self._named.get((pin.product, pin.length))) is None:
            return []
        (low, thick), (_, size) = span(pin, 1 - axis), span(pin, axis)
        spans = self._fit.room(product, 1 - axis, low, low + thick, size)
        return [end for ends in spans for end in ends]

    def _nearest(self, at: float, stops: Sequence[float], reach: float, origin: float = 0) -> float:
        stop = min(stops, key=lambda stop: abs(stop - at))
        return round(
            stop if abs(stop - at) <= reach else origin + self.units.snapped(at - origin), 7
        )


def _beside(pieces: Iterable[tuple[float, float]], size: float, gap: float) -> list[float]:
    return [at for low, thick in pieces for at in (low - gap - size, low + thick + gap)]


def _overlaps(pattern: OwnPattern, pin: BoardPin) -> bool:
    return any(
        min(b.x + b.dx - pin.x, pin.x + pin.dx - b.x, b.y + b.dy - pin.y, pin.y + pin.dy - b.y)
        > SAME
        for strip in pattern.in_place
        for b in strip.boards
    )
