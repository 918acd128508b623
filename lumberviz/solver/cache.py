"""What one solve leaves for the next. It makes solves faster, and never changes a plan."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

import numpy as np

from lumberviz.solver.catalogue import Catalogue
from lumberviz.solver.compiled import Floats
from lumberviz.solver.methods import Pattern

_Value = TypeVar("_Value")

CATALOGUES = 128
PATTERNS = 4096
STEPS = 2048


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
        if len(self._values) > self._size:
            self._values.popitem(last=False)


class Shelf:
    """A catalogue, and what is known of a round log's worth as a step function of its diameter.

    `steps` has a column for each log that was sawn, by rising diameter. Its rows are that
    diameter, the smallest one that the same pattern fits in, the gain, and the bound on it.
    """

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        #: Stands for this shelf in the keys of patterns, which may outlive it.
        self.token = object()
        self.steps: Floats = np.zeros((4, 0))
        self.sawn = 0

    def learn(self, columns: list[tuple[float, float, float, float]]) -> None:
        """Add logs that were sawn."""
        steps = self.steps if self.steps.shape[1] < STEPS else self.steps[:, ::2]
        steps = np.concatenate([steps, np.array(columns).T], axis=1)
        self.steps = steps[:, np.argsort(steps[0], kind="stable")]


class Cache:
    """Pass the same one to solve after solve. It is bounded, and serves one solve at a time."""

    def __init__(self) -> None:
        self.shelves: Recent[Shelf] = Recent(CATALOGUES)
        self.patterns: Recent[tuple[Pattern, float]] = Recent(PATTERNS)

    def shelf(self, key: Hashable, make: Callable[[], Catalogue]) -> Shelf:
        """The shelf for `key`, new if need be."""
        shelf = self.shelves.get(key)
        if shelf is None:
            shelf = Shelf(make())
            self.shelves.put(key, shelf)
        return shelf
