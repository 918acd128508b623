import pytest

from lumberviz import InputError
from lumberviz.model.patterns.pattern_text import parse_pattern, pattern_text
from lumberviz.model.units import Units


def test_pieces_lie_a_kerf_apart_and_centred_and_so_do_a_cants_layers():
    left, cant, right = parse_pattern("25, 150(20, 2*50), 35", 4).strips
    assert [(s.x, s.dx) for s in (left, cant, right)] == [(-109, 25), (-80, 150), (74, 35)]
    assert cant.layers == ((-64, 20), (-40, 50), (14, 50))
    assert (left.edged, left.cant, cant.cant) == (True, False, True)


@pytest.mark.parametrize(
    ("text", "imperial"),
    [
        ("25, 25, 150(25, 3*50, 25), 25, 25", False),
        ("1 1/8in, 6 1/4in(4*1 3/4in), 1 1/8in", True),
        ("3*100(50, 50), 22.5", False),
        ("25mm, 2in", True),
    ],
)
def test_a_pattern_is_written_as_it_was_read(text, imperial):
    assert pattern_text(parse_pattern(text, 2.2), Units(imperial)) == text


def test_inches_may_be_typed_in_any_way():
    plain = parse_pattern("28.575, 158.75(2*50.8)", 3)
    assert parse_pattern(' 1⅛" ,6.25 in ( 2 * 2in ) ', 3) == plain
    assert parse_pattern("1 1/8, 6 1/4(2, 2)", 3, unit="in") == plain


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" ", "is empty"),
        ("25,,25", "a thickness is missing"),
        ("150()", "a thickness is missing"),
        ("150(50", "lacks its partner"),
        ("150)50(", "lacks its partner"),
        ("150(50(25))", "cannot hold a cant"),
        ("150(50) 25", "lacks a comma"),
        ("25 25", "not a number"),
        ("0*25", "not a count"),
        ("2.5*25", "not a count"),
        ("-25", "negative"),
        ("nan", "not a number"),
        ("0.025", "below the limit"),
        ("300*25", "width 8.397 m is above the limit"),
        ("999999999*1", "above the limit of 2,000"),
        ("900*2(900*1)", "above the limit of 2,000"),
        ("1," * 3000, "4,000 characters"),
    ],
    ids=lambda text: text[:20],
)
def test_text_that_is_no_pattern_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_pattern(text, 3)
