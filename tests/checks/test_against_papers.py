"""EB-2012-0352 with one thing wrong, in its schedules or in its working papers."""

from decimal import Decimal

import pytest

from check_support import change, drop, figure, new_findings, verdicts
from oeb_tariffs.checks.papers.profiles import cost_range
from oeb_tariffs.checks.rounding import priced, printed
from support import bundled


@pytest.fixture
def tariff():
    return bundled("EB-2012-0352")


def rows(table, rate, component):
    return [row for row in table if (row.rate, row.component) == (rate, component)]


def test_a_finding_gives_both_sides_and_their_sources(tariff):
    (finding,) = new_findings(tariff, lambda: change(tariff, "egd/rate-6/customer", "70.01"))[:1]
    assert (finding.id, finding.severity) == ("rates/egd/rate-6/customer", "error")
    assert (finding.expected, finding.found, finding.tolerance) == ("70.00", "70.01", "0")
    assert finding.expected_source.line < finding.found_source.line
    assert figure(tariff, "egd/rate-6/customer").confirmed_by == []
    assert [row.rate for row in tariff.reconciliation if not row.reconciled] == ["6"]


@pytest.mark.parametrize(("value", "severity"), [("8.1929", "warning"), ("8.1930", "error")])
def test_a_sum_may_be_off_by_its_rounding(tariff, value, severity):
    findings = new_findings(tariff, lambda: change(tariff, "egd/rate-1/delivery/block-1", value))
    assert ("rates", severity) in verdicts(findings)
    assert (tariff.status == "failed") == (severity == "error")


def test_a_wrong_unit_fails_the_revenue(tariff):
    findings = new_findings(tariff, lambda: setattr(figure(tariff, "egd/rate-125/demand"), "unit", "$/m3"))
    assert ("revenue", "error") in verdicts(findings)


@pytest.mark.parametrize(("rate", "component"), [("1", "gas_supply"), ("110", "demand")])
def test_a_rate_wrong_in_every_printing_fails_the_revenue(tariff, rate, component):
    def damage():
        tables = [*tariff.papers.rate_changes, *tariff.papers.revenue_lines]
        for each in [figure(tariff, f"egd/rate-{rate}/{component}"), *rows(tables, rate, component)]:
            each.value += Decimal("0.1")

    errors = [f for f in new_findings(tariff, damage) if f.severity == "error"]
    assert {finding.check for finding in errors} == {"revenue"}
    assert f"egd/rate-{rate}/{component}" in errors[0].figures


@pytest.mark.parametrize(
    "lost",
    [
        "egd/rate-1/customer",
        "egd/rate-1/transportation",
        "egd/rate-6/delivery/block-6",
        "egd/rate-100/load_balancing",
        "egd/rate-135/delivery/months-4-11",
        "egd/rate-170/curtailment_credit",
        "egd/rate-325/storage_space/pool-storage",
        "egd/rate-330/interruptible/storage_commodity",
        "egd/rider-c/rate-9/",
        "egd/rider-c/",
    ],
)
def test_a_figure_that_the_papers_have_may_not_be_lost(tariff, lost):
    findings = new_findings(tariff, lambda: drop(tariff, lost))
    assert {f.check for f in findings if f.severity == "error"} & {"rates", "credits", "rider-summaries"}


def test_a_lost_rate_is_an_error(tariff):
    findings = new_findings(tariff, lambda: tariff.schedules.pop())
    assert [(f.severity, "Rate 331" in f.message) for f in findings] == [("error", True)]


def test_an_excerpt_of_a_few_rates_still_reconciles(tariff):
    def cut():
        tariff.schedules, tariff.filing.partial = tariff.schedules[:2], True

    assert verdicts(new_findings(tariff, cut)) == {("rates", "warning")}
    assert tariff.status == "reconciled"


@pytest.mark.parametrize(
    ("pick", "field", "check"),
    [
        (lambda papers: rows(papers.revenue_lines, "1", "gas_supply")[0], "value", "rates"),
        (lambda papers: rows(papers.revenue_lines, "1", "gas_supply")[0], "revenue", "revenue"),
        (lambda papers: papers.rate_changes[0], "previous", "papers"),
        (lambda papers: papers.revenue_totals[0], "revenue", "revenue"),
        (lambda papers: next(t for t in papers.revenue_totals if t.factor), "factor", "revenue"),
        (lambda papers: papers.class_revenues[-1], "revenue", "revenue"),
        (lambda papers: papers.annual_bills[0], "gas_supply", "bills-flat"),
        (lambda papers: papers.annual_bills[0], "load_balancing", "bills-flat"),
        (lambda papers: papers.annual_bills[0], "distribution", "bills-range"),
    ],
)
def test_a_misprint_in_the_papers_alone_is_a_warning(tariff, pick, field, check):
    row = pick(tariff.papers)
    findings = new_findings(tariff, lambda: setattr(row, field, getattr(row, field) * 2))
    assert (check, "warning") in verdicts(findings)
    assert tariff.status == "reconciled"


def test_a_class_that_does_not_add_up_is_not_called_reconciled(tariff):
    line = rows(tariff.papers.revenue_lines, "6", "transportation")[0]
    assert verdicts(new_findings(tariff, lambda: tariff.papers.revenue_lines.remove(line))) == {
        ("revenue", "warning")
    }
    assert tariff.status == "consistent"


def test_bill_comparisons_alone_catch_a_flat_charge(tariff):
    tariff.papers.rate_changes = tariff.papers.revenue_lines = []
    findings = new_findings(tariff, lambda: change(tariff, "egd/rate-1/gas_supply", "10.8186"))
    assert verdicts(findings) == {("bills-flat", "error")}


def test_a_rider_cell_that_breaks_its_sum_or_its_summary_fails(tariff):
    cell = "egd/rider-c/rate-1/commodity_part/sales"
    findings = new_findings(tariff, lambda: change(tariff, cell, "-1.9038"))
    assert [(f.check, f.severity, f.figures) for f in findings] == [("rider-summaries", "error", [cell])]


def test_the_tolerance_is_half_a_unit_of_each_operand(tariff):
    # 0.5 m³ at 0.0000 ¢, 1,000 m³ at 0.00005 ¢, and 0.5 m³ at 0.00005 ¢.
    nothing = figure(tariff, "egd/rate-135/load_balancing/months-12-3")
    assert priced(nothing, printed(Decimal(1000))).error == Decimal("0.00050025")


def test_the_range_runs_from_all_in_one_month_to_evenly_spread(tariff):
    least, most = cost_range(tariff.schedules[0].charges_of("delivery"), Decimal(600))
    # 30 × 8.1928 + 55 × 7.7356 + 85 × 7.3773 + 430 × 7.1105, and 360 × 8.1928 + 240 × 7.7356.
    assert (least.value, most.value) == (Decimal("43.558275"), Decimal("48.05952"))
