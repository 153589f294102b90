"""The period in which a rider applies, and which of its rows each of several periods governs."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from oeb_tariffs.model import Note, Rider
from oeb_tariffs.parsing.layouts.description import Layout
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.patterns import DATE, parse_date, wording
from oeb_tariffs.parsing.periods import Period, periods_in
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.placed import Placed
from oeb_tariffs.reading.document import Line

_RANGE = rf"(?P<start>{DATE}) (?:to|through) (?P<end>{DATE})"
_SENTENCE_END = re.compile(r"(?<=[a-z\d)]\.)\s+(?=[A-Z])")
_STATES_A_PERIOD = re.compile(r"appl[iy]|effect|period|rider|billed|charged|expir|\bends?\b|\bruns\b", re.I)


class Statement(NamedTuple):
    line: Line
    period: Period


def claim_statements(passage: Passage, layout: Layout) -> list[Statement]:
    """The periods that a rider's sentences and headings give. Those beside a price are that row's."""
    statements = []
    for period, (start, end) in periods_in(passage.text):
        first, last = passage.index_at(start), passage.index_at(end - 1)
        lead = _SENTENCE_END.split(passage.text[max(start - 300, 0) : start])[-1]
        on_its_line = lead.rpartition("\n")[2]
        is_closing = layout.boxes and layout.boxes.closing.search(lead + passage.text[start:end])
        is_statement = not on_its_line.strip() or _STATES_A_PERIOD.search(lead + passage.text[start:end])
        if is_statement and not is_closing and not any(map(passage.amounts, range(first, last + 1))):
            passage.claim_period(start, end)
            statements.append(Statement(passage.lines[first], period))
    return statements


def dated(
    rows: Sequence[Placed], statements: Sequence[Statement], rider: Rider, notes: list[Note]
) -> list[Placed]:
    """Set the rider's period. Where it has several, each row gets that of the statement before it."""
    governing = _governing(rows, statements, rider, notes)
    if not governing:
        return list(rows)
    periods: list[Period] = []
    of_class: dict[object, Period] = {}
    for row in rows:
        statement = next((s for s in reversed(governing) if _place(s.line) <= _place(row.line)), governing[0])
        # A later page that states no period repeats or explains the rows of its rate.
        rate = row.meaning.rate_zone, row.meaning.rate_class
        if rate not in of_class or statement.line.page == row.line.page:
            of_class[rate] = statement.period
        periods.append(of_class[rate])
    rider.start, rider.end = envelope(periods or [governing[0].period])
    if len(set(periods)) <= 1:
        return list(rows)
    return [
        replace(
            row, meaning=replace(row.meaning, start=row.meaning.start or start, end=row.meaning.end or end)
        )
        for row, (start, end) in zip(rows, periods, strict=True)
    ]


def envelope(periods: Sequence[Period]) -> Period:
    starts, ends = [each.start for each in periods if each.start], [each.end for each in periods if each.end]
    return Period(
        min(starts) if len(starts) == len(periods) else None, max(ends) if len(ends) == len(periods) else None
    )


def agree(one: Period, other: Period) -> bool:
    """Whether they can be one period, each perhaps given in part."""
    return all(a is None or b is None or a == b for a, b in zip(one, other, strict=True))


def _governing(
    rows: Sequence[Placed], statements: Sequence[Statement], rider: Rider, notes: list[Note]
) -> list[Statement]:
    """Statements with no row between them, or none after the second, are about the same rows."""
    governing: list[Statement] = []
    for statement in statements:
        before = governing[-1] if governing else None
        later = [
            _place(row.line) > _place(statement.line)
            for row in rows
            if before and _place(row.line) > _place(before.line)
        ]
        if before is None or (any(later) and not all(later)):
            governing.append(statement)
        elif agree(before.period, statement.period):
            start, end = (a or b for a, b in zip(before.period, statement.period, strict=True))
            governing[-1] = before._replace(period=Period(start, end))
        else:
            message = "It gives more than one period, and which figures each is for was not read."
            notes.append(
                Note(message=message, sheet=rider.name, source=source_of(statement.line), doubt=True)
            )
            governing[-1] = statement if any(later) else before
    return governing


def _place(line: Line) -> tuple[int, int]:
    return line.page or 0, line.number


def complete_period(rider: Rider, whole_filing: str) -> None:
    """Where the end of the rider's own period is torn, a sentence elsewhere in the filing may have it."""
    if rider.end is not None or rider.start is None or not rider.letter:
        return
    elsewhere = wording(rf"{_RANGE}[^.]{{0,30}}?Rider \W?(?-i:{re.escape(rider.letter)})\b")
    ends = {
        parse_date(m["end"])
        for m in elsewhere.finditer(whole_filing)
        if parse_date(m["start"]) == rider.start
    }
    if len(ends) == 1:
        (rider.end,) = ends
        rider.inferred.append("the end of the period, from the filing's text: on the rider it is illegible")
