"""Log scales: the board feet that a log is bought as.

Scribner Decimal C is the table of the USDA Forest Service's National Volume Estimator Library:
board feet per foot of log, and the entries where the printed table departs from them.
"""

import math

from lumberviz.model.units import FOOT, INCH

# For diameters of 1 to 120 inches.
_SCRIBNER_PER_FOOT = """
    0 .143 .39 .676 1.07 1.16 1.4 1.501 2.084 3.126 3.749 4.9 6.043 7.14 8.88 10 11.528 13.29 14.99
    17.499 18.99 20.88 23.51 25.218 28.677 31.249 34.22 36.376 38.04 41.06 44.376 45.975 48.99 50
    54.688 57.66 64.319 66.73 70 75.24 79.48 83.91 87.19 92.501 94.99 99.075 103.501 107.97 112.292
    116.99 121.65 126.525 131.51 136.51 141.61 146.912 152.21 157.71 163.288 168.99 174.85 180.749
    186.623 193.17 199.12 205.685 211.81 218.501 225.685 232.499 239.317 246.615 254.04 261.525
    269.04 276.63 284.26 292.501 300.655 308.97 317.36 325.79 334.217 343.29 350.785 359.12 368.38
    376.61 385.135 393.38 402.499 410.834 419.166 428.38 437.499 446.565 455.01 464.15 473.43 482.49
    491.7 501.7 511.7 521.7 531.7 541.7 552.499 562.501 573.35 583.35 594.15 604.17 615.01 625.89
    636.66 648.38 660 671.7 683.33 695.011
"""
_PER_FOOT = [float(word) for word in _SCRIBNER_PER_FOOT.split()]
# For diameters of 6 to 11 inches, in logs from 16 feet and from 32 feet.
_FROM_16 = (1.249, 1.608, 1.854, 2.41, 3.542, 4.167)
_FROM_32 = (1.57, 1.8, 2.2, 2.9, 3.815, 4.499)
# By length in feet: the diameters that scale ten board feet more, or with a minus ten less.
_DEPARTURES = {
    4: "-42 -46 -51 -52 -53 -54 -55 -60 -63 -65 -72 -73 -74 -75 -76 -80 -86 -88 -93 -96 -98 -101 "
    "-102 -103 -104 -105 -106 -111 -112 -115 -118",
    5: "-10 19 21 -41 -43 -46 -59 -64 -65 -74 -75 -81 -84 -86 -89 -90 -93 -95 -97 -99 -109 -110 "
    "-113 -119 -120",
    6: "20 21 82 -92 -108 -112 -114",
    7: "9 -11 61 -71 79",
    8: "24 29 38 -64 -66 67 -69 71 77 -79 83",
    9: "29 43 51 61 74",
    10: "9 -23 71 -74 77 83 -96 107",
    11: "9 -25 58 61 64 73",
    12: "-10",
    13: "-6 -47 52 61 66 69 -77 -99",
    14: "-6 -44 -80",
    15: "-6 -28 45 51 61 74 80",
    17: "46 61 64 75 80",
    18: "-44 70 -71 -77 81 -83 91 93 95 98 100 107 111",
    19: "-8 -9 13",
    20: "-8 -9 62 64 66 -67 69 -71 -77 79",
}


def doyle(inches: int, feet: int) -> int:
    """(D - 4)² L / 16."""
    return math.floor(max(inches - 4, 0) ** 2 * feet / 16 + 0.5)


def scribner(inches: int, feet: int) -> int:
    """From the Decimal C table, which ends at 120 inches."""
    if inches < 1:
        return 0
    per_foot = _PER_FOOT[min(inches, len(_PER_FOOT)) - 1]
    if 6 <= inches <= 11 and 16 <= feet <= 40:
        per_foot = (_FROM_16 if feet < 32 else _FROM_32)[inches - 6]
    departures = _DEPARTURES.get(feet, "").split()
    change = (str(inches) in departures) - (str(-inches) in departures)
    return 10 * (math.floor(per_foot * feet / 10 + 0.5) + change)


def international(inches: int, feet: int) -> int:
    """International 1/4: four-foot sections, each half an inch thicker, to the nearest five.

    As in the Volume Estimator Library, a log of four inches or more scales at least five.
    """

    def section(diameter: float) -> float:
        return 0.905 * (0.22 * diameter**2 - 0.71 * diameter)

    if inches < 4 or feet < 1:
        return 0
    sections, rest = divmod(feet, 4)
    total = sum(section(inches + count / 2) for count in range(sections))
    return 5 * max(math.floor((total + section(inches) * rest / 4) / 5 + 0.5), 1)


SCALES = {"Doyle": doyle, "Scribner": scribner, "International 1/4": international}


def scale(diameter: float, length: float) -> dict[str, int]:
    """A log by each rule: its small end under bark to the nearest inch, and its whole feet."""
    inches, feet = math.floor(diameter / INCH + 0.5), math.floor(length / FOOT + 1e-6)
    return {name: rule(inches, feet) for name, rule in SCALES.items()}
