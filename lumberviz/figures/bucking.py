"""The stem from the side: its logs, the lumber in them, the waste, and a tape from the butt."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lumberviz.figures import timber
from lumberviz.figures.legend import Key, draw_legend
from lumberviz.figures.scene.label_layout import callouts, fitting_size, label_box
from lumberviz.figures.scene.shapes import Box, Frame, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import DARK_TEXT, Look, Palette, mixed
from lumberviz.model.pins import NO_PINS, Pins
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.stem import Floats, Sections, Stem
from lumberviz.reports.recovery import top_diameter


class CrossCut(NamedTuple):
    """The spot of a cut across the stem."""

    height: float


def side_of(stem: Stem) -> int:
    """The axis, 0 for x and 1 for y, along which a stem shows most of its sweep."""
    across, up = (max(own) - min(own) if own else 0 for own in (stem.xs, stem.ys))
    return int(up > across)


def profile(stem: Stem, start: float, end: float, axis: int) -> Floats:
    """The outline of a stretch of stem from the side."""
    rows = stem.between(start, end)
    (below, above), centres = _reaches(stem, rows, axis), rows.ys if axis else rows.xs
    heights, lower, upper = rows.heights, centres + below, centres + above
    return np.concatenate([heights, heights[::-1], upper, lower[::-1]]).reshape(2, -1).T


def _reaches(stem: Stem, rows: Sections, axis: int) -> tuple[Floats, Floats]:
    """From the centre of each section to its two sides along an axis."""
    if stem.polygon is None:
        half = (rows.diameters2 if axis else rows.diameters) / 2
        return -half, half
    return stem.polygon[:, axis].min(keepdims=True), stem.polygon[:, axis].max(keepdims=True)


def stem_frame(box: Box, stem: Stem) -> Frame:
    """The frame that fills a box with a stem, stretching its thickness."""
    across = profile(stem, stem.start, stem.end, side_of(stem))[:, 1].tolist()
    return Frame.filling(box, (stem.start, stem.end), (min(across), max(across)))


def draw_bucking(
    scene: Scene, box: Box, plan: Plan, selected: int | None = None, pins: Pins = NO_PINS
) -> Frame:
    """Draw a plan's stem. Logs are spots that hold their index, and cuts are `CrossCut` spots."""
    inks, units, stem, axis = scene.inks, scene.units, plan.stem, side_of(plan.stem)
    palette, leftovers = Palette.of(plan.products, scene.style), _leftovers(plan)
    wood, bark = timber.colours(scene.style)
    unsawn = {
        "waste": (inks.wash, inks.soft, "////" * scene.style.hatching),
        "roundwood": (mixed(wood, bark, 0.3), bark, ""),
        "cull": (mixed(inks.paper, inks.alarm, 0.3), inks.alarm, "xxx"),
    }
    keys = [Key("offcuts", (wood,), bark)] * bool(plan.logs)
    keys += [Key("bark", (bark,))] * (plan.wood is not stem)
    for word in dict.fromkeys(word for *_, word in leftovers):
        fill, edge, hatch = unsawn[word]
        keys.append(Key(word, (fill,), edge, hatch=hatch[:2]))
    keys += [Key("pinned", (inks.alarm,), shape="dot")] * bool(pins.cuts or pins.logs)
    keys += [Key("no cut here", edge=inks.alarm, shape="×")] * bool(pins.uncut)
    largest = [[_largest(flitch) for flitch in log.flitches] for log in plan.logs]
    shown = [board.product for runs in largest for run in runs for board in run]
    box = draw_legend(scene, box, keys, palette, shown, rows=1)
    head = min(44, box.height * 0.36) if scene.style.labels else 0
    body = box.inset(4, head + 3, 4, 21 if scene.style.dimensions else 2)
    frame = stem_frame(body, stem)

    def outlines(of: Stem, stretches: Sequence[tuple[float, float]]) -> list[Floats]:
        inside = ((max(low, stem.start), min(high, stem.end)) for low, high in stretches)
        return [frame.points(profile(of, low, high, axis)) for low, high in inside if low < high]

    def column(start: float, end: float) -> Box:
        return Box(frame.x(start), box.top, frame.x(end), body.bottom + 2)

    if selected is not None and selected < len(plan.logs):
        log = plan.logs[selected]
        scene.rect(column(log.start, log.end), mixed(inks.paper, inks.accent, 0.1), inks.accent, 1)
    whole, spans = [(stem.start, stem.end)], [(log.start, log.end) for log in plan.logs]
    if plan.wood is not stem:
        scene.shapes(outlines(stem, whole), bark)
    for word, (fill, edge, hatch) in unsawn.items():
        stretches = [(start, end) for start, end, own in leftovers if own == word]
        # Roundwood may take only part of what is left over.
        stretches += [(a, b) for a, b, own in leftovers if (word, own) == ("waste", "roundwood")]
        parts = plan.roundwood if word == "roundwood" else stretches
        scene.shapes(
            outlines(stem if word == "cull" else plan.wood, parts), fill, edge, hatch=hatch
        )
    scene.shapes(outlines(plan.wood, spans), wood, bark, 0.8)
    _draw_lumber(scene, frame, plan, largest, axis, palette)
    for index, log in enumerate(plan.logs):
        scene.spots.append((place := column(log.start, log.end), index))
        lines = [f"{index + 1} · {units.length(log.length)}"]
        lines += [units.money(log.value)] * scene.style.prices
        lines.append(f"Ø {units.diameter(top_diameter(plan, log))}")
        _caption(scene, place.split_top(head)[0], lines, str(index + 1))
    for start, end, word in leftovers:
        place = column(start, end).split_top(head)[0]
        _caption(scene, place, [word, units.length(end - start)], "", inks.soft)
        scene.spots.append(
            (column(start, end), f"{word.capitalize()}, {units.length(end - start)}")
        )

    cuts = sorted({z for span in spans for z in span if stem.start + 1e-3 < z < stem.end - 1e-3})
    ends = {log.end for log in plan.logs}
    # The far side of a cross-cut's kerf is no cut of its own.
    cuts = [
        z
        for z in cuts
        if z in ends or all(not 0 < z - end <= plan.rules.crosscut + 1e-3 for end in ends)
    ]
    scene.lines(
        [[(frame.x(z), body.top - 2), (frame.x(z), body.bottom + 2)] for z in cuts], inks.text, 0.9
    )
    for z in (*cuts, *pins.cuts):
        scene.spots.append(
            (Box(frame.x(z) - 4, body.top - 8, frame.x(z) + 4, body.bottom + 4), CrossCut(z))
        )
    fixed = {*pins.cuts, *(z for log in pins.logs for z in (log.start, log.end))}
    held = [frame.x(z) for z in sorted(fixed) if stem.start <= z <= stem.end]
    scene.lines([[(x, body.top), (x, body.bottom + 2)] for x in held], inks.alarm, 1.8)
    scene.dots([(x, body.top) for x in held], 3.5, inks.alarm, inks.paper)
    barred = [frame.x(z) for z in pins.uncut if stem.start <= z <= stem.end]
    crosses = [
        [(x - 3, body.top - way), (x + 3, body.top + way)] for x in barred for way in (3, -3)
    ]
    scene.lines(crosses, inks.alarm, 1.4)
    if scene.style.dimensions:
        tape = body.bottom + 3
        scene.lines([[(body.left, tape), (body.right, tape)]], inks.soft, 0.5)
        marks = [(frame.x(z), units.length(z - stem.start)) for z in (stem.start, *cuts, stem.end)]
        callouts(scene, "bottom", tape, (box.left, box.right), marks, 7.5, colour=inks.soft)
    return frame


def _caption(
    scene: Scene, box: Box, lines: list[str], least: str, colour: str | None = None
) -> None:
    if box.height > 0:
        inner, smallest = box.inset(1, 1, 1, 3), least_type(scene)
        size, _ = fitting_size(inner, lines, max(8.5, smallest), smallest)
        whole = size >= max(5, smallest)
        look = Look("", colour or scene.inks.text)
        label_box(scene, inner, lines if whole else [least], look, size if whole else 8)


def _leftovers(plan: Plan) -> list[tuple[float, float, str]]:
    """The stretches that are no logs, each with a word for it."""
    stem, parts = plan.stem, []
    for start, end in stem.sound_stretches():
        inside = [z for log in plan.logs if start <= log.start < end for z in (log.start, log.end)]
        edges = [start, *inside, end]
        for low, high in zip(edges[::2], edges[1::2], strict=True):
            sold = any(low <= first < high for first, _ in plan.roundwood)
            if high - low > plan.rules.crosscut + 1e-3:
                parts.append((low, high, "roundwood" if sold else "waste"))
    edges = [stem.start, *(z for stretch in stem.sound_stretches() for z in stretch), stem.end]
    return parts + [(a, b, "cull") for a, b in zip(edges[::2], edges[1::2], strict=True) if a < b]


def _largest(flitch: Flitch) -> tuple[Board, ...]:
    """The boards that lie in a flitch's largest place."""
    if len(flitch.boards) < 2:
        return flitch.boards
    widest = max(flitch.boards, key=lambda board: board.dx * board.dy)
    return tuple(board for board in flitch.boards if board.y == widest.y and board.x == widest.x)


def _draw_lumber(
    scene: Scene,
    frame: Frame,
    plan: Plan,
    largest: Sequence[Sequence[Sequence[Board]]],
    axis: int,
    palette: Palette,
) -> None:
    """The boards in the `largest` place of each log's flitches, where they lie in the stem."""
    groups: dict[Look, list[list[tuple[float, float]]]] = defaultdict(list)
    for log, runs in zip(plan.logs, largest, strict=True):
        # Flitches are shown on edge, and squeezed if the log is narrower the way that it is seen.
        sides = _reaches(plan.wood, plan.wood.between(log.start, log.end), axis)
        half = min(abs(reach) for side in sides for reach in side.tolist())
        squeeze = min(half / max([max(-b.x, b.x + b.dx) for b in log.boards]), 1.0)
        heights = {z for board in log.boards for z in (board.start, board.end)}
        centres = {z: (frame.x(z), frame.y(_axis_at(log, z, axis))) for z in heights}
        up = squeeze * frame.sy
        for flitch, run in zip(log.flitches, runs, strict=True):
            # The others lie behind it, and show only when they are lit.
            shown = set(map(id, run))
            for board in (*[board for board in flitch.boards if id(board) not in shown], *run):
                low, high = board.x * up, (board.x + board.dx) * up
                (x0, y0), (x1, y1) = centres[board.start], centres[board.end]
                shape = [(x0, y0 - low), (x1, y1 - low), (x1, y1 - high), (x0, y0 - high)]
                scene.outline([shape], board)
                if id(board) in shown:
                    groups[palette(board.product)].append(shape)
    for look, shapes in groups.items():
        if scene.style.grained:
            scene.shapes(shapes, timber.stained(look), mixed(look.fill, DARK_TEXT, 0.1), 1.1)
        else:
            scene.shapes(shapes, look.fill, mixed(look.fill, DARK_TEXT, 0.6), 0.3, hatch=look.hatch)


def _axis_at(log: Log, height: float, axis: int) -> float:
    share = (height - log.start) / log.length
    return math.fsum([log.axis_start[axis] * (1 - share), log.axis_end[axis] * share])
