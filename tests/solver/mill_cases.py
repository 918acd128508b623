"""Seeded logs, price lists and mills whose limits are likely to bind."""

import random

from lumberviz import Product, Stem
from lumberviz.model.plan import Board, Flitch

SMALL_LIMITS = {
    "max_cut": (70, 80, 90),
    "min_set": (20, 30, 40),
    "min_face": (50, 60, 70),
    "max_edge": (0, 20, 30),
    "blades": (2, 3, 4),
}


def small_case(limit, method, seed):
    """A round log of few cells, under one limit or, for "mixed", several.

    With "slabs" the throat is the limit, and one product is left unedged.
    """
    if limit == "slabs":
        stem, products, rules = small_case("max_cut", method, seed)
        slab = Product("slab", 10, 30, 1000, 1500 + 500 * (seed % 4), per="m3", kind="slab")
        return stem, [*products, slab], rules | {"max_cut": 80 + 10 * (seed % 2), "width_step": 10}
    rng = random.Random(f"{limit} {method} {seed}")
    on = rng.sample(sorted(SMALL_LIMITS), 3) if limit == "mixed" else [limit]
    on += {"min_face": ["max_edge"] * (seed % 2), "blades": ["max_edge"] * (seed % 2)}.get(
        limit, []
    )
    rules = {"method": method, "kerf": rng.choice([0, 10]), "edger_kerf": rng.choice([0, 10])}
    rules |= {name: rng.choice(SMALL_LIMITS[name]) for name in on}
    products = []
    for index in range(3):
        thickness = rng.choice([20, 20, 30, 40])
        width = rng.randrange(40, 91, 10)
        price = round(rng.randint(500, 1500) * thickness * width / 1e6, 2)
        products.append(Product(f"p{index}", thickness, width, 1000, price))
    top = rng.choice([100, 120]) if limit != "max_cut" else 100
    return Stem([0, 1000], [top + rng.choice([0, 10]), top]), products, rules


def real_case(seed):
    """A stem of a few logs, of any shape, with any rules and limits."""
    rng = random.Random(seed)
    butt = rng.uniform(250, 520)
    heights = [0, 1500, 3000, 4600]
    diameters = [butt - h * rng.uniform(0.008, 0.02) for h in heights]
    shape = rng.choice(
        [{}, {}, {"diameters2": [0.88 * d for d in diameters]}, {"xs": [0, 18, 22, 0]}]
    )
    products = []
    for index in range(rng.randint(2, 4)):
        thickness, price = rng.choice([19, 25, 38, 50, 100]), rng.randint(200, 500)
        width = max(rng.choice([75, 100, 150, 200]), thickness)
        extras = {"kind": "slab"} if rng.random() < 0.1 else {}
        length = rng.choice([2000, 2400])
        products.append(Product(f"p{index}", thickness, width, length, price, per="m3", **extras))
    method = ["free", "live", "cant", "around", "quarter"][seed % 5]
    limits = {
        "max_log": butt * rng.uniform(0.9, 1.05),
        "min_top": butt * rng.uniform(0.7, 0.9),
        "max_cut": butt * rng.uniform(0.68, 1),
        "min_set": rng.choice([25, 30, 50]),
        "min_face": rng.choice([75, 125, 150]),
        "max_edge": rng.choice([0, 40, 60]),
        "blades": rng.randint(3, 10),
    }
    others = {"edger_kerf": 5, "symmetric": True, "cut_cost": 0.05, "bark": 8, "wane": 20}
    others |= {"chips": 20, "grid": 5, "trim": 100}
    rules = {"kerf": 3, "method": method}
    rules |= {name: value for name, value in limits.items() if rng.random() < 0.5}
    rules |= {name: value for name, value in others.items() if rng.random() < 0.15}
    return Stem(heights, diameters, **shape), products, rules


def small_pattern(seed):
    """Any few flitches and cants in a small cone, its diameters, and a mill's kerf and limits."""
    rng = random.Random(seed)
    top, kerf, flitches = rng.choice([80, 100]), rng.choice([0, 10]), []
    while not flitches:
        x = rng.choice([-40, -30, -20])
        while x < 30:
            cant = rng.random() < 0.35
            dx = rng.choice([30, 40, 50, 60] if cant else [10, 20, 30])
            half = 10 * int(max((top / 2) ** 2 - max(-x, x + dx) ** 2, 0) ** 0.5 // 10)
            y, boards = -half + rng.choice([0, 0, 10]), []
            while y + (dy := rng.choice([10, 20, 30] if cant else [30, 40, 60])) <= half:
                product = Product(f"{dx}x{dy}", min(dx, dy), max(dx, dy), 1000, 1)
                boards.insert(0, Board(product, 1, 0, 1000, x, y, dx, dy))
                y += dy + kerf
            flitches += [Flitch(x, dx, tuple(boards), cant)] * bool(boards)
            x += dx + kerf + rng.choice([0, 0, 0, 10])
    limits = {"max_cut": (top - 20, top - 10), "min_set": (20, 30), "min_face": (40, 50, 60)}
    on = rng.sample(sorted(limits), rng.choice([1, 1, 2]))
    rules = {"kerf": kerf, **{name: rng.choice(limits[name]) for name in on}}
    return tuple(flitches), (top + rng.choice([0, 10]), top), rules
