"""Which shortcuts a problem allows, and when two logs are the same problem.

A feature is a rule or a product's field that is not at its default, or a trait of the wood. One
that is not listed here spoils every shortcut, and keeps logs apart in the cache.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import MISSING, dataclass, fields, replace
from functools import lru_cache
from operator import attrgetter

from lumberviz.model.products import FIT_FIELDS, Product
from lumberviz.model.rules import LIMITS, Rules
from lumberviz.model.stem import Stem

# A stem whose centre strays less than this is sawn as a straight one, less that much wood.
STRAIGHT = 0.01
#: Less than this is only the rounding of a stem that leans.
EXACTLY_STRAIGHT = 3e-6


@dataclass(frozen=True)
class Assumptions:
    """What the search may take for granted. Each is false until the problem shows it true."""

    #: Left and right are alike, so half a log is solved and reflected.
    halves_mirror: bool = False
    #: The bark never stops a board from moving towards the middle.
    tallest_in_middle: bool = False
    #: A flitch never loses by moving towards the middle, so it bounds all those further out.
    #: Where halves mirror too, and boards heed only the bark, a survey gives the first bounds.
    nearer_pith_is_better: bool = False
    #: Beyond the core and the pins, a flitch need be no wider than its widest board.
    boards_line_up: bool = False
    #: A product is dropped if a stack of narrower ones earns as much in its place.
    stacks_replace_boards: bool = False
    #: Where no flitch is wider than its boards, one scan on a grid bounds every shoulder.
    shoulders_scan: bool = False
    #: A log's worth depends on nothing but its length and its least diameter.
    diameter_decides: bool = False
    #: A log bounds all the thinner ones.
    thicker_is_better: bool = False
    #: A bent log gains no more than a straight one that has its thinnest section all along.
    thinnest_bounds: bool = False
    #: A log bounds one of other lengths or prices, by the ratio of their prices.
    prices_scale: bool = False
    #: No log loses by moving towards the butt, so each starts where the last one ends.
    butt_is_best: bool = False
    #: No board minds a hair's move of the pith, so a stem that is all but straight counts as such.
    pith_may_stray: bool = False
    #: The search leaves out no pattern, turn or saw line, so its bound holds for all plans.
    search_is_whole: bool = False

    def given(self, *features: str) -> Assumptions:
        """What is left of these assumptions once there are these features too."""
        return _given(self, features)


_ALL = [field.name for field in fields(Assumptions)]
_OPTIONAL = [field for field in FIT_FIELDS if field.default is not MISSING]
_OPTIONS_OF = attrgetter(*(field.name for field in _OPTIONAL), "clear")
_HARMLESS = "kerf method edger_kerf crosscut trim bark bark_share wane single_log roundwood chips"
_RINGS = ["nearer_pith_is_better", "boards_line_up", "pith_may_stray", "thinnest_bounds"]
_LOPSIDED = ["halves_mirror", "tallest_in_middle", "nearer_pith_is_better"]

#: The shortcuts that each feature spoils.
SPOILS: dict[str, list[str]] = {
    **{rule: [] for rule in [*_HARMLESS.split(), "width_step", "kind", "grade", "species", "core"]},
    # The search heeds what bears on one flitch alone. Each log that wins is then put to the rest.
    **{limit: [] for limit in LIMITS},
    # A board that is flush with its flitch's face saves a rip, and a gap costs a cut.
    "cut_cost": ["nearer_pith_is_better", "stacks_replace_boards", "prices_scale"],
    # A board across the middle cannot give way to a lopsided stack.
    "symmetric": ["stacks_replace_boards"],
    "short_boards": ["diameter_decides", "thinnest_bounds"],
    # The paper's grid moves with the diameter, and is too coarse to scan.
    "grid": [
        "shoulders_scan",
        "thicker_is_better",
        "thinnest_bounds",
        "prices_scale",
        "search_is_whole",
    ],
    "step": ["search_is_whole"],
    "clear products and a core": ["nearer_pith_is_better"],
    # The saw line of a bent log need not pass through the core of its thinnest section.
    "symmetry round a core": ["thinnest_bounds"],
    "grain": _RINGS,
    "heart": _RINGS,
    "place": [],
    "a pith off centre": ["thinnest_bounds", "search_is_whole"],
    "clear products and marks": [*_RINGS, "halves_mirror", "search_is_whole"],
    "an outline": [*_LOPSIDED, "thinnest_bounds", "search_is_whole"],
    "a hair of sweep that matters": ["diameter_decides"],
    "pinned boards": ["shoulders_scan", "nearer_pith_is_better", "halves_mirror"],
    "a swell": ["butt_is_best"],
    "an oval stem": ["diameter_decides", "search_is_whole"],
    "a swept stem": ["diameter_decides", "butt_is_best", "search_is_whole"],
    "a hair of sweep": ["search_is_whole"],
    "a pith off the middle": ["halves_mirror"],
    "a lopsided section": _LOPSIDED,
    # Half a turn brings it back onto itself, so a flitch is worth the same on either side.
    "a slanting ellipse": ["tallest_in_middle", "nearer_pith_is_better"],
}

# Rules that decide which wood a log has, and not how that wood is sawn.
_ALONG_THE_STEM = ["bark", "bark_share", "roundwood", "step", "single_log"]
_ALONG_THE_STEM += ["max_log", "min_top"]


@lru_cache(maxsize=256)
def _given(before: Assumptions, features: tuple[str, ...]) -> Assumptions:
    spoilt = {name for feature in features for name in SPOILS.get(feature, _ALL)}
    return replace(before, **dict.fromkeys(spoilt, False))


def for_logs(rules: Rules, products: Iterable[Product], end: Iterable[str] = ()) -> Assumptions:
    """What holds for sawing these products from a straight log with an end of these traits."""
    features = {*rules.changed(), *end}
    for *values, clear in set(map(_OPTIONS_OF, products)):
        features.update(
            f.name for f, own in zip(_OPTIONAL, values, strict=True) if own != f.default
        )
        if clear and rules.core:
            features.add("clear products and a core")
    if features >= {"clear products and a core", "symmetric"}:
        features.add("symmetry round a core")
    return Assumptions(**dict.fromkeys(_ALL, True)).given(*sorted(features))


def for_stem(wood: Stem, rules: Rules, logs: Iterable[Assumptions]) -> Assumptions:
    """What holds for a whole stem, given what holds for each length of log."""
    traits = {
        "a swell": wood.swells,
        "an oval stem": wood.oval,
        "a swept stem": wood.sweep > STRAIGHT,
        "a hair of sweep": wood.sweep > EXACTLY_STRAIGHT,
    }
    each = {for_logs(rules, ()), *logs}
    common = Assumptions(*map(all, zip(*map(attrgetter(*_ALL), each), strict=True)))
    traits["a hair of sweep that matters"] = traits["a hair of sweep"] and not common.pith_may_stray
    return common.given(*(trait for trait, there in traits.items() if there))


@lru_cache(maxsize=16)
def sawing_rules(rules: Rules) -> Rules:
    """Only the rules that bear on how one log's wood is sawn."""
    unused = [*_ALONG_THE_STEM, *([] if rules.short_boards else ["trim", "crosscut"])]
    return Rules(**{name: value for name, value in rules.changed().items() if name not in unused})


def same_fits(products: Sequence[Product], rules: Rules, widest: float) -> Hashable:
    """Equal where the same boards fit in the same wood, whatever they are sold for.

    `rules` are `sawing_rules`, and `widest` is how far random widths are listed. Two logs are the
    same problem if they share this key, the gains of their pieces, and their shape.
    """
    return tuple(product.identity for product in products), rules, widest
