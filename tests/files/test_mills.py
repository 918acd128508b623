import json
from dataclasses import replace

import pytest

from lumberviz.files import mills
from lumberviz.files.examples import MILL
from lumberviz.files.projects import parse_project, project_text
from lumberviz.model.errors import InputError
from lumberviz.model.mills import BUILT_IN, altered, contradictions, mill_of, on_mill
from lumberviz.model.rules import Rules

BLUE = mill_of("Old Blue", Rules(kerf=2, method="cant", max_cut=500, max_edge=0, blades=7))
HEAD = '{"lumberviz_mill": 1, "name": "A", '


def test_a_saved_mill_is_found_by_its_name_in_any_case(mill_folder):
    mills.save_mill(BLUE)
    assert mills.find_mill("old-blue") == mills.find_mill(next(mill_folder.iterdir())) == BLUE
    assert mills.find_mill("SMALL band mill") == BUILT_IN[0]
    assert mills.find_mill("any mill") is None


def test_mills_are_replaced_renamed_and_deleted_one_at_a_time():
    red, wider = BLUE._replace(name="Old/Blue"), mill_of("old blue", Rules(max_cut=600))
    for mill in (BLUE, red, wider):
        mills.save_mill(mill)
    assert set(mills.saved_mills().mills.values()) == {red, wider}
    with pytest.raises(InputError, match="already"):
        mills.rename_mill("Old/Blue", "Old Blue")
    mills.rename_mill("Old/Blue", "../Red")
    mills.delete_mill("OLD BLUE")
    assert list(mills.saved_mills().mills.values()) == [red._replace(name="../Red")]


@pytest.mark.parametrize("name", ["Gang line", "any mill", "Any"])
def test_built_in_mills_stay_as_they_are(name):
    with pytest.raises(InputError, match="built in"):
        mills.save_mill(BLUE._replace(name=name))
    with pytest.raises(InputError, match="built in"):
        mills.delete_mill(name)


def test_a_file_may_give_its_lengths_with_units(tmp_path):
    (path := tmp_path / "a.mill").write_text(HEAD + '"kerf": "1/8in", "max_edge": "No edger"}')
    assert mills.read_mill(path).rules == Rules(kerf=3.175, max_edge=0)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("kerf,3", "not a lumberviz mill"),
        ('{"lumberviz": 2}', "not a lumberviz mill"),
        ('{"lumberviz_mill": 2}', "newer lumberviz"),
        ('{"lumberviz_mill": 1}', "needs a name"),
        ('{"lumberviz_mill": 1, "name": "a\\u001b[2J"}', "do not print"),
        ('{"lumberviz_mill": 1, "name": "' + "a" * 41 + '"}', "limit of 40"),
        (HEAD + '"kerf": 3', "cut short"),
        (HEAD + '"kerf": 3, "kerf": 4}', "given twice"),
        (HEAD + '"trim": 3}', '"trim" is not something that a mill has'),
        (HEAD + '"kerf": NaN}', "not a finite number"),
        (HEAD + '"kerf": null}', "not a number"),
        (HEAD + '"max_cut": -4}', "is negative"),
        (HEAD + '"blades": 2.5}', "not a whole number"),
        (HEAD + '"blades": true}', "not a number"),
        (HEAD + '"method": ["cant"]}', "one number or a few words"),
        (HEAD + '"method": "chop"}', "not one of"),
        (HEAD + " " * 20_000 + '"kerf": 3}', "limit of 20 kB"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_damaged_file_is_refused_by_name_and_cause(tmp_path, text, cause):
    (path := tmp_path / "a.mill").write_text(text)
    with pytest.raises(InputError, match=cause) as error:
        mills.find_mill(str(path))
    assert error.value.file == str(path)


def test_a_damaged_saved_mill_is_named_and_spoils_no_other(mill_folder):
    mills.save_mill(BLUE)
    (mill_folder / "torn.mill").write_text(HEAD)
    assert mills.find_mill("Old Blue") == BLUE
    with pytest.raises(InputError, match=r'no mill or file "torn".*"Old Blue".*torn\.mill'):
        mills.find_mill("torn")


def test_a_project_keeps_its_mill_and_its_changes_where_that_mill_is_not_saved():
    project = replace(MILL.load(), rules=replace(on_mill(Rules(trim=50), BLUE), max_cut=None))
    text = project_text(project)
    again = parse_project(text.encode(), "p.lumber")
    assert again == project
    assert (json.loads(text)["mill"]["name"], altered(again.rules)) == ("Old Blue", ["max_cut"])


def test_any_mill_lifts_the_limits_and_keeps_the_saw():
    assert on_mill(on_mill(Rules(trim=5), BLUE), None) == Rules(kerf=2, method="cant", trim=5)


def test_limits_that_contradict_each_other_are_both_named():
    assert contradictions(Rules(min_top=400, max_log=300)) == [
        "the least top, 400 mm, is more than the largest log, 300 mm, so no log can be sawn"
    ]
    assert not contradictions(Rules(min_top=300, max_log=300))
    assert not any(contradictions(mill.rules) for mill in BUILT_IN)
