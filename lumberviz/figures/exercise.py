"""An exercise: its wood with no sign of a plan, and an answer beside the best."""

from dataclasses import replace

from lumberviz.figures.bucking import draw_bucking, profile, side_of, stem_frame
from lumberviz.figures.deck import Pile, deck_picture
from lumberviz.figures.legend import draw_legend
from lumberviz.figures.scene.fonts import width_of
from lumberviz.figures.scene.shapes import CENTRE, CIRCLE, Box, Frame, Picture, Scene
from lumberviz.figures.scene.sheet import draw_title, least_type
from lumberviz.figures.scene.style import Palette, mixed
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.section import draw_section
from lumberviz.model import outline
from lumberviz.model.orders.order_plan import OrderPlan
from lumberviz.model.patterns.own_plan import logs_to_saw
from lumberviz.model.plan import Plan
from lumberviz.model.project import Project
from lumberviz.model.scores import Key, Score
from lumberviz.reports.scores import amount, percent

_MOST_TOPS = 40


def stem_picture(plan: Plan) -> Picture:
    """A stem from the side, with its culls."""
    stem = plan.stem

    def draw(scene: Scene, box: Box) -> None:
        units = scene.units
        body = box.inset(4, box.height * 0.2, 4).split_top(min(box.height * 0.4, 130))[0]
        frame, inks, axis = stem_frame(body, stem), scene.inks, side_of(stem)
        # The culls are what the sound stretches leave uncovered.
        whole = [frame.points(profile(stem, stem.start, stem.end, axis))]
        scene.shapes(whole, mixed(inks.paper, inks.alarm, 0.3), inks.alarm, hatch="xxx")
        sound = [frame.points(profile(stem, *ends, axis)) for ends in stem.sound_stretches()]
        scene.shapes(sound, inks.wood, inks.bark)
        butt, top = map(units.diameter, stem.table.mean_diameters[[0, -1]].tolist())
        words = f"{units.length(stem.length)} long, from Ø {butt} to Ø {top}"
        scene.text(box.middle[0], body.bottom + 16, words, 9, None, CENTRE, room=box.width)

    return Picture("exercise-stem", (820, 300), draw)


def end_picture(plan: Plan) -> Picture:
    """The wood that runs all along one log, from its end, with its sizes."""
    logs = logs_to_saw(plan)
    if not logs:
        return stem_picture(plan)
    points = outline.common(plan.wood, logs[0])
    if len(points) < 3:
        return stem_picture(plan)
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()

    def draw(scene: Scene, box: Box) -> None:
        inks, units = scene.inks, scene.units
        frame = Frame.to_scale(box.inset(10, 10, 10, 30), (left, right), (bottom, top))
        scene.shapes([frame.points(points)], inks.wood, inks.bark, 1.5)
        across = f"{units.diameter(right - left)} by {units.diameter(top - bottom)}"
        words = f"From the end: {across} over all, and {units.length(logs[0].length)} long"
        scene.text(box.middle[0], frame.y(bottom) + 16, words, 9, None, CENTRE, room=box.width)

    return Picture("exercise-log", (480, 420), draw)


def order_picture(project: Project) -> Picture:
    """The logs of an order, and what is wanted from them."""

    def draw(scene: Scene, box: Box) -> None:
        units = scene.units
        logs = [
            Row([
                tree.name,
                str(tree.count),
                units.diameter(stem.narrowest(stem.start, stem.end)),
                units.length(stem.length),
            ])
            for tree in project.trees
            if (stem := tree.stem)
        ]  # fmt: skip
        products = [
            Row([p.name, *("" if n is None else str(n) for n in (p.wanted, p.most))])
            for p in project.products
            if p.enabled and (p.wanted or p.most is not None)
        ]
        if 0 < sum(tree.count for tree in project.trees if tree.stem) <= _MOST_TOPS:
            ends, box = box.split_top(min(box.height * 0.4, 120), 14)
            _draw_tops(scene, ends, project)
        left, right = box.split_left(box.width * 0.5, 24)
        Table(["Logs", "No.", "Top", "Length"], "wrrr", logs).draw_most(scene, left)
        Table(["Ordered", "Wanted", "Most"], "wrr", products).draw_most(scene, right)

    return Picture("exercise-order", (640, 320), draw)


def _draw_tops(scene: Scene, box: Box, project: Project) -> None:
    """The small end of each log, at one scale, with its name where that fits."""
    logs = [(tree.name, tree.stem) for tree in project.trees for _ in range(tree.count)]
    ends = [(name, stem.narrowest(stem.start, stem.end)) for name, stem in logs if stem]
    tops = [top for _, top in ends]
    scale = min((box.width - 4 * len(tops)) / (sum(tops) or 1), box.height / (max(tops) or 1))
    left = box.left
    size = max(8.5, least_type(scene))
    for name, top in ends:
        radius = top * scale / 2
        middle = left + radius, box.bottom - radius
        scene.shapes([CIRCLE * radius + middle], scene.inks.wood, scene.inks.bark)
        if max(width_of(name) * size, size) < 1.7 * radius:
            scene.text(*middle, name, size, None, CENTRE)
        left += 2 * radius + 4


def answer_picture(key: Key, score: Score | None = None) -> Picture:
    """The right answer, with a student's beside it if there is a `score`."""
    best, own = key.best, score.own if score else None
    rival = "The best plan" + " found" * (not key.proved)
    deck = deck_picture(Pile(best)) if isinstance(best, OrderPlan) else None

    def draw(scene: Scene, box: Box) -> None:
        right = amount(key.number, key, scene.units) if scene.style.prices or not key.money else ""
        title, name = f"The answer: {right}" if right else "The answer", ""
        if score and score.share is not None and score.given is not None:
            name = score.name or score.file
            title = f"{name} scores {percent(score.share):.1f}%"
            if right and not own:
                title += f": {amount(score.given, key, scene.units)} against {right}"
        box = draw_title(scene, box, title, 12, 4)
        box = scene.paragraph(box, key.note, 8.5, scene.inks.soft)
        style = scene.style
        if own and isinstance(best, Plan):
            # One legend for both leaves them the same room.
            products = (board.product for plan in (own, best) for board in plan.boards)
            box = draw_legend(scene, box, [], Palette.of(best.products, style), products, rows=1)
            scene.style = replace(style, legend=False)
        if own is None:
            boxes = [box]
        elif own.rules.single_log:
            boxes = list(box.split_left(box.width / 2 - 10, 20))
        else:
            boxes = list(box.split_top(box.height / 2 - 3, 6))
        plans = [(name, own), (rival, best)] if own else [(rival, best)]
        for place, (heading, plan) in zip(boxes, plans, strict=True):
            words = style.priced(heading, plan.value)
            scene.text(place.left, place.top + 7, words, 9.5, bold=True, room=place.width)
            if isinstance(plan, Plan):
                _draw_plan(scene, place.inset(0, 16), plan)
            elif deck:
                deck.draw(scene, place.inset(0, 16))
        scene.style = style

    return Picture("answer", (820, 480), draw)


def _draw_plan(scene: Scene, box: Box, plan: Plan) -> None:
    if not plan.rules.single_log:
        draw_bucking(scene, box.split_top(min(box.height, 190))[0], plan)
    elif plan.logs:
        draw_section(scene, box, plan, plan.logs[0])
    else:
        scene.notice(box, "Nothing is sawn.")
