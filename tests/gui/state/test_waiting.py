"""Only a final plan leaves the window."""

import json
import threading
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication, QDialog, QMenu

from lumberviz.gui.io.exporter import Exporter
from lumberviz.gui.state import solution
from lumberviz.model.errors import Cancelled, InputError
from lumberviz.studies.study import Study


class Slow:
    """A solve that shows a draft of one log, and ends when it is let go."""

    def __init__(self, make_plan):
        self.make_plan, self.free, self.error = make_plan, threading.Event(), None

    def __call__(self, *problem, **options):
        plan = self.make_plan(*problem)
        options["progress"](0.5, replace(plan, logs=plan.logs[:1]))
        while not self.free.wait(0.002):
            if options["cancelled"]():
                raise Cancelled
        if self.error:
            raise self.error
        return plan


@pytest.fixture
def slow(user, monkeypatch):
    """The user is looking at a draft."""
    slow = Slow(solution.make_plan)
    monkeypatch.setattr(solution, "make_plan", slow)
    user.type("kerf", "3")
    user.until(lambda: user.solution.draft)
    return slow


@pytest.fixture
def sent(user, monkeypatch):
    """For all that leaves the window, whether the plan was final then."""
    sent = []
    for name in ("output", "data"):
        monkeypatch.setattr(
            Exporter, name, lambda *_: sent.append(len(user.solution.plan.logs) > 1)
        )
    return sent


def test_every_way_out_waits_for_the_final_plan(user, slow, sent):
    menus = {menu.title(): menu for menu in user.window.menuBar().findChildren(QMenu)}
    file, exports = menus["&File"], menus["&Export"]
    ways = [a.trigger for a in exports.actions() if a.text()]
    ways += [a.trigger for a in file.actions() if "Print" in a.text()]
    ways.append(lambda: user.menu("Edit", "Copy this view", wait=False))
    ways.append(lambda: user.right_click(user.window.view.logs, 0, "Export", wait=False))
    for count, way in enumerate(ways):
        way()
        QApplication.processEvents()
        assert len(sent) == count
        assert "waits for the final" in user.window.status.currentMessage()
        assert user.window.status.doing.text().startswith("Solving, then the ")
        slow.free.set()
        user.wait()
        slow.free.clear()
        user.solution.solve()
        user.until(lambda: user.solution.draft)
    assert sent == [True] * 13


def test_asking_after_a_cancel_takes_the_solve_up_again(user, slow, tmp_path):
    user.workspace.stop()
    slow.free.set()
    user.file = tmp_path / "plan.json"
    user.menu("File", "Export", "Data")
    assert len(json.loads(user.file.read_text())["logs"]) == len(user.plan.logs) > 1


def test_a_stale_plan_is_not_exported_while_a_kerf_is_being_typed(user, tmp_path):
    kerf = user.window.findChild(object, "kerf")
    kerf.setFocus()
    kerf.setText("5")
    user.file = tmp_path / "plan.json"
    user.menu("File", "Export", "Data")
    assert json.loads(user.file.read_text())["rules"]["kerf"] == 5


@pytest.mark.parametrize(
    "act",
    [
        lambda user: user.workspace.stop(),
        lambda user: user.type("kerf", "4"),
        lambda user: user.window.show_view("steps"),
    ],
    ids=["cancel", "edit", "other view"],
)
def test_a_waiting_request_is_called_off_with_a_word(user, slow, sent, act):
    user.window.output("copy")
    act(user)
    user.until(lambda: "called off" in user.window.status.currentMessage())
    slow.free.set()
    user.wait()
    assert not sent


def test_a_waiting_request_hears_why_the_solve_failed(user, slow, sent):
    user.window.output("print")
    slow.error = InputError("too many boards")
    slow.free.set()
    assert (user.complaint(), sent) == ("Too many boards.", [])


def test_a_draft_is_not_kept_for_comparison_nor_copied_from_a_table(user, slow):
    user.menu("Explore", "Keep this plan", wait=False)
    assert not user.window.results.tally.isEnabled()
    assert not user.window.steps.table.isEnabled()
    slow.free.set()
    assert user.plan is user.window.compare.kept


def test_a_stopped_draft_is_no_basis_for_a_study(user, slow):
    user.workspace.stop()
    user.window.show_view("what if")
    user.wait()
    assert user.window.view.curve is None


def test_a_stopped_study_is_taken_up_before_it_is_exported(user, tmp_path, monkeypatch):
    user.window.show_view("book")
    user.wait()
    view = user.window.view
    user.type(view.fields["last"], "200")
    user.wait()
    with monkeypatch.context() as patch:
        patch.setattr(Study, "solve", lambda *_: (_ for _ in ()).throw(Cancelled))
        user.type(view.fields["last"], "150")
        user.workspace.stop()
        view.worker.close(60)
    user.press("PDF…")
    assert user.dialog(QDialog).windowTitle() == "Export"
    assert view.book.range.last == 150
