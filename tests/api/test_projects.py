from dataclasses import replace
from pathlib import Path

import pytest

import lumberviz
from lumberviz import InputError, Project, open_project
from lumberviz.files.projects import read_project, save_project
from lumberviz.model.book import BookRange
from lumberviz.model.patterns.pattern_text import parse_pattern
from tests.cases import DATA

EVERYTHING = DATA / "everything.lumber"


def test_a_project_gives_the_plan_that_the_command_gives_pins_included(command):
    open_project(EVERYTHING).pin(cuts=[4000]).save("a.lumber")
    project = open_project("a.lumber")
    assert project.solve().to_dict() == command("solve", "a.lumber")
    assert project.solve().value < project.unpin().solve().value


def test_saving_keeps_all_that_the_window_saved():
    open_project(EVERYTHING).replace(kerf="2mm").save("a.lumber")
    before = read_project(EVERYTHING)
    assert read_project("a.lumber") == replace(before, rules=replace(before.rules, kerf=2))


def test_a_project_is_not_saved_over_a_table(stem, products):
    with pytest.raises(InputError, match=r"use one of \.lumber"):
        Project(stem, products).save("prices.csv")


def test_cuts_are_pinned_and_removed(stem, products):
    def ends(project):
        return [z for log in project.solve().logs for z in (log.start, log.end)]

    free = Project(stem, products, kerf=3)
    assert 3000 in ends(free)
    assert not any(log.start < 1300 < log.end for log in free.pin(cuts=["1.3m"]).solve().logs)
    assert all(abs(z - 3000) >= 150 for z in ends(free.pin(uncut=[3000])))
    assert free.pin(cuts=[1300]).unpin() == free != free.pin(cuts=[1300])
    with pytest.raises(InputError, match="the stem runs from"):
        free.pin(cuts=[9000])


def test_pinned_boards_stay_when_they_no_longer_pay(stem, products):
    project = Project(stem, products, kerf=3)
    log = max(project.solve().logs, key=lambda log: log.length)
    planks = [board for board in log.boards if board.product.name == "plank"][:2]
    pinned = project.pin(log=log, boards=planks[:1]).pin(log=log, boards=planks[1:])
    prices = [replace(products[0], value=0.01), replace(products[1], length=2000)]
    plan = pinned.replace(products=prices).solve()
    kept = [board.rectangle for board in plan.boards if board.product.name == "plank"]
    assert len(kept) == 2
    assert sorted(kept) == sorted(board.rectangle for board in planks)


def test_limits_are_costed_under_the_plans_pins(stem, products):
    project = Project(stem, products, min_top=230).pin(cuts=[1300, 2900])
    gain = project.replace(min_top=None).solve().value - project.solve().value
    assert lumberviz.limit_costs(project.solve())["all_limits"]["cost"] == pytest.approx(gain)


def test_a_batch_is_the_commands_and_a_faulty_tree_is_told(command, caplog):
    project = open_project(EVERYTHING).replace(log_cost=12)
    batch = project.solve_all()
    assert batch.to_dict() == command("solve", EVERYTHING, "--tree", "all", "--log-cost", 12)
    assert batch.plans == (None, project.solve())
    assert any("North 6 is left out" in message for message in caplog.messages)
    assert [row["value"] for row in lumberviz.records(batch)] == [None, batch.value]


def test_a_tree_is_chosen_by_its_name(stem, products):
    project = Project([stem, replace(stem, name="", diameters=(200, 150))], products)
    assert project.replace(tree=2).solve().stem.diameters == (200, 150)
    assert project.solve().stem == stem


def test_what_the_window_set_up_is_solved(stem, products):
    Project(stem, products, kerf=3).save("a.lumber")
    own = {
        "book": BookRange(2000, 160, 200, 20, 10, classes=2),
        "patterns": [parse_pattern("3*50", 3, "mine")],
        "panel": read_project(EVERYTHING).panel,
    }
    save_project(replace(read_project("a.lumber"), **own), "a.lumber")
    project = open_project("a.lumber")
    assert project.solve(pattern="mine").logs == project.solve(pattern="3*50").logs
    book = lumberviz.pattern_book(
        products, length=2000, diameters=[160, 180, 200], taper=10, kerf=3
    )
    assert project.pattern_book() == book
    classes = lumberviz.diameter_classes([plan.stem for plan in book], products, classes=2, kerf=3)
    assert project.diameter_classes().value == classes.value > 0
    assert project.cut_plate().panel == own["panel"]


def test_a_projects_order_keeps_its_goal(stem, products, command):
    ordered = [replace(products[0], wanted=3)]
    Project([stem, replace(stem, name="Oak 2")], ordered, goal="wood").save("a.lumber")
    order = open_project("a.lumber").fill_order()
    assert order.to_dict() == command("order", "a.lumber")
    assert (order.goal, order.logs) == ("wood", 1)


def test_a_plate_and_a_shape_are_the_commands(command):
    Path("pieces.csv").write_text("name,length_mm,width_mm,value\na,70,40,3\nb,30,30,1\n")
    Path("outline.csv").write_text("x_mm,y_mm\n0,0\n300,0\n0,200\n")
    pieces = [("a", 70, 40, 3), ("b", "3cm", 30, 1)]
    plate = lumberviz.cut_plate(pieces, size=(130, 220), kerf=2, method="guillotine", rotate=False)
    options = "--size", "130x220", "--kerf", 2, "--method", "guillotine", "--no-rotate"
    assert plate.to_dict() == command("plate", "pieces.csv", *options)
    shape = lumberviz.cut_plate("pieces.csv", outline="outline.csv")
    assert shape.to_dict() == command("shape", "pieces.csv", "outline.csv")
