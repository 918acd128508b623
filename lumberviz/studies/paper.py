"""The paper's Tables 2 and 4, as printed and as computed now.

The printed figures are those of M. P. Reinders and Th. H. B. Hendriks, "Lumberproduction
Optimization", Kwantitatieve Methoden 30 (1989), 69-88.
"""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from lumberviz.files.examples import CONES, example_plate
from lumberviz.model.rules import Rules
from lumberviz.solver.planner import make_plan
from lumberviz.solver.plates.cutting import cut_panel
from lumberviz.studies.study import Study

# Value and processor seconds: by stem length on grids of 5, 10 and 20 mm, and by a plate's side
# for Gilmore-Gomory and parallel cuts.
_TABLE_2 = {
    4: [(207.65, 22.53), (207.60, 2.88), (199.90, 0.43)],
    8: [(484.35, 47.31), (478.05, 5.95), (458.15, 0.80)],
    12: [(763.95, 73.91), (759.90, 9.89), (727.85, 1.41)],
    14: [(908.35, 88.71), (891.70, 11.40), (854.70, 1.76)],
}
_TABLE_4 = {
    100: [(16.40, 0.03), (16.40, 0.02)],
    180: [(53.95, 0.09), (53.60, 0.05)],
    280: [(130.80, 0.25), (130.15, 0.08)],
    480: [(387.00, 0.94), (387.00, 0.09)],
    700: [(821.80, 2.49), (816.40, 0.17)],
    1000: [(1676.60, 6.39), (1675.10, 0.19)],
}
WHY_TABLE_2_DIFFERS = (
    "Table 2 cannot be matched to the cent: the paper does not give its step along the stem, and "
    "its rounding formulas are damaged in the copy that we have. Here the step is 100 mm, the grid "
    "starts at the corner of the circle's bounding square, and every board lies in the true circle."
)
MEASURES = (
    "Values are in guilders (ƒ). Effectiveness is a value as a share of the largest for that stem "
    "or plate. Efficiency is the shortest time for it as a share of this one."
)


class Run(NamedTuple):
    """A value and its time, and both as percentages of the best for the same case."""

    value: float
    seconds: float
    effectiveness: float
    efficiency: float


class Line(NamedTuple):
    """One case solved one way. The paper has no figures for true sizes."""

    case: str
    way: str
    printed: Run | None
    now: Run


def paper_tables(study: Study) -> dict[str, list[Line]]:
    """Both tables by their titles. Every solve starts from scratch."""
    stems: list[Line] = []
    plates: list[Line] = []
    for size in study.each([*_TABLE_2, *_TABLE_4]):
        ways: dict[str, Callable[[], Any]] = {}
        if size in _TABLE_2:
            cone = CONES[size].load()
            for grid in (5, 10, 20, None):
                ways[f"{grid} mm grid" if grid else "true sizes"] = partial(
                    make_plan, cone.tree.sound_stem(), cone.products,
                    Rules(grid=grid, step=grid and 100), cancelled=study.cancelled, prove=False,
                )  # fmt: skip
            stems += _lines(f"{size} m", ways, _TABLE_2[size])
        else:
            for way, method in (("Gilmore-Gomory", "guillotine"), ("parallel cuts", "parallel")):
                plate = replace(example_plate(size), method=method)
                ways[way] = partial(cut_panel, plate, study.cancelled)
            plates += _lines(f"{size} mm", ways, _TABLE_4[size])
    return {"Table 2: whole stems": stems, "Table 4: square plates": plates}


def table_rows(lines: Sequence[Line]) -> list[list[str]]:
    """A header, and the lines as text."""
    measures = ["value", "seconds", "effective", "efficient"]
    rows = [["case", "way", *(f"{name} {when}" for when in ("1989", "now") for name in measures)]]
    for line in lines:
        rows.append([line.case, line.way])
        for run, places in ((line.printed, 2), (line.now, 4)):
            if run is None:
                rows[-1] += [""] * 4
            else:
                rows[-1] += [f"{run.value:.2f}", f"{run.seconds:.{places}f}"]
                rows[-1] += [f"{run.effectiveness:.1f}%", f"{run.efficiency:.1f}%"]
    return rows


def _lines(
    case: str, ways: dict[str, Callable[[], Any]], printed: Sequence[tuple[float, float]]
) -> list[Line]:
    measured = []
    for solve in ways.values():
        # The first run loads the compiled code.
        solve()
        start = time.perf_counter()
        measured.append((solve().value, time.perf_counter() - start))
    then = [*_runs(printed), None]
    return [Line(case, *line) for line in zip(ways, then, _runs(measured), strict=False)]


def _runs(results: Sequence[tuple[float, float]]) -> list[Run]:
    most, least = max(value for value, _ in results), min(seconds for _, seconds in results)
    return [Run(v, seconds, 100 * v / most, 100 * least / seconds) for v, seconds in results]
