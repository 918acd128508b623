from itertools import pairwise
from statistics import mean

import pytest

from lumberviz.figures.game import attempt_picture, marks_picture
from lumberviz.figures.game_log import log_attempt_picture, log_marks_picture
from lumberviz.figures.scene.shapes import Label
from lumberviz.figures.scene.style import Style
from lumberviz.model.dealing import deal_log, deal_stem
from lumberviz.model.patterns.own_plan import logs_to_saw
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.pattern_text import parse_pattern
from lumberviz.model.plan import Plan
from lumberviz.model.units import Units
from lumberviz.studies.marking import mark, mark_log
from lumberviz.studies.study import Study
from tests.figures.test_layout import check_labels
from tests.sawable import check_plan


def words(picture, **style):
    marks = picture.scene(Style(Units(currency="€"), **style)).marks
    return " ".join(mark.text for mark in marks if isinstance(mark, Label))


def sawn(seed, pattern, inches=False):
    plan = deal_log(seed, inches)
    if isinstance(pattern, str):
        pattern = parse_pattern(pattern, plan.rules.kerf, unit=Units(inches).across)
    return mark_log(Study(), plan, logs_to_saw(plan)[0], pattern)


def check_sawable(plan, logs):
    """Each is a piece that is sawn as one log."""
    assert all(lower.end <= upper.start for lower, upper in pairwise(logs))
    for log in logs:
        data = Plan(plan.stem, plan.products, plan.rules, (log,), bound=1e6).to_dict()
        check_plan(data, plan.stem, plan.products, kerf=plan.rules.kerf, single_log=True)


def test_cutting_a_dealt_stem_without_thought_scores_badly():
    scores = []
    for seed in range(21, 27):
        plan = deal_stem(seed)
        marks = mark(Study(), plan, range(6000, int(plan.stem.end), 6000))
        scores += [own.value / marks.best.value for own in (marks.own, marks.thumb)]
        for own in (marks.own, marks.thumb, marks.best):
            check_sawable(plan, own.logs)
    assert mean(scores) < 0.8
    assert max(scores) < 0.92


def test_the_cut_past_the_bend_is_blamed_and_the_better_log_is_named():
    marks = mark(Study(), deal_stem(1), [6000, 11_400, 17_400])
    assert marks.losses[0] == max(marks.losses) > 10
    picture = marks_picture(marks)
    bold = {m.text for m in picture.scene(Style()).marks if isinstance(m, Label) and m.bold}
    assert {"0 m to 6 m", "0 m to 4.8 m"} <= bold
    assert "6 m to 11.4 m" not in bold
    assert f"Your cut at 6 m lost the most: €{marks.losses[0]:.2f}" in words(picture)


def test_the_worst_of_many_cuts_keeps_its_row():
    marks = mark(Study(), deal_stem(1), [*range(100, 1300, 100), 4800])
    assert marks.losses[-1] == max(marks.losses)
    said = words(marks_picture(marks))
    assert "4.8 m to 21 m" in said
    assert "no cut above 4.8 m lost the most" in said


def test_beating_the_solver_on_a_bent_stem_is_shown_with_the_reason():
    plan, study = deal_stem(10), Study()
    rest = study.solve(
        plan.stem.reshaped(plan.stem.between(3600, plan.stem.end)), plan.products, plan.rules
    )
    marks = mark(
        study, plan, sorted({3600, *(z for log in rest.logs for z in (log.start, log.end))})
    )
    assert marks.own.value > marks.best.value
    check_sawable(plan, marks.own.logs)
    said = words(marks_picture(marks))
    for phrase in ("You beat the optimiser", "gained €", "not proved", "its search missed"):
        assert phrase in said
    assert "missed" not in words(marks_picture(mark(study, plan, [])))


@pytest.mark.parametrize("seed", range(1, 5))
def test_a_patterns_losses_add_up_to_its_gap_to_the_proved_best(seed):
    marks, plan = sawn(seed, "25, 50, 100(25, 3*50), 25"), deal_log(seed)
    best = Study().solve(plan.stem, plan.products, plan.rules, prove=True)
    assert marks.best.value == best.value == best.upper_bound > marks.thumb.value > 0
    assert sum(marks.losses) == pytest.approx(best.value - marks.own.log.value)
    assert {flitch.dx for flitch in marks.thumb.flitches} == {marks.thickness}
    for log in (marks.own.log, marks.thumb, marks.best):
        check_sawable(plan, [log])


def test_only_the_piece_that_is_sawn_wrongly_is_blamed():
    strips = sorted(
        OwnPattern.of(sawn(1, OwnPattern()).best).strips, key=lambda s: abs(2 * s.x + s.dx)
    )
    assert sawn(1, OwnPattern(strips=tuple(strips))).losses == pytest.approx(
        [0] * (len(strips) + 1)
    )
    last = strips[-1]
    wrong = last._replace(x=last.x + 8 * (last.x > 0), dx=last.dx - 8, boards=())
    *inner, outer, unused = sawn(1, OwnPattern(strips=(*strips[:-1], wrong))).losses
    assert [*inner, unused] == pytest.approx([0] * len(strips))
    assert outer > 1


@pytest.mark.parametrize("inches", [False, True])
def test_the_games_pictures_are_tidy_and_keep_hidden_prices(inches):
    plan, marks = deal_stem(3, inches), sawn(3, "1, 6(4*2), 2" if inches else "9*25", inches)
    cuts = [100, 3600, 9000, 9300]
    pictures = [
        attempt_picture(plan, cuts, name="Deal 3", priced=True),
        marks_picture(mark(Study(), plan, cuts), name="Deal 3"),
        log_attempt_picture(marks.plan, marks.own.log, marks.plan.products, "Deal 3"),
        log_marks_picture(marks, name="Deal 3"),
        log_marks_picture(sawn(3, OwnPattern(), inches)),
    ]
    for picture in pictures:
        for size in (None, (760, 410)):
            check_labels(picture.scene(Style(Units(inches, "$")), size))
        assert "€" in words(picture)
        assert "€" not in words(picture, prices=False)
