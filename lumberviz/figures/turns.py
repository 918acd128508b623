"""A log's steps on paper, in two columns. Each turn has its picture, with its cuts beside it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lumberviz.figures.bed import Bed
from lumberviz.figures.scene.fonts import LINE, width_of, wrapped
from lumberviz.figures.scene.shapes import RIGHT, Box, Frame, Scene
from lumberviz.reports.instructions import Instruction

# In points, and in sizes of the type.
_GUTTER, _PICTURE, _STACK, _LEADER, _PAD = 16.0, 9.6, 4.2, 1.3, 0.4
# Beyond this many, lines from the cuts to their rows could not be told apart.
_MOST_LEADERS = 14


class Block(NamedTuple):
    """Steps under one heading. `picture` is how high the wood is drawn, or 0."""

    heading: str
    lines: Sequence[Instruction]
    picture: float

    def after(self, count: int) -> Block:
        """What is left of it when so many of its steps are set."""
        return Block("Continued.", self.lines[count:], 0) if count > 0 else self


class Turns:
    """The steps of a log, set in type of one size on a page of one width."""

    def __init__(self, bed: Bed, lines: Sequence[Instruction], size: float, width: float) -> None:
        self._bed, self._size, self._width = bed, size, (width - _GUTTER) / 2
        self._number = (width_of(str(len(lines))) + 0.2) * size
        self._set = (max(width_of(line.setting, True) for line in lines) + 0.7) * size
        starts = [index for index, line in enumerate(lines) if line.before]
        extents = {start: bed.extent(start) for start in starts if lines[start].setting}
        half = max(max(own.right, -own.left) for own in extents.values())
        scale = (_PICTURE * size - 4) / 2 / max(half, bed.reach)
        heights = {start: own.bottom * scale for start, own in extents.items()}
        # A flitch on edge is tall, and there is little to see in it.
        stacks = (start for start in heights if lines[start].step.kind == "stack")
        heights |= {start: min(heights[start], _STACK * size) for start in stacks}
        self.blocks = [
            Block(lines[start].before, lines[start:end], heights.get(start, 0))
            for start, end in zip(starts, [*starts[1:], len(lines)], strict=True)
        ]

    def _heading(self, block: Block) -> list[str]:
        return wrapped(block.heading, self._width / self._size - 0.6, True)

    def _indent(self, block: Block) -> float:
        """Where the numbers of the cuts start."""
        return (_PICTURE + _LEADER) * self._size if block.picture else 2

    def _text_indent(self, block: Block) -> float:
        setting = self._set if block.lines[0].setting else 0
        return self._indent(block) + self._number + setting + 0.7 * self._size

    def _rows(self, block: Block) -> list[list[str]]:
        room = (self._width - self._text_indent(block)) / self._size
        return [wrapped(line.text, room)[:30] for line in block.lines]

    def _tall(self, text: Sequence[str]) -> float:
        return (len(text) * LINE + _PAD) * self._size

    def _height(self, block: Block) -> float:
        rows = sum(map(self._tall, self._rows(block)))
        picture = block.picture + 9 if block.picture else 0
        return self._tall(self._heading(block)) + max(rows, picture) + 0.6 * self._size

    def columns(self, blocks: Sequence[Block], height: float) -> Iterator[list[Block]]:
        """Blocks in columns. One is split only if it has no picture, or fills a whole column."""
        column: list[Block] = []
        room, waiting = height, list(blocks)
        while waiting:
            block = waiting.pop(0)
            if (tall := self._height(block)) <= room:
                column.append(block)
                room -= tall
                continue
            count = 0
            if not (column and block.picture):
                parts = (block._replace(lines=block.lines[:n]) for n in range(1, len(block.lines)))
                count = max(sum(self._height(part) <= room for part in parts), not column)
            if count:
                column.append(block._replace(lines=block.lines[:count]))
                block = block.after(count)
            yield column
            column, room, waiting = [], height, [block] * bool(block.lines) + waiting
        if column:
            yield column

    def blocks_after(self, number: int) -> list[Block]:
        """Those that are left when the steps up to `number` are set."""
        left = (block.after(number + 1 - block.lines[0].step.number) for block in self.blocks)
        return [block for block in left if block.lines]

    def least_height(self, most: float) -> float | None:
        """How low two columns can be and hold it all, with each picture beside all its cuts."""
        heights = [*map(self._height, self.blocks)]
        height = max(
            sum(heights) / 2, *(h for h, b in zip(heights, self.blocks, strict=True) if b.picture)
        )
        while height <= most:
            if len(list(self.columns(self.blocks, height + 0.01))) <= 2:
                return height + 0.01
            height += 10
        return None

    def draw(self, scene: Scene, box: Box, columns: Sequence[Sequence[Block]]) -> None:
        """One or two columns."""
        for blocks in columns:
            room, box = box.split_left(self._width, _GUTTER)
            for block in blocks:
                own, room = room.split_top(self._height(block))
                self._draw_block(scene, own, block)

    def _draw_block(self, scene: Scene, box: Box, block: Block) -> None:
        inks, size, heading = scene.inks, self._size, self._heading(block)
        first = (LINE + _PAD) * size / 2

        def write(x: float, top: float, text: Sequence[str], bold: bool = False) -> None:
            for count, words in enumerate(text):
                scene.text(x, top + first + count * LINE * size, words, size, bold=bold)

        band, box = box.split_top(self._tall(heading))
        scene.rect(band, inks.wash)
        scene.lines([band.corners[:2]], inks.text, 0.6)
        write(band.left + 0.3 * size, band.top, heading, True)
        left, top, rules, places = box.left + self._indent(block), box.top, [], []
        for line, text in zip(block.lines, self._rows(block), strict=True):
            y, number = top + first, str(line.step.number)
            scene.text(left + self._number, y, number, size, inks.soft, RIGHT)
            scene.text(
                left + self._number + self._set, y, line.setting, size, None, RIGHT, bold=True
            )
            write(box.left + self._text_indent(block), top, text)
            top += self._tall(text)
            places.append((left - 1, y))
            rules.append([(left, top), (box.right, top)])
        scene.lines(rules[:-1], inks.rule, 0.4)
        if block.picture:
            self._draw_picture(scene, box, block, places)

    def _draw_picture(
        self, scene: Scene, box: Box, block: Block, places: Sequence[tuple[float, float]]
    ) -> None:
        index, right = block.lines[0].step.number - 1, box.left + _PICTURE * self._size
        scale = block.picture / self._bed.extent(index).bottom
        frame = Frame((box.left + right) / 2, box.top + 5 + block.picture, scale, scale)
        self._bed.draw(scene, frame, index, (box.left, right))
        levels = [frame.y(step.cuts[0].reading) for step in self._bed.run(index)]
        scene.lines([[(box.left, y), (right, y)] for y in levels], scene.inks.alarm, 0.7)
        if len(levels) <= _MOST_LEADERS:
            leaders = [[(right, y), place] for y, place in zip(levels, places, strict=False)]
            scene.lines(leaders, scene.inks.alarm, 0.35)
