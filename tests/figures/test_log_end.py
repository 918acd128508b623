import io
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from lumberviz import BadFace, Check, Product, Stem
from lumberviz.figures.logs import draw_logs
from lumberviz.figures.scene.rendering import rendered
from lumberviz.figures.scene.shapes import Label, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.figures.section import draw_section
from lumberviz.model.photo import Photo
from lumberviz.model.plan import Board, Flitch, Log, Plan
from lumberviz.model.rules import Rules

PLANK = Product("plank", 30, 90, 3000, 5)
SQUARE = [(-100, -100), (100, -100), (100, 100), (-100, 100)]


def sawn(stem, product=PLANK, rotation=0):
    board = Board(product, 5, 0, 3000, 40, -45, 30, 90)
    log = Log(0, 3000, (Flitch(40, 30, (board,)),), rotation=rotation)
    return Plan(stem=stem, products=(product,), rules=Rules(), logs=(log,))


def section(plan, **style):
    scene = Scene(300, 300, Style(**style))
    return scene, draw_section(scene, scene.box, plan, plan.logs[0])


def words(scene):
    return {mark.text for mark in scene.marks if isinstance(mark, Label)}


@pytest.mark.parametrize("kind", ["png", "gif"])
@pytest.mark.parametrize(("rotation", "red"), [(0, (1, 1)), (90, (1, -1))])
def test_the_photo_turns_with_the_log(kind, rotation, red):
    image, stream = Image.new("RGB", (300, 200), "blue"), io.BytesIO()
    image.paste("red", (150, 0, 300, 100))
    image.save(stream, "JPEG")
    photo = Photo(stream.getvalue(), 450, 300, measured=True)
    stem = Stem((0, 3000), (0, 0), outline=SQUARE, photo=photo)
    scene, frame = section(sawn(stem, rotation=rotation))
    pixels = Image.open(io.BytesIO(rendered([scene], kind, 72))).convert("RGB")
    for corner in [(1, 1), (1, -1), (-1, 1), (-1, -1)]:
        seen = pixels.getpixel(tuple(frame.points(np.multiply(corner, 80)).astype(int)))
        assert seen == pytest.approx((255, 0, 0) if corner == red else (0, 0, 255), abs=12)


@pytest.mark.parametrize("style", [{}, {"wood": True}, {"hatching": True}])
def test_the_pith_and_the_marks_are_drawn_where_they_lie_and_explained(style):
    marks = [Check((-20, 5), (-80, 5)), BadFace(90)]
    plan = sawn(Stem((0, 3000), (200, 200), pith=(-20, 5), marks=marks), rotation=90)
    scene, frame = section(plan, **style)
    cards = Scene(700, 300, scene.style)
    draw_logs(cards, cards.box, plan)
    assert {"pith", "heart check", "bad face"} <= words(scene) & words(cards)
    lines = [m.parts[0] for m in scene.marks if not isinstance(m, Label) and len(m.parts[0]) == 2]
    assert any(np.allclose(line, frame.points([(5, 20), (5, 80)])) for line in lines)


def test_ring_angles_are_on_the_boards_only_if_the_price_list_asks_for_grain():
    stem = Stem((0, 3000), (200, 200), pith=(0, -55))
    assert "30×90" in words(section(sawn(stem))[0])
    assert {"30×90 · 45°", "ring angle"} <= words(
        section(sawn(stem, replace(PLANK, grain="rift")))[0]
    )
