"""A plate or a polygon with the pieces that are cut from it."""

from collections import defaultdict
from collections.abc import Sequence

from lumberviz.figures.legend import Key, draw_legend
from lumberviz.figures.pictures import draw_heading
from lumberviz.figures.scene.label_layout import label_box
from lumberviz.figures.scene.shapes import CENTRE, Box, Frame, Picture, Scene
from lumberviz.figures.scene.sheet import NARROW
from lumberviz.figures.scene.style import DARK_TEXT, Look, Palette
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.model.panel import PANEL_METHODS, Blank, Cutting, Panel
from lumberviz.reports.summaries import about_cutting, cutting_rows


def panel_frame(box: Box, panel: Panel) -> Frame:
    """The frame in which a panel fills a box, with room for its dimensions."""
    left, bottom, right, top = panel.bounds
    return Frame.to_scale(box.inset(18, 2, 2, 18), (left, right), (bottom, top))


def _looks(scene: Scene, pieces: Sequence[Blank]) -> dict[Blank, Look]:
    sizes = {p: (min(p.length, p.width), max(p.length, p.width)) for p in pieces}
    palette = Palette(sizes.values(), scene.style)
    return {piece: palette.look(*size) for piece, size in sizes.items()}


def draw_cutting(scene: Scene, frame: Frame, cutting: Cutting) -> None:
    """The outline and the pieces. Each piece is a spot that holds its name and value."""
    inks, units, looks = scene.inks, scene.units, _looks(scene, cutting.panel.pieces)
    scene.shapes([frame.points(cutting.panel.outline)], inks.wood, inks.bark, 1.2)
    groups: dict[Look, list[list[tuple[float, float]]]] = defaultdict(list)
    for piece, *place in cutting.boards:
        groups[looks[piece]].append(frame.box(*place).corners)
    for look, shapes in groups.items():
        scene.shapes(shapes, look.fill, DARK_TEXT, 0.4, hatch=look.hatch)
    for piece, *place in cutting.boards:
        box, size = frame.box(*place), units.section(piece.length, piece.width)
        scene.spots.append(
            (box, f"{piece.name}\n{size} {units.across} · {units.money(piece.value)}")
        )
        if scene.style.labels:
            name = f"no. {piece.name}" if piece.name.isdigit() else piece.name
            label_box(scene, box, [size] if name == size else [size, name], looks[piece])
    if scene.style.dimensions:
        left, bottom, right, top = cutting.panel.bounds
        drawn = frame.box(left, bottom, right - left, top - bottom)
        x, y = drawn.left - 5, drawn.bottom + 5
        across = [(drawn.left, y - 3), (drawn.left, y), (drawn.right, y), (drawn.right, y - 3)]
        down = [(x + 3, drawn.top), (x, drawn.top), (x, drawn.bottom), (x + 3, drawn.bottom)]
        scene.lines([across, down], inks.soft, 0.5)
        scene.text(drawn.middle[0], y + 7, units.size(right - left), 8, inks.soft, CENTRE)
        scene.text(
            x - 7, drawn.middle[1], units.size(top - bottom), 8, inks.soft, CENTRE, upright=True
        )


def draw_key(scene: Scene, box: Box, cuttings: Sequence[Cutting]) -> Box:
    """Say what the colours are, since small pieces have no label. Return the room above."""
    looks = _looks(scene, cuttings[0].panel.pieces)
    cut = {board.piece for cutting in cuttings for board in cutting.boards}
    keys = [
        Key(scene.units.section(p.length, p.width), (look.fill,), DARK_TEXT, hatch=look.hatch)
        for p, look in looks.items()
        if p in cut
    ]
    return draw_legend(scene, box, keys, Palette((), scene.style), ())


def cuttings_picture(cuttings: Sequence[Cutting]) -> Picture:
    """One cutting with its tally, or several side by side."""

    def draw(scene: Scene, box: Box) -> None:
        if len(cuttings) > 1:
            box = draw_key(scene, box, cuttings)
        rooms = []
        width = (box.width + 20) / len(cuttings) - 20
        height, narrow = (box.height + 10) / len(cuttings) - 10, scene.width < NARROW
        for cutting in cuttings:
            own, box = box.split_top(height, 10) if narrow else box.split_left(width, 20)
            title = PANEL_METHODS[cutting.panel.method].partition(" (")[0]
            own = draw_heading(
                scene,
                own,
                title,
                cutting.value,
                about_cutting(cutting, scene.units),
                cutting.note,
                shared=len(cuttings) > 1,
            )
            if len(cuttings) == 1 and scene.style.labels and cutting.boards:
                own, aside = (
                    own.split_top(own.height * 0.6, 6)
                    if narrow
                    else own.split_left(own.width * 0.66, 14)
                )
                header, *rows = cutting_rows(cutting, scene.units)
                looks = _looks(scene, cutting.panel.pieces)
                lines = [
                    Row(row, looks[piece]) for row, piece in zip(rows, cutting.counts, strict=True)
                ]
                Table(header, "wrrr", lines).draw_most(scene, aside)
            rooms.append(own)
        # Panels side by side stay level, though one's title has more lines.
        top = 0 if narrow else max(room.top for room in rooms)
        for cutting, room in zip(cuttings, rooms, strict=True):
            own = room._replace(top=max(room.top, top))
            draw_cutting(scene, panel_frame(own, cutting.panel), cutting)

    return Picture(
        ("plate" if cuttings[0].panel.is_plate else "shape") + "s" * (len(cuttings) > 1),
        (820, 560 if len(cuttings) == 1 else 470),
        draw,
    )
