"""A scene that is to be published: its type has a least size, and it counts what is left out."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from lumberviz.figures.scene.fonts import LINE, one_line, shortened, width_of, wrapped
from lumberviz.figures.scene.shapes import LEFT, Box, Scene

# In points. A picture that is narrower, as in a journal's column, is arranged for that.
NARROW = 340
# What can be left out. Small labels go unmissed, and a picture grows taller to keep the rest.
SMALL_LABEL, LINE_OF_TEXT, TABLE_ROW, LINE_END = "small label", "line", "table row", "line ending"


@dataclass
class Sheet(Scene):
    """`title` is the user's, until a heading takes it in place of its own."""

    least: float = 0.0
    title: str = ""
    left_out: Counter[str] = field(default_factory=Counter)

    def text(self, x: float, y: float, text: str, size: float = 9, *how: Any, **named: Any) -> None:
        size, room, bold = max(size, self.least), named.get("room"), named.get("bold", False)
        if self.least and room is not None and text:
            size = max(min(size, room / max(width_of(one_line(text[:400]), bold), 0.1)), self.least)
            whole, text, named["room"] = one_line(text), shortened(text, room / size, bold), None
            self.left_out[LINE_END] += text != whole
        super().text(x, y, text, size, *how, **named)

    def paragraph(
        self, box: Box, text: str, size: float = 9, colour: str | None = None, align: float = LEFT
    ) -> Box:
        def lost(size: float) -> int:
            lines = len(wrapped(text, box.width / size)) if text else 0
            return max(lines - max(int(box.height / (LINE * size)), 1), 0)

        size = max(size, self.least)
        while self.least and size > self.least and lost(size):
            size = max(size - 0.5, self.least)
        self.left_out[LINE_OF_TEXT] += lost(size)
        return super().paragraph(box, text, size, colour, align)


def least_type(scene: Scene) -> float:
    """The size that no type on a scene may be under."""
    return scene.least if isinstance(scene, Sheet) else 0.0


def leave_out(scene: Scene, what: str, count: int = 1) -> None:
    """Note that there was no room for something."""
    if isinstance(scene, Sheet):
        scene.left_out[what] += count


def draw_title(scene: Scene, box: Box, title: str, size: float, gap: float = 3) -> Box:
    """A bold title in as many lines as it takes. Return the room below."""
    size = max(min(size, 10) if scene.width < NARROW else size, least_type(scene))
    for line in wrapped(title, box.width / size, True, whole=True):
        scene.text(box.left, box.top + size / 2 + 1, line, size, bold=True)
        box = box.inset(0, LINE * size)
    return box.inset(0, gap)
