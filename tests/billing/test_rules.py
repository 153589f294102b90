"""Each billing rule, against arithmetic on the prices that the filings print."""

from decimal import Decimal, localcontext

import pytest

from billing_support import (
    Y2006,
    Y2010,
    Y2010_JULY,
    Y2012,
    Y2026,
    amounts,
    dollars,
    has_note,
    priced,
    schedule,
)
from oeb_tariffs.errors import BillingError
from oeb_tariffs.model import Figure
from support import bundled


def test_blocks_are_shown_under_their_line_with_their_source():
    delivery = priced(Y2012, "2012-11", 100, rate="1").lines[1]
    blocks = [(block.quantity, str(block.rate)) for block in delivery.blocks]
    assert blocks == [(30, "8.1928"), (55, "7.7356"), (15, "7.3773")]
    assert (delivery.schedule, delivery.quantity, delivery.rate) == ("Rate 1", 100, None)
    assert delivery.source.place


@pytest.mark.parametrize(
    ("service", "upstream", "adjustment"),
    [
        ("sales", {"transportation": "5.4818", "gas_supply": "9.4741"}, "0.5322"),
        ("western_t", {"transportation": "5.4818"}, "0.8983"),
        ("ontario_t", {}, "0.5349"),
        ("dawn_t", {"transportation_dawn": "0.9430"}, "0.5349"),
    ],
)
def test_each_service_pays_its_own_charges(service, upstream, adjustment):
    lines = amounts(priced(Y2026, "2026-11", 1000, rate="1", service=service))
    for always in ("customer", "delivery", "facility_carbon"):
        del lines[always]
    prices = {**upstream, "gas_cost_adjustment": adjustment}
    assert lines == {name: dollars((1000, cents)) for name, cents in prices.items()}


def test_buy_sell_has_its_own_supply_price_and_the_sales_adjustment():
    lines = amounts(priced(Y2012, "2012-11", 10**6, rate="200", service="buy_sell", contract_demand=50_000))
    assert "gas_supply" not in lines
    assert lines["gas_supply_buy_sell"] == dollars((10**6, "10.5988"))
    assert lines["gas_cost_adjustment"] == dollars((10**6, "-1.8133"))


@pytest.mark.parametrize("service", ["western_t", "ontario_t"])
def test_one_transportation_column_serves_both_t_services(service):
    result = priced(Y2006, "2006-02", 1000, rate="1", service=service)
    assert amounts(result)["revenue_adjustment"] == dollars((1000, "0.2165"))
    assert has_note(result, "Rider A credits it back") == (service == "ontario_t")


def test_a_marketers_price():
    result = priced(Y2012, "2012-11", 200, rate="1", supply_price="21.9")
    assert result.service == "western_t"
    assert amounts(result)["gas_supply"] == Decimal("43.80")
    with pytest.raises(BillingError, match="--service western_t"):
        priced(Y2012, "2012-11", 200, rate="1", supply_price="21.9", service="sales")


@pytest.mark.parametrize(
    ("zone", "storage", "supply", "adjustment"),
    [
        ("union_north_west", "2.3746", "9.5866", "-3.2294"),
        ("union_north_east", "5.8350", "15.6674", "1.5542"),
    ],
)
def test_union_north_has_two_columns(zone, storage, supply, adjustment):
    lines = amounts(priced(Y2026, "2026-11", 400, rate="01", rate_zone=zone))
    found = [lines["storage"], lines["gas_supply"], lines["gas_cost_adjustment"]]
    assert found == [dollars((400, cents)) for cents in (storage, supply, adjustment)]


@pytest.mark.parametrize(
    ("fields", "remedy"),
    [
        ({"rate": "01"}, "--rate-zone union_north_east or union_north_west"),
        ({"rate": "100", "contract_demand": 10**5}, "--rate-zone egd or union_north"),
        ({"rate": "1", "rate_zone": "union_north"}, "no Rate 1 in union_north"),
        ({"rate": "1", "rate_zone": "mars"}, "no rate zone 'mars'"),
        ({"rate": "110"}, "--contract-demand"),
        ({"rate": "1", "service": "fast"}, "--service sales"),
        ({"rate": "1", "option": "firm"}, "Leave --option out"),
        ({"rate": "1", "elevation_zone": 3}, "--elevation-factor"),
        ({"rate": "M5", "contract_demand": 60_001}, "no price for a contract demand of 60,001"),
    ],
)
def test_a_refusal_names_the_remedy(fields, remedy):
    with pytest.raises(BillingError, match=remedy):
        priced(Y2026, "2026-11", 400, **fields)


@pytest.mark.parametrize(("month", "days"), [("2026-11", 30), ("2026-12", 31)])
def test_blocked_demand_and_a_block_sized_by_load_factor(month, days):
    lines = amounts(
        priced(Y2026, month, 2 * 10**6, rate="20", rate_zone="union_north_west", contract_demand=10**5)
    )
    assert lines["demand"] == dollars((70_000, "38.9359"), (30_000, "22.9330"))
    assert lines["transportation_demand"] == dollars((10**5, "29.6506"))
    assert lines["transportation"] == dollars((40_000 * days, "1.6022"))


def test_commissioning_has_no_demand_charge():
    result = priced(Y2026, "2026-11", 10**5, rate="20", rate_zone="union_north_east", option="commissioning")
    lines = amounts(result)
    assert not {"demand", "transportation_demand"} & set(lines)
    assert (lines["customer"], lines["delivery"]) == (Decimal("1208.80"), dollars((10**5, "3.3687")))
    assert lines["gas_supply"] == dollars((10**5, "15.1974"))


def test_a_block_sized_in_days_of_demand():
    lines = amounts(priced(Y2026, "2026-11", 900_000, rate="M4", contract_demand=30_000))
    assert lines["delivery"] == dollars((422_250 + 450_000, "2.2487"), (27_750, "0.8506"))
    assert lines["demand"] == dollars((8450, "79.9553"), (19_700, "38.4665"), (1850, "34.3613"))


@pytest.mark.parametrize(("demand", "cents"), [(16_999, "5.4323"), (17_000, "5.3024"), (60_000, "5.1862")])
def test_a_band_prices_the_whole_volume(demand, cents):
    result = priced(Y2026, "2026-11", 50_000, rate="M5", contract_demand=demand)
    assert amounts(result)["delivery"] == dollars((50_000, cents))
    assert has_note(result, "days-of-use discount is left out")


@pytest.mark.parametrize(("days", "first", "more"), [(74, 0, 0), (75, 1, 0), (100, 1, 25), (300, 1, 200)])
def test_the_days_of_use_discount(days, first, more):
    result = priced(
        Y2026, "2026-11", 10**5, rate="M5", contract_demand=10**4, annual_contract_volume=days * 10**4
    )
    expected = dollars((first * 10**5, "-0.0530"), (more * 10**5, "-0.00212"))
    assert amounts(result)["days_use_discount"] == expected


@pytest.mark.parametrize(("month", "cents"), [("2012-11", "1.9899"), ("2012-12", "6.6899")])
def test_seasons(month, cents):
    assert amounts(priced(Y2012, month, 10_000, rate="135"))["delivery"] == dollars((10_000, cents))


@pytest.mark.parametrize(("month", "cents"), [("2012-12", "24.2998"), ("2013-01", "60.7495")])
def test_seasonal_overrun_takes_the_place_of_delivery(month, cents):
    lines = amounts(priced(Y2012, month, 30_000, rate="135", annual_contract_volume=400_000))
    assert lines["delivery"] == dollars((14_000, "6.6899"), (6000, "5.4899"))
    assert lines["seasonal_overrun"] == dollars((10_000, cents))
    assert lines["transportation"] == dollars((30_000, "5.4600"))
    assert has_note(priced(Y2012, month, 30_000, rate="135"), "--annual-contract-volume")


def test_storage_quantities():
    storage = {"storage_space": 10**6, "storage_deliverability": 12_000, "storage_throughput": 200_000}
    assert amounts(priced(Y2012, "2012-11", rate="316", **storage)) == {
        "customer": Decimal("150.00"),
        "storage_space": dollars((10**6, "0.0567")),
        "storage_deliverability": dollars((12_000, "5.1445")),
        "storage_commodity": dollars((200_000, "0.0953")),
    }
    for name in storage:
        with pytest.raises(BillingError, match="--" + name.replace("_", "-")):
            priced(Y2012, "2012-11", rate="316", **{**storage, name: None})


def test_transmission_is_priced_by_the_thousand_cubic_metres():
    assert priced(Y2012, "2012-11", rate="331", contract_demand=10**6).subtotal == Decimal("5303.00")
    assert priced(Y2012, "2012-11", 10**6, rate="331", option="interruptible").subtotal == Decimal("209.00")


def test_a_ceiling_is_billed_openly_until_a_price_is_agreed():
    account = {"rate": "200", "contract_demand": 50_000}
    default = priced(Y2012, "2012-11", 1000, **account)
    assert amounts(default)["customer"] == 2000
    assert has_note(default, "billed at its ceiling")
    agreed = priced(Y2012, "2012-11", 1000, **account, negotiated={"customer": 0})
    assert amounts(agreed)["customer"] == 0
    assert not has_note(agreed, "ceiling")


def test_a_negotiated_price_is_held_to_its_range():
    def delivery(**negotiated):
        result = priced(Y2012, "2012-11", 10**5, rate="300", option="interruptible", negotiated=negotiated)
        return amounts(result)["delivery"]

    assert (delivery(delivery="0.3595"), delivery(delivery="0.9869")) == (
        Decimal("359.50"),
        Decimal("986.90"),
    )
    for outside in ({}, {"delivery": "0.3594"}, {"delivery": "0.9870"}):
        with pytest.raises(BillingError, match=r"from 0\.3595 to 0\.9869"):
            delivery(**outside)
    with pytest.raises(BillingError, match="no negotiable charge 'customer'"):
        delivery(customer=1)


@pytest.mark.parametrize(("metered", "billed"), [(200, 193), (1250, 1206)])
def test_the_elevation_factor_gives_whole_cubic_metres(metered, billed):
    # Zone 1 is 0.9644, which gives 192.88 and exactly 1,205.5.
    result = priced(Y2012, "2012-11", metered, rate="1", elevation_zone=1)
    assert amounts(result)["transportation"] == dollars((billed, "5.4600"))


@pytest.mark.parametrize(
    ("month", "percent"),
    [("2006-06", 7), ("2006-07", 6), ("2007-12", 6), ("2008-01", 5), ("2010-06", 5), ("2010-07", 13)],
)
def test_tax_follows_the_month(month, percent):
    assert priced(Y2012, month, 0, rate="1").tax == Decimal(20 * percent) / 100
    assert priced(Y2012, month, 0, rate="1", tax_exempt=True).total == 20


@pytest.mark.parametrize(("month", "applied"), [("2010-03", False), ("2010-04", True), ("2010-05", False)])
def test_a_rider_applies_within_its_dates(month, applied):
    assert ("revenue_adjustment" in amounts(priced(Y2010, month, 261, rate="1"))) == applied


def test_a_rider_with_unread_dates_does_not_run_before_its_tariff():
    assert "gas_cost_adjustment" not in amounts(priced(Y2010_JULY, "2010-06", 200, rate="1"))


@pytest.mark.parametrize(
    ("docket", "month", "words"),
    [
        (Y2010, "2009-12", "before EB-2009-0172 took effect"),
        (Y2010, "2010-02", "interim rates"),
        (Y2010, "2010-04", "superseded"),
        (Y2012, "2013-01", "change quarterly"),
    ],
)
def test_a_tariff_outside_its_dates_says_so(docket, month, words):
    assert has_note(priced(docket, month, 200, rate="1"), words)


def test_riders_can_be_left_out():
    assert priced(Y2012, "2012-11", 200, rate="1", riders=False).subtotal == Decimal("63.83") + Decimal(
        "3.65"
    )


def test_federal_carbon_is_charged_unless_exempt():
    changed = bundled(Y2026)
    for figure in changed.rider("carbon_charges").charges_of("federal_carbon"):
        figure.value = Decimal("15.25")
    assert amounts(priced(changed, "2026-11", 200, rate="1"))["federal_carbon"] == Decimal("30.50")
    assert priced(changed, "2026-11", 200, rate="1", carbon_exempt=True).subtotal == Decimal("84.90")


def test_filled_riders_follow_service_option_and_basis():
    changed = bundled(Y2026)
    rider = changed.rider("revenue_adjustment")
    common = {"rate_class": "M4", "rate_zone": "union_south", "unit": "cents/m3"}
    rider.charges = [
        Figure(component="demand_adjustment", value="2", basis="contract_demand", option="firm", **common),
        Figure(component="delivery_adjustment", value="3", basis="volume", option="interruptible", **common),
        Figure(component="gas_supply_adjustment", value="-1", basis="volume", **common),
        Figure(component="transportation_dawn_adjustment", value="4", basis="volume", **common),
    ]
    result = priced(changed, "2026-11", 1000, rate="M4", contract_demand=3000)
    assert [line.amount for line in result.lines if line.rider == "revenue_adjustment"] == [60, -10]


def test_a_price_per_gigajoule_uses_the_energy_content():
    changed = bundled(Y2012)
    schedule(changed, "1").charges.append(Figure(component="storage", value="2", unit="$/GJ", basis="energy"))
    assert amounts(priced(changed, "2012-11", 1000, rate="1"))["storage"] == Decimal("37.69") * 2


def test_an_unfamiliar_charge_is_left_out_by_name():
    changed = bundled(Y2012)
    schedule(changed, "1").charges.append(
        Figure(component="other", name="Pipe levy", value="1.5", unit="$/month")
    )
    result = priced(changed, "2012-11", 200, rate="1")
    assert result.subtotal == Decimal("63.83")
    assert has_note(result, "Pipe levy (1.5 $/month)")


def test_a_price_that_is_missing_or_given_twice_stops_the_bill():
    lacking, doubled = bundled(Y2012), bundled(Y2012)
    schedule(lacking, "1").charges_of("delivery")[1].value = None
    schedule(doubled, "1").charges += schedule(doubled, "1").charges_of("gas_supply")
    for changed, cause in ((lacking, "no usable price"), (doubled, "more than one price")):
        with pytest.raises(BillingError, match=cause):
            priced(changed, "2012-11", 200, rate="1")


def test_blocks_that_do_not_meet_stop_the_bill():
    changed = bundled(Y2012)
    rate = schedule(changed, "1")
    rate.charges.remove(rate.charges_of("delivery")[1])
    with pytest.raises(BillingError, match="do not meet"):
        priced(changed, "2012-11", 200, rate="1")


def test_the_callers_decimal_precision_does_not_matter():
    with localcontext(prec=4):
        result = priced(Y2010_JULY, "2010-08", 1_200_000, rate="110", contract_demand=50_000)
    assert result.subtotal == Decimal("265159.60")
