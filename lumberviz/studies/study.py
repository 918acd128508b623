"""What the solves of one study share."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from lumberviz.model.errors import Cancelled
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.solver.planner import make_plan
from lumberviz.solver.stem.cache import Cache

_Task = TypeVar("_Task")


@dataclass
class Study:
    """Solves that share a cache, a way to be cancelled, and a `progress` from 0 to 1."""

    cancelled: Callable[[], bool] | None = None
    progress: Callable[[float], None] = lambda done: None
    cache: Cache = field(default_factory=Cache)

    def solve(
        self,
        stem: Stem,
        products: Iterable[Product],
        rules: Rules,
        pins: Pins = NO_PINS,
        prove: bool = False,
        closely: bool = False,
    ) -> Plan:
        """One plan. As a study has many, its bound gets no more work than is asked for."""
        return make_plan(
            stem,
            products,
            rules,
            pins=pins,
            cache=self.cache,
            cancelled=self.cancelled,
            prove=prove,
            closely=closely,
        )

    def check(self) -> None:
        """Stop here if the study was cancelled."""
        if self.cancelled and self.cancelled():
            raise Cancelled

    def each(self, tasks: Sequence[_Task]) -> Iterator[_Task]:
        """The tasks in turn, with progress."""
        for index, task in enumerate(tasks):
            self.progress(index / len(tasks))
            yield task
        self.progress(1.0)
