import json
import shlex
from pathlib import Path

import pytest
from openpyxl import load_workbook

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


@pytest.mark.parametrize(
    "line",
    [
        "solve stem.csv posts.csv --tree all",
        "book posts.csv --length 2m --from 150 --to 250 --by 50",
        "book posts.csv --length 2m --from 150 --to 250 --by 50 --classes 2",
    ],
)
def test_results_for_many_logs_say_which_limits_are_in_force_and_how_to_cost_them(run, line):
    assert "Rules: lowest set 30 mm." in run(f"{line} --min-set 30")
    assert "--limit-costs" in run(f"{line} --min-set 30")
    assert "--limit-costs" not in run(line)
    assert "the mill has no limits" in run(f"{line} --limit-costs")
    assert "Mill: Gang line, but with gang blades 5" in run(f"{line} --mill 'gang line' --blades 5")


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


def test_a_batch_adds_up_what_each_limit_costs_its_logs(run):
    # A log of 200 mm gives one post, and one of 290 mm four.
    Path("logs.csv").write_text("log,top_mm,length_m,count\n1,150,2,3\n2,200,2,1\n3,290,2,2\n")
    line = "solve logs.csv posts.csv --tree all --min-top 180 --max-log 280 --limit-costs"
    batch = run(f"{line} --json")
    assert batch["limit_costs"] == {
        "max_log": {"cost": 80, "proved": True},
        "min_top": {"cost": 30, "proved": True},
    }
    assert [tree["all_limits"]["cost"] for tree in batch["trees"]] == [10, 0, 40]
    said = run(f"{line} --currency $ --export bare.csv --no-prices")
    assert "all the trees:\n  Largest log 280 mm: $80.00\n  Least top 180 mm: $30.00\n" in said
    assert "All the limits together: $110.00" in said
    assert "$" not in Path("bare.csv").read_text()


def test_a_tree_that_loses_only_its_top_is_not_said_to_be_left(run):
    said = run("solve stem.csv posts.csv --tree all --min-top 180 --limit-costs")
    assert ": 4 m to 6 m is left: too thin" in said
    assert "is left. " not in said


BOOK = "book posts.csv --length 2m --from 150 --to 290 --by 70 --min-top 180 --limit-costs"


def test_a_book_says_what_each_limit_costs_each_diameter(run):
    book = run(f"{BOOK} --max-log 280 --json")
    assert [
        [cost["cost"] for cost in pattern["limit_costs"].values()] for pattern in book["patterns"]
    ] == [[0, 10], [0, 0], [40, 0]]
    assert book["all_limits"] == {"cost": 50, "proved": True}
    said = run(f"{BOOK} --max-log 280 --currency $ --export book.xlsx")
    assert "Ø 150 mm: Least top 180 mm: $10.00.\nØ 290 mm: Largest log 280 mm: $40.00." in said
    rows = list(load_workbook("book.xlsx")["Limits"].values)
    assert {(290, "max_log", 40, "yes"), ("all", "all", 50, "yes")} <= set(rows)
    assert "no effect on a pattern of your own" in run(f"{BOOK} --pattern 100")
    assert "gain nothing" in run(f"{BOOK} --min-top 100")


@pytest.mark.parametrize("bins", [1, 3])
def test_a_limit_costs_classes_what_they_gain_when_sorted_without_it(run, bins):
    line = f"{BOOK} --max-log 280 --classes {bins}"
    sorting = run(f"{line} --json")
    for name, flag in ("max_log", "--max-log 280"), ("min_top", "--min-top 180"):
        gain = run(f"{line.replace(flag, '')} --json")["value"] - sorting["value"]
        assert sorting["limit_costs"][name] == {"cost": gain, "proved": False}
    assert sorting["all_limits"]["cost"] > 0
    assert "Largest log 280 mm: about " in run(line)


def test_limits_that_contradict_each_other_are_pointed_out(run):
    said = run("solve stem.csv posts.csv --min-top 400 --max-log 300")
    assert "the least top, 400 mm, is more than the largest log, 300 mm" in said


def test_a_batch_says_which_log_is_left_and_for_which_limit(run):
    Path("logs.csv").write_text("log,top_mm,length_m\n1,200,2\n2,400,2\n")
    said = run("solve logs.csv posts.csv --tree all --max-log 300")
    [line] = [line for line in said.splitlines() if " is left" in line]
    assert line.startswith("Tree 2 is left.")
    assert "300 mm" in line
