"""Edits that pin cuts and boards."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from lumberviz.gui.state.worker import Worker
from lumberviz.gui.state.workspace import Workspace, study_of
from lumberviz.gui.widgets.forms import Form
from lumberviz.model.errors import InputError
from lumberviz.model.pins import MOST_BOARDS, NO_PINS, Pins
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.units import parse_length
from lumberviz.reports.summaries import size_of
from lumberviz.studies.placing import place_for


def set_pins(workspace: Workspace, text: str, pins: Pins, gesture: object = None) -> None:
    """Give the current tree other pins."""
    workspace.document.edit(text, workspace.project.with_pins(pins), gesture)


def unpinned_note(workspace: Workspace) -> str:
    """A warning for a view that takes no notice of pins, if there are any."""
    return "These plans are made without your pins." if workspace.project.tree.pins else ""


def clear_pins(workspace: Workspace) -> None:
    """Leave everything to the optimiser."""
    set_pins(workspace, "clear the pins", NO_PINS)


def pin_cut(workspace: Workspace, height: float) -> None:
    """Have a cross-cut at a height."""
    set_pins(workspace, "pin a cut", workspace.project.tree.pins.with_cut(height))


def unpin_cut(workspace: Workspace, height: float) -> None:
    """Leave a height to the optimiser, where a cut was pinned or removed."""
    pins = workspace.project.tree.pins
    cuts, uncut = (tuple(z for z in own if z != height) for own in (pins.cuts, pins.uncut))
    set_pins(workspace, "unpin a cut", replace(pins, cuts=cuts, uncut=uncut))


def remove_cut(workspace: Workspace, height: float) -> None:
    """Have no cross-cut near a height."""
    set_pins(workspace, "remove a cut", workspace.project.tree.pins.without_cut(height))


def pin_boards(workspace: Workspace, log: Log, boards: Iterable[Board], on: bool = True) -> None:
    """Pin or unpin some of a log's boards, and with them those that lie end to end."""
    pins, places = workspace.project.tree.pins, {board.rectangle for board in boards}
    chosen = [board for board in log.boards if board.rectangle in places]
    kept = [board for board in pins.boards_in(log) if board not in chosen] + chosen * on
    if len(kept) > MOST_BOARDS:
        workspace.complain(f"A log can have at most {MOST_BOARDS} pinned boards.")
    else:
        set_pins(workspace, "pin boards" if on else "unpin boards", pins.with_boards(log, kept))
        workspace.told.emit("A log with a pinned board keeps both its cross-cuts." * on)


def ask_cut(workspace: Workspace) -> None:
    """Pin a cross-cut at a typed distance."""
    stem, units = workspace.project.tree.stem, workspace.units
    if stem is None:
        return

    def apply(text: str) -> None:
        distance = parse_length(text, units.along, "distance")
        if not 0 < distance < stem.length:
            raise InputError(f"the stem is {units.length(stem.length)} long")
        pin_cut(workspace, stem.start + distance)

    fields = {"Distance from the butt": units.length(units.snapped(stem.length / 2, along=True))}
    Form(
        workspace.window,
        "Add a cross-cut",
        "The rest of the plan is fitted around it.",
        fields,
        apply,
    )


def ask_product(workspace: Workspace, worker: Worker) -> None:
    """Require one board of a product from the selected log."""
    workspace.with_final_plan("the choice of a product", partial(_ask_product, workspace, worker))


def _ask_product(workspace: Workspace, worker: Worker, plan: Plan) -> None:
    log, units = workspace.solution.log, workspace.units
    if log is None:
        workspace.complain(f"This plan has no logs. {plan.note}")
        return
    length = plan.longest_in(log)
    sold = set(plan.sold)
    fitting = {
        index: f"{p.name}  ({size_of(p, units)} {units.across} × {units.length(p.length)})"
        for index, p in enumerate(plan.products)
        if p in sold and (p.length == length or (plan.rules.short_boards and p.length < length))
    }

    def place(found: tuple[Log, Board] | None) -> None:
        if found is None:
            workspace.complain("That product does not fit in this log.")
        elif workspace.solution.plan is plan and workspace.solution.current:
            pins = workspace.project.tree.pins
            set_pins(workspace, "require a product", pins.with_boards(found[0], [found[1]]))

    def apply(index: int) -> None:
        worker.run(
            "Placing the board",
            lambda t: place_for(study_of(t), plan, log, index),
            place,
            workspace.complain,
        )

    about = (
        f"Choose a product for this {units.length(length)} log. One board of it is pinned where "
        "it costs least, and the rest is fitted around it. This replaces the log's other pins."
    )
    Form(
        workspace.window,
        f"Require a product from log {workspace.solution.selected + 1}",
        about,
        {"Product": fitting},
        apply,
    )
