"""The rows of a table of one-time adjustments, whose labels and cells may wrap or run together."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, takewhile, zip_longest
from statistics import median
from typing import NamedTuple

from oeb_tariffs.model import Service
from oeb_tariffs.parsing.amounts import Amount, amounts_in, unit_in
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import RATE_ID, blank_matches, wording
from oeb_tariffs.reading.document import Line

MAX_HEADING_LINES = 14
MAX_LINES_BETWEEN_ROWS = 12
MAX_TABLE_LINES = 1000
# How far from its figures a wrapped label may begin or end.
LABEL_REACH = 6

HEADING = wording(r"RATES? AND TYPE", re.NOFLAG)
_RATE = re.compile(rf"^[ \t]*RATE[ \t]*({RATE_ID})\b(?![.,]\d)", re.MULTILINE)
_SERVICES: dict[Service | None, str] = {
    "sales": "SYSTEM SALES",
    "buy_sell": "BUY / SELL",
    "ontario_t": r"ONTARIO T -? SERVICE|T -? SERVICE EXCL\.? WBT",
    "western_t": "WESTERN T -? SERVICE|WBT",
    "distribution": r"-\s?All\b",
    None: "Customer -? specific",
}
SERVICE = wording("|".join(f"({label})" for label in _SERVICES.values()), re.NOFLAG)


@dataclass
class Row:
    rate: str | None
    service: Service | None
    label: str
    # The total, then the columns that it is made of.
    amounts: list[Amount]


class Table(NamedTuple):
    heading: Sequence[Line]
    rows: list[Row]
    # Labels left over without a figure.
    unpriced: int


class _Label(NamedTuple):
    line: int
    service: Service | None
    printed: str


def table_under(lines: Sequence[Line]) -> Table:
    """The table that these lines begin with."""
    lines = list(takewhile(_may_be_in_table, lines[:MAX_TABLE_LINES]))
    figures = [[amount for amount in amounts_in(line) if not amount.is_dash] for line in lines]
    labels = _labels(lines, figures)
    rows: list[int] = []
    for index, line in enumerate(lines):
        if index > (rows[-1] + MAX_LINES_BETWEEN_ROWS if rows else MAX_HEADING_LINES):
            break
        is_labelled = any(abs(label.line - index) <= LABEL_REACH for label in labels)
        if _RATE.match(line.text) or (is_labelled and figures[index]):
            rows.append(index)
    if not rows:
        return Table(lines[:MAX_HEADING_LINES], [], 0)
    start = max((index + 1 for index in range(rows[0]) if _heads_columns(lines[index])), default=0)
    body = slice(start, rows[-1] + 1 + LABEL_REACH)
    return Table(lines[:start], *_rows(lines[body], figures[body]))


def _may_be_in_table(line: Line) -> bool:
    return not HEADING.search(line.text) and "$000" not in line.text.replace("'", "")


def _heads_columns(line: Line) -> bool:
    return bool(unit_in(line.text)) or "\t" in line.text.strip()


def _labels(lines: Sequence[Line], figures: Sequence[list[Amount]]) -> list[_Label]:
    passage = Passage(lines)
    for amount in chain.from_iterable(figures):
        passage.claim_amount(amount)
    text = blank_matches(_RATE, "\n".join(passage.unclaimed))
    return [
        _Label(
            passage.index_at(match.start()),
            list(_SERVICES)[(match.lastindex or 1) - 1],
            " ".join(match[0].split()),
        )
        for match in SERVICE.finditer(text)
    ]


def _rows(lines: Sequence[Line], figures: Sequence[list[Amount]]) -> tuple[list[Row], int]:
    """Two rows may share a line, with both figures in each cell, and any of those cells may wrap."""
    labels = _labels(lines, figures)
    boxes = [box for row in figures if row and (box := row[0].box)]
    totals_edge = median(box[2] for box in boxes) if boxes else None
    priced = [index for index, amounts in enumerate(figures) if amounts]
    next_priced = dict(zip_longest(priced, priced[1:], fillvalue=len(lines)))
    begins_label = {label.line for label in labels}
    rows: list[Row] = []
    rate: str | None = None
    rate_line = -1
    for index, (line, amounts) in enumerate(zip(lines, figures, strict=True)):
        begun = sum(label.line <= index for label in labels)
        # Where cells sit on the row's foot, those that wrap begin a line above the label.
        is_above = not begun and totals_edge is not None and index + 1 in begins_label and bool(amounts)
        if index != rate_line and (match := _RATE.match(lines[index + is_above].text)):
            rate, rate_line = match[1], index + is_above
        if not amounts:
            continue
        wraps_under = "\t" in line.text and bool(line.text[: amounts[0].start].strip())
        at_hand = sum(label.line < next_priced[index] for label in labels) if wraps_under else begun
        count = min(at_hand or int(is_above), _count_of_totals(amounts, totals_edge))
        if count and (index + 1 == len(lines) or index + 1 in begins_label):
            # No cell wraps on to the next line, so every label's total is on this one.
            count = max(count, min(begun, len(amounts)))
        for place, label in enumerate(labels[:count]):
            rows.append(Row(rate, label.service, label.printed, amounts[place::count]))
            rate = None
        labels = labels[count:]
    return rows, len(labels)


def _count_of_totals(amounts: Sequence[Amount], totals_edge: float | None) -> int:
    """How many of a line's figures stand in the first column."""
    box = amounts[0].box
    if box and totals_edge is not None and box[0] > totals_edge:
        return 0
    return sum(amount.cell == amounts[0].cell for amount in amounts)
