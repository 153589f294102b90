"""Runs into rows: one for each line that the eye would follow."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import replace
from itertools import pairwise
from operator import attrgetter

from oeb_tariffs.reading.notation import RAISE
from oeb_tariffs.reading.pdf.runs import AMOUNT, Run, overlap

Row = list[Run]

# All in ems.
SAME_BASELINE = 0.12
# Just over half a line, so that a value centred beside a two-line label joins its first line.
SAME_ROW = 0.68
CAPTION_REACH = 1.4
OVERLAP = 0.05
OVERPRINT_SHIFT = 0.125
MARK_RISE = (0.15, 0.75)
MARK_GAP = 0.45
CUBE_GAP = 2.5
TOUCHING = 0.15
# Ratios of type sizes.
MARK_SIZE = 0.88
UNRAISED_MARK_SIZE = 0.75
CAPTION_SIZE = 0.7
NEARER = 0.8
MAX_OVERPRINTS = 12

_MARK = re.compile(r"\(?(?:\d{1,2}|[a-z])\)?(?:,\(?\d{1,2}\)?){0,3},?|[()]|st|nd|rd|th|[*†‡]{1,3}")
_left = attrgetter("left")
_starts = attrgetter("starts")
_WORDS = re.compile(r"[^\W\d_Xx]")

OVERPRINTED = "A figure on this line is printed over other text, or under it."


def baselines(runs: list[Run]) -> list[Row]:
    """Runs that share a baseline, from the top down and each from the left."""
    rows: list[Row] = []
    for run in sorted(runs, key=attrgetter("baseline")):
        if rows and run.baseline - rows[-1][-1].baseline <= SAME_BASELINE * min(run.size, rows[-1][-1].size):
            rows[-1].append(run)
        else:
            rows.append([run])
    return [_without_overprints(sorted(row, key=_starts)) for row in rows]


def doubt_collisions(rows: list[Row]) -> None:
    """Doubt an amount that shares its place with another figure, or with marks meant to cancel it."""
    pairs = [pair for row in rows for pair in pairwise(row) if pair[0].right > pair[1].starts[0] + 1]
    for upper, lower in pairwise(rows):
        if lower[0].baseline - upper[0].baseline < lower[0].size / 2:
            pairs += ((one, other) for one in upper for other in lower if one.right > other.starts[0])
    for pair in pairs:
        if overlap(*pair) and any(AMOUNT.search(run.text) for run in pair):
            is_copy = pair[0].text == pair[1].text
            if not is_copy and all(run.has_digit or not _WORDS.search(run.text) for run in pair):
                for run in pair:
                    run.doubt = run.doubt or OVERPRINTED


def visual_rows(rows: list[Row]) -> list[Row]:
    """Baselines joined where they make one line: raised marks, mixed sizes, a title beside its caption."""
    joined: list[Row] = []
    for row, below in pairwise([*_with_marks_lowered(rows), []]):
        if joined and _one_line(joined[-1], row) and not _belongs_below(joined[-1], row, below):
            joined[-1] = sorted(joined[-1] + row, key=_left)
        else:
            joined.append(row)
    return joined


def _belongs_below(above: Row, row: Row, below: Row) -> bool:
    """A value between two lines goes with the upper, unless it is much nearer to the lower."""
    level = row[0].baseline
    nearer = bool(below) and below[0].baseline - level < NEARER * (level - above[0].baseline)
    return (
        nearer and bool(AMOUNT.search(row[0].text)) and _one_line(row, below) and not _one_line(above, below)
    )


def _without_overprints(row: Row) -> Row:
    if all(before.right - run.starts[0] <= OVERLAP * run.size for before, run in pairwise(row)):
        return row
    kept: Row = []
    for run in row:
        under = [old for old in kept[-MAX_OVERPRINTS:] if old.right - run.left > OVERLAP * run.size]
        kept += _not_printed_before(run, under) if under else [run]
    return sorted(kept, key=_left)


def _not_printed_before(run: Run, under: Row) -> Row:
    printed = [glyph for old in under for glyph in zip(old.text, old.starts, strict=True)]
    shift = OVERPRINT_SHIFT * run.size
    return run.without(
        lambda character, left, _: any(character == old and abs(left - at) < shift for old, at in printed)
    )


def _with_marks_lowered(rows: list[Row]) -> list[Row]:
    """Move each superscript to the row of the word that it follows."""
    levels = [row[0].baseline for row in rows]
    lowered: list[Row] = [[] for _ in rows]
    for index, row in enumerate(rows):
        last: tuple[int, Run] | None = None
        for run in row:
            place = None
            if _MARK.fullmatch(run.text):
                stop = bisect_right(levels, run.baseline + 2 * run.size)
                place = _host(run, rows, range(index, stop)) or _continued_mark(run, last)
            if place:
                host_row, host = place
                mark = _as_mark(run, host)
                lowered[host_row].append(mark)
                last = host_row, mark
            else:
                lowered[index].append(run)
                last = None
    return [sorted(row, key=_starts) for row in lowered if row]


def _host(mark: Run, rows: list[Row], candidates: range) -> tuple[int, Run] | None:
    for index in candidates:
        before = bisect_left(rows[index], mark.left, key=_left)
        if before and _is_mark_on(mark, rows[index][before - 1]):
            return index, rows[index][before - 1]
    return None


def _continued_mark(run: Run, last: tuple[int, Run] | None) -> tuple[int, Run] | None:
    return last if last and run.left - last[1].right < MARK_GAP * run.size else None


def _is_mark_on(mark: Run, host: Run) -> bool:
    gap, rise = (mark.left - host.right) / host.size, (host.baseline - mark.baseline) / host.size
    if mark.ocr or gap < -MARK_GAP or rise > MARK_RISE[1]:
        return False
    if rise < MARK_RISE[0]:
        return mark.size < UNRAISED_MARK_SIZE * host.size and gap < TOUCHING and mark.text.isdigit()
    if mark.size > MARK_SIZE * host.size:
        return gap < TOUCHING
    return gap < (CUBE_GAP if mark.text == "3" and host.text.endswith(("m", "/10")) else MARK_GAP)


def _as_mark(run: Run, host: Run) -> Run:
    """A mark spelt so that it cannot be taken for more digits of its host."""
    text = run.text
    if any(map(str.isdigit, text)):
        text = " ".join(number.translate(RAISE) for number in re.findall(r"\d+", text))
    elif text in ("(", ")"):
        text = ""
    elif len(letter := text.strip("(),")) == 1 and letter.isalpha():
        text = f" ({letter})"
    return replace(
        run,
        text=text,
        starts=[max(min(run.left, host.right), host.left)],
        baseline=host.baseline,
        size=host.size,
        spaced=False,
    )


def _one_line(upper: Row, lower: Row) -> bool:
    high, low = max(upper, key=attrgetter("size")), max(lower, key=attrgetter("size"))
    size = max(high.size, low.size)
    top = min(run.baseline for run in upper if run.size >= MARK_SIZE * high.size)
    drop = (low.baseline - top) / size
    # OCR gives sizes only roughly, so there a caption is known by standing clear of its title.
    smaller = (
        high.size < low.size and upper[-1].right < lower[0].left
        if low.ocr
        else high.size <= CAPTION_SIZE * low.size
    )
    if smaller and upper[-1].text.endswith(":"):
        return drop <= CAPTION_REACH and upper[-1].left < lower[0].left
    return drop <= SAME_ROW and not _collide(upper, lower, TOUCHING * size)


def _collide(upper: Row, lower: Row, slack: float) -> bool:
    for run in lower:
        before = bisect_left(upper, run.right - slack, key=_left)
        if before and upper[before - 1].right - slack > run.left:
            return True
    return False
