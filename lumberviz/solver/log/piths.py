"""Where the pith lies for the boards of each berth."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lumberviz.model import runs
from lumberviz.solver.kernels.records import PITH, SECTORS, Floats, Records
from lumberviz.solver.log.berths import Berths
from lumberviz.solver.log.pattern import Berth
from lumberviz.solver.log.section import GRAIN_MARGIN


def middles(berths: Berths) -> list[list[float]]:
    """For each berth, the heights at which the grain of a board in it may be judged."""
    catalogue, found = berths.prices.catalogue, [set[float]() for _ in berths.each]
    pieces, rows = catalogue.pieces, berths.rows.rows if berths.rows else ()
    for number in np.flatnonzero(pieces["needs"][: len(rows)] & SECTORS):
        section = pieces["section"][number]
        for run, stretch in zip(rows[number], berths.each[section], strict=True):
            places = runs.along(
                pieces["length"][list(run)].tolist(), catalogue.rules.crosscut, stretch
            )
            found[section].update(sum(place) / 2 for place in places)
    return [
        sorted(own) or [sum(berth[0]) / 2] for own, berth in zip(found, berths.each, strict=True)
    ]


def as_piths(
    paths: Sequence[tuple[Floats, Floats]],
    heights: Floats,
    berths: Sequence[Berth],
    judged: Sequence[Sequence[float]],
) -> Records:
    """The kernels' rows for piths that have each of these x and y at some heights."""
    rows: list[tuple[float, ...]] = []
    for xs, ys in paths:
        if not (np.ptp(xs) or np.ptp(ys)):
            rows.append((-1, xs[0], ys[0], xs[0], xs[0], ys[0], ys[0], GRAIN_MARGIN))
            continue
        for section, berth in enumerate(berths):
            where = np.clip(heights, berth[0][0], berth[-1][1])
            x, y = (np.interp(where, heights, part) for part in (xs, ys))
            box = x.min(), x.max(), y.min(), y.max()
            at = (np.interp(judged[section], heights, part) for part in (xs, ys))
            rows += [(section, *point, *box, GRAIN_MARGIN) for point in zip(*at, strict=True)]
    return np.array(list(dict.fromkeys(rows)), PITH)
