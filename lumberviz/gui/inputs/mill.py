"""The mill: its list in the tool bar, and the tab in which it is changed and saved."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QFormLayout, QFrame, QMenu, QMessageBox, QScrollArea, QWidget

from lumberviz.files import mills as files
from lumberviz.gui.inputs.rules import rule_input
from lumberviz.gui.io.choosers import ask_where, ask_which
from lumberviz.gui.state.mills import Mills, choose_mill
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import (
    STRETCH,
    Choice,
    Note,
    button,
    column,
    finish_typing,
    row,
    sentence,
)
from lumberviz.gui.widgets.forms import Form
from lumberviz.gui.widgets.limit_sketch import LimitSketch
from lumberviz.model.errors import InputError
from lumberviz.model.mills import ANY_MILL, BUILT_IN, altered, contradictions, mill_of
from lumberviz.model.rules import MILL_RULES, RULES

_AS_IT_STANDS = "as it stands"


class MillChoice(Choice):
    """Every mill. One that has been changed is listed beside the mill as it was saved."""

    def __init__(self, workspace: Workspace, mills: Mills) -> None:
        super().__init__({}, self._choose)
        self._workspace, self._mills = workspace, mills
        self.setObjectName("mill")
        self.setAccessibleName("Mill")
        self.setMaximumWidth(self.fontMetrics().horizontalAdvance("0") * 32)
        mills.changed.connect(self._follow)
        self._follow()

    def showPopup(self) -> None:
        self._mills.refresh()
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        super().showPopup()

    def _choose(self, key: object) -> None:
        if key != _AS_IT_STANDS:
            choose_mill(self._workspace.document, self.key)

    def _follow(self) -> None:
        mill, known = self._mills.mill, self._mills.known
        labels: dict[object, str] = {None: ANY_MILL, **{own: own.name for own in known}}
        if mill and mill not in known:
            labels[mill] = f"{mill.name} (in this project)"
        changed = bool(altered(self._workspace.project.rules))
        first = {_AS_IT_STANDS: f"{mill.name if mill else ANY_MILL} (changed)"} if changed else {}
        self.offer({**first, **labels})
        self.key = _AS_IT_STANDS if changed else mill


class MillTab(QWidget):
    """The mill's kerfs, method and limits. The one that is in hand is explained beneath."""

    def __init__(self, workspace: Workspace, mills: Mills) -> None:
        super().__init__()
        self._workspace, self._mills = workspace, mills
        self.state, self.trouble, self.about = Note(soft=False), Note(alarm=True), Note()
        self.sketch = LimitSketch(lambda: workspace.style.inks)
        self._form, self._inputs = QFormLayout(), {}
        self._form.setVerticalSpacing(3)
        for name in MILL_RULES:
            self._inputs[name] = widget = rule_input(workspace, name)
            self._form.addRow(RULES[name].label, widget)
            for part in (widget, self._form.labelForField(widget)):
                part.setProperty("rule", name)
                part.installEventFilter(self)
        self.save = button("Save", self._save, "Keep this mill for your other projects")
        self.more, menu = button("More"), QMenu(self)
        menu.addAction("Save as a new mill…", self._save_as)
        self._for_own = [
            menu.addAction("Rename…", self._rename),
            menu.addAction("Delete…", self._delete),
        ]
        menu.addSeparator()
        menu.addAction("Open a mill's file…", partial(self._try, self._open))
        menu.addAction("Export as a file…", partial(self._try, self._export))
        menu.aboutToShow.connect(mills.refresh)
        self.more.setMenu(menu)
        head, foot = row(self.state, self.save, self.more), row(self.sketch, self.about)
        for layout, wide in ((head, 0), (foot, 1)):
            layout.setStretch(wide, 1)
        foot.setAlignment(self.sketch, Qt.AlignmentFlag.AlignTop)
        self.about.setAlignment(Qt.AlignmentFlag.AlignTop)
        page, scroll = QWidget(), QScrollArea(widgetResizable=True)
        column(page, head, self.trouble, self._form, foot, STRETCH, margin=10)
        scroll.setWidget(page)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        column(self, scroll, margin=0)
        mills.changed.connect(self._follow)
        workspace.restyled.connect(self._follow)
        self._explain("kerf")
        self._follow()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusIn, QEvent.Type.Enter):
            self._explain(watched.property("rule"))
        return False

    def _explain(self, name: str) -> None:
        self.about.say(RULES[name].help)
        self.sketch.draw(name)

    def _follow(self) -> None:
        rules, mills = self._workspace.project.rules, self._mills
        changed = altered(rules)
        kept = rules.mill is None or rules.mill in mills.known
        how = ", changed" if changed else "" if kept else ", only in this project"
        self.state.say((rules.mill.name if rules.mill else ANY_MILL) + how)
        self.save.setText("Save" if mills.own else "Save…")
        self.save.setEnabled(bool(changed) or not mills.own)
        for action in self._for_own:
            action.setEnabled(mills.own)
        for name, widget in self._inputs.items():
            label = self._form.labelForField(widget)
            font = self.font()
            font.setBold(name in changed)
            label.setFont(font)
        faults = [f"a saved mill is left out. {fault}" for fault in mills.saved.faults[:3]]
        self.trouble.say("\n".join(map(sentence, [*contradictions(rules), *faults])))

    def _try(self, act: Callable[[], object]) -> None:
        finish_typing()
        try:
            act()
        except InputError as error:
            self._workspace.complain(str(error) if error.file else sentence(error.cause))

    def _name(self) -> str:
        mill = self._mills.mill
        return mill.name if mill and mill not in BUILT_IN else "My mill"

    def _save(self) -> None:
        if self._mills.own:
            self._try(partial(self._mills.save, self._name()))
        else:
            self._save_as()

    def _save_as(self) -> None:
        finish_typing()
        about = "It will be in the list of mills for all your projects."
        Form(self, "Save the mill", about, {"Name": self._name()}, self._mills.save)

    def _rename(self) -> None:
        Form(self, "Rename the mill", "", {"Name": self._name()}, self._mills.rename)

    def _delete(self) -> None:
        box = QMessageBox(QMessageBox.Icon.Question, "Delete the mill", "", parent=self)
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setText(f"Delete “{self._name()}” from your mills? Projects that use it keep it.")
        delete = box.addButton("Delete", QMessageBox.ButtonRole.DestructiveRole)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        delete.clicked.connect(lambda: self._try(self._mills.delete))
        box.open()

    def _open(self) -> None:
        if path := ask_which(self._workspace, "Open a mill", f"Mill (*{files.EXTENSION})"):
            choose_mill(self._workspace.document, files.read_mill(path))

    def _export(self) -> None:
        rules = self._workspace.project.rules
        name = rules.mill.name if rules.mill and not altered(rules) else self._name()
        if path := ask_where(self._workspace, "Export the mill", name, {"mill": "Mill"}):
            files.write_mill(mill_of(name, rules), path)
            self._workspace.told.emit(f"Wrote {path}")
