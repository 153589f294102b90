"""What is on a sheet of paper besides one page's text: other pages, and line numbers in the margin."""

import re
from itertools import pairwise
from statistics import median

from oeb_tariffs.reading.document import Box
from oeb_tariffs.reading.pdf.rows import baselines
from oeb_tariffs.reading.pdf.runs import Run

# Shares of the sheet: the white on each side of a fold, and the edges where a header may cross it.
GUTTER = 0.006
EDGE = 0.08
# A page has at least this many rows that begin with a word. Unless the pages' left margins are alike, to
# this share of their width, that must also be a fair share of its rows.
WORDY_ROWS, LIKE_MARGINS, WORDY_SHARE = 2, 0.03, 0.3
MIN_LINE_NUMBERS = 3
MARGIN = 0.12
LINE_NUMBER_STEPS = (1, 2, 5, 10)

_FIRST_NUMBERS = (["1", "2"], ["5"], ["5", "10"])
_OPENING_WORD = re.compile(r"[A-Za-z]{2}|(?:\(?\w{1,3}(?:\.\d{1,2})?[.)]? ){1,2}[A-Z][A-Za-z]{2}")


def pages_on_sheet(runs: list[Run], size: tuple[float, float]) -> list[tuple[Box, list[Run]]]:
    """Each page printed on a sheet, with its runs. Most sheets hold one.

    A table may have white down its middle too. But pages are painted one after another, and each has words
    down its own left margin.
    """
    width, height = size
    whole = [((0.0, 0.0, width, height), runs)]
    folds = width / 2 - GUTTER * width, width / 2 + GUTTER * width
    body = [run for run in runs if EDGE * height < run.baseline < (1 - EDGE) * height]
    if not body or any(run.starts[0] < folds[1] and run.right > folds[0] for run in body):
        return whole
    for down in (2, 1) if width > height else (2,):
        places = [
            (across * width / 2, row * height / down, (across + 1) * width / 2, (row + 1) * height / down)
            for row in range(down)
            for across in range(2)
        ]
        pages = _shared_out(body, places)
        if len(pages) > 2 * (down - 1) and _are_pages(pages):
            return _shared_out(runs, places)
    return whole


def _shared_out(runs: list[Run], places: list[Box]) -> list[tuple[Box, list[Run]]]:
    """The places that hold text, in the order in which it was painted."""
    held: dict[Box, list[Run]] = {}
    for run in runs:
        place = next((one for one in places if run.left < one[2] and run.baseline < one[3]), places[-1])
        held.setdefault(place, []).append(run)
    return sorted(
        held.items(), key=lambda page: (median(run.order for run in page[1]), places.index(page[0]))
    )


def _are_pages(pages: list[tuple[Box, list[Run]]]) -> bool:
    parts = [part for _, part in pages]
    orders = [sorted(run.order for run in part) for part in parts]
    # A stamp may have been added to each page after all were painted.
    bulks = [(part[len(part) // 20], part[-1 - len(part) // 5]) for part in orders]
    in_turn = all(earlier[1] < later[0] for earlier, later in pairwise(bulks))
    margins = [(min(run.left for run in part) - place[0]) / (place[2] - place[0]) for place, part in pages]
    alike = max(margins) - min(margins) < LIKE_MARGINS
    # A scan has no order of painting.
    if not in_turn and not (
        alike and not any(order for part in orders for order in part) and parts[0][0].ocr
    ):
        return False
    share = 0 if alike else WORDY_SHARE
    for part in parts:
        rows = [" ".join(run.text for run in row[:3]) for row in baselines(part)]
        if sum(bool(_OPENING_WORD.match(row)) for row in rows) < max(WORDY_ROWS, share * len(rows)):
            return False
    return True


def without_line_numbers(runs: list[Run], page: Box) -> list[Run]:
    """Line numbers count up evenly, clear of all the text. A table's item numbers have a heading."""
    numbers = [run for run in runs if run.text.isdecimal()]
    if not numbers:
        return runs
    edge = EDGE * (page[3] - page[1])
    for side in (min(numbers, key=lambda run: run.right), max(numbers, key=lambda run: run.left)):
        reach = side.size / 2
        column = [run for run in numbers if run.left < side.right + reach and run.right > side.left - reach]
        counted = _counting(sorted(column, key=lambda run: run.baseline))
        # A short page has only its first numbers, and those must be out in the left margin.
        few = [run.text for run in column] in _FIRST_NUMBERS and side.right < page[0] + MARGIN * (
            page[2] - page[0]
        )
        if len(counted) < MIN_LINE_NUMBERS and not few:
            continue
        own = set(map(id, counted))
        top, bottom = counted[0].baseline - 3 * side.size, counted[-1].baseline + side.size
        top, bottom = min(top, page[1] + edge), max(bottom, page[3] - edge)
        others = [run for run in runs if id(run) not in own and top < run.baseline < bottom]
        left, right = min(run.left for run in counted), max(run.right for run in counted)
        if all(run.left > right for run in others) or all(run.right < left for run in others):
            return [run for run in runs if id(run) not in own]
    return runs


def _counting(column: list[Run]) -> list[Run]:
    """The longest series in a column that counts up in even steps."""
    best: list[Run] = []
    for step in LINE_NUMBER_STEPS:
        series: list[Run] = []
        for run in column:
            follows = series and len(run.text) < 6 and int(run.text) - int(series[-1].text[:6]) == step
            series = [*series, run] if follows else [run]
            best = max(best, series, key=len)
    return best
