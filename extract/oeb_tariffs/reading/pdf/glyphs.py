"""A page's glyphs from pdfium, as runs."""

import ctypes
import math
import re
from collections import Counter
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import UNKNOWN_GLYPH
from oeb_tariffs.reading.pdf.runs import Frame, Paint, Run

# Text further than this from the horizontal and the vertical is a watermark.
MAX_SLANT_DEGREES = 10
# In ems: the gap that a run may hold inside one text object (letter spacing) and between two.
LETTER_SPACING = 0.5
KERNING = 0.08
BASELINE_DRIFT = 0.05
# A glyph that starts less than this many ems after the last is printed over it.
MIN_ADVANCE = 0.12
TURN_SAMPLES = 200
# Figures that touch may be two cells, if the first was drawn as a string of at least this many glyphs.
CELL_GLYPHS = 3
_FIGURE_SEAM = re.compile(r"[\d)][\d($]")

# pdfium gives this code to a hyphen that ends a line.
_LINE_END_HYPHEN = 2
_UNINKED_MODES = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_STROKED_MODES = (raw.FPDF_TEXTRENDERMODE_STROKE, raw.FPDF_TEXTRENDERMODE_FILL_STROKE)
# Returns a plain address, which can be compared and costs a fraction of a pointer object.
_object_address = ctypes.cast(
    raw.FPDFText_GetTextObject, ctypes.CFUNCTYPE(ctypes.c_void_p, raw.FPDF_TEXTPAGE, ctypes.c_int)
)


class _Style(NamedTuple):
    size: float
    turn: int | None
    paint: Paint


def main_turn(text: pdfium.PdfTextPage) -> int | None:
    """The quarter turns clockwise that set most of a page's text upright."""
    count = text.count_chars()
    turns = Counter(
        _style(text.raw, index, handle).turn
        for index in range(0, count, count // TURN_SAMPLES + 1)
        if (handle := _object_address(text.raw, index))
    )
    del turns[None]
    return turns.most_common(1)[0][0] if turns else None


def read_runs(text: pdfium.PdfTextPage, crop: Box, *, trust_codes: bool = False) -> list[Run]:
    """Every run, hidden ones too. `trust_codes` takes an unmapped glyph's code for its character."""
    page = text.raw
    frames = [Frame(crop, turn) for turn in range(4)]
    x, y, bounds = ctypes.c_double(), ctypes.c_double(), raw.FS_RECTF()
    runs: list[Run] = []
    run: Run | None = None
    style, object_start, spaced = _Style(0, None, Paint()), 0, False
    for index in range(text.count_chars()):
        character = _character(page, index, trust_codes)
        if character.isspace():
            run, spaced = None, spaced or not raw.FPDFText_IsGenerated(page, index)
            continue
        handle = _object_address(page, index)
        same_object = handle == style.paint.handle
        if handle and not same_object:
            if (
                run is not None
                and index - object_start >= CELL_GLYPHS
                and _FIGURE_SEAM.fullmatch(run.text[-1] + character)
            ):
                run = None
            style, object_start = _style(page, index, handle), index
        if not handle or style.turn is None:
            continue
        raw.FPDFText_GetCharOrigin(page, index, x, y)
        raw.FPDFText_GetLooseCharBox(page, index, bounds)
        frame = frames[style.turn]
        left, baseline = frame.point(x.value, y.value)
        right = frame.point(
            *((bounds.right, bounds.top) if style.turn < 2 else (bounds.left, bounds.bottom))
        )[0]
        if run is not None and _continues(run, style, left, baseline, same_object):
            run.text += character
            run.starts.append(left)
            run.right = right
        else:
            run = Run(character, [left], right, baseline, style.size, style.turn, spaced, style.paint)
            runs.append(run)
        spaced = False
    return runs


def _character(page: object, index: int, trust_codes: bool) -> str:
    code = raw.FPDFText_GetUnicode(page, index)
    if code == _LINE_END_HYPHEN and raw.FPDFText_IsHyphen(page, index):
        return "-"
    if not 0 < code < 0xD800 and not 0xDFFF < code < 0xFFFE:
        return UNKNOWN_GLYPH
    if not trust_codes and raw.FPDFText_HasUnicodeMapError(page, index):
        return UNKNOWN_GLYPH
    return chr(code)


def _continues(run: Run, style: _Style, left: float, baseline: float, same_object: bool) -> bool:
    advance = left - run.starts[-1]
    if same_object:
        # The letters of a ligature share one origin.
        ahead = advance == 0 or advance > MIN_ADVANCE * run.size
        return ahead and left - run.right < LETTER_SPACING * run.size
    return (
        advance > MIN_ADVANCE * run.size
        and left - run.right < KERNING * run.size
        and abs(baseline - run.baseline) < BASELINE_DRIFT * run.size
        and (style.size, style.turn, style.paint[1:]) == (run.size, run.turn, run.paint[1:])
    )


def _style(page: object, index: int, handle: int) -> _Style:
    matrix = raw.FS_MATRIX()
    raw.FPDFText_GetMatrix(page, index, matrix)
    nominal = raw.FPDFText_GetFontSize(page, index)
    size = abs(nominal * (matrix.a * matrix.d - matrix.b * matrix.c)) / (math.hypot(matrix.a, matrix.b) or 1)
    degrees = math.degrees(math.atan2(matrix.b * nominal, matrix.a * nominal))
    square = size > 0 and abs((degrees + 45) % 90 - 45) <= MAX_SLANT_DEGREES
    return _Style(size, round(degrees / 90) % 4 if square else None, _paint(page, index, handle))


def _paint(page: object, index: int, handle: int) -> Paint:
    mode = raw.FPDFTextObj_GetTextRenderMode(ctypes.cast(handle, raw.FPDF_PAGEOBJECT))
    red, green, blue, alpha = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(255)
    read_colour = raw.FPDFText_GetStrokeColor if mode in _STROKED_MODES else raw.FPDFText_GetFillColor
    read_colour(page, index, red, green, blue, alpha)
    return Paint(handle, (red.value, green.value, blue.value), alpha.value > 0 and mode not in _UNINKED_MODES)
