"""Answers are marked against the teacher's own exercise."""

import json
import os
from dataclasses import replace

import openpyxl
import pytest

from lumberviz.files.answers import MOST_FILES
from lumberviz.files.examples import EXERCISES, example_exercise
from lumberviz.files.projects import parse_project, project_text, save_project
from lumberviz.files.tables.scores import scores_table
from lumberviz.files.tables.writing import write_tables
from lumberviz.model.errors import InputError
from lumberviz.model.exercise import PARTS, Answer
from lumberviz.model.handouts import handout, why_refused
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.pattern_text import parse_pattern
from lumberviz.model.pins import Pins
from lumberviz.model.rules import RULES
from lumberviz.reports.scores import percent
from lumberviz.studies.exercises import answer_key, mark_folder
from lumberviz.studies.study import Study

FLITCH, LOG, STEM, BEND, KERF, ORDER = map(example_exercise, EXERCISES)


def set_to(project, **terms):
    return replace(project, exercise=replace(project.exercise, **terms))


def answered(project, name="Ann", **answer):
    return replace(handout(project), answer=Answer(name, **answer))


def marked(teachers, folder, *projects):
    for number, project in enumerate(projects):
        save_project(project, folder / f"{number:02}.lumber")
    study = Study()
    return mark_folder(study, teachers, answer_key(study, teachers), folder)


def changed(project, part):
    return {
        "wood": project.with_stem(replace(project.tree.stem, diameters=(330, 290))),
        "products": replace(project, products=project.products[1:]),
        "mill": replace(project, rules=replace(project.rules, kerf=2)),
        "rules": replace(project, rules=replace(project.rules, wane=10)),
    }[part]


@pytest.mark.parametrize("teachers", [LOG, STEM, BEND], ids=["log", "stem", "bend"])
def test_the_best_answer_gets_full_marks(teachers, tmp_path):
    logs = answer_key(Study(), teachers).best.logs
    cuts = tuple(z for log in logs for z in (log.start, log.end))[1:-1]
    [score] = marked(
        teachers, tmp_path, answered(teachers, cuts=cuts, pattern=OwnPattern.of(logs[0]))
    )
    assert (score.share, score.note) == (pytest.approx(1), "")


def test_a_number_is_right_within_the_tolerance_of_the_teachers_own(tmp_path):
    teachers = set_to(KERF, number=-20, tolerance=5)
    lax = set_to(teachers, tolerance=100)
    answers = [answered(lax, str(n), number=n) for n in (-21.01, -21, -19, -18.99, 20)]
    assert [score.share for score in marked(teachers, tmp_path, *answers)] == [0, 1, 1, 0, 0]


@pytest.mark.parametrize("part", PARTS)
def test_a_change_is_refused_and_unmarked_unless_the_teacher_left_it_free(part, tmp_path):
    others = set_to(LOG, free=tuple(PARTS.keys() - {part}))
    free = set_to(LOG, free=(part,))
    honest = answered(free, pattern=parse_pattern("4*50", 4))
    theirs = changed(honest, part)
    assert PARTS[part] in why_refused(handout(others), changed(handout(others), part))
    assert not why_refused(honest, theirs)
    [score] = marked(others, tmp_path, theirs)
    assert (score.share, score.note) == (None, f"Changed what was locked: {PARTS[part]}.")
    [score] = marked(free, tmp_path, theirs)
    assert "as allowed" in score.note
    assert score.key.number == Study().solve(theirs.tree.stem, theirs.products, theirs.rules).value


@pytest.mark.parametrize("name", RULES)
def test_every_rule_is_locked(name):
    given, rule = handout(STEM), RULES[name]
    value = {"switch": True, "choice": "live"}.get(rule.kind, 7)
    assert why_refused(given, replace(given, rules=replace(given.rules, **{name: value})))


def test_a_student_cannot_edit_the_exercise_or_leave_it():
    given = handout(STEM)
    for edited in (set_to(given, hidden=False), replace(given, answer=None)):
        assert "teacher's copy" in why_refused(given, edited)


def test_each_file_that_is_no_proper_answer_gets_a_row_that_says_why(tmp_path):
    good = answered(FLITCH, number=19.2)
    cases = {
        "no exercise": replace(FLITCH, exercise=None),
        "teacher's copy": FLITCH,
        "another exercise: “Exercise 5": answered(KERF, number=19.2),
        "not hidden": set_to(good, hidden=False),
        "No answer": handout(FLITCH),
    }
    (tmp_path / "x").mkdir()
    (tmp_path / "x" / "cut.lumber").write_text(project_text(good)[:200], encoding="utf-8")
    (tmp_path / "y.pdf").write_bytes(b"%PDF")
    (tmp_path / "z.lumber").touch()
    (tmp_path / ".DS_Store").touch()
    scores = marked(FLITCH, tmp_path, *cases.values())
    for score, why in zip(scores, [*cases, "damaged", "not a lumberviz", "empty"], strict=True):
        assert why in score.note
        assert score.share is None


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="there are no named pipes")
def test_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    assert "not a file" in marked(FLITCH, tmp_path)[0].note


def test_twins_the_nameless_and_stray_cuts_are_marked_and_remarked_on(tmp_path):
    answers = [answered(STEM, name, cuts=(5000, 9000)) for name in ("Ann", "ann", "")]
    scores = marked(STEM, tmp_path, *answers, answered(STEM, "Bo", cuts=(5000, 9000, 50_000)))
    assert [score.share for score in scores] == pytest.approx([1] * 4)
    notes = ["Another answer", "Another answer", "No name", "1 cut off the stem"]
    assert all(note in score.note for note, score in zip(notes, scores, strict=True))


def test_an_empty_folder_and_a_vast_one_are_refused(tmp_path):
    with pytest.raises(InputError, match="no files"):
        marked(FLITCH, tmp_path)
    for number in range(MOST_FILES + 1):
        (tmp_path / str(number)).touch()
    with pytest.raises(InputError, match="limit of 1,000"):
        marked(FLITCH, tmp_path)


def test_the_students_copy_holds_nothing_of_the_answer():
    teachers = replace(set_to(KERF, number=987.25), patterns=(parse_pattern("50", 4, "Mine"),))
    text = project_text(handout(teachers.with_pins(Pins(cuts=(1234,)))))
    assert not any(secret in text for secret in ("987.25", "Mine", "1234"))


def test_a_name_stays_text_in_a_workbook(tmp_path):
    scores = marked(FLITCH, tmp_path, answered(FLITCH, "=1+1", number=19.2))
    write_tables(tmp_path / "scores.xlsx", {"Scores": scores_table(scores)})
    name, score = openpyxl.load_workbook(tmp_path / "scores.xlsx").active[2][:2]
    assert (name.value, name.data_type, score.value) == ("=1+1", "s", 100)


def test_only_full_marks_are_shown_as_100():
    assert [percent(share) for share in (0.9999, 1 - 1e-12, 0.5)] == [99.9, 100, 50]


@pytest.mark.parametrize(
    ("part", "key", "value", "cause"),
    [
        ("exercise", "way", "essay", 'exercise: way "essay"'),
        ("exercise", "free", ["all"], 'exercise: free "all"'),
        ("exercise", "hidden", "no", "hidden must be true or false"),
        ("exercise", "question", "?" * 801, "at most 800"),
        ("exercise", "tolerance", -1, "between 0% and 100%"),
        ("answer", "name", 7, "answer: name must be text"),
        ("answer", "cuts", list(range(41)), "at most 40 cuts"),
        ("answer", "cuts", ["a"], "not a number"),
        ("answer", "number", float("nan"), "not a finite number"),
        ("answer", "pattern", 3, "answer: pattern"),
        ("answer", "score", 100, '"score" is not something'),
    ],
    ids=range(11),
)
def test_a_faulty_exercise_or_answer_is_refused_with_its_cause(part, key, value, cause):
    data = json.loads(project_text(handout(STEM)))
    data[part][key] = value
    with pytest.raises(InputError, match=cause):
        parse_project(json.dumps(data).encode(), "a.lumber")
