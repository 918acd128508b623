"""Logs that hold pinned boards, with the rest of each pattern fitted around them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial

from lumberviz.model.pins import BoardPin, LogPin
from lumberviz.model.plan import Log
from lumberviz.solver.log import sawline
from lumberviz.solver.log.pattern import Stretch
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.tables import Pin
from lumberviz.solver.stem.problem import Problem


def pinned_logs(
    problem: Problem, pins: Sequence[LogPin], stretches: Sequence[Stretch]
) -> tuple[dict[LogPin, Log], int]:
    """The pinned logs that can still be sawn, and how many pinned boards cannot."""
    rules = problem.rules
    logs, lost, reached = {}, 0, -rules.crosscut
    for pin in pins:
        sound = any(start <= pin.start and pin.end <= end for start, end in stretches)
        whole = not rules.single_log or (pin.start, pin.end) in stretches
        apart = pin.start >= reached + rules.crosscut - 1e-6
        log = _saw(problem, pin) if sound and whole and apart else None
        boards = log.boards if log else ()
        kept = sum(any(map(pinned.holds, boards)) for pinned in pin.boards)
        lost += len(pin.boards) - kept
        if log and kept:
            logs[pin], reached = log, pin.end
    return logs, lost


def _saw(problem: Problem, pin: LogPin) -> Log | None:
    room, threads = pin.end - pin.start - problem.rules.trim, problem.threads
    for curve in problem.curves:
        spare = room - curve.length
        if spare < -1e-6 or (spare > 1e-6 and not problem.rules.single_log):
            continue
        pieces: Counter[Pin | None] = Counter()
        for board, count in Counter(pin.boards).items():
            pieces |= Counter({_piece(curve.prices, board): count})
        if any(pieces):
            prices = curve.prices.with_pins([piece for piece in pieces.elements() if piece])
            line = sawline.fit(problem.wood, (pin.start, pin.end), prices, threads.check)
            task = partial(line.best_turn, prices, threads.halt)
            return line.log(prices, *threads.map(task, [[pin.rotation]])[0])
    return None


def _piece(prices: Prices, pin: BoardPin) -> Pin | None:
    x, y = pin.x, pin.y
    if prices.catalogue.rules.symmetric:
        # Only the upper right quarter of a symmetric pattern is searched.
        x, y = max(x, -x - pin.dx), max(y, -y - pin.dy)
    for number, (index, width) in enumerate(prices.catalogue.pieces[["product", "width"]].tolist()):
        product = prices.products[index]
        named = product.name == pin.product and product.length == pin.length
        if named and sorted([product.thickness, width]) == sorted([pin.dx, pin.dy]):
            return Pin(number, pin.dx != product.thickness, round(x, 7), round(y, 7))
    return None
