"""A small job that is put together by hand, for the tests of its paperwork."""

from dataclasses import replace
from functools import cache

from lumberviz import Product, Stem, solve
from lumberviz.model.orders.order import Tick
from lumberviz.model.orders.order_plan import OrderLine, OrderPlan, Sawing, TickedLog, Unsawn
from lumberviz.model.tree import Tree


@cache
def small_job(post="post", log="A", beam="beam"):
    """Every log of 3 m gives one post. Two are to saw, with a stem of two, and one gave three.

    Of the seven posts, five are wanted. Both beams are missing, and one log is left.
    """
    posts = Product(post, 100, 100, 3000, 77.77, wanted=5, most=6)
    beams = Product(beam, 300, 300, 3000, 777.77, wanted=2)
    short = Tree(log, Stem([0, 3000], [150, 150], name=log), count=4, cost=7.77)
    long = Tree("B", Stem([0, 6000], [150, 150], name="B"), cost=7.77)
    one, two = (solve(tree.stem, [posts, beams], cut_cost=0.77) for tree in (short, long))
    tick = Tick.of(log, one.logs).with_pieces(posts, 3)
    return OrderPlan(
        goal="value",
        sawings=(Sawing(short, 2, one, 0), Sawing(long, 1, two, 1)),
        lines=(OrderLine(posts, 7, 0, 3, 466.62, 7.77), OrderLine(beams, 0, 2, 0, 0, None)),
        value=451.22,
        wood=0.265,
        cost=31.08,
        measure="value",
        bound=477.77,
        sawn=(TickedLog(tick, 0, short, one, 0),),
        unsawn=(Unsawn(short, 1, 0),),
    )


def sawn_alone(products, diameter=300, count=1):
    """A job of one row of logs, sawn for their value."""
    tree = Tree("A", Stem([0, 3000], [diameter, diameter]), count=count)
    plan = solve(tree.stem, products)
    made = [count * sum(board.product == own for board in plan.boards) for own in products]
    lines = tuple(OrderLine(own, n, 0, 0, 0, None) for own, n in zip(products, made, strict=True))
    sawings = (Sawing(tree, count, plan, 0),)
    return replace(small_job(), sawings=sawings, lines=lines, sawn=(), unsawn=())
