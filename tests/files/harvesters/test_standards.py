import io
import random
import re
import zipfile

import pytest

from lumberviz import InputError
from lumberviz.files.harvesters import harvester_trees
from lumberviz.files.harvesters.profiles import FITTED
from lumberviz.files.trees import read_trees
from lumberviz.model import limits
from lumberviz.model.remarks import listening

PROFILE = """<StemDiameters><DiameterValue diameterPosition="0">400</DiameterValue>
<DiameterValue diameterPosition="1000">200</DiameterValue></StemDiameters>"""
LOG = """<Log><LogMeasurement><LogDiameter logDiameterCategory="Butt ob">400</LogDiameter>
<LogDiameter logDiameterCategory="Top ob">280</LogDiameter><LogLength>500</LogLength>
</LogMeasurement></Log>"""
PARAMETERS = """<SwedishZacco><ConstantA>3</ConstantA><FactorB>0.04</FactorB></SwedishZacco>
<German><BarkDeduction lowerDiameterLimit="300">20</BarkDeduction>
<BarkDeduction lowerDiameterLimit="0">10</BarkDeduction></German>
<Skogforsk2004ScotsPine><Latitude>60</Latitude></Skogforsk2004ScotsPine>"""
TOP_DOWN = (
    "110 1 2~291 5 150 240~293 5 300 400~372 5 1 2~373 3 187 330 286~373 5 170 300 260~"
    "374 5 100 50 250~"
)
BUTT_FIRST = "110 1 2~291 5 240 150~293 5 400 300~372 5 2 1~373 5 300 260 170~374 5 50 250 100~"
CONTROLLED = {0: 300, 500: 300, 2500: 260, 4000: 240, 5000: 170, 7000: 150}


def hpr(body=PROFILE, category="Swedish Zacco", tag="SingleTreeProcessedStem", stems=1):
    stem = f"<Stem><SpeciesGroupKey>7</SpeciesGroupKey><{tag}><DBH>310</DBH>{body}</{tag}></Stem>"
    return f"""<HarvestedProduction><Machine><SpeciesGroupDefinition>
    <SpeciesGroupName>Mänty</SpeciesGroupName><DBHHeight>110</DBHHeight>
    <BarkFunction barkFunctionCategory="{category}">{PARAMETERS}</BarkFunction>
    <SpeciesGroupKey>7</SpeciesGroupKey></SpeciesGroupDefinition>{stem * stems}
    </Machine></HarvestedProduction>""".encode()


def classic(stems, header="", kind="KTR", encoding="latin-1"):
    return f"1 2 \n{kind}~120 1 \nTall\nLärk~{header}{stems}".encode(encoding)


def typed(kind):
    header = (
        "112 2 1 2~113 1 100 100 300 400~113 2 0 300 0~113 3 500 2000 1000~113 4 6000000~"
        f"113 7 1 {kind}~269 2 1000~"
    )
    return classic("110 1 2~273 1 400 200~281 1 310~", header, "STM")


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, method)
    return stream.getvalue()


def read(data, name="made-up"):
    with listening() as heard:
        trees = harvester_trees(name, data)
    return trees, "\n".join(remark.text for remark in heard)


def profile(data):
    stem = read(data)[0][0].sound_stem()
    return dict(zip(stem.heights, stem.diameters, strict=True))


def test_a_control_stem_stands_on_its_butt_whichever_way_its_logs_are_listed():
    assert profile(classic(TOP_DOWN)) == profile(classic(BUTT_FIRST)) == CONTROLLED
    assert "from the top of the tree down" in read(classic(TOP_DOWN))[1]
    assert "from the top" not in read(classic(BUTT_FIRST))[1]


def test_the_callipers_diameters_are_named_if_unused_and_used_if_alone():
    assert "calliper diameters are not used" in (said := read(classic(TOP_DOWN))[1])
    assert "+10.0%" in said
    assert profile(classic(BUTT_FIRST.replace(" 5 ", " 3 "))) == CONTROLLED


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [("372 5 2 1", "372 5 2 2", "do not agree"), ("50 250", "50 450", "outside its log of 400")],
)
def test_control_diameters_that_cannot_be_placed_are_refused(right, wrong, cause):
    assert cause in read(classic(BUTT_FIRST.replace(right, wrong)))[0][0].note


def test_a_stem_from_its_logs_has_its_breast_height_diameter():
    assert profile(hpr(LOG)) == {0: 400, 1100: 310, 5000: 280}
    logs = "110 1 2~281 1 310~291 5 280~293 5 500~"
    assert profile(classic(logs, "500 1 120 130~")) == {0: 310, 1300: 310, 5000: 280}
    assert "taken to be 1.2 m above the cut" in read(classic(logs))[1]
    assert profile(hpr()) == {0: 400, 10_000: 200}


def test_a_stem_has_the_name_of_its_species():
    files = [
        hpr(),
        classic(BUTT_FIRST),
        classic(BUTT_FIRST, encoding="utf-8").replace(b"\n", b"\r\n"),
        classic(BUTT_FIRST + "120 2 \nEk~"),
        classic(BUTT_FIRST.replace("110 1 2", "110 1 3")),
    ]
    assert [read(data)[0][0].stem.species for data in files] == ["Mänty", "Lärk", "Lärk", "Ek", ""]


@pytest.mark.parametrize(
    ("category", "kind", "expected"),
    [
        ("Swedish Zacco", 1, (1.5, 2)),
        ("None", 0, None),
        # Both sides: 0.46146 + 0.01386 x 310 + 0.03571 x diameter.
        ("Skogforsk 2004, Norway spruce", 4, (2.38, 1.79)),
        # A step of 5 mm a side half way up, whose best line through zero has a slope of 2.55%.
        ("German", 2, (0, 2.55)),
        # Both sides: 6.96 + 37.43 exp(-0.003764 cm), whose best line through zero has 5.9%.
        ("Skogforsk 2004, Scots pine", 3, (0, 2.95)),
    ],
)
def test_the_bark_that_is_offered_is_of_the_files_type(category, kind, expected):
    for data in (hpr(category=category), typed(kind)):
        (tree,), said = read(data)
        assert tree.bark == (expected and pytest.approx(expected, abs=0.02))
        assert (tree.note == FITTED) == ("fitted" in said) == (kind > 1)


def test_the_error_of_a_fitted_bark_function_is_given():
    assert "at most 2.6 mm a side" in read(typed(2))[1]


@pytest.mark.parametrize("data", [hpr(category="German distance based"), typed(9)])
def test_a_bark_function_of_another_type_is_named_and_not_offered(data):
    (tree,), said = read(data)
    assert tree.bark is None
    assert re.search('the bark function of "(Mänty|Lärk)" is not offered', said)


def test_a_remark_is_made_once_for_all_stems():
    one, many = (read(hpr(LOG, "German", stems=count))[1] for count in (1, 50))
    assert many == one.replace("stem 1:", "all 50 stems:") != one


def test_a_bunched_stem_and_a_pri_file_say_why_they_have_no_profile():
    (tree,), _ = read(hpr(LOG, tag="MultiTreeProcessedStem"))
    assert tree.stem is None
    assert "in a bunch with other stems" in tree.note
    with pytest.raises(InputError, match="reports the logs that were cut, and holds no stem prof"):
        read(classic("256 1 1 201~257 1 3 200~", kind="PRI"))


@pytest.mark.parametrize("name", ["day.hprz", "day.zip"])
def test_an_archive_gives_the_stems_of_its_files(tmp_path, name):
    (tmp_path / name).write_bytes(zipped({"a.HPR": hpr(), "map.txt": "x", "b.hpr": hpr(LOG)}))
    with listening() as heard:
        trees = read_trees(tmp_path / name)
    assert [(tree.name, tree.stem.end) for tree in trees] == [("1", 10_000), ("2", 5000)]
    assert any(kind == "unused" and "map.txt" in text for kind, text, _ in heard)


def test_a_workbook_is_not_a_harvesters_archive():
    assert read(zipped({"xl/workbook.xml": "<a/>", "xl/a.hpr": hpr()}), "a.xlsx")[0] is None


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({"a.hpr": hpr()})[:-30], "archive is damaged or cut short"),
        (zipped({"a.txt": "", "b.txt": ""}), "holds no .hpr file"),
        (zipped({"a.hpr": zipped({"a.hpr": hpr()})}), "is not a StanForD file"),
        (zipped({"a.hpr": hpr()}, zipfile.ZIP_BZIP2), "unusual method"),
        (zipped({f"{n}.hpr": "" for n in range(1001)}), "limit of 1,000"),
        (zipped({"a.hpr": b" " * 600_000, "b.hpr": b" " * 600_000}), "limit of 1 MB"),
    ],
    ids=range(6),
)
def test_a_bad_archive_is_refused_with_its_cause(monkeypatch, data, cause):
    monkeypatch.setattr(limits, "FILE_BYTES", 1_000_000)
    with pytest.raises(InputError, match=cause):
        read(data, "a.hprz")


NUMBERS = [b"", b"0", b"-1", b"1", b"2.5", b"1e308", b"1e999", b"1e-320", b"nan", b"9" * 5000]
NUMBERS += [b"x", b"1 1", b"4999", b"\xb2", "٣".encode()]
SEEDS = [hpr(LOG, "German"), hpr(category="Skogforsk 2004, Scots pine"), hpr(LOG)]
SEEDS += [classic(TOP_DOWN), *map(typed, (1, 2, 3, 4)), zipped({"a.hpr": hpr()})]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(len(SEEDS)))
def test_a_damaged_file_gives_trees_or_a_message(seed):
    chance, outcomes = random.Random(seed), set()
    for _ in range(150):
        data = bytearray(SEEDS[seed])
        for _ in range(chance.randint(1, 3)):
            numbers = [found.span() for found in re.finditer(rb"\d+", bytes(data))]
            if numbers and chance.random() < 0.7 and not data.startswith(b"PK"):
                data[slice(*chance.choice(numbers))] = chance.choice(NUMBERS)
            else:
                at = chance.randrange(len(data))
                data[at : at + chance.choice((1, 1, 1, 9))] = chance.randbytes(1)
        try:
            trees, _ = read(bytes(data), "a.hprz")
            assert all(tree.stem or tree.note for tree in trees)
            outcomes.add("read")
        except InputError as error:
            outcomes.add(f"refused {error.file}")
    assert outcomes == {"read", "refused a.hprz"}
