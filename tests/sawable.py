"""Is a plan sawable? Plain geometry on its JSON, which shares no code with the solver."""

import math
from itertools import combinations, pairwise

import numpy as np
import pytest
import shapely

EPS = 1e-5


def check_plan(plan, stem, products, **rules):
    """Assert everything that the rules promise. `plan` is what `to_dict` gives."""
    by_name = {product.name: product for product in products}
    reached = stem.heights[0] - rules.get("crosscut", 0)
    for log in plan["logs"]:
        assert log["start_mm"] >= reached + rules.get("crosscut", 0) - EPS, "logs overlap"
        reached = log["end_mm"]
        for low, high in stem.culls:
            assert log["end_mm"] <= low + EPS or log["start_mm"] >= high - EPS, "log in a cull"
        assert log["boards"]
        for board in log["boards"]:
            _check_board(board, by_name[board["product"]], log, stem, rules)
        check_pattern(_one_for_each_place(log["boards"], rules), by_name, rules)
        gross = sum(board["value"] for board in log["boards"])
        if rules.get("cut_cost"):
            assert log["value"] < gross
        else:
            assert log["value"] == pytest.approx(gross)
    assert reached <= stem.heights[-1] + EPS, "log beyond the top"
    if rules.get("single_log"):
        assert len(plan["logs"]) <= 1, "more than one log"
        lengths = {by_name[b["product"]].length for log in plan["logs"] for b in log["boards"]}
        assert len(lengths) <= 1 or rules.get("short_boards"), "more than one length"
    for part in plan.get("roundwood", []):
        for log in plan["logs"]:
            assert (
                log["end_mm"] <= part["start_mm"] + EPS or log["start_mm"] >= part["end_mm"] - EPS
            )
    others = plan.get("roundwood_value", 0) + plan.get("chips_value", 0)
    assert plan["value"] == pytest.approx(sum(log["value"] for log in plan["logs"]) + others)
    assert plan["upper_bound"] >= plan["value"]


def _price(product, width):
    """A board foot is 144 cubic inches, of stock that counts as an inch thick at least."""
    thickness, length = product.nominal_thickness or product.thickness, product.length
    if product.kind == "board":
        width = product.nominal_width or width
    feet = max(thickness / 25.4, 1) * (width / 25.4) * (length / 25.4) / 144
    amounts = {
        "piece": 1,
        "m3": thickness * width * length / 1e9,
        "m": length / 1000,
        "ft": length / 304.8,
        "bf": feet,
        "mbf": feet / 1000,
    }
    return product.value * amounts[product.per]


def _check_board(board, product, log, stem, rules):
    x, y, dx, dy = box(board)
    thin, wide = (dx, dy) if abs(dx - product.thickness) < EPS else (dy, dx)
    assert thin == pytest.approx(product.thickness)
    assert wide >= product.width - EPS
    assert product.kind != "board" or wide == pytest.approx(product.width)
    steps = (wide - product.width) / rules.get("width_step", 10)
    assert abs(steps - round(steps)) < EPS, "a width between two steps"
    assert product.enabled
    assert board["end_mm"] - board["start_mm"] == pytest.approx(product.length)
    assert board["value"] == pytest.approx(_price(product, wide)), "wrong price"
    spare = log["end_mm"] - log["start_mm"] - product.length - rules.get("trim", 0)
    assert spare > -EPS, "no room for the trim"
    assert spare < EPS or rules.get("short_boards") or rules.get("single_log"), "short board"
    assert log["start_mm"] - EPS <= board["start_mm"] < board["end_mm"] <= log["end_mm"] + EPS

    wane = (rules.get("wane", 0) if product.wane is None else product.wane) / 100
    wane = 0 if product.kind == "slab" else wane
    corners = [(x + dx * i, y + dy * j) for i in (wane, 1 - wane) for j in (0, 1)]
    corners += [(x + dx * i, y + dy * j) for i in (0, 1) for j in (wane, 1 - wane)]
    rows = [h for h in stem.heights if board["start_mm"] < h < board["end_mm"]]
    heights = np.r_[np.linspace(board["start_mm"], board["end_mm"], 41), rows]
    zeros = [0] * len(stem.heights)
    first, second, centre_x, centre_y = (
        np.interp(heights, stem.heights, column)
        for column in (
            stem.diameters,
            stem.diameters2 or stem.diameters,
            stem.xs or zeros,
            stem.ys or zeros,
        )
    )
    a, b = (
        d / 2 - rules.get("bark", 0) - d * rules.get("bark_share", 0) / 100 for d in (first, second)
    )
    assert min(a.min(), b.min()) > 0
    along = (heights - log["start_mm"]) / (log["end_mm"] - log["start_mm"])
    start, end = (complex(*log[key]) for key in ("axis_start_mm", "axis_end_mm"))
    origin = start + (end - start) * along - (centre_x + 1j * centre_y)
    turn = np.exp(1j * math.radians(log["rotation_deg"]))
    if stem.outline:
        assert start == end, "a tilted saw line"
        wood = shapely.Polygon(stem.outline)
        bark = rules.get("bark", 0) + stem.diameters[0] * rules.get("bark_share", 0) / 100
        solid = _hull([start + complex(*corner) * turn for corner in corners]).buffer(-EPS)
        assert wood.contains(solid), "board outside the outline"
        assert wood.exterior.distance(solid) > bark - EPS, "board in the bark"
    for corner in [] if stem.outline else corners:
        point = origin + complex(*corner) * turn
        outside = (np.hypot(point.real / a, point.imag / b) - 1) * a
        assert outside.max() < EPS, f"corner {outside.max()} mm outside the wood"

    def seen(point):
        """Where a point of the log's end lies in the saw frame, all along the board."""
        return (point - (centre_x + 1j * centre_y) * bool(stem.outline) - origin) / turn

    own_pith = complex(*stem.pith or ((stem.xs[0], stem.ys[0]) if stem.outline else ()))
    pith = seen(own_pith)
    _check_rings(board, product, pith, middle=pith[20])
    if product.grade == "clear":
        low, high = (-1e4, 1e4) if product.kind == "slab" else (y + EPS, y + dy - EPS)
        inside = shapely.box(x + EPS, low, x + dx - EPS, high)
        for mark in stem.marks:
            shapes = map(_hull, np.transpose([seen(p) for p in mark_points(mark, own_pith)]))
            assert not any(map(inside.intersects, shapes)), "clear board on a mark"
    if product.grade == "clear" and rules.get("core"):
        gap_x = np.maximum.reduce([x - pith.real, pith.real - x - dx, 0 * along])
        gap_y = np.maximum.reduce([y - pith.imag, pith.imag - y - dy, 0 * along])
        assert np.hypot(gap_x, gap_y).min() > rules["core"] / 2 - EPS, "clear board in the core"


def _hull(points):
    return shapely.multipoints(np.column_stack([np.real(points), np.imag(points)])).convex_hull


def mark_points(mark, pith):
    """A check's two ends, or points whose hull is a bad face."""
    if hasattr(mark, "spread"):
        angles = np.radians(mark.towards + np.linspace(-0.5, 0.5, 5) * mark.spread)
        return [pith, *(pith + 5000 * np.exp(1j * angles))]
    return [complex(*mark.start), complex(*mark.end)]


def _check_rings(board, product, pith, middle):
    """`pith` is where it lies all along the board, and `middle` where it does half way."""
    x, y, dx, dy = box(board)
    centre = complex(x + dx / 2, y + dy / 2)
    across, up = abs((pith - centre).real), abs((pith - centre).imag)
    if product.heart == "free" or product.grain in ("rift", "quarter"):
        beside, over = across > dx / 2 - EPS, (up > dy / 2 - EPS) & (product.kind != "slab")
        assert (beside | over).all(), "the pith is in the board"
    if product.heart == "boxed":
        assert max(across.max() - dx / 6, up.max() - dy / 6) < EPS, "the heart is not boxed"
    if product.grain:
        ring = 1j * (centre - middle)
        faces = [1] * (dx >= dy) + [1j] * (dy >= dx)
        angles = [math.degrees(math.acos(abs((ring / face).real) / abs(ring))) for face in faces]
        names = {"flat" if angle < 30 else "rift" if angle < 60 else "quarter" for angle in angles}
        assert product.grain in names, f"rings at {angles} are not {product.grain}"


def _one_for_each_place(boards, rules):
    """Boards that share a rectangle have to lie in a row, a cross-cut kerf apart."""
    places = {}
    for board in sorted(boards, key=lambda board: board["start_mm"]):
        places.setdefault(box(board), []).append(board)
    for row in places.values():
        for one, other in pairwise(row):
            gap = other["start_mm"] - one["end_mm"]
            assert gap > rules.get("crosscut", 0) - EPS, "boards overlap end to end"
    return [row[0] | {"row": [b["product"] for b in row]} for row in places.values()]


def box(board):
    return board["x_mm"], board["y_mm"], board["dx_mm"], board["dy_mm"]


def strips(boards, axis, kerf):
    """Boards grouped between the through cuts that can be made across an axis."""
    groups, reached = [], -math.inf
    for board in sorted(boards, key=lambda board: box(board)[axis]):
        low = box(board)[axis]
        if low >= reached + kerf - EPS:
            groups.append([])
        groups[-1].append(board)
        reached = max(reached, low + box(board)[axis + 2])
    return groups


def check_pattern(boards, by_name, rules):
    """Assert that the method's cuts can part these boards."""
    kerf, method = rules.get("kerf", 0), rules.get("method", "free")
    edger = kerf if rules.get("edger_kerf") is None else rules["edger_kerf"]
    for one, other in combinations(map(box, boards), 2):
        gaps = [
            max(one[i] - other[i] - other[i + 2], other[i] - one[i] - one[i + 2]) for i in (0, 1)
        ]
        assert max(gaps) > min(kerf, edger) - EPS, "boards too close for a blade"

    slack = rules.get("grid") or EPS

    def is_slab(board):
        return by_name[board["product"]].kind == "slab"

    def lies(group, axis):
        return all(abs(box(b)[axis + 2] - by_name[b["product"]].thickness) < EPS for b in group)

    def stacked(group, gap):
        return len(strips(group, 1, gap)) == len(group)

    def none_from(place, group):
        names = (name for board in group for name in board.get("row", [board["product"]]))
        return all(by_name[name].place != place for name in names)

    def flitch(group):
        if not none_from("centre", group):
            return False
        if any(map(is_slab, group)):
            return len(group) == 1 and lies(group, 0)
        edge = rules.get("max_edge")
        if edge is None:
            return stacked(group, edger)
        # A flitch may be thicker than its boards show, and so go back on the main saw.
        thick = np.ptp([(x, x + dx) for x, _, dx, _ in map(box, group)]) > edge + EPS
        unsure = method == "free" or rules.get("grid")
        return stacked(group, kerf if thick else min(kerf, edger) if unsure else edger)

    def live(flitches):
        return all(
            flitch(group)
            and lies(group, 0)
            and np.ptp([(x, x + dx) for x, _, dx, _ in map(box, group)], axis=0).max() < slack
            for group in flitches
        )

    def sawn_through(group, barred="side"):
        """Whether these can be a cant's boards, or a second face's."""
        edged = not any(map(is_slab, group))
        return lies(group, 1) and edged and stacked(group, kerf) and none_from(barred, group)

    def ends_in_a_cant(flitches):
        # A cant's boards may lie so far apart across it that they look like several flitches.
        return any(live(left) and sawn_through(_all(cant)) for left, cant in _splits(flitches))

    def turned(flitches):
        return any(
            sawn_through(_all(above), "centre") and ends_in_a_cant(strips(_all(under), 0, kerf))
            for under, above in _splits(strips(_all(flitches), 1, kerf))
            if not (above and any(map(is_slab, _all(under))))
        )

    flitches = strips(boards, 0, kerf)
    if method == "free":
        assert all(map(flitch, flitches)), "not parallel guillotine cuts"
    elif method == "live":
        assert live(flitches), "not sawn through and through"
    elif method == "quarter":
        sawn = any(
            sawn_through(_all(left)) and ends_in_a_cant(rest) for left, rest in _splits(flitches)
        )
        assert sawn, "not sawn quarter"
    else:
        rest = turned if method == "around" and not rules.get("symmetric") else ends_in_a_cant
        sawn = any(live(right) and rest(left) for left, right in _splits(flitches))
        assert sawn, f"not sawn {method}"
    if rules.get("symmetric"):
        places = {}
        for board in boards:
            x, y, dx, dy = box(board)
            places.setdefault(board["product"], []).append((x + dx / 2, y + dy / 2, dx, dy))
        for own in map(np.array, places.values()):
            for image in (*(own * (-1, 1, 1, 1)), *(own * (1, -1, 1, 1))):
                assert abs(own - image).max(axis=1).min() <= slack, "lopsided"


def _splits(groups):
    return ((groups[:index], groups[index:]) for index in range(len(groups) + 1))


def _all(groups):
    return [board for group in groups for board in group]
