"""An order's plan, and a bill, as tables of numbers."""

from lumberviz.files.tables.results import BOARD, Measures
from lumberviz.files.tables.sheets import Cell
from lumberviz.files.tables.writing import Table
from lumberviz.model.orders.bill import Bill, Charge
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.orders.order_tally import stacks
from lumberviz.model.products import Product
from lumberviz.model.units import Units
from lumberviz.reports import job
from lumberviz.reports.bills import about_bill, bill_title
from lumberviz.reports.orders import verdict

_PRODUCT = "product thickness_{a} width_{a} length_{l} "
_QUANTITIES = {"bf": ["board_feet"], "m3": ["volume_m3"], "hour": ["hours"], "piece": []}


def _product(product: Product, width: float, own: Measures) -> list[Cell]:
    return [product.name, *own.sizes(product.thickness, width), *own.lengths(product.length)]


def _blank(value: float | None) -> Cell:
    return "" if value is None else value


def job_tables(order: OrderPlan, units: Units, prices: bool = True) -> dict[str, Table]:
    """Tables by name. The first is the one for a CSV file."""
    own = Measures(units)
    more = "one_more_{v}" if order.measure == "wood" else "one_more"
    counts = "wanted most made sawn missing volume_{v} board_feet value "
    lines = [own.header(_PRODUCT + counts + more)]
    for line, stack in zip(order.lines, stacks(order), strict=False):
        product, cost = line.product, line.one_more
        cost = own.volume(cost) if cost and order.measure == "wood" else cost
        pieces = _blank(product.wanted), _blank(product.most), line.made, line.sawn, line.missing
        amounts = own.volume(stack.volume), round(stack.board_feet, 3), line.value, _blank(cost)
        lines.append([*_product(product, product.width, own), *pieces, *amounts])
    logs = [own.header("log count state sheet patterns boards_each value_each")]
    boards = [own.header("sheet log count part pattern " + BOARD)]
    for number, sawing in enumerate(job.in_sawing_order(order), 1):
        plan, name, patterns = sawing.plan, sawing.tree.name, order.patterns_of(sawing)
        listed = patterns[0] if len(patterns) == 1 else " ".join(map(str, patterns))
        logs.append([name, sawing.count, "to saw", number, listed, len(plan.boards), plan.value])
        for part, (log, pattern) in enumerate(zip(plan.logs, patterns, strict=True), 1):
            where: list[Cell] = [number, name, sawing.count, part, pattern]
            boards += [where + own.board(board) for board in log.boards]
    logs += [[name, n, "sawn", "", "", "", ""] for name, n in job.sawn_counts(order).items()]
    logs += [[left.tree.name, left.count, "left", "", "", "", ""] for left in order.unsawn]
    notes = verdict(order), *job.about_job(order, units, prices), *job.warnings(order, units)
    said: Table = [[note] for note in ("notes", *notes)]
    return {"Order": lines, "Logs": logs, "Boards": boards, "Notes": said}


def bill_tables(bill: Bill, units: Units, prices: bool = True) -> dict[str, Table]:
    """The lines with their total, and what they rest on."""
    own, quantity = Measures(units), _QUANTITIES[bill.terms.per]

    def cells(charge: Charge | None) -> list[Cell]:
        figures: list[Cell] = [*map(float, charge)] if charge else ["", "", ""]
        return figures[not quantity :]

    rows: Table = [[*own.header(_PRODUCT + "pieces"), *quantity, "price", "amount"]]
    for product, width, pieces, charge in bill.lines:
        rows.append([*_product(product, width, own), pieces, *cells(charge)])
    if bill.time:
        rows.append(["Sawing", "", "", "", "", *cells(bill.time)])
    whole = [float(sum(charge.quantity for charge in bill.charges))] * len(quantity)
    rows.append(["Total", "", "", "", bill.pieces, *whole, "", float(bill.total)])
    notes = ["notes", bill_title(bill, prices), *about_bill(bill, prices)]
    notes += [f"Amounts are in {units.currency}."] * bool(prices and units.currency)
    return {"Bill" if prices else "Delivery": rows, "Notes": [[note] for note in notes]}
