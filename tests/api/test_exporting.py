from dataclasses import replace
from pathlib import Path

import pytest
from PIL import Image

import lumberviz
from lumberviz import InputError, Project, export, records


@pytest.fixture(scope="module")
def project(stem, products):
    return Project(stem, products, kerf=3, units="imperial", currency="£", log_cost=5)


@pytest.mark.parametrize(
    ("kind", "keywords", "options"),
    [
        ("csv", {"prices": False}, "--no-prices"),
        ("png", {"picture": "section", "log": 1, "dark": True}, "--picture section --log 2 --dark"),
        (
            "png",
            {
                "picture": "game",
                "cuts": [1000, "2m"],
                "figure_width": 90,
                "title": "A",
                "wood": False,
            },
            "--picture game --cuts 1m,2m --figure-width 9cm --title A --no-wood",
        ),
    ],
)
def test_an_export_is_the_commands_to_the_byte(project, command, kind, keywords, options):
    project.save("a.lumber")
    command("solve", "a.lumber", "--export", f"command.{kind}", *options.split())
    export(project.solve(), f"script.{kind}", **keywords)
    assert Path(f"script.{kind}").read_bytes() == Path(f"command.{kind}").read_bytes()


def test_the_resolution_and_the_ground_are_as_asked(project):
    asked = {"figure_width": "4in", "dpi": 60, "transparent": True}
    export(project.solve(), "a.png", picture="taper", **asked)
    with Image.open("a.png") as image:
        assert (image.width, image.getpixel((0, 0))[3]) == (240, 0)


def test_a_book_of_uneven_diameters_is_one_table(products):
    book = lumberviz.pattern_book(products, length=2000, diameters=[230, 150, 161], taper=8)
    rows = [(row["diameter_mm"], row["value"], row["taper_mm_per_m"]) for row in records(book)]
    assert rows == [(150, book[1].value, 8), (161, book[2].value, 8), (230, book[0].value, 8)]
    other = lumberviz.pattern_book(products, length=2000, diameters=[170], taper=8, kerf=5)
    with pytest.raises(InputError, match="not those of one pattern_book"):
        records(book + other)


def test_records_are_plain_and_add_up_to_their_result(project, stem, products):
    plan, order = project.solve(), lumberviz.fill_order([stem], [replace(products[0], wanted=3)])
    cutting = lumberviz.cut_plate([("a", 70, 40, 3)], size=(250, 130))
    bill = lumberviz.bill(order, bill_by="m3", rate=100)
    for result, table, column, whole in [
        (plan, None, "value", plan.value),
        (plan, "logs", "boards", len(plan.boards)),
        (plan, "tally", "pieces", len(plan.boards)),
        (plan, "margin", "margin", plan.value - 5),
        (order, None, "value", order.value),
        (cutting, None, "value", cutting.value),
        (bill, None, "amount", float(bill.total)),
    ]:
        rows = records(result, table)
        assert sum(row[column] for row in rows) == pytest.approx(whole)
        types = {type(cell) for row in rows for cell in row.values()}
        assert types <= {str, int, float, type(None)}
    assert records(order)[0]["most"] is None
    assert records(plan)[0]["length_mm"] == plan.boards[0].product.length
    assert "length_ft" in records(plan, units="imperial")[0]
