"""A page's table as camelot sees it. Its PDF parser and its layout analysis share no code with ours."""

import logging
import warnings
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import pypdfium2 as pdfium

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf.files import load_page
from oeb_tariffs.reading.pdf.glyphs import main_turn
from oeb_tariffs.reading.pdf.runs import Frame

# Without a handler, Python would print the PDF parser's remarks on fonts to standard error.
logging.getLogger("playa").addHandler(logging.NullHandler())


class Cell(NamedTuple):
    """Camelot wraps smaller type, such as a footnote mark, in <s> tags."""

    text: str
    box: Box


def read_rows(pdf: pdfium.PdfDocument, number: int, path: Path) -> list[list[Cell]]:
    """The whole page as one table, with boxes in the frame of our own words."""
    import camelot

    content, (width, height) = _upright_copy(pdf, number, path)
    with warnings.catch_warnings(action="ignore"):
        tables = camelot.read_pdf(
            content,
            flavor="stream",
            table_areas=[f"0,{height},{width},0"],
            flag_size=True,
            suppress_stdout=True,
        )
    return [
        [Cell(cell.text, (cell.x1, height - cell.y2, cell.x2, height - cell.y1)) for cell in row]
        for table in tables
        for row in table.cells
    ]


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
