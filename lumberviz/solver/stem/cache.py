"""What one solve leaves for the next. It makes solves faster, and never changes a plan."""

from __future__ import annotations

import math
from collections import OrderedDict
from collections.abc import Hashable, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.solver.assumptions import same_fits
from lumberviz.solver.kernels.records import Floats, Ints, Records, record
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.needs import PLAIN, End
from lumberviz.solver.log.pattern import Pattern
from lumberviz.solver.log.prices import Prices

_Value = TypeVar("_Value")

CATALOGUES = 128
PATTERNS = 4096
STEPS = 2048

STEP = record(real="diameter least_diameter gain bound")


class Recent(Generic[_Value]):
    """A mapping that forgets what was used longest ago."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._values: OrderedDict[Hashable, _Value] = OrderedDict()

    def __len__(self) -> int:
        return len(self._values)

    def get(self, key: Hashable) -> _Value | None:
        """The value of `key`, if it is remembered."""
        if key in self._values:
            self._values.move_to_end(key)
        return self._values.get(key)

    def put(self, key: Hashable, value: _Value) -> None:
        """Remember `value`."""
        self._values[key] = value
        self._values.move_to_end(key)
        if len(self._values) > self._size:
            self._values.popitem(last=False)


class Step(NamedTuple):
    """A round log that was sawn into `pieces`. No pattern in it gains more than `bound`.

    Its own is the best, and gains `gain`, in every log down to `least_diameter`.
    """

    diameter: float
    least_diameter: float
    gain: float
    bound: float
    pieces: Ints


def as_records(steps: Sequence[Step]) -> Records:
    """Steps for the kernel, by rising diameter."""
    rows = sorted((s.diameter, s.least_diameter, s.gain, s.bound) for s in steps)
    return np.array(rows, dtype=STEP)


class ValueCurve:
    """Logs of one length at one set of prices, and what is known of their worth by diameter."""

    def __init__(self, prices: Prices, earlier: ValueCurve | None) -> None:
        self.prices, self.length = prices, prices.catalogue.length
        #: Stands for these fits and gains in the keys of patterns, which may outlive them.
        self.token: object = object()
        self.steps: dict[float, Step] = {}
        self._records: Records | None = None
        #: Whether no solve has had these gains yet.
        self.new = True
        if earlier and np.array_equal(prices.gains, earlier.prices.gains):
            self.token, self.steps, self.new = earlier.token, earlier.steps, False
        elif earlier and prices.catalogue.assumptions.prices_scale:
            self._reprice(earlier)

    def _reprice(self, earlier: ValueCurve) -> None:
        """A pattern still fits at other prices, and no log gains more than the dearest rise."""
        gains, before = self.prices.gains, earlier.prices.gains
        if (before[gains > 0] == 0).any():
            return
        rise = float((gains[gains > 0] / before[gains > 0]).max(initial=0.0))
        for diameter, step in earlier.steps.items():
            gain = self.prices.gain(step.pieces)
            still_best = gain >= step.gain * rise * (1 - 1e-12) and step.least_diameter < diameter
            least = step.least_diameter if still_best else math.inf
            self.steps[diameter] = Step(diameter, least, gain, step.bound * rise, step.pieces)

    def learn(self, steps: Sequence[Step]) -> None:
        """Add logs that were sawn."""
        if len(self.steps) >= STEPS:
            self.steps = dict(sorted(self.steps.items())[::2])
        self.steps.update((step.diameter, step) for step in steps)
        self._records = None

    @property
    def records(self) -> Records:
        """All the steps. Each is also bounded by the thicker ones."""
        if self._records is None:
            self._records = as_records(list(self.steps.values()))
            self._records["bound"][::-1] = np.minimum.accumulate(self._records["bound"][::-1])
        return self._records


class Cache:
    """Pass the same one to solve after solve. It is bounded, and serves one solve at a time.

    `patterns` has each log's pattern and turn, by its curve's token and its shape. `ratios` has
    those between the prices of the last lists of curves.
    """

    def __init__(self) -> None:
        self.curves: Recent[ValueCurve] = Recent(CATALOGUES)
        self.patterns: Recent[tuple[Pattern, float]] = Recent(PATTERNS)
        self.ratios: Recent[Floats] = Recent(2)

    def curve(
        self,
        products: Sequence[Product],
        rules: Rules,
        widest: float,
        room: float = 0.0,
        end: End = PLAIN,
    ) -> ValueCurve:
        """The curve for these products, with all that still holds of what was learnt before."""
        key = same_fits(products, rules, widest), room, end.heeded(products, rules)
        curve = self.curves.get(key)
        if curve is None or curve.prices.products != products:
            catalogue = (
                curve.prices.catalogue if curve else Catalogue(products, rules, widest, room, end)
            )
            curve = ValueCurve(Prices(catalogue, products), curve)
            self.curves.put(key, curve)
        else:
            curve.new = False
        return curve
