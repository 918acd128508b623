"""The sawing rules, each declared once.

The form in the window, the command-line option, the keyword of `solve` and the entry in a
project file are all made from these declarations.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal, NamedTuple

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.methods import METHODS
from lumberviz.model.methods.method import Method
from lumberviz.model.units import (
    M3_PER,
    Units,
    decimal,
    parse_length,
    parse_number,
    parse_volume_price,
)

Kind = Literal["size", "percent", "money", "count", "switch", "choice"]


@dataclass(frozen=True)
class Rule:
    """What there is to know about one rule. `unset` and `zero` are words for None and for 0.

    A price `by_volume` is kept per cubic metre, and shown per the user's unit.
    """

    label: str
    group: str
    kind: Kind
    help: str
    most: float = 0.0
    least: float = 0.0
    unset: str = ""
    zero: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    by_volume: bool = False

    def label_in(self, units: Units) -> str:
        """The label, with the unit that a price is for."""
        return f"{self.label}, per {units.cube}" if self.by_volume else self.label

    def checked(self, name: str, value: Any) -> Any:
        """`value` in its stored form, or an error that says why it makes no sense."""
        words = name.replace("_", " ")
        if value is None and self.unset:
            return None
        if self.kind == "size":
            return limits.length(value, name, self.most, self.least)
        if self.kind == "money":
            return limits.price(value, name)
        if self.kind == "percent":
            if not 0 <= limits.number(value, name) <= self.most:
                raise InputError(
                    f"{words} {value:g}% is not between 0% and {self.most:g}%", field=name
                )
            return float(value)
        if self.kind == "count":
            count = limits.number(value, name)
            if not (count.is_integer() and self.least <= count <= self.most):
                span = f"from {self.least:g} to {self.most:g}"
                raise InputError(f"{words} {count:g} is not a whole number {span}", field=name)
            return int(count)
        options = list(self.choices) if self.kind == "choice" else [True, False]
        if value not in options:
            listed = ", ".join(map(str, options))
            raise InputError(f'{words} "{value}" is not one of {listed}', field=name)
        return value if self.kind == "choice" else bool(value)

    def parse(self, name: str, text: str, unit: str = "mm") -> Any:
        """Read what a user typed. A bare length is in `unit`, and with inches go cubic feet."""
        text = text.strip()
        if self.unset and text.lower() in ("", "none", self.unset):
            return None
        if self.zero and text.lower() == self.zero:
            return 0.0
        if self.kind == "size":
            return self.checked(name, parse_length(text, unit, name))
        if self.kind == "choice":
            return self.checked(name, text.lower())
        if self.by_volume:
            return self.checked(name, parse_volume_price(text, Units(unit == "in").cube, name))
        digits = text.removesuffix("%") if self.kind == "percent" else text
        return self.checked(name, parse_number(digits, name))

    def text(self, value: Any, units: Units) -> str:
        """`value` as `parse` reads it."""
        if value is None:
            return ""
        if self.kind == "size":
            return self.zero if self.zero and not value else units.exactly(value)
        if self.kind == "percent":
            return f"{decimal(value)}%"
        if self.by_volume:
            return decimal(value * M3_PER[units.cube], 4)
        return decimal(value, 6) if self.kind == "money" else str(value)


def _rule(default: Any, label: str, group: str, kind: Kind, help: str, **more: Any) -> Any:
    return field(default=default, metadata={"rule": Rule(label, group, kind, help, **more)})


class Mill(NamedTuple):
    """A mill as it was saved: its name, and the rules of the group "Mill"."""

    name: str
    rules: Rules


@dataclass(frozen=True, kw_only=True)
class Rules:
    """How a stem may be cut. Lengths are millimetres, and shares are percentages.

    `mill` is where the mill's rules were taken from. It gives them a name, and decides nothing.
    """

    mill: Mill | None = None

    # fmt: off
    kerf: float = _rule(
        0.0, "Kerf", "Mill", "size", "What every cut along the grain removes.", most=50)
    method: str = _rule(
        "free", "Method", "Mill", "choice", "The kind of pattern that the mill can saw.",
        choices={name: method.label for name, method in METHODS.items()})
    edger_kerf: float | None = _rule(
        None, "Edger kerf", "Mill", "size",
        "What the edger or resaw removes between the boards of a flitch.",
        most=50, unset="as kerf")

    max_log: float | None = _rule(
        None, "Largest log", "Mill", "size",
        "The thickest log that fits on the mill, over its bark and at its thickest.",
        least=1, most=limits.DIAMETER, unset="no limit")
    min_top: float | None = _rule(
        None, "Least top", "Mill", "size",
        "The smallest log worth loading: its small end, under the bark.",
        most=limits.DIAMETER, unset="no limit")
    max_cut: float | None = _rule(
        None, "Widest cut", "Mill", "size",
        "The widest wood, with its bark, that the main saw can pass through.",
        least=1, most=limits.DIAMETER, unset="no limit")
    min_set: float | None = _rule(
        None, "Lowest set", "Mill", "size",
        "The nearest that the blade comes to the bed, so the last piece is at least this thick.",
        most=1000, unset="no limit")
    min_face: float | None = _rule(
        None, "Least resting face", "Mill", "size",
        "The narrowest sawn face that a turned log or cant may rest on.",
        most=limits.DIAMETER, unset="no limit")
    max_edge: float | None = _rule(
        None, "Thickest to edge", "Mill", "size",
        "The thickest piece that goes to the edger; a thicker one goes back on the main saw. "
        "0 is no edger: flitches are stood on the mill and edged in stacks.",
        most=limits.DIAMETER, unset="no limit", zero="no edger")
    blades: int | None = _rule(
        None, "Gang blades", "Mill", "count",
        "A cant goes once through a gang of this many blades, so it takes no more cuts than that.",
        least=1, most=200, unset="no limit")

    crosscut: float = _rule(
        0.0, "Cross-cut kerf", "Saw", "size", "What every cut across the stem removes.", most=100)
    trim: float = _rule(0.0, "Trim", "Saw", "size", "Extra length on every log.", most=2000)
    cut_cost: float = _rule(
        0.0, "Cost per cut", "Saw", "money", "What one cut along the grain costs.")
    symmetric: bool = _rule(
        False, "Symmetric patterns", "Saw", "switch", "Keep patterns symmetric about the pith.")
    short_boards: bool = _rule(
        False, "Short boards", "Saw", "switch",
        "Also take boards shorter than their log: from its taper, or end to end.")

    bark: float = _rule(
        0.0, "Bark", "Log", "size", "Bark thickness, taken off each side.", most=500)
    bark_share: float = _rule(
        0.0, "Bark by diameter", "Log", "percent",
        "More bark on each side, as a share of the diameter: the b in a + b × diameter.", most=25)
    wane: float = _rule(
        0.0, "Wane", "Log", "percent",
        "The share of its thickness and of its width that a board's corner may lack.", most=50)
    core: float | None = _rule(
        None, "Knotty core", "Log", "size",
        "Diameter of the knotty core around the pith, which clear products stay out of.",
        most=limits.DIAMETER, unset="none")
    single_log: bool = _rule(
        False, "Saw as one log", "Log", "switch", "Saw the stem whole, with no cross-cut.")

    roundwood: float = _rule(
        0.0, "Roundwood", "Other products", "money",
        "Price of an unsawn top, sold as pulp or firewood, by solid volume: 40/m3 or 1.10/ft3.",
        by_volume=True)
    chips: float = _rule(
        0.0, "Chips", "Other products", "money",
        "Price of all wood that is neither lumber nor roundwood, by solid volume: 20/m3 or "
        "0.55/ft3.", by_volume=True)
    width_step: float = _rule(
        10.0, "Random-width step", "Other products", "size",
        "Random widths and slabs are measured in these steps, up from their least width.",
        least=1, most=500)

    grid: float | None = _rule(
        None, "Grid across", "The paper's grid", "size",
        "Place boards on the paper's grid, with sizes and kerf rounded up to it.",
        least=0.01, most=500, unset="true sizes")
    step: float | None = _rule(
        None, "Step along", "The paper's grid", "size",
        "Start logs only at multiples of this distance from the butt.",
        least=1, most=10_000, unset="true sizes")
    # fmt: on

    def __post_init__(self) -> None:
        for name, rule in RULES.items():
            object.__setattr__(self, name, rule.checked(name, getattr(self, name)))

    @property
    def sawing(self) -> Method:
        """The method that `method` names."""
        return METHODS[self.method]

    @property
    def edging_kerf(self) -> float:
        """The kerf between the boards of one flitch. With no edger it is the main saw's."""
        return self.kerf if self.edger_kerf is None or self.max_edge == 0 else self.edger_kerf

    def changed(self) -> dict[str, Any]:
        """The rules that are not at their defaults."""
        values = ((item, getattr(self, item.name)) for item in _DECLARED)
        return {item.name: value for item, value in values if value != item.default}

    def unpriced(self) -> Rules:
        """These rules without their prices and costs."""
        none: dict[str, Any] = {name: 0 for name, rule in RULES.items() if rule.kind == "money"}
        return replace(self, **none)

    def worded(self, name: str, units: Units) -> str:
        """A few words for one rule as it stands."""
        rule, value = RULES[name], getattr(self, name)
        label = rule.label.lower()
        if rule.kind == "choice":
            return f"{value} sawing"
        if rule.kind == "switch":
            return label
        if value is None:
            return f"no limit on {label}" if name in LIMITS else f"{label} {rule.unset}"
        if rule.by_volume:
            return f"{label} {units.money(value * M3_PER[units.cube])} per {units.cube}"
        shown = units.money(value) if rule.kind == "money" else rule.text(value, units)
        return shown if shown == rule.zero else f"{label} {shown}"

    def in_force(self, units: Units) -> list[str]:
        """A few words for each rule that is switched on, but for those that a named mill has."""
        named = MILL_RULES if self.mill else ()
        return [self.worded(name, units) for name in self.changed() if name not in named]


_DECLARED = [item for item in fields(Rules) if item.metadata]
RULES: dict[str, Rule] = {item.name: item.metadata["rule"] for item in _DECLARED}
MILL_RULES = tuple(name for name, rule in RULES.items() if rule.group == "Mill")
LIMITS = tuple(name for name in MILL_RULES if RULES[name].unset == "no limit")
