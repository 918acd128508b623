"""Mills: named sets of kerfs, method and limits. None stands for any mill, which has no limits."""

from dataclasses import replace
from typing import Any

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.rules import LIMITS, MILL_RULES, RULES, Mill, Rules
from lumberviz.model.units import Units

ANY_MILL = "Any mill"
NAME_LENGTH = 40


def mill_name(name: object) -> str:
    """A name that is fit for a mill."""
    if not isinstance(name, str) or not (words := " ".join(name.split())):
        raise InputError("a mill needs a name")
    if len(words) > NAME_LENGTH:
        raise InputError(f"a mill's name is above the limit of {NAME_LENGTH} letters")
    if not words.isprintable():
        raise InputError("a mill's name cannot hold characters that do not print")
    return words


def name_key(name: str) -> str:
    """Equal for names that differ only in case, spaces and hyphens."""
    return "".join(name.casefold().replace("-", " ").replace("_", " ").split())


def _own(rules: Rules) -> dict[str, Any]:
    return {name: getattr(rules, name) for name in MILL_RULES}


def mill_of(name: str, rules: Rules) -> Mill:
    """The mill that `rules` describe."""
    return Mill(mill_name(name), Rules(**_own(rules)))


def lifted(rules: Rules, *names: str) -> Rules:
    """`rules` without some of the mill's limits."""
    off: dict[str, Any] = dict.fromkeys(names)
    return replace(rules, **off)


def on_mill(rules: Rules, mill: Mill | None) -> Rules:
    """`rules` with a mill's values. Any mill lifts the limits, and leaves the kerfs and method."""
    if mill is None:
        return replace(lifted(rules, *LIMITS), mill=None)
    return replace(rules, mill=mill, **_own(mill.rules))


def altered(rules: Rules) -> list[str]:
    """The rules that are no longer as the mill was saved."""
    saved = on_mill(rules, rules.mill)
    return [name for name in MILL_RULES if getattr(rules, name) != getattr(saved, name)]


def mill_title(rules: Rules, units: Units) -> str:
    """The mill's name, with what has been changed."""
    changes = ", ".join(rules.worded(name, units) for name in altered(rules))
    return (rules.mill.name if rules.mill else ANY_MILL) + f", but with {changes}" * bool(changes)


# The first limit cannot be met if it is above the second, and this follows.
_CLASHES = (
    ("min_top", "max_log", "no log can be sawn"),
    ("min_set", "max_log", "the blade never reaches the log"),
    ("min_face", "max_log", "no log can be turned onto a sawn face"),
    ("min_face", "max_cut", "no log can be turned onto a sawn face"),
)


def contradictions(rules: Rules) -> list[str]:
    """Where one limit rules out what another asks for."""

    def named(name: str) -> str:
        return f"the {RULES[name].label.lower()}, {limits.worded(getattr(rules, name))},"

    found = {
        result: f"{named(least)} is more than {named(most)} so {result}"
        for least, most, result in _CLASHES
        if getattr(rules, most) and (getattr(rules, least) or 0) > getattr(rules, most)
    }
    return list(found.values())


def _built_in(name: str, **typed: str) -> Mill:
    return Mill(name, Rules(**{key: RULES[key].parse(key, text) for key, text in typed.items()}))


# fmt: off
SMALL_BAND_MILL = _built_in(
    "Small band mill", kerf="1/8in", method="cant",
    max_log="28in", max_cut="22in", min_set="1in", min_face="5in", max_edge="0")
BUILT_IN = (
    SMALL_BAND_MILL,
    _built_in(
        "Large band mill", kerf="1/8in", method="cant", edger_kerf="3/16in",
        max_log="36in", max_cut="28in", min_set="1in", min_face="6in", max_edge="2.5in"),
    _built_in(
        "Chainsaw mill", kerf="3/8in", method="live",
        max_log="32in", min_top="8in", max_cut="32in", max_edge="0"),
    _built_in(
        "Circular mill", kerf="9/32in", method="around", edger_kerf="1/4in",
        max_log="32in", min_top="8in", max_cut="21in", min_set="2in", min_face="6in",
        max_edge="4in"),
    _built_in(
        "Gang line", kerf="3.6mm", method="cant", edger_kerf="4.4mm",
        max_log="550mm", min_top="120mm", min_face="75mm", max_edge="75mm", blades="12"),
)
# fmt: on
