import json
from dataclasses import replace
from pathlib import Path

import pytest

from lumberviz.cli.main import main
from lumberviz.files.projects import save_project
from lumberviz.model import limits
from lumberviz.model.pins import Pins
from lumberviz.model.products import Product
from lumberviz.model.project import Project
from lumberviz.model.stem import Stem
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units

# One beam fits across this stem, and two along it.
TREE = Tree("a", Stem((0, 4000), (150, 150)))
PROJECT = Project((TREE,), (Product("beam", 100, 100, 2000, 10),))
TABLES = {
    "inch.csv": "name,thickness_in,width_in,length_ft,value\noak,2,4,8,3\n",
    "bad.csv": "name,thickness_in,width_in,length_ft,value\noak,-11,4,8,3\n",
    "cells.csv": "name,thickness,width,length,value\noak,-11in,4in,8ft,3\n",
    "mm.csv": "name,thickness_mm,width_mm,length_mm,value\noak,50,100,2400,3\n",
    "stem.csv": "height_mm,diameter_mm\n0,300\n4000,250\n",
    "feet.csv": "height_ft,diameter_in\n0,12\n10,-11\n",
    "pieces.csv": "name,length_mm,width_mm,value\na,50,50,1\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in TABLES.items():
        Path(name).write_text(text)
    save_project(replace(PROJECT, units=Units(imperial=True)), "inch.lumber")
    Path("bad.lumber").write_text(Path("inch.lumber").read_text().replace("100.0", "-279.4"))

    def run(line, status=0):
        assert main(line.split()) == status
        return capsys.readouterr()

    return run


@pytest.mark.parametrize(
    "line",
    [
        "log inch.csv --diameter 20in --length 8ft --bark 11in",
        "log mm.csv --diameter=-11in --length 8ft",
        "log inch.csv --diameter -279.4 --length 3000",
        "book inch.csv --length 3000 --from 279.4 --to 100 --by 10",
        "solve stem.csv inch.csv --trim -279.4",
        "solve stem.csv mm.csv --trim -279.4 --units imperial",
        "solve stem.csv bad.csv",
        "solve stem.csv cells.csv",
        "solve feet.csv mm.csv",
        "solve inch.lumber --bark 279.4",
        "solve bad.lumber",
        "plate pieces.csv --size 8ftx4ft --kerf -279.4",
    ],
)
def test_an_error_gives_inches_to_one_who_works_in_them(run, line):
    assert "11 in (" in run(line, status=2).err
    assert limits.worded(279.4) == "279.4 mm"


@pytest.mark.parametrize("rest", ["mm.csv", "inch.csv --units metric"])
def test_an_error_gives_no_inches_to_others(run, rest):
    assert "trim -279.4 mm is" in run(f"solve stem.csv {rest} --trim -279.4", status=2).err


def test_a_note_gives_inches(run):
    assert "a log of 8 ft" in run("log inch.csv --diameter 300 --length 1000").out


def test_solve_says_what_pins_cost(run):
    trees = [
        replace(TREE, name=name, pins=Pins(cuts))
        for name, cuts in [("dear", (1000,)), ("free", (2000,)), ("none", ())]
    ]
    save_project(replace(PROJECT, trees=tuple(trees)), "p.lumber")
    cost = "ins lower the value by 10.00 (50.0%), from 20.00"
    assert cost in run("solve p.lumber").out
    assert "cost nothing" in run("solve p.lumber --tree free").out
    assert "pins" not in run("solve p.lumber --tree none").out.lower()
    out, err = run("solve p.lumber --json")
    assert (json.loads(out)["value"], err) == (10, f"lumberviz: p{cost}\n")
    assert f"Tree dear: p{cost}" in run("solve p.lumber --tree all").out
    out, err = run("solve p.lumber --tree all --json")
    assert json.loads(out)["value"] == 50
    assert err.splitlines() == [
        f"lumberviz: tree dear: p{cost}",
        "lumberviz: tree free: pins are in force, and cost nothing",
    ]
