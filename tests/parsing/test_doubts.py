"""Readings that are kept, with the doubt said."""

from datetime import date

import pytest
from typesetting import Style, typeset

from handbooks import FOOTER, HOME_ROWS, parse, schedule, values
from oeb_tariffs import extract
from oeb_tariffs.checks import run_checks


def warnings_on(folder, sheet):
    tariff = parse(folder, sheet)
    run_checks(tariff)
    assert tariff.status == "consistent"
    return " ".join(finding.message for finding in tariff.warnings)


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("31.05", "31.051", "footnote mark"),
        ("Gas Supply Transportation", "Northern Route\nGas Supply Transportation", "Northern Route"),
        ("\t6.3333", " - 6.3333", "a dash stands apart"),
    ],
)
def test_a_figure_read_with_doubt_is_a_warning(tmp_path, old, new, said):
    assert said in warnings_on(tmp_path, schedule(HOME_ROWS.replace(old, new)))


@pytest.mark.parametrize(
    ("zone", "said"), [("Central", "under central"), ("EGD and Union South", "egd alone")]
)
def test_an_unknown_or_double_zone_is_a_warning(tmp_path, zone, said):
    assert said in warnings_on(tmp_path, schedule(zone=zone))


@pytest.mark.parametrize(
    ("who", "term", "value"),
    [
        ("For a daily volume of not less than 1 865 m³.", "min_contract_demand", "1865"),
        ("For use equal to or less than 50,000 m³ annually.", "max_annual_volume", "50000"),
        ("For not less than 183 ?mes a speci\ufffded daily volume.", "min_demand_days", "183"),
    ],
)
def test_thresholds_in_other_spellings(tmp_path, who, term, value):
    assert values(parse(tmp_path, schedule(who=who)))[f"egd/rate-1/{term}"] == value


def as_pdf(folder, text):
    typeset([text.splitlines()], folder / "handbook.pdf", Style(column_width=115))
    return extract(folder / "handbook.pdf", second_reading=True)


def test_a_blank_cell_and_a_dash_under_zone_columns_in_a_pdf(tmp_path):
    rows = """Delivery Charge\t1.0000 ¢/m³
\tUnion North West\tUnion North East
Gas Supply Storage Charge\t\t5.8350 ¢/m³
Gas Supply Commodity Charge\t9.0000 ¢/m³\t9.1000 ¢/m³
Gas Supply Transportation Charge
For the first 100 m³\t2.0000 ¢/m³\t2.1000 ¢/m³
For all over 100 m³\t- ¢/m³\t- ¢/m³
"""
    tariff = as_pdf(tmp_path, schedule(rows, "01 SMALL VOLUME SERVICE", "Union North"))
    assert tariff.status == "consistent"
    assert [key for key in values(tariff) if "storage" in key] == ["union_north_east/rate-01/storage"]


def test_a_footer_of_boxes_side_by_side(tmp_path):
    boxes = """
\t\t\tSupersedes
Effective\tImplemented\tOEB Order\tEB-2030-0317 effective
April 1, 2031\tMay 1, 2031\tEB-2031-0042\tJanuary 1, 2031
"""
    filing = as_pdf(tmp_path, schedule().replace(FOOTER, boxes)).filing
    assert (filing.docket, filing.replaces.docket) == ("EB-2031-0042", "EB-2030-0317")
    assert (filing.effective, filing.implemented) == (date(2031, 4, 1), date(2031, 5, 1))


def test_a_failed_text_names_the_place_and_the_remedy(tmp_path, cli):
    path = tmp_path / "handbook.txt"
    path.write_text(schedule(HOME_ROWS.replace("\t15.1111 ¢/m³", "") + "RULES\n$4.00\n"), encoding="utf-8")
    run = cli("extract", path)
    assert run.code == 1
    assert "  at line 16" in run.err
    assert "unlabelled, of 4.00 $" in run.err
    assert "pdftotext -layout" in run.err
