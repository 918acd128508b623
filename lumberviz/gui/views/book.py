"""The Pattern book view."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLabel, QWidget

from lumberviz.figures.book import book_pages, book_picture, draw_book_chart
from lumberviz.figures.classes import draw_classes
from lumberviz.figures.scene.shapes import Box, Picture, Scene
from lumberviz.figures.section import draw_section
from lumberviz.files.tables.logs import is_log
from lumberviz.gui.io.exportable import Paged
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.views.draw_choice import TriedPattern
from lumberviz.gui.views.log_cost import log_cost_button
from lumberviz.gui.views.view import Totals, View
from lumberviz.gui.widgets.basic import STRETCH, Choice, Field, Note, button, column, row
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.model.book import MOST_BINS, Book, BookRange
from lumberviz.model.classes import Sorting
from lumberviz.model.plan import Plan
from lumberviz.model.rules import Rules
from lumberviz.model.units import counted, parse_length
from lumberviz.reports import books
from lumberviz.reports.limit_costs import NO_COST, cost_sentences
from lumberviz.studies.book import pattern_book
from lumberviz.studies.classes import diameter_classes, spread_classes
from lumberviz.studies.limits import classes_with_costs, limits_on
from lumberviz.studies.patterns import across_book
from lumberviz.studies.study import Study

_FIELDS = {"length": "Length", "first": "Top Ø from", "last": "to", "by": "by", "taper": "Taper"}
_BINS = {0: "Every diameter", 1: "1 class", **{n: f"{n} classes" for n in range(2, MOST_BINS + 1)}}


class BookView(View):
    """The best pattern for each top diameter or class, under the project's prices and rules."""

    title = "Pattern book"
    of_plan = False

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.book: Book | Sorting | None = None
        self.table, self._selected = TextTable(texts=(4,)), 10**6
        self.table.setSelectionMode(TextTable.SelectionMode.SingleSelection)
        self.fields = {
            name: Field(partial(self._set, name), width=11 if name == "length" else 7)
            for name in _FIELDS
        }
        inputs = [part for name, label in _FIELDS.items() for part in (label, self.fields[name])]
        self._range, self._run = QWidget(), QLabel(wordWrap=True)
        column(self._range, row(*inputs, self._run, STRETCH), margin=0)
        self.bins = Choice(_BINS, lambda bins: self._change(classes=bins))
        self.bins.setAccessibleName("Diameter classes")
        self.bins.setToolTip("Sort the logs into bins by diameter, with one pattern for each bin")
        self.source = Choice({}, lambda own: self._change(own_logs=own))
        self.source.setAccessibleName("Logs to sort")
        self.tried, self.faults = TriedPattern(workspace.document), Note(alarm=True)
        self.about, self._cost = Note(soft=False), log_cost_button(workspace)
        self.costing = QCheckBox("Show what the mill's limits cost")
        self.costing.setToolTip("Sorts the logs again with each limit lifted, which takes longer")
        self.costing.clicked.connect(self.refresh)
        pdf = button("PDF…", self._export)
        top = row(self.bins, self.source, self.tried, STRETCH, self._cost, pdf)
        above = top, self._range, self.costing, self.about, self.faults
        layout = column(self, *above, self.canvas, self.table)
        layout.setStretchFactor(self.canvas, 5)
        layout.setStretchFactor(self.table, 2)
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
        widest = project.tree.stem.widest if project.tree.stem else 0.0
        return project.book or BookRange.suiting(
            project.products, project.rules.trim, widest, project.units.imperial
        )

    @property
    def worded(self) -> bool:
        if isinstance(self.book, Sorting):
            return bool(self.book.why_left)
        return self.book is not None and any(plan.note for plan in self.book.plans)

    def result(self) -> Book | Sorting | None:
        return self.book

    def totals(self) -> Totals:
        if not (shown := self._shown()):
            return Totals(self.title, None)
        tops, plan = shown
        top = self.workspace.units.size(plan.stem.diameters[-1])
        if self.workspace.presenting:
            # In large type, a longer heading would push the tabs out of their bar.
            return Totals(f"Ø {top}", plan, best=not plan.pattern)
        if isinstance(self.book, Sorting):
            return Totals(f"{plan.pattern}, one log of Ø {top}", plan)
        return Totals(f"One log of Ø {tops}", plan, best=not plan.pattern)

    def own_plan(self) -> tuple[Plan, int] | None:
        if not (shown := self._shown()):
            return None
        tops, plan = shown
        named = replace(plan, stem=replace(plan.stem, name=f"Logs of Ø {tops}"))
        return named, 0 if plan.logs else -1

    def _shown(self) -> tuple[str, Plan] | None:
        """The selected diameter or class, once it is worked out."""
        if not (self.book and self._answered):
            return None
        plans = books.plans(self.book, self.workspace.units)
        return plans[min(self._selected, len(plans) - 1)]

    def follow(self) -> None:
        project, sizes, units = self.workspace.project, self.sizes, self.workspace.units
        trees = project.trees if self._show_inputs(sizes) else ()
        species = project.tree.stem.species if project.tree.stem and not trees else ""
        products, rules = project.products, project.rules
        question, pattern = (sizes, products, rules, species), self.workspace.document.tried
        limited = bool(sizes.classes and limits_on(rules))
        self.costing.setVisible(limited)
        costing = limited and self.costing.isChecked()

        def sort(study: Study, own: Rules) -> Sorting:
            if trees:
                return diameter_classes(study, trees, products, own, sizes.classes)
            return spread_classes(study, sizes, products, own, species)

        def work(study: Study) -> Book | Sorting:
            if sizes.classes:
                sorting = sort(study, rules)
                return classes_with_costs(study, sorting, rules, sort) if costing else sorting
            best = pattern_book(study, *question)
            return across_book(study, pattern, best, units) if pattern else best

        doing, keep = "Sorting" if sizes.classes else "Sawing", partial(setattr, self, "book")
        if self.study((question, pattern, trees, costing), doing, work, keep) and self.book:
            if isinstance(self.book, Book):
                self.book = replace(self.book, price=project.log_price)
            self._show(self.book)
        else:
            self.faults.say("")
            self.about.say("")
        self.table.setEnabled(self._answered)

    def _show_inputs(self, sizes: BookRange) -> bool:
        """Return whether it is the project's own logs that are to be sorted."""
        trees, units = self.workspace.project.trees, self.workspace.units
        shows = {"length": units.length, "taper": lambda taper: books.taper_size(taper, units)}
        for name, field in self.fields.items():
            field.show_value(shows.get(name, units.exactly)(getattr(sizes, name)))
        self._run.setText(
            f"per {books.taper_run(units)[1]}"
            + " (a\N{NO-BREAK SPACE}cylinder)" * (not sizes.taper)
        )
        table = sizes.classes > 0 and len(trees) > 1 and (sizes.own_logs or any(map(is_log, trees)))
        logs = counted(sum(tree.count for tree in trees), "log")
        self.source.offer({False: "of an even spread", True: f"of your {logs}"})
        self.bins.key, self.source.key = sizes.classes, sizes.own_logs
        self.source.setVisible(table)
        self._range.setVisible(not (table and sizes.own_logs))
        self._cost.setVisible(not sizes.classes)
        if sizes.classes:
            self.tried.hide()
        else:
            self.tried.follow()
        return table and sizes.own_logs

    def _show(self, book: Book | Sorting) -> None:
        units = self.workspace.units
        rows = books.rows(book, units)
        self._selected = selected = min(self._selected, len(rows) - 2)
        self.faults.say(books.warnings(book, units))
        self.table.table.texts = (len(rows[0]) - 1,)
        self.table.fill(rows)
        self.table.selectRow(selected)
        self.canvas.exported = partial(book_picture, book)
        if isinstance(book, Sorting):
            said = [books.about_loss(book, units), books.about_method(book, units)]
            if book.costs:
                said += cost_sentences(self.workspace.project.rules, book.costs, units) or [NO_COST]
            elif self.costing.isChecked() and not self.costing.isHidden():
                said.append("The limits are not costed, as no classes were found without them.")
            self.about.say(" ".join(said))
            draw = partial(draw_classes, sorting=book, selected=selected)
            self.canvas.show_picture(Picture("classes", (0, 0), draw))
        else:
            self.about.say("")
            self.canvas.show_picture(Picture("book", (0, 0), partial(_draw, book, selected)))

    def _select(self, index: object) -> None:
        if isinstance(index, int) and 0 <= index != self._selected:
            self._selected = index
            self.refresh()

    def _set(self, name: str, text: str) -> None:
        units = self.workspace.units
        if name == "taper":
            size = books.typed_taper(text.strip() or "0", units)
        elif name == "length":
            size = parse_length(text, units.along, "length")
        else:
            size = parse_length(text, units.across, "diameter")
        self._change(**{name: size})

    def _change(self, **changes: Any) -> None:
        self.workspace.document.change("set the pattern book", book=replace(self.sizes, **changes))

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
