"""The dialog in which a user chooses how an export looks, beside a preview of it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import (
    QCheckBox,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QSpinBox,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from lumberviz.figures import choices
from lumberviz.figures.choices import Layout
from lumberviz.figures.fitting import POINTS
from lumberviz.figures.publishing import Publication
from lumberviz.figures.scene.rendering import MOST_PIXELS
from lumberviz.figures.scene.shapes import Picture
from lumberviz.figures.scene.style import PALETTES, Style
from lumberviz.figures.subjects import Paged, Series, Subject
from lumberviz.gui.io.export_memory import DPI, SWITCHES, recall, remember
from lumberviz.gui.io.export_preview import Preview
from lumberviz.gui.state.worker import Worker
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Choice, Field, Note, button, column, row
from lumberviz.gui.widgets.forms import Dialog
from lumberviz.model import limits
from lumberviz.model.units import parse_length

_KINDS = {"png": "PNG image", "svg": "SVG drawing", "pdf": "PDF document"}
_Sides = tuple[float | None, float | None]
# A slide is small and fine, so that its text is large: 1920 by 1080 pixels.
_SLIDE, _SLIDE_DPI = (203.2, 114.3), 240
_SIZES: dict[_Sides, str] = {
    (None, None): "As it suits the picture",
    (85, None): "One column, 85 mm",
    (170, None): "Two columns, 170 mm",
    _SLIDE: "A slide",
}
_OWN_SIZE = 0, 0
_GROUNDS = {"light": "Light", "dark": "Dark", "hatching": "Black and white, hatched"}
_SWITCHES = {
    "legend": "Legend",
    "labels": "Labels",
    "dimensions": "Dimensions and cut numbers",
    "prices": "Prices",
    "transparent": "Transparent background",
}


class ExportDialog(Dialog):
    """`act(how, job, kind)` is to export, copy or print, and says whether it has begun to."""

    def __init__(
        self,
        workspace: Workspace,
        subject: Subject,
        style: Style,
        worker: Worker,
        act: Callable[[str, Publication, str], bool],
    ) -> None:
        super().__init__(workspace.window, "Export")
        self._workspace, self._subject, self._act = workspace, subject, act
        paged, moving = isinstance(subject, Paged), bool(Publication(subject, style).pace)
        # A figure's size is not wanted for an animation, nor its dark ground for a cut sheet.
        self._group = "pages" if paged else "animation" if moving else "picture"
        kept = {name: getattr(style, name) for name in (*SWITCHES, "palette")}
        kept |= recall(workspace.settings, self._group)
        self._sides: list[float | None] = [kept.get("width"), kept.get("height")]
        self._drawn, self._left_out, self._fault = (0.0, 0.0), "", ""
        kinds = {"pdf": _KINDS["pdf"]} if paged else {"gif": "Animated GIF"} if moving else _KINDS
        self.kind, self.about = Choice(kinds, self._describe), Note()
        self._make_inputs()
        self._set_inputs({"paper": workspace.units.paper, "dpi": 100 if moving else 200, **kept})
        self.preview = Preview(worker, "Page" if paged else "Frame" if moving else "Picture")
        self.preview.drawn.connect(self._previewed)
        self.preview.failed.connect(self._refused)
        self.ok.setText("Export…")
        for text, how, offered in [
            ("Copy", "copy", isinstance(subject, Picture)),
            ("Print…", "print", not moving),
        ]:
            if offered:
                role = QDialogButtonBox.ButtonRole.ActionRole
                self.buttons.addButton(button(text, partial(self._finish, how)), role)
        side = QVBoxLayout()
        for widget in (self._forms(paged, moving), self.about, self.error):
            side.addWidget(widget)
        side.addStretch(1)
        column(self, row(self.preview, side), STRETCH, self.buttons, margin=12)
        self.resize(900, 500)
        self.finished.connect(worker.cancel)
        self._changed()
        self.open()

    def _make_inputs(self) -> None:
        self.title = QLineEdit(maxLength=choices.LONGEST_TITLE, placeholderText="its own")
        self.caption = QLineEdit(maxLength=choices.LONGEST_CAPTION, placeholderText="none")
        self.paper = Choice({"a4": "A4", "letter": "Letter"}, self._changed)
        self.sizes = Choice({**_SIZES, _OWN_SIZE: "Another size"}, self._choose_size)
        self.sides = [Field(partial(self._set_side, axis)) for axis in (0, 1)]
        for field, name in zip(self.sides, ("Width", "Height"), strict=True):
            field.setAccessibleName(name)
        self.dpi = QSpinBox(minimum=DPI[0], maximum=DPI[1], singleStep=50, suffix=" dpi")
        least, most = choices.TYPE_SIZES
        self.type_size = QSpinBox(minimum=least, maximum=most, singleStep=10, suffix="%")
        self.wood = Choice({False: "Flat colours", True: "Wood"}, self._changed)
        self.colours = Choice(PALETTES, self._changed)
        self.ground = Choice(_GROUNDS, self._changed)
        self.switches = {name: QCheckBox(label) for name, label in _SWITCHES.items()}

    def _set_inputs(self, kept: dict[str, Any]) -> None:
        self.kind.key, self.paper.key = kept.get("kind"), kept["paper"]
        self.wood.key, self.colours.key = kept["wood"], kept["palette"]
        self.ground.key = "hatching" if kept["hatching"] else "dark" if kept["dark"] else "light"
        self.dpi.setValue(kept["dpi"])
        self.type_size.setValue(kept.get("type_size", 100))
        for name, box in self.switches.items():
            box.setChecked(kept[name])
            box.clicked.connect(self._changed)
        self.dpi.valueChanged.connect(self._describe)
        for signal in (
            self.type_size.valueChanged,
            self.title.textChanged,
            self.caption.textChanged,
        ):
            signal.connect(self._changed)

    def _forms(self, paged: bool, moving: bool) -> QWidget:
        sides = QWidget()
        column(sides, row(self.sides[0], "×", self.sides[1]), margin=0)
        picture = [
            ("Title", self.title),
            ("Caption", self.caption),
            ("Size", self.sizes),
            ("Width × height", sides),
            ("Type size", self.type_size),
            ("Format", self.kind),
            ("Resolution", self.dpi),
        ]
        look: list[tuple[str, QWidget]] = [
            ("Drawn as", self.wood),
            ("Palette", self.colours),
            ("Ground", self.ground),
        ]
        look += [("", b) for n, b in self.switches.items() if n != "transparent" or not moving]
        worded = isinstance(self._subject, Paged) and self._subject.takes_words
        pages = {"Pages": [*picture[:2] * worded, ("Paper", self.paper), *look[:-1]]}
        self.tabs = QTabWidget()
        self.tabs.setTabBarAutoHide(True)
        for name, rows in (pages if paged else {"Picture": picture, "Look": look}).items():
            form = QFormLayout(page := QWidget())
            for label, widget in rows:
                form.addRow(label, widget)
            self.tabs.addTab(page, name)
        # What is not offered still belongs to the dialog, and goes with it.
        for _, widget in [*picture, ("", self.paper), ("", self.switches["transparent"])]:
            if widget.parent() is None:
                widget.setParent(self)
                widget.hide()
        return self.tabs

    @property
    def _looks(self) -> dict[str, Any]:
        return {
            **{name: box.isChecked() for name, box in self.switches.items()},
            **{name: self.ground.key == name for name in ("dark", "hatching")},
            "wood": self.wood.key,
            "palette": self.colours.key,
        }

    @property
    def job(self) -> Publication:
        """What the dialog is set to."""
        words = self.title.text().strip(), self.caption.text().strip()
        layout = Layout(*words, self._sides[0], self._sides[1], self.type_size.value())
        style = replace(Style(self._workspace.units), **self._looks)
        return Publication(self._subject, style, layout, self.dpi.value(), self.paper.key)

    def accept(self) -> None:
        self._finish("export")

    def _finish(self, how: str) -> None:
        for field in self.sides:
            field.commit()
        raster = how == "copy" or (how == "export" and self.dpi.isEnabled())
        error = next((field.error for field in self.sides if field.error), self._fault)
        self.error.say(error or self._too_large() * raster)
        if not self.error.text() and self._act(how, job := self.job, self.kind.key):
            sizes = {name: getattr(job.layout, name) for name in ("width", "height", "type_size")}
            file = {"kind": self.kind.key, "dpi": job.dpi, "paper": job.paper}
            remember(self._workspace.settings, self._group, self._looks | sizes | file)
            super().accept()

    def _pixels(self) -> list[int]:
        sides = zip(self._sides, self._drawn, strict=True)
        return [
            int((own * POINTS if own else drawn) / 72 * self.dpi.value() + 1e-6)
            for own, drawn in sides
        ]

    def _too_large(self) -> str:
        width, height = self._pixels()
        return (
            f"That is {width * height / 1e6:,.0f} million pixels, and the limit is "
            f"{MOST_PIXELS / 1e6:.0f} million. Lower the size or the resolution, or export an SVG "
            "or a PDF."
        ) * (width * height > MOST_PIXELS)

    def _set_side(self, axis: int, text: str) -> None:
        size = parse_length(text, self._workspace.units.across, "size") if text.strip() else None
        if size is not None:
            limits.length(size, "size", choices.WIDEST, choices.NARROWEST)
        self._sides[axis] = size
        self._changed()

    def _choose_size(self, sides: _Sides) -> None:
        if sides == _OWN_SIZE:
            self.sides[0].setFocus()
            return
        self._sides = [*sides]
        if sides == _SLIDE:
            self.dpi.setValue(_SLIDE_DPI)
        elif sides[0] and self._group == "picture":
            self.dpi.setValue(max(self.dpi.value(), 300))
        self._changed()

    def _previewed(self, width: float, height: float, left_out: str) -> None:
        self._drawn, self._left_out, self._fault = (width, height), left_out, ""
        for field, side in zip(self.sides, self._drawn, strict=True):
            field.setPlaceholderText(self._workspace.units.diameter(side / POINTS))
        self._describe()

    def _refused(self, fault: str) -> None:
        self._left_out, self._fault = "", fault
        self._describe()

    def _describe(self, _: object = None) -> None:
        raster = self.kind.key in ("png", "gif")
        self.dpi.setEnabled(raster)
        self.error.say(self._fault or self._too_large() * raster)
        several = isinstance(self._subject, Series) and not self._subject.pace
        self.about.say(
            "{} × {} pixels. ".format(*self._pixels()) * (raster and all(self._drawn))
            + "Each log gets a numbered file. " * several
            + self._left_out
        )

    def _changed(self, _: object = None) -> None:
        for field, side in zip(self.sides, self._sides, strict=True):
            field.show_value(self._workspace.units.diameter(side) if side else "")
        self.sizes.key = tuple(self._sides) if tuple(self._sides) in _SIZES else _OWN_SIZE
        self.colours.setEnabled(self.ground.key != "hatching")
        self._fault = ""
        self._describe()
        self.preview.show_job(self.job)
