"""Every pattern and every bucking of a small case, tried one by one."""

import math
from functools import cache
from itertools import product as every

import numpy as np


def best_pattern(diameter, products, kerf, live=False):
    """Try every row of flitches at offsets 0.1 mm apart, and every stack of boards in each."""
    radius = diameter / 2
    sizes = {(p.thickness, p.width, p.value) for p in products}
    if not live:
        sizes |= {(p.width, p.thickness, p.value) for p in products}

    @cache
    def flitch(left, width):
        fits = []
        for dx, dy, value in sizes:
            if dx == width or (dx < width and not live):
                x = min(max(-dx / 2, left), left + width - dx)
                reach = max(-x, x + dx)
                if reach < radius:
                    fits.append((math.sqrt(radius**2 - reach**2), dy, value))

        def stack(floor):
            places = ((max(floor, -half), half, dy, value) for half, dy, value in fits)
            options = (
                v + stack(y + dy + kerf) for y, half, dy, v in places if y + dy <= half + 1e-9
            )
            return max(options, default=0)

        return stack(-radius)

    widths = sorted({dx for dx, _, _ in sizes})
    best = 0
    for count in range(1, int((diameter + kerf) / (widths[0] + kerf)) + 1):
        for row in every(widths, repeat=count):
            lefts = np.cumsum([0, *(width + kerf for width in row)])
            for tenths in range(int((diameter - lefts[-1] + kerf) * 10) + 1):
                start = round(-radius, 1) + tenths / 10
                total = sum(
                    flitch(round(start + x, 6), w) for x, w in zip(lefts, row, strict=False)
                )
                best = max(best, total)
    return best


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
