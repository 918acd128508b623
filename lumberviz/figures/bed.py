"""What lies on the bed or at the edger at one step, seen from the small end."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lumberviz.figures import timber
from lumberviz.figures.ends import EndView
from lumberviz.figures.grain import Rings, latewood
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.label_layout import SMALLEST
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import Look, Palette, mixed
from lumberviz.figures.turned import Turned, around, turned
from lumberviz.model import outline
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.stem import Floats
from lumberviz.model.steps import Box as Limits
from lumberviz.model.steps import Cut, Step
from lumberviz.model.steps.cuts import bottom, top, topped


class Lying(NamedTuple):
    """The wood within `limits` with `face` up, and where the saw line then lies over the bed."""

    limits: Limits
    face: int
    x: float
    y: float


def _level(cut: Cut, face: int) -> float:
    return cut.low if face < 3 else -cut.high


def _letter(scene: Scene, box: Box, name: str, look: Look) -> None:
    """A letter is never laid on its side, as then it could be taken for another."""
    size = min(box.height, (box.width - 0.6) / width_of(name), 10)
    if size * scene.magnified >= max(SMALLEST, least_type(scene)):
        if look.hatch:
            scene.rect(Box(*box.middle, *box.middle).padded(-size / 2).within(box), look.fill)
        scene.text(*box.middle, name, size, look.text, CENTRE)


class Bed:
    """A log's steps, each with the wood as it lies before the cut."""

    def __init__(self, plan: Plan, log: Log, steps: Sequence[Step]) -> None:
        self.view, self.steps = EndView(plan, log), steps
        # What shows behind the small end, and is what touches the bed.
        self._behind = outline.sections(plan.stem, log, np.linspace(log.start, log.end, 9))
        self.reach = float(abs(self._behind).max())
        pieces = (p for s in steps if s.kind == "saw" for p in (s.piece, s.rest) if p)
        self._names = {board: piece.name for piece in pieces for board in piece.boards}

    def run(self, index: int) -> Sequence[Step]:
        """The steps that are made with the wood lying as it does for one of them."""
        steps, start, end = self.steps, index, index + 1

        def goes_on(step: Step) -> bool:
            return step.kind in ("saw", "stack") and step.turn is None

        while goes_on(steps[start]):
            start -= 1
        while end < len(steps) and goes_on(steps[end]):
            end += 1
        return steps[start:end]

    def lying(self, index: int) -> list[Lying]:
        step = self.steps[index]
        if step.kind == "stack":
            return self._stacked(index)
        if step.kind == "saw":
            cut = step.cuts[0]
            return [Lying(step.box, step.face, 0, cut.reading - _level(cut, step.face))]
        assert step.piece is not None
        limits, face = step.piece.box, step.piece.axis + 1
        return [Lying(limits, face, 0, -bottom(limits, face))]

    def _stacked(self, index: int) -> list[Lying]:
        step = self.steps[index]
        start = next(i for i in range(index, -1, -1) if self.steps[i].turn == 0)
        stack, x = [], 0.0
        for place, (stood, cut) in enumerate(zip(step.stack, step.cuts, strict=True)):
            limits, left = stood.piece.box, stood.face % 4 + 1
            for done in self.steps[start:index]:
                face = done.stack[place].face
                limits = topped(limits, face, _level(done.cuts[place], face))
            x += top(limits, left)
            stack.append(Lying(limits, stood.face, x, cut.reading - _level(cut, stood.face)))
            x -= bottom(limits, left)
        return [one._replace(x=one.x - x / 2) for one in stack]

    def extent(self, index: int) -> Box:
        """In millimetres, from the middle of the bed: its `bottom` is how high the wood reaches."""
        parts = [
            turned(outline.clipped(section, *one.limits), one.face) + one[2:]
            for one in self.lying(index)
            for section in self._behind
        ]
        return around(np.concatenate([*parts, np.zeros((1, 2))]))

    @cached_property
    def _bands(self) -> Floats:
        return Rings(self.view.widest, self.view.pith).bands()

    def draw(self, scene: Scene, frame: Frame, index: int, ends: tuple[float, float]) -> None:
        """The bed between two `ends` on the page, and the wood on it. Boards have their letters."""
        inks, view = scene.inks, self.view
        wood, bark = timber.colours(scene.style)
        palette = Palette.of(view.plan.products, scene.style)
        for one in self.lying(index):
            own = Turned.of(frame._replace(x0=frame.x(one.x), y0=frame.y(one.y)), one.face)

            def within(*polygons: Floats, one: Lying = one, own: Turned = own) -> list[Floats]:
                parts = (outline.clipped(polygon, *one.limits) for polygon in polygons)
                return [own.points(part) for part in parts if len(part)]

            for part in within(*self._behind):
                scene.shapes([part], mixed(bark, inks.paper, 0.72))
            scene.shapes(within(view.widest), wood, inks.bark, 0.6)
            if scene.style.grained:
                scene.shapes([*map(own.points, latewood(self._bands, one.limits))], timber.RING)
            named: dict[Limits, tuple[Box, Board]] = {}
            for board in view.log.boards:
                if Box(*one.limits).holds(board.x + board.dx / 2, board.y + board.dy / 2):
                    shape = own.points(view.shape(board))
                    timber.draw_ends(scene, [shape], palette(board.product), 0.35)
                    scene.outline([shape], board)
                    named[board.rectangle] = own.box(*board.rectangle), board
            for place, board in named.values() if scene.style.labels else ():
                _letter(scene, place, self._names[board], palette(board.product))
        scene.rect(Box(ends[0], frame.y0, ends[1], frame.y0 + 3), inks.soft)

    def blade(self, frame: Frame, step: Step, cut: Cut) -> Floats:
        """A cut of the edger or resaw, as a line on the page."""
        assert step.piece is not None
        face, middle = step.piece.axis + 1, (cut.low + cut.high) / 2
        own = Turned.of(frame._replace(y0=frame.y(-bottom(step.piece.box, face))), face)
        over = 0.08 * self.reach
        line = np.array([(middle, cut.span[0] - over), (middle, cut.span[1] + over)])
        return own.points(line[:, ::-1] if cut.axis else line)
