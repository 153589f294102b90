"""The bundled price tables. Expected figures are the Board's."""

import csv
from datetime import date
from decimal import Decimal

import pytest

from oeb_tariffs.board.past_prices import RATES, past_price, past_prices, widest_moves
from support import shared


@pytest.mark.parametrize("zone", RATES)
def test_every_figure_is_the_boards(zone):
    text = shared(f"oeb/historical-prices-{zone.replace('_', '-')}.csv").read_text(encoding="utf-8")
    rows = sorted(list(csv.reader(text.splitlines()))[1:])
    assert [str(price.start) for price in past_prices(zone)] == [row[0] for row in rows]
    for price, (_, supply, *rest) in zip(past_prices(zone), rows, strict=True):
        assert price.gas_supply == Decimal(supply)
        if not rest:
            assert price.commodity_adjustment is None
            continue
        assert abs(price.commodity_adjustment) == abs(Decimal(rest[0]))
        assert price.in_doubt == (price.gas_supply + price.commodity_adjustment != Decimal(rest[1]))


def test_a_price_holds_for_its_quarter_and_no_longer():
    assert past_price("egd", date(2018, 6, 30)).gas_supply == Decimal("9.4452")
    assert past_price("egd", date(2018, 7, 1)) is None
    assert past_price("egd", date(2024, 7, 1)) is None


def test_the_known_flaws_are_mended_or_doubted():
    mended, doubted = past_price("egd", date(2024, 4, 1)), past_price("union_south", date(2017, 10, 1))
    assert (mended.commodity_adjustment, mended.in_doubt) == (Decimal("-1.7283"), False)
    assert doubted.in_doubt
    assert "minus" in mended.flaw


def test_only_union_south_has_the_whole_adjustment():
    day = date(2024, 1, 15)
    whole = {zone: past_price(zone, day).whole_adjustment for zone in RATES}
    assert whole == dict.fromkeys(RATES) | {"union_south": Decimal("3.8484")}


def test_a_table_is_for_the_residential_rate():
    assert past_price("union_south", date(2024, 1, 1), "m1")
    assert past_price("egd", date(2024, 1, 1), "110") is None
    assert past_prices("union_north") == ()


def test_the_widest_moves_are_the_tables():
    """Aylmer's gas supply from January to April 2014, and EGD's adjustment into 2007."""
    supply, adjustment = widest_moves(1)
    assert round(supply, 6) == round(Decimal("32.5156") / Decimal("18.5376"), 6)
    assert adjustment == Decimal("-0.8735") - Decimal("-11.5645")
    assert widest_moves(4)[0] > supply
