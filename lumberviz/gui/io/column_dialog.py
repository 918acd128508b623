"""A preview of a table, in which the user says which column is which."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from lumberviz.files.tables.columns import Column, Layout, doubts_about
from lumberviz.files.tables.headers import text_of
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, column, row, sentence
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.model.products import PRICE_UNITS
from lumberviz.model.units import MM_PER


class ColumnDialog(Dialog):
    """`layouts` has one for each sheet. `chosen` gets the one that the user completes."""

    def __init__(
        self,
        parent: QWidget,
        doubt: str,
        layouts: Sequence[Layout],
        chosen: Callable[[Layout], object],
    ) -> None:
        form = layouts[0].form
        super().__init__(parent, f"Which column is which in this {form.noun}?")
        self._layouts, self._chosen = layouts, chosen
        self.sheet = Choice({i: own.sheet.file for i, own in enumerate(layouts)}, self._show_sheet)
        self.sheet.setVisible(len(layouts) > 1)
        self.table, grid = TextTable(texts=()), QGridLayout()
        self.places: dict[str, Choice] = {}
        self.units: dict[str, Choice] = {}
        half = (len(form.fields) + 1) // 2
        for index, (name, field) in enumerate(form.fields.items()):
            side, line = divmod(index, half)
            label = name.replace("_", " ").replace("2", " 2").capitalize()
            grid.addWidget(QLabel(f"<b>{label}</b>" if field.required else label), line, 3 * side)
            self.places[name] = Choice({}, self._check)
            self.places[name].setMaximumWidth(190)
            grid.addWidget(self.places[name], line, 3 * side + 1)
            if field.is_length or name == "value":
                units: dict[str | None, str] = {None: "unit?"}
                units.update((unit, unit) for unit in MM_PER)
                if name == "value":
                    units = {unit: f"per {text}" for unit, text in PRICE_UNITS.items()}
                self.units[name] = Choice(units, self._check)
                grid.addWidget(self.units[name], line, 3 * side + 2)
        about = Note(layouts[0].sheet.file, soft=False)
        # The lists would move under the mouse if the message changed its height.
        self.error.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        column(
            self,
            about,
            row(self.sheet, STRETCH),
            self.table,
            grid,
            self.error,
            self.buttons,
            margin=12,
        )
        self.resize(720, 540)
        self._show_sheet(0)
        if self.error.text() != sentence(doubt):
            about.say(f"{about.text()}: {doubt}.")
        self.open()

    @property
    def laid_out(self) -> Layout:
        """The sheet with the columns as they are chosen."""
        columns = {
            name: Column(place.key, self.units[name].key if name in self.units else None)
            for name, place in self.places.items()
            if place.key is not None
        }
        return replace(self._layouts[self.sheet.key], columns=columns)

    def accept(self) -> None:
        layout = self.laid_out
        super().accept()
        self._chosen(layout)

    def _show_sheet(self, index: int) -> None:
        layout = self._layouts[index]
        headers = [header or f"column {place + 1}" for place, header in enumerate(layout.headers)]
        rows = [
            [*map(text_of, cells), *[""] * len(headers)][: len(headers)]
            for _, cells in layout.rows[:200]
        ]
        self.table.fill([headers, *rows])
        for name, choice in self.places.items():
            choice.offer({None: "none", **dict(enumerate(headers))})
            choice.key = layout.columns[name].place if name in layout.columns else None
            if name in self.units:
                self.units[name].setCurrentIndex(0)
                self.units[name].key = layout.columns[name].unit if name in layout.columns else None
        self._check()

    def _check(self, _: object = None) -> None:
        for name, unit in self.units.items():
            unit.setEnabled(self.places[name].key is not None)
        doubts = (
            list(doubts_about(self.laid_out).values())
            if self.laid_out.rows
            else ["the table has no rows"]
        )
        self.error.setText(sentence("; ".join(doubts)))
        self.error.show()
        self.ok.setEnabled(not doubts)
