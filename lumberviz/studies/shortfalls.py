"""Why an order is not filled, and what further logs would fill it. Each answer is a solve."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace

from lumberviz.model import limits
from lumberviz.model.book import tapered_log
from lumberviz.model.errors import InputError
from lumberviz.model.mills import lifted
from lumberviz.model.orders.order_plan import OrderLine, OrderPlan
from lumberviz.model.orders.shortfalls import Cause, FurtherLogs, Shortfall, ShortOrder
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.products import Product
from lumberviz.model.project import Project
from lumberviz.model.rules import LIMITS, Rules
from lumberviz.model.species import products_of_species
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import INCH
from lumberviz.studies.study import Study

# A log is looked for up to so many times the least that the piece and its rules suggest.
_MOST_GROWTH = 6


def with_shortfalls(study: Study, plan: OrderPlan, project: Project) -> OrderPlan:
    """The plan of a project's order. If pieces are missing, it is a `ShortOrder` that says why."""
    if not plan.missing:
        return plan
    # A piece that is wanted is sawn even where the wood would fetch more unsawn.
    rules = replace(project.rules, cut_cost=0.0, roundwood=0.0, chips=0.0)
    found = tuple(
        _shortfall(_Trial(study, _alone(line.product), rules), line, plan, project)
        for line in study.each([line for line in plan.lines if line.missing])
    )
    own = {item.name: getattr(plan, item.name) for item in fields(OrderPlan)}
    return ShortOrder(**own, shortfalls=found)


def _alone(product: Product) -> Product:
    return replace(product, value=1.0, per="piece", species="", wanted=None, most=None)


@dataclass(frozen=True)
class _Trial:
    """Saws logs for one product alone."""

    study: Study
    product: Product
    rules: Rules

    def pieces(self, stem: Stem, pins: Pins = NO_PINS) -> int:
        try:
            plan = self.study.solve(stem, [self.product], self.rules, pins)
        except InputError:  # More boards than a plan may hold.
            return 0
        return len(plan.boards)

    def any_of(self, trees: Iterable[Tree], pinned: bool = False) -> bool:
        distinct = {
            (replace(tree.sound_stem(), name=""), tree.pins if pinned else NO_PINS): None
            for tree in trees
        }
        return any(self.pieces(*log) for log in sorted(distinct, key=lambda log: -log[0].widest))

    def without(self, *names: str) -> "_Trial":
        return replace(self, rules=lifted(self.rules, *names))


def _shortfall(trial: _Trial, line: OrderLine, plan: OrderPlan, project: Project) -> Shortfall:
    def of_species(trees: Iterable[Tree]) -> list[Tree]:
        return [
            tree
            for tree in trees
            if tree.stem and products_of_species([line.product], tree.stem.species)
        ]

    deck = of_species(project.trees)
    spare = of_species(left.tree for left in plan.unsawn)
    unticked = spare + of_species(sawing.tree for sawing in plan.sawings)
    needed = line.product.length + trial.rules.trim
    long = [tree for tree in deck if _longest(tree.sound_stem()) >= needed - 1e-6]
    further = _further(trial, line.missing, deck, project.units.imperial)
    blamed: tuple[str, ...] = ()
    cause: Cause
    if not plan.final and trial.any_of(unticked, pinned=True):
        cause = "stopped"
    elif project.job.patterns and trial.any_of(spare, pinned=True):
        cause = "patterns"
    elif line.made > line.sawn or trial.any_of(long, pinned=True):
        cause = "few"
    elif trial.any_of(tree for tree in long if tree.pins):
        cause = "pins"
    elif blamed := _limits_to_blame(trial, long):
        cause = "mill"
    elif further is None:
        any_log = _further(trial.without(*LIMITS), 1, (), False)
        stems = [tapered_log(any_log.top, any_log.length, 0.0)] if any_log else []
        blamed = _limits_to_blame(trial, [Tree("", stem) for stem in stems])
        cause = "mill" if blamed else "rules"
    elif not deck:
        cause = "species" if any(tree.stem for tree in project.trees) else "few"
    else:
        cause = "thin" if long else "short"
    return Shortfall(line.product, line.missing, cause, further, blamed)


def _longest(stem: Stem) -> float:
    return max((end - start for start, end in stem.sound_stretches()), default=0.0)


def _limits_to_blame(trial: _Trial, trees: Sequence[Tree]) -> tuple[str, ...]:
    """Limits that have to be lifted for one of these logs to give the piece, with none to spare."""
    blamed = [name for name in LIMITS if getattr(trial.rules, name) is not None]
    if not blamed or not trial.without(*blamed).any_of(trees):
        return ()
    for name in blamed[::-1]:
        others = [other for other in blamed if other != name]
        if others and trial.without(*others).any_of(trees):
            blamed = others
    return tuple(blamed)


def _further(trial: _Trial, missing: int, deck: Sequence[Tree], inches: bool) -> FurtherLogs | None:
    """The fewest logs that are no thicker than the deck's, if those will do, and then the thinnest.

    They are cylinders, so that the answer leans on no taper.
    """
    product, rules = trial.product, trial.rules
    across, along = (INCH / 2, INCH) if inches else (10.0, 100.0)
    length = _up(_up(product.length + rules.trim, rules.step or 1e-3), along)
    if length > limits.LENGTH:
        return None

    def pieces(steps: int) -> int:
        return trial.pieces(tapered_log(round(steps * across, 6), length, 0.0))

    least = math.hypot(product.thickness, product.width)
    room = max(least + (rules.core or 0), rules.min_top or 0, rules.min_set or 0)
    room = max(room, rules.min_face or 0) + 2 * rules.bark
    most = int(min(rules.max_log or limits.DIAMETER, _MOST_GROWTH * (room + 50)) / across + 1e-9)
    stems = (tree.sound_stem() for tree in deck)
    usual = max((s.narrowest(s.start, min(s.start + length, s.end)) for s in stems), default=0.0)
    tries = [min(int(usual / across + 1e-9), most), max(int(least / 2 / across), 1)]
    while tries[-1] < most:
        tries.append(min(tries[-1] + max(tries[-1] // 16, 1), most))
    for high in tries:
        if 0 < high <= most and (gives := pieces(high)):
            break
    else:
        return None
    logs, low = math.ceil(missing / gives), 0
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if pieces(middle) * logs >= missing else (middle, high)
    return FurtherLogs(logs, length, round(high * across, 6))


def _up(size: float, step: float) -> float:
    return round(math.ceil(size / step - 1e-6) * step, 6)
