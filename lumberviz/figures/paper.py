"""The paper's tables as a picture."""

from collections.abc import Mapping, Sequence

from lumberviz.figures.scene.shapes import CENTRE, Box, Picture, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.tables import Row, Table

# In points. In less room, the headers' words are shortened.
_ROOMY = 560
_SHORT = {"seconds": "secs", "effective": "effect.", "efficient": "effic."}


def paper_picture(tables: Mapping[str, Sequence[list[str]]], note: str) -> Picture:
    """Tables by their titles, each a header and then its rows, over a note."""

    def draw(scene: Scene, box: Box) -> None:
        box = box.inset(max(box.width - 800, 0) / 2, 0, max(box.width - 800, 0) / 2)
        lines = sum(len(rows) - 1 for rows in tables.values())
        size = min((box.height - 85) / 1.7 / (lines + 2.5), 9.5)
        for title, (header, *rows) in tables.items():
            scene.text(box.left, box.top + 6, title, 10.5, bold=True)
            if box.width < _ROOMY:
                words = (cell.split() for cell in header)
                header = [" ".join(_SHORT.get(word, word) for word in cell) for cell in words]
            table = Table(header, "lw" + "r" * 8, [*map(Row, rows)], max(size, 3))
            box = table.draw(scene, box.inset(0, 14))[1].inset(0, 6)
        scene.paragraph(box, note, 8, scene.inks.soft)

    return Picture("paper", (820, 600), draw)


def paper_slide(rows: Sequence[list[str]], note: str) -> Picture:
    """One table in large type. Its columns stand under two headings, for then and now."""
    names, whens = zip(*(cell.partition(" ")[::2] for cell in rows[0]), strict=True)

    def draw(scene: Scene, box: Box) -> None:
        small = max(least_type(scene), 8)
        left = Scene(scene.width, scene.height, scene.style).paragraph(box, note, small).height
        size = min((left - 22) / 1.7 / len(rows), 13)
        header = [_SHORT.get(name, name) for name in names]
        table = Table(header, "lw" + "r" * 8, [*map(Row, rows[1:])], size)
        edges, y = table.edges(box), box.top + 6
        for when in filter(None, dict.fromkeys(whens)):
            first = whens.index(when)
            low, high = edges[first] + 10, edges[first + whens.count(when)]
            scene.rect(Box(low, y - 8, high, y + 8), scene.inks.wash)
            scene.text((low + high) / 2, y, when, size, None, CENTRE, bold=True)
        box = table.draw(scene, box.inset(0, 15))[1].inset(0, 6)
        scene.paragraph(box, note, small, scene.inks.soft)

    return Picture("paper-table", (820, 600), draw)
