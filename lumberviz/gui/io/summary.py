"""What the last import understood and left out: a line above the views, and the whole on demand."""

import html
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QDialogButtonBox, QTextBrowser, QWidget

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import Note, Strip, button, column, row, sentence
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.model.remarks import Remark

# The weightiest first.
_HEADINGS = {"doubt": "Please check", "unused": "Not used", "understood": "Understood"}
_LONGEST_LINE = 160


class Report(NamedTuple):
    """What came of one file or paste. `again` opens its preview, to choose other columns."""

    name: str
    gist: str
    remarks: Sequence[Remark]
    again: Callable[[], object] | None = None
    path: str = ""

    def said(self, kind: str) -> list[str]:
        """The remarks of a kind, each with its sheet if it is of a workbook."""
        return [
            sentence(f"sheet {sheet}: {remark.text}" if sheet else remark.text)
            for remark in self.remarks
            if remark.kind == kind
            for sheet in [(remark.file or "").removeprefix(self.path).partition(", sheet ")[2]]
        ]


class Summary(Strip):
    """Shows what was read and the weightiest remark, until it is dismissed or undone."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._step = workspace, 0
        self.reports: Sequence[Report] = ()
        self.gist, self.line = Note(soft=False), Note(soft=False)
        self.details = button("Details", self.show_details)
        texts = QWidget()
        column(texts, self.gist, self.line, margin=0).setSpacing(1)
        line = row(texts, self.details, button("×", self.hide, "Dismiss"))
        line.setStretch(0, 1)
        column(self, line)
        workspace.document.opened.connect(lambda: self.tell(()))
        workspace.document.history.indexChanged.connect(self._note_undo)

    def tell(self, reports: Sequence[Report], quietly: bool = False) -> None:
        """Show these in place of what was there. `quietly` only keeps them for the menu."""
        self.reports, self._step = reports, self._workspace.document.history.index()
        lines = [(kind, text) for kind in _HEADINGS for r in reports for text in r.said(kind)]
        # Which column is which, as in `"Top" is the top`, can wait for Details.
        news = (line for line in lines if line[0] != "understood" or line[1][:1] != '"')
        kind, text = next(news, ("understood", ""))
        if len(text) > _LONGEST_LINE:
            text = f"{text[:_LONGEST_LINE].rstrip()}…"
        self.alarm = kind == "doubt"
        self.gist.say("  ".join(f"{report.name}: {report.gist}." for report in reports[-3:]))
        self.line.say("Please check. " * self.alarm + text)
        self.details.setText(f"Details ({len(lines):,})" if lines[1:] else "Details")
        self.setVisible(bool(reports) and not quietly)
        self.update()

    def show_details(self) -> None:
        """Open all that was said of the last import."""
        if self.reports:
            Details(self._workspace.window, self.reports)
        else:
            self._workspace.told.emit("Nothing has been opened or pasted in this project yet.")

    def _note_undo(self, step: int) -> None:
        if step < self._step:
            self.hide()


class Details(Dialog):
    """Every remark, by file and by weight."""

    def __init__(self, parent: QWidget, reports: Sequence[Report]) -> None:
        super().__init__(parent, "What was read")
        self.text = QTextBrowser(openLinks=False)
        self.text.document().setDocumentMargin(10)
        self.text.document().setIndentWidth(18)
        self.text.setHtml("".join(map(self._page, reports)))
        self.buttons.setStandardButtons(QDialogButtonBox.StandardButton.Close)
        tables = [report for report in reports[-3:] if report.again]
        for report in tables:
            which = f" of {report.name[:24].replace('&', '&&')}" * (len(reports) > 1)
            change = button(f"Change the columns{which}…", partial(self._change, report))
            self.buttons.addButton(change, QDialogButtonBox.ButtonRole.ResetRole)
        column(self, self.text, self.buttons, margin=12)
        self.resize(640, 420)
        self.open()

    def _page(self, report: Report) -> str:
        page = f"<h3>{html.escape(report.name)}</h3><p>{html.escape(sentence(report.gist))}</p>"
        for kind, heading in _HEADINGS.items():
            if lines := report.said(kind):
                ink = self.palette().brightText() if kind == "doubt" else self.palette().text()
                items = "".join(f"<li>{html.escape(line)}</li>" for line in lines)
                page += f"<h4 style='color:{ink.color().name()}'>{heading}</h4>"
                page += f"<ul style='margin-top:0'>{items}</ul>"
        return page

    def _change(self, report: Report) -> None:
        self.close()
        if report.again:
            report.again()
