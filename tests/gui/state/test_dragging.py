import time
from dataclasses import replace
from itertools import cycle

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtWidgets import QApplication

from lumberviz.figures.taper import Handle
from lumberviz.gui.state import solution as solving
from lumberviz.gui.state.dragging import Dragging, Paced
from lumberviz.model.errors import Cancelled
from lumberviz.model.plan import Board
from lumberviz.solver.planner import make_plan


def test_what_a_drag_puts_off_is_done_once_at_its_end(qtbot):
    dragging, calls = Dragging(None), []
    paced = Paced(dragging, 10**6, lambda: calls.append(dragging.on))
    paced.ask()
    dragging.on = True
    paced.ask()
    paced.ask()
    assert calls == [False]
    dragging.end()
    assert calls == [False, False]


def test_in_a_drag_a_log_is_drawn_again_only_if_it_has_changed(user):
    editor, view = user.window.stem.editor, user.window.views["plan"]
    solution = user.window.workspace.solution

    def kept(point):
        start = user.place(editor, Handle("diameters", point))
        picture, stem = view.canvas.picture, solution.plan.stem
        user.qtbot.mousePress(editor, Qt.LeftButton, pos=start)
        user.qtbot.mouseMove(editor, start + QPoint(0, 1))
        user.until(lambda: solution.ready and solution.plan.stem != stem)
        same = view.canvas.picture is picture
        user.qtbot.mouseRelease(editor, Qt.LeftButton, pos=start + QPoint(0, 1))
        drawn = [thing for _, thing in view.canvas.scene.spots if isinstance(thing, Board)]
        assert drawn
        assert all(any(board is own for own in solution.log.boards) for board in drawn)
        return same

    view.canvas.outdate = lambda: None
    assert kept(len(solution.plan.stem.heights) - 1)
    assert not kept(0)


def test_a_drag_paints_none_of_the_inputs_but_the_profile(user):
    painted, stem = [], user.window.stem

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Paint:
                painted.append(watched)
            return False

    start, watcher = user.place(stem.editor, Handle("diameters", 4)), Watcher()
    user.qtbot.mousePress(stem.editor, Qt.LeftButton, pos=start)
    user.qtbot.mouseMove(stem.editor, start + QPoint(0, 4))
    user.until(lambda: user.window.workspace.solution.ready)
    QApplication.processEvents()
    for widget in (stem.editor, stem.add, stem.more):
        widget.installEventFilter(watcher)
    user.qtbot.mouseMove(stem.editor, start + QPoint(0, 8))
    user.until(lambda: bool(painted))
    assert set(painted) == {stem.editor}
    user.qtbot.mouseRelease(stem.editor, Qt.LeftButton, pos=start + QPoint(0, 8))


def start_a_slow_drag(user, rest_ms):
    workspace, editor = user.window.workspace, user.window.stem.editor
    workspace.document.change("rules", rules=replace(workspace.project.rules, method="around"))
    user.wait()
    workspace.solution._rest.setInterval(rest_ms)
    start, hasty = user.place(editor, Handle("diameters", 4)), []
    workspace.solution.changed.connect(lambda: hasty.append(workspace.solution.hasty))
    user.qtbot.mousePress(editor, Qt.LeftButton, pos=start)
    user.qtbot.mouseMove(editor, end := start + QPoint(0, 8))
    return hasty, lambda: user.qtbot.mouseRelease(editor, Qt.LeftButton, pos=end)


def test_a_slow_drag_shows_a_draft_as_one_and_the_best_plan_once_it_is_let_go(user):
    solution = user.window.workspace.solution
    _, let_go = start_a_slow_drag(user, 10**6)
    user.until(lambda: user.window.results.state.text().startswith("A draft"))
    assert solution.plan.stem == user.window.workspace.project.tree.stem
    assert (solution.draft, solution.busy, solution.ready) == (True, True, False)
    let_go()
    user.until(lambda: solution.ready)
    assert solution.plan.upper_bound == solution.plan.value
    assert (solution.hasty, solution.busy) == (False, False)


def test_a_draft_gives_way_only_to_a_better_one(user, monkeypatch):
    def stepwise(*given, progress, **more):
        plan = make_plan(*given, **more)
        for logs in (plan.logs[:1], plan.logs):
            progress(0.5, replace(plan, logs=logs))
        return plan

    solution, shown = user.window.workspace.solution, []
    hasty, let_go = start_a_slow_drag(user, 10**6)
    user.until(lambda: True in hasty)
    monkeypatch.setattr(solving, "make_plan", stepwise)
    solution.changed.connect(lambda: shown.append((solution.plan.value, solution.draft)))
    let_go()
    user.until(lambda: solution.ready)
    assert shown == [(solution.plan.value, True), (solution.plan.value, False)]


def test_a_hand_that_rests_gets_the_best_plan(user):
    hasty, let_go = start_a_slow_drag(user, 10**6)
    solution = user.window.workspace.solution
    user.until(lambda: True in hasty)
    solution._rest.start(0)
    user.until(lambda: solution.ready)
    assert user.window.workspace.dragging.on
    let_go()
    assert solution.ready


def test_drafts_take_over_a_drag_in_which_no_solve_ends(user, monkeypatch):
    def endless(*_, cancelled, **__):
        while not cancelled():
            time.sleep(0.005)
        raise Cancelled

    editor, solution = user.window.stem.editor, user.window.workspace.solution
    start, steps = user.place(editor, Handle("diameters", 4)), cycle((4, 8))
    monkeypatch.setattr(solving, "make_plan", endless)
    user.qtbot.mousePress(editor, Qt.LeftButton, pos=start)
    user.until(
        lambda: user.qtbot.mouseMove(editor, start + QPoint(0, next(steps))) or solution.hasty
    )
    monkeypatch.setattr(solving, "make_plan", make_plan)
    user.qtbot.mouseRelease(editor, Qt.LeftButton, pos=start)
    user.until(lambda: solution.ready)
