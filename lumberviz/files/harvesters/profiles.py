"""From a harvester's measurements to a tree, whatever the format."""

from collections.abc import Callable, Sequence

from lumberviz.model.errors import InputError
from lumberviz.model.project import Tree
from lumberviz.model.stem import Stem

FROM_LOGS = (
    "The file has no profile for this stem, so it is drawn through its logs' measured diameters."
)
Points = list[tuple[float, float]]
Bark = tuple[float, float] | None


def measured_tree(
    number: int, file: str, bark: Bark, measure: Callable[[], tuple[Points, str]]
) -> Tree:
    """The tree whose points and note `measure` gives, or else one that says what is wrong."""
    try:
        points, note = measure()
        if len(points) < 2:
            raise InputError("it has neither a profile nor logs with measured diameters")
        stem = Stem(*map(list, zip(*points, strict=True)), name=str(number))  # type: ignore[misc, arg-type]
    except InputError as error:
        place = "" if error.index is None else f", point {error.index + 1}"
        return Tree(str(number), None, f"{file}, stem {number}{place}: {error.cause}")
    return Tree(str(number), stem, note, bark)


def per_side(a: float, b: float) -> Bark:
    """Bark on each side, from Zacco's function for both together: a + b x diameter."""
    return (
        (round(a / 2, 6), round(50 * b, 6)) if 0 <= a <= 200 and 0 <= b <= 0.5 and a + b else None
    )


def through_logs(logs: Sequence[tuple[float, float, float, float]]) -> Points:
    """A profile from each log's length and its butt, middle and top diameters, 0 if unmeasured."""
    points: dict[float, float] = {}
    start = 0.0
    for length, *diameters in logs:
        for share, diameter in zip((0, 0.5, 1), diameters, strict=True):
            if diameter > 0:
                points.setdefault(start + share * length, diameter)
        start += length
    if points:
        # Nothing says that the butt swells, so it is taken to be as thick as the first measure.
        points.setdefault(0.0, points[min(points)])
    return sorted(points.items())
