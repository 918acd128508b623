"""A job's pages, workbook and bill."""

import re
from dataclasses import replace
from datetime import date

import openpyxl
import pypdf
import pytest

from lumberviz import InputError
from lumberviz.figures.bill import bill_pages
from lumberviz.figures.job_sheets import job_document, job_pages, job_picture
from lumberviz.figures.publishing import Publication
from lumberviz.figures.result_files import export
from lumberviz.figures.scene.style import Style
from lumberviz.figures.subjects import Paged
from lumberviz.model.orders.bill import Terms, bill_of
from lumberviz.model.units import Units
from tests.cases import ODD_NAMES
from tests.figures.test_cutsheet import words
from tests.figures.test_layout import check_labels
from tests.jobs import small_job


def test_a_job_has_its_order_logs_tally_and_a_sheet_for_each_log():
    first, *sheets = map(words, job_pages(small_job(), Style(), "a4"))
    assert "2 of 7 pieces missing" in first
    assert "beam: 2 missing" in first
    assert (first.count("☐"), first.count("☑")) == (3, 1)
    assert "All boards 7 3 1 0.210 466.62" in first
    assert "cost of cuts: −15.40" in first
    a, b = re.findall(r" (\d{4}) ☐", first)
    assert a != b
    headings = [f"{a} · pattern 1 · log A", f"{b} · cross-cut stem B"]
    headings += [f"{b}.{part} · pattern 1 · stem B" for part in (1, 2)]
    for heading, sheet in zip(headings, sheets, strict=True):
        assert f"Sheet {heading}" in sheet
    assert "Saw 2 logs" in sheets[0]
    assert "from 3 m to 6 m" in sheets[3]


def test_the_tally_is_in_board_feet_where_sizes_are_in_inches():
    assert "All boards 7 3 1 89.0" in words(*job_pages(small_job(), Style(Units(True)), "letter"))


@pytest.mark.parametrize("final", [True, False])
def test_a_plan_that_was_stopped_says_so_on_every_page(final):
    for page in job_pages(replace(small_job(), final=final), Style(), "a4"):
        assert ("stopped early" in words(page)) != final


def test_a_job_with_nothing_to_saw_still_says_what_is_missing():
    order = replace(small_job(), sawings=(), sawn=(), notes=("A long note. " * 30,) * 30)
    pages = list(job_pages(order, Style(), "a4"))
    assert words(*pages).count("note.") == 900
    for page in [*pages, job_picture(order).scene(Style())]:
        check_labels(page)


def test_the_first_page_is_laid_out_without_the_rest():
    made = []

    def pages(style, paper):
        for page in job_document(small_job()).pages(style, paper):
            made.append(page)
            yield page

    job = Publication(Paged("job", pages), Style())
    assert [job.scene(0)] == made
    assert (job.count_up_to(3), job.count) == (3, 5)


@pytest.mark.parametrize("name", [*ODD_NAMES[:3], "a\x00\x1b\n\uffffb", "W" * 199, "=A1 " * 49])
def test_names_stay_text_on_pages_and_in_workbooks(name, tmp_path):
    order, style = small_job(name, name, name * 20), Style(Units(True, "$"))
    bill = bill_of(order, Terms(name, "bf", 0.45))
    for page in [*job_pages(order, style, "a4"), *bill_pages(bill, style, "a4")]:
        check_labels(page)
    for result in (order, bill):
        export(tmp_path / "job.xlsx", result, style)
        book = openpyxl.load_workbook(tmp_path / "job.xlsx")
        assert book.worksheets[0]["A2"].value[0] == name[0]
        assert all(c.data_type != "f" for sheet in book for row in sheet for c in row)
        export(tmp_path / "job.csv", result, style)
        assert "\n=" not in (tmp_path / "job.csv").read_text("utf-8")
    export(tmp_path / "bill.pdf", bill, style)
    text = pypdf.PdfReader(tmp_path / "bill.pdf").pages[0].extract_text()
    assert name in text or name not in ODD_NAMES


def test_a_bill_says_what_it_covers_and_its_workbook_adds_up(tmp_path):
    bill = bill_of(small_job(), Terms("Hill Farm", "hour", 85, 2.25, day=date(2024, 3, 5)))
    text = words(*bill_pages(bill, Style(Units(currency="€")), "a4"))
    for said in (
        "Bill for Hill Farm",
        "5 March 2024",
        "pieces that were ordered",
        "Sawing 2.25 €85.00 €191.25",
    ):
        assert said in text
    export(tmp_path / "bill.xlsx", bill, Style())
    rows = list(openpyxl.load_workbook(tmp_path / "bill.xlsx")["Bill"].values)
    assert [row[-1] for row in rows] == ["amount", None, 191.25, 191.25]


def test_a_job_is_no_drawing(tmp_path):
    with pytest.raises(InputError, match=r"use one of \.pdf"):
        export(tmp_path / "job.dxf", small_job(), Style())
