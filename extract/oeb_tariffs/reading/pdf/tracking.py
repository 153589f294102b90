"""Letter-spaced type, whose words pdfium gives a glyph or two at a time."""

import re
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from oeb_tariffs.reading.pdf.rows import Row
from oeb_tariffs.reading.pdf.runs import AMOUNT, Run

# In ems: the range of letter spacing, how far kerning moves it, and what a space adds at least.
TRACKING = (0.07, 1.0)
KERNING = 0.13
# Bare digits or letters this far apart may as well be the heads of columns.
SURE_TRACKING = 0.45
MIN_GLYPHS = 3

_WORD = re.compile(r"[A-Z]?[a-z]{3}|[A-Z]{4}")


def closed_up(rows: list[Row]) -> list[Row]:
    """The rows with each letter-spaced word as one run."""
    stretches = [_stretches(row) if _has_loose_glyphs(row) else [] for row in rows]
    found = {id(stretch): _tracking(stretch) for row in stretches for stretch in row}
    # A short word is spaced as the longer ones on its page are.
    known = {round(tracking, 2) for tracking in found.values() if tracking}
    closed = []
    for row, parts in zip(rows, stretches, strict=True):
        words: Row = []
        for stretch in parts:
            tracking = found[id(stretch)] or _as_known(stretch, known)
            words += _words(stretch, tracking) if tracking else stretch
        closed.append(words or row)
    return closed


def _has_loose_glyphs(row: Row) -> bool:
    loose = [run for run in row if len(run.text) == 1 or run.tracking]
    return len(loose) > 1 and any(_is_near(*pair) for pair in pairwise(loose))


def _gap(before: Run, run: Run) -> float:
    return (run.left - before.right) / run.size


def _is_near(before: Run, run: Run) -> bool:
    return before.size == run.size and not run.ocr and 0 < _gap(before, run) < TRACKING[1]


def _is_loose(run: Run) -> bool:
    """A kerned pair or a ligature holds together even in spaced type."""
    return len(set(run.starts)) <= 2 or run.tracking > TRACKING[0] * run.size


def _stretches(row: Row) -> list[Row]:
    """The whole row, cut where the spacing of glyphs cannot go on."""
    stretches = [[row[0]]]
    for before, run in pairwise(row):
        if _is_loose(before) and _is_loose(run) and _is_near(before, run):
            stretches[-1].append(run)
        else:
            stretches.append([run])
    return stretches


def _tracking(stretch: Row) -> float | None:
    gaps = [_gap(*pair) for pair in pairwise(stretch)]
    singles = sum(len(run.text) == 1 or bool(run.tracking) for run in stretch)
    if not gaps or sum(len(run.text) for run in stretch) < MIN_GLYPHS or singles < 2 / 3 * len(stretch):
        return None
    gaps += [run.tracking / run.size for run in stretch if run.tracking]
    usual = median(gaps)
    tracking = median(gap for gap in gaps if gap < usual + KERNING / 2)
    words = _words(stretch, tracking)
    if any(AMOUNT.search(word.text) or _WORD.search(word.text) for word in words):
        return tracking if len(words) < len(stretch) else None
    is_number = len(words) == 1 and words[0].text.replace(",", "").isalnum()
    typed_apart = any(run.spaced for run in stretch[1:])
    return tracking if is_number and not typed_apart and tracking < SURE_TRACKING else None


def _as_known(stretch: Row, known: set[float]) -> float | None:
    gaps = (_gap(before, run) for before, run in pairwise(stretch) if not run.spaced)
    return next((near for gap in gaps for near in known if abs(gap - near) < KERNING / 4), None)


def _words(stretch: Row, tracking: float) -> Row:
    """A drawn space parts words, unless the spacing itself was typed."""
    typed = all(run.spaced for run in stretch[1:])
    numbers = [0]
    for before, run in pairwise(stretch):
        numbers.append(numbers[-1] + (_gap(before, run) > tracking + KERNING or (run.spaced and not typed)))
    words = []
    for _, numbered in groupby(zip(numbers, stretch, strict=True), key=lambda pair: pair[0]):
        parts = [run for _, run in numbered]
        words.append(
            replace(
                parts[0],
                text="".join(run.text for run in parts),
                starts=[start for run in parts for start in run.starts],
                right=parts[-1].right,
                tracking=tracking * parts[0].size,
                doubt=next((run.doubt for run in parts if run.doubt), None),
            )
        )
    return words
