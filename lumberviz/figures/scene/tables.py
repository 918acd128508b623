"""Tables on a page."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple

from lumberviz.figures.scene.fonts import LINE, one_line, width_of, wrapped
from lumberviz.figures.scene.shapes import LEFT, RIGHT, Box, Scene
from lumberviz.figures.scene.sheet import TABLE_ROW, least_type, leave_out
from lumberviz.figures.scene.style import DARK_TEXT, Look, Style
from lumberviz.reports.unpriced import unpriced_columns

_GAP = 1.3
_LINES = 40


class Row(NamedTuple):
    """Cells, with a `look` to show before them. A row of one cell is a heading across the table."""

    cells: Sequence[str]
    look: Look | None = None
    bold: bool = False


class Table(NamedTuple):
    """`aligns` has `l` or `r` for each column, and one `w` for the column that wraps its text."""

    header: Sequence[str]
    aligns: str
    rows: Sequence[Row]
    size: float = 8.5

    def shown_in(self, style: Style) -> Table:
        """Without its columns of money, where prices are hidden."""
        return self if style.prices else self._only(unpriced_columns(self.header))

    def _columns(self, width: float) -> tuple[float, float, list[float]]:
        """The size of the text, and the indent and the columns' widths at size 1."""
        rows = [Row(self.header, bold=True), *(row for row in self.rows if len(row.cells) > 1)]
        indent = 1.6 if any(row.look for row in rows) else 0.3
        widths = [
            max(width_of(one_line(row.cells[column][:200]), row.bold) for row in rows) + _GAP
            for column in range(len(self.header))
        ]
        loose = self.aligns.index("w")
        fixed = sum(widths) - widths[loose] + indent
        headed = width_of(self.header[loose], True) + _GAP
        size = min(self.size, max(width, 1) / (fixed + max(min(widths[loose], 13), headed)))
        spare = min(max(width / size - fixed - widths[loose], 0) / len(widths), 5)
        widths = [own + spare * (column > loose) for column, own in enumerate(widths)]
        widths[loose] = max(width, 1) / size - indent - sum(widths) + widths[loose]
        return size, indent, widths

    def size_in(self, width: float) -> float:
        """The size that its text shrinks to."""
        return self._columns(width)[0]

    def edges(self, box: Box) -> list[float]:
        """Where each column begins, and where the last one ends."""
        size, indent, widths = self._columns(box.width)
        return [box.left + size * edge for edge in accumulate(widths, initial=indent)]

    def height(self, width: float) -> float:
        """How much room all of it takes."""
        size, _, widths = self._columns(width)
        lines = [self._lines(row, widths) for row in self.rows]
        return size * (1.8 + sum(len(own) * LINE + 0.45 for own in lines))

    def _lines(self, row: Row, widths: Sequence[float]) -> list[str]:
        loose = self.aligns.index("w")
        if len(row.cells) == 1:
            return wrapped(row.cells[0], sum(widths) - _GAP, True)
        return wrapped(row.cells[loose], sum(self._spanned(row, widths)) - _GAP, row.bold)[:_LINES]

    def _spanned(self, row: Row, widths: Sequence[float]) -> Sequence[float]:
        """The widths that a row's wrapped text has: its own, and an empty cell's before it."""
        loose = self.aligns.index("w")
        return widths[loose - (loose > 0 and not row.cells[loose - 1]) : loose + 1]

    def draw(self, scene: Scene, box: Box) -> tuple[Table, Box]:
        """Draw the rows that fit. Return the rest of the table, and the rest of the box."""
        rest, box = self.shown_in(scene.style)._draw(scene, box)
        leave_out(scene, TABLE_ROW, len(rest.rows))
        return rest, box

    def _draw(self, scene: Scene, box: Box) -> tuple[Table, Box]:
        inks, (size, indent, widths) = scene.inks, self._columns(box.width)
        if size < (least := least_type(scene)):
            if self.size < least:
                return self._replace(size=least)._draw(scene, box)
            if len(self.header) > self.aligns.index("w") + 2:
                return self._draw_folded(scene, box)
        if box.height < 4 * size:
            return self, box

        def write(row: Row, y: float, lines: Sequence[str], colour: str | None = None) -> None:
            x = box.left + indent * size
            for column, (cell, align) in enumerate(zip(row.cells, self.aligns, strict=True)):
                width, last = widths[column], column == len(widths) - 1
                reach = width - (0.3 if last else _GAP)
                shift = {"r": reach, "w": width - sum(self._spanned(row, widths))}.get(align, 0)
                for line, text in enumerate(lines if align == "w" else [cell]):
                    place = x + shift * size, y + line * LINE * size
                    side = RIGHT if align == "r" else LEFT
                    scene.text(*place, text, size, colour, side, bold=row.bold)
                x += width * size

        loose = self.header[self.aligns.index("w")]
        write(Row(self.header, bold=True), box.top + 0.8 * size, [loose], inks.soft)
        y, rules, drawn = box.top + 1.7 * size, [], 0
        scene.lines([[(box.left, y), (box.right, y)]], inks.text, 0.7)
        for row in self.rows:
            lines, after = self._lines(row, widths), self.rows[drawn + 1 : drawn + 2]
            height, first = (len(lines) * LINE + 0.45) * size, y + 0.85 * size
            # A heading stays with the row after it.
            kept = sum(len(self._lines(own, widths)) * LINE + 0.45 for own in after)
            if y + height + kept * size * (len(row.cells) == 1) > box.bottom + 0.01:
                break
            if len(row.cells) == 1:
                scene.rect(Box(box.left, y + 0.4, box.right, y + height), inks.wash)
                for line, text in enumerate(lines):
                    scene.text(
                        box.left + 0.3 * size, first + line * LINE * size, text, size, bold=True
                    )
            else:
                write(row, first, lines)
            if row.look:
                swatch = Box(box.left, first - size / 2, box.left + 1.1 * size, first + size / 2)
                scene.shapes(
                    [swatch.corners], row.look.fill, DARK_TEXT, 0.4, hatch=row.look.hatch * 2
                )
            y, drawn = y + height, drawn + 1
            rules.append([(box.left, y), (box.right, y)])
        scene.lines(rules, inks.rule, 0.4)
        return self._replace(rows=self.rows[drawn:]), box._replace(top=y)

    def _draw_folded(self, scene: Scene, box: Box) -> tuple[Table, Box]:
        """Draw it as two tables, one under the other, which share out the columns of numbers."""
        named, count = self.aligns.index("w") + 1, len(self.header)
        middle, left = count - 1, 0
        while middle > named + 1 and self._only(range(middle))._columns(box.width)[0] < least_type(
            scene
        ):
            middle -= 1
        for kept in ([*range(middle)], [*range(named), *range(middle, count)]):
            rest, box = self._only(kept)._replace(size=least_type(scene) * 1.05)._draw(scene, box)
            box, left = box.inset(0, 5), max(left, len(rest.rows))
        return self._replace(rows=self.rows[len(self.rows) - left :]), box

    def _only(self, kept: Sequence[int]) -> Table:
        """With some of its columns."""
        rows = [
            row._replace(cells=[row.cells[i] for i in kept]) if len(row.cells) > 1 else row
            for row in self.rows
        ]
        header, aligns = [self.header[i] for i in kept], "".join(self.aligns[i] for i in kept)
        return Table(header, aligns, rows, self.size)

    def draw_most(self, scene: Scene, box: Box) -> None:
        """Draw the rows that fit, and say how many do not."""
        drawn = len(scene.marks)
        if not self.shown_in(scene.style)._draw(scene, box)[0].rows:
            return
        del scene.marks[drawn:]
        rest, room = self.draw(scene, box.inset(0, 0, 0, 13))
        scene.text(room.left, room.top + 7, f"and {len(rest.rows)} more", 8, scene.inks.soft)
