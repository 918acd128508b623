"""Where the wood went, and how the lumber compares with the log scales."""

from typing import NamedTuple

from lumberviz.model import outline
from lumberviz.model.plan import Log, Plan
from lumberviz.model.scales import SCALES, scale
from lumberviz.model.steps import steps_of
from lumberviz.model.units import MM3_PER_M3


def top_diameter(plan: Plan, log: Log) -> float:
    """A log's mean diameter under bark at its small end."""
    return float(min(plan.wood.at([log.start, log.end]).mean_diameters.tolist()))


def log_recovery(plan: Plan, log: Log) -> float:
    """The share of a log that becomes lumber."""
    return log.lumber_volume / plan.wood.volume(log.start, log.end)


def wood_use(plan: Plan) -> dict[str, float]:
    """Cubic metres by use. They add up to the stem under its bark."""
    wood, sawdust, slabs, trim, in_logs = plan.wood, 0.0, 0.0, 0.0, 0.0
    ends = (log.start for log in plan.logs[1:])
    reached = wood.start
    for log in plan.logs:
        first = min(board.start for board in log.boards)
        last = max(board.end for board in log.boards)
        whole, sawn = wood.volume(log.start, log.end), wood.volume(first, last)
        rest = max(sawn - log.lumber_volume, 0.0)
        dust = min(_kerf_area(plan, log) * (last - first) / MM3_PER_M3, rest)
        below = wood.volume(max(log.start - plan.rules.crosscut, reached), log.start)
        reached = min(log.end + plan.rules.crosscut, next(ends, wood.end))
        crosscuts = below + wood.volume(log.end, reached)
        sawdust += dust + crosscuts
        # With wane, boards measure a little more than the wood that is in them.
        slabs += sawn - log.lumber_volume - dust
        trim += whole - sawn
        in_logs += whole + crosscuts
    uses = {
        "Lumber": plan.lumber_volume,
        "Sawdust": sawdust,
        "Slabs and edgings": slabs,
        "Trim": trim,
        "Roundwood": plan.roundwood_volume,
        "Top and offcuts": plan.stem_volume - in_logs - plan.roundwood_volume,
    }
    return {use: volume for use, volume in uses.items() if abs(volume) > 1e-9 or use == "Lumber"}


def _kerf_area(plan: Plan, log: Log) -> float:
    """How much of the section at mid-length the blades pass through."""
    if not (plan.rules.kerf or plan.rules.edging_kerf):
        return 0.0
    section, area = outline.section(plan.wood, log, (log.start + log.end) / 2), 0.0
    for cut in (cut for step in steps_of(plan, log) for cut in step.cuts):
        if through := cut.through(section):
            area += (through[1] - through[0]) * (cut.high - cut.low)
    return area


class Overrun(NamedTuple):
    """What the logs scale by one rule, and the share by which the lumber exceeds that."""

    rule: str
    scaled: int
    overrun: float | None


def board_feet(plan: Plan) -> float:
    """The lumber as it is sold."""
    return sum(board.board_feet for board in plan.boards)


def overruns(plan: Plan) -> list[Overrun]:
    """The plan's logs by each scale."""
    logs = [scale(top_diameter(plan, log), log.length - plan.rules.trim) for log in plan.logs]
    totals = {rule: sum(log[rule] for log in logs) for rule in SCALES}
    sawn = board_feet(plan)
    return [Overrun(rule, n, sawn / n - 1 if n else None) for rule, n in totals.items()]


def assurance(plan: Plan) -> str:
    """How good the plan is known to be."""
    if plan.pattern:
        return "sawn to your own pattern"
    if plan.upper_bound == plan.value:
        return "the best possible by this method"
    gap = 100 * (1 - plan.value / plan.upper_bound)
    step = 0.01 if gap < 0.1 else 0.1 if gap < 10 else 1
    return f"within {-(-gap // step) * step:.3g}% of the best possible"
