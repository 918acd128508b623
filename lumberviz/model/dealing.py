"""Stems, logs and prices for the game, dealt from a number that a class can share.

A deal is whole-number arithmetic on `random.random`, whose sequence Python keeps from version to
version, and asks nothing of the solver. So it is the same on every computer. In inches it is the
same deal made 1.6% larger, so that 25 mm become an inch and 300 mm a foot.
"""

import random
from collections.abc import Sequence
from itertools import pairwise

from lumberviz.model.errors import InputError
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem
from lumberviz.model.units import Units, plain_text

LAST_SEED = 999_999
# What each section fetches by the cubic metre, and each length as a percentage of that.
_SECTIONS = {(25, 100): 200, (50, 100): 250, (50, 150): 310, (50, 200): 380, (75, 250): 460}
_LENGTHS = {2400: 55, 3000: 70, 3600: 85, 4800: 100, 6000: 110}
_LOG_SECTIONS = (25, 100), (25, 150), (50, 100), (50, 150), (50, 200), (75, 150), (100, 100)
_TIMBERS = (100, 200), (125, 125), (150, 150), (75, 225)
_LOG_LENGTH, _KERF = 3600, 5


class _Dealer:
    def __init__(self, seed: int, game: int, inches: bool) -> None:
        self._random, self._units = random.Random(2 * seed + game), Units(inches)

    def among(self, choices: Sequence[int]) -> int:
        return choices[int(self._random.random() * len(choices))]

    def between(self, least: int, most: int, step: int = 1) -> int:
        return self.among(range(least, most + 1, step))

    def size(self, millimetres: int) -> float:
        return millimetres * 1016 / 1000 if self._units.imperial else float(millimetres)

    def sizes(self, millimetres: Sequence[int]) -> list[float]:
        return [*map(self.size, millimetres)]

    def product(self, section: tuple[int, int], length: int, per_m3: int) -> Product:
        """Priced by the piece, to a tenth."""
        thickness, width, long = self.sizes([*section, length])
        name = f"{self._units.section(thickness, width)} × {self._units.length(long)}"
        tenths = section[0] * section[1] * length * per_m3 // 10**8
        return Product(name, thickness, width, long, tenths / 10)


def parse_seed(text: str) -> int:
    """The number of a deal, as it was typed."""
    plain = plain_text(text[:40])
    if not (plain.isascii() and plain.isdigit() and 1 <= int(plain) <= LAST_SEED):
        raise InputError(f'a deal is a whole number from 1 to {LAST_SEED}, not "{plain}"')
    return int(plain)


def deal_stem(seed: int, inches: bool = False) -> Plan:
    """A stem with its prices and rules, and no logs yet.

    Long logs pay best, but the first bend lies where the longest log from the butt would span it.
    """
    deal = _Dealer(seed, 0, inches)
    bends = [deal.between(2400, 4900, 100)]
    cull = bends[0] + deal.between(3700, 6400, 100)
    culls = [(cull, cull + deal.between(300, 800, 100))]
    bends.append(culls[0][1] + deal.between(1000, 4000, 100))
    top = bends[1] + deal.between(3700, 5400, 100)
    if deal.between(0, 1):
        culls.append((top, top + deal.between(300, 600, 100)))
        top = culls[1][1] + deal.between(2400, 3300, 100)
    heights, offsets, way = [0, *bends, top], [0], deal.among([-1, 1])
    for low, high in pairwise(heights):
        offsets.append(offsets[-1] + way * deal.between(35, 55) * (high - low) // 1000)
        way = -way
    butt, tip = deal.between(380, 450, 5), deal.between(210, 250, 5)
    stem = Stem(
        deal.sizes(heights),
        deal.sizes([butt - (butt - tip) * z // top for z in heights]),
        ys=deal.sizes([y - offsets[-1] * z // top for y, z in zip(offsets, heights, strict=True)]),
        culls=[(deal.size(low), deal.size(high)) for low, high in culls],
        name=f"Deal {seed}",
    )
    lengths = {length: share + deal.between(-5, 5) for length, share in _LENGTHS.items()}
    sections = {size: price * deal.between(90, 110) // 100 for size, price in _SECTIONS.items()}
    products = (
        deal.product(section, length, price * share // 100)
        for section, price in sections.items()
        for length, share in lengths.items()
    )
    return Plan(stem, tuple(products), Rules(kerf=deal.size(_KERF)), ())


def deal_log(seed: int, inches: bool = False) -> Plan:
    """A straight log with its prices and rules, and no boards yet. One timber is in demand."""
    deal = _Dealer(seed, 1, inches)
    top = deal.between(270, 370, 5)
    stem = Stem(deal.sizes([0, _LOG_LENGTH]), deal.sizes([top + 30, top]), name=f"Deal {seed}")
    prices = {section: deal.between(180, 340) for section in _LOG_SECTIONS}
    prices[_TIMBERS[deal.between(0, len(_TIMBERS) - 1)]] = deal.between(360, 440)
    products = (deal.product(section, _LOG_LENGTH, prices[section]) for section in sorted(prices))
    return Plan(stem, tuple(products), Rules(kerf=deal.size(_KERF), single_log=True), ())
