"""The Plates and shapes view: flat stock, with its own list of pieces."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from lumberviz.figures.panel import cuttings_picture
from lumberviz.files.examples import example_plate, example_shape
from lumberviz.files.tables.cells import parse_price
from lumberviz.files.tables.columns import likeness
from lumberviz.files.tables.headers import OUTLINE, PIECES
from lumberviz.files.tables.sheets import Sheet
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.outline import OutlineEditor
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import (
    STRETCH,
    Choice,
    Field,
    Note,
    button,
    column,
    row,
    sentence,
    split,
)
from lumberviz.gui.widgets.grid import Column, Grid, Record, length_column
from lumberviz.model.errors import InputError
from lumberviz.model.panel import PANEL_METHODS, Blank, Cutting, Panel, rectangle
from lumberviz.model.polygons import Point
from lumberviz.model.rules import RULES
from lumberviz.model.units import GUILDER, parse_length, price_text
from lumberviz.solver.plates.cutting import cut_panel
from lumberviz.studies.study import Study

_NEW = Blank("New piece", 100, 50, 0)
_UNFINISHED = (
    "The outline is not finished. Click its first corner to close it, or press “Draw anew” again "
    "to go back to the old one."
)


class PlatesView(View):
    """Edits the project's panel. Until it has one, it shows the paper's."""

    title = "Plates and shapes"
    alone = True
    of_plan = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.cuttings: list[Cutting] = []
        self._example = example_plate()
        self.stock = Choice({True: "A rectangular plate", False: "Any polygon"}, self._set_stock)
        self.sides = [Field(partial(self._set_side, axis)) for axis in (0, 1)]
        self.kerf = Field(
            lambda text: self._change(
                kerf=RULES["kerf"].parse("kerf", text, workspace.units.across)
            )
        )
        self.method = Choice({"both": "Both, side by side", **PANEL_METHODS}, self._set_method)
        self.rotate, self.refusal = QCheckBox("Pieces may be turned"), Note(alarm=True)
        workspace.restyled.connect(self.refusal.hide)
        self.rotate.clicked.connect(lambda on: self._change(rotate=on))
        self.editor = OutlineEditor(workspace, self.canvas, self._set_outline)
        self.draw = button("Draw anew", self._start_drawing)
        self.draw.setCheckable(True)
        self.table = Grid(self._commit, self._paste, self._delete)
        self._form = QFormLayout()
        self._form.addRow("Stock", self.stock)
        self._form.addRow("Size", row(self.sides[0], "×", self.sides[1]))
        self._form.addRow("Cuts", self.method)
        self._form.addRow(
            "Outline",
            row(self.draw, button("Open…", lambda: workspace.wants_table.emit(None, OUTLINE))),
        )
        self._form.addRow("Kerf", self.kerf)
        self._form.addRow("", self.rotate)
        add = button("Add", lambda: self.table.attempt(self._add))
        buttons = row(
            "Pieces",
            STRETCH,
            add,
            button("Delete", self._delete),
            button("Open…", lambda: workspace.wants_table.emit(None, PIECES)),
        )
        inputs = QWidget()
        column(inputs, self._form, self.refusal, buttons, self.table, self.table.error)
        column(self, split("plates", {inputs: 340, self.canvas: 1000}), margin=0)

    @property
    def panel(self) -> Panel:
        """The panel that is shown."""
        return self.workspace.project.panel or self._example

    @property
    def currency(self) -> str:
        """Guilders while any piece is the paper's, at the paper's price. Else the project's."""
        papers = set(self.panel.pieces) & set(self._example.pieces)
        return GUILDER if papers else self.workspace.units.currency

    @property
    def error(self) -> str:
        return super().error if self.editor.drawn is None else _UNFINISHED

    @property
    def worded(self) -> bool:
        return any(cutting.note for cutting in self.cuttings)

    def result(self) -> Cutting | None:
        return next((c for c in self.cuttings if c.panel.method == self.panel.method), None)

    def follow(self) -> None:
        panel, units = self.panel, self.workspace.units
        plate = panel.is_plate and self.editor.drawn is None
        self._show_inputs(panel, plate)
        both = plate and self.method.key == "both"
        panels = [
            replace(panel, method=method) for method in (PANEL_METHODS if both else [panel.method])
        ]

        def work(study: Study) -> list[Cutting]:
            return [cut_panel(each, study.cancelled) for each in panels]

        done = self.study(panels, "Cutting", work, partial(setattr, self, "cuttings"))
        self.canvas.exported = lambda: cuttings_picture(self.cuttings).priced_in(self.currency)
        self.editor.panel = None
        if not plate and (done or self.worker.busy):
            self.editor.show(panel, self.cuttings[0] if done else None, self.currency)
        elif done:
            self.canvas.show_picture(self.canvas.exported())
        counts = self.cuttings[0].counts if done else {}
        columns = [
            Column("name", "Name", parse=str, text=True),
            length_column("length", "Length", units.across),
            length_column("width", "Width", units.across),
            Column("value", f"Value {self.currency}".strip(), price_text, parse_price),
            Column("count", "Cut", lambda count: str(count or "")),
        ]
        self.table.grid.load(columns, [{**asdict(p), "count": counts.get(p)} for p in panel.pieces])
        self.table.fit_columns()
        # With large type, the pane as it was left would hide the pieces' values.
        digit = self.fontMetrics().horizontalAdvance("0")
        self.table.setMinimumWidth(35 * digit * self.workspace.presenting)

    def _show_inputs(self, panel: Panel, plate: bool) -> None:
        left, bottom, right, top = panel.bounds
        for field, size in zip(
            (*self.sides, self.kerf), (right - left, top - bottom, panel.kerf), strict=True
        ):
            field.show_value(self.workspace.units.exactly(size))
        self.stock.key = plate
        if self.method.key != "both" or panel.method != "parallel":
            self.method.key = panel.method
        self.rotate.setChecked(panel.rotate)
        self.draw.setChecked(self.editor.drawn is not None)
        for place, shown in ((1, plate), (2, plate), (3, not plate)):
            self._form.setRowVisible(place, shown)

    def _change(self, gesture: object = None, **fields: Any) -> None:
        project = replace(self.workspace.project, panel=replace(self.panel, **fields))
        self.refusal.say("")
        self.workspace.document.edit("edit the plate or shape", project, gesture)
        self.refresh()

    def _set_stock(self, plate: bool) -> None:
        self.editor.drawn = None
        if plate != self.panel.is_plate:
            left, bottom, right, top = self.panel.bounds
            outline = (
                rectangle(max(right - left, 1), max(top - bottom, 1))
                if plate
                else example_shape().outline
            )
            self._change(outline=outline, method="parallel")

    def _set_method(self, method: str) -> None:
        self._change(method="parallel" if method == "both" else method)

    def _set_side(self, axis: int, text: str) -> None:
        left, bottom, right, top = self.panel.bounds
        sides = [right - left, top - bottom]
        sides[axis] = parse_length(text, self.workspace.units.across, "size")
        self._change(outline=rectangle(*sides))

    def _set_outline(self, corners: Sequence[Point], gesture: object) -> bool:
        try:
            self._change(gesture, outline=corners, method="parallel")
        except InputError as error:
            self.refusal.say(sentence(error.cause))
            return False
        return True

    def _start_drawing(self) -> None:
        self.editor.drawn = [] if self.draw.isChecked() else None
        self.refresh()

    def _commit(self, records: list[Record], _: str = "") -> None:
        self._change(
            pieces=[Blank(r["name"], r["length"], r["width"], r["value"]) for r in records]
        )

    def _paste(self, sheet: Sheet, row: int, first: int) -> None:
        if likeness([sheet], PIECES) > 1:
            self.workspace.wants_table.emit([sheet], PIECES)
        else:
            self._commit(self.table.grid.pasted(sheet, row, first, asdict(_NEW)))

    def _add(self) -> None:
        self._change(pieces=[*self.panel.pieces, _NEW])
        self.table.go_to(len(self.panel.pieces))

    def _delete(self) -> None:
        if rows := self.table.chosen_rows:
            self._change(pieces=[p for i, p in enumerate(self.panel.pieces) if i not in rows])
            self.table.go_to(rows[0])
