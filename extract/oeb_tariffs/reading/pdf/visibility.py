"""Keep the text that shows on the page."""

from functools import cached_property
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
from pypdfium2 import raw

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf import calls
from oeb_tariffs.reading.pdf.artwork import Artwork
from oeb_tariffs.reading.pdf.files import render
from oeb_tariffs.reading.pdf.glyphs import read_runs
from oeb_tariffs.reading.pdf.layers import drop_hidden_layers
from oeb_tariffs.reading.pdf.runs import Frame, Run, area, holds_centre

if TYPE_CHECKING:
    from PIL.Image import Image

WHITE = (255, 255, 255)
SAME_COLOUR = 12
# Text is lost in its background where this share of its box has the text's own colour.
LOST_SHARE = 0.55
RENDER_SCALE = 3
MIN_POINTS = 1.0
# A picture that takes this share of the page is a scan.
SCAN_SHARE = 0.5
MAX_REREADINGS = 3


def visible_runs(
    page: pdfium.PdfPage, text: pdfium.PdfTextPage, artwork: Artwork, *, trust_codes: bool
) -> list[Run]:
    """The runs that show. Text laid over or under a scan was made by OCR, and is marked so."""
    sight = _Sight(page, artwork)
    # A scan's OCR text is invisible too, and may have a layer of its own.
    if not sight.scans and drop_hidden_layers(page, artwork.contents):
        text = page.get_textpage()
    for _ in range(MAX_REREADINGS):
        runs = read_runs(text, artwork.contents, sight.crop, trust_codes=trust_codes)
        for run in runs if sight.scans else ():
            run.ocr = sight.is_ocr_layer(run)
        shown = [run for run in runs if run.ocr or sight.shows(run)]
        if len(shown) == len(runs):
            break
        hidden = {at for run in runs for at in run.objects} - {at for run in shown for at in run.objects}
        # pdfium drops a glyph that repeats the one under it, even where that one is hidden.
        for handle in hidden:
            raw.FPDFPageObj_SetIsActive(calls.pointer(handle), False)
        text = page.get_textpage()
    return shown


class _Sight:
    def __init__(self, page: pdfium.PdfPage, artwork: Artwork) -> None:
        self.page, self.artwork = page, artwork
        self.crop: Box = page.get_bbox()
        self.frames = [Frame(self.crop, turn) for turn in range(4)]
        self.fills = [[(frame.box(fill.bounds), fill) for fill in artwork.fills] for frame in self.frames]
        scanned = sum(area(picture.bounds) for picture in artwork.pictures) > SCAN_SHARE * area(self.crop)
        self.scans = artwork.pictures if scanned else []

    def is_ocr_layer(self, run: Run) -> bool:
        order = self.artwork.text_order(run.objects[0])
        return any(
            (not run.paint.inked or order < scan.order)
            and holds_centre(self.frames[run.turn].box(scan.bounds), run.box)
            for scan in self.scans
        )

    def shows(self, run: Run) -> bool:
        frame, box = self.frames[run.turn], run.box
        if not run.paint.inked or run.size < MIN_POINTS or not _meet((0, 0, *frame.size), box):
            return False
        window = self.artwork.text_window(run.objects[0])
        if window and not _meet(frame.box(window), box):
            return False
        order = self.artwork.text_order(run.objects[0])
        behind = WHITE
        for bounds, fill in self.fills[run.turn]:
            if holds_centre(bounds, box):
                if fill.order > order and _covers(bounds, run):
                    return False
                behind = fill.colour or behind
        return not (_alike(run.paint.colour, behind) and self._is_lost(run))

    @cached_property
    def _image(self) -> "Image":
        return render(self.page, 0, RENDER_SCALE)

    def _is_lost(self, run: Run) -> bool:
        """Only the rendered page can tell what lies behind text: a picture, a gradient or a shape."""
        scale = self._image.width / self.frames[0].size[0]
        left, top, right, bottom = (
            edge * scale for edge in self.frames[run.turn].box_in(self.frames[0], run.box)
        )
        patch = self._image.crop((int(left), int(top), int(max(left, right)) + 1, int(bottom) + 1))
        pixels = patch.width * patch.height
        colours: list[tuple[int, tuple[int, ...]]] = patch.getcolors(pixels)  # type: ignore[assignment]
        return (
            sum(count for count, colour in colours if _alike(colour, run.paint.colour)) > LOST_SHARE * pixels
        )


def _alike(one: tuple[int, ...], other: tuple[int, ...]) -> bool:
    return (
        abs(one[0] - other[0]) <= SAME_COLOUR
        and max(abs(one[1] - other[1]), abs(one[2] - other[2])) <= SAME_COLOUR
    )


def _meet(window: Box, box: Box) -> bool:
    return window[0] < box[2] and box[0] < window[2] and window[1] < (box[1] + box[3]) / 2 < window[3]


def _covers(bounds: Box, run: Run) -> bool:
    slack = run.size / 4
    return (
        bounds[0] < run.left + slack
        and bounds[2] > run.right - slack
        and bounds[1] < run.box[1] + slack
        and bounds[3] > run.baseline - slack
    )
