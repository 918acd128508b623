"""One log end-on and to scale, seen from its top: boards, kerfs, waste and numbered cuts."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from lumberviz.figures import timber
from lumberviz.figures.demand_marks import sign_places
from lumberviz.figures.ends import EndView, draw_boards
from lumberviz.figures.legend import Key, draw_legend
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.label_layout import callouts, label_box
from lumberviz.figures.scene.shapes import CIRCLE, Box, Frame, Scene
from lumberviz.figures.scene.style import Palette
from lumberviz.figures.thicknesses import Span, draw_brackets, uncrowded
from lumberviz.model.grain import shown_deg
from lumberviz.model.plan import Board, Log, Plan
from lumberviz.model.runs import lengths_text
from lumberviz.model.steps import Step, plain_steps
from lumberviz.model.steps.parts import places
from lumberviz.model.units import Units

__all__ = ["EndView", "draw_boards", "draw_pattern", "draw_section", "draw_view", "pattern_keys"]

# In points: the width of a column of cut numbers.
_NUMBERS = 25
_SIZE_TYPE = 7.5


def draw_section(
    scene: Scene, box: Box, plan: Plan, log: Log, *, pinned: Collection[Board] = ()
) -> Frame:
    """Draw a log as large as fits."""
    return draw_view(scene, box, EndView(plan, log), pinned)


def draw_view(scene: Scene, box: Box, view: EndView, pinned: Collection[Board]) -> Frame:
    """`draw_section`, for a log whose outlines are at hand."""
    plan, log = view.plan, view.log
    steps, inks = plain_steps(plan, log), scene.inks
    noted = scene.style.dimensions and min(box.width, box.height) > 130
    keys = pattern_keys(scene, view)
    keys += [Key("cut order", edge=inks.accent, shape="1")] * bool(noted)
    keys += [Key("pinned", (inks.alarm,), shape="dot")] * bool(pinned)
    products = [board.product for board in log.boards]
    box = draw_legend(scene, box, keys, Palette.of(plan.products, scene.style), products)
    rind = timber.RIND * bool(scene.style.grained or view.photo(scene))
    margin = rind + (22 if noted else 2)
    sides = margin + (
        26 if noted and any(step.face % 2 == 0 and step.kind == "saw" for step in steps) else 0
    )
    sides += _NUMBERS * bool(noted and _cuts_at_the_left(steps))
    frame = Frame.to_scale(box.inset(sides, margin, sides, margin), view.xs, view.ys)
    draw_pattern(scene, frame, view, steps)
    for board in pinned:
        place = frame.box(*board.rectangle)
        scene.rect(place.padded(0.8), None, inks.alarm, 2)
        scene.dots([(place.left + 2, place.top + 2)], 3.5, inks.alarm, inks.paper)
    if noted:
        drawn = frame.box(view.xs[0], view.ys[0], view.xs[1] - view.xs[0], view.ys[1] - view.ys[0])
        _annotate(scene, box, drawn.padded(-2 - rind), frame, steps)
    return frame


def pattern_keys(scene: Scene, view: EndView) -> list[Key]:
    """What `draw_pattern` shows besides boards."""
    plan, keys = view.plan, view.keys(scene)
    keys += [Key("kerf", (scene.inks.kerf,), scene.inks.soft)] * bool(plan.rules.kerf)
    core = Key(
        "knotty core", (timber.colours(scene.style)[0],), scene.inks.kerf, "ring", dashed=True
    )
    angle = Key("ring angle", edge=scene.inks.text, shape="°")
    graded = scene.style.labels and any(product.grain for product in plan.sold)
    return keys + [core] * bool(plan.rules.core) + [angle] * graded


def draw_pattern(
    scene: Scene, frame: Frame, view: EndView, steps: Sequence[Step], within: Box | None = None
) -> None:
    """Wood, kerfs and boards. With `within`, labels keep inside it and clear of the centre."""
    plan, log, inks = view.plan, view.log, scene.inks
    view.draw_wood(scene, frame)
    kerfs = view.kerfs([cut for step in steps for cut in step.cuts])
    edge = inks.kerf if min(plan.rules.kerf, plan.rules.edging_kerf) * frame.sx < 1 else None
    scene.shapes([frame.box(*kerf).corners for kerf in kerfs], inks.kerf, edge, 0.25)
    palette = Palette.of(plan.products, scene.style)
    draw_boards(scene, frame, view, log.boards, palette)
    waney = plan.rules.wane or any(board.product.wane for board in log.boards)
    if waney and not scene.style.grained:
        scene.shapes([frame.points(view.wood)], None, inks.bark, 0.7)
    if plan.rules.core:
        circle = frame.points(view.pith + CIRCLE * plan.rules.core / 2)
        fill = timber.LATE + "40" if scene.style.grained else None
        scene.shapes([circle], fill, inks.kerf, 0.9, dashed=True)
    graded = any(product.grain for product in plan.sold)
    dotted = view.shows_pith(scene) and (graded or not scene.style.grained)
    for run in places(log.boards):
        place = frame.box(*(board := run[-1]).rectangle)
        scene.spots.append((place, board))
        if scene.style.labels:
            lines = _board_lines(run, view.taper is not None, scene.units)
            if graded:
                lines[0] += f" · {shown_deg(plan.wood, log, board)}°"
            _, place = sign_places(scene, place, board.product)
            if within:
                place = _beside(place.within(within), frame.x0, frame.y0)
            if dotted:
                place = _beside(place, *frame.points(view.pith))
            label_box(scene, place, lines, palette(board.product), 14 if within else 10)


def _beside(box: Box, x: float, y: float) -> Box:
    """A box, or if it holds a point, the largest part of it that lies to one side of that."""
    if not box.holds(x, y):
        return box
    parts = [
        box._replace(**side) for side in ({"bottom": y}, {"top": y}, {"right": x}, {"left": x})
    ]
    return max(parts, key=lambda part: part.width * part.height)


def _board_lines(run: Sequence[Board], with_length: bool, units: Units) -> list[str]:
    """The label of the boards that lie end to end in one place."""
    sold = tuple([(board.product.name, board.product.length) for board in run])
    return list(_lines_of(run[0].product.thickness, run[0].width, sold, with_length, units))


@lru_cache(maxsize=1024)
def _lines_of(
    thickness: float,
    width: float,
    sold: tuple[tuple[str, float], ...],
    with_length: bool,
    units: Units,
) -> tuple[str, ...]:
    size, lengths = units.section(thickness, width), lengths_text((n for _, n in sold), units)
    lines = [size, lengths] if with_length or sold[1:] else [size]
    for name in dict(sold):
        if name.strip() and not re.sub(r"\s*[xX*×]\s*", "×", name).startswith(size):
            lines.append(f"no. {name}" if name.isdigit() else name)
    return tuple(lines)


def _cuts_at_the_left(steps: Sequence[Step]) -> set[int]:
    """The numbers of the level cuts in a cant at the left, where there is another beside it."""
    level = {
        step.number: step.cuts[0].span for step in steps if step.kind == "saw" and step.cuts[0].axis
    }
    last = max((start for start, _ in level.values()), default=0)
    return {number for number, (start, end) in level.items() if end <= last and start + end < 0}


def _annotate(scene: Scene, box: Box, drawn: Box, frame: Frame, steps: Sequence[Step]) -> None:
    """Number the headrig's cuts above and beside their cant. Size its pieces below and at the left.

    Where cants lie side by side, each has its sizes beyond its own numbers.
    """
    inks, onto, lefts = scene.inks, (frame.x, frame.y), _cuts_at_the_left(steps)
    numbers: list[list[tuple[float, str]]] = [[], [], []]
    sizes: dict[str, list[Span]] = {"bottom": [], "left": [], "right": []}
    for step in (step for step in steps if step.kind == "saw"):
        cut = step.cuts[0]
        note = onto[cut.axis]((cut.low + cut.high) / 2), str(step.number)
        numbers[cut.axis + (step.number in lefts)].append(note)
        beside = "right" if lefts and step.number not in lefts else "left"
        for piece in (own for own in (step.piece, step.rest) if own and not own.returns):
            low, high = piece.box[piece.axis], piece.box[piece.axis + 2]
            one, other = onto[piece.axis](low), onto[piece.axis](high)
            span = Span.between(one, other, scene.units.bare(high - low))
            sizes[beside if piece.axis else "bottom"].append(span)
    across = max(box.left, drawn.left - 40), min(box.right, drawn.right + 40)
    down = drawn.top, drawn.bottom
    callouts(scene, "top", drawn.top, across, numbers[0], colour=inks.accent)
    callouts(scene, "right", drawn.right, down, numbers[1], colour=inks.accent)
    callouts(scene, "left", drawn.left, down, numbers[2], colour=inks.accent)
    beyond = drawn.inset(-_NUMBERS * bool(lefts), 0, -_NUMBERS, 0)
    for side, pieces in sizes.items():
        edge, size = getattr(beyond, side), _SIZE_TYPE
        spans = uncrowded(pieces, side, size)
        notes = [span.note for span in spans]
        if notes and side != "bottom":
            room = abs(edge - getattr(box, side)) - 9
            size = min(size, room / max(width_of(text) for _, text in notes))
        draw_brackets(scene, side, edge, spans)
        limits = across if side == "bottom" else down
        callouts(scene, side, edge, limits, notes, size, colour=inks.soft)
