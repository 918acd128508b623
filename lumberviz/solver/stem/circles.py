"""Straight, round logs that differ only in diameter. A core saws many of them in one call."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle

from lumberviz.solver.log.needs import PLAIN
from lumberviz.solver.log.sawing import circles_task
from lumberviz.solver.stem.problem import Problem
from lumberviz.solver.stem.sleeves import Sawn

# Logs with more choices between them are parted further, so that no core waits long for another.
_CHOICES_PER_CALL = 400


def saw_circles(
    problem: Problem, lengths: Sequence[int], diameters: Sequence[float], floor: int
) -> list[Sawn] | None:
    """Each log's best pattern above `floor`, unless some have to be sawn one by one."""
    cache, curves, threads = problem.cache.patterns, problem.curves, problem.threads
    logs, found, missing = list(zip(lengths, diameters, strict=True)), {}, defaultdict(list)
    for length, diameter in dict.fromkeys(logs):
        if sawn := cache.get((curves[length].token, diameter, floor)):
            found[length, diameter] = sawn
        else:
            missing[length].append(diameter)
    count, shares = sum(map(len, missing.values())), []
    for length, own in missing.items():
        prices = curves[length].prices
        if prices.catalogue.end != PLAIN or not (saw := circles_task(prices, threads.halt, floor)):
            return None
        calls = 0 if floor else sum(own) * prices.catalogue.choices / _CHOICES_PER_CALL
        hands = max(round(threads.size * len(own) / count), round(calls), 1)
        shares += [(length, saw, share) for share in _dealt(own, hands)]
    results = threads.map(lambda share: share[1](share[2]), shares)
    for (length, _, share), patterns in zip(shares, results, strict=True):
        for diameter, pattern in zip(share, patterns, strict=True):
            found[length, diameter] = sawn = pattern, 0.0
            cache.put((curves[length].token, diameter, floor), sawn)
    return [found[log] for log in logs]


def _dealt(diameters: Sequence[float], hands: int) -> list[list[float]]:
    """Up to so many shares, dealt back and forth from the thickest on."""
    shares: list[list[float]] = [[] for _ in range(min(hands, len(diameters)))]
    for share, diameter in zip(cycle([*shares, *shares[::-1]]), sorted(diameters, reverse=True)):
        share.append(diameter)
    return shares
