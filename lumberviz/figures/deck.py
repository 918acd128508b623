"""The deck as a pile of log ends at one scale, each with its pattern."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from lumberviz.figures import timber
from lumberviz.figures.ends import EndView, draw_boards
from lumberviz.figures.legend import Key, draw_legend
from lumberviz.figures.scene.fonts import shortened, width_of
from lumberviz.figures.scene.shapes import CENTRE, CIRCLE, Box, Frame, Picture, Scene
from lumberviz.figures.scene.sheet import least_type
from lumberviz.figures.scene.style import DARK_TEXT, Look, Palette
from lumberviz.model.orders.lots import Lot, lots_of
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.products import Product
from lumberviz.model.stem import Floats

# In points. Smaller ends are drawn plainly, and all at once.
_DETAILED, _LEAST_TYPE, _SKID = 18, 5.0, 4
# Each log has this much more room than its radius, for its bark.
_ROOM = 1.025
# So many logs are dropped into place one by one. More lie in courses.
_DROPPED = 400
_TICK = np.array([(-0.42, 0.0), (-0.12, 0.3), (0.45, -0.33)])


class End(NamedTuple):
    """Which lot an end belongs to, and which log of that lot's plan it is."""

    lot: int
    log: int


class _Disc(NamedTuple):
    end: End
    view: EndView | None
    outline: Floats
    middle: Floats
    radius: float


class Pile:
    """The ends of an order's logs. Keep it to draw them again quickly."""

    def __init__(self, order: OrderPlan) -> None:
        self.lots = lots = lots_of(order)
        sawn = (board.product for lot in lots if lot.plan for board in lot.plan.boards)
        self.products = [*dict.fromkeys([*(line.product for line in order.lines), *sawn])]
        self._stacked: dict[float, Floats] = {}
        self.discs = [disc for index, lot in enumerate(lots) for disc in _discs(index, lot)]
        self.radii = np.array([disc.radius * _ROOM for disc in self.discs])

    def centres(self, shape: float) -> Floats:
        """Where each end lies, in a pile that suits a box `shape` times as wide as it is high."""
        shape = float(2 ** (round(4 * np.log2(shape)) / 4))
        if shape not in self._stacked:
            radii = self.radii
            even = np.sqrt(4 * (radii**2).sum() * shape)
            shares = (0.9, 1, 1.1, 1.2, 1.35, 1.5) if len(radii) < 60 else (1.03,)
            stack = _dropped if len(radii) <= _DROPPED else _coursed
            piles = [stack(radii, max(even * share, 2 * radii.max())) for share in shares]
            self._stacked[shape] = min(
                piles, key=lambda pile: ((pile + radii[:, None]).max(axis=0) / (shape, 1)).max()
            )
        return self._stacked[shape]


def _discs(index: int, lot: Lot) -> list[_Disc]:
    if not (lot.plan and lot.plan.logs):
        radius = float(lot.stem.at(np.array([lot.stem.end])).both_diameters.mean()) / 2
        radius = max(radius, lot.stem.widest / 8)
        return [_Disc(End(index, 0), None, CIRCLE * radius, np.zeros(2), radius)]
    discs = []
    for number, log in enumerate(lot.plan.logs):
        view = EndView(lot.plan, log)
        # The ends of a swept log would stray over its neighbours.
        view.ends = []
        edge = np.concatenate([view.bark, view.widest])
        middle = (edge.min(axis=0) + edge.max(axis=0)) / 2
        radius = float(np.hypot(*(edge - middle).T).max())
        discs.append(_Disc(End(index, number), view, view.widest, middle, radius))
    return discs


def _dropped(radii: Floats, width: float) -> Floats:
    """The thickest first, each where it comes to rest lowest."""
    order, centres = np.argsort(-radii.round(), kind="stable"), np.zeros((len(radii), 2))
    for count, index in enumerate(order):
        radius, below = radii[index], order[max(count - 90, 0) : count]
        xs = np.linspace(radius, width - radius, 240)
        reach = (radius + radii[below]) ** 2 - (xs[:, None] - centres[below, 0]) ** 2
        rests = np.where(reach > 0, centres[below, 1] + np.sqrt(np.abs(reach)), 0)
        ys = rests.max(axis=1, initial=radius)
        centres[index] = xs[ys.argmin()], ys.min()
    return centres


def _coursed(radii: Floats, width: float) -> Floats:
    """The thickest first, side by side, and each course on the one before."""
    centres, x, floor, top = np.zeros((len(radii), 2)), 0.0, 0.0, 0.0
    for index in np.argsort(-radii, kind="stable"):
        radius = radii[index]
        if x + 2 * radius > width:
            x, floor = 0.0, top
        centres[index] = x + radius, floor + radius
        x, top = x + 2 * radius, max(top, floor + 2 * radius)
    return centres


def deck_picture(pile: Pile, selected: int | None = None, lit: Product | None = None) -> Picture:
    """The pile, as `draw_deck` has it."""
    return Picture(
        "deck", (520, 320), lambda scene, box: draw_deck(scene, box, pile, selected, lit)
    )


def draw_deck(
    scene: Scene, box: Box, pile: Pile, selected: int | None = None, lit: Product | None = None
) -> None:
    """Draw a pile, with a ring round the ends of the `selected` lot. Each `End` is a spot.

    With a product `lit`, all else is veiled, and each end says how many pieces it gives.
    """
    if not pile.discs:
        return
    inks, palette = scene.inks, Palette.of(pile.products, scene.style)
    logs = [disc.view.log for disc in pile.discs if disc.view]
    keys = [Key("left unsawn", (inks.wash,), inks.bark, "ring")] * (len(logs) < len(pile.discs))
    products = {board.product for log in logs for board in log.boards}
    box = draw_legend(scene, box, keys, palette, products, rows=2).inset(_SKID, 2, _SKID, _SKID)
    centres = pile.centres(max(box.width, 1) / max(box.height, 1))
    width, height = (centres + pile.radii[:, None]).max(axis=0)
    frame = Frame.to_scale(box, (0, width), (0, height))
    left, floor, right = frame.x(0), frame.y(0), frame.x(width)
    top = frame.y(min(height, float(centres[:, 1].max())))
    bunk = [Box(left - _SKID, floor, right + _SKID, floor + _SKID)]
    bunk += [Box(x, top, x + _SKID, floor) for x in (left - _SKID, right)]
    scene.shapes([beam.corners for beam in bunk], inks.rule)
    places, scale = frame.points(centres), frame.sx
    frames = [
        Frame(x - disc.middle[0] * scale, y + disc.middle[1] * scale, scale, scale)
        for disc, (x, y) in zip(pile.discs, places, strict=True)
    ]
    _draw_ends(scene, pile, frames, palette)
    _mark(scene, pile, frames, places, selected, lit)
    for disc, (x, y) in zip(pile.discs, places.tolist(), strict=True):
        radius = disc.radius * scale
        for across, up in ((0.75, 0.75), (0.97, 0.42), (0.42, 0.97)):
            spot = Box(x - across * radius, y - up * radius, x + across * radius, y + up * radius)
            scene.spots.append((spot, disc.end))
        if scene.style.labels:
            _tag(scene, x, y, radius, pile.lots[disc.end.lot], disc, disc.end.lot == selected)
        if pieces := _pieces(pile.lots[disc.end.lot], disc, lit):
            _pill(scene, x, y - 0.8 * radius, radius, "", f"{pieces:,}", inks.accent)


def _pieces(lot: Lot, disc: _Disc, product: Product | None) -> int:
    """A corrected count is for a whole stem, so it goes on the butt log."""
    if not (disc.view and product):
        return 0
    if lot.tick and lot.tick.corrected:
        return 0 if disc.end.log else lot.logs * lot.tick.pieces(product)
    return lot.logs * sum(
        board.product.identity == product.identity for board in disc.view.log.boards
    )


def _draw_ends(scene: Scene, pile: Pile, frames: Sequence[Frame], palette: Palette) -> None:
    inks, plain, bare, rings = scene.inks, [], [], []
    size = float(np.median(pile.radii)) * frames[0].sx * scene.magnified
    detailed = size > _DETAILED and len(frames) <= _DROPPED / 4
    look_of = cache(palette)
    boards: dict[Look, list[Floats]] = defaultdict(list)
    for disc, frame in zip(pile.discs, frames, strict=True):
        view = disc.view
        if view is None:
            bare.append(frame.points(disc.outline))
            rings += [frame.points(disc.outline[::2] * share) for share in (0.72, 0.45, 0.2)]
        elif detailed:
            view.draw_wood(scene, frame, every=2)
            draw_boards(scene, frame, view, view.log.boards, palette, 0.35)
        else:
            plain.append(frame.points(disc.outline[:: 1 if view.plan.stem.outline else 4]))
            for board in view.log.boards:
                boards[look_of(board.product)].append(frame.points(view.shape(board)))
    scene.shapes(bare, inks.wash, inks.bark, 0.9)
    scene.shapes(rings, None, inks.rule, 0.5)
    scene.shapes(plain, *timber.colours(scene.style), 0.6)
    for look, shapes in boards.items():
        scene.shapes(shapes, look.fill, DARK_TEXT, 0.2, hatch=look.hatch)


def _mark(
    scene: Scene,
    pile: Pile,
    frames: Sequence[Frame],
    places: Floats,
    selected: int | None,
    lit: Product | None,
) -> None:
    """Veil what is sawn or not lit, and lay the lit boards, the ticks and the ring over that."""
    inks, veils, rings, ticks, boards = scene.inks, [], [], [], []
    for disc, frame, place in zip(pile.discs, frames, places, strict=True):
        radius, sawn = disc.radius * frame.sx, pile.lots[disc.end.lot].ticks
        circle = place + CIRCLE * radius * _ROOM
        veils += [circle] * bool(sawn or lit)
        rings += [circle] * (disc.end.lot == selected)
        if sawn:
            ticks.append((place + _TICK * radius, radius))
        if disc.view and lit:
            own = (
                board for board in disc.view.log.boards if board.product.identity == lit.identity
            )
            boards += [frame.points(disc.view.shape(board)) for board in own]
    scene.shapes(veils, inks.paper + "b8")
    if boards and lit:
        look = Palette.of(pile.products, scene.style)(lit)
        scene.shapes(boards, look.fill, inks.text, 0.8, hatch=look.hatch)
    for tick, radius in ticks:
        scene.lines([tick], inks.text, min(max(radius / 9, 0.8), 4))
    scene.shapes(rings, None, inks.accent, 2.2)


def _tag(scene: Scene, x: float, y: float, radius: float, lot: Lot, disc: _Disc, on: bool) -> None:
    several = lot.plan is not None and len(lot.plan.logs) > 1
    after = f"/{disc.end.log + 1}" * several + f" ×{lot.logs:,}" * (lot.logs > 1)
    _pill(scene, x, y + 0.8 * radius, radius, lot.name, after, scene.inks.accent if on else None)


def _pill(
    scene: Scene, x: float, y: float, radius: float, name: str, after: str, fill: str | None
) -> None:
    """A tag on an end, if it can be read. Its `name` gives way to what comes `after`."""
    least = max(_LEAST_TYPE / scene.magnified, least_type(scene))
    room, inks = 1.35 * radius, scene.inks
    size = min(max(min(radius / 3.6, room / width_of(name[:40] + after + " ", True)), least), 9)
    spare = room / size - width_of(after, True)
    whole = width_of(name[:40], True) <= spare
    text = ((name if whole else shortened(name, spare, True) * bool(spare > 4.5)) + after).strip()
    if radius < 2 * size or spare < 0 or not (whole or spare > 4.5 or "×" in after):
        return
    half = width_of(text, True) * size / 2 + 0.3 * size
    place = Box(x - half, y - 0.62 * size, x + half, y + 0.62 * size)
    scene.rect(place, fill or inks.paper, fill or inks.bark, 0.4)
    scene.text(x, y, text, size, inks.paper if fill else inks.text, CENTRE, bold=True)
