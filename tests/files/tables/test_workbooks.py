"""A workbook is read as someone who opens it sees it."""

import datetime
import io
import zipfile

import openpyxl
import pytest

from lumberviz import InputError
from lumberviz.files.tables import worksheets
from lumberviz.files.tables.reading import read_sheets
from lumberviz.files.trees import read_trees
from lumberviz.model.remarks import listening


def page_of(*rows):
    page = openpyxl.Workbook().active
    for row in rows:
        page.append(row)
    return page


def read(page, old=b"", new=b""):
    """The first sheet's cells and the remarks, with `old` replaced by `new` in the XML."""
    saved, edited = io.BytesIO(), io.BytesIO()
    page.parent.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(edited, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    with listening() as heard:
        sheets = read_sheets("t.xlsx", edited.getvalue())
    return [cells for _, cells in sheets[0].rows], [remark.text for remark in heard]


def test_a_percentage_is_read_as_it_shows():
    page = page_of([0.2, 0.075, 20, 20, 0.2])
    for cell, pattern in zip(page[1], ["0%", "0.0 %", '0"%"', r"0\%", "0.00"], strict=True):
        cell.number_format = pattern
    assert read(page) == ([["20%", "7.5%", 20, 20, 0.2]], [])


def test_merged_cells_share_their_value_but_a_title_is_one_cell():
    page = page_of(["Prices"], ["clear", 1, 2], [None, 3], ["rough", 4, 5])
    for area in ("A1:C1", "A2:A3", "B3:C3"):
        page.merge_cells(area)
    assert read(page)[0] == [["Prices"], ["clear", 1, 2], ["clear", 3, 3], ["rough", 4, 5]]


def test_cells_merged_only_for_space_are_not_doubled():
    page = page_of(["a", None, 1], [], ["b", None, 2])
    for area in ("A1:B2", "C1:C2", "A3:B3"):
        page.merge_cells(area)
    assert read(page)[0] == [["a", "", 1], ["b", "", 2]]


def test_what_is_hidden_is_left_out_and_named():
    page = page_of(["a", 1, 2, 3], [None, 4, 5, 6])
    page.merge_cells("A1:A2")
    page.row_dimensions[1].hidden = True
    page.column_dimensions.group("B", "C", hidden=True)
    page.parent.create_sheet("Old").sheet_state = "hidden"
    assert read(page) == (
        [["a", 6]],
        [
            "row 1: hidden, so left out",
            "columns B, C: hidden, so left out",
            'the hidden sheet "Old" is left out',
        ],
    )


def test_a_date_and_an_unsaved_formula_say_why_they_are_no_numbers():
    date, formula = read(page_of([datetime.date(2026, 5, 4), "=2*3"]))[0][0]
    assert "is a date" in date.why
    assert "no saved value" in formula.why


def test_a_formula_is_read_as_its_saved_value_even_an_empty_one():
    assert read(page_of(["=2*3"]), b"</f>", b"</f><v>6</v>")[0] == [[6]]
    assert read(page_of(['=""', 1]), b'<c r="A1"', b'<c t="str" r="A1"')[0] == [["", 1]]


def test_a_vast_merged_range_is_refused():
    page = page_of([1])
    page.merge_cells("A1:B2")
    with pytest.raises(InputError, match="merged ranges cover more than the limit"):
        read(page, b"A1:B2", b"A1:XFD1048576")


def test_a_workbook_that_unfolds_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(worksheets, "MOST_CELLS", 1000)
    with pytest.raises(InputError, match="unfolds to more than the limit"):
        read(page_of(*[{400: 1}] * 3))


@pytest.mark.parametrize("headers", [["log", "length_m", "top_cm"], ["tree", "height_m", "dia_cm"]])
@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["=1+1", 4, 30], "no saved value"),
        ([1, "=2*2", 30], "no saved value"),
        ([1, 4, datetime.date(2026, 5, 4)], "is a date"),
    ],
)
def test_a_cell_with_no_number_is_refused_with_its_row(tmp_path, headers, row, cause):
    page_of(headers, row).parent.save(tmp_path / "t.xlsx")
    with pytest.raises(InputError, match=f"t.xlsx, row 2: .*{cause}"):
        read_trees(tmp_path / "t.xlsx")
