"""All that one place of a pattern may hold, as one piece for the kernels."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lumberviz.model.runs import HAIR, span_of
from lumberviz.solver.log.pattern import Row
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.tables import Pin

#: The span that each stretch of a berth has room for.
Rooms = tuple[float, ...]
_KEPT = 32


class Rows(NamedTuple):
    """`prices` has a piece for each of `rows`, in the berths that have these `rooms`.

    The first are the single boards of the catalogue, which keep their numbers.
    """

    rooms: tuple[Rooms, ...]
    rows: tuple[Row, ...]
    prices: Prices

    @classmethod
    def of(cls, prices: Prices, rooms: tuple[Rooms, ...]) -> Rows:
        """The rows for berths. Logs that have the same share them, and so their tables."""
        rows: Rows | None = prices.rows.get(rooms)
        if rows is None:
            if len(prices.rows) >= _KEPT:
                prices.rows.clear()
            rows = prices.rows[rooms] = _rows(prices, rooms)
        return rows


def spans_of_runs(prices: Prices) -> set[float]:
    """The spans of the runs that pay, and of those that hold pinned boards."""
    spans = {run.span for family in prices.families for run in family.runs.runs}
    return spans | {span for span, _ in _pinned_runs(prices)}


def _pinned_places(prices: Prices) -> dict[Pin, list[int]]:
    places = defaultdict(list)
    for pin in prices.pins:
        places[pin._replace(piece=0)].append(pin.piece)
    return places


def _pinned_runs(prices: Prices) -> Iterator[tuple[float, tuple[int, ...]]]:
    """The pinned boards of each place, alone and with each run that may follow them."""
    lengths, crosscut = prices.catalogue.pieces["length"], prices.catalogue.rules.crosscut
    for pinned in _pinned_places(prices).values():
        kin = (family for family in prices.families if family.pieces.issuperset(pinned))
        for more in dict.fromkeys(r for f in kin for r in ((), *(r.boards for r in f.runs.runs))):
            boards = sorted([*pinned, *more], key=lambda piece: -lengths[piece])
            yield span_of(lengths[boards].tolist(), crosscut), tuple(boards)


def _rows(prices: Prices, rooms: tuple[Rooms, ...]) -> Rows:
    pieces = prices.catalogue.pieces
    sections: dict[float, list[int]] = defaultdict(list)
    for section, (room, *others) in enumerate(rooms):
        if not others:
            sections[room].append(section)
    own = [sections[length] for length in pieces["length"].tolist()]
    found: dict[tuple[Row, int], None] = {(((n,),), s[0]): None for n, s in enumerate(own)}
    found |= {(((n,),), section): None for n, s in enumerate(own) for section in s[1:]}
    spans = sorted(sections)
    for shorter, span in zip([0.0, *spans], spans, strict=False):
        for run in (family.runs.within(span) for family in prices.families):
            if run.boards[1:] and run.span > shorter + HAIR:
                found |= {((run.boards,), section): None for section in sections[span]}
    for span, held in _pinned_runs(prices):
        fitting = next((room for room in spans if room >= span - HAIR), 0.0)
        found |= {((held,), section): None for section in sections.get(fitting, ())}
    # Of the berths that hold the same row, the first has the most wood.
    parted: dict[Row, int] = {}
    for section, parts in enumerate(rooms):
        for family in prices.families if parts[1:] else ():
            row = tuple(family.runs.within(room).boards for room in parts)
            if sum(map(bool, row)) > 1:
                parted.setdefault(row, section)
    rows, numbers = zip(*found, *parted.items(), strict=True)
    boards = [[piece for run in row for piece in run] for row in rows]
    firsts, every = np.cumsum([0, *map(len, boards)])[:-1], np.concatenate(boards)
    joined = pieces[every[firsts]]
    joined["section"] = numbers
    joins = {"length": np.add, "wane": np.minimum, "clear": np.logical_or, "needs": np.bitwise_or}
    for field, join in joins.items():
        joined[field] = join.reduceat(pieces[field][every], firsts)
    pins = []
    for place, pinned in _pinned_places(prices).items():
        wanted = Counter(pinned)
        holding = [n for n, own in enumerate(boards) if pinned[0] in own and wanted <= Counter(own)]
        pins += [place._replace(piece=number) for number in holding or wanted]
    gains = np.add.reduceat(prices.gains[every], firsts)
    return Rows(rooms, rows, prices.with_pieces(joined, gains).with_pins(pins))
