"""One frame of a recursion: the candidates on the wood, the formula, and the value function."""

from typing import NamedTuple

from lumberviz.figures.bucking import profile, stem_frame
from lumberviz.figures.scene.charts import draw_axes
from lumberviz.figures.scene.label_layout import label_box
from lumberviz.figures.scene.shapes import CIRCLE, Box, Frame, Label, Picture, Scene
from lumberviz.figures.scene.sheet import NARROW, draw_title
from lumberviz.figures.scene.style import Look, mixed
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.model.lesson import Level, Option, Size
from lumberviz.model.outline import clipped
from lumberviz.model.stem import Floats
from lumberviz.reports.curves import Axis

_NAMES = ("ZF", "XF", "YF")
_PIECES = ("log", "flitch", "board")
_MOST_OUTLINES = 8
_PLACES = ("Height z", "Across x", "Up y")


class Choice(NamedTuple):
    """The spot of an option that ends at a stage."""

    stage: int
    option: Option


def lesson_picture(level: Level, frame: int) -> Picture:
    """The table filled up to a stage or, in the later frames, being traced back."""
    return Picture(
        "how-it-works", (820, 560), lambda scene, box: _Drawing(scene, level, frame).draw(box)
    )


class _Drawing:
    def __init__(self, scene: Scene, level: Level, frame: int) -> None:
        self.scene = scene
        self.level = level
        self.table = level.table
        self.name = _NAMES[level.depth]
        self.cell = level.cells.grid if level.depth else level.cells.step
        self.circle: Floats | None = None
        self.traced = level.decisions[: max(frame + 1 - len(level.stages), 0)]
        if self.traced:
            self.filled, (self.stage, self.winner) = level.stages[-1], self.traced[-1]
            self.settled, self.options = self.traced[:-1], []
        else:
            self.filled = self.stage = level.stages[frame]
            self.winner = self.table.winners[self.stage]  # type: ignore[assignment]
            self.settled = self.table.trace_back(self.winner.before if self.winner else self.stage)
            self.options = sorted(self.table.options[self.stage], key=self.total, reverse=True)

    def total(self, option: Option) -> float:
        return option.gain + self.table.values[option.before]

    def place(self, stage: int) -> str:
        units = self.scene.units
        return (units.size if self.level.depth else units.length)(stage * self.cell)

    def called(self, stage: int, option: Option) -> str:
        if isinstance(option.piece, Size):
            product = option.piece.product
            return self.scene.units.section(product.thickness, product.width)
        return (
            self.scene.units.length(option.piece)
            if option.piece
            else self.place(stage - option.start)
        )

    def draw(self, box: Box) -> None:
        scene, level, units = self.scene, self.level, self.scene.units
        title = ("Logs along the stem", "Flitches across a log", "Boards up a flitch")[level.depth]
        if level.depth:
            title += f" · {units.length(level.length)} long, Ø {units.diameter(level.diameter)}"
        box, narrow = draw_title(scene, box, title, 12), scene.width < 1.25 * NARROW
        letter, name, piece = self.name[0].lower(), self.name, _PIECES[level.depth]
        rule = (
            f"{name}({letter}), the best value up to {letter}, is the larger of "
            f"{name}({letter} − 1) and a {piece}'s value + {name}({letter} − its size)."
        )
        box = scene.paragraph(box, rule, 7.5 if narrow else 9, scene.inks.soft).inset(0, 7)
        if narrow and box.height > box.width:
            wood, rest = box.split_top(box.height * (0.42 if level.depth else 0.3), 8)
            chart, words = rest.split_top(min(rest.height * 0.36, 120), 8)
            self.draw_end(wood) if level.depth else self.draw_side(wood)
        elif level.depth:
            wood, rest = box.split_left(min(box.width * 0.46, box.height), 12)
            words, chart = rest.split_top(rest.height * 0.56, 8)
            self.draw_end(wood)
        else:
            wood, rest = box.split_top(box.height * 0.42, 10)
            chart, words = rest.split_left(rest.width * 0.44, 12)
            self.draw_side(wood)
        self.draw_chart(chart)
        self.draw_formula(words)

    def draw_piece(self, box: Box, stage: int, option: Option, colour: str, share: float) -> None:
        scene = self.scene
        shape = box.corners if self.circle is None else clipped(self.circle, *box)
        scene.shapes([shape], mixed(scene.inks.paper, colour, share), colour, 1)
        lines = [*filter(None, (self.called(stage, option), scene.style.money(option.gain)))]
        lines = [" · ".join(lines)] if box.height < 18 and box.width > 70 else lines
        label_box(scene, box, lines, Look("", scene.inks.text), 8.5)
        scene.spots.append((box, Choice(stage, option)))

    def draw_decided(self, boxes: list[Box]) -> None:
        """`boxes` are those of the settled decisions, and then of the winner."""
        for box, (stage, option) in zip(boxes, self.settled, strict=False):
            self.draw_piece(box, stage, option, self.scene.inks.accent, 0.22)
        if self.winner:
            self.draw_piece(boxes[-1], self.stage, self.winner, self.scene.inks.alarm, 0.3)

    def draw_options(self, box: Box, places: list[Box], tallest: float) -> None:
        """A bar for each option, one below another, as wide as its place."""
        inks, pitch = self.scene.inks, min(box.height / max(len(places), 1), tallest)
        for row, (place, option) in enumerate(zip(places, self.options, strict=True)):
            bar = place._replace(top=box.top + row * pitch, bottom=box.top + (row + 0.88) * pitch)
            colour = inks.alarm if option is self.winner else inks.soft
            self.draw_piece(bar, self.stage, option, colour, 0.15)

    @property
    def decided(self) -> list[tuple[int, Option]]:
        return [*self.settled, *([(self.stage, self.winner)] if self.winner else [])]

    def draw_side(self, box: Box) -> None:
        scene, inks, stem = self.scene, self.scene.inks, self.level.cells.stem
        above, below = box.split_top(box.height * 0.5, 4)
        frame = stem_frame(above, stem)
        scene.shapes([frame.points(profile(stem, stem.start, stem.end, 0))], inks.wood, inks.bark)
        heights = [
            min(stem.start + stage * self.cell, stem.end) for stage in range(len(self.table.values))
        ]
        scene.lines(
            [[(frame.x(z), above.top), (frame.x(z), above.bottom)] for z in heights], inks.rule, 0.4
        )

        def log(option: Option) -> Box:
            assert isinstance(option.piece, float)
            diameter = self.level.cells.diameter(option.start, option.piece)
            return frame.box(heights[option.start], -diameter / 2, option.piece, diameter)

        self.draw_decided([log(option) for _, option in self.decided])
        self.draw_options(below, [log(option) for option in self.options], 16)
        x = frame.x(heights[self.stage])
        scene.lines([[(x, box.top), (x, box.bottom)]], inks.alarm, 1.4)

    def draw_end(self, box: Box) -> None:
        scene, inks, level, cell = self.scene, self.scene.inks, self.level, self.cell
        size, upright = level.diameter, level.depth == 1
        above, below = box.split_top(min(box.width, box.height * (0.72 if upright else 1)), 6)
        frame = Frame.to_scale(above, (0, size), (0, size))
        scene.shapes([frame.points((CIRCLE + 1) * size / 2)], inks.wood, inks.bark, 1)
        marks = [index * cell for index in range(int(size / cell) + 1)]
        grid = [
            frame.points(ends)
            for at in marks
            for ends in ([(at, 0), (at, size)], [(0, at), (size, at)])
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

        at = self.stage * cell
        if not upright:
            left, right = (edge * cell for edge in level.flitch)
            scene.rect(frame.box(left, 0, right - left, size), None, inks.accent, 1.2)
        self.circle = frame.points((CIRCLE + 1) * size / 2) if upright else None
        self.draw_decided([piece(*decision) for decision in self.decided])
        self.circle = None
        places = [piece(self.stage, option) for option in self.options]
        if upright:
            self.draw_options(below, places, 13)
        else:
            for place, option in zip(places[:_MOST_OUTLINES], self.options, strict=False):
                if option is not self.winner:
                    scene.shapes([place.corners], None, inks.soft, 0.5, dashed=True)
        scene.marks.sort(key=lambda mark: isinstance(mark, Label))
        scene.lines(
            [frame.points([(at, 0), (at, size)] if upright else [(0, at), (size, at)])],
            inks.alarm,
            1.4,
        )

    def draw_chart(self, box: Box) -> None:
        scene = self.scene
        inks = self.scene.inks
        values = self.table.values
        units = self.scene.units
        unit = units.across if self.level.depth else units.along
        across = Axis.of_lengths(_PLACES[self.level.depth], 0, len(values) * self.cell, unit)
        frame, _ = draw_axes(scene, box, across, Axis.of_money(self.name, values, units, zero=True))
        before = self.winner.before if self.winner else self.stage - 1
        for stage, value in enumerate(values[: self.filled + 1]):
            bar = frame.box((stage - 0.4) * self.cell, 0, 0.8 * self.cell, value)
            usual = inks.accent if stage == before else mixed(inks.paper, inks.accent, 0.3)
            if value:
                scene.rect(bar, inks.alarm if stage == self.stage else usual)
                scene.spots.append((bar, f"{self.name}({self.place(stage)}) = {value:.2f}"))

    def draw_formula(self, box: Box) -> None:
        scene = self.scene
        values = self.table.values
        name = self.name
        piece = _PIECES[self.level.depth]

        def row(stage: int, option: Option) -> Row:
            sums = f"{option.gain:.2f} + {values[option.before]:.2f}"
            cells = [self.called(stage, option), f"{name}({self.place(option.before)})", sums]
            return Row([*cells, f"{self.total(option):.2f}"], bold=option is self.winner)

        if self.traced:
            verdict = f"Trace back: the best on this grid is {values[-1]:.2f}"
            rows = [row(*decision) for decision in self.traced]
        else:
            verdict = f"{name}({self.place(self.stage)}) = {values[self.stage]:.2f}"
            last = max(self.stage - 1, 0)
            sums = [f"0.00 + {values[last]:.2f}", f"{values[last]:.2f}"]
            rows = [Row(["waste", f"{name}({self.place(last)})", *sums], bold=not self.winner)]
            rows += [row(self.stage, option) for option in self.options]
            rows.sort(key=lambda row: (not row.bold, -float(row.cells[-1])))
        header = [f"Last {piece}", "before it", "value + before", "total"]
        if not scene.style.prices:
            verdict = "Trace back" if self.traced else f"{name}({self.place(self.stage)})"
            header, rows = header[:2], [row._replace(cells=row.cells[:2]) for row in rows]
        scene.text(box.left, box.top + 6, verdict, 11, scene.inks.alarm, bold=True, room=box.width)
        table, box = Table(header, "wrrr"[: len(header)], rows), box.inset(0, 18)
        while self.traced and len(table.rows) > 1 and table.height(box.width) > box.height:
            table = table._replace(rows=table.rows[1:])
        table.draw_most(scene, box)
