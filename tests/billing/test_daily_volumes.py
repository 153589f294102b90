"""Overrun, balancing and heat content, worked by hand from the handbooks' words and prices."""

from datetime import date
from decimal import Decimal

import pytest

import small_tariffs as small
from billing_support import Y2006, Y2012, Y2026, amounts, dollars, has_note, in_force, priced
from oeb_tariffs.billing import Usage
from oeb_tariffs.errors import BillingError

# Overrun on Rate M4 starts at 103% of contract demand: 10,300 m³.
PEAKS = [10_300, 10_800, 12_000] + [9000] * 27
M4 = {"rate": "M4", "contract_demand": 10_000}


def by_label(result):
    return {line.label: line.amount for line in result.lines}


def test_days_add_up_to_one_bill():
    result = priced(Y2012, "2012-11", rate="1", daily=[5] * 20 + [10] * 10)
    assert (result.subtotal, result.overrun_volume) == (Decimal("63.83"), None)


def test_days_give_the_split():
    def rates(price, month):
        return small.tariff(small.home(small.charge("gas_supply", price)), effective=date(2020, month, 1))

    period = {"start": "2020-03-30", "end": "2020-04-01", "daily": "1,2,100"}
    assert priced(in_force(rates("100", 1), rates("10", 4)), None, rate="1", **period).subtotal == 3 + 10


def test_overrun_pays_its_own_price_in_place_of_delivery():
    result = priced(Y2026, "2026-11", daily=PEAKS, **M4)
    lines = amounts(result)
    assert result.overrun_volume == 2200
    assert lines["unauthorized_overrun"] == dollars((2200, "8.7022"))
    assert lines["delivery"] == dollars((sum(PEAKS) - 2200, "2.2487"))
    assert lines["gas_supply"] == dollars((sum(PEAKS), "15.3548"))
    assert has_note(result, "over 10,300 m³ on 2 days")


@pytest.mark.parametrize(
    ("month", "asked", "authorized"), [("2027-04", None, 2200), ("2027-04", 500, 500), ("2026-11", None, 0)]
)
def test_overrun_that_was_authorized(month, asked, authorized):
    lines = amounts(priced(Y2026, month, daily=PEAKS, charges={"authorized_overrun": asked}, **M4))
    assert lines.get("authorized_overrun", 0) == dollars((authorized, "4.8774"))
    assert lines.get("unauthorized_overrun", 0) == dollars((2200 - authorized, "8.7022"))


def test_overrun_that_resets_contract_demand_is_named_with_its_cost():
    result = priced(Y2026, "2026-11", daily=PEAKS, rate="110", contract_demand=10_000)
    assert (
        result.subtotal == priced(Y2026, "2026-11", sum(PEAKS), rate="110", contract_demand=10_000).subtotal
    )
    assert result.overrun_volume == 3100
    assert has_note(result, f"${dollars((Decimal('1.2') * 12 * 2000, '29.5865')):,} on 2,000 m³")


@pytest.mark.parametrize(("rate", "cents"), [("125", "0.30"), ("300", Decimal("25.0151") * 12 / 365)])
def test_authorized_overrun_of_the_unbundled_rates(rate, cents):
    asked = {"charges": {"authorized_overrun": None}, "contract_demand": 10_000}
    result = priced(Y2012, "2012-11", daily=PEAKS, rate=rate, **asked)
    assert amounts(result)["authorized_overrun"] == dollars((3100, cents))


@pytest.mark.parametrize(("rate", "cumulative"), [("125", "1.0618"), ("300", "0.684")])
def test_balancing(rate, cumulative):
    # The maximum imbalance is 60,000 m³, so tier 1 runs from 1,200 to 6,000. 99,700 m³ arrives each day.
    surpluses = [1000, -5000, 16_000, 70_000, -60_000]
    days = {"daily": [99_700 - each for each in surpluses], "deliveries": [100_000] * 5}
    period = {"start": "2012-11-01", "end": "2012-11-05", "opening_imbalance": 500}
    result = priced(Y2012, None, rate=rate, contract_demand=100_000, **days, **period)
    lines = by_label(result)
    assert lines["Balancing fee: tier 1"] == dollars((3800 + 3 * 4800, "0.7451"))
    assert lines["Balancing fee: tier 2"] == dollars((10_000 + 2 * 54_000, "0.8941"))
    assert lines["Cumulative imbalance fee"] == dollars((1500 + 3500 + 12_500 + 60_000 + 0, cumulative))
    assert result.closing_imbalance == 0
    assert has_note(result, "22,500 m³ was beyond the maximum")


@pytest.mark.parametrize(
    ("docket", "fields", "cause"),
    [
        (Y2006, {"rate": "125", "contract_demand": 10**6, "deliveries": PEAKS}, "no daily balancing fee"),
        (Y2026, {**M4, "charges": {"unauthorized_overrun": 5}}, "worked out from the daily volumes"),
        (Y2026, {**M4, "charges": {"authorized_overrun": 9000}}, "by only 2,200"),
        (Y2026, {**M4, "rate": "110", "charges": {"authorized_overrun": None}}, "no price for authorized"),
    ],
)
def test_what_days_cannot_price_is_refused(docket, fields, cause):
    with pytest.raises(BillingError, match=cause):
        priced(docket, "2026-11", daily=PEAKS, **fields)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"daily": [1] * 31}, "is 30 days"),
        ({"daily": [1] * 30, "volume": 31}, "adds up to 30"),
        ({"daily": [-1] * 30}, "negative"),
        ({"daily": 5}, "list of volumes"),
        ({"daily": [1] * 30, "split": [1]}, "Leave --split out"),
        ({"deliveries": [1] * 30}, "needs --daily"),
        ({"opening_imbalance": 1}, "needs --deliveries"),
        ({"heat_content": "0.039"}, "plausible range"),
        ({"bill_date": "2026-10-31"}, "before the period ends"),
    ],
)
def test_usage_that_does_not_fit_its_period_is_refused(fields, cause):
    with pytest.raises(BillingError, match=cause):
        Usage(month="2026-11", **fields)


def test_heat_content_adjusts_gas_supply_alone():
    account = {"rate": "20", "rate_zone": "union_north_east", "contract_demand": 80_000}
    plain, adjusted = (
        amounts(priced(Y2026, "2026-11", 10**6, heat_content=mj, **account)) for mj in (None, 39)
    )
    assert adjusted == {**plain, "gas_supply": dollars((10**6 * Decimal(39) / Decimal("37.89"), "15.1974"))}


def test_a_schedule_that_only_assumes_a_heat_content_is_not_adjusted():
    result = priced(Y2012, "2012-11", 200, rate="1", heat_content=39)
    assert result.subtotal == Decimal("63.83")
    assert has_note(result, "No charge on this bill is adjusted")
