"""Each format carries the doubts that bear on it, and gives no zero for what was not read."""

import codecs
import csv
import io
import json
from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

import openpyxl
import pytest

from library_support import saved
from oeb_tariffs import Account, Library, TariffError, Usage, bill, export
from oeb_tariffs.board.feed import read_feed
from oeb_tariffs.exports import FORMATS
from oeb_tariffs.model import Finding, Scope
from oeb_tariffs.model.checksum import checksum_of
from small_tariffs import adjustment, charge, home, rider, schedule, tariff

MESSAGE = "The row --> 'levy' <b> was not understood"
HOME = Account(rate="1")
CHARGES = {"customer": "20", "delivery": "10", "transportation": "5", "gas_supply": "12"}


def handbook(*more, without=(), riders=(), **doubt):
    own = [charge(component, value) for component, value in CHARGES.items() if component not in without]
    other = schedule("6", charge("customer", "70"), charge("delivery", "8"))
    made = tariff(home(*own, *more), other, *riders, energy_content=Decimal(36))
    if doubt:
        made.findings = [
            Finding(id="x/y", check="x", severity="warning", message=MESSAGE, doubt=True, **doubt)
        ]
    made.checksum = checksum_of(made)
    return made


def exported(made, format, **more):
    return export(made, format, account=HOME if format in ("urdb", "eeco") else None, **more)


def text_of(content, format):
    if format != "xlsx":
        return content.decode()
    return str([list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(content))])


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def record_of(made, **more):
    (record,) = ElementTree.fromstring(exported(made, "xml", **more).content)
    return {field.tag: field.text for field in record}


@pytest.mark.parametrize("format", FORMATS)
def test_a_doubt_is_in_the_file_and_on_standard_error_and_fails_a_strict_export(cli, tmp_path, format):
    path, out = saved(handbook(figures=["egd/rate-1/delivery"]), tmp_path / "t.json"), tmp_path / "out"
    command = ["export", path, "-f", format, "-o", out, *["--rate", "1"] * (format in ("urdb", "eeco"))]
    lenient = cli(*command)
    assert lenient.code == 0 and f"Doubt: {MESSAGE}" in lenient.err
    out.unlink()
    assert cli(*command, "--strict").code == 1
    assert "was not understood" in text_of(out.read_bytes(), format)
    saved(handbook(), path)
    assert cli(*command, "--strict").code == 0


@pytest.mark.parametrize("format", FORMATS)
def test_an_export_has_only_the_doubts_of_what_it_holds(format):
    made = exported(handbook(figures=["egd/rate-6/delivery"]), format)
    assert [doubt.finding for doubt in made.doubts] == (["x/y"] if format in ("csv", "xlsx") else [])
    assert exported(handbook(figures=[], accepted="It is right."), format).doubts == []


def test_an_export_still_unpacks_as_content_and_notes():
    content, notes = exported(handbook(figures=[]), "csv")
    assert content.startswith(b"rate_zone,") and "figures only" in notes[0]


@pytest.mark.parametrize(
    ("doubt", "marked"),
    [
        ({"figures": ["egd/rate-6/delivery"]}, ["egd/rate-6/delivery"]),
        ({"bears_on": [Scope(sheet="Rate 6", component="customer")]}, ["egd/rate-6/customer"]),
        (
            {"bears_on": [Scope(sheet="Rate 6", component="storage")]},
            ["egd/rate-6/customer", "egd/rate-6/delivery"],
        ),
        (
            {"bears_on": [Scope(sheet="Rider Z", rate_class="6")]},
            ["egd/rate-6/customer", "egd/rate-6/delivery"],
        ),
        ({"figures": []}, [f.id for _, f in handbook().figures()]),
    ],
)
def test_the_csv_marks_the_rows_that_a_doubt_lies_over(doubt, marked):
    assert [
        row["id"] for row in rows_of(exported(handbook(**doubt), "csv").content) if row["doubts"]
    ] == marked


def test_a_doubt_of_a_later_month_reaches_the_year():
    made = handbook(bears_on=[Scope(start=date(2020, 11, 1))])
    assert exported(made, "urdb").doubts and not exported(made, "xml").doubts


@pytest.mark.parametrize(
    ("component", "field"),
    [("customer", "MC"), ("delivery", "DCT1"), ("gas_supply", "CM"), ("transportation", "TC")],
)
@pytest.mark.parametrize("known", ["absent", "scope", "nothing"])
def test_the_xml_leaves_empty_a_charge_that_was_lost(component, field, known):
    doubt = {
        "absent": {"absent": [charge(component, "1")]},
        "scope": {"bears_on": [Scope(sheet="Rate 1", component=component)]},
        "nothing": {"bears_on": [Scope(sheet="Rate 1")]},
    }[known]
    record = record_of(handbook(without=[component], **doubt))
    assert record[field] is None
    assert record["SC"] == (None if known == "nothing" else "0")


def test_the_xml_leaves_empty_an_adjustment_that_is_illegible_or_on_a_missing_rider():
    illegible = handbook(riders=[rider("C", "gas_cost_adjustment", adjustment(None))])
    missing = handbook()
    missing.schedules[0].riders = ["C"]
    assert (record_of(illegible)["CMPA"], record_of(missing)["CMPA"]) == (None, None)
    printed = handbook(riders=[rider("C", "gas_cost_adjustment", adjustment("0"))], figures=[])
    assert record_of(printed)["CMPA"] == record_of(handbook())["CMPA"] == "0"


def test_a_monthly_charge_that_was_not_read_is_left_out_and_not_zero():
    made = handbook(without=["customer"], absent=[charge("customer", "20")])
    assert "fixedchargefirstmeter" not in json.loads(exported(made, "urdb").content)
    assert {row["type"] for row in rows_of(exported(made, "eeco").content)} == {"energy"}


@pytest.mark.parametrize("format", ["urdb", "eeco"])
def test_gas_whose_price_was_not_read_is_not_exported_as_free(format):
    with pytest.raises(TariffError, match="no price for a m³"):
        exported(handbook(without=["delivery", "transportation", "gas_supply"], figures=[]), format)


@pytest.fixture
def levied():
    """A billed levy of 3 ¢/m³ from March to May."""
    return handbook(
        charge("other", "3", name="levy", billed=True, start=date(2020, 3, 1), end=date(2020, 5, 31))
    )


def test_a_billed_row_is_exported_for_its_own_period(levied):
    record = json.loads(exported(levied, "urdb").content)
    prices = [record["energyratestructure"][hours[0]][0]["rate"] for hours in record["energyweekdayschedule"]]
    assert prices == pytest.approx([0.027] * 2 + [0.030] * 3 + [0.027] * 7)
    (row,) = (row for row in rows_of(exported(levied, "eeco").content) if "levy" in row["name"])
    assert (row["month_start"], row["month_end"], row["charge (metric)"]) == ("3", "5", "0.03")
    assert [record_of(levied, month=month)["DCT1"] for month in ("2020-05", "2020-06")] == ["0.13", "0.1"]
    (row,) = (row for row in rows_of(exported(levied, "csv").content) if row["name"] == "levy")
    assert (row["start"], row["end"], row["billed"]) == ("2020-03-01", "2020-05-31", "yes")


def test_show_gives_a_charges_period_and_the_doubts_of_what_it_shows(cli, tmp_path, levied):
    assert "2020-03-01 to 2020-05-31" in cli("show", saved(levied, tmp_path / "t.json")).out
    path = saved(handbook(figures=["egd/rate-6/delivery"]), tmp_path / "t.json")
    assert MESSAGE in cli("show", path, "--rate", "6").out
    elsewhere = cli("show", path, "--rate", "1").out
    assert MESSAGE not in elsewhere and "The rest of the tariff has 1 open doubt." in elsewhere


def test_the_feed_keeps_its_doubts_through_an_export(tmp_path):
    made = export(Library().get("FEED-2026-07-01"), "xml")
    assert len(made.doubts) == 2 and b"lacks the rate riders" in made.content
    (tmp_path / "feed.xml").write_bytes(made.content)
    request = Account(rate="1", rate_zone="epcor_aylmer"), Usage(volume=200, month="2026-08")
    # The Board's figures: 28.73 + 200 × (0.120116 + 0.029161 + 0.170828)
    assert bill(read_feed(tmp_path / "feed.xml"), *request).unrounded == Decimal("92.751")


def test_the_csv_for_excel_has_its_mark_and_nothing_that_reads_as_a_date(cli, tmp_path):
    assert cli("export", "EB-2026-0221", "--excel", "-o", tmp_path / "rates.csv").code == 0
    content = (tmp_path / "rates.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8) and content.count(b"\n") == content.count(b"\r\n")
    rows = rows_of(content)
    assert "Dec-Mar" in {row["months"] for row in rows} and "Rate 01" in {row["rate_class"] for row in rows}
    assert not any(row["months"][:1].isdigit() for row in rows)
    assert "no effect on xlsx" in cli("export", "EB-2026-0221", "--excel", "-o", tmp_path / "rates.xlsx").err
