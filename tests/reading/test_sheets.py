"""One handbook in many wrappings gives one tariff."""

import csv
import json
from io import BytesIO

import pypdfium2 as pdfium
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from oeb_tariffs import extract, report_html
from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.reading import read_document
from oeb_tariffs.reading.images import render_pages
from oeb_tariffs.reading.pdf.files import PdfFile
from oeb_tariffs.reading.pdf.layout import lay_out
from oeb_tariffs.reading.pdf.page import read_page
from oeb_tariffs.reading.pdf.runs import Frame, Run
from pdf_pages import ROWS, TABLE, pdf_bytes, put, raw_pdf, read_drawn, read_raw, shown, table, texts, width
from support import ROOT, SHARED, shared

SAMPLE = ROOT / "fixtures" / "sample-handbook.pdf"
CASES = SHARED / "cases" / "pdfs" / "cases.csv"


def figures(tariff):
    return {figure.id: (figure.value, figure.unit) for _, figure in tariff.figures()}


@pytest.fixture(scope="module")
def plain():
    return extract(SAMPLE)


def imposed(size, across, down, turn=0):
    """The sample with several pages to a sheet."""
    source, sheets = pdfium.PdfDocument(SAMPLE), pdfium.PdfDocument.new()
    scale = min(size[0] / across / 612, size[1] / down / 792)
    for first in range(0, len(source), across * down):
        sheet = sheets.new_page(*(size[::-1] if turn else size))
        for place, index in enumerate(range(first, min(first + across * down, len(source)))):
            corner = place % across * size[0] / across, (down - 1 - place // across) * size[1] / down
            matrix = pdfium.PdfMatrix().scale(scale, scale).translate(*corner)
            page = source.page_as_xobject(index, sheets).as_pageobject()
            page.transform(matrix.rotate(90, ccw=True).translate(size[1], 0) if turn else matrix)
            sheet.insert_obj(page)
        sheet.gen_content()
    return sheets


def holding(*attachments, cover=1):
    pdf = pdfium.PdfDocument(
        pdf_bytes(*[lambda canvas: put(canvas, 72, 700, "Please find enclosed")] * cover)
    )
    for name, data in attachments:
        pdf.new_attachment(name).set_data(data)
    return pdf


def saved(pdf):
    pdf.save(content := BytesIO())
    return content.getvalue()


WRAPPINGS = {
    "two-up": lambda: imposed((792, 612), 2, 1),
    "two-up on its side": lambda: imposed((842, 595), 2, 1, turn=1),
    "four-up": lambda: imposed((612, 792), 2, 2),
    "portfolio": lambda: holding(("a.txt", b"Read me"), ("b", SAMPLE.read_bytes())),
    "attached to a long letter": lambda: holding(("b.pdf", SAMPLE.read_bytes()), cover=6),
    "nested": lambda: holding(("a.pdf", saved(holding(("b.pdf", SAMPLE.read_bytes()))))),
}


@pytest.mark.parametrize("name", WRAPPINGS)
def test_the_wrapping_changes_no_figure(tmp_path, plain, name):
    WRAPPINGS[name]().save(tmp_path / "a.pdf")
    tariff = extract(tmp_path / "a.pdf")
    assert figures(tariff) == figures(plain)
    assert len(tariff.findings) == len(plain.findings)


def test_an_attached_filing_has_its_second_reading_and_its_pictures(tmp_path):
    WRAPPINGS["portfolio"]().save(tmp_path / "a.pdf")
    tariff = extract(tmp_path / "a.pdf", second_reading=True)
    (customer,) = tariff.schedules[0].charges_of("customer")
    assert (customer.source.page, [str(reading.value) for reading in customer.readings]) == (3, ["20.00"])
    assert "data:image/png" in report_html(tariff, tmp_path / "a.pdf")


def test_two_pages_on_a_scanned_sheet():
    rows = [
        (x + 60, 100 + 14 * row, f"{name}{row}")
        for row in range(3)
        for x, name in ((396, "Right"), (0, "Left"))
    ]
    runs = [Run(text, [x] * len(text), x + 40, y, 10, ocr=True) for x, y, text in rows]
    lines, _ = lay_out(runs, Frame((0, 0, 792, 612), 0), [], 1)
    assert [line.text for line in lines] == ["Left0", "Left1", "Left2", "Right0", "Right1", "Right2"]


def test_a_filing_is_not_mixed_with_what_is_attached_to_it(tmp_path, plain):
    pdf = pdfium.PdfDocument(SAMPLE)
    pdf.new_attachment("old.pdf").set_data(SAMPLE.read_bytes())
    pdf.save(tmp_path / "a.pdf")
    assert extract(tmp_path / "a.pdf").document.pages == plain.document.pages


def test_a_locked_attachment_is_named(tmp_path):
    holding(("rates.pdf", pdf_bytes(table, encrypt=StandardEncryption("sesame")))).save(tmp_path / "a.pdf")
    with pytest.raises(UnreadableFileError, match=r"rates\.pdf, attached to .* --password"):
        read_document(tmp_path / "a.pdf")
    assert texts(read_document(tmp_path / "a.pdf", password="sesame"), 2) == TABLE


@pytest.mark.parametrize("by_column", [False, True])
def test_a_wide_table_with_white_down_its_middle_is_one_page(tmp_path, by_column):
    cells = [(row, column) for row in range(len(ROWS)) for column in range(2)]

    def page(canvas):
        for row, column in sorted(cells, key=lambda cell: cell[by_column]):
            put(canvas, 72 + 500 * column, 500 - 14 * row, ROWS[row][column] + " per month" * column)

    assert texts(read_drawn(tmp_path, page, size=(792, 612))) == [row + " per month" for row in TABLE]


@pytest.mark.parametrize("unit", [0.1, 2, 10, 72])
def test_a_page_in_other_units_is_measured_in_points(tmp_path, unit):
    content = b"%f 0 0 %f 0 0 cm" % (1 / unit, 1 / unit) + shown(72, "Delivery") + shown(300, "8.1928")
    box = b"[0 0 %g %g]/UserUnit %g" % (612 / unit, 792 / unit, unit)
    (tmp_path / "a.pdf").write_bytes(raw_pdf(content).replace(b"[0 0 612 792]", box))
    (line,) = read_document(tmp_path / "a.pdf").lines
    assert (line.text, line.box()) == ("Delivery\t8.1928", pytest.approx((72, 284, 330.6, 294), abs=0.2))
    ((_, image),) = render_pages(tmp_path / "a.pdf", [1], scale=1)
    assert image.size == pytest.approx((612, 792), abs=1)


TYPE3_GLYPH = b"550 0 50 0 500 700 d1 50 0 450 700 re f"


def type3_font(matrix):
    names = {"a": "a", "b": "b", "1": "one", "8": "eight", ".": "period"}
    font = b"<</Type/Font/Subtype/Type3/FontBBox[0 0 0 0]/FontMatrix[%f 0 0 %f 0 0]" % (matrix, matrix)
    font += b"/FirstChar 0/LastChar 127/Widths[%s]/CharProcs<<%s>>/Encoding<</Differences[%s]>>>>" % (
        b"550 " * 128,
        "".join(f"/{name} 6 0 R" for name in names.values()).encode(),
        " ".join(f"{ord(glyph)}/{name}" for glyph, name in names.items()).encode(),
    )
    return font


@pytest.mark.parametrize(("matrix", "size"), [(0.001, 10), (0.01, 1), (1, 0.01), (0.0005, 20), (0.083, 0.12)])
def test_a_type_3_font_of_any_scale(tmp_path, matrix, size):
    words = {72: "abba", 97: "baa", 300: "8.1", 330: "1.88"}
    content = "".join(f"BT /F {size} Tf {x} 500 Td ({word}) Tj ET " for x, word in words.items())
    document = read_raw(tmp_path, content.encode(), type3_font(matrix), [TYPE3_GLYPH])
    assert texts(document) == ["abba baa\t8.1\t1.88"]


SPACED = ["RATE NUMBER: 110", "For the first 30 m³ per month\t8.1928 ¢/m³", "Rate 6\t(0.0470)\t$2,000.00\t12"]


def by_operator(canvas, x, y, text, spacing):
    canvas.drawString(x, y, text, charSpace=spacing)


def by_glyph(canvas, x, y, text, spacing):
    for index, glyph in enumerate(text):
        canvas.drawString(x + width(text[:index]) + spacing * index, y, glyph)


def by_glyph_without_spaces(canvas, x, y, text, spacing):
    for index, glyph in enumerate(text):
        canvas.drawString(x + width(text[:index]) + spacing * index, y, glyph.strip())


def by_offsets(canvas, x, y, text, spacing):
    steps = f"{-100 * spacing}".join(f"<{glyph.encode('cp1252').hex()}>" for glyph in text)
    canvas.addLiteral(f"BT {x} {y} Td [{steps}] TJ ET")


@pytest.mark.parametrize("draw", [by_operator, by_glyph, by_glyph_without_spaces, by_offsets])
def test_letter_spacing_of_any_width(tmp_path, draw):
    def page(spacing):
        def paint(canvas):
            canvas.setFont("Helvetica", 10)
            for row, line in enumerate(SPACED):
                for x, cell in zip((20, 340, 460, 580), line.split("\t"), strict=False):
                    canvas.saveState()
                    draw(canvas, x, 700 - 16 * row, cell, spacing)
                    canvas.restoreState()

        return paint

    spacings = (0.5, 1, 1.5, 2, 3, 4.5, 6)
    document = read_drawn(tmp_path, *map(page, spacings))
    assert {at: texts(document, number) for number, at in enumerate(spacings, 1)} == dict.fromkeys(
        spacings, SPACED
    )


def test_single_digits_in_columns_or_in_a_list_stay_apart(tmp_path):
    def page(canvas):
        put(canvas, 72, 700, "Rates 1 6 9 and others")
        for column in range(5):
            put(canvas, 200 + 13 * column, 680, str(column + 1))

    assert texts(read_drawn(tmp_path, page)) == ["Rates 1 6 9 and others", "1\t2\t3\t4\t5"]


@pytest.mark.parametrize(
    ("right", "leading", "first", "step", "count"),
    [
        (50, 16, 1, 1, 4),
        (66, 16, 98, 1, 4),
        (50, 23, 1, 1, 20),
        (580, 16, 1, 1, 20),
        (50, 80, 5, 5, 5),
        (50, 48, 5, 5, 2),
    ],
)
def test_line_numbers_in_a_margin_are_left_out(tmp_path, right, leading, first, step, count):
    def page(canvas):
        for row in range(count):
            number = str(first + step * row)
            put(canvas, right - width(number), 500 - leading * row, number)
        table(canvas)

    assert texts(read_drawn(tmp_path, page)) == TABLE


def test_line_numbers_leave_the_sentences_of_a_letter_whole(tmp_path):
    letter = ["The rates are effective October 1,", "2012, and replace", "those of July."]

    def page(canvas):
        for row, text in enumerate(letter):
            put(canvas, 40, 700 - 14 * row, str(row + 1))
            put(canvas, 72, 700 - 14 * row, text)

    (tmp_path / "a.pdf").write_bytes(pdf_bytes(page))
    assert texts(read_document(tmp_path / "a.pdf", detailed=lambda text: False)) == letter


def test_a_numbered_column_under_a_heading_stays(tmp_path):
    def page(canvas):
        put(canvas, 40, 520, "Zone")
        for row in range(len(ROWS)):
            put(canvas, 45, 500 - 16 * row, str(row + 1))
        table(canvas)

    assert texts(read_drawn(tmp_path, page))[1:] == [f"{row}\t{text}" for row, text in enumerate(TABLE, 1)]


def test_a_type_3_font_that_loses_glyphs_is_not_believed(tmp_path, monkeypatch):
    monkeypatch.setattr("oeb_tariffs.reading.ocr.obstacle", lambda: "OCR is off.")
    content = raw_pdf(b"BT /F 100 Tf 72 500 Td (1.88) Tj ET", type3_font(0.0001), [TYPE3_GLYPH])
    page = read_page(PdfFile(tmp_path, None, content, lambda text: True), 1)
    assert (page.lines, "misstate their size" in page.unread) == ([], True)


def reported_cases():
    return list(csv.DictReader(CASES.read_text().splitlines())) if CASES.is_file() else [{"file": "absent"}]


@pytest.mark.parametrize("case", reported_cases(), ids=lambda case: case["file"])
def test_a_reported_trait_gives_the_right_bill_or_a_doubt(cli, case):
    run = cli("bill", shared(f"cases/pdfs/{case['file']}"), *case["arguments"].split(), "--json")
    bill = json.loads(run.out or "{}")
    if case["subtotal"]:
        assert (run.code, bill["subtotal"]) == (0, case["subtotal"])
    else:
        assert run.code or bill["doubts"]
