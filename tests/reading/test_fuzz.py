"""Whatever comes in, the readers give well-formed lines or a clear refusal."""

import random
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.reading.limits import MAX_LINE_CHARACTERS
from oeb_tariffs.reading.pdf.files import PdfFile
from oeb_tariffs.reading.pdf.layout import lay_out
from oeb_tariffs.reading.pdf.page import read_page
from oeb_tariffs.reading.pdf.runs import Frame, Run
from oeb_tariffs.reading.text import read_lines
from pdf_pages import pdf_bytes, table

SCRAPS = [
    *"*_$\\<>|-()[]{}^~&#³¹3m1.,/¢ \t\n\f\xa0\u200b",
    *["**", "   ", "<sup>", "</sup>", "<b>", "<td>", "<s>", "10", "\\text{", "---", "&#9;", "&#10;", "Tab 1"],
]


def assert_well_formed(lines):
    for line in lines:
        assert line.text.strip()
        assert not set(line.text) & set("\n\f\xa0")
        if line.words:
            assert [line.text[word.start : word.end] for word in line.words] == line.text.split()


@given(st.lists(st.sampled_from(SCRAPS), max_size=40).map("".join) | st.text())
def test_any_text(text):
    assert_well_formed(read_lines(text))


@st.composite
def runs(draw):
    text = draw(st.sampled_from(["m", "3", "10", "$", "(", ")", "1.25", "a", "Tab", "\u200b", "RATE:", "-"]))
    left, baseline = draw(st.integers(0, 60)), draw(st.integers(0, 30))
    size = draw(st.sampled_from([4, 7, 10, 18]))
    starts = [left + size / 2 * index for index in range(len(text))]
    return Run(text, starts, starts[-1] + size / 2, baseline, size, draw(st.sampled_from([0, 0, 0, 1])))


@given(st.lists(runs(), max_size=25))
def test_any_arrangement_of_glyphs(scattered):
    assert_well_formed(lay_out(scattered, Frame((0, 0, 612, 792), 0), [], 1)[0])


def test_damaged_pdfs(monkeypatch):
    monkeypatch.setattr("oeb_tariffs.reading.ocr.obstacle", lambda: "OCR is off.")
    sound, chance, read = pdf_bytes(table, pageCompression=0), random.Random(5), 0
    for _ in range(300):
        damaged = bytearray(sound)
        for _ in range(4):
            damaged[chance.randrange(len(damaged))] = chance.choice(b"0123456789-. /()<>[]\x00\xff")
        with suppress(UnreadableFileError):
            file = PdfFile(Path("a.pdf"), None, bytes(damaged), lambda text: True)
            assert_well_formed(read_page(file, 1).lines)
            read += 1
    assert read > 100


@pytest.mark.parametrize(
    "scrap", ["1", "1,", " ", "*", "**a ", "$a", "<s>", "<a b=", "( ", "m 3", "|", "_a "]
)
def test_the_longest_line_allowed_is_read(scrap):
    """A pattern that backtracked badly would never come back from this."""
    (line,) = read_lines("Rate  " + scrap * (MAX_LINE_CHARACTERS // len(scrap)) + "   end")
    assert line.text.startswith("Rate")
    assert line.text.endswith("end")
