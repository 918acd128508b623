"""A stem's species: the list that sets it, and the question when the price list needs one."""

from collections.abc import Container
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QWidget

from lumberviz.gui.state.solution import without_species
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Choice, Note, Strip, button, column, row
from lumberviz.model.species import species_of
from lumberviz.model.units import counted


def _set_species(workspace: Workspace, species: str, which: Container[int]) -> None:
    trees = tuple(
        replace(tree, stem=replace(tree.stem, species=species))
        if tree.stem and index in which
        else tree
        for index, tree in enumerate(workspace.project.trees)
    )
    workspace.document.change("set the species", trees=trees)


class SpeciesField(QWidget):
    """The current stem's species. It is out of sight until a product or a tree has one."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._shown: object = None
        self.choice = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self.choice.setAccessibleName("Species")
        self.choice.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        line, typed = row("Species", self.choice), self.choice.lineEdit()
        assert typed
        line.setStretch(1, 1)
        column(self, line, margin=0)
        typed.setPlaceholderText("not given")
        typed.editingFinished.connect(self._commit)
        self.choice.activated.connect(self._commit)
        workspace.document.changed.connect(self._follow)
        self.hide()

    def _commit(self) -> None:
        _set_species(self._workspace, self.choice.currentText(), [self._workspace.project.current])

    def _follow(self) -> None:
        project = self._workspace.project
        stem = project.tree.stem
        own = dict.fromkeys(t.stem.species for t in project.trees if t.stem and t.stem.species)
        names = species_of(project.products) or list(own)
        self.setVisible(bool(stem and (names or any(p.species for p in project.products))))
        shown = names, stem and stem.species, project.current
        if stem and shown != self._shown:
            self._shown = shown
            self.choice.clear()
            self.choice.addItems(names)
            self.choice.setCurrentIndex(self.choice.findText(stem.species))
            self.choice.setEditText(stem.species)


class SpeciesQuestion(Strip):
    """Asks which, for as long as the price list has several species and a tree has none."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._wanted = workspace, True
        self.text, self.choice = Note(soft=False), Choice({})
        self.choice.setAccessibleName("Species")
        self.choice.setMaximumWidth(220)
        self.this = button("Use for this tree", lambda: self._answer([workspace.project.current]))
        self.all = button(
            "Use for all trees without one",
            lambda: self._answer(without_species(workspace.project)),
        )
        column(self, self.text, row(self.choice, self.this, self.all, STRETCH))
        workspace.document.changed.connect(self._follow)

    def allow(self, wanted: bool) -> None:
        """Keep out of the way of a view that has nothing to do with the trees."""
        self._wanted = wanted
        self._follow()

    def _answer(self, which: list[int]) -> None:
        _set_species(self._workspace, self.choice.key, set(which))

    def _follow(self) -> None:
        project = self._workspace.project
        lacking, names = without_species(project), species_of(project.products)
        self.setVisible(self._wanted and bool(lacking))
        if lacking:
            here = project.current in lacking
            which = f"is tree “{project.tree.name[:60]}”"
            if not here:
                which = f"goes for the {counted(len(lacking), 'tree')} without one"
            self.text.say(f"The price list has {len(names):,} species. Which {which}?")
            self.choice.offer({name: name for name in names})
            self.this.setVisible(here)
            self.all.setVisible(len(lacking) > here)
