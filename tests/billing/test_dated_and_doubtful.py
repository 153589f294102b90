"""Charges in the shapes that a new filing can give them, and the doubts that reach a bill."""

import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import ROUND_DOWN, Decimal, Inexact, localcontext

import pytest

from billing_support import Y2012, Y2026, has_note, priced, schedule, tariff
from oeb_tariffs import Account, Bill, Usage, bill, bill_many, bill_year, compare_rates, write_tariff
from oeb_tariffs.model import Finding
from small_tariffs import adjustment, charge, home, rider
from small_tariffs import schedule as rate
from small_tariffs import tariff as made
from support import bundled

CUSTOMER = charge("customer", "20")
WINTER = {"start": date(2020, 1, 1), "end": date(2020, 3, 31)}
SPRING = {"start": date(2020, 4, 1), "end": date(2020, 6, 30)}


def lines(source, month="2020-02", **fields):
    result = priced(source, month, 100, **{"rate": "1", **fields})
    return [(line.label, line.amount) for line in result.lines if line.component != "customer"]


@pytest.mark.parametrize(("month", "amount"), [("2020-03", [1]), ("2020-04", [2]), ("2020-07", [])])
def test_two_periods_of_a_rider_as_rows_or_as_sheets(month, amount):
    rows = [rider("D", "deferral_clearance", adjustment("1", **WINTER), adjustment("2", **SPRING), **WINTER)]
    sheets = [
        rider("D", "deferral_clearance", adjustment(n), **days) for n, days in (("1", WINTER), ("2", SPRING))
    ]
    for riders in (rows, sheets):
        assert [each for _, each in lines(made(home(CUSTOMER), *riders), month)] == amount


def test_periods_of_a_rider_that_overlap_add_up():
    sheets = [rider("C", "gas_cost_adjustment", adjustment(value), **WINTER) for value in ("1", "2")]
    assert lines(made(home(CUSTOMER), *sheets)) == [("Gas cost adjustment", 1), ("Gas cost adjustment", 2)]


def test_a_later_price_replaces_the_earlier():
    source = made(home(CUSTOMER, charge("delivery", "5"), charge("delivery", "6", start=date(2020, 3, 1))))
    assert [lines(source, month) for month in ("2020-02", "2020-03")] == [
        [("Delivery", 5)],
        [("Delivery", 6)],
    ]


def test_a_passing_price_beside_a_standing_one_is_in_doubt():
    source = made(home(CUSTOMER, charge("delivery", "5"), charge("delivery", "6", **WINTER)))
    assert [len(priced(source, month, 100, rate="1").doubts) for month in ("2020-03", "2020-04")] == [1, 0]


@pytest.mark.parametrize(("option", "expected"), [("firm", [3, 10, 1]), ("interruptible", [3, 2])])
def test_rider_rows_by_option_month_and_demand(option, expected):
    rows = [
        charge("customer_adjustment", "3", unit="$/month", basis="month"),
        charge("demand_adjustment", "2", basis="contract_demand", option="firm"),
        charge("delivery_adjustment", "1", option="firm"),
        charge("delivery_adjustment", "2", option="interruptible"),
    ]
    source = made(home(CUSTOMER, options=["firm", "interruptible"]), rider("E", "revenue_adjustment", *rows))
    assert [amount for _, amount in lines(source, option=option, contract_demand=500)] == expected


def test_unfamiliar_rows_are_billed_each_under_its_label():
    rows = [
        charge("other", "4", name="Pipe levy", billed=True),
        charge("other", "2", name="ESVA refund", billed=True, credit=True),
        charge("other", "7", name="Green gas", conditional=True),
    ]
    source = made(rate("X9", *rows, familiar=False))
    assert lines(source, rate="X9") == [("Pipe levy", 4), ("ESVA refund", -2)]
    assert lines(source, rate="X9", charges={"green gas": None})[-1] == ("Green gas", 7)


def test_a_rider_within_a_schedule_stops_when_it_ends():
    source = made(home(CUSTOMER, charge("rate_rider", "4", name="REDA recovery", **WINTER)))
    assert lines(source) == [("Rate rider: REDA recovery", 4)]
    assert lines(source, "2020-04") == lines(source, riders=False) == []
    assert has_note(priced(source, "2020-04", 1, rate="1"), "REDA recovery is not applied")


@pytest.mark.parametrize(("in_rider", "doubts"), [(None, 0), ("15", 0), ("16", 1)])
def test_carbon_in_a_schedule_is_billed_once(in_rider, doubts):
    riders = [rider("J", "carbon_charges", charge("federal_carbon", in_rider))] if in_rider else []
    source = made(home(CUSTOMER, charge("federal_carbon", "15")), *riders)
    assert lines(source) == [("Federal carbon", int(in_rider or 15))]
    assert len(priced(source, "2020-02", 100, rate="1").doubts) == doubts
    assert lines(source, carbon_exempt=True) == []


@pytest.mark.parametrize(
    "sheets",
    [
        [home(CUSTOMER), rider("C", "gas_cost_adjustment", adjustment(None), **WINTER)],
        [home(CUSTOMER, charge("other", "3", name="Levy", basis="none"))],
        [home(CUSTOMER, charge("seasonal_overrun", "3", basis="overrun_volume"))],
        [home(CUSTOMER, charge("days_use_discount", "3"))],
    ],
)
def test_a_charge_that_could_not_be_priced_is_a_doubt(sheets):
    source = made(*sheets)
    result = priced(source, "2020-02", 100, rate="1")
    assert (result.subtotal, len(result.doubts)) == (20, 1)
    figure = result.doubts[0].finding.removeprefix("unread:")
    settled = Finding(
        check="reading", severity="warning", message="?", figures=[figure], accepted="No charge."
    )
    source.findings.append(settled)
    assert priced(source, "2020-02", 100, rate="1").doubts == []


@pytest.fixture
def doubted():
    source = bundled(Y2012)
    figure = schedule(source, "1").charges_of("customer")[0]
    source.findings.append(
        Finding(
            id="x", check="reading", severity="warning", message="Per year?", doubt=True, figures=[figure.id]
        )
    )
    return source


def test_doubts_reach_years_bulk_bills_and_comparisons(doubted):
    account, volumes = Account(rate="1"), [100] * 12
    assert [(d.finding, d.amount) for d in bill_year(doubted, account, volumes, "2012-10").doubts] == [
        ("x", 240)
    ]
    assert [d.finding for d in bill_many(doubted, account, "2012-10", volumes).doubts] == ["x"]
    assert bill_many(doubted, Account(rate="6"), "2012-10", volumes).doubts == []
    (doubt,) = compare_rates(doubted, account, volumes, "2012-10").doubts
    assert (doubt.message, doubt.amount) == ("Rate 1: Per year?", 240)


@pytest.mark.parametrize(
    "arguments",
    [
        ("bill", "--rate", 1, "--volume", 9),
        ("bill", "--rate", 1, "--annual-volume", 9),
        ("compare", "--annual-volume", 9),
    ],
)
def test_doubts_are_shown_by_the_total_and_fail_a_strict_run(cli, doubted, tmp_path, arguments):
    write_tariff(doubted, tmp_path / "t.json")
    command, *options = arguments
    lenient, strict = (cli(command, tmp_path / "t.json", *options, *flag) for flag in ((), ("--strict",)))
    assert (lenient.code, strict.code, strict.out) == (0, 1, lenient.out)
    assert lenient.out.index("Total") < lenient.out.index("at stake") < lenient.out.index("Notes:")
    clean = cli(command, Y2012, *options, "--strict", "--json")
    assert (clean.code, json.loads(clean.out)["doubts"]) == (0, [])


@pytest.mark.parametrize(
    ("stated", "name", "tax"), [("0.05", "GST", 1), ("0", "Sales tax", 0), (None, "HST", "2.60")]
)
def test_the_tax_rate_that_a_source_states_is_used(stated, name, tax):
    source = made(home(CUSTOMER), tax_rate=stated)
    result = priced(source, "2020-02", rate="1")
    assert (result.tax_name, result.tax) == (name, Decimal(tax))
    assert bill_many(source, Account(rate="1"), "2020-02", [0]).tax.tolist() == [Decimal(tax) * 100]


def every_kind_of_result(source):
    account, volumes = Account(rate="110", contract_demand="50000.5"), ["1234567.891"] * 12
    period = {"start": "2027-12-20", "end": "2028-02-05"}
    many = bill_many(source, account, Usage(**period), volumes)
    return (
        bill(source, account, Usage(daily=["54321.987"] * 48, **period)).model_dump_json(),
        bill_year(source, account, volumes, "2026-10").model_dump_json(),
        compare_rates(
            source, account.model_copy(update={"rate_zone": "egd"}), volumes, "2026-10"
        ).model_dump_json(),
        many.total.tolist(),
    )


def test_the_callers_decimal_context_changes_nothing():
    one, other = bundled(Y2026), bundled(Y2026)
    with localcontext(prec=3, rounding=ROUND_DOWN, traps=[Inexact]):
        found = every_kind_of_result(one)
    assert found == every_kind_of_result(other)


def test_threads_get_the_same_bills():
    sources = [tariff(Y2012).model_copy() for _ in range(12)]
    with ThreadPoolExecutor(4) as pool:
        found = set(pool.map(lambda each: priced(each, "2012-11", 200, rate="1").subtotal, sources * 5))
    assert found == {Decimal("63.83")}


def test_a_bill_is_what_validation_would_have_made():
    result = priced(Y2026, None, 200, rate="1", start="2027-12-20", end="2028-01-05")
    again = Bill.model_validate_json(result.model_dump_json())
    assert again == result == pickle.loads(pickle.dumps(result))
    assert again.model_dump_json() == result.model_dump_json()
