"""A page's glyphs from pdfium, as runs."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import compress
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import UNKNOWN_GLYPH
from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.artwork import Contents
from oeb_tariffs.reading.pdf.runs import Frame, Paint, Run

# Text further than this from the horizontal and the vertical is a watermark.
MAX_SLANT_DEGREES = 10
# In ems: the gap that a run may hold inside one text object (letter spacing) and between two.
LETTER_SPACING = 0.5
KERNING = 0.08
BASELINE_DRIFT = 0.05
# A glyph that starts less than this many ems after the last is printed over it.
MIN_ADVANCE = 0.12
SAME_POINT = 0.001
TURN_SAMPLES = 60
# Figures that touch may be two cells, if the first was drawn as a string of at least this many glyphs.
CELL_GLYPHS = 3

_FIGURE_SEAM = re.compile(r"[\d)][\d($]")
# pdfium gives this code to a hyphen that ends a line.
_LINE_END_HYPHEN = 2
_UNINKED_MODES = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_STROKED_MODES = (raw.FPDF_TEXTRENDERMODE_STROKE, raw.FPDF_TEXTRENDERMODE_FILL_STROKE)


class _Style(NamedTuple):
    size: float
    turn: int
    paint: Paint


def main_turn(text: pdfium.PdfTextPage) -> int | None:
    """The quarter turns clockwise that set most of a page's text upright."""
    count = text.count_chars()
    sample = range(0, count, count // TURN_SAMPLES + 1)
    objects = calls.returned(calls.text_object, text.raw, sample)
    styles = _styles(text.raw, objects, sample)
    turns = Counter(style.turn for handle in objects if (style := styles.get(handle)))
    return turns.most_common(1)[0][0] if turns else None


def read_runs(text: pdfium.PdfTextPage, contents: Contents, crop: Box, *, trust_codes: bool) -> list[Run]:
    """Every run, hidden ones too. `trust_codes` takes an unmapped glyph's code for its character."""
    page, indexes = text.raw, range(text.count_chars())
    objects = calls.returned(calls.text_object, page, indexes)
    styles = _styles(page, objects, indexes)
    xs, ys, far_edges = _positions(page, objects, contents)
    frames = [Frame(crop, turn) for turn in range(4)]
    runs: list[Run] = []
    run: Run | None = None
    spaced = False
    for index, character in enumerate(_characters(page, indexes, trust_codes)):
        if character.isspace():
            run, spaced = None, spaced or not raw.FPDFText_IsGenerated(page, index)
            continue
        handle = objects[index]
        if (style := styles.get(handle)) is None:
            continue
        size, turn, paint = style
        left, baseline = frames[turn].point(xs[index], ys[index])
        edge = far_edges[turn][index] - crop[turn]
        right = edge if turn < 2 else -edge
        if run is not None and _continues(run, character, handle, style, left, baseline):
            run.text += character
            run.starts.append(left)
            run.objects.append(handle)
            run.right = right
        else:
            run = Run(character, [left], right, baseline, size, turn, spaced, paint, [handle])
            runs.append(run)
        spaced = False
    return runs


def _positions(
    page: Any, objects: list[int], contents: Contents
) -> tuple[Sequence[float], Sequence[float], list[Sequence[float]]]:
    """Each glyph's origin in PDF space, and the edge at which it ends for each way that text may run."""
    indexes = range(len(objects))
    xs, ys = calls.written(calls.origin, page, indexes, "d", 2)
    lefts, tops, rights, bottoms = calls.written(calls.loose_box, page, indexes, "f", 4)
    for index, form in _left_in_form_space(page, objects, xs, ys, contents):
        xs[index], ys[index] = form.on_point(xs[index], ys[index])
        bounds = form.on_rect(lefts[index], bottoms[index], rights[index], tops[index])
        lefts[index], bottoms[index], rights[index], tops[index] = bounds
    return xs, ys, [rights, tops, lefts, bottoms]


def _left_in_form_space(
    page: Any, objects: list[int], xs: Sequence[float], ys: Sequence[float], contents: Contents
) -> Iterator[tuple[int, pdfium.PdfMatrix]]:
    """pdfium forgets a form's matrix when it spells out a ligature, and leaves it at its object's origin."""
    forms = {handle: form for handle, (_, form) in contents.text.items() if form}
    inside = [index for index, handle in enumerate(objects) if handle in forms] if forms else []
    own = raw.FS_MATRIX()
    for index, x, y in zip(inside, *calls.written(calls.matrix, page, inside, "f", 6)[4:], strict=True):
        if math.dist((x, y), (xs[index], ys[index])) > SAME_POINT:
            raw.FPDFPageObj_GetMatrix(calls.pointer(objects[index]), own)
            if math.dist((own.e, own.f), (xs[index], ys[index])) < SAME_POINT:
                yield index, forms[objects[index]]


def _characters(page: Any, indexes: range, trust_codes: bool) -> list[str]:
    codes = calls.returned(calls.code, page, indexes)
    characters = [
        chr(code) if 0 < code < 0xD800 or 0xDFFF < code < 0xFFFE else UNKNOWN_GLYPH for code in codes
    ]
    unmapped = [] if trust_codes else calls.returned(calls.is_unmapped, page, indexes)
    for index in compress(indexes, unmapped):
        characters[index] = UNKNOWN_GLYPH
    for index, code in enumerate(codes):
        if code == _LINE_END_HYPHEN and raw.FPDFText_IsHyphen(page, index):
            characters[index] = "-"
    return characters


def _continues(run: Run, character: str, handle: int, style: _Style, left: float, baseline: float) -> bool:
    size, last = run.size, run.objects[-1]
    advance = left - run.starts[-1]
    if handle == last:
        # The letters of a ligature share one origin.
        return (advance == 0 or advance > MIN_ADVANCE * size) and left - run.right < LETTER_SPACING * size
    return (
        advance > MIN_ADVANCE * size
        and left - run.right < KERNING * size
        and abs(baseline - run.baseline) < BASELINE_DRIFT * size
        and style == (size, run.turn, run.paint)
        and not (run.objects.count(last) >= CELL_GLYPHS and _FIGURE_SEAM.fullmatch(run.text[-1] + character))
    )


def _styles(page: Any, objects: list[int], indexes: Sequence[int]) -> dict[int, _Style | None]:
    """The style of each text object, read from one of its glyphs."""
    glyphs = {handle: index for handle, index in zip(objects, indexes, strict=True) if handle}
    one_each = list(glyphs.values())
    columns = (
        *calls.written(calls.matrix, page, one_each, "f", 6)[:4],
        calls.returned(calls.font_size, page, one_each),
        map(calls.render_mode, glyphs),
        *calls.written(calls.fill_colour, page, one_each, "I", 4),
    )
    return dict(zip(glyphs, map(_style, *columns), strict=True))


@lru_cache(maxsize=1024)
def _style(a: float, b: float, c: float, d: float, nominal: float, mode: int, *fill: int) -> _Style | None:
    size = abs(nominal * (a * d - b * c)) / (math.hypot(a, b) or 1)
    degrees = math.degrees(math.atan2(b * nominal, a * nominal))
    if not 0 < size < math.inf or abs((degrees + 45) % 90 - 45) > MAX_SLANT_DEGREES:
        return None
    red, green, blue, alpha = fill
    # Outlined letters show whatever fills them.
    paint = (
        Paint()
        if mode in _STROKED_MODES
        else Paint((red, green, blue), alpha > 0 and mode not in _UNINKED_MODES)
    )
    return _Style(size, round(degrees / 90) % 4, paint)
