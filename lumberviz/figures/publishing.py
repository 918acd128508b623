"""A plan's pictures by name, laid out for their width on paper."""

import math
from dataclasses import replace
from itertools import product

from lumberviz.figures import pictures
from lumberviz.figures.choices import Figure
from lumberviz.figures.exploded import exploded_picture
from lumberviz.figures.lengthwise import lengthwise_picture
from lumberviz.figures.scene.shapes import Box, Label, Picture, Scene, Shape
from lumberviz.figures.scene.style import Style
from lumberviz.model.errors import InputError
from lumberviz.model.plan import Board, Plan
from lumberviz.model.remarks import remark
from lumberviz.model.units import INCH, counted

SMALLEST_TYPE = 6


def figure_scene(plan: Plan, figure: Figure, style: Style) -> Scene:
    """The picture that `figure` asks for.

    At a given width, no type is under 6 points and no label lies on another. What has to be left
    out for that is remarked on, and a picture that cannot be laid out so is refused.
    """
    picture, name = _picture(plan, figure), figure.picture or "plan"
    width = picture.size[0] if figure.width is None else figure.width / INCH * 72
    height = _height(plan, name, picture, width) + _heading_height(plan, figure, width, style)
    if figure.width is None:
        return picture.scene(style, (width, height))
    about = f"the {name} picture at {style.units.size(figure.width)} wide"
    for labels, dimensions in product((True, False), repeat=2):
        own = replace(
            style, labels=labels and style.labels, dimensions=dimensions and style.dimensions
        )
        scene = picture.scene(own, (width, height))
        dropped = _drop_small_labels(scene, plan)
        if not (fault := fault_of(scene)):
            left_out = [counted(dropped, "label")] * bool(dropped)
            left_out += ["its labels"] * (own.labels != style.labels)
            left_out += ["its dimensions"] * (own.dimensions != style.dimensions)
            if left_out:
                remark(
                    "unused",
                    f"{about} leaves out {' and '.join(left_out)}, "
                    f"for want of room at {SMALLEST_TYPE} pt",
                )
            return scene
    raise InputError(f"{about} cannot be laid out: {fault}; make it wider, or choose another")


def _picture(plan: Plan, figure: Figure) -> Picture:
    name, title = figure.picture or "plan", figure.title
    if name == "plan":
        return pictures.sheet_picture(plan, title)
    if name == "bucking":
        return pictures.bucking_picture(plan, title)
    if not plan.logs:
        raise InputError(f"there is no {name} picture, since the plan has no logs")
    if name == "logs":
        return pictures.logs_picture(plan, title)
    if name == "exploded-stem":
        return exploded_picture(plan, None, title=title)
    index = (figure.log or 1) - 1
    if index >= len(plan.logs):
        raise InputError(
            f"there is no log {index + 1} in a plan of {counted(len(plan.logs), 'log')}"
        )
    if name == "section":
        return pictures.section_picture(plan, index, title)
    if name == "exploded":
        return exploded_picture(plan, plan.logs[index], title=title)
    return lengthwise_picture(plan, plan.logs[index], title=title)


def _height(plan: Plan, name: str, picture: Picture, width: float) -> float:
    """The height that suits a picture at a width. Its type does not shrink with it."""
    own_width, own_height = picture.size
    if width >= own_width:
        return own_height * width / own_width
    cards = math.ceil(len(plan.logs) / max(width // 70, 1)) * 100
    if name == "section" or (name == "plan" and plan.rules.single_log and plan.logs):
        return own_height * width / own_width if width > 600 else width + 50
    narrow = width < pictures.NARROW
    listed = pictures.tally_height(plan) * (0.8 if narrow else 1)
    least = {
        "plan": min((220 if narrow else 330) + cards + listed, 2000),
        "bucking": 190,
        "logs": min(20 + cards, 2000),
        "lengthwise": 230 + width * 0.45,
    }
    return max(least.get(name, width * 0.55 + 150), own_height * width / own_width)


def _heading_height(plan: Plan, figure: Figure, width: float, style: Style) -> float:
    """How much more room the figure's own title takes than a title of one line."""
    scene = Scene(width, 1000, style)
    own, plain = (
        pictures.draw_heading(scene, scene.box.padded(20), title, plan.value, whole=True).top
        for title in (figure.title or "Log", "Log")
    )
    if figure.title.count("…") < sum("…" in m.text for m in scene.marks if isinstance(m, Label)):
        remark("doubt", "the title has a word that is too long for one line, and is cut short")
    return own - plain


def _drop_small_labels(scene: Scene, plan: Plan) -> int:
    """Take out the labels of boards and offcuts that are too small to print, and count them."""
    places = [place for place, thing in scene.spots if isinstance(thing, Board | str)]
    sizes = {scene.units.section(board.product.thickness, board.width) for board in plan.boards}
    kept: list[Shape | Label] = []
    dropped = 0
    for mark in scene.marks:
        if (
            isinstance(mark, Label)
            and mark.size < SMALLEST_TYPE
            and (mark.text in sizes or any(p.holds(mark.x, mark.y) for p in places))
        ):
            dropped += 1
            # On hatching, a label has a blank behind it.
            last = kept[-1] if kept else None
            if scene.style.hatching and isinstance(last, Shape) and last.edge is None:
                kept.pop()
        else:
            kept.append(mark)
    scene.marks[:] = kept
    return dropped


def fault_of(scene: Scene) -> str:
    """Why a scene is not fit to print, if it is not."""
    labels = sorted((m for m in scene.marks if isinstance(m, Label)), key=lambda m: m.box.top)
    above: list[tuple[Box, str]] = []
    for label in labels:
        box = label.box.padded(0.3)
        if label.size < SMALLEST_TYPE - 1e-9:
            return f'"{label.text}" would be under {SMALLEST_TYPE} pt'
        if box.within(scene.box) != box:
            return f'"{label.text}" would run off its edge'
        above = [(other, text) for other, text in above if other.bottom > box.top]
        for other, text in above:
            if box.within(other).width > 0:
                return f'"{label.text}" would overlap "{text}"'
        above.append((box, label.text))
    return ""
