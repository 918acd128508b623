"""The pattern book: one log of each top diameter."""

from collections.abc import Sequence
from dataclasses import replace

from lumberviz.model.book import Book, BookRange
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.studies.study import Study


def pattern_book(
    study: Study, sizes: BookRange, products: Sequence[Product], rules: Rules, species: str = ""
) -> Book:
    """The best pattern for each diameter."""
    rules = replace(rules, single_log=True)
    stems = [sizes.log(top, species) for top in sizes.diameters]
    return Book(sizes, tuple(study.solve(stem, products, rules) for stem in study.each(stems)))
