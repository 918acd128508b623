"""What both rounds of the game show: the prices, the score and the losses."""

from collections import defaultdict
from collections.abc import Sequence

from lumberviz.figures.scene.shapes import Box, Scene
from lumberviz.figures.scene.sheet import NARROW, draw_title
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.model.products import Product
from lumberviz.model.units import MM3_PER_M3
from lumberviz.reports.summaries import size_of

#: Less money than this does not show.
LEAST = 0.005
#: What a round gave: to the student, to the rule of thumb and to the solver.
Values = tuple[float, float, float]
_MOST_COLUMNS, _MOST_LOSSES, _TWO_TABLES, _SMALLEST = 8, 6, 640, 7.5


def draw_prices(scene: Scene, box: Box, products: Sequence[Product]) -> None:
    """The price of a board: a row for each size, and a column for each length if they are few."""
    if not (scene.style.prices and products):
        return
    units, lengths = scene.units, sorted({product.length for product in products})
    across = 1 < len(lengths) <= _MOST_COLUMNS
    sizes: dict[str, dict[float, Product]] = defaultdict(dict)
    for own in sorted(products, key=lambda p: (-p.thickness, -p.width, -p.length, _price(p))):
        demands = own.grade[:12], own.grain, own.heart and f"{own.heart} heart", own.place
        long = f"× {units.length(own.length)}" * (len(lengths) > _MOST_COLUMNS)
        sizes[" ".join(filter(None, [size_of(own, units), long, *demands]))][own.length] = own

    def cells(row: dict[float, Product]) -> list[str]:
        if across:
            return [units.money(_price(row[n])) if n in row else "" for n in lengths]
        own = max(row.values(), key=_price)
        sold = own.board_feet() / 1000 if units.imperial else own.sold_volume() / MM3_PER_M3
        return [units.money(_price(own)), units.money(_price(own) / sold)]

    rows = [Row([size, *cells(row)]) for size, row in sizes.items()]
    header = ["Board", "Each", "1,000 bd ft" if units.imperial else "Per m³"]
    header = ["Price of a board", *map(units.length, lengths)] if across else header
    table = Table(header, "w" + "r" * (len(header) - 1), rows, 9.5)
    parts = [(table, box.split_left(min(box.width, 90 * len(header)))[0])]
    if table.height(box.width) > box.height and box.width >= _TWO_TABLES:
        half, (left, right) = (len(rows) + 1) // 2, box.split_left(box.width / 2 - 8, 16)
        parts = [
            (table._replace(rows=rows[:half]), left),
            (table._replace(rows=rows[half:]), right),
        ]
    tallest, place = parts[0]
    snug = 0.99 * tallest.size_in(place.width) * place.height / tallest.height(place.width)
    for part, place in parts:
        part._replace(size=min(max(snug, _SMALLEST), table.size)).draw_most(scene, place)


def _price(product: Product) -> float:
    return product.piece_value(product.width)


def draw_verdict(scene: Scene, box: Box, name: str, values: Values, words: str) -> Box:
    """The score against the solver and against the rule of thumb. Return the room below."""
    own, thumb, best = values
    if abs(own - best) < LEAST:
        verdict = "You matched the optimiser"
    else:
        verdict = "You beat the optimiser" if own > best else f"Your score is {_share(own, best)}"
    if abs(own - thumb) < LEAST:
        verdict += ", level with the rule of thumb"
    else:
        lead = f"{scene.style.money(abs(own - thumb))} {'ahead of' if own > thumb else 'behind'}"
        verdict += f", {lead.strip()} the rule of thumb"
    box = draw_title(
        scene, box, f"{name}: {verdict[0].lower()}{verdict[1:]}" if name else verdict, 13
    )
    size = 7.5 if scene.width < NARROW else 9
    return scene.paragraph(box, words.strip(), size, scene.inks.soft).inset(0, 6)


def rivals(scene: Scene, values: Values) -> list[tuple[str, str]]:
    """Whose each value is, and the value with its share of the solver's."""
    names = "Yours", "The rule of thumb's", "The optimiser's"
    worths = (scene.style.priced("", value, _share(value, values[2])) for value in values)
    return list(zip(names, worths, strict=True))


def _share(value: float, best: float) -> str:
    """It reads 100% only if it is."""
    if best < LEAST or abs(value - best) < LEAST:
        return "100%" * (best >= LEAST)
    share = f"{value / best:.1%}"
    return share if share != "100.0%" else "just over 100%" if value > best else "just under 100%"


def worst_of(losses: Sequence[float]) -> int | None:
    """Which loss is the largest, if there is any."""
    return losses.index(max(losses)) if max(losses) >= LEAST else None


def loss_table(
    scene: Scene, header: Sequence[str], names: Sequence[Sequence[str]], losses: Sequence[float]
) -> Table:
    """A row for each loss, after its `names`. Of many, the smallest share a row."""
    ranked, worst = sorted(range(len(losses)), key=lambda i: -abs(losses[i])), worst_of(losses)
    shown = ranked if len(ranked) <= _MOST_LOSSES else ranked[: _MOST_LOSSES - 1]
    rows = [Row([*names[i], _lost(scene, losses[i])], bold=i == worst) for i in sorted(shown)]
    if others := [losses[i] for i in ranked[len(shown) :]]:
        blanks = [""] * (len(header) - 1)
        rows.append(Row([f"the other {len(others)}", *blanks, _lost(scene, sum(others))]))
    return Table([*header, "Lost"], "w" + "r" * len(header), rows)


def _lost(scene: Scene, loss: float) -> str:
    if abs(loss) < LEAST:
        return "nothing"
    return "gained " * (loss < 0) + scene.units.money(abs(loss))
