"""What a batch finds for each tree, and the marks for a student's bucking or sawing."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from lumberviz.model.costs import Margin
from lumberviz.model.limit_costs import Cost, Costs, summed
from lumberviz.model.patterns.laying import Laid
from lumberviz.model.plan import Log, Plan


class TreeResult(NamedTuple):
    """One line of a batch, for one of `count` alike. If it was not solved, `error` says why.

    Where it is sawn to an own pattern, `best` is the value of its best plan. `note` says why a
    tree that was solved gives no log. If the mill's `limits` are costed, it also says which of
    them cost something, and what wood they leave, and `costs` has each one's amount.
    """

    name: str
    length: float = 0.0
    logs: int = 0
    boards: int = 0
    stem_volume: float = 0.0
    lumber_volume: float = 0.0
    value: float = 0.0
    error: str = ""
    count: int = 1  # type: ignore[assignment]
    species: str = ""
    cost: float | None = None
    best: float | None = None
    margin: Margin | None = None
    note: str = ""
    limits: Cost | None = None
    costs: Costs | None = None


_FIGURES = ("length", "logs", "boards", "stem_volume", "lumber_volume", "value", "cost", "best")


def total(results: Sequence[TreeResult]) -> TreeResult:
    """The sum of the trees that were solved, each as often as its count.

    Its margin is that of the trees that have a cost.
    """
    solved = [result for result in results if not result.error]
    sums: dict[str, Any] = {
        name: round(sum(result.count * (getattr(result, name) or 0) for result in solved), 9)
        for name in _FIGURES
    }
    for name in ("cost", "best"):
        if all(getattr(result, name) is None for result in solved):
            del sums[name]
    if bought := [(result.count, result.margin) for result in solved if result.margin]:
        value, cost, measure = (
            round(sum(count * getattr(margin, name) for count, margin in bought), 9)
            for name in ("value", "cost", "measure")
        )
        sums["margin"] = Margin(value, cost, measure, bought[0][1].per)
    if costed := [(result.count, result.limits) for result in solved if result.limits]:
        lost = round(sum(count * own.cost for count, own in costed), 9)
        sums["limits"] = Cost(lost, all(own.proved for _, own in costed))
    if each := [(result.count, result.costs) for result in solved if result.costs]:
        sums["costs"] = summed(each)
    return TreeResult("total", count=sum(result.count for result in solved), **sums)


class Marks(NamedTuple):
    """A student's plan beside the solver's, and beside that of the rule of `thumb`.

    `losses` has what each piece cost against the solver, and `instead` the log that the solver
    would have taken next. Where its plan is not proved the best, a loss can be negative.
    """

    own: Plan
    best: Plan
    pieces: list[tuple[float, float]]
    losses: list[float]
    thumb: Plan
    instead: list[Log | None]


class LogMarks(NamedTuple):
    """A student's pattern on a log of `plan`, beside the solver's and the rule of `thumb`'s.

    That rule saws to one `thickness`. `pieces` are the pattern's flitches and cants from the middle
    outwards, as (x, dx). `losses` has what each cost, and last what the wood left unsawn did.
    """

    plan: Plan
    own: Laid
    best: Log
    pieces: list[tuple[float, float]]
    losses: list[float]
    thumb: Log
    thickness: float
