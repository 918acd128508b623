"""Finding the steps of a value that only falls, by halving."""

from collections.abc import Callable, Iterable
from itertools import pairwise

from lumberviz.model.log import tidy

Span = tuple[float, float]


class Falls:
    """Where two places have one value, so has all between them. Any other stretch holds a step.

    A step is placed to within `fine` inside the span `near`, and to within `coarse` elsewhere.
    """

    def __init__(
        self, value_at: Callable[[float], float], coarse: float, fine: float, near: Span
    ) -> None:
        self._value_at, self._coarse, self._fine, self._near = value_at, coarse, fine, near
        self.values: dict[float, float] = {}

    def try_at(self, places: Iterable[float]) -> None:
        """Work out the value at these places."""
        for place in places:
            self.values[place] = tidy(self._value_at(place))

    def open_spans(self) -> list[Span]:
        """The stretches whose steps are not yet placed. The first is the one to halve next."""
        values = self.values
        spans = [(a, b) for a, b in pairwise(sorted(values)) if values[a] != values[b]]

        def doubt(span: Span) -> tuple[bool, float]:
            low, high = span
            return self._is_near(span), (high - low) * abs(values[low] - values[high])

        return sorted((s for s in spans if s[0] < self.middle(s) < s[1]), key=doubt, reverse=True)

    def middle(self, span: Span) -> float:
        """The round place that is nearest to the middle of a span."""
        unit = self._fine if self._is_near(span) else self._coarse
        return round(round(sum(span) / 2 / unit) * unit, 6)

    def _is_near(self, span: Span) -> bool:
        return span[0] < self._near[1] and self._near[0] < span[1]
