"""Tables with cells and bytes changed at random give a result or an `InputError`, nothing else."""

import io
import json
import random
import zipfile

import pytest

from lumberviz import InputError, read_products
from lumberviz.files.projects import read_project
from lumberviz.files.tables.panels import read_outline, read_pieces
from lumberviz.files.tables.workbooks import write_workbook
from lumberviz.files.trees import read_trees
from tests.cases import DATA, EXAMPLES

ROUNDS = 40
TYPED = DATA / "typed"
TREES = ("aligned-stem.txt", "wide-taper.csv", "row-for-each-log.csv", "scale-ticket.csv")
SAMPLES = {
    **{
        path.name: (read_trees if path.name in TREES else read_products, path.read_bytes())
        for path in sorted(TYPED.glob("*.*"))
        if path.name not in ("README.md", "expected.csv")
    },
    "logs.csv": (
        read_trees,
        b"log,top_cm,butt_cm,length_m,count,species,cost,sweep_mm\nA,20,24,4,3,oak,9,30\nB,30,,5,1",
    ),
    "shares.csv": (read_trees, b"Tree,DBH,Height (m),d 10% (cm),d 50% (cm)\na,40,20,40,25"),
    "stem.csv": (read_trees, (EXAMPLES / "swept-stem.csv").read_bytes()),
    "pieces.csv": (read_pieces, (EXAMPLES / "table3-pieces.csv").read_bytes()),
    "outline.csv": (read_outline, (EXAMPLES / "offcut-outline.csv").read_bytes()),
    "project.lumber": (read_project, (DATA / "version-1.lumber").read_bytes()),
}
CELLS = [
    *("", " ", "0", "-1", "1e999", "1e308", "1e-320", "nan", "inf", "9" * 400, "1/0", "1,250", "½"),
    *("²", "٣", "x", "2x", "2x4x", "0x0x0", "8-", "16-8", "1-1e9", "4/4", "RW", '6"+', "1' 1/0\""),
    *("%", "20%", "$", "$/", "per", "Call", "Total", "#", '"', "mm", "ft", "é", "\n", "  ", "\t"),
    *("2026-05-04", "4-May", "5/4/2026"),
    *("top", "length_m", "height", "count", "species", "size", "price", "d 0 m", "dbh", "tree"),
]


def with_other_bytes(data, chance):
    for _ in range(chance.randint(1, 4)):
        place = chance.randrange(len(data) + 1)
        new = chance.choice([chance.randbytes(chance.randrange(4)), chance.choice(CELLS).encode()])
        data = data[:place] + new + data[place + chance.choice([0, 1, 1, 3, 12]) :]
    return data


def with_other_cells(data, chance):
    rows = [line.split(",") for line in data.decode("latin-1").splitlines()]
    for _ in range(chance.randint(1, 3)):
        row = chance.choice(rows)
        place = chance.randrange(len(row) + 1)
        new = chance.choice([CELLS, CELLS, chance.choice(rows) or CELLS])
        row[place : place + chance.choice([0, 1, 1, 1, 9])] = [chance.choice(new)]
    if chance.random() < 0.1:
        del rows[chance.randrange(len(rows)) :]
    return rows


def with_other_xml(data, chance):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            pieces = old.read(name).split(b'"')
            if "sheet" in name and chance.random() < 0.7:
                value = chance.choice([b"0", b"-1", b"A0", b"Z9:A1", b"99999999", b"s", b"", b"1"])
                pieces[chance.randrange(1, len(pieces), 2)] = value
            new.writestr(name, b'"'.join(pieces))
    return stream.getvalue()


def with_other_value(data, chance):
    holder = project = json.loads(data)
    while True:
        key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (holder[key] and isinstance(holder[key], dict | list)) or chance.random() < 0.2:
            holder[key] = chance.choice([None, -1, 1e308, 0, [], {}, [None], chance.choice(CELLS)])
            return json.dumps(project).encode()
        holder = holder[key]


def as_workbook(rows):
    def typed(cell):
        return float(cell) if cell.replace(".", "", 1).isdecimal() and len(cell) < 20 else cell

    stream = io.BytesIO()
    write_workbook(stream, {"Sheet": [[typed(cell) for cell in row] for row in rows]})
    return stream.getvalue()


def mutated(name, data, chance):
    luck = chance.random()
    if luck < 0.3:
        return with_other_bytes(data, chance)
    if name.endswith((".xlsx", ".lumber")):
        return (with_other_xml if name.endswith(".xlsx") else with_other_value)(data, chance)
    rows = with_other_cells(data, chance)
    return as_workbook(rows) if luck > 0.95 else "\n".join(map(",".join, rows)).encode()


@pytest.mark.parametrize("name", SAMPLES)
def test_a_mutated_file_is_read_or_refused_by_name(tmp_path, name):
    (read, data), path, chance = SAMPLES[name], tmp_path / name, random.Random(name)
    for _ in range(ROUNDS):
        path.write_bytes(changed := mutated(name, data, chance))
        try:
            told = bool(read(path))
        except InputError as error:
            told = name in str(error)
        assert told, changed
