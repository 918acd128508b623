"""Everything that a user works on, as one value."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from lumberviz.model.book import BookRange
from lumberviz.model.costs import LogPrice, Margin, margin_of
from lumberviz.model.errors import InputError
from lumberviz.model.exercise import Answer, Exercise
from lumberviz.model.orders.in_hand import PlanInHand
from lumberviz.model.orders.order import Job
from lumberviz.model.panel import Panel
from lumberviz.model.patterns.pattern import OwnPattern, named_patterns
from lumberviz.model.pins import Pins
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units


@dataclass(frozen=True)
class Project:
    """Trees, of which one is `current`, a price list, the rules and the units.

    `book` and `panel` are there once a user has set up a pattern book, or a plate or shape.
    `patterns` are the user's own, each with another name. `log_price` is what the trees cost
    that have no cost of their own. `job` is how the products are sawn from them as an order.
    `in_hand` is the job's plan as it was saved. It is a result, and makes no two projects differ.
    A project with an `exercise` is the teacher's copy. A student's has an `answer` too.
    """

    trees: tuple[Tree, ...]
    products: tuple[Product, ...]
    rules: Rules = field(default_factory=Rules)
    units: Units = field(default_factory=Units)
    current: int = 0
    note: str = ""
    book: BookRange | None = None
    panel: Panel | None = None
    patterns: tuple[OwnPattern, ...] = ()
    log_price: LogPrice | None = None
    job: Job = field(default_factory=Job)
    in_hand: PlanInHand | None = field(default=None, compare=False, repr=False)
    exercise: Exercise | None = None
    answer: Answer | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "patterns", named_patterns(self.patterns))
        if self.answer and not self.exercise:
            raise InputError("there is an answer, but no exercise")

    @property
    def hides_answer(self) -> bool:
        """Whether it is a student's copy of an exercise in which no plan may be seen."""
        return bool(self.answer and self.exercise and self.exercise.hidden)

    @property
    def tree(self) -> Tree:
        """The current tree."""
        return self.trees[self.current]

    def margin(self, result: object) -> Margin | None:
        """The margin on a result, if it is a plan, and its log has a cost."""
        if not isinstance(result, Plan):
            return None
        if self.tree.stem == result.stem:
            own = self.tree.cost
        else:
            own = next((tree.cost for tree in self.trees if tree.stem is result.stem), None)
        return margin_of(result, self.log_price, own)

    def with_tree(self, tree: Tree) -> Project:
        """This project with another tree in place of the current one."""
        before, after = self.trees[: self.current], self.trees[self.current + 1 :]
        return replace(self, trees=(*before, tree, *after))

    def with_stem(self, stem: Stem) -> Project:
        """This project with the current tree reshaped."""
        note = self.tree.note if self.tree.stem else ""
        return self.with_tree(replace(self.tree, stem=stem, note=note))

    def with_pins(self, pins: Pins) -> Project:
        """This project with other pins on the current tree."""
        return self.with_tree(replace(self.tree, pins=pins))
