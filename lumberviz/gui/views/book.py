"""The Pattern book view."""

from collections import Counter
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt

from lumberviz.figures.book import book_pages, book_picture, draw_book_chart
from lumberviz.figures.scene.shapes import Box, Picture, Scene
from lumberviz.figures.section import draw_section
from lumberviz.gui.io.exportable import Paged
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.draw_choice import TriedPattern
from lumberviz.gui.views.view import View
from lumberviz.gui.widgets.basic import STRETCH, Field, Note, button, column, row
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.model.book import Book, BookRange
from lumberviz.model.units import INCH, parse_length
from lumberviz.reports.patterns import about_faults, own_book_rows
from lumberviz.studies.book import pattern_book
from lumberviz.studies.patterns import across_book
from lumberviz.studies.study import Study

_FIELDS = {"length": "Length", "first": "Top Ø from", "last": "to", "by": "by"}


class BookView(View):
    """The best pattern for each top diameter, under the project's prices and rules."""

    title = "Pattern book"
    of_plan = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.book: Book | None = None
        self.table, self._selected = TextTable(texts=(4,)), 10**6
        self.table.setSelectionMode(TextTable.SelectionMode.SingleSelection)
        self.fields = {name: Field(partial(self._set, name), width=7) for name in _FIELDS}
        inputs = [part for name, label in _FIELDS.items() for part in (label, self.fields[name])]
        self.tried, self.faults = TriedPattern(workspace.document), Note(alarm=True)
        top = row(*inputs, STRETCH, button("PDF…", self._export))
        layout = column(self, top, row(self.tried, STRETCH), self.faults, self.canvas, self.table)
        layout.setStretch(3, 5)
        layout.setStretch(4, 3)
        self.canvas.pressed.connect(lambda at: self._select(at.thing))
        self.canvas.stepped.connect(lambda step: self._select(self._selected + step))
        self.canvas.cursor_for = lambda t: (
            Qt.CursorShape.PointingHandCursor if isinstance(t, int) else None
        )
        self.table.selectionModel().currentRowChanged.connect(
            lambda index: self._select(index.row())
        )

    @property
    def sizes(self) -> BookRange:
        """The project's own range, or one that suits its stem and products."""
        project = self.workspace.project
        if project.book:
            return project.book
        lengths = Counter(product.length for product in project.products if product.enabled)
        length = max(lengths, key=lengths.__getitem__, default=3000.0) + project.rules.trim
        widest = max(project.tree.stem.widest if project.tree.stem else 400, 200)
        by = (INCH / 2 if project.units.imperial else 10) * (1 + widest // 600)
        return BookRange(
            min(max(length, 100), 150_000), by * round(120 / by), by * (widest // by), by
        )

    @property
    def worded(self) -> bool:
        return any(plan.note for plan in self.book.plans) if self.book else False

    def result(self) -> Book | None:
        return self.book

    def follow(self) -> None:
        project, sizes, units = self.workspace.project, self.sizes, self.workspace.units
        for name, field in self.fields.items():
            field.show_value(
                (units.length if name == "length" else units.exactly)(getattr(sizes, name))
            )
        species = project.tree.stem.species if project.tree.stem else ""
        question = sizes, project.products, project.rules, species
        pattern = self.workspace.document.tried
        self.tried.follow()

        def work(study: Study) -> Book:
            best = pattern_book(study, *question)
            return across_book(study, pattern, best, units) if pattern else best

        done = self.study((question, pattern), "Sawing", work, partial(setattr, self, "book"))
        self.faults.say(about_faults(self.book) if done and self.book else "")
        if done and (book := self.book):
            self._selected = selected = min(self._selected, len(book.plans) - 1)
            rows = own_book_rows(book, units)
            self.table.table.texts = (len(rows[0]) - 1,)
            self.table.fill(rows)
            self.table.selectRow(selected)
            self.canvas.exported = partial(book_picture, book)
            self.canvas.show_picture(Picture("book", (0, 0), partial(_draw, book, selected)))
        self.table.setEnabled(self._answered)

    def _select(self, index: object) -> None:
        if isinstance(index, int) and 0 <= index != self._selected:
            self._selected = index
            self.refresh()

    def _set(self, name: str, text: str) -> None:
        unit = self.workspace.units.along if name == "length" else self.workspace.units.across
        size = parse_length(text, unit, "length" if name == "length" else "diameter")
        self.workspace.document.change(
            "set the pattern book", book=replace(self.sizes, **{name: size})
        )

    def _export(self) -> None:
        def pages() -> Paged:
            assert self.book
            return Paged("pattern-book", partial(book_pages, self.book))

        self.workspace.wants_output.emit("export", pages)


def _draw(book: Book, index: int, scene: Scene, box: Box) -> None:
    (diameter, plan), units = book.entries[index], scene.units
    chart, pattern = box.split_left(box.width * 0.48, 10)
    title = f"Ø {units.size(diameter)} · {units.money(plan.value)} · {plan.recovery:.1%}"
    scene.text(pattern.left, pattern.top + 7, title, 11, bold=True, room=pattern.width)
    draw_book_chart(scene, chart, book, index)
    if plan.logs:
        draw_section(scene, pattern.inset(0, 18), plan, plan.logs[0])
    else:
        scene.notice(pattern, plan.note)
