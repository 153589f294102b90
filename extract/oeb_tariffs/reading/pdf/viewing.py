"""A page as a viewer shows it: with its annotations, and measured in points."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.reading import limits
from oeb_tariffs.reading.pdf.annotations import Overlay, with_annotations_drawn
from oeb_tariffs.reading.pdf.files import PdfFile, alone

POINTS_PER_INCH = 72
# The longer side of ordinary paper, in points. Any other page is asked for its /UserUnit.
PAPER = (780, 1230)
# A page shorter than this can be read only enlarged, as a viewer would show it.
MIN_PAGE_POINTS = 200

_USER_UNIT = re.compile(rb"/UserUnit\s*(?:(\d+) 0 R|(\d*\.?\d+))")


class View(NamedTuple):
    """`place` is the index of `page` in its own document, which may be a copy."""

    page: pdfium.PdfPage
    place: int
    overlay: Overlay


@contextmanager
def view_page(file: PdfFile, number: int) -> Iterator[View]:
    pdf, index = file.locate(number)
    with ExitStack() as cleanup:
        try:
            unit = _unit(pdf, index)
            if (inches := max(pdf.get_page_size(index)) * unit / POINTS_PER_INCH) > limits.MAX_PAGE_INCHES:
                raise UnreadableFileError(
                    f"Page {number} of {file.path} is {inches:,.0f} inches long, over the limit of "
                    f"{limits.MAX_PAGE_INCHES}. {limits.REMEDY}"
                )
            page = pdf[index]
            cleanup.callback(page.close)
            page, overlay = with_annotations_drawn(page, index)
            if overlay.flattened:
                index = 0
                cleanup.callback(page.pdf.close)
            if unit != 1:
                page, overlay = _enlarged(page, index, unit), overlay.scaled(unit)
                cleanup.callback(page.close)
        except pdfium.PdfiumError as error:
            raise UnreadableFileError(
                f"{file.path} is a damaged PDF: page {number} cannot be opened. Download or save it again."
            ) from error
        yield View(page, index, overlay)


def _unit(pdf: pdfium.PdfDocument, index: int) -> float:
    """Points to a unit of the page. pdfium ignores /UserUnit, but writes it out when it saves."""
    length: float = max(pdf.get_page_size(index))
    if PAPER[0] < length < PAPER[1]:
        return 1
    saved = BytesIO()
    with alone(pdf, index) as copy:
        copy.save(saved)
    stated = _USER_UNIT.search(saved.getvalue())
    if stated and stated[1]:
        stated = re.search(rb"\b(%s) 0 obj\s*(\d*\.?\d+)" % stated[1], saved.getvalue())
    unit = (stated and float(stated[2])) or 1
    return PAPER[0] / length if 0 < length * unit < MIN_PAGE_POINTS else unit


def _enlarged(page: pdfium.PdfPage, index: int, unit: float) -> pdfium.PdfPage:
    """The open document changes, so a page is viewed only once in each opening."""
    pdf, box, matrix = page.pdf, [edge * unit for edge in page.get_bbox()], (unit, 0, 0, unit, 0, 0)
    raw.FPDFPage_TransFormWithClip(page, raw.FS_MATRIX(*matrix), None)
    raw.FPDFPage_TransformAnnots(page, *matrix)
    page.set_mediabox(*box)
    page.set_cropbox(*box)
    page.close()
    return pdf[index]
