"""Edits that pin cuts and boards."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from lumberviz.gui.bench import Bench, study_of
from lumberviz.gui.forms import Form
from lumberviz.gui.worker import Worker
from lumberviz.model.errors import InputError
from lumberviz.model.pins import MOST_BOARDS, NO_PINS, Pins
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.reports import size_of
from lumberviz.model.units import parse_length


def set_pins(bench: Bench, text: str, pins: Pins, gesture: object = None) -> None:
    """Give the current tree other pins."""
    bench.document.edit(text, bench.project.with_pins(pins), gesture)


def unpinned_note(bench: Bench) -> str:
    """A warning for a view that takes no notice of pins, if there are any."""
    return "These plans are made without your pins." if bench.project.tree.pins else ""


def clear_pins(bench: Bench) -> None:
    """Leave everything to the optimiser."""
    set_pins(bench, "clear the pins", NO_PINS)


def pin_cut(bench: Bench, height: float) -> None:
    """Have a cross-cut at a height."""
    set_pins(bench, "pin a cut", bench.project.tree.pins.with_cut(height))


def unpin_cut(bench: Bench, height: float) -> None:
    """Leave a height to the optimiser, where a cut was pinned or removed."""
    pins = bench.project.tree.pins
    kept = {
        name: tuple(z for z in getattr(pins, name) if z != height) for name in ("cuts", "uncut")
    }
    set_pins(bench, "unpin a cut", replace(pins, cuts=kept["cuts"], uncut=kept["uncut"]))


def remove_cut(bench: Bench, height: float) -> None:
    """Have no cross-cut near a height."""
    set_pins(bench, "remove a cut", bench.project.tree.pins.without_cut(height))


def pin_boards(bench: Bench, log: Log, boards: Iterable[Board], on: bool = True) -> None:
    """Pin or unpin some of a log's boards."""
    pins, chosen = bench.project.tree.pins, list(boards)
    kept = [board for board in pins.boards_in(log) if board not in chosen] + chosen * on
    if len(kept) > MOST_BOARDS:
        bench.complain(f"A log can have at most {MOST_BOARDS} pinned boards.")
    else:
        set_pins(bench, "pin boards" if on else "unpin boards", pins.with_boards(log, kept))
        bench.told.emit("A log with a pinned board keeps both its cross-cuts." * on)


def ask_cut(bench: Bench) -> None:
    """Pin a cross-cut at a typed distance."""
    stem, units = bench.project.tree.stem, bench.units
    if stem is None:
        return

    def apply(text: str) -> None:
        distance = parse_length(text, units.along, "distance")
        if not 0 < distance < stem.length:
            raise InputError(f"the stem is {units.length(stem.length)} long")
        pin_cut(bench, stem.start + distance)

    fields = {"Distance from the butt": units.length(units.snapped(stem.length / 2, along=True))}
    Form(
        bench.window, "Add a cross-cut", "The rest of the plan is fitted around it.", fields, apply
    )


def ask_product(bench: Bench, worker: Worker) -> None:
    """Require one board of a product from the selected log."""
    bench.with_final_plan("the choice of a product", partial(_ask_product, bench, worker))


def _ask_product(bench: Bench, worker: Worker, plan: Plan) -> None:
    log, units = bench.solution.log, bench.units
    if log is None:
        bench.complain(f"This plan has no logs. {plan.note}")
        return
    length = max(board.product.length for board in log.boards)
    fitting = {
        index: f"{p.name}  ({size_of(p, units)} {units.across} × {units.length(p.length)})"
        for index, p in enumerate(plan.products)
        if p.enabled
        and p.value
        and (p.length == length or (plan.rules.short_boards and p.length < length))
    }

    def place(found: tuple[Log, Board] | None) -> None:
        if found is None:
            bench.complain("That product does not fit in this log.")
        elif bench.solution.plan is plan and bench.solution.current:
            pins = bench.project.tree.pins
            set_pins(bench, "require a product", pins.with_boards(found[0], [found[1]]))

    def apply(index: int) -> None:
        worker.run(
            "Placing the board",
            lambda t: study_of(t).place_for(plan, log, index),
            place,
            bench.complain,
        )

    about = (
        f"Choose a product for this {units.length(length)} log. One board of it is pinned where "
        "it costs least, and the rest is fitted around it. This replaces the log's other pins."
    )
    Form(
        bench.window,
        f"Require a product from log {bench.solution.selected + 1}",
        about,
        {"Product": fitting},
        apply,
    )
