"""A sawn log, or a bucked stem, as solid pieces that move apart.

x and y are those of the saw frame, and z runs from the butt to the top. Every cut goes right
through the wood that it meets, so the cuts form a tree, and the tree says what hides what.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from lumberviz.figures.sections import ARC, FAR, Wood, as_arcs
from lumberviz.figures.texture import Texture
from lumberviz.model import outline
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.stem import Floats
from lumberviz.model.steps.parts import is_cant, layers, places

_STATIONS, _PROBES, _SLIVER, _STUB = 13, 97, 0.5, 0.08
_Span = tuple[float, float]
_Block = tuple[_Span, ...]


@dataclass
class Part:
    """The wood in a block: one piece, or `parts` in order along `axis`.

    A piece is a board, a log or, with no `thing`, an offcut. `pieces` numbers those in it.
    An offcut of a traced log has its `shape`, as its block may hold wood of another too.
    """

    block: _Block
    thing: Board | Log | None = None
    axis: int = 0
    parts: list[Part] = field(default_factory=list)
    pieces: range = range(0)
    shape: Floats | None = None

    def leaves(self) -> Iterator[Part]:
        """Its pieces."""
        if not self.parts:
            yield self
        for part in self.parts:
            yield from part.leaves()


_Slice = tuple[float, float, Callable[[_Block], Part]]


def _with(block: _Block, axis: int, span: _Span) -> _Block:
    return (*block[:axis], span, *block[axis + 1 :])


def _cut(block: _Block, axis: int, slices: Sequence[_Slice], kerf: float) -> Part:
    """A block cut into slices, with offcuts between and beyond them."""
    parts, (reached, end) = [], block[axis]
    for low, high, make in sorted(slices, key=lambda one: one[0]):
        if low - kerf - reached > _SLIVER:
            parts.append(Part(_with(block, axis, (reached, low - kerf))))
        parts.append(make(_with(block, axis, (low, high))))
        reached = high + kerf
    if end - reached > _SLIVER:
        parts.append(Part(_with(block, axis, (reached, end))))
    return Part(block, None, axis, parts)


def _sawn(plan: Plan, log: Log) -> Part:
    """The tree of a log's cuts, without the trim that no board reaches into."""
    kerf, edging = plan.rules.kerf, plan.rules.edging_kerf

    def trimmed(run: Sequence[Board], block: _Block) -> Part:
        slices: list[_Slice] = [(b.start, b.end, partial(Part, thing=b)) for b in run]
        return _cut(block, 2, slices, 0 if len(run) == 1 else plan.rules.crosscut)

    def edged(layer: Sequence[Board], block: _Block) -> Part:
        slices = [(r[0].x, r[0].x + r[0].dx, partial(trimmed, r)) for r in places(layer)]
        return _cut(block, 0, slices, edging)

    def ripped(flitch: Flitch, block: _Block) -> Part:
        slices: list[_Slice] = []
        for layer in layers(flitch.boards):
            board = max(layer, key=lambda board: board.dy)
            live = board.product.kind == "slab" and len(places(flitch.boards)) == 1
            low, high = block[1] if live else (board.y, board.y + board.dy)
            slices.append((low, high, partial(edged, layer)))
        main = is_cant(flitch, plan.rules) or flitch.shoulder is not None
        return _cut(block, 1, slices, kerf if main else edging)

    def across(flitches: Sequence[Flitch], block: _Block) -> Part:
        slices: list[_Slice] = [(f.x, f.x + f.dx, partial(ripped, f)) for f in flitches]
        for index, second in enumerate(flitches):
            if second.shoulder is not None:
                turned = partial(around, flitches[:index], second, second.shoulder)
                slices[: index + 1] = [(-FAR, second.x + second.dx, turned)]
        return _cut(block, 0, slices, kerf)

    def around(under: Sequence[Flitch], second: Flitch, level: float, block: _Block) -> Part:
        lower, upper = (-FAR, level), (level + kerf, FAR)
        halves = [(*lower, partial(across, under)), (*upper, partial(ripped, second))]
        return _cut(block, 1, halves, kerf)

    start = min((board.start for board in log.boards), default=log.start)
    end = max((board.end for board in log.boards), default=log.end)
    # Stubs would hide the ends of all the boards.
    if log.length - (end - start) > plan.rules.trim + _STUB * log.length:
        start, end = log.start, log.end
    return across(log.flitches, ((-FAR, FAR), (-FAR, FAR), (start, end)))


class Solids:
    """The pieces of a log, or with no `log` those of the stem. Lengths are times `squeeze`.

    `skins` has, for each piece, sections from its butt to its top. `prints` has the boards on the
    two ends of each log. A log that is `trimmed` lacks the ends that no board reaches into.
    """

    def __init__(self, plan: Plan, log: Log | None) -> None:
        stem = plan.wood
        whole_log = log or Log(stem.start, stem.end, ())
        wood = Wood(stem, whole_log)
        if log:
            self.tree = _sawn(plan, log)
        else:
            logs: list[_Slice] = [(o.start, o.end, partial(Part, thing=o)) for o in plan.logs]
            whole = (-FAR, FAR), (-FAR, FAR), (stem.start, stem.end)
            self.tree = _cut(whole, 2, logs, plan.rules.crosscut)
        start, end = self.tree.block[2]
        self.trimmed = end - start < whole_log.length - _SLIVER
        girth = stem.widest if stem.outline else stem.between(start, end).both_diameters.max()
        self.girth = max(float(girth), 1.0)
        self.squeeze = min((3.4 if log else 8) * self.girth / (end - start), 1.0)
        _keep_wood(self.tree, (_traced_offcuts if stem.outline else _offcuts)(self.tree, wood))
        _number(self.tree, 0)
        leaves = list(self.tree.leaves())
        self.things = [leaf.thing for leaf in leaves]
        blocks = np.array([leaf.block for leaf in leaves])
        heights = np.linspace(blocks[:, 2, 0], blocks[:, 2, 1], _STATIONS, axis=1)

        def lifted(flat: Floats, z: Floats) -> Floats:
            z = np.reshape(z, np.shape(z) + (1,) * (flat.ndim - np.ndim(z))) * self.squeeze
            return np.concatenate([flat, np.broadcast_to(z, flat[..., :1].shape)], axis=-1)

        if stem.outline:
            shapes = (
                wood.traced(block)[0] if leaf.shape is None else leaf.shape
                for leaf, block in zip(leaves, blocks, strict=True)
            )
            arcs = np.array([*map(as_arcs, shapes, blocks)])[:, None].repeat(_STATIONS, axis=1)
        else:
            arcs = wood.clipped(blocks, heights)[0]
        self.skins = lifted(arcs, heights).reshape(len(leaves), _STATIONS, 4 * ARC, 3)
        self.texture = Texture(stem, whole_log, blocks, self.skins, self.squeeze)
        self.lows, self.highs = self.skins.min(axis=(1, 2)), self.skins.max(axis=(1, 2))
        self.prints = {
            (index, side): [(b, lifted(flat, np.array(z))) for b, flat in _print(plan, own, z)]
            for index, own in enumerate(self.things)
            if isinstance(own, Log)
            for side, z in enumerate((own.start, own.end))
        }
        self._first, self._full = np.zeros((2, len(leaves), 3))
        self._spread(self.tree, self._first, 1)
        self._spread(self.tree, self._full, 99)
        self._loose = np.zeros(len(leaves))
        if log:
            self._loose[list(_loose(self.tree))] = 1
        else:
            self._first = self._full / 2

    def shifts(self, opening: float, back: float) -> Floats:
        """How far each piece has moved. Offcuts also slide `back`, from -1 to 1, along the log."""
        first, second = min(2 * opening, 1), max(2 * opening - 1, 0)
        shifts = self._first * (first - second) + self._full * second
        shifts[:, 2] -= self._loose * second * back * 0.55 * self.girth
        return shifts

    def order(self, shifts: Floats, eye: Floats) -> list[int]:
        """The pieces, each before any that can hide it."""
        beyond, before = (
            (self.lows + shifts - eye).T.tolist(),
            (eye - self.highs - shifts).T.tolist(),
        )

        def walk(whole: Part) -> list[int]:
            def away(part: Part) -> float:
                own = slice(part.pieces.start, part.pieces.stop)
                return float(max(min(beyond[whole.axis][own]), min(before[whole.axis][own])))

            parts = sorted(whole.parts, key=away, reverse=True)
            return [index for part in parts for index in walk(part)] or list(whole.pieces)

        return walk(self.tree)

    def _spread(self, whole: Part, shifts: Floats, depth: int) -> None:
        if not (whole.parts and depth):
            return
        gap = self.girth * min(0.12, 0.9 / len(whole.parts))
        if whole.axis == 2:
            gap = self.girth * (0.75 if whole is self.tree else 0.12)
            gap *= whole is self.tree or any(part.thing for part in whole.parts)
        reached = -gap
        for part in whole.parts:
            self._spread(part, shifts, depth - 1)
            own = shifts[part.pieces.start : part.pieces.stop, whole.axis]
            own += reached + gap - own.min()
            reached = own.max()
        shifts[whole.pieces.start : whole.pieces.stop, whole.axis] -= reached / 2


def _offcuts(tree: Part, wood: Wood) -> list[Part]:
    """Shorten offcuts to where there is wood. Sweep can leave several in a block, or none."""
    offcuts = [leaf for leaf in tree.leaves() if leaf.thing is None]
    if offcuts:
        blocks = np.array([leaf.block for leaf in offcuts])
        heights = np.linspace(blocks[:, 2, 0], blocks[:, 2, 1], _PROBES, axis=1)
        there = wood.clipped(blocks, heights, count=2)[1]
        for leaf, zs, row in zip(offcuts, heights.tolist(), there, strict=True):
            runs = np.flatnonzero(np.diff(np.r_[0, row, 0])).reshape(-1, 2).tolist()
            spans = [(zs[a], zs[b - 1]) for a, b in runs if b - a > 1]
            leaf.axis, leaf.parts = 2, [Part(_with(leaf.block, 2, span)) for span in spans]
    return offcuts


def _traced_offcuts(tree: Part, wood: Wood) -> list[Part]:
    """Part offcuts where a hollow in the outline leaves several in a block, or none."""
    offcuts = [leaf for leaf in tree.leaves() if leaf.thing is None]
    for leaf in offcuts:
        if shapes := wood.traced(np.array(leaf.block)):
            axis = leaf.axis = int(np.ptp([own.mean(axis=0) for own in shapes], axis=0).argmax())
            for shape in sorted(shapes, key=lambda own: own[:, axis].mean()):
                span = shape[:, axis].min(), shape[:, axis].max()
                leaf.parts.append(Part(_with(leaf.block, axis, span), shape=shape))
    return offcuts


def _keep_wood(tree: Part, offcuts: Sequence[Part]) -> None:
    """Take out the offcuts that were found to have no parts."""
    empty = {id(leaf) for leaf in offcuts if not leaf.parts}

    def prune(whole: Part) -> bool:
        if not whole.parts:
            return id(whole) not in empty
        kept = [part for part in whole.parts if prune(part)]
        whole.parts = [part.parts[0] if len(part.parts) == 1 else part for part in kept]
        return bool(kept)

    prune(tree)


def _number(whole: Part, first: int) -> int:
    last = first + (not whole.parts)
    for part in whole.parts:
        last = _number(part, last)
    whole.pieces = range(first, last)
    return last


def _loose(whole: Part) -> Iterator[int]:
    """The offcuts that have no board before or behind them."""
    if not any(leaf.thing for leaf in whole.leaves()):
        yield from whole.pieces
    elif whole.axis != 2:
        for part in whole.parts:
            yield from _loose(part)


def _print(plan: Plan, log: Log, height: float) -> Iterator[tuple[Board, Floats]]:
    """The boards that reach one end of a log, but for its trim, in the stem's frame."""
    wood, section = Wood(plan.wood, log), outline.section(plan.wood, log, height)[::3]
    for board in log.boards:
        if min(abs(board.start - height), abs(board.end - height)) <= plan.rules.trim + _SLIVER:
            x, y, dx, dy = board.rectangle
            flat = outline.clipped(section, x, y, x + dx, y + dy)
            yield board, flat @ wood.turn.T + wood.axis(np.array(height))
