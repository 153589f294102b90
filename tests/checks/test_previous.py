"""The previous rates that working papers print."""

from decimal import Decimal

import pytest

from check_support import figure
from oeb_tariffs.billing import Account, bill_year, typical_volumes
from oeb_tariffs.checks.previous import previous_tariff
from oeb_tariffs.model.storage import tariff_json
from support import bundled


@pytest.mark.parametrize(
    ("docket", "earlier", "printed_change"),
    [("EB-2012-0352", "EB-2012-0238", "21.93"), ("EB-2009-0172", "EB-2009-0309", "-4.45")],
)
def test_a_typical_bill_changes_as_the_filing_says(docket, earlier, printed_change):
    tariff = bundled(docket)
    previous = previous_tariff(tariff)
    old, new = (
        bill_year(
            each, Account(rate="1"), typical_volumes(3064), tariff.filing.effective, riders=False
        ).subtotal
        for each in (previous, tariff)
    )
    assert (previous.filing.docket, previous.filing.partial) == (earlier, True)
    assert abs(new - old - Decimal(printed_change)) <= Decimal("0.15")


def test_load_balancing_is_folded_where_the_schedule_folds_it():
    previous = previous_tariff(bundled("EB-2012-0352"))
    folded, apart = (figure(previous, f"egd/rate-{rate}/delivery/block-1") for rate in (1, 100))
    assert folded.value == Decimal("7.0898") + Decimal("1.0888")
    assert "7.0898 + 1.0888" in folded.inferred
    assert (apart.value, apart.inferred) == (Decimal("4.9997"), None)


def test_it_holds_only_what_the_papers_print_and_leaves_the_tariff_alone():
    tariff = bundled("EB-2012-0352")
    before = tariff_json(tariff)
    previous = previous_tariff(tariff)
    ids = {figure.id for _, figure in previous.figures()}
    assert ids < {figure.id for _, figure in tariff.figures()}
    assert ids.isdisjoint({"egd/rate-110/minimum_bill", "egd/rate-200/customer/maximum"})
    assert figure(previous, "egd/rate-330/short_cycle/storage_commodity/maximum").value == Decimal("38.1850")
    assert tariff_json(tariff) == before


def test_a_filing_without_papers_has_no_previous_rates():
    assert previous_tariff(bundled("EB-2010-0186")) is None
