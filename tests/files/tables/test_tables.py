import openpyxl
import pytest

from lumberviz import InputError, Product, Stem, read_products, read_stem
from lumberviz.files.tables.products import products_table
from lumberviz.files.tables.stems import stems_table
from lumberviz.files.tables.writing import write_tables
from lumberviz.files.trees import read_trees
from lumberviz.model.units import Units
from tests.cases import ODD_NAMES, example

PRODUCTS = [Product("Bräda", 25, 100, 2400, 3.2), Product("beam", 50.5, 200, 4800, 1250.5)]
CLEAN = (
    "name,thickness_mm,width_mm,length_mm,value\nBräda,25,100,2400,3.2\nbeam,50.5,200,4800,1250.5\n"
)


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8", name="table.csv"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_any_usual_encoding_reads_alike(file, encoding, newline):
    assert read_products(file(CLEAN.replace("\n", newline), encoding)) == PRODUCTS


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace("\n", ",\n"),
        "Price list, spring\n\n" + CLEAN.replace("\n", "\n\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "```csv\n" + CLEAN + "```\n",
        CLEAN + "Total,75.5,300,7200,1253.7\n",
        CLEAN.replace("value\n", "value\n,mm,mm,mm,\n"),
        CLEAN.replace("2400", "２４００"),
        CLEAN.replace("2400", "2.400").replace("4800", "4.800"),
        CLEAN.replace("2400", '"2,400"').replace("4800", '"4,800"'),
        "PRICE (€);Stock;Length (m);Width (cm);Thickness [mm];Product\n"
        "€ 3,20;7;2,4;10;25;Bräda\n1.250,50 €;0;4,8;20;50,5;beam\n",
        "name,size,length,price\nBräda,25x100 mm,2.4 m,$3.20\n"
        'beam,50.5 × 200 mm,480cm,"$1,250.50"\n',
        "name,thickness,width,length,value\n,mm,cm,m,\nBräda,25,10,2.4,3.2\nbeam,50.5,20,4.8,1250.5",
    ],
)
def test_a_price_list_as_people_save_it_reads_as_the_clean_one(file, text):
    assert read_products(file(text)) == PRODUCTS


def test_inches_may_be_fractions(file):
    text = 'name,thickness,width_in,length,price per bf\nplank,"1 1/8""",5½,8\' 6,2\n'
    assert read_products(file(text)) == [Product("plank", 28.575, 139.7, 2590.8, 2, per="bf")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace(",100,", ",1OO,"), 'row 2: width "1OO" is not a number'),
        (CLEAN.replace("3.2", "abc"), 'row 2: value "abc" is not a number'),
        (CLEAN.replace("50.5,200", "0,200"), "row 3: thickness must be more than zero"),
        (CLEAN.replace("3.2", "-3.2"), "row 2: value -3.2 is negative"),
        (CLEAN.replace("3.2", "inf"), "row 2: value .* is not a finite number"),
        (CLEAN.replace("3.2", "3,2"), "row 2: the row has more cells than"),
        (CLEAN.replace("2400", "2.4"), "row 2: length 2.4 mm .* is the unit right"),
        (CLEAN.replace("width_mm", "breadth"), "row 1: the width column is missing"),
        (CLEAN.replace("length_mm", "length"), 'the unit of "length" is not given'),
        (CLEAN.replace("beam", '"beam'), "quotation mark"),
        ("thickness_mm;width_mm;length_m;value\n25;100;3;1,250", "row 2: .*could be 1.250 or 1250"),
        (CLEAN.splitlines()[0], "the table is empty"),
        (CLEAN + "p,25,100,2400,1\n" * 5000, "above the limit of 5,000"),
        ("", "the file is empty"),
    ],
    ids=lambda text: text[-24:],
)
def test_a_faulty_price_list_is_refused_with_file_row_and_cause(file, text, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read_products(file(text))


def test_a_stem_may_run_from_the_top_down(file):
    stem = read_stem(file("Diameter (cm);Height (m)\n10;9,5\n25;1,3\n30;0\n"))
    assert (stem.heights, stem.diameters) == ((0, 1300, 9500), (300, 250, 100))


def test_unclear_columns_are_never_guessed(file):
    path = file("hi,di,dbh\n0,30,25\n9,10,25\n")
    with pytest.raises(InputError, match=r'"hi", "di", "dbh".*columns={.height.: '):
        read_stem(path)
    assert read_stem(path, columns={"height": "hi:m", "diameter": "di:cm"}).diameters == (300, 100)


def test_trees_under_one_number_stay_apart_and_a_bad_one_spares_the_rest(file):
    rows = ["7,0,30", "7,2,28", "7,5,20", "8,0,x", "8,4,20", "7,0,41", ",6,33"]
    path = file("\n".join(["tree,height_m,diameter_cm", *rows]))
    first, bad, second = read_trees(path)
    assert (first.name, first.stem.diameters) == ("7#1", (300, 280, 200))
    assert (second.name, second.stem.diameters) == ("7#2", (410, 330))
    assert 'row 5: diameter "x" is not a number' in bad.note
    with pytest.raises(InputError, match="tree='7#1' or tree='7#2'"):
        read_stem(path, tree=7)
    with pytest.raises(InputError, match="there are 3 trees"):
        read_stem(path)


def test_a_workbook_is_searched_for_the_sheet_with_the_table(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on this cruise"])
    sheet = book.create_sheet("Stem")
    for row in [["Plot 4"], [], ["Height (m)", "Diameter (cm)"], [0, 30], [4.5, "22,5"]]:
        sheet.append(row)
    book.save(tmp_path / "field.xlsx")
    assert read_stem(tmp_path / "field.xlsx").diameters == (300, 225)


@pytest.mark.parametrize("extension", ["csv", "tsv", "xlsx"])
@pytest.mark.parametrize("units", [Units(), Units(imperial=True)])
def test_what_is_saved_reads_in_again_unchanged(tmp_path, extension, units):
    path = tmp_path / f"saved.{extension}"
    products = [
        *example("bandmill")[1],
        *(Product(name, 25.125, 100, 2400, 1.125) for name in ODD_NAMES),
        Product("oak", 27, 80, 2100, 950, "clear", per="m3", kind="slab", wane=5, enabled=False),
        Product("2x4", 41.3, 95.25, 2438.4, 480, nominal_thickness=50.8, nominal_width=101.6),
    ]
    write_tables(path, {"Products": products_table(products, units)})
    assert read_products(path) == products
    columns = [0, 1300.125, 9000], [300.7, 250, 0], [290, 250, 0], [0, 12.5, 0], [0, -3, 4]
    stems = [Stem(*columns, culls=[(2000, 2500)], name="a"), Stem([0, 900], [80, 70], name="b")]
    write_tables(path, {"Stems": stems_table(stems, units)})
    assert [tree.stem for tree in read_trees(path)] == stems
