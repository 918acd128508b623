"""Results in words and rows of text, as the terminal, the window and the pages all show them."""

from collections.abc import Iterable
from dataclasses import replace

from lumberviz.model.book import Book
from lumberviz.model.demands import lacking_a_cant
from lumberviz.model.grain import shown_deg
from lumberviz.model.mills import mill_title
from lumberviz.model.panel import Cutting
from lumberviz.model.plan import Board, Log, Plan, tally
from lumberviz.model.products import Product, has_quantities
from lumberviz.model.rules import Rules
from lumberviz.model.species import products_of_species, species_of
from lumberviz.model.units import Units, counted, decimal
from lumberviz.reports.recovery import board_feet, log_recovery, overruns, top_diameter, wood_use

Rows = list[list[str]]


def size_of(product: Product, units: Units) -> str:
    """`50×100`, or `27×120+` for a least width."""
    return units.section(product.thickness, product.width) + "+" * (product.kind != "board")


def tree_title(name: str) -> str:
    """A tree's name or number, as a heading."""
    return f"Tree {name}" if name[:1].isdigit() and " " not in name else name or "Stem"


def log_name(plan: Plan, index: int) -> str:
    """Which of a plan's logs this is."""
    return f"Log {index + 1} of {len(plan.logs)}" if len(plan.logs) > 1 else "The log"


def in_board_feet(boards: Iterable[Board]) -> str:
    """Lumber as it is sold by the inch."""
    return f"{sum(board.board_feet for board in boards):,.0f} bd ft"


def with_feet(title: str, sawn: Log | Plan, units: Units) -> str:
    """A title, and then the board feet where sizes are in inches."""
    return title + f" · {in_board_feet(sawn.boards)}" * units.imperial


def worth(boards: Iterable[Board], value: float, units: Units) -> str:
    """A value, after the board feet where sizes are in inches."""
    return f"{in_board_feet(boards)} · " * units.imperial + units.money(value)


def rules_words(rules: Rules, units: Units) -> str:
    """The mill, and the other rules that are switched on."""
    words = ", ".join(rules.in_force(units))
    if rules.mill:
        return f"Mill: {mill_title(rules, units)}." + f" Rules: {words}." * bool(words)
    return f"Rules: {words or 'no kerf or allowances'}."


def rules_line(plan: Plan, units: Units) -> str:
    """A plan's mill and rules, and all else that bears on it."""
    line = rules_words(replace(plan.rules, single_log=False), units)
    line += f" Own pattern: {plan.pattern}." * bool(plan.pattern)
    return " ".join(filter(None, (line, about_species(plan), lacking_a_cant(plan))))


def about_species(plan: Plan) -> str:
    """How the species bears on a plan, if it does."""
    names = species_of(plan.products)
    if not plan.stem.species:
        return f"Species: taken to be {names[0]}, as on the price list." if names else ""
    others = len(plan.products) - len(products_of_species(plan.products, plan.stem.species))
    left_out = f", which leaves out {counted(others, 'product')}" if others else ""
    return f"Species: {plan.stem.species}{left_out}." if names else ""


def about_quantities(products: Iterable[Product]) -> str:
    """That a plan for one stem, or a book, takes no notice of an order, if there is one."""
    return "quantities are not used here: every board is taken to sell" * has_quantities(products)


def about_short_boards(plan: Plan) -> str:
    """That a log has room for boards end to end, where the rules allow only one in each place."""
    rules = plan.rules
    roomy = any(
        2 * board.product.length + rules.crosscut + rules.trim <= log.length + 1e-6
        for log in plan.logs
        for board in log.boards
    )
    hint = "Two boards would fit end to end: tick Short boards under Rules."
    return hint * (roomy and not rules.short_boards)


def as_ordered(plan: Plan) -> str:
    """The end of a line about a plan that is an order's."""
    return " · as the order saws it" * plan.ordered


def about_plan(plan: Plan, units: Units) -> str:
    """A plan in one line."""
    return (
        f"{counted(len(plan.logs), 'log')} · {counted(len(plan.boards), 'board')} · "
        f"{units.volume(plan.lumber_volume)} of lumber from {units.volume(plan.stem_volume)} · "
        f"{plan.recovery:.1%} recovery{as_ordered(plan)}"
    )


def about_log(plan: Plan, log: Log, units: Units) -> str:
    """A log in one line."""
    angle = decimal(log.rotation, 2)
    turned = f" · turned {angle}°" if angle != "0" else ""
    return (
        f"{units.length(log.length)} long · top Ø {units.diameter(top_diameter(plan, log))} · "
        f"{counted(len(log.boards), 'board')} · {log_recovery(plan, log):.1%} recovery{turned}"
        f"{as_ordered(plan)}"
    )


def about_board(board: Board, units: Units) -> str:
    """A board's name, and under that its size and value."""
    size = f"{units.section(board.product.thickness, board.width)} {units.across}"
    length = units.length(board.product.length)
    return f"{board.product.name}\n{size} × {length} · {units.money(board.value)}"


def about_cutting(cutting: Cutting, units: Units) -> str:
    """A cutting in one line."""
    panel = cutting.panel
    words = [counted(len(cutting.boards), "piece"), f"{cutting.recovery:.1%} used"]
    words += [f"kerf {units.exactly(panel.kerf)}"] * bool(panel.kerf)
    return " · ".join(words + ["no turning"] * (not panel.rotate))


def log_rows(plan: Plan, units: Units) -> Rows:
    """A header, and each log with its tape distances from the butt."""
    return [["Log", "From", "To", "Length", "Top Ø", "Boards", "Recovery", "Value"]] + [
        [
            str(number),
            *(units.length(z - plan.stem.start) for z in (log.start, log.end)),
            units.length(log.length),
            units.diameter(top_diameter(plan, log)),
            str(len(log.boards)),
            f"{log_recovery(plan, log):.1%}",
            units.money(log.value),
        ]
        for number, log in enumerate(plan.logs, 1)
    ]


def ring_spans(plan: Plan) -> dict[Product, str]:
    """The least and greatest ring angle of each product's boards, if any product asks for grain."""
    angles: dict[Product, list[int]] = {}
    for log in plan.logs if any(product.grain for product in plan.sold) else ():
        for board in log.boards:
            angles.setdefault(board.product, []).append(shown_deg(plan.wood, log, board))
    return {
        product: "–".join(map(str, sorted({min(own), max(own)}))) + "°"
        for product, own in angles.items()
    }


def tally_rows(plan: Plan | None, units: Units) -> Rows:
    """A header, and each product's count, value, length, amount and ring angles."""
    rings = ring_spans(plan) if plan else {}
    amount = "Board feet" if units.imperial else "Volume"
    return [["Product", "No.", "Value", "Length", amount, *["Rings"] * bool(rings)]] + [
        [
            product.name,
            str(pieces),
            units.money(value),
            units.length(product.length),
            f"{feet:,.0f} bd ft" if units.imperial else units.volume(volume),
            *([rings[product]] if rings else []),
        ]
        for product, pieces, volume, feet, value in tally(plan.boards if plan else ())
    ]


def totals(plan: Plan, units: Units) -> list[tuple[str, str]]:
    """What the value is made of, where the wood went, and the log scales."""
    cost = -sum(log.cost for log in plan.logs)
    money = {"Roundwood": plan.roundwood_value, "Chips": plan.chips_value, "Cuts": cost}
    lines = [(f"{name}, value", units.money(value)) for name, value in money.items() if value]
    whole = plan.stem_volume or 1.0
    for use, volume in {**wood_use(plan), "Whole stem": plan.stem_volume}.items():
        lines.append((use, f"{units.volume(volume)} · {volume / whole:.0%}"))
    lines.append(("Board feet sawn", f"{board_feet(plan):,.0f}"))
    for rule, scaled, overrun in overruns(plan):
        more = "" if overrun is None else f" · {overrun:+.0%}".replace("-", "−")
        lines.append((f"{rule.replace('International', 'Int.')}, overrun", f"{scaled:,}{more}"))
    return lines


def book_rows(book: Book, units: Units) -> Rows:
    """A header, and each diameter with what it gives."""
    rows = [["Top Ø", "Value", "Recovery", "Boards", f"Pattern, {units.across}"]]
    for (diameter, plan), new in zip(book.entries, book.changes, strict=True):
        gives = ", ".join(f"{n} of {size_of(p, units)}" for p, n, *_ in tally(plan.boards))
        pattern = (gives if new else "as before") if gives else plan.note or "nothing fits"
        counts = f"{plan.recovery:.1%}", str(len(plan.boards))
        rows.append([units.size(diameter), units.money(plan.value), *counts, pattern])
    return rows


def cutting_rows(cutting: Cutting, units: Units) -> Rows:
    """A header, and each piece that is cut with its count."""
    return [["Piece", f"Size, {units.across}", "Count", "Value"]] + [
        [p.name, units.section(p.length, p.width), str(count), units.money(count * p.value)]
        for p, count in cutting.counts.items()
    ]
