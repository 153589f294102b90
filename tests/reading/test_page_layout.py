"""Rows, cells, turned pages and stamps."""

import pypdfium2 as pdfium
import pytest
from PIL import ImageOps

from oeb_tariffs.reading import read_document
from oeb_tariffs.reading.images import render_pages
from pdf_pages import TABLE, put, read_drawn, table, texts, turned, width, write_pdf

STAMP = ["Filed: 2012-09-10", "EB-2012-0352", "Exhibit Q4-3", "Tab 4", "Schedule 7", "Page 3 of 12"]


def sideways(degrees, draw=table):
    def page(canvas):
        canvas.translate(306, 396)
        canvas.rotate(degrees)
        canvas.translate(-306, -396)
        draw(canvas)

    return page


def stamp(canvas, x=500, top=760):
    for index, text in enumerate(STAMP):
        put(canvas, x, top - 11 * index, text, size=9)


@pytest.mark.parametrize(("content", "rotate"), [(0, 90), (90, 90), (90, 0), (270, 0), (180, 0), (90, 270)])
def test_turned_pages_read_and_render_as_upright(tmp_path, content, rotate):
    path = turned(write_pdf(tmp_path, sideways(content)), rotate)
    document = read_document(path)
    assert texts(document) == TABLE
    ((_, image),) = render_pages(path, [1], scale=2)
    left, top, right, bottom = (edge / 2 for edge in ImageOps.invert(image).getbbox())
    assert document.lines[0].box()[:3] == pytest.approx((left, top, right), abs=2)
    assert document.lines[-1].box()[3] == pytest.approx(bottom, abs=2)


def test_boxes_are_measured_from_the_cropped_page(tmp_path):
    path = write_pdf(tmp_path, table)
    pdf = pdfium.PdfDocument(path.read_bytes())
    pdf[0].set_cropbox(50, 100, 500, 600)
    pdf.save(path)
    assert read_document(path).lines[0].box() == pytest.approx((22, 92, 400, 102), abs=0.5)


def test_an_upright_heading_over_a_sideways_table(tmp_path):
    def page(canvas):
        put(canvas, 72, 760, "Rider C")
        sideways(90)(canvas)

    assert texts(read_drawn(tmp_path, page)) == ["Rider C", *TABLE]


def test_a_table_drawn_column_by_column(tmp_path):
    def page(canvas):
        for column in (1, 0):
            for index, row in reversed(list(enumerate(TABLE))):
                put(canvas, 72 + 300 * column, 500 - 12 * index, row.split("\t")[column])

    assert texts(read_drawn(tmp_path, page)) == TABLE


def test_a_title_box_is_one_line(tmp_path):
    def page(canvas):
        put(canvas, 60, 752, "RATE NUMBER:", size=7)
        put(canvas, 150, 735, "110", size=18)
        put(canvas, 350, 738, "LARGE VOLUME SERVICE", size=13)
        put(canvas, 60, 715, "APPLICABILITY:")

    assert texts(read_drawn(tmp_path, page)) == ["RATE NUMBER:\t110\tLARGE VOLUME SERVICE", "APPLICABILITY:"]


def test_a_value_centred_beside_a_wrapped_label(tmp_path):
    def page(canvas):
        for top, value in ((500, "10.7186"), (476, "10.6962")):
            put(canvas, 72, top, "Gas Supply Charge")
            put(canvas, 72, top - 12, "per cubic metre")
            put(canvas, 400, top - 6, value)

    assert texts(read_drawn(tmp_path, page)) == [
        "Gas Supply Charge\t10.7186",
        "per cubic metre",
        "Gas Supply Charge\t10.6962",
        "per cubic metre",
    ]


@pytest.mark.parametrize("gap", [0.2, 1.5, 3])
def test_close_columns_in_small_type(tmp_path, gap):
    cells = ["Next 1050", "656,613", "5.2853", "34,704", "(0.0072)"]

    def page(canvas):
        x = put(canvas, 72, 500, cells[0], size=5) + 10
        for cell in cells[1:]:
            x = put(canvas, x, 500, cell, size=5) + gap

    assert read_drawn(tmp_path, page).lines[0].cells == cells


def test_a_vertical_rule_parts_cells(tmp_path):
    def page(canvas):
        x = put(canvas, 72, 500, "Sales Service")
        canvas.line(x + 1.5, 490, x + 1.5, 515)
        put(canvas, x + 3, 500, "Western Service")

    assert texts(read_drawn(tmp_path, page)) == ["Sales Service\tWestern Service"]


def test_justified_prose_has_no_cells(tmp_path):
    sentence = "the fee for each new account is $25.00"
    document = read_drawn(tmp_path, lambda canvas: canvas.drawString(72, 500, sentence, wordSpace=11))
    assert texts(document) == [sentence]


def test_blank_cells_leave_values_under_their_columns_across_a_page_break(tmp_path):
    def row(*cells):
        def page(canvas):
            for right, cell in zip((150, 300, 400, 500), cells, strict=True):
                put(canvas, right - width(cell), 500, cell)

        return page

    document = read_drawn(
        tmp_path, row("Class", "Sales", "Western", "Ontario"), row("Commodity", "(1.0873)", "", "0.0470")
    )
    heading, values = (
        {line.text[w.start : w.end]: round(w.right) for w in line.words} for line in document.lines
    )
    assert (values["(1.0873)"], values["0.0470"]) == (heading["Sales"], heading["Ontario"])


def on_the_rows(canvas):
    for index, text in enumerate(STAMP):
        put(canvas, 500, 740 - 16 * index, text)


def up_the_margin(canvas):
    canvas.translate(520, 600)
    canvas.rotate(90)
    stamp(canvas, 0, 0)


@pytest.mark.parametrize(
    "draw", [stamp, on_the_rows, up_the_margin, lambda canvas: put(canvas, 72, 770, ", ".join(STAMP))]
)
def test_a_stamp_is_metadata(tmp_path, draw):
    document = read_drawn(tmp_path, lambda canvas: (table(canvas, top=740), draw(canvas)))
    assert texts(document) == TABLE
    assert document.stamps == (", ".join(STAMP),)


def test_an_upright_stamp_on_a_sideways_table(tmp_path):
    document = read_drawn(tmp_path, lambda canvas: (stamp(canvas), sideways(90)(canvas)))
    assert (texts(document), document.stamps) == (TABLE, (", ".join(STAMP),))


def test_a_docket_heading_under_a_stamp_stays_with_its_table(tmp_path):
    def page(canvas):
        stamp(canvas)
        put(canvas, 300, 694, "EB-2012-0238", size=9)
        put(canvas, 500, 694, "EB-2012-0352", size=9)

    assert texts(read_drawn(tmp_path, page)) == ["EB-2012-0238\tEB-2012-0352"]


def test_a_footer_box_and_a_cross_reference_are_no_stamps(tmp_path):
    def page(canvas):
        put(canvas, 250, 400, "Exhibit B, Tab 6, Schedule 2")
        put(canvas, 500, 52, "EB-2012-0352")
        put(canvas, 500, 40, "Page 1 of 2")

    document = read_drawn(tmp_path, page)
    assert (len(document.lines), document.stamps) == (3, ())


def test_pages_that_do_not_matter_are_read_without_positions(tmp_path):
    path = write_pdf(
        tmp_path, lambda canvas: (stamp(canvas), put(canvas, 72, 600, "A covering letter")), table
    )
    document = read_document(path, detailed=lambda text: "Customer Charge" in text)
    assert texts(document) == ["A covering letter", *TABLE]
    assert [bool(line.words) for line in document.lines] == [False, True, True, True, True]
    assert document.stamps == (", ".join(STAMP),)


def test_fixed_pitch_words_drawn_one_by_one_are_one_cell(tmp_path):
    def page(canvas):
        put(canvas, 72, 700, "Other text on the page has its spaces drawn.", font="Courier")
        x = 72
        for word in ("Rate", "for", "16", "hours"):
            x = put(canvas, x, 680, word, font="Courier") + width(" ", font="Courier")
        put(canvas, 400, 680, "$0.50", font="Courier")

    assert texts(read_drawn(tmp_path, page))[1] == "Rate for 16 hours\t$0.50"


def test_a_raised_three_set_apart_in_a_thousand_cubic_metres_is_the_unit(tmp_path):
    def page(canvas):
        x = put(canvas, 72, 700, "Firm $/10", font="Courier")
        x = put(canvas, x + 6, 704, "3", size=7, font="Courier")
        put(canvas, x + 6, 700, "m³", font="Courier")

    assert texts(read_drawn(tmp_path, page)) == ["Firm $/10³m³"]
