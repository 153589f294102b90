"""A credit stays a credit, whatever the font calls its sign and however the sign is drawn."""

import pytest

from pdf_pages import MAPPED_FONT, doubted, read_raw, shown, texts, unicode_map, width

LABEL = shown(72, "Credit")
MISNAMED = [" ", "\xa0", "2", "\uf02d", "\x00", "í", "S"]


def one_string(text):
    return shown(300, text.replace("(", r"\(").replace(")", r"\)"))


def glyph_by_glyph(text):
    places = [300 + width(text[:index]) for index in range(len(text))]
    return b"".join(shown(x, "\\" * (glyph in "()") + glyph) for x, glyph in zip(places, text, strict=True))


def misnamed(folder, content, names):
    names = unicode_map({ord(glyph): name for glyph, name in names.items()})
    return doubted(read_raw(folder, LABEL + content, MAPPED_FONT, [names]))


def sign_with_the_words(text):
    cut = text.index("-") + 1
    return shown(300, text[:cut]) + shown(300 + width(text[:cut]), text[cut:])


@pytest.mark.parametrize("name", MISNAMED)
@pytest.mark.parametrize("draw", [one_string, glyph_by_glyph, sign_with_the_words])
def test_a_minus_under_any_name(tmp_path, name, draw):
    content = draw("-3.0868") + draw("of -0.5 each").replace(b" 500 ", b" 480 ")
    content += draw("-$25").replace(b" 500 ", b" 460 ") + draw("$-1.10").replace(b" 500 ", b" 440 ")
    assert misnamed(tmp_path, content, {"-": name}) == [
        (text, False) for text in ("Credit\t-3.0868", "of -0.5 each", "-$25", "$-1.10")
    ]


@pytest.mark.parametrize("names", ["  ", "\uf028\uf029", "11"])
@pytest.mark.parametrize("draw", [one_string, glyph_by_glyph])
def test_brackets_under_any_name(tmp_path, names, draw):
    assert misnamed(tmp_path, draw("(3.0868)"), dict(zip("()", names, strict=True))) == [
        ("Credit\t(3.0868)", False)
    ]


def test_a_dash_between_two_spaces_is_no_minus(tmp_path):
    assert misnamed(tmp_path, one_string("from 1.50 - 2.50"), {"-": " "})[0][0].endswith("- 2.50")


def test_a_point_called_a_space(tmp_path):
    assert misnamed(tmp_path, one_string("2,003.08"), {".": " ", ",": " "}) == [("Credit\t2,003.08", False)]


def test_a_space_called_a_minus(tmp_path):
    content = b"BT /F 10 Tf 300 500 Td ( 3.0868) Tj ET"
    assert misnamed(tmp_path, content, {" ": "-"}) == [("Credit\t3.0868", False)]


def test_other_ink_called_a_space_is_doubted(tmp_path):
    assert misnamed(tmp_path, one_string("#3.0868"), {"#": " "}) == [("Credit\t3.0868", True)]


@pytest.mark.parametrize(
    "minus",
    [
        b"295 502.4 4 0.8 re f",
        b"0.7 w 293 503 m 298.5 503 l S",
        b"q 4 0 0 0.8 295 502.4 cm BI /W 1/H 1/BPC 8/CS/G/F/AHx ID 00> EI Q",
    ],
)
def test_a_minus_that_is_a_drawing(tmp_path, minus):
    assert doubted(read_raw(tmp_path, LABEL + minus + shown(300, "3.0868"))) == [("Credit\t-3.0868", False)]


@pytest.mark.parametrize(
    "furniture",
    [
        b"298.5 495 m 298.5 512 l S 332 495 m 332 512 l S",
        b"150 503 m 297 503 l S",
        b"0.8 g 297 496 40 14 re f 0 g",
        b"293 503 m 293 505.5 296.5 505.5 296.5 503 c 296.5 500.5 293 500.5 293 503 c f",
        b"294 498.5 m 331 498.5 l S",
    ],
    ids=["walls", "leader", "shading", "bullet", "underline"],
)
def test_furniture_is_no_sign(tmp_path, furniture):
    assert doubted(read_raw(tmp_path, LABEL + furniture + shown(300, "3.0868"))) == [
        ("Credit\t3.0868", False)
    ]


def test_a_superscript_glyph_called_a_digit_is_a_mark(tmp_path):
    font = MAPPED_FONT.replace(b"/ToUnicode", b"/Encoding/WinAnsiEncoding/ToUnicode")
    content = shown(72, r"Charge $29.32\271 and 8.7763 per m\263")
    document = read_raw(tmp_path, content, font, [unicode_map({0o271: "1", 0o263: "3"})])
    assert texts(document) == ["Charge $29.32 (1) and 8.7763 per m³"]


def test_a_tilde_stays_a_tilde(tmp_path):
    assert texts(read_raw(tmp_path, shown(72, "about ~3.5 times"))) == ["about ~3.5 times"]
