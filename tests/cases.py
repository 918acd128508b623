"""Stems and price lists for the tests: the examples, and seeded random ones."""

import math
import random
from dataclasses import replace
from pathlib import Path

from lumberviz import Product, Stem, read_products, read_stem
from lumberviz.model.marks import BadFace, Check

EXAMPLES = Path(__file__).parent.parent / "resources" / "examples"
DATA = Path(__file__).parent / "data"
ODD_NAMES = ["=1+1", r"$2x4$ \frac", "<b>&", 'a;b,"c"', "Kiefer 松"]


def example(name):
    """`mill`, `bandmill`, or one of the paper's cones such as `cone-14m`."""
    cone = name.startswith("cone")
    stem, products = (name, "table1-products") if cone else (f"{name}-stem", f"{name}-products")
    return read_stem(EXAMPLES / f"{stem}.csv"), read_products(EXAMPLES / f"{products}.csv")


def cylinder(diameter, length=1000):
    return Stem([0, length], [diameter, diameter])


def random_products(rng, lengths=(1000, 1500), count=5, fancy=False):
    products = []
    for index in range(count):
        thickness = rng.choice([18, 22, 25, 32, 38.5, 50, 63])
        width = rng.choice([w for w in (40, 50, 63, 75, 100, 125) if w >= thickness])
        length = rng.choice(lengths)
        value = round(thickness * width * length * rng.uniform(0.7, 1.3) / 1e6, 2)
        extras = {}
        if fancy:
            extras = {"grade": rng.choice(["", "", "clear"]), "wane": rng.choice([None] * 5 + [20])}
            if rng.random() < 0.2:
                extras |= {"kind": rng.choice(["random", "slab"]), "per": "m3"}
                value = rng.randint(600, 1100)
        products.append(Product(f"p{index}", thickness, width, length, value, **extras))
    return products


def random_stem(rng, swells=False, oval=False, swept=False, culls=False):
    heights = [0, *sorted(rng.sample(range(300, 3200, 50), 2)), rng.randint(3300, 4200)]
    diameters = [rng.uniform(110, 240) for _ in heights]
    if not swells:
        diameters.sort(reverse=True)
    bend, turn = rng.uniform(10, 60), rng.uniform(0, 6)
    bow = [bend * math.sin(math.pi * height / heights[-1]) for height in heights]
    return Stem(
        heights,
        diameters,
        [d * rng.uniform(0.8, 0.95) for d in diameters] if oval else None,
        [b * math.cos(turn) for b in bow] if swept else None,
        [b * math.sin(turn) + rng.choice([0, 5]) for b in bow] if swept else None,
        culls=[(start := rng.randint(0, 3000), start + 200)] if culls else (),
    )


def with_needs(rng, products):
    """Most of them with a grain, a heart or a place, and dearer for it."""

    def choosy(product):
        grain = rng.choice(["", "flat", "rift", "quarter"])
        heart = rng.choice(["", "", "free", *["boxed"] * (grain == "")])
        place = rng.choice(["", "", "", "side", *["centre"] * (product.kind != "slab")])
        return replace(product, grain=grain, heart=heart, place=place, value=1.5 * product.value)

    return [choosy(product) if rng.random() < 0.75 else product for product in products]


def with_an_end(rng, stem):
    """With one or more of a lobed outline, a pith off centre, and marks."""
    own = rng.sample(["outline", "pith", "marks"], rng.choice([1, 1, 2, 3]))
    x = 500 * ("outline" in own)
    if "outline" in own:
        angles = [2 * math.pi * step / 24 for step in range(24)]
        radii = [80 + 18 * math.sin(3 * angle) + rng.uniform(-8, 8) for angle in angles]
        corners = [
            (x + r * math.cos(a), r * math.sin(a)) for r, a in zip(radii, angles, strict=True)
        ]
        stem = replace(stem, outline=corners[:: rng.choice([1, -1])])
    if "pith" in own:
        stem = replace(stem, pith=(x + rng.uniform(-25, 25), rng.uniform(-25, 25)))
    if "marks" in own:
        check = Check((x - 30, rng.uniform(-20, 20)), (x + 40, rng.uniform(-20, 20)))
        face = BadFace(rng.uniform(0, 360), rng.choice([40, 90, 180]))
        stem = replace(stem, marks=rng.sample([check, face], rng.randint(1, 2)))
    return stem


def random_case(seed):
    """A stem, products and rules in which every feature is there by chance."""
    rng = random.Random(seed)
    stem = random_stem(rng, *(rng.random() < 0.3 for _ in range(4)))
    optional = {
        "edger_kerf": rng.choice([0, 5]),
        "crosscut": 8,
        "trim": rng.choice([30, 100]),
        "cut_cost": 0.05,
        "symmetric": True,
        "short_boards": True,
        "bark": 4,
        "bark_share": 2,
        "wane": rng.choice([10, 25, 50]),
        "core": rng.choice([30, 70]),
        "roundwood": 400,
        "chips": 60,
    }
    rules = {name: value for name, value in optional.items() if rng.random() < 0.25}
    if rng.random() < 0.1:
        rules |= {"grid": rng.choice([2, 5]), "step": 250}
    rules |= {
        "kerf": rng.choice([0, 2.2, 3.175]),
        "method": ["free", "live", "cant", "around"][seed % 4],
    }
    return stem, random_products(rng, fancy=True), rules
