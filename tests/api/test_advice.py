import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest

import lumberviz
from lumberviz import InputError, export
from lumberviz.cli.main import main
from tests.cases import DATA, EXAMPLES


@pytest.fixture(scope="module")
def plan(stem, products):
    return lumberviz.solve(stem, products)


def test_a_misspelt_keyword_is_named(stem, products, plan):
    with pytest.raises(TypeError, match="no rule 'kref'"):
        lumberviz.solve(stem, products, kref=2)
    with pytest.raises(TypeError, match="no rule 'patterns'"):
        lumberviz.solve(stem, products, patterns="3*50")
    with pytest.raises(TypeError, match="no keyword 'titel'"):
        export(plan, "a.png", titel="A")


@pytest.mark.parametrize(
    ("table", "columns", "python", "typed"),
    [
        ("h i,di\n0,30\n9,10", {}, "columns={'height': 'HEADER:UNIT'", "--column height=HEADER:"),
        ("h,d\n0,30\n9,10", {"height": "h:ell"}, "columns={'height': 'h:ell'}", "--column height="),
        ("length_m,diameter_cm\n3,30\n4,25", {}, "say columns={'top': ", "say --column top="),
        ((DATA / "two-stems.hpr").read_text("utf-8"), {}, "tree='1': 1, 2", "--tree: 1, 2, or all"),
    ],
    ids=["columns", "unit", "logs or a stem", "tree"],
)
def test_a_reader_advises_each_caller_in_its_own_terms(table, columns, python, typed, capsys):
    Path("stem").write_text(table, "utf-8")
    with pytest.raises(InputError, match=re.escape(python)) as raised:
        lumberviz.read_stem("stem", columns=columns)
    assert "--" not in str(raised.value)
    options = [f"--column={name}={text}" for name, text in columns.items()]
    assert main(["solve", "stem", str(EXAMPLES / "mill-products.csv"), *options]) == 2
    assert typed in capsys.readouterr().err


def test_a_stem_that_needs_a_species_is_told_the_keyword(stem, products):
    listed = [replace(products[0], species="oak"), replace(products[1], species="ash")]
    with pytest.raises(InputError, match='with species="NAME"'):
        lumberviz.solve(stem, listed)


@pytest.mark.parametrize(
    ("file", "keywords", "said"),
    [
        ("a.png", {"picture": "comparison"}, 'picture="comparison" needs a .* against="FILE"'),
        ("a.png", {"picture": "template"}, 'picture="template" needs a .pdf'),
        ("a.png", {"picture": "sketch"}, "picture: invalid choice: 'sketch' .*exploded"),
        ("a.gif", {}, "needs a plan, with a picture of exploded"),
        ("a.png", {"picture": "section", "log": 9}, "no log=9 in the plan, .* count from 0"),
        ("a.png", {"picture": "section", "log": -1}, "log=-1 is no log's number"),
        ("a.png", {"picture": "game", "cuts": [9000]}, "^cuts has 9"),
        ("a.png", {"figure_width": 1}, "^figure_width"),
        ("a.png", {"type_size": 5}, "^type_size must"),
        ("a.png", {"wood": "oak"}, "wood takes True or False"),
        ("a.png", {"palette": False}, "palette takes a value"),
        ("a.png", {"dpi": 5000}, "not from 50 to 1200"),
    ],
)
def test_a_refused_export_names_keywords(plan, file, keywords, said):
    with pytest.raises(InputError, match=said) as raised:
        export(plan, file, **keywords)
    assert "--" not in str(raised.value)
    assert not Path(file).exists()


def test_keywords_that_have_no_effect_are_told(plan, caplog):
    export(plan, "a.csv", figure_width=85, wood=False, dpi=300, labels=False)
    told = {message.partition(" has no effect")[0] for message in caplog.messages}
    assert told == {"figure_width", "wood=False", "dpi", "labels"}


def test_below_the_command_line_an_option_is_named_only_for_the_command_line():
    def texts(node):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value
        spared = isinstance(node, ast.keyword) and node.arg == "command_line"
        if not spared and getattr(node, "name", "") != "_as_options":
            for child in ast.iter_child_nodes(node):
                yield from texts(child)

    package = Path(lumberviz.__file__).parent
    found = [
        (path.name, text)
        for folder in ("model", "reports", "files", "solver", "studies", "figures")
        for path in (package / folder).rglob("*.py")
        for text in texts(ast.parse(path.read_text("utf-8")))
        if re.search(r"--[a-z]", text)
    ]
    assert found == []
