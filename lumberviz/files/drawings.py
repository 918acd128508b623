"""DXF drawings at true scale, with a layer each for the log, the boards and the cuts."""

import io
from collections.abc import Iterable

import ezdxf
import numpy as np
from ezdxf.enums import TextEntityAlignment
from ezdxf.math import BoundingBox2d, Vec3
from numpy.typing import ArrayLike

from lumberviz.model import outline
from lumberviz.model.book import Book
from lumberviz.model.classes import Sorting
from lumberviz.model.panel import Cutting
from lumberviz.model.plan import Log, Plan
from lumberviz.model.runs import lengths_text
from lumberviz.model.steps import steps_of
from lumberviz.model.steps.parts import places
from lumberviz.model.units import MM_PER, Units
from lumberviz.reports import books

_LAYERS = {"LOG": 32, "BOARDS": 5, "CUTS": 1, "LABELS": 7}
_GAP, _PITH = 60.0, 3.0
# The first view holds the drawing, and a margin, in any window that is at least this wide.
_ASPECT, _MARGIN = 4 / 3, 1.1


def drawing_of(result: Plan | Book | Sorting | Cutting, units: Units) -> bytes:
    """Logs stand in a row from left to right, the first with its saw line at the origin."""
    drawing = _Drawing(units)
    if isinstance(result, Cutting):
        drawing.polygon("LOG", result.panel.outline)
        for _, *place in result.boards:
            drawing.board(*place)
        for _, x, y, dx, dy in result.boards:
            half = result.panel.kerf / 2
            drawing.line([(x + dx + half, y), (x + dx + half, y + dy + half)])
            drawing.line([(x, y + dy + half), (x + dx + half, y + dy + half)])
    elif isinstance(result, Plan):
        whose = ", as ordered" * result.ordered
        drawing.logs((f"Log {n}{whose}", result, log) for n, log in enumerate(result.logs, 1))
    else:
        plans = books.plans(result, units)
        above = max(plan.stem.widest for _, plan in plans) / 2 + _GAP
        drawing.text(books.title(result, units), 0, above, 16)
        drawing.logs((tops, plan, log) for tops, plan in plans for log in plan.logs)
    drawing.zoom()
    text = io.StringIO()
    drawing.document.write(text)
    return text.getvalue().encode()


class _Drawing:
    def __init__(self, units: Units) -> None:
        self.document = ezdxf.new("R2010", units=1 if units.imperial else 4)
        for name, colour in _LAYERS.items():
            self.document.layers.add(name, color=colour)
        self._space, self._units, self._shift = self.document.modelspace(), units, 0.0
        self._extents = BoundingBox2d()

    def zoom(self) -> None:
        """Have it open on all that is drawn. Some programs go by the view, some by the extents."""
        if not self._extents.has_data:
            return
        size, middle = self._extents.size * _MARGIN, self._extents.center
        view = self.document.set_modelspace_vport(max(size.y, size.x / _ASPECT), middle)
        view.dxf.aspect_ratio = _ASPECT
        low, high = Vec3(middle - size / 2), Vec3(middle + size / 2)
        self._space.dxf.extmin = self.document.header["$EXTMIN"] = low
        self._space.dxf.extmax = self.document.header["$EXTMAX"] = high

    def _placed(self, points: ArrayLike) -> list[list[float]]:
        placed: list[list[float]] = (
            np.add(points, (self._shift, 0)) / MM_PER[self._units.across]
        ).tolist()
        self._extents.extend(placed)
        return placed

    def polygon(self, layer: str, points: ArrayLike) -> None:
        self._space.add_lwpolyline(self._placed(points), close=True, dxfattribs={"layer": layer})

    def line(self, points: ArrayLike) -> None:
        start, end = self._placed(points)
        self._space.add_line(start, end, dxfattribs={"layer": "CUTS"})

    def text(self, text: str, x: float, y: float, height: float, upright: bool = False) -> None:
        label = self._space.add_text(
            text, height=height / MM_PER[self._units.across], rotation=90 * upright,
            dxfattribs={"layer": "LABELS"},
        )  # fmt: skip
        # The font is the reader's, so each letter is given a square.
        half = np.array([len(text) * height / 2, height])[:: -1 if upright else 1]
        middle, *_ = self._placed(np.add((x, y), [0 * half, -half, half]))
        label.set_placement(middle, align=TextEntityAlignment.MIDDLE_CENTER)

    def board(self, x: float, y: float, dx: float, dy: float, *, lengths: str = "") -> None:
        self.polygon("BOARDS", [(x, y), (x + dx, y), (x + dx, y + dy), (x, y + dy)])
        short, long = sorted([dx, dy])
        size = f"{self._units.section(short, long)}{lengths}".replace("×", "x")
        self.text(size, x + dx / 2, y + dy / 2, min(short / 2, long / (len(size) + 1), 12), dy > dx)

    def pith(self, point: ArrayLike) -> None:
        radius = _PITH / MM_PER[self._units.across]
        self._space.add_circle(
            self._placed(np.atleast_2d(point))[0], radius, dxfattribs={"layer": "LOG"}
        )

    def logs(self, logs: Iterable[tuple[str, Plan, Log]]) -> None:
        for index, (title, plan, log) in enumerate(logs):
            wood = outline.common(plan.wood, log)
            reach = max(float(np.abs(wood).max()), *(max(-b.x, b.x + b.dx) for b in log.boards))
            self._shift += reach + _GAP if index else 0.0
            self.polygon("LOG", wood)
            self.text(title, 0, -reach - 30, 16)
            runs = places(log.boards)
            mixed = len(runs) < len(log.boards) or len({b.product.length for b in log.boards}) > 1
            for height in (log.start, log.end) if mixed and not plan.wood.outline else ():
                self.polygon("LOG", outline.section(plan.wood, log, height))
            if plan.wood.pith is not None:
                self.pith(outline.pith(plan.wood, log)[-1])
            for run in runs:
                lengths = lengths_text((board.product.length for board in run), self._units)
                self.board(*run[0].rectangle, lengths=f", {lengths}" * mixed)
            for cut in (cut for step in steps_of(plan, log) for cut in step.cuts):
                middle = (cut.low + cut.high) / 2
                low, high = outline.chord(wood, cut.axis, middle) or (-reach, reach)
                ends = [(middle, max(low, cut.span[0])), (middle, min(high, cut.span[1]))]
                self.line([end[::-1] for end in ends] if cut.axis else ends)
            self._shift += reach
