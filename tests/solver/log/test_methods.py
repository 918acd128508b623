"""The check of plans allows each method its own patterns, and no others."""

import re
from pathlib import Path

import pytest

import lumberviz
from lumberviz import Product
from lumberviz.model.rules import METHODS
from tests.sawable import check_pattern

PRODUCTS = {
    "board": Product("board", 20, 60, 1000, 1),
    "twin": Product("twin", 20, 60, 1000, 1),
    "wide": Product("wide", 20, 200, 1000, 1),
    "slab": Product("slab", 20, 60, 1000, 1, kind="slab"),
}


def upright(x, y, name="board"):
    return {"product": name, "x_mm": x, "y_mm": y, "dx_mm": 20, "dy_mm": PRODUCTS[name].width}


def flat(x, y, name="board"):
    return upright(x, y, name) | {"dx_mm": PRODUCTS[name].width, "dy_mm": 20}


def methods_for(boards, **rules):
    allowed = []
    for method in METHODS:
        try:
            check_pattern(boards, PRODUCTS, {"kerf": 4, "edger_kerf": 2, "method": method} | rules)
        except AssertionError:
            continue
        allowed.append(method)
    return " ".join(allowed)


ALL, TURNED = "free live cant around quarter", "free cant around"
PATTERNS = {
    "live flitches": ([upright(0, 0), upright(0, 62), upright(24, 9, "slab")], ALL),
    "flitches an edger kerf apart": ([upright(0, 0), upright(22, 0)], ""),
    "staggered upright boards": ([upright(0, 0), upright(5, 62)], "free"),
    "upright and flat in one flitch": ([flat(0, 0), upright(0, 24)], "free"),
    "a cant between flitches": ([upright(0, 0), flat(24, 0), flat(30, 24), upright(94, 0)], TURNED),
    "a cant with boards far apart": ([flat(0, 0), flat(100, 24)], TURNED + " quarter"),
    "a cant with the edger's kerf": ([flat(0, 0), flat(0, 22)], "free"),
    "two cants": ([flat(0, 0), flat(64, 0)], "free quarter"),
    "a flitch between cants": ([flat(0, 0), upright(64, 0), flat(88, 0)], "free quarter"),
    "a flat slab": ([flat(0, 0, "slab")], ""),
    "a slab that shares its flitch": ([upright(0, 0, "slab"), upright(0, 64)], ""),
    "an overhanging second face": (
        [upright(0, 0), flat(24, 0), flat(0, 64, "wide"), upright(204, 30)],
        "around",
    ),
    "a second face with no cant": ([upright(0, 0), upright(24, 0), flat(0, 64)], "around"),
    "a second face too near": ([upright(0, 0), upright(24, 0), flat(0, 62)], ""),
    "an overhanging fourth face": ([upright(0, 24), upright(24, 24), flat(0, 0)], ""),
    "a flitch right of the cant and under the shoulder": (
        [flat(0, 0), upright(64, 0), flat(0, 64, "wide")],
        "",
    ),
}


@pytest.mark.parametrize("name", PATTERNS)
def test_a_pattern_passes_for_exactly_the_methods_that_can_saw_it(name):
    boards, methods = PATTERNS[name]
    assert methods_for(boards) == methods


def test_a_symmetric_pattern_mirrors_its_products_as_well_as_its_places():
    assert methods_for([upright(-22, -30), upright(2, -30)], symmetric=True) == ALL
    assert not methods_for([upright(-22, -30), upright(2, -30, "twin")], symmetric=True)
    assert not methods_for([upright(-22, -29), upright(2, -29)], symmetric=True)


def test_no_code_tells_a_method_by_its_name():
    names = "|".join(METHODS)
    by_name = re.compile(rf'method\s*(==|!=|in)\s*[(\[{{]?"({names})"')
    sources = Path(lumberviz.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if by_name.search(path.read_text("utf-8"))] == []
