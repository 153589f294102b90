"""The readers on the sample filings and on other utilities' real PDFs."""

import csv
import io
import re
import shutil
import subprocess
from collections import Counter
from decimal import Decimal
from importlib.util import find_spec

import pytest

from oeb_tariffs.pipeline.extraction import extract
from oeb_tariffs.reading import read_document
from support import shared

OTHER_PDFS = [
    "boston-gas-tariffs",
    "colorado-summary-sheet",
    "oregon-billing-rates",
    "puget-sound-price-summary",
    "scan-with-ocr-layer",
]
needs_pdftotext = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")


def pdftotext(path):
    return subprocess.run(
        ["pdftotext", "-layout", path, "-"], capture_output=True, check=True
    ).stdout.decode()


def numbers(text):
    return Counter(re.findall(r"\d+(?:[,.]\d+)*", text))


def figures(tariff):
    return {figure.id: (figure.value, figure.unit) for _, figure in tariff.figures()}


@needs_pdftotext
@pytest.mark.parametrize("name", OTHER_PDFS)
def test_every_page_of_a_real_pdf_gives_the_numbers_that_pdftotext_does(name):
    path = shared(f"other-pdfs/{name}.pdf")
    document, theirs = read_document(path), pdftotext(path).split("\f")[:-1]
    assert (document.pages, document.unread) == (len(theirs), ())
    for page, text in enumerate(theirs, 1):
        assert numbers("\n".join(line.text for line in document.lines if line.page == page)) == numbers(text)


@pytest.mark.parametrize("name", OTHER_PDFS)
def test_an_unrelated_pdf_is_refused(name, cli, tmp_path):
    run = cli("extract", shared(f"other-pdfs/{name}.pdf"), "-o", tmp_path / "out.json")
    assert (run.code, (tmp_path / "out.json").exists()) == (2, False)
    assert "not an Ontario gas rate filing" in run.err


@needs_pdftotext
def test_laid_out_text_gives_the_tariff_of_its_pdf(tmp_path):
    path = shared("filings/pdf/EB-2010-0186.pdf")
    (tmp_path / "filing.txt").write_text(pdftotext(path), encoding="utf-16")
    assert figures(extract(tmp_path / "filing.txt")) == figures(extract(path))


def as_pipe_tables(text):
    return "\n".join(
        "| " + row.replace("\t", " | ") + " |" if "\t" in row else row for row in text.split("\n")
    )


@pytest.mark.parametrize("retype", [as_pipe_tables, str.expandtabs, lambda text: text.replace(" ", "\xa0")])
def test_retyped_text_gives_the_same_tariff(tmp_path, retype):
    path = shared("filings/EB-2007-0701.txt")
    (tmp_path / "filing.txt").write_text(retype(path.read_text(encoding="utf-8")), encoding="utf-8")
    assert figures(extract(tmp_path / "filing.txt")) == figures(extract(path))


def test_the_second_reading_agrees_with_every_charge():
    tariff = extract(shared("filings/pdf/EB-2007-0701.pdf"), second_reading=True)
    charges = [charge for sheet in tariff.sheets for charge in sheet.charges if charge.value is not None]
    assert len(charges) > 100
    for charge in charges:
        assert [seen.value for seen in charge.readings if seen.kind == "second_reading"] == [charge.value]


@pytest.mark.skipif(find_spec("rapidocr") is None, reason="the ocr extra is not installed")
def test_the_scan_gives_every_figure_of_the_key(cli):
    run = cli("export", shared("filings/pdf/EB-2007-0701.scan.pdf"), "--format", "csv")
    found = list(csv.DictReader(io.StringIO(run.out)))
    with shared("keys/EB-2007-0701.csv").open(encoding="utf-8") as key:
        for wanted in csv.DictReader(key):
            place = {name: wanted[name] for name in ("schedule", "rate_class", "service", "component")}
            rows = [row for row in found if all(row[name] == cell for name, cell in place.items() if cell)]
            assert Decimal(wanted["value"]) in [Decimal(row["value"]) for row in rows if row["value"]], wanted
