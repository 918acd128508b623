"""Prints every figure from one run, each beside the case that it is to be compared with."""

from __future__ import annotations

import argparse
import os
import platform
from collections.abc import Callable
from functools import partial

from benchmarks import hard, orders, solving, window
from benchmarks.measuring import Figure, measured
from lumberviz.model.methods import METHODS


class Report:
    """A Markdown table that grows as the cases end."""

    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}
        self._stopped: set[str] = set()
        print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
        print("| case | time | against | value | gap | peak MB | note |\n" + "| --- " * 7 + "|")

    def add(self, name: str, figure: Figure, against: str = "") -> None:
        """Print a row."""
        seconds = self.seconds[name] = figure.seconds
        ratio = self.seconds[against] / seconds if against else 1.0
        speed = f"{ratio:,.1f}× faster than" if ratio >= 1 else f"{1 / ratio:.1f}× as long as"
        took = f"{seconds:.2f} s" if seconds >= 0.1 else f"{seconds * 1000:.1f} ms"
        if figure.stopped:
            self._stopped.add(name)
        cells = [
            name,
            f"over {seconds:.0f} s" if figure.stopped else took,
            f"{speed} {against}" if against and not self._stopped & {name, against} else "",
            "" if figure.value is None else f"{figure.value:,.2f}",
            "" if figure.gap is None else f"{figure.gap:.2%}",
            f"{figure.megabytes:.0f}" if figure.megabytes else "",
            figure.note,
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


def add_orders(report: Report) -> None:
    """Run the orders, whose targets are in units of the mill's baseline."""
    against = "mill baseline"
    unit = report.seconds[against]
    for name in ("shed", "barn"):
        for goal in ("value", "wood"):
            figure = measured(partial(orders.small, name, goal, unit))
            report.add(f"{name} order, {goal}", figure, against)
    report.add("week's order", measured(partial(orders.week, 1, 1, unit)), against)
    same = 1.5 * report.seconds["week's order"]
    for name, order in (("logs and the order", 10), ("logs alone", 1)):
        figure = measured(partial(orders.week, 10, order, same))
        report.add(f"ten times the {name}", figure, "week's order")
    figure = measured(partial(orders.all_different, unit))
    report.add("first full plan for 300 different logs", figure, against)


def main() -> None:
    """Run the cases."""
    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("--stems", help="a file of many trees for the batch")
    parser.add_argument("--pieces", help="a table of pieces for the plate")
    parser.add_argument("--drag", type=float, default=10, help="how many seconds to drag for")
    parser.add_argument("--orders", action="store_true", help="run only the orders")
    options, report = parser.parse_args(), Report()

    def add(name: str, case: Callable[[], Figure], against: str = "") -> None:
        report.add(name, measured(case), against)

    if options.orders:
        add("mill baseline", partial(solving.paper, "mill"))
        add_orders(report)
        return
    # Compiling takes memory, so it is done before any process is measured.
    for warm in (
        partial(solving.paper, "cone"),
        partial(solving.afresh, "mill", method="around"),
        partial(solving.afresh, "swept"),
        partial(solving.plate, options.pieces, False),
    ):
        measured(warm)
    for name in ("cone", "mill"):
        add(f"{name} baseline", partial(solving.paper, name))
        add(name, partial(solving.afresh, name), f"{name} baseline")
    add("after moving a taper point", solving.after_taper, "mill baseline")
    add("after changing a price", solving.after_price, "mill")
    for method in ("live", "cant", "around"):
        add(f"mill, {method}", partial(solving.afresh, "mill", method=method), "mill baseline")
    add("mill, short boards", partial(solving.afresh, "mill", short_boards=True), "mill baseline")
    add("swept oval stem", partial(solving.afresh, "swept"), "mill baseline")
    add("the same, until its plan is shown", solving.before_the_proof, "mill baseline")
    for case in hard.cases():
        add(case.name, partial(hard.solved, case), "mill baseline")
    add("1,500 products", partial(solving.afresh, "products"), "mill")
    add("15 m stem", partial(solving.afresh, "short"))
    add("150 m stem", partial(solving.afresh, "length"), "15 m stem")
    add("1.5 m diameter", partial(solving.afresh, "diameter"), "mill")
    add("a tenth of the batch", partial(solving.batch, options.stems, 10))
    add("batch", partial(solving.batch, options.stems, 1), "a tenth of the batch")
    add("3000 mm plate", partial(solving.plate, options.pieces, False))
    add("3000 mm plate, pieces turned", partial(solving.plate, options.pieces, True))
    add_orders(report)
    add("longest wait for a cancel", solving.cancelling)
    report.add("`--help`", window.asking_for_help())
    report.add("start to a solved plan", window.starting())
    report.add("first start to a draft", window.starting_first())
    report.add("one frame of a drag", window.dragging(options.drag), "mill baseline")
    for name, how in (
        ("a drag, with the log at the point shown", "watch"),
        ("dragging sweep", "sweep"),
        *((f"a drag, {method} with short boards", method) for method in METHODS),
    ):
        report.add(f"one frame of {name}", window.dragging(options.drag / 2, how), "mill baseline")
    report.add("one frame of turning the exploded log", window.turning(options.drag / 2))
    report.add("one frame of dragging a saw line", window.drawing(options.drag / 2))


if __name__ == "__main__":
    main()
