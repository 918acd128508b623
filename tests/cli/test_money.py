import json
import math
from pathlib import Path

import openpyxl
import pytest

import lumberviz
from lumberviz.cli.main import main

BOOK = "book prices.csv --length 4.2m --from 150 --to 250 --by 50"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("prices.csv").write_text(
        "name,thickness_mm,width_mm,length_mm,value\n"
        "long,50,100,4200,10\nshort,50,100,3600,8\nboard,25,75,4200,3\n"
    )
    Path("logs.csv").write_text("top_mm,length_m,count,cost\n150,4.2,3,5\n250,4.2,2,\n")

    def run(line, status=0):
        assert main(line.split()) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in line else out

    return run


def test_a_taper_lowers_recovery_and_is_stated_everywhere(run):
    plain, tapered = run(f"{BOOK} --json"), run(f"{BOOK} --taper 10 --json")
    assert (plain["taper_mm_per_m"], tapered["taper_mm_per_m"]) == (0, 10)
    first, other = plain["patterns"][0], tapered["patterns"][0]
    swell = (150**2 + 150 * 192 + 192**2) / 3 / 150**2
    assert other["recovery"] == pytest.approx(first["recovery"] / swell, abs=1e-5)
    assert "no taper (cylinders)" in run(BOOK)
    assert "10 mm of taper per metre" in run(f"{BOOK} --taper 10 --export b.dxf --export b.csv")
    assert "10 mm of taper" in Path("b.dxf").read_text()
    assert "taper_mm_per_m" in Path("b.csv").read_text()
    products = lumberviz.read_products("prices.csv")
    plans = lumberviz.pattern_book(products, length=4200, diameters=[150, 200, 250], taper=10)
    recoveries = [entry["recovery"] for entry in tapered["patterns"]]
    assert [plan.recovery for plan in plans] == pytest.approx(recoveries, abs=1e-6)


def test_a_trim_that_shortens_the_boards_is_told_with_the_length_that_would_do(run):
    said = "logs of 4.2 m give boards of 3.6 m at most. Boards of 4.2 m need logs of 4.3 m."
    assert said in run(f"{BOOK} --trim 100")
    assert "need logs" not in run(f"{BOOK} --trim 100 --length 4.3m")


def test_a_log_bought_at_its_break_even_price_leaves_nothing(run):
    log = "log prices.csv --diameter 200 --length 4.2m --log-cost-per m3 --log-cost"
    plan = run(f"{log} 60 --json --export p.xlsx --save p.lumber")
    assert plan["margin"] == pytest.approx(plan["value"] - 60 * math.pi * 0.01 * 4.2)
    assert run(f"{log} {plan['break_even']} --json")["margin"] == pytest.approx(0, abs=1e-5)
    assert openpyxl.load_workbook("p.xlsx")["Margin"]["C2"].value == plan["margin"]
    assert f"Margin {plan['margin']:.2f}" in run("solve p.lumber")
    book = run(f"{BOOK} --log-cost 60 --log-cost-per m3 --json")
    assert book["patterns"][1]["break_even"] == plan["break_even"]


def test_logs_keep_their_own_costs_and_the_rest_take_the_price(run):
    whole = run("solve logs.csv prices.csv --tree all --log-cost 20 --json --export t.csv")
    assert (whole["log_cost"], whole["margin"]) == (55, whole["value"] - 55)
    assert "break_even" in Path("t.csv").read_text()
    assert "Margin" in run("solve logs.csv prices.csv --tree all")


def test_classes_are_found_for_a_table_and_exported(run):
    exports = " ".join(f"--export c.{kind}" for kind in ("xlsx", "dxf", "pdf"))
    found = run(f"book prices.csv --logs logs.csv --classes 2 --json {exports}")
    assert [(c["from_mm"], c["logs"]) for c in found["classes"]] == [(150, 3), (250, 2)]
    assert found["loss"] == 0
    assert openpyxl.load_workbook("c.xlsx")["Classes"]["D2"].value == 3
    assert "1 class loses" in run(f"{BOOK} --classes 1")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("book prices.csv --length 4m", "required: --from, --to, --by"),
        ("book prices.csv --logs logs.csv", "needs --classes"),
        ("book prices.csv --logs logs.csv --classes 2 --export logs.csv", "overwrite"),
        (f"{BOOK} --classes 0", "from 1 to 40"),
        (f"{BOOK} --taper 900", "taper 900"),
        (f"{BOOK} --log-cost-per m3", "needs a --log-cost"),
        (f"{BOOK} --log-cost 5 --log-cost-per cord", "not one of piece, m3"),
    ],
)
def test_senseless_options_are_refused(run, line, cause):
    assert cause in run(line, 2)


def test_a_bare_chip_price_is_per_cubic_metre_in_any_units_and_is_shown_in_them(run):
    log = "log prices.csv --length 4.2m --diameter 200 --units imperial --chips"
    bare, named = (run(f"{log} {price} --json") for price in ("35.314667", "1/ft3"))
    left = bare["stem_volume_m3"] - bare["lumber_volume_m3"]
    assert bare["chips_value"] == pytest.approx(35.314667 * left)
    assert named["chips_value"] == pytest.approx(bare["chips_value"])
    assert "chips 1.13 per ft³" in run(f"{log} 40")
    assert "chips 0.50 per m³" in run(f"{log.replace('imperial', 'metric')} 1/2/m³")
    assert 'not per "cord"' in run(f"{log} 90/cord", status=2)
