import csv
import json

import pytest

from lumberviz import Product, Stem, solve
from lumberviz.cli.main import main
from tests.sawable import check_plan

PRODUCTS = [Product("plank", 50, 150, 4000, 10), Product("board", 25, 100, 4000, 3)]
PATTERN = "25, 150(3*50), 25"
LOG = ["log", "prices.csv", "--diameter", "250", "--length", "4m", "--kerf", "3"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "prices.csv").write_text(
        "name,thickness_mm,width_mm,length_mm,value\nplank,50,150,4000,10\nboard,25,100,4000,3\n"
    )

    def run(*arguments, status=0):
        assert main(list(arguments)) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in arguments else out

    return run


def test_a_log_is_sawn_to_the_pattern_beside_the_best(run):
    best, own = run(*LOG, "--json"), run(*LOG, "--pattern", PATTERN, "--json")
    check_plan(own, Stem((0, 4000), (250, 250)), PRODUCTS, kerf=3, method="cant", single_log=True)
    assert (own["value"], own["best_value"], own["faults"]) == (36, best["value"], [])
    assert own["upper_bound"] == best["upper_bound"] > 36
    text = run(*LOG, "--pattern", PATTERN)
    assert f"Yours 36.00, best {best['value']:.2f}" in text
    assert PATTERN in text
    assert "best possible" not in text


def test_python_saws_to_a_pattern_as_the_command_does(run):
    plan = solve(Stem((0, 4000), (250, 250)), PRODUCTS, kerf=3, single_log=True, pattern=PATTERN)
    assert plan.to_dict() == run(*LOG, "--pattern", PATTERN, "--json")
    assert plan._repr_png_().startswith(b"\x89PNG")


def test_a_piece_that_cannot_be_sold_is_named_and_not_exported(run, tmp_path):
    options = "--pattern", "33, 150(3*50), 25", "--export", "b.csv", "--export", "sheet.pdf"
    assert "no product is 33 mm thick" in run(*LOG, *options)
    with (tmp_path / "b.csv").open(encoding="utf-8-sig") as file:
        assert sum(float(row["value"]) for row in csv.DictReader(file)) == 33
    assert (tmp_path / "sheet.pdf").read_bytes().startswith(b"%PDF")


def test_a_pattern_that_is_unreadable_or_not_of_the_method_is_refused(run):
    assert "--pattern: a bracket" in run(*LOG, "--pattern", "150(50", status=2)
    assert "has no cant" in run(*LOG, "--pattern", PATTERN, "--method", "live", status=2)


def test_a_saved_pattern_is_used_by_its_name(run, tmp_path):
    run(*LOG, "--pattern", PATTERN, "--save", "p.lumber")
    saved = tmp_path / "p.lumber"
    saved.write_text(saved.read_text().replace(PATTERN, "Usual"))
    assert run("solve", "p.lumber", "--pattern", "Usual", "--json")["value"] == 36
    assert 'patterns are "Usual"' in run("solve", "p.lumber", "--pattern", "Other", status=2)


def test_a_book_has_the_patterns_value_and_the_best_for_each_diameter(run):
    book = "book prices.csv --length 4m --from 50 --to 250 --by 100 --kerf 3".split()  # noqa: SIM905
    own = run(*book, "--pattern", PATTERN, "--json", "--export", "book.pdf")["patterns"]
    assert [entry["value"] for entry in own] == [0, 0, 36]
    assert [e["best_value"] for e in own] == [e["value"] for e in run(*book, "--json")["patterns"]]


def test_every_log_of_a_file_is_sawn_to_the_pattern(run, tmp_path):
    (tmp_path / "logs.csv").write_text(
        "log,top_mm,butt_mm,length_mm,count\nA,250,250,8000,2\nB,170,170,4000,1\n"
    )
    command = "solve", "logs.csv", "prices.csv", "--tree", "all", "--kerf", "3"
    own = run(*command, "--pattern", PATTERN, "--json")
    assert (own["value"], own["best_value"]) == (4 * 36 + 10, run(*command, "--json")["value"])
    total = run(*command, "--pattern", PATTERN).splitlines()[-1].split()
    assert total[-2:] == ["154.00", f"{own['best_value']:.2f}"]
