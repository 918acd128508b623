import pytest
from PySide6.QtCore import QPoint, Qt

from lumberviz.figures.scene.shapes import Frame
from lumberviz.model.dealing import deal_stem
from tests.gui.user import words


@pytest.fixture
def game(user):
    user.menu("Teach", "Beat the optimiser")
    return user.window.view


def test_a_dealt_stem_shows_prices_and_no_answer_and_leaves_the_project_alone(user, game):
    project = user.project
    user.type(game.number, "7")
    user.choose(game.stem.lengths, 3000)
    user.press("Cut it")
    user.type(game.stem.at, "8.8")
    assert game.stem.attempts.latest == (3000, 8800)
    before = words(game.stem.canvas)
    assert all(f"{product.value:.2f}" in before for product in deal_stem(7).products)
    assert not user.window.results.isVisible()
    assert not user.window.inputs.isVisible()
    user.press("Score")
    assert game.marks.own.stem == deal_stem(7).stem
    for plan in (game.marks.best, game.marks.thumb):
        assert f"{plan.value:.2f}" in words(game.canvas)
        assert f"{plan.value:.2f}" not in before
    assert user.project is project
    assert not user.workspace.document.history.count()


def test_cuts_outlast_another_deal_and_starting_again_can_be_taken_back(user, game):
    user.press("Cut it")
    user.press("New deal")
    assert game.seed != 1
    assert game.stem.attempts.latest == ()
    user.type(game.number, "1")
    user.press("Start again")
    assert game.stem.attempts.latest == ()
    user.press("Take back")
    assert game.stem.attempts.latest == (2400,)


def test_a_click_near_a_cull_cuts_at_its_edge(user, game):
    canvas, edge = game.stem.canvas, deal_stem(1).stem.culls[0][1]
    [(box, frame)] = [spot for spot in canvas.scene.spots if isinstance(spot[1], Frame)]
    user.click(
        canvas, QPoint(round(frame.x(edge) + 3), round(box.middle[1])) * canvas.pixels_per_point
    )
    assert game.stem.attempts.latest == (edge,)


def test_a_bad_deal_or_cut_is_refused_with_its_limits(user, game):
    user.type(game.number, "oak")
    user.type(game.stem.at, "99")
    assert "from 1 to" in game.number.error
    assert "between the butt and 21 m" in game.stem.at.error
    assert (game.seed, game.stem.attempts.latest) == (1, ())


@pytest.mark.parametrize("source", ["dealt", "own"])
def test_a_log_starts_empty_and_is_scored_both_ways(user, game, source):
    project = user.project
    user.choose(game.rounds, "log")
    user.choose(game.source, source)
    canvas, picker = game.log.canvas, game.log.editor.picker
    assert not canvas.laid.log.boards
    assert not canvas.snapping.best().strips
    picker.setCurrentRow(0)
    user.qtbot.keyClick(picker, Qt.Key_Return)
    assert f"{picker.product.value:.2f}" in words(game.log.terms)
    user.press("Score")
    marks = game.marks
    assert marks.own.log.value == pytest.approx(picker.product.value)
    assert marks.best.value > marks.thumb.value > marks.own.log.value
    assert (marks.best.value == user.plan.logs[0].value) == (source == "own")
    assert "behind the rule of thumb" in words(game.canvas)
    user.press("Carry on")
    assert len(canvas.laid.log.boards) == 1
    assert user.project is project
