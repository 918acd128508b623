"""The functions that scripts and notebooks call."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

from lumberviz.files.disk import FilePath
from lumberviz.model import limits
from lumberviz.model.book import checked_taper, tapered_log
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import check_end
from lumberviz.model.mills import contradictions, on_mill
from lumberviz.model.own_plan import OwnPlan
from lumberviz.model.pattern_text import typed_pattern
from lumberviz.model.plan import Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.remarks import remark
from lumberviz.model.rules import RULES, Rules
from lumberviz.model.stem import Stem
from lumberviz.model.units import Units
from lumberviz.reports.books import about_trim
from lumberviz.solver.planner import make_plan
from lumberviz.studies.limits import costs_of
from lumberviz.studies.patterns import on_every_log
from lumberviz.studies.study import Study

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _PicturedPlan(Plan):
    """A plan that a notebook shows as its picture."""

    def _repr_png_(self) -> bytes:
        from lumberviz.figures.pictures import sheet_picture
        from lumberviz.figures.scene.rendering import rendered
        from lumberviz.figures.scene.style import Style

        return rendered([sheet_picture(self).scene(Style())], "png", dpi=100)


class _PicturedOwnPlan(OwnPlan, _PicturedPlan):
    """The same, sawn to the user's own pattern."""


def solve(
    stem: Stem,
    products: Iterable[Product],
    *,
    mill: FilePath | None = None,
    species: str | None = None,
    pattern: str | None = None,
    **rules: Any,
) -> Plan:
    """The most valuable way to buck and saw `stem`.

    The keywords are the command line's options, such as `kerf=2.2`, `wane=25` or `method="cant"`.
    Lengths are millimetres, or text with a unit: `kerf="1/8in"`. `species` replaces the stem's.
    With a `pattern`, such as `"25, 150(3*50), 25"`, every log is sawn to that.
    `mill` is the name of a saved or built-in mill, or a file of one. Other keywords override it.
    """
    for name, value in rules.items():
        if name not in RULES:
            raise TypeError(f"solve() has no rule '{name}'; the rules are {', '.join(RULES)}")
        if isinstance(value, str) and RULES[name].kind != "switch":
            rules[name] = RULES[name].parse(name, value)
    stem = stem if species is None else replace(stem, species=species)
    chosen = Rules()
    if mill is not None:
        from lumberviz.files.mills import find_mill

        chosen = on_mill(chosen, find_mill(mill))
    chosen = replace(chosen, **rules)
    for text in contradictions(chosen):
        remark("doubt", text)
    own = None if pattern is None else typed_pattern(pattern, chosen, Units())
    plan = make_plan(check_end(stem), products, chosen)
    plan = on_every_log(own, plan) if own else plan
    pictured = _PicturedOwnPlan if own else _PicturedPlan
    return pictured(**{item.name: getattr(plan, item.name) for item in fields(plan)})


def limit_costs(plan: Plan) -> dict[str, Any]:
    """What each of the mill's limits costs a plan, and the wood that they leave, as plain data.

    The stem is solved again with each limit lifted.
    """
    if plan.pattern:
        raise InputError("limits are costed for the best plan, so solve without a pattern")
    return costs_of(Study(), plan).to_dict()


def pattern_book(
    products: Iterable[Product],
    *,
    length: float,
    diameters: Iterable[float],
    taper: float = 0.0,
    **rules: Any,
) -> list[Plan]:
    """The best plan for one log of each top diameter, sawn whole. Keywords are as for `solve`.

    The logs gain `taper` millimetres of diameter in each metre; with none they are cylinders.
    """
    products, taper = list(products), checked_taper(taper)
    length = limits.length(length, "length", limits.LENGTH, limits.SHORTEST_STEM)
    tops = [limits.length(d, "diameter", limits.DIAMETER, limits.THINNEST_STEM) for d in diameters]
    rules["single_log"] = True
    plans = [solve(tapered_log(top, length, taper), products, **rules) for top in tops]
    if said := about_trim(plans[:1], Units()):
        remark("doubt", said)
    return plans


def draw_section(plan: Plan, log: int | Log, ax: Axes, *, imperial: bool = False) -> Axes:
    """Draw one of a plan's logs end-on, in millimetres of its saw frame. Logs count from 0."""
    from lumberviz.figures import section
    from lumberviz.figures.scene.artists import draw_in_data
    from lumberviz.figures.scene.style import Style

    chosen = log if isinstance(log, Log) else plan.logs[log]
    style = Style(Units(imperial))
    draw_in_data(ax, style, lambda scene, box: section.draw_section(scene, box, plan, chosen))
    ax.set_aspect("equal")
    return ax


def draw_bucking(plan: Plan, ax: Axes, *, imperial: bool = False) -> Axes:
    """Draw a plan's stem from the side, in millimetres, with its logs."""
    from lumberviz.figures import bucking
    from lumberviz.figures.scene.artists import draw_in_data
    from lumberviz.figures.scene.style import Style

    draw_in_data(
        ax, Style(Units(imperial)), lambda scene, box: bucking.draw_bucking(scene, box, plan)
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
    from lumberviz.figures.scene.style import Style
    from lumberviz.figures.solids import Solids

    chosen = log if log is None or isinstance(log, Log) else plan.logs[log]
    usual = exploded.LOG_POSE if chosen else exploded.STEM_POSE
    pose = exploded.Pose(
        opening, usual.turn if turn is None else turn, usual.tilt if tilt is None else tilt
    )
    solids, style = Solids(plan, chosen), Style(Units(imperial))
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
    from lumberviz.figures.scene.style import Style

    chosen = log if isinstance(log, Log) else plan.logs[log]

    def draw(scene: Scene, box: Box) -> Frame:
        lengthwise.draw_lengthwise(scene, box, plan, chosen, flitch)
        return Frame(0, scene.height, 1, 1)

    draw_in_data(ax, Style(Units(imperial)), draw)
    return ax
