"""EPCOR Aylmer's bills, worked from the prices in its order."""

from decimal import Decimal

import pytest

from billing_support import amounts, assert_same, dollars, from_library, has_note, priced, tariff
from oeb_tariffs import Account, Usage, bill_many, bill_year, compare_rates, typical_volumes
from oeb_tariffs.errors import BillingError

AYLMER = "EB-2026-0225"
RATE_3 = {"rate": "3", "contract_demand": 1000}


def charges(result):
    return {line.label: line.amount for line in result.lines if not line.rider}


@pytest.mark.parametrize(
    ("rate", "month", "volume", "subtotal", "riders"),
    [
        ("1", "2026-11", 200, "88.52", 4),
        ("1", "2027-01", 200, "87.31", 0),
        ("2", "2026-11", 30_000, "10819.80", 4),
    ],
)
def test_worked_bills(rate, month, volume, subtotal, riders):
    result = priced(AYLMER, month, volume, rate=rate)
    assert (result.subtotal, result.doubts) == (Decimal(subtotal), [])
    assert sum(line.component == "rate_rider" for line in result.lines) == riders


def test_rate_1_is_enbridges_unless_the_zone_is_named():
    found = [
        priced(from_library(), "2026-11", 200, rate="1", rate_zone=zone) for zone in (None, "epcor_aylmer")
    ]
    assert [str(result.subtotal) for result in found] == ["84.90", "88.52"]


@pytest.mark.parametrize(
    ("period", "subtotal"),
    [
        ({"start": "2026-09-15", "end": "2026-10-14"}, "88.52"),
        ({"start": "2026-08-29", "end": "2026-09-28", "bill_date": "2026-10-02"}, "88.52"),
        ({"start": "2026-12-15", "end": "2027-01-14"}, "87.31"),
    ],
)
def test_the_rates_are_those_of_the_day_the_bill_is_rendered(period, subtotal):
    result = priced(AYLMER, None, 200, rate="1", **period)
    assert (str(result.subtotal), result.parts, result.doubts) == (subtotal, [], [])


@pytest.mark.parametrize(("rate", "cents"), [("2", "22.6520"), ("4", "19.7641")])
def test_the_seasonal_rates_have_different_seasons(rate, cents):
    assert amounts(priced(AYLMER, "2026-12", 1000, rate=rate))["delivery"] == dollars((1000, cents))


def test_firm_interruptible_and_combined_service():
    def own(**fields):
        return list(charges(priced(AYLMER, "2026-11", 30_000, **RATE_3, **fields)).values())[:-2]

    demand, agreed = dollars((1000, "34.8861")), {"negotiated": {"delivery": 8}}
    assert own() == [Decimal("240.79"), demand, dollars((30_000, "1.7997"))]
    assert own(option="interruptible", **agreed) == [Decimal("240.79"), 2400]
    combined = own(option="combined", interruptible_volume=10_000, **agreed)
    assert combined == [Decimal("267.20"), demand, dollars((20_000, "1.7997")), 800]


def test_combined_service_is_all_firm_until_told():
    result = priced(AYLMER, "2026-11", 30_000, option="combined", **RATE_3)
    assert amounts(result)["delivery"] == dollars((30_000, "1.7997"))
    assert has_note(result, "--interruptible-volume")


def test_combined_service_in_bulk():
    account = {**RATE_3, "option": "combined", "negotiated": {"delivery": 8}}
    usage = {"start": "2026-11-01", "end": "2026-11-12", "interruptible_volume": 100}
    many = bill_many(tariff(AYLMER), Account(**account), Usage(**usage), [100, 5000])
    assert_same(many, 1, priced(AYLMER, None, 5000, **account, **usage))


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"rate": "5"}, r"from 4\.1116 to 7\.5930"),
        ({"rate": "5", "negotiated": {"delivery": 8}}, "outside"),
        ({**RATE_3, "option": "combined", "interruptible_volume": 5}, r"from 6\.6129 to 10\.0852"),
        (
            {**RATE_3, "option": "combined", "interruptible_volume": 11, "negotiated": {"delivery": 8}},
            "more than 10",
        ),
        ({"rate": "6"}, "partial filing"),
    ],
)
def test_refusals(fields, cause):
    with pytest.raises(BillingError, match=cause):
        priced(AYLMER, "2026-11", 10, **fields)


def test_a_years_shortfall():
    year = bill_year(tariff(AYLMER), Account(rate="5", negotiated={"delivery": 5}), [4000] * 12, "2026-10")
    assert amounts(year.bills[-1])["minimum_bill"] == dollars((2000, "5.9761"))


def test_comparing_rates():
    site = Account(rate="", rate_zone="epcor_aylmer", contract_demand=1500)
    volumes = typical_volumes(200_000, rate_zone="epcor_aylmer", first_month=10)
    result = compare_rates(from_library(), site, volumes, "2026-10", customer="non_residential")
    assert [entry.rate for entry in result.ranked] == ["3", "1-GS", "2", "4"]
    assert [(entry.rate, entry.option) for entry in result.excluded] == [
        ("1", None),
        ("3", "interruptible"),
        ("5", None),
    ]
