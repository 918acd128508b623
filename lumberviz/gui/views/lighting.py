"""Links the lines of a tally to the boards in the pictures."""

from collections.abc import Callable, Sequence

from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.listing import TextTable
from lumberviz.model.plan import Board
from lumberviz.model.products import Product


def link_tally(
    workspace: Workspace, table: TextTable, products: Callable[[], Sequence[Product]]
) -> None:
    """Have a line and its boards light each other. `products` gives the product of each line."""

    def point(row: int) -> None:
        listed = products()
        workspace.light(listed[row] if 0 <= row < len(listed) else None)

    def follow() -> None:
        lit, listed = workspace.lit, products()
        product = lit.product if isinstance(lit, Board) else lit
        table.light_row(listed.index(product) if product in listed else -1)

    table.pointed.connect(point)
    table.filled.connect(follow)
    workspace.lit_changed.connect(follow)
