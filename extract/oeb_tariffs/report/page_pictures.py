"""Strips of a PDF's pages around its figures. A page is stored once, blank but for its strips."""

import base64
import io
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageOps

from oeb_tariffs.files import MEGABYTE
from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.images import render_pages

# Pixels to the point: the first at which all pictures fit the budget.
SCALES = (2.0, 1.5, 1.0)
BUDGET_BYTES = 3 * MEGABYTE
# Type under this many points needs more pixels, or a 9 passes for a 5.
SMALL_PRINT, SMALL_PRINT_BOOST = 7, 1.5
# Points of the page shown around a figure.
ABOVE, BELOW, MARGIN = 64, 36, 8
WHITE = 255
# Four shades keep type smooth, turn a scan's grey paper white, and compress well.
SHADE_WIDTH, SHADE_STEP = 64, 85
_SHADES = [level // SHADE_WIDTH * SHADE_STEP for level in range(256)]


class PagePicture(NamedTuple):
    page: int
    width: float
    height: float
    uri: str


class Strip(NamedTuple):
    """`box` is the figure and `window` the part of the page to show, both in points."""

    page: int
    box: Box
    window: Box


def page_strips(
    filing: Path, boxes: Sequence[tuple[int, Box]], password: str | None
) -> tuple[list[PagePicture], list[Strip]]:
    by_page: dict[int, list[Box]] = {}
    for page, box in boxes:
        by_page.setdefault(page, []).append(box)
    small = [page for page, held in by_page.items() if any(box[3] - box[1] < SMALL_PRINT for box in held)]
    ordinary = [page for page in by_page if page not in small]
    for base in SCALES:
        pictures, strips = [], []
        for pages, scale in ((ordinary, base), (small, base * SMALL_PRINT_BOOST)):
            for page, image in render_pages(filing, pages, scale=scale, password=password):
                shaded = image.convert("L").point(_SHADES)
                on_page = [Strip(page, box, _window(shaded, box, scale)) for box in by_page[page]]
                pictures.append(_picture(page, shaded, on_page, scale))
                strips += on_page
        if sum(len(picture.uri) for picture in pictures) <= BUDGET_BYTES:
            break
    return pictures, strips


def _window(image: Image.Image, box: Box, scale: float) -> Box:
    """The band of the page around a box, as wide as the ink in it."""
    top, bottom = max(box[1] - ABOVE, 0), box[3] + BELOW
    ink = ImageOps.invert(image.crop(_band(image, top, bottom, scale))).getbbox()
    left, right = (min(ink[0] / scale, box[0]), max(ink[2] / scale, box[2])) if ink else (box[0], box[2])
    return round(left - MARGIN), round(top), round(right + MARGIN), round(bottom)


def _band(image: Image.Image, top: float, bottom: float, scale: float) -> tuple[int, int, int, int]:
    return 0, min(round(top * scale), image.height), image.width, min(round(bottom * scale), image.height)


def _picture(page: int, image: Image.Image, strips: list[Strip], scale: float) -> PagePicture:
    kept = Image.new("L", image.size, WHITE)
    for strip in strips:
        band = _band(image, strip.window[1], strip.window[3], scale)
        kept.paste(image.crop(band), band)
    indexed = kept.point([level // SHADE_STEP for level in range(256)])
    indexed.putpalette([shade for shade in sorted(set(_SHADES)) for _ in "RGB"])
    data = io.BytesIO()
    indexed.save(data, "PNG", bits=2)
    uri = "data:image/png;base64," + base64.b64encode(data.getvalue()).decode()
    return PagePicture(page, image.width / scale, image.height / scale, uri)
