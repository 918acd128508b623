"""The diameter classes, and the one pattern for each, that lose least."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lumberviz.model.book import BookRange, checked_bins
from lumberviz.model.classes import ClassLog, DiameterClass, Sorting, best_classes, saw_lines
from lumberviz.model.errors import InputError
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.own_plan import OwnPlan, own_plan
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import counted
from lumberviz.studies.study import Study

MOST_SAWN = 200
MOST_CANDIDATES = 40
_BANDS = (1, 2, 5, 10, 20, 50)


class _Lot(NamedTuple):
    """Logs that are taken to be like `stem`. Lots of one `place` go into the same bin."""

    place: float
    first: float
    last: float
    logs: int
    stem: Stem


def spread_classes(
    study: Study, sizes: BookRange, products: Sequence[Product], rules: Rules, species: str = ""
) -> Sorting:
    """The classes for one log of each diameter of a book."""
    trees = [Tree("", sizes.log(top, species)) for top in sizes.diameters]
    return replace(diameter_classes(study, trees, products, rules, sizes.classes), spread=sizes)


def diameter_classes(
    study: Study, trees: Sequence[Tree], products: Sequence[Product], rules: Rules, bins: int
) -> Sorting:
    """The limits and patterns that earn most, with every log sawn whole."""
    bins, rules = checked_bins(bins, 1), replace(rules, single_log=True)
    every, band = _lots(trees, {product.length + rules.trim for product in products})
    solved = []
    for index, lot in enumerate(every):
        study.progress(0.2 * index / len(every))
        solved.append((lot, study.solve(lot.stem, products, rules, prove=True)))
    if not (sawable := [(lot, plan) for lot, plan in solved if plan.logs and plan.value > 0]):
        why = solved[-1][1].note if solved else ""
        raise InputError(f"no log gives any boards, so there is nothing to sort. {why}".strip(". "))
    lots, plans = [lot for lot, _ in sawable], [plan for _, plan in sawable]
    homes = {saw_lines(plan.logs[0], rules): lot.place for lot, plan in sawable}
    picks = np.linspace(0, len(homes) - 1, min(len(homes), MOST_CANDIDATES)).round()
    homes = dict(item for index, item in enumerate(homes.items()) if index in picks)
    classes = _search(study, lots, plans, homes, bins)
    left_out = sum(tree.count for tree in trees) - sum(lot.logs for lot in lots)
    why = next((plan.note for _, plan in reversed(solved) if not plan.logs), "")
    return Sorting(bins, classes, len(homes), left_out, band, why_left=why)


def _lots(trees: Sequence[Tree], lengths: set[float]) -> tuple[list[_Lot], float]:
    """The different logs from the smallest up; or if they are too many, bands, and their width."""
    logs = []
    for tree in trees:
        if stem := tree.stem:
            top = round(float(stem.at([stem.start, stem.end]).mean_diameters.min()), 6)
            longest = max((one for one in lengths if one <= stem.length + 1e-6), default=0.0)
            logs.append((top, longest, tree.count, stem))
    logs.sort(key=lambda log: log[:2])
    for band in (0, *_BANDS):
        groups: dict[tuple[float, object], list[tuple[float, int, Stem]]] = defaultdict(list)
        for top, longest, count, stem in logs:
            kind = (longest, stem.species) if band else replace(stem, name="")
            groups[top // band if band else top, kind].append((top, count, stem))
            if len(groups) > MOST_SAWN:
                break
        else:
            return [_lot(place, group) for (place, _), group in groups.items()], band
    raise InputError(
        f"the logs are of more than {MOST_SAWN} kinds, even in bands of {_BANDS[-1]} mm; "
        "sort one species or length at a time"
    )


def _lot(place: float, group: Sequence[tuple[float, int, Stem]]) -> _Lot:
    counts = np.cumsum([count for _, count, _ in group])
    middle = group[int(np.searchsorted(counts, counts[-1] / 2))][2]
    return _Lot(place, group[0][0], group[-1][0], int(counts[-1]), middle)


def on_saw_lines(pattern: OwnPattern, best: Plan) -> OwnPlan | None:
    """A log sawn to a class's pattern, unless a piece cannot be sawn or no board comes of it."""
    # Two boards from one layer are more than the best plan is allowed, and could beat its bound.
    plan = own_plan(best, lay(pattern, best, best.logs[0], any_length=True, single=True))
    return plan if plan.logs and not plan.faults else None


def _search(
    study: Study,
    lots: Sequence[_Lot],
    plans: Sequence[Plan],
    homes: dict[OwnPattern, float],
    bins: int,
) -> tuple[DiameterClass, ...]:
    """Until a pattern is laid on a log, it is taken to earn the most that the log could.

    So once the best classes rest only on what has been laid, no others can be better.
    """
    patterns, places = list(homes), np.array([lot.place for lot in lots])
    edges = [*np.unique(places, return_index=True)[1].tolist(), len(lots)]
    hopes = [lot.logs * plan.upper_bound for lot, plan in zip(lots, plans, strict=True)]
    values = np.tile(hopes, (len(patterns), 1))
    laid: dict[tuple[int, int], OwnPlan] = {}
    tried = np.zeros(values.shape, bool)
    while runs := best_classes(np.add.reduceat(values, edges[:-1], axis=1), bins):
        spans = [(row, range(edges[first], edges[end])) for first, end, row in runs]
        waiting = [(row, [at for at in span if not tried[row, at]]) for row, span in spans]
        if not any(untried for _, untried in waiting):
            break
        for row, untried in waiting:
            # A pattern loses most on the logs that are least like the one that it is best for.
            untried.sort(key=lambda at: -hopes[at] * abs(places[at] - homes[patterns[row]]))
            for at in untried[: 1 + len(untried) // 12]:
                study.check()
                tried[row, at], values[row, at] = True, -np.inf
                if plan := on_saw_lines(patterns[row], plans[at]):
                    laid[row, at], values[row, at] = plan, lots[at].logs * plan.value
        study.progress(1 - 0.8 * (1 - float(tried.mean())) ** 3)
    else:
        raise InputError(
            f"with {counted(bins, 'bin')}, no pattern can be sawn from every log of its class; "
            "use more bins, or fewer sizes of log"
        )
    classes = []
    for number, (row, span) in enumerate(spans, 1):
        name = f"Class {number}"
        sawn = (
            ClassLog(
                lots[at].first, lots[at].last, lots[at].logs, replace(laid[row, at], pattern=name)
            )
            for at in span
        )
        classes.append(DiameterClass(replace(patterns[row], name=name), tuple(sawn)))
    return tuple(classes)
