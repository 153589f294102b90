"""A page's visible runs into lines and stamps."""

from collections.abc import Sequence

from oeb_tariffs.reading.document import Box, Line
from oeb_tariffs.reading.notation import placed_line
from oeb_tariffs.reading.pdf.cells import pieces
from oeb_tariffs.reading.pdf.rows import baselines, visual_rows
from oeb_tariffs.reading.pdf.runs import Frame, Run
from oeb_tariffs.reading.pdf.stamps import split_stamps

# Some producers only move the pen between words. Others draw a space before at least this share of them.
SPACED_SHARE = 0.1


def lay_out(runs: list[Run], upright: Frame, walls: Sequence[Box], page: int) -> tuple[list[Line], list[str]]:
    """Text that runs another way than the page's own comes first, on lines of its own."""
    lines: list[Line] = []
    stamps: list[str] = []
    draws_spaces = sum(run.spaced for run in runs) >= SPACED_SHARE * len(runs)
    for turn in sorted({run.turn for run in runs}, key=lambda turn: (turn == upright.turn, turn)):
        frame = upright._replace(turn=turn)
        sideways = frame != upright
        rows = baselines([run for run in runs if run.turn == turn])
        found, rows = split_stamps(rows, frame.size, sideways=sideways)
        stamps += found
        for row in visual_rows(rows):
            words = pieces(row, () if sideways else walls, draws_spaces=draws_spaces)
            if sideways:
                words = [word._replace(box=frame.box_in(upright, word.box)) for word in words]
            line = placed_line(words, len(lines) + 1, page, ocr=any(run.ocr for run in row))
            if line.text:
                lines.append(line)
    return lines, stamps
