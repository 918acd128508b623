import threading
from contextlib import contextmanager

from lumberviz.files.examples import MILL
from lumberviz.gui.state import solution as solving


def test_a_draft_is_shown_while_the_solver_is_compiled(user, monkeypatch):
    workspace, compiled = user.window.workspace, threading.Event()
    solution, best = workspace.solution, workspace.solution.plan.value

    @contextmanager
    def slow_compiler(tell):
        tell()
        compiled.wait(60)
        yield

    monkeypatch.setattr(solving, "when_compiling", slow_compiler)
    try:
        # The second time, the worker is still stuck in the first.
        for _ in range(2):
            workspace.document.open(MILL.load())
            user.qtbot.waitUntil(lambda: solution.plan is not None, timeout=20_000)
            assert (solution.draft, solution.compiling, solution.ready) == (True, True, False)
            assert 0.9 * best < solution.plan.value < best
    finally:
        compiled.set()
    user.wait()
    assert (solution.plan.value, solution.compiling, solution.ready) == (best, False, True)
