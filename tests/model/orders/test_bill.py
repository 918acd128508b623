from dataclasses import replace
from decimal import Decimal

import pytest

from lumberviz import InputError, Product
from lumberviz.model.orders.bill import Terms, bill_of
from tests.jobs import sawn_alone, small_job


@pytest.mark.parametrize(
    ("covers", "pieces", "planned"), [("order", 5, 2), ("all", 7, 4), ("ticked", 3, 0)]
)
def test_a_ticked_log_is_billed_for_what_it_really_gave(covers, pieces, planned):
    bill = bill_of(small_job(), Terms(covers=covers))
    assert (bill.pieces, bill.planned) == (pieces, planned)
    assert bill.total == pieces * Decimal("77.77")
    assert bill.missing == 2 + max(5 - pieces, 0)


@pytest.mark.parametrize(
    ("terms", "total"),
    [
        (Terms(rate=2.5), "12.50"),
        (Terms(rate=0), "0"),
        (Terms(per="m3", rate=200), "30.00"),
        (Terms(per="bf", rate=0.45), "28.61"),  # 0.15 m³ are 63.57 board feet.
        (Terms(per="hour", rate=85, hours=2.25), "191.25"),
    ],
)
def test_five_posts_are_charged_by_piece_volume_or_hour(terms, total):
    assert bill_of(small_job(), terms).total == Decimal(total)


def test_half_a_cent_is_rounded_up_on_each_line_and_the_lines_make_the_total():
    products = [Product("big", 100, 100, 3000, 9), Product("small", 10, 60, 3000, 0.1)]
    products = [replace(own, wanted=1) for own in products]
    bill = bill_of(sawn_alone(products, 150), Terms(rate=1.005))
    assert [line.charge.amount for line in bill.lines] == [Decimal("1.01")] * 2
    assert bill.total == Decimal("2.02")


def test_random_widths_are_billed_as_wide_as_they_are():
    order = sawn_alone([Product("wide", 30, 80, 3000, 500, per="m3", kind="random")], count=3)
    bill, plan = bill_of(order, Terms(per="m3", rate=500, covers="all")), order.sawings[0].plan
    assert len(bill.lines) > 1
    assert float(bill.total) == pytest.approx(3 * plan.lumber_volume * 500, abs=0.1)
    assert float(bill_of(order, Terms(covers="all")).total) == pytest.approx(3 * plan.value)


def test_what_was_sawn_is_still_billed_after_it_has_left_the_list():
    order = replace(small_job(), sawings=(), lines=small_job().lines[1:])
    assert bill_of(order, Terms(covers="all")).pieces == 3


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({"per": "bf"}, "needs a rate"),
        ({"per": "hour", "rate": 1}, "needs the hours"),
        ({"per": "hour", "rate": 1, "hours": -1}, "between"),
        ({"per": "hour", "rate": 1, "hours": float("nan")}, "hours"),
        ({"hours": 1}, "by the hour"),
        ({"rate": -1}, "rate"),
        ({"per": "ton"}, "not one of"),
        ({"customer": "x" * 201}, "at most 200"),
    ],
)
def test_terms_that_make_no_sense_are_refused(terms, cause):
    with pytest.raises(InputError, match=cause):
        Terms(**terms)


def test_there_is_no_bill_for_nothing():
    with pytest.raises(InputError, match="nothing to bill"):
        bill_of(replace(small_job(), sawn=()), Terms(covers="ticked"))
