"""Dialogs that make or reshape a whole stem."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from lumberviz.files.tables.logs import is_log
from lumberviz.gui.inputs.log_end import show_log_end
from lumberviz.gui.inputs.logs import resized
from lumberviz.gui.state.workspace import Workspace
from lumberviz.gui.widgets.basic import sentence
from lumberviz.gui.widgets.forms import Form
from lumberviz.model.errors import InputError
from lumberviz.model.log_end import end_parts, fault_of
from lumberviz.model.stem import Stem, log_stem
from lumberviz.model.taper import MODELS, bowed, stem_from_taper
from lumberviz.model.tree import Tree
from lumberviz.model.units import decimal, parse_length, parse_number

OUTLINED = "the outline is the section all along; change it or remove it in Log end"


def set_stem(workspace: Workspace, text: str, stem: Stem, gesture: object = None) -> None:
    """Give the current tree another shape."""
    workspace.document.edit(text, workspace.project.with_stem(stem), gesture)
    if fault := fault_of(stem):
        workspace.told.emit(f"{sentence(fault)} Move it in Log end.")


def left_out_of_table(trees: Sequence[Tree]) -> str:
    """What a table of these stems cannot hold, in words."""
    notes = []
    if any(tree.count > 1 or tree.cost is not None for tree in trees):
        notes += ["A table of stems has no counts or costs. “Save the logs as a table” keeps them."]
    if parts := dict.fromkeys(part for t in trees if t.stem for part in end_parts(t.stem)):
        notes += [f"The table leaves out the log end: {', '.join(parts)}. A project keeps it."]
    return "\n".join(notes)


def _add_tree(workspace: Workspace, stem: Stem, single_log: bool) -> None:
    """Add a stem after the project's trees, under a name of its own, and show it."""
    project, base = workspace.project, stem.name or "Stem"
    taken = {tree.name for tree in project.trees}
    names = (f"{base} ({number})" if number > 1 else base for number in count(1))
    name = next(name for name in names if name not in taken)
    workspace.document.change(
        "add a tree",
        trees=(*project.trees, Tree(name, replace(stem, name=name))),
        current=len(project.trees),
        rules=replace(project.rules, single_log=single_log),
    )
    workspace.wants_view.emit("stem")
    workspace.told.emit(f"Added “{name}”. What you had before is in the Tree list.")


def remove_tree(workspace: Workspace) -> None:
    """Take the current tree out of the project, unless it is the only one."""
    project = workspace.project
    if len(project.trees) == 1:
        workspace.told.emit("A project needs at least one tree.")
        return
    trees = project.trees[: project.current] + project.trees[project.current + 1 :]
    workspace.document.change("remove a tree", trees=trees, current=max(project.current - 1, 0))
    workspace.told.emit(f"Removed “{project.tree.name}”. Undo brings it back.")


def ask_tree(workspace: Workspace) -> None:
    """A stem from breast-height diameter and height."""
    units = workspace.units

    def apply(model: str, dbh: str, height: str, stump: str) -> None:
        sizes = (
            parse_length(dbh, units.across, "diameter"),
            parse_length(height, units.along, "height"),
        )
        stem = stem_from_taper(model, *sizes, stump=parse_length(stump, units.along, "stump"))
        _add_tree(workspace, stem, False)

    dbh, height, stump = (
        ("14 in", "80 ft", "1 ft") if units.imperial else ("350 mm", "25 m", "0.2 m")
    )
    models = {name: f"{model.label}: {model.source}" for name, model in MODELS.items()}
    fields: dict[str, str | dict[str, str]] = {
        "Taper": models,
        "Breast-height diameter": dbh,
        "Tree height": height,
        "Stump height": stump,
    }
    Form(
        workspace.window,
        "Stem from diameter and height",
        "The stem is added to your trees. Give the diameter over bark.",
        fields,
        apply,
    )


def ask_log(workspace: Workspace) -> None:
    """A single log from its two ends and its length."""
    units = workspace.units

    def apply(top: str, butt: str, length: str) -> None:
        ends = [parse_length(text, units.across, "diameter") for text in (top, butt.strip() or top)]
        _add_tree(workspace, log_stem(ends[0], ends[1], parse_length(length, units.along)), True)

    sizes = ("14 in", "16 in", "12 ft") if units.imperial else ("300 mm", "340 mm", "4.2 m")
    about = (
        "The log is added to your trees, and “Saw as one log” is switched on for all of them. "
        "To buck stems again, untick that under Rules."
    )
    fields = dict(zip(("Small end", "Large end", "Length"), sizes, strict=True))
    Form(workspace.window, "Single log", about, fields, apply)


def ask_sweep(workspace: Workspace) -> None:
    """Bend the stem and make it oval."""
    stem, units = workspace.project.tree.stem, workspace.units
    if stem is None:
        return

    if stem.outline:
        workspace.complain(sentence(OUTLINED))
        return

    def apply(sweep: str, ovality: str) -> None:
        share = parse_number(ovality.strip().removesuffix("%"), "ovality")
        if not 0 <= share <= 60:
            raise InputError(f"ovality {share:g}% is not between 0% and 60%")
        bow, tree = parse_length(sweep, units.across, "sweep"), workspace.project.tree
        bent = bowed(stem, bow, share / 100)
        if is_log(tree) and not share:
            # Bent as the table of logs bends it, it keeps the sizes that can be typed.
            bent = stem.reshaped(resized(tree, sweep=bow).sound_stem().table)
        set_stem(workspace, "set sweep and ovality", bent)

    about = (
        "Sweep is how far the middle of the stem lies from the line between its ends. Ovality is "
        "how much smaller the second diameter is than the first."
    )
    ovality = max(
        100 - 100 * float(stem.table.diameters2.sum() / (stem.table.diameters.sum() or 1)), 0
    )
    fields = {"Sweep": units.size(stem.sweep), "Ovality": f"{decimal(ovality, 1)}%"}
    Form(workspace.window, "Sweep and ovality", about, fields, apply)


def ask_cull(workspace: Workspace, height: float | None = None) -> None:
    """Mark a stretch as of no use."""
    stem, units = workspace.project.tree.stem, workspace.units
    if stem is None:
        return

    def apply(*ends: str) -> None:
        low, high = (parse_length(text, units.along, "height") for text in ends)
        if low < high and (high <= stem.start or low >= stem.end):
            raise InputError(
                f"the stem runs from {units.length(stem.start)} to {units.length(stem.end)}"
            )
        set_stem(workspace, "mark a cull", replace(stem, culls=[*stem.culls, (low, high)]))

    start = units.snapped(max(stem.start if height is None else height, stem.start), along=True)
    fields = {
        "From height": units.length(start),
        "To height": units.length(start + (609.6 if units.imperial else 500)),
    }
    Form(
        workspace.window,
        "Mark a cull",
        "Rot, a fork or a break: the bucking cuts it out.",
        fields,
        apply,
    )


def clear_culls(workspace: Workspace) -> None:
    """Make the whole stem sound."""
    if stem := workspace.project.tree.stem:
        set_stem(workspace, "remove the culls", replace(stem, culls=()))


ACTIONS = {
    "From &diameter and height…": ask_tree,
    "Single &log…": ask_log,
    "S&weep and ovality…": ask_sweep,
    "Log &end…": show_log_end,
    "Mark a &cull…": ask_cull,
    "&Remove all culls": clear_culls,
}
