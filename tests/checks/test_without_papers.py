"""Filings that have no working papers, with one thing wrong."""

from datetime import date
from decimal import Decimal

import pytest

from check_support import change, drop, figure, new_findings, verdicts
from oeb_tariffs.checks import run_checks
from oeb_tariffs.model import Correction, Edge, Note, Reading, Source
from oeb_tariffs.model.identity import assign_ids
from support import bundled

OLD, NEW = "EB-2010-0186", "EB-2026-0221"
UNCONFIRMED = "egd/rate-1/customer"


@pytest.fixture
def tariff():
    return bundled(OLD)


@pytest.mark.parametrize(
    ("docket", "figure_id", "value", "check", "severity"),
    [
        (OLD, "egd/rate-9/transportation", "4.8019", "transportation", "error"),
        (OLD, "egd/rider-a/average_transportation/cda-and-eda", "4.8019", "transportation", "error"),
        (NEW, "egd/rate-6/transportation_dawn", "0.9480", "transportation", "error"),
        (OLD, "egd/rate-135/seasonal_overrun/months-1-2", "57.9500", "overrun", "error"),
        (OLD, "egd/rate-135/seasonal_overrun/months-1-2", "57.8501", "overrun", "warning"),
        (NEW, "union_north_east/rider-c/rate-01/commodity_part/sales", "2.1188", "rider-parts", "error"),
        (OLD, "egd/rider-f/elevation_factor/zone-38", "1.9170", "elevation", "error"),
        (OLD, "egd/rider-f/elevation_factor/zone-5", "0.9786", "elevation", "error"),
        (OLD, "egd/rate-300/interruptible/delivery/minimum", "1.3566", "ranges", "error"),
        (OLD, "egd/rate-110/minimum_bill", "5.4933", "habits", "warning"),
        (NEW, "egd/rate-170/load_balancing", "0.4767", "habits", "warning"),
        ("EB-2005-0001", "egd/rate-6/gas_supply", "43.2597", "habits", "warning"),
        (OLD, "egd/rate-1/gas_supply", "77.2987", "habits", "warning"),
        (OLD, "egd/rate-1/delivery/block-3", "9.4943", "habits", "warning"),
        (OLD, "egd/rate-325/storage_deliverability/pool-storage", "20.0717", "derived", "warning"),
        (OLD, "egd/rate-315/fuel_ratio", "0.85", "shared", "warning"),
    ],
)
def test_a_wrong_figure_is_named(docket, figure_id, value, check, severity):
    tariff = bundled(docket)
    findings = new_findings(tariff, lambda: change(tariff, figure_id, value))
    assert (check, severity) in verdicts(finding for finding in findings if figure_id in finding.figures)
    assert (tariff.status == "failed") == (severity == "error")


@pytest.mark.parametrize(
    ("docket", "lost", "check", "severity"),
    [
        (OLD, "egd/rate-6/delivery/block-1", "blocks", "error"),
        (OLD, "egd/rate-6/delivery/block-3", "blocks", "error"),
        (OLD, "egd/rate-6/delivery/block-6", "blocks", "error"),
        (NEW, "union_south/rate-m4/interruptible/delivery/band-17000", "blocks", "error"),
        (OLD, "egd/rate-1/delivery", "completeness", "error"),
        (OLD, "egd/rate-110/gas_supply", "completeness", "error"),
        (NEW, "union_south/rate-m2/gas_supply", "completeness", "error"),
        (OLD, "egd/rate-135/customer/months-4-11", "completeness", "error"),
        (OLD, "egd/rate-331/", "completeness", "error"),
        (OLD, "egd/rate-9/transportation", "completeness", "warning"),
        (OLD, "egd/rate-145/load_balancing", "completeness", "warning"),
        (NEW, "egd/rate-1/customer", "completeness", "warning"),
        (OLD, "egd/rider-c/rate-6/adjustment/sales", "rider-tables", "error"),
        (OLD, "egd/rider-c/rate-6/commodity_part", "rider-parts", "error"),
        (OLD, "egd/rider-c/rate-6/", "rider-tables", "warning"),
        ("EB-2005-0001", "egd/rider-e/rate-6/adjustment/sales", "rider-tables", "warning"),
        (OLD, "egd/rider-f/elevation_factor/zone-17", "elevation", "error"),
    ],
)
def test_a_lost_figure_is_noticed(docket, lost, check, severity):
    tariff = bundled(docket)
    assert (check, severity) in verdicts(new_findings(tariff, lambda: drop(tariff, lost)))


def test_a_changed_block_size_shows_as_blocks_that_do_not_meet(tariff):
    block = figure(tariff, "egd/rate-1/delivery/block-3").block
    (finding,) = new_findings(tariff, lambda: setattr(block, "end", Edge(m3=Decimal(180))))
    assert (finding.check, finding.expected, finding.found) == ("blocks", "180", "170")


def test_another_design_of_rates_is_no_flaw(tariff):
    def reprice():
        for number, (_, charge) in enumerate(tariff.figures()):
            if charge.component == "minimum_bill" or charge.component.startswith("storage"):
                charge.value += Decimal(number) / 100

    assert {finding.check for finding in new_findings(tariff, reprice)} <= {"inferred"}


@pytest.mark.parametrize("kind", ["repeat", "second_reading"])
def test_another_reading_confirms_or_faults(tariff, kind):
    customer = figure(tariff, UNCONFIRMED)
    customer.readings = [Reading(kind=kind, value=Decimal("18.00"), source=Source(page=3))]
    run_checks(tariff)
    assert [confirmation.source.page for confirmation in customer.confirmed_by] == [3]
    (finding,) = new_findings(tariff, lambda: change(tariff, UNCONFIRMED, "13.00"))
    assert (finding.severity, finding.expected, finding.found) == ("error", "18.00", "13.00")


def test_a_correction_is_not_faulted_by_a_second_reading_of_the_misprint(tariff):
    def correct():
        customer = figure(tariff, UNCONFIRMED)
        customer.readings = [Reading(kind="second_reading", value=Decimal("13.00"), source=Source())]
        customer.correction = Correction(field="value", original="13.00", value="18.00", reason="misprint")

    assert new_findings(tariff, correct) == []


def test_a_scanned_figure_is_flagged_unless_confirmed(tariff):
    def scan():
        for figure_id in (UNCONFIRMED, "egd/rate-1/transportation"):
            figure(tariff, figure_id).source.ocr = True

    assert [(f.check, f.figures) for f in new_findings(tariff, scan)] == [("ocr", [UNCONFIRMED])]


@pytest.mark.parametrize(
    ("figure_id", "note", "said"),
    [
        (UNCONFIRMED, "illegible", {("reading", "error")}),
        ("egd/rate-110/minimum_bill", "illegible", {("reading", "warning")}),
        (UNCONFIRMED, "quoted on request", set()),
    ],
)
def test_a_figure_without_a_value(tariff, figure_id, note, said):
    def blank():
        figure(tariff, figure_id).value, figure(tariff, figure_id).note = None, note

    assert verdicts(new_findings(tariff, blank)) == said


def test_a_charge_read_twice_is_an_error(tariff):
    def double():
        tariff.schedules[0].charges.append(figure(tariff, UNCONFIRMED).model_copy())
        assign_ids(tariff.sheets)

    assert verdicts(new_findings(tariff, double)) == {("reading", "error")}


def test_an_unfamiliar_charge_is_a_warning(tariff):
    charge = figure(tariff, "egd/rate-110/minimum_bill")
    assert verdicts(new_findings(tariff, lambda: setattr(charge, "component", "other"))) == {
        ("claimed", "warning")
    }


def test_a_note_from_the_parser_keeps_its_severity(tariff):
    new_findings(tariff, lambda: tariff.notes.append(Note(severity="error", message="Page 4 is torn.")))
    assert [finding.message for finding in tariff.errors] == ["Page 4 is torn."]


@pytest.mark.parametrize(
    ("end", "said"), [(date(2011, 6, 30), []), (date(2010, 6, 30), ["error"]), (None, ["warning"])]
)
def test_giving_a_rider_its_period_clears_the_warning(tariff, end, said):
    rider = tariff.rider("gas_cost_adjustment")
    rider.start, rider.end = date(2010, 7, 1), end
    run_checks(tariff)
    assert [finding.severity for finding in tariff.findings if finding.check == "periods"] == said
