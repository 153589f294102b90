"""A page's table as camelot sees it. Its PDF parser and its layout analysis share no code with ours."""

import logging
import warnings
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2 as pdfium

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf.files import load_page
from oeb_tariffs.reading.pdf.glyphs import main_turn
from oeb_tariffs.reading.pdf.runs import Frame

# In ems: glyphs further apart than this are neither in one place nor on one level.
SHIFT = 0.125

# Without a handler, Python would print the PDF parser's remarks on fonts to standard error.
logging.getLogger("playa").addHandler(logging.NullHandler())


class Entry(NamedTuple):
    """A word of a cell, and the number of words beside it on that line of the cell."""

    text: str
    box: Box
    neighbours: int


def read_entries(pdf: pdfium.PdfDocument, number: int, path: Path) -> list[Entry]:
    """The words of the whole page read as one table, in the frame of our own boxes.

    Camelot's columns are too coarse to pair figures by, as a page's prose runs across them.
    The lines of text from which it fills its cells have exact positions.
    """
    import camelot

    content, (width, height) = _upright_copy(pdf, number, path)
    with warnings.catch_warnings(action="ignore"):
        tables = camelot.read_pdf(
            content,
            flavor="stream",
            table_areas=[f"0,{height},{width},0"],
            layout_kwargs={"detect_vertical": False},
            suppress_stdout=True,
        )
    return [entry for table in tables for line in table.textlines for entry in _entries(line, height)]


def _entries(line: Iterable[Any], height: float) -> Iterator[Entry]:
    words: list[list[Any]] = []
    parted = True
    for glyph in line:
        if not glyph.get_text().strip():
            parted = True
        elif not words or not _is_overprint(words[-1][-1], glyph):
            if parted or not _follows(words[-1][-1], glyph):
                words.append([])
            words[-1].append(glyph)
            parted = False
    for word in words:
        box = (word[0].x0, height - word[0].y1, word[-1].x1, height - word[0].y0)
        yield Entry("".join(glyph.get_text() for glyph in word), box, len(words) - 1)


def _is_overprint(last: Any, glyph: Any) -> bool:
    return bool(glyph.get_text() == last.get_text() and abs(glyph.x0 - last.x0) < SHIFT * last.height)


def _follows(last: Any, glyph: Any) -> bool:
    """A raised or smaller glyph is a mark, and no further digit."""
    step = max(abs(glyph.y0 - last.y0), abs(glyph.height - last.height))
    return bool(glyph.x0 > last.x0 and step < SHIFT * last.height)


def _upright_copy(pdf: pdfium.PdfDocument, number: int, path: Path) -> tuple[bytes, tuple[float, float]]:
    """Camelot refuses a file with an owner password, and measures from the uncropped page."""
    page = load_page(pdf, number, path)
    frame = Frame(page.get_bbox(), main_turn(page.get_textpage()) or 0)
    page.close()
    content = BytesIO()
    with pdfium.PdfDocument.new() as copy:
        copy.import_pages(pdf, [number - 1])
        copied = copy[0]
        copied.set_mediabox(*frame.crop)
        copied.set_rotation(frame.turn * 90)
        copy.save(content)
    return content.getvalue(), frame.size
