"""Orders, each with its target. Each loads the compiled code before its clock starts."""

from __future__ import annotations

import random
import time
from dataclasses import replace
from pathlib import Path

from benchmarks.measuring import Figure, peak_megabytes
from lumberviz import Product, read_logs, read_products
from lumberviz.model.orders.order import Job
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.rules import Rules
from lumberviz.model.stem import log_stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import INCH
from lumberviz.solver.orders import fill_order
from lumberviz.solver.planner import make_plan

_CASES = Path(__file__).parent / "cases"
#: What plain column generation reached, with up to 40 seconds for its integer programme.
_REFERENCES = {("shed", "value"): 307.32, ("barn", "value"): 2511.29, ("barn", "wood"): 4.7358}
_Case = tuple[list[Tree], list[Product], Rules]


def _case(name: str) -> _Case:
    trees = list(read_logs(_CASES / f"{name}-logs.csv"))
    products = read_products(_CASES / f"{name}-order.csv")
    kerf = 2.2 if name == "week" else 3 / 32 * INCH
    make_plan(trees[0].sound_stem(), products, Rules(kerf=kerf))
    return trees, products, Rules(kerf=kerf, trim=100, method="free")


def _scaled(products: list[Product], by: float) -> list[Product]:
    def scaled(count: int | None) -> int | None:
        return count and round(count * by)

    return [replace(p, wanted=scaled(p.wanted), most=scaled(p.most)) for p in products]


def _timed(case: _Case, goal: str = "value") -> tuple[OrderPlan, float, float]:
    """The plan, the seconds that it took, and those until a plan first filled the order."""
    filled, start = [], time.perf_counter()

    def progress(_: float, plan: OrderPlan) -> None:
        if not plan.missing:
            filled.append(time.perf_counter() - start)

    plan = fill_order(*case, Job(goal), progress=progress)
    seconds = time.perf_counter() - start
    return plan, seconds, min(filled, default=seconds)


def _figure(plan: OrderPlan, seconds: float, limit: float, good: bool, note: str) -> Figure:
    met = good and not plan.missing and seconds <= limit
    facts = f"{plan.missing} missing, {len(plan.patterns)} patterns"
    verdict = "target met" if met else "TARGET MISSED"
    return Figure(seconds, getattr(plan, plan.measure), f"{facts}{note}; {verdict}", gap=plan.gap)


def small(name: str, goal: str, baseline: float) -> Figure:
    """Within a quarter of the baseline's time, and half a percent of any reference."""
    plan, seconds, _ = _timed(_case(name), goal)
    if (reference := _REFERENCES.get((name, goal))) is None:
        return _figure(plan, seconds, baseline / 4, True, "")
    share = plan.value / reference if goal == "value" else reference / plan.wood
    return _figure(plan, seconds, baseline / 4, share >= 0.995, f", {share:.2%} of the reference")


def week(logs: int, order: int, limit: float) -> Figure:
    """With so many times the logs and the order, within a thousandth of the bound."""
    trees, products, rules = _case("week")
    trees = [replace(tree, count=tree.count * logs) for tree in trees]
    plan, seconds, _ = _timed((trees, _scaled(products, order), rules))
    return _figure(plan, seconds, limit, plan.gap <= 0.001, "")


def all_different(baseline: float) -> Figure:
    """A first plan for 300 logs that fills a tenth of the week's order, in under a gigabyte."""
    (_, products, rules), rng, trees = _case("week"), random.Random(1), []
    for number in range(300):
        top, length = rng.uniform(150, 390), rng.uniform(4300, 5600)
        butt = top + length * rng.uniform(0.007, 0.011)
        trees.append(Tree(str(number), log_stem(top, butt, length)))
    plan, seconds, first = _timed((trees, _scaled(products, 0.1), rules))
    return _figure(plan, first, baseline, peak_megabytes() < 1000, f" after {seconds:.1f} s")
