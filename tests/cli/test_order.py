import json
import signal
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

import lumberviz
from lumberviz.cli import order
from lumberviz.cli.main import main
from lumberviz.files.projects import read_project, save_project
from lumberviz.model.orders.order import Tick
from tests.cases import DATA

ORDER = "order logs.csv order.csv --kerf 3 --trim 100"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("order.csv").write_text(
        "name,thickness_mm,width_mm,length_mm,value,wanted,most\n"
        "post,150,150,3000,7.77,2,2\nboard,25,100,3000,3,,\n"
    )
    Path("logs.csv").write_text(
        "log,top_mm,butt_mm,length_m,count\nA,230,250,3.1,3\nB,300,320,3.1,1"
    )

    def run(line, status=0):
        assert main(line.split()) == status
        out, run.said = capsys.readouterr()
        return json.loads(out) if "--json" in line and not status else out

    return run


def test_the_command_and_python_fill_an_order_alike(run):
    data = run(f"{ORDER} --json")
    assert (data["products"][0]["made"], data["products"][0]["missing"], run.said) == (2, 0, "")
    logs, products = lumberviz.read_logs("logs.csv"), lumberviz.read_products("order.csv")
    plan = lumberviz.fill_order(logs, products, kerf=3, trim="100mm")
    assert json.loads(json.dumps(plan.to_dict())) == data


def test_a_saved_order_keeps_its_goal_and_its_cap(run):
    data = run(f"{ORDER} --goal wood --patterns 1 --save job.lumber --json")
    assert [(sawing["log"], sawing["count"]) for sawing in data["sawings"]] == [("A", 2)]
    assert run("order job.lumber --json") == data
    other = run("order job.lumber --goal value --patterns none --json")
    assert "The saved plan has been beaten" in other.pop("notes")[0]
    assert other == run(f"{ORDER} --json")


def test_a_begun_job_warns_of_its_old_sheets_in_the_command_and_in_python(run):
    run(f"{ORDER} --save job.lumber")
    project = read_project("job.lumber")
    sheet = project.in_hand.sheets[0]
    job = project.job.with_tick(Tick.of(sheet.tree, sheet.logs))
    save_project(replace(project, job=job, rules=replace(project.rules, kerf=4)), "job.lumber")
    number = dict(project.in_hand.issued)["B"]
    for _ in ("planned again", "saved and opened"):
        notes = lumberviz.open_project("job.lumber").fill_order().notes
        assert f"{number} for B" in notes[0]
        assert run("order job.lumber --save job.lumber --json")["notes"] == list(notes)


def test_a_cut_list_with_no_prices_takes_the_least_wood(run):
    Path("order.csv").write_text("Qty,Size\n2,150x150x3000\n")
    out = run(ORDER)
    assert "The order is filled: 2 pieces" in out
    assert "Left unsawn: A, B." in out
    assert "the goal is wood" in run.said


def test_an_order_that_is_short_says_why(run):
    Path("order.csv").write_text("Name,Qty,Size\nbeam,1,150x150x6000\n")
    assert "beam: 1 missing, as no log is long enough. 1 more log, 6.1 m long" in run(ORDER)
    [short] = run(f"{ORDER} --json")["shortfalls"]
    assert short["further"] == {"count": 1, "length_mm": 6100, "top_mm": 220}


def test_a_harvester_file_is_bucked_to_an_order(run):
    data = run(f"order {DATA / 'two-stems.hpr'} order.csv --goal wood --json")
    assert (data["products"][0]["made"] >= 2, len(data["sawings"])) == (True, 1)


@pytest.mark.parametrize(
    "line",
    [
        "solve logs.csv order.csv --tree A",
        "solve logs.csv order.csv --tree all",
        "log order.csv --diameter 230 --length 3m",
        "book order.csv --length 3m --from 200 --to 250 --by 50",
    ],
)
def test_other_commands_ignore_quantities_and_say_so(run, line):
    ordered = run(f"{line} --json")
    assert run.said.count("quantities are not used") == 1
    Path("order.csv").write_text(Path("order.csv").read_text().replace(",2,2", ",,"))
    assert run(f"{line} --json") == ordered
    assert "quantities" not in run.said


def test_a_book_in_python_says_once_that_it_ignores_quantities(run, caplog):
    lumberviz.pattern_book(lumberviz.read_products("order.csv"), length=3000, diameters=[200, 250])
    assert caplog.text.count("quantities are not used") == 1


def test_prices_can_be_left_off_the_sheets(run):
    def cells(name):
        return [
            cell for sheet in openpyxl.load_workbook(name) for row in sheet.values for cell in row
        ]

    run(f"{ORDER} --export with.xlsx --bill bill.json")
    run(f"{ORDER} --export without.xlsx --no-prices")
    assert 15.54 in cells("with.xlsx")
    assert not {7.77, 15.54} & set(cells("without.xlsx"))
    assert json.loads(Path("bill.json").read_text())["amount"] == 15.54


def test_ctrl_c_gives_the_best_plan_so_far(run, monkeypatch, request):
    # A test run that was started in the background ignores Ctrl+C.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, inherited))

    def interrupted(*question, earlier, cancelled, progress):
        def once(done, plan):
            if plan and not cancelled():
                signal.raise_signal(signal.SIGINT)

        return fill_order(*question, cancelled=cancelled, progress=once)

    fill_order, usual = order.fill_order, signal.getsignal(signal.SIGINT)
    monkeypatch.setattr(order, "fill_order", interrupted)
    data = run(f"{ORDER} --json")
    assert (data["final"], bool(data["sawings"])) == (False, True)
    assert "stopped early" in run.said
    assert signal.getsignal(signal.SIGINT) is usual


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--patterns 0", "patterns 0 is not a whole number from 1"),
        ("--patterns 2.5", "patterns 2.5 is not a whole number"),
        ("--goal speed", "invalid choice"),
        ("--export job.dxf", 'the extension ".dxf" is unknown'),
        ("--export order.csv", "would overwrite the input"),
        ("--hours 3", "needs a --bill"),
    ],
)
def test_a_bad_option_is_refused(run, options, message):
    assert run(f"{ORDER} {options}", 2) == ""
    assert message in run.said


def test_prices_can_be_left_off_a_table_of_trees(run):
    run("solve logs.csv order.csv --tree all --no-prices --export t.csv --export t.json")
    for name in ("t.csv", "t.json"):
        assert "value" not in Path(name).read_text().lower()
        assert "_m3" in Path(name).read_text().lower()
