"""A stem from breast-height diameter and height, by published taper equations."""

from collections.abc import Callable
from functools import partial
from math import log
from typing import NamedTuple

import numpy as np

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.remarks import remark
from lumberviz.model.stem import Floats, Stem
from lumberviz.model.units import FOOT

BREAST_HEIGHT = 1300.0
_POWERS = (1, 2, 3, 5, 8, 13, 21, 34)
# Shares of the height at which the stem gets a row: close together in the butt swell.
_ROWS = (0.02, 0.035, 0.08, 0.11, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.78, 0.86, 0.93, 1.0)


# From the diameter in cm and the height in m: what to add to the mean curve at 10%, 40% and 70%
# of the height. Laasasenaho's coefficients, as Luke's simulator Metsi has them.
_Corrections = Callable[[float, float], tuple[float, float, float]]
_CORRECTED_AT = np.array([0.1, 0.4, 0.7])
_LARGEST_CORRECTION = 0.1


class TaperModel(NamedTuple):
    """`shape(shares, dbh, height)` gives diameters, as shares of that at breast height."""

    label: str
    source: str
    shape: Callable[[Floats, float, float], Floats]
    breast_height: float = BREAST_HEIGHT


def _pine(d: float, h: float) -> tuple[float, float, float]:
    stout = d / (h - 1.3)
    low = 0.26222 - 0.0016245 * d + 0.010074 * h - 0.15496 * log(h) - 0.45333 / h
    return (
        low + 0.06273 * stout - 0.011971 * stout**2,
        -0.38383 - 0.0055445 * h - 0.014121 * log(d) + 0.17496 * log(h) + 0.62221 / h,
        -0.179 + 0.037116 * stout - 0.12667 * log(d) + 0.18974 * log(h),
    )


def _spruce(d: float, h: float) -> tuple[float, float, float]:
    stout = d / (h - 1.3)
    low = -0.003133 * d + 0.01172 * h - 0.31296 * log(d) + 0.13242 * log(h) - 1.2967 / h
    high = 0.084893 - 0.0064871 * d + 0.012711 * h - 0.01932 * log(d)
    return (
        low + 0.48952 * stout - 0.078688 * stout**2,
        -0.0065534 * d + 0.011587 * h + 0.12598 / h - 0.054213 * stout + 0.011557 * stout**2,
        high - 0.10287 * stout + 0.026841 * stout**2,
    )


def _birch(d: float, h: float) -> tuple[float, float, float]:
    slim = (h - 1.3) / d
    low = 0.59848 + 0.011356 * d - 0.00019947 * d**2 - 0.49612 * log(d) + 0.46137 * log(h)
    middle = -0.96443 + 0.011401 * d - 0.00026 * d**2 + 0.1387 * log(d) + 1.5003 / h
    high = -2.1147 - 0.00011148 * d**2 + 0.79368 * log(d) - 0.5181 * log(h) + 2.9061 / h
    return (
        low - 0.92116 * slim + 0.25182 * slim**2,
        middle + 0.57278 * slim - 0.18735 * slim**2,
        high + 1.6811 * slim - 0.40778 * slim**2,
    )


def _laasasenaho(
    mean: tuple[float, ...], corrections: _Corrections, shares: Floats, dbh: float, height: float
) -> Floats:
    """The species' mean curve, plus a cubic that gives it the form of a tree of this size."""

    def terms(at: Floats) -> Floats:
        return np.power(1 - at[:, None], _POWERS)

    usual = terms(_CORRECTED_AT) @ mean
    change = np.array(corrections(dbh / 10, height / 1000))
    wanted = usual + change.clip(-_LARGEST_CORRECTION, _LARGEST_CORRECTION)
    # The corrected curve is scaled to meet the mean one at the lowest of the three heights.
    cubic = np.linalg.solve(terms(_CORRECTED_AT)[:, :3], wanted * usual[0] / wanted[0] - usual)
    whole = terms(np.linspace(0, 1, 201))
    if (np.diff(whole @ mean + whole[:, :3] @ cubic) >= 0).any():
        # The equations were fitted to forest trees. Far from those they make a stem that bulges.
        remark("doubt", "the taper's corrections do not hold for this tree; it has the mean form")
        cubic = np.zeros(3)
    rows = terms(np.r_[shares, BREAST_HEIGHT / height])
    curve: Floats = rows @ mean + rows[:, :3] @ cubic
    return curve[:-1] / float(curve[-1])


def _max_burkhart(shares: Floats, *_: float) -> Floats:
    squared = -3.0257 * (shares - 1) + 1.4586 * (shares**2 - 1)
    squared -= 1.4464 * np.maximum(0.7431 - shares, 0) ** 2
    squared += 39.1081 * np.maximum(0.1125 - shares, 0) ** 2
    return np.sqrt(np.maximum(squared, 0))


def _cone(shares: Floats, _: float, height: float) -> Floats:
    return (1 - shares) / (1 - BREAST_HEIGHT / height)


def _finnish(label: str, corrections: _Corrections, *mean: float) -> TaperModel:
    shape = partial(_laasasenaho, mean, corrections)
    return TaperModel(label, "Laasasenaho (1982), over bark", shape)


MODELS = {
    "pine": _finnish(
        "Scots pine", _pine, 2.1288, -0.63157, -1.6082, 2.4886, -2.4147, 2.3619, -1.7539, 1.0817
    ),
    "spruce": _finnish(
        "Norway spruce", _spruce, 2.3366, -3.2684, 3.6513, -2.2608, 0, 2.1501, -2.7412, 1.8876
    ),
    "birch": _finnish(
        "Birch", _birch, 0.93838, 4.106, -7.8517, 7.8993, -7.5018, 6.3863, -4.3918, 2.1604
    ),
    "loblolly": TaperModel(
        "Loblolly pine, planted", "Max and Burkhart (1976), under bark", _max_burkhart, 4.5 * FOOT
    ),
    "cone": TaperModel("Plain cone", "straight sides", _cone),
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
    diameters = (dbh * taper.shape(heights / height, dbh, height)).round(1)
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
