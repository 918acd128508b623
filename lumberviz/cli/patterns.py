"""The option `--pattern`: a sawyer's own pattern, as text or by its name in a project."""

from argparse import Namespace
from dataclasses import replace

from lumberviz.model import limits
from lumberviz.model.errors import InputError
from lumberviz.model.pattern import OwnPattern
from lumberviz.model.pattern_text import parse_pattern, pattern_text
from lumberviz.model.project import Project
from lumberviz.model.remarks import remark
from lumberviz.model.sawlines import SawLines
from lumberviz.model.species import listed


def with_pattern(project: Project, options: Namespace) -> tuple[Project, OwnPattern | None]:
    """The project with the option's pattern among its own, and that pattern, if there is one."""
    if options.pattern is None:
        return project, None
    saved = {pattern.name: pattern for pattern in project.patterns}
    if options.pattern in saved:
        return project, saved[options.pattern]
    try:
        pattern = parse_pattern(options.pattern, project.rules.kerf)
    except InputError as error:
        names = f"; the project's patterns are {listed(list(saved))}" if saved else ""
        raise InputError(error.cause + names, file="--pattern") from None
    # These are faults on any log, so the option and the rules contradict each other.
    for reason in SawLines(pattern.strips, project.rules, project.units).faults.values():
        raise InputError(reason, file="--pattern")
    name = pattern_text(pattern, project.units)
    if len(name) > limits.PATTERN_NAME:
        name = name[: limits.PATTERN_NAME - 1] + "…"
    pattern = replace(pattern, name=name)
    if options.save and saved.get(name, pattern) != pattern:
        remark("unused", f'--pattern replaces the project\'s own pattern called "{name}"')
    return replace(project, patterns=tuple((saved | {name: pattern}).values())), pattern
