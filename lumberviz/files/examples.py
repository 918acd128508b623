"""The examples and the lesson's exercises that ship with the program."""

from dataclasses import replace
from importlib.resources import files
from typing import NamedTuple

from lumberviz.files.projects import read_project
from lumberviz.files.tables.panels import read_outline, read_pieces
from lumberviz.files.tables.products import read_products
from lumberviz.files.trees import read_stem, read_trees
from lumberviz.model.mills import SMALL_BAND_MILL, on_mill
from lumberviz.model.panel import Panel, rectangle
from lumberviz.model.project import Project
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.model.units import INCH, Units

_MADE_UP = "Prices are illustrative."
_OLD = "Prices are the paper's, from 1989, and illustrative."
_GUILDERS = Units(currency="ƒ")


class Example(NamedTuple):
    """A project in the Examples menu. It opens in `view`."""

    title: str
    stem: str
    products: str
    rules: Rules
    units: Units
    note: str
    view: str = "plan"

    def as_log(self) -> "Example":
        """One log in place of the stem, at the same prices."""
        log = "bandmill-log" if self.units.imperial else "mill-log"
        return self._replace(title="Log", stem=log, rules=replace(self.rules, single_log=True))

    def load(self) -> Project:
        """The example as a project."""
        file = resource(f"examples/{self.stem}.csv")
        if self.view == "order":
            trees = tuple(read_trees(file))
        else:
            trees = (Tree(self.title, replace(read_stem(file), name=self.title)),)
        products = tuple(read_products(resource(f"examples/{self.products}-products.csv")))
        return Project(trees, products, self.rules, self.units, note=self.note)


def resource(name: str) -> str:
    """The path of a file in `resources/`."""
    return str(files("lumberviz.resources") / name)


def _cone(metres: int) -> Example:
    title = f"The paper's {metres} m cone"
    return Example(title, f"cone-{metres}m", "table1", Rules(), _GUILDERS, _OLD)


MILL = Example("Softwood mill", "mill-stem", "mill", Rules(kerf=2.2), Units(currency="€"), _MADE_UP)
BAND_MILL = Example(
    "Band mill",
    "bandmill-stem",
    "bandmill",
    on_mill(Rules(), SMALL_BAND_MILL),
    Units(True, "$"),
    _MADE_UP,
)
SWEPT = MILL._replace(title="Swept, oval stem", stem="swept-stem")
BARN = BAND_MILL._replace(
    title="An order for a barn",
    stem="barn-logs",
    products="barn",
    rules=replace(BAND_MILL.rules, trim=4 * INCH),
    view="order",
)
METRIC_BARN = BARN._replace(
    title="A metric barn's order",
    stem="metric-barn-logs",
    products="metric-barn",
    rules=replace(BARN.rules, trim=100.0),
    units=MILL.units,
)
CONES = {metres: _cone(metres) for metres in (4, 8, 12, 14)}
EXAMPLES = [MILL, BAND_MILL, SWEPT, BARN, METRIC_BARN, *CONES.values()]
#: The title of each exercise, and the teacher's copy of it in `resources/examples/`.
EXERCISES = {
    "Exercise 1: edge a flitch": "exercise-flitch",
    "Exercise 2: saw a log": "exercise-log",
    "Exercise 3: buck a stem": "exercise-stem",
    "Exercise 4: a bend and a cull": "exercise-bend",
    "Exercise 5: what a kerf costs": "exercise-kerf",
    "Exercise 6: fill an order": "exercise-order",
}


def example_exercise(title: str) -> Project:
    """The teacher's copy of one of the `EXERCISES`."""
    return read_project(resource(f"examples/{EXERCISES[title]}.lumber"))


def example_plate(side: float = 280.0) -> Panel:
    """A square plate with the paper's pieces."""
    return Panel(rectangle(side, side), tuple(read_pieces(resource("examples/table3-pieces.csv"))))


def example_shape() -> Panel:
    """An offcut that is not convex, with the paper's pieces."""
    return replace(example_plate(), outline=read_outline(resource("examples/offcut-outline.csv")))
