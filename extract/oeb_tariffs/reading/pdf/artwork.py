"""What a page draws besides text: rules, fills and pictures."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.runs import Point, around

# In points.
RULE_THICKNESS = 2.0
CORNER_SLACK = 0.5
# A path with more points than this is a drawing, and holds no rule of a table.
MAX_PATH_POINTS = 600
RECTANGLE_POINTS = 5
MAX_FORM_DEPTH = 12
OPAQUE = 255


class Patch(NamedTuple):
    """A filled rectangle or a picture. `order` is its place in the order of painting."""

    bounds: Box
    order: int
    colour: tuple[int, int, int] | None = None


class _Drawn(NamedTuple):
    handle: Any
    matrix: pdfium.PdfMatrix | None
    opaque: bool
    order: int


@dataclass(slots=True)
class Contents:
    """A page's objects, those inside forms included. `text` is keyed by an object's address."""

    pictures: list[_Drawn] = field(default_factory=list)
    paths: list[_Drawn] = field(default_factory=list)
    forms: list[int] = field(default_factory=list)
    text: dict[int, tuple[int, pdfium.PdfMatrix | None]] = field(default_factory=dict)

    @property
    def picture_bounds(self) -> list[Box]:
        return [_bounds(picture) for picture in self.pictures]

    @property
    def curve_points(self) -> int:
        """The points of every path that is more than a rule or a rectangle."""
        lengths = (raw.FPDFPath_CountSegments(path.handle) for path in self.paths)
        return sum(length for length in lengths if length > RECTANGLE_POINTS)


@dataclass(slots=True)
class Artwork:
    """Everything is in PDF space."""

    contents: Contents
    rules: list[Box]
    pictures: list[Patch]
    fills: list[Patch] = field(default_factory=list)

    def text_order(self, address: int) -> int:
        return self.contents.text[address][0] if address in self.contents.text else 0

    def text_window(self, address: int) -> Box | None:
        """The bounds outside which a text object is clipped away."""
        if address not in self.contents.text:
            return None
        order, matrix = self.contents.text[address]
        clip = _clip(_Drawn(calls.pointer(address), matrix, True, order))
        return clip[0] if clip else None


def read_contents(page: pdfium.PdfPage) -> Contents:
    contents = Contents()
    objects = calls.returned(calls.page_object, page.raw, range(raw.FPDFPage_CountObjects(page.raw)))
    _collect(contents, objects, None, count(), 0)
    return contents


def read_artwork(contents: Contents) -> Artwork:
    pictures = [Patch(_bounds(picture), picture.order) for picture in contents.pictures]
    artwork = Artwork(contents, [], pictures)
    for path in contents.paths:
        _add_path(artwork, path)
    return artwork


def _collect(
    contents: Contents, objects: list[int], form: _Drawn | None, orders: Iterator[int], depth: int
) -> None:
    matrix = _to_page(form) if form else None
    opaque = form is None or (form.opaque and not raw.FPDFPageObj_HasTransparency(form.handle))
    for address, kind, order in zip(objects, map(calls.object_kind, objects), orders, strict=False):
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            contents.text[address] = order, matrix
            continue
        drawn = _Drawn(calls.pointer(address), matrix, opaque, order)
        if kind == raw.FPDF_PAGEOBJ_PATH:
            contents.paths.append(drawn)
        elif kind == raw.FPDF_PAGEOBJ_IMAGE:
            contents.pictures.append(drawn)
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < MAX_FORM_DEPTH:
            contents.forms.append(address)
            inner = range(raw.FPDFFormObj_CountObjects(drawn.handle))
            _collect(
                contents, calls.returned(calls.form_object, drawn.handle, inner), drawn, orders, depth + 1
            )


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


def _add_path(artwork: Artwork, drawn: _Drawn) -> None:
    bounds = _bounds(drawn)
    points = raw.FPDFPath_CountSegments(drawn.handle)
    if points <= RECTANGLE_POINTS and _is_thin(bounds):
        artwork.rules.append(bounds)
        return
    if points > MAX_PATH_POINTS:
        return
    matrix = _to_page(drawn)
    shapes: list[list[Point]] = []
    for index in range(points):
        segment = raw.FPDFPath_GetPathSegment(drawn.handle, index)
        if not shapes or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            shapes.append([])
        shapes[-1].append(matrix.on_point(*_point(segment)))
    artwork.rules += filter(_is_thin, map(around, shapes))
    if len(shapes) == 1 and _is_rectangle(shapes[0]) and (colour := _opaque_fill(drawn)):
        clip = _clip(drawn)
        if clip is None or clip[1]:
            artwork.fills.append(Patch(_shared(bounds, clip[0]) if clip else bounds, drawn.order, colour))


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
        length = raw.FPDFClipPath_CountPathSegments(clip, path)
        points = [_point(raw.FPDFClipPath_GetPathSegment(clip, path, index)) for index in range(length)]
        if points:
            bounds = _shared(bounds, around(points)) if bounds else around(points)
            square = square and _is_rectangle(points)
    if bounds is None:
        return None
    return (drawn.matrix.on_rect(*bounds) if drawn.matrix else bounds), square


def _point(segment: Any) -> Point:
    x, y = ctypes.c_float(), ctypes.c_float()
    raw.FPDFPathSegment_GetPoint(segment, x, y)
    return x.value, y.value


def _shared(one: Box, other: Box) -> Box:
    left, bottom = max(one[0], other[0]), max(one[1], other[1])
    return left, bottom, max(left, min(one[2], other[2])), max(bottom, min(one[3], other[3]))


def _is_thin(bounds: Box) -> bool:
    narrow, long = sorted((bounds[2] - bounds[0], bounds[3] - bounds[1]))
    return narrow <= RULE_THICKNESS < long


def _is_rectangle(points: list[Point]) -> bool:
    left, bottom, right, top = around(points)
    return len(points) <= RECTANGLE_POINTS and all(
        any(abs(x - corner_x) + abs(y - corner_y) < CORNER_SLACK for x, y in points)
        for corner_x in (left, right)
        for corner_y in (bottom, top)
    )
