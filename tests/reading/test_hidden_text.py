"""Of two figures in one place, only the one in force is read."""

import ctypes

import pypdfium2 as pdfium
import pytest
from pypdfium2 import raw

from oeb_tariffs.reading import read_document
from pdf_pages import TABLE, put, raw_pdf, read_drawn, scanned, table, texts, width, write_pdf

OLD, NEW = "8.4196", "8.1928"


def white(canvas, x):
    canvas.setFillGray(1)
    put(canvas, x, 500, OLD)


def transparent(canvas, x):
    canvas.setFillAlpha(0)
    put(canvas, x, 500, OLD)


def uninked(canvas, x):
    canvas.drawString(x, 500, OLD, mode=3)


def off_the_page(canvas, x):
    put(canvas, x + 700, 500, OLD)


def painted_over(canvas, x):
    put(canvas, x, 500, OLD)
    canvas.setFillGray(1)
    canvas.rect(x - 1, 497, 36, 12, stroke=0, fill=1)


def grey_on_grey(canvas, x):
    canvas.setFillGray(0.8)
    canvas.rect(x - 5, 495, 50, 16, stroke=0, fill=1)
    put(canvas, x, 500, OLD)


def clipped_away(canvas, x):
    window = canvas.beginPath()
    window.rect(0, 0, 50, 50)
    canvas.clipPath(window, stroke=0)
    put(canvas, x, 500, OLD)


def minute(canvas, x):
    put(canvas, x, 500, OLD, size=0.2)


def beside(draw, x=260):
    def page(canvas):
        put(canvas, 72, 500, "Delivery")
        canvas.saveState()
        draw(canvas, x)
        canvas.restoreState()
        put(canvas, 300, 500, NEW)

    return page


@pytest.mark.parametrize(
    "hide", [white, transparent, uninked, off_the_page, painted_over, grey_on_grey, clipped_away, minute]
)
def test_hidden_text_is_left_out(tmp_path, hide):
    document = read_drawn(tmp_path, beside(hide, 200), beside(hide, 300))
    assert texts(document) == [f"Delivery\t{NEW}"] * 2


@pytest.mark.parametrize("x", [200, 300])
def test_a_layer_that_is_switched_off_is_left_out(tmp_path, x):
    def shown(x, text):
        return f"BT /F 10 Tf {x} 500 Td ({text}) Tj ET"

    label = f"/P <</MCID 0>> BDC {shown(72, 'Delivery')} EMC"
    content = f"{label} /OC /Off BDC {shown(x, OLD)} EMC /OC /On BDC {shown(300, NEW)} EMC"
    path = tmp_path / "layers.pdf"
    path.write_bytes(raw_pdf(content.encode()))
    assert texts(read_document(path)) == [f"Delivery\t{NEW}"]


def test_white_text_on_a_dark_band_is_read(tmp_path):
    def page(canvas):
        canvas.roundRect(60, 490, 300, 25, 6, fill=1)
        canvas.rect(60, 440, 300, 25, fill=1)
        canvas.setFillGray(1)
        put(canvas, 72, 500, "RESIDENTIAL SERVICE", font="Helvetica-Bold")
        put(canvas, 72, 450, NEW)

    assert texts(read_drawn(tmp_path, page)) == ["RESIDENTIAL SERVICE", NEW]


def test_a_highlight_or_a_frame_hides_nothing(tmp_path):
    def page(canvas):
        table(canvas)
        canvas.rect(60, 400, 420, 130)
        canvas.setFillColorRGB(1, 1, 0, alpha=0.3)
        canvas.rect(60, 400, 420, 130, stroke=0, fill=1)

    assert texts(read_drawn(tmp_path, page)) == TABLE


def test_a_diagonal_watermark_is_left_out(tmp_path):
    def page(canvas):
        table(canvas)
        canvas.rotate(40)
        put(canvas, 400, 150, "DRAFT 2012", size=60)

    assert texts(read_drawn(tmp_path, page)) == TABLE


def struck_by_a_line(canvas, x):
    canvas.line(x, 503, put(canvas, x, 500, OLD), 503)


def struck_by_a_bar(canvas, x):
    canvas.setFillColorRGB(1, 0, 0)
    canvas.rect(x, 502.4, put(canvas, x, 500, OLD) - x, 0.6, stroke=0, fill=1)


def struck_twice_in_one_path(canvas, x):
    end = put(canvas, x, 500, OLD)
    canvas.lines([(x, 502, end, 502), (x, 504.5, end, 504.5)])


def struck_inside_a_form(canvas, x):
    canvas.beginForm(f"old{x}")
    struck_by_a_line(canvas, x - 100)
    canvas.endForm()
    canvas.translate(100, 0)
    canvas.doForm(f"old{x}")


@pytest.mark.parametrize(
    "strike", [struck_by_a_line, struck_by_a_bar, struck_twice_in_one_path, struck_inside_a_form]
)
def test_struck_figures_are_left_out(tmp_path, strike):
    document = read_drawn(tmp_path, beside(strike, 200), beside(strike, 300 - width(OLD)))
    assert texts(document) == [f"Delivery\t{NEW}"] * 2


def test_digits_struck_inside_a_figure(tmp_path):
    def page(canvas):
        put(canvas, 300, 500, "8.41961928")
        canvas.line(300 + width("8."), 503, 300 + width("8.4196"), 503)

    assert texts(read_drawn(tmp_path, page)) == [NEW]


def test_a_strike_made_as_an_annotation(tmp_path):
    path = write_pdf(tmp_path, beside(lambda canvas, x: put(canvas, x, 500, OLD)))
    pdf = pdfium.PdfDocument(path.read_bytes())
    page = pdf[0]
    annotation = raw.FPDFPage_CreateAnnot(page, raw.FPDF_ANNOT_STRIKEOUT)
    corners = raw.FS_QUADPOINTSF(260, 509, 291, 509, 260, 497, 291, 497)
    raw.FPDFAnnot_AppendAttachmentPoints(annotation, ctypes.byref(corners))
    raw.FPDFPage_CloseAnnot(annotation)
    pdf.save(path)
    assert texts(read_document(path)) == [f"Delivery\t{NEW}"]


def test_underlines_and_table_rules_strike_nothing(tmp_path):
    def page(canvas):
        table(canvas)
        canvas.line(400, 499, 450, 499)
        canvas.line(20, 487, 590, 487)

    assert texts(read_drawn(tmp_path, page)) == TABLE


def test_invisible_text_over_a_scan_is_its_ocr_layer(tmp_path):
    def page(canvas):
        scanned(table)(canvas)
        for row in range(12):
            canvas.drawString(72, 500 - 16 * row, f"Gas Supply Charge {row} is 28.9250", mode=3)

    lines = read_document(write_pdf(tmp_path, page), detailed=lambda text: False).lines
    assert [(line.text, line.ocr) for line in lines[:1]] == [("Gas Supply Charge 0 is 28.9250", True)]
