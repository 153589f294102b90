"""What a page draws besides text: rules, shapes and pictures."""

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import compress, count, pairwise
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.runs import Colour, Point, around

# In points.
RULE_THICKNESS = 2.0
CORNER_SLACK = 0.5
# A path with more points than this is a drawing, and holds no rule of a table.
MAX_PATH_POINTS = 600
RECTANGLE_POINTS = 5
MAX_FORM_DEPTH = 12
# Paint with less alpha than this only tints what is under it.
TINT_ALPHA = 128


class Window(NamedTuple):
    """The bounds outside which an object is clipped away, and whether all that is inside them shows."""

    bounds: Box
    square: bool


class Form(NamedTuple):
    """A form object, with what leads from its space to the page's."""

    address: int
    matrix: pdfium.PdfMatrix
    window: Window | None


class Patch(NamedTuple):
    """Paint that is neither text nor a rule. `order` is its place in the order of painting.

    Pictures and shadings have no one colour. `intricate` holds for them and for shapes like letters.
    """

    bounds: Box
    order: int
    colour: Colour | None = None
    intricate: bool = True


@dataclass(slots=True)
class Contents:
    """A page's objects by their addresses, those inside forms included, each with its place in order."""

    text: dict[int, int] = field(default_factory=dict)
    paths: dict[int, int] = field(default_factory=dict)
    pictures: dict[int, int] = field(default_factory=dict)
    shadings: dict[int, int] = field(default_factory=dict)
    forms: dict[int, Form] = field(default_factory=dict)
    # Where the page's last object, with all that is inside it, begins.
    last_order: int = 0

    @property
    def picture_bounds(self) -> list[Box]:
        return list(map(self.bounds, self.pictures))

    @property
    def curve_points(self) -> int:
        """The points of every path that is more than a rule or a rectangle."""
        return sum(length for length in map(calls.segments, self.paths) if length > RECTANGLE_POINTS)

    def bounds(self, address: int) -> Box:
        form = self.forms.get(address)
        return form.matrix.on_rect(*calls.bounds(address)) if form else calls.bounds(address)

    def window(self, address: int) -> Window | None:
        form, clip = self.forms.get(address), calls.clip(address)
        window = form.window if form else None
        for path in range(calls.clip_paths(clip)):
            if points := _clip_points(ctypes.cast(clip, raw.FPDF_CLIPPATH), path):
                points = [form.matrix.on_point(*point) for point in points] if form else points
                own = Window(around(points), _is_rectangle(points))
                window = Window(_shared(own.bounds, window.bounds), own[1] and window[1]) if window else own
        return window


@dataclass(slots=True)
class Artwork:
    """Everything is in PDF space."""

    contents: Contents
    pictures: list[Patch]
    patches: list[Patch]
    rules: list[Box] = field(default_factory=list)


def read_contents(page: pdfium.PdfPage) -> Contents:
    contents = Contents()
    objects = calls.returned(calls.page_object, page.raw, range(raw.FPDFPage_CountObjects(page.raw)))
    contents.last_order = _collect(contents, objects[:-1], None, 0, 0)
    _collect(contents, objects[-1:], None, contents.last_order, 0)
    return contents


def read_artwork(contents: Contents) -> Artwork:
    pictures = [Patch(contents.bounds(address), order) for address, order in contents.pictures.items()]
    shadings = [Patch(contents.bounds(address), order) for address, order in contents.shadings.items()]
    artwork = Artwork(contents, pictures, pictures + shadings)
    for address, order in contents.paths.items():
        bounds, points = contents.bounds(address), calls.segments(address)
        if points <= RECTANGLE_POINTS and _is_thin(bounds):
            artwork.rules.append(bounds)
        elif points > MAX_PATH_POINTS:
            artwork.patches.append(Patch(bounds, order))
        else:
            _add_path(artwork, calls.pointer(address), contents.forms.get(address), order)
    return artwork


def _collect(contents: Contents, objects: list[int], form: Form | None, order: int, depth: int) -> int:
    """Gives the order of the object that follows these."""
    kinds = list(map(calls.object_kind, objects))
    if form:
        contents.forms |= dict.fromkeys(objects, form)
    by_kind = {
        raw.FPDF_PAGEOBJ_TEXT: contents.text,
        raw.FPDF_PAGEOBJ_PATH: contents.paths,
        raw.FPDF_PAGEOBJ_IMAGE: contents.pictures,
        raw.FPDF_PAGEOBJ_SHADING: contents.shadings,
    }
    start = 0
    nested = (
        compress(count(), map(raw.FPDF_PAGEOBJ_FORM.__eq__, kinds)) if raw.FPDF_PAGEOBJ_FORM in kinds else ()
    )
    for stop in [*nested, len(kinds)]:
        part, own_kinds = objects[start:stop], kinds[start:stop]
        for kind in by_kind.keys() & own_kinds:
            by_kind[kind].update(compress(zip(part, count(order)), map(kind.__eq__, own_kinds)))
        order += len(part)
        if stop < len(kinds) and depth < MAX_FORM_DEPTH:
            handle = calls.pointer(objects[stop])
            inner = Form(objects[stop], _to_page(handle, form), contents.window(objects[stop]))
            held = calls.returned(calls.form_object, handle, range(raw.FPDFFormObj_CountObjects(handle)))
            order = _collect(contents, held, inner, order, depth + 1)
        start = stop + 1
    return order


def _to_page(handle: Any, form: Form | None) -> pdfium.PdfMatrix:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, own)
    matrix = pdfium.PdfMatrix.from_raw(own)
    return matrix.multiply(form.matrix) if form else matrix


def _add_path(artwork: Artwork, handle: Any, form: Form | None, order: int) -> None:
    matrix = _to_page(handle, form)
    shapes: list[list[Point]] = []
    for index in range(raw.FPDFPath_CountSegments(handle)):
        segment = raw.FPDFPath_GetPathSegment(handle, index)
        if not shapes or raw.FPDFPathSegment_GetType(segment) == raw.FPDF_SEGMENT_MOVETO:
            shapes.append([])
        shapes[-1].append(matrix.on_point(*_point(segment)))
    filled, stroked, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
    raw.FPDFPath_GetDrawMode(handle, filled, stroked)
    raw.FPDFPageObj_GetStrokeWidth(handle, width)
    pen = width.value * abs(matrix.a * matrix.d - matrix.b * matrix.c) ** 0.5 if stroked.value else 0
    fill = _paint(raw.FPDFPageObj_GetFillColor, handle) if filled.value else None
    stroke = _paint(raw.FPDFPageObj_GetStrokeColor, handle) if stroked.value else None
    # The bar of an outlined letter is no rule.
    plain = all(len(shape) <= RECTANGLE_POINTS for shape in shapes)
    for shape in shapes:
        bounds = around(shape)
        if plain and _is_thin(bounds) and pen <= RULE_THICKNESS:
            artwork.rules.append(bounds)
            continue
        if fill:
            artwork.patches.append(Patch(bounds, order, fill, len(shape) > RECTANGLE_POINTS))
        if stroke:
            artwork.patches += (Patch(box, order, stroke, False) for box in _strokes(shape, pen))


def _strokes(shape: list[Point], pen: float) -> Iterator[Box]:
    """The bounds of each line of an outline, but for those that are as thin and as straight as rules."""
    for line in pairwise(shape):
        left, bottom, right, top = around(line)
        if pen > RULE_THICKNESS or min(right - left, top - bottom) > CORNER_SLACK:
            yield left - pen / 2, bottom - pen / 2, right + pen / 2, top + pen / 2


def _paint(getter: Any, handle: Any) -> Colour | None:
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    if not getter(handle, red, green, blue, alpha):
        return 0, 0, 0
    return (red.value, green.value, blue.value) if alpha.value >= TINT_ALPHA else None


def _clip_points(clip: Any, path: int) -> list[Point]:
    length = raw.FPDFClipPath_CountPathSegments(clip, path)
    return [_point(raw.FPDFClipPath_GetPathSegment(clip, path, index)) for index in range(length)]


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
