"""A stem from breast-height diameter and height, by published taper equations."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.stem import Floats, Stem
from lumberviz.model.units import FOOT

BREAST_HEIGHT = 1300.0
_POWERS = (1, 2, 3, 5, 8, 13, 21, 34)
# Shares of the height at which the stem gets a row: close together in the butt swell.
_ROWS = (0.02, 0.035, 0.08, 0.11, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.78, 0.86, 0.93, 1.0)


class TaperModel(NamedTuple):
    """`shape(shares, breast)` gives diameters, as shares of that at breast height."""

    label: str
    source: str
    shape: Callable[[Floats, float], Floats]
    breast_height: float = BREAST_HEIGHT


def _laasasenaho(coefficients: tuple[float, ...], shares: Floats, breast: float) -> Floats:
    curve = (1 - np.r_[shares, breast][:, None]) ** _POWERS @ coefficients
    return curve[:-1] / curve[-1]


def _max_burkhart(shares: Floats, _: float) -> Floats:
    squared = -3.0257 * (shares - 1) + 1.4586 * (shares**2 - 1)
    squared -= 1.4464 * np.maximum(0.7431 - shares, 0) ** 2
    squared += 39.1081 * np.maximum(0.1125 - shares, 0) ** 2
    return np.sqrt(np.maximum(squared, 0))


def _finnish(label: str, *coefficients: float) -> TaperModel:
    return TaperModel(label, "Laasasenaho (1982), over bark", partial(_laasasenaho, coefficients))


MODELS = {
    "pine": _finnish(
        "Scots pine", 2.1288, -0.63157, -1.6082, 2.4886, -2.4147, 2.3619, -1.7539, 1.0817
    ),
    "spruce": _finnish(
        "Norway spruce", 2.3366, -3.2684, 3.6513, -2.2608, 0, 2.1501, -2.7412, 1.8876
    ),
    "birch": _finnish("Birch", 0.93838, 4.106, -7.8517, 7.8993, -7.5018, 6.3863, -4.3918, 2.1604),
    "loblolly": TaperModel(
        "Loblolly pine, planted", "Max and Burkhart (1976), under bark", _max_burkhart, 4.5 * FOOT
    ),
    "cone": TaperModel("Plain cone", "straight sides", lambda shares, at: (1 - shares) / (1 - at)),
}


def stem_from_taper(model: str, dbh: float, height: float, *, stump: float = 200.0) -> Stem:
    """The stem from stump to tip of a tree whose diameter over bark at breast height is `dbh`.

    `model` is `pine`, `spruce`, `birch`, `loblolly` or `cone`. All sizes are millimetres.
    """
    if model not in MODELS:
        raise InputError(f'the taper model "{model}" is not one of {", ".join(MODELS)}')
    taper = MODELS[model]
    dbh = limits.length(dbh, "diameter", limits.DIAMETER, 10.0)
    height = limits.length(height, "height", limits.LENGTH, 2000.0)
    stump = limits.length(stump, "stump", taper.breast_height)
    rows = {stump, taper.breast_height, height}
    if model != "cone":
        rows.update(
            round(share * height, -1) for share in _ROWS[:-1] if share * height > stump + 50
        )
    heights = np.array(sorted(rows))
    diameters = (dbh * taper.shape(heights / height, taper.breast_height / height)).round(1)
    return Stem(heights.tolist(), np.maximum(diameters, 0).tolist(), name=taper.label)


def bowed(stem: Stem, sweep: float, ovality: float) -> Stem:
    """`stem` bent along y into an even bow, with its second diameter a share smaller."""
    sweep = limits.length(sweep, "sweep", limits.OFFSET)
    heights = set(stem.heights)
    # A bow needs enough rows to be a curve.
    for height in np.linspace(stem.start, stem.end, 9).round(-1)[1:-1].tolist() if sweep else ():
        if min(abs(height - other) for other in heights) > stem.length / 24:
            heights.add(height)
    table = stem.at(sorted(heights))
    share = (table.heights - stem.start) / stem.length
    bow = share * (1 - share)
    second = (table.diameters * (1 - ovality)).round(1) if ovality else table.diameters
    ys = (sweep * bow / (bow.max() or 1)).round(1)
    return stem.reshaped(table._replace(diameters2=second, xs=np.zeros_like(ys), ys=ys))
