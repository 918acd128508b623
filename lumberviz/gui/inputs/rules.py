"""The sawing rules as forms, made from the rules' own declarations."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QFont
from PySide6.QtWidgets import QCheckBox, QFormLayout, QFrame, QLabel, QScrollArea, QWidget

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import STRETCH, Choice, Field, as_tip, button, column
from lumberviz.model.rules import MILL_RULES, RULES, Rules
from lumberviz.model.units import DENOMINATORS


def rule_input(workspace: Workspace, name: str) -> QWidget:
    """A widget that shows and edits one rule."""
    rule = RULES[name]

    def set_to(value: Any) -> None:
        workspace.document.change(
            f"set {rule.label.lower()}", rules=replace(workspace.project.rules, **{name: value})
        )

    widget: Field | Choice | QCheckBox
    if rule.kind == "choice":
        widget = Choice(rule.choices, set_to)
    elif rule.kind == "switch":
        widget = QCheckBox(rule.label)
        widget.clicked.connect(set_to)
    else:
        widget = Field(
            lambda text: set_to(
                rule.parse(name, text or "0" * (not rule.unset), workspace.units.across)
            ),
            rule.help,
        )
        widget.setPlaceholderText(rule.unset)

    def follow() -> None:
        value = getattr(workspace.project.rules, name)
        if isinstance(widget, Choice):
            widget.key = value
        elif isinstance(widget, QCheckBox):
            widget.setChecked(value)
        else:
            widget.show_value(rule.text(value, workspace.units))
        widget.setAccessibleName(rule.label_in(workspace.units))

    widget.setObjectName(name)
    widget.setToolTip(as_tip(rule.help))
    workspace.document.terms_changed.connect(follow)
    follow()
    return widget


def _set_units(workspace: Workspace, name: str, value: Any) -> None:
    workspace.document.change("change the units", units=replace(workspace.units, **{name: value}))


def units_choice(workspace: Workspace) -> Choice:
    """A list that shows and sets the units."""
    units = Choice(
        {False: "mm and m", True: "inches and feet"}, partial(_set_units, workspace, "imperial")
    )
    units.setObjectName("units")
    workspace.restyled.connect(lambda: setattr(units, "key", workspace.units.imperial))
    return units


class RulesTab(QScrollArea):
    """Every rule but the mill's, and how numbers are shown."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._form, group = workspace, QFormLayout(), ""
        self._form.setVerticalSpacing(3)
        self._labels: dict[str, QLabel] = {}
        for name, rule in RULES.items():
            if name in MILL_RULES:
                continue
            if rule.group != group:
                group = rule.group
                self._heading(group)
            if rule.kind != "switch":
                self._labels[name] = QLabel()
            self._form.addRow(self._labels.get(name, ""), rule_input(workspace, name))
        self._heading("Display")
        self.currency = Field(
            lambda text: _set_units(workspace, "currency", text.strip()), "Such as $, € or kr"
        )
        self.fraction = Choice(
            {n: f"1/{n} in" for n in DENOMINATORS}, partial(_set_units, workspace, "denominator")
        )
        self._form.addRow("Currency sign", self.currency)
        self._form.addRow("Show inches to", self.fraction)
        page = QWidget()
        column(
            page, self._form, button("Switch all these rules off", self._reset), STRETCH, margin=10
        )
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        workspace.restyled.connect(self._follow)
        self._follow()

    def _heading(self, text: str) -> None:
        label, bold = QLabel(text), QFont()
        bold.setBold(True)
        label.setFont(bold)
        label.setContentsMargins(0, 8 if self._form.rowCount() else 0, 0, 0)
        self._form.addRow(label)

    def _follow(self) -> None:
        for name, label in self._labels.items():
            label.setText(RULES[name].label_in(self._workspace.units))
        self.currency.show_value(self._workspace.units.currency)
        self.fraction.key = self._workspace.units.denominator

    def _reset(self) -> None:
        rules = self._workspace.project.rules
        mill = {name: getattr(rules, name) for name in ("mill", *MILL_RULES)}
        self._workspace.document.change("switch the rules off", rules=Rules(**mill))
