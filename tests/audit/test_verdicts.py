"""Bills worked by hand from the Board's feed and price tables, and the faults that can be put in them."""

from itertools import count

import pytest

from oeb_tariffs import write_tariff
from oeb_tariffs.model import Finding
from support import bundled
from usage_support import workbook

HEADER = "From,To,Volume,Customer Charge,Delivery,Gas Supply,Cost Adjustment,HST,Total\n"
# Two real bills on Rate M1. The second crosses July's change of prices.
MAY = "2026-04-28,2026-05-26,113,28.91,9.85,19.93,-0.77,7.53,65.45\n"
JULY = "2026-06-24,2026-07-26,162,28.91,13.93,26.71,1.31,9.21,80.07\n"
GAS = "From,To,Volume,Gas Supply,Cost Adjustment\n"


def verdicts(bill):
    return [line["verdict"][0] for label, line in bill.items() if label]


def letters(bills):
    """a, d or n for each line of each bill."""
    return ["".join(verdicts(bill)) for bill in bills]


@pytest.mark.parametrize(
    "header",
    [
        "first_day,last_day,volume_m3,customer_charge,delivery,gas_supply,cost_adjustment,hst,total",
        "Start,End,Gas Used (m³),Monthly Charge ($),Delivery to You,Gas Supply Charge,GCA,Tax,Amount",
        "Start Date,End Date,Usage,Customer,Distribution,Commodity,Gas Price Adjustment,HST (13%),Total Due",
        "serviceFrom,serviceTo,m3,Fixed Fee,Delivery Charges,Supply,Adjustment,GST/HST,Total (incl. HST)",
        "Bill From,Bill To,Billed Volume,Basic Charge,Delivery $,Cost of Gas,Cost Adj.,Sales Tax,Bill Amount",
    ],
)
def test_other_names_for_the_columns(audit, header):
    result, bills = audit(f"{header}\n{MAY}{JULY}")
    assert (result.code, letters(bills)) == (0, ["aaaaaa"] * 2)


@pytest.mark.parametrize(
    "content",
    [
        HEADER
        + "2026-04-28,2026-05-26,113,$28.91,$9.85,$19.93,($0.77),$7.53,$65.45\nTotal,,113,,,,,,$65.45\n",
        HEADER + "2026-04-28,2026-05-26,113,28.91,9.85,19.93,0.77 CR,7.53,CA$65.45\n",
        (HEADER + MAY).replace(",", ";").replace(".", ","),
        "Unit Price (¢/m³),Meter Reading,Balance Forward,Avg Temp," + HEADER + "17.641,4321,12.00,9.5," + MAY,
        "To,Days,Volume" + HEADER[14:] + "2026-07-26,33,162" + JULY[25:],
        workbook(HEADER.strip().split(","), [*MAY.split(",")[:2], *map(float, MAY.split(",")[2:])]),
    ],
    ids=count(),
)
def test_other_forms_of_the_amounts(audit, content):
    assert letters(audit(content)[1]) == ["aaaaaa"]


def test_storage_and_facility_carbon_may_have_lines_of_their_own(audit):
    content = "From,To,Volume,Delivery,Storage,Facility Carbon\n2026-04-28,2026-05-26,113,{}\n"
    assert letters(audit(content.format("8.63,1.20,0.02"))[1]) == ["aaa"]
    assert letters(audit(content.format("9.85,0,0"))[1]) == ["aaa"]
    assert letters(audit(content.format("9.85,1.20,0"))[1]) == ["daa"]


def test_an_overcharge_is_counted_once(audit):
    result, (bill,) = audit(HEADER + "2026-04-28,2026-05-26,113,38.91,9.85,19.93,-0.77,8.83,76.75\n")
    assert (result.code, letters([bill])) == (1, ["daaaaa"])
    assert (bill["Customer Charge"]["expected"], bill["Customer Charge"]["difference"]) == ("28.91", "10.00")
    assert '"overcharged": "10.00"' in result.out


# Union South's gas was 25.9526 and 6.4295 ¢/m³ to March 2023, then 15.6254 and 6.9704; 15.4022 and 3.8484 to
# March 2024, then 12.3038 and -1.0985. EGD's was 21.2666 to March 2023, then 13.2318.
@pytest.mark.parametrize(
    ("amounts", "expected"),
    [
        ("55.41,5.50", "aa"),  # 200 and 200 m³, as the days give
        ("56.65,7.48", "aa"),  # 240 and 160, on both lines
        ("56.65,5.50", "da"),  # 240 on one line and 200 on the other
        ("55.41,7.48", "ad"),
        ("61.61,15.39", "dd"),  # all of it at the old prices
    ],
)
def test_one_split_must_explain_every_line(audit, amounts, expected):
    assert letters(audit(f"{GAS}2024-03-17,2024-04-15,400,{amounts}\n")[1]) == [expected]


@pytest.mark.parametrize(
    ("supply", "expected"),
    [("69.00", "a"), ("69.24", "a"), ("52.93", "a"), ("71.41", "n"), ("77.03", "d")],
)
def test_a_lone_line_cannot_choose_its_split_but_egd_may_use_either_rule(audit, supply, expected):
    _, bills = audit(f"From,To,Volume,Gas Supply\n2023-03-17,2023-04-15,400,{supply}\n", rate="1")
    assert letters(bills) == [expected]


def test_the_table_does_not_give_egds_whole_adjustment(audit):
    _, (bill,) = audit(GAS + "2023-04-17,2023-05-15,100,13.23,3.50\n", rate="1")
    assert letters([bill]) == ["an"]
    assert "whole adjustment" in bill["Cost Adjustment"]["reason"]


@pytest.mark.parametrize(
    ("row", "options", "cause"),
    [
        ("2023-04-17,2023-05-15,100,25.95,6.43", (), "last quarter's price"),
        ("2024-03-17,2024-04-15,400,49.22,-4.39", (), "for the whole period"),
        ("2026-04-17,2026-05-15,100,10.17,-2.57", (), "Rate 1 in the EGD zone"),
        ("2023-04-17,2023-05-15,100,18.75,8.36", (), "volume of 120 m³"),
    ],
)
def test_likely_causes(audit, row, options, cause):
    _, (bill,) = audit(f"{GAS}{row}\n", *options)
    assert cause in bill["Gas Supply"]["cause"]


def test_another_zone_is_named(audit):
    content = "From,To,Volume,Gas Supply\n2023-04-17,2023-05-15,100,15.91\n"
    _, (bill,) = audit(content, "--rate-zone", "union_north_west", rate="01")
    assert "Union North East" in bill["Gas Supply"]["cause"]
    result, _ = audit(content, rate="01")
    assert (result.code, "--rate-zone" in result.err) == (2, True)


def test_an_overlap_is_named(audit):
    _, bills = audit(GAS + "2023-04-05,2023-05-04,100,15.63,6.97\n2023-04-25,2023-05-24,100,20.00,6.97\n")
    assert "overlaps" in bills[1]["Gas Supply"]["cause"]
    assert "10 days" in bills[1][""]["notes"][0]


def test_periods_that_run_from_read_date_to_read_date(audit):
    rows = [
        "2026-05-26,2026-06-23,349,28.91,28.77,61.57,-2.38,15.19,132.06\n",
        JULY.replace("06-24", "06-23"),
    ]
    _, bills = audit(HEADER + "".join(rows))
    assert letters(bills) == ["aaaaaa"] * 2
    assert "overlap" not in str(bills)


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (GAS + "2024-03-02,2024-05-01,-47,-7.38,-2.00\n", "earlier bill"),
        ("Month,Volume,Gas Supply\n2026-07,162,26.71\n", "dates are not given"),
        ("From,To,Usage (GJ),Gas Supply\n2026-04-28,2026-05-26,4.42,19.93\n", "another unit"),
        ("From,To,Volume,Customer Charge\n2026-05-01,2026-05-20,9,28.91\n", "prorates"),
        ("From,To,Volume,Gas Supply\n2026-04-28,2026-05-26,112,19.93\n", "elevation factor"),
        (GAS + "2017-10-05,2017-11-04,100,1.00,1.00\n", "in doubt"),
        (GAS + "2018-07-05,2018-08-04,100,1.00,1.00\n", "no tariff"),
        ("From,To,Volume,Late Payment Charge\n2026-04-28,2026-05-26,113,2.00\n", "not a charge"),
    ],
    ids=count(),
)
def test_what_cannot_be_told_is_not_a_difference(audit, content, why):
    result, (bill,) = audit(content)
    first = next(iter(bill.values()))
    assert (result.code, first["verdict"]) == (0, "not_checked")
    assert why in first["reason"]


def test_a_price_in_doubt_never_differs(audit, own_library):
    content = "From,To,Volume,Customer Charge,Gas Supply\n2012-10-14,2012-11-13,200,21.00,22.44\n"
    assert letters(audit(content, rate="1")[1]) == ["dd"]
    tariff = bundled("EB-2012-0352")
    (supply,) = tariff.schedules[0].charges_of("gas_supply")
    doubt = Finding(
        id="x", check="x", severity="warning", message="Smudged.", doubt=True, figures=[supply.id]
    )
    tariff.findings.append(doubt)
    own_library.mkdir()
    write_tariff(tariff, own_library / "EB-2012-0352.application.json")
    _, (bill,) = audit(content, rate="1")
    assert (letters([bill]), "Smudged" in bill["Gas Supply"]["reason"]) == (["dn"], True)


@pytest.mark.parametrize(("total", "expected"), [("65.45", "a"), ("57.92", "a"), ("66.45", "d")])
def test_a_total_alone_is_held_to_the_whole_bill(audit, total, expected):
    assert letters(audit(f"From,To,Volume,Cost ($)\n2026-04-28,2026-05-26,113,{total}\n")[1]) == [expected]


def test_a_file_with_some_of_the_lines(audit):
    content = "From,To,Volume,Gas Supply,HST,Total\n2026-04-28,2026-05-26,113,19.93,7.53,65.45\n"
    assert letters(audit(content + "2023-07-05,2023-08-03,22,3.11,4.33,37.67\n")[1]) == ["aaa", "aan"]


def test_a_bad_row_or_amount_is_not_checked_and_the_rest_are(audit):
    result, bills = audit(HEADER + MAY.replace("19.93", "19.9e") + JULY.replace("07-26", "07-32") + JULY)
    assert (result.code, letters(bills)) == (0, ["aaaan", "nnnnaa", "aaaaaa"])


@pytest.mark.parametrize(
    ("content", "rate", "cause"),
    [
        ("From,To,Volume\n2026-04-28,2026-05-26,113\n", "M1", "no billed amounts"),
        (HEADER, "M1", "no bills"),
        (HEADER + MAY, "M99", "M99"),
        (HEADER + MAY, None, "--rate"),
    ],
)
def test_an_unusable_audit(audit, content, rate, cause):
    result, _ = audit(content, rate=rate)
    assert (result.code, result.out) == (2, "")
    assert cause in result.err


def test_columns_that_only_look_like_charges(audit):
    header = "Customer #,Peak Demand,Total Delivery,Total Charges," + HEADER
    assert letters(audit(f"{header}1234,12,9.85,57.92,{MAY}")[1]) == ["aaaaaaa"]


def test_contract_demand_may_be_dollars(audit):
    # 10,000 m³ a day at 29.5865 ¢.
    content = "From,To,Volume,Contract Demand\n2026-11-01,2026-11-30,0,$2958.65\n"
    assert letters(audit(content, "--contract-demand", 10_000, rate="110")[1]) == ["a"]
    assert letters(audit(content, rate="110")[1]) == ["n"]


def test_a_charges_column_can_be_named(audit):
    content = "From,To,Volume,Molecules\n2026-04-28,2026-05-26,113,19.93\n"
    assert letters(audit(content, "--column", "gas_supply=molecules")[1]) == ["a"]


@pytest.mark.parametrize(
    "content",
    [
        'Period,Volume,Gas Supply\n"Jun 24 - Jul 26, 2026",162,26.71\n',
        "Period,Volume,Gas Supply\n06/24/2026-07/26/2026,162,26.71\n",
        'Period,Volume,Gas Supply\n"Dec 2 - Jan 1, 2023",31,10.05\n',
        "Invoice Date,Volume,Gas Supply\n2026-05-28,113,19.93\n",
        "Bill Date,Invoice Date,To,Volume,Gas Supply\n07/08/2026,07/08/2026,2026-05-26,113,19.93\n",
        "From,To,Volume,Gas Supply\n2026-04-28,2026-05-26,112.6,19.93\n",
        "From,To,Metered m3,Billed m3,Gas Supply\n2026-04-28,2026-05-26,111,113,19.93\n",
        "From,To,Volume,Supply (cents),Supply,Net Supply\n2026-04-28,2026-05-26,113,17.64,19.93,19.16\n",
        "From,To,Volume,Rate,Gas Supply\n2026-04-28,2026-05-26,113,0.17641,19.93\n",
        "From,To,Volume,Rate,Gas Supply\n2026-04-28,2026-05-26,113,M1 - Residential,19.93\n",
        "From,To,Volume,Delivery Charges\n2026-04-28,2026-05-26,113,38.76\n",
    ],
    ids=count(),
)
def test_a_right_charge_agrees_however_the_file_is_kept(audit, content):
    assert letters(audit(content)[1]) == ["a"]


def test_a_row_for_each_charge(audit):
    rows = ["113,Customer Charge,28.91", ",Delivery,9.85", ",Gas Supply,20.93", ",Previous Balance,40.00"]
    content = "From,To,Volume,Description,Amount\n" + "".join(f"2026-04-28,2026-05-26,{r}\n" for r in rows)
    _, (bill,) = audit(content)
    assert (letters([bill]), bill["Gas Supply"]["difference"]) == (["aad"], "1.00")


@pytest.mark.parametrize(
    ("more", "sums", "expected"),
    [
        ("Balance Forward", "7.53,105.45,40.00", "aaaaan"),
        ("Balance Forward", "7.53,106.45,40.00", "aaaaad"),
        ("Water Heater", "10.13,88.05,20.00", "aaaaan"),
        ("Budget Instalment", "7.53,95.00,95.00", "aaaaan"),
        ("Adjustments", "6.23,54.15,-10.00", "aaaanaa"),
        ("Remarks", "10.78,93.70,a fee of 25", "aaaaan"),
    ],
)
def test_a_total_may_take_in_more_than_the_gas(audit, more, sums, expected):
    rest = "2026-05-27,2026-06-23,349,28.91,28.77,61.57,-2.38,15.19,132.06,\n" + JULY.replace("\n", ",\n")
    content = f"{HEADER.strip()},{more}\n2026-04-28,2026-05-26,113,28.91,9.85,19.93,-0.77,{sums}\n{rest}"
    assert letters(audit(content)[1]) == [expected, "aaaaaa", "aaaaaa"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        # The bills of 2026-06-23 and 2026-07-26, by the days on which they were sent.
        ("Date,Volume,Gas Supply\n2026-06-03,113,19.93\n2026-07-02,349,61.57\n", ["a", "n"]),
        ("Bill Date,Volume,Gas Supply\n2026-08-01,162,26.71\n", ["n"]),
        ("Month,Volume,Gas Supply\n2026-06,162,26.71\n2026-05,162,26.71\n", ["n", "d"]),
        (HEADER + "2026-04-28,2026-05-26,113,28.91,9.85,0,0,5.04,43.80\n", ["aannaa"]),
        (HEADER + "2026-04-28,2026-05-26,113,29,10,22,-1,8,68\n", ["nndnna"]),
        ("From,To,Volume,Subtotal,Tax,Total\n2010-06-16,2010-07-15,9,100.00,9.00,109.00\n", ["nna"]),
        ("From,To,Volume,Subtotal,Tax,Total\n2010-06-16,2010-07-15,9,100.00,14.00,114.00\n", ["nda"]),
    ],
    ids=count(),
)
def test_loose_dates_a_marketer_whole_dollars_and_a_change_of_tax(audit, content, expected):
    assert letters(audit(content)[1]) == expected


def test_the_total_tells_a_wrong_line_from_an_unusual_split(audit):
    content = "From,To,Volume,Customer Charge,Gas Supply,Total\n2023-03-17,2023-04-15,400,20.00,70.04,{}\n"
    assert letters(audit(content.format("90.04"), rate="1")[1]) == ["nna"]
    assert letters(audit(content.format("88.99"), rate="1")[1]) == ["nda"]


# On 200 m³, Aylmer's riders are $0.06 a month, and 0.3241, 0.4270 and -0.1770 ¢/m³.
@pytest.mark.parametrize(
    ("header", "amounts", "expected"),
    [
        ("Rate Riders", "1.21", "aa"),
        ("Rate Riders", "2.21", "ad"),
        ("REDA,PGTVA,WACC", "0.06,1.65,-0.35", "aada"),
    ],
)
def test_epcors_riders_together_or_by_their_initials(audit, header, amounts, expected):
    content = f"From,To,Volume,Gas Supply,{header}\n2026-10-05,2026-11-04,200,34.61,{amounts}\n"
    assert letters(audit(content, "--rate-zone", "epcor_aylmer", rate="1")[1]) == [expected]


# Aylmer's gas was 28.9065 ¢/m³ to March 2023, then 23.8072.
@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("2023-03-01,2023-03-30,100,23.81", "a"),
        ("2023-02-01,2023-03-02,100,23.81", "d"),
        ("2026-11-25,2026-12-24,100,19.00", "n"),
    ],
)
def test_epcors_prices_go_by_the_date_of_the_bill(audit, row, expected):
    content = f"From,To,Volume,Gas Supply\n{row}\n"
    assert letters(audit(content, "--rate-zone", "epcor_aylmer", rate="1")[1]) == [expected]
