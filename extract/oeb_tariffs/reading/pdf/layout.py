"""A page's visible runs into lines and stamps."""

from collections.abc import Sequence
from dataclasses import replace

from oeb_tariffs.reading.document import Box, Line
from oeb_tariffs.reading.notation import placed_line
from oeb_tariffs.reading.pdf.cells import pieces
from oeb_tariffs.reading.pdf.rows import Row, baselines, doubt_collisions, visual_rows
from oeb_tariffs.reading.pdf.runs import Frame, Run
from oeb_tariffs.reading.pdf.sheets import pages_on_sheet, without_line_numbers
from oeb_tariffs.reading.pdf.stamps import split_stamps
from oeb_tariffs.reading.pdf.tracking import closed_up
from oeb_tariffs.reading.pdf.wrapping import unwrapped

# Some producers only move the pen between words. Others draw a space before at least this share of them.
SPACED_SHARE = 0.1


def lay_out(runs: list[Run], upright: Frame, walls: Sequence[Box], page: int) -> tuple[list[Line], list[str]]:
    """Text that runs another way than the page's own comes first, on lines of its own."""
    lines: list[Line] = []
    stamps: list[str] = []
    number = 0
    draws_spaces = sum([run.spaced for run in runs]) >= SPACED_SHARE * len(runs)
    for turn in sorted({run.turn for run in runs}, key=lambda turn: (turn == upright.turn, turn)):
        frame = upright._replace(turn=turn)
        sideways = frame != upright
        for place, held in pages_on_sheet([run for run in runs if run.turn == turn], frame.size):
            own: list[Line] = []
            for row in _rows(held, place, stamps, sideways=sideways):
                words = pieces(row, () if sideways else walls, draws_spaces=draws_spaces)
                if sideways:
                    words = [word._replace(box=frame.box_in(upright, word.box)) for word in words]
                line = placed_line(words, number + 1, page, ocr=any(run.ocr for run in row))
                if doubts := [run.doubt for run in row if run.doubt]:
                    line = replace(line, doubt=doubts[0])
                if line.text:
                    own.append(line)
                    number += 1
            lines += own if sideways else unwrapped(own)
    return lines, stamps


def _rows(runs: list[Run], place: Box, stamps: list[str], *, sideways: bool) -> list[Row]:
    """The rows of one page, whose stamps are added to `stamps`. A comment joins no row of the text."""
    comments = [run for run in runs if run.aside]
    text = [run for run in runs if not run.aside] if comments else runs
    rows: list[Row] = []
    for part in filter(None, (without_line_numbers(text, place), comments)):
        found, rest = split_stamps(closed_up(baselines(part)), place, sideways=sideways)
        stamps += found
        doubt_collisions(rest)
        rows += visual_rows(rest)
    return sorted(rows, key=lambda row: row[0].baseline) if comments else rows
