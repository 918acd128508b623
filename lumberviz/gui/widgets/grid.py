"""A table to type and paste in. A cell that is refused keeps its text, marked, with the reason."""

from collections.abc import Callable, Container, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QWidget

from lumberviz.files.tables.cells import unescaped
from lumberviz.files.tables.sheets import Sheet, parse_sheet
from lumberviz.gui.widgets.basic import Note, alarm_wash, as_tip, deletes, sentence
from lumberviz.gui.widgets.cells import CHOICES, Cells
from lumberviz.gui.widgets.listing import (
    ALIGN,
    AT_LEFT,
    AT_RIGHT,
    BACKGROUND,
    CHECK,
    DECORATION,
    DISPLAY,
    EDIT,
    FOREGROUND,
    TIP,
    Index,
    Listing,
)
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import listening, remark, rows_named
from lumberviz.model.units import counted, exact, parse_length

Record = dict[str, Any]


class Column(NamedTuple):
    """One field of the records. Without `parse` it cannot be edited. Text lies at the left."""

    key: str
    title: str
    show: Callable[[Any], str] = str
    parse: Callable[[str], Any] | None = None
    choices: Mapping[str, str] | None = None
    text: bool = False


def length_column(key: str, title: str, unit: str, optional: bool = False) -> Column:
    """A column of lengths in `unit`. Other units may be typed."""
    return Column(
        key,
        f"{title}\n{unit}",
        lambda size: "" if size is None else exact(size, unit),
        lambda text: None if optional and not text.strip() else parse_length(text, unit, key),
    )


def choice_column(key: str, title: str, choices: Mapping[str, str]) -> Column:
    """A column with a list to pick from."""
    keys = {label: choice for choice, label in choices.items()}
    return Column(key, title, choices.__getitem__, lambda text: keys.get(text, text), choices, True)


class GridModel(QAbstractTableModel):
    """Edits go to `commit` as all the records, and come back through `load` if they are accepted.

    A record's `enabled` is a check box in the first column, and its `swatch` a colour there.
    Rows that are `named` have the text of that column in their headers.
    """

    refused = Signal(str)

    def __init__(self, parent: QWidget, commit: Callable[[list[Record], str], None]) -> None:
        super().__init__(parent)
        self.columns: Sequence[Column] = ()
        self.records: list[Record] = []
        self.marks: dict[tuple[int, int], tuple[str, str]] = {}
        self.commit, self._view, self.named = commit, parent, False

    def load(self, columns: Sequence[Column], records: list[Record]) -> None:
        """Show other records, keeping the selection if the table keeps its shape."""
        alike, size = [c.title for c in columns] == [c.title for c in self.columns], len(records)
        if alike and size == len(self.records) + 1:
            # A reset would close the cell that is being typed in.
            self.beginInsertRows(QModelIndex(), size - 1, size - 1)
            self.columns, self.records = columns, records
            self.endInsertRows()
            self.forget_marks()
        elif not alike or size != len(self.records):
            self.beginResetModel()
            self.columns, self.records, self.marks = columns, records, {}
            self.endResetModel()
            self.refused.emit("")
        else:
            rows = [row for row, old in enumerate(self.records) if old != records[row]]
            self.columns, self.records = columns, records
            if len(rows) == 1:
                # As in a drag. For more than one cell at a time, Qt would paint every row.
                for cell in (self.index(rows[0], column) for column in range(len(columns))):
                    self.dataChanged.emit(cell, cell)
            else:
                self.touch(0, len(columns) - 1)

    def touch(self, first: int, last: int) -> None:
        """Have some columns painted again."""
        if self.records:
            self.dataChanged.emit(self.index(0, first), self.index(len(self.records) - 1, last))

    def forget_marks(self) -> None:
        """Show the values that are in force again."""
        self.marks = {}
        self.touch(0, len(self.columns) - 1)
        self.refused.emit("")

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.records)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role == DISPLAY and orientation == Qt.Orientation.Horizontal:
            return self.columns[section].title if section < len(self.columns) else None
        if role == DISPLAY and self.named and section < len(self.records):
            name = self.data(self.index(section, 0))
            return f"{section + 1}  {name if len(name) <= 14 else name[:13] + '…'}"
        text = orientation == Qt.Orientation.Horizontal and self.columns[section : section + 1]
        if role == ALIGN and text and text[0].text:
            return AT_LEFT
        return super().headerData(section, orientation, role)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = (
            Qt.ItemFlag.ItemIsEnabled
            | Qt.ItemFlag.ItemIsSelectable
            | Qt.ItemFlag.ItemIsUserCheckable
        )
        return flags | Qt.ItemFlag.ItemIsEditable if self.columns[index.column()].parse else flags

    def data(self, index: Index, role: int = DISPLAY) -> Any:
        row, place = index.row(), index.column()
        record, column, mark = self.records[row], self.columns[place], self.marks.get((row, place))
        if role in (DISPLAY, EDIT):
            return mark[0] if mark else column.show(record[column.key])
        if role == ALIGN:
            return AT_LEFT if column.text else AT_RIGHT
        if role == DECORATION and not place:
            return record.get("swatch")
        if role == CHECK and not place and "enabled" in record:
            return Qt.CheckState.Checked if record["enabled"] else Qt.CheckState.Unchecked
        if role == BACKGROUND and mark:
            return alarm_wash(self._view.palette())
        if role == FOREGROUND and not record.get("enabled", True):
            return self._view.palette().placeholderText()
        if role == CHOICES:
            return column.choices and list(column.choices.values())
        if role == TIP:
            return as_tip(mark[1] if mark else column.show(record[column.key]) * column.text)
        return None

    def setData(self, index: Index, value: Any, role: int = EDIT) -> bool:
        row, place = index.row(), index.column()
        records, column = [*self.records], self.columns[place]
        self.marks.pop((row, place), None)
        try:
            if role == CHECK:
                records[row] = {**records[row], "enabled": not records[row]["enabled"]}
                self.commit(records, "switch a product")
            elif column.parse and value != column.show(records[row][column.key]):
                records[row] = {**records[row], column.key: column.parse(value)}
                self.commit(records, f"edit {column.key.replace('_', ' ')}")
        except InputError as error:
            self.marks[row, place] = value, f"Row {row + 1}: {error.cause}."
        self.touch(place, place)
        self.refused.emit(
            next((why.replace("?.", "?") for _, why in reversed(self.marks.values())), "")
        )
        return True

    def pasted(
        self, sheet: Sheet, row: int, first: int, blank: Record, hidden: Container[int] = ()
    ) -> list[Record]:
        """The records with cells written over them from a cell on, in new rows if need be."""
        records, places = [*self.records], (at for at in count(row) if at not in hidden)
        for at, (number, cells) in zip(places, sheet.rows, strict=False):
            records += [blank] * (at + 1 - len(records))
            try:
                for column, cell in zip(self.columns[first:], cells, strict=False):
                    if column.parse:
                        records[at] = {
                            **records[at],
                            column.key: column.parse(unescaped(str(cell))),
                        }
            except InputError as error:
                raise error.at(sheet.file, number) from None
        self._tell_of(sheet, self.columns[first:])
        return records

    def _tell_of(self, sheet: Sheet, columns: Sequence[Column]) -> None:
        """Remark on the pasted cells that had no place, and last on where the others went."""
        width = max(len(cells) for _, cells in sheet.rows)
        used = {place: column for place, column in enumerate(columns[:width]) if column.parse}
        for place in sorted(set(range(width)) - used.keys()):
            if rows := [n for n, cells in sheet.rows if any(map(str, cells[place : place + 1]))]:
                why = "the table has no column there that can be typed in"
                remark("unused", f"cell {place + 1} of {rows_named(rows)} is not used: {why}")
        if width > 1 or len(sheet.rows) > 1:
            titles = ", ".join(" ".join(column.title.split()) for column in used.values())
            remark("understood", f"{counted(len(sheet.rows), 'row')} of {titles or 'nothing'}")


class Grid(Listing):
    """The view of a `GridModel`. Put its `error` note near it.

    `paste` gets what is on the clipboard, and the row and column to start at. `pasted` comes
    after it, with the remarks that were made.
    """

    pasted = Signal(object)

    def __init__(
        self,
        commit: Callable[[list[Record], str], None],
        paste: Callable[[Sheet, int, int], None],
        delete: Callable[[], None],
    ) -> None:
        super().__init__()
        self.grid, self.error = GridModel(self, commit), Note(alarm=True)
        self._paste, self._delete = paste, delete
        self.setModel(self.grid)
        self.setItemDelegate(Cells(self))
        self.setSelectionBehavior(self.SelectionBehavior.SelectItems)
        self.setShowGrid(True)
        self.verticalHeader().show()
        self.grid.refused.connect(self.error.say)

    @property
    def chosen_rows(self) -> list[int]:
        """The rows in which something is selected."""
        return sorted({index.row() for index in self.selectedIndexes()})

    def fit_columns(self) -> None:
        """Make each column as wide as its cells. The first takes up what room is left."""
        self.resizeColumnsToContents()
        others = sum(map(self.columnWidth, range(1, len(self.grid.columns))))
        least = min(self.columnWidth(0), 18 * self.fontMetrics().horizontalAdvance("0"))
        self.setColumnWidth(0, max(self.viewport().width() - others, least))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit_columns()

    def go_to(self, row: int, column: int = 0) -> None:
        """Select a cell, or the nearest that there is."""
        # The view's own way would add to the selection while Ctrl is held, as it is in a paste.
        cell, selection = (
            self.grid.index(min(row, len(self.grid.records) - 1), column),
            self.selectionModel(),
        )
        selection.setCurrentIndex(cell, selection.SelectionFlag.ClearAndSelect)

    def attempt(self, act: Callable[[], object]) -> None:
        """Do something to the table, and say so if it is refused."""
        try:
            self.grid.forget_marks()
            act()
        except InputError as error:
            self.error.say(sentence(str(error)))

    def paste(self) -> None:
        """Paste the clipboard's cells."""
        text = QGuiApplication.clipboard().text()
        cells = self.selectedIndexes()
        row, column = min((cell.row(), cell.column()) for cell in cells) if cells else (0, 0)
        # One column has no tabs, and its commas are decimal ones. Text with a header may be CSV.
        separator = "\t" if "\t" in text or not text[:1].isalpha() or column else None

        def take() -> None:
            with listening() as remarks:
                sheet = parse_sheet(text, "the pasted cells", separator)
                if sheet.rows:
                    self._paste(sheet, row, column)
            self.pasted.emit(remarks)

        if text.strip():
            self.attempt(take)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif deletes(event) and self.state() != self.State.EditingState:
            self.attempt(self._delete)
        elif event.key() == Qt.Key.Key_Escape and self.grid.marks:
            self.grid.forget_marks()
        else:
            super().keyPressEvent(event)
