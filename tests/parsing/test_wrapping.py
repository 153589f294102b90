"""Narrow columns: labels that go on under their figures, and units and footers that wrap."""

import pytest
from typesetting import typeset

from handbooks import HOME_ROWS, parse, rider, schedule, values
from oeb_tariffs import extract
from oeb_tariffs.checks import run_checks
from pdf_pages import put, write_pdf

STORAGE = "330 STORAGE SERVICE"
STORAGE_COLUMNS = "\tFirm $/10³m³\tFull Cycle Interruptible $/10³m³\tShort Cycle $/10³m³\n"
ONE_TIME = "UNIT RATES AND TYPE OF SALE\n\tTOTAL\tSPACE\n\t(¢/m³)\t(¢/m³)\n"


def test_a_ceiling_stated_under_its_figure_is_a_ceiling(tmp_path):
    rest = "The monthly customer\ncharge shall be negotiated\nwith the applicant and shall\nnot exceed:\n"
    tariff = parse(tmp_path, schedule(HOME_ROWS.replace("$31.05\n", f"$31.05\n{rest}")))
    assert values(tariff, "egd/rate-1/customer") == {"/maximum": "31.05"}


def test_the_next_rows_first_line_is_not_taken_for_the_rest_of_a_label(tmp_path):
    rows = "Delivery Charge Per m³ of Contract Demand\t8.1900 ¢/m³\nPer m³ of gas delivered\n\t0.5000 ¢/m³\n"
    tariff = parse(tmp_path, schedule(rows, "100 FIRM CONTRACT SERVICE"))
    assert values(tariff, "egd/rate-100/") == {"demand": "8.1900", "delivery": "0.5000"}


def test_a_range_of_months_may_wrap_at_its_dash(tmp_path):
    label = "Unauthorized Overrun Annual Turnover Volume Excess Storage Balance September 1 -"
    rows = f"{STORAGE_COLUMNS}{label}\t455.1000\t455.2000\t455.3000\nNovember 30\n"
    charges = parse(tmp_path, schedule(rows, STORAGE)).schedules[0].charges
    assert [(str(each.value), each.months) for each in charges] == [
        (value, (9, 10, 11)) for value in ("455.1000", "455.2000", "455.3000")
    ]


@pytest.mark.parametrize("first_unit", ["$/10³m³", "$/10³"])
def test_a_unit_may_wrap_in_a_heading(tmp_path, first_unit):
    heading = f"\tFirm {first_unit}\tFull Cycle Interruptible $/10³\tShort Cycle $/10³ m\n\t\tm³\t3\n"
    rows = f"{heading}Injection and Withdrawal Unit Charge\t3.0939\t3.0938\t1.2365\n"
    charges = parse(tmp_path, schedule(rows, STORAGE)).schedules[0].charges
    assert [(each.option, str(each.value), each.unit) for each in charges] == [
        ("firm", "3.0939", "$/10^3m3"),
        ("interruptible", "3.0938", "$/10^3m3"),
        ("short_cycle", "1.2365", "$/10^3m3"),
    ]


def test_a_repeat_of_the_digits_does_not_vouch_for_a_unit_that_is_not_printed(tmp_path):
    tariff = parse(tmp_path, schedule(HOME_ROWS + "Gas Supply Storage Charge\t2.5000\n" * 2))
    run_checks(tariff)
    (storage,) = tariff.schedules[0].charges_of("storage")
    assert storage.confirmed_by
    assert [finding.figures for finding in tariff.warnings if finding.check == "inferred"] == [[storage.id]]


@pytest.mark.parametrize(
    ("rows", "term", "value"),
    [
        ("For 75 days use of Contract\t0.0530 ¢/m³\nDemand\n", "discount_from_days", "75"),
        ("Forecast Unaccounted For\t0.3%\nGas Percentage\n", "unaccounted_for_gas", "0.3"),
    ],
)
def test_a_term_is_read_round_the_figure_in_its_row(tmp_path, rows, term, value):
    assert str(parse(tmp_path, schedule(HOME_ROWS + rows)).schedules[0].term(term).value) == value


@pytest.mark.parametrize(
    "valve_lock",
    [
        "Valve Lock\t$135.00\nperformed by Field Investigator\t$280.00\n- work performed by Construction",
        "Valve Lock\t$135.00 $280.00\nperformed by Field\nInvestigator - work performed by Construction",
        "Valve Lock performed by Field Investigator -\nwork performed by Construction\t$135.00 $280.00",
    ],
)
def test_service_charges_keep_their_prices_wherever_their_names_wrap(tmp_path, valve_lock):
    rows = f"Statement of Account\t$10.00\nCharge\nRed Lock Charge\t$70.00\n{valve_lock}\n"
    assert values(parse(tmp_path, schedule(), rider("G SERVICE CHARGES", rows)), "egd/rider-g/") == {
        "service_charge/statement-of-account": "10.00",
        "service_charge/red-lock": "70.00",
        "service_charge/valve-lock-field-investigator": "135.00",
        "service_charge/valve-lock-construction-crew": "280.00",
    }


def test_wrapped_prose_is_no_column_heading(tmp_path):
    rows = "To any Applicant that qualifies for service\nDISTRIBUTION CHARGE:\nRate 1\t$15.00 per month\n"
    tariff = parse(tmp_path, schedule(), rider("D PERIODIC CONTRIBUTION CHARGE", rows))
    assert values(tariff, "egd/rider-d/") == {"rate-1/periodic_contribution": "15.00"}


@pytest.mark.parametrize(
    "table",
    [
        ONE_TIME + "RATE 1\t- SYSTEM\t0.1000\t0.0100\nSALES\n- ONTARIO T-\t(0.2000)\t0.0200\nSERVICE\n",
        ONE_TIME + "- SYSTEM\nRATE 1\tSALES\t0.1000\t0.0100\n- ONTARIO T-\nSERVICE\t(0.2000)\t0.0200\n",
        ONE_TIME + "RATE 1\t- SYSTEM\t0.1000 (0.2000)\t0.0100 0.0200\nSALES -\nONTARIO\nT-SERVICE\n",
        ONE_TIME.replace(" TYPE", "\nTYPE")
        + "RATE 1\t- SYSTEM SALES\t0.1000\n- ONTARIO T-SERVICE\t(0.2000)\n",
    ],
)
def test_one_time_adjustments_keep_their_rows(tmp_path, table):
    assert values(parse(tmp_path, schedule(), table), "egd/one-time-adjustment/rate-1/") == {
        "one_time_adjustment/sales": "0.1000",
        "one_time_adjustment/ontario_t": "-0.2000",
    }


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Homes\t0.1000\t0.0100\n", "none of its rows could be read"),
        ("RATE 1\t- SYSTEM SALES\t0.1000\t0.0100\n- BUY/SELL\n", "No figure was found for 1 row"),
    ],
)
def test_one_time_rows_that_cannot_be_read_are_reported(tmp_path, rows, words):
    assert any(words in note.message for note in parse(tmp_path, schedule(), ONE_TIME + rows).notes)


def test_a_footer_cut_by_a_page_break_does_not_give_the_old_docket_as_its_own(tmp_path):
    (sheet,) = parse(tmp_path, schedule().replace("Supersedes", "\fSupersedes")).schedules
    assert {footer.docket for footer in sheet.footers} == {"EB-2031-0042"}


def typeset_and_extract(folder, *pages):
    typeset([page.strip("\n").splitlines() for page in pages], folder / "handbook.pdf")
    return extract(folder / "handbook.pdf")


def test_a_page_that_only_continues_a_table_is_read_with_positions(tmp_path):
    first = ONE_TIME + "RATE 1\t- SYSTEM SALES\t0.1000\t0.0100"
    tariff = typeset_and_extract(tmp_path, schedule(), first, "- ONTARIO T-\t(0.2000)\t0.0200\nSERVICE")
    last = tariff.one_time_adjustments[0].charges[-1]
    assert (last.service, str(last.value), last.source.page) == ("ontario_t", "-0.2000", 3)
    assert last.source.box


def test_a_title_at_the_foot_of_a_pdf_page_does_not_name_what_stands_above_it(tmp_path):
    table = "Rate Class\tSales Service (¢/m³)\n"
    first = f"RIDER: C GAS COST ADJUSTMENT\n{table}Rate 1\t0.1000"
    tariff = typeset_and_extract(tmp_path, schedule(), first, f"{table}Rate 6\t0.6000\nRIDER: D")
    assert values(tariff, "egd/rider-") == {
        "c/rate-1/adjustment/sales": "0.1000",
        "c/rate-6/adjustment/sales": "0.6000",
    }


def test_a_stacked_heading_goes_with_a_table_that_lost_its_title(tmp_path):
    table = (
        "\t\tWestern\tOntario\n\t\tService\tService\n"
        "Rate Class\tSales Service\t(¢/m³)\t(¢/m³)\nRate 1\t(1.0379)\t0.0494\t0.0470"
    )
    assert values(typeset_and_extract(tmp_path, schedule(), table), "egd/rider-c/rate-1/adjustment/") == {
        "sales": "-1.0379",
        "western_t": "0.0494",
        "ontario_t": "0.0470",
    }


def test_a_footer_in_narrow_boxes_is_read_down_each(tmp_path):
    boxes = {
        60: ["These rates to be", "superseded by EB-2010-", "0048, effective April 1,", "2010"],
        220: ["BOARD ORDER: EB-2009-", "0172"],
        380: ["REPLACING RATE EFFECTIVE: January 1,", "2010"],
    }

    def page(canvas):
        for row, text in enumerate(["RATE NUMBER: 1 RESIDENTIAL SERVICE", "Monthly Customer Charge $18.00"]):
            put(canvas, 60, 700 - 14 * row, text)
        for x, lines in boxes.items():
            for row, text in enumerate(lines):
                put(canvas, x, 90 - 12 * row, text, size=9)

    filing = extract(write_pdf(tmp_path, page)).filing
    assert (filing.docket, filing.superseded_by.docket) == ("EB-2009-0172", "EB-2010-0048")
    assert str(filing.superseded_by.effective) == "2010-04-01"


def test_the_day_that_ends_a_wrapped_range_is_no_part_of_the_figure(tmp_path):
    label = "Unauthorized Overrun Annual Turnover Volume Excess Storage Balance September 1 -\nNovember 30"
    rows = f"{STORAGE_COLUMNS}{label} 455.1000 455.2000 455.3000\n"
    charges = parse(tmp_path, schedule(rows, STORAGE)).schedules[0].charges
    assert [str(each.value) for each in charges] == ["455.1000", "455.2000", "455.3000"]


def test_a_dollar_sign_on_its_own_line_is_the_next_figures(tmp_path):
    row = "Rate per cubic metre of Mean Daily Volume from December to March\n$\n0.77 /m3\n"
    (credit,) = parse(tmp_path, schedule(HOME_ROWS + row)).schedules[0].charges_of("seasonal_credit")
    assert (str(credit.value), credit.unit, credit.inferred) == ("0.77", "$/m3", None)


@pytest.mark.parametrize("box", ["K\nRIDER: METER RIDER", "K\nMETER RIDER\nRIDER:", "K\nRIDER:\nMETER RIDER"])
def test_a_large_letter_may_come_before_its_label_at_the_top_of_a_page(tmp_path, box):
    page = "\f" + rider("?", "Monthly fee\t$1.00\n").replace("RIDER:\n?", box)
    (found,) = parse(tmp_path, schedule(), page).riders
    assert (found.letter, found.title, str(found.charges[0].value)) == ("K", "METER RIDER", "1.00")


def test_one_time_figures_may_begin_a_line_above_their_label(tmp_path):
    lines = [
        ("UNIT RATES AND TYPE OF SALE", "", "", ""),
        ("", "", "(¢/m³)", "(¢/m³)"),
        ("", "", "0.4859", "0.0145"),
        ("RATE 1", "- SYSTEM SALES - BUY/SELL", "0.0011", "0.0000"),
        ("", "", "1.0063", "0.0145"),
        ("RATE 6", "- SYSTEM SALES - BUY/SELL", "0.0022", "0.0000"),
    ]

    def handbook(canvas):
        for index, line in enumerate(schedule().replace("\t", " ").splitlines()):
            put(canvas, 72, 740 - 14 * index, line)

    def table(canvas):
        for index, cells in enumerate(lines):
            for x, cell in zip((72, 150, 380, 460), cells, strict=True):
                put(canvas, x, 700 - 14 * index, cell)

    assert values(extract(write_pdf(tmp_path, handbook, table)), "egd/one-time-adjustment/") == {
        "rate-1/one_time_adjustment/sales": "0.4859",
        "rate-1/one_time_adjustment/buy_sell": "0.0011",
        "rate-6/one_time_adjustment/sales": "1.0063",
        "rate-6/one_time_adjustment/buy_sell": "0.0022",
    }


def test_an_empty_rider_does_not_adopt_the_next_table_when_its_head_wraps(tmp_path):
    table = "Bundled\nServices\nRate Class\tSales Service (¢/m³)\nRate 1\t(2.1340)\n"
    tariff = parse(tmp_path, schedule(), rider("D", ""), table)
    assert values(tariff, "egd/rider-") == {"e/rate-1/adjustment/sales": "-2.1340"}
    assert [(each.letter, each.empty) for each in tariff.riders] == [("D", True), ("E", False)]


def test_a_formula_may_wrap_after_its_divisor(tmp_path):
    formula = "Space is [(17 x maximum hourly demand) / 0.1]\nx 0.57 for this service.\n"
    assert values(parse(tmp_path, schedule(HOME_ROWS + formula))) == values(parse(tmp_path, schedule()))
