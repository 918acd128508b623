"""The copy of an exercise that students get, and what they may do to it."""

from collections.abc import Iterable
from dataclasses import replace

from lumberviz.model.errors import InputError
from lumberviz.model.exercise import PARTS, Answer
from lumberviz.model.pins import NO_PINS
from lumberviz.model.products import has_quantities
from lumberviz.model.project import Project
from lumberviz.model.rules import MILL_RULES, RULES

HIDDEN = "this exercise hides the answer"
_OTHER_RULES = [name for name in RULES if name not in (*MILL_RULES, "single_log")]


def is_order(project: Project) -> bool:
    """Whether an exercise is about all the trees together, and not the current one."""
    typed = project.exercise is not None and project.exercise.way == "number"
    return typed and has_quantities(project.products)


def check_way(project: Project) -> None:
    """Refuse an exercise that cannot be answered in its way."""
    assert project.exercise
    way, single = project.exercise.way, project.rules.single_log
    if not is_order(project):
        project.tree.sound_stem()
    if way == "pattern" and not single:
        raise InputError("a pattern is drawn on one log: make one with Stem › Single log")
    if way == "cuts" and single:
        raise InputError("one log cannot be cross-cut: switch off “Saw as one log” under Rules")


def handout(project: Project) -> Project:
    """The students' copy. It lacks the teacher's number, and all else that could give it away."""
    assert project.exercise
    check_way(project)
    trees = project.trees if is_order(project) else (project.tree,)
    return replace(
        project,
        trees=tuple(replace(tree, pins=NO_PINS) for tree in trees),
        current=0,
        patterns=(),
        job=replace(project.job, ticks=()),
        in_hand=None,
        exercise=replace(project.exercise, number=None),
        answer=Answer(),
    )


def _part(project: Project, part: str) -> object:
    rules = project.rules
    if part == "wood":
        trees = [replace(tree, pins=NO_PINS) for tree in project.trees]
        return trees, project.log_price, rules.single_log
    if part == "mill":
        return [getattr(rules, name) for name in MILL_RULES]
    if part == "rules":
        job = replace(project.job, ticks=())
        return job, [getattr(rules, name) for name in _OTHER_RULES]
    return project.products


def changed_parts(before: Project, after: Project) -> list[str]:
    """Those of the `PARTS` in which two projects differ."""
    return [part for part in PARTS if _part(before, part) != _part(after, part)]


def locked_parts(project: Project) -> list[str]:
    """What may not be changed. In a teacher's own copy, that is nothing."""
    if not (project.exercise and project.answer):
        return []
    return [part for part in PARTS if part not in project.exercise.free]


def named(parts: Iterable[str]) -> str:
    """`the wood, the mill and the rules`."""
    *others, last = (PARTS[part] for part in parts)
    return f"{', '.join(others)} and {last}" if others else last


def why_refused(before: Project, after: Project) -> str:
    """Why a student may not make an edit, if they may not."""
    if before.answer is None:
        return ""
    if after.exercise != before.exercise or after.answer is None:
        return "an exercise is changed in the teacher's copy"
    if barred := [part for part in changed_parts(before, after) if part in locked_parts(before)]:
        return f"this exercise locks {named(barred)}"
    if before.hides_answer and after.tree.pins and after.tree.pins != before.tree.pins:
        return f"{HIDDEN}, so there is no plan to pin"
    return ""
