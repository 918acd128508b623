import csv
import json
import subprocess
import sys

import pytest

from lumberviz.cli.main import main
from tests.cases import DATA, EXAMPLES, example
from tests.sawable import check_plan

STEM, PRODUCTS = EXAMPLES / "mill-stem.csv", EXAMPLES / "mill-products.csv"
PIECES = EXAMPLES / "table3-pieces.csv"
COMMANDS = {
    "solve": ["solve", STEM, PRODUCTS],
    "log": ["log", PRODUCTS, "--diameter", "30cm", "--length", "4.8m"],
    "book": ["book", PRODUCTS, "--length", "4.8m", "--from", 100, "--to", 300, "--by", 100],
    "plate": ["plate", PIECES, "--size", "280x280"],
    "shape": ["shape", PIECES, EXAMPLES / "offcut-outline.csv"],
}
STARTS = {
    "png": b"\x89PNG",
    "svg": b"<?xml",
    "pdf": b"%PDF",
    "dxf": b"  0\nSECTION",
    "xlsx": b"PK",
    "json": b'{\n "format": 1',
}


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status
        out, err = capsys.readouterr()
        assert not (status and out)
        return err if status else json.loads(out) if "--json" in arguments else out

    return run


def test_solve_prints_a_sawable_plan_under_the_options(run):
    options = "--kerf 1/8in --crosscut 8 --trim 10cm --bark 5 --wane 10% --method cant".split()  # noqa: SIM905
    plan = run(*COMMANDS["solve"], *options, "--json")
    rules = {"kerf": 3.175, "crosscut": 8, "trim": 100, "bark": 5, "wane": 10, "method": "cant"}
    assert plan["rules"] == rules
    check_plan(plan, *example("mill"), **rules)


def test_the_summary_has_the_value_and_the_rules_in_force(run):
    summary = run(*COMMANDS["solve"], "--kerf", "2.2mm", "--currency", "€")
    assert "€342.80" in summary
    assert "kerf 2.2 mm" in summary


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_exports_every_kind_of_file(run, tmp_path, command):
    exports = [word for kind in [*STARTS, "csv"] for word in ("--export", tmp_path / f"a.{kind}")]
    result = run(*COMMANDS[command], *exports, "--json")
    for kind, start in STARTS.items():
        assert (tmp_path / f"a.{kind}").read_bytes().startswith(start), kind
    assert json.loads((tmp_path / "a.json").read_text()) == result
    rows = csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    total = sum(part["value"] for part in result.get("patterns", [result]))
    assert sum(float(row["value"]) for row in rows) == pytest.approx(total)
    assert total > 0


@pytest.mark.parametrize("command", ["solve", "log", "plate", "shape"])
def test_a_saved_project_solves_to_the_same_result(run, tmp_path, command):
    first = run(*COMMANDS[command], "--kerf", 3, "--save", tmp_path / "p.lumber", "--json")
    assert run("solve", tmp_path / "p.lumber", "--json") == first


def test_a_log_is_worth_its_entry_in_the_book(run):
    entry = run(*COMMANDS["book"], "--json")["patterns"][-1]
    assert (entry["diameter_mm"], entry["value"]) == (300, run(*COMMANDS["log"], "--json")["value"])


def test_all_trees_are_solved_and_a_bad_one_is_reported(run):
    batch = run("solve", DATA / "four-stems.stm", PRODUCTS, "--tree", "all", "--json")
    *good, bad = batch["trees"]
    assert batch["value"] == pytest.approx(sum(tree["value"] for tree in good))
    assert "neither a profile nor logs" in bad["error"]
    one = run("solve", DATA / "four-stems.stm", PRODUCTS, "--tree", 2, "--json")
    assert good[1] == {"tree": "2", **one}


def test_paper_prints_both_tables_and_why_one_differs(run):
    text = run("paper")
    assert all(part in text for part in ("Table 2", "Table 4", "908.35", "cannot be matched"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.csv", PRODUCTS], "missing.csv: there is no such file"),
        (["solve", PRODUCTS, STEM], "mill-products.csv, row 1: "),
        (["solve", STEM], "a price list must follow"),
        (["solve", DATA / "two-stems.hpr", PRODUCTS], "choose with --tree: 1, 2, or all"),
        ([*COMMANDS["solve"], "--trim", "-5mm"], "--trim: trim -5 mm is negative"),
        ([*COMMANDS["solve"], "--grid", "0.0001mm"], "below the limit of 0.01 mm"),
        ([*COMMANDS["solve"], "--export", "a.doc"], 'the extension ".doc" is unknown'),
        ([*COMMANDS["solve"], "--export", "nowhere/a.png"], 'there is no folder "nowhere"'),
        (["plate", PIECES, "--size", "280"], "not a length and a width"),
        (["log", PRODUCTS], "--length"),
        (["slove"], "the commands are"),
    ],
)
def test_bad_input_ends_with_status_2_and_one_message(run, arguments, message):
    (line,) = run(*arguments, status=2).splitlines()
    assert message in line


@pytest.mark.parametrize(
    ("script", "unloaded"),
    [
        ("import lumberviz; lumberviz.solve, lumberviz.read_stem", "PySide6 matplotlib"),
        ("from lumberviz.cli.main import main; main(['solve'])", "PySide6 matplotlib numba numpy"),
    ],
)
def test_nothing_heavy_is_loaded_before_it_is_needed(script, unloaded):
    command = [sys.executable, "-c", f"{script}; import sys; print(*sys.modules)"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "lumberviz" in loaded
    assert not set(loaded) & set(unloaded.split())
