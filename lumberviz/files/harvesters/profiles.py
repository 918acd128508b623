"""From a harvester's measurements to trees, whatever the format."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from lumberviz.files.harvesters import bark
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import Kind, remark, rows_named
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree

FROM_LOGS = (
    "The file has no profile for this stem, so it is drawn through its logs' measured diameters."
)
UNDER_BARK = "The profile is under bark."
FITTED = "The file's bark function is not one straight line, so the one offered is fitted."
# Harvesters measure from the felling cut, which is above the ground.
USUAL_BREAST_HEIGHT = 1200.0
_LONGEST_NAME = 80
Points = list[tuple[float, float]]


class Log(NamedTuple):
    """A log's length, and its diameters by their distance from its butt. 0 is unmeasured."""

    length: float
    points: Points


class Measures(NamedTuple):
    """What a file says of one stem. The logs, butt first, serve where there is no profile."""

    profile: Points
    logs: Sequence[Log] = ()
    dbh: float = 0.0
    under_bark: bool = False


class Species(NamedTuple):
    """What a file says of a species. `fault` is why its bark function cannot be used."""

    name: str = ""
    function: bark.Function = None
    fault: str = ""
    breast_height: float = 0.0


def species(name: str, function: Callable[[], bark.Function], breast_height: float) -> Species:
    """A species with the bark function that `function` reads, if it can."""
    try:
        return Species(name, function(), "", breast_height)
    except InputError as error:
        return Species(name, None, error.cause, breast_height)


class Harvest:
    """The trees of one file, and what is to be said of them, once, when all are read."""

    def __init__(self, file: str) -> None:
        self.file = file
        self._trees: list[Tree] = []
        self._said: dict[tuple[Kind, str], list[int]] = defaultdict(list)
        self._faults: dict[str, str] = {}
        self._worst_fit = 0.0

    def say(self, kind: Kind, text: str) -> None:
        """Say something of the stem that is being added."""
        self._said[kind, text].append(len(self._trees) + 1)

    def add(self, kind: Species, measure: Callable[[], Measures]) -> None:
        """Add the stem that `measure` reads, or else a tree that says what is wrong."""
        name = str(len(self._trees) + 1)
        try:
            tree = self._tree(name, kind, measure())
        except InputError as error:
            self.say("unused", "no shape could be read; each says why when it is chosen")
            place = "" if error.index is None else f", point {error.index + 1}"
            tree = Tree(name, None, f"{self.file}, stem {name}{place}: {error.cause}")
        self._trees.append(tree)

    def trees(self) -> list[Tree]:
        """All that were added."""
        if not self._trees:
            raise InputError("the file holds no stems", file=self.file)
        for (kind, text), numbers in self._said.items():
            which = rows_named(numbers).replace("row", "stem")
            if len(numbers) == len(self._trees) > 1:
                which = f"all {len(numbers):,} stems"
            remark(kind, f"{which}: {text}", self.file)
        if self._worst_fit >= 0.05:
            text = f"the fitted bark is at most {self._worst_fit:.1f} mm a side from the file's own"
            remark("doubt", text, self.file)
        for name, fault in list(self._faults.items())[:20]:
            of = f' of "{name}"' if name else ""
            remark("unused", f"the bark function{of} is not offered: {fault}", self.file)
        stems = [tree.stem for tree in self._trees if tree.stem]
        if names := list(dict.fromkeys(stem.species for stem in stems if stem.species)):
            more = f" and {len(names) - 20:,} more" if names[20:] else ""
            remark("understood", f"the species are {', '.join(names[:20])}{more}", self.file)
        remark("unused", "the harvester's own cuts, grades and prices are not used", self.file)
        return self._trees

    def _tree(self, name: str, kind: Species, measures: Measures) -> Tree:
        dbh = limits.length(measures.dbh, "breast-height diameter", limits.DIAMETER)
        breast_height = kind.breast_height if kind.breast_height > 0 else USUAL_BREAST_HEIGHT
        points = measures.profile or _through_logs(measures.logs, (breast_height, dbh))
        if len(points) < 2:
            raise InputError("it has neither a profile nor logs with measured diameters")
        heights, diameters = zip(*points, strict=True)
        called = " ".join("".join(c if c.isprintable() else " " for c in kind.name[:200]).split())
        stem = Stem(heights, diameters, name=name, species=called[:_LONGEST_NAME])
        if measures.under_bark:
            self.say("understood", "a measured profile, under bark")
            return Tree(name, stem, UNDER_BARK)
        notes = [] if measures.profile else [FROM_LOGS]
        if measures.profile:
            self.say("understood", "a measured profile, over bark")
        else:
            through = "the logs' diameters over bark"
            if (breast_height, dbh) in points:
                through += " and the breast-height diameter"
                if kind.breast_height <= 0:
                    through += f", taken to be {breast_height / 1000:g} m above the cut"
            self.say("understood", f"no profile, so drawn through {through}")
        offered = None
        if kind.fault:
            self._faults.setdefault(stem.species, kind.fault)
        elif isinstance(kind.function, bark.Line):
            offered = kind.function.per_side()
        elif kind.function:
            dbh = dbh or float(stem.at([min(max(breast_height, stem.start), stem.end)])[1][0])
            offered, off = bark.fitted(kind.function, stem, dbh)
            self._worst_fit = max(self._worst_fit, off)
            notes.append(FITTED)
            self.say("understood", "the bark that is offered is fitted to the file's function")
        if offered:
            self.say("understood", "a bark function, which is offered but not applied unasked")
        return Tree(name, stem, " ".join(notes), offered)


def _through_logs(logs: Sequence[Log], breast: tuple[float, float]) -> Points:
    points: dict[float, float] = {}
    start = 0.0
    for log in logs:
        length = limits.length(log.length, "a log's length", limits.LENGTH)
        for place, diameter in log.points:
            if diameter > 0 and 0 <= place <= length:
                points.setdefault(round(start + place, 6), diameter)
        start += length
    if points:
        if breast[1] and breast[0] < max(points):
            points[breast[0]] = breast[1]
        # Nothing says that the butt swells, so it is taken to be as thick as the first measure.
        points.setdefault(0.0, points[min(points)])
    return sorted(points.items())
