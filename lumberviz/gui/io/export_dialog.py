"""The dialog in which a user chooses how an export looks, beside a preview of it."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QFormLayout, QLabel, QSpinBox

from lumberviz.figures.scene.rendering import MOST_PIXELS, rendered
from lumberviz.figures.scene.shapes import Picture, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.subjects import Paged, Series, Subject
from lumberviz.gui.state.worker import Worker
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Choice, Field, Note, button, column, row, sentence
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.model import limits
from lumberviz.model.units import INCH, parse_length

_PREVIEW = 520, 460
# A coarser picture loses its type, so the preview of a large one is drawn so and then shrunk.
_LEAST_DPI = 20
# A slide is small and fine, so that its text is large: 1920 by 1080 pixels.
_SLIDE, _SLIDE_DPI = (576.0, 324.0), 240
_KINDS = {"png": "PNG image", "svg": "SVG drawing", "pdf": "PDF document"}
_SWITCHES = {
    "labels": "Labels",
    "dimensions": "Dimensions and cut numbers",
    "hatching": "Black and white, with hatching",
    "transparent": "Transparent background",
}


class ExportJob(NamedTuple):
    """What to make, and how. `size` is in points."""

    subject: Subject
    style: Style
    kind: str = "png"
    size: tuple[float, float] | None = None
    dpi: int = 200
    paper: str = "a4"

    def scenes(self) -> Iterator[Scene]:
        """The pages, pictures or frames."""
        if isinstance(self.subject, Paged):
            yield from self.subject.pages(self.style, self.paper)
        else:
            pictures = (
                [self.subject] if isinstance(self.subject, Picture) else self.subject.pictures
            )
            yield from (picture.scene(self.style, self.size) for picture in pictures)


class ExportDialog(Dialog):
    """`act(how, job)` is to export, copy or print, and says whether it has begun to."""

    def __init__(
        self,
        workspace: Workspace,
        subject: Subject,
        worker: Worker,
        act: Callable[[str, ExportJob], bool],
    ) -> None:
        super().__init__(workspace.window, "Export")
        self._workspace, self._subject, self._worker, self._act = workspace, subject, worker, act
        paged = isinstance(subject, Paged)
        animated = isinstance(subject, Series) and subject.pace > 0
        self._size = (
            [0.0, 0.0]
            if isinstance(subject, Paged)
            else [*(subject if isinstance(subject, Picture) else subject.pictures[0]).size]
        )
        kinds = {"pdf": _KINDS["pdf"]} if paged else {"gif": "Animated GIF"} if animated else _KINDS
        self.kind = Choice(kinds, self._changed)
        self.paper = Choice({"a4": "A4", "letter": "Letter"}, self._changed)
        self.paper.key = workspace.units.paper
        self.sides = [Field(partial(self._set_side, axis)) for axis in (0, 1)]
        self.dpi = QSpinBox(minimum=50, maximum=1200, singleStep=50, suffix=" dpi")
        self.dpi.setValue(100 if animated else 200)
        self.dpi.valueChanged.connect(self._describe)
        self.switches = {name: QCheckBox(label) for name, label in _SWITCHES.items()}
        self._about, self.preview, form = Note(" "), QLabel(), QFormLayout()
        form.addRow("Format", self.kind)
        for label, widget in [
            ("Paper", self.paper),
            ("Width", self.sides[0]),
            ("Height", self.sides[1]),
            ("Resolution", self.dpi),
            ("", button("Size for a slide", self._fit_slide)),
        ]:
            form.addRow(label, widget)
            form.setRowVisible(widget, paged == (widget is self.paper))
        for name, box in self.switches.items():
            box.setChecked(getattr(Style(), name))
            box.clicked.connect(self._changed)
            form.addRow(box)
            form.setRowVisible(box, name != "transparent" or not (paged or animated))
        form.addRow(self._about)
        form.addRow(self.error)
        self.preview.setTextFormat(Qt.TextFormat.PlainText)
        self.preview.setWordWrap(True)
        self.preview.setFixedSize(*_PREVIEW)
        self.preview.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.ok.setText("Export…")
        for text, how in [("Copy", "copy")] * isinstance(subject, Picture) + [
            ("Print…", "print")
        ] * (not animated):
            self.buttons.addButton(
                button(text, partial(self._finish, how)), QDialogButtonBox.ButtonRole.ActionRole
            )
        column(self, row(self.preview, form), STRETCH, self.buttons, margin=12)
        self.finished.connect(worker.cancel)
        self._changed()
        self.open()

    @property
    def job(self) -> ExportJob:
        """What the dialog is set to."""
        style = Style(
            self._workspace.units, **{n: box.isChecked() for n, box in self.switches.items()}
        )
        size = self._size[0], self._size[1]
        return ExportJob(
            self._subject, style, self.kind.key, size, self.dpi.value(), self.paper.key
        )

    def accept(self) -> None:
        self._finish("export")

    def _finish(self, how: str) -> None:
        for field in self.sides:
            field.commit()
        raster = how == "copy" or (how == "export" and self.dpi.isEnabled())
        error = next((field.error for field in self.sides if field.error), "")
        self.error.say(error or self._too_large() * raster)
        if not self.error.text() and self._act(how, self.job):
            super().accept()

    def _too_large(self) -> str:
        pixels = self._size[0] * self._size[1] * (self.dpi.value() / 72) ** 2
        return (
            f"That is {pixels / 1e6:,.0f} million pixels, and the limit is {MOST_PIXELS / 1e6:.0f} "
            "million. Lower the size or the resolution, or export an SVG or a PDF."
        ) * (pixels > MOST_PIXELS)

    def _set_side(self, axis: int, text: str) -> None:
        size = limits.length(
            parse_length(text, self._workspace.units.across, "size"), "size", 3000, 50
        )
        self._size[axis] = size / INCH * 72
        self._changed()

    def _fit_slide(self) -> None:
        self._size = [*_SLIDE]
        self.dpi.setValue(_SLIDE_DPI)
        self._changed()

    def _describe(self) -> None:
        raster = self.kind.key in ("png", "gif")
        self.dpi.setEnabled(raster)
        pixels = " × ".join(str(int(side / 72 * self.dpi.value() + 1e-6)) for side in self._size)
        self.error.say(self._too_large() * raster)
        several = isinstance(self._subject, Series) and not self._subject.pace
        self._about.setText(
            f"{pixels} pixels. " * raster + "Each log gets a numbered file." * several
        )

    def _changed(self, _: object = None) -> None:
        for field, side in zip(self.sides, self._size, strict=True):
            field.show_value(self._workspace.units.diameter(side / 72 * INCH))
        self._describe()
        job, ratio = self.job, self.devicePixelRatioF()

        def work(_: object) -> bytes:
            scene = next(job.scenes())
            dpi = 72 * ratio * min(_PREVIEW[0] / scene.width, _PREVIEW[1] / scene.height)
            return rendered([scene], "png", max(dpi, _LEAST_DPI))

        def show(data: bytes) -> None:
            pixmap = QPixmap()
            pixmap.loadFromData(data)
            room = self.preview.size() * ratio
            if pixmap.width() > room.width() or pixmap.height() > room.height():
                fit = Qt.AspectRatioMode.KeepAspectRatio
                pixmap = pixmap.scaled(room, fit, Qt.TransformationMode.SmoothTransformation)
            pixmap.setDevicePixelRatio(ratio)
            self.preview.setPixmap(pixmap)

        def fail(error: str) -> None:
            self.preview.setText(f"There is no preview. {sentence(error)}")

        self._worker.run("Drawing the preview", work, show, fail)
