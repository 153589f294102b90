"""Terms that the filings state in prose, and what is made of them."""

import json
from decimal import Decimal

import openpyxl
import pytest

from oeb_tariffs import Account, Profile, TariffError, Usage, bill, bill_year, diff_tariffs, typical_volumes
from support import bundled


def amount(lines, component):
    return sum(line.amount for line in lines if line.component == component)


def test_a_negotiated_price_replaces_printed_maximums():
    site = {"rate": "20", "rate_zone": "union_north_west", "contract_demand": 20_000}
    usage, tariff = Usage(volume=1_000_000, month="2026-11"), bundled("EB-2026-0221")
    printed = bill(tariff, Account(**site), usage)
    agreed = bill(tariff, Account(**site, negotiated={"delivery": "0.5"}), usage)
    # 852,000 m³ at 0.8085¢ and 148,000 at 0.5678¢.
    assert amount(printed.lines, "delivery") == Decimal("7728.76")
    assert any("--negotiated" in note for note in printed.notes)
    assert amount(agreed.lines, "delivery") == 5000


def test_the_handbooks_floor_on_the_annual_volume_holds_for_a_rate_that_states_none():
    year = bill_year(
        bundled("EB-2012-0352"), Account(rate="200", contract_demand=1000), [10_000] * 12, "2012-10"
    )
    # 340,000 - 120,000 m³ at 7.2975¢.
    assert amount(year.lines, "minimum_bill") == Decimal("16054.50")


def test_a_diff_bills_seasonal_overrun_and_says_what_it_assumed():
    profile = Profile(volumes=[100_000] * 12)
    (effect,) = diff_tariffs(
        bundled("EB-2010-0186"), bundled("EB-2012-0352"), rate="135", profile=profile
    ).bills
    # 40,000 m³ over 5% of the year in each of four months: two at 24.2998¢ and two at 60.7495¢.
    assert effect.charges["Seasonal overrun"].new == Decimal("68039.44")
    assert any("annual contract volume" in note for note in effect.notes)


def test_history_has_a_riders_figure_from_a_filing_that_lacks_the_schedule(cli):
    assert "-3.0868" in cli("history", "gas_cost_adjustment", "--format", "csv").out


def test_a_typical_home_is_that_of_its_zone():
    assert typical_volumes(rate_zone="Union South")[:3] == [385, 403, 332]
    with pytest.raises(TariffError, match="no typical home"):
        typical_volumes(rate_zone="nowhere")


def test_a_rate_shown_as_01_in_a_workbook_is_rate_01(cli, tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Rate", "Rate Zone", "Month", "Volume"])
    workbook.active.append([1, "union_north_east", "2026-11", 0])
    workbook.active["A2"].number_format = "00"
    workbook.save(tmp_path / "usage.xlsx")
    assert ",28.91," in cli("bill", "--usage", tmp_path / "usage.xlsx").out


def test_a_bill_is_written_as_its_files_name_says(cli, tmp_path):
    command = ("bill", "--rate", "1", "--volume", "200", "--month", "2026-11", "-o")
    cli(*command, tmp_path / "bill.json")
    assert json.loads((tmp_path / "bill.json").read_text(encoding="utf-8"))["subtotal"] == "84.90"
    assert (cli(*command, tmp_path / "bill.xlsx").code, (tmp_path / "bill.xlsx").exists()) == (2, False)


@pytest.mark.parametrize(
    "fields", [{"service": 5}, {"negotiated": None}, {"colour": "red"}, {"tax_exempt": []}]
)
def test_a_wrongly_typed_account_is_a_tariff_error(fields):
    with pytest.raises(TariffError):
        bill(bundled("EB-2012-0352"), Account(rate="1", **fields), Usage(volume=1, month="2012-11"))
