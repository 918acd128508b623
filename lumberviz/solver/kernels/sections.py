"""What the recursions ask of a section: between which heights is this strip wood, or knotty?"""

from __future__ import annotations

import math

from lumberviz.solver.kernels.compiling import inner_kernel, kernel
from lumberviz.solver.kernels.records import FAR, Ints, Record, Records

# A share of a tick. It keeps rounding errors from spoiling a fit that is exact.
DUST = 1e-5


@inner_kernel
def wood_heights(
    ellipses: Records, first: int, last: int, left: float, right: float
) -> tuple[int, int]:
    """The heights between which the strip from `left` to `right` lies in all the ellipses.

    If `right` is less than `left`, return heights outside which no point between them is wood.
    """
    low, high = -math.inf, math.inf
    for row in range(first, last):
        ellipse = ellipses[row]
        reach, shear = ellipse.reach, ellipse.shear
        near, far = left - ellipse.centre_x, right - ellipse.centre_x
        if near < -reach - DUST or far > reach + DUST:
            return FAR, -FAR
        scale = ellipse.chord / reach
        if far < near:
            apex = reach * shear / math.hypot(shear, scale)
            near, far = min(max(apex, far), near), min(max(-apex, far), near)
            top = shear * near + scale * half_chord(reach, near)
            base = shear * far - scale * half_chord(reach, far)
        else:
            at_near, at_far = scale * half_chord(reach, near), scale * half_chord(reach, far)
            top = min(shear * near + at_near, shear * far + at_far)
            base = max(shear * near - at_near, shear * far - at_far)
        low = max(low, ellipse.centre_y + base)
        high = min(high, ellipse.centre_y + top)
    return math.ceil(low - DUST), math.floor(high + DUST)


@inner_kernel
def sliding_heights(ellipse: Record, x_low: int, x_high: int, width: int) -> tuple[int, int]:
    """How low and how high a strip can reach in a centred ellipse, with its left side in a range.

    It reaches highest where both its corners touch, on the diameter that leads to the apex.
    """
    reach, shear, scale = ellipse.reach, ellipse.shear, ellipse.chord / ellipse.reach
    slant = math.hypot(shear, scale)
    level = reach * scale / slant
    leftmost, rightmost = max(x_low, -reach), min(x_high, reach - width)
    if leftmost > rightmost + DUST or width > 2 * level + DUST:
        return FAR, -FAR
    middle = shear / scale * half_chord(level, width / 2)
    upper = min(max(middle - width / 2, leftmost), rightmost)
    lower = min(max(-middle - width / 2, leftmost), rightmost)
    top, base = math.inf, -math.inf
    for x in (upper, upper + width):
        top = min(top, shear * x + scale * half_chord(reach, x))
    for x in (lower, lower + width):
        base = max(base, shear * x - scale * half_chord(reach, x))
    return math.ceil(base - DUST), math.floor(top + DUST)


@inner_kernel
def core_heights(core: Records, left: float, right: float) -> tuple[int, int]:
    """The heights between which the strip meets the knotty core. Reversed if it does not."""
    low, high = FAR, -FAR
    for row in range(len(core)):
        circle = core[row]
        away = max(left - circle.x, circle.x - right, 0.0)
        if away < circle.radius - DUST:
            half = half_chord(circle.radius, away)
            low = min(low, math.floor(circle.y - half + DUST))
            high = max(high, math.ceil(circle.y + half - DUST))
    return low, high


@inner_kernel
def squeezed_heights(bark: float, core: float, across: float, up: float) -> tuple[int, int]:
    """Where a board does not fit between two circles round the pith, however it slides across.

    It touches the core, and its outer corner lies `across` and `up` from its inner one. Return the
    least and greatest height of its lower side at which that corner is out of the wood.
    """
    diagonal = math.hypot(across, up)
    if core + diagonal <= bark + DUST:
        return FAR, -FAR
    bearing = math.atan2(up, across)
    spread = math.acos(max((bark**2 - core**2 - diagonal**2) / (2 * core * diagonal), -1.0))
    high = core * math.sin(min(bearing + spread, math.pi / 2))
    low = core * math.sin(bearing - spread)
    if spread > bearing:
        low = half_chord(bark, core + across) - up if core + across <= bark else -up
    return math.floor(low + DUST) + 1, math.ceil(high - DUST) - 1


@inner_kernel
def half_chord(radius: float, offset: float) -> float:
    """Half of a circle's chord at this distance from its centre."""
    return math.sqrt(max((radius - offset) * (radius + offset), 0.0))


@kernel
def farthest_wood(boards: Records, items: Records) -> float:
    """How far from the origin the wood of these boards reaches."""
    farthest = 0.0
    for index in range(len(boards)):
        board = boards[index]
        item = items[board.item]
        x, y = max(-board.x, board.x + item.dx), max(-board.y, board.y + item.dy)
        farthest = max(farthest, math.hypot(x - item.wane_x, y), math.hypot(x, y - item.wane_y))
    return farthest


@kernel
def find_leftmost(ellipses: Records, starts: Ints, heights: Ints, lefts: Ints) -> None:
    """Put in `lefts` how far left there is wood at or above each of these rising heights."""
    least = math.inf
    for index in range(len(heights) - 1, -1, -1):
        for section in range(len(starts) - 1):
            left = -math.inf
            for row in range(starts[section], starts[section + 1]):
                own = ellipses[row]
                tall = math.sqrt(own.chord**2 + (own.shear * own.reach) ** 2)
                share = min(max((heights[index] - own.centre_y) / tall, -1.0), 1.0)
                lean, half = own.shear * own.reach**2 / tall, own.reach * own.chord / tall
                edge = lean * share - half * math.sqrt(1 - share**2)
                left = max(
                    left, own.centre_x + (-own.reach if share <= -lean / own.reach else edge)
                )
            least = min(least, left)
        lefts[index] = math.floor(least)
