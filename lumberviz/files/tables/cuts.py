"""A product's grain, heart and place: from their own columns, or from its grade and its name."""

from collections.abc import Mapping

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.account import quoted
from lumberviz.files.tables.cells import Record
from lumberviz.files.tables.columns import Layout
from lumberviz.files.tables.headers import is_one, key_of, phrases
from lumberviz.files.tables.sizes import Say
from lumberviz.model.errors import InputError
from lumberviz.model.products import GRAINS, HEARTS, PLACES

_LABELS = {"grain": GRAINS, "heart": HEARTS, "place": PLACES}
_NEGATIONS = phrases(vocabulary.NEGATIONS)


def cut_of(record: Record, layout: Layout, texts: Mapping[str, str], say: Say) -> dict[str, str]:
    """The three fields. One that has no column is looked for in `texts`, such as the grade."""
    cut = {}
    for field, labels in _LABELS.items():
        if field in layout.columns:
            cut[field] = _in_cell(field, record.text(field), say)
            continue
        found = [(where, *pair) for where, text in texts.items() for pair in named_in(field, text)]
        choices = {choice for _, choice, _ in found}
        for where, choice, words in found:
            if len(choices) == 1:
                cut[field] = choice
                say("understood", f'"{words}" in the {where} is enforced as {labels[choice]}')
            else:
                say("unused", f'not enforced: "{words}", since the row names more than one {field}')
    return cut


def _in_cell(field: str, text: str, say: Say) -> str:
    if not text.strip(" -–—") or is_one(text, vocabulary.ANY):
        return ""
    for choice, (telling, alone) in vocabulary.CUT_WORDS[field].items():
        if is_one(text, f"{choice}, {telling}, {alone}"):
            if text != choice:
                say("understood", f"{quoted([text])} means {_LABELS[field][choice]}")
            return choice
    choices = ", ".join(vocabulary.CUT_WORDS[field])
    raise InputError(f"{field} {quoted([text])} is not one of {choices} or any", field=field)


def named_in(field: str, text: str) -> list[tuple[str, str]]:
    """Each choice that a text names and does not deny, with its words."""
    padded = f" {key_of(text)} "
    found = {}
    for choice, (telling, alone) in vocabulary.CUT_WORDS[field].items():
        if text and is_one(text, alone) and is_one(text, vocabulary.CUTS_AS_GRADES):
            found[choice] = padded.strip()
        for phrase in phrases(telling):
            before, named, _ = padded.partition(f" {phrase} ")
            if named and before.rpartition(" ")[2] not in _NEGATIONS:
                found[choice] = max(phrase, found.get(choice, ""), key=len)
    if field == "grain" and found and any(f" {p} " in padded for p in phrases(vocabulary.MIXED)):
        return []
    return list(found.items())


def unexplained(text: str, cut: Mapping[str, str]) -> str:
    """What is left of a text without the words for a cut that is kept to."""
    padded = f" {key_of(text)} "
    for field, choice in cut.items():
        for phrase in (words for own, words in named_in(field, text) if own == choice):
            padded = padded.replace(f" {phrase} ", " ")
    return text if padded.strip() == key_of(text) else padded.strip()
