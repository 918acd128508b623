"""A sawyer's own pattern laid on a log: the boards that it gives, and what cannot be sawn."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from lumberviz.model import outline
from lumberviz.model.fit import SAME, Fit, Rectangle
from lumberviz.model.patterns.candidates import Piece, sizes
from lumberviz.model.patterns.edging import Edger, has_width
from lumberviz.model.patterns.lining import lined_up
from lumberviz.model.patterns.milling import barred
from lumberviz.model.patterns.pattern import Fault, OwnPattern, Strip
from lumberviz.model.patterns.sawlines import SawLines
from lumberviz.model.pins import BoardPin
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.steps import Shape, count_cuts
from lumberviz.model.units import Units


@dataclass(frozen=True)
class Laid:
    """A pattern on a log. `log` holds only what can be sawn, and `faults` tell of the rest.

    `edged` has the boards that edging added to each of the pattern's strips. `idle` pieces were
    to be edged and gave nothing, and `recut` boards have another length than they were drawn in.
    """

    pattern: OwnPattern
    log: Log
    faults: tuple[Fault, ...]
    edged: tuple[tuple[Board, ...], ...]
    idle: int = 0
    recut: int = 0

    @property
    def placed(self) -> OwnPattern:
        """The pattern with the edged boards placed too, after each strip's own."""
        across, up = self.pattern.offset
        strips = []
        for strip, boards in zip(self.pattern.strips, self.edged, strict=True):
            more = Strip(0, 0, tuple(map(BoardPin.of, boards))).moved(-across, -up).boards
            if boards:
                strip = strip._replace(boards=strip.boards + more, edged=False, layers=())
            strips.append(strip)
        return replace(self.pattern, strips=tuple(strips))


def lay(
    pattern: OwnPattern,
    plan: Plan,
    log: Log,
    units: Units | None = None,
    *,
    any_length: bool = False,
    ripped: bool = False,
    single: bool = False,
    edger: Edger | None = None,
) -> Laid:
    """Saw `log` to a pattern, along its own saw line and at its own turn.

    `plan` gives the stem, the products and the rules, and `units` word the faults. A placed board
    whose length does not suit the log is cut to one of the same size and grade that does; with
    `any_length`, to whichever pays most. With `ripped`, edging may also give thinner boards than
    the flitch, where the method allows it. With `single`, a layer gives one board at most.
    An `edger` that is kept for one plan and log spares the work on pieces that it has seen.
    """
    fit, rules = Fit(plan, log, units), plan.rules
    lines = SawLines(pattern.in_place, rules, fit.units)
    suited = [product for product in plan.sold if not fit.wrong_length(product.length)]
    lists = [suited]
    if rules.single_log and not rules.short_boards and suited:
        lengths = sorted({product.length for product in suited}, reverse=True)
        drawn = Counter(b.length for s in pattern.strips for b in s.boards if b.length in lengths)
        if drawn and not any_length:
            lengths = [drawn.most_common(1)[0][0]]
        lists = [[product for product in suited if product.length == one] for one in lengths]
    tries = (
        _Laying(fit, edger or Edger(), lines, products, any_length, ripped, single).laid(pattern)
        for products in lists
    )
    return max(tries, key=lambda laid: laid.log.value - rules.chips * laid.log.lumber_volume)


class _Laying:
    """One try, with `products` whose lengths can all come from the log together."""

    def __init__(
        self,
        fit: Fit,
        edger: Edger,
        lines: SawLines,
        products: Sequence[Product],
        any_length: bool,
        ripped: bool,
        single: bool,
    ) -> None:
        self._fit, self._lines, self._products = fit, lines, products
        self._any_length, self._ripped = any_length, ripped and lines.free
        self._single, self._edger = single, edger
        self._named: dict[tuple[str, float], list[Product]] = defaultdict(list)
        for product in fit.plan.sold:
            self._named[product.name, product.length].append(product)
        self._faults: list[Fault] = []
        self._idle = 0

    def laid(self, pattern: OwnPattern) -> Laid:
        lines, rules = self._lines, self._fit.rules
        placed: list[dict[int, Board]] = [{} for _ in lines.strips]
        edged: list[list[Board]] = [[] for _ in lines.strips]
        for index in lines.order:
            if index in lines.faults:
                self._faults.append(Fault(self._place(index), lines.faults[index], index))
            else:
                placed[index] = self._placed(index)
                edged[index] = self._edged(index, list(placed[index].values()))
        shape = Shape(self._fit.plan.stem, self._fit.log)
        while True:
            flitches = self._flitches(placed, edged)
            boards = [board for flitch in flitches for board in flitch.boards]
            reasons = _lopsided(boards, rules) or barred(flitches, self._fit, shape)
            if not reasons:
                break
            self._drop(reasons, placed, edged)
        cost = rules.cut_cost and rules.cut_cost * count_cuts(flitches, rules, shape)
        recut = sum(
            board.product.length != strip.boards[number].length
            for strip, boards in zip(lines.strips, placed, strict=True)
            for number, board in boards.items()
        )
        log = replace(self._fit.log, flitches=tuple(flitches), cost=cost)
        return Laid(pattern, log, tuple(self._faults), tuple(map(tuple, edged)), self._idle, recut)

    def _flitches(self, placed: list[dict[int, Board]], edged: list[list[Board]]) -> list[Flitch]:
        lines, flitches = self._lines, []
        for index in lines.order:
            strip, boards = lines.strips[index], [*placed[index].values(), *edged[index]]
            if boards or (strip.shoulder is not None and index not in lines.faults):
                stack = tuple(sorted(boards, key=lambda board: (-board.y, board.x)))
                cant = index in lines.cants
                flitches.append(Flitch(strip.x, strip.dx, stack, cant, strip.shoulder))
        return flitches if any(flitch.boards for flitch in flitches) else []

    def _place(self, index: int) -> Rectangle:
        """A strip, as high as the wood in it, or else as the log."""
        strip, log = self._lines.strips[index], self._fit.log
        wood = outline.common(self._fit.plan.wood, log)
        low, high = self._lines.piece(index).within
        part = outline.clipped(wood, strip.x, low, strip.x + strip.dx, high)
        heights = (part if len(part) else wood)[:, 1]
        return strip.x, float(heights.min()), strip.dx, float(heights.max() - heights.min())

    def _placed(self, index: int) -> dict[int, Board]:
        """A strip's placed boards that can be sawn, by their numbers."""
        pins, boards, reasons = self._lines.strips[index].boards, {}, {}
        short = self._fit.rules.short_boards
        for number, pin in enumerate(pins):
            # Boards in a row keep their lengths, as a longer one would leave the rest no room.
            alone = not short or sum(other[2:] == pin[2:] for other in pins) == 1
            if isinstance(found := self._board(index, pin, self._any_length and alone), str):
                reasons[number] = found
            else:
                boards[number] = found
        if short:
            reasons |= self._line_up(boards)
        for pair in combinations(boards, 2):
            one, other = (boards[number] for number in pair)
            if short and one.rectangle == other.rectangle:
                continue
            reason = self._lines.clash(index, one.rectangle, other.rectangle)
            if "slab" in (one.product.kind, other.product.kind):
                reason = "a slab is not edged, so its flitch gives no other board"
            reasons |= dict.fromkeys(pair if reason else (), reason)
        self._faults += [Fault(pins[n][2:], why, index, n) for n, why in sorted(reasons.items())]
        return {number: board for number, board in boards.items() if number not in reasons}

    def _line_up(self, boards: dict[int, Board]) -> dict[int, str]:
        """Lay the boards of each place end to end. Take out those that find no room, and say so."""
        places, reasons = defaultdict(list), {}
        for number, board in boards.items():
            places[board.rectangle].append(number)
        for numbers in places.values():
            while numbers[1:]:
                if not isinstance(found := lined_up(self._fit, [boards[n] for n in numbers]), str):
                    boards.update(zip(numbers, found, strict=True))
                    break
                reasons[numbers[-1]] = found
                del boards[numbers.pop()]
        return reasons

    def _board(self, index: int, pin: BoardPin, any_length: bool) -> Board | str:
        """The board that a pin stands for, or why there is none."""
        fit = self._fit
        if not (named := self._named.get((pin.product, pin.length))):
            return f"{pin.product} is not on the price list, is switched off or has no price"
        if not (drawn := self._at(pin, named)):
            return f"{pin.product} is no longer of this size"
        own, choices = drawn[0].product, drawn
        if any_length or not any(own is product for product in self._products):
            kin = [p for p in self._products if p.sort == own.sort]
            if not (choices := self._at(pin, [p for p in kin if p.thickness == own.thickness])):
                return fit.wrong_length(own.length) or (
                    "not as long as the other boards, and short boards are off"
                )
        for board in choices:
            if isinstance(found := lined_up(fit, [board]), str):
                reason = found
            elif not (reason := self._lines.out_of_line(index, board)):
                return found[0]
        return reason

    def _at(self, pin: BoardPin, products: Sequence[Product]) -> list[Board]:
        """Those of the products that have a pin's size, in its place, the dearest first."""
        boards, step = [], self._fit.rules.width_step
        for product in products:
            thickness = product.thickness
            if abs(pin.dx - thickness) < SAME and has_width(product, pin.dy, step):
                boards.append(self._fit.board(product, (pin.x, pin.y, thickness, pin.dy)))
            elif abs(pin.dy - thickness) < SAME and has_width(product, pin.dx, step):
                boards.append(self._fit.board(product, (pin.x, pin.y, pin.dx, thickness)))
        return sorted(boards, key=lambda board: -board.value)

    def _edged(self, index: int, placed: Sequence[Board]) -> list[Board]:
        """What a strip's layers give, and then the room that is left, if that is to be edged."""
        strip, boards = self._lines.strips[index], []
        for piece in self._layers(index, placed):
            place = strip.x, piece.low, strip.dx, piece.high - piece.low
            boards += self._edge(index, piece, place)
        if strip.edged and not any(board.product.kind == "slab" for board in placed):
            taken = {(b.y, b.y + b.dy) for b in placed} | {(y, y + dy) for y, dy in strip.layers}
            piece = self._lines.piece(index)
            piece = piece._replace(
                taken=tuple(taken),
                slabs=piece.slabs and not taken,
                ripped=piece.ripped or self._ripped,
            )
            boards += self._edge(index, piece, None)
        return boards

    def _layers(self, index: int, placed: Sequence[Board]) -> Iterator[Piece]:
        """The layers of a cant that can be sawn. One that holds a board may take more beside it."""
        lines = self._lines
        strip, free = lines.strips[index], lines.free
        places = [(strip.x, y, strip.dx, dy) for y, dy in strip.layers]
        for number, place in enumerate(places):
            _, y, _, dy = place
            own = [b for b in placed if abs(b.y - y) < SAME and abs(b.dy - dy) < SAME]
            others = places[:number] + places[number + 1 :]
            others += [board.rectangle for board in placed if board not in own]
            reasons = [lines.clash(index, place, other) for other in others]
            if y + dy > lines.piece(index).within[1] + SAME:
                reasons.append("lies over the cut of the second face")
            single = self._single or not (free and index in lines.cants)
            if reason := next(filter(None, reasons), ""):
                self._faults.append(Fault(place, reason, index))
            elif not (single and own):
                within, taken = (strip.x, strip.x + strip.dx), [(b.x, b.x + b.dx) for b in own]
                gap = self._fit.rules.edging_kerf
                layer = Piece(1, y, y + dy, gap, within, tuple(taken), along=free, single=single)
                yield layer._replace(place=lines.piece(index).place)

    def _edge(self, index: int, piece: Piece, place: Rectangle | None) -> list[Board]:
        boards = self._edger.edge(self._fit, piece, self._products)
        step = self._fit.rules.width_step
        if not boards and not piece.taken:
            if any(any(sizes(product, piece, step)) for product in self._fit.plan.sold):
                self._idle += 1
            else:
                reason = f"no product is {self._fit.units.exactly(piece.high - piece.low)} thick"
                self._faults.append(Fault(place or self._place(index), reason, index))
        return boards

    def _drop(
        self, reasons: dict[Board, str], placed: list[dict[int, Board]], edged: list[list[Board]]
    ) -> None:
        """Take out boards, each with a fault."""
        for index, (own, more) in enumerate(zip(placed, edged, strict=True)):
            numbered = [*own.items(), *((None, board) for board in more)]
            self._faults += [
                Fault(b.rectangle, reasons[b], index, n) for n, b in numbered if b in reasons
            ]
            placed[index] = {n: board for n, board in own.items() if board not in reasons}
            edged[index] = [board for board in more if board not in reasons]


def _lopsided(boards: Sequence[Board], rules: Rules) -> dict[Board, str]:
    """The boards that lack a mirror image, where they need one."""
    if not rules.symmetric:
        return {}
    slack, twins = rules.grid or SAME, defaultdict(list)
    for b in boards:
        twins[b.product.name, b.dx, b.dy].append((b.x + b.dx / 2, b.y + b.dy / 2))

    def mirrored(b: Board) -> bool:
        x, y, centres = b.x + b.dx / 2, b.y + b.dy / 2, twins[b.product.name, b.dx, b.dy]
        return all(
            any(abs(u - a) <= slack and abs(v - c) <= slack for a, c in centres)
            for u, v in ((-x, y), (x, -y), (-x, -y))
        )

    reason = "lacks its mirror image, and patterns are to be symmetric"
    return {board: reason for board in boards if not mirrored(board)}
