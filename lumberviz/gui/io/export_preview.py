"""The pages of an export, shown one at a time."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QLabel, QSlider, QWidget

from lumberviz.figures.publishing import Publication
from lumberviz.figures.scene.rendering import rendered
from lumberviz.figures.subjects import Paged
from lumberviz.gui.state.worker import Ticket, Worker
from lumberviz.gui.widgets.basic import button, column, row, sentence
from lumberviz.model.remarks import listening

_ROOM = 520, 400
# A coarser picture loses its type, so the preview of a large one is drawn so and then shrunk.
_LEAST_DPI = 20
_PATIENCE = 0.5
_DOING, _PAGES_AT_ONCE = "Drawing the preview", 4


class Preview(QWidget):
    """`drawn` gives a page's width and height in points and what it leaves out, or `failed` why."""

    drawn = Signal(float, float, str)
    failed = Signal(str)

    def __init__(self, worker: Worker, noun: str) -> None:
        super().__init__()
        self._worker, self._noun = worker, noun
        self._job: Publication | None = None
        self.page, self.number = QLabel(), QLabel()
        self.page.setTextFormat(Qt.TextFormat.PlainText)
        self.page.setWordWrap(True)
        self.page.setFixedSize(*_ROOM)
        self.page.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(0)
        self.slider.setPageStep(1)
        self.slider.setAccessibleName(noun)
        self.slider.valueChanged.connect(self._draw)
        self.number.setMinimumWidth(self.fontMetrics().horizontalAdvance(f"{noun} 00 of 000+"))
        back = button("◀", lambda: self._step(-1), f"The {noun.lower()} before")
        on = button("▶", lambda: self._step(1), f"The next {noun.lower()}")
        self._pager = QWidget()
        column(self._pager, row(back, on, self.slider, self.number), margin=0)
        column(self, self.page, self._pager, margin=0)
        self._pager.hide()
        self.setFixedWidth(_ROOM[0])

    def show_job(self, job: Publication) -> None:
        """Draw the same page of another job."""
        self._job = job
        self._draw()

    def _step(self, step: int) -> None:
        self.slider.setValue(self.slider.value() + step)

    def _draw(self) -> None:
        job, wanted, ratio = self._job, self.slider.value(), self.devicePixelRatioF()
        if job is None:
            return

        def work(ticket: Ticket) -> tuple[bytes, int, tuple[float, float, str]]:
            index = min(wanted, job.count_up_to(wanted + 1, ticket.progress) - 1)
            with listening() as remarks:
                scene = job.scene(index)
            dpi = 72 * ratio * min(_ROOM[0] / scene.width, _ROOM[1] / scene.height)
            about = scene.width, scene.height, " ".join(sentence(said.text) for said in remarks)
            return rendered([scene], "png", max(dpi, _LEAST_DPI)), index, about

        # A page that is nearly drawn is shown, so that the preview follows a dragged slider.
        self._worker.run(_DOING, work, partial(self._show, job, wanted), self._fail, _PATIENCE)

    def _count(self, job: Publication, index: int, most: int) -> None:
        """Lay out a few more pages, so that a long document can be leafed through meanwhile."""

        def counted(count: int) -> None:
            if job is not self._job or index != self.slider.value():
                return
            # A document may have more pages than it was asked for.
            more = count >= most and isinstance(job.subject, Paged)
            if more:
                self._count(job, index, count + _PAGES_AT_ONCE)
            self.slider.setMaximum(max(count - 1, self.slider.maximum() * more))
            self.number.setText(f"{self._noun} {index + 1} of {count}{'+' * more}")
            self._pager.setVisible(count > 1)

        self._worker.run(_DOING, lambda t: job.count_up_to(most, t.progress), counted, self._fail)

    def _show(
        self, job: Publication, wanted: int, made: tuple[bytes, int, tuple[float, float, str]]
    ) -> None:
        (data, index, about), pixmap, ratio = made, QPixmap(), self.devicePixelRatioF()
        pixmap.loadFromData(data)
        room = self.page.size() * ratio
        if pixmap.width() > room.width() or pixmap.height() > room.height():
            fit = Qt.AspectRatioMode.KeepAspectRatio
            pixmap = pixmap.scaled(room, fit, Qt.TransformationMode.SmoothTransformation)
        pixmap.setDevicePixelRatio(ratio)
        self.page.setPixmap(pixmap)
        self.number.setText(f"{self._noun} {index + 1} of {max(self.slider.maximum(), index) + 1}")
        if job is self._job and wanted == self.slider.value():
            # A job with fewer pages than the last has shown its last.
            with QSignalBlocker(self.slider):
                self.slider.setValue(index)
            self._count(job, index, index + 2)
        self.drawn.emit(*about)

    def _fail(self, error: str) -> None:
        self.page.setText("There is no preview.")
        self.failed.emit(sentence(error))
