"""Parts of a page rendered in grey, with some of its objects left out."""

import ctypes
import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import box_around
from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.artwork import Contents
from oeb_tariffs.reading.pdf.files import MAX_RENDER_PIXELS, shown_turn
from oeb_tariffs.reading.pdf.runs import Frame, Run, area

if TYPE_CHECKING:
    from PIL.Image import Image

PIXELS_PER_EM = 26
SCALES = (1.5, 8.0)
# The page is rendered this many ems beyond the runs that are looked at.
MARGIN = 1.5
# Ink differs from its background by this many shades.
INK_CONTRAST = 70


class Shot(NamedTuple):
    """Part of a page. Boxes are given in the page's frame."""

    image: "Image"
    left: int
    top: int
    scale: float

    def pixels(self, box: Box) -> tuple[int, int, int, int]:
        left, top, right, bottom = (round(edge * self.scale) for edge in box)
        return left - self.left, top - self.top, max(left, right) - self.left, max(top, bottom) - self.top

    def part(self, box: Box) -> "Image":
        return self.image.crop(self.pixels(box))


class Camera:
    """Aimed at some runs of one frame. `text` has the text objects that are switched on.

    Those that are `mute`, having no characters, count as artwork.
    """

    def __init__(
        self,
        page: pdfium.PdfPage,
        frame: Frame,
        contents: Contents,
        text: set[int],
        mute: set[int],
        runs: list[Run],
    ) -> None:
        self._page, self._frame, self._contents, self._text = page, frame, contents, text - mute
        self._mute = mute
        left, top, right, bottom = box_around([run.box for run in runs])
        margin, (width, height) = MARGIN * max(run.size for run in runs), frame.size
        region = (
            max(left, 0) - margin,
            max(top, 0) - margin,
            min(right, width) + margin,
            min(bottom, height) + margin,
        )
        scale = min(max(PIXELS_PER_EM / min(run.size for run in runs), SCALES[0]), SCALES[1])
        self._scale = min(scale, math.sqrt(MAX_RENDER_PIXELS / max(area(region), 1)))
        self._region = [round(edge * self._scale) for edge in region]

    def whole(self) -> Shot:
        from PIL import Image

        left, top, right, bottom = self._region
        size = max(1, right - left), max(1, bottom - top)
        buffer = ctypes.create_string_buffer(b"\xff" * (size[0] * size[1]))
        bitmap = raw.FPDFBitmap_CreateEx(*size, raw.FPDFBitmap_Gray, buffer, size[0])
        width, height = (round(side * self._scale) for side in self._frame.size)
        turn = (self._frame.turn - shown_turn(self._page)) % 4
        raw.FPDF_RenderPageBitmap(bitmap, self._page, -left, -top, width, height, turn, 0)
        raw.FPDFBitmap_Destroy(bitmap)
        return Shot(Image.frombytes("L", size, buffer.raw), left, top, self._scale)

    def artwork_and(self, text: Collection[int]) -> Shot:
        with _without(self._text.difference(text)):
            return self.whole()

    def shapes_of(self, runs: list[Run]) -> Shot:
        """Where the runs' glyphs would paint, in black on white, if nothing else were on the page."""
        hollow = {handle: run.paint.hollow for run in runs for handle in run.objects}
        artwork = [*self._contents.paths, *self._contents.pictures, *self._contents.shadings, *self._mute]
        with _without(artwork), _in_black(hollow):
            return self.artwork_and(hollow)


def background(image: "Image") -> int:
    """The median shade."""
    left = image.width * image.height / 2
    for shade, count in enumerate(image.histogram()):
        if (left := left - count) <= 0:
            return shade
    return 255


def commonest(image: "Image") -> int:
    counts = image.histogram()
    return counts.index(max(counts))


def ink(image: "Image", paper: int) -> "Image":
    """White where there is ink."""
    return image.point([255 * (abs(shade - paper) > INK_CONTRAST) for shade in range(256)])


def count(mask: "Image") -> int:
    return mask.histogram()[255] if mask.width and mask.height else 0


@contextmanager
def _without(objects: Collection[int]) -> Iterator[None]:
    calls.set_active(objects, active=False)
    yield
    calls.set_active(objects, active=True)


@contextmanager
def _in_black(hollow: dict[int, bool]) -> Iterator[None]:
    undo = []
    for address, is_hollow in hollow.items():
        handle, colour = calls.pointer(address), [ctypes.c_uint() for _ in range(4)]
        get, put, mode = (
            (raw.FPDFPageObj_GetStrokeColor, raw.FPDFPageObj_SetStrokeColor, raw.FPDF_TEXTRENDERMODE_STROKE)
            if is_hollow
            else (raw.FPDFPageObj_GetFillColor, raw.FPDFPageObj_SetFillColor, raw.FPDF_TEXTRENDERMODE_FILL)
        )
        get(handle, *colour)
        undo.append((handle, put, colour, calls.render_mode(address)))
        put(handle, 0, 0, 0, 255)
        raw.FPDFTextObj_SetTextRenderMode(handle, mode)
    yield
    for handle, put, colour, mode in undo:
        put(handle, *colour)
        raw.FPDFTextObj_SetTextRenderMode(handle, mode)
