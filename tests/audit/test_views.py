from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from decimal import localcontext

import openpyxl
import pytest

from oeb_tariffs import Account, audit_bills

BILLS = """Account,From,To,Volume,Gas Supply,Delivery
<b>=1,2023-04-17,2023-05-15,100,25.95,7.00
<b>=1,2023-05-16,2023-06-15,100,15.63,7.00
"""
STAKE = "Billed $10.32 too much, on 1 of 2 bills."


@pytest.fixture
def bills(tmp_path):
    (tmp_path / "bills.csv").write_text(BILLS)
    return tmp_path / "bills.csv"


def test_text_leads_with_the_money(cli, bills):
    result = cli("audit", bills, "--rate", "M1")
    assert (result.code, result.out.splitlines()[0]) == (1, STAKE)
    assert "differs by +10.32" in result.out


def test_the_page_leads_with_the_money_and_plots_each_bill(cli, bills, tmp_path):
    assert cli("audit", bills, "--rate", "M1", "-o", tmp_path / "audit.html").code == 1
    page = (tmp_path / "audit.html").read_text(encoding="utf-8")
    assert page.index(STAKE) < page.index("<svg") < page.index("last quarter")
    assert (page.count('class="expected"'), "<b>" in page) == (2, False)


def test_the_workbook(cli, bills, tmp_path):
    cli("audit", bills, "--rate", "M1", "-o", tmp_path / "audit.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "audit.xlsx").active
    header, first, *_ = sheet.rows
    cells = {name.value: cell for name, cell in zip(header, first, strict=True)}
    assert (cells["start"].value, cells["difference"].value) == (datetime(2023, 4, 17), 10.32)
    assert ("$" in cells["billed"].number_format, sheet.auto_filter.ref) == (True, sheet.dimensions)


def test_csv_and_names_that_cannot_be_written(cli, bills, tmp_path):
    assert cli("audit", bills, "--rate", "M1", "--excel").out.startswith("\ufeffline,")
    assert cli("audit", bills, "--rate", "M1", "-o", tmp_path / "audit.pdf").code == 2
    assert cli("audit", bills, "--rate", "M1", "-o", bills).code == 2


def test_threads_and_the_callers_decimal_context_change_nothing(bills):
    def page(precision):
        with localcontext(prec=precision):
            return audit_bills(bills, Account(rate="M1")).html()

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(page, [28, 2, 3, 6]))) == 1
