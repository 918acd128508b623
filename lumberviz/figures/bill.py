"""A customer's bill on paper."""

from collections.abc import Iterator
from functools import partial

from lumberviz.figures.pictures import draw_heading
from lumberviz.figures.scene.pages import Pages
from lumberviz.figures.scene.shapes import Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.subjects import Paged
from lumberviz.model.orders.bill import Bill
from lumberviz.reports.bills import about_bill, bill_rows, bill_title


def bill_document(bill: Bill) -> Paged:
    """The bill, to export or print."""
    return Paged("bill", partial(bill_pages, bill))


def bill_pages(bill: Bill, style: Style, paper: str) -> Iterator[Scene]:
    """Its pages, one by one."""
    title = bill_title(bill, style.prices)
    pages, about = Pages(title, style, paper), about_bill(bill, style.prices)
    pages.room = draw_heading(pages.scene, pages.room, title, float(bill.total), *about, whole=True)
    header, *lines, total = bill_rows(bill, style.units)
    rows = [*map(Row, lines), Row(total, bold=True)]
    table = Table(header, "w" + "r" * (len(header) - 1), rows, 9.5)
    yield from pages.flow(table, title)
    yield pages.scene
