"""The examples and the lesson's exercises that ship with the program."""

from __future__ import annotations

from dataclasses import replace
from importlib.resources import files
from typing import NamedTuple

from lumberviz.files.panels import read_outline, read_pieces
from lumberviz.files.products import read_products
from lumberviz.files.trees import read_stem
from lumberviz.model.panel import Panel, rectangle
from lumberviz.model.project import Project, Tree
from lumberviz.model.rules import Rules
from lumberviz.model.units import Units

_MADE_UP = "Prices are illustrative."
_OLD = "Prices are the paper's, from 1989, and illustrative."
_GUILDERS = Units(currency="ƒ")


class Example(NamedTuple):
    """A project in the Examples menu. `view` is the view that it opens in."""

    title: str
    stem: str
    products: str
    rules: Rules
    units: Units
    note: str
    view: str = "plan"

    def load(self) -> Project:
        """The example as a project."""
        stem = replace(read_stem(resource(f"examples/{self.stem}.csv")), name=self.title)
        products = tuple(read_products(resource(f"examples/{self.products}-products.csv")))
        return Project((Tree(self.title, stem),), products, self.rules, self.units, note=self.note)


def resource(name: str) -> str:
    """The path of a file in `resources/`."""
    return str(files("lumberviz.resources") / name)


def _cone(metres: int) -> Example:
    title = f"The paper's {metres} m cone"
    return Example(title, f"cone-{metres}m", "table1", Rules(), _GUILDERS, _OLD)


MILL = Example("Softwood mill", "mill-stem", "mill", Rules(kerf=2.2), Units(currency="€"), _MADE_UP)
BAND_MILL = Example(
    "Band mill", "bandmill-stem", "bandmill", Rules(kerf=3.175), Units(True, "$"), _MADE_UP
)
SWEPT = MILL._replace(title="Swept, oval stem", stem="swept-stem")
CONES = {metres: _cone(metres) for metres in (4, 8, 12, 14)}
EXAMPLES = [MILL, BAND_MILL, SWEPT, *CONES.values()]
EXERCISES = [
    example._replace(title=f"Exercise {number}: {title}", view=view, note=f"{task} {example.note}")
    for number, (title, example, view, task) in enumerate(
        [
            ("beat the optimiser", MILL, "game", "Buck this stem as well as you can."),
            ("follow the recursions", CONES[4], "lesson", "Step through the three levels."),
            ("what a kerf costs", MILL, "what if", "What is a blade 1 mm thinner worth?"),
            ("what a method costs", BAND_MILL, "compare", "Compare the sawing methods."),
        ],
        1,
    )
]


def example_plate(side: float = 280.0) -> Panel:
    """A square plate with the paper's pieces."""
    return Panel(rectangle(side, side), tuple(read_pieces(resource("examples/table3-pieces.csv"))))


def example_shape() -> Panel:
    """An offcut that is not convex, with the paper's pieces."""
    return replace(example_plate(), outline=read_outline(resource("examples/offcut-outline.csv")))
