"""Columns that are lined up with spaces, as programs print them."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator

from lumberviz.model.errors import InputError

_RULE = re.compile(r"[-=_+ ]*")
_BETWEEN_GAPS = re.compile(r"\S+(?: \S+)*")
# A unit, a bracket or a fraction stays with what stands before it.
_BETWEEN_SPACES = re.compile(
    r'"[^"]{1,200}"(?!\S)|\S+(?: (?:[(\[]\S+|\d+/\d+\S*|mm|cm|m|in|ft)(?!\S))*'
)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_LINES_SEEN = 60
LONGEST_LINE = 10_000


def is_aligned(sample: str, separator: str) -> bool:
    """Whether spaces part the cells, rather than the likeliest `separator`."""
    lines = [line.strip() for line in sample.splitlines() if not _RULE.fullmatch(line)]
    lines = lines[:_LINES_SEEN]
    parted = [line for line in lines if separator in _DECIMAL_COMMA.sub("", line)]
    if len(lines) < 2 or len(parted) >= len(lines) / 2:
        return False
    # A header with as many commas as most rows have shows that theirs are not decimal ones.
    usual = Counter(line.count(separator) for line in lines).most_common(1)[0][0]
    gaps = sum("  " in line for line in lines) > len(lines) / 2
    if not gaps and any(line.count(separator) == usual for line in parted):
        return False
    return sum(len(_BETWEEN_SPACES.findall(line)) > 1 for line in lines) > len(lines) / 2


def split_aligned(lines: list[str], file: str) -> Iterator[list[str]]:
    """The cells of each line. In a line that lacks some, each goes to the column it stands in."""
    for number, line in enumerate(lines, 1):
        if len(line) > LONGEST_LINE:
            cause = f"the row is above the limit of {LONGEST_LINE:,} characters"
            raise InputError(cause, file=file, row=number)
    lines = ["" if _RULE.fullmatch(line) else line.expandtabs() for line in lines]
    seen = [line for line in lines if line][:_LINES_SEEN]
    votes = Counter[int]()
    for line in seen:
        wide, narrow = (len(way.findall(line)) for way in (_BETWEEN_GAPS, _BETWEEN_SPACES))
        votes.update({narrow: 2} | {wide: 3})
    width = max(votes, key=lambda count: (count > 1, votes[count], count), default=1)
    # A header may have more cells than most rows, where a column is mostly empty.
    for line in seen:
        cells = _BETWEEN_GAPS.findall(line)
        if len(cells) >= width:
            width = len(cells) if all(cell[0].isalpha() for cell in cells) else width
            break

    full = [row for line in seen if len(row := list(_BETWEEN_GAPS.finditer(line))) == width]
    spans = [
        (min(cell.start() for cell in column), max(cell.end() for cell in column))
        for column in zip(*full, strict=True)
    ]
    return (_placed(_split(line, width, spans), spans) for line in lines)


def _split(line: str, width: int, spans: list[tuple[int, int]]) -> list[re.Match[str]]:
    """At gaps, or at single spaces too where that gives a line the cells that it lacks."""
    wide = list(_BETWEEN_GAPS.finditer(line))
    if len(wide) >= width:
        return wide
    starts = [start for start, _ in spans]
    if (
        wide[1:]
        and spans
        and all(
            bisect_left(starts, cell.end()) <= bisect_left(starts, cell.start() + 1)
            for cell in wide
        )
    ):
        return wide  # No cell reaches into the next column.
    narrow = list(_BETWEEN_SPACES.finditer(line))
    return narrow if len(narrow) == width or all(c[0][0].isdigit() for c in narrow) else wide


def _placed(cells: list[re.Match[str]], spans: list[tuple[int, int]]) -> list[str]:
    texts = [cell[0][1:-1] if re.fullmatch('"[^"]*"', cell[0]) else cell[0] for cell in cells]
    if not 1 < len(cells) < len(spans):
        return texts
    row: list[str] = []
    for cell, text in zip(cells, texts, strict=True):
        while len(row) + 1 < len(spans) and _overlap(cell, spans[len(row) + 1]) > _overlap(
            cell, spans[len(row)]
        ):
            row.append("")
        row.append(text)
    return row


def _overlap(cell: re.Match[str], span: tuple[int, int]) -> int:
    """Negative where they lie apart."""
    return min(cell.end(), span[1]) - max(cell.start(), span[0])
