import csv
import errno
import os
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pypdf
import pytest
from PIL import Image

from lumberviz import InputError, Product, Stem, solve
from lumberviz.figures.result_files import EXTENSIONS, export
from lumberviz.figures.scene.style import Style
from lumberviz.model.units import Units
from tests.cases import ODD_NAMES


@pytest.fixture(scope="module")
def plan():
    """Each log gives one board of another product."""
    sides = [100 - 10 * index for index in range(len(ODD_NAMES))]
    products = [Product(n, s, s, 1000, s**3) for n, s in zip(ODD_NAMES, sides, strict=True)]
    plan = solve(Stem([0, 5000], [157, 86], name="=stem <i>$x$"), products, kerf=3)
    assert [board.product.name for board in plan.boards] == ODD_NAMES
    return plan


@pytest.fixture
def exported(tmp_path, plan):
    def exported(kind, paper="a4", **style):
        export(tmp_path / f"plan.{kind}", plan, Style(**style), paper)
        return tmp_path / f"plan.{kind}"

    return exported


def test_an_svg_has_users_text_as_text(exported):
    texts = {text.strip() for text in ElementTree.parse(exported("svg")).getroot().itertext()}
    assert texts >= {*ODD_NAMES, "=stem <i>$x$"}


@pytest.mark.parametrize(("paper", "width"), [("a4", 595), ("letter", 612)])
def test_a_cut_sheet_has_a_page_for_the_stem_and_one_for_each_log(exported, paper, width):
    first, *logs = pypdf.PdfReader(exported("pdf", paper)).pages
    assert round(first.mediabox.width) == width
    assert all(name in first.extract_text() for name in ODD_NAMES[:4])
    assert len(logs) == 5
    assert all("lower edge" in page.extract_text() for page in logs)


def test_a_workbook_has_numbers_as_numbers_and_no_formula(exported):
    book = openpyxl.load_workbook(exported("xlsx"))
    assert book.sheetnames == ["Boards", "Logs", "Tally"]
    rows = list(book["Boards"].iter_rows(min_row=2))
    assert [(row[1].value, row[1].data_type) for row in rows] == [(n, "s") for n in ODD_NAMES]
    assert [row[2].value for row in rows] == [side**3 for side in (100, 90, 80, 70, 60)]


def test_a_csv_has_no_formula(exported):
    rows = csv.DictReader(exported("csv").read_text("utf-8-sig").splitlines())
    assert [row["product"] for row in rows] == ["'=1+1", *ODD_NAMES[1:]]


@pytest.mark.parametrize(("imperial", "side"), [(False, 100), (True, 100 / 25.4)])
def test_a_dxf_is_at_true_scale_with_its_layers(exported, imperial, side):
    space = ezdxf.readfile(exported("dxf", units=Units(imperial))).modelspace()
    assert {entity.dxf.layer for entity in space} == {"LOG", "BOARDS", "CUTS", "LABELS"}
    boards = space.query('LWPOLYLINE[layer=="BOARDS"]')
    xs = [x for x, _ in boards[0].vertices()]
    assert (len(boards), max(xs) - min(xs)) == (5, pytest.approx(side))


@pytest.mark.parametrize(("transparent", "alpha"), [(False, 255), (True, 0)])
def test_a_background_can_be_transparent(exported, transparent, alpha):
    with Image.open(exported("png", transparent=transparent)) as image:
        assert image.convert("RGBA").getpixel((0, 0))[3] == alpha


@pytest.mark.parametrize("kind", EXTENSIONS)
def test_a_failed_export_leaves_no_file(exported, tmp_path, monkeypatch, kind):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=f"plan.{kind}: .*no space left"):
        exported(kind)
    assert not list(tmp_path.iterdir())


def test_a_pdf_embeds_real_fonts(exported):
    for page in pypdf.PdfReader(exported("pdf")).pages:
        fonts = [font.get_object() for font in page["/Resources"]["/Font"].values()]
        assert {font["/Subtype"] for font in fonts} == {"/Type0"}
        for font in fonts:
            assert "/FontFile2" in font["/DescendantFonts"][0].get_object()["/FontDescriptor"]
