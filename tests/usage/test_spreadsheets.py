import json
import random
from datetime import date, datetime, timedelta
from decimal import Decimal, localcontext
from itertools import accumulate, count

import openpyxl
import pytest

from billing_support import Y2026, amounts, priced
from oeb_tariffs import Account, Library, Usage, bill
from oeb_tariffs.usage import table
from usage_support import column, rows_of, workbook

# 200 m³ on Rate 1 in November 2026 is 84.90 before tax.
PLAIN = "Account,Billed From,Billed To,Consumption M3\nCafé,2026-10-14,2026-11-13,200\n"


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        *(PLAIN.replace(",", mark) for mark in ";\t|"),
        *(PLAIN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n", ",,\n,,,,,\n")),
        PLAIN.replace("Consumption M3", "Volume (m³)").encode("cp1252"),
        PLAIN.replace("Billed From,Billed To,Consumption M3", " START_DATE ,endDate,usage_m3"),
        "Gas usage\nConsumption\n\n" + PLAIN,
        "sep=;\n" + PLAIN.replace(",", ";"),
        workbook(["Usage"], [], ["Account", "To", "m³"], ["Café", datetime(2026, 11, 13), 200.0]),
    ],
    ids=count(),
)
def test_files_as_spreadsheets_save_them(run, content):
    result = run(content)
    (row,) = rows_of(result)
    assert (result.code, row["account"], row["end"], row["subtotal"]) == (0, "Café", "2026-11-13", "84.90")


@pytest.mark.parametrize(
    "spelt",
    [
        *("2026/11/13", "13/11/2026", "11/13/2026", "11/13/26", "13.11.2026", "20261113", "46339"),
        *("13-Nov-26", "Nov 13, 2026", "Friday, November 13th, 2026", "13 novembre 2026"),
        *("2026-11-13T00:00:00", "11/13/2026 12:00 AM"),
    ],
)
def test_date_spellings(run, spelt):
    assert column(run(f'To,Volume\n"{spelt}",200\n'), "end") == ["2026-11-13"]


@pytest.mark.parametrize("spelt", ["2026-11", "11/2026", "Nov-26", "November 2026", "202611", "2026-11-01"])
def test_month_spellings(run, spelt):
    assert column(run(f"Month,Volume\n{spelt},200\n"), "month") == ["2026-11"]


def test_a_year_column_completes_the_month(run):
    assert column(run("Year,Month,Volume\n2026,11,1\n2026,Dec,1\n"), "month") == ["2026-11", "2026-12"]


def test_an_ambiguous_date_is_settled_by_another_row_or_by_the_option(run):
    content = "To,Volume\n10/11/2026,200\n"
    refused = run(content)
    assert (refused.code, refused.out) == (2, "")
    assert "Line 2" in refused.err
    assert "--date-order dmy for November 10, 2026 or mdy for October 11, 2026" in refused.err
    assert column(run(content, "--date-order", "mdy"), "end") == ["2026-10-11"]
    assert column(run(content + "13/12/2026,200\n"), "end") == ["2026-11-10", "2026-12-13"]
    assert run(content + "13/12/2026,200\n12/13/2026,200\n").code == 2


@pytest.mark.parametrize(
    ("cells", "volumes"),
    [
        (["1,234.5", "1,234"], ["1234.5", "1234"]),
        (["1.234,5", "1.234"], ["1234.5", "1234"]),
        (["12,5", "1,234"], ["12.5", "1.234"]),
        (["1\u00a0234,5", "1'000", "0,125"], ["1234.5", "1000", "0.125"]),
        (["1.2E+03", "200 m³", ".5"], ["1200", "200", "0.5"]),
    ],
)
def test_number_forms(run, cells, volumes):
    assert column(run("Month;Volume\n" + "".join(f"2026-11;{cell}\n" for cell in cells)), "volume") == volumes


def test_an_ambiguous_number_is_never_read_silently(run):
    content = "Month;Volume\n2026-11;1,234\n"
    refused = run(content)
    assert (refused.code, refused.out) == (2, "")
    assert "--decimal-mark" in refused.err
    assert column(run(content, "--decimal-mark", "comma"), "volume") == ["1.234"]
    quoted = run('Month,Volume\n2026-11,"1,234"\n')
    assert column(quoted, "volume") == ["1234"]
    assert "thousands separator" in quoted.err


def test_a_workbooks_numbers_are_never_ambiguous_and_its_other_sheets_are_named(run):
    result = run(workbook(["Month", "Volume"], ["2026-11", 1.234], ["2026-11", "12,5"], others=["Later"]))
    assert column(result, "volume") == ["1.234", "12.5"]
    assert "not 'Later'" in result.err


def test_bad_rows_are_reported_by_line_and_kept(run):
    result = run(
        "Title\n\nAccount,Month,Rate,Volume\n"
        '"two\nlines",2026-11,1,200\n'
        "b,2026-11,1,5e12\n\n"
        "c,2011-03,1,200\n"
        "d,soon,1,200\n"
        "e,2026-11,110,200\n"
        "f,2026-11,1,1,234\n"
        "g,2026-11,1\n"
        "h,2026-11,1,NaN\n"
        "i,2026-11,1,200\n"
    )
    causes = {
        6: "plausible range",
        8: "--nearest",
        9: "soon",
        10: "--contract-demand",
        11: "5 cells",
        12: "blank",
        13: "NaN",
    }
    rows = {int(row["line"]): row for row in rows_of(result)}
    assert (result.code, list(rows)) == (1, [4, *causes, 14])
    for line, cause in causes.items():
        assert cause in rows[line]["error"]
        assert rows[line]["total"] == ""
        assert f"Line {line}: " in result.err
    assert rows[4]["subtotal"] == rows[14]["subtotal"] == "84.90"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("Month,Volume\n", "no rows"),
        ("Month,Volume\n2026-11,none\n", "Line 2"),
        ("Month,Volume (litres)\n2026-11,5\n", "'litres' is not known"),
        ("Month,Volume,Unit\n2026-11,5,bushels\n", "must be in m³"),
        ("Month,Volume,Usage\n2026-11,5,6\n", "--column volume="),
        ("Volume\n5\n", "--month"),
        ('Month,Volume,Remark\n2026-11,5,ok\n2026-11,5,"open\n2026-11,5,lost\n', "line 3"),
        (b"%PDF-1.7\n\x00\xff\x81", "no header"),
        (workbook(["Month", "Volume"])[:300], "damaged"),
    ],
    ids=count(),
)
def test_an_unusable_file_writes_nothing(run, tmp_path, content, cause):
    result = run(content)
    assert (result.code, result.out) == (2, "")
    assert cause in result.err
    assert run(content, "-o", tmp_path / "bills.xlsx").code == 2
    assert [path.name for path in tmp_path.iterdir()] == ["usage.csv"]


def test_another_code_page_is_flagged_and_can_be_named(run):
    content = PLAIN.replace("Café", "Дім").encode("cp1251")
    assert "--encoding" in run(content).err
    assert column(run(content, "--encoding", "cp1251"), "account") == ["Дім"]
    assert run(content, "--encoding", "runes").code == run(content, "--encoding", "utf-16").code == 2


def test_a_factor_beside_a_billed_volume_is_pointed_out(run):
    assert "If it already was" in run("Month,Billed volume,Factor\n2026-11,172,1.004\n").err


def test_terms_as_a_spreadsheet_retypes_them(run):
    result = run(
        "Month,Rate,Service,Elevation Zone,Volume\n2012-11,1.0,Western T-Service,1.0,２００\n", rate=None
    )
    (row,) = rows_of(result)
    assert (row["rate"], row["service"], row["billed_volume"]) == ("1", "western_t", "193")


def test_a_row_of_totals_is_not_billed_as_an_account(run):
    result = run("Account,Volume\nHome,200\nTotal,200\n", "--month", "2026-11")
    assert (result.code, column(result, "subtotal")) == (0, ["84.90"])


def test_a_column_can_be_named(run):
    result = run("Month,Gaz,Volume\n2026-11,200,7\n", "--column", "volume=gaz")
    assert column(result, "subtotal") == ["84.90"]
    assert "not used: 'Volume'" in result.err


def test_each_period_is_billed_under_the_tariff_then_in_force(run):
    result = run("Month,Volume\n2012-11,200\n2026-11,200\n")
    assert column(result, "subtotal") == ["63.83", "84.90"]
    assert column(result, "docket") == ["EB-2012-0352", "EB-2026-0221"]


def test_only_the_demands_outside_every_band_are_refused(run):
    rows = "".join(f"2026-11,1000,{demand}\n" for demand in (3000, 100, 20_000, 70_000))
    result = run("Month,Volume,Contract Demand\n" + rows, rate="M5")
    assert column(result, "delivery") == ["54.32", "", "53.02", ""]


def test_a_mixed_file_in_many_batches_equals_single_bills(run, monkeypatch):
    monkeypatch.setattr(table, "BATCH_ROWS", 16)
    choose = random.Random(4)
    rates = [("1", "egd"), ("110", "egd"), ("20", "union_north_east"), ("M4", ""), ("M1", "")]
    rows = [
        (
            *choose.choice(rates),
            f"2026-{choose.randint(10, 12)}",
            choose.randint(0, 10**9) / 10 ** choose.randint(2, 7),
            choose.randint(2400, 60_000),
            choose.choice(["", "0.9847"]),
        )
        for _ in range(120)
    ]
    lines = [
        "Rate,Rate zone,Month,Volume,Contract demand,Pressure factor",
        *(",".join(map(str, r)) for r in rows),
    ]
    found = rows_of(run("\n".join(lines), rate=None))
    for (rate, zone, month, volume, demand, factor), row in zip(rows, found, strict=True):
        single = priced(
            Y2026,
            month,
            volume,
            rate=rate,
            rate_zone=zone or None,
            contract_demand=demand,
            elevation_factor=factor or None,
        )
        expected = [
            single.billed_volume,
            amounts(single)["gas_cost_adjustment"],
            single.subtotal,
            single.total,
        ]
        assert [
            Decimal(row[name]) for name in ("billed_volume", "gas_cost_adjustment", "subtotal", "total")
        ] == expected
        charges = list(row)[list(row).index("customer") : list(row).index("subtotal")]
        assert sum(Decimal(row[name]) for name in charges) == single.subtotal


def test_text_stays_text_in_every_output(run, tmp_path):
    content = 'Account,Month,Volume\n"=SUM(1,2)",2026-11,200\n@x,2026-11,200\n'
    assert column(run(content), "account") == ["'=SUM(1,2)", "'@x"]
    first = json.loads(run(content, "--json").out)[0]
    assert (first["account"], first["subtotal"]) == ("=SUM(1,2)", "84.90")
    run(content, "-o", tmp_path / "bills.xlsx")
    header, row, _ = openpyxl.load_workbook(tmp_path / "bills.xlsx").active.rows
    cells = {name.value: cell for name, cell in zip(header, row, strict=True)}
    assert (cells["account"].data_type, cells["subtotal"].value) == ("s", 84.9)


def test_the_usage_file_is_not_overwritten(run, tmp_path):
    assert run(PLAIN, "-o", tmp_path / "usage.csv").code == 2
    assert (tmp_path / "usage.csv").read_text() == PLAIN


@pytest.mark.parametrize(
    "content",
    [
        "Account,To,Volume\nA,2026-10-31,50\nB,2026-11-30,150\nTotal,,200\n",
        "Account,To,Volume\nA,2026-10-31,50\nA Total,,50\nB,2026-11-30,150\nGrand Total,,200\n",
        "Month,Volume\n2026-10,50\n2026-11,150\n2026 Total,200\nAverage,100\n",
        "Account,To,Volume\nA,2026-10-31,50\nTotal Foods,2026-11-30,150\n,,200\n",
        "Account,To,Volume\n,yyyy-mm-dd,m³\nA,2026-10-31,50\nAccount,To,Volume\nB,2026-11-30,150\n",
        workbook(["Month", "Volume"], ["2026-10", 50], ["2026-11", 150], ["Total", "=SUM(B2:B3)"]),
    ],
    ids=count(),
)
def test_totals_units_and_repeated_headers_are_not_bad_rows(run, content):
    result = run(content)
    assert (result.code, column(result, "volume")) == (0, ["50", "150"])


def test_an_unlabelled_row_that_is_not_the_sum_is_a_bad_row(run):
    assert run("Account,To,Volume\nA,2026-10-31,50\nB,2026-11-30,150\n,,201\n").code == 1


def test_a_period_in_one_cell(run):
    (row,) = rows_of(run('Billing Period,Usage\n"Oct 14, 2026 - Nov 13, 2026",200\n'))
    assert (row["start"], row["end"], row["subtotal"]) == ("2026-10-14", "2026-11-13", "84.90")


def test_rate_1_with_no_zone_is_egds(run):
    (row,) = rows_of(run("Rate,Month,Volume\n1,2026-11,200\n", rate=None))
    assert (row["rate_zone"], row["subtotal"]) == ("egd", "84.90")


def test_lines_are_counted_across_batches_and_quoted_line_breaks(run, monkeypatch):
    monkeypatch.setattr(table, "BATCH_ROWS", 2)
    rows = [f'"a\n\n{n}",2026-11,1\n' if n % 7 == 0 else f'"b ""{n}""",2026-11,1\n\n' for n in range(90)]
    starts = accumulate((row.count("\n") for row in rows[:-1]), initial=2)
    assert column(run("Account,Month,Volume\n" + "".join(rows)), "line") == list(map(str, starts))


def test_split_and_prorated_periods_equal_single_bills(run, monkeypatch):
    monkeypatch.setattr(table, "BATCH_ROWS", 30)
    choose, library = random.Random(2), Library()
    ends = [date(2026, 6, 20) + timedelta(choose.randrange(190)) for _ in range(150)]
    rows = [
        (end - timedelta(choose.choice([4, 17, 29, 32, 45, 61])), end, choose.randint(-900, 9000) / 10)
        for end in ends
    ]
    lines = (f"a{number},{start},{end},{volume}\n" for number, (start, end, volume) in enumerate(rows))
    found = rows_of(run("Account,From,To,Volume\n" + "".join(lines), rate="M1"))
    assert {row["earlier_dockets"] for row in found} == {"", "FEED-2026-04-01", "FEED-2026-07-01"}
    for (start, end, volume), row in zip(rows, found, strict=True):
        usage = Usage(volume=volume, start=start, end=end)
        single = bill(lambda day, account: library.in_force(day, rate="M1"), Account(rate="M1"), usage)
        assert (Decimal(row["subtotal"]), Decimal(row["total"])) == (single.subtotal, single.total)


def test_two_volume_columns_give_the_split(run):
    content = "From,To,Volume 1,Volume 2\n2026-06-24,2026-07-26,{},{}\n"
    # The real bill, then all its gas at April's 17.641 ¢/m³.
    assert column(run(content.format(34, 128), rate="M1"), "gas_supply") == ["26.71"]
    assert column(run(content.format(162, 0), rate="M1"), "gas_supply") == ["28.58"]


def test_doubts_reach_the_rows_and_the_summary_and_strict(run):
    content = "From,To,Volume\n2026-03-26,2026-04-27,177\n2026-04-28,2026-05-26,113\n"
    result = run(content, rate="M1")
    assert (result.code, [bool(cell) for cell in column(result, "doubts")]) == (0, [True, False])
    assert "Doubt, on 1 bill: " in result.err
    strict = run(content, "--strict", "--json", rate="M1")
    findings = [[doubt["finding"] for doubt in row["doubts"]] for row in json.loads(strict.out)]
    assert (strict.code, findings) == (1, [["rates-not-held"], []])
    assert run(PLAIN, "--strict").code == 0


def test_csv_for_excel(run, tmp_path):
    run(PLAIN, "--excel", "-o", tmp_path / "bills.csv")
    written = (tmp_path / "bills.csv").read_bytes()
    assert written.startswith(b"\xef\xbb\xbfline,")
    assert written.count(b"\r\n") == written.count(b"\n") == 2


def test_the_callers_decimal_context_changes_nothing(run):
    content = "Month,Volume (ccf)\n2026-11,1234567.891\n"
    usual = run(content)
    with localcontext(prec=3):
        assert run(content) == usual


def test_the_smallest_volume_is_written_without_an_exponent(run):
    assert column(run("Month,Volume\n2026-11,0.000001\n2026-11,100\n"), "volume") == ["0.000001", "100"]
