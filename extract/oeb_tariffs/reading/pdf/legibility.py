"""Whether a page's text layer can be believed, and whether it holds all that the page shows."""

import re
from itertools import pairwise
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import UNKNOWN_GLYPH, plain_characters
from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.artwork import Contents, read_contents
from oeb_tariffs.reading.pdf.runs import area
from oeb_tariffs.reading.pdf.visibility import SCAN_SHARE

MAP_SAMPLES = 120
UNMAPPED_SHARE = 0.3
# Pictures that take less of the page than this are logos and signatures.
PICTURE_SHARE = 0.08
# Characters to a whole page. A picture with fewer over it has not been transcribed.
SPARSE_CHARACTERS = 250
# A page with next to no text and more points on curves than this has its letters drawn as outlines.
OUTLINE_POINTS = 1500
MIN_COMMON_WORDS = 3
GARBLED_SHARE = 0.3
MIN_SCRAMBLED_LETTERS = 200
NUMBERED_SHARE = 0.4

_COMMON_WORD = re.compile(r"\b(?:the|and|for|per|of|to|rates?|total|charges?|page|service)\b", re.IGNORECASE)
_DOUBLED = re.compile(r"([A-Za-z])\1([A-Za-z])\2([A-Za-z])\3")
_LETTER_SPACED = re.compile(r" (?:\. \d \d|[A-Za-z] [A-Za-z] [A-Za-z] [A-Za-z] )")
_LINE_NUMBERS = (re.compile(r"(?:^|\n)(\d{1,4})(?=\s|$)"), re.compile(r" (\d{1,4})\n"))
_LETTER = re.compile(r"[^\W\d_]")
_PLAIN_WORD = re.compile(r"\b(?=[a-z]{0,3}[aeiouy])[a-z]{2,}\b|\b[A-Z](?:[a-z]+|[A-Z]+)\b")
_LOST_DIGIT = re.compile(rf"\d[.,]?{UNKNOWN_GLYPH}(?![/m])|{UNKNOWN_GLYPH}[.,]?\d|{UNKNOWN_GLYPH}{{2}}")


class Legibility(NamedTuple):
    """`trust_codes`: the fonts have no Unicode map, yet their codes spell English.

    `scrambled`: the map is there and wrong. `pictured`: some of the content is not in the text layer.
    `suspect`: the plain text will not do, even to decide whether the page matters.
    """

    trust_codes: bool
    scrambled: bool
    pictured: bool
    suspect: bool
    contents: Contents


def judge(page: pdfium.PdfPage, text: pdfium.PdfTextPage, plain: str) -> Legibility:
    sample = range(0, text.count_chars(), text.count_chars() // MAP_SAMPLES + 1)
    unmapped = sum(calls.returned(calls.is_unmapped, text.raw, sample))
    mostly_unmapped = unmapped > UNMAPPED_SHARE * len(sample)
    english = len(_COMMON_WORD.findall(plain, 0, 20_000)) >= MIN_COMMON_WORDS
    contents = read_contents(page)
    pictures = contents.picture_bounds
    whole = area(page.get_bbox()) or 1
    sparse = len(plain) < SPARSE_CHARACTERS
    bare = sum(area(picture) for picture in pictures if _is_untranscribed(picture, text, whole))
    pictured = bare > PICTURE_SHARE * whole or (sparse and contents.curve_points > OUTLINE_POINTS)
    pictured = pictured or (bare > 0 and not plain.strip())
    scanned = sum(map(area, pictures)) > SCAN_SHARE * whole
    scrambled = not english and not mostly_unmapped and _is_scrambled(plain)
    suspect = pictured or scanned or scrambled or unmapped > 0 or _is_garbled(plain) or _is_numbered(plain)
    return Legibility(mostly_unmapped and english, scrambled, pictured, suspect, contents)


def is_illegible(text: str) -> bool:
    """A label survives one lost glyph. A figure does not."""
    text = plain_characters(text)
    return UNKNOWN_GLYPH in text and _LOST_DIGIT.search(text) is not None


def _is_untranscribed(picture: Box, text: pdfium.PdfTextPage, whole: float) -> bool:
    over = raw.FPDFText_GetBoundedText(text.raw, picture[0], picture[3], picture[2], picture[1], None, 0)
    return bool(over < SPARSE_CHARACTERS * min(1, area(picture) / whole))


def _is_scrambled(plain: str) -> bool:
    letters = len(_LETTER.findall(plain))
    in_words = sum(map(len, _PLAIN_WORD.findall(plain)))
    return letters > MIN_SCRAMBLED_LETTERS and in_words < GARBLED_SHARE * letters and not _is_garbled(plain)


def _is_garbled(plain: str) -> bool:
    """Overprinted or drawn out of order: only positions can put it right."""
    words = plain.split()
    single = sum(map(str.isalpha, [word for word in words if len(word) == 1]))
    return single > GARBLED_SHARE * len(words) or any(
        pattern.search(plain) for pattern in (_DOUBLED, _LETTER_SPACED)
    )


def _is_numbered(plain: str) -> bool:
    """Whether most lines may have a line number, which would stand in the middle of their sentences."""
    lines = plain.count("\n") + 1
    for pattern in _LINE_NUMBERS:
        numbers = list(map(int, pattern.findall(plain)))
        if sum(later - earlier == 1 for earlier, later in pairwise(numbers)) > max(1, NUMBERED_SHARE * lines):
            return True
    return False
