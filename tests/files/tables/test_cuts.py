"""Grain, heart and place in price lists."""

import pytest

from lumberviz import InputError, Product, read_products
from lumberviz.files.tables.products import products_table
from lumberviz.files.tables.writing import write_tables
from lumberviz.model.remarks import listening
from lumberviz.model.units import Units
from tests.files.tables.test_price_lists import read

HEAD = "thickness_mm;width_mm;length_mm;value;"


def said_of(header, cell):
    with listening() as remarks:
        (p,) = read(f"{HEAD}{header}\n50;150;4000;9;{cell}")
    return (p.grain, p.heart, p.place), " ".join(each.text for each in remarks)


@pytest.mark.parametrize(
    ("header", "cell", "cut", "said"),
    [
        ("grain;heart;place", "rift;free;side", ("rift", "free", "side"), ""),
        ("grain;heart;place", "any;-;", ("", "", ""), ""),
        ("Grain;Pith;place", "Plain;FOHC;Center", ("flat", "free", "centre"), "means flatsawn"),
        ("Jahrringlage;Herz", "stehend;herzfrei", ("quarter", "free", ""), "quartersawn"),
        ("grade", "Quarter-sawn", ("quarter", "", ""), "enforced as quartersawn"),
        ("grade", "Side", ("", "", "side"), "enforced as side board"),
        ("grade", "FAS QS", ("quarter", "", ""), 'not enforced: the grade "fas"'),
        ("grade", "Clear QS", ("quarter", "", ""), 'not enforced: the grade "clear"'),
        ("grade", "Clear.", ("", "", ""), 'not enforced: the grade "Clear."'),
        ("name", "Post, boxed heart", ("", "boxed", ""), "in the name"),
        ("name", "Beam #1 FOHC", ("", "free", ""), "free of heart"),
        ("name", "Oak rift/quartered", ("", "", ""), "more than one grain"),
        ("name", "Oak rift & quarter sawn", ("", "", ""), "not enforced"),
        ("name", "Beam, not FOHC", ("", "", ""), "not enforced"),
        ("name", "Quarter round, flat side", ("", "", ""), ""),
        ("name;grain", "Quartersawn;", ("", "", ""), "not enforced"),
    ],
)
def test_the_words_of_the_trade_are_understood_and_said(header, cell, cut, said):
    found, remarks = said_of(header, cell)
    assert found == cut
    assert said in remarks if said else not remarks


def test_an_unknown_grain_is_refused_with_its_row():
    with pytest.raises(InputError, match=r'row 2: grain "curly" is not one of flat, rift'):
        said_of("grain", "curly")


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_list_is_read_back_as_it_was_written(tmp_path, kind):
    products = [
        Product("FOHC in name only", 50, 150, 4000, 9, grain="flat"),
        Product("b", 50, 150, 4000, 9, place="centre"),
    ]
    write_tables(path := tmp_path / f"p.{kind}", {"Products": products_table(products, Units())})
    assert read_products(path) == products
