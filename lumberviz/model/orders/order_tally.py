"""The pieces of an order: what ticked logs really gave, and what the others are planned to."""

from collections import Counter
from typing import NamedTuple

from lumberviz.model.orders.order import place_in
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.products import Product
from lumberviz.model.units import MM3_PER_M3


class Stack(NamedTuple):
    """The pieces of one product, counted by width: those `sawn`, and those still `planned`."""

    product: Product
    sawn: Counter[float]
    planned: Counter[float]

    @property
    def widths(self) -> Counter[float]:
        """All of them, the sawn first."""
        return self.sawn + self.planned

    @property
    def volume(self) -> float:
        """Cubic metres, as sawn."""
        across = sum(width * pieces for width, pieces in self.widths.items())
        return across * self.product.thickness * self.product.length / MM3_PER_M3

    @property
    def board_feet(self) -> float:
        """Board feet, as sold."""
        return sum(self.product.board_feet(width) * n for width, n in self.widths.items())


def stacks(order: OrderPlan) -> list[Stack]:
    """One for each line of the order, and then for what was sawn and is no longer on the list.

    A piece that a log gave beyond its plan is taken to have its product's least width.
    """
    products = [line.product for line in order.lines]
    listed = [Stack(product, Counter(), Counter()) for product in products]
    found: dict[Product, Stack] = {}

    def stack_of(product: Product) -> Stack:
        if product not in found:
            if (place := place_in(products, product)) is None:
                listed.append(Stack(product, Counter(), Counter()))
            found[product] = listed[-1 if place is None else place]
        return found[product]

    for sawing in order.sawings:
        for board in sawing.plan.boards:
            stack_of(board.product).planned[round(board.width, 6)] += sawing.count
    for tick in (sawn.tick for sawn in order.sawn):
        boards = [board for log in tick.logs for board in log.boards]
        for product, pieces in tick.gave:
            widths = [round(b.width, 6) for b in boards if b.product.identity == product.identity]
            stack_of(product).sawn.update(widths[:pieces])
            if pieces > len(widths):
                stack_of(product).sawn[product.width] += pieces - len(widths)
    return listed
