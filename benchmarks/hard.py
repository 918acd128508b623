"""Real wood under real rules. `cases/hard/cases.csv` has what the first release gave for each."""

from __future__ import annotations

import csv
from pathlib import Path
from typing import NamedTuple

from benchmarks.measuring import Figure
from benchmarks.solving import first_solve
from lumberviz import read_products, read_stem
from lumberviz.cli.options import command_parser, rules_of
from lumberviz.files.examples import resource
from lumberviz.model.rules import Rules

_FOLDER = Path(__file__).parent / "cases" / "hard"
#: The most that 36 turns of 25 saw lines found in each bent log.
_WIDER_SEARCH = {"bent-log-1.csv": 12.80, "bent-log-2.csv": 15.39, "bent-log-3.csv": 44.27}


class Case(NamedTuple):
    """Two files, the command line's options, and a `value` to reach, which `whose` gave."""

    stem: str
    products: str
    options: str
    value: float
    whose: str

    @property
    def name(self) -> str:
        """Its name in the report."""
        return f"{Path(self.stem).stem}, {Path(self.products).stem}, `{self.options}`"


def cases() -> list[Case]:
    """The hard cases, and then the bent logs."""
    with (_FOLDER / "cases.csv").open(newline="") as file:
        listed = [
            Case(row["stem"], row["products"], row["options"], float(row["value"]), "the release's")
            for row in csv.DictReader(file)
        ]
    return listed + [
        Case(stem, "mill-products.csv", "--kerf 3", value, "the wider search's")
        for stem, value in _WIDER_SEARCH.items()
    ]


def _file(name: str) -> Path:
    own = _FOLDER / name
    return own if own.exists() else Path(resource(f"examples/{name}"))


def solved(case: Case) -> Figure:
    """A solve with no results cached."""
    options = command_parser("solve").parse_args([case.stem, *case.options.split()])
    rules = rules_of(options, Rules())
    figure = first_solve(read_stem(_file(case.stem)), read_products(_file(case.products)), rules)
    if figure.value is None:
        return figure
    return figure._replace(note=f"{figure.value / case.value:.2%} of {case.whose} value")
