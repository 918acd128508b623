"""The three sizes of a single log, to type."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFormLayout, QWidget

from lumberviz.files.tables.logs import is_log
from lumberviz.gui.inputs import shaping
from lumberviz.gui.inputs.logs import resized
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import Field
from lumberviz.model.log_end import with_outline
from lumberviz.model.tree import Tree
from lumberviz.model.units import exact, parse_length

_SIZES = {
    "top": ("Top diameter", "Across the small end. The butt follows, and keeps the taper."),
    "length": ("Length", "From end to end, with any trim."),
    "butt": ("Butt diameter", "Across the large end."),
}


class LogSizes(QWidget):
    """Shown while the tree is a plain log that is sawn whole."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, form = workspace, QFormLayout(self)
        self._form = form
        form.setContentsMargins(4, 4, 0, 4)
        self.fields = {key: Field(partial(self._set, key), tip) for key, (_, tip) in _SIZES.items()}
        for key, (label, _) in _SIZES.items():
            form.addRow(label, self.fields[key])
        workspace.document.changed.connect(self._follow)
        self.hide()

    def _unit(self, key: str) -> str:
        return self._workspace.units.along if key == "length" else self._workspace.units.across

    def _sizes(self) -> dict[str, float]:
        stem = self._workspace.project.tree.sound_stem()
        return {"top": stem.diameters[-1], "length": stem.length, "butt": stem.diameters[0]}

    def _plain(self) -> Tree:
        """The tree without what is on its end."""
        tree = self._workspace.project.tree
        stem = with_outline(tree.sound_stem(), None)
        return replace(tree, stem=replace(stem, pith=None, marks=(), photo=None))

    def _follow(self) -> None:
        project = self._workspace.project
        stem = project.tree.stem
        if stem and project.rules.single_log and is_log(self._plain()):
            for key, size in self._sizes().items():
                self.fields[key].show_value(f"{exact(size, self._unit(key))} {self._unit(key)}")
                self._form.setRowVisible(self.fields[key], key == "length" or not stem.outline)
            self.show()
        else:
            self.hide()

    def _set(self, key: str, text: str) -> None:
        project, old = self._workspace.project, self._sizes()
        sizes = {**old, key: parse_length(text, self._unit(key), key)}
        sizes["butt"] = round(sizes["butt"] + sizes["top"] - old["top"], 6)
        stem = project.tree.sound_stem()
        table = resized(self._plain(), **sizes).sound_stem().table
        shaping.set_stem(self._workspace, f"set the log's {key}", stem.reshaped(table))
