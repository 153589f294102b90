"""EPCOR's orders: the one that we hold, from text and PDF, and a made-up one in the same house style."""

import csv
import io
import re
import runpy
from datetime import date

import pytest
from typesetting import Style, typeset

from oeb_tariffs import Account, Usage, bill, export, extract
from support import bundled, shared

ORDER = "filings/epcor/EB-2026-0225.txt"
STYLES = {
    "plain": Style(column_width=115, size=8),
    "narrow": Style(font="Times-Roman", column_width=170, size=9, leading=1.25),
    "on-top": Style(font="Courier", column_width=150, size=7, figures_on_top=True),
}
_CELL = r"(?:\$[\d,.]+(?: per month)?|\(?-?[\d.]+\)? (?:cents|¢) per m³|Schedule A)"


def in_columns(line):
    line = line.replace("m3", "m³")
    row = re.fullmatch(rf"(.*?)((?: {_CELL})+)", line)
    if row and not row[1].endswith(("of", "in", "be")):
        return "\t".join([row[1], *re.findall(_CELL, row[2])])
    return re.sub(r"from: (\w+ 1 - \w+ 31) ", r"from:\t\1\t", line)


def as_pdf(text, folder, style):
    pages = [[in_columns(line) for line in page.strip().splitlines()] for page in text.split("\f")]
    typeset(pages, folder / "order.pdf", STYLES[style])
    return folder / "order.pdf"


def priced(tariff, rate, volume, month, **account):
    result = bill(tariff, Account(rate=rate, **account), Usage(volume=volume, month=month))
    return str(result.subtotal), [doubt.message for doubt in result.doubts]


@pytest.mark.parametrize("form", ["text", "unpaged", *STYLES])
def test_the_key_scores_in_full_with_no_doubt(tmp_path, form):
    path = shared(ORDER)
    if form == "unpaged":
        path = tmp_path / "order.txt"
        path.write_text(shared(ORDER).read_text("utf-8").replace("\f", ""), "utf-8")
    elif form != "text":
        path = as_pdf(path.read_text("utf-8"), tmp_path, form)
    tariff = extract(path)
    key = list(csv.DictReader(io.StringIO(shared("keys/EB-2026-0225.csv").read_text("utf-8"))))
    rows = list(csv.DictReader(io.StringIO(export(tariff, "csv").content.decode())))
    assert runpy.run_path(str(shared("tools/score")))["score"](key, rows) == ([], [])
    assert [finding.message for finding in tariff.doubts] == []
    assert priced(tariff, "1", 200, "2027-01") == ("87.31", [])
    assert priced(tariff, "2", 30000, "2026-11") == ("10819.80", [])


def test_it_is_a_partial_order_for_bills_rendered_from_its_date():
    filing = bundled("EB-2026-0225").filing
    assert (filing.kind, filing.filed, filing.effective) == ("order", date(2026, 9, 24), date(2026, 10, 1))
    assert (filing.missing, filing.rate_change) == (["Rate 6"], "bill_date")


def test_a_period_that_falls_on_the_next_page_stays_with_its_rider():
    (contract,) = (each for each in bundled("EB-2026-0225").schedules if each.rate == "3")
    assert {(str(f.start), str(f.end)) for f in contract.charges_of("rate_rider")} == {
        ("2026-01-01", "2026-12-31")
    }


def changed(tmp_path, old, new):
    text = shared(ORDER).read_text("utf-8").replace("2026", "2027")
    assert old in text
    (tmp_path / "order.txt").write_text(text.replace(old, new, 1), "utf-8")
    return extract(tmp_path / "order.txt")


def test_parts_of_gas_supply_that_do_not_add_up_fail(tmp_path):
    tariff = changed(tmp_path, "17.4440", "17.5440")
    assert [finding.check for finding in tariff.errors] == ["supply-parts"]
    assert priced(tariff, "1", 200, "2027-11")[1]


@pytest.mark.parametrize(
    "lost",
    [
        "Rate Rider for REDA recovery $0.06 per month\n",
        "Rate Rider for UFGVA recovery 0.4270 cents per m3\n",
        "– effective for 12 months ending December 31, 2027\n",
        "Rate Rider for UFGVA recovery 0.4270 cents per m3\n"
        "– effective for 12 months ending December 31, 2027\n",
        "d) Gas Supply Charge (if applicable) Schedule A\n",
    ],
)
def test_a_row_or_a_period_that_is_lost_is_a_doubt(tmp_path, lost):
    assert priced(changed(tmp_path, lost, ""), "1", 200, "2027-11")[1]


HEAD = "EPCOR Natural Gas Limited Partnership\nSouthern Bruce Natural Gas System\nEB-2031-0007\nPage {}\n"
CLOSE = (
    "Effective: April 1, 2031\nImplementation: All bills rendered on or after April 1, 2031\nEB-2031-0007\n"
)
SHEETS = [
    """RATE 7 - Village Service
Applicability
Any customer who takes equal to or less than 12,000 m3 per year.
Rate
Monthly Fixed Charge (1) $30.00
Delivery Charge
First 100 m3 per month 30.0000 ¢ per m3
Next 400 m3 per month 29.0000 ¢ per m3
Over 500 m3 per month 28.0000 ¢ per m3
Pipeline Charges
Pipeline Recovery charge 1.5000 ¢ per m3
Transportation and Storage charge 2.5000 ¢ per m3
Rate Rider for Startup Costs 1.0000 ¢ per m3
- effective for 10 years ending December 31, 2035
ABCVA Rate Rider (0.5000) ¢ per m3
- effective for 12 months ending May 31, 2031
XYZVA Rate Rider $4.00 per month
- effective for 12 months ending May 31, 2031
Federal Carbon Charge (if applicable) 0.0000 ¢ per m3
Gas Supply Charge 20.0000 ¢ per m3
""",
    """RATE 12 - Harvest Service
Applicability
Any customer who dries grain.
Rate
Monthly Fixed Charge $200.00
Delivery Charge
All volumes delivered 17.0000 ¢ per m3
Gas Supply Charge (if applicable) Schedule A
Overrun
Authorized Overrun Charge 18.0000 ¢ per m3
Unauthorized Overrun Charge 400.0000 ¢ per m3
""",
    """RATE 18 - Plant Service
Applicability
Any customer with a contract.
Rate
Monthly Fixed Charge $1,500.00
Delivery Charge
Per m3 of Contract Demand 100.0000 ¢ per m3
Pipeline Charges
Pipeline Recovery charge per m3 of Contract Demand 14.0000 ¢ per m3
Transportation charge per m3 of Contract Demand
Transportation from Eastgate 18.0000 ¢ per m3
Transportation from Westgate 11.0000 ¢ per m3
Rate Rider for Startup Costs 0.1000 ¢ per m3
- effective for 10 years ending December 31, 2035
ABCVA Rate Rider 2.0000 ¢ per m3 of Contract Demand per month
- effective for 12 months ending May 31, 2031
""",
    """RATE T9 - Direct Purchase Contract Rate
Availability
To those who buy their own gas.
""",
    """SCHEDULE A - Gas Supply Charges
Applicability
All customers served under Rates 7 and 12.
Rate
Reference Price 21.0000 ¢ per m3
Rebalancing Rate (1.0000) ¢ per m3
Total Gas Supply Charge 20.0000 ¢ per m3
""",
]


@pytest.mark.parametrize("form", ["text", *STYLES])
def test_another_order_in_the_house_style(tmp_path, form):
    text = "\f".join(HEAD.format(page) + sheet + CLOSE for page, sheet in enumerate(SHEETS, 1))
    path = tmp_path / "order.txt"
    path.write_text(text, "utf-8")
    tariff = extract(path if form == "text" else as_pdf(text, tmp_path, form))
    assert (tariff.status, {each.rate_zone for each in tariff.schedules}) == (
        "consistent",
        {"epcor_south_bruce"},
    )
    # 30 + 30 + 29 + 3 + 5 + 2 - 1 + 4 + 40, and in June without the two riders that have ended.
    subtotal, doubts = priced(tariff, "7", 200, "2031-05")
    assert (subtotal, priced(tariff, "7", 200, "2031-06")[0]) == ("142.00", "139.00")
    assert sum("unfamiliar charge" in doubt for doubt in doubts) == 2
    assert priced(tariff, "12", 1000, "2031-05")[0] == "570.00"
    # 1,500 + 1,000 m³ a day at 100 + 14 + 11 + 2 cents + 10,000 m³ at 0.1 cents.
    assert priced(tariff, "18", 10000, "2031-05", contract_demand=1000, option="westgate")[0] == "2780.00"


def test_rows_that_end_every_page_are_not_taken_for_its_footer(tmp_path):
    sheets = [SHEETS[0].replace("RATE 7", f"RATE {rate}") for rate in (7, 8, 9)]
    path = tmp_path / "order.txt"
    path.write_text("\f".join(HEAD.format(1) + sheet.rpartition("Federal")[0] for sheet in sheets), "utf-8")
    assert [str(rider.end) for rider in extract(path).schedules[2].charges_of("rate_rider")] == [
        "2035-12-31", "2031-05-31", "2031-05-31"
    ]  # fmt: skip


@pytest.mark.parametrize(
    "delivery",
    [
        "Delivery Charge\nContract Demand 100.0000 cents per m3",
        "Delivery Charge 100.0000 cents per Contract Demand m3",
        "Delivery Charge 100.0000 cents per m3 of\ndaily contracted demand",
    ],
)
def test_a_rate_whose_delivery_is_priced_on_demand_alone(tmp_path, delivery):
    sheet = SHEETS[1].replace("Delivery Charge\nAll volumes delivered 17.0000 ¢ per m3", delivery)
    path = tmp_path / "order.txt"
    path.write_text("\f".join(HEAD.format(1) + each + CLOSE for each in (sheet, SHEETS[-1])), "utf-8")
    assert priced(extract(path), "12", 1000, "2031-05", contract_demand=50)[0] == "450.00"


def test_a_page_may_break_between_blocks_under_the_boards_own_head(tmp_path):
    head = "\fOntario Energy Board EB-2031-0007\nAppendix A\nPage 2 of 2\n"
    path = tmp_path / "order.txt"
    path.write_text(HEAD.format(1) + SHEETS[0].replace("Next 400", f"{head}Next 400") + CLOSE, "utf-8")
    assert priced(extract(path), "7", 200, "2031-05")[0] == "142.00"


def test_a_price_may_stand_on_a_line_between_its_rider_and_its_period(tmp_path):
    tariff = changed(tmp_path, "WACC recovery (0.1770)", "WACC recovery\n(0.1770)")
    assert priced(tariff, "1", 200, "2027-11") == ("88.52", [])


def test_a_reference_just_under_the_running_head_is_no_part_of_a_stamp(tmp_path):
    head = "\fEB-2031-0007\nPage 2\n"
    sheet = SHEETS[1].replace(" Schedule A", f"\n{head}Schedule A")
    path = tmp_path / "order.txt"
    path.write_text("\f".join(HEAD.format(1) + each + CLOSE for each in (sheet, SHEETS[-1])), "utf-8")
    assert priced(extract(path), "12", 1000, "2031-05")[0] == "570.00"


@pytest.mark.parametrize(("price", "status"), [("$0.200000", "consistent"), ("$0.210000", "failed")])
def test_a_schedules_own_gas_supply_is_compared_with_the_total_in_one_unit(tmp_path, price, status):
    sheet = SHEETS[0].replace("Supply Charge 20.0000 ¢ per m3", f"Supply Charge {price} per m3")
    path = tmp_path / "order.txt"
    path.write_text("\f".join(HEAD.format(1) + each + CLOSE for each in (sheet, SHEETS[-1])), "utf-8")
    assert extract(path).status == status
