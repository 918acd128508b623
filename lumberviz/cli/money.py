"""The options of what logs and limits cost, and those of the pattern book with its classes."""

from argparse import Namespace
from collections.abc import Mapping
from dataclasses import replace

from lumberviz.cli import printing
from lumberviz.cli.patterns import with_pattern
from lumberviz.files.trees import read_trees
from lumberviz.model.book import Book, BookRange, checked_bins
from lumberviz.model.classes import Sorting
from lumberviz.model.costs import LogPrice
from lumberviz.model.errors import InputError
from lumberviz.model.project import Project
from lumberviz.model.remarks import remark
from lumberviz.model.rules import Rules
from lumberviz.model.tree import Tree
from lumberviz.model.units import parse_length, parse_number
from lumberviz.studies.book import pattern_book
from lumberviz.studies.classes import diameter_classes, spread_classes
from lumberviz.studies.limits import book_with_costs, classes_with_costs, limits_on
from lumberviz.studies.patterns import across_book
from lumberviz.studies.study import Study

UNCOSTED_PATTERN = "--limit-costs has no effect on a pattern of your own"
_RANGE = {"--length": "length", "--from": "first", "--to": "last", "--by": "by"}


def with_log_price(project: Project, options: Namespace) -> Project:
    """The project with what --log-cost and --log-cost-per say."""
    old, per = project.log_price, options.log_cost_per
    if options.log_cost is None and per is None:
        return project
    if options.log_cost is None:
        raise InputError("--log-cost-per needs a --log-cost")
    amount = parse_number(options.log_cost, "--log-cost")
    if own := sum(tree.count for tree in project.trees if tree.cost is not None):
        remark("unused", f"--log-cost is not used for the logs that have their own cost ({own:,})")
    return replace(project, log_price=LogPrice(amount, per or (old.per if old else "piece")))


def with_book(project: Project, options: Namespace, columns: Mapping[str, str]) -> Project:
    """The project with the book that the options ask for, and its logs."""
    taper = parse_length(options.taper, field="--taper") if options.taper else None
    bins = 0 if options.classes is None else checked_bins(options.classes, 1)
    given = {flag: getattr(options, name) for flag, name in _RANGE.items()}
    if bins and options.pattern is not None:
        raise InputError("--classes finds its own patterns, so it takes no --pattern")
    if options.logs is None:
        if missing := ", ".join(flag for flag, text in given.items() if text is None):
            raise InputError(
                f"the following arguments are required: {missing}; see lumberviz book --help"
            )
        length, first, last, by = (parse_length(text, field=flag) for flag, text in given.items())
        sizes = BookRange(length, first, last, by, taper or 0.0, bins)
        stem = replace(sizes.log(sizes.last), name="Log")
        return replace(project, trees=(Tree(stem.name, stem),), book=sizes)
    if not bins:
        raise InputError("--logs needs --classes, the number of bins to sort them into")
    if idle := ", ".join(flag for flag, text in given.items() if text is not None):
        remark("unused", f"not used, since --logs gives the logs: {idle}")
    trees = tuple(read_trees(options.logs, columns, taper=taper))
    for tree in trees:
        if tree.stem is None:
            remark("unused", f"log {tree.name} is left out: {tree.note}")
    sizes = BookRange.suiting(project.products, 0.0, 0.0, project.units.imperial)
    return replace(project, trees=trees, book=replace(sizes, classes=bins, own_logs=True))


def wants_limit_costs(project: Project, options: Namespace) -> bool:
    """Whether the limits are to be costed for many logs, which takes several times as long."""
    limited, own = bool(limits_on(project.rules)), options.pattern is not None
    if not options.limit_costs:
        if limited and not own and not options.json:
            remark("unused", "the mill's limits are kept but not costed; --limit-costs does that")
        return False
    if own:
        remark("unused", UNCOSTED_PATTERN)
    elif not limited:
        remark("unused", "--limit-costs has no effect, since the mill has no limits")
    return limited and not own


def book_of(project: Project, options: Namespace) -> tuple[Project, Book | Sorting]:
    """The project's book or its classes, and the project with any --pattern."""
    (project, pattern), sizes = with_pattern(project, options), project.book
    assert sizes
    products, rules, species = project.products, project.rules, options.species or ""
    if sizes.classes and project.log_price:
        remark("unused", "--log-cost has no effect on --classes, since every log is sawn")
    costing = wants_limit_costs(project, options)

    def sort(study: Study, own: Rules) -> Sorting:
        if sizes.own_logs:
            return diameter_classes(study, project.trees, products, own, sizes.classes)
        return spread_classes(study, sizes, products, own, species)

    result: Book | Sorting
    with printing.progress("Sawing") as study:
        if sizes.classes:
            result = sort(study, rules)
        else:
            book = pattern_book(study, sizes, products, rules, species)
            book = across_book(study, pattern, book, project.units) if pattern else book
            result = replace(book, price=project.log_price)
    if costing:
        with printing.progress("Costing the limits") as again:
            again = replace(again, cache=study.cache)
            if isinstance(result, Book):
                return project, book_with_costs(again, result)
            return project, classes_with_costs(again, result, rules, sort)
    return project, result
