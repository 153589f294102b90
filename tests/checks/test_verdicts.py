"""What the checks make of the sample filings as they are."""

import pytest

from check_support import change, figure
from oeb_tariffs.checks import run_checks
from oeb_tariffs.model.storage import tariff_json
from support import DOCKETS, bundled

RATES_WITH_REVENUE = ["1", "6", "9", "100", "110", "115", "125", "135", "145", "170", "200", "300"]


def checked(docket):
    tariff = bundled(docket)
    run_checks(tariff)
    return tariff


@pytest.mark.parametrize(("docket", "rate_1"), [("EB-2009-0172", 1474704), ("EB-2012-0352", 1393395)])
def test_every_class_with_revenue_reconciles(docket, rate_1):
    tariff = checked(docket)
    assert tariff.status == "reconciled"
    assert [row.rate for row in tariff.reconciliation if row.reconciled] == RATES_WITH_REVENUE
    assert tariff.reconciliation[0].filed == rate_1
    assert all(abs(row.recomputed - row.filed) <= 4 for row in tariff.reconciliation)


@pytest.mark.parametrize("docket", ["EB-2005-0001", "EB-2007-0701", "EB-2010-0186", "EB-2026-0221"])
def test_a_filing_without_papers_is_consistent_and_says_what_was_not_checked(docket):
    tariff = checked(docket)
    outcomes = {check.name: check.outcome for check in tariff.checks}
    assert tariff.status == "consistent"
    assert {outcomes[name] for name in ("rates", "revenue", "bills-flat", "papers")} == {"not checked"}


@pytest.mark.parametrize(
    ("docket", "words"),
    [
        ("EB-2009-0172", ["Rate 100", "19.8176 - 0.0819", "19.7364"]),
        ("EB-2009-0172", ["Rate 200", "-135", "-95"]),
        ("EB-2010-0186", ["footer of Rider C", "2010-04-01"]),
        ("EB-2010-0186", ["sentence of Rate 125", "2010-04-01"]),
        ("EB-2010-0186", ["Rider C", "Rate 170", "slipped"]),
        ("EB-2010-0186", ["Rider C has no period"]),
        ("EB-2012-0352", ["Rate 100", "rider summary has 0.0000"]),
    ],
)
def test_a_filings_own_flaws_are_warnings(docket, words):
    assert any(all(word in finding.message for word in words) for finding in checked(docket).warnings)


def test_a_ceiling_that_the_papers_do_not_use_is_neither_a_flaw_nor_confirmed():
    tariff = checked("EB-2012-0352")
    assert not any("egd/rate-200/customer/maximum" in finding.figures for finding in tariff.findings)
    assert figure(tariff, "egd/rate-200/customer/maximum").confirmed_by == []


def test_a_confirmation_shows_its_arithmetic():
    first, second = figure(checked("EB-2009-0172"), "egd/rate-1/delivery/block-1").confirmed_by
    assert "7.7614 + 0.6582 = 8.4196" in first.detail
    assert "609,167" in second.detail
    assert "$47,280 thousand is filed" in second.detail


@pytest.mark.parametrize("docket", DOCKETS)
def test_checking_again_changes_nothing(docket):
    tariff = checked(docket)
    before = tariff_json(tariff)
    run_checks(tariff)
    assert tariff_json(tariff) == before
    assert len({finding.id for finding in tariff.findings}) == len(tariff.findings)


def test_an_accepted_error_stays_accepted_and_no_longer_fails():
    tariff = bundled("EB-2010-0186")
    change(tariff, "egd/rate-9/transportation", "4.9009")
    run_checks(tariff)
    assert tariff.status == "failed"
    (error,) = tariff.errors
    error.accepted = "as ordered"
    run_checks(tariff)
    assert (tariff.status, tariff.findings[0].accepted) == ("consistent", "as ordered")
