"""A year's bills, and the ranking of rates on them."""

import calendar
from decimal import Decimal

import pytest
from defusedxml import ElementTree
from hypothesis import given
from hypothesis import strategies as st

from billing_support import Y2012, Y2026, amounts, dollars, has_note, tariff
from oeb_tariffs.billing import Account, bill_year, compare_rates, typical_volumes
from oeb_tariffs.errors import BillingError
from support import shared


def test_the_profiles_are_the_boards():
    zones = [
        "egd",
        "epcor_aylmer",
        "epcor_south_bruce",
        "union_north_east",
        "union_north_west",
        "union_south",
    ]
    records = ElementTree.parse(shared("oeb/GasBillData-2026-04-01.xml")).getroot()
    for zone, record in zip(zones, records, strict=True):
        assert typical_volumes(rate_zone=zone) == [
            int(record.findtext(name)) for name in calendar.month_abbr[1:]
        ]


def test_a_profile_scales_and_starts_in_any_month():
    assert typical_volumes(4800, first_month=11)[:3] == [2 * 174, 2 * 316, 2 * 419]


@given(st.decimals(0, 10**9, places=5))
def test_a_spread_sums_to_the_year(annual):
    volumes = typical_volumes(annual)
    assert sum(volumes) == annual
    assert min(volumes) >= 0


def test_a_year_is_its_twelve_bills():
    year = bill_year(tariff(Y2012), Account(rate="1"), [200] * 12, "2012-10")
    assert [f"{bill.month:%Y-%m}" for bill in year.bills][2:4] == ["2012-12", "2013-01"]
    assert (year.subtotal, year.tax) == (12 * Decimal("63.83"), 12 * Decimal("8.30"))
    assert sum(line.amount for line in year.lines) == year.subtotal


@pytest.mark.parametrize(
    ("monthly", "agreed", "short"),
    [(100_000, None, 630_000), (100_000, 2 * 10**6, 800_000), (152_500, None, 0)],
)
def test_the_last_bill_charges_the_annual_volume_deficiency(monthly, agreed, short):
    # 183 days of 10,000 m³ is 1,830,000 m³.
    account = Account(rate="110", contract_demand=10_000, minimum_annual_volume=agreed)
    year = bill_year(tariff(Y2012), account, [monthly] * 12, "2012-10")
    assert [amounts(bill).get("minimum_bill", 0) for bill in year.bills] == [0] * 11 + [
        dollars((short, "6.1103"))
    ]
    assert has_note(year, "may not qualify") == (monthly < 152_500)
    assert not has_note(year, "--charge")


def test_a_deficiency_in_gas_supply_is_charged_beside_delivery():
    year = bill_year(tariff(Y2026), Account(rate="M4", contract_demand=10_000), [100_000] * 12, "2026-10")
    last = amounts(year.bills[-1])
    assert last["minimum_bill"] == dollars((260_000, "2.4795"))
    assert last["minimum_bill_supply"] == dollars((260_000, "0.2308"))


def test_what_a_year_refuses():
    contract = Account(rate="110", contract_demand=10_000, minimum_annual_volume=10**6)
    with pytest.raises(BillingError, match="no less than 1,830,000"):
        bill_year(tariff(Y2012), contract, [1] * 12, "2012-10")
    with pytest.raises(BillingError, match="needs 12"):
        bill_year(tariff(Y2012), Account(rate="1"), [1] * 11, "2012-10")
    with pytest.raises(BillingError, match="would repeat it"):
        bill_year(tariff(Y2012), Account(rate="1"), [1] * 12, "2012-10", charges={"new_account": None})


def ranking(docket, monthly, site=None, **choices):
    source = tariff(docket)
    return compare_rates(
        source, Account(rate="", **site or {}), [monthly] * 12, source.filing.effective, **choices
    )


def rates(entries):
    return [entry.rate for entry in entries]


@pytest.mark.parametrize(("monthly", "fitting"), [(4166, "M1"), (4167, "M2")])
def test_the_annual_volume_decides_between_general_rates(monthly, fitting):
    assert rates(ranking(Y2026, monthly, {"rate_zone": "union_south"}).ranked) == [fitting]


def test_contract_rates_are_ranked_by_cost_where_their_conditions_are_met():
    # 2.4 million m³ is 240 days of this demand: enough for Rate 110, but not for 115 or 170.
    result = ranking(Y2012, 200_000, {"contract_demand": 10_000}, customer="non-residential")
    assert set(rates(result.ranked)) == {"6", "100", "110", "135", "145"}
    totals = [entry.year.total for entry in result.ranked]
    assert totals == sorted(totals)
    assert [entry.extra for entry in result.ranked] == [total - totals[0] for total in totals]
    reasons = {entry.rate: entry.reason for entry in result.excluded}
    assert "292 times" in reasons["115"]
    assert "homes" in reasons["1"]
    seasonal = next(entry for entry in result.ranked if entry.rate == "135")
    assert amounts(seasonal.year.bills[3])["seasonal_overrun"] == dollars((200_000 - 120_000, "60.7495"))


def test_interruptible_rates_can_be_left_out():
    assert "145" not in rates(ranking(Y2012, 200_000, {"contract_demand": 10_000}, firm_only=True).ranked)


def test_a_home_is_offered_no_contract_rate():
    assert rates(ranking(Y2012, 200, customer="residential").ranked) == ["1"]


def test_a_site_is_in_one_zone():
    with pytest.raises(BillingError, match="--rate-zone"):
        ranking(Y2026, 200)
