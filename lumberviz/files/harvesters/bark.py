"""StanForD's bark functions, and the straight line that stands for one on a given stem.

Skogforsk's two are from B. Hannrup, Arbetsrapport 575 (2004), with the coefficients as
L. Noordermeer's R code for bucking has them. All give the bark of both sides together, in mm.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.model.errors import InputError
from lumberviz.model.stem import Floats, Stem

Bark = tuple[float, float]
_THICKEST = 200.0
_LARGEST_SHARE = 0.5
_THINNEST_SKOGFORSK = 2.0


class Line(NamedTuple):
    """Zacco's function: a + b x diameter."""

    a: float
    b: float

    def per_side(self) -> Bark:
        """A thickness, and a percentage of the diameter."""
        return round(self.a / 2, 6), round(50 * self.b, 6)


# The bark at some heights and diameters of a stem, given its breast-height diameter.
Curve = Callable[[Floats, Floats, float], Floats]
Function = Line | Curve | None


def zacco(a: float, b: float) -> Line | None:
    """The Swedish linear function. A file that sets both to zero has none."""
    if not (0 <= a <= _THICKEST and 0 <= b <= _LARGEST_SHARE):
        raise InputError(f"{a:g} mm + {b:g} × diameter is not a thickness of bark")
    return Line(a, b) if a + b else None


def by_diameter_class(classes: Sequence[tuple[float, float]]) -> Curve | None:
    """The German function: a deduction for each class, given as (least diameter, deduction)."""
    if not classes:
        raise InputError("it has no diameter classes")
    least, deductions = np.array(sorted(classes)).T
    if not 0 <= deductions.min() <= deductions.max() <= _THICKEST:
        raise InputError(f"its deductions are not all between 0 and {_THICKEST:g} mm")

    def curve(_heights: Floats, diameters: Floats, _dbh: float) -> Floats:
        found: Floats = deductions[np.maximum(np.searchsorted(least, diameters, "right") - 1, 0)]
        return found

    return curve if deductions.any() else None


def skogforsk_pine(latitude: float) -> Curve:
    """Rough bark that thins out quickly up the stem, and smooth bark above it."""
    if not 0 < latitude < 73:
        raise InputError(f"it does not hold at latitude {latitude:g}")

    def curve(heights: Floats, _diameters: Floats, dbh: float) -> Floats:
        dbh, up = min(dbh, 590), heights / 10
        rough, decay = 72.1814 + 0.0789 * dbh - 0.9868 * latitude, 0.0078557 - 0.0000132 * dbh
        smooth_from = np.log(rough / 0.12) / decay
        extra = rough * np.exp(-decay * np.minimum(up, smooth_from))
        extra -= 0.005 * np.maximum(up - smooth_from, 0)
        bark: Floats = np.maximum(3.5808 + 0.0109 * dbh + extra, _THINNEST_SKOGFORSK)
        return bark

    return curve


def skogforsk_spruce(_heights: Floats, diameters: Floats, dbh: float) -> Floats:
    """Linear along a stem, from a thickness that grows with the tree."""
    return np.maximum(0.46146 + 0.01386 * dbh + 0.03571 * diameters, _THINNEST_SKOGFORSK)


def fitted(curve: Curve, stem: Stem, dbh: float) -> tuple[Bark, float]:
    """The nearest bark that the rules can hold, and the most that it is off by on one side."""
    heights = stem.start + stem.length * np.linspace(0.005, 0.995, 100)
    diameters = stem.at(heights).diameters
    bark = curve(heights, diameters, dbh)
    columns = np.c_[np.ones_like(diameters), diameters]
    # Least squares with neither term negative: both terms, or else the better one alone.
    lines = [np.linalg.lstsq(columns * used, bark, rcond=None)[0] for used in ((1, 1), (0, 1))]
    lines = [line for line in lines if 0 <= line[0] <= _THICKEST and 0 <= line[1] <= _LARGEST_SHARE]
    lines.append(np.array([bark.mean(), 0]))
    a, b = min(lines, key=lambda line: float(((columns @ line - bark) ** 2).sum()))
    line = Line(round(float(a) / 2, 2) * 2, round(float(b) * 50, 2) / 50)
    return line.per_side(), float(abs(columns @ line - bark).max() / 2)
