"""What a batch finds for each tree, and the marks for a student's bucking."""

from typing import NamedTuple

from lumberviz.model.plan import Plan


class TreeResult(NamedTuple):
    """One line of a batch. A tree that could not be solved has only its `error`."""

    name: str
    length: float = 0.0
    logs: int = 0
    boards: int = 0
    stem_volume: float = 0.0
    lumber_volume: float = 0.0
    value: float = 0.0
    error: str = ""


class Marks(NamedTuple):
    """A student's plan beside the best. `losses` has what each piece cost against the best."""

    own: Plan
    best: Plan
    pieces: list[tuple[float, float]]
    losses: list[float]
