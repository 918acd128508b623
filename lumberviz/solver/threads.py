"""The threads that saw logs side by side, and the flag that stops them."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from functools import cache
from types import TracebackType
from typing import TypeVar

import numpy as np

from lumberviz.model.errors import Cancelled

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
_POLL_SECONDS = 0.01
_MOST_THREADS = 8


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Threads that outlive a solve, as starting one can take longer than a solve in a drag.

    There is room for many solves at once. A forked process has none of its parent's threads.
    """
    return ThreadPoolExecutor(16 * _MOST_THREADS, thread_name_prefix="sawyer")


class Threads:
    """Runs tasks on all cores. Kernels watch `halt`, which is set once `cancelled()` is true."""

    def __init__(self, cancelled: Callable[[], bool] | None = None) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self.size = min(cores or 1, _MOST_THREADS)
        self.halt = np.zeros(1, dtype=np.int64)
        self._cancelled = cancelled
        self._running: set[Future[None]] = set()

    def __enter__(self) -> Threads:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        self.halt[0] = 1
        wait(self._running)

    def check(self) -> None:
        """Raise `Cancelled` if the caller has asked to stop."""
        if self._cancelled is not None and self._cancelled():
            raise Cancelled

    def map(self, work: Callable[[_Task], _Result], tasks: Sequence[_Task]) -> list[_Result]:
        """The results of `work` on each task, in order."""
        self.check()
        if not tasks:
            return []
        results: dict[int, _Result] = {}
        waiting = iter(range(len(tasks)))

        def take_tasks() -> None:
            for index in waiting:
                results[index] = work(tasks[index])

        pool = _pool(os.getpid())
        self._running = {pool.submit(take_tasks) for _ in range(min(self.size, len(tasks)))}
        while self._running:
            done, self._running = wait(self._running, _POLL_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            self.check()
        return [results[index] for index in range(len(tasks))]
