import random
from itertools import combinations

import numpy as np
import pytest

from lumberviz.figures.deck import End, Pile, deck_picture
from lumberviz.figures.scene.shapes import Label
from lumberviz.figures.scene.style import Style
from lumberviz.model.orders.order_plan import OrderPlan, Unsawn
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree


def pile_of(count):
    rng = random.Random(count)
    tops = [rng.uniform(120, 600) for _ in range(count)]
    trees = [Tree(f"log {i}", Stem((0, 4000), (top + 40, top))) for i, top in enumerate(tops)]
    left = tuple(Unsawn(tree, 1 + row % 3 * 50, row) for row, tree in enumerate(trees))
    return Pile(OrderPlan("wood", (), (), 0, 0, None, "wood", 0, unsawn=left)), np.array(tops)


@pytest.mark.parametrize("count", [1, 14, 300, 500])
def test_no_log_of_a_pile_lies_in_another_or_under_the_ground(count):
    pile, tops = pile_of(count)
    centres = pile.centres(1.8)
    apart = np.hypot(*(centres[:, None] - centres).T) + np.diag(np.full(count, np.inf))
    assert (apart >= (tops[:, None] + tops) / 2).all()
    assert (centres[:, 1] >= tops / 2).all()


@pytest.mark.parametrize("count", [14, 80])
def test_each_end_is_to_scale_can_be_clicked_and_keeps_its_tag_clear(count):
    pile, tops = pile_of(count)
    scene = deck_picture(pile).scene(Style())
    boxes = {end: box for box, end in scene.spots}
    assert all(scene.at(*box.middle) == end for end, box in boxes.items())
    scales = [boxes[End(row, 0)].height / top for row, top in enumerate(tops)]
    assert scales == pytest.approx([scales[0]] * count)
    tags = [mark.box for mark in scene.marks if isinstance(mark, Label)]
    assert len(tags) > count / 2
    for one, other in combinations(tags, 2):
        assert min(one.within(other).width, one.within(other).height) <= 0
