import cmath
import json
import math

import pytest

from lumberviz import BadFace, Check
from lumberviz.cli.main import main
from lumberviz.files.projects import read_project


@pytest.fixture
def log(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    prices = "name,thickness_mm,width_mm,length_mm,value\nplank,50,100,3000,5\n"
    (tmp_path / "p.csv").write_text(prices)
    corners = "1000,500\n1200,500\n1200,550\n1050,550\n1050,650\n1000,650\n"
    (tmp_path / "L.csv").write_text(f"x_mm,y_mm\n{corners}")
    (tmp_path / "E.csv").write_text("x_mm,y_mm\n#DIV/0!,-120\n0,0\n300,0\n0,280\n")
    (tmp_path / "X.csv").write_text("x_mm,y_mm\n0,0\n300,300\n300,0\n0,280\n")

    def run(options):
        return main(["log", "p.csv", "--length", "3m", *options.split()]), *capsys.readouterr()

    return run


def test_a_log_is_given_by_its_outline_and_saved_with_its_marks(log):
    marks = "--pith 1020,520 --check 1010,510,1040,540 --bad-face -45,60"
    status, out, error = log(f"--outline L.csv {marks} --save a.lumber --json")
    assert (status, json.loads(out)["stem_volume_m3"]) == (0, pytest.approx(0.045))
    [sawn] = json.loads(out)["logs"]
    turn, origin = (
        cmath.rect(1, math.radians(sawn["rotation_deg"])),
        complex(*sawn["axis_start_mm"]),
    )
    assert len(sawn["boards"]) == 3
    for board in sawn["boards"]:
        middle = complex(board["x_mm"] + board["dx_mm"] / 2, board["y_mm"] + board["dy_mm"] / 2)
        middle = origin + middle * turn
        assert min(abs(middle - own) for own in (1050 + 525j, 1150 + 525j, 1025 + 600j)) < 0.01
    assert "no product is clear" in error
    stem = read_project("a.lumber").tree.stem
    assert (stem.pith, len(stem.outline)) == ((1020, 520), 6)
    assert stem.marks == (Check((1010, 510), (1040, 540)), BadFace(315, 60))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "needs --diameter or --outline"),
        ("--outline L.csv --butt 300", "leave out --diameter and --butt"),
        ("--outline X.csv", "X.csv, row 2: the outline crosses itself"),
        ("--outline E.csv", "E.csv, row 2: x"),
        ("--outline L.csv --pith 0,0", "in the outline's coordinates, lies outside"),
        ("--outline L.csv --export L.csv", "would overwrite the input"),
        ("--diameter 300 --pith=-20,5,5", "is not 2 lengths"),
        ("--diameter 300 --check 200,0,300,0", "a check lies outside"),
        ("--diameter 300 --bad-face 0,270", "not 270°"),
    ],
)
def test_an_end_that_makes_no_sense_is_refused(log, options, cause):
    status, out, error = log(options)
    assert (status, out) == (2, "")
    assert cause in error
