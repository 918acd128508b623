import threading

import pytest
from PySide6.QtCore import Qt

from lumberviz import solve
from lumberviz.gui.state import solution
from lumberviz.model.errors import Cancelled
from tests.cases import example
from tests.gui.user import words


class Hold:
    """Keeps solves waiting until they are let go or cancelled."""

    def __init__(self, make_plan):
        self.make_plan, self.free = make_plan, threading.Event()
        self.begun, self.cancelled = [], []

    def __call__(self, stem, products, rules, **options):
        self.begun.append(rules.kerf)
        while not self.free.wait(0.002):
            if options["cancelled"]():
                self.cancelled.append(rules.kerf)
                raise Cancelled
        return self.make_plan(stem, products, rules, **options)


@pytest.fixture
def hold(user, monkeypatch):
    """The user has set the kerf to 3, and that solve is under way."""
    hold = Hold(solution.make_plan)
    monkeypatch.setattr(solution, "make_plan", hold)
    user.type("kerf", "3")
    user.until(lambda: hold.begun == [3])
    return hold


def test_the_window_paints_and_says_what_it_waits_for_before_any_solve(launch):
    user = launch()
    assert not user.window.grab().isNull()
    user.solution._note_compiling()
    assert "being compiled" in words(user.window.view.canvas)


def test_a_stale_plan_never_shows_as_current(user, hold):
    assert user.window.results.state.text() == "Solving…"
    assert not user.window.results.value.isEnabled()
    user.until(lambda: user.window.view.canvas.faded)


def test_a_newer_edit_cancels_the_older_solve(user, hold):
    user.type("kerf", "4")
    user.until(lambda: hold.cancelled == [3])
    hold.free.set()
    assert user.plan.value == solve(*example("mill"), kerf=4).value
    assert not user.window.view.canvas.faded


def test_long_work_shows_progress_and_can_be_cancelled_and_taken_up(user, hold):
    user.until(user.window.status.bar.isVisible)
    user.qtbot.mouseClick(user.window.status.cancel, Qt.LeftButton)
    user.until(lambda: hold.cancelled == [3])
    assert "Stopped" in user.window.results.state.text()
    hold.free.set()
    user.press("Solve again")
    assert user.plan.rules.kerf == 3


def test_closing_during_a_solve_is_clean(user, hold):
    assert user.window.close()
    user.until(lambda: hold.cancelled == [3])


def test_a_fault_in_the_solver_is_a_message(user, monkeypatch, faults):
    monkeypatch.setattr(solution, "make_plan", lambda *_, **__: 1 / 0)
    user.type("kerf", "3")
    user.wait()
    assert "could not be done" in user.window.results.note.text()
    assert isinstance(faults.pop(), ZeroDivisionError)


def test_a_stem_that_nothing_fits_is_worth_nothing_and_says_why(user):
    user.paste(user.window.stem.table, "0\t30\n5\t20\n")
    assert user.plan.value == 0
    assert "needs a diameter" in words(user.window.view.canvas)
