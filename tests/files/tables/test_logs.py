"""Tables of logs, and how they are told from stems."""

import pytest

from lumberviz import InputError, Stem
from lumberviz.files.tables.columns import UnclearColumns
from lumberviz.files.tables.logs import is_log, logs_table
from lumberviz.files.tables.stems import stems_table
from lumberviz.files.tables.writing import write_tables
from lumberviz.files.trees import read_trees
from lumberviz.model.remarks import listening
from lumberviz.model.tree import Tree
from lumberviz.model.units import Units


def read(text, columns=None, **options):
    """The trees of a table whose rows are parted by `/ `, and all that was said of it."""
    with listening() as heard:
        trees = read_trees("t.csv", columns, text.replace("/ ", "\n").encode(), **options)
    return trees, "\n".join(f"{remark.kind}: {remark.text}" for remark in heard)


def shapes(trees):
    return [(tree.stem.heights, tree.stem.diameters) for tree in trees]


def test_a_log_runs_straight_from_its_butt_to_its_top():
    (log,), said = read("log,top_mm,butt_mm,length_m,count,species,cost/ A,200,240,4,3,oak,$12.50")
    stem = Stem((0, 4000), (240, 200), name="A", species="oak")
    assert (log, said) == (Tree("A", stem, count=3, cost=12.5), "")


def test_a_log_with_no_butt_is_a_cylinder_unless_a_taper_is_given():
    text = "Log No,Length (m),Diameter (cm)/ 1,3,30/ 2,4,25"
    trees, said = read(text)
    assert shapes(trees) == [((0, 3000), (300, 300)), ((0, 4000), (250, 250))]
    assert "cylinders" in said
    trees, said = read(text, taper=10)
    assert shapes(trees) == [((0, 3000), (330, 300)), ((0, 4000), (290, 250))]
    assert "gain 10 mm" in said
    with pytest.raises(InputError, match="taper -1"):
        read(text, taper=-1)


def test_a_faulty_log_spares_the_rest_and_a_count_of_none_is_named():
    trees, said = read("top_cm,butt_cm,length_m,count/ 20,22,4,1.5/ 20,22,4,0/ 30,33,4,")
    assert "row 2: count 1.5 is not a whole number" in trees[0].note
    assert [tree.count for tree in trees[1:]] == [1]
    assert "row 3: left out" in said


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize("units", [Units(), Units(imperial=True)])
def test_saved_logs_read_back_the_same(tmp_path, extension, units):
    logs, _ = read(
        "log,top_mm,butt_mm,length_mm,count,species,cost,sweep_mm/ "
        "=A,201.3,240,4111,3,oak,1.125,33.3/ 7,300,300,2500,1,,,"
    )
    assert logs[0].stem.sweep == pytest.approx(33.3)
    write_tables(path := tmp_path / f"logs.{extension}", {"Logs": logs_table(logs, units)})
    assert read_trees(path) == logs


@pytest.mark.parametrize(
    "stem",
    [
        None,
        Stem((300, 4000), (300, 200)),
        Stem((0, 1000, 4000), (300, 250, 200)),
        Stem((0, 4000), (300, 200), (280, 200)),
        Stem((0, 4000), (300, 200), xs=(0, 30)),
        Stem((0, 4000), (300, 200), culls=[(0, 100)]),
        Stem((0, 4000), (300, 0)),
    ],
)
def test_a_stem_that_one_row_cannot_hold_is_no_log(stem):
    assert not is_log(Tree("a", stem))
    with pytest.raises(InputError, match="cannot hold"):
        logs_table([Tree("a", stem)], Units())


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("length_m,diameter_cm/ 0,30/ 2,28/ 4,25", 1),
        ("length_m,diameter_cm/ 9,20/ 4,28/ 0.3,35", 1),
        ("id,height_m,diameter_cm/ 1,0.3,30/ 2,2,28/ 3,4,25", 1),
        ("tree,length_m,diameter_cm/ 1,0.2,30/ 1,4,28/ 2,0.2,25/ 2,5,20", 2),
        ("length_m,diameter_cm/ 4,30/ 3,28/ 4,25", 3),
        ("tree,length_m,diameter_cm/ 1,3,30/ 2,4,28/ 3,5,25", 3),
        ("length_m,diameter_cm,pcs/ 3,30,1/ 4,28,1/ 5,25,2", 3),
        ("length_m,top_cm/ 3,30/ 4,28/ 5,25", 3),
        ("tree,log,length_m,diameter_cm/ 1,1,4,30/ 1,2,5,25/ 2,1,4,33/ 2,2,5,22", 4),
    ],
)
def test_rows_are_logs_or_heights_as_their_columns_and_lengths_show(text, count):
    trees, _ = read(text)
    assert len(shapes(trees)) == count


def test_rows_that_could_be_logs_or_heights_are_asked_about():
    text = "Length (ft),Diameter (in)/ 10,18/ 12,15/ 16,13"
    with pytest.raises(UnclearColumns, match=r"top.: .Diameter \(in\).*height.: .Length \(ft\)"):
        read(text)
    assert len(read(text, {"top": "Diameter (in)"})[0]) == 3
    assert len(read(text, {"height": "Length (ft)"})[0]) == 1


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Length (m),D1 (cm),D2 (cm)/ 4,30,34/ 5,25,28", None),
        ("Log,Length (m),Girth/ 1,4,30/ 2,5,25", {"diameter": "Girth:cm"}),
    ],
)
def test_lengths_of_logs_beside_a_diameter_of_no_known_end_are_asked_about(text, columns):
    with pytest.raises(UnclearColumns, match="each row could be a log"):
        read(text, columns)


def test_a_column_chosen_for_the_price_list_does_not_trouble_the_logs():
    assert len(read("top_cm,length_m/ 20,4/ 30,4", {"length": "L:m"})[0]) == 2


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Tree,DBH (cm),Height (m)/ 1,40,18/ 2,35,20/ 3,30,24", None),
        ("DBH (cm),Height (m)/ 40,18/ 35,20", {"diameter": "DBH (cm)", "height": "Height (m)"}),
        ("Tree,Diameter (cm),Height (m)/ 1,40,18/ 2,35,20/ 3,30,24", None),
        ("Diameter (cm),Height (m)/ 20,18/ 35,20/ 40,24", None),
    ],
)
def test_a_list_of_standing_trees_is_never_one_stem(text, columns):
    with pytest.raises(InputError, match="each row seems to be another tree"):
        read(text, columns)


@pytest.mark.parametrize(
    "text",
    [
        "Tree,d 0.3 m (cm),d 1.3 m (cm),d 6 m (cm)/ 1,44,39,33/ 2,36,32,",
        "Plot 4/ Tree;D0,3 (cm);D1,3 (cm);D6 (cm)/ 1;44;39;33/ 2;36;32;NA/ Mean;40;35,5;33",
        "Tree,d 0.3 m（cm）,d 1.3 m（cm）,d 6 m（cm）/ 1,44,39,33/ 2,36,32,",
        "DBH (mm),dia_at_6m_cm,dia_at_0.3m_cm/ 390,33,44/ 320,,36",
        "Tree,0.3 m,1.3 m,6 m/ ,cm,cm,cm/ 1,44,39,33/ 2,36,32,-",
    ],
)
def test_a_wide_taper_table_has_a_tree_in_each_row(text):
    trees, said = read(text)
    assert shapes(trees) == [((300, 1300, 6000), (440, 390, 330)), ((300, 1300), (360, 320))]
    assert "each row is a tree" in said


def test_a_wide_table_may_give_heights_as_shares_and_names_what_it_does_not_use():
    (tree,), said = read("Tree,Plot,Species,Height (m),d 10% (cm),d 50% (cm)/ a,4,fir,20,40,25")
    assert tree.stem == Stem((2000, 10_000), (400, 250), name="a", species="fir")
    assert '"Plot"' in said


def test_a_wide_table_is_asked_for_the_units_that_it_lacks():
    with pytest.raises(InputError, match="height with no unit"):
        read("Tree,d1 (cm),d2 (cm),d3 (cm)/ 1,40,30,20")
    with pytest.raises(UnclearColumns, match="unit"):
        read(text := "Tree,d 1 m,d 5 m/ 1,40,30")
    assert shapes(read(text, {"diameter": "diameter:cm"})[0]) == [((1000, 5000), (400, 300))]


def test_a_stem_keeps_its_one_species(tmp_path):
    stems = [Stem([0, 900], [80, 70], name=n, species=s) for n, s in [("a", "oak"), ("b", "")]]
    write_tables(tmp_path / "s.csv", {"Stems": stems_table(stems, Units())})
    assert [tree.stem for tree in read_trees(tmp_path / "s.csv")] == stems
    with pytest.raises(InputError, match='row 3: the species is "ash"'):
        read("height_m,diameter_cm,species/ 0,30,oak/ 4,20,ash")


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("top_mm,butt_mm,length_m/ 20,24,4", "nowhere 50 mm"),
        ("top_cm,butt_cm,length_m/ 300,340,4", "more than 2.5 m thick"),
        ("top_in,butt_in,length_in/ 12,13,16", "less than 500 mm long"),
        ("top_cm,butt_cm,length_m/ 20,24,42", "more than 30 m long"),
        ("top_cm,butt_cm,length_m/ 24,20,4", "thicker at its top"),
        ("top_cm,butt_cm,length_m/ 20,220,4", "mistyped"),
        ("height_m,diameter_cm/ 18,40/ 20,35/ 24,30", "above the ground"),
        ("height_m,diameter_cm/ 0,40/ 2,3.8/ 4,35", "mistyped"),
    ],
)
def test_an_absurd_stem_or_log_is_questioned(text, doubt):
    assert any(
        line.startswith("doubt: row 2") and doubt in line for line in read(text)[1].split("\n")
    )


def test_a_subtotal_is_no_log():
    trees, said = read("log,top_cm,length_m/ 1,30,4/ Subtotal,,4/ 2,30,4")
    assert [tree.name for tree in trees] == ["1", "2"]
    assert "row 3" in said
