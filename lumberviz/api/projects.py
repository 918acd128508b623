"""A project for scripts: the file that the window opens and saves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from lumberviz.api import solving
from lumberviz.api.results import Batch, Origin, with_origin
from lumberviz.api.settings import (
    OF_A_PROJECT,
    Stems,
    check_keywords,
    millimetres,
    new_project,
    products_of,
    trees_of,
    with_settings,
)
from lumberviz.figures.result_files import kind_of
from lumberviz.files.disk import FilePath
from lumberviz.files.projects import EXTENSION, read_project, save_project
from lumberviz.model import limits
from lumberviz.model import project as model
from lumberviz.model.book import BookRange
from lumberviz.model.classes import Sorting
from lumberviz.model.errors import InputError
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.panel import Cutting
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import RULES
from lumberviz.model.tree import Tree
from lumberviz.model.units import counted
from lumberviz.solver.plates.cutting import cut_panel


class Project:
    """Trees, of which one is current, with a price list and rules.

    `trees` is a stem, many stems, or what `read_logs` gives. The keywords are those of `solve` and
    `fill_order`, and `tree` names the current one. A project never changes: `replace`, `pin` and
    `unpin` give a new one, which keeps all else that the window had saved in it.
    """

    def __init__(self, trees: Stems, products: Iterable[Product], **rules: Any) -> None:
        check_keywords("Project", rules, OF_A_PROJECT)
        self._own = with_settings(_with_a_tree(new_project(trees, products)), rules)

    def __repr__(self) -> str:
        trees, products = counted(len(self.trees), "tree"), counted(len(self.products), "product")
        return f"<Project: {trees}, {products}, {counted(len(self.tree.pins), 'pin')}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Project) and self._own == other._own

    def __hash__(self) -> int:
        return hash(self._own)

    @property
    def trees(self) -> tuple[Tree, ...]:
        """Each has its `name`, `count` and `stem`. If the stem is None, `note` says why."""
        return self._own.trees

    @property
    def tree(self) -> Tree:
        """The current one."""
        return self._own.tree

    @property
    def products(self) -> tuple[Product, ...]:
        """The price list."""
        return self._own.products

    @property
    def rules(self) -> dict[str, Any]:
        """Every rule, as keywords that `solve` takes."""
        return {name: getattr(self._own.rules, name) for name in RULES}

    def replace(
        self,
        *,
        trees: Stems | None = None,
        products: Iterable[Product] | None = None,
        **rules: Any,
    ) -> Project:
        """This project with other trees, prices or rules, or with another `tree` as current."""
        check_keywords("replace", rules, ("trees", "products", *OF_A_PROJECT))
        own = self._own
        if trees is not None:
            own = _with_a_tree(replace(own, trees=trees_of(trees), current=0))
        if products is not None:
            own = replace(own, products=products_of(products))
        return _wrapped(with_settings(own, rules))

    def pin(
        self,
        *,
        cuts: Iterable[float | str] = (),
        uncut: Iterable[float | str] = (),
        log: Log | None = None,
        boards: Iterable[Board] | None = None,
    ) -> Project:
        """This project with more pins on its current tree, which overrule those they contradict.

        The stem is cross-cut at each height of `cuts`, and nowhere near those of `uncut`. A `log`
        of one of its plans keeps its place, with its `boards`, or else all of them.
        """
        pins = self.tree.pins
        for height in self._heights(uncut, "uncut"):
            pins = pins.without_cut(height)
        for height in self._heights(cuts, "cuts"):
            pins = pins.with_cut(height)
        if log is not None or boards is not None:
            pins = _with_boards(pins, log, boards)
        return _wrapped(self._own.with_pins(pins))

    def unpin(self) -> Project:
        """This project with no pins on its current tree."""
        return _wrapped(self._own.with_pins(NO_PINS))

    def save(self, path: FilePath) -> None:
        """Write a `.lumber` file, whole or not at all."""
        kind_of(path, [EXTENSION[1:]])
        save_project(self._own, path)

    def solve(self, *, pattern: str | None = None) -> Plan:
        """The best plan of the current tree that keeps to its pins.

        With a `pattern`, as text or by its name in the project, every log is sawn to that.
        """
        if self._own.panel and not self.products:
            raise InputError("this project is a plate or a shape, so use its cut_plate()")
        return solving.plan_of(self._own, pattern)

    def solve_all(self, *, pattern: str | None = None) -> Batch:
        """The same for every tree. One that is faulty does not stop the rest."""
        return solving.batch_of(self._own, pattern)

    def fill_order(self) -> OrderPlan:
        """The plan of its order, less the logs that are ticked off."""
        return solving.order_of(self._own)

    def pattern_book(self, *, pattern: str | None = None) -> list[Plan]:
        """The plans of the pattern book that is set up in it."""
        sizes = self._book("pattern_book")
        logs = sizes.diameters, sizes.length, sizes.taper, self._species
        return solving.book_of(self._own, *logs, pattern)

    def diameter_classes(self) -> Sorting:
        """The diameter classes that are set up in it."""
        sizes = self._book("diameter_classes")
        if not sizes.classes:
            raise _lacks("classes", "diameter_classes")
        return solving.classes_of(
            self._own, sizes.classes, None if sizes.own_logs else self._species
        )

    def cut_plate(self) -> Cutting:
        """The cutting of the plate or shape that is set up in it."""
        if self._own.panel is None:
            raise _lacks("plate or shape", "cut_plate")
        return with_origin(cut_panel(self._own.panel), Origin(self._own.units))

    @property
    def _species(self) -> str:
        return self.tree.stem.species if self.tree.stem else ""

    def _book(self, function: str) -> BookRange:
        if self._own.book is None:
            raise _lacks("pattern book", function)
        return self._own.book

    def _heights(self, given: Iterable[float | str], name: str) -> list[float]:
        if isinstance(given, str) or not isinstance(given, Iterable):
            raise TypeError(f"{name} is a list of heights, such as {name}=[4800]")
        stem, heights = self.tree.sound_stem(), [millimetres(own, name) for own in given]
        for height in heights:
            if not stem.start < height < stem.end:
                at, low, high = map(limits.worded, (height, stem.start, stem.end))
                raise InputError(f"{name} has {at}, and the stem runs from {low} to {high}")
        return heights


def open_project(path: FilePath) -> Project:
    """The project in a `.lumber` file."""
    return _wrapped(read_project(path))


def _wrapped(own: model.Project) -> Project:
    project = object.__new__(Project)
    project._own = own
    return project


def _with_a_tree(own: model.Project) -> model.Project:
    if not own.trees:
        raise InputError("a project needs at least one tree")
    return own


def _lacks(what: str, function: str) -> InputError:
    return InputError(f"this project has no {what} set up, so use lumberviz.{function}()")


def _with_boards(pins: Pins, log: Log | None, boards: Iterable[Board] | None) -> Pins:
    if not isinstance(log, Log):
        raise TypeError("log is one of a plan's logs, such as log=plan.logs[0]")
    chosen = list(log.boards if boards is None else boards)
    if not all(board in log.boards for board in chosen):
        raise InputError("boards must be some of log.boards")
    # As in the window, boards that lie end to end are pinned together.
    places = {board.rectangle for board in (*pins.boards_in(log), *chosen)}
    return pins.with_boards(log, [board for board in log.boards if board.rectangle in places])
