"""The end of a log and of its boards, as every end-on picture has them."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from lumberviz.figures import features, timber
from lumberviz.figures.demand_marks import draw_sign, sign_places, signs_of
from lumberviz.figures.legend import Key
from lumberviz.figures.scene.shapes import Frame, Scene
from lumberviz.figures.scene.style import Look, Palette, mixed
from lumberviz.model import outline, polygons
from lumberviz.model.log_end import pith_of
from lumberviz.model.photo import Photo
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.stem import Floats
from lumberviz.model.steps import Cut
from lumberviz.model.steps.parts import places


class EndView:
    """The outlines of a log in its saw frame.

    `wood` runs through the whole log. `ends` are its two ends, where they add something to that.
    """

    def __init__(self, plan: Plan, log: Log) -> None:
        self.plan, self.log = plan, log
        self.wood = outline.common(plan.wood, log)
        self.bark = self.wood if plan.wood is plan.stem else outline.common(plan.stem, log)
        shortest = min(log.boards, key=lambda board: board.end - board.start, default=None)
        self.taper = None
        if (
            shortest
            and shortest.product.length < log.length - plan.rules.trim - 1e-3
            and plan.rules.short_boards
            and not plan.stem.outline
        ):
            self.taper = outline.common(plan.wood, log, shortest.start, shortest.end)
        swept = plan.wood.sweep > 1
        self.ends = [outline.section(plan.wood, log, z) for z in (log.start, log.end) if swept]
        self.widest = self.wood if self.taper is None else self.taper
        self._through = {(log.start, log.end): self.wood}
        corners = [c for b in log.boards for c in ((b.x, b.y), (b.x + b.dx, b.y + b.dy))]
        points = np.concatenate([self.bark, self.widest, *self.ends, np.reshape(corners, (-1, 2))])
        (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        self.xs, self.ys = (left, right), (bottom, top)

    @cached_property
    def pith(self) -> Floats:
        """Where the pith lies, on the whole."""
        centre: Floats = outline.pith(self.plan.wood, self.log).mean(axis=0)
        return centre

    def shows_pith(self, scene: Scene) -> bool:
        """Whether the pith is drawn: where it was placed, or decides something, or has rings."""
        stem = self.plan.stem
        return bool(scene.style.grained or stem.pith or stem.outline or self._pith_matters)

    @cached_property
    def _pith_matters(self) -> bool:
        return bool(self.plan.stem.marks) or any(p.grain or p.heart for p in self.plan.sold)

    def photo(self, scene: Scene) -> Photo | None:
        """The photo that the outline was traced on, unless the picture is in black and white."""
        stem = self.plan.stem
        return stem.photo if stem.outline and not scene.style.colourless else None

    def _placed(self, points: Floats) -> Floats:
        """Points in the coordinates of the pith, as they lie on the whole in the saw frame."""
        return self.pith + (points - pith_of(self.plan.wood)) @ outline.turn(self.log)

    def draw_features(self, scene: Scene, frame: Frame, weight: float) -> None:
        """The marks and the pith, which lie over the boards."""
        wood = self.plan.wood
        if wood.marks:
            edge = (self.widest - self.pith) @ outline.turn(self.log).T + pith_of(wood)
            features.draw_marks(scene, wood, edge, lambda p: frame.points(self._placed(p)), weight)
        plain = scene.style.grained and not self.photo(scene)
        if self.shows_pith(scene) and (wood.pith or self._pith_matters or not plain):
            features.draw_pith(scene, frame.points(self.pith), 3.2 * weight)

    def draw_wood(self, scene: Scene, frame: Frame, every: int = 1) -> None:
        """Bark and wood, through every so many of their points, or all those of an outline."""
        stem = self.plan.stem
        every = 1 if stem.outline else every
        if photo := self.photo(scene):
            rim = min(timber.RIND / frame.sx, stem.widest / 40)
            within = polygons.grown(np.array(stem.outline), rim)
            features.draw_photo(scene, photo, within, lambda p: frame.points(self._placed(p)))
            features.draw_traced(scene, frame.points(self.bark), 0.7)
            return
        inks, wood = scene.inks, frame.points(self.wood[::every])
        ends = [frame.points(end[::every]) for end in self.ends]
        if scene.style.grained:
            scene.shapes(ends, None, inks.soft, 0.4, dashed=True)
            bark = float(np.hypot(*self.bark.T).mean() - np.hypot(*self.wood.T).mean())
            timber.draw_disc(scene, frame, self.widest, self.pith, bark, every)
            if self.taper is not None:
                scene.shapes([wood], None, timber.FISSURE, 0.7, dashed=True)
            return
        if self.taper is not None:
            taper = frame.points(self.taper[::every])
            scene.shapes([taper], _pale(scene), inks.bark, 0.5, dashed=True)
        scene.shapes(ends, None, inks.soft, 0.4, dashed=True)
        if self.bark is not self.wood:
            scene.shapes([frame.points(self.bark[::every])], inks.bark)
        scene.shapes([wood], inks.wood, inks.bark, 1.2 / every**0.5)

    def keys(self, scene: Scene) -> list[Key]:
        """What `draw_wood` and `draw_features` show."""
        inks, keys = (
            scene.inks,
            [Key("offcuts", (timber.colours(scene.style)[0],), scene.inks.bark)],
        )
        marks = [features.PITH] * self.shows_pith(scene) + features.mark_keys(scene, self.plan.stem)
        signs = signs_of(board.product for board in self.log.boards)
        marks = [Key(name, shape=name) for name in signs] + marks
        if self.photo(scene):
            return [features.TRACED, *marks]
        if scene.style.grained:
            keys += [Key("bark", (timber.BARK,))]
            taper = Key("wood all along", (timber.WEATHERED,), timber.FISSURE, "ring", dashed=True)
        else:
            keys += [Key("bark", (inks.bark,))] * (self.bark is not self.wood)
            taper = Key("wood for short boards", (_pale(scene),), inks.bark, dashed=True)
        keys += marks + [taper] * (self.taper is not None)
        return keys + [Key("the log's ends", (), inks.soft, "ring", dashed=True)] * bool(self.ends)

    def shape(self, board: Board) -> Floats:
        """A board's end. A slab keeps its live edges, and a waney board lacks its corner."""
        left, bottom, right, top = board.x, board.y, board.x + board.dx, board.y + board.dy
        if board.product.kind == "slab":
            return outline.clipped(self.widest, left, -1e9, right, 1e9)
        if (kept := self.waney(board)) is not None:
            return kept
        return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])

    def waney(self, board: Board) -> Floats | None:
        """What a board that may have wane keeps all along, or None if it is square-edged."""
        wane = self.plan.rules.wane if board.product.wane is None else board.product.wane
        if not wane:
            return None
        ends = board.start, board.end
        if ends not in self._through:
            self._through[ends] = outline.common(self.plan.wood, self.log, *ends)
        right, top = board.x + board.dx, board.y + board.dy
        kept = outline.clipped(self._through[ends], board.x, board.y, right, top)
        return kept if len(kept) else None

    def kerfs(self, cuts: Sequence[Cut]) -> list[tuple[float, float, float, float]]:
        """The wood that each cut removes, as x, y, dx, dy, but for those that miss it."""
        found = []
        for axis in (0, 1):
            own = [cut for cut in cuts if cut.axis == axis]
            middles = np.array([(cut.low + cut.high) / 2 for cut in own])
            firsts, lasts = (ends.tolist() for ends in outline.chords(self.widest, axis, middles))
            for cut, first, last in zip(own, firsts, lasts, strict=True):
                low, high, width = (
                    max(first, cut.span[0]),
                    min(last, cut.span[1]),
                    cut.high - cut.low,
                )
                if low < high:
                    found += [
                        (low, cut.low, high - low, width)
                        if axis
                        else (cut.low, low, width, high - low)
                    ]
        return found


def _pale(scene: Scene) -> str:
    return mixed(scene.inks.wood, scene.inks.paper, 0.55)


def draw_boards(
    scene: Scene,
    frame: Frame,
    view: EndView,
    boards: Sequence[Board],
    palette: Palette,
    weight: float = 0.5,
) -> None:
    """Boards in their colours, over the wood and under its marks."""
    groups: dict[Look, list[Floats]] = defaultdict(list)
    runs = places(boards)
    for run in runs:
        # Of boards that lie end to end, the one at the top is seen.
        for board in run:
            scene.outline([shape := frame.points(view.shape(board))], board)
        groups[palette(run[-1].product)].append(shape)
    draw = features.draw_see_through if view.photo(scene) else timber.draw_ends
    for look, shapes in groups.items():
        draw(scene, shapes, look, weight)
    for board in (run[-1] for run in runs if run[-1].product.grain or run[-1].product.heart):
        place, ink = frame.box(*board.rectangle), palette(board.product).text
        for name, own in sign_places(scene, place, board.product)[0].items():
            if scene.style.hatching:
                scene.rect(own.padded(-0.8), scene.inks.paper)
            draw_sign(scene, own, name, ink, board.width != board.dx)
    view.draw_features(scene, frame, 2 * weight)
