"""A sawyer's own pattern beside the best, in words and rows."""

from lumberviz.model.book import Book
from lumberviz.model.patterns.own_plan import OwnPlan
from lumberviz.model.units import Units, counted
from lumberviz.reports.summaries import Rows, book_rows


def beside_best(plan: OwnPlan, units: Units) -> str:
    """`Yours 151.20, best 164.15 (−7.9%)`."""
    share = f" ({plan.value / plan.best - 1:+.1%})".replace("-", "−") if plan.best > 0 else ""
    rival = "best by this method" if plan.outside else "best"
    return f"Yours {units.money(plan.value)}, {rival} {units.money(plan.best)}{share}"


def own_book_rows(book: Book, units: Units) -> Rows:
    """The book's rows. For an own pattern, the best value stands beside each of its values."""
    header, *rows = book_rows(book, units)
    if not book.pattern:
        return [header, *rows]
    return [[header[0], "Yours", "Best", *header[2:]]] + [
        [*row[:2], units.money(best), *row[2:]]
        for row, best in zip(rows, book.best_values, strict=True)
    ]


def about_faults(book: Book) -> str:
    """What could not be sawn of a book's own pattern, if anything."""
    faulty = [plan for plan in book.plans if isinstance(plan, OwnPlan) and plan.faults]
    if not faulty:
        return ""
    return (
        f"At {counted(len(faulty), 'diameter')}, pieces that cannot be sawn are left out; "
        f"at the largest: {faulty[-1].faults[0][1].reason}."
    )
