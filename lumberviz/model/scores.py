"""The right answer to an exercise, and the students' answers as they are read and marked."""

from typing import NamedTuple

from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.plan import Plan
from lumberviz.model.project import Project


class HandedIn(NamedTuple):
    """A file in a folder of answers: its `project`, or else the `fault` that it was read with."""

    file: str
    project: Project | None
    fault: str = ""


class Key(NamedTuple):
    """The `best` plan, and the `number` to reach. That is `money` unless the teacher gave it.

    If the plan is not `proved`, it is the best that was found.
    """

    best: Plan | OrderPlan
    number: float
    money: bool = True
    proved: bool = True
    note: str = ""


class Score(NamedTuple):
    """One file's row. `given` is the number that was typed, or the value of the student's `own`.

    `share` is 1 for full marks. A file that is not marked has none, and `note` says why.
    """

    file: str
    name: str = ""
    note: str = ""
    given: float | None = None
    share: float | None = None
    key: Key | None = None
    own: Plan | None = None
