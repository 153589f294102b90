"""What the report says, and how the command behaves."""

import re
from decimal import Decimal

import pytest

from oeb_tariffs.model import Confirmation, Correction, Finding
from oeb_tariffs.model.storage import write_tariff
from oeb_tariffs.presentation.tables import CHARGES, tables
from oeb_tariffs.report import report_html
from oeb_tariffs.report.marks import marked_figures
from oeb_tariffs.report.source_lines import Passages
from small_tariffs import blocks, charge, home, tariff
from support import DOCKETS, ROOT, bundled, shared


def laid_out(figures):
    (table,) = tables((CHARGES, figure, str(figure.value)) for figure in figures)
    return table.columns, [(row.heading, row.detail, table.cells(row)) for row in table.rows]


def test_seasons_are_columns():
    seasons = [*blocks(["6", "5"], [100], months=(12, 1, 2, 3)), *blocks(["2", "1"], [100], months=(4, 5))]
    assert laid_out(seasons) == (
        ["Dec-Mar", "Apr-May"],
        [("Delivery", "0 to 100 m³", ["6", "2"]), ("Delivery", "over 100 m³", ["5", "1"])],
    )


def test_a_figure_for_every_zone_spans_their_columns():
    zones = [
        charge("storage", price, rate_zone=f"union_north_{side}")
        for price, side in [("2", "west"), ("5", "east")]
    ]
    assert laid_out([charge("customer", "28"), *zones]) == (
        ["Union North West", "Union North East"],
        [("Customer charge", "", ["28"]), ("Storage", "", ["2", "5"])],
    )


def test_two_figures_of_one_meaning_both_keep_a_cell():
    assert laid_out([charge("storage", "1"), charge("storage", "2")])[1] == [
        ("Storage", "", ["1"]),
        ("Storage", "", ["2"]),
    ]


@pytest.mark.parametrize("docket", [*DOCKETS, "FEED-2026-04-01"])
def test_every_figure_has_exactly_one_cell(docket):
    made = bundled(docket)
    cells = re.findall(r'data-id="([^"]+)"', report_html(made))
    assert sorted(cells) == sorted(figure.id for _, figure in made.figures())


def test_doubt_outranks_a_confirmation():
    agreed = {"confirmed_by": [Confirmation(check="rates", detail="The summary has it too.")]}
    correction = Correction(field="value", original="9", value="4", reason="A smudge.")
    made = tariff(
        home(
            charge("customer", "1"),
            charge("delivery", "2", **agreed),
            charge("storage", "3", inferred="its row", **agreed),
            charge("transportation", "4", correction=correction, **agreed),
            charge("gas_supply", "5", **agreed),
        )
    )
    made.findings = [
        Finding(check="rates", severity="error", message="No.", figures=["egd/rate-1/gas_supply"])
    ]
    marks = [marked.mark for marked in marked_figures(made)]
    assert marks == ["unconfirmed", "confirmed", "inferred", "corrected", "disputed"]
    made.findings[0].accepted = "The summary is wrong."
    assert marked_figures(made)[-1].mark == "confirmed"


def test_the_verdict_comes_first_and_the_reconciliation_is_given():
    page = report_html(bundled("EB-2012-0352"))
    assert page.index("<strong>Reconciled") < page.index('id="attention"') < page.index("data-id=")
    assert "1,393,395" in page[page.index('id="reconciliation"') : page.index('id="checks"')]
    assert "Not checked: the filing has no revenue" in report_html(bundled("EB-2010-0186"))


def test_a_figure_deep_in_a_long_line_is_kept_in_view(tmp_path):
    path = tmp_path / "filing.txt"
    path.write_text("Before\n" + "word " * 200 + "10.30 and (1,200.50) or 1,200.501\nAfter\n")
    before, source, after = Passages(path).around(2, Decimal("-1200.50"))
    assert (before.pieces, after.pieces) == (["Before"], ["After"])
    assert source.pieces[1:] == ["1,200.50", ") or 1,200.501"]
    assert source.pieces[0].startswith("…")


def test_a_docket_gets_a_page_that_says_how_to_see_the_source(cli, tmp_path):
    run = cli("report", "EB-2012-0352", "-o", tmp_path / "out.html")
    assert (run.code, run.out) == (0, "")
    assert "--filing" in run.err
    assert "--filing" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_a_docket_with_its_filing_shows_the_source(cli):
    run = cli("report", "EB-2007-0701", "--filing", shared("filings/EB-2007-0701.txt"))
    assert '<mark class="here">3.0868</mark>' in run.out


def test_a_correction_is_shown_beside_the_page_that_it_overrules(cli, tmp_path):
    corrections = tmp_path / "corrections.toml"
    corrections.write_text(
        '[[figure]]\nid = "egd/rate-1/customer"\nvalue = "99.00"\nreason = "From the paper copy."'
    )
    run = cli("report", ROOT / "fixtures/sample-handbook.pdf", "--corrections", corrections)
    assert "→ <b>99.00</b>. From the paper copy." in run.out
    assert "data:image/png" in run.out


def test_many_warnings_of_one_check_are_folded_and_none_is_lost():
    made = tariff(home(charge("customer", "1")))
    made.findings = [Finding(check="ocr", severity="warning", message=f"Doubt {n}.") for n in range(10)]
    shown, folded = report_html(made).partition("</main>")[0].split("<details>")
    assert (shown.count("Doubt "), folded.count("Doubt ")) == (2, 8)


def test_another_document_is_refused_as_evidence(cli, tmp_path):
    (tmp_path / "other.txt").write_text("Something else.")
    run = cli("report", "EB-2012-0352", "--filing", tmp_path / "other.txt", "-o", tmp_path / "out.html")
    assert run.code == 2
    assert "SHA-256" in run.err
    assert not (tmp_path / "out.html").exists()


def test_a_failed_tariff_gets_its_page_and_exit_1(cli, tmp_path):
    failed = tariff(home(charge("customer", "1")), status="failed")
    failed.findings = [Finding(check="rates", severity="error", message="The summary has another price.")]
    write_tariff(failed, tmp_path / "failed.json")
    assert cli("report", tmp_path / "failed.json", "-o", tmp_path / "out.html").code == 1
    assert "The summary has another price." in (tmp_path / "out.html").read_text(encoding="utf-8")
