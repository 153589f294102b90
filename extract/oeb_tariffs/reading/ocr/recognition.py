"""A page's image into runs."""

import re
from collections.abc import Iterator

import numpy as np
import pypdfium2 as pdfium
from PIL import Image

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.ocr.spelling import respelt
from oeb_tariffs.reading.ocr.straightening import Posture, find_posture, find_text, read_line, upright_box
from oeb_tariffs.reading.pdf.files import render
from oeb_tariffs.reading.pdf.runs import Frame, Run

SCALE = 300 / 72
DETECTION_PIXELS = 1600
# The detector's box is this many ems high, and the baseline lies this many below its middle.
BOX_EMS = 1.35
BASELINE_EMS = 0.3
# In ems: white space that parts two cells which the detector took as one, and the margin kept round each.
CELL_GAP = 0.8
MARGIN = 0.25
# A column of pixels with ink in this share of its height is a table's rule.
WALL_SHARE = 0.97
SIDEWAYS_RATIO = 2.5
MIN_CONTRAST = 40
# In points.
BLANK_MARGIN = 0.5


def recognise(page: pdfium.PdfPage, turn: int | None, known: list[Run]) -> tuple[Frame, list[Run]]:
    """The page's words but for the `known` ones. Without a `turn`, the image decides which way is up."""
    posture = find_posture(page) if turn is None else Posture(turn)
    frame = Frame(page.get_bbox(), posture.turn)
    image = posture.levelled(_blanked(render(page, frame.turn, SCALE), frame, known))
    scale = image.width / frame.size[0]
    runs: list[Run] = []
    for left, top, right, bottom in map(upright_box, find_text(image, DETECTION_PIXELS)):
        line, box = (
            image.crop((left, top, right, bottom)),
            (left / scale, top / scale, right / scale, bottom / scale),
        )
        if line.height > SIDEWAYS_RATIO * line.width:
            runs += _sideways_runs(line, box, frame)
        else:
            runs += _runs(line, box, frame.turn)
    return frame, runs


def _blanked(image: Image.Image, frame: Frame, runs: list[Run]) -> Image.Image:
    scale = image.width / frame.size[0]
    for run in runs:
        left, top, right, bottom = frame._replace(turn=run.turn).box_in(frame, run.box)
        corners = (left - BLANK_MARGIN, top - BLANK_MARGIN, right + BLANK_MARGIN, bottom + BLANK_MARGIN)
        left, top, right, bottom = (round(edge * scale) for edge in corners)
        image.paste("white", (left, top, right, bottom))
    return image


def _sideways_runs(line: Image.Image, box: Box, frame: Frame) -> list[Run]:
    turned = {quarters: line.rotate(-90 * quarters, expand=True) for quarters in (1, 3)}
    quarters = max(turned, key=lambda way: sum(read_line(turned[way]).scores))
    own = frame._replace(turn=(frame.turn + quarters) % 4)
    return list(_runs(turned[quarters], frame.box_in(own, box), own.turn))


def _runs(line: Image.Image, box: Box, turn: int) -> Iterator[Run]:
    size = (box[3] - box[1]) / BOX_EMS
    baseline = (box[1] + box[3]) / 2 + BASELINE_EMS * size
    scale = line.width / (box[2] - box[0])
    margin = MARGIN * size * scale
    for start, end in _inked_spans(line, CELL_GAP * size * scale):
        cell = line.crop((max(0, start - margin), 0, min(line.width, end + margin), line.height))
        text = _text(cell)
        step = (end - start) / scale / max(1, len(text))
        left = box[0] + start / scale
        for word in re.finditer(r"\S+", text):
            starts = [left + step * index for index in range(*word.span())]
            yield Run(
                word[0], starts, left + step * word.end(), baseline, size, turn, word.start() > 0, ocr=True
            )


def _text(cell: Image.Image) -> str:
    reading = read_line(cell)
    if not reading.txts or not reading.txts[0].strip():
        return ""
    return respelt(reading.txts[0], reading.word_results[0].confs)


def _inked_spans(line: Image.Image, gap: float) -> list[tuple[int, int]]:
    grey = np.asarray(line.convert("L"), int)
    contrast = np.abs(grey - int(np.median(grey)))
    ink = contrast > max(MIN_CONTRAST, contrast.max() // 2)
    # The top and bottom of the box may hold an underline or the next line's ascenders.
    middle = ink[line.height // 5 : line.height - line.height // 5]
    columns = np.flatnonzero(middle.any(axis=0) & (ink.mean(axis=0) < WALL_SHARE))
    groups = np.split(columns, np.flatnonzero(np.diff(columns) > gap) + 1)
    return [(int(group[0]), int(group[-1]) + 1) for group in groups if len(group)]
