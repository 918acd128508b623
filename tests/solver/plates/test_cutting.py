import math
import random
from dataclasses import replace
from functools import cache

import pytest
import shapely

from lumberviz import InputError
from lumberviz.files.examples import example_plate
from lumberviz.model.panel import Blank, Panel, rectangle
from lumberviz.solver.plates.cutting import cut_panel
from tests.sawable import box, strips


def checked(panel):
    """The value of a cutting that plain geometry agrees with."""
    result = cut_panel(panel).to_dict()
    boards, pieces = result["boards"], {piece.name: piece for piece in panel.pieces}
    inside = shapely.Polygon(panel.outline).buffer(1e-5)
    for board in boards:
        x, y, dx, dy = box(board)
        size = pieces[board["product"]].length, pieces[board["product"]].width
        assert (dx, dy) == size or (panel.rotate and (dy, dx) == size)
        assert inside.contains(shapely.box(x, y, x + dx, y + dy))

    def apart(group):
        parts = max((strips(group, axis, panel.kerf) for axis in (0, 1)), key=len)
        return len(group) < 2 or (len(parts) > 1 and all(map(apart, parts)))

    assert apart(boards)
    if panel.method == "parallel":
        assert all(len(strips(s, 1, panel.kerf)) == len(s) for s in strips(boards, 0, panel.kerf))
    assert result["value"] == pytest.approx(sum(pieces[b["product"]].value for b in boards))
    return result["value"]


def random_pieces(rng):
    sizes = [(rng.randint(3, 12), rng.randint(3, 12)) for _ in range(4)]
    return [Blank(str(i), a, b, a * b * rng.randint(8, 12)) for i, (a, b) in enumerate(sizes)]


@pytest.mark.parametrize(
    ("side", "general", "parallel"),
    [
        (100, 16.40, 16.40),
        (180, 53.95, 53.60),
        (280, 130.80, 130.15),
        (480, 387.00, 387.00),
        (700, 821.80, 816.40),
        (1000, 1676.60, 1675.10),
    ],
)
def test_both_columns_of_table_4_match_to_the_cent(side, general, parallel):
    assert checked(example_plate(side)) == pytest.approx(parallel, abs=1e-6)
    assert checked(replace(example_plate(side), method="guillotine")) == pytest.approx(
        general, abs=1e-6
    )


@pytest.mark.parametrize("seed", range(30))
def test_guillotine_cuts_match_brute_force(seed):
    rng = random.Random(seed)
    pieces, kerf, rotate = random_pieces(rng), seed % 3, bool(seed % 2)

    @cache
    def best(a, b):
        fits = [
            p.value
            for p in pieces
            if (p.length <= a and p.width <= b) or (rotate and p.width <= a and p.length <= b)
        ]
        fits += [best(cut, b) + best(a - cut - kerf, b) for cut in range(1, a - kerf)]
        fits += [best(a, cut) + best(a, b - cut - kerf) for cut in range(1, b - kerf)]
        return max(fits, default=0)

    size = rng.randint(8, 34), rng.randint(8, 34)
    assert checked(Panel(rectangle(*size), pieces, kerf, rotate, "guillotine")) == best(*size)


@pytest.mark.parametrize("seed", range(20))
def test_a_polygon_is_cut_as_well_as_by_trying_every_whole_place(seed):
    rng = random.Random(seed)
    rays = [(2 * math.pi * i / 9, rng.uniform(6, 20)) for i in range(9)]
    outline = [(round(r * math.cos(a)), round(r * math.sin(a))) for a, r in rays]
    pieces, kerf, polygon = random_pieces(rng), seed % 2, shapely.Polygon(outline)
    shapely.prepare(polygon)

    @cache
    def stack(left, width, y):
        if y > 20:
            return 0
        options = [
            p.value + stack(left, width, y + p.width + kerf)
            for p in pieces
            for x in {left, left + width - p.length}
            if p.length <= width and polygon.covers(shapely.box(x, y, x + p.length, y + p.width))
        ]
        return max([stack(left, width, y + 1), *options])

    @cache
    def row(x):
        if x > 20:
            return 0
        return max(
            row(x + 1), *(stack(x, p.length, -20) + row(x + p.length + kerf) for p in pieces)
        )

    assert checked(Panel(outline, pieces, kerf, rotate=False)) >= row(-20)


@pytest.mark.parametrize("method", ["parallel", "guillotine"])
def test_sizes_that_add_up_in_too_many_ways_are_still_cut_well(method):
    rng = random.Random(1)
    sizes = [(rng.uniform(40, 90), rng.uniform(40, 90)) for _ in range(12)]
    pieces = [Blank(str(i), a, b, a * b) for i, (a, b) in enumerate(sizes)]
    assert checked(Panel(rectangle(600, 500), pieces, method=method)) > 0.97 * 600 * 500


def test_an_outline_that_crosses_itself_is_refused_with_the_place():
    with pytest.raises(InputError, match="crosses itself at x = 50, y = 50"):
        Panel([(0, 0), (100, 100), (100, 0), (0, 100)], [])
