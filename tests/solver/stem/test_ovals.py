"""The bound on oval stems, against a search that lets every board lie anywhere."""

import random
from dataclasses import replace

import numpy as np
import pytest

from lumberviz import Product, Stem, solve
from lumberviz.model.rules import Rules
from lumberviz.model.taper import bowed
from lumberviz.solver.log.catalogue import Catalogue
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.sawing import bound_ellipse, saw_section
from lumberviz.solver.log.section import oval
from lumberviz.solver.stem.ovals import holding
from tests.cases import example

GO_ON = np.zeros(1, dtype=np.int64)


def inside(points, diameters, angle):
    own = points * np.exp(1j * np.radians(angle))
    return np.hypot(own.real / diameters[0], own.imag / diameters[1]) <= 0.5 + 1e-12


def best_on_a_grid(diameters, angle, products, kerf, core=0):
    """Flitches of any width, and boards anywhere in them, at every whole millimetre."""
    size = int(max(diameters)) + 2
    marks = np.arange(size) - size // 2
    wood = inside(marks[:, None] + 1j * marks, diameters, angle)
    boards = []
    for p in products:
        for dx, dy in [(int(p.thickness), int(p.width)), (int(p.width), int(p.thickness))]:
            fits = wood[dx:, dy:] & wood[:-dx, dy:] & wood[dx:, :-dy] & wood[:-dx, :-dy]
            if p.clear:
                lefts, bases = marks[:-dx, None], marks[:-dy]
                away = np.hypot(np.clip(0, lefts, lefts + dx), np.clip(0, bases, bases + dy))
                fits &= away >= core / 2
            boards.append((dx, dy, p.value, np.pad(fits.cumsum(axis=0), ((1, dx), (0, 0)))))
    across = np.zeros(size + kerf)
    for right in range(size):
        lefts, up = np.arange(right + 1), np.zeros((size + kerf, right + 1))
        for top in range(size):
            up[top + kerf] = up[top + kerf - 1]
            for dx, dy, value, counts in boards:
                if top >= dy and right >= dx:
                    last = counts[right - dx + 1, top - dy]
                    fits = (lefts <= right - dx) & (last > counts[lefts, top - dy])
                    up[top + kerf] = np.maximum(up[top + kerf], fits * (up[top - dy] + value))
        across[right + kerf] = (across[lefts] + up[-1]).max()
    return across[-1]


def small_case(seed):
    rng = random.Random(seed)
    wide = rng.uniform(45, 60)
    sizes = [(rng.randint(6, 14), rng.randint(15, 30)) for _ in range(2)]
    products = [
        Product(f"p{n}", a, b, 1000, round(a * b * rng.uniform(0.8, 1.2)))
        for n, (a, b) in enumerate(sizes)
    ]
    return (wide, wide * rng.uniform(0.6, 0.9)), products, rng.uniform(15, 75)


@pytest.mark.parametrize("spread", [0.5, 5, 20, 44, 45])
@pytest.mark.parametrize("diameters", [(300, 276), (200, 390)])
def test_one_ellipse_holds_another_through_a_range_of_turns(diameters, spread):
    round_about = np.linspace(0, 2 * np.pi, 720)
    rim = diameters[0] / 2 * np.cos(round_about) + 0.5j * diameters[1] * np.sin(round_about)
    for turn in np.linspace(-spread, spread, 21):
        assert inside(rim, holding(diameters, spread), turn).all()


def test_the_bound_on_a_slanting_ellipse_covers_staggered_boards():
    staggered = 0
    for seed in range(40):
        diameters, products, angle = small_case(seed)
        prices = Prices(Catalogue(products, Rules(kerf=1), 0.0), products)
        section = oval(*diameters, angle)
        most = prices.most_gain(bound_ellipse(prices, section, GO_ON, 0, 0, False), 3600)
        best = best_on_a_grid(diameters, angle, products, 1)
        assert best <= most <= best_on_a_grid(np.add(diameters, 3), angle, products, 1) + 1e-3
        staggered += best > saw_section(prices, section, GO_ON).gain(prices)
    assert staggered


# In the last four, a board has to lie where the search for plans does not try it.
@pytest.mark.parametrize("seed", [0, 1, 2, 13, 29, 39, 75])
def test_the_bound_on_an_ellipse_covers_boards_that_slide_past_a_core(seed):
    diameters, (first, second), angle = small_case(seed)
    products, angle = (
        [replace(first, grade="clear", value=3 * first.value), second],
        angle * (seed % 2),
    )
    prices = Prices(Catalogue(products, Rules(kerf=1, core=14), 0.0), products)
    score = bound_ellipse(prices, oval(*diameters, angle, 14), GO_ON, 0, 0, False)
    assert best_on_a_grid(diameters, angle, products, 1, 14) <= prices.most_gain(score, 3600)


@pytest.mark.parametrize("seed", range(6))
def test_no_turn_of_an_oval_log_beats_its_bound(seed):
    diameters, products, _ = small_case(seed)
    stem = Stem((0, 1000), [diameters[0]] * 2, [diameters[1]] * 2)
    best = max(best_on_a_grid(diameters, turn, products, 1) for turn in range(3, 180, 16))
    assert best <= solve(stem, products, kerf=1).upper_bound < 1.4 * best


@pytest.mark.parametrize("method", ["free", "live", "cant"])
def test_an_oval_stem_is_proved_to_within_a_few_percent(method):
    stem = bowed(Stem((0, 5000, 11000), (360, 315, 240)), 30, 0.1)
    plan = solve(stem, example("mill")[1], kerf=3, method=method)
    assert plan.value <= plan.upper_bound < 1.03 * plan.value


def test_the_bound_on_a_swept_log_knows_of_its_core():
    stem, clear = bowed(Stem((0, 4000), (330, 300)), 4, 0), Product("a", 25, 100, 4000, 9, "clear")
    plan = solve(stem, [clear], kerf=3, core=180)
    assert plan.value <= plan.upper_bound < 0.8 * solve(stem, [clear], kerf=3).value
