import json
from dataclasses import replace

import pytest

from lumberviz import InputError
from lumberviz.files.projects import parse_project, project_text, read_project
from lumberviz.model.patterns.pattern import OwnPattern, Strip
from lumberviz.model.patterns.pattern_text import parse_pattern
from lumberviz.model.pins import BoardPin
from tests.cases import DATA

FACE = Strip(0, 100, (BoardPin("2×4", 3000, 0, 3.175, 100, 25),), shoulder=0.0)
PROJECT = replace(
    read_project(DATA / "version-1.lumber"),
    patterns=(
        parse_pattern("25, 150(2*50)", 3.175, "Grandfather's"),
        OwnPattern("Around", (FACE,), (1.5, -2)),
        OwnPattern("Empty"),
    ),
)


def test_patterns_are_saved_whole():
    assert parse_project(project_text(PROJECT).encode(), "p.lumber") == PROJECT


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"name": "Around"}, 'already a pattern called "Around"'),
        ({"name": 7}, "pattern 1: name must be text"),
        ({"name": "x" * 81}, "at most 80"),
        ({"offset": [0]}, "pattern 1: this is not in the form"),
        ({"offset": [0, float("nan")]}, "not a finite number"),
        ({"strips": None}, "list of strips is missing"),
        ({"strips": [{"x": "0", "dx": 25}]}, "not a number"),
        ({"strips": [{"x": 0, "dx": -25}]}, "negative"),
        ({"strips": [{"x": 0, "dx": 25, "cant": "no"}]}, "strip 1: cant must be true or false"),
        ({"strips": [{"x": 0, "dx": 25, "colour": 1}]}, '"colour" is not something'),
        ({"strips": [{"x": 0, "dx": 25, "boards": [{"x": 0}]}]}, "strip 1: board 1"),
        ({"strips": [{"x": 0, "dx": 25, "layers": [{"y": 0, "dy": 5}]}]}, "only a cant"),
        ({"strips": [{"x": 0, "dx": 25}] * 2001}, "above the limit of 2,000"),
    ],
)
def test_a_damaged_pattern_is_refused_with_its_place(change, cause):
    data = json.loads(project_text(PROJECT))
    data["patterns"][0] |= change
    with pytest.raises(InputError, match=f"p.lumber: .*{cause}"):
        parse_project(json.dumps(data).encode(), "p.lumber")
