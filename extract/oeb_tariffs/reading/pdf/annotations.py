"""What is laid over a page: notes, stamps, form fields and marks."""

import ctypes
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf.files import alone, render
from oeb_tariffs.reading.pdf.runs import Frame, around

# Two renderings are alike if no more than this many pixels differ by this many shades.
STRAY_PIXELS, OTHER_SHADE = 8, 128
SCALE = 1.5
TEXT_CHARACTERS = 2048

_HIDDEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_HARMLESS = (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP, raw.FPDF_ANNOT_UNDERLINE, raw.FPDF_ANNOT_SQUIGGLY)
_OWN_TEXT = {raw.FPDF_ANNOT_FREETEXT: b"Contents", raw.FPDF_ANNOT_WIDGET: b"V"}


class Annotation(NamedTuple):
    """`says` is the text that a viewer may draw afresh. `drawn`: its look is in the page that we read."""

    bounds: Box
    is_field: bool
    says: str
    drawn: bool


class Overlay(NamedTuple):
    annotations: list[Annotation]
    strikes: list[Box]
    # Whether the annotations have become the page's last object.
    flattened: bool = False

    def scaled(self, unit: float) -> "Overlay":
        def scaled(box: Box) -> Box:
            return box[0] * unit, box[1] * unit, box[2] * unit, box[3] * unit

        annotations = [one._replace(bounds=scaled(one.bounds)) for one in self.annotations]
        return Overlay(annotations, list(map(scaled, self.strikes)), self.flattened)


def with_annotations_drawn(page: pdfium.PdfPage, index: int) -> tuple[pdfium.PdfPage, Overlay]:
    """The page, or a copy of it in which the annotations are ordinary content."""
    strikes = [box for _, handle in _handles(page) for box in _strike_lines(handle)]
    if not any(_matters(handle) for _, handle in _handles(page)):
        return page, Overlay([], strikes)
    # Rendering has pdfium make up a look for the shapes and notes that come without one.
    render(page, 0, 0.1)
    annotations = [_describe(handle) for _, handle in _handles(page) if _matters(handle)]
    copy = alone(page.pdf, index)
    flat = copy[0]
    for place in reversed([place for place, handle in _handles(flat) if not _matters(handle)]):
        raw.FPDFPage_RemoveAnnot(flat, place)
    objects = raw.FPDFPage_CountObjects(flat)
    raw.FPDFPage_Flatten(flat, raw.FLAT_NORMALDISPLAY)
    flat.close()
    flat = copy[0]
    # A copy forgets which layers are off.
    if raw.FPDFPage_CountObjects(flat) > objects and _look_alike(page, flat, annotations):
        return flat, Overlay(annotations, strikes, flattened=True)
    return page, Overlay([one._replace(drawn=False) for one in annotations], strikes)


def _handles(page: pdfium.PdfPage) -> Iterator[tuple[int, Any]]:
    for place in range(raw.FPDFPage_GetAnnotCount(page)):
        if handle := raw.FPDFPage_GetAnnot(page, place):
            try:
                yield place, handle
            finally:
                raw.FPDFPage_CloseAnnot(handle)


def _matters(handle: Any) -> bool:
    kind = raw.FPDFAnnot_GetSubtype(handle)
    return kind not in (*_HARMLESS, raw.FPDF_ANNOT_STRIKEOUT) and not raw.FPDFAnnot_GetFlags(handle) & _HIDDEN


def _describe(handle: Any) -> Annotation:
    kind, rect = raw.FPDFAnnot_GetSubtype(handle), raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(handle, rect)
    buffer = (ctypes.c_ushort * TEXT_CHARACTERS)()
    if kind in _OWN_TEXT:
        raw.FPDFAnnot_GetStringValue(handle, _OWN_TEXT[kind], buffer, ctypes.sizeof(buffer))
    says = bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")
    is_field = kind == raw.FPDF_ANNOT_WIDGET
    drawn = bool(raw.FPDFAnnot_HasKey(handle, b"AP")) or (is_field and not re.search(r"\S", says))
    return Annotation(around([(rect.left, rect.bottom), (rect.right, rect.top)]), is_field, says, drawn)


def _look_alike(page: pdfium.PdfPage, flat: pdfium.PdfPage, annotations: list[Annotation]) -> bool:
    from PIL import ImageChops

    # Strikes and underlines are not in the copy.
    flags = {
        place: raw.FPDFAnnot_GetFlags(handle) for place, handle in _handles(page) if not _matters(handle)
    }
    for place, handle in _handles(page):
        if place in flags:
            raw.FPDFAnnot_SetFlags(handle, flags[place] | raw.FPDF_ANNOT_FLAG_HIDDEN)
    before, after = (render(one, 0, SCALE).convert("L") for one in (page, flat))
    for place, handle in _handles(page):
        if place in flags:
            raw.FPDFAnnot_SetFlags(handle, flags[place])
    if before.size != after.size:
        return False
    difference, frame = ImageChops.difference(before, after), Frame(page.get_bbox(), 0)
    # pdfium renders a form field only once it has been flattened.
    for field in (one for one in annotations if one.is_field):
        left, top, right, bottom = (round(edge * SCALE) for edge in frame.box(field.bounds))
        difference.paste(0, (left - 1, top - 1, right + 1, bottom + 1))
    return sum(difference.histogram()[OTHER_SHADE:]) <= STRAY_PIXELS


def _strike_lines(handle: Any) -> Iterator[Box]:
    if (
        raw.FPDFAnnot_GetSubtype(handle) != raw.FPDF_ANNOT_STRIKEOUT
        or raw.FPDFAnnot_GetFlags(handle) & _HIDDEN
    ):
        return
    quad = raw.FS_QUADPOINTSF()
    for part in range(raw.FPDFAnnot_CountAttachmentPoints(handle)):
        raw.FPDFAnnot_GetAttachmentPoints(handle, part, quad)
        left, bottom, right, top = around([(quad.x1, quad.y1), (quad.x2, quad.y2), (quad.x3, quad.y3)])
        x, y = (left + right) / 2, (bottom + top) / 2
        yield (left, y, right, y) if right - left > top - bottom else (x, bottom, x, top)
