"""Logs that hold pinned boards, with the rest of each pattern fitted around them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial

import numpy as np

from lumberviz.model.pins import BoardPin, LogPin
from lumberviz.model.plan import Log
from lumberviz.solver.kernels.records import PIN_BONUS
from lumberviz.solver.log import sawline
from lumberviz.solver.log.pattern import Stretch
from lumberviz.solver.log.prices import Prices
from lumberviz.solver.log.tables import Pin
from lumberviz.solver.stem.mill_check import MillCheck, gain_of
from lumberviz.solver.stem.problem import Problem
from lumberviz.solver.stem.sizes import SizeLimits


def pinned_logs(
    problem: Problem,
    sizes: SizeLimits,
    mill: MillCheck | None,
    pins: Sequence[LogPin],
    stretches: Sequence[Stretch],
) -> tuple[dict[LogPin, Log], int]:
    """The pinned logs that can still be sawn, and how many pinned boards cannot."""
    rules = problem.rules
    logs, lost, reached = {}, 0, -rules.crosscut
    for pin in pins:
        sound = any(start <= pin.start and pin.end <= end for start, end in stretches)
        whole = not rules.single_log or (pin.start, pin.end) in stretches
        apart = pin.start >= reached + rules.crosscut - 1e-6
        taken = sizes.takes(np.array([pin.start]), np.array([pin.end]))[0]
        log = _saw(problem, mill, pin) if sound and whole and apart and taken else None
        kept = _kept(pin, log) if log else 0
        lost += len(pin.boards) - kept
        if log and kept:
            logs[pin], reached = log, pin.end
    return logs, lost


def _kept(pin: LogPin, log: Log) -> int:
    return sum(any(map(pinned.holds, log.boards)) for pinned in pin.boards)


def _saw(problem: Problem, mill: MillCheck | None, pin: LogPin) -> Log | None:
    room = pin.end - pin.start - problem.rules.trim
    for curve in problem.curves:
        spare = room - curve.length
        if spare < -1e-6 or (spare > 1e-6 and not problem.rules.single_log):
            continue
        pieces: Counter[Pin | None] = Counter()
        for board, count in Counter(pin.boards).items():
            pieces |= Counter({_piece(curve.prices, board): count})
        if any(pieces):
            prices = curve.prices.with_pins([piece for piece in pieces.elements() if piece])
            log = _on_best_line(problem, pin, prices)
            if mill is None:
                return log
            bonus = PIN_BONUS * prices.quantum
            return mill.sawn([log], [prices], partial(_weighed, pin, bonus))[0]
    return None


def _on_best_line(problem: Problem, pin: LogPin, prices: Prices) -> Log:
    """The log on the pin's saw line, or on the fitted one if that holds more pins, or pays more."""
    wood, whole, threads = problem.wood, (pin.start, pin.end), problem.threads
    lines = [sawline.fit(wood, whole, prices, threads.check)]
    if pin.axis and sawline.is_free(wood):
        axis = complex(*pin.axis[:2]), complex(*pin.axis[2:])
        if axis != (lines[0].axis_start, lines[0].axis_end):
            lines.insert(0, sawline.fit(wood, whole, prices, threads.check, axis))
    sawn = threads.map(lambda line: line.best_turn(prices, threads.halt, [pin.rotation]), lines)
    logs = [line.log(prices, *own) for line, own in zip(lines, sawn, strict=True)]
    return max(logs, key=lambda log: (_kept(pin, log), round(gain_of(log, problem.rules), 9)))


def _weighed(pin: LogPin, bonus: float, log: Log) -> float:
    return bonus * _kept(pin, log)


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
