"""Bills whose amounts are printed somewhere else: in a filing, or on a customer's bill."""

import re
from datetime import date
from decimal import Decimal

import pytest

from billing_support import Y2010, Y2010_JULY, Y2012, Y2026, amounts, has_note, priced
from oeb_tariffs.library import Library
from support import shared

CENT = Decimal("0.01")


def test_a_home_in_november_2012():
    result = priced(Y2012, "2012-11", 200, rate="1")
    assert [str(line.amount) for line in result.lines] == ["20.00", "15.12", "10.92", "21.44", "-3.65"]
    assert (result.subtotal, result.tax, result.total) == tuple(map(Decimal, ("63.83", "8.30", "72.13")))


def test_a_home_in_november_2026():
    result = priced(Y2026, "2026-11", 200, rate="1")
    assert [str(line.amount) for line in result.lines] == ["27.69", "26.21", "10.96", "18.95", "1.06", "0.03"]
    assert result.subtotal == Decimal("84.90")


def test_a_contract_bill_applies_a_rider_whose_dates_are_illegible_and_says_so():
    result = priced(Y2010_JULY, "2010-08", 1_200_000, rate="110", contract_demand=50_000)
    assert result.subtotal == Decimal("265159.60")
    assert has_note(result, "Rider C is applied, though")


def test_a_real_bill_of_may_2026():
    feed = Library().in_force(date(2026, 5, 1), rate="1", rate_zone="egd").tariff
    period = {"start": "2026-04-14", "end": "2026-05-19"}
    result = priced(feed, None, 171, rate="1", rate_zone="egd", elevation_factor="1.004", **period)
    lines = amounts(result)
    assert result.billed_volume == 172
    assert lines.pop("delivery") + lines.pop("facility_carbon") == Decimal("23.58")
    assert {name: str(amount) for name, amount in lines.items()} == {
        "customer": "27.69",
        "transportation": "10.75",
        "gas_supply": "17.50",
        "gas_cost_adjustment": "-4.42",
    }
    assert result.tax == Decimal("9.77") - CENT


def rider_e(rate, service, volume):
    result = priced(Y2010, "2010-04", volume, rate=rate, service=service, contract_demand=300_000)
    return amounts(result)["revenue_adjustment"]


def test_rider_e_on_a_typical_home():
    assert rider_e("1", "sales", 261) == Decimal("-5.57")


def printed_profiles():
    text = shared("filings/EB-2009-0172.txt").read_text()
    table = text[text.index("TYPICAL CUSTOMER VOLUME PROFILES") :].partition("Note:")[0]
    for line in table.splitlines():
        if heading := re.match(r"\s*RATE (\d+)", line):
            rate = heading[1]
        elif "$" in line:
            cells = [re.sub(r"[,$)\\]", "", cell).replace("(", "-") for cell in line.split("\t")]
            for service, cents, amount in zip(
                ("sales", "western_t", "ontario_t"), cells[5:8], cells[8:], strict=True
            ):
                yield rate, service, Decimal(cells[3]), Decimal(cents), Decimal(amount)


def test_rider_e_on_every_printed_profile():
    profiles = list(printed_profiles())
    assert len(profiles) == 72
    for rate, service, volume, cents, printed in profiles:
        # The filing multiplied unrounded figures: allow half a unit in the last place of each.
        tolerance = (abs(cents) / 2 + volume * Decimal("0.00005")) / 100 + CENT
        assert rider_e(rate, service, volume) == pytest.approx(printed, abs=tolerance), (rate, service)
