"""Every pattern and every bucking of a small case, tried one by one.

Sizes and kerfs are whole cells, and every cut and board is tried at every whole cell. Nothing is
taken from the solver, and no place is passed over because another looks better. A `Sawn` is a
pair: what some boards are worth less their cuts, and those boards.
"""

import cmath
import math
from collections import defaultdict
from functools import cache
from itertools import combinations
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import shapely

from lumberviz import Product
from tests.sawable import mark_points

CELL = 10
NOTHING, IMPOSSIBLE = (0.0, ()), (-math.inf, ())
# A pinned board is worth so much more that no best pattern goes without it.
PINNED = 1e5


class Placed(NamedTuple):
    """A board, in cells."""

    product: Product
    x: int
    y: int
    dx: int
    dy: int

    @property
    def value(self):
        solid = self.dx * self.dy * CELL**2 * self.product.length / 1e9
        return self.product.value * {"piece": 1, "m3": solid}[self.product.per]

    def mirrored(self, axis):
        if axis:
            return self._replace(y=-self.y - self.dy)
        return self._replace(x=-self.x - self.dx)

    def images(self):
        return {self, self.mirrored(0), self.mirrored(1), self.mirrored(0).mirrored(1)}


def cells(size):
    assert size % CELL == 0, f"{size} is not on the grid"
    return int(size // CELL)


def best(options):
    return max(options, key=itemgetter(0), default=IMPOSSIBLE)


def joined(one, other, extra=0.0):
    return one[0] + other[0] + extra, one[1] + other[1]


class Run:
    """Pieces one after another, at least `gap` apart: flitches in a row, or boards in a stack.

    `pieces[low, high]` is the best that lies exactly there, with a cut paid on both sides. Two
    that are exactly `gap` apart get the `cost` of one cut back. `first` is a place at which a cut
    has been paid for already, and before which nothing may lie.
    """

    def __init__(self, pieces, reach, gap, cost, first=None):
        self.reach, self.gap, self.cost = reach, gap, cost
        start = -reach if first is None else first
        self.flush, self.within = ({} if first is None else {first - gap: NOTHING}), {}
        ending, before = defaultdict(list), {}
        for (low, high), piece in pieces.items():
            if low >= start:
                ending[high].append((low, piece))
        for high in range(start, reach + 1):
            self.within[high] = self.up_to(high - 1)
            if ending[high]:
                self.flush[high] = best(joined(before[low], piece) for low, piece in ending[high])
                self.within[high] = best([self.within[high], self.flush[high]])
            before[high] = self.up_to_cut(high - gap)

    def up_to(self, high):
        return self.within.get(min(high, self.reach), NOTHING)

    def up_to_cut(self, high):
        """The best that ends by `high`, where something else pays for a cut."""
        sharing = joined(self.flush.get(high, IMPOSSIBLE), NOTHING, self.cost)
        return best([self.up_to(high), sharing])

    def symmetric(self, axis, middles):
        """The best that is its own mirror image. `middles` are the pieces across the pith."""

        def twice(half):
            return 2 * half[0], half[1] + tuple(board.mirrored(axis) for board in half[1])

        options = [twice(self.up_to(-self.gap // 2))]
        if self.gap % 2 == 0:
            half = self.flush.get(-self.gap // 2, IMPOSSIBLE)
            options.append(joined(twice(half), NOTHING, self.cost))
        for half in range(1, self.reach + 1):
            middle = middles.get((-half, half), IMPOSSIBLE)
            options.append(joined(twice(self.up_to_cut(-half - self.gap)), middle))
        return best(options)


def best_pattern(boards, rules, pins=()):
    """The best `Sawn` of `boards`, which are all that fit the log, each at each of its places.

    Under `symmetric` the cuts are mirrored along with the boards.
    """
    method, cost = rules.get("method", "free"), rules.get("cut_cost", 0)
    symmetric, kerf = rules.get("symmetric"), cells(rules.get("kerf", 0))
    edger = kerf if rules.get("edger_kerf") is None else cells(rules["edger_kerf"])
    pins = set(pins)
    if symmetric:
        fitting = set(boards)
        boards = [board for board in boards if board.images() <= fitting]
        pins = {image for pin in pins for image in pin.images()}
    reach = max((max(-b.x, -b.y, b.x + b.dx, b.y + b.dy) for b in boards), default=0)
    places = range(-reach, reach + 1)
    kinds = {kind: defaultdict(list) for kind in ("slab", "upright", "flat", "over", "any")}
    for board in boards:
        thickness, slab = cells(board.product.thickness), board.product.kind == "slab"
        upright, flat = board.dx == thickness, board.dy == thickness
        own = {"slab": upright} if slab else {"upright": upright, "flat": flat, "any": True}
        own["over"] = own.get("flat")
        if place := board.product.place:
            own = {
                kind: lies and (kind == "flat") == (place == "centre") for kind, lies in own.items()
            }
        entry = (board.y, board.y + board.dy), board.value + PINNED * (board in pins), board
        for kind in filter(own.get, own):
            kinds[kind][board.x, board.dx].append(entry)

    def layers(kind, left, right, centred=False):
        """The best board between two faces, for each bottom and top that a board can have."""
        found = {}
        for (x, dx), column in kinds[kind].items():
            if x < left or x + dx > right or (centred and 2 * x + dx):
                continue
            rips = (x != left) + (x + dx != right)
            if rips and kind in ("slab", "upright"):
                continue
            cuts = 0 if kind == "slab" else cost * (2 + rips)
            for span, worth, board in column:
                if span not in found or worth - cuts > found[span][0]:
                    found[span] = worth - cuts, (board,)
        return found

    @cache
    def contents(kind, centred):
        """For each pair of faces, the layers that can lie between them, and their best stacks."""
        found = {span: layers(kind, *span, centred) for span in combinations(places, 2)}
        gap = kerf if kind == "flat" else edger
        return {span: (own, Run(own, reach, gap, cost)) for span, own in found.items() if own}

    @cache
    def flitches(kind, shoulder=None, centred=False):
        """Every flitch of `any` boards or of `upright` ones, or every cant of `flat` ones."""
        options = defaultdict(list)
        for span, (own, stack) in contents(kind, centred).items():
            if symmetric:
                options[span].append(stack.symmetric(1, own))
            elif shoulder is None:
                options[span].append(stack.up_to(reach))
            else:
                options[span].append(stack.up_to_cut(shoulder))
        # The cut along a shoulder would take a live edge off a slab.
        unedged = kind != "flat" and shoulder is None
        for span, (own, _) in contents("slab", centred).items() if unedged else ():
            for (low, high), slab in own.items():
                if not (symmetric and low + high):
                    options[span].append(slab)
        return {span: joined(best(own), NOTHING, -2 * cost) for span, own in options.items()}

    def row(kind, shoulder=None, first=None):
        return Run(flitches(kind, shoulder), reach, kerf, cost, first)

    @cache
    def beyond(cut):
        """Live flitches to the right of a cut that starts at `cut`, and is paid for."""
        return row("upright", first=cut + kerf).up_to(reach)

    def ending_in_a_cant(sides, right, shoulder=None):
        cants = flitches("flat", shoulder)
        return best(
            joined(sides.up_to_cut(left - kerf), cants[left, right])
            for left in range(-reach, right)
            if (left, right) in cants
        )

    def quartered():
        """Each cant as the first piece, with flitches after it, and perhaps another cant."""
        cants, uprights = flitches("flat"), flitches("upright")
        for right in places:
            first = best(cant for (_, high), cant in cants.items() if high == right)
            if first is IMPOSSIBLE:
                continue
            after = Run(uprights, reach, kerf, cost, right + kerf)
            if not symmetric:
                yield joined(first, after.up_to(reach))
                for (low, _), cant in cants.items():
                    if low >= right + kerf:
                        yield joined(joined(first, after.up_to_cut(low - kerf)), cant)
            elif 2 * right + kerf <= 0:
                middles = flitches("upright", centred=True)
                middles = {span: own for span, own in middles.items() if span[0] >= right + kerf}
                both = 2 * first[0], first[1] + tuple(board.mirrored(0) for board in first[1])
                yield joined(both, after.symmetric(0, middles))

    def patterns():
        kind = "any" if method == "free" else "upright"
        sides = row(kind)
        if method == "quarter":
            yield from quartered()
        if symmetric:
            for middle in [kind, "flat"] if method in ("cant", "around") else [kind]:
                yield sides.symmetric(0, flitches(middle, centred=True))
            return
        yield sides.up_to(reach)
        if method in ("cant", "around"):
            for right in places:
                yield joined(ending_in_a_cant(sides, right), beyond(right))
        if method == "around":
            # No board is flush with a left face at infinity, so each is ripped there.
            second_faces = {c: layers("over", -math.inf, c) for c in places}
            for s in range(-reach - kerf, reach + 1):
                lefts = row("upright", s)
                cants = {right: ending_in_a_cant(lefts, right, s) for right in places}
                for c in places:
                    under = [lefts.up_to_cut(c), joined(cants[c], NOTHING, cost)]
                    under += [cants[right] for right in range(-reach, c)]
                    above = Run(second_faces[c], reach, kerf, cost, s + kerf).up_to(reach)
                    yield joined(joined(best(under), above), beyond(c), -2 * cost)

    worth, chosen = best(patterns())
    return (worth - PINNED * len(pins), chosen) if pins <= set(chosen) else IMPOSSIBLE


def fitting_boards(stem, products, rules, start, end, turn=0, slack=0):
    """Each product at each size and place at which it lies in the log from `start` to `end`.

    The saw line joins the centres of the log's ends. With `slack`, which is for round and
    straight stems, a board may be that many millimetres from such a place, both ways.
    """
    assert not (stem.sweep and rules.get("core")), "the core is taken to be straight"
    reach = math.ceil(stem.widest / (1.5 if stem.outline else 2) / CELL) + 1
    xs, ys = (grid.ravel() for grid in np.mgrid[-reach:reach, -reach:reach])
    boards = []
    for product in products:
        whole = not rules.get("short_boards")
        last = end if whole else start + product.length + rules.get("trim", 0)
        heights = np.array([start, last, *(h for h in stem.heights if start < h < last)])
        a, b = (
            np.interp(heights, stem.heights, column)[:, None] / 2 - rules.get("bark", 0)
            for column in (stem.diameters, stem.diameters2 or stem.diameters)
        )
        line = np.interp(heights, [start, end], _centres(stem, [start, end]))
        origin = (line - _centres(stem, heights))[:, None]
        offset, back = complex(*stem.pith_offset), cmath.rect(1, -math.radians(turn))
        piths = (offset - origin) * back
        pith, order = piths[0, 0], np.argsort(heights)
        halfway = np.interp((start + last) / 2, heights[order], piths[order, 0])
        wane = rules.get("wane", 0) if product.wane is None else product.wane
        wane = 0 if product.kind == "slab" else wane / 100
        corners = [(i, j) for i in (wane, 1 - wane) for j in (0, 1)]
        corners += [(j, i) for i, j in corners]
        thickness, widths = cells(product.thickness), [cells(product.width)]
        if product.kind != "board":
            widths = range(widths[0], 2 * reach, cells(rules.get("width_step", 10)))
        sizes = {(thickness, w) for w in widths} | {(w, thickness) for w in widths}
        for dx, dy in sorted(sizes):
            fits = np.full(len(xs), True)
            box = np.array([xs, ys, xs + dx, ys + dy]) * CELL
            if stem.outline:
                fits &= _within_outline(stem, box, corners, turn)
            for i, j in [] if stem.outline else corners:
                x, y = ((xs + i * dx) * CELL, (ys + j * dy) * CELL)
                x, y = (v - np.clip(v, -slack, slack) for v in (x, y))
                point = origin + (x + 1j * y) * cmath.rect(1, math.radians(turn))
                fits &= (np.hypot(point.real / a, point.imag / b) <= 1 + 1e-12).all(axis=0)
            if product.grade == "clear" and rules.get("core"):
                gaps = (
                    np.maximum(np.maximum(low, -low - size) * CELL + slack, 0)
                    for low, size in ((xs - pith.real / CELL, dx), (ys - pith.imag / CELL, dy))
                )
                fits &= np.hypot(*gaps) >= rules["core"] / 2
            fits &= _has_rings(product, box, piths, halfway)
            if product.grade == "clear":
                fits &= _off_marks(stem, product, box, piths, turn)
            places = zip(xs[fits].tolist(), ys[fits].tolist(), strict=True)
            boards += [Placed(product, x, y, dx, dy) for x, y in places]
    return boards


def _has_rings(product, box, piths, halfway):
    """Which of these rectangles have a product's grain and heart. `piths` has a row per height."""
    left, base, right, top = box
    dx, dy, middle = right[0] - left[0], top[0] - base[0], (left + right + 1j * (base + top)) / 2
    fits, hair = np.full(len(left), True), 1e-9
    if product.heart == "free" or product.grain in ("rift", "quarter"):
        sides = [piths.real < left + hair, piths.real > right - hair]
        if product.kind != "slab":
            sides += [piths.imag < base + hair, piths.imag > top - hair]
        fits &= np.all(sides, axis=1).any(axis=0)
    if product.heart == "boxed":
        away = piths - middle
        fits &= ((abs(away.real) < dx / 6 + hair) & (abs(away.imag) < dy / 6 + hair)).all(axis=0)
    if product.grain:
        away = middle - halfway
        upright = np.degrees(np.arctan2(abs(away.imag), abs(away.real)))
        angles = np.array([upright] * int(dx <= dy) + [90 - upright] * int(dx >= dy))
        low, high = {"flat": (-1, 30), "rift": (30, 60), "quarter": (60, 91)}[product.grain]
        fits &= ((low < angles) & (angles < high)).any(axis=0) & (abs(away) > hair)
    return fits


def _hulls(points):
    return shapely.convex_hull(shapely.multipoints(np.stack([points.real, points.imag], axis=-1)))


def _off_marks(stem, product, box, piths, turn):
    left, base, right, top = box + np.array([[1e-7], [1e-7], [-1e-7], [-1e-7]])
    inside = shapely.box(left, base, right, top)
    if product.kind == "slab":
        inside = shapely.box(left, -1e4, right, 1e4)
    pith, fits = complex(*stem.origin + stem.pith_offset), np.full(len(left), True)
    for mark in stem.marks:
        points = (np.array(mark_points(mark, pith)) - pith) * cmath.rect(1, -math.radians(turn))
        fits &= ~shapely.intersects(inside, _hulls((points + piths).ravel()))
    return fits


def _within_outline(stem, box, corners, turn):
    left, base, right, top = box[..., None]
    across, up = np.transpose(corners)
    points = left + across * (right - left) + 1j * (base + up * (top - base))
    points = points * cmath.rect(1, math.radians(turn)) + complex(stem.xs[0], stem.ys[0])
    return shapely.contains(shapely.Polygon(stem.outline).buffer(1e-7), _hulls(points))


def _centres(stem, heights):
    zeros = [0] * len(stem.heights)
    x, y = (np.interp(heights, stem.heights, column or zeros) for column in (stem.xs, stem.ys))
    return x + 1j * y


def best_log(stem, products, rules, start, length, pins=(), turn=0, slack=0):
    """The best log for boards of `length` from `start`, as in a plan's JSON, or None.

    Short boards lie at its start, which should be its thicker end.
    """
    trim = rules.get("trim", 0)
    end = stem.heights[-1] if rules.get("single_log") else start + length + trim
    short = rules.get("short_boards")
    own = [p for p in products if p.length == length or (short and p.length < length)]
    boards = fitting_boards(stem, own, rules, start, end, turn, slack)
    value, boards = best_pattern(boards, rules, pins)
    if not boards:
        return None
    first, last = _centres(stem, [start, end])
    return {
        "start_mm": start,
        "end_mm": end,
        "value": value,
        "axis_start_mm": [first.real, first.imag],
        "axis_end_mm": [last.real, last.imag],
        "rotation_deg": turn,
        "boards": [
            {
                "product": board.product.name,
                "value": board.value,
                "start_mm": start + trim / 2,
                "end_mm": start + trim / 2 + board.product.length,
                **{f"{key}_mm": getattr(board, key) * CELL for key in ("x", "y", "dx", "dy")},
            }
            for board in boards
        ],
    }


def plan_of(logs):
    """Logs from `best_log`, as a plan's JSON."""
    logs = [log for log in logs if log]
    return {"logs": logs, "value": sum(log["value"] for log in logs), "upper_bound": math.inf}


def best_single(stem, products, rules, **more):
    """The best plan that is one log from the butt, of whichever length pays most."""
    lengths = sorted({product.length for product in products})
    plans = (plan_of([best_log(stem, products, rules, 0, length, **more)]) for length in lengths)
    return max(plans, key=itemgetter("value"))


def best_logs(stem, products, rules, spacing, turn=0):
    """The best plan whose logs start at multiples of `spacing` or end to end, clear of culls."""
    trim, crosscut = rules.get("trim", 0), rules.get("crosscut", 0)

    @cache
    def above(start):
        if start >= stem.heights[-1]:
            return NOTHING
        options = [above((start // spacing + 1) * spacing)]
        for length in sorted({product.length for product in products}):
            end = start + length + trim
            sound = all(end <= low or start >= high for low, high in stem.culls)
            if end > stem.heights[-1] or not sound:
                continue
            if log := best_log(stem, products, rules, start, length, turn=turn):
                options.append(joined((log["value"], (log,)), above(end + crosscut)))
        return best(options)

    return plan_of(above(stem.heights[0])[1])


def best_bucking(stem, lengths, worth, spacing, trim=0, crosscut=0):
    """Try every run of logs that start at multiples of `spacing`. `worth(length, diameter)`."""

    @cache
    def above(start):
        if start >= stem.heights[-1]:
            return 0
        options = [above(start + spacing)]
        for length in lengths:
            end = start + length + trim
            if end <= stem.heights[-1]:
                places = [start, end, *(h for h in stem.heights if start < h < end)]
                diameter = np.interp(places, stem.heights, stem.diameters).min()
                options.append(worth(length, float(diameter)) + above(end + crosscut))
        return max(options)

    return above(stem.heights[0])
