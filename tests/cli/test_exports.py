import re

import pypdf
import pytest

from lumberviz.cli.main import main
from lumberviz.figures.choices import PICTURES
from tests.cases import EXAMPLES

SOLVE = ["solve", str(EXAMPLES / "mill-stem.csv"), str(EXAMPLES / "mill-products.csv")]
LOG = ["log", SOLVE[2], "--diameter", "300", "--length", "4.8m"]
TITLE = "Spruce from the north slope, sawn for $5 and $6 a board"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", [SOLVE, LOG])
@pytest.mark.parametrize("name", PICTURES)
def test_every_picture_is_laid_out_for_a_column(command, name, tmp_path):
    options = ["--picture", name, "--title", TITLE, "--figure-width", "85mm"]
    assert main([*command, *options, "--export", "a.pdf", "--export", "a.svg"]) == 0
    (page,) = pypdf.PdfReader("a.pdf").pages
    assert float(page.mediabox.width) == pytest.approx(85 / 25.4 * 72)
    assert TITLE in " ".join(page.extract_text().split())
    sizes = re.findall(r"font(?:-size)?: (?:700 )?([\d.]+)px", (tmp_path / "a.svg").read_text())
    assert min(map(float, sizes)) >= 6


def test_the_log_can_be_chosen():
    assert main([*SOLVE, "--picture", "lengthwise", "--log", "2", "--export", "a.pdf"]) == 0
    text = pypdf.PdfReader("a.pdf").pages[0].extract_text()
    assert "Log 2 of" in text
    assert "From above" in text


def test_a_title_alone_heads_the_cut_sheet():
    assert main([*SOLVE, "--title", "Lot seven", "--export", "a.pdf"]) == 0
    first, *logs = pypdf.PdfReader("a.pdf").pages
    assert logs
    assert "Lot seven" in first.extract_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--picture portrait", "lengthwise"),
        ("--figure-width 5mm", "50 mm"),
        ("--figure-width wide", "not a number"),
        ("--picture section --log 40", "there is no log 40"),
        ("--picture section --log 0", "count from 1"),
        (f"--title {'a' * 201}", "limit of 200"),
    ],
)
def test_a_picture_that_cannot_be_made_is_refused(options, message, capsys, tmp_path):
    assert main([*SOLVE, *options.split(), "--export", "a.png"]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("options", "idle"),
    [
        ("--picture logs --title A --figure-width 85", ["--picture", "--title", "--figure-width"]),
        ("--title A --hatching --export a.csv", ["--title", "--hatching"]),
        ("--tree all --picture logs --export a.csv", ["--picture"]),
        ("--log 2 --paper a4 --export a.svg", ["--log", "--paper"]),
        ("--picture logs --paper a4 --export a.pdf", ["--paper"]),
        ("--picture section --log 2 --title A --hatching --export a.svg --export a.csv", []),
    ],
)
def test_an_option_with_no_effect_is_said_to_have_none(options, idle, capsys):
    assert main([*SOLVE, *options.split()]) == 0
    assert re.findall(r"(--\S+) has no effect", capsys.readouterr().err) == idle
