"""Compare, while a slow method is still being solved."""

import threading

import pytest

from lumberviz.figures.comparison import Compared
from lumberviz.studies.study import Study
from tests.gui.user import words


@pytest.fixture
def around(user, monkeypatch):
    """Holds sawing around back, with Compare open. Set the event to let it go on."""
    reached, go_on, solve = threading.Event(), threading.Event(), Study.solve

    def held(study, stem, products, rules, *more):
        if rules.method == "around":
            reached.set()
            go_on.wait()
        return solve(study, stem, products, rules, *more)

    user.menu("Examples", "The paper's 4 m cone")
    monkeypatch.setattr(Study, "solve", held)
    user.menu("View", "Compare", wait=False)
    user.until(reached.is_set)
    user.qtbot.wait(1)
    yield go_on
    go_on.set()


def cards(view):
    return {thing.name: box for box, thing in view.canvas.scene.spots if type(thing) is Compared}


def test_each_method_is_shown_as_it_arrives(user, around):
    view = user.window.view
    assert set(cards(view)) == {"Flitch and resaw", "Live", "Cant", "Quarter", "Fixed spacing"}
    assert "Around Solving…" in words(view.canvas)
    assert not view.ready
    around.set()
    user.wait()
    assert "Around" in cards(view)
    assert "Solving…" not in words(view.canvas)
    assert view.ready


def test_a_cancelled_comparison_does_not_say_that_it_is_solving(user, around):
    view = user.window.view
    assert "Solving…" in words(view.canvas)
    user.menu("Explore", "Cancel the work")
    view.refresh()
    assert words(view.canvas).startswith("Stopped")
