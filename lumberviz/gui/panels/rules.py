"""The sawing rules as forms, made from the rules' own declarations."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QFrame, QLabel, QScrollArea, QToolBar, QWidget

from lumberviz.gui.bench import Bench
from lumberviz.gui.widgets import STRETCH, Choice, Field, as_tip, button, column
from lumberviz.model.rules import RULES, Rules
from lumberviz.model.units import DENOMINATORS


def rule_input(bench: Bench, name: str) -> QWidget:
    """A widget that shows and edits one rule."""
    rule = RULES[name]

    def set_to(value: Any) -> None:
        bench.document.change(
            f"set {rule.label.lower()}", rules=replace(bench.project.rules, **{name: value})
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
                rule.parse(name, text or "0" * (not rule.unset), bench.units.across)
            ),
            rule.help,
        )
        widget.setPlaceholderText(rule.unset)

    def follow() -> None:
        value = getattr(bench.project.rules, name)
        if isinstance(widget, Choice):
            widget.key = value
        elif isinstance(widget, QCheckBox):
            widget.setChecked(value)
        else:
            widget.show_value(rule.text(value, bench.units))

    widget.setObjectName(name)
    widget.setAccessibleName(rule.label)
    widget.setToolTip(as_tip(rule.help))
    bench.document.changed.connect(follow)
    follow()
    return widget


def _set_units(bench: Bench, name: str, value: Any) -> None:
    bench.document.change("change the units", units=replace(bench.units, **{name: value}))


def add_basics(bench: Bench, bar: QToolBar) -> None:
    """Put the kerf, the method and the units in a tool bar."""
    units = Choice(
        {False: "mm and m", True: "inches and feet"}, partial(_set_units, bench, "imperial")
    )
    units.setObjectName("units")
    bench.restyled.connect(lambda: setattr(units, "key", bench.units.imperial))
    basics = {
        rule.label: rule_input(bench, name)
        for name, rule in RULES.items()
        if rule.group == "Basics"
    }
    for text, widget in {**basics, "Units": units}.items():
        label = QLabel(text)
        label.setContentsMargins(12, 0, 4, 0)
        widget.setSizePolicy(label.sizePolicy().Policy.Fixed, label.sizePolicy().Policy.Fixed)
        bar.addWidget(label)
        bar.addWidget(widget)


class RulesPanel(QScrollArea):
    """Every other rule, and how numbers are shown."""

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._form, group = bench, QFormLayout(), "Basics"
        self._form.setVerticalSpacing(3)
        for name, rule in RULES.items():
            if rule.group != group:
                group = rule.group
                self._heading(group)
            if group != "Basics":
                self._form.addRow(
                    "" if rule.kind == "switch" else rule.label, rule_input(bench, name)
                )
        self._heading("Display")
        self.currency = Field(
            lambda text: _set_units(bench, "currency", text.strip()), "Such as $, € or kr"
        )
        self.fraction = Choice(
            {n: f"1/{n} in" for n in DENOMINATORS}, partial(_set_units, bench, "denominator")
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
        bench.restyled.connect(self._follow)
        self._follow()

    def _heading(self, text: str) -> None:
        label = QLabel(f"<b>{text}</b>")
        label.setContentsMargins(0, 8 if self._form.rowCount() else 0, 0, 0)
        self._form.addRow(label)

    def _follow(self) -> None:
        self.currency.show_value(self._bench.units.currency)
        self.fraction.key = self._bench.units.denominator

    def _reset(self) -> None:
        rules = self._bench.project.rules
        self._bench.document.change(
            "switch the rules off", rules=Rules(kerf=rules.kerf, method=rules.method)
        )
