"""Stems and logs that can be sawn, but that no forest is likely to have grown."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from lumberviz.model import limits
from lumberviz.model.remarks import remark, rows_named
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree

_THINNEST, _THICKEST = 50.0, 2_500.0
_SHORTEST = 500.0
_LONGEST = {"log": 30_000.0, "stem": 80_000.0}
_STEEPEST = 0.15
_HIGHEST_START = 2_000.0


def question(trees: Sequence[Tree], rows: Sequence[int], file: str, noun: str) -> None:
    """Remark on what is absurd, once for each kind. `rows` has the first row of each tree."""
    found: dict[str, list[int]] = defaultdict(list)
    for tree, row in zip(trees, rows, strict=True):
        for oddity in _oddities(tree.stem, noun) if tree.stem else ():
            found[oddity].append(row)
    for oddity, numbers in found.items():
        remark("doubt", f"{rows_named(numbers)}: a {noun} {oddity}", file)


def _oddities(stem: Stem, noun: str) -> Iterator[str]:
    sizes, unit = stem.diameters, limits.WRONG_UNIT
    if max(sizes) < _THINNEST:
        yield f"is nowhere {limits.worded(_THINNEST)} thick; {unit}"
    elif max(sizes) > _THICKEST:
        yield f"is more than {limits.worded(_THICKEST)} thick; {unit}"
    if stem.length < _SHORTEST:
        yield f"is less than {limits.worded(_SHORTEST)} long; {unit}"
    elif stem.length > _LONGEST[noun]:
        yield f"is more than {limits.worded(_LONGEST[noun])} long; {unit}"
    elif sizes[0] - sizes[-1] > _STEEPEST * stem.length:
        yield f"loses more than {_STEEPEST:.0%} of its length in diameter; is a number mistyped?"
    if sizes[-1] > sizes[0] * (1 if noun == "log" else 1.05):
        yield "is thicker at its top than at its butt; are the ends the right way round?"
    elif any(_stands_out(*three) for three in zip(sizes, sizes[1:], sizes[2:], strict=False)):
        yield "has a diameter far from those above and below it; is a number mistyped?"
    if stem.start > _HIGHEST_START:
        above = limits.worded(_HIGHEST_START)
        yield f"starts more than {above} above the ground; is each row really a height on one stem?"
    if stem.xs and noun == "log" and max(stem.xs) > stem.length / 10:
        yield f"has a sweep of more than a tenth of its length; {unit}"


def _stands_out(below: float, size: float, above: float) -> bool:
    return size > 1.5 * max(below, above) or size < min(below, above) / 1.5
