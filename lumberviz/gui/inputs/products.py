"""The Products tab: the price list, with how many of each the plan yields."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import fields, replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QWidget

from lumberviz.figures.scene.style import Palette
from lumberviz.files.tables.cells import parse_price
from lumberviz.files.tables.columns import likeness
from lumberviz.files.tables.headers import PRODUCTS
from lumberviz.files.tables.sheets import Sheet
from lumberviz.gui.inputs.product_columns import is_plain, product_columns
from lumberviz.gui.inputs.product_filter import ProductFilter
from lumberviz.gui.state.dragging import Paced
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Note, button, column, row
from lumberviz.gui.widgets.forms import Form
from lumberviz.gui.widgets.grid import Record
from lumberviz.gui.widgets.named_grid import NamedGrid
from lumberviz.model.errors import InputError
from lumberviz.model.products import (
    PRICE_UNITS,
    QUANTITIES,
    Product,
    every_size,
    price_list,
)
from lumberviz.model.species import species_of
from lumberviz.model.units import parse_length

_KEYS = [field.name for field in fields(Product)]
_COUNTS = ("count", *QUANTITIES)

_DRAGGED_MS = 400


class ProductsTab(QWidget):
    """Edits the price list."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._hidden = workspace, False
        self._shown: tuple[object, ...] = ()
        self._ordered = False
        self._sorted: tuple[int, bool] = (-1, False)
        self.table = NamedGrid(self._commit, self._paste, self._delete)
        self.more, self._note = QCheckBox("More columns"), Note()
        self.more.setToolTip(
            "Price by volume or length, species, an order's quantities, random widths, slabs, "
            "grade, grain, heart, place, nominal sizes, wane"
        )
        self.add, self.duplicate = button("Add", self._add), button("Duplicate", self._duplicate)
        self.delete = button("Delete", lambda: self.table.attempt(self._delete))
        self.fill = button(
            "Fill…", self._ask_sizes, "Add every size from lists of thicknesses, widths and lengths"
        )
        buttons = row(self.add, self.duplicate, self.delete, self.fill, STRETCH)
        self.filter, self.found = ProductFilter(), Note()
        self._filtered: set[int] = set()
        self.filter.textChanged.connect(self._narrow)
        finding = row(self.filter, self.more)
        column(self, buttons, finding, self.table, self.table.error, self.found, self._note)
        self.table.horizontalHeader().sectionClicked.connect(self.sort)
        self.table.horizontalHeader().setToolTip(
            "Click a heading to sort by it. A price is per piece, unless Price per says otherwise."
            "\nAn order makes the number Wanted, and pieces beyond the Most earn nothing in it."
        )
        self.more.clicked.connect(self._follow)
        workspace.document.opened.connect(self._reset)
        workspace.document.changed.connect(self._follow)
        self._counting = Paced(workspace.dragging, _DRAGGED_MS, self._count)
        workspace.solution.state_changed.connect(self._counting.ask)
        self._follow()

    def hide_answer(self, hidden: bool) -> None:
        """Leave out the counts, which give the plan away."""
        self._hidden = hidden
        self._count()

    def sort(self, place: int) -> None:
        """Sort by a column, and the other way if it is sorted by that already."""
        key = self.table.grid.columns[place].key
        self._sorted = place, not self._sorted[1] if self._sorted[0] == place else key in _COUNTS

        def order(record: Record) -> object:
            if isinstance(value := record[key], str):
                parts = re.split(r"([0-9]{1,18})", value.casefold())
                return [int(part) if index % 2 else part for index, part in enumerate(parts)]
            return value or 0

        records = sorted(self.table.grid.records, key=order, reverse=self._sorted[1])  # type: ignore[arg-type]
        self.table.attempt(lambda: self._commit(records, "sort the products"))
        header = self.table.horizontalHeader()
        header.setSortIndicatorShown(True)
        header.setSortIndicator(place, Qt.SortOrder(int(self._sorted[1])))

    def _reset(self) -> None:
        self._shown, self._ordered = (), False
        self.more.setChecked(False)
        self.filter.clear()
        self.table.horizontalHeader().setSortIndicatorShown(False)
        self.table.grid.forget_marks()

    def _follow(self) -> None:
        project = self._workspace.project
        self._note.say(project.note)
        if (project.products, project.units, self.more.isChecked()) == self._shown:
            return
        if not all(map(is_plain, project.products)) and project.products not in self._shown:
            self.more.setChecked(True)
        before, grid = self._shown, self.table.grid
        self._shown = project.products, project.units, self.more.isChecked()
        palette, count = Palette.of(project.products, self._workspace.style), len(grid.records)
        records = [
            {
                **{key: getattr(p, key) for key in _KEYS},
                "count": 0,
                "swatch": QColor(palette(p).fill),
            }
            for p in project.products
        ]
        species = any(product.species for product in project.products)
        # Once in sight they stay where they are, so that no column moves under an edit.
        if any(p.wanted is not None or p.most is not None for p in project.products):
            editing = before[2:] == (True,) == self._shown[2:] and count == len(records)
            self._ordered = self._ordered or not editing
        columns = product_columns(project.units, self.more.isChecked(), species, self._ordered)
        wider = len(columns) != len(grid.columns)
        grid.load(columns, records)
        self._count()
        self._narrow()
        if before[1:] != self._shown[1:] or count != len(records) or species or wider:
            self.table.fit_columns()

    def _narrow(self) -> None:
        products = self._workspace.project.products
        hidden = self.filter.hidden(products, self._workspace.units)
        for place in range(len(self.table.grid.records)) if hidden or self._filtered else ():
            self.table.setRowHidden(place, place in hidden)
        self._filtered = hidden
        shown = f"{len(products) - len(hidden)} of {len(products)} shown."
        self.found.say(f"{shown} The plan still uses the others." * bool(hidden))

    def _count(self) -> None:
        solution, grid = self._workspace.solution, self.table.grid
        shown = solution.plan and solution.ready and not self._hidden
        counts = (
            Counter(board.product for board in solution.plan.boards)
            if shown and solution.plan
            else Counter()
        )
        names = {product.name for product in counts}
        for record, product in zip(grid.records, self._workspace.project.products, strict=False):
            record["count"] = counts.pop(product, 0) if product.name in names else 0
        place = [column.key for column in grid.columns].index("count")
        grid.touch(place, place)

    def _commit(self, records: list[Record], text: str) -> None:
        products = []
        for index, record in enumerate(records):
            try:
                products.append(Product(**{key: record[key] for key in _KEYS}))
            except InputError as error:
                raise error.at(row=index + 1) from None
        self._set(text, products)

    def _set(self, text: str, products: Sequence[Product]) -> None:
        listed = price_list(products)
        if self.filter.text():
            self.filter.spared |= set(listed) - set(self._workspace.project.products)
        self._workspace.document.change(text, products=listed)

    def _new(self) -> Product:
        if self._workspace.units.imperial:
            return Product("New product", 50.8, 101.6, 2438.4, 0)
        return Product("New product", 50, 100, 3000, 0)

    def _paste(self, sheet: Sheet, row: int, first: int) -> None:
        headed = len(sheet.rows[0][1]) > 1 and not any(
            str(cell)[:1].isdigit() for cell in sheet.rows[0][1]
        )
        if likeness([sheet], PRODUCTS) > (0 if headed else 1):
            self._workspace.wants_table.emit([sheet], PRODUCTS)
        else:
            blank = {key: getattr(self._new(), key) for key in _KEYS}
            records = self.table.grid.pasted(sheet, row, first, blank, self._filtered)
            self._commit(records, "paste")

    def _insert(self, text: str, new: Sequence[Product]) -> None:
        products = self._workspace.project.products
        place = (self.table.chosen_rows or [len(products) - 1])[-1] + 1
        self.filter.spared.update(new)
        self._set(text, [*products[:place], *new, *products[place:]])
        self.table.go_to(place)
        self.table.setFocus()

    def _add(self) -> None:
        self.table.attempt(lambda: self._insert("add a product", [self._new()]))

    def _duplicate(self) -> None:
        chosen = [self._workspace.project.products[row] for row in self.table.chosen_rows]
        copies = [replace(product, name=f"{product.name} copy") for product in chosen]
        if copies:
            self.table.attempt(lambda: self._insert("duplicate products", copies))
        else:
            self._workspace.told.emit("Select the products to duplicate first.")

    def _delete(self) -> None:
        if rows := set(self.table.chosen_rows):
            self._set(
                "delete products",
                [p for i, p in enumerate(self._workspace.project.products) if i not in rows],
            )
            left = [i for i in range(len(self.table.grid.records)) if i not in self._filtered]
            self.table.go_to(next((i for i in left if i >= min(rows)), max(left, default=0)))
        else:
            self._workspace.told.emit("Select the products to delete first.")

    def _ask_sizes(self) -> None:
        units = self._workspace.units

        def sizes(text: str, unit: str, field: str) -> list[float]:
            return [
                parse_length(part, unit, field)
                for part in re.split(r";|,\s|,(?=.*,)", text.strip(" ,;"))
            ]

        def apply(
            thick: str, wide: str, long: str, allowance: str, price: str, per: str, keep: bool,
            species: str = "",
        ) -> None:  # fmt: skip
            lists = (
                sizes(thick, units.across, "thickness"),
                sizes(wide, units.across, "width"),
                sizes(long, units.along, "length"),
            )
            extra = parse_length(allowance, units.across, "allowance")
            new = every_size(*lists, extra, parse_price(price), per, units)
            new = [replace(product, species=species) for product in new]
            self._set(
                "fill the price list", [*(self._workspace.project.products if keep else ()), *new]
            )

        texts = (
            ("1, 2", "4, 6, 8", "8, 10, 12", "1/8", "900")
            if units.imperial
            else ("25, 50", "100, 150, 200", "3, 4.2", "0", "300")
        )
        labels = [
            f"Thicknesses, {units.across}",
            f"Widths, {units.across}",
            f"Lengths, {units.along}",
        ]
        labels += [f"Allowance, {units.across}", "Price"]
        pers = {per: PRICE_UNITS[per] for per in ("mbf" if units.imperial else "m3", *PRICE_UNITS)}
        about = (
            "List nominal sizes, with a comma and a space between them. Boards are priced at "
            "those, and sawn thicker and wider by the allowance for shrinkage and planing."
        )
        how = {True: "Add to the price list", False: "Replace the price list"}
        named = {name: name for name in species_of(self._workspace.project.products)}
        which = {"Species": {**named, "": "any"}} if named else {}
        Form(
            self,
            "Fill the price list",
            about,
            {**dict(zip(labels, texts, strict=True)), "Per": pers, "Then": how, **which},
            apply,
        )
