import csv
import io
import json
from decimal import Decimal
from xml.etree import ElementTree

import openpyxl
import pytest

from library_support import figure, saved
from oeb_tariffs.billing import Account, Usage, bill
from oeb_tariffs.board.feed import read_feed
from oeb_tariffs.exports import FORMATS, export
from support import DOCKETS, bundled, shared

BLOCK = "egd/rate-1/delivery/block-2"
FORMULA = '=HYPERLINK("x")'


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode())))


def by_id(tariff):
    return {row["id"]: row for row in csv_rows(export(tariff).content)}


def sheet_rows(sheet):
    heading, *rows = sheet.iter_rows()
    return [{title.value: cell for title, cell in zip(heading, row, strict=True)} for row in rows]


def workbook(tariff):
    return openpyxl.load_workbook(io.BytesIO(export(tariff, "xlsx").content))


@pytest.mark.parametrize("docket", [*DOCKETS, "EB-2026-0225"])
def test_csv_and_xlsx_have_a_row_for_each_figure(docket):
    tariff = bundled(docket)
    values = {f.id: f.value for _, f in tariff.figures()}
    assert {
        key: Decimal(row["value"]) if row["value"] else None for key, row in by_id(tariff).items()
    } == values
    rows = [row for sheet in workbook(tariff) for row in sheet_rows(sheet) if "component" in row]
    assert {row["id"].value: row["value"].value for row in rows} == {
        key: value and float(value) for key, value in values.items()
    }


def test_csv_has_blocks_signs_and_trailing_zeros_as_printed():
    rows = by_id(bundled("EB-2012-0352"))
    columns = (
        "rate_zone",
        "schedule",
        "component",
        "block_from",
        "block_to",
        "value",
        "unit",
        "confirmation",
    )
    assert ",".join(rows[BLOCK][c] for c in columns) == "egd,Rate 1,delivery,30,85,7.7356,cents/m3,confirmed"
    assert [rows["egd/rate-1/delivery/block-4"][c] for c in ("block_from", "block_to")] == ["170", ""]
    assert rows["egd/rate-1/transportation"]["value"] == "5.4600"
    assert rows["egd/rider-c/rate-1/commodity_part/sales"]["value"] == "-1.9039"
    assert rows["egd/rate-135/delivery/months-12-3/block-1"]["months"] == "12-3"


def test_a_block_that_moves_with_demand_does_not_look_open_ended():
    rows = [row for row in by_id(bundled("EB-2026-0221")).values() if "days of demand" in row["block_range"]]
    assert rows
    assert {(row["block_from"], row["block_to"]) for row in rows} == {("", "")}


def test_text_from_a_filing_is_never_a_formula():
    tariff = bundled("EB-2012-0352")
    figure(tariff, BLOCK).source.label = FORMULA
    figure(tariff, BLOCK).note = "bell\x07"
    assert by_id(tariff)[BLOCK]["label"] == f"'{FORMULA}"
    row = next(row for row in sheet_rows(workbook(tariff)["Charges"]) if row["id"].value == BLOCK)
    assert (row["label"].value, row["label"].data_type) == (FORMULA, "s")


def test_the_workbook_has_a_sheet_for_each_kind_of_table_and_keeps_printed_precision():
    book = workbook(bundled("EB-2012-0352"))
    assert {"Filing", "Charges", "Terms", "Riders", "Elevation factors", "Service charges"} < {
        *book.sheetnames
    }
    assert len(sheet_rows(book["Elevation factors"])) == 38
    cell = next(
        r["value"] for r in sheet_rows(book["Charges"]) if r["id"].value == "egd/rate-1/transportation"
    )
    assert (cell.value, cell.data_type, cell.number_format) == (5.46, "n", "#,##0.0000")


def test_urdb_tiers_are_cumulative_upper_bounds_in_kwh():
    record = json.loads(export(bundled("EB-2012-0352"), "urdb", account=Account(rate="1")).content)
    (tiers,) = record["energyratestructure"]
    kwh = 37.69 / 3.6
    assert [tier.get("max") for tier in tiers] == pytest.approx([30 * kwh, 85 * kwh, 170 * kwh, None])
    assert tiers[0]["rate"] == pytest.approx((8.1928 + 5.4600 + 10.7186) / 100 / kwh)
    assert record["fixedchargefirstmeter"] == 20


def test_eeco_tiers_share_a_name_and_no_season_wraps_the_year():
    tariff = bundled("EB-2012-0352")
    rows = csv_rows(export(tariff, "eeco", account=Account(rate="1")).content)
    delivery = [
        (r["basic_charge_limit (metric)"], r["charge (metric)"]) for r in rows if "delivery" in r["name"]
    ]
    assert delivery == [("0", "0.081928"), ("30", "0.077356"), ("85", "0.073773"), ("170", "0.071105")]
    rows = csv_rows(export(tariff, "eeco", account=Account(rate="135")).content)
    seasons = {(r["month_start"], r["month_end"]) for r in rows if "delivery" in r["name"]}
    assert seasons == {("1", "3"), ("4", "11"), ("12", "12")}


def test_a_fixed_charge_that_varies_by_month_is_pointed_out():
    tariff = bundled("EB-2012-0352")
    figure(tariff, "egd/rate-135/customer/months-12-3").value = Decimal(500)
    notes = export(tariff, "urdb", account=Account(rate="135")).notes
    assert any("In Dec-Mar it should be $500.00" in note for note in notes)


@pytest.mark.parametrize("day", ["2026-04-01", "2026-07-01"])
def test_the_boards_feed_comes_back_field_for_field(day):
    def fields(root):
        return [(child.tag, meaning(child)) for record in root for child in record if "Low" not in child.tag]

    def meaning(child):
        return (
            child.text.removesuffix("T00:00:00")
            if child.tag in ("Dist", "SA", "RC", "ED")
            else Decimal(child.text)
        )

    path = shared(f"oeb/GasBillData-{day}.xml")
    exported = ElementTree.fromstring(export(read_feed(path), "xml").content)
    assert fields(exported) == fields(ElementTree.parse(path).getroot())


@pytest.mark.parametrize(
    ("docket", "month", "rate", "zone"),
    [
        ("EB-2005-0001", "2006-01", "1", "egd"),
        ("EB-2009-0172", "2010-04", "1", "egd"),
        ("EB-2012-0352", "2012-10", "1", "egd"),
        ("EB-2026-0221", "2026-10", "01", "union_north_east"),
        ("EB-2026-0221", "2026-10", "M1", "union_south"),
    ],
)
def test_a_filing_as_a_feed_gives_the_same_bill(tmp_path, docket, month, rate, zone):
    (tmp_path / "feed.xml").write_bytes(export(bundled(docket), "xml", month=month).content)
    request = Account(rate=rate, rate_zone=zone), Usage(volume=1234, month=month)
    assert (
        bill(read_feed(tmp_path / "feed.xml"), *request).unrounded
        == bill(bundled(docket), *request).unrounded
    )


@pytest.mark.parametrize("format", FORMATS)
def test_each_format_says_its_limits_and_gives_the_same_bytes(cli, tmp_path, format):
    rate = ["--rate", "1"] if format in ("urdb", "eeco") else []
    runs = [cli("export", "EB-2012-0352", "--format", format, "-o", tmp_path / n, *rate) for n in ("a", "b")]
    assert (runs[0].code, runs[0].out) == (0, "")
    assert runs[0].err.startswith("Note: ")
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_the_outputs_name_gives_the_format(cli, tmp_path):
    cli("export", "EB-2007-0701", "-o", tmp_path / "rates.XLSX")
    assert "Charges" in openpyxl.load_workbook(io.BytesIO((tmp_path / "rates.XLSX").read_bytes())).sheetnames


def test_a_failed_tariff_is_exported_with_exit_1(cli, tmp_path):
    tariff = bundled("EB-2007-0701")
    tariff.status = "failed"
    run = cli("export", saved(tariff, tmp_path / "failed.json"))
    assert (run.code, {row["tariff_status"] for row in csv_rows(run.out.encode())}) == (1, {"failed"})


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("EB-2012-0352 -f pdf", "Use one of csv"),
        ("EB-2012-0352 -f urdb", "Give --rate: EB-2012-0352 has 1, 6"),
        ("EB-2012-0352 -f csv --rate 1", "--rate has no effect on csv"),
        ("EB-2012-0352 -f eeco --service sales", "Give --rate"),
        ("EB-2012-0352 -f eeco --rate 110", "--contract-demand"),
        ("EB-2012-0352 -f urdb --rate 1 --energy-content 0", "--energy-content"),
        ("FEED-2026-04-01 -f urdb --rate M1", "states no energy content"),
        ("EB-2026-0221 -f eeco --rate 100", "--rate-zone"),
        ("EB-2012-0352 -f eeco --rate 315", "priced on storage"),
        ("EB-2007-0701 -f xml", "no residential schedule"),
    ],
)
def test_a_request_that_cannot_be_met_writes_nothing(cli, tmp_path, arguments, words):
    refused = cli("export", *arguments.split(), "-o", tmp_path / "out")
    assert (refused.code, (tmp_path / "out").exists()) == (2, False)
    assert words in refused.err


def test_what_is_left_out_in_some_months_is_noted_for_those_months():
    notes = export(bundled("EB-2012-0352"), "eeco", account=Account(rate="135")).notes
    assert any(note.startswith("In Dec-Mar: Seasonal overrun") for note in notes)


def test_a_rate_with_no_energy_content_borrows_the_handbooks_and_says_so():
    notes = export(bundled("EB-2026-0221"), "urdb", account=Account(rate="1")).notes
    assert "37.89 MJ/m³, that of Rate 20" in notes[0]


@pytest.mark.parametrize("format", ["urdb", "eeco"])
@pytest.mark.parametrize(
    "contract", ["1", "1-GS", "2", "3 --contract-demand 1000", "4", "5 --negotiated delivery=5"]
)
def test_each_of_epcors_rates_is_exported_with_no_doubt(cli, format, contract):
    run = cli("export", "EB-2026-0225", "-f", format, "--strict", "--rate", *contract.split())
    assert run.code == 0 and "epcor_aylmer" in run.out


@pytest.mark.parametrize(
    ("month", "monthly", "adjustment"), [("2026-12", "28.79", "0.006831"), ("2027-01", "28.73", "0")]
)
def test_epcor_as_a_feed_is_general_service_with_the_riders_that_run(month, monthly, adjustment):
    (record,) = ElementTree.fromstring(export(bundled("EB-2026-0225"), "xml", month=month).content)
    fields = [record.findtext(name) for name in ("SA", "RC", "MC", "DCT1", "DCPA", "CM")]
    assert fields == ["Aylmer", "1", monthly, "0.120116", adjustment, "0.173032"]
