"""Ways of drawing a figure that mislead a naive reader."""

import pytest

import pdf_pages
from pdf_pages import MAPPED_FONT, TABLE, put, read_drawn, table, texts, unicode_map, width


def read_raw(folder, *parts):
    return texts(pdf_pages.read_raw(folder, *parts))


@pytest.mark.parametrize(("right", "up", "times"), [(0, 0, 2), (0.3, 0, 2), (1, 0.4, 2), (0.25, 0.25, 4)])
def test_a_table_made_bold_by_overprinting(tmp_path, right, up, times):
    def page(canvas):
        for _ in range(times):
            table(canvas)
            canvas.translate(right, up)

    assert texts(read_drawn(tmp_path, page)) == TABLE


def test_each_glyph_overprinted_in_turn(tmp_path):
    def page(canvas):
        x = 72
        for character in "14.2200 Billing":
            put(canvas, x + 0.9, 500, character)
            x = put(canvas, x, 500, character)

    assert texts(read_drawn(tmp_path, page)) == ["14.2200 Billing"]


def test_glyphs_overprinted_within_one_string(tmp_path):
    steps = "".join(f"({c}){width(c, 1000) - 90:.0f}({c})90" for c in "14.2200")
    assert read_raw(tmp_path, f"BT /F 10 Tf 72 500 Td [{steps}] TJ ET".encode()) == ["14.2200"]


@pytest.mark.parametrize("figure", ["14.2200", "0.9659", "2,000.00"])
def test_padding_spaces_drawn_over_digits(tmp_path, figure):
    def page(canvas):
        put(canvas, 72, 500, "Delivery")
        x = put(canvas, 300, 500, figure[0])
        put(canvas, x - width(" " * 7) + 1, 500, " " * 7)
        put(canvas, x, 500, figure[1:])

    assert texts(read_drawn(tmp_path, page)) == [f"Delivery\t{figure}"]


def test_padding_inside_one_string(tmp_path):
    assert read_raw(tmp_path, b"BT /F 10 Tf 72 500 Td [(1)1112(     )278(4.2200)] TJ ET") == ["14.2200"]


def test_a_true_space_between_numbers_stays(tmp_path):
    document = read_drawn(tmp_path, lambda canvas: put(canvas, 72, 500, "Rate 1 4.2200"))
    assert texts(document) == ["Rate 1 4.2200"]


@pytest.mark.parametrize(
    ("mark", "size", "rise", "expected"),
    [
        ("1", 6, 4, "(1)"),
        ("3", 7, 2.5, "(3)"),
        ("12", 6, 3, "(12)"),
        ("(2)", 6, 4, "(2)"),
        ("1,2", 6, 4, "(1) (2)"),
        ("a", 6, 4, "(a)"),
        ("1", 10, 4, "(1)"),
        ("1", 6, 0, "(1)"),
    ],
)
def test_a_footnote_mark_on_a_figure(tmp_path, mark, size, rise, expected):
    def page(canvas):
        put(canvas, 72, 511, "The line above comes close, and runs past the mark")
        put(canvas, put(canvas, 72, 500, "Charge $2,000.00"), 500 + rise, mark, size)

    assert texts(read_drawn(tmp_path, page))[1:] == [f"Charge $2,000.00 {expected}"]


@pytest.mark.parametrize(
    ("gap", "rise", "size"),
    [(0, 4, 6), (0, 7, 6), (14, 3, 6), (14, 0, 10), (2, 0, 7), (0, 0, 10), (0, 11, 10)],
)
def test_the_three_of_cubic_metres(tmp_path, gap, rise, size):
    def page(canvas):
        put(canvas, 72, 500, "Delivery")
        put(canvas, 300 + width("8.1928 ¢/m") + gap, 500 + rise, "3", size)
        put(canvas, 300, 500, "8.1928 ¢/m")

    assert texts(read_drawn(tmp_path, page)) == ["Delivery\t8.1928 ¢/m³"]


def test_thousands_of_cubic_metres(tmp_path):
    def page(canvas):
        x = put(canvas, put(canvas, 72, 500, "$166.042/10"), 504, "3", 6)
        put(canvas, put(canvas, put(canvas, x, 500, "m"), 504, "3", 6), 500, " at Empress")

    assert texts(read_drawn(tmp_path, page)) == ["$166.042/10³m³ at Empress"]


@pytest.mark.parametrize("minus", "-−–—‐\xad")
def test_any_dash_is_a_minus(tmp_path, minus):
    content = b"BT /F 10 Tf 72 500 Td (Credit) Tj 200 0 Td (~0.4956) Tj ET"
    assert read_raw(tmp_path, content, MAPPED_FONT, [unicode_map({ord("~"): minus})]) == ["Credit\t-0.4956"]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({300: "(", 330: "3.0868", 375: ")"}, "(3.0868)"),
        ({300: "( 3.0868 )"}, "(3.0868)"),
        ({300: "$", 360: "20.00"}, "$20.00"),
        ({300: "$", 320: "(", 340: "0.77", 375: ")"}, "$(0.77)"),
        ({300: "– 0.4956"}, "-0.4956"),
        ({300: "-", 360: "0.4956"}, "-\t0.4956"),
    ],
)
def test_signs_set_apart(tmp_path, parts, expected):
    def page(canvas):
        for x, text in {72: "Rate 1", **parts}.items():
            put(canvas, x, 500, text)

    assert texts(read_drawn(tmp_path, page)) == [f"Rate 1\t{expected}"]


@pytest.mark.parametrize(
    ("drawn", "name", "expected"),
    [
        ("Transporta#on", "ti", "Transportation"),
        ("Transporta#on", "Ɵ", "Transportation"),
        ("Transporta#on", "\ue012", "Transporta\ufffdon"),
        ("Transporta#on", "\x01", "Transporta\ufffdon"),
        ("Transporta#on", "\u7400\u6900", "Transportation"),
        ("De#ciency", "ﬁ", "Deficiency"),
        ("E#ective", "ﬀ", "Effective"),
        ("Le#er", "tt", "Letter"),
    ],
)
def test_ligatures(tmp_path, drawn, name, expected):
    content = f"BT /F 10 Tf 72 500 Td ({drawn}) Tj 200 0 Td (5.4600) Tj ET".encode()
    assert read_raw(tmp_path, content, MAPPED_FONT, [unicode_map({ord("#"): name})]) == [
        f"{expected}\t5.4600"
    ]


def test_a_spelt_out_ligature_on_a_page_that_was_shrunk_to_fit(tmp_path):
    def page(canvas):
        canvas.beginForm("whole")
        x = put(canvas, 72, 500, "For the ")
        canvas.addLiteral("/Span <</ActualText (fi)>> BDC")
        x = put(canvas, x, 500, "#")
        canvas.addLiteral("EMC")
        put(canvas, x, 500, "rst 30")
        canvas.endForm()
        canvas.scale(0.8, 0.8)
        canvas.doForm("whole")

    assert texts(read_drawn(tmp_path, page)) == ["For the first 30"]


def test_letter_spaced_type_stays_whole(tmp_path):
    content = b"BT /F 10 Tf 2 Tc 72 500 Td (RATE NUMBER: 110) Tj ET"
    assert read_raw(tmp_path, content) == ["RATE NUMBER: 110"]
