"""Any picture laid out for its size on paper, under a title and over a caption."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lumberviz.figures.choices import Layout
from lumberviz.figures.scene.fonts import LINE, wrapped
from lumberviz.figures.scene.moving import moved
from lumberviz.figures.scene.shapes import Box, Label, Picture, Scene, Shape
from lumberviz.figures.scene.sheet import LINE_END, NARROW, SMALL_LABEL, Sheet, draw_title
from lumberviz.figures.scene.style import Style
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark
from lumberviz.model.units import INCH, counted

SMALLEST_TYPE = 6
POINTS = 72 / INCH
CROWDED_LABEL = "crowded label"
_COLUMN, _LEAST_ROOM = 85 * POINTS, 100
# In a column, type is as large as ever, so a picture keeps this share of its usual height.
_KEPT_HEIGHT = {
    "plan": 0.8,
    "bucking": 0.8,
    "logs": 1.0,
    "log": 0.58,
    "cut": 0.95,
    "lengthwise": 0.62,
    "comparison": 0.9,
    "book": 0.75,
    "how-it-works": 0.95,
    "your-bucking": 0.7,
    "your-score": 0.7,
    "plate": 0.62,
    "shape": 0.62,
    "plates": 1.1,
    "shapes": 1.1,
    "paper": 2.2,
}
_TALLER = 1.0, 1.2, 1.45, 1.8, 2.3


class Fit(NamedTuple):
    """The style that there is room for, and the size to lay out at before the type is scaled.

    With `trim`, room that is left over at the foot is cut off.
    """

    style: Style
    width: float
    height: float
    trim: bool = False


def best_fit(pictures: Sequence[Picture], style: Style, layout: Layout) -> Fit:
    """One fit for all the pictures: the least height, and the most detail, that leave no fault."""
    points = POINTS * 100 / layout.type_size
    usual = pictures[0].size[0] * 100 / layout.type_size
    width = layout.width * points if layout.width else usual
    if width < _LEAST_ROOM:
        raise InputError(
            "the type is too large for the width; make it smaller, or widen the picture"
        )
    if layout.height:
        heights = [layout.height * points]
    else:
        own, words = _height(pictures[0], width), _words_height(layout, width, style)
        heights = [own * taller + words for taller in _TALLER]
    if not _least(layout):
        return Fit(style, width, heights[0])
    scores: dict[Fit, tuple[int, int]] = {}
    plainer = replace(style, dimensions=False)
    for plain in dict.fromkeys([style, plainer, replace(plainer, labels=False)]):
        for height in heights:
            fit = Fit(plain, width, height, len(pictures) == 1 and not layout.height)
            sheets = [_sheet(picture, fit, layout) for picture in pictures]
            crowded = sum(sheet.left_out.pop(CROWDED_LABEL, 0) for sheet in sheets)
            for sheet in sheets:
                del sheet.left_out[SMALL_LABEL], sheet.left_out[LINE_END]
            scores[fit] = crowded, sum(sheet.left_out.total() for sheet in sheets)
            if not any(scores[fit]):
                return fit
        if not min(scores.values())[0]:
            break
    return min(scores, key=scores.__getitem__)


def fitted(picture: Picture, fit: Fit, style: Style, layout: Layout) -> Scene:
    """The picture at its size on paper.

    If it is given a size, no type is under 6 points and no label lies on another. What has to be
    left out for that, from what `style` asks, is remarked on.
    """
    sheet, scale = _sheet(picture, fit, layout), layout.type_size / 100
    lost = [counted(count, what) for what, count in sheet.left_out.items() if count]
    lost += ["its labels"] * (fit.style.labels != style.labels)
    lost += ["its dimensions"] * (fit.style.dimensions != style.dimensions)
    if lost and sheet.least:
        wide, listed = style.units.size(fit.width * scale / POINTS), ", ".join(lost[:-1])
        remark(
            "unused",
            f"at {wide} wide the picture leaves out {f'{listed} and ' * bool(listed)}{lost[-1]}, "
            f"for want of room at {SMALLEST_TYPE} pt",
        )
    if scale == 1:
        return sheet
    marks = [moved(mark, scale) for mark in sheet.marks]
    return Scene(fit.width * scale, sheet.height * scale, fit.style, marks)


def _least(layout: Layout) -> float:
    """The least type before scaling. With no size given there is none, as on the screen."""
    sized = layout.width or layout.height or layout.type_size != 100
    return SMALLEST_TYPE * 100 / layout.type_size if sized else 0.0


def _height(picture: Picture, width: float) -> float:
    own_width, own_height = picture.size
    if width >= own_width:
        return own_height * width / own_width
    kept = _KEPT_HEIGHT.get(picture.name.rstrip("-0123456789"), 0.56)
    towards_column = min((own_width - width) / max(own_width - _COLUMN, 1), 1)
    return own_height * (1 - (1 - kept) * towards_column)


def _caption(layout: Layout, width: float) -> tuple[list[str], float]:
    size = max(7.5 if width < NARROW else 9, _least(layout))
    room = (width - 20) / size
    return wrapped(layout.caption, room, whole=True) if layout.caption else [], size


def _words_height(layout: Layout, width: float, style: Style) -> float:
    """The room for the caption, and for the title beyond the line that a heading has anyway."""
    (lines, size), scene = _caption(layout, width), Scene(width, 0, style)
    beside_value = Box(0, 0, (width - 40) * 0.66, 0)
    title = draw_title(scene, beside_value, layout.title, 14).top - 10 if layout.title else 0
    return title + (LINE * size * len(lines) + 5) * bool(lines)


def _sheet(picture: Picture, fit: Fit, layout: Layout) -> Sheet:
    def blank(title: str = "") -> Sheet:
        return Sheet(fit.width, fit.height, fit.style, least=_least(layout), title=title)

    sheet, (lines, size) = blank(layout.title), _caption(layout, fit.width)
    box = sheet.box.padded(10).inset(0, 0, 0, (LINE * size * len(lines) + 5) * bool(lines))
    if fit.height - _words_height(layout, fit.width, fit.style) < 40:
        raise InputError("there is no room for the picture; make it taller, or its words fewer")
    picture.draw(sheet, box)
    if sheet.title:
        sheet = blank()
        picture.draw(sheet, draw_title(sheet, box, layout.title, 14, 5))
    if fit.trim:
        spare = max(box.bottom - max(map(_foot, sheet.marks), default=box.bottom) - 2, 0)
        sheet.height, box = sheet.height - spare, box.inset(0, 0, 0, spare)
    drawn = len(sheet.marks)
    for number, line in enumerate(lines):
        sheet.text(box.left, box.bottom + 5 + (number + 0.5) * LINE * size, line, size)
    if sheet.least:
        # The caption goes first, so that it is never what gives way.
        _thin(sheet, [*range(drawn, len(sheet.marks)), *range(drawn)])
    return sheet


def _foot(mark: Shape | Label) -> float:
    if isinstance(mark, Label):
        return mark.box.bottom
    return max(float(np.reshape(part, (-1, 2))[:, 1].max(initial=0)) for part in mark.parts)


def _thin(sheet: Sheet, order: list[int]) -> None:
    """Take out each label that is too small, or off the sheet, or on one before it in `order`."""
    gone = dict(_unfit(sheet, order))
    sheet.left_out.update(gone.values())
    for index in list(gone):
        # On hatching, a label has a blank behind it.
        label, behind = sheet.marks[index], sheet.marks[index - 1]
        if isinstance(label, Label) and isinstance(behind, Shape) and behind.edge is None:
            corners = behind.parts[0]
            if isinstance(corners, list) and corners == label.box.corners:
                gone[index - 1] = ""
    sheet.marks[:] = [mark for index, mark in enumerate(sheet.marks) if index not in gone]


def _unfit(sheet: Sheet, order: list[int]) -> Iterator[tuple[int, str]]:
    rows: dict[int, list[Box]] = {}
    for index in order:
        if not isinstance(label := sheet.marks[index], Label):
            continue
        box = label.box.padded(0.2)
        near = [rows.setdefault(n, []) for n in range(int(box.top // 8), int(box.bottom // 8) + 1)]
        shared = (box.within(other) for row in near for other in row)
        if label.size < sheet.least - 1e-9:
            yield index, SMALL_LABEL
        elif box.within(sheet.box) != box or any(min(s.width, s.height) > 0 for s in shared):
            yield index, CROWDED_LABEL
        else:
            for row in near:
                row.append(box)
