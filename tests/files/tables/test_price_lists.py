"""Price lists as the trade writes them."""

import datetime
import random

import openpyxl
import pytest

from lumberviz import InputError, Product, read_products
from lumberviz.files.tables.columns import find_layout, likeness
from lumberviz.files.tables.headers import LOGS, PIECES, PRODUCTS, STEM
from lumberviz.files.tables.panels import pieces_of
from lumberviz.files.tables.products import products_of, products_table
from lumberviz.files.tables.sheets import parse_sheet
from lumberviz.files.tables.writing import write_tables
from lumberviz.model.remarks import listening
from lumberviz.model.units import FOOT, INCH, Units

SIZES = "Thickness (in);Width (in);Length (ft);"
HEAD = SIZES + "Price\n"
CLEAN = "name,thickness_mm,width_mm,length_mm,value"


def layout(text, form=PRODUCTS, **chosen):
    separator = next(char for char in "\t;," if char in text)
    return find_layout([parse_sheet(text, "list.csv", separator)], form, chosen)


def read(text, **chosen):
    return products_of(layout(text, **chosen))


def remarks(text, kind=None):
    with listening() as heard:
        read(text)
    return "\n".join(one.text for one in heard if kind in (None, one.kind))


def inches(text):
    sizes = [(p.thickness / INCH, p.width / INCH, p.length / FOOT, p.value) for p in read(text)]
    return [tuple(round(number, 5) for number in size) for size in sizes]


@pytest.mark.parametrize(
    ("text", "value", "per"),
    [
        (SIZES + "Price;UOM\n2;4;8;520;MBF", 520, "mbf"),
        (SIZES + "Price;Unit\n2;4;8;520;M", 520, "mbf"),
        (SIZES + "Price;Unit\n2;4;8;5;in", 5, "piece"),
        (SIZES + "Price per BF;Unit\n2;4;8;1;pcs", 1, "bf"),
        (SIZES + "Price;\n2;4;8;520;per MBF", 520, "mbf"),
        (SIZES + "Price;Currency\n2;4;8;5;USD", 5, "piece"),
        (SIZES + "Price per M\n2;4;8;455", 455, "mbf"),
        (SIZES + "Price per m\n2;4;8;2", 2, "m"),
        (SIZES + "Board foot price\n2;4;8;1", 1, "bf"),
        (SIZES + "$/LF\n2;4;8;1", 1, "ft"),
        ("Pine, prices per 1,000 board feet\n" + HEAD + "2;4;8;455", 455, "mbf"),
        ("Planing adds $0.15 per BF\n" + HEAD + "2;4;8;4", 4, "piece"),
        (HEAD + "2;4;8;455\nAll prices are per MBF.", 455, "mbf"),
        (HEAD + "BOARDS (per BF)\n2;4;8;1", 1, "bf"),
        (HEAD + "2;4;8;0.5*\n* priced per lineal foot", 0.5, "ft"),
        (HEAD + "2;4;8;4\n* priced per lineal foot;;;\n2;4;8;0.5*", 4, "piece"),
        (HEAD + "2;4;8;$1,150/MBF\n2;4;8;$3.50 ea", 1150, "mbf"),
        (HEAD + "2;4;8;$940 MBF", 940, "mbf"),
        (HEAD + "2;4;8;38 kr/lpm", 38, "m"),
        (HEAD + "2;4;8;EUR 300 por m3", 300, "m3"),
        ("Size (mm);Length (m);Price per M\n50x100;4;2", 2, "m"),
    ],
)
def test_the_basis_of_a_price_is_read_wherever_it_stands(text, value, per):
    first = read(text)[0]
    assert (first.value, first.per) == (value, per)


def test_a_header_that_the_user_maps_keeps_its_basis():
    text = SIZES + "Yard $/MBF;Delivered $/MBF\n1;6;8;610;660"
    assert read(text, value="Yard $/MBF")[0].per == "mbf"
    assert read(SIZES + "Price per M\n1;6;8;4", value="Price per M:m")[0].per == "m"


@pytest.mark.parametrize(
    ("size", "millimetres"),
    [
        ("2x4x8", (50.8, 101.6, 2438.4)),
        ("2x6-12", (50.8, 152.4, 3657.6)),
        ('2" x 4" - 8\'', (50.8, 101.6, 2438.4)),
        ('2" x 4" x 92-5/8', (50.8, 101.6, 2352.675)),
        ('1-5/8" x 5½" x 1\' 11-5/8"', (41.275, 139.7, 600.075)),
        ("Deck board 5/4x6x10 rough", (31.75, 152.4, 3048)),
        ("50x150x4.8", (50, 150, 4800)),
        ("50 × 150 × 4800", (50, 150, 4800)),
        ("5x15x480 cm", (50, 150, 4800)),
    ],
)
def test_the_last_number_of_a_size_is_a_length_in_its_own_unit(size, millimetres):
    (product,) = read(f"Description;Price\n{size};9")
    assert (product.thickness, product.width, product.length) == millimetres


@pytest.mark.parametrize(
    ("cell", "feet"),
    [
        ("8/10", [8, 10]),
        ("8,10,12", [8, 10, 12]),
        ("10', 16'", [10, 16]),
        ("8 & 10", [8, 10]),
        ("8'-12'", [8, 10, 12]),
        ("8 to 13", [8, 10, 12, 13]),
        ("8-10, 16", [8, 10, 16]),
        ("8'-6\"", [8.5]),
        ("8,5", [8.5]),
        ("8-1/2", [8.5]),
    ],
)
def test_lists_and_ranges_of_lengths_unfold(cell, feet):
    assert [size[2] for size in inches(f"{HEAD}1;6;{cell};5")] == feet


def test_a_metric_range_goes_in_steps_of_three_decimetres():
    found = read("Dimension (mm);Längd (m);Pris kr/lpm\n45x95;3,0-3,9;22")
    assert [product.length for product in found] == [3000, 3300, 3600, 3900]


def test_hardwood_comes_in_quarters_and_random_widths():
    found = read("Thickness;Width;Length;Price/BF\n4/4;RW;8';3\n8/4;6\"+;8';3\n5/4;7;8';3")
    assert [(p.thickness, p.width, p.kind) for p in found] == [
        (25.4, 76.2, "random"),
        (50.8, 152.4, "random"),
        (31.75, 177.8, "board"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Size;8';10'\n2x4;3;4\n2x6;5;-",
        ";Length (ft);\nSize;8;10\n2x4;3;4\n2x6;5;",
        "Size;Price 8';Price 10'\n2x4;3;4\n2x6;5;Call",
        "Size;8 ft;10 ft;Price per BF\n2x4;3;4;0.6\n2x6;5;;0.6",
        "Thickness (in);Width (in);8;10\n2;4;3;4\n2;6;5;",
        "Length;2x4;2x6\n8';3;5\n10';4;",
        ";8';12'\n2x4;3;\n2x6;5;\n;10';16'\n2x4;4;",
        "Thickness \\ Width (in);Length;4;6\n2;8 ft;3;5\n2;10 ft;4;",
    ],
)
def test_a_matrix_gives_a_product_for_each_price(text):
    assert sorted(inches(text)) == [(2, 4, 8, 3), (2, 4, 10, 4), (2, 6, 8, 5)]


def test_a_matrix_of_thicknesses_by_widths_takes_its_length_from_the_title():
    text = 'Oak, 8\' lengths, $ per BF\nThickness;4";6"\n4/4;3;3.5'
    assert inches(text) == [(1, 4, 8, 3), (1, 6, 8, 3.5)]
    assert {product.per for product in read(text)} == {"bf"}


def test_headings_give_their_rows_a_species_a_grade_and_a_basis():
    rows = ["White Pine - per MBF", "1;6;8;600", "Clear boards", "1;6;8;900", "Timbers"]
    rows += ["6;6;8;700", "Ziricote", "1;6;8;90"]
    assert [(p.species, p.grade, p.per) for p in read(HEAD + "\n".join(rows))] == [
        ("White Pine", "", "mbf"),
        ("White Pine", "clear", "mbf"),
        ("White Pine", "", "mbf"),
        ("Ziricote", "", "piece"),
    ]


@pytest.mark.parametrize(
    "header",
    [
        "Holzart;Stärke (mm);Breite (mm);Laenge (m);Preis €/m³",
        "Essence;Épaisseur en mm;Largeur en mm;Longueur en m;Prix HT au m3",
        "Houtsoort;Dikte in mm;Breedte in mm;Lengte in m;Prijs per kuub",
        "Träslag;Tjocklek (mm);Bredd (mm);Längd (m);Pris kr/m3",
        "Puulaji;Paksuus mm;Leveys mm;Pituus m;Hinta €/m³",
        "Especie;Espesor (mm);Ancho (mm);Largo (m);Precio por m³",
    ],
)
def test_a_price_list_may_be_headed_in_other_languages(header):
    assert read(header + "\nA;50;100;4,2;300") == [
        Product("50×100 4.2 m", 50, 100, 4200, 300, per="m3", species="A")
    ]


@pytest.mark.parametrize(
    ("form", "header", "fields"),
    [
        (STEM, "Baum;Höhe (m);Durchmesser (cm)", "tree height diameter"),
        (STEM, "Arbre;Hauteur (m);Diamètre (cm)", "tree height diameter"),
        (STEM, "Puu;Korkeus (m);Läpimitta (cm)", "tree height diameter"),
        (LOGS, "Antal;Längd (m);Toppdiameter (cm)", "count length top"),
        (LOGS, "Aantal;Lengte (m);Diameter (cm)", "count length top"),
        (LOGS, "Troza;Largo (m);Diámetro menor (cm)", "log length top"),
    ],
)
def test_stems_and_logs_may_be_headed_in_other_languages(form, header, fields):
    columns = layout(header + "\n1;4;30", form).columns
    assert sorted(columns, key=lambda name: columns[name].place) == fields.split()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace(",", "\t") + "\na\t50\t100\t4200\t6\t80", "row 2: .*more cells"),
        (HEAD + "2;4;8;6;80", "row 2: .*more cells"),
        (CLEAN + ",grade\na,50,100,4200,6,80,clear", "row 2: .*more cells"),
        (CLEAN + ",grade\na,50,100,4200,6,\nb,50,100,4200,6,80,", "row 3: .*more cells"),
        (HEAD + "4-May;6;8;6", "row 2: thickness .* is a date"),
        (HEAD + "1;6;8/10/2024;6", "row 2: length .* is a date"),
        (HEAD + "1;6;8-99999999999;6", "row 2: .*limit of 5,000"),
        (HEAD + "1;1-100;8-400;6", "row 2: .*limit of 5,000"),
        ("Size;8';10'\n" + "2x4;3;4\n" * 2501, "limit of 5,000"),
        (HEAD + "1;6;12-8;6", "rising range"),
        (HEAD + "1;6;RL;6", "give a range"),
        (HEAD + "1;6;8;$4/M", "could be per metre"),
        (SIZES + "Price per m\n1;6;8;455", "could be per metre"),
        (SIZES + "Price €/m²\n1;6;8;20", 'per "m2" is not one'),
        (SIZES + "Price per bushel\n1;6;8;20", 'per "bushel" is not one'),
        ("Boards per BF, timbers per LF\n" + HEAD + "1;6;8;2", "prices could be"),
        ('Thickness;4";6"\n4/4;3;3.5', "the length is missing"),
        (HEAD + "1;6;8;Call", "no row has a price"),
    ],
    ids=lambda text: text[-24:],
)
def test_what_could_be_misread_is_refused(text, message):
    with pytest.raises(InputError, match=f"list.csv.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("row", "message"),
    [([datetime.date(2024, 5, 4), 6, 8, 3], "thickness .*date"), ([1, 6, 8, "=2*2"], "formula")],
)
def test_a_date_or_an_unsaved_formula_in_a_workbook_is_named(tmp_path, row, message):
    book = openpyxl.Workbook()
    book.active.append(HEAD.strip().split(";"))
    book.active.append(row)
    book.save(tmp_path / "list.xlsx")
    with pytest.raises(InputError, match=f"row 2: .*{message}"):
        read_products(tmp_path / "list.xlsx")


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        (HEAD + "2;4;8;3", "understood", '"Length (ft)" is the length in ft'),
        (HEAD + "2;4;8;3", "understood", "per piece"),
        (HEAD + "2;4;8-12;3", "understood", "steps of 2 ft"),
        (HEAD + "2;4;8;3", "understood", "sawn as they are written"),
        (SIZES + "Price;Wood\n2;4;8;3;Oak\n2;6;8;4;", "understood", "row 3: no species"),
        (HEAD + "2;RW;8;3", "understood", "from 3 in"),
        (SIZES + "Price;Bin\n2;4;8;3;A", "unused", 'column "Bin"'),
        (SIZES + "Price;Qty (bf)\n2;4;8;3;12", "unused", "an order counts pieces"),
        (SIZES + "Price;Grade\n2;4;8;3;Heartwood", "unused", 'enforced: the grade "Heartwood"'),
        (HEAD + "2;4;8;3\n2;6;8;Call", "unused", 'row 3: a size whose price is "Call"'),
        (HEAD + "2;4;8;3\n2;6;8;", "unused", "row 3: a size with no price"),
        ("Spring\n" + HEAD + "BOARDS\n2;4;8;3\nTotal;;;3", "unused", "rows 1, 3 and 5"),
        (HEAD + "2;4;8in;0.3", "doubt", "long; is the unit right?"),
        (HEAD + "1;6;8;610", "doubt", "very high"),
        (SIZES + "Price per MBF\n1;6;8;0.8", "doubt", "very low"),
    ],
)
def test_the_user_is_told_what_was_understood_and_what_was_not_used(text, kind, words):
    assert words in remarks(text, kind)


def test_a_clean_list_and_a_trial_layout_give_no_remarks():
    assert remarks(CLEAN + "\na,50,100,4200,6") == ""
    with listening() as heard:
        sheet = layout("Prices per MBF\n" + HEAD + "2;4;8;300").sheet
        assert likeness([sheet], PRODUCTS) == 4
    assert heard == []


def test_a_piece_that_is_not_enabled_is_left_out_and_named():
    with listening() as heard:
        pieces = pieces_of(layout("name,length,width,value,enabled\na,9,9,1,no\nb,9,9,1,", PIECES))
    assert [piece.name for piece in pieces] == ["b"]
    assert [one.text for one in heard] == ["row 2: a piece that is not enabled is left out"]


def test_species_and_a_dear_price_per_metre_are_saved_and_read_again(tmp_path):
    products = [Product("a", 254, 254, 2438.4, 150, per="m", species="Black walnut")]
    write_tables(tmp_path / "a.csv", {"Products": products_table(products, Units(imperial=True))})
    assert read_products(tmp_path / "a.csv") == products


def test_any_jumble_of_the_trades_words_gives_a_list_or_a_clear_message():
    heads = ["Size", "Price", "8'", "10", "", "Thickness \\ Width", "UOM", "$/M", "2x4", "Name"]
    heads += SIZES.split(";")
    cells = ["2x4", "2x4x8", "8", "4/4", "RW", "8-12", "0/0", "Call", "", "Oak per M", "*", "1e999"]
    cells += ["6+", "-3", "8,10", "²", "٣", "$", "Total", "/", "1' 1/0", "9" * 350, "_", "3 per"]
    starts = [HEAD, "Size;8';10'\n", "Size;Price\n", ""]
    chance, readable, files = random.Random(12), 0, set()
    for _ in range(1500):
        rows = [chance.choices(heads, k=chance.randint(1, 5))] * (chance.random() < 0.3)
        start = chance.choice(starts)
        weights = [15, 15, 60] + [1] * (len(cells) - 3)
        rows += [
            chance.choices(cells, weights, k=start.count(";") + 1 + (not start) * 2) for _ in "ab"
        ]
        try:
            readable += bool(read(start + "\n".join(map(";".join, rows))))
        except InputError as error:
            files.add(error.file)
    assert readable > 10
    assert files == {"list.csv"}


def test_a_comma_after_a_dollar_sign_parts_thousands():
    assert [p.value for p in read(HEAD + "2;4;8;$1,100\n2;6;8;$750\n")] == [1100, 750]


def test_a_column_of_a_matrix_may_serve_several_lengths():
    found = inches("Size;8';14'/16'\n2x4;5;9\n")
    assert found == [(2, 4, 8, 5), (2, 4, 14, 9), (2, 4, 16, 9)]


def test_a_bare_length_among_feet_is_in_feet_and_that_is_said():
    text = 'Thickness;Width;Length;Price\n4/4;6";8\';5\n8/4;6";8/10;9\n'
    assert [length for _, _, length, _ in inches(text)] == [8, 8, 10]
    assert "no unit is in ft" in remarks(text)
