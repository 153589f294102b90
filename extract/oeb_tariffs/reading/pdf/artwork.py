"""What a page draws besides text: rules, fills and pictures."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box

# In points.
RULE_THICKNESS = 2.0
CORNER_SLACK = 0.5
# A path with more points than this is a drawing, and holds no rule of a table.
MAX_PATH_POINTS = 600
RECTANGLE_POINTS = 5
MAX_FORM_DEPTH = 12
OPAQUE = 255

Point = tuple[float, float]


class Patch(NamedTuple):
    """A filled rectangle or a picture. `order` is its place in the order of painting."""

    bounds: Box
    order: int
    colour: tuple[int, int, int] | None = None


@dataclass(slots=True)
class Artwork:
    """Everything is in PDF space. `text_order` is keyed by the address of a text object."""

    rules: list[Box] = field(default_factory=list)
    fills: list[Patch] = field(default_factory=list)
    pictures: list[Patch] = field(default_factory=list)
    text_order: dict[int, int] = field(default_factory=dict)
    text_clips: dict[int, Box] = field(default_factory=dict)


class _Drawn(NamedTuple):
    handle: Any
    kind: int
    matrix: pdfium.PdfMatrix | None
    opaque: bool


def survey(page: pdfium.PdfPage) -> tuple[list[Box], int]:
    """The bounds of a page's pictures and the number of its paths, cheaply."""
    pictures, paths = [], 0
    for drawn in _walk(page.raw):
        paths += drawn.kind == raw.FPDF_PAGEOBJ_PATH
        if drawn.kind == raw.FPDF_PAGEOBJ_IMAGE:
            pictures.append(_bounds(drawn))
    return pictures, paths


def read_artwork(page: pdfium.PdfPage) -> Artwork:
    artwork = Artwork(rules=list(_strike_annotations(page)))
    for order, drawn in enumerate(_walk(page.raw)):
        if drawn.kind == raw.FPDF_PAGEOBJ_TEXT:
            address = ctypes.addressof(drawn.handle.contents)
            artwork.text_order[address] = order
            if clip := _clip(drawn):
                artwork.text_clips[address] = clip[0]
        elif drawn.kind == raw.FPDF_PAGEOBJ_IMAGE:
            artwork.pictures.append(Patch(_bounds(drawn), order))
        elif drawn.kind == raw.FPDF_PAGEOBJ_PATH:
            _add_path(artwork, drawn, order)
    return artwork


def _walk(parent: Any, form: _Drawn | None = None, depth: int = 0) -> Iterator[_Drawn]:
    count = raw.FPDFFormObj_CountObjects if form else raw.FPDFPage_CountObjects
    child = raw.FPDFFormObj_GetObject if form else raw.FPDFPage_GetObject
    matrix, opaque = None, True
    if form:
        matrix, opaque = _to_page(form), form.opaque and not raw.FPDFPageObj_HasTransparency(parent)
    for index in range(count(parent)):
        handle = child(parent, index)
        drawn = _Drawn(handle, raw.FPDFPageObj_GetType(handle), matrix, opaque)
        if drawn.kind != raw.FPDF_PAGEOBJ_FORM:
            yield drawn
        elif depth < MAX_FORM_DEPTH:
            yield from _walk(handle, drawn, depth + 1)


def _to_page(drawn: _Drawn) -> pdfium.PdfMatrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(drawn.handle, own)
    matrix = pdfium.PdfMatrix.from_raw(own)
    return matrix.multiply(drawn.matrix) if drawn.matrix else matrix


def _bounds(drawn: _Drawn) -> Box:
    left, bottom, right, top = (ctypes.c_float() for _ in range(4))
    raw.FPDFPageObj_GetBounds(drawn.handle, left, bottom, right, top)
    bounds = left.value, bottom.value, right.value, top.value
    return drawn.matrix.on_rect(*bounds) if drawn.matrix else bounds


def _add_path(artwork: Artwork, drawn: _Drawn, order: int) -> None:
    bounds = _bounds(drawn)
    count = raw.FPDFPath_CountSegments(drawn.handle)
    if count <= RECTANGLE_POINTS and _is_thin(bounds):
        artwork.rules.append(bounds)
        return
    if count > MAX_PATH_POINTS:
        return
    matrix = _to_page(drawn)
    shapes: list[list[Point]] = []
    for index in range(count):
        segment = raw.FPDFPath_GetPathSegment(drawn.handle, index)
        if not shapes or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            shapes.append([])
        shapes[-1].append(matrix.on_point(*_point(segment)))
    artwork.rules += filter(_is_thin, map(_around, shapes))
    if len(shapes) == 1 and _is_rectangle(shapes[0]) and (colour := _opaque_fill(drawn)):
        clip = _clip(drawn)
        if clip is None or clip[1]:
            artwork.fills.append(Patch(_shared(bounds, clip[0]) if clip else bounds, order, colour))


def _opaque_fill(drawn: _Drawn) -> tuple[int, int, int] | None:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(drawn.handle, fill, stroke)
    if not fill.value or not drawn.opaque or raw.FPDFPageObj_HasTransparency(drawn.handle):
        return None
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    raw.FPDFPageObj_GetFillColor(drawn.handle, red, green, blue, alpha)
    return (red.value, green.value, blue.value) if alpha.value == OPAQUE else None


def _clip(drawn: _Drawn) -> tuple[Box, bool] | None:
    """The bounds of the window that an object is drawn through, and whether that is a rectangle."""
    clip = raw.FPDFPageObj_GetClipPath(drawn.handle)
    bounds, square = None, True
    for path in range(raw.FPDFClipPath_CountPaths(clip)):
        count = raw.FPDFClipPath_CountPathSegments(clip, path)
        points = [_point(raw.FPDFClipPath_GetPathSegment(clip, path, index)) for index in range(count)]
        if points:
            bounds = _shared(bounds, _around(points)) if bounds else _around(points)
            square = square and _is_rectangle(points)
    if bounds is None:
        return None
    return (drawn.matrix.on_rect(*bounds) if drawn.matrix else bounds), square


def _strike_annotations(page: pdfium.PdfPage) -> Iterator[Box]:
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, index)
        if raw.FPDFAnnot_GetSubtype(annotation) == raw.FPDF_ANNOT_STRIKEOUT:
            quad = raw.FS_QUADPOINTSF()
            for part in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
                raw.FPDFAnnot_GetAttachmentPoints(annotation, part, quad)
                yield _midline(_around([(quad.x1, quad.y1), (quad.x2, quad.y2), (quad.x3, quad.y3)]))
        raw.FPDFPage_CloseAnnot(annotation)


def _midline(bounds: Box) -> Box:
    left, bottom, right, top = bounds
    x, y = (left + right) / 2, (bottom + top) / 2
    return (left, y, right, y) if right - left > top - bottom else (x, bottom, x, top)


def _point(segment: Any) -> Point:
    x, y = ctypes.c_float(), ctypes.c_float()
    raw.FPDFPathSegment_GetPoint(segment, x, y)
    return x.value, y.value


def _around(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _shared(one: Box, other: Box) -> Box:
    left, bottom = max(one[0], other[0]), max(one[1], other[1])
    return left, bottom, max(left, min(one[2], other[2])), max(bottom, min(one[3], other[3]))


def _is_thin(bounds: Box) -> bool:
    narrow, long = sorted((bounds[2] - bounds[0], bounds[3] - bounds[1]))
    return narrow <= RULE_THICKNESS < long


def _is_rectangle(points: list[Point]) -> bool:
    left, bottom, right, top = _around(points)
    return len(points) <= RECTANGLE_POINTS and all(
        any(abs(x - corner_x) + abs(y - corner_y) < CORNER_SLACK for x, y in points)
        for corner_x in (left, right)
        for corner_y in (bottom, top)
    )
