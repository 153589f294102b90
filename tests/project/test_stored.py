"""A tariff written by each released format version still opens whole. Never regenerate these files."""

import pytest

from oeb_tariffs import Account, Usage, bill, open_tariff
from oeb_tariffs.model.tariff import FORMAT_VERSION
from support import ROOT


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_stored_tariff_opens_unedited_and_bills(version):
    tariff = open_tariff(ROOT / "tests" / "project" / "stored" / f"version-{version}.json")
    assert (tariff.status, tariff.filing.edited, len(tariff.papers.revenue_lines)) == ("reconciled", None, 8)
    assert str(bill(tariff, Account(rate="1"), Usage(volume=200, month="2012-11")).subtotal) == "63.83"
