"""The headings within a price list, and what they say of the rows under them."""

import re
from dataclasses import dataclass, replace

from lumberviz.files.tables import vocabulary
from lumberviz.files.tables.headers import Basis, is_one, key_of, mentioned
from lumberviz.files.tables.layout import Layout, Row, is_words, line_of
from lumberviz.files.tables.price_columns import stated_bases
from lumberviz.files.tables.quantities import FOOTNOTE_MARKS, find_size
from lumberviz.files.tables.sheets import Cell
from lumberviz.model.errors import InputError

_LONGEST_HEADING = 12
_GRADES = f"{vocabulary.CUTS}, {vocabulary.GRADES}"
_NO_SPECIES = ", ".join([vocabulary.GOODS, _GRADES, vocabulary.PRICE_WORDS, "quarter, each"])


@dataclass(frozen=True)
class Section:
    """What the headings above a row say of it."""

    species: str = ""
    grade: str = ""
    basis: Basis | None = None


def is_heading(cells: list[Cell]) -> bool:
    """Whether a row of a price list is a heading or a note, and not a product with no price."""
    size = find_size(line_of(cells)) if is_words(cells) else None
    return is_words(cells) and not (size and not size.rest)


def sections_of(layout: Layout) -> tuple[dict[int, Section], list[Row]]:
    """The section of each row that is a product, by its number, and the rows that are not."""
    headings = [row for row in layout.rows if is_heading(row[1])]
    texts = {number: text for number, cells in headings if not _is_note(text := line_of(cells))}
    by_species = any(mentioned(text, vocabulary.SPECIES) for text in texts.values())
    section, fresh = Section(), True
    title = line_of(layout.titles[-1][1]) if layout.titles else ""
    if by_species and mentioned(title, vocabulary.SPECIES):
        section = Section(_species(title, ""))
    whole = section
    found, skipped = {}, {number for number, _ in headings}
    for number, _ in layout.rows:
        if number in texts:
            text = texts[number]
            species = _species(text, section.species) if by_species else ""
            if species != section.species:
                section = section if fresh else Section()
            elif not fresh:
                section = whole
            new, fresh = species != section.species, True
            bases = stated_bases(text)
            if len({basis.unit for basis in bases}) > 1:
                cause = "the heading gives more than one basis for its prices"
                raise InputError(cause, file=layout.sheet.file, row=number)
            section = replace(
                section,
                species=species,
                grade=mentioned(text, _GRADES) or section.grade,
                basis=bases[0] if bases else section.basis,
            )
            # The basis in a species' heading holds for its subheadings too.
            whole = replace(section, grade="") if new else whole
        elif number not in skipped:
            found[number], fresh = section, False
    return found, headings


def marked_bases(rows: list[Row]) -> dict[str, Basis]:
    """The basis that a footnote gives to the prices that bear its mark."""
    found = {}
    for _, cells in rows:
        text = line_of(cells)
        mark = text[: len(text) - len(text.lstrip(FOOTNOTE_MARKS))]
        if mark and (bases := stated_bases(text)):
            found[mark] = bases[0]
    return found


def _is_note(text: str) -> bool:
    words = key_of(text).split()
    return (
        not words
        or (text[0] in FOOTNOTE_MARKS and text[-1] != text[0])
        or is_one(words[0], vocabulary.NOTES)
        or (len(words) > _LONGEST_HEADING and not stated_bases(text))
    )


def _species(heading: str, before: str) -> str:
    """The words that are left without goods, grades and basis. If none are, the one `before`.

    A species that the vocabulary lacks must not pass for the one above it.
    """
    parts = re.split(r" [-–—] |[,:;()$€£]|\b(?:per|pro|par|por)\b.*", heading[:200], flags=re.I)
    known = [part for part in parts if mentioned(part, vocabulary.SPECIES)]
    words = [word.strip("*=-.") for word in (known or parts)[0].split()]
    kept = [word for word in words if word[:1].isalpha() and not is_one(word, _NO_SPECIES)]
    return " ".join(kept) or before
