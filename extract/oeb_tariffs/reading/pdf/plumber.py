"""pdfplumber can name a glyph from the font's own tables where pdfium cannot."""

from dataclasses import replace
from io import BytesIO

import pypdfium2 as pdfium

from oeb_tariffs.reading.notation import UNKNOWN_GLYPH, plain_characters
from oeb_tariffs.reading.pdf.files import alone
from oeb_tariffs.reading.pdf.runs import Frame, Run

# In points: how near the two libraries must place a glyph for it to be the same one.
SAME_PLACE = 0.3

_Names = dict[tuple[int, int], list[tuple[float, str]]]


def with_glyphs_named(runs: list[Run], pdf: pdfium.PdfDocument, index: int, frame: Frame) -> list[Run]:
    """The runs, with pdfplumber's name for each unknown glyph that it knows."""
    try:
        names = _names(_unturned(pdf, index), frame)
    # pdfminer raises errors of every kind on a damaged font, and OCR is still to come.
    except Exception:
        return runs
    return [part for run in runs for part in (_named(run, names) if run.turn == frame.turn else [run])]


def _unturned(pdf: pdfium.PdfDocument, index: int) -> BytesIO:
    """One page, unencrypted and unturned, so that pdfplumber's coordinates are those of PDF space."""
    content = BytesIO()
    with alone(pdf, index) as copy:
        page = copy[0]
        page.set_rotation(0)
        page.set_mediabox(0, 0, *page.get_mediabox()[2:])
        copy.save(content)
    return content


def _names(content: BytesIO, frame: Frame) -> _Names:
    import pdfplumber

    names: _Names = {}
    with pdfplumber.open(content) as pdf:
        for glyph in pdf.pages[0].chars:
            left, baseline = frame.point(*glyph["matrix"][4:])
            names.setdefault((round(left), round(baseline)), []).append(
                (left, plain_characters(glyph["text"]))
            )
    return names


def _named(run: Run, names: _Names) -> list[Run]:
    if UNKNOWN_GLYPH not in run.text:
        return [run]
    text, starts = "", []
    for character, left in zip(run.text, run.starts, strict=True):
        name = _name_at(left, run.baseline, names) if character == UNKNOWN_GLYPH else character
        text += name
        starts += [left] * len(name)
    parts = replace(run, text=text, starts=starts).without(lambda character, *_: character.isspace())
    return [replace(part, spaced=True) if part.left > run.left else part for part in parts]


def _name_at(left: float, baseline: float, names: _Names) -> str:
    for x in (round(left - SAME_PLACE), round(left + SAME_PLACE)):
        for y in (round(baseline - SAME_PLACE), round(baseline + SAME_PLACE)):
            for at, name in names.get((x, y), ()):
                if abs(at - left) < SAME_PLACE and name:
                    return name
    return UNKNOWN_GLYPH
