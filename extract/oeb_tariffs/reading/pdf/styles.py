"""The size, direction and paint of each text object."""

import ctypes
import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from statistics import median
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.notation import UNKNOWN_GLYPH
from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.runs import WHITE, Paint, alike

# Text further than this from the horizontal and the vertical is a watermark.
MAX_SLANT_DEGREES = 10
TURN_SAMPLES = 60
OPAQUE = 255
# Between these ratios of measured to stated size, a Type 3 font is taken at its word.
TRUE_SIZE = (0.8, 1.25)
MIN_SCALE = 0.3

_UNFILLED = (
    raw.FPDF_TEXTRENDERMODE_STROKE,
    raw.FPDF_TEXTRENDERMODE_INVISIBLE,
    raw.FPDF_TEXTRENDERMODE_STROKE_CLIP,
    raw.FPDF_TEXTRENDERMODE_CLIP,
)
_STROKED = (
    raw.FPDF_TEXTRENDERMODE_STROKE,
    raw.FPDF_TEXTRENDERMODE_FILL_STROKE,
    raw.FPDF_TEXTRENDERMODE_STROKE_CLIP,
    raw.FPDF_TEXTRENDERMODE_FILL_STROKE_CLIP,
)
# In ems: the glyphs whose width differs least from one typeface to another.
_WIDTHS = {
    **dict.fromkeys("0123456789bdghnopqu$" + UNKNOWN_GLYPH, 0.54),
    **dict.fromkeys("acekvxy", 0.5),
    **dict.fromkeys("ABCDEGHKNOQRUVXY", 0.71),
}


class Style(NamedTuple):
    size: float
    turn: int
    paint: Paint


def main_turn(text: pdfium.PdfTextPage) -> int | None:
    """The quarter turns clockwise that set most of a page's text upright."""
    count = text.count_chars()
    sample = range(0, count, count // TURN_SAMPLES + 1)
    objects = calls.returned(calls.text_object, text.raw, sample)
    styles = read_styles(text.raw, objects, sample)
    turns = Counter(style.turn for handle in objects if (style := styles.get(handle)))
    return turns.most_common(1)[0][0] if turns else None


def read_styles(page: Any, objects: list[int], indexes: Sequence[int]) -> dict[int, Style | None]:
    """The style of each text object, read from one of its glyphs. A watermark has none."""
    glyphs: dict[Any, int] = dict(zip(objects, indexes, strict=True))
    glyphs.pop(None, None)
    one_each = list(glyphs.values())
    columns = (
        *calls.written(calls.matrix, page, one_each)[:4],
        calls.returned(calls.font_size, page, one_each),
        map(calls.render_mode, glyphs),
        *calls.written(calls.fill_colour, page, one_each),
    )
    return dict(zip(glyphs, map(_style, *columns), strict=True))


def type3_objects(styles: dict[int, Style | None]) -> dict[int, int]:
    """The objects whose glyphs are small drawings, each with its font."""
    fonts = list(map(calls.font, styles))
    drawn = set(filter(_is_type3, set(fonts)))
    return (
        {handle: font for handle, font in zip(styles, fonts, strict=True) if font in drawn} if drawn else {}
    )


def resize_type3(
    styles: dict[int, Style | None], fonts: dict[int, int], glyphs: Sequence[tuple[int, str, float]]
) -> bool:
    """A Type 3 font has a scale of its own, which pdfium keeps to itself: tell it from the glyphs' widths.

    False if a font is so much smaller than it claims that pdfium takes a doubled letter for an overprint.
    """
    ratios: defaultdict[int, list[float]] = defaultdict(list)
    for handle, character, width in glyphs:
        if character in _WIDTHS and width > 0 and (style := styles[handle]):
            ratios[fonts[handle]].append(width / _WIDTHS[character] / style.size)
    scales = {font: median(found) for font, found in ratios.items()}
    sizes = [
        style.size * scales[font] for at, font in fonts.items() if font in scales and (style := styles[at])
    ]
    for handle, font in fonts.items():
        if not (style := styles[handle]):
            continue
        # A font of signs alone is taken to be as large as the others.
        scale = scales.get(font) or (median(sizes) / style.size if sizes else 1)
        if not TRUE_SIZE[0] < scale < TRUE_SIZE[1]:
            styles[handle] = style._replace(size=style.size * scale)
    return all(scale > MIN_SCALE for scale in scales.values())


def _is_type3(address: int) -> bool:
    """Only such a font is embedded and yet has no file."""
    font, length = ctypes.cast(address, raw.FPDF_FONT), ctypes.c_size_t()
    raw.FPDFFont_GetFontData(font, None, 0, length)
    return bool(raw.FPDFFont_GetIsEmbedded(font) == 1 and not length.value)


@lru_cache(maxsize=1024)
def _style(a: float, b: float, c: float, d: float, nominal: float, mode: int, *fill: int) -> Style | None:
    size = abs(nominal * (a * d - b * c)) / (math.hypot(a, b) or 1)
    degrees = math.degrees(math.atan2(b * nominal, a * nominal))
    if not 0 < size < math.inf or abs((degrees + 45) % 90 - 45) > MAX_SLANT_DEGREES:
        return None
    alpha = 0 if mode in _UNFILLED else fill[3]
    red, green, blue = (OPAQUE - (OPAQUE - level) * alpha // OPAQUE for level in fill[:3])
    hollow = mode in _STROKED and alike((red, green, blue), WHITE)
    return Style(size, round(degrees / 90) % 4, Paint((red, green, blue), alpha > 0 or hollow, hollow))
