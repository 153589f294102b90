"""Next quarter's handbook, with one thing wrong, before today's as a witness. Prices are EB-2026-0221's."""

from datetime import date
from decimal import Decimal

import pytest

from check_support import change, drop, figure
from library_support import saved
from oeb_tariffs import Account, Library, Usage, bill
from oeb_tariffs.checks import run_checks
from oeb_tariffs.library import file_name
from oeb_tariffs.model import Correction, Edge, Figure, Tariff
from oeb_tariffs.model.identity import assign_ids
from oeb_tariffs.model.storage import tariff_json
from oeb_tariffs.pipeline.witness import consult, examine
from small_tariffs import adjustment, charge, home, rider
from small_tariffs import tariff as small
from support import DOCKETS, bundled

TODAY = "EB-2026-0221"
JANUARY = date(2027, 1, 1)
ACCOUNTS = {
    "1": {"rate": "1"},
    "1 ontario": {"rate": "1", "service": "ontario_t"},
    "6": {"rate": "6"},
    "110": {"rate": "110", "contract_demand": 1000},
    "01 west": {"rate": "01", "rate_zone": "union_north_west"},
    "01 east": {"rate": "01", "rate_zone": "union_north_east"},
    "M1": {"rate": "M1"},
    "M4": {"rate": "M4", "contract_demand": 3000},
    "M4 interruptible": {"rate": "M4", "contract_demand": 3000, "option": "interruptible"},
}


def later(day=JANUARY, docket="EB-2026-0999"):
    tariff = bundled(TODAY)
    tariff.filing.docket, tariff.filing.effective, tariff.filing.implemented = docket, day, day
    tariff.document.sha256, tariff.filing.replaces = "1" * 64, None
    for sheet in tariff.sheets:
        sheet.footers = []
    tariff.rider("gas_cost_adjustment").end = day.replace(year=day.year + 1)
    return tariff


def questions(tariff):
    return [finding.id.removeprefix("witness/") for finding in tariff.doubts if finding.check == "witness"]


def doubted(tariff, month="2027-01"):
    """The amounts at stake on each 200 m³ bill that has a doubt."""
    usage = Usage(volume=200, month=month)
    bills = {name: bill(tariff, Account(**account), usage) for name, account in ACCOUNTS.items()}
    return {name: [str(d.amount) for d in made.doubts] for name, made in bills.items() if made.doubts}


def swap(tariff, one, other):
    first, second = figure(tariff, one), figure(tariff, other)
    first.value, second.value = second.value, first.value


@pytest.mark.parametrize("docket", sorted({*DOCKETS, "EB-2026-0225"}))
def test_no_real_filing_is_questioned_by_those_before_it(docket):
    tariff = consult(bundled(docket))
    assert questions(tariff) == []
    assert bool(tariff.witnesses) == (docket != "EB-2005-0001")


@pytest.mark.parametrize("supply", ["0.6", "1.75"])
def test_a_routine_quarter_raises_nothing(supply):
    tariff = later()
    for sheet, price in tariff.figures():
        price.readings = []
        if price.component == "gas_supply":
            price.value = round(price.value * Decimal(supply), 4)
        elif sheet.name == "Rider C":
            price.value *= -2
        elif price.component in ("customer", "demand"):
            price.value = round(price.value * Decimal("1.08"), 2)
    assert consult(tariff).doubts == []


@pytest.mark.parametrize(
    ("lost", "bills"),
    [
        ("egd/rate-1/customer", {"1": ["27.69"], "1 ontario": ["27.69"]}),
        ("egd/rate-1/transportation", {"1": ["10.96"]}),
        ("egd/rate-110/demand", {"110": ["295.87"]}),
        ("union_south/rate-m1/storage", {"M1": ["2.13"]}),
        ("union_north_east/rate-01/storage", {"01 east": ["11.67"]}),
        ("union_south/rate-m4/interruptible/customer", {"M4 interruptible": ["837.79"]}),
        ("egd/rider-c/rate-6/", {"6": ["0.98"]}),
        ("union_south/rider-j/", {"M1": ["0.03"], "M4": ["0.03"], "M4 interruptible": ["0.03"]}),
    ],
)
def test_a_lost_charge_is_one_doubt_on_its_own_bills_with_its_amount(lost, bills):
    tariff = later()
    if lost.endswith("/transportation"):
        # The Dawn charge's id begins in the same way.
        tariff.schedules[0].charges.remove(figure(tariff, lost))
    else:
        drop(tariff, lost)
    assert doubted(consult(tariff)) == bills


def test_no_amount_is_given_for_a_lost_row_of_a_rider_that_has_gained_a_charge():
    tariff = later()
    change(tariff, "egd/rider-j/rate-1/federal_carbon", "15.2500")
    drop(tariff, "union_south/rider-j/")
    assert set(doubted(consult(tariff))["M1"]) == {"None"}


def test_a_lost_rider_is_one_doubt():
    tariff = later()
    tariff.riders.remove(tariff.rider("gas_cost_adjustment"))
    tariff.filing.missing.append("Rider C")
    assert questions(consult(tariff)) == ["rider-c/vanished"]
    assert doubted(tariff)["M1"] == ["4.69"]


@pytest.mark.parametrize(
    ("price", "value", "topic", "bills"),
    [
        ("union_south/rate-m1/customer", "289.10", "jump", {"M1": ["260.19"]}),
        ("union_south/rate-m1/customer", "38.91", "jump", {"M1": ["10.00"]}),
        ("union_south/rate-m1/storage", "0.1063", "jump", {"M1": ["1.91"]}),
        ("union_south/rate-m1/storage", "0", "jump", {"M1": ["2.13"]}),
        ("union_south/rate-m1/storage", "-1.0628", "sign", {"M1": ["4.25"]}),
        ("union_south/rider-j/rate-m1/facility_carbon", "0.1450", "jump", {"M1": ["0.26"]}),
    ],
)
def test_a_price_out_of_proportion_puts_the_difference_at_stake(price, value, topic, bills):
    tariff = later()
    change(tariff, price, value)
    assert questions(consult(tariff)) == [f"{price}/{topic}"]
    assert doubted(tariff) == bills


@pytest.mark.parametrize(
    ("supply", "adjusted", "asked"), [("18", "-9", 0), ("25", "1", 1), ("4", "1", 1), ("10", "15", 1)]
)
def test_gas_supply_and_its_adjustment_are_bounded_by_the_boards_record(supply, adjusted, asked):
    def quarter(supply, adjusted, **filing):
        costs = rider("C", "gas_cost_adjustment", adjustment(adjusted))
        return small(home(charge("gas_supply", supply)), costs, **filing)

    new = quarter(supply, adjusted, docket="EB-2020-0002", effective=date(2020, 4, 1))
    assert len(questions(examine(new, [quarter("10", "1")]))) == asked


def test_a_price_in_other_units_is_compared_by_what_it_costs():
    tariff = later()
    storage = figure(tariff, "union_south/rate-m1/storage")
    storage.value, storage.unit = Decimal("0.010628"), "$/m3"
    assert questions(consult(tariff)) == []
    storage.value = Decimal("1.0628")
    assert doubted(consult(tariff)) == {"M1": ["210.43"]}
    storage.unit, storage.basis = "$/month", "month"
    assert questions(consult(tariff)) == ["union_south/rate-m1/storage/unit"]


@pytest.mark.parametrize(
    ("one", "other", "bills"),
    [
        ("union_north_west/rate-01/transportation", "union_north_west/rate-01/storage", ["01 west"]),
        ("union_north_west/rate-01/storage", "union_north_east/rate-01/storage", ["01 west", "01 east"]),
        ("egd/rate-1/customer", "union_south/rate-m1/customer", ["1", "1 ontario", "M1"]),
    ],
)
def test_two_prices_that_changed_places(one, other, bills):
    tariff = later()
    swap(tariff, one, other)
    assert sorted(questions(consult(tariff))) == sorted([f"{one}/swap", f"{other}/swap"])
    assert list(doubted(tariff)) == bills


def test_two_prices_that_changed_places_in_a_quarter_that_moved_them():
    tariff = later()
    change(tariff, "union_north_west/rate-01/storage", "2.7200")
    change(tariff, "union_north_west/rate-01/transportation", "2.3792")
    assert [name.rpartition("/")[2] for name in questions(consult(tariff))] == ["swap", "swap"]


def test_a_changed_block_edge():
    tariff = later()
    figure(tariff, "union_south/rate-m1/delivery/block-1").block.end = Edge(m3=Decimal(10))
    figure(tariff, "union_south/rate-m1/delivery/block-2").block.start = Edge(m3=Decimal(10))
    assert questions(consult(tariff)) == ["union_south/rate-m1/delivery/block-1/slices"]
    assert list(doubted(tariff)) == ["M1"]


def test_a_lost_block_whose_neighbour_is_free():
    tariff = later()
    drop(tariff, "union_north_east/rate-20/firm/transportation/block-1")
    figure(tariff, "union_north_east/rate-20/firm/transportation/block-2").block = None
    assert questions(consult(tariff)) == ["union_north_east/rate-20/firm/transportation/block-2/slices"]


def test_a_row_that_slipped_past_the_heading_of_its_option():
    tariff = later()
    figure(tariff, "union_south/rate-m4/interruptible/customer").option = None
    assert list(doubted(consult(tariff))) == ["M4", "M4 interruptible"]


def test_a_row_from_another_schedule():
    tariff = later()
    tariff.schedules[0].charges.append(figure(tariff, "egd/rate-100/load_balancing").model_copy())
    assign_ids(tariff.sheets)
    assert doubted(consult(tariff)) == {"1": ["4.10"], "1 ontario": ["4.10"]}


def test_a_renamed_charge_is_in_doubt_only_for_its_name():
    tariff = later()
    storage = figure(tariff, "union_south/rate-m1/storage")
    storage.component, storage.name, storage.billed = "other", "seasonal capacity", True
    assert [doubt.check for doubt in consult(tariff).doubts] == ["claimed"]


@pytest.mark.parametrize(("end", "months"), [(date(2020, 3, 31), []), (date(2020, 5, 31), [4, 5])])
def test_a_temporary_rider_is_missed_only_until_its_end(end, months):
    def sheet():
        return home(charge("customer", "20"), charge("delivery", "8"), charge("gas_supply", "10"))

    clearance = rider("D", "deferral_clearance", adjustment("1"), start=date(2020, 1, 1), end=end)
    new = examine(
        small(sheet(), docket="EB-2020-0002", effective=date(2020, 4, 1)), [small(sheet(), clearance)]
    )
    bills = {
        month: bill(new, Account(rate="1"), Usage(volume=100, month=f"2020-0{month}")) for month in (4, 5, 6)
    }
    assert [month for month, made in bills.items() if made.doubts] == months


def test_a_witness_of_years_ago_is_not_heard():
    tariff = later(date(2031, 1, 1))
    change(tariff, "union_south/rate-m1/customer", "45.00")
    assert (consult(tariff).witnesses, tariff.doubts) == ([], [])


def test_the_findings_outlast_storage_and_yield_to_a_correction():
    tariff = later()
    change(tariff, "union_south/rate-m1/customer", "289.10")
    drop(tariff, "egd/rate-110/demand")
    consult(tariff)
    stored = Tariff.model_validate_json(tariff_json(tariff))
    run_checks(stored)
    assert (stored.findings, stored.checks) == (tariff.findings, tariff.checks)
    assert [schedule.rate for schedule in stored.witnesses[0].schedules] == ["110", "M1"]
    vouched = Correction(field="value", value="289.10", reason="So printed.")
    figure(stored, "union_south/rate-m1/customer").correction = vouched
    stored.schedules[3].charges.append(Figure(**stored.doubts[-1].absent[0].model_dump()))
    run_checks(stored)
    assert stored.doubts == []


def test_another_copy_of_a_bundled_filing_may_not_differ_at_all():
    tariff = bundled(TODAY)
    change(tariff, "egd/rate-1/customer", "27.68")
    assert questions(consult(tariff)) == []
    tariff.document.sha256 = "1" * 64
    assert questions(consult(tariff)) == ["egd/rate-1/customer/differs"]
    tariff.filing.kind = "order"
    assert questions(consult(tariff)) == []


def test_the_users_library_is_heard_but_not_where_it_is_itself_in_question(own_library, cli, tmp_path):
    own_library.mkdir()
    january, april = later(), later(date(2027, 4, 1), "EB-2027-0077")
    change(january, "egd/rate-6/customer", "100.00")
    change(january, "union_south/rate-m1/customer", "289.10")
    saved(consult(january), own_library / file_name(january))
    change(april, "egd/rate-6/customer", "120.00")
    assert questions(consult(april)) == ["egd/rate-6/customer/jump"]
    assert "Witnesses: EB-2026-0999" in cli("check", saved(april, tmp_path / "april.json")).out
    assert questions(consult(april, Library(own_library))) == []


@pytest.mark.parametrize(("day", "asked"), [(date(2026, 12, 1), 2), (JANUARY, 1)])
def test_a_rider_within_a_schedule_is_missed_only_while_it_runs(day, asked):
    tariff = bundled("EB-2026-0225")
    tariff.filing.docket, tariff.filing.effective = "EB-2026-0998", day
    drop(tariff, "epcor_aylmer/rate-1/rate_rider/pgtva")
    change(tariff, "epcor_aylmer/rate-5/rate_rider/wacc-recovery", "0.0567")
    assert len(questions(consult(tariff))) == asked
