"""The pattern book and its diameter classes, in words and rows."""

from collections.abc import Sequence

from lumberviz.model.book import MOST_TAPER, Book, BookRange
from lumberviz.model.classes import DiameterClass, Sorting
from lumberviz.model.errors import InputError
from lumberviz.model.patterns.pattern_text import pattern_text
from lumberviz.model.plan import Plan
from lumberviz.model.units import FOOT, INCH, Units, counted, decimal, parse_length
from lumberviz.reports.margins import about_price, margin_cells, margin_header
from lumberviz.reports.patterns import about_faults, own_book_rows
from lumberviz.reports.summaries import Rows, rules_line
from lumberviz.reports.unpriced import unpriced_plan


def taper_run(units: Units) -> tuple[float, str]:
    """The length over which a taper is told, in metres and in words."""
    return (10 * FOOT / 1000, "10 ft") if units.imperial else (1.0, "metre")


def taper_size(taper: float, units: Units) -> str:
    """The diameter gained in that length."""
    gain = taper * taper_run(units)[0]
    return f"{decimal(gain / INCH)} in" if units.imperial else f"{decimal(gain)} mm"


def typed_taper(text: str, units: Units) -> float:
    """Millimetres in each metre, from the diameter gained in a metre or in 10 ft."""
    run = taper_run(units)[0]
    taper = parse_length(text, units.across, "taper") / run
    if not 0 <= taper <= MOST_TAPER:
        raise InputError(f"a taper is from 0 to {units.size(MOST_TAPER * run)}")
    return taper


def about_logs(sizes: BookRange, units: Units) -> str:
    """`logs of 4.2 m with no taper (cylinders)`."""
    taper = f"{taper_size(sizes.taper, units)} of taper per {taper_run(units)[1]}"
    shape = taper if sizes.taper else "no taper (cylinders)"
    return f"logs of {units.length(sizes.length)} with {shape}"


def about_trim(plans: Sequence[Plan], units: Units) -> str:
    """Says so if the trim leaves logs too short for boards that they are as long as."""
    for plan in plans:
        length, trim = plan.stem.length, plan.rules.trim
        lengths = {product.length for product in plan.sold if product.length <= length + 1e-6}
        if lengths and (lost := max(lengths)) + trim > length + 1e-6:
            left = max((one for one in lengths if one + trim <= length + 1e-6), default=0)
            gives = f"boards of {units.length(left)} at most" if left else "no boards"
            return (
                f"After {units.exactly(trim)} of trim, logs of {units.length(length)} give {gives}."
                f" Boards of {units.length(lost)} need logs of {units.length(lost + trim)}."
            )
    return ""


def warnings(result: Book | Sorting, units: Units) -> str:
    """What lowers the values, and might not be expected."""
    if isinstance(result, Book):
        return f"{about_trim(result.plans[:1], units)} {about_faults(result)}".strip()
    left = f"Left out, as giving no boards: {counted(result.left_out, 'log')}."
    if result.why_left:
        left += f" {'The largest: ' * (result.left_out > 1)}{result.why_left}"
    trim = about_trim([each.plan for each in result.sawn], units)
    return f"{trim} {left * bool(result.left_out)}".strip()


def title(result: Book | Sorting, units: Units) -> str:
    """What it is, and for which logs."""
    if isinstance(result, Book):
        name = "Your pattern" if result.pattern else "Pattern book"
        return f"{name} for {about_logs(result.range, units)}"
    logs = counted(sum(own.logs for own in result.classes), "log")
    return f"Diameter classes for {about_logs(result.spread, units) if result.spread else logs}"


def terms(result: Book | Sorting, units: Units, prices: bool = True) -> str:
    """The rules, and what else the figures rest on."""
    plan = result.plans[0] if isinstance(result, Book) else result.classes[0].example
    plan = plan if prices else unpriced_plan(plan)
    if isinstance(result, Book):
        price = about_price(result.price, units) if result.price and prices else ""
        return f"{rules_line(plan, units)} {price}".strip()
    rules = rules_line(Plan(plan.stem, plan.products, plan.rules, ()), units)
    return f"{rules} {about_method(result, units)}"


def about_method(sorting: Sorting, units: Units) -> str:
    """What the classes are the best of."""
    text = (
        "Logs are sawn whole. A class has one set of saw lines, and edging is free. "
        f"The lines are chosen from {counted(sorting.candidates, 'best pattern')} of these logs."
    )
    band = units.exactly(sorting.band)
    return text + f" One log of each length stands for each {band} of top." * bool(sorting.band)


def loss(of: Sorting | DiameterClass) -> str:
    """The share that is lost against sawing each log to its own best."""
    return f"{round(1 - of.value / of.best, 3) + 0.0:.1%}".replace("-", "−")


def about_loss(sorting: Sorting, units: Units, prices: bool = True) -> str:
    """The headline."""
    count, money = len(sorting.classes), units.money
    classes = "1 class loses" if count == 1 else f"{count} classes lose"
    spare = f" Using all {sorting.bins} bins gains nothing." * (count < sorting.bins)
    if not prices:
        return f"{classes} {loss(sorting)} against sawing each log to its own best.{spare}"
    return (
        f"{classes} {loss(sorting)}: {money(sorting.value)}, against {money(sorting.best)} "
        f"with each log sawn to its own best.{spare}"
    )


def span(own: DiameterClass, units: Units) -> str:
    """`150–190 mm`."""
    return f"{units.bare(own.first)}–" * (own.first < own.last) + units.size(own.last)


def plans(result: Book | Sorting, units: Units) -> list[tuple[str, Plan]]:
    """The tops of each diameter or class, and the plan that shows it."""
    if isinstance(result, Sorting):
        return [(span(own, units), own.example) for own in result.classes]
    return [(units.size(diameter), plan) for diameter, plan in result.entries]


def pictured(result: Book | Sorting, units: Units) -> list[tuple[str, Plan]]:
    """A title and a plan for each diameter that is sawn, or each class's smallest and largest."""
    if isinstance(result, Book):
        return [(f"Ø {top}", plan) for top, plan in plans(result, units) if plan.logs]
    return [
        (f"Class {number} at Ø {units.size(each.plan.stem.diameters[-1])}", each.plan)
        for number, own in enumerate(result.classes, 1)
        for each in own.extremes
    ]


def rows(result: Book | Sorting, units: Units) -> Rows:
    """A header, and each diameter or class. The last column is the pattern."""
    if isinstance(result, Sorting):
        return [["Class", "Top Ø", "Logs", "Value", "Best", "Loss", "Saw lines"]] + [
            [
                str(number),
                span(own, units),
                f"{own.logs:,}",
                *map(units.money, (own.value, own.best)),
                loss(own),
                pattern_text(own.pattern, units),
            ]
            for number, own in enumerate(result.classes, 1)
        ]
    plain = own_book_rows(result, units)
    if not result.price:
        return plain
    more = [margin_header(result.price.per), *(margin_cells(m, units) for m in result.margins)]
    return [[*row[:-3], *cells, *row[-3:]] for row, cells in zip(plain, more, strict=True)]
