"""What can be exported, copied or printed, and the requests for it."""

from collections.abc import Callable
from functools import partial

from lumberviz.figures import animations, pictures
from lumberviz.figures.cutsheet import cut_sheet_document
from lumberviz.figures.exploded import Pose
from lumberviz.figures.subjects import Paged as Paged
from lumberviz.figures.subjects import Series
from lumberviz.figures.subjects import Subject as Subject
from lumberviz.figures.template import template
from lumberviz.gui.state.workspace import Workspace
from lumberviz.model.plan import Plan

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
    def send(best: Plan) -> None:
        plan, index = workspace.own_plan() or (best, workspace.solution.selected)
        if needs_log and not plan.logs:
            workspace.complain(f"This plan has no logs. {plan.note}")
        elif needs_log and index < 0:
            workspace.complain("Nothing in this pattern can be sawn yet.")
        else:
            workspace.wants_output.emit(how, make(plan, index))

    workspace.with_final_plan(REQUESTS[how], send)


def _all_logs(plan: Plan, _: int) -> Series:
    return Series("log", [pictures.section_picture(plan, i) for i in range(len(plan.logs))])


def export_opening(workspace: Workspace, pose: Pose | None = None, stem: bool = False) -> None:
    """The selected log, or the `stem`, opening as it is seen in a `pose`."""
    _request(lambda plan, index: animations.opening(plan, None if stem else index, pose), workspace)


export_sheet = partial(_request, lambda plan, _: pictures.sheet_picture(plan), needs_log=False)
export_log = partial(_request, pictures.section_picture)
export_all_logs = partial(_request, _all_logs)
export_playback = partial(_request, animations.sawing)
export_cut_sheet = partial(_request, lambda plan, _: cut_sheet_document(plan))
export_template = partial(
    _request, lambda plan, index: Paged(f"template-log-{index + 1}", partial(template, plan, index))
)
