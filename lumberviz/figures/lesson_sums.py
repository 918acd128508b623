"""The lesson's tables: a stage's candidates with their sums, and the trace back."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from lumberviz.figures.lesson_moment import Moment
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.shapes import LEFT, RIGHT, Box, Label, Scene
from lumberviz.figures.scene.sheet import TABLE_ROW, least_type, leave_out
from lumberviz.figures.scene.style import mixed
from lumberviz.model.lesson import Option

# As shares of the type's size: the height of a row, and the gap between its cells.
_PITCH, _GAP = 1.42, 0.8
_FEWEST, _MOST = 3, 12
_ROUNDED = "totals are rounded after adding"


class _Row(NamedTuple):
    """`plan` is what its cells will be once all is shown, so that no column moves until then."""

    cells: Sequence[str]
    plan: Sequence[str]
    lit: bool = False


def room_for_candidates(box: Box, size: float) -> int:
    """How many fit in a table, besides its header, the waste and a note."""
    return min(max(int(box.height / (_PITCH * size)) - 3, _FEWEST), _MOST)


def _header(moment: Moment, first: str) -> list[str]:
    return [first, "before it", "value + before", "total"][: 4 if moment.style.prices else 2]


def _cells(moment: Moment, name: str, option: Option) -> list[str]:
    table = moment.table
    sums = f"{option.gain:.2f} + {table.values[option.before]:.2f}", f"= {table.total(option):.2f}"
    return [name, moment.at(option.before), *sums * moment.style.prices]


def _rounded(moment: Moment, options: Collection[Option]) -> bool:
    """Whether a sum looks a cent out."""
    values, total = moment.table.values, moment.table.total
    return moment.style.prices and any(
        abs(round(o.gain, 2) + round(values[o.before], 2) - round(total(o), 2)) > 0.005
        for o in options
    )


def draw_candidates(
    scene: Scene, box: Box, moment: Moment, shown: dict[str, Option], charted: range, size: float
) -> None:
    """Each candidate's sum. A question leaves it to be finished from the `charted` stages."""
    stage, last = moment.stage, max(moment.stage - 1, 0)
    named = {f"{letter}  {moment.called(stage, own)}": own for letter, own in shown.items()}
    rows = []
    for name, option in {"waste": Option(last, last, 0.0), **named}.items():
        cells = plan = _cells(moment, name, option)
        if moment.hidden and moment.style.prices:
            given = option.before not in charted and option.before not in moment.unknown
            cells = [*plan[:2], plan[2] if given else f"{option.gain:.2f} + _____", "= _____"]
        rows.append(_Row(cells, plan, moment.wins(moment.table.total(option))))
    more = len(moment.options) - len(shown)
    notes = [f"{more} more, none better"] * bool(more)
    notes += ["a tie: any of them is right"] * (sum(row.lit for row in rows) > 1)
    notes += [_ROUNDED] * (not moment.hidden and _rounded(moment, shown.values()))
    header = _header(moment, f"Last {moment.piece}")
    _draw_rows(scene, box, header, rows, size, "; ".join(notes), most_columns=1)


def draw_trace(scene: Scene, box: Box, moment: Moment, size: float) -> None:
    """Every decision so far. The table is laid out for all that are to come."""
    rows, count = [], len(moment.decided)
    for number, (stage, option) in enumerate(moment.level.decisions, 1):
        cells = plan = _cells(moment, moment.called(stage, option), option)
        if number == count and moment.hidden:
            cells = [plan[0], f"{moment.name}(____)", f"{option.gain:.2f} + ____", plan[-1]]
        rows.append(_Row(cells[: len(plan)] if number <= count else [], plan, number == count))
    header, most = _header(moment, moment.piece.capitalize()), len(rows)
    note = _ROUNDED * _rounded(moment, [option for _, option in moment.decided])
    forms = [(header, rows)]
    if moment.style.prices:
        # A long trace does without what the next row repeats: first the place, and then the value.
        gains = [f"{option.gain:.2f}" for _, option in moment.level.decisions]
        brief = [_Row(_brief(row.cells), _brief(row.plan), row.lit) for row in rows]
        bare = [
            _Row(_bare(row.cells, gain), _bare(row.plan, gain), row.lit)
            for row, gain in zip(rows, gains, strict=True)
        ]
        forms += [(_brief(header), brief), ([header[0], "value", "total"], bare)]
    sizes = [_fit(box, *form, size, most)[0] for form in forms]
    enough = min(max(0.85 * size, least_type(scene)), max(sizes))
    header, rows = next(form for form, own in zip(forms, sizes, strict=True) if own >= enough)
    _draw_rows(scene, box, header, rows, size, note, most)


def _brief(cells: Sequence[str]) -> list[str]:
    return [*cells[:1], *cells[2:]]


def _bare(cells: Sequence[str], gain: str) -> list[str]:
    return [cells[0], gain, cells[-1].removeprefix("= ")] if cells else []


def draw_winners(scene: Scene, box: Box, moment: Moment, size: float) -> None:
    """The winner that was noted at each stage, from which a class can trace back by itself."""
    rows = []
    for stage, winner in enumerate(moment.table.winners):
        if winner:
            plan = [moment.place(stage), moment.called(stage, winner), moment.place(winner.before)]
            rows.append(_Row([plan[0], "____", "____"] if stage in moment.unknown else plan, plan))
    note = "at any other stage, waste won: step back"
    _draw_rows(scene, box, ["At", "winner", "go to"], rows, size, note, len(rows))


def _widths(header: Sequence[str], rows: Sequence[_Row]) -> list[float]:
    return [
        max(width_of(title), *(width_of(row.plan[column], True) for row in rows)) + _GAP
        for column, title in enumerate(header)
    ]


def _fit(
    box: Box, header: Sequence[str], rows: Sequence[_Row], size: float, most_columns: int
) -> tuple[float, int]:
    """The largest type in which all rows fit, and how many columns of rows that takes."""
    width = sum(_widths(header, rows))

    def largest(columns: int) -> float:
        across = box.width / (columns * (width + _GAP) - _GAP)
        return min(size, across, box.height / (_PITCH * (math.ceil(len(rows) / columns) + 2)))

    columns = max(range(1, most_columns + 1), key=largest)
    return max(largest(columns), 1), columns


def _draw_rows(
    scene: Scene,
    box: Box,
    header: Sequence[str],
    rows: Sequence[_Row],
    size: float,
    note: str,
    most_columns: int,
) -> None:
    inks, widths = scene.inks, _widths(header, rows)
    size, columns = _fit(box, header, rows, size, most_columns)
    leave_out(scene, TABLE_ROW, int(size < least_type(scene)))
    pitch, each = _PITCH * size, math.ceil(len(rows) / columns)
    width = min((box.width - (columns - 1) * _GAP * size) / columns, 1.4 * sum(widths) * size)
    scale = width / sum(widths)

    def write(cells: Sequence[str], left: float, top: float, ink: str, bold: bool = False) -> None:
        for index, cell in enumerate(cells):
            x = sum(widths[: index + 1]) * scale - _GAP * size / 2 if index else _GAP * size / 2
            # Even where type has a least size, every row stays in sight.
            place, side = (left + x, top + pitch / 2), RIGHT if index else LEFT
            scene.marks.append(Label(*place, cell, size, ink, side, bold))

    for column in range(columns):
        left, top = box.left + column * (width + _GAP * size), box.top
        write(header, left, top, inks.soft)
        scene.lines([[(left, top + pitch), (left + width, top + pitch)]], inks.text, 0.7)
        for row in rows[column * each : (column + 1) * each]:
            top += pitch
            if row.lit:
                wash = mixed(inks.paper, inks.alarm, 0.16)
                scene.rect(Box(left, top + 0.5, left + width, top + pitch), wash)
            write(row.cells, left, top, inks.text, row.lit)
    foot = box.top + (each + 1.55) * pitch
    scene.text(box.left + _GAP * size / 2, foot, note, 0.9 * size, inks.soft, room=box.width - size)
