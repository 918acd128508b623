import pytest
from hypothesis import given
from hypothesis import strategies as st

from lumberviz import InputError
from lumberviz.model.units import Units, parse_length


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("2.2", 2.2),
        ("2,2 mm", 2.2),
        ("4.8m", 4800),
        ("12 centimetres", 120),
        ("1/8in", 3.175),
        ('1 1/8"', 28.575),
        ("1-1/8 in", 28.575),
        ("5/4 in", 31.75),
        ("1½″", 38.1),
        ("16ft", 4876.8),
        ("8' 6\"", 2590.8),
        ("8 ft 6 1/2 in", 2603.5),
    ],
)
def test_lengths_are_read_as_people_write_them(text, size):
    assert parse_length(text) == size


@pytest.mark.parametrize("text", ["", "1OO", "1/0", "nan", "inf", "2 furlongs", "1,250", "1.2.3"])
def test_what_is_not_one_length_is_refused(text):
    with pytest.raises(InputError, match="length"):
        parse_length(text)


@given(st.integers(1, 64 * 200))
def test_a_size_in_sixty_fourths_is_shown_and_read_back_exactly(count):
    size = round(count * 25.4 / 64, 6)
    assert parse_length(Units(imperial=True).exactly(size)) == size


@given(st.floats(0, 40_000), st.sampled_from([8, 16, 32, 64]))
def test_inches_are_shown_to_half_of_the_chosen_fraction(size, denominator):
    shown = Units(True, denominator=denominator).size(size)
    assert abs(parse_length(shown) - size) <= 25.4 / denominator / 2 + 1e-5


def test_a_currency_sign_leads_and_a_currency_word_follows():
    assert Units(currency="€").money(-1234.5) == "−€1,234.50"
    assert Units(currency="kr").money(3, signed=True) == "+3.00 kr"


def test_full_width_digits_and_units_are_read():
    assert parse_length("\uff12\uff0e\uff14\u3000\uff4d") == 2400
