"""Periods that are split, short, long or negative. The real bills' figures are typed from the bills."""

import csv
from datetime import date, timedelta
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import small_tariffs as small
from billing_support import (
    Y2012,
    Y2026,
    amounts,
    assert_same,
    dollars,
    from_library,
    has_note,
    in_force,
    priced,
    schedule,
    tariff,
)
from oeb_tariffs.billing import Account, Usage, bill
from oeb_tariffs.billing.bulk import bill_many, price_periods
from oeb_tariffs.billing.periods import plan_period
from oeb_tariffs.errors import BillingError, TariffError
from support import bundled, shared

NEW_YEAR = {"start": "2025-12-09", "end": "2026-01-07"}
JULY = {"start": "2026-06-24", "end": "2026-07-26"}


def contract_rates(effective, rate_110, rate_145, **filing):
    def rate(number, customer, demand, supply="0"):
        return small.schedule(
            number,
            small.charge("customer", customer),
            small.charge("demand", demand, basis="contract_demand"),
            small.charge("gas_supply", supply),
        )

    sheets = rate("110", *rate_110), rate("145", *rate_145)
    return small.tariff(*sheets, docket=f"EB-{effective.year}-0001", effective=effective, **filing)


def two_quarters(**filing):
    """The prices are those that the whole-month bills on either side show."""
    return in_force(
        contract_rates(date(2025, 10, 1), ("684.99", "27.9254", "12.2352"), ("144.62", "11.8155")),
        contract_rates(date(2026, 1, 1), ("712.33", "29.5865", "13.7179"), ("150.36", "14.9737"), **filing),
    )


def contract(rate="110", volume=0, tariffs=None, **fields):
    return priced(tariffs or two_quarters(), None, volume, rate=rate, contract_demand=10_577, **fields)


def by_part(result, component):
    return [str(amounts(part)[component]) for part in result.parts]


@pytest.mark.parametrize(
    ("rate", "customer", "demand"),
    [("110", "691.37", ["2264.47", "730.19"]), ("145", "145.96", ["958.12", "369.55"])],
)
def test_a_real_contract_bill_across_new_year(rate, customer, demand):
    result = contract(rate, **NEW_YEAR)
    assert (str(amounts(result)["customer"]), by_part(result, "demand")) == (customer, demand)
    assert [part.lines[1].quantity for part in result.parts] == [8109, 2468]
    assert [(part.docket, part.days) for part in result.parts] == [("EB-2025-0001", 23), ("EB-2026-0001", 7)]
    assert has_note(result, "as on the utility's bills")


@pytest.mark.parametrize(
    "usage",
    [{"volume": None, "split": [3979, 5838]}, {"volume": 9817, "split": "3979"}],
    ids=["all", "first"],
)
def test_the_real_split_of_the_volume(usage):
    result = contract(**NEW_YEAR, **usage)
    assert by_part(result, "gas_supply") == ["486.84", "800.85"]
    assert result.billed_volume == 9817
    assert not has_note(result, "--split")


@pytest.mark.parametrize(
    ("volume", "split", "cause"),
    [(100, "60,50", "adds up to 110"), (100, "120", "more than the volume"), (None, "1,2,3", "has 2 parts")],
)
def test_a_split_that_does_not_fit_is_refused(volume, split, cause):
    with pytest.raises(BillingError, match=cause):
        contract(volume=volume, split=split, **NEW_YEAR)


def test_a_real_bill_of_six_days():
    for rate, expected in (("110", ["137.00", "590.73"]), ("145", ["28.92", "249.95"])):
        result = contract(rate, start="2025-11-04", end="2025-11-09")
        assert [str(line.amount) for line in result.lines[:2]] == expected
        assert (result.months, result.parts) == (Decimal("0.2"), [])


@pytest.mark.parametrize("days", [5, 7, 15])
def test_a_fixed_charge_at_one_price_adds_up_to_the_months(days):
    old, new = (
        small.tariff(small.home(small.charge("customer", "27.69")), effective=date(2020, month, 1))
        for month in (1, 4)
    )
    start = date(2020, 4, 1) - timedelta(days)
    result = priced(in_force(old, new), None, rate="1", start=start, end=start + timedelta(29))
    assert (len(result.parts), result.subtotal) == (2, Decimal("27.69"))


def test_a_real_home_across_july():
    result = priced(from_library(), None, 162, rate="M1", **JULY)
    lines = amounts(result)
    assert [str(lines[name]) for name in ("customer", "gas_supply", "gas_cost_adjustment")] == [
        "28.91",
        "26.71",
        "1.31",
    ]
    assert result.subtotal == sum(line.amount for part in result.parts for line in part.lines)


def test_the_delivery_line_of_each_real_bill_for_which_we_hold_the_prices():
    with shared("bills/union-south-2026.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["Billed From"] >= "2026-04"]
    assert len(rows) == 3
    for row in rows:
        period = {"start": row["Billed From"], "end": row["Billed To"]}
        result = priced(from_library(), None, row["Consumption M3"], rate="M1", **period)
        grouped = [
            sum(x.unrounded for x in part.lines if x.component in ("delivery", "storage", "facility_carbon"))
            for part in result.parts or [result]
        ]
        assert sum(round(each, 2) for each in grouped) == Decimal(row["Delivery"])


def test_the_option_gives_the_other_rule():
    result = priced(from_library(), None, 162, rate="M1", rate_change="last-day", **JULY)
    assert amounts(result)["gas_supply"] == dollars((162, "16.1833"))
    assert (result.rate_change, result.parts) == ("last_day", [])


@pytest.mark.parametrize(("asked", "rule"), [(None, "last_day"), ("split", "split")])
def test_an_early_tariff_whose_file_records_no_rule_takes_that_of_its_time(asked, rule):
    stored = bundled("EB-2012-0352")
    stored.filing.layout = stored.filing.rate_change = None
    usage = Usage(volume=200, start="2012-09-15", end="2012-10-14")
    result = bill(stored, Account(rate="1", rate_change=asked), usage)
    assert (result.rate_change, bool(result.doubts)) == (rule, bool(asked))
    assert has_note(result, "does not record its own rule") != bool(asked)


def test_an_account_with_no_zone_stays_in_that_of_its_last_day():
    result = priced(from_library(), None, 200, rate="1", start="2026-09-15", end="2026-10-14")
    assert ([part.docket for part in result.parts], result.rate_zone) == (["FEED-2026-07-01", Y2026], "egd")


def test_a_rule_that_is_not_attested_says_so():
    result = priced(from_library(), None, 162, rate="1", rate_zone="egd", **JULY)
    assert len(result.parts) == 2
    assert has_note(result, "no such bill has been seen for Rate 1 in egd. --rate-change last_day")


@pytest.mark.parametrize("rule", ["last_day", "bill_date"])
def test_the_tariffs_own_rule_wins(rule):
    result = contract(tariffs=two_quarters(rate_change=rule), rate_change="split", **NEW_YEAR)
    assert (amounts(result)["customer"], result.rate_change) == (Decimal("712.33"), rule)
    assert has_note(result, "--rate-change is not used")


def test_the_date_of_the_bill_picks_the_rates():
    december = {"start": "2025-11-28", "end": "2025-12-29", "bill_date": "2026-01-02"}
    assert contract(tariffs=two_quarters(rate_change="bill_date"), **december).docket == "EB-2026-0001"
    unused = contract(**december)
    assert unused.docket == "EB-2025-0001"
    assert has_note(unused, "--bill-date is not used")


@pytest.mark.parametrize(("rule", "winter"), [("split", 4000), ("bill_date", 4000), ("last_day", 9000)])
def test_a_season_follows_the_days_unless_it_is_of_billing_months(rule, winter):
    source = bundled(Y2012)
    source.filing.rate_change = rule
    result = priced(source, None, 9000, rate="135", start="2012-11-11", end="2012-12-16")
    assert amounts(result)["delivery"] == dollars((9000 - winter, "1.9899")) + dollars((winter, "6.6899"))


def test_a_rider_that_ends_splits_the_period():
    result = priced(Y2026, None, 300, rate="1", start="2027-12-22", end="2028-01-20")
    assert amounts(result)["gas_cost_adjustment"] == dollars((100, "0.5322"))
    assert has_note(result, "Part 2: Rider C is not applied")


def test_months_at_the_same_prices_are_not_split():
    result = priced(Y2026, None, 200, rate="1", start="2026-10-20", end="2026-11-18")
    assert (result.subtotal, result.parts, result.doubts) == (Decimal("84.90"), [], [])


def test_a_charge_that_starts_within_a_month_splits_that_month():
    levy = small.charge("federal_carbon", "10", start=date(2020, 4, 21))
    source = small.tariff(small.home(small.charge("customer", "30"), levy))
    assert amounts(priced(source, "2020-04", 300, rate="1")) == {"customer": 30, "federal_carbon": 10}


def test_a_tariff_that_starts_within_a_month():
    old = small.tariff(small.home(small.charge("customer", "30")))
    new = small.tariff(small.home(small.charge("customer", "60")), effective=date(2020, 4, 21))
    assert priced(in_force(old, new), "2020-04", rate="1").subtotal == 20 + 20


@pytest.mark.parametrize("tariffs", [lambda: tariff(Y2026), from_library], ids=["named", "library"])
def test_days_without_a_tariff_are_in_doubt(tariffs):
    result = priced(tariffs(), None, 0, rate="6", start="2026-09-15", end="2026-10-14")
    assert result.subtotal == priced(Y2026, "2026-10", 0, rate="6").subtotal
    assert [doubt.finding for doubt in result.doubts] == ["rates-not-held"]


def test_a_last_day_without_a_tariff_is_refused():
    with pytest.raises(TariffError, match="no rates"):
        priced(from_library(), None, 0, rate="1", start="2026-12-15", end="2027-01-14")


def test_the_nearest_rates_do_not_change_within_a_month():
    early, late = tariff(Y2012), tariff(Y2026)
    result = priced(lambda day, _: (early if day.day < 15 else late, []), "2019-11", 200, rate="1")
    assert (result.docket, result.parts) == (Y2012, [])


@pytest.mark.parametrize(
    ("days", "months"), [(1, "1/30"), (23, "23/30"), (27, "1/1"), (36, "1/1"), (45, "3/2")]
)
def test_proration(days, months):
    times, over = map(int, months.split("/"))
    result = priced(Y2012, None, 0, rate="1", start="2012-10-02", end=date(2012, 10, 1) + timedelta(days))
    assert result.subtotal == round(Decimal(20) * times / over, 2)


@pytest.mark.parametrize(("start", "end"), [("2012-10-05", "2012-12-03"), ("2012-10-01", "2012-11-30")])
def test_two_months_have_twice_the_blocks(start, end):
    lines = amounts(priced(Y2012, None, 200, rate="1", start=start, end=end))
    assert lines["customer"] == 40
    assert lines["delivery"] == dollars((60, "8.1928"), (110, "7.7356"), (30, "7.3773"))


def test_a_block_sized_by_load_factor_counts_the_periods_days():
    account = {"rate": "20", "rate_zone": "union_north_west", "contract_demand": 10**5}
    result = priced(Y2026, None, 2 * 10**6, start="2026-10-10", end="2026-11-06", **account)
    assert amounts(result)["transportation"] == dollars((40_000 * 28, "1.6022"))


def test_conditional_charges_are_not_repeated_in_each_part():
    charges = {"minimum_bill": 1000, "direct_purchase_admin": None}
    source = bundled(Y2012)
    source.filing.rate_change = "split"
    result = priced(source, None, 9000, rate="135", start="2012-11-16", end="2012-12-15", charges=charges)
    lines = amounts(result)
    assert len(result.parts) == 2
    assert (lines["minimum_bill"], lines["direct_purchase_admin"]) == (dollars((1000, "8.9816")), 75)


def test_overrun_goes_to_the_part_in_its_season():
    account = {"rate": "M4", "contract_demand": 5000, "charges": {"authorized_overrun": 900}}
    result = priced(Y2026, None, 90_000, start="2026-10-17", end="2026-11-15", **account)
    assert amounts(result)["authorized_overrun"] == dollars((900, "4.8774"))
    assert sum(line.quantity for line in result.lines if line.component == "delivery") == 89_100


def test_a_negative_volume_is_a_credit():
    result = priced(Y2012, "2012-11", -200, rate="1")
    assert [str(line.amount) for line in result.lines] == ["20.00", "-15.12", "-10.92", "-21.44", "3.65"]
    assert result.tax == Decimal("-3.10")


def test_a_real_correction_pays_one_customer_charge():
    def rates(customer, effective):
        return small.tariff(small.home(small.charge("customer", customer)), effective=effective)

    tariffs = in_force(rates("23.98", date(2024, 1, 1)), rates("26.85", date(2024, 5, 1)))
    assert priced(tariffs, None, -47, rate="1", start="2024-03-02", end="2024-05-01").subtotal == Decimal(
        "24.08"
    )


def test_the_monthly_minimum_does_not_take_a_credit_back():
    assert amounts(
        priced(Y2026, "2026-11", -1000, rate="100", rate_zone="egd", contract_demand=10**4)
    ).keys() == (
        amounts(priced(Y2026, "2026-11", 1000, rate="100", rate_zone="egd", contract_demand=10**4)).keys()
    )


def changing(docket, *days):
    """A tariff whose prices rise by a tenth on each of the days."""
    quarters = [bundled(docket) for _ in range(len(days) + 1)]
    for step, (source, day) in enumerate(zip(quarters, (date(2026, 1, 1), *days), strict=True)):
        source.filing.effective = source.filing.implemented = day
        source.filing.rate_change = None
        for figure in (f for sheet in source.sheets for f in sheet.charges if f.value and not f.bound):
            figure.value += figure.value * step / 10
    return in_force(*quarters)


@pytest.fixture(scope="module")
def quarters():
    return {docket: changing(docket, date(2027, 1, 1), date(2027, 2, 10)) for docket in (Y2012, Y2026)}


ACCOUNTS = [
    (Y2012, {"rate": "1"}, {}),
    (Y2012, {"rate": "135", "annual_contract_volume": 400_001}, {}),
    (Y2012, {"rate": "145"}, {"charges": {"curtailment_credit": "2500.5", "minimum_bill": 7}}),
    (
        Y2012,
        {"rate": "316", "storage_space": 10**6, "storage_deliverability": 7},
        {"storage_throughput": 999},
    ),
    (Y2026, {"rate": "100", "rate_zone": "egd"}, {}),
    (Y2026, {"rate": "20", "rate_zone": "union_north_west"}, {"heat_content": "38.917"}),
    (Y2026, {"rate": "M4"}, {}),
    (Y2026, {"rate": "M5", "annual_contract_volume": 3_000_000}, {}),
]
volumes = st.integers(-300, 3000) | st.decimals(-(10**6), 10**6, places=3) | st.decimals(0, 10**9, places=6)
rows = st.tuples(volumes, st.decimals(2400, 60_000, places=2), st.decimals("0.9", "1.1", places=4))
starts = st.dates(date(2026, 11, 1), date(2027, 2, 20))
lengths = st.integers(0, 100).map(timedelta)


@given(st.sampled_from(ACCOUNTS), starts, lengths, st.lists(rows, min_size=1, max_size=4), st.booleans())
def test_bulk_equals_single_on_any_period(quarters, case, start, length, table, corrected):
    docket, fields, extras = case
    period = {"start": start, "end": start + length, **extras}
    metered, demands, factors = zip(*table, strict=True)
    each = {"contract_demands": demands, "elevation_factors": factors if corrected else None}
    many = bill_many(quarters[docket], Account(**fields), Usage(**period), metered, **each)
    for index, (volume, demand, factor) in enumerate(table):
        own = {**fields, "contract_demand": demand, "elevation_factor": factor if corrected else None}
        single = priced(quarters[docket], None, volume, **own, **period)
        assert_same(many, index, single)
        assert sum(part.billed_volume for part in single.parts or [single]) == single.billed_volume


@given(
    st.sampled_from(ACCOUNTS[:2] + ACCOUNTS[4:]), st.lists(st.tuples(st.integers(1, 31), volumes), min_size=1)
)
def test_bulk_equals_single_with_a_period_for_each_row(quarters, case, table):
    docket, fields, extras = case
    account = Account(contract_demand="10577.5", **fields)
    dates = [{"start": date(2026, 12, day), "end": date(2027, 1, 32 - day), **extras} for day, _ in table[:6]]
    periods = [plan_period(quarters[docket], account, Usage(**each)) for each in dates]
    metered = np.array([int(volume * 10**6) for _, volume in table[:6]])
    many = price_periods(periods, np.arange(len(periods)), metered, None, None)
    for index, each in enumerate(dates):
        assert_same(many, index, bill(quarters[docket], account, Usage(volume=table[index][1], **each)))


@pytest.mark.parametrize("factor", [None, "0.9644"])
def test_bulk_takes_the_real_splits(factor):
    account, table = Account(rate="M1", elevation_factor=factor), [(162, "40.5"), (0, 0), (-9, -2), (5, -2)]
    metered, firsts = zip(*table, strict=True)
    many = bill_many(from_library(), account, Usage(**JULY), metered, splits=[firsts])
    for index, (volume, first) in enumerate(table):
        assert_same(many, index, bill(from_library(), account, Usage(volume=volume, split=[first], **JULY)))


def test_a_tariff_that_is_changed_between_bills_is_billed_as_changed():
    source = bundled(Y2026)
    rate, rider = schedule(source, "1"), source.rider("gas_cost_adjustment")
    other = next(f for f in rider.charges if f.rate_class == "6" and f.component == "adjustment")
    changes = [
        lambda: setattr(rate.charges_of("customer")[0], "value", Decimal(1)),
        lambda: rate.charges.remove(rate.charges_of("transportation")[0]),
        lambda: [
            setattr(e, "m3", Decimal(5)) for e in (rate.charges[1].block.end, rate.charges[2].block.start)
        ],
        lambda: [setattr(other, "name", "extra"), setattr(other, "rate_class", "1")],
        lambda: setattr(rider, "end", date(2026, 10, 31)),
        lambda: source.riders.clear(),
        lambda: setattr(source.filing, "tax_rate", Decimal("0.05")),
    ]
    total = priced(source, "2026-11", 200, rate="1").total
    for change in changes:
        change()
        before, total = total, priced(source, "2026-11", 200, rate="1").total
        assert before != total == priced(source.model_copy(deep=True), "2026-11", 200, rate="1").total


def test_a_bill_that_is_changed_does_not_change_the_next():
    first = priced(Y2012, "2012-11", 200, rate="1")
    expected = first.model_dump()
    first.notes.clear()
    first.lines[0].amount = first.lines[0].blocks[0].quantity = 0
    assert priced(Y2012, "2012-11", 200, rate="1").model_dump() == expected
