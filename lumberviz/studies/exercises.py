"""An exercise solved, and a folder of answers marked against it."""

from collections import Counter
from dataclasses import replace

from lumberviz.files.answers import files_in, read_answers
from lumberviz.files.disk import FilePath
from lumberviz.files.projects import parse_project, project_text
from lumberviz.model.errors import InputError
from lumberviz.model.exercise import Exercise
from lumberviz.model.handouts import changed_parts, check_way, handout, is_order, named
from lumberviz.model.patterns.laying import lay
from lumberviz.model.patterns.own_plan import own_plan
from lumberviz.model.plan import Plan
from lumberviz.model.project import Project
from lumberviz.model.scores import HandedIn, Key, Score
from lumberviz.model.units import counted
from lumberviz.solver.orders import fill_order
from lumberviz.studies.marking import mark
from lumberviz.studies.study import Study

_HALF_A_CENT = 0.005


def bare(best: Plan) -> Plan:
    """The one log of a plan with no boards, lying on the saw as it does for the best."""
    [log] = best.logs
    empty = replace(log, flitches=(), cost=0.0)
    return Plan(best.stem, best.products, best.rules, (empty,))


def answer_key(study: Study, project: Project) -> Key:
    """The right answer to a project's exercise. It takes no notice of pins or ticks."""
    assert project.exercise
    exercise, given = project.exercise, handout(project)
    if is_order(given):
        order = fill_order(
            given.trees,
            given.products,
            given.rules,
            given.job,
            given.log_price,
            cancelled=study.cancelled,
        )
        study.check()
        short = f"It is {counted(order.missing, 'piece')} short of the order." * bool(order.missing)
        key = Key(order, order.value, proved=not order.gap, note=short)
    else:
        key = _best_of_tree(study, given, exercise.way)
    if exercise.way == "number" and exercise.number is not None:
        return key._replace(number=exercise.number, money=False)
    return key


def _best_of_tree(study: Study, project: Project, way: str) -> Key:
    rules, note = project.rules, ""
    if way == "cuts" and (rules.roundwood or rules.chips or rules.step):
        rules = replace(rules, roundwood=0, chips=0, step=None)
        note = "Cuts are marked on the lumber alone, and may lie anywhere."
    best = study.solve(project.tree.sound_stem(), project.products, rules, prove=True)
    if way != "number" and not (best.logs and best.value > 0):
        raise InputError(f"no answer can earn anything. {best.note}".strip())
    return Key(best, best.value, proved=best.upper_bound <= best.value, note=note)


def mark_folder(study: Study, project: Project, key: Key, folder: FilePath) -> list[Score]:
    """A score for each file, against the teacher's `project` and its `key`."""
    paths = files_in(folder)
    # The answers have been through a file, so what they are compared with goes through one too.
    given = parse_project(project_text(handout(project)).encode("utf-8", "backslashreplace"), "")
    scores = []
    for _, handed in zip(study.each(paths), read_answers(folder, paths), strict=True):
        study.check()
        scores.append(_score(study, given, key, handed))
    names = Counter(score.name.casefold() for score in scores if score.name and score.key)
    return [
        score._replace(note=f"Another answer has this name. {score.note}".strip())
        if score.key and names[score.name.casefold()] > 1
        else score
        for score in scores
    ]


def _score(study: Study, given: Project, key: Key, handed: HandedIn) -> Score:
    theirs = handed.project
    if theirs is None:
        return Score(handed.file, note=f"Cannot be read: {handed.fault}.")
    row = Score(handed.file, theirs.answer.name if theirs.answer else "")
    if reason := _why_unmarked(given, theirs):
        return row._replace(note=reason)
    try:
        return _marked(study, given, key, theirs, row)
    except InputError as error:
        return row._replace(note=f"Cannot be marked: {error.cause.rstrip('.')}.")


def _why_unmarked(given: Project, theirs: Project) -> str:
    ours, exercise = given.exercise, theirs.exercise
    assert ours
    if exercise is None:
        return "Not an answer: a project with no exercise."
    if (exercise.title, exercise.way) != (ours.title, ours.way):
        return f"Belongs to another exercise: “{exercise.title}”."
    if theirs.answer is None:
        return "Not an answer: a teacher's copy."
    if locked := [part for part in changed_parts(given, theirs) if part not in ours.free]:
        return f"Changed what was locked: {named(locked)}."
    if ours.hidden and not exercise.hidden:
        return "Changed what was locked: the answer is not hidden."
    return "" if theirs.answer.is_given(ours.way) else "No answer is given."


def _marked(study: Study, given: Project, key: Key, theirs: Project, row: Score) -> Score:
    exercise, answer = given.exercise, theirs.answer
    assert exercise
    assert answer
    assert theirs.exercise
    notes = ["No name is given."] * (not answer.name)
    notes += ["The question is worded otherwise."] * (theirs.exercise.question != exercise.question)
    if answer.number is not None and exercise.way == "number":
        share = float(_is_right(answer.number, key, exercise))
        return row._replace(note=" ".join(notes), given=answer.number, share=share, key=key)
    if changed := changed_parts(given, theirs):
        check_way(theirs)
        key = _best_of_tree(study, theirs, exercise.way)
        notes.append(f"Changed {named(changed)}, as allowed, and is marked on that.")
    best = key.best
    assert isinstance(best, Plan)
    own: Plan
    if answer.pattern and exercise.way == "pattern":
        empty = bare(best)
        own = own_plan(best, lay(answer.pattern, empty, empty.logs[0], given.units))
        notes.append(own.note)
    else:
        cuts = [cut for cut in answer.cuts if best.stem.start < cut < best.stem.end]
        own = mark(study, best, cuts).own
        if off := len(answer.cuts) - len(cuts):
            notes.append(f"Left out: {counted(off, 'cut')} off the stem.")
    note = " ".join(filter(None, notes))
    return row._replace(note=note, given=own.value, share=own.value / key.number, key=key, own=own)


def _is_right(number: float, key: Key, exercise: Exercise) -> bool:
    slack = max(abs(key.number) * exercise.tolerance / 100, _HALF_A_CENT * key.money)
    return abs(number - key.number) <= slack + 1e-9
