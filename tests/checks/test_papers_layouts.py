"""Small made-up papers, in typesettings that the sample filings do not have."""

from decimal import Decimal

import pytest

from oeb_tariffs.model import Filing
from oeb_tariffs.parsing.papers import holds_papers, parse_papers
from oeb_tariffs.reading.document import Document, Line

SUMMARY = (
    "SUMMARY OF PROPOSED RATE CHANGE BY RATE CLASS\nRate Block|EB-2030-0001|Change|EB-2030-0002\nRATE 7\n"
)
REVENUE = "DETAILED REVENUE CALCULATION\nEB-2030-0001 vs EB-2030-0002\nRATE 7\n"


def parse(text, docket="EB-2030-0002"):
    lines = tuple(Line(line, number) for number, line in enumerate(text.replace("|", "\t").split("\n"), 1))
    return parse_papers(Document("papers.txt", "", "text", lines), Filing(docket=docket, kind="order"))


@pytest.mark.parametrize(
    ("rows", "component"),
    [
        ("1.01|Gas Supply Commodity -|1.00|0.50|1.50\nBuy/Sell", "gas_supply_buy_sell"),
        ("Gas Supply Commodity -\n1.01|Buy/Sell|1.00|0.50|1.50", "gas_supply_buy_sell"),
        ("Gas Supply\n1.01|1.00|0.50|1.50\nLoad Balancing", "load_balancing"),
        ("1.01|Delivery Charge (Cents/Month/m³ of|1.00|0.50|1.50\nContract Dmnd)", "demand"),
        ("1.01|Delivery Charge|1.00|0.50|1.50\n(Cents/Month/m³\nof Contract\nDmnd)", "demand"),
        ("1.01|Gas Supply Commodity|1.00|0.50|1.50\n- Buy/Sell", "gas_supply_buy_sell"),
        ("1.01|Demand Charge -|1.00|0.50|1.50\nDaily\nWdrl. ($/Month/10³m³)", "storage_deliverability"),
        ("Demand Charge|1.00|0.50|1.50\nRATE 8\n(Cents/Month/m³)", "demand"),
        ("1.01|Minimum|1.00|0.50|1.50\nDelivery Charge", "delivery"),
        ("1.01 Gas Supply Commodity - System 1.00 0.50 1.50", "gas_supply"),
        ("Customer Charge|$|1.00|$0.50|$|1.50", "customer"),
    ],
)
def test_a_label_is_read_however_it_wraps(rows, component):
    (row,) = parse(SUMMARY + rows).rate_changes
    assert (row.rate, row.component, row.previous, row.value) == ("7", component, 1, Decimal("1.5"))


def test_a_season_may_wrap():
    rows = "DEC to\nMAR\nDelivery Charge|6.00|-|6.00\nAPR\nto\nNOV\nDelivery Charge|2.00|-|2.00"
    assert [(row.months, row.value) for row in parse(SUMMARY + rows).rate_changes] == [
        ((12, 1, 2, 3), 6),
        ((4, 5, 6, 7, 8, 9, 10, 11), 2),
    ]


def test_an_item_number_on_its_own_line_is_no_amount():
    papers = parse(SUMMARY + "2.02\nDelivery Charge|1.00|0.50|1.50")
    assert ([row.value for row in papers.rate_changes], papers.unread) == ([Decimal("1.5")], [])


def test_a_rates_number_and_a_blocks_size_may_wrap():
    rows = "RATE|FIRM SERVICE\n300\nDelivery Charge|first|5.00|-|5.00\n1,000\nover 1,000|4.00|-|4.00"
    assert [(row.rate, str(row.block), row.value) for row in parse(SUMMARY + rows).rate_changes] == [
        ("300", "0 to 1,000 m³", 5),
        ("300", "over 1,000 m³", 4),
    ]


def test_a_blocks_size_may_wrap_under_its_volume():
    rows = "Delivery Charge|first 1,000|200|5.00|10|-|5.00|10\nover|50|4.00|2|-|4.00|2\n1,000"
    assert [(str(line.block), line.quantity) for line in parse(REVENUE + rows).revenue_lines] == [
        ("0 to 1,000 m³", 200),
        ("over 1,000 m³", 50),
    ]


def test_a_heading_may_wrap():
    (row,) = parse(SUMMARY + "Transmission &\nCompression\nCommodity Charge|1.00|0.50|1.50").rate_changes
    assert row.heading == "transmission"


def test_a_wider_table_after_a_rider_summary_leaves_it_readable():
    papers = parse("Summary of Transportation Rider\nRate 1|0.0737\nOther Rates\nRate 1|0.1000|0.2000")
    assert ([str(row.value) for row in papers.rider_summaries], papers.unread) == (["0.0737"], [])


def test_a_rate_runs_on_over_a_page():
    first = SUMMARY + "Delivery Charge|first 40|5.00|-|5.00\n"
    second = SUMMARY.removesuffix("RATE 7\n") + "next|60|4.00|(0.10)|3.90\nover 100 3.00 0.00 3.00"
    rows = parse(first + second).rate_changes
    assert [str(row.block) for row in rows] == ["0 to 40 m³", "40 to 100 m³", "over 100 m³"]
    assert [row.change for row in rows] == [0, Decimal("-0.10"), 0]


def test_a_table_whose_new_rates_are_a_later_dockets_is_left_out():
    text = REVENUE + "Customer Charge|1,000|$5.00|5|$1.00|$6.00|6"
    assert parse(text).revenue_lines[0].value == 6
    assert parse(text, docket="EB-2030-0001") is None


@pytest.mark.parametrize(
    "text",
    [
        SUMMARY + "Gas Supply Transportation|1.00|1.50",
        SUMMARY + "Delivery Charge|first 40|5.00|0.00|5.00\nover 100|3.00|0.00|3.00",
        SUMMARY + "Meter Rental|1.00|0.50|1.50",
        REVENUE + "Gas Supply Transportation|1,000|1.0000|10",
    ],
)
def test_a_row_that_could_mean_two_things_is_reported_and_not_guessed(text):
    papers = parse(text)
    assert papers.rate_changes == papers.revenue_lines == []
    assert [(note.sheet, note.source.line) for note in papers.unread] == [("Rate 7", 4)]


def test_a_garbled_credit_is_reported_and_lends_no_rows_to_the_one_before():
    rows = "Credits Applicable to Rate 7|(1,000)\nCredits Applicable to Rate 8|(1.234.5)\n"
    papers = parse(f"CALCULATION OF SEASONAL CREDIT\n{rows}Payable from December to March|(0.77)")
    assert [(each.rate, each.credits) for each in papers.credits] == [("7", [])]
    assert [note.sheet for note in papers.unread] == ["Rate 8"]


def test_a_garbled_row_does_not_lend_its_label_to_the_next():
    papers = parse(SUMMARY + "Customer Charge|1.00|0.50|1.5O\nGas Supply Transportation|2.00|0.00|2.00")
    assert [(row.component, row.value) for row in papers.rate_changes] == [("transportation", 2)]
    assert [note.source.line for note in papers.unread] == [4]


def test_a_schedule_after_the_table_is_not_read_as_part_of_it():
    papers = parse(SUMMARY + "Customer Charge|1.00|0.50|1.50\nAPPLICABILITY:\nMonthly Customer Charge|$1.50")
    assert (len(papers.rate_changes), papers.unread) == (1, [])


def test_the_bill_comparison_takes_this_dockets_column():
    text = (
        "ANNUAL BILL COMPARISON - RESIDENTIAL CUSTOMERS\n(A) EB-2030-0001 vs (B) EB-2030-0002\n"
        "VOLUME|m³|2,000|2,000|0|0.0%\nTOTAL SALES|$|900.00|1,000.00|(100.00)|-10.0%"
    )
    (bill,) = parse(text).annual_bills
    assert (bill.total, bill.previous_total) == (1000, 900)


def test_pages_are_known_by_their_titles():
    assert holds_papers("Exhibit Q\r\nDETAILED REVENUE\r\nCALCULATION")
    assert not holds_papers("RATE NUMBER: 1\nMonthly Customer Charge $20.00")
