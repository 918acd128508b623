"""A sawn log, or a bucked stem, as solid pieces that move apart.

x and y are those of the saw frame, and z runs from the butt to the top. Every cut goes right
through the wood that it meets, so the cuts form a tree, and the tree says what hides what.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from lumberviz.figures.texture import Texture
from lumberviz.model import outline
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.stem import Floats, Stem

# A section is four arcs of so many points. Between two arcs lies a sawn face, or nothing.
ARC = 9
_STATIONS, _PROBES, _FAR, _SLIVER = 13, 97, 1e7, 0.5
_RINGS = np.array([0.015, 0.1, 0.21, 0.31, 0.42, 0.51, 0.6, 0.68, 0.76, 0.83, 0.89, 0.95])
_Span = tuple[float, float]
_Block = tuple[_Span, ...]


@dataclass
class Part:
    """The wood in a block: one piece, or `parts` in order along `axis`.

    A piece is a board, a log or, with no `thing`, an offcut. `pieces` numbers those in it.
    """

    block: _Block
    thing: Board | Log | None = None
    axis: int = 0
    parts: list[Part] = field(default_factory=list)
    pieces: range = range(0)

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

    def trimmed(board: Board, block: _Block) -> Part:
        return _cut(block, 2, [(board.start, board.end, partial(Part, thing=board))], 0)

    def edged(layer: Sequence[Board], block: _Block) -> Part:
        return _cut(block, 0, [(b.x, b.x + b.dx, partial(trimmed, b)) for b in layer], edging)

    def ripped(flitch: Flitch, block: _Block) -> Part:
        slices: list[_Slice] = []
        for _, beside in groupby(flitch.boards, key=lambda board: round(board.y, 4)):
            board = (layer := list(beside))[0]
            live = board.product.kind == "slab" and len(flitch.boards) == 1
            low, high = block[1] if live else (board.y, board.y + board.dy)
            slices.append((low, high, partial(edged, layer)))
        return _cut(block, 1, slices, kerf if flitch.cant or flitch.shoulder else edging)

    def across(flitches: Sequence[Flitch], block: _Block) -> Part:
        slices: list[_Slice] = [(f.x, f.x + f.dx, partial(ripped, f)) for f in flitches]
        for index, second in enumerate(flitches):
            if second.shoulder is not None:
                turned = partial(around, flitches[:index], second, second.shoulder)
                slices[: index + 1] = [(-_FAR, second.x + second.dx, turned)]
        return _cut(block, 0, slices, kerf)

    def around(under: Sequence[Flitch], second: Flitch, level: float, block: _Block) -> Part:
        lower, upper = (-_FAR, level), (level + kerf, _FAR)
        halves = [(*lower, partial(across, under)), (*upper, partial(ripped, second))]
        return _cut(block, 1, halves, kerf)

    start = min((board.start for board in log.boards), default=log.start)
    end = max((board.end for board in log.boards), default=log.end)
    if log.length - (end - start) > plan.rules.trim + _SLIVER:
        start, end = log.start, log.end
    return across(log.flitches, ((-_FAR, _FAR), (-_FAR, _FAR), (start, end)))


class _Wood:
    """A stem's sections in a log's saw frame."""

    def __init__(self, stem: Stem, log: Log) -> None:
        self._stem, self._log, angle = stem, log, np.radians(log.rotation)
        self.turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])

    def axis(self, heights: Floats) -> Floats:
        """The saw line, in the stem's frame."""
        log = self._log
        along = ((heights - log.start) / log.length)[..., None]
        return np.multiply(log.axis_start, 1 - along) + np.multiply(log.axis_end, along)

    def clipped(
        self, blocks: Floats, heights: Floats, share: Floats | float = 1.0, count: int = ARC
    ) -> tuple[Floats, NDArray[np.bool_], NDArray[np.bool_]]:
        """Sections, shrunk to a `share`, within blocks. There is a row of heights for each block.

        Gives four arcs for each, anticlockwise, which of these are round, and if there is wood.
        Along a quarter of an ellipse x and y each run one way, so a block keeps one stretch of it.
        """
        rows, shape = self._stem.at(heights.ravel()), (*heights.shape, 2)
        centre = (rows.centres.T.reshape(shape) - self.axis(heights)) @ self.turn
        radii = np.maximum(rows.both_diameters.T.reshape(shape) / 2, 1e-6)
        radii = radii * np.asarray(share)[..., None]
        cos, sin = radii[..., :1] * self.turn[0], radii[..., 1:] * self.turn[1]
        reach, peak = np.hypot(cos, sin), np.arctan2(sin, cos)
        peak[..., 1] = peak[..., 0] + (peak[..., 1] - peak[..., 0]) % (2 * np.pi)
        low, high = blocks[:, None, :2, 0], blocks[:, None, :2, 1]
        # A coordinate is within the block between these two angles from its peak, either way.
        near, far = (np.arccos(np.clip((side - centre) / reach, -1, 1)) for side in (high, low))
        falling, rising = np.array([near, far]) + peak, peak - np.array([far, near])
        x_down, x_up = falling[..., 0], rising[..., 0] + 2 * np.pi
        y_up, y_down = rising[..., 1], falling[..., 1]
        xs = np.stack([x_down, x_down, x_up, x_up], axis=-1)
        ys = np.stack([y_up, y_down, y_down, y_up + 2 * np.pi], axis=-1)
        first, last = np.maximum(xs[0], ys[0]), np.minimum(xs[1], ys[1])
        curved = last > first + 1e-9
        angles = np.linspace(first, last, count, axis=-1)[..., None]
        each = np.s_[:, :, None, None]
        arcs = centre[each] + cos[each] * np.cos(angles) + sin[each] * np.sin(angles)
        outer = np.array([[1, 1], [0, 1], [0, 0], [1, 0]], dtype=bool)
        corners = np.where(outer, high[:, :, None], low[:, :, None]) + 0 * centre[:, :, None]
        unit = (corners - centre[:, :, None]) @ self.turn.T / radii[:, :, None]
        inside = (unit**2).sum(axis=-1) <= 1 + 1e-9
        points = np.concatenate([arcs[..., 0, :], arcs[..., -1, :], corners], axis=2)
        real = np.concatenate([curved, curved, inside], axis=2)[..., None]
        least, most = np.where(real, points, _FAR).min(2), np.where(real, points, -_FAR).max(2)
        square = np.where(outer, most[:, :, None], least[:, :, None])[..., None, :]
        there = real.max(axis=(2, 3))
        arcs = np.where(curved[..., None, None], arcs, square)
        arcs = np.where(there[..., None, None, None], arcs, np.clip(centre, low, high)[each])
        return arcs, curved, there


class Solids:
    """The pieces of a log, or with no `log` those of the stem. Lengths are times `squeeze`.

    `skins` has, for each piece, sections from its butt to its top. `rings` has arcs on its two
    ends, of which those in `ringed` exist. `prints` has the boards on the two ends of each log.
    """

    def __init__(self, plan: Plan, log: Log | None) -> None:
        stem = plan.wood
        whole_log = log or Log(stem.start, stem.end, ())
        wood = _Wood(stem, whole_log)
        if log:
            self.tree = _sawn(plan, log)
        else:
            logs: list[_Slice] = [(o.start, o.end, partial(Part, thing=o)) for o in plan.logs]
            whole = (-_FAR, _FAR), (-_FAR, _FAR), (stem.start, stem.end)
            self.tree = _cut(whole, 2, logs, plan.rules.crosscut)
        start, end = self.tree.block[2]
        self.girth = max(float(stem.between(start, end).both_diameters.max()), 1.0)
        self.squeeze = min((3.4 if log else 8) * self.girth / (end - start), 1.0)
        _keep_wood(self.tree, wood)
        _number(self.tree, 0)
        leaves = list(self.tree.leaves())
        self.things = [leaf.thing for leaf in leaves]
        blocks = np.array([leaf.block for leaf in leaves])
        heights = np.linspace(blocks[:, 2, 0], blocks[:, 2, 1], _STATIONS, axis=1)

        def lifted(flat: Floats, z: Floats) -> Floats:
            z = np.reshape(z, np.shape(z) + (1,) * (flat.ndim - np.ndim(z))) * self.squeeze
            return np.concatenate([flat, np.broadcast_to(z, flat[..., :1].shape)], axis=-1)

        self.skins = lifted(wood.clipped(blocks, heights)[0], heights).reshape(
            len(leaves), _STATIONS, 4 * ARC, 3
        )
        ends = np.repeat(blocks[:, 2], len(_RINGS), axis=1)
        rings, ringed, _ = wood.clipped(blocks, ends, np.tile(_RINGS, 2))
        self.rings = lifted(rings, ends).reshape(len(leaves), 2, -1, ARC, 3)
        self.ringed = ringed.reshape(len(leaves), 2, -1)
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


def _keep_wood(tree: Part, wood: _Wood) -> None:
    """Shorten offcuts to where there is wood. Sweep can leave several in a block, or none."""
    offcuts = [leaf for leaf in tree.leaves() if leaf.thing is None]
    empty = set()
    if offcuts:
        blocks = np.array([leaf.block for leaf in offcuts])
        heights = np.linspace(blocks[:, 2, 0], blocks[:, 2, 1], _PROBES, axis=1)
        there = wood.clipped(blocks, heights, count=2)[2]
        for leaf, zs, row in zip(offcuts, heights.tolist(), there, strict=True):
            runs = np.flatnonzero(np.diff(np.r_[0, row, 0])).reshape(-1, 2).tolist()
            spans = [(zs[a], zs[b - 1]) for a, b in runs if b - a > 1]
            leaf.axis, leaf.parts = 2, [Part(_with(leaf.block, 2, span)) for span in spans]
            if not spans:
                empty.add(id(leaf))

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
    wood, section = _Wood(plan.wood, log), outline.section(plan.wood, log, height)[::3]
    for board in log.boards:
        if min(abs(board.start - height), abs(board.end - height)) <= plan.rules.trim + _SLIVER:
            x, y, dx, dy = board.rectangle
            flat = outline.clipped(section, x, y, x + dx, y + dy)
            yield board, flat @ wood.turn.T + wood.axis(np.array(height))
