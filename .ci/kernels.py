"""Compiles the solver's kernels by solving small cases, so that the first start need not."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from lumberviz import Product, Stem, solve
from lumberviz.model.panel import Blank, Panel, rectangle
from lumberviz.model.taper import bowed
from lumberviz.solver.kernels.compiling import when_compiling
from lumberviz.solver.plates.cutting import cut_panel

said = False


def say_so() -> None:
    """Explain the wait, once."""
    global said
    if not said:
        said = True
        print("Compiling the solver. That takes about a minute, and happens once.", flush=True)


def saw_logs() -> None:
    """Most of the time goes on the one kernel that saws a section."""
    stem = Stem((0, 1500, 3000), (160, 150, 130))
    products = [Product("long", 50, 75, 2000, 3), Product("short", 25, 75, 1000, 1)]
    for shape in (stem, bowed(stem, 10, 0.08)):
        for rules in ({}, {"method": "around"}, {"short_boards": True}, {"single_log": True}):
            solve(shape, products, kerf=3, **rules)


def cut_plates() -> None:
    """These have kernels of their own, which another core can compile meanwhile."""
    for method in ("parallel", "guillotine"):
        cut_panel(Panel(rectangle(300, 300), (Blank("piece", 70, 90, 1),), method=method))


if __name__ == "__main__":
    with ProcessPoolExecutor(1, get_context("spawn")) as other, when_compiling(say_so):
        plates = other.submit(cut_plates)
        saw_logs()
        plates.result()
