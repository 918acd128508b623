import pytest

from lumberviz import InputError, Product, read_products
from lumberviz.files.tables.columns import likeness
from lumberviz.files.tables.headers import PRODUCTS
from lumberviz.files.tables.products import products_table
from lumberviz.files.tables.reading import read_sheets
from lumberviz.files.tables.writing import write_tables
from lumberviz.model.remarks import listening
from lumberviz.model.units import Units

CLEAN = "name,thickness_mm,width_mm,length_m,value,wanted,most\n"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "o.csv").write_text(text, "utf-8")
        with listening() as heard:
            products = read_products(tmp_path / "o.csv")
        return [(p.value, p.wanted, p.most) for p in products], "\n".join(map(str, heard))

    return read


@pytest.mark.parametrize(
    "headers",
    [
        *("Qty;Max", "Anzahl;Höchstens", "Quantité;Au plus", "Aantal;Maximaal", "Antal;Högst"),
        *("Kpl;Enintään", "Cantidad;Máximo", "Pieces needed;At most"),
    ],
)
def test_quantities_are_read_in_every_language(read, headers):
    assert read(f"Size;Price;{headers}\n50x100x3000;4;12;20")[0] == [(4, 12, 20)]


@pytest.mark.parametrize(
    "text",
    [
        "Qty,Size\n12,2x6x12\n4,6x6x10",
        "Part,Qty,Size,Length (ft)\nJoist,12,2x6,12\nPost,4,6x6,10\nTotal,16,,",
        "Description,Pcs\n2x6x12 joists,12\n6x6x10 posts,4",
        "Stück;Stärke mm;Breite mm;Länge m\n12 Stk;50;150;3,6\n4 Stk.;150;150;3\n;25;100;3",
        "Qty,Size,Price\n12x,2x6x12,\n4 pcs,6x6x10,call",
    ],
)
def test_a_cut_list_needs_no_prices(read, tmp_path, text):
    found, said = read(text)
    assert found == [(0, 12, None), (0, 4, None)]
    assert "sawn only to fill the order" in said
    assert likeness(read_sheets(tmp_path / "o.csv"), PRODUCTS) == 4


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("-3,", "wanted -3 is negative"),
        ("2.5,", "wanted 2.5 is not a whole number of pieces"),
        (",1/2", "most 0.5 is not a whole number of pieces"),
        ("12,10", "12 are wanted, but the most is 10"),
        ("10000001,", "wanted 10,000,001 is above the limit of 10,000,000 pieces"),
        ("500 bf,", 'wanted "500 bf" is not a number of pieces'),
        ("some,", 'wanted "some" is not a number'),
        ("93,,", "the row has more cells"),
    ],
)
def test_a_quantity_that_makes_no_sense_is_refused_with_its_row(read, cells, message):
    with pytest.raises(InputError, match=f"o.csv, row 3: {message}"):
        read(f"{CLEAN}a,50,100,3,4,1,1\nb,50,150,3,6,{cells}")


@pytest.mark.parametrize(
    ("text", "found", "said"),
    [
        (CLEAN + 'a,50,100,3,4.5,"1,500",no limit', [(4.5, 1500, None)], ""),
        ('Qty,Size\n"1,500",2x4x8', [(0, 1500, None)], ""),
        ("Qty,Size,Price\n12.000,2x4x8,3.250", [(3.25, 12, None)], ""),
        (CLEAN + "a,50,100,3,4,-,0", [(4, None, 0)], ""),
        ("Qty,Size,Price\n500,2x6x12,0.9/bf", [(0.9, 500, None)], "as a number of pieces"),
        ("Qty;Size;Length (ft)\n5;2x6;8, 10", [(0, 5, None)] * 2, "taken for each of them"),
        ("Qty,Size,Price\nplenty,2x6x12,9", [(9, None, None)], '"Qty" are not used'),
        ("Qty,Size,Price\n5,2x4x8,3\n100+,2x6x12,9", [(3, None, None), (9, None, None)], "Row 3"),
        ("Qty,Size,Price\n2.5,2x6x12,9", [(9, None, None)], "2.5 is not a whole number"),
        ("Pcs,Size,8',10'\n294,2x4,3,4", [(3, None, None), (4, None, None)], '"Pcs" are not'),
        ("Qty,Needed,Size,Price\n90,5,2x6x12,9", [(9, 5, None)], '"Qty" are not used'),
    ],
)
def test_a_quantity_that_could_mean_something_else_is_remarked(read, text, found, said):
    products, remarks = read(text)
    assert products == found
    assert said in remarks


@pytest.mark.parametrize("name", ["o.csv", "o.xlsx"])
def test_an_order_is_read_back_as_it_was_written(tmp_path, name):
    order = [
        Product("a", 50, 100, 3000, 4.5, wanted=1500, most=2000),
        Product("b", 50, 150, 3000, 0, wanted=2),
        Product("c", 25, 100, 3000, 1, most=0),
    ]
    write_tables(tmp_path / name, {"Products": products_table(order, Units())})
    assert read_products(tmp_path / name) == order
