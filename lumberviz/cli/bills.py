"""The options that write a customer's bill for an order."""

from argparse import ArgumentParser, Namespace
from datetime import date

from lumberviz.cli.inputs import refuse_input_as_output
from lumberviz.figures.result_files import BILL_KINDS, export, kind_of
from lumberviz.figures.scene.style import Style
from lumberviz.files.tables.cells import parse_price
from lumberviz.model.errors import InputError
from lumberviz.model.orders.bill import BILLED_PER, COVERS, Terms, bill_of
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.units import parse_number


def add_bill_options(parser: ArgumentParser) -> None:
    """Declare them."""
    add = parser.add_argument_group("The customer's bill").add_argument
    add("--bill", metavar="FILE", action="append", default=[],
        help=f"write the bill as .{', .'.join(BILL_KINDS)}")  # fmt: skip
    add("--customer", metavar="NAME", help="whom it is for")
    add("--bill-by", metavar="UNIT", choices=list(BILLED_PER), type=str.lower,
        help=f"{', '.join(BILLED_PER)}; by default piece")  # fmt: skip
    add("--rate", metavar="PRICE", help="for one such unit; by the piece, the list's by default")
    add("--hours", metavar="N", help="the hours, for a bill by the hour")
    add("--bill-for", metavar="WHAT", choices=list(COVERS), type=str.lower,
        help="order (the default), all that is sawn, or only the logs ticked off")  # fmt: skip


def terms_of(options: Namespace) -> Terms | None:
    """The terms, if a bill is asked for. Call it before solving, to refuse bad ones at once."""
    if not options.bill:
        for name in ("customer", "bill_by", "rate", "hours", "bill_for"):
            if getattr(options, name) is not None:
                raise InputError(f"--{name.replace('_', '-')} needs a --bill FILE to write")
        return None
    for path in options.bill:
        refuse_input_as_output(options, "--bill", path)
        kind_of(path, BILL_KINDS)
    return Terms(
        options.customer or "",
        options.bill_by or "piece",
        None if options.rate is None else parse_price(options.rate),
        None if options.hours is None else parse_number(options.hours, "--hours"),
        options.bill_for or "order",
        date.today(),
    )


def write_bills(options: Namespace, order: OrderPlan, style: Style) -> None:
    """Write each --bill."""
    if terms := terms_of(options):
        bill = bill_of(order, terms)
        for path in options.bill:
            export(path, bill, style, options.paper or style.units.paper)
