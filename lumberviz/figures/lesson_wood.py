"""The wood of a lesson: the pieces that are decided, and a bar for each candidate."""

from collections.abc import Callable

from lumberviz.figures.bucking import profile, stem_frame
from lumberviz.figures.lesson_moment import Choice, Moment
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.label_layout import fitting_size
from lumberviz.figures.scene.shapes import CENTRE, CIRCLE, LEFT, RIGHT, Box, Frame, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import mixed
from lumberviz.model.lesson import Option, Size
from lumberviz.model.outline import clipped
from lumberviz.model.stem import Floats

_Place = Callable[[int, Option], Box]
# A piece's label is left to the table if it would be under this share of the type.
_SMALLEST = 0.7
_PITCH = 1.3


class Wood:
    """Draws a moment's stem, log or flitch, with the candidates that are `shown`."""

    def __init__(self, scene: Scene, moment: Moment, shown: dict[str, Option], size: float) -> None:
        self.scene, self.moment, self.shown, self.size = scene, moment, shown, size
        self.level, self.cell, self.inks = moment.level, moment.cell, scene.inks

    def draw(self, box: Box, most: int) -> None:
        """Room is kept for the `most` bars of any stage, so that the wood stays where it is."""
        bars = min(most * _PITCH * self.size, box.height * (0.4 if self.level.depth else 0.6))
        if self.level.depth == 2:
            self._end(box, box)
        elif self.level.depth:
            self._end(*box.split_top(min(box.height - bars - 4, box.width), 4))
        else:
            self._side(*box.split_top(min(box.height - bars - 4, 0.4 * box.width), 4))

    def _side(self, above: Box, below: Box) -> None:
        scene, inks, stem = self.scene, self.inks, self.level.cells.stem
        frame, count = stem_frame(above, stem), len(self.level.table.values)
        scene.shapes([frame.points(profile(stem, stem.start, stem.end, 0))], inks.wood, inks.bark)
        heights = [min(stem.start + stage * self.cell, stem.end) for stage in range(count)]
        scene.lines(
            [[(frame.x(z), above.top), (frame.x(z), above.bottom)] for z in heights], inks.rule, 0.4
        )

        def log(_: int, option: Option) -> Box:
            assert isinstance(option.piece, float)
            diameter = self.level.cells.diameter(option.start, option.piece)
            return frame.box(heights[option.start], -diameter / 2, option.piece, diameter)

        self._decided(log)
        self._bars(below, log, frame.x(heights[self.moment.stage]), above.top)

    def _end(self, above: Box, below: Box) -> None:
        scene, inks, level, cell = self.scene, self.inks, self.level, self.cell
        size, at = level.diameter, self.moment.stage * cell
        frame = Frame.to_scale(above, (0, size), (0, size))
        circle = frame.points((CIRCLE + 1) * size / 2)
        scene.shapes([circle], inks.wood, inks.bark, 1)
        marks = [index * cell for index in range(int(size / cell) + 1)]
        grid = [
            frame.points(ends) for m in marks for ends in ([(m, 0), (m, size)], [(0, m), (size, m)])
        ]
        scene.lines(grid, mixed(inks.wood, inks.soft, 0.3), 0.3)

        def piece(stage: int, option: Option) -> Box:
            start, extent = option.start * cell, (stage - option.start) * cell
            if not isinstance(option.piece, Size):
                near = min(max(size / 2, start), start + extent) - size / 2
                half = max((size / 2) ** 2 - near**2, 0) ** 0.5
                return frame.box(start, size / 2 - half, extent, 2 * half)
            left = level.cells.left_edge(size, *level.flitch, option.piece.across)
            return frame.box(left * cell, start, option.piece.across * cell, extent)

        if level.depth == 1:
            self._decided(piece, circle)
            self._bars(below, piece, frame.x(at), frame.y(size))
            return
        left, right = (edge * cell for edge in level.flitch)
        scene.rect(frame.box(left, 0, right - left, size), None, inks.accent, 1.2)
        self._outlines(piece, frame.x(right))
        self._decided(piece)
        scene.lines([frame.points([(0, at), (size, at)])], inks.alarm, 1.4)

    def _decided(self, place: _Place, circle: Floats | None = None) -> None:
        scene, inks, moment = self.scene, self.inks, self.moment
        least = max(_SMALLEST * self.size / scene.magnified, least_type(scene))
        for stage, option in moment.decided:
            box, ink = place(stage, option), inks.alarm if option is moment.winner else inks.accent
            shape = box.corners if circle is None else clipped(circle, *box)
            scene.shapes([shape], mixed(inks.paper, ink, 0.26), ink, 1)
            scene.spots.append((box, Choice(stage, option)))
            words = [moment.called(stage, option), *[f"{option.gain:.2f}"] * scene.style.prices]
            for lines in (words, [" · ".join(words)], words[-1:]):
                size, upright = fitting_size(box, lines, self.size)
                if size >= least:
                    for index, line in enumerate(lines):
                        (x, y), shift = box.middle, (index - (len(lines) - 1) / 2) * 1.25 * size
                        middle = (x + shift, y) if upright else (x, y + shift)
                        scene.text(*middle, line, size, None, CENTRE, upright=upright)
                    break

    def _bars(self, box: Box, place: _Place, x: float, top: float) -> None:
        """A bar for each candidate, as wide as its piece, with its letter and its value."""
        scene, inks, moment = self.scene, self.inks, self.moment
        pitch = min(box.height / max(len(self.shown), 1), _PITCH * self.size)
        size = pitch / _PITCH
        for row, (letter, option) in enumerate(self.shown.items()):
            y = box.top + row * pitch
            bar = place(moment.stage, option)._replace(top=y, bottom=y + 0.9 * pitch)
            ink = inks.alarm if option is moment.winner else inks.soft
            scene.rect(bar, mixed(inks.paper, ink, 0.18), ink, 0.9)
            scene.spots.append((bar, Choice(moment.stage, option)))
            text = letter + f"  {option.gain:.2f}" * scene.style.prices
            length = width_of(text) * size + 4
            if length <= bar.width:
                at, align = bar.middle[0], CENTRE
            else:
                at, align = (x + 4, LEFT) if x + length <= box.right else (bar.left - 3, RIGHT)
            scene.text(at, bar.middle[1], text, size, None, align)
        scene.lines([[(x, top), (x, box.top + len(self.shown) * pitch)]], inks.alarm, 1.4)

    def _outlines(self, place: _Place, right: float) -> None:
        """Boards lie on one another, so each is an outline, lettered beside its lower edge."""
        feet: dict[float, list[str]] = {}
        for letter, option in self.shown.items():
            box = place(self.moment.stage, option)
            if self.moment.hidden:
                self.scene.shapes([box.corners], None, self.inks.text, 0.7, dashed=True)
            last = max(feet, default=-self.size)
            feet.setdefault(last if box.bottom - last < self.size else box.bottom, []).append(
                letter
            )
        for y, letters in feet.items():
            self.scene.text(
                right + 3, y - 0.45 * self.size, _run(letters), self.size, room=5 * self.size
            )


def _run(letters: list[str]) -> str:
    """Such as `A B`, or `A–E`."""
    return " ".join(letters) if len(letters) < 3 else f"{letters[0]}–{letters[-1]}"
