"""The straight, round log that saws much as a given one does. It ranks logs, and bounds nothing."""

from __future__ import annotations

import numpy as np

from lumberviz.model.stem import Floats, Stem
from lumberviz.solver.assumptions import STRAIGHT
from lumberviz.solver.stem.bounds import least_between
from lumberviz.solver.stem.candidates import Candidates

# A bend is measured at so many heights at most, for logs from so many places.
_MOST_ROWS, _MOST_PLACES = 48, 128
# How far a saw line may rise along a log, for each millimetre that the log bows.
_TILTS = np.linspace(-2.5, 2.5, 11)[:, None, None]
# The share of the wood that only short boards reach which they are taken to use.
_SHORT_SHARE = 0.5


def like_diameters(wood: Stem, candidates: Candidates, shortest: float | None) -> Floats:
    """In whole millimetres. `shortest` is the least length of log, if boards may be short."""
    heights, starts, ends = wood.table.heights, candidates.starts, candidates.ends
    diameters = np.sqrt(wood.table.diameters * wood.table.diameters2)

    def area(low: Floats, high: Floats) -> Floats:
        return np.pi / 4 * least_between(heights, diameters, low, high) ** 2

    areas = area(starts, ends)
    if shortest:
        at_an_end = np.maximum(area(starts, starts + shortest), area(ends - shortest, ends))
        areas += _SHORT_SHARE * (at_an_end - areas) * shortest / (ends - starts)
    if wood.sweep > STRAIGHT:
        stride = len(candidates.places) // _MOST_PLACES + 1
        groups = candidates.lengths * len(candidates.places) + candidates.origins // stride
        _, own, group = np.unique(groups, return_index=True, return_inverse=True)
        areas *= _share_left(wood, diameters, starts[own], ends[own])[group]
    return np.floor(np.sqrt(areas * 4 / np.pi) + 1e-6)


def _share_left(wood: Stem, diameters: Floats, starts: Floats, ends: Floats) -> Floats:
    """What its bend leaves of each log's least width, seen along the best of a few lines."""
    heights = wood.table.heights
    rows = heights if len(heights) <= _MOST_ROWS else np.linspace(wood.start, wood.end, _MOST_ROWS)
    at = np.vstack([starts, np.clip(rows[:, None], starts, ends), ends])
    along = (at - starts) / (ends - starts)
    radii = np.maximum(np.interp(at, heights, diameters) / 2, 1e-6)
    left = np.ones(len(starts))
    for column in filter(np.any, wood.table.centres):
        centres = np.interp(at, heights, column)
        bow = centres - centres[0] - (centres[-1] - centres[0]) * along
        seen = bow - _TILTS * (abs(bow).max(axis=0) * along)
        widths = ((seen + radii).min(axis=1) - (seen - radii).max(axis=1)).max(axis=0)
        left *= np.clip(widths / (2 * radii.min(axis=0)), 0, 1)
    return left
