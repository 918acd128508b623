"""From a script's keywords to a project. They are named as the command line's options are."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from lumberviz.model import limits
from lumberviz.model.costs import LogPrice
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import check_end
from lumberviz.model.mills import contradictions, on_mill
from lumberviz.model.products import Product, in_inches, price_list
from lumberviz.model.project import Project
from lumberviz.model.remarks import remark
from lumberviz.model.rules import RULES, Rules
from lumberviz.model.species import products_of_species
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree, find_tree
from lumberviz.model.units import Units, parse_length

Stems = Stem | Tree | Iterable[Stem | Tree]
UNITS = ("units", "currency", "fraction")
OF_A_PLAN = ("mill", "species", "log_cost", "log_cost_per", *UNITS)
OF_AN_ORDER = (*OF_A_PLAN, "goal", "patterns")
OF_A_PROJECT = (*OF_AN_ORDER, "tree")


def check_keywords(caller: str, given: Iterable[str], others: Iterable[str]) -> None:
    """Refuse a keyword that is neither a rule nor one of the `others`."""
    known = [*RULES, *others]
    for name in given:
        if name not in known:
            raise TypeError(f"{caller}() has no rule '{name}'; it takes {', '.join(known)}")


def new_project(stems: Stems, products: Iterable[Product]) -> Project:
    """A project with the usual rules, in inches if its price list is."""
    listed = products_of(products)
    return Project(trees_of(stems), listed, units=Units(in_inches(listed)))


def products_of(products: Iterable[Product]) -> tuple[Product, ...]:
    """A price list."""
    listed = price_list(products) if isinstance(products, Iterable) else (products,)
    if not all(isinstance(product, Product) for product in listed):
        raise TypeError("products must be a list of Product, as read_products() gives")
    return listed


def trees_of(stems: Stems) -> tuple[Tree, ...]:
    """One stem or many as trees. One that has no name gets its number."""
    trees = []
    for number, own in enumerate(stems if isinstance(stems, Iterable) else [stems], 1):
        if not isinstance(own, Tree | Stem):
            raise TypeError(f"log {number} is no Stem, and not from read_logs()")
        trees.append(own if isinstance(own, Tree) else Tree(own.name or str(number), own))
    return tuple(trees)


def millimetres(size: float | str, name: str) -> float:
    """A length that may be text with a unit."""
    return parse_length(size, field=name) if isinstance(size, str) else limits.number(size, name)


def with_settings(project: Project, given: Mapping[str, Any]) -> Project:
    """The project with what the keywords say."""
    if (species := given.get("species")) is not None:
        trees = (
            replace(tree, stem=replace(tree.stem, species=species)) if tree.stem else tree
            for tree in project.trees
        )
        project = replace(project, trees=tuple(trees))
    if given.get("tree") is not None:
        project = replace(project, current=find_tree(project.trees, str(given["tree"]), ""))
    return replace(
        project,
        rules=_rules(project.rules, given),
        units=units_with(project.units, given),
        log_price=_log_price(project.log_price, given),
        job=replace(project.job, **{k: given[k] for k in ("goal", "patterns") if k in given}),
    )


def units_with(units: Units, given: Mapping[str, Any]) -> Units:
    """`units`, with what the keywords say of them."""
    system, currency, fraction = map(given.get, UNITS)
    if system not in (None, "metric", "imperial"):
        raise InputError(f'units "{system}" is not one of metric, imperial')
    return Units(
        units.imperial if system is None else system == "imperial",
        units.currency if currency is None else currency,
        units.denominator if fraction is None else fraction,
    )


def _rules(rules: Rules, given: Mapping[str, Any]) -> Rules:
    own = {name: value for name, value in given.items() if name in RULES}
    for name, value in own.items():
        if isinstance(value, str) and RULES[name].kind != "switch":
            own[name] = RULES[name].parse(name, value)
    if given.get("mill") is not None:
        from lumberviz.files.mills import find_mill

        rules = on_mill(rules, find_mill(given["mill"]))
    return replace(rules, **own)


def _log_price(old: LogPrice | None, given: Mapping[str, Any]) -> LogPrice | None:
    amount, per = given.get("log_cost", old and old.amount), given.get("log_cost_per")
    if amount is None and per is not None:
        raise InputError("log_cost_per needs a log_cost")
    return None if amount is None else LogPrice(amount, per or (old.per if old else "piece"))


def check_ready(project: Project, trees: Iterable[Tree]) -> None:
    """Refuse what is a question for the caller, and say what is in doubt, before any solving."""
    for text in contradictions(project.rules):
        remark("doubt", text)
    notes: dict[str, None] = {}
    for tree in trees:
        if tree.stem is None:
            continue
        notes[tree.note] = None
        try:
            products_of_species(project.products, tree.stem.species)
        except InputError as error:
            raise InputError(f'{error.cause} with species="NAME"', field="species") from None
        try:
            check_end(tree.stem)
        except InputError as error:
            raise error.at(f"tree {tree.name}" if project.trees[1:] else None) from None
    for note in filter(None, notes):
        remark("doubt", note)
