"""A row's runs into words and cells."""

import re
from collections.abc import Sequence
from itertools import pairwise

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import Piece
from oeb_tariffs.reading.pdf.rows import Row
from oeb_tariffs.reading.pdf.runs import Run

# Gaps, in ems.
WORD_GAP = 0.14
# Text that runs this far back over its neighbour has spilled from another cell.
SPILL = -0.3
# A drawn space parts letters even where a slanted one overhangs it.
OVERHUNG_SPACE = 0.02
UNSPACED_CELL_GAP = 0.36
FIGURE_CELL_GAP = 0.65
CELL_GAP = 0.95
PITCH_SPREAD = 0.03
JUSTIFIED_GAP = 2.0
JUSTIFIED_SPREAD = 0.15
JUSTIFIED_WORDS = 6

_FIGURE = re.compile(r"[$(\-−–]{0,2}\d[\d,]*(?:\.\d+)?%?\)?%?")
_WELL_FORMED = re.compile(r"[$(\-−–]{0,2}(?:\d{1,3}(?:,\d{3})*(?:,\d{0,2})?|\d+)(?:\.\d*)?%?\)?%?")


def pieces(row: Row, walls: Sequence[Box], *, draws_spaces: bool) -> list[Piece]:
    """`walls` are the page's vertical rules. Where a page `draws_spaces`, a gap without one parts cells."""
    level = row[0].baseline - row[0].size / 3
    crossing = [wall[0] for wall in walls if wall[1] < level < wall[3]]
    cell_gap = JUSTIFIED_GAP if _is_justified(row) else CELL_GAP
    found = [Piece("", row[0].text, row[0].box)]
    for before, run in pairwise(row):
        gap = _gap(before, run, cell_gap, draws_spaces)
        if gap == " " and any(before.right <= wall <= run.left for wall in crossing):
            gap = "\t"
        found.append(Piece(gap, run.text, run.box))
    return found


def _gap(before: Run, run: Run, cell_gap: float, draws_spaces: bool) -> str:
    width = (run.starts[0] - before.right) / max(before.size, run.size)
    if width > 0 and (before.tracking or run.tracking):
        # Spacing follows each glyph, a space too.
        spacing = max(before.tracking, run.tracking) / run.size
        width = max(0, width - spacing) if width < spacing + WORD_GAP else max(WORD_GAP, width - 2 * spacing)
    if width > cell_gap or width < SPILL:
        return "\t"
    figures = _FIGURE.fullmatch(before.text) and _FIGURE.fullmatch(run.text)
    if width < WORD_GAP:
        if figures and not _WELL_FORMED.fullmatch(before.text + run.text):
            return "\t"
        parted = run.spaced and width > OVERHUNG_SPACE and before.text[-1:].isalpha()
        return " " if parted or (run.ocr and run.spaced) else ""
    if figures and (width > FIGURE_CELL_GAP or (draws_spaces and not run.spaced)):
        return "\t"
    is_bare = draws_spaces and not run.spaced and width > UNSPACED_CELL_GAP
    return "\t" if is_bare and not _is_one_pitch(before, run) else " "


def _is_one_pitch(before: Run, run: Run) -> bool:
    """pdfium drops a space that is drawn on its own. In fixed-pitch type it was as wide as any glyph."""
    gap = run.left - before.right
    advances = (before.right - before.starts[-1], [*run.starts, run.right][1] - run.left)
    return all(abs(advance - gap) < PITCH_SPREAD * run.size for advance in advances)


def _is_justified(row: Row) -> bool:
    """Whether a row is prose stretched to its margin: words, evenly spaced."""
    if len(row) < JUSTIFIED_WORDS or sum(run.text[:1].islower() for run in row) < len(row) / 2:
        return False
    gaps = [(run.left - before.right) / run.size for before, run in pairwise(row)]
    return max(gaps) - min(gaps) < JUSTIFIED_SPREAD
