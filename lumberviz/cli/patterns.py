"""The option `--pattern`: a sawyer's own pattern, as text or by its name in a project."""

from argparse import Namespace
from dataclasses import replace

from lumberviz.model.errors import InputError
from lumberviz.model.patterns.pattern import OwnPattern
from lumberviz.model.patterns.pattern_text import typed_pattern
from lumberviz.model.project import Project
from lumberviz.model.remarks import remark
from lumberviz.model.species import listed


def with_pattern(project: Project, options: Namespace) -> tuple[Project, OwnPattern | None]:
    """The project with the option's pattern among its own, and that pattern, if there is one."""
    if options.pattern is None:
        return project, None
    saved = {pattern.name: pattern for pattern in project.patterns}
    if options.pattern in saved:
        return project, saved[options.pattern]
    try:
        pattern = typed_pattern(options.pattern, project.rules, project.units)
    except InputError as error:
        names = f"; the project's patterns are {listed(list(saved))}" if saved else ""
        raise InputError(error.cause + names, file="--pattern") from None
    name = pattern.name
    if options.save and saved.get(name, pattern) != pattern:
        remark("unused", f'--pattern replaces the project\'s own pattern called "{name}"')
    return replace(project, patterns=tuple((saved | {name: pattern}).values())), pattern
