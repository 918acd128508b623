"""Files as the trade writes them give what their clean tables give, or name the cause."""

import csv
import json
import shlex

import pytest

from lumberviz.cli.main import main
from tests.cases import DATA, EXAMPLES

TYPED = DATA / "typed"
TRIALS = list(csv.DictReader((TYPED / "expected.csv").read_text("utf-8").splitlines()))


@pytest.mark.parametrize("trial", TRIALS, ids=lambda trial: f"{trial['file']} {trial['options']}")
def test_a_typed_file_equals_its_clean_table_or_names_the_cause(capsys, trial):
    def run(name, options):
        files = [TYPED / name, EXAMPLES / "mill-products.csv"]
        if trial["role"] == "products":
            files = [EXAMPLES / "bandmill-stem.csv", TYPED / name]
        every = ["--tree", "all"] * (trial["role"] == "trees")
        status = main(["solve", *map(str, files), "--json", *every, *options])
        out, err = capsys.readouterr()
        return status, status or json.loads(out)["value"], err

    options = shlex.split(trial["options"])
    status, value, said = run(trial["file"], options)
    assert trial["says"].lower() in said.lower()
    assert {0: "same", 2: "asks"}[status] in trial["outcome"], said
    if status == 0:
        clean = run(trial["clean"], [] if "--column" in options else options)
        assert value == pytest.approx(clean[1])
        assert value > 0


def test_a_taper_gives_logs_their_butts_and_a_count_is_in_the_totals(capsys, tmp_path):
    (tmp_path / "logs.csv").write_text("top_mm,length_m,count\n200,4.2,3\n")
    files = [tmp_path / "logs.csv", EXAMPLES / "mill-products.csv", "--save", tmp_path / "p.lumber"]
    assert main(["solve", *map(str, files), "--tree", "all", "--taper", "10", "--json"]) == 0
    whole = json.loads(capsys.readouterr().out)
    assert whole["value"] == pytest.approx(3 * whole["trees"][0]["value"])
    (tree,) = json.loads((tmp_path / "p.lumber").read_text("utf-8"))["trees"]
    assert (tree["diameters"], tree["count"]) == ([242, 200], 3)
