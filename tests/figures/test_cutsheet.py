"""The cut sheet shows the wood as it lies, and says what comes off."""

from dataclasses import replace
from functools import cache
from string import ascii_uppercase

import numpy as np
import pytest

from lumberviz import Product, Stem, solve
from lumberviz.figures.bed import Bed
from lumberviz.figures.cutsheet import cut_sheet, log_pages
from lumberviz.figures.pictures import section_picture, sheet_picture
from lumberviz.figures.playback import playback_picture
from lumberviz.figures.scene.pages import Pages
from lumberviz.figures.scene.shapes import Frame, Label, Scene
from lumberviz.figures.scene.style import Style
from lumberviz.files.tables.results import tables_of
from lumberviz.model.mills import mill_of, on_mill
from lumberviz.model.steps import steps_of
from lumberviz.model.units import Units
from lumberviz.reports.instructions import instructions
from tests.cases import cylinder, example
from tests.figures.test_layout import check_labels

BOARDS = (Product("board", 25, 100, 3000, 4), Product("plank", 50, 150, 3000, 14))
TAPERED = Stem([0, 3000], [340, 300])
MILLS = {
    "edger": {},
    "no edger": {"max_edge": 0},
    "several cants": {"max_edge": 30, "method": "free"},
    "gang": {"blades": 8},
    "quarter": {"method": "quarter"},
    "end to end": {"short_boards": True},
}


@cache
def plan_on(mill):
    products = (*BOARDS, Product("short", 50, 150, 1400, 8)) if mill == "end to end" else BOARDS
    rules = {"kerf": 3, "method": "cant", "single_log": True, **MILLS[mill]}
    return solve(TAPERED, products, **rules)


def words(*scenes):
    return " ".join(m.text for scene in scenes for m in scene.marks if isinstance(m, Label))


def lines_of(plan):
    return instructions(plan, plan.logs[0], Units())


@pytest.mark.parametrize("mill", MILLS)
def test_each_board_is_drawn_as_far_under_the_blade_as_the_saw_leaves_it(mill):
    plan = plan_on(mill)
    steps = steps_of(plan, plan.logs[0])
    bed, met = Bed(plan, plan.logs[0], steps), 0
    for index, step in enumerate(steps):
        if step.kind in ("saw", "stack"):
            scene, blade = Scene(1, 1, Style()), step.cuts[0].reading
            bed.draw(scene, Frame(0, 0, 1, 1), index, (0, 1))
            heights = {each.thing: -np.asarray(each.parts[0])[:, 1] for each in scene.outlines}
            for own in heights.values():
                assert own.min() > -1e-4
                assert own.max() < blade + 1e-4 or own.min() > blade + 3 - 1e-4
            if step.kind == "saw" and step.piece:
                over = {board for board, own in heights.items() if own.min() > blade}
                assert over == set(step.piece.boards)
                met += 1
    assert met > 3


@pytest.mark.parametrize("mill", MILLS)
def test_a_sheet_has_every_setting_and_a_playback_every_step_and_both_are_tidy(mill):
    plan = plan_on(mill)
    _, *pages = cut_sheet(plan, Style(), "a4")
    lines, text = lines_of(plan), words(*pages)
    assert all(f" {line.step.number} {line.setting}" in text for line in lines)
    last = {line.step.kind: index for index, line in enumerate(lines)}
    frames = [playback_picture(plan, plan.logs[0], i).scene(Style()) for i in last.values()]
    for scene in pages + frames:
        check_labels(scene)


def test_pieces_are_lettered_as_they_come_off_with_their_finished_sizes():
    lines = [line for line in lines_of(plan_on("edger")) if line.step.kind == "saw"]
    named = [line for line in lines if line.step.piece]
    assert "".join(line.text[0] for line in named) == ascii_uppercase[: len(named)]
    assert all("25×100" in line.text or "50×150" in line.text for line in named)
    assert lines[0].text == "Slab off."
    assert ", to edge: " in lines[1].text


def test_only_a_board_that_is_well_short_of_its_log_is_given_a_place_along_it():
    def first_board(length):
        plan = solve(cylinder(200, length), BOARDS[:1], kerf=3, method="live", single_log=True)
        return lines_of(plan)[1].text

    assert "3 m" not in first_board(3050)
    assert "25×100 × 3 m from " in first_board(4000)


def test_a_tapered_log_has_its_small_end_raised_by_half_its_taper():
    assert lines_of(plan_on("edger"))[0].before == "Face 1 up. Raise the small end 20 mm."


@pytest.mark.parametrize(
    ("rotation", "horns"),
    [(0, "down"), (180, "up"), (90, "to the left"), (200, "up and 20° to the right")],
)
def test_a_swept_log_says_which_way_its_horns_point(rotation, horns):
    plan = plan_on("edger")
    swept = Stem([0, 1500, 3000], [400, 400, 400], xs=[0, 30, 0])
    plan = replace(plan, stem=swept, logs=(replace(plan.logs[0], rotation=rotation),))
    assert lines_of(plan)[0].before.startswith(f"Face 1 up, horns {horns}.")


def test_every_log_of_the_band_mill_takes_one_page_that_names_the_mill():
    plan = solve(*example("bandmill"), kerf=3.175, method="cant")
    plan = replace(plan, rules=on_mill(plan.rules, mill_of("Old Orange", plan.rules)))
    _, *pages = cut_sheet(plan, Style(Units(True)), "letter")
    assert len(pages) == len(plan.logs)
    assert all("Mill: Old Orange" in words(page) and "Bd ft" in words(page) for page in pages)


def test_a_log_with_more_cuts_than_a_page_holds_runs_on_and_loses_none():
    plan = solve(cylinder(900, 3000), BOARDS[:1], kerf=3, method="live", max_edge=0)
    pages = Pages("Barn", Style(), "a4")
    scenes = [*log_pages(pages, plan, plan.logs[0], "Pattern 2", "Saw 3 logs so."), pages.scene]
    assert "Pattern 2 Saw 3 logs so." in words(scenes[0])
    assert "Pattern 2, continued" in words(scenes[1])
    text = words(*scenes)
    assert max(words(scene).count("Continued.") for scene in scenes) <= 2
    assert all(f" {line.step.number} {line.setting} " in text for line in lines_of(plan))


@pytest.mark.parametrize("prices", [True, False])
def test_prices_can_be_hidden(prices):
    plan = solve(Stem([0, 7000], [300, 200]), BOARDS, kerf=3, cut_cost=0.1, roundwood=30, chips=9)
    style = Style(Units(currency="€"), prices=prices)
    pictures = sheet_picture(plan), section_picture(plan, 0)
    for scene in [*cut_sheet(plan, style, "a4"), *(picture.scene(style) for picture in pictures)]:
        assert ("€" in words(scene)) == prices


def test_ring_angles_are_tallied_where_grain_is_asked_for():
    plain = plan_on("edger")
    plan = solve(TAPERED, [replace(BOARDS[0], grain="quarter")], kerf=3, method="live")
    assert "Rings" not in words(*cut_sheet(plain, Style(), "a4"))
    assert all("Rings" in words(page) for page in cut_sheet(plan, Style(), "a4"))
    assert "ring_deg" not in tables_of(plain, Units())["Boards"][0]
    tables = tables_of(plan, Units())
    boards, (line,) = (
        [dict(zip(table[0], row, strict=True)) for row in table[1:]]
        for table in (tables["Boards"], tables["Tally"])
    )
    angles = [board["ring_deg"] for board in boards]
    assert 60 <= line["least_ring_deg"] == min(angles) < max(angles) == line["most_ring_deg"]
    assert sum(board["board_feet"] for board in boards) == pytest.approx(line["board_feet"], 1e-3)
