"""Finding the text in a page's image, and standing a scan upright and level."""

import math
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from PIL import Image

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.ocr.engine import engine
from oeb_tariffs.reading.pdf.files import render, shown_turn

# Pixels along the longer side of the page.
GLANCE_PIXELS = 1100
# Lines at least this many times longer than high show the page's slant.
LONG_LINE = 4
SLANT_LINES = 15
TRIAL_LINES = 3
MIN_SKEW_DEGREES = 0.05

Quad = NDArray[np.float64]


class Posture(NamedTuple):
    """Quarter turns clockwise from PDF space, then degrees anticlockwise."""

    turn: int
    skew: float = 0.0

    def levelled(self, image: Image.Image) -> Image.Image:
        return image.rotate(self.skew, Image.Resampling.BICUBIC, fillcolor="white") if self.skew else image


def find_text(image: Image.Image, pixels: int) -> list[Quad]:
    """The corners of each line of text, clockwise from the top left, as seen at `pixels` a side."""
    shrink = min(1.0, pixels / max(image.size))
    small = image.resize((max(1, round(image.width * shrink)), max(1, round(image.height * shrink))))
    found = engine()(small, use_det=True, use_rec=False)
    return [] if found.boxes is None else [np.asarray(quad, float) / shrink for quad in found.boxes]


def read_line(image: Image.Image) -> Any:
    return engine()(image, use_det=False, use_rec=True, return_word_box=True)


def upright_box(quad: Quad) -> Box:
    (left, top), (right, bottom) = quad.min(axis=0), quad.max(axis=0)
    return float(left), float(top), float(right), float(bottom)


def find_posture(page: pdfium.PdfPage) -> Posture:
    turn = shown_turn(page)
    image = render(page, turn, 2 * GLANCE_PIXELS / max(page.get_size()))
    quads = find_text(image, GLANCE_PIXELS)
    if sum(_sides(quad)[1] for quad in quads) > sum(_sides(quad)[0] for quad in quads):
        turn, image = turn + 1, image.transpose(Image.Transpose.ROTATE_270)
        quads = find_text(image, GLANCE_PIXELS)
    longest = sorted(quads, key=lambda quad: -_sides(quad)[0])[:SLANT_LINES]
    slants = [_slant(quad) for quad in longest if _sides(quad)[0] > LONG_LINE * _sides(quad)[1]]
    skew = median(slants) if slants else 0.0
    trials = [image.crop(upright_box(quad)).rotate(skew, fillcolor="white") for quad in longest[:TRIAL_LINES]]
    if _certainty([trial.rotate(180) for trial in trials]) > _certainty(trials):
        turn += 2
    return Posture(turn % 4, skew if abs(skew) > MIN_SKEW_DEGREES else 0.0)


def _certainty(lines: list[Image.Image]) -> float:
    readings = [read_line(line) for line in lines]
    return sum(reading.scores[0] * len(reading.txts[0]) for reading in readings if reading.txts)


def _sides(quad: Quad) -> tuple[float, float]:
    return math.dist(quad[0], quad[1]), math.dist(quad[0], quad[3])


def _slant(quad: Quad) -> float:
    across, down = quad[1] - quad[0] + quad[2] - quad[3]
    return math.degrees(math.atan2(down, across))
