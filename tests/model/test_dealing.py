import pytest

from lumberviz.model.dealing import deal_log, deal_stem, parse_seed
from lumberviz.model.errors import InputError
from lumberviz.model.patterns.thumb import longest_first
from lumberviz.model.plan import Plan
from lumberviz.model.products import Product
from lumberviz.model.rules import Rules
from lumberviz.model.stem import Stem


def test_a_number_deals_the_same_wood_and_prices_everywhere():
    stem, log = deal_stem(7), deal_log(7)
    assert (stem.stem.heights, stem.stem.culls) == ((0, 2600, 12700, 16800), ((8200, 8800),))
    assert (stem.stem.diameters, stem.stem.ys) == ((405, 380, 281, 240), (0, 139, -222, 0))
    assert [product.value for product in stem.products[:5]] == [0.6, 1.0, 1.6, 2.4, 3.3]
    assert log.stem.diameters == (400, 370)
    assert [product.value for product in log.products] == [1.6, 4, 3.6, 9.1, 6.5, 13, 26, 10.4]


def test_every_deal_is_another_stem_with_a_cull_and_a_bend_in_its_longest_butt_log():
    plans = [deal_stem(seed) for seed in range(1, 201)]
    assert len({(plan.stem.heights, plan.stem.ys) for plan in plans}) == len(plans)
    for plan in plans:
        stem = plan.stem
        assert stem.culls
        assert stem.reshaped(stem.between(*longest_first(plan)[0])).sweep > 50


@pytest.mark.parametrize("deal", [deal_stem, deal_log])
def test_a_deal_in_inches_has_whole_inches_and_feet_at_the_same_prices(deal):
    metric, inches = deal(3), deal(3, True)
    assert inches.stem.length == pytest.approx(metric.stem.length * 304.8 / 300)
    for one, other in zip(metric.products, inches.products, strict=True):
        sizes = other.thickness / 25.4, other.width / 25.4, other.length / 304.8
        assert sizes == pytest.approx((one.thickness / 25, one.width / 25, one.length / 300))
        assert one.value == other.value


@pytest.mark.parametrize("text", ["", "0", "-3", "1.5", "seven", "1000000", "²", "9" * 5000])
def test_a_deal_that_is_no_number_in_range_is_refused(text):
    with pytest.raises(InputError, match="from 1 to 999999"):
        parse_seed(text)


def test_the_longest_log_first_heeds_culls_trim_the_cross_cut_and_the_least_top():
    stem = Stem((0, 20_000), (400, 200), culls=[(8000, 8500)])
    products = tuple(Product(str(n), 50, 100, n, 1) for n in (2000, 5000))
    plan = Plan(stem, products, Rules(trim=100, crosscut=10, min_top=235), ())
    assert longest_first(plan) == [(0, 5100), (5110, 7210), (8500, 13_600), (13_610, 15_710)]
