"""Long work, off the window's thread."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from lumberviz.model.errors import Cancelled, InputError

_Result = TypeVar("_Result")
# Jobs that are given patience come in streams, so the thread waits this long for the next.
_LINGER_SECONDS = 0.1


@dataclass
class Ticket:
    """A job's line to the window. The job is to stop once `deadline` has passed."""

    worker: Worker
    work: Callable[[Ticket], Any]
    done: Callable[[Any], object]
    failed: Callable[[str], object]
    started: float = math.inf
    deadline: float = math.inf

    def cancelled(self) -> bool:
        """Whether to stop."""
        return time.monotonic() >= self.deadline

    def post(self, call: Callable[[], object]) -> None:
        """Have the window's thread make a call, unless the job is no longer wanted."""
        if not self.cancelled():
            self.worker.posted.emit(partial(self.worker.deliver, self, call))

    def progress(self, done: float) -> None:
        """Report the share that is done, and stop if that is wanted."""
        if self.cancelled():
            raise Cancelled
        self.post(partial(self.worker.progressed.emit, done))


class Worker(QObject):
    """Runs one job at a time. A new job cancels the one before it."""

    posted = Signal(object)
    progressed = Signal(float)
    busy_changed = Signal()
    stopped = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.doing = ""
        self._lock, self._linger = threading.Condition(), 0.0
        self._thread: threading.Thread | None = None
        self._waiting: Ticket | None = None
        self._open: list[Ticket] = []
        self.posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        """Whether a result is awaited."""
        return bool(self.doing)

    def run(
        self,
        doing: str,
        work: Callable[[Ticket], _Result],
        done: Callable[[_Result], object],
        failed: Callable[[str], object],
        patience: float = 0.0,
    ) -> None:
        """Start a job. The one that is running may go on until it is `patience` seconds old."""
        ticket = Ticket(self, work, done, failed)
        with self._lock:
            self._open = [old for old in self._open if old is not self._waiting]
            for old in self._open:
                old.deadline = min(old.deadline, old.started + patience)
            self._open = [*(old for old in self._open if not old.cancelled()), ticket]
            self._waiting, self._linger = ticket, _LINGER_SECONDS * bool(patience)
            self._lock.notify()
            if self._thread is None:
                self._thread = threading.Thread(
                    target=self._serve, name="lumberviz-worker", daemon=True
                )
                self._thread.start()
        self._set_doing(doing)

    def cancel(self) -> None:
        """Drop every job."""
        with self._lock:
            for ticket in self._open:
                ticket.deadline = 0.0
            self._open, self._waiting, self._linger = [], None, 0.0
            self._lock.notify()
        self._set_doing("")

    def stop(self) -> None:
        """Cancel because the user asks to."""
        if self.busy:
            self.cancel()
            self.stopped.emit()

    def close(self, seconds: float) -> None:
        """Cancel, and wait a little for the thread to end."""
        self.cancel()
        if thread := self._thread:
            thread.join(seconds)

    def deliver(self, ticket: Ticket, call: Callable[[], object], last: bool = False) -> None:
        """Make a job's call on the window's thread, if the job is still wanted."""
        if not any(ticket is other for other in self._open):
            return
        if last:
            self._open = [other for other in self._open if other is not ticket]
            if ticket.deadline == math.inf:
                self._set_doing("")
        call()

    def _set_doing(self, doing: str) -> None:
        if doing != self.doing:
            self.doing = doing
            self.busy_changed.emit()

    def _call(self, call: Callable[[], object]) -> None:
        call()

    def _serve(self) -> None:
        while True:
            with self._lock:
                if self._waiting is None:
                    self._lock.wait(self._linger)
                ticket, self._waiting = self._waiting, None
                if ticket is None:
                    self._thread = None
                    return
                ticket.started = time.monotonic()
            try:
                call = partial(ticket.done, ticket.work(ticket))
            except Cancelled:
                continue
            except InputError as error:
                call = partial(ticket.failed, str(error))
            except Exception as error:  # The window must hear of it, or it would wait for ever.
                call = partial(ticket.failed, f"this could not be done ({error!r})")
            if not ticket.cancelled():
                self.posted.emit(partial(self.deliver, ticket, call, True))
