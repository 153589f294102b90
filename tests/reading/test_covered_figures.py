"""A figure is read if it shows, however it is painted. What lies over one is read, or doubted."""

import pypdfium2 as pdfium
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader

from oeb_tariffs.reading import read_document
from pdf_pages import doubted, pdf_bytes, put, read_drawn, read_raw, shown, texts, width
from support import shared

OLD, NEW = "8.4196", "7.1928"
LABEL = shown(72, "Delivery")
ROW = LABEL + shown(300, OLD)
SURE, UNSURE = False, True
BLOT = "Delivery\t" + "\ufffd" * 6
HELVETICA = b"/Resources<</Font<</F 4 0 R>>>>"
SEVEN = b"300.4 506.9 m 305.2 506.9 l 305.2 506.1 l 302.4 500 l 301.4 500 l 304.2 506 l 300.4 506 l h f "


def form(content, box=b"0 0 612 792", entries=b""):
    return b"/Subtype/Form/BBox[%s]%s%s" % (box, HELVETICA, entries), content


@pytest.mark.parametrize(
    "paint",
    [
        b"1 Tr 0.3 w",
        b"2 Tr 1 g 0.3 w",
        b"2 Tr /Clear gs 0.3 w",
        b"0.7 g",
        b"/Half gs",
        b"/Pattern cs /Ramp scn",
    ],
)
def test_every_way_of_painting_a_glyph_is_read(tmp_path, paint):
    ramp = b"<</FunctionType 2/Domain[0 1]/C0[0 0 1]/C1[1 0 0]/N 1>>"
    resources = (
        b"/ExtGState<</Clear<</ca 0>>/Half<</ca 0.5>>>>/Pattern<</Ramp<</PatternType 2/Shading"
        b"<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 612 0]/Function%s>>>>>>" % ramp
    )
    document = read_raw(tmp_path, LABEL + paint + shown(300, OLD), resources=resources)
    assert doubted(document) == [(f"Delivery\t{OLD}", SURE)]


def test_text_that_is_the_window_on_a_fill_is_read(tmp_path):
    content = LABEL + b"q 7 Tr" + shown(300, OLD) + b"290 490 60 30 re f Q"
    assert doubted(read_raw(tmp_path, content)) == [(f"Delivery\t{OLD}", SURE)]


@pytest.mark.parametrize(("text", "doubt"), [("7", SURE), ("4", UNSURE)])
def test_unpainted_text_is_held_to_the_outline_under_it(tmp_path, text, doubt):
    document = read_raw(tmp_path, LABEL + SEVEN + b"3 Tr" + shown(300, text))
    assert doubted(document) == [(f"Delivery\t{text}", doubt)]


def test_a_figure_that_one_font_paints_and_another_spells(tmp_path):
    content = LABEL + b"/Span <</ActualText (8.4196)>> BDC q 3 Tr" + shown(300, OLD) + b"Q" + shown(300, OLD)
    assert doubted(read_raw(tmp_path, content + b"EMC")) == [(f"Delivery\t{OLD}", SURE)]


def test_the_outlined_bold_prices_of_a_real_pdf():
    lines = read_document(shared("cases/pdfs/outlined-bold.pdf")).lines
    for price in ("$0.2761 per", "$0.0675.", "$0.0179 per", "$0.0986 per", "August 2022\t$1.2291"):
        assert [line.doubt for line in lines if price in line.text] == [None]


@pytest.mark.parametrize(
    "hidden",
    [
        b"q 1 Tr 1 G" + shown(200, OLD) + b"Q",
        b"q /Faint gs" + shown(200, OLD) + b"Q",
        b"q /Lighten gs" + shown(200, OLD) + b"Q",
        b"/Off Do",
        b"q /Clear gs /On Do Q",
        b"q 0 0 9 9 re W n /On Do Q",
        b"q 0 0 m 612 0 l 612 792 l h W n" + shown(200, OLD) + b"Q",
        shown(200, OLD) + b"q 1 G 14 w 198 503 m 235 503 l S Q",
        shown(200, OLD) + b"q 1 g 190 503 m 190 530 245 530 245 503 c 245 480 190 480 190 503 c f Q",
    ],
    ids=range(9),
)
def test_what_leaves_blank_paper_is_left_out(tmp_path, hidden):
    resources = b"/XObject<</On 6 0 R/Off 7 0 R>>/ExtGState<</Clear<</ca 0>>/Faint<</ca 0.02>>"
    resources += b"/Lighten<</BM/Lighten>>>>/ColorSpace<<>>"
    forms = [form(shown(200, OLD)), form(shown(200, OLD), entries=b"/OC 9 0 R")]
    content = b"1 g 0 0 612 792 re f 0 g" + LABEL + hidden + shown(300, NEW)
    document = read_raw(tmp_path, content, streams=forms, resources=resources)
    assert doubted(document) == [(f"Delivery\t{NEW}", SURE)]


@pytest.mark.parametrize(
    "content",
    [
        ROW + b"298 497 36 12 re f",
        b"298 497 36 12 re f" + ROW,
        ROW + b"0.8 g 298 497 36 12 re f",
        ROW + b"12 w 298 503 m 334 503 l S",
        ROW + b"q 36 0 0 12 298 497 cm BI /W 1/H 1/BPC 8/CS/G/F/AHx ID 00> EI Q",
    ],
    ids=range(5),
)
def test_a_blotted_figure_is_illegible(tmp_path, content):
    assert doubted(read_raw(tmp_path, content)) == [(BLOT, UNSURE)]


@pytest.mark.parametrize(
    "content",
    [
        ROW + b"1 g 319.5 497 20 12 re f",
        ROW + b"298 502 36 4 re f",
        ROW + b"1 0 0 RG 298 498 m 334 509 l S",
        ROW + shown(300, NEW),
        ROW + shown(301, NEW, 503),
        ROW + shown(299, "XXXXX"),
        LABEL + b"0 0 319.5 792 re W n" + shown(300, OLD),
        LABEL + shown(592.5, OLD),
        LABEL + shown(300, "-" + OLD) + b"1 g 295 497 8.4 12 re f",
    ],
    ids=range(9),
)
def test_a_figure_that_is_cut_crossed_or_overprinted_is_doubted(tmp_path, content):
    priced = [line for line in read_raw(tmp_path, content).lines if "8" in line.text or "\ufffd" in line.text]
    assert priced
    assert all(line.doubt for line in priced)


def test_a_picture_of_another_price_over_the_old_one(tmp_path):
    def page(canvas):
        put(canvas, 72, 500, "Delivery")
        put(canvas, 300, 500, OLD)
        new = pdfium.PdfDocument(pdf_bytes(lambda other: put(other, 3, 4, NEW), size=(40, 14)))
        canvas.drawImage(ImageReader(new[0].render(scale=4).to_pil()), 297, 496, 40, 14)

    assert doubted(read_drawn(tmp_path, page)) == [(BLOT, UNSURE)]


def test_a_small_picture_in_a_row_of_prices_is_doubted(tmp_path):
    def page(canvas):
        put(canvas, 72, 500, "Rate 1")
        canvas.drawImage(ImageReader(Image.effect_noise((30, 9), 90)), 200, 499, 30, 9)
        put(canvas, 300, 500, OLD)

    assert doubted(read_drawn(tmp_path, page)) == [(f"Rate 1\t{OLD}", UNSURE)]


def annotated(folder, entries, look=None, content=ROW, rect=b"298 497 336 509", page=b""):
    streams = [form(look, b"0 0 38 12")] if look else []
    entries += b"/AP<</N 6 0 R>>" * bool(look)
    page += b"/Annots[<</Type/Annot/Rect[%s]%s>>]" % (rect, entries)
    return read_raw(folder, content, streams=streams, page=page)


WHITED = b"1 g 0 0 38 12 re f 0 g" + shown(2, NEW, 3)
FIELD = b"/Subtype/Widget/FT/Tx/T(price)/DA(/F 10 Tf 0 g)"


@pytest.mark.parametrize("page", [b"", b"/Rotate 90", b"/CropBox[50 100 500 700]"])
@pytest.mark.parametrize("kind", [b"/Subtype/FreeText", b"/Subtype/Stamp", FIELD + b"/V(%s)" % NEW.encode()])
def test_what_is_laid_over_a_price_is_read_and_doubted(tmp_path, kind, page):
    assert doubted(annotated(tmp_path, kind, WHITED, page=page)) == [(f"Delivery\t{NEW}", UNSURE)]


@pytest.mark.parametrize(
    ("entries", "look"),
    [
        (b"/Subtype/Square/IC[0 0 0]/C[0 0 0]", None),
        (b"/Subtype/Square/IC[1 1 1]/C[1 1 1]", None),
        (b"/Subtype/Highlight/C[0 0 0]/QuadPoints[298 509 336 509 298 497 336 497]", None),
        (b"/Subtype/Ink/C[0 0 0]/BS<</W 12>>/InkList[[298 503 336 503]]", None),
        (b"/Subtype/Stamp", b"0 0 38 12 re f"),
    ],
)
def test_an_annotation_that_blots_a_price(tmp_path, entries, look):
    assert doubted(annotated(tmp_path, entries, look)) == [(BLOT, UNSURE)]


@pytest.mark.parametrize(
    ("entries", "look"),
    [
        (b"/Subtype/FreeText/Contents(7.1928)/DA(/F 10 Tf 0 g)", None),
        (b"/Subtype/FreeText", shown(2, NEW, 3)),
        (b"/Subtype/Redact/IC[0 0 0]", None),
        (FIELD + b"/V(7.1928)", None),
    ],
)
def test_an_annotation_whose_look_is_open_is_doubted(tmp_path, entries, look):
    assert all(line.doubt for line in annotated(tmp_path, entries, look).lines)


@pytest.mark.parametrize(
    ("entries", "look"),
    [
        (b"/Subtype/Highlight/C[1 1 0]/QuadPoints[298 509 336 509 298 497 336 497]", None),
        (b"/Subtype/Underline/C[1 0 0]/QuadPoints[298 509 336 509 298 497 336 497]", None),
        (b"/Subtype/Square/C[1 0 0]", None),
        (b"/Subtype/Link/Border[0 0 1]", None),
        (b"/Subtype/Stamp/F 2", WHITED),
        (b"/Subtype/Stamp/F 32", WHITED),
        (FIELD, None),
    ],
)
def test_an_annotation_that_hides_nothing_raises_no_doubt(tmp_path, entries, look):
    assert doubted(annotated(tmp_path, entries, look)) == [(f"Delivery\t{OLD}", SURE)]


@pytest.mark.parametrize(("value", "doubt"), [(b"7.1928", SURE), (b"9.5", UNSURE)])
def test_a_price_in_a_form_field_is_read(tmp_path, value, doubt):
    document = annotated(tmp_path, FIELD + b"/V(%s)" % value, WHITED, LABEL)
    assert doubted(document) == [(f"Delivery\t{NEW}", doubt)]


def test_a_minus_added_by_a_note(tmp_path):
    document = annotated(tmp_path, b"/Subtype/FreeText", shown(34, "-", 3), rect=b"262 497 300 509")
    assert doubted(document) == [(f"Delivery\t-{OLD}", UNSURE)]


def test_a_slanted_stamp_across_a_price(tmp_path):
    document = annotated(tmp_path, b"/Subtype/Stamp", b".94 .34 -.34 .94 4 0 cm" + shown(0, NEW, 0))
    assert doubted(document) == [(f"Delivery\t{OLD}", UNSURE)]


def test_a_comment_in_the_margin_joins_no_row(tmp_path):
    document = annotated(tmp_path, b"/Subtype/FreeText", shown(2, "seen", 3), rect=b"500 497 538 509")
    assert doubted(document) == [(f"Delivery\t{OLD}", SURE), ("seen", SURE)]


def test_a_note_on_a_page_with_a_hidden_layer(tmp_path):
    content = ROW + b"/OC /Off BDC" + shown(72, "An old heading", 600) + b"EMC"
    document = annotated(tmp_path, b"/Subtype/FreeText", WHITED, content)
    assert [(text[:8], doubt) for text, doubt in doubted(document)] == [("Delivery", UNSURE)]


def test_a_price_whited_out_in_the_middle_of_a_string(tmp_path):
    x = 72 + width("The fee is ")
    content = shown(72, f"The fee is {OLD} a month") + b"1 g %.2f 497 31 12 re f 0 g" % x + shown(x, NEW)
    assert texts(read_raw(tmp_path, content)) == [f"The fee is {NEW} a month"]
