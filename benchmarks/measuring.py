"""Times a case in a process of its own, so that its peak memory is its own too."""

from __future__ import annotations

import resource
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import NamedTuple

_LEAST_SECONDS = 1.5
#: A solve is stopped after this long.
LIMIT_SECONDS = 20.0


class Figure(NamedTuple):
    """What one case gave. `gap` is from its value up to its bound, as a share of the value.

    A case that was `stopped` would have taken longer than `seconds`.
    """

    seconds: float
    value: float | None = None
    note: str = ""
    megabytes: float | None = None
    gap: float | None = None
    stopped: bool = False


def timed(work: Callable[[], float]) -> Figure:
    """The median time of as many runs as fill a second and a half, and the value."""
    times: list[float] = []
    while sum(times) < _LEAST_SECONDS:
        start = time.perf_counter()
        value = work()
        times.append(time.perf_counter() - start)
    return Figure(statistics.median(times), value)


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def measured(case: Callable[[], Figure]) -> Figure:
    """A case's figure, with the peak memory of a fresh process that runs it."""
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        return process.submit(_with_memory, case).result()


def _with_memory(case: Callable[[], Figure]) -> Figure:
    return case()._replace(megabytes=peak_megabytes())
