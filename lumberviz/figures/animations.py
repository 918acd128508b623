"""The animations of a plan: a log or a stem opening, and a log being sawn."""

import math
from functools import cache, lru_cache, partial

import numpy as np

from lumberviz.figures.exploded import LOG_POSE, STEM_POSE, Camera, Pose, draw_exploded
from lumberviz.figures.pictures import draw_heading, log_title, title_of
from lumberviz.figures.playback import playback_picture
from lumberviz.figures.scene.label_layout import SMALLEST
from lumberviz.figures.scene.moving import moved
from lumberviz.figures.scene.shapes import Box, Frame, Label, Picture, Scene, Shape
from lumberviz.figures.scene.style import Style
from lumberviz.figures.solids import Solids
from lumberviz.figures.subjects import Series
from lumberviz.model.plan import Plan
from lumberviz.model.stem import Floats
from lumberviz.model.steps import steps_of
from lumberviz.reports.summaries import about_log, about_plan

_FRAMES = 33


def sawing(plan: Plan, index: int) -> Series:
    """A log, cut by cut."""
    log = plan.logs[index]
    frames = [playback_picture(plan, log, step) for step in range(len(steps_of(plan, log)))]
    return Series(f"sawing-log-{index + 1}", frames, 700)


def opening(plan: Plan, index: int | None, pose: Pose | None = None) -> Series:
    """A log, or with None the stem, opening in one place and at one scale."""
    log = None if index is None else plan.logs[index]
    seen = pose or (LOG_POSE if log else STEM_POSE)
    # It eases into each stage: a log's flitches and then its boards, or a stem's logs.
    pulse = 2 * math.pi * (2 if log else 1)
    shares = [t - 0.8 * math.sin(pulse * t) / pulse for t in np.linspace(0, 1, _FRAMES).tolist()]
    poses = [seen._replace(opening=min(share, 1.0)) for share in shares]
    solids = cache(partial(Solids, plan, log))

    @cache
    def reaches() -> Floats:
        return np.array([_reach(solids(), own) for own in poses])

    def fitted(frame: int, box: Box, style: Style, page: Box) -> tuple[list[Shape | Label], Frame]:
        own = Scene(page.width, page.height, style)
        return own.marks, draw_exploded(own, box, plan, solids(), poses[frame])

    @lru_cache(maxsize=8)
    def shared(box: Box, style: Style, page: Box) -> tuple[set[object], Floats, Floats]:
        """The key, which is all that is drawn alike shut and open, and the open log's corners."""
        (shut, _), (last, widest) = (fitted(frame, box, style, page) for frame in (0, -1))
        low, high = widest.points(reaches()[-1])
        return set(map(_print, shut)) & set(map(_print, last)), low, high

    def draw(frame: int, scene: Scene, box: Box) -> None:
        about = about_log(plan, log, scene.units) if log else about_plan(plan, scene.units)
        name = log_title(plan, log) if log else title_of(plan)
        box = draw_heading(scene, box, name, (log or plan).value, about)

        marks, own = fitted(frame, box, scene.style, scene.box)
        still, (left, bottom), (right, top) = shared(box, scene.style, scene.box)
        xs, ys = zip(reaches()[:, 0].min(axis=0), reaches()[:, 1].max(axis=0), strict=True)
        fixed = Frame.to_scale(Box(left, top, right, bottom), xs, ys)
        scale = fixed.sx / own.sx
        shift = fixed.x0 - own.x0 * scale, fixed.y0 - own.y0 * scale
        for mark in marks:
            if _print(mark) in still:
                scene.marks.append(mark)
            elif isinstance(mark, Shape):
                scene.marks.append(moved(mark._replace(weight=mark.weight / scale), scale, *shift))
            elif mark.size * scale >= SMALLEST:
                scene.marks.append(moved(mark, scale, *shift))

    name = "opening-stem" if index is None else f"opening-log-{index + 1}"
    frames = [Picture(name, (820, 540), partial(draw, frame)) for frame in range(_FRAMES)]
    return Series(name, frames, 70)


def _reach(solids: Solids, pose: Pose) -> Floats:
    """The least and the greatest corner of what is seen, in the camera's millimetres."""
    camera = Camera(solids, pose, Box(0, 0, 100, 100))
    points = camera.skins.reshape(-1, 2)
    (left, top), (right, bottom) = points.min(axis=0), points.max(axis=0)
    return np.array([camera.frame.back(left, bottom), camera.frame.back(right, top)])


def _print(mark: Shape | Label) -> object:
    """What tells a mark from any other."""
    if isinstance(mark, Label):
        return mark
    return mark.fill, mark.edge, np.asarray(mark.parts[0]).tobytes()
