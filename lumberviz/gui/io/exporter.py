"""Carries out exports, copies and prints, off the window's thread."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QGuiApplication, QImage, QPageLayout, QPageSize, QPainter
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog

from lumberviz.figures.result_files import Result, export, kind_of
from lumberviz.figures.scene.rendering import IMAGE_FORMATS, rendered
from lumberviz.figures.scene.shapes import Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.subjects import Paged, Series, Subject
from lumberviz.files.disk import write_bytes
from lumberviz.files.tables.writing import Table, write_tables
from lumberviz.gui.io.choosers import ask_where
from lumberviz.gui.io.export_dialog import ExportDialog, ExportJob
from lumberviz.gui.state.worker import Ticket, Worker
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import sentence

_PRINT_DPI = 250
# A picture is shrunk to fit the page, so it needs no more dots than the long side of that has.
_PAGE_POINTS = 842
_TABLES = {"xlsx": "Excel workbook", "csv": "CSV table"}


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
        if how == "export":
            ExportDialog(self._workspace, subject, self._preview, self._carry_out)
        else:
            self._carry_out(
                how,
                ExportJob(subject, Style(self._workspace.units), paper=self._workspace.units.paper),
            )

    def data(self, name: str, result: Result | Table) -> None:
        """Export numbers: a table, a drawing or JSON."""
        more = (
            {} if isinstance(result, list) else {"dxf": "DXF drawing at true scale", "json": "JSON"}
        )
        style = Style(self._workspace.units)
        if path := ask_where(self._workspace, "Export data", name, {**_TABLES, **more}):
            if isinstance(result, list):
                self._write(
                    path, _TABLES, lambda _: write_tables(path, {name.capitalize(): result})
                )
            else:
                self._write(path, {**_TABLES, **more}, lambda _: export(path, result, style))

    def _run(
        self, doing: str, work: Callable[[Ticket], object], done: Callable[..., object]
    ) -> None:
        worker = next((worker for worker in self._workers if not worker.busy), None)
        if worker is None:
            self._workers.append(worker := self._workspace.worker())
        worker.run(doing, work, done, self._workspace.complain)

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

    def _carry_out(self, how: str, job: ExportJob) -> bool:
        if how == "copy":
            self._run(
                "Copying", lambda _: rendered([next(job.scenes())], "png", job.dpi), self._copy
            )
        elif how == "print":
            self._run("Preparing the pages", partial(_pages, job), partial(self._print, job))
        else:
            fixed = isinstance(job.subject, Paged) or job.kind == "gif"
            kinds = {
                kind: kind.upper() for kind in ([job.kind] if fixed else [job.kind, *IMAGE_FORMATS])
            }
            path = ask_where(self._workspace, "Export", job.subject.name, kinds)
            if path:
                self._write(path, kinds, partial(_export, job, path))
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

    def _print(self, job: ExportJob, pages: list[tuple[bytes, float, float]]) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        true_size = isinstance(job.subject, Paged)
        printer.setPageSize(
            QPageSize(
                QPageSize.PageSizeId.Letter if job.paper == "letter" else QPageSize.PageSizeId.A4
            )
        )
        printer.setFullPage(True)
        if pages[0][1] > pages[0][2]:
            printer.setPageOrientation(QPageLayout.Orientation.Landscape)

        def paint(_: object) -> None:
            with QPainter(printer) as painter:
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                paper, dots = printer.paperRect(QPrinter.Unit.Point), printer.resolution() / 72
                for index, (data, width, height) in enumerate(pages):
                    if index:
                        printer.newPage()
                    scale = (
                        1
                        if true_size
                        else min((paper.width() - 60) / width, (paper.height() - 60) / height)
                    )
                    place = QRectF(0, 0, width * scale * dots, height * scale * dots)
                    place.moveCenter(paper.center() * dots)
                    painter.drawImage(place, QImage.fromData(data))

        dialog = QPrintPreviewDialog(printer, self._workspace.window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.paintRequested.connect(paint)
        dialog.resize(860, 680)
        dialog.open()


def _watched(job: ExportJob, ticket: Ticket) -> Iterator[Scene]:
    """The scenes, with progress. How many pages a document has is not known beforehand."""
    count = len(job.subject.pictures) if isinstance(job.subject, Series) else 0
    for index, scene in enumerate(job.scenes()):
        ticket.progress(index / (count or index + 4))
        yield scene


def _pages(job: ExportJob, ticket: Ticket) -> list[tuple[bytes, float, float]]:
    pages = []
    for scene in _watched(job, ticket):
        dpi = _PRINT_DPI * min(_PAGE_POINTS / max(scene.width, scene.height), 1)
        pages.append((rendered([scene], "png", dpi), scene.width, scene.height))
    return pages


def _export(job: ExportJob, path: str, ticket: Ticket) -> str:
    kind, file = kind_of(path, (*IMAGE_FORMATS, "gif")), Path(path)
    if not isinstance(job.subject, Series) or job.subject.pace > 0:
        write_bytes(path, rendered(_watched(job, ticket), kind, job.dpi))
        return path
    for number, scene in enumerate(_watched(job, ticket), 1):
        write_bytes(file.with_stem(f"{file.stem}-{number}"), rendered([scene], kind, job.dpi))
    return f"{file.with_stem(f'{file.stem}-1')} and the logs after it"
