"""The rules of thumb that the game scores against: one for a stem, and one for a log."""

from dataclasses import replace

from lumberviz.model import limits
from lumberviz.model.fit import SAME, Fit
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.pattern import OwnPattern, Strip
from lumberviz.model.plan import Log, Plan


def longest_first(plan: Plan) -> list[tuple[float, float]]:
    """Cut out the culls, and from the butt take the longest log that fits and has the least top."""
    wood, rules, lengths, logs = plan.wood, plan.rules, plan.log_lengths, []

    def fits(start: float, end: float, limit: float) -> bool:
        return end <= limit + SAME and wood.narrowest(start, end) >= (rules.min_top or 0)

    for start, limit in wood.sound_stretches():
        while ends := [start + size for size in lengths if fits(start, start + size, limit)]:
            logs.append((start, min(round(ends[-1], 6), limit)))
            start = round(ends[-1] + rules.crosscut, 6)
    return logs


def through_and_through(plan: Plan, log: Log) -> tuple[Log, float]:
    """A log sawn to one thickness, centred and edged for the most, and that thickness.

    It is the thickness that pays best, with a cut or with a flitch in the middle.
    """
    fit, kerf, across = Fit(plan, log), plan.rules.kerf, plan.wood.widest
    sawn = [(replace(log, flitches=(), cost=0.0), 0.0)]
    for size in sorted({p.thickness for p in plan.sold if not fit.wrong_length(p.length)}):
        most = min(int(across / (size + kerf)) + 1, limits.PATTERN_PIECES)
        for count in (most, most - 1):
            first = (kerf - count * (size + kerf)) / 2
            places = (round(first + i * (size + kerf), 7) for i in range(count))
            pattern = OwnPattern(strips=tuple(Strip(x, size, edged=True) for x in places))
            sawn.append((lay(pattern, plan, log).log, size))
    return max(sawn, key=lambda each: each[0].value)
