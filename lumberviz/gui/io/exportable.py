"""What can be exported, copied or printed, and the requests for it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from lumberviz.figures import pictures
from lumberviz.figures.cutsheet import cut_sheet
from lumberviz.figures.playback import playback_picture
from lumberviz.figures.scene.shapes import Picture, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.template import template
from lumberviz.gui.state.workspace import Workspace
from lumberviz.model.plan import Plan
from lumberviz.model.steps import steps_of


class Paged(NamedTuple):
    """A document: `pages(style, paper)` gives its pages."""

    name: str
    pages: Callable[[Style, str], Iterable[Scene]]


class Series(NamedTuple):
    """Pictures that make a file each, or if `animated` the frames of one."""

    name: str
    pictures: Sequence[Picture]
    animated: bool = False


Subject = Picture | Paged | Series
# What each way out of the window is called while it waits.
REQUESTS = {
    "export": "the export",
    "data": "the data export",
    "copy": "the copy",
    "print": "the printout",
}


def _request(
    make: Callable[[Plan, int], Subject],
    workspace: Workspace,
    how: str = "export",
    needs_log: bool = True,
) -> None:
    def send(plan: Plan) -> None:
        if needs_log and not plan.logs:
            workspace.complain(f"This plan has no logs. {plan.note}")
        else:
            workspace.wants_output.emit(how, make(plan, workspace.solution.selected))

    workspace.with_final_plan(REQUESTS[how], send)


def _all_logs(plan: Plan, _: int) -> Series:
    return Series("log", [pictures.section_picture(plan, i) for i in range(len(plan.logs))])


def _playback(plan: Plan, index: int) -> Series:
    log = plan.logs[index]
    frames = [playback_picture(plan, log, step) for step in range(len(steps_of(plan, log)))]
    return Series(f"sawing-log-{index + 1}", frames, animated=True)


export_sheet = partial(_request, lambda plan, _: pictures.sheet_picture(plan), needs_log=False)
export_log = partial(_request, pictures.section_picture)
export_all_logs = partial(_request, _all_logs)
export_playback = partial(_request, _playback)
export_cut_sheet = partial(_request, lambda plan, _: Paged("cut-sheet", partial(cut_sheet, plan)))
export_template = partial(
    _request, lambda plan, index: Paged(f"template-log-{index + 1}", partial(template, plan, index))
)
