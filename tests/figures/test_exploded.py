"""The exploded log shows every board once, in its true shape, behind what is in front of it."""

from collections import Counter
from functools import cache

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.path import Path

import lumberviz
from lumberviz import InputError, Product, Stem, solve
from lumberviz.figures import exploded, painter
from lumberviz.figures.exploded import Pose, exploded_picture
from lumberviz.figures.scene.rendering import rendered
from lumberviz.figures.scene.shapes import Label, Shape
from lumberviz.figures.scene.style import Style
from lumberviz.figures.solids import Solids
from tests.cases import example, random_case
from tests.figures.test_layout import STYLES, check_labels, plan_of

POSES = [Pose(), Pose(0, 20, 10), Pose(0.5, 140, -35), Pose(0.8, 265, 60), Pose(1, 0, 0)]


SWEPT = Stem((0, 1500, 3000), (290, 240, 190), (270, 225, 180), (0, 14, 0), (0, 9, 0))
PRODUCTS = [
    Product("Plank", 50, 100, 3000, 9),
    Product("Board", 25, 75, 3000, 3),
    Product("Short", 25, 75, 1500, 1),
]


@cache
def case(name):
    if name == "swept":
        plan = solve(SWEPT, PRODUCTS, kerf=2.2, short_boards=True, wane=20)
        assert {board.product.length for board in plan.logs[0].boards} == {1500, 3000}
        return plan
    if name == "around":
        plan = plan_of("band mill")
        assert any(f.shoulder is not None for f in overhanging(plan).flitches)
        return plan
    return plan_of(name)


def overhanging(plan):
    return max(plan.logs, key=lambda log: any(f.shoulder is not None for f in log.flitches))


@pytest.mark.parametrize("paper", STYLES)
@pytest.mark.parametrize("name", ["mill", "band mill", "crowded", "swept"])
def test_labels_keep_apart_in_any_pose(name, paper):
    plan = case(name)
    for log in (plan.logs[0], None):
        solids = Solids(plan, log)
        for pose, size in zip(POSES, [None, (300, 240), None, None, (500, 700)], strict=True):
            scene = exploded_picture(plan, log, pose, solids).scene(STYLES[paper], size)
            # In perspective, the box round one board's end can reach behind another's label.
            scene.spots.clear()
            check_labels(scene)


def test_each_board_of_the_opened_log_bears_its_size_and_the_scale_is_told():
    plan = solve(*example("mill"), kerf=2.2)
    scene = exploded_picture(plan, plan.logs[0], Pose(1, 10, 5)).scene(Style(legend=False))
    texts = [mark.text for mark in scene.marks if isinstance(mark, Label)]
    sizes = Counter(f"{b.product.thickness:g}×{b.width:g}" for b in plan.logs[0].boards)
    assert Counter(text for text in texts if text in sizes) == sizes
    assert any("Shown shortened" in text for text in texts)
    assert b"<image" not in rendered([scene], "svg")


@pytest.mark.parametrize("seed", range(12))
def test_every_board_and_log_is_drawn_once_under_any_mix_of_rules(seed):
    stem, products, rules = random_case(seed)
    plan = solve(stem, products, **rules)
    for log in (*plan.logs, None):
        scene = exploded_picture(plan, log).scene(Style())
        assert Counter(thing for _, thing in scene.spots) == Counter(
            log.boards if log else plan.logs
        )


def volumes(solids):
    x, y, z = np.moveaxis(solids.skins, -1, 0)
    areas = (x * np.roll(y, -1, axis=2) - y * np.roll(x, -1, axis=2)).sum(axis=2) / 2
    lengths = np.diff(z[..., 0]) / solids.squeeze
    return ((areas[:, 1:] + areas[:, :-1]) / 2 * lengths).sum(axis=1) / 1e9


@pytest.mark.parametrize("rules", [{}, {"method": "around"}, {"short_boards": True, "wane": 20}])
def test_with_no_kerf_the_pieces_add_up_to_the_log(rules):
    stem = Stem((0, 3000), (330, 290)) if "method" in rules else SWEPT
    plan = solve(stem, PRODUCTS, **rules)
    assert plan.logs
    for log in plan.logs:
        solids = Solids(plan, log)
        assert volumes(solids).sum() == pytest.approx(plan.wood.volume(log.start, log.end), 0.01)
        for board, volume in zip(solids.things, volumes(solids), strict=True):
            if board:
                assert (0.8 if "wane" in rules else 0.999) < volume / board.volume < 1.00001


def first_hit(eye, way, skins):
    """The piece that a ray meets first, by trying it against every triangle."""
    beside = np.roll(skins, -1, axis=2)
    hubs = np.broadcast_to(skins[:, [0, -1]].mean(axis=2, keepdims=True), skins[:, [0, -1]].shape)
    a = np.concatenate([skins[:, :-1], beside[:, 1:], hubs], axis=1)
    b = np.concatenate([beside[:, :-1], skins[:, 1:], skins[:, [0, -1]]], axis=1) - a
    c = np.concatenate([skins[:, 1:], beside[:, :-1], beside[:, [0, -1]]], axis=1) - a
    normal, offset = np.cross(b, c), eye - a
    with np.errstate(all="ignore"):
        facing, swept = -normal @ way, np.cross(offset, way)
        u, v = (c * swept).sum(-1) / facing, -(b * swept).sum(-1) / facing
        far = (offset * normal).sum(-1) / facing
        far = np.where((u >= 0) & (v >= 0) & (u + v <= 1), far, np.inf).min(axis=(1, 2))
    return int(far.argmin()) if np.isfinite(far.min()) else None


def wrongly_hidden(monkeypatch, plan, log, pose, arrange=list):
    """Of 40 rays, how many meet another piece first than the one painted last at that place."""
    solids, starts, cameras = Solids(plan, log), [], []
    scene, order, camera = exploded.Scene(800, 600, Style()), solids.order, exploded.Camera

    def noted(*arguments):
        for index in arrange(order(*arguments)):
            starts.append((len(scene.marks), index))
            yield index

    solids.order = noted
    with monkeypatch.context() as patch:
        # Bark is painted a hair beyond its edge, where a ray would meet the next piece.
        patch.setattr(painter, "_OVERLAP", 0)
        patch.setattr(exploded, "Camera", lambda *a: cameras.append(camera(*a)) or cameras[0])
        exploded.draw_exploded(scene, scene.box, plan, solids, pose)
    eye, skins = cameras[0].eye, solids.skins + cameras[0].shifts[:, None, None]
    aims = np.random.default_rng(1).uniform(skins.min((0, 1, 2)), skins.max((0, 1, 2)), (40, 3))
    painted, places = [None] * len(aims), cameras[0].page(aims)
    for number, mark in enumerate(scene.marks):
        if isinstance(mark, Shape) and mark.fill and number >= starts[0][0]:
            for part in mark.parts:
                for ray in np.flatnonzero(Path(part).contains_points(places)):
                    painted[ray] = max(start for start in starts if start[0] <= number)[1]
    met = [first_hit(eye, aim - eye, skins) for aim in aims]
    assert len(set(met)) > 2
    return sum(one != other for one, other in zip(met, painted, strict=True))


@pytest.mark.parametrize("pose", POSES[:4])
@pytest.mark.parametrize("name", ["around", "swept"])
def test_what_is_painted_last_is_what_a_ray_meets_first(monkeypatch, name, pose):
    plan = case(name)
    assert wrongly_hidden(monkeypatch, plan, overhanging(plan), pose) == 0


def test_the_logs_of_a_stem_hide_one_another_rightly(monkeypatch):
    for turn in (8, 172):
        assert wrongly_hidden(monkeypatch, case("mill"), None, Pose(1, turn, 4)) == 0


def test_the_rays_notice_pieces_in_the_wrong_order(monkeypatch):
    plan = case("around")
    assert wrongly_hidden(monkeypatch, plan, plan.logs[0], Pose(), reversed) > 10


def test_a_script_draws_a_log_or_the_stem_on_its_own_axes():
    plan = case("mill")
    for log, text in ((0, "offcuts"), (plan.logs[1], "offcuts"), (None, "1 · ")):
        ax = lumberviz.draw_exploded(plan, log, Figure().subplots(), opening=0.7, turn=-30)
        assert any(own.get_text().startswith(text) for own in ax.texts)
    assert lumberviz.draw_lengthwise(plan, 0, Figure().subplots(), flitch=0).patches
    with pytest.raises(InputError, match="from 0 to 1"):
        lumberviz.draw_exploded(plan, 0, Figure().subplots(), opening=2)


def test_a_swept_slab_has_its_label_in_the_middle_of_its_end():
    stem = Stem((0, 1500, 3000), (520, 440, 420), None, (0, 0, 0), (0, 40, 0))
    plan = solve(stem, [Product("Slab", 50, 150, 3000, 20, kind="slab")], kerf=3)
    scene = exploded_picture(plan, plan.logs[0], Pose(1, 0, 0)).scene(Style())
    labels = [m for m in scene.marks if isinstance(m, Label) and m.text == "50×150"]
    assert len(labels) == len(plan.boards)
    for label in labels:
        assert any(box.middle == pytest.approx(label[:2], abs=0.5) for box, _ in scene.spots)
