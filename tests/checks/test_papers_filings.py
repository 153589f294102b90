"""The working papers of the sample filings. Expected values are as the filings print them."""

import shutil
import subprocess
from decimal import Decimal
from functools import cache

import pytest

from oeb_tariffs.model import Filing
from oeb_tariffs.parsing.papers import holds_papers, parse_papers
from oeb_tariffs.reading import read_document
from support import shared

WITH_PAPERS = ["EB-2009-0172", "EB-2012-0352"]


def read_papers(path, docket):
    return parse_papers(read_document(path, detailed=holds_papers), Filing(docket=docket, kind="order"))


@cache
def papers_of(docket):
    return read_papers(shared(f"filings/{docket}.txt"), docket)


def without_sources(value):
    if isinstance(value, dict):
        return {key: without_sources(item) for key, item in value.items() if key != "source"}
    return [without_sources(item) for item in value] if isinstance(value, list) else value


def one(rows, **fields):
    (row,) = [row for row in rows if all(getattr(row, name) == value for name, value in fields.items())]
    return row


def numbers(*texts):
    return tuple(text and Decimal(text) for text in texts)


@pytest.mark.parametrize("docket", WITH_PAPERS)
def test_every_table_is_read_whole(docket):
    papers = papers_of(docket)
    assert papers.unread == []
    assert len({row.rate for row in papers.rate_changes}) == 18
    assert len({line.rate for line in papers.revenue_lines}) == 12
    assert len(papers.class_revenues) == 16
    assert len(papers.annual_bills) == 30
    assert [calculation.rate for calculation in papers.credits] == ["135", "145", "170", "200"]


@pytest.mark.parametrize("docket", ["EB-2005-0001", "EB-2007-0701", "EB-2010-0186", "EB-2026-0221"])
def test_a_filing_without_papers_has_none(docket):
    assert papers_of(docket) is None


def test_another_dockets_revenue_is_left_out():
    papers = papers_of("EB-2009-0172")
    assert papers.previous_docket == "EB-2009-0309"
    line = one(papers.revenue_lines, rate="1", component="customer")
    assert (line.quantity, line.value, line.revenue) == numbers("21272386", "18.00", "382903")
    assert one(papers.class_revenues, kind="total").revenue == 2429259


def test_a_lost_column_is_absent():
    no_rate = one(papers_of("EB-2009-0172").revenue_lines, rate="145", component="demand")
    assert (no_rate.quantity, no_rate.value, no_rate.revenue) == numbers("23443", None, "1929")
    no_revenue = one(papers_of("EB-2012-0352").revenue_lines, rate="110", component="gas_supply")
    assert (no_revenue.previous, no_revenue.value, no_revenue.revenue) == numbers("9.7486", "10.6212", None)


def test_rows_stand_under_their_headings():
    rows = papers_of("EB-2012-0352").rate_changes
    row = one(rows, rate="330", heading="interruptible", component="storage_deliverability", bound="maximum")
    assert row.value == Decimal("151.7524")
    assert one(rows, rate="325", heading="storage", component="commodity").value == Decimal("0.2850")
    assert one(rows, rate="125", component="demand").value == Decimal("9.1119")


def test_bill_comparisons_keep_both_dockets_totals():
    bill = one(papers_of("EB-2012-0352").annual_bills, volume=3064)
    assert (bill.customers, bill.total - bill.previous_total) == ("residential", Decimal("21.93"))
    assert one(papers_of("EB-2012-0352").annual_bills, rate="115").load_factor == 80


@pytest.mark.parametrize("docket", WITH_PAPERS)
def test_the_pdf_gives_the_same_papers_as_the_text(docket):
    papers = read_papers(shared(f"filings/pdf/{docket}.pdf"), docket)
    assert without_sources(papers.model_dump()) == without_sources(papers_of(docket).model_dump())


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
@pytest.mark.parametrize("docket", WITH_PAPERS)
def test_text_laid_out_with_spaces_gives_the_same_papers(docket, tmp_path):
    path = tmp_path / "layout.txt"
    subprocess.run(["pdftotext", "-layout", shared(f"filings/pdf/{docket}.pdf"), path], check=True)
    papers = read_papers(path, docket)
    assert without_sources(papers.model_dump()) == without_sources(papers_of(docket).model_dump())
