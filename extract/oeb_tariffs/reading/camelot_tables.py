"""A page's table as camelot sees it. Its PDF parser and its layout analysis share no code with ours."""

import warnings
from collections.abc import Iterable, Iterator
from io import BytesIO
from typing import Any

from oeb_tariffs.reading.document import Entry
from oeb_tariffs.reading.notation import UNKNOWN_GLYPH
from oeb_tariffs.reading.pdf.files import PdfFile, alone
from oeb_tariffs.reading.pdf.legibility import judge
from oeb_tariffs.reading.pdf.page import plain_text, text_layer
from oeb_tariffs.reading.pdf.runs import Frame, meet
from oeb_tariffs.reading.pdf.viewing import View, view_page

# In ems: glyphs further apart than this are neither in one place nor on one level.
SHIFT = 0.125


def read_entries(file: PdfFile, number: int) -> list[Entry] | str:
    """The words of the whole page in the frame of our own boxes, or the name of camelot's error."""
    with view_page(file, number) as view:
        text = view.page.get_textpage()
        runs, frame, *_ = text_layer(view, text, judge(view.page, text, plain_text(text)))
        content = _upright_copy(view, frame)
    # Camelot has only the PDF's text, and is no witness where the page shows something else.
    unlike = [run.core for run in runs if (run.mended or run.doubt) and run.turn == frame.turn]
    try:
        entries = _as_one_table(content, *frame.size)
        kept = [entry for entry in entries if not any(meet(entry.box, box) for box in unlike)]
        return kept + [Entry(UNKNOWN_GLYPH, box, 0) for box in unlike]
    except MemoryError:
        raise
    # Camelot raises errors of every kind, and our own reading stands without it.
    except Exception as error:
        return type(error).__name__


def _as_one_table(content: bytes, width: float, height: float) -> list[Entry]:
    """Camelot's columns are too coarse to pair figures by, as a page's prose runs across them.

    The lines of text from which it fills its cells have exact positions.
    """
    import camelot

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


def _upright_copy(view: View, frame: Frame) -> bytes:
    """Camelot refuses a file with an owner password, and measures from the uncropped page."""
    content = BytesIO()
    with alone(view.page.pdf, view.place) as copy:
        copied = copy[0]
        copied.set_mediabox(*frame.crop)
        copied.set_rotation(frame.turn * 90)
        copy.save(content)
    return content.getvalue()
