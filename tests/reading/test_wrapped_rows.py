"""Seasons as columns, and prices with their units in words, as word processors set them."""

import pytest
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, SimpleDocTemplate, Table

from oeb_tariffs.reading import read_document
from pdf_pages import put, read_drawn, texts, width

PERIOD = "- effective for 12 months ending December 31, 2026"
ROWS = [
    ["For all gas consumed from:", "April 1 - Oct 31", "Nov 1 - Mar 31"],
    ["a) Monthly Fixed Charge", "$25.09", "$25.09"],
    ["b) Delivery Charge"],
    ["First 1,000 m³ per month", "17.4482 cents per m³", "22.6520 cents per m³"],
    ["All over 25,000 m³ per month", "5.6454 cents per m³", "15.8877 cents per m³"],
    [f"Rate Rider for REDA Recovery {PERIOD}", "$0.06 per month", "$0.06 per month"],
    [f"Rate Rider for WACC Recovery {PERIOD}", "(0.0559) cents per m³", "(0.0559) cents per m³"],
    ["c) Transportation Charge", "2.9161 cents per m³", "2.9161 cents per m³"],
]


@pytest.mark.parametrize("align", ["TOP", "MIDDLE", "BOTTOM"])
@pytest.mark.parametrize(
    ("font", "label", "price"), [("Times-Roman", 220, 130), ("Helvetica", 140, 130), ("Helvetica", 180, 95)]
)
def test_each_row_is_one_line(tmp_path, align, font, label, price):
    def cell(text, column):
        style = ParagraphStyle("cell", fontName=font, fontSize=10, leading=12, alignment=2 * bool(column))
        return Paragraph(text.replace("³", "<super>3</super>"), style)

    cells = [[cell(text, column) for column, text in enumerate([*row, "", ""][:3])] for row in ROWS]
    table = Table(cells, [label, price, price], style=[("VALIGN", (0, 0), (-1, -1), align)])
    SimpleDocTemplate(str(tmp_path / "a.pdf")).build([table])
    assert [line.cells for line in read_document(tmp_path / "a.pdf").lines] == ROWS


def test_evenly_spaced_rows_and_headings_stay_apart(tmp_path):
    rows = [
        ROWS[1],
        ["Delivery Charge"],
        ROWS[3],
        ROWS[4],
        ["Minimum Bill"],
        ["Shortfall", "3.6078 cents per m³"],
    ]

    def page(canvas):
        for index, row in enumerate(rows):
            for x, text in zip((72, 300, 450), row, strict=False):
                put(canvas, x, 500 - 12 * index, text)

    assert [line.cells for line in read_drawn(tmp_path, page).lines] == rows


def test_justified_prose_set_word_by_word_has_no_cells(tmp_path):
    sentence = "(1) Aggregated within Monthly Fixed Charge is the amount of one dollar"

    def page(canvas):
        put(canvas, 72, 700, "Other text on the page has its spaces drawn.")
        x = 72
        for index, word in enumerate(sentence.split()):
            put(canvas, x, 680, word)
            x += width(word) + (7 if index else 3)

    assert texts(read_drawn(tmp_path, page))[1] == sentence


def test_a_heading_to_the_left_of_the_rows_is_no_part_of_the_label_above_it(tmp_path):
    style = ParagraphStyle("cell", fontSize=10, leading=12)
    rows = [["First 100 m³", "9.0000 cents per m³"], ["All over 100 m³ per month", "8.0000 cents per m³"]]
    table = Table(rows, [300, 139], hAlign="LEFT")
    SimpleDocTemplate(str(tmp_path / "a.pdf")).build([table, Paragraph("December to March", style)])
    assert [line.cells for line in read_document(tmp_path / "a.pdf").lines] == [*rows, ["December to March"]]
