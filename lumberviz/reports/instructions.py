"""A log's steps in words, for the cut sheet and the window."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from lumberviz.model import outline
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.steps import UP, Piece, Step, steps_of
from lumberviz.model.steps.cuts import Span, top
from lumberviz.model.units import Units, counted

_TURNS = {90: "Turn 90° clockwise", 180: "Turn 180°", 270: "Turn 90° anticlockwise"}
# In degrees. Nobody lays a log more truly than this.
_TRUE_ENOUGH = 5
# In millimetres. Where a log has only this much to spare, its boards need no place along it.
_OVERLENGTH = 160


class Instruction(NamedTuple):
    """A step, what to do `before` it, the blade's height on the main saw, and the rest in words."""

    step: Step
    before: str
    setting: str
    text: str


def how_to_read(plan: Plan, units: Units) -> str:
    """What the numbers of a cut sheet are measured from."""
    rules = plan.rules
    words = (
        "Seen from the small end. Set is the height of the blade's lower edge above the bed, and "
        f"allows for the kerf ({units.exactly(rules.kerf)}). To raise an end is to leave that gap "
        "under it, which levels the log's centre line."
    )
    if rules.short_boards or rules.single_log:
        words += " Places along the log are from its butt."
    if rules.max_edge == 0:
        return words
    kerf = "" if rules.edger_kerf is None else f" (kerf {units.exactly(rules.edger_kerf)})"
    return f"{words} At the edger{kerf}, measure to the near side of the blade."


def instructions(plan: Plan, log: Log, units: Units) -> list[Instruction]:
    """Every step of a log."""
    steps, words = steps_of(plan, log), _Words(plan, log, units)
    lines = []
    for index, step in enumerate(steps):
        setting = units.bare(step.cuts[0].reading) if step.kind in ("saw", "stack") else ""
        first = step.kind != steps[index - 1].kind
        if step.kind == "saw":
            before, text = words.laying(steps[index:]), words.sawing(step)
        elif step.kind == "stack":
            before, text = words.stacking(step), words.stack_cut(step)
        elif step.kind == "crosscut":
            before, text = "Cross-cut, measuring from the butt." * first, words.crosscutting(step)
        else:
            before, text = "At the edger." * (steps[index - 1].kind == "saw"), words.edging(step)
        lines.append(Instruction(step, before, setting, text))
    return lines


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


class _Words:
    def __init__(self, plan: Plan, log: Log, units: Units) -> None:
        self._plan, self._log, self._units = plan, log, units
        self._rows = Counter(board.rectangle for board in log.boards)
        self._lengths = {board.product.length for board in log.boards}

    def laying(self, steps: Sequence[Step]) -> str:
        """How to lay the wood for the first of some steps."""
        step = steps[0]
        if step.turn is None:
            return ""
        if step.turn:
            words = [f"{_TURNS[step.turn]}: face {step.face} up."]
        elif step.load:
            words = [f"Put {step.load.name} back on the bed, face {step.face} up."]
        elif step.horns:
            words = [f"Face {step.face} up, horns {self._horns(step)}."]
        else:
            words = [f"Face {step.face} up."]
            if angle := round(self._log.rotation + 90 * (step.face - 1)) % 360 * self._is_sided():
                words.append(f"It lies {angle}° anticlockwise from the right of the log's end.")
        if lifts := self._lifts(step.lifts):
            words.append(f"Raise {lifts}.")
        if step.gang:
            more = len(list(takewhile(lambda s: s.gang and s.turn is None, steps[1:])))
            words.append(f"One pass of {counted(more + 1, 'blade')}.")
        return " ".join(words)

    def _is_sided(self) -> bool:
        """Whether it matters which side of a straight log is up."""
        stem = self._plan.stem
        return bool(self._log.rotation or stem.oval or stem.outline or stem.pith or stem.marks)

    def _horns(self, step: Step) -> str:
        stem, log = self._plan.stem, self._log
        centres, rows = outline.pith(stem, log) @ (1, 1j), stem.between(log.start, log.end).heights
        away = np.interp(rows, rows[[0, -1]], centres[[0, -1]]) - centres
        clockwise = -np.angle(away[abs(away).argmax()] / complex(*UP[step.face]), deg=True)
        side, angle = "right" if clockwise > 0 else "left", abs(clockwise)
        if step.horns == "sideways":
            words, off, way = f"to the {side}", abs(90 - angle), "up" if angle < 90 else "down"
        else:
            words, off, way = step.horns, min(angle, 180 - angle), f"to the {side}"
        return words if off < _TRUE_ENOUGH else f"{words} and {off:.0f}° {way}"

    def _lifts(self, lifts: Span | None) -> str:
        units = self._units
        sizes = [units.snapped(lift) for lift in lifts or (0, 0)]
        ends = zip(("butt", "small end"), sizes, strict=True)
        return " and ".join(
            f"the {end} {units.size(size)}" for end, size in ends if units.bare(size) != "0"
        )

    def _section(self, board: Board) -> str:
        size = self._units.section(board.product.thickness, board.width)
        return size + " live-edge" * (board.product.kind == "slab")

    def _size(self, board: Board) -> str:
        """With its length if the log has others, and its place if it is short and lies alone."""
        log, length = self._log, board.product.length
        spare = log.length - self._plan.rules.trim - length
        short = length < max(self._lengths) or spare > _OVERLENGTH
        if len(self._lengths) == 1 and not short:
            return self._section(board)
        size = f"{self._section(board)} × {self._units.length(length)}"
        alone = self._rows[board.rectangle] == 1
        return f"{size} from {self._start(board)}" if short and alone else size

    def _start(self, board: Board) -> str:
        gap = self._units.length(board.start - self._log.start)
        return "the butt" if gap == self._units.length(0) else gap.removeprefix("0 ft ")

    def _sizes(self, boards: Iterable[Board], sections: bool = False) -> str:
        sizes = Counter(map(self._section if sections else self._size, boards))
        return ", ".join(f"{n} of {size}" if n > 1 else size for size, n in sizes.items())

    def sawing(self, step: Step) -> str:
        def named(piece: Piece) -> str:
            if piece.returns:
                return f"{piece.name}: a cant, to saw later."
            ready = piece.boards[0] in step.boards
            return f"{piece.name}{'' if ready else ', to edge'}: {self._sizes(piece.boards)}."

        waste = "Slab off." if math.isinf(top(step.box, step.face)) else "Waste off."
        off = named(step.piece) if step.piece else waste
        return f"{off} Leaves {named(step.rest)}" if step.rest else off

    def stacking(self, step: Step) -> str:
        if step.turn != 0:
            return ""
        faces: dict[int, list[str]] = {}
        for stood in step.stack:
            faces.setdefault(stood.face, []).append(stood.piece.name)
        if step.cuts[0].axis == step.stack[0].piece.axis:
            board = self._section(step.stack[0].piece.boards[0])
            return f"Lay the {board} of {faces[step.face][0]} flat, face {step.face} up."
        ways = "; ".join(f"{_listed(names)} on edge, face {f} up" for f, names in faces.items())
        return " ".join([f"Stand {ways}.", *self._stack_lifts(step)])

    def _stack_lifts(self, step: Step) -> list[str]:
        alike: dict[str, list[str]] = {}
        for stood in step.stack:
            if lifts := self._lifts(stood.lifts):
                alike.setdefault(lifts, []).append(stood.piece.name)
        if [len(names) for names in alike.values()] == [len(step.stack)]:
            return [f"Raise {lifts}." for lifts in alike]
        return [f"{_listed(names)}: raise {lifts}." for lifts, names in alike.items()]

    def stack_cut(self, step: Step) -> str:
        words = ["Turn over.", *self._stack_lifts(step)] if step.turn else []
        alike: dict[str, list[str]] = {}
        for piece, *_ in step.stack:
            if boards := [board for board in step.boards if board in piece.boards]:
                alike.setdefault(self._sizes(boards, sections=True), []).append(piece.name)
        words += [f"{', '.join(names)}: {sizes}." for sizes, names in alike.items()]
        return " ".join(words if alike else [*words, "Edge off."])

    def crosscutting(self, step: Step) -> str:
        assert step.piece is not None
        places = ", ".join(
            f"{self._units.length(board.product.length)} starting at {self._start(board)}"
            for board in sorted(step.boards, key=lambda board: board.start)
        )
        return f"The {self._section(step.boards[0])} of {step.piece.name}: {places}."

    def edging(self, step: Step) -> str:
        assert step.piece is not None
        bare, readings = self._units.bare, [cut.reading for cut in step.cuts]
        boards = list({board.rectangle: board for board in step.piece.boards}.values())
        name, sizes = step.piece.name, self._sizes(boards, sections=True)
        what, part = f"Edge {name} to {sizes}", "edge"
        if step.kind == "resaw":
            what, part = f"Resaw the {sizes} of {name}", "side"
        words, edge = [], f"the face {step.face} {part}"
        if step.from_centre:
            first = readings.pop(0) * (1 if step.face < 3 else -1)
            if len(readings) == 1 and bare(abs(first - readings[0] / 2)) == "0":
                return f"{what}, on the centre line."
            towards = step.face if first >= 0 else (step.face + 1) % 4 + 1
            words.append(f"straighten {bare(abs(first))} from the centre towards face {towards}")
        elif step.skims:
            amount = bare(readings.pop(0))
            words.append(f"take {'a shaving' if amount == '0' else amount} off {edge}")
        if readings:
            places = _listed([*map(bare, readings)])
            words.append(f"cut at {places} from {f'that {part}' if words else edge}")
        return f"{what}: {', then '.join(words)}."
