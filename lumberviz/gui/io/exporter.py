"""Carries out exports, copies and prints, off the window's thread."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from PySide6.QtGui import QGuiApplication, QImage

from lumberviz.figures.publishing import Publication
from lumberviz.figures.result_files import Written, export, kind_of, kinds_for
from lumberviz.figures.scene.rendering import IMAGE_FORMATS, rendered
from lumberviz.figures.scene.style import Style
from lumberviz.figures.subjects import Paged, Subject
from lumberviz.files.tables.writing import Table, write_tables
from lumberviz.gui.io import printing
from lumberviz.gui.io.choosers import ask_where, ask_where_and_how
from lumberviz.gui.io.export_dialog import ExportDialog
from lumberviz.gui.state.worker import Ticket, Worker
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import sentence
from lumberviz.model.remarks import listening
from lumberviz.reports.unpriced import unpriced_rows

_TABLES = {"xlsx": "Excel workbook", "csv": "CSV table"}
_OTHERS = {"dxf": "DXF drawing at true scale", "json": "JSON"}
_UNPRICED = " without prices"


class Exporter:
    """Each job has a worker to itself, so that one export never cancels another."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._preview = workspace, workspace.worker()
        self._workers: list[Worker] = []

    @property
    def busy(self) -> bool:
        """Whether something is still being written."""
        return any(worker.busy for worker in self._workers)

    def output(self, how: str, subject: Subject) -> None:
        """Export with a dialog, or copy or print at once."""
        units = self._workspace.units
        # Paper is white, whatever the window's theme.
        style = replace(self._workspace.style, dark=False)
        if how == "export":
            ExportDialog(self._workspace, subject, style, self._preview, self._carry_out)
        else:
            self._carry_out(how, Publication(subject, style, paper=units.paper), "png")

    def data(self, name: str, result: Written | Table) -> None:
        """Export numbers: a table, a drawing or JSON."""
        own = () if isinstance(result, list) else kinds_for(result)
        kinds = _TABLES | {kind: label for kind, label in _OTHERS.items() if kind in own}
        ways = {label: kind for kind, label in kinds.items()}
        ways |= {label + _UNPRICED: kind for label, kind in ways.items() if kind != "dxf"}
        path, way = ask_where_and_how(self._workspace, "Export data", name, ways)
        if not path:
            return
        style = Style(self._workspace.units, prices=not way.endswith(_UNPRICED))
        if isinstance(result, list):
            table = result if style.prices else unpriced_rows(result)
            self._write(path, kinds, lambda _: write_tables(path, {name.capitalize(): table}))
        else:
            margin = self._workspace.project.margin(result)
            self._write(path, kinds, lambda _: export(path, result, style, margin=margin))

    def _run(
        self, doing: str, work: Callable[[Ticket], object], done: Callable[..., object]
    ) -> None:
        worker = next((worker for worker in self._workers if not worker.busy), None)
        if worker is None:
            self._workers.append(worker := self._workspace.worker())

        def quietly(ticket: Ticket) -> object:
            # The dialog has said what there is no room for.
            with listening():
                return work(ticket)

        worker.run(doing, quietly, done, self._workspace.complain)

    def _write(
        self, path: str, kinds: Mapping[str, str], write: Callable[[Ticket], object]
    ) -> None:
        def work(ticket: Ticket) -> object:
            kind_of(path, kinds)
            return write(ticket)

        self._run(
            "Exporting",
            work,
            lambda said: self._workspace.told.emit(sentence(f"exported {said or path}")),
        )

    def _carry_out(self, how: str, job: Publication, kind: str) -> bool:
        window, paged = self._workspace.window, isinstance(job.subject, Paged)
        if how == "copy":
            self._run("Copying", lambda _: rendered([job.scene(0)], "png", job.dpi), self._copy)
        elif how == "print":
            self._run(
                "Preparing the pages",
                lambda ticket: [*map(printing.Outlines, job.scenes(ticket.progress))],
                lambda pages: printing.preview(window, pages, job.paper, margins=not paged),
            )
        else:
            offered = [kind] if paged or job.pace else [kind, *IMAGE_FORMATS]
            kinds = {own: own.upper() for own in offered}
            if path := ask_where(self._workspace, "Export", job.subject.name, kinds):
                self._write(
                    path, kinds, lambda ticket: job.write(path, kind_of(path), ticket.progress)
                )
            return bool(path)
        return True

    def _copy(self, data: bytes) -> None:
        image = QImage.fromData(data)
        if image.isNull():
            self._workspace.complain(
                "The picture is too large for the clipboard. Export it instead."
            )
            return
        QGuiApplication.clipboard().setImage(image)
        self._workspace.told.emit("The picture is on the clipboard.")
