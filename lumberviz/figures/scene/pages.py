"""Paper: its sizes, and tables that run on from page to page."""

from collections.abc import Iterator

from lumberviz.figures.scene.shapes import RIGHT, Box, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.scene.tables import Table

PAPERS = {"a4": (595.28, 841.89), "letter": (612.0, 792.0)}
MARGIN = 40.0


class Pages:
    """Hands out pages, each with a footer. `scene` is the latest, and `room` what is left of it."""

    def __init__(self, title: str, style: Style, paper: str) -> None:
        self._title, self._style, self._size, self._count = title, style, PAPERS[paper], 0
        self.turn()

    def turn(self) -> None:
        """Start the next page."""
        self._count += 1
        self.scene = scene = Scene(*self._size, self._style)
        self.room: Box = scene.box.inset(MARGIN, MARGIN, MARGIN, MARGIN + 12)
        y, soft = scene.height - MARGIN + 4, scene.inks.soft
        scene.text(MARGIN, y, f"{self._title} · lumberviz", 7.5, soft, room=self.room.width - 60)
        scene.text(self.room.right, y, f"page {self._count}", 7.5, soft, RIGHT)

    def keep(self, height: float) -> Iterator[Scene]:
        """Yield this page and start another, unless it has so much room left."""
        if self.room.height < height:
            yield self.scene
            self.turn()

    def flow(self, table: Table, title: str, columns: int = 1) -> Iterator[Scene]:
        """Set a table in columns, and yield each page that it fills. Later ones get `title`."""
        table = table.shown_in(self._style)
        # Slightly smaller type is better than a page for the last few rows.
        for size in (table.size, 0.93 * table.size, 0.86 * table.size):
            trial = Scene(*self._size, self._style)
            if not self._set(table._replace(size=size), trial, columns)[0].rows:
                table = table._replace(size=size)
                break
        while True:
            table, lowest = self._set(table, self.scene, columns)
            if not table.rows:
                self.room = self.room._replace(top=lowest + 16)
                return
            yield self.scene
            self.turn()
            room = self.room
            self.scene.text(
                room.left, room.top + 6, f"{title}, continued", 11, bold=True, room=room.width
            )
            self.room = room.inset(0, 22)

    def _set(self, table: Table, scene: Scene, columns: int) -> tuple[Table, float]:
        """Draw what fits in the room. Return the rest, and how far down it reaches."""
        width, room, lowest = (self.room.width + 16) / columns - 16, self.room, self.room.top
        first = table._replace(rows=table.rows[:2]).height(width) + table.size
        even = max(table.height(width) / columns + 2.6 * table.size, first)
        for number in range(1, columns + 1):
            column, room = room.split_left(width, 16)
            if number < columns:
                column = column.split_top(min(even, column.height))[0]
            table, rest = table.draw(scene, column)
            lowest = max(lowest, rest.top)
            if not table.rows:
                break
        return table, lowest


def table_pages(title: str, table: Table, style: Style, paper: str) -> Iterator[Scene]:
    """A document of one table."""
    pages = Pages(title, style, paper)
    pages.scene.text(pages.room.left, pages.room.top + 8, title, 14, bold=True)
    pages.room = pages.room.inset(0, 26)
    yield from pages.flow(table, title)
    yield pages.scene
