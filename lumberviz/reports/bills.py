"""A customer's bill in words and rows."""

from lumberviz.model.orders.bill import BILLED_PER, Bill, Charge
from lumberviz.model.units import Units, counted, price_text
from lumberviz.reports.summaries import Rows

_COVERS = {
    "order": "For the pieces that were ordered, and no others.",
    "all": "For all that is sawn, whether it was ordered or not.",
    "ticked": "For all that the logs sawn so far gave, whether it was ordered or not.",
}
_QUANTITIES = {"bf": "Bd ft", "m3": "m³", "hour": "Hours"}


def bill_title(bill: Bill, prices: bool = True) -> str:
    """Without its prices, a bill is a delivery note."""
    customer = bill.terms.customer.strip()
    return ("Bill" if prices else "Delivery note") + f" for {customer}" * bool(customer)


def about_bill(bill: Bill, prices: bool = True) -> list[str]:
    """What it covers, how it is charged, and what it rests on."""
    terms, products = bill.terms, [line.product for line in bill.lines]
    lines = [f"{terms.day.day} {terms.day:%B %Y}"] if terms.day else []
    lines.append(_COVERS[terms.covers])
    if prices:
        listed = ", at the prices on the list" * (terms.rate is None)
        lines.append(f"Charged by the {BILLED_PER[terms.per]}{listed}.")
    if terms.per in ("bf", "m3"):
        if any(product.nominal_thickness or product.nominal_width for product in products):
            lines.append("Volumes are by nominal size, where a product has one.")
        else:
            lines.append("Volumes are by the sizes as sawn.")
    if bill.planned:
        lines.append(f"Still to be sawn, and counted as planned: {counted(bill.planned, 'piece')}.")
    if bill.missing:
        lines.append(f"Ordered, but not included: {counted(bill.missing, 'piece')}.")
    return lines


def bill_rows(bill: Bill, units: Units) -> Rows:
    """A header, the lines, and the total."""
    per = bill.terms.per
    measured = per in _QUANTITIES

    def cells(charge: Charge | None) -> list[str]:
        if charge is None:
            return [""] * (2 + measured)
        price = float(charge.price)
        # A price keeps all its decimals, so that the line can be checked.
        each = units.money(0).replace("0.00", price_text(price))
        return [*[f"{charge.quantity:,}"] * measured, each, units.money(float(charge.amount))]

    quantity = [_QUANTITIES[per]] if measured else []
    rows = [["Product", f"Size, {units.across}", "Length", "Pieces", *quantity, "Price", "Amount"]]
    for product, width, pieces, charge in bill.lines:
        sizes = units.section(product.thickness, width), units.length(product.length)
        rows.append([product.name, *sizes, f"{pieces:,}", *cells(charge)])
    if bill.time:
        rows.append(["Sawing", "", "", "", *cells(bill.time)])
    whole = [f"{sum(charge.quantity for charge in bill.charges):,}"] * measured
    return [
        *rows,
        ["Total", "", "", f"{bill.pieces:,}", *whole, "", units.money(float(bill.total))],
    ]
