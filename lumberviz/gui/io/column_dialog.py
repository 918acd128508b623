"""A preview of a table, in which the user says which column is which."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from lumberviz.files.tables.columns import Column, Layout, doubts_about
from lumberviz.files.tables.headers import LOGS, PRODUCTS, STEM, Form, text_of
from lumberviz.files.tables.price_columns import settle_basis
from lumberviz.gui.io.reading import Source, basis_of, gist, layouts_of, read_layout, unit_in
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, column, row, sentence
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.model.errors import InputError
from lumberviz.model.products import PRICE_UNITS
from lumberviz.model.units import MM_PER

_ROWS = 200
_FORMS = {
    "a stem: a row for each height": STEM,
    "logs: a row for each log": LOGS,
    "a price list": PRODUCTS,
}


def _worded(doubt: str) -> str:
    """A doubt with the fields named as they are labelled here."""
    return sentence(doubt.replace("the value ", "the price "))


class ColumnDialog(Dialog):
    """`layouts` has one for each sheet. `chosen` gets the one that the user completes."""

    def __init__(
        self,
        parent: QWidget,
        doubt: str,
        source: Source,
        layouts: Sequence[Layout],
        chosen: Callable[[Layout], object],
    ) -> None:
        super().__init__(parent, "Which column is which?")
        self._source, self._layouts, self._chosen = source, layouts, chosen
        self.places: dict[str, Choice] = {}
        self.units: dict[str, Choice] = {}
        form = layouts[0].form
        kinds = {own.noun: label for label, own in _FORMS.items()}
        self.kind = Choice(kinds if form.noun in kinds else {form.noun: form.noun}, self._read_as)
        self.kind.key = form.noun
        self.sheet = Choice({}, self._show_sheet)
        self.table, self._fields = TextTable(texts=()), QWidget()
        self.reading = Note(soft=False)
        said = QWidget()
        column(said, self.error, self.reading, STRETCH, margin=0)
        # The lists would move under the mouse if the message changed its height.
        said.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self._column = column(
            self,
            Note(source.path or layouts[0].sheet.file, soft=False),
            row("The table holds", self.kind, self.sheet, STRETCH),
            self.table,
            self._fields,
            said,
            self.buttons,
            margin=12,
        )
        self._column.setStretch(2, 1)
        self.resize(820, 600)
        self._show_form([layout for layout in layouts if layout.form is form])
        if doubt:
            self.error.say(_worded(doubt))
        self.open()

    @property
    def laid_out(self) -> Layout:
        """The sheet with the columns as they are chosen."""
        columns = {
            name: Column(place.key, self.units[name].key if name in self.units else None)
            for name, place in self.places.items()
            if place.key is not None
        }
        layout = self._layouts[self.sheet.key]
        # What was made of the prices no longer holds once the user has chosen otherwise.
        same = columns.get("value") == layout.columns.get("value")
        readings = [text for text in layout.readings if same or not text.startswith("prices are")]
        return replace(layout, columns=columns, readings=readings)

    def accept(self) -> None:
        layout = self.laid_out
        super().accept()
        self._chosen(layout)

    def _read_as(self, noun: str) -> None:
        if noun == self._layouts[0].form.noun:
            return
        form = next(form for form in _FORMS.values() if form.noun == noun)
        try:
            self._show_form(layouts_of(self._source.sheets, form))
        except InputError as error:
            self.kind.key = self._layouts[0].form.noun
            self.error.say(sentence(error.cause))

    def _show_form(self, layouts: Sequence[Layout]) -> None:
        self._layouts, old, self._fields = layouts, self._fields, self._lists(layouts[0].form)
        self._column.replaceWidget(old, self._fields)
        old.hide()
        old.deleteLater()
        titles = (own.sheet.file.rpartition(", sheet ")[2] for own in layouts)
        self.sheet.offer({index: f"in sheet {title}" for index, title in enumerate(titles)})
        self.sheet.key = 0
        self.sheet.setVisible(len(layouts) > 1)
        self._show_sheet(0)

    def _lists(self, form: Form) -> QWidget:
        """For each field, a list of the columns and perhaps one of units."""
        self.places, self.units, lists = {}, {}, QWidget()
        grid, half = QGridLayout(lists), (len(form.fields) + 1) // 2
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setHorizontalSpacing(10)
        for index, (name, field) in enumerate(form.fields.items()):
            side, line = divmod(index, half)
            label = name.replace("_", " ").replace("2", " 2").replace("value", "price").capitalize()
            grid.addWidget(QLabel(f"<b>{label}</b>" if field.required else label), line, 3 * side)
            self.places[name] = Choice({}, partial(self._take_unit, name))
            self.places[name].setMaximumWidth(190)
            grid.addWidget(self.places[name], line, 3 * side + 1)
            if field.is_length or name == "value":
                units = {unit: unit for unit in MM_PER}
                if name == "value":
                    units = {unit: f"per {text}" for unit, text in PRICE_UNITS.items()}
                self.units[name] = Choice({None: "as in the cells", **units}, self._check)
                self.units[name].setMinimumWidth(self.units[name].sizeHint().width())
                grid.addWidget(self.units[name], line, 3 * side + 2)
        return lists

    def _show_sheet(self, index: int) -> None:
        layout = self._layouts[index]
        headers = [header or f"column {place + 1}" for place, header in enumerate(layout.headers)]
        rows = [
            [*map(text_of, cells), *[""] * len(headers)][: len(headers)]
            for _, cells in layout.rows[:_ROWS]
        ]
        self.table.fill([headers, *rows])
        for name, choice in self.places.items():
            choice.offer({None: "none", **dict(enumerate(headers))})
            choice.key = layout.columns[name].place if name in layout.columns else None
            if name in self.units:
                self.units[name].key = layout.columns[name].unit if name in layout.columns else None
        self._check()

    def _take_unit(self, name: str, place: int | None) -> None:
        """A column that is chosen brings the unit of its header with it."""
        if name in self.units:
            layout = self._layouts[self.sheet.key]
            self.units[name].key = None if place is None else unit_in(layout, name, place)
        self._check()

    def _check(self, _: object = None) -> None:
        layout = self.laid_out
        doubts = doubts_about(layout) if layout.rows else {"": "the table has no rows"}
        if "value" in layout.columns and layout.columns["value"].unit is None:
            trial = replace(layout, columns={**layout.columns}, readings=[])
            doubts |= {"value": doubt} if (doubt := settle_basis(trial, told=False)) else {}
            if not doubt and (per := trial.columns["value"].unit):
                self.units["value"].key, layout = per, trial
        for name, unit in self.units.items():
            unit.setEnabled(name in layout.columns)
            own = "as written" if name == "value" else layout.form.unit or "as in the cells"
            unit.setItemText(0, ("unit?" if name in doubts else own) * unit.isEnabled())
        self.error.say(_worded("; ".join(doubts.values())))
        self.reading.say("")
        self.ok.setEnabled(not doubts)
        if not doubts:
            self._try(layout)

    def _try(self, layout: Layout) -> None:
        """Say how the rows that are shown would be read."""
        try:
            found = read_layout(self._source, replace(layout, rows=layout.rows[:_ROWS]))
        except InputError as error:
            self.error.say(sentence(f"row {error.row}: " * bool(error.row) + error.cause))
            return
        which = f"The first {_ROWS} rows give" if len(layout.rows) > _ROWS else "This gives"
        self.reading.say(f"{which} {gist(found)}.")
        self.error.say(next((sentence(r.text) for r in found.remarks if r.kind == "doubt"), ""))
        price = self.units.get("value")
        one_basis = layout.form is PRODUCTS and len({p.per for p in found.content}) == 1
        if one_basis and price and price.key is None:
            price.setItemText(0, basis_of(found.content))
