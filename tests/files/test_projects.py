import errno
import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from lumberviz import InputError, Product
from lumberviz.files.examples import EXAMPLES
from lumberviz.files.projects import project_text, read_project, save_project
from lumberviz.model.book import BookRange
from lumberviz.model.units import Units
from lumberviz.solver.planner import make_plan
from tests.cases import DATA

FIRST = DATA / "version-1.lumber"


def test_a_version_1_project_opens_whole():
    project = read_project(FIRST)
    lost, tree = project.trees
    assert (lost.stem, project.tree) == (None, tree)
    assert (tree.stem.diameters2, tree.stem.ys) == ((330, 290, 210), (0, -5, 0))
    assert (tree.stem.culls, tree.bark, len(tree.pins)) == (((6200, 6400),), (1.5, 2), 3)
    assert project.products[2] == Product("plank", 27, 80, 3000, 310, per="m3", kind="random")
    assert [product.enabled for product in project.products] == [True, True, True, False]
    assert (project.rules.method, project.rules.kerf, project.rules.core) == ("cant", 3.175, 60)
    assert (project.units, project.book) == (Units(True, "$", 32), BookRange(3050, 200, 400, 25))
    assert (project.panel.method, project.panel.pieces[0].name) == ("guillotine", "shelf")
    plan = make_plan(tree.stem, project.products, project.rules, pins=tree.pins)
    assert len(tree.pins.boards_in(plan.logs[0])) == 1


@pytest.mark.parametrize("path", sorted(DATA.glob("*.lumber")), ids=lambda path: path.name)
def test_all_that_version_1_stored_is_stored_again_in_version_2(path):
    old, new = json.loads(path.read_text("utf-8")), json.loads(project_text(read_project(path)))
    assert (old.pop("lumberviz"), new.pop("lumberviz")) == (1, 2)
    assert new == old


def test_species_counts_and_costs_are_saved(tmp_path):
    project = read_project(FIRST)
    tree = replace(project.tree, stem=replace(project.tree.stem, species="Oak"), count=3, cost=0)
    products = (replace(project.products[0], species="oak"),)
    project = replace(project.with_tree(tree), products=products)
    save_project(project, tmp_path / "p.lumber")
    assert read_project(tmp_path / "p.lumber") == project


def test_a_saved_project_opens_unchanged(tmp_path):
    for project in [read_project(FIRST), *(example.load() for example in EXAMPLES)]:
        save_project(project, tmp_path / "p.lumber")
        assert read_project(tmp_path / "p.lumber") == project


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"lumberviz": 1', '"lumberviz": 3', "format version 3, from a newer lumberviz"),
        ('"kerf": 3.175', '"kurf": 3.175', 'rules: "kurf" is not something that a project holds'),
        ('"thickness": 27.0', '"thickness": -27', "product 3: thickness -27 mm is negative"),
        ('"current": 1', '"current": ' + "[" * 100_000, "nested too deeply"),
        ('"enabled": false', '"enabled": "no"', "product 4: enabled must be true or false"),
        ('"current": 1,', '"current": 1', "row .*damaged or cut short"),
    ],
    ids=lambda text: text[:20],
)
def test_a_project_that_cannot_be_read_whole_is_refused(tmp_path, old, new, message):
    (tmp_path / "p.lumber").write_text(FIRST.read_text("utf-8").replace(old, new), "utf-8")
    with pytest.raises(InputError, match=f"p.lumber.*{message}"):
        read_project(tmp_path / "p.lumber")


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    (tmp_path / "p.lumber").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="no space left"):
        save_project(read_project(FIRST), tmp_path / "p.lumber")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_kill_during_a_save_leaves_the_old_file_whole(tmp_path):
    (tmp_path / "p.lumber").write_text("old")
    script = (
        "import os, sys; from lumberviz.files.projects import *; os.fsync = lambda _: os._exit(9); "
        "save_project(read_project(sys.argv[1]), sys.argv[2])"
    )
    assert subprocess.call([sys.executable, "-c", script, FIRST, tmp_path / "p.lumber"]) == 9
    assert (tmp_path / "p.lumber").read_text() == "old"
