import json
import shlex
from pathlib import Path

import pytest

from lumberviz.cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("stem.csv").write_text("height_m,diameter_mm\n0,220\n6,160\n")
    Path("posts.csv").write_text("name,thickness_mm,width_mm,length_m,value\npost,100,100,2,10\n")

    def run(line, status=0):
        assert main(shlex.split(line)) == status
        out, err = capsys.readouterr()
        return json.loads(out) if "--json" in line else out + err

    return run


def test_a_saved_mill_is_used_by_name_and_other_options_override_it(run):
    run("mills --save 'Old Blue' --mill 'small band mill' --min-face none --max-log 600")
    line = "solve stem.csv posts.csv --kerf 2 --mill 'old blue' --trim 0"
    assert "Mill: Old Blue, but with kerf 2 mm.\n" in run(line)
    plan = run(f"{line} --json")
    assert (plan["mill"], plan["rules"]["kerf"], plan["rules"]["max_log"]) == ("Old Blue", 2, 600)
    assert "min_face" not in plan["rules"]


def test_a_project_gives_the_same_plan_once_its_mill_is_gone(run):
    run("mills --save Blue --kerf 3 --min-top 180")
    first = run("solve stem.csv posts.csv --mill blue --save p.lumber --json")
    run("mills --delete blue")
    assert 'there is no mill or file "blue"' in run("solve p.lumber --mill blue", status=2)
    assert run("solve p.lumber --json") == first


def test_a_mill_is_passed_on_as_a_file(run):
    run("mills --save Blue --blades 4")
    run("mills --rename blue Red")
    run("mills --export r.mill --mill red")
    listed = run("mills --json")["mills"]
    assert run("mills --mill r.mill --json")["mills"] == listed[-1:]
    assert (listed[-1]["name"], listed[-1]["blades"]) == ("Red", 4)


def test_the_result_says_what_a_limit_costs_and_what_it_leaves(run):
    line = "solve stem.csv posts.csv --min-top 180 --currency $"
    assert "Least top 180 mm: $10.00" in run(line)
    assert "4 m to 6 m is left: too thin" in run(line)
    plan = run(f"{line} --json")
    assert plan["limit_costs"] == {"min_top": {"cost": 10, "proved": True}}
    assert plan["left"] == [{"start_mm": 4000, "end_mm": 6000, "limits": ["min_top"]}]
    assert "limits cost" not in run("solve stem.csv posts.csv --min-top 100")


def test_limits_that_contradict_each_other_are_pointed_out(run):
    said = run("solve stem.csv posts.csv --min-top 400 --max-log 300")
    assert "the least top, 400 mm, is more than the largest log, 300 mm" in said


def test_a_batch_says_which_log_is_left_and_for_which_limit(run):
    Path("logs.csv").write_text("log,top_mm,length_m\n1,200,2\n2,400,2\n")
    said = run("solve logs.csv posts.csv --tree all --max-log 300")
    [line] = [line for line in said.splitlines() if " is left" in line]
    assert line.startswith("Tree 2 is left.")
    assert "300 mm" in line
