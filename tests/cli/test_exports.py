import json
import re

import pypdf
import pytest
from PIL import Image

from lumberviz.cli.main import main
from lumberviz.cli.picture_options import LESSON_PAGES, PICTURES
from tests.cases import EXAMPLES

SOLVE = ["solve", str(EXAMPLES / "mill-stem.csv"), str(EXAMPLES / "mill-products.csv")]
LOG = ["log", SOLVE[2], "--diameter", "300", "--length", "4.8m"]
TITLE = "Spruce from the north slope, sawn for $5 and $6 a board"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def fonts_of(page):
    """The kind of each font, and whether it is embedded."""
    found = set()
    for font in (font.get_object() for font in page["/Resources"]["/Font"].values()):
        inner = font.get("/DescendantFonts", [font])[0].get_object()
        found.add((inner["/Subtype"], "/FontFile2" in inner["/FontDescriptor"]))
    return found


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (LOG, name)
        for name in PICTURES
        if name not in ("sawing", "template", "comparison", *LESSON_PAGES)
    ]
    + [(SOLVE, name) for name in ("plan", "bucking", "logs", "exploded-stem", "section")],
)
def test_every_picture_is_laid_out_for_a_column(command, name, tmp_path):
    options = ["--picture", name, "--title", TITLE, "--figure-width", "85mm"]
    assert main([*command, *options, "--export", "a.pdf", "--export", "a.svg"]) == 0
    (page,) = pypdf.PdfReader("a.pdf").pages
    assert float(page.mediabox.width) == pytest.approx(85 / 25.4 * 72)
    assert TITLE in " ".join(page.extract_text().split())
    assert fonts_of(page) == {("/CIDFontType2", True)}
    sizes = re.findall(r"font(?:-size)?: (?:700 )?([\d.]+)px", (tmp_path / "a.svg").read_text())
    assert min(map(float, sizes)) >= 6


@pytest.mark.parametrize("name", ["sawing", "template"])
def test_pictures_of_many_pages_embed_their_fonts(name):
    assert main([*LOG, "--picture", name, "--export", "a.pdf"]) == 0
    first, *_, last = pypdf.PdfReader("a.pdf").pages
    assert fonts_of(first) == fonts_of(last) == {("/CIDFontType2", True)}


def test_the_exploded_log_is_exported_as_it_opens():
    assert main([*LOG, "--picture", "exploded", "--figure-width", "85", "--export", "a.gif"]) == 0
    with Image.open("a.gif") as gif:
        assert gif.n_frames > 20


def test_each_option_of_look_changes_the_picture(tmp_path):
    drawn = []
    for option in [
        "",
        "--dark",
        "--palette grey",
        "--type-size 150%",
        "--caption A",
        "--no-legend",
    ]:
        assert main([*LOG, "--picture", "exploded", *option.split(), "--export", "a.svg"]) == 0
        drawn.append((tmp_path / "a.svg").read_text())
    assert len(set(drawn)) == len(drawn)


def test_a_book_takes_a_title_and_a_width():
    sizes = "--length 4.8m --from 200 --to 240 --by 20 --figure-width 85mm --title Pine"
    assert main(["book", SOLVE[2], *sizes.split(), "--export", "a.pdf"]) == 0
    (page,) = pypdf.PdfReader("a.pdf").pages
    assert page.extract_text().startswith("Pine")


def test_the_log_can_be_chosen():
    assert main([*SOLVE, "--picture", "lengthwise", "--log", "2", "--export", "a.pdf"]) == 0
    text = pypdf.PdfReader("a.pdf").pages[0].extract_text()
    assert "Log 2 of" in text
    assert "From above" in text


def exported(*arguments):
    """The words on each page of a PDF."""
    assert main([*arguments, "--export", "a.pdf"]) == 0
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader("a.pdf").pages]


@pytest.mark.parametrize(
    "command", [SOLVE, ["order", *(str(EXAMPLES / f"barn-{n}.csv") for n in ("logs", "products"))]]
)
def test_a_cut_sheet_has_its_whole_title_and_caption(command):
    title, caption = "Lot seven " * 19 + "ends", "Stack it by the gate. " * 44 + "Thanks."
    first, *logs = exported(*command, "--title", title, "--caption", caption)
    assert title in first
    assert caption in first
    assert logs
    assert all("Lot seven" in page for page in logs)


def test_a_saved_project_is_compared_with_the_plan(capsys):
    assert main([*LOG, "--kerf", "9", "--save", "thick.lumber", "--json"]) == 0
    kept = json.loads(capsys.readouterr().out)["value"]
    (page,) = exported(*LOG, "--picture", "comparison", "--against", "thick.lumber", "--json")
    now = json.loads(capsys.readouterr().out)["value"]
    assert all(words in page for words in ("Kept: thick", f"{kept:.2f}", f"+{now - kept:.2f}"))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("what-if-price --product 19x75x3600", "price of 19x75x3600"),
        ("lesson-flitches", "Flitches across a log"),
        ("lesson-boards --flitch 1", "Boards up a flitch"),
        ("game --cuts 1.7m", "3.1 m"),
        ("score --cuts 1.7m", "1.7 m to 4.8 m"),
    ],
)
def test_a_picture_shows_what_its_options_ask_for(options, words):
    assert words in exported(*LOG, "--picture", *options.split())[0]


@pytest.mark.parametrize("name", LESSON_PAGES)
def test_a_lesson_is_exported_with_and_without_answers(name, capsys):
    lesson = *SOLVE, "--picture", name, "--lesson-grid", "50", "--paper", "letter"
    answered, blank = (" ".join(exported(*lesson, *more)) for more in ([], ["--no-answers"]))
    assert "grid of 50 mm" in blank
    assert [text.count("The best on this grid") for text in (answered, blank)] == [3, 0]
    assert "no effect" not in capsys.readouterr().err


def test_an_option_that_a_lesson_does_not_take_is_remarked_on(capsys):
    exported(*LOG, "--picture", "lesson", "--no-answers")
    assert "--no-answers has no effect" in capsys.readouterr().err
    exported(*LOG, "--picture", "handout", "--figure-width", "85")
    assert "--figure-width has no effect" in capsys.readouterr().err


def test_the_papers_tables_are_a_picture():
    (page,) = exported("paper", "--title", "Then and now", "--figure-width", "170mm")
    assert page.count("true sizes") == 4, "two columns of a journal hold the table unfolded"
    assert all(words in page for words in ("Then and now", "207.65", "1675.10", "Efficiency is"))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--picture portrait", "lengthwise"),
        ("--figure-width 5mm", "50 mm"),
        ("--figure-width wide", "not a number"),
        ("--picture section --log 40", "there is no log 40"),
        ("--picture section --log 0", "count from 1"),
        (f"--title {'a' * 201}", "limit of 200"),
        (f"--caption {'a' * 1001}", "limit of 1000"),
        ("--picture comparison", "--against FILE"),
        ("--picture comparison --against gone.lumber", "gone.lumber"),
        ("--picture what-if-price --product oak", '"oak" is not among'),
        ("--picture lesson-boards --flitch 99", "there is no flitch 99"),
        ("--picture slides", "needs a .pdf"),
        ("--picture lesson --lesson-grid 0", "--lesson-grid"),
        ("--picture lesson --lesson-step 10", "120 is the most"),
        ("--picture score --cuts 4m,90m", "not inside a stem"),
        (f"--picture score --cuts {'1,' * 50}1", "limit of 50"),
        ("--type-size 9", "80 to 300"),
        ("--picture sawing", "needs a .gif or a .pdf"),
        ("--export a.gif", "a .gif needs"),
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
        ("--product A --cuts 1m --export a.svg", ["--product", "--cuts"]),
        ("--hatching --dark --export a.svg", ["--dark"]),
        ("--log 2 --paper a4 --export a.svg", ["--log", "--paper"]),
        ("--picture logs --paper a4 --export a.pdf", ["--paper"]),
        ("--picture section --log 2 --title A --hatching --export a.svg --export a.csv", []),
    ],
)
def test_an_option_with_no_effect_is_said_to_have_none(options, idle, capsys):
    assert main([*SOLVE, *options.split()]) == 0
    assert re.findall(r"(--\S+) has no effect", capsys.readouterr().err) == idle
