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
# Shares of the words of a justified line, and of its gaps.
LOWER_CASE_SHARE, EVEN_SHARE = 0.4, 0.8

_FIGURE = re.compile(r"[$(\-−–]{0,2}\d[\d,]*(?:\.\d+)?%?\)?%?")
_WELL_FORMED = re.compile(r"[$(\-−–]{0,2}(?:\d{1,3}(?:,\d{3})*(?:,\d{0,2})?|\d+)(?:\.\d*)?%?\)?%?")


def pieces(row: Row, walls: Sequence[Box], *, draws_spaces: bool) -> list[Piece]:
    """`walls` are the page's vertical rules. Where a page `draws_spaces`, a gap without one parts cells."""
    level = row[0].baseline - row[0].size / 3
    crossing = [wall[0] for wall in walls if wall[1] < level < wall[3]]
    gaps = [_gap(before, run, draws_spaces) for before, run in pairwise(row)]
    if gaps.count("\t") >= JUSTIFIED_WORDS - 1:
        gaps = _unjustified(row, gaps)
    if crossing:
        for index, (before, run) in enumerate(pairwise(row)):
            if gaps[index] == " " and any(before.right <= wall <= run.starts[0] for wall in crossing):
                gaps[index] = "\t"
    return [Piece(gap, run.text, run.box) for gap, run in zip(["", *gaps], row, strict=True)]


def _gap(before: Run, run: Run, draws_spaces: bool) -> str:
    width = (run.starts[0] - before.right) / max(before.size, run.size)
    if width > 0 and (before.tracking or run.tracking):
        # Spacing follows each glyph, a space too.
        spacing = max(before.tracking, run.tracking) / run.size
        width = max(0, width - spacing) if width < spacing + WORD_GAP else max(WORD_GAP, width - 2 * spacing)
    if width > CELL_GAP or width < SPILL:
        return "\t"
    figures = _FIGURE.fullmatch(before.text) and _FIGURE.fullmatch(run.text)
    if width < WORD_GAP:
        if figures and not _WELL_FORMED.fullmatch(before.text + run.text):
            return "\t"
        parted = run.spaced and width > OVERHUNG_SPACE and before.text[-1:].isalpha()
        return " " if parted or (run.ocr and run.spaced) else ""
    if figures and (width > FIGURE_CELL_GAP or (draws_spaces and not run.spaced and before.text[-1] != ",")):
        return "\t"
    is_bare = draws_spaces and not run.spaced and width > UNSPACED_CELL_GAP
    return "\t" if is_bare and not _is_one_pitch(before, run) else " "


def _is_one_pitch(before: Run, run: Run) -> bool:
    """pdfium drops a space that is drawn on its own. In fixed-pitch type it was as wide as any glyph."""
    gap = run.left - before.right
    advances = (before.right - before.starts[-1], [*run.starts, run.right][1] - run.left)
    return all(abs(advance - gap) < PITCH_SPREAD * run.size for advance in advances)


def _unjustified(row: Row, gaps: list[str]) -> list[str]:
    """Prose that is stretched to its margin has no cells: it is words, evenly spaced."""
    if sum(run.text[:1].islower() for run in row) < LOWER_CASE_SHARE * len(row):
        return gaps
    widths = [(run.left - before.right) / run.size for before, run in pairwise(row)]
    usual = sorted(widths)[len(widths) // 2]
    even = [abs(width - usual) < JUSTIFIED_SPREAD for width in widths]
    if usual > JUSTIFIED_GAP or sum(even) < EVEN_SHARE * len(even):
        return gaps
    return [" " if is_even and gap else gap for gap, is_even in zip(gaps, even, strict=True)]
