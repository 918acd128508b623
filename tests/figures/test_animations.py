"""An animation keeps still where it should, and no frame of it covers its text."""

import numpy as np
import pytest
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from lumberviz.figures.animations import opening, sawing
from lumberviz.figures.choices import Layout
from lumberviz.figures.publishing import Publication
from lumberviz.figures.scene.shapes import Label, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.model.remarks import listening
from tests.figures.test_layout import check_labels, plan_of


def covered(scene):
    """The labels that a later shape or line crosses."""
    found = []
    for index, label in enumerate(scene.marks):
        if not isinstance(label, Label):
            continue
        box = Bbox.from_extents(*label.box.padded(0.8))
        for mark in scene.marks[index:]:
            for part in () if isinstance(mark, Label) else map(np.asarray, mark.parts):
                ring = np.vstack([part, part[:1]]) if mark.closed and len(part) else part
                if len(ring) and Path(ring).intersects_bbox(box, filled=bool(mark.fill)):
                    found.append(label.text)
    return found


def frames(series, width):
    with listening() as remarks:
        scenes = list(
            Publication(series, Style(), Layout("Lot seven", "Sawn in May.", width)).scenes()
        )
    assert not any(lost in said.text for said in remarks for lost in ("crowded", "line")), remarks
    return scenes


def test_the_check_notices_a_line_through_a_label():
    scene = Scene(100, 100, Style())
    scene.text(10, 20, "crossed")
    scene.text(10, 60, "clear")
    scene.lines([[(20, 0), (20, 40)]], "#000000")
    assert covered(scene) == ["crossed"]


@pytest.mark.parametrize("width", [None, 85])
@pytest.mark.parametrize(("name", "index"), [("mill", 0), ("mill", 3), ("band mill", 0)])
def test_no_cut_of_the_sawing_covers_text(name, index, width):
    for number, scene in enumerate(frames(sawing(plan_of(name), index), width), 1):
        check_labels(scene)
        assert covered(scene) == [], f"cut {number}"


@pytest.mark.parametrize(("index", "width"), [(0, None), (0, 85), (None, None)])
def test_a_log_opens_without_a_jump_and_clear_of_its_words(index, width):
    scenes = frames(opening(plan_of("mill"), index), width)
    words = set.intersection(*({m for m in s.marks if isinstance(m, Label)} for s in scenes))
    assert {"Lot seven", "Sawn in May."} < {label.text for label in words}
    areas = []
    for scene in scenes:
        check_labels(scene)
        assert covered(scene) == []
        parts = [np.asarray(p) for m in scene.marks if not isinstance(m, Label) for p in m.parts]
        for label in words:
            box = Bbox.from_extents(*label.box)
            assert not any(box.count_contains(part) for part in parts if len(part)), label.text
        points = np.concatenate([part for part in parts if len(part) > 30])
        areas.append(np.ptp(points, axis=0))
    assert np.abs(np.diff(areas, axis=0)).max() < 0.05 * scenes[0].width
    # Fitted afresh to each frame, the shut log would be as large as the open one.
    assert (areas[-1] > 1.05 * areas[0]).all()
