"""The tables of a job's paperwork."""

from collections.abc import Mapping, Sequence

from lumberviz.figures.scene.style import Look, Palette, Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.model.orders.in_hand import sheet_number
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.orders.order_tally import stacks
from lumberviz.model.products import Product
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units
from lumberviz.reports import job
from lumberviz.reports.summaries import size_of

_MOST_BOXES = 6


def _table(
    columns: Mapping[str, Sequence[str]], looks: Sequence[Look | None], bold: Sequence[bool]
) -> Table:
    """Without the columns that are blank."""
    kept = {name: cells for name, cells in columns.items() if any(cells) or name == "Product"}
    rows = [Row(row, look, on) for look, on, *row in zip(looks, bold, *kept.values(), strict=True)]
    return Table([*kept], "w" + "r" * (len(kept) - 1), rows)


def _named(products: Sequence[Product], units: Units) -> dict[str, list[str]]:
    return {
        "Product": [product.name for product in products],
        f"Size, {units.across}": [size_of(product, units) for product in products],
        "Length": [units.length(product.length) for product in products],
    }


def _count(pieces: int | None) -> str:
    return f"{pieces:,}" if pieces else ""


def order_table(order: OrderPlan, style: Style, brief: bool = False) -> Table:
    """What is wanted, made and missing."""
    lines = [line for line in order.lines if line.product.wanted and line.product.enabled]
    products = [line.product for line in lines]
    palette = Palette.of((line.product for line in order.lines), style)
    columns = {"Product": [p.name for p in products]} if brief else _named(products, style.units)
    columns |= {
        "Wanted": [_count(product.wanted) for product in products],
        "Made": [f"{line.made:,}" for line in lines],
        "Sawn so far": [_count(line.sawn) for line in lines],
        "Missing": [_count(line.missing) for line in lines],
    }
    return _table(columns, [*map(palette, products)], [bool(line.missing) for line in lines])


def pull_table(order: OrderPlan, style: Style) -> Table:
    """The logs to saw with boxes to tick, then those that are sawn, and those to leave."""
    units = style.units

    def about(name: str, tree: Tree | None, count: int) -> list[str]:
        if not (tree and tree.stem):
            return [name, "", "", f"{count:,}"]
        top = float(tree.stem.at([tree.stem.end]).mean_diameters[0])
        return [name, units.diameter(top), units.length(tree.stem.length), f"{count:,}"]

    def boxes(box: str, count: int) -> str:
        return " ".join(box * (count if count <= _MOST_BOXES else 1))

    rows = []
    for sawing in job.in_sawing_order(order):
        number = sheet_number(order, sawing.tree, sawing.plan)
        own = [*map(str, dict.fromkeys(order.patterns_of(sawing)))]
        patterns = ", ".join(own if len(own) < 6 else [*own[:4], "…"])
        cells = about(sawing.tree.name, sawing.tree, sawing.count)
        rows.append(Row([*cells, patterns, str(number), boxes("☐", sawing.count)]))
    trees = {sawn.tick.tree: sawn.tree for sawn in order.sawn}
    rows += [Row(["Sawn already"])] * bool(order.sawn)
    for name, count in job.sawn_counts(order).items():
        rows.append(Row([*about(name, trees[name], count), "", "", boxes("☑", count)]))
    rows += [Row(["Leave on the deck"])] * bool(order.unsawn)
    rows += [Row([*about(u.tree.name, u.tree, u.count), "", "", ""]) for u in order.unsawn]
    return Table(["Log", "Top Ø", "Length", "No.", "Pattern", "Sheet", "Sawn"], "wrrrrrr", rows)


def tally_table(order: OrderPlan, style: Style) -> Table:
    """All the pieces by product, with their total. A surplus earns nothing."""
    units, every = style.units, stacks(order)
    lines = dict(enumerate(order.lines))
    made = [(stack, lines.get(at)) for at, stack in enumerate(every) if stack.widths]
    products, palette = [s.product for s, _ in made], Palette.of((s.product for s in every), style)
    columns = {name: [*cells, ""] for name, cells in _named(products, units).items()}
    columns["Product"][-1] = "All boards"
    amounts = [stack.board_feet if units.imperial else stack.volume for stack, _ in made]
    counts = {
        "No.": [stack.widths.total() for stack, _ in made],
        "Sawn so far": [stack.sawn.total() for stack, _ in made],
        "Surplus": [line.surplus if line else 0 for _, line in made],
    }
    columns |= {name: [*map(_count, [*own, sum(own)])] for name, own in counts.items()}
    name, places = ("Bd ft", 1) if units.imperial else ("m³", 3)
    columns[name] = [f"{own:,.{places}f}" for own in (*amounts, sum(amounts))]
    values = [line.value if line else 0.0 for _, line in made]
    columns["Value"] = [*map(units.money, [*values, sum(values)])]
    return _table(columns, [*map(palette, products), None], [*[False] * len(made), True])
