"""A log's steps in words, for the cut sheet and the window."""

from collections import Counter
from typing import NamedTuple

from lumberviz.model.plan import Log, Plan
from lumberviz.model.steps import Piece, Step, steps_of
from lumberviz.model.units import Units, decimal

_TURNS = {90: "Turn 90° clockwise", 180: "Turn 180°", 270: "Turn 90° anticlockwise"}


class Instruction(NamedTuple):
    """A step, what to do `before` it, the blade's height on the headrig, and the rest in words."""

    step: Step
    before: str
    setting: str
    text: str


def how_to_read(plan: Plan, units: Units) -> str:
    """What the numbers of a cut sheet are measured from."""
    kerfs = {"kerf": plan.rules.kerf, "edger kerf": plan.rules.edger_kerf}
    named = ", ".join(
        f"{name} {units.exactly(size)}" for name, size in kerfs.items() if size is not None
    )
    return (
        "The log is seen from its small end. Set is the height of the blade's lower edge above the "
        f"bed, and allows for the saw ({named}). At the edger and the resaw, measure to the near "
        "side of the blade; the centre is the log's centre line. All the distances of a step are "
        "from one line, so rounding errors do not build up."
    )


def instructions(plan: Plan, log: Log, units: Units) -> list[Instruction]:
    """Every step of a log."""
    lines: list[Instruction] = []
    for step in steps_of(plan, log):
        if step.kind == "saw":
            setting = units.bare(step.cuts[0].reading)
            text = _gives(step, units) + _docking(step, log, units)
            lines.append(Instruction(step, _turning(step, log, units), setting, text))
        else:
            before = "Edge and resaw." if lines[-1].step.kind == "saw" else ""
            lines.append(Instruction(step, before, "", _finishing(step, units)))
    return lines


def _turning(step: Step, log: Log, units: Units) -> str:
    if step.turn is None:
        return ""
    words = [f"{_TURNS[step.turn]}: face {step.face} up." if step.turn else f"Face {step.face} up."]
    if not step.turn and log.rotation:
        words.append(f"It lies {decimal(log.rotation, 0)}° anticlockwise from the stem's x.")
    if step.lifts is None:
        words.append("The sawn face lies on the bed.")
    else:
        for end, lift in zip(("butt", "small end"), step.lifts, strict=True):
            if units.bare(lift) != "0":
                words.append(f"Raise the {end} {units.size(lift)} off the bed.")
    return " ".join(words)


def _gives(step: Step, units: Units) -> str:
    def named(piece: Piece) -> str:
        thickness = piece.box[piece.axis + 2] - piece.box[piece.axis]
        return f"{piece.name}, {units.size(thickness)}"

    off = f"Gives {named(step.piece)}." if step.piece else "Waste off."
    return f"{off} Leaves {named(step.rest)}." if step.rest else off


def _finishing(step: Step, units: Units) -> str:
    assert step.piece is not None
    readings = [cut.reading for cut in step.cuts]
    boards = step.piece.boards
    name, part = step.piece.name, "side" if step.kind == "resaw" else "edge"
    words, edge = [], f"its face {step.face} {part}"
    if step.from_centre:
        first, side = readings.pop(0), (step.face - 1) % 2 + 1
        towards = side if first >= 0 else side + 2
        words.append(f"straighten {units.bare(abs(first))} from the centre towards face {towards}")
    elif step.skims:
        amount = units.bare(readings.pop(0))
        words.append(f"skim {'a shaving' if amount == '0' else amount} off {edge}")
    if readings:
        places = ", ".join(map(units.bare, readings))
        words.append(f"cut at {places} from {f'that {part}' if words else edge}")
    if step.kind == "resaw":
        size = units.section(boards[0].product.thickness, boards[0].width)
        return f"Resaw the {size} of {name}: {', then '.join(words)}."
    sizes = Counter(units.section(board.product.thickness, board.width) for board in boards)
    gives = ", ".join(f"{count} of {size}" if count > 1 else size for size, count in sizes.items())
    return f"Edge {name} for {gives}: {', then '.join(words)}."


def _docking(step: Step, log: Log, units: Units) -> str:
    """Where the boards of a piece that are shorter than the log's longest lie along it."""
    longest = max(board.product.length for board in log.boards)
    pieces = filter(None, (step.piece, step.rest))
    notes = {
        f" Take the {units.section(b.product.thickness, b.width)} of {piece.name} from "
        f"{units.length(b.start - log.start)} to {units.length(b.end - log.start)} "
        "above the butt.": None
        for piece in pieces
        for b in piece.boards
        if b.product.length < longest
    }
    return "".join(notes)
