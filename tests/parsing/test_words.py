"""The words around a figure: periods, signs, units, unfamiliar rows, and wording that is new."""

from datetime import date

import pytest

from handbooks import FOOTER, HOME_ROWS, parse, rider, schedule
from oeb_tariffs import Account, Usage, bill
from oeb_tariffs.checks import run_checks
from oeb_tariffs.parsing.periods import periods_in

# 31.05 + 6.04 + 8.53 of delivery + 6.33 + 11.44, for 100 m³.
PLAIN = "63.40"
APPLIES = "It runs from"
TABLE = "EGD Rate Zone\nRate Class ( ¢/m³ )\nRate 1 2.0000\n"


def billed(tmp_path, *sheets, month="2031-06"):
    tariff = parse(tmp_path, *sheets)
    run_checks(tariff)
    result = bill(tariff, Account(rate="1"), Usage(volume=100, month=month))
    return str(result.subtotal), result.doubts


@pytest.mark.parametrize(
    ("words", "start", "end"),
    [
        ("from April 1, 2031 to June 30, 2031", "2031-04-01", "2031-06-30"),
        ("during the period of November 1 to March 31, 2032", "2031-11-01", "2032-03-31"),
        ("between 1 May 2031 and 30 Sept. 2031", "2031-05-01", "2031-09-30"),
        ("for the period July 2031 through February 2032", "2031-07-01", "2032-02-29"),
        ("2031-04-01 - 2031-04-30", "2031-04-01", "2031-04-30"),
        ("effective for 12 months ending\nDecember 31, 2031", "2031-01-01", "2031-12-31"),
        ("for ten years ending December 31, 2038", "2029-01-01", "2038-12-31"),
        ("for six months beginning October 1, 2031", "2031-10-01", "2032-03-31"),
        ("commencing on July 1st, 2031", "2031-07-01", None),
        ("after June 30, 2031", "2031-07-01", None),
        ("expires May 31, 2031", None, "2031-05-31"),
        ("for the 2031 calendar year", "2031-01-01", "2031-12-31"),
        ("prior to June 1, 2031", None, "2031-05-31"),
        ("from the first day of January 2032", "2032-01-01", None),
        ("now, and ceases to apply after October 31, 2031", None, "2031-10-31"),
        ("to all, but shall not be charged before March 1, 2032", "2032-03-01", None),
    ],
)
def test_periods_in_their_usual_spellings(words, start, end):
    (stated,) = periods_in(f"It applies {words}.")
    assert stated.period == tuple(day and date.fromisoformat(day) for day in (start, end))


def test_a_day_that_the_calendar_lacks_is_no_period():
    assert list(periods_in("until February 30, 2031")) == []


@pytest.mark.parametrize(
    ("row", "subtotal", "at_stake"),
    [
        ("Pipeline Safety Levy\t0.5000 ¢/m³", "63.90", "0.50"),
        ("Meter Rental\t$2.00", "65.40", "2.00"),
        ("Annual Inspection Fee\t$24.00", "65.40", "2.00"),
        ("Earnings Sharing Rebate\t1.0000 ¢/m³", "62.40", "1.00"),
        ("Earnings Sharing Rebate\t(1.0000) ¢/m³", "62.40", "1.00"),
        ("Variance Recovery/(Refund)\t1.0000 ¢/m³", "64.40", "1.00"),
        ("Storm Levy (until June 30, 2031)\t1.0000 ¢/m³", "64.40", "1.00"),
        ("Green Charge\nFirst 50 m³\t2.0000 ¢/m³\nOver 50 m³\t1.0000 ¢/m³", "64.90", "1.00"),
        ("Blending Charge (not optional)\t1.0000 ¢/m³", "64.40", "1.00"),
        ("Voluntary Program Cost Recovery (all Customers)\t1.0000 ¢/m³", "64.40", "1.00"),
        ("Rate Rider for new connections\t$5.00 per month\n- until June 30, 2031", "68.40", "5.00"),
        ("Paper Levy\t6 cents per month", "63.46", "0.06"),
        ("Total Volumetric Charges\t32.0000 ¢/m³", PLAIN, "32.00"),
        ("A fee of 1.0000 ¢/m³ is added in some towns.", PLAIN, "1.00"),
    ],
)
def test_an_unfamiliar_row_is_billed_if_it_is_a_charge_and_doubted_always(tmp_path, row, subtotal, at_stake):
    total, doubts = billed(tmp_path, schedule(f"{HOME_ROWS}{row}\n"))
    assert (total, at_stake in [str(doubt.amount) for doubt in doubts]) == (subtotal, True)


@pytest.mark.parametrize(
    "row", ["Voluntary Green Gas\t$2.00 per month", "Storm Levy\t1.0000 ¢/m³\n(effective July 1, 2031)"]
)
def test_an_unfamiliar_row_that_is_not_due_leaves_the_bill_alone(tmp_path, row):
    assert billed(tmp_path, schedule(f"{HOME_ROWS}{row}\n")) == (PLAIN, [])


@pytest.mark.parametrize(
    ("old", "new", "subtotal", "is_doubted"),
    [
        ("Monthly Customer Charge", "Basic Monthly Charge", PLAIN, False),
        ("Gas Supply Commodity Charge", "System Gas Price", PLAIN, False),
        ("Gas Supply Commodity Charge", "Utility Commodity Price", PLAIN, True),
        ("For the first 40 m³", "0 to 40 m³", PLAIN, False),
        ("\t$31.05", "\nUntil May 31, 2031\t$9.00\nFrom June 1, 2031\t$31.05", PLAIN, False),
        ("6.3333 ¢/m³", "6.3333 ¢/m³ (refund)", "50.74", False),
        ("$31.05", "$372.60 per year", PLAIN, True),
        ("11.4444", "11,4444", PLAIN, True),
        ("$31.05", "31,05 $", PLAIN, True),
        ("11.4444 ¢/m³", "11.4444 ¢/m³ plus fuel", PLAIN, True),
        ("11.4444 ¢/m³", "11.4444 ¢/m³ from July 1, 2031", "51.96", True),
    ],
)
def test_words_and_marks_beside_a_price(tmp_path, old, new, subtotal, is_doubted):
    total, doubts = billed(tmp_path, schedule(HOME_ROWS.replace(old, new)))
    assert (total, bool(doubts)) == (subtotal, is_doubted)


@pytest.mark.parametrize(("month", "subtotal"), [("2031-06", PLAIN), ("2031-07", "71.96")])
def test_a_price_that_changes_on_a_date(tmp_path, month, subtotal):
    rows = HOME_ROWS.replace("11.4444 ¢/m³", "11.4444 ¢/m³ until June 30, 2031")
    later = "Gas Supply Commodity Charge (effective July 1, 2031)\t20.0000 ¢/m³\n"
    assert billed(tmp_path, schedule(rows + later), month=month) == (subtotal, [])


@pytest.mark.parametrize(("month", "subtotal"), [("2031-06", "58.82"), ("2031-12", PLAIN)])
def test_seasons_as_subheadings(tmp_path, month, subtotal):
    rows = HOME_ROWS.replace("Delivery Charge\n", "Delivery Charge\nWinter (Nov. 1 - Mar. 31)\n").replace(
        "14.2222 ¢/m³\n", "14.2222 ¢/m³\nSummer (April through October)\t10.0000 ¢/m³\n"
    )
    assert billed(tmp_path, schedule(rows), month=month) == (subtotal, [])


@pytest.mark.parametrize(
    ("sentence", "is_doubted"),
    [
        ("Delivery is half price on weekends.", True),
        ("Nothing above is collected from hospitals.", True),
        ("(2) For the Company to meet.", True),
        ("Notes follow.\nDecember to March only", True),
        ("Questions about this rate schedule may be sent to the Company in writing.", False),
    ],
)
def test_new_wording_is_quoted_if_it_could_bear_on_a_price(tmp_path, sentence, is_doubted):
    _, doubts = billed(tmp_path, schedule(f"{HOME_ROWS}{sentence}\n"))
    assert [sentence.split("\n")[-1] in doubt.message for doubt in doubts] == [True] * is_doubted


def test_a_doubt_about_one_schedule_is_not_on_the_bills_of_another(tmp_path):
    other = schedule(f"{HOME_ROWS}Farms are exempt.\n", "6 GENERAL SERVICE")
    assert billed(tmp_path, schedule(), other) == (PLAIN, [])


@pytest.mark.parametrize("line", ["PART II of this handbook", "APPENDIX B", "SUMMARY OF CHARGES"])
def test_a_sheet_goes_on_past_a_line_that_looks_like_the_end(tmp_path, line):
    rows = HOME_ROWS.replace("Gas Supply Transportation", f"{line}\nGas Supply Transportation")
    assert billed(tmp_path, schedule(rows))[0] == PLAIN


@pytest.mark.parametrize(
    ("month", "subtotal"), [("2031-06", "65.40"), ("2031-07", "68.40"), ("2031-10", PLAIN)]
)
def test_two_periods_on_one_sheet_of_a_rider(tmp_path, month, subtotal):
    first = f"{APPLIES} April 1, 2031 to June 30, 2031.\n{TABLE}"
    second = f"July 1, 2031 to September 30, 2031\n{TABLE.replace('2.0', '5.0')}"
    sheet = rider("D DEFERRAL ACCOUNT CLEARANCE", first + second)
    assert billed(tmp_path, schedule(), sheet, month=month) == (subtotal, [])


@pytest.mark.parametrize(
    ("title", "words", "subtotal"),
    [
        ("Q GRID FUND", "", "65.40"),
        ("Q OVERCOLLECTION REFUND", "", "61.40"),
        ("Q GRID FUND", "This rider applies only to customers who elect it.\n", PLAIN),
        ("Q GRID FUND", "It is available at the request of a customer.\n", PLAIN),
        ("Q GRID FUND", "This rider applies to customers who do not elect otherwise.\n", "65.40"),
    ],
)
def test_an_unfamiliar_rider_by_rate_class(tmp_path, title, words, subtotal):
    total, doubts = billed(tmp_path, schedule(), rider(title, words + TABLE))
    assert (total, bool(doubts)) == (subtotal, subtotal != PLAIN)


def test_a_charge_in_a_schedule_and_in_its_rider_is_billed_once(tmp_path):
    both = schedule(f"{HOME_ROWS}Grid Fund\t2.0000 ¢/m³\n"), rider("Q GRID FUND", TABLE)
    assert billed(tmp_path, *both)[0] == "65.40"


def test_a_season_of_all_other_months(tmp_path):
    rows = HOME_ROWS.replace(
        "Delivery Charge\n", "Delivery Charge\nFor the billing months of Dec. to Apr.:\n"
    )
    rows = rows.replace("14.2222 ¢/m³\n", "14.2222 ¢/m³\nFor all other months:\t10.0000 ¢/m³\n")
    assert billed(tmp_path, schedule(rows)) == ("58.82", [])


@pytest.mark.parametrize(
    ("table", "subtotal"),
    [
        ("Rate Class ( $/month ) ( ¢/m³ )\nRate 1 1.25 2.0000\n", "66.65"),
        ("Rate Class ( ¢/m³ )\nRate 1 2\n", "65.40"),
        ("Rate Class ( ¢/m³ )\nRates 1 and 6 2.0000\n", "65.40"),
        (
            "Union North Rate Class EGD Rate Zone\nRate 01 9.0000 ¢/m³ Rate 1 2.0000 ¢/m³\n",
            "65.40",
        ),
    ],
)
def test_other_shapes_of_a_riders_table(tmp_path, table, subtotal):
    sheet = rider("D DEFERRAL ACCOUNT CLEARANCE", f"{APPLIES} April 1, 2031 to June 30, 2031.\n{table}")
    assert billed(tmp_path, schedule(), sheet) == (subtotal, [])


def test_a_title_may_say_that_its_sheet_is_continued(tmp_path):
    rows = HOME_ROWS.replace(
        "For all over", "Page 1 of 2\nRATE:\n1 RESIDENTIAL SERVICE (continued)\nFor all over"
    )
    assert billed(tmp_path, schedule(rows)) == (PLAIN, [])


def test_a_second_statement_in_the_middle_of_a_page_starts_no_rider(tmp_path):
    later = "The following adjustment is applicable from July 1, 2031 to July 31, 2031.\n"
    rows = f"{APPLIES} April 1, 2031 to June 30, 2031.\n{TABLE}{later}{TABLE.replace('2.0', '5.0')}"
    tariff = parse(tmp_path, schedule(), "\f" + rider("D DEFERRAL ACCOUNT CLEARANCE", rows))
    (only,) = tariff.riders
    assert [(str(each.value), each.end.month) for each in only.charges] == [("2.0000", 6), ("5.0000", 7)]


def test_a_table_after_the_last_page_of_another_rider_is_a_rider_of_its_own(tmp_path):
    fees = rider("G SERVICE CHARGES", "New Account Charge\t$25.00\n")
    total, doubts = billed(tmp_path, schedule(), fees, f"For everyone.\n{TABLE}Rate 6 1.0000\n{FOOTER}")
    assert (total, bool(doubts)) == ("65.40", True)


@pytest.mark.parametrize(("month", "subtotal"), [("2031-06", "66.40"), ("2031-07", PLAIN)])
def test_a_heading_gives_its_period_to_the_unfamiliar_rows_under_it(tmp_path, month, subtotal):
    rows = "Extras, in effect until June 30, 2031:\nOne Levy\t1.0000 ¢/m³\nAnother\t$2.00 per month\n"
    sheet = schedule(HOME_ROWS.replace("Gas Supply Transportation", f"{rows}Gas Supply Transportation"))
    assert billed(tmp_path, sheet, month=month)[0] == subtotal


@pytest.mark.parametrize(("price", "is_doubted"), [("$0.1525", False), ("$0.3000", True)])
def test_a_schedule_and_its_rider_are_compared_in_one_unit(tmp_path, price, is_doubted):
    own = schedule(f"{HOME_ROWS}Federal Carbon Charge\t{price} /m³\n")
    total, doubts = billed(tmp_path, own, rider("J CARBON CHARGES", "Federal\n¢/m³\nRate 1 15.2500\n"))
    assert (total, bool(doubts)) == ("78.65", is_doubted)
