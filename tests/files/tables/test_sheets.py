"""Text in code pages, and columns that are lined up with spaces."""

import pytest

from lumberviz import InputError
from lumberviz.files.tables.reading import read_sheets
from lumberviz.model.remarks import listening

WESTERN = ["Bräda", "Chêne séché", "Épicéa", "Föhre", "Rüster", "Castaño", "Rødgran", "Größe"]
NAMES = {
    "cp1252": [*WESTERN, "Šiška", "2×4 – 8’", "1½” Ø", "£3", "m³ €", "“A” grade", "Nº 2", "µm"],
    "mac_roman": [*WESTERN, "Mänty höylätty"],
    "cp850": [*WESTERN, "Mänty höylätty"],
    "cp437": ["Bräda", "Chêne séché"],
    "cp1250": ["Łata świerk", "Dřevo příčka", "Dąb"],
    "cp1251": ["Доска обрезная", "Брус"],
    "cp866": ["Доска обрезная"],
    "cp932": ["杉", "ヒノキ 柱", "間柱", "スギKD材"],
}


def cells(data):
    return [row for _, row in read_sheets("t.csv", data)[0].rows]


@pytest.mark.parametrize(
    ("encoding", "name"), [(encoding, name) for encoding in NAMES for name in NAMES[encoding]]
)
def test_one_name_is_enough_to_tell_the_code_page(encoding, name):
    assert cells(f"name,value\r\n{name},3\r\n".encode(encoding))[1] == [name, "3"]


def test_a_code_page_is_named_since_it_is_a_guess():
    with listening() as heard:
        cells("name,value\nBräda,3".encode())
        assert not heard
        cells("name,value\nBräda,3".encode("mac_roman"))
    assert "Mac Roman" in heard[0].text


STEM = [["Height (m)", "Diameter (cm)"], ["0.3", "44"], ["12.0", "24.6"]]


@pytest.mark.parametrize(
    "text",
    [
        "Height (m)   Diameter (cm)\n       0.3            44\n      12.0          24.6\n",
        "Height (m) Diameter (cm)\n0.3 44\n12.0 24.6",
        "Height (m) Diameter (cm)\r\n---------- ------\r\n       0.3     44\r\n      12.0   24.6",
        "Plot 4, north side\n\nHeight (m)  Diameter (cm)\n0.3         44\n12.0        24.6",
    ],
)
@pytest.mark.parametrize("mark", ".,")
def test_columns_may_be_lined_up_with_spaces(text, mark):
    expected = [[cell.replace(".", mark) for cell in row] for row in STEM]
    assert cells(text.replace(".", mark).encode())[-3:] == expected


def test_a_gap_in_lined_up_columns_is_an_empty_cell():
    lines = [
        "Log no   Butt (in)   Top (in)   Species",
        "A 1         14 1/2         12   red oak",
        "A 2                        11   ash",
        "                15         13",
    ]
    assert cells("\n".join(lines).encode())[1:] == [
        ["A 1", "14 1/2", "12", "red oak"],
        ["A 2", "", "11", "ash"],
        ["", "15", "13"],
    ]


def test_spaces_within_cells_do_not_part_them():
    assert cells(b"height ft,diameter in\n1 1/2,30\n2 1/2,20")[1] == ["1 1/2", "30"]
    assert cells(b"a,    b\n1,    2\n3,    4")[1] == ["1", "2"]


@pytest.mark.parametrize("separator", ["\t", ";", ",", "|", "  "])
def test_a_row_longer_than_its_header_stays_longer(separator):
    rows = [["a", "b"], ["1", "2", "3"], ["4", "5", "6"]]
    assert cells("\n".join(map(separator.join, rows)).encode()) == rows


def test_an_endless_line_is_refused():
    with pytest.raises(InputError, match=r"row 3: .*limit of 10,000 characters"):
        cells(b"a  b\n1  2\n" + b"3  " * 5000)
