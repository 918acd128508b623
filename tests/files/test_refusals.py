"""Whatever is in a file, a reader gives a value or an `InputError` that names the file."""

import io
import json
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumberviz import InputError, read_products
from lumberviz.files.projects import read_project
from lumberviz.files.tables.panels import read_outline, read_pieces
from lumberviz.files.tables.workbooks import write_workbook
from lumberviz.files.trees import read_trees
from lumberviz.model import limits
from tests.cases import DATA, EXAMPLES


def workbook(**replaced):
    stream, other = io.BytesIO(), io.BytesIO()
    write_workbook(stream, {"Stem": [["height_m", "diameter_cm"], [0, 30], [4, 20]]})
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(other, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            key = name.rpartition("/")[2].partition(".")[0]
            new.writestr(name, replaced.get(key, old.read(name)))
    return other.getvalue()


HPR = (DATA / "two-stems.hpr").read_bytes()
ENTITY = b'<!DOCTYPE a [<!ENTITY x "yyyy">]><HarvestedProduction>&x;</HarvestedProduction>'
REFUSED = {
    "cut.hpr": (HPR[:900], "damaged or cut short"),
    "entity.hpr": (ENTITY, "entities, which are refused"),
    "deep.hpr": (b"<HarvestedProduction>" + b"<a>" * 10_000, "nested deeper than the limit"),
    "other.hpr": (b"<html></html>", "not a harvested production report"),
    "table.hpr": (b"height_m,diameter_cm\n0,30\n4,20", "is not a StanForD file"),
    "cut.stm": ((DATA / "four-stems.stm").read_bytes()[:75], "cut short"),
    "binary.csv": (bytes(range(256)) * 4, "not text"),
    "picture.csv": (b"\x89PNG\r\n", "not a table but a picture"),
    "text.xlsx": (b"height_m,diameter_cm\n0,30\n4,20", "named as a workbook"),
    "cut.xlsx": (workbook()[:700], "damaged or cut short"),
    "entity.xlsx": (workbook(sheet1=ENTITY), "entities, which are refused"),
    "swollen.xlsx": (workbook(sheet1=b" " * 50_000_001), "unpacks to more than the limit"),
    "metres.csv": (b"height_mm,diameter_mm\n0,300\n14,100", "row 3: .*is the unit right"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_damaged_or_hostile_file_is_refused_with_its_cause(tmp_path, name):
    (tmp_path / name).write_bytes(REFUSED[name][0])
    with pytest.raises(InputError, match=f"{name}.*{REFUSED[name][1]}"):
        read_trees(tmp_path / name)


def test_a_file_above_the_size_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="above the limit of 200 MB"):
        read_products(tmp_path / "huge.csv")


SAMPLES = {
    "stem.csv": (read_trees, (EXAMPLES / "swept-stem.csv").read_bytes()),
    "prices.csv": (read_products, (EXAMPLES / "bandmill-products.csv").read_bytes()[:300]),
    "pieces.csv": (read_pieces, (EXAMPLES / "table3-pieces.csv").read_bytes()),
    "outline.csv": (read_outline, (EXAMPLES / "offcut-outline.csv").read_bytes()),
    "stems.hpr": (read_trees, HPR),
    "stems.stm": (read_trees, (DATA / "four-stems.stm").read_bytes()),
    "stem.xlsx": (read_trees, workbook()),
    "project.lumber": (read_project, (DATA / "version-1.lumber").read_bytes()),
}
TOKENS = [*',;\t\n"-.0~<>/x#½²٣[]{}', "1e999", "nan", "9" * 400, "1/0", "mm", "ft", " per ", "null"]
EDITS = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 12),
        st.sampled_from([token.encode() for token in TOKENS]) | st.binary(max_size=3),
    ),
    min_size=1,
    max_size=4,
)


def read_or_refuse(read, path, data):
    path.write_bytes(data)
    try:
        result = read(path)
    except InputError as error:
        result = path.name in str(error)
    return result


@pytest.mark.parametrize("name", SAMPLES)
@given(edits=EDITS)
def test_a_mangled_file_is_read_or_refused(tmp_path, name, edits):
    read, data = SAMPLES[name]
    for share, length, new in edits:
        place = int(share * len(data))
        data = data[:place] + new + data[place + length :]
    assert read_or_refuse(read, tmp_path / name, data)


def slots(value):
    keys = value if isinstance(value, dict) else range(len(value) * isinstance(value, list))
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


@pytest.mark.parametrize(
    "wrong", [None, "x", -1, 1e300, 10**400, True, [], {}, [[1]], [{}]], ids=str
)
def test_a_project_with_any_one_value_replaced_is_read_or_refused(tmp_path, wrong):
    data = json.loads(SAMPLES["project.lumber"][1])
    for holder, key in list(slots(data)):
        right, holder[key] = holder[key], wrong
        assert read_or_refuse(read_project, tmp_path / "p.lumber", json.dumps(data).encode())
        holder[key] = right
