"""With prices hidden, nothing that is exported depends on them.

Everything is made twice, the second time with all its money multiplied by 8, which changes no plan.
"""

import json
from dataclasses import replace
from functools import cache, partial

import openpyxl
import pytest

from lumberviz import Product, Stem, solve
from lumberviz.cli.picture_options import PICTURES
from lumberviz.cli.pictures import subject_of
from lumberviz.figures.bill import bill_document
from lumberviz.figures.book import book_pages, book_picture
from lumberviz.figures.comparison import comparison_picture
from lumberviz.figures.cutsheet import cut_sheet
from lumberviz.figures.game import marks_picture
from lumberviz.figures.job_sheets import job_document, job_picture
from lumberviz.figures.panel import cuttings_picture
from lumberviz.figures.publishing import Publication
from lumberviz.figures.result_files import export
from lumberviz.figures.scene.charts import draw_curve
from lumberviz.figures.scene.pages import table_pages
from lumberviz.figures.scene.shapes import Picture
from lumberviz.figures.scene.style import Style
from lumberviz.figures.scene.tables import Row, Table
from lumberviz.figures.subjects import Paged
from lumberviz.files.examples import example_plate
from lumberviz.files.tables.results import batch_rows, batch_table
from lumberviz.model.book import BookRange
from lumberviz.model.costs import LogPrice, margin_of
from lumberviz.model.orders.bill import Terms, bill_of
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units
from lumberviz.reports.unpriced import unpriced_rows
from lumberviz.solver.plates.cutting import cut_panel
from lumberviz.studies.batch import solve_trees
from lumberviz.studies.book import pattern_book
from lumberviz.studies.classes import spread_classes
from lumberviz.studies.marking import mark
from lumberviz.studies.study import Study
from lumberviz.studies.whatif import price_curve
from tests.figures.test_cutsheet import words
from tests.jobs import small_job

UNITS = Units(currency="€")
RESULTS = "plan", "book", "classes", "plate", "job", "bill", "hours"


@cache
def results(times):
    products = [Product("board", 25, 100, 2000, 4 * times), Product("b", 50, 100, 2000, 9 * times)]
    money = {"cut_cost": times / 8, "roundwood": 32 * times, "chips": 8 * times}
    plan = solve(Stem([0, 4500], [200, 140]), products, kerf=3, **money)
    sizes, price = BookRange(2000, 140, 200, 20), LogPrice(16 * times, "m3")
    plate, small = example_plate(), small_job()
    pieces = tuple(replace(piece, value=piece.value * times) for piece in plate.pieces)
    sawings = tuple(own._replace(plan=plan) for own in small.sawings[:1])
    lines = [
        line._replace(product=replace(own, wanted=1), value=9 * times, one_more=times)
        for line, own in zip(small.lines, products, strict=True)
    ]
    amounts = {name: getattr(small, name) * times for name in ("value", "cost", "bound")}
    order = replace(small, sawings=sawings, lines=tuple(lines), **amounts)
    trees = [Tree("A", plan.stem, cost=3 * times)]
    return {
        "plan": plan,
        "margin": margin_of(plan, price),
        "book": replace(pattern_book(Study(), sizes, products, plan.rules), price=price),
        "classes": spread_classes(Study(), replace(sizes, classes=2), products, plan.rules, ""),
        "plate": cut_panel(replace(plate, pieces=pieces)),
        "job": order,
        "bill": bill_of(order, Terms()),
        "hours": bill_of(order, Terms("", "hour", 80 * times, 2)),
        "trees": [own for own, _ in solve_trees(Study(), trees, products, plan.rules)],
    }


def _trees(made):
    header, *rows = batch_rows(made["trees"], UNITS)
    table = Table(header, "w" + "r" * (len(header) - 1), [*map(Row, rows)])
    return Paged("trees", partial(table_pages, "Trees", table))


def _price(made):
    curve = price_curve(Study(), made["plan"], 0, UNITS)
    return Picture("price", (640, 420), partial(draw_curve, curve=curve))


SUBJECTS = {
    **{
        name: lambda m, name=name: subject_of(name, 1, m["plan"], UNITS, False)
        for name in PICTURES
        if name != "comparison"
    },
    "cut sheet": lambda m: Paged("", partial(cut_sheet, m["plan"])),
    "book": lambda m: book_picture(m["book"]),
    "book's pages": lambda m: Paged("", partial(book_pages, m["book"])),
    "classes": lambda m: book_picture(m["classes"]),
    "classes' pages": lambda m: Paged("", partial(book_pages, m["classes"])),
    "kept plan": lambda m: comparison_picture({"Kept": m["plan"], "Now": m["plan"]}, "Kept"),
    "marks": lambda m: marks_picture(mark(Study(), m["plan"], [2200])),
    "plate": lambda m: cuttings_picture([m["plate"]]),
    "job": lambda m: job_document(m["job"]),
    "order": lambda m: job_picture(m["job"]),
    "bill": lambda m: bill_document(m["bill"]),
    "hours": lambda m: bill_document(m["hours"]),
    "trees": _trees,
    "price": _price,
}


@pytest.mark.parametrize("name", SUBJECTS)
def test_no_picture_or_page_tells_a_hidden_price(name):
    subjects = [SUBJECTS[name](results(times)) for times in (1, 8)]
    cheap, dear = (
        words(*Publication(own, Style(UNITS, prices=False)).scenes()) for own in subjects
    )
    assert cheap == dear
    assert "€" not in cheap


@pytest.mark.parametrize("kind", ["xlsx", "csv", "json"])
@pytest.mark.parametrize("name", RESULTS)
def test_no_file_of_data_tells_a_hidden_price(name, kind, tmp_path):
    def written(times, prices):
        made, path = results(times), tmp_path / f"result.{kind}"
        margin = made["margin"] if name == "plan" else None
        export(path, made[name], Style(UNITS, prices=prices), margin=margin)
        if kind == "xlsx":
            return str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])
        return str(json.loads(path.read_text())) if kind == "json" else path.read_text("utf-8")

    assert written(1, True) != written(8, True)
    assert written(1, False) == written(8, False)
    assert "€" not in written(1, False)


def test_a_table_of_trees_tells_no_hidden_price():
    cheap, dear = (batch_table(results(times)["trees"], UNITS) for times in (1, 8))
    assert cheap != dear
    assert unpriced_rows(cheap) == unpriced_rows(dear)
