"""Column headings: which columns a table has, and in what order."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from oeb_tariffs.model import units
from oeb_tariffs.model.figure import month_span
from oeb_tariffs.parsing.amounts import UNIT, Amount, unit_in
from oeb_tariffs.parsing.patterns import EDGE_DAY, MONTH, blank_matches, month_number
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.reading.document import Line
from oeb_tariffs.words import MONTH_NAMES

MAX_HEADING_LINES = 7
MAX_HEADING_WORDS = 24
MIN_SEASONS = 2

# Whole, or in the pieces that a narrow column leaves.
_UNITS = re.compile(rf"{UNIT}|(?<!\w)(?:(?:10)?³?m³|10³|(?<=/)10|[m3])(?!\w)", re.IGNORECASE)
_DAY_OF_A_MONTH = re.compile(rf"\b({MONTH}\s+)({EDGE_DAY})(?![\w.,])", re.IGNORECASE)
_MONTH_WORDS = {spelling.lower() for name in MONTH_NAMES for spelling in (name, name[:3])} | {"sept"}
_SEASON_WORDS = {
    *_MONTH_WORDS,
    *"to through from billing month for all gas consumed delivered winter summer".split(),  # noqa: SIM905
}


class ColumnSet(NamedTuple):
    """Each column by the word that marks it, in the usual order, and the heading's other words."""

    columns: dict[str, Meaning]
    other_words: str


class Word(NamedTuple):
    text: str
    # Across the page, or the cell's number in tabbed text. None where positions are lost.
    place: float | None
    line: Line


@dataclass(frozen=True)
class Heading:
    columns: tuple[Meaning, ...]
    unit: str | None
    length: int
    # Where each column's word begins, if positions are known.
    lefts: tuple[float, ...] = ()

    def columns_over(self, amounts: Sequence[Amount]) -> list[int] | None:
        return _nearest(self.lefts, amounts) if len(self.lefts) == len(self.columns) else None


def _spelled(line: Line) -> Iterator[re.Match[str]]:
    text = _DAY_OF_A_MONTH.sub(lambda match: match[1] + " " * len(match[2]), line.text)
    return re.finditer(r"[^\W_]+", blank_matches(_UNITS, text))


def words_of(line: Line) -> list[Word]:
    """A line's words, but for units."""
    words = []
    for match in _spelled(line):
        box = line.box(*match.span())
        cell = line.text.count("\t", 0, match.start()) if "\t" in line.text else None
        words.append(Word(match[0].lower(), box[0] if box else cell, line))
    return words


def _marks(columns: Mapping[str, Meaning], words: Sequence[Word]) -> list[Word]:
    """The word that marks each column, left to right.

    Where positions are lost, words on one line are in the order printed, and the rest in the usual order.
    """
    printed = list({word.text: word for word in reversed(words) if word.text in columns}.values())
    if len({word.place for word in printed if word.place is not None}) == len(printed):
        return sorted(printed, key=lambda word: word.place or 0)
    counted = _counted_across(printed, words)
    loose = sorted((word for word in printed if word not in counted.values()), key=words.index)
    usual = sorted(loose, key=lambda word: list(columns).index(word.text))
    rest = (loose.pop([each.line for each in loose].index(word.line)) for word in usual)
    return [counted.get(column) or next(rest) for column in range(len(printed))]


def _counted_across(marks: Sequence[Word], words: Sequence[Word]) -> dict[int, Word]:
    """The marks whose column can be counted, since their line has one word for each column."""
    rows = ([word for word in words if word.line is mark.line] for mark in marks)
    full = next((row for row in rows if len(row) == len(marks)), [])
    return {column: word for column, word in enumerate(full) if any(word is mark for mark in marks)}


def is_order_guessed(columns: Mapping[str, Meaning], words: Sequence[Word]) -> bool:
    marks = _marks(columns, words)
    if len({word.place for word in marks if word.place is not None}) == len(marks):
        return False
    counted = _counted_across(marks, words).values()
    return len({id(word.line) for word in marks if word not in counted}) > 1


def in_printed_order(columns: Mapping[str, Meaning], words: Sequence[Word]) -> tuple[Meaning, ...]:
    return tuple(columns[word.text] for word in _marks(columns, words))


def heading_at(lines: Sequence[Line], column_sets: Sequence[ColumnSet]) -> Heading | None:
    """The column heading that these lines begin with. It may be stacked over several of them."""
    first = {match[0].lower() for match in islice(_spelled(lines[0]), MAX_HEADING_WORDS)}
    if first and first <= _SEASON_WORDS:
        length, words = _run_of(lines, _SEASON_WORDS)
        if seasons := _seasons(words):
            return Heading(seasons, None, length)
    for columns, other_words in column_sets:
        allowed = {*columns, *other_words.split()}
        if first and first <= allowed:
            length, words = _run_of(lines, allowed)
            if set(columns) <= {word.text for word in words}:
                unit = _unit_of(" ".join(line.text for line in lines[:length]))
                marks = _marks(columns, words)
                meanings = tuple(columns[word.text] for word in marks)
                lefts = tuple(word.place or 0 for word in marks if word.line.words)
                return Heading(meanings, unit and _without_period(unit), length, lefts)
    return None


def _unit_of(heading: str) -> str | None:
    """The m³ of '$/10³m³' may wrap, with other columns' words between."""
    return unit_in(heading) or (units.DOLLARS_PER_THOUSAND_M3 if "$/10³" in heading else None)


def _run_of(lines: Sequence[Line], allowed: set[str]) -> tuple[int, list[Word]]:
    words: list[Word] = []
    length = 0
    for line in lines[:MAX_HEADING_LINES]:
        if any(match[0].lower() not in allowed for match in _spelled(line)):
            break
        words += words_of(line)
        length += 1
    return length, words


def _seasons(words: Sequence[Word]) -> tuple[Meaning, ...]:
    """Seasons share out the year, so each begins the month after another ends, however they are stacked."""
    names = {month_number(word.text): word.text for word in words if word.text in _MONTH_WORDS}
    months = [month_number(word.text) for word in words if word.text in _MONTH_WORDS]
    starts = [month for month in months if (month - 2) % 12 + 1 in months]
    if len(starts) < MIN_SEASONS or len(months) != 2 * len(starts):
        return ()
    ends = {start: min(starts, key=lambda other: (other - start - 1) % 12) - 1 or 12 for start in starts}
    columns = {names[start]: Meaning(months=month_span(start, ends[start])) for start in starts}
    return in_printed_order(columns, words)


def _without_period(unit: str) -> str:
    """'$/10³m³ / Day' says how often the quantity is taken; the price is still for 10³m³."""
    return unit.removesuffix("/year").removesuffix("/day") if unit.startswith("$") else unit


def columns_under(amounts: Sequence[Amount], full_row: Sequence[Amount]) -> list[int] | None:
    """The column of each amount in a row with blank cells, by its place under or over a full row."""
    centres = [centre for amount in full_row if (centre := amount.centre) is not None]
    return _nearest(centres, amounts) if full_row and len(centres) == len(full_row) else None


def _nearest(places: Sequence[float], amounts: Sequence[Amount]) -> list[int] | None:
    own = [centre for amount in amounts if (centre := amount.centre) is not None]
    columns = [min(range(len(places)), key=lambda column: abs(places[column] - centre)) for centre in own]
    return columns if len(set(columns)) == len(amounts) else None


def columns_by_cell(amounts: Sequence[Amount], full_row: Sequence[Amount]) -> list[int] | None:
    """The same for tabbed text, which keeps its blank cells."""
    cells = [amount.cell for amount in full_row]
    own = [amount.cell for amount in amounts]
    distinct = len(set(cells)) == len(cells) and len(set(own)) == len(own)
    return [cells.index(cell) for cell in own] if distinct and set(own) <= set(cells) else None
