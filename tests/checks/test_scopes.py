"""With no witness, each finding shows on the bills that it could change, and on no others."""

from datetime import date

import pytest

from check_support import change, drop
from oeb_tariffs import Account, Usage, bill
from oeb_tariffs.checks import run_checks
from oeb_tariffs.model import Footer, Source
from small_tariffs import blocks, charge, schedule
from small_tariffs import tariff as small
from support import DOCKETS, bundled

OLD, NEW = "EB-2010-0186", "EB-2026-0221"
ACCOUNTS = {
    OLD: {
        "1": ({"rate": "1"}, "2010-07"),
        "6": ({"rate": "6"}, "2010-07"),
        "135 summer": ({"rate": "135"}, "2010-07"),
        "135 winter": ({"rate": "135"}, "2010-12"),
        "1 uphill": ({"rate": "1", "elevation_zone": 3}, "2010-07"),
    },
    NEW: {
        "1": ({"rate": "1"}, "2026-11"),
        "1 dawn": ({"rate": "1", "service": "dawn_t"}, "2026-11"),
        "100": ({"rate": "100", "rate_zone": "egd", "contract_demand": 1000}, "2026-11"),
        "01 west": ({"rate": "01", "rate_zone": "union_north_west"}, "2026-11"),
        "01 east": ({"rate": "01", "rate_zone": "union_north_east"}, "2026-11"),
        "M1": ({"rate": "M1"}, "2026-11"),
        "M1 direct": ({"rate": "M1", "service": "transportation"}, "2026-11"),
        "M4": ({"rate": "M4", "contract_demand": 3000}, "2026-11"),
    },
}


def doubted(tariff):
    run_checks(tariff)
    return [
        name
        for name, (account, month) in ACCOUNTS[tariff.filing.docket].items()
        if bill(tariff, Account(**account), Usage(volume=200, month=month)).doubts
    ]


@pytest.mark.parametrize("docket", sorted({*DOCKETS, "EB-2026-0225"}))
def test_a_bundled_tariff_has_no_doubt_about_a_schedule(docket):
    tariff = bundled(docket)
    run_checks(tariff)
    on_schedules = {figure.id for sheet in tariff.schedules for figure in sheet.figures}
    assert [
        doubt.id for doubt in tariff.doubts if on_schedules.intersection(doubt.figures) or not doubt.figures
    ] == []


@pytest.mark.parametrize(
    ("docket", "lost", "bills"),
    [
        (NEW, "union_south/rate-m1/customer", ["M1", "M1 direct"]),
        (NEW, "union_south/rate-m1/storage", ["M1", "M1 direct"]),
        (NEW, "union_south/rate-m1/gas_supply", ["M1"]),
        (NEW, "union_south/rate-m4/firm/delivery", ["M4"]),
        (NEW, "union_north_east/rate-01/transportation", ["01 east"]),
        (NEW, "egd/rate-100/demand", ["100"]),
        (NEW, "egd/rider-c/rate-1/", ["1", "1 dawn"]),
        (NEW, "egd/rider-c/rate-1/adjustment/dawn_t", ["1 dawn"]),
        (NEW, "union_south/rider-j/", ["M1", "M1 direct", "M4"]),
        (OLD, "egd/rate-135/delivery/months-12-3", ["135 winter"]),
        (OLD, "egd/rate-135/seasonal_overrun/", ["135 summer", "135 winter"]),
        (OLD, "egd/rate-331/", []),
        (OLD, "egd/rider-f/elevation_factor/zone-17", ["1 uphill"]),
    ],
)
def test_a_lost_charge(docket, lost, bills):
    tariff = bundled(docket)
    drop(tariff, lost)
    assert doubted(tariff) == bills


@pytest.mark.parametrize(
    ("price", "value", "bills"),
    [
        ("egd/rate-1/gas_supply", "14.4741", ["1"]),
        ("union_south/rate-m1/delivery/block-2", "9.2849", ["M1", "M1 direct"]),
    ],
)
def test_a_price_that_breaks_a_habit(price, value, bills):
    tariff = bundled(NEW)
    change(tariff, price, value)
    assert (doubted(tariff), tariff.status) == (bills, "consistent")


def test_a_service_for_which_a_rider_has_no_column():
    tariff = bundled(NEW)
    rider = tariff.rider("gas_cost_adjustment")
    rider.charges = [figure for figure in rider.charges if figure.service != "dawn_t"]
    assert doubted(tariff) == ["1 dawn"]


def test_a_rider_that_the_schedules_name_and_the_filing_lacks():
    tariff = bundled(NEW)
    tariff.riders.remove(tariff.rider("carbon_charges"))
    tariff.filing.missing.append("Rider J")
    assert doubted(tariff) == list(ACCOUNTS[NEW])


@pytest.mark.parametrize(
    ("effective", "docket", "bills"),
    [
        (date(2026, 7, 1), NEW, []),
        (date(2026, 7, 1), "EB-2026-0156", ["M4"]),
        (date(2026, 12, 1), NEW, ["M4"]),
    ],
)
def test_a_footer_of_another_quarter(effective, docket, bills):
    tariff = bundled(NEW)
    sheet = next(schedule for schedule in tariff.schedules if schedule.rate == "M4")
    sheet.footers.append(Footer(effective=effective, docket=docket, source=Source()))
    assert doubted(tariff) == bills


@pytest.mark.parametrize(("kind", "bills"), [("revenue_adjustment", ["6"]), ("gas_cost_adjustment", [])])
def test_a_rider_with_no_period(kind, bills):
    tariff = bundled(OLD)
    if kind == "revenue_adjustment":
        change(tariff, "egd/rider-e/rate-6/adjustment/sales", "0.1000")
    assert tariff.rider(kind).end is None
    assert doubted(tariff) == bills


def test_another_utilitys_design_is_no_flaw():
    """Blocks that rise, and a contract rate that is priced on demand and sells no gas."""
    zone, supply = "epcor_south_bruce", charge("gas_supply", "16")
    general = [
        schedule(
            rate,
            charge("customer", "30"),
            *blocks(["20", "25"], [100]),
            charge("transportation", "2"),
            supply.model_copy(),
            zone=zone,
        )
        for rate in "123"
    ]
    on_demand = [charge(name, "50", basis="contract_demand") for name in ("demand", "transportation_dawn")]
    tariff = small(*general, schedule("4", charge("customer", "900"), *on_demand, zone=zone))
    run_checks(tariff)
    assert tariff.findings == []
