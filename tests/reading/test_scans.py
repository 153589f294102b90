"""Pages with no usable text layer."""

import re
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path

import pytest
import reportlab
from PIL import ImageOps
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont, TTFontFile

from oeb_tariffs.reading import read_document
from oeb_tariffs.reading.images import render_pages
from oeb_tariffs.reading.ocr.spelling import respelt
from oeb_tariffs.reading.pdf.layout import lay_out
from oeb_tariffs.reading.pdf.runs import Frame, Run
from pdf_pages import ROWS, TABLE, pdf_bytes, put, raw_pdf, read_drawn, scanned, table, texts, write_pdf

needs_ocr = pytest.mark.skipif(find_spec("rapidocr") is None, reason="the ocr extra is not installed")
VERA = Path(reportlab.__file__).parent / "fonts" / "Vera.ttf"


@pytest.fixture
def no_ocr(tmp_path, monkeypatch):
    """Workers search the caller's path, where they now meet this first."""
    (tmp_path / "onnxruntime.py").write_text("raise ModuleNotFoundError('onnxruntime')")
    monkeypatch.syspath_prepend(tmp_path)


def without_unicode_map(folder):
    pdfmetrics.registerFont(TTFont("Nameless", VERA, asciiReadable=False))
    content = pdf_bytes(lambda canvas: table(canvas, font="Nameless"))
    path = folder / "nameless.pdf"
    path.write_bytes(content.replace(b"/ToUnicode", b"/NoUnicode"))
    return path


@needs_ocr
def test_only_the_scanned_pages_go_to_ocr(tmp_path):
    def stamped_scan(canvas):
        scanned(table, 1.5)(canvas)
        put(canvas, 72, 770, "Certified copy")

    document = read_drawn(tmp_path, table, stamped_scan, lambda canvas: None)
    assert texts(document, 1) == TABLE
    assert texts(document, 2) == ["Certified copy", *TABLE]
    assert [line.ocr for line in document.lines] == [False] * 5 + [True] * 4
    assert (document.pages, document.unread) == (3, ())


@needs_ocr
def test_a_scan_on_its_side_is_read_and_rendered_upright(tmp_path):
    path = write_pdf(tmp_path, scanned(table, 271))
    document = read_document(path)
    assert texts(document) == TABLE
    ((_, image),) = render_pages(path, [1], scale=1)
    ink = ImageOps.invert(image.convert("L")).point(lambda grey: grey > 100).getbbox()
    assert document.lines[0].box()[:3] == pytest.approx(ink[:3], abs=3)


@needs_ocr
def test_a_font_with_no_unicode_map_goes_to_ocr(tmp_path):
    document = read_document(without_unicode_map(tmp_path))
    assert texts(document) == TABLE
    assert all(line.ocr for line in document.lines)


def test_without_the_extra_a_scan_is_reported_with_the_install_command(tmp_path, no_ocr):
    document = read_document(write_pdf(tmp_path, table, scanned(table)), detailed=lambda text: False)
    assert len(document.lines) == len(ROWS)
    (unread,) = document.unread
    assert unread.page == 2
    assert 'pip install ".[ocr]"' in unread.reason


def test_without_the_extra_unmapped_glyphs_are_reported_and_not_passed_on(tmp_path, no_ocr):
    document = read_document(without_unicode_map(tmp_path))
    assert not re.search(r"\d", "".join(texts(document)))
    assert "no Unicode map" in document.unread[0].reason


def test_a_table_pasted_as_a_picture_among_text_is_noticed(tmp_path, no_ocr):
    def page(canvas):
        for row in range(20):
            put(canvas, 72, 740 - 12 * row, "The charges of this rate are in the table below.")
        canvas.scale(0.5, 0.5)
        scanned(table)(canvas)

    document = read_drawn(tmp_path, page)
    assert (len(document.lines), len(document.unread)) == (20, 1)


def test_letters_drawn_as_outlines_need_ocr_and_an_empty_grid_does_not(tmp_path, no_ocr):
    def outlines(canvas):
        for index in range(200):
            canvas.circle(72 + index % 50 * 8, 500 - index // 50 * 12, 3, fill=1)

    def grid(canvas):
        for index in range(200):
            canvas.rect(72 + index % 10 * 40, 700 - index // 10 * 20, 40, 20)

    assert [page.page for page in read_drawn(tmp_path, outlines, grid).unread] == [1]


def test_pdfplumber_names_glyphs_from_the_embedded_font(tmp_path, no_ocr):
    glyphs = TTFontFile(BytesIO(VERA.read_bytes())).charToGlyph
    codes = "".join(f"{glyphs[ord(character)]:04x}" for character in "Delivery 14.2200")
    font = (
        b"<</Type/Font/Subtype/Type0/BaseFont/Vera/Encoding/Identity-H/DescendantFonts[<</Type/Font"
        b"/Subtype/CIDFontType2/BaseFont/Vera/DW 640/CIDToGIDMap/Identity"
        b"/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"
        b"/FontDescriptor<</Type/FontDescriptor/FontName/Vera/Flags 4/FontBBox[0 -200 1000 900]"
        b"/FontFile2 6 0 R>>>>]>>"
    )
    path = tmp_path / "identity.pdf"
    path.write_bytes(raw_pdf(f"BT /F 10 Tf 72 500 Td <{codes}> Tj ET".encode(), font, [VERA.read_bytes()]))
    document = read_document(path)
    assert (texts(document), document.unread) == (["Delivery 14.2200"], ())


@pytest.mark.parametrize(
    ("seen", "meant"),
    [
        ("0.9659 c/m3", "0.9659 ¢/m³"),
        ("0.9659¢/m²", "0.9659 ¢/m³"),
        ("Sales (€/m°)", "Sales (¢/m³)"),
        ("Rate110 over170, from July1,2012 at 1,800", "Rate 110 over 170, from July 1, 2012 at 1,800"),
        ("S50.00 per month", "$50.00 per month"),
        ("（3.0868）", "(3.0868)"),
        ("14.22O0 ¢/m³", "\ufffd" * 7 + " ¢/m³"),
        ("Rate 100 in Vol.10", "Rate 100 in Vol.10"),
    ],
)
def test_units_are_respelt_and_digits_never_guessed(seen, meant):
    assert respelt(seen, [1.0] * len(seen)) == meant


def test_a_scanned_title_box_is_one_line_though_its_sizes_are_rough():
    caption = Run("RIDER:", [60] * 6, 95, 40, 9, ocr=True)
    letter = Run("C", [140], 150, 52, 12, ocr=True)
    lines, _ = lay_out([caption, letter], Frame((0, 0, 612, 792), 0), [], 1)
    assert [line.text for line in lines] == ["RIDER:\tC"]


def test_one_doubtful_digit_makes_the_whole_figure_illegible():
    assert respelt("Rate 1 4.16", [1, 1, 1, 1, 1, 1, 1, 1, 1, 0.3, 1]) == "Rate 1 " + "\ufffd" * 4
