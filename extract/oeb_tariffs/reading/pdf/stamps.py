"""Exhibit stamps found by their place on a PDF page, before they can merge into its rows."""

from typing import NamedTuple

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.notation import box_around, plain_characters
from oeb_tariffs.reading.pdf.cells import CELL_GAP, WORD_GAP
from oeb_tariffs.reading.pdf.rows import Row
from oeb_tariffs.reading.stamps import HINT, extends, is_stamp, stamp_parts

OPEN_STACKS = 12
# In ems: the most between two lines of a stamp, and how far out of line their edges may be.
LINE_STEP = 2.0
ALIGNMENT = 1.0
# Shares of the page that count as its margin: for a block in a corner, and for a single line.
CORNER = 0.35
EDGE = 0.1


class _Segment(NamedTuple):
    text: str
    kinds: list[str]
    box: Box
    runs: Row


def split_stamps(rows: list[Row], page: Box, *, sideways: bool) -> tuple[list[str], list[Row]]:
    """The stamps among a page's baselines, and the baselines without them."""
    stacks: list[list[_Segment]] = []
    for segment in (segment for row in rows for segment in _stamp_segments(row)):
        stack = next((stack for stack in stacks[-OPEN_STACKS:] if _follows(stack, segment)), None)
        if stack is None:
            stacks.append([segment])
        else:
            stack.append(segment)
    stamps = [
        stack
        for stack in stacks
        if is_stamp([kind for segment in stack for kind in segment.kinds])
        and (sideways or _in_margin(box_around([segment.box for segment in stack]), page))
    ]
    taken = {id(run) for stack in stamps for segment in stack for run in segment.runs}
    rest = [kept for row in rows if (kept := [run for run in row if id(run) not in taken])] if taken else rows
    return [", ".join(segment.text for segment in stack) for stack in stamps], rest


def _stamp_segments(row: Row) -> list[_Segment]:
    if not HINT.search("".join([run.text for run in row]).lower()):
        return []
    groups: list[Row] = []
    texts: list[str] = []
    for run in row:
        gap = (run.left - groups[-1][-1].right) / run.size if groups else None
        if gap is None or abs(gap) > CELL_GAP or abs(run.size - groups[-1][-1].size) > run.size / 4:
            groups.append([run])
            texts.append(run.text)
        else:
            groups[-1].append(run)
            texts[-1] += " " * (gap > WORD_GAP or run.spaced) + run.text
    return [
        _Segment(text, kinds, box_around([run.box for run in group]), group)
        for text, group in zip(map(plain_characters, texts), groups, strict=True)
        if (kinds := stamp_parts(text))
    ]


def _follows(stack: list[_Segment], segment: _Segment) -> bool:
    last, box, size = stack[-1].box, segment.box, segment.runs[0].size
    offset = min(abs(box[0] - last[0]), abs(box[2] - last[2]), abs(box[0] + box[2] - last[0] - last[2]) / 2)
    return (
        0 < box[3] - last[3] <= LINE_STEP * size
        and offset <= ALIGNMENT * size
        and extends([kind for earlier in stack for kind in earlier.kinds], segment.kinds)
    )


def _in_margin(box: Box, page: Box) -> bool:
    width, height = page[2] - page[0], page[3] - page[1]
    box = box[0] - page[0], box[1] - page[1], box[2] - page[0], box[3] - page[1]
    at_side = box[0] > (1 - CORNER) * width or box[2] < CORNER * width
    at_edge = box[3] < EDGE * height or box[1] > (1 - EDGE) * height
    far_side = box[0] > (1 - 2 * EDGE) * width or box[2] < 2 * EDGE * width
    return at_edge or far_side or (at_side and (box[1] < CORNER * height or box[3] > (1 - CORNER) * height))
