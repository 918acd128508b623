"""Pictures on a caller's own matplotlib axes."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from lumberviz.api.results import origin_of
from lumberviz.figures.scene.style import Style
from lumberviz.model.plan import Log, Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _style(plan: Plan, imperial: bool) -> Style:
    return Style(replace(origin_of(plan).units, imperial=imperial))


def draw_section(plan: Plan, log: int | Log, ax: Axes, *, imperial: bool = False) -> Axes:
    """Draw one of a plan's logs end-on, in millimetres of its saw frame. Logs count from 0."""
    from lumberviz.figures import section
    from lumberviz.figures.scene.artists import draw_in_data

    chosen = log if isinstance(log, Log) else plan.logs[log]
    style = _style(plan, imperial)
    draw_in_data(ax, style, lambda scene, box: section.draw_section(scene, box, plan, chosen))
    ax.set_aspect("equal")
    return ax


def draw_bucking(plan: Plan, ax: Axes, *, imperial: bool = False) -> Axes:
    """Draw a plan's stem from the side, in millimetres, with its logs."""
    from lumberviz.figures import bucking
    from lumberviz.figures.scene.artists import draw_in_data

    draw_in_data(
        ax, _style(plan, imperial), lambda scene, box: bucking.draw_bucking(scene, box, plan)
    )
    return ax


def draw_exploded(
    plan: Plan,
    log: int | Log | None,
    ax: Axes,
    *,
    opening: float = 1.0,
    turn: float | None = None,
    tilt: float | None = None,
    imperial: bool = False,
) -> Axes:
    """Draw a log in perspective, or with None the whole stem, opened from 0 to 1.

    It is seen from `turn` degrees round from its top end, and `tilt` degrees above.
    """
    from lumberviz.figures import exploded
    from lumberviz.figures.scene.artists import draw_in_data
    from lumberviz.figures.solids import Solids

    chosen = log if log is None or isinstance(log, Log) else plan.logs[log]
    usual = exploded.LOG_POSE if chosen else exploded.STEM_POSE
    pose = exploded.Pose(
        opening, usual.turn if turn is None else turn, usual.tilt if tilt is None else tilt
    )
    solids, style = Solids(plan, chosen), _style(plan, imperial)
    draw_in_data(
        ax, style, lambda scene, box: exploded.draw_exploded(scene, box, plan, solids, pose)
    )
    ax.set_aspect("equal")
    return ax


def draw_lengthwise(
    plan: Plan, log: int | Log, ax: Axes, *, flitch: int | None = None, imperial: bool = False
) -> Axes:
    """Draw a log from the side and from above, and a flitch laid flat. Both count from 0."""
    from lumberviz.figures import lengthwise
    from lumberviz.figures.scene.artists import draw_in_data
    from lumberviz.figures.scene.shapes import Box, Frame, Scene

    chosen = log if isinstance(log, Log) else plan.logs[log]

    def draw(scene: Scene, box: Box) -> Frame:
        lengthwise.draw_lengthwise(scene, box, plan, chosen, flitch)
        return Frame(0, scene.height, 1, 1)

    draw_in_data(ax, _style(plan, imperial), draw)
    return ax
