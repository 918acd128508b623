from PySide6.QtCore import QPoint, Qt

from lumberviz.figures.taper import Handle
from lumberviz.gui.state.dragging import Dragging, Paced
from lumberviz.model.plan import Board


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
