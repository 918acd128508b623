"""What the window says of pins, and in which units it speaks."""

from dataclasses import replace

import pytest

from lumberviz.gui.state import solution
from lumberviz.model import limits
from lumberviz.model.errors import InputError
from tests.gui.user import words


def test_a_plans_note_follows_the_units(user):
    user.paste(user.window.stem.table, "0\t30\n5\t20\n")
    note = user.window.results.note
    for inches in (True, False):
        user.choose("units", inches)
        assert (" in " in note.text()) == (" in " in words(user.window.view.canvas)) == inches


def test_a_refusal_follows_the_units(user, monkeypatch):
    def refuse(*_, **__):
        raise InputError(f"{limits.worded(254)} is too much")

    monkeypatch.setattr(solution, "make_plan", refuse)
    user.type("kerf", "3")
    user.wait()
    user.choose("units", True)
    assert user.window.results.note.text().startswith("10 in")


def test_a_note_in_the_pattern_book_follows_the_units(user):
    user.window.show_view("book")
    for name, size in (("first", "20"), ("last", "30")):
        user.type(user.window.view.fields[name], size)
    user.wait()
    user.choose("units", True)
    assert "needs a diameter" in (note := user.window.view.book.plans[0].note)
    assert " in " in note


@pytest.mark.parametrize("kept", [slice(1, None), slice(0)], ids=["less", "nothing"])
def test_pins_that_beat_the_free_plan_are_said_to_gain(user, monkeypatch, kept):
    best, make_plan = user.plan, solution.make_plan
    worse = replace(best, logs=best.logs[kept])
    monkeypatch.setattr(
        solution, "make_plan", lambda *a, **k: make_plan(*a, **k) if k.get("pins") else worse
    )
    user.menu("Explore", "Pin the cut")
    state = user.window.results.state.text()
    assert state.startswith(
        f"Your pins gain {user.workspace.units.money(best.value - worse.value)}"
    )
    assert "best" not in state
