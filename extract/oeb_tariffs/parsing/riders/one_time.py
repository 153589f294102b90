"""One-time adjustments that clear deferral accounts: tables of unit rates by rate and type of service."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import zip_longest
from statistics import median

from oeb_tariffs.model import Figure, Note, Rider, Service, units
from oeb_tariffs.parsing.amounts import Amount, amounts_in, unit_in
from oeb_tariffs.parsing.patterns import RATE_ID, wording
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.figures import make_figures, merge_repeats
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.rows import Placed
from oeb_tariffs.reading.document import Line

NAME = "One-time adjustment"
MAX_HEADING_LINES = 14
MAX_LINES_BETWEEN_ROWS = 8
# About the lowest that gas itself has cost. An adjustment as large has a misprinted unit.
MOST_DOLLARS_PER_M3 = Decimal("0.1")

HEADING = wording(r"RATES? AND TYPE", re.NOFLAG)
_RATE = wording(rf"^\s*RATE ({RATE_ID})\b", re.NOFLAG)
_SERVICES: dict[Service | None, str] = {
    "sales": "SYSTEM SALES",
    "buy_sell": "BUY / SELL",
    "ontario_t": r"ONTARIO T -? SERVICE|T -? SERVICE EXCL\.? WBT",
    "western_t": "WESTERN T -? SERVICE|WBT",
    "distribution": r"-\s?All\b",
    None: "Customer -? specific",
}
_SERVICE = wording("|".join(f"({label})" for label in _SERVICES.values()), re.NOFLAG)


@dataclass
class _Row:
    rate: str | None
    service: Service | None
    label: str
    # The total, then the columns that it is made of.
    amounts: list[Amount]


def read_one_time_adjustments(
    lines: Sequence[Line], classes: Sequence[str], notes: list[Note]
) -> list[Rider]:
    """`classes` are the handbook's rate classes in order, for a table that has lost its rate labels."""
    tables: list[Rider] = []
    for index, line in enumerate(lines):
        if "TYPE" not in line.text or not HEADING.search(line.text):
            continue
        heading, body = _table_after(lines[index + 1 :])
        rows = list(_rows(body))
        if not rows:
            continue
        name = f"{NAME} {len(tables) + 1}" if tables else NAME
        table = Rider(name=name, kind="one_time_adjustment", source=source_of(line, line.text))
        unit = _unit(table, heading, rows, notes)
        figures = [_figure(row, unit) for row in _with_rates(rows, classes, table, notes)]
        table.charges = merge_repeats(table, figures)
        tables.append(table)
    return tables


def _table_after(lines: Sequence[Line]) -> tuple[Sequence[Line], Sequence[Line]]:
    rows: list[int] = []
    for index, line in enumerate(lines):
        patience = rows[-1] + MAX_LINES_BETWEEN_ROWS if rows else MAX_HEADING_LINES
        if index > patience or HEADING.search(line.text) or "$000" in line.text.replace("'", ""):
            break
        if _RATE.match(line.text) or (_SERVICE.search(line.text) and amounts_in(line)):
            rows.append(index)
    return (lines[: rows[0]], lines[rows[0] : rows[-1] + 1]) if rows else ([], [])


def _rows(lines: Sequence[Line]) -> Iterator[_Row]:
    """Two rows may share a line, with both figures in each cell, and any of those cells may wrap."""
    figures = [[amount for amount in amounts_in(line) if not amount.is_dash] for line in lines]
    boxes = [box for row in figures if row and (box := row[0].box)]
    totals_edge = median(box[2] for box in boxes) if boxes else None
    rate: str | None = None
    labels: list[re.Match[str]] = []
    for line, amounts, following in zip_longest(lines, figures, lines[1:]):
        if match := _RATE.match(line.text):
            rate = match[1]
        labels += _SERVICE.finditer(line.text)
        count = min(len(labels), _count_of_totals(amounts, totals_edge))
        if count and (following is None or _SERVICE.search(following.text)):
            # No cell wraps on to the next line, so every label's total is on this one.
            count = min(len(labels), len(amounts))
        for place, label in enumerate(labels[:count]):
            service = list(_SERVICES)[(label.lastindex or 1) - 1]
            yield _Row(rate, service, " ".join(label[0].split()), amounts[place::count])
            rate = None
        labels = labels[count:]


def _count_of_totals(amounts: Sequence[Amount], totals_edge: float | None) -> int:
    """How many of a line's figures stand in the first column."""
    box = amounts[0].box if amounts else None
    if box and totals_edge is not None and box[0] > totals_edge:
        return 0
    return sum(amount.cell == amounts[0].cell for amount in amounts)


def _with_rates(rows: list[_Row], classes: Sequence[str], table: Rider, notes: list[Note]) -> list[_Row]:
    groups: list[list[_Row]] = []
    for row in rows:
        if row.rate or not groups or any(row.service == other.service for other in groups[-1]):
            groups.append([])
        groups[-1].append(row)
    # Rows of zeros for a class that the riders do not list say nothing.
    while len(groups) > len(classes) and not any(row.rate or row.amounts[0].value for row in groups[-1]):
        groups.pop()
    printed = [group[0].rate for group in groups]
    if 2 * len(groups) < len(classes):
        message = f"Rows were read for only {len(groups)} of the handbook's {len(classes)} rate classes."
        notes.append(Note(message=message, sheet=table.name, source=table.source))
    if not all(printed):
        fits = len(groups) == len(classes) and all(
            r in (None, c) for r, c in zip(printed, classes, strict=True)
        )
        outcome = (
            "They are taken in the order of the handbook's riders." if fits else "Their rows are left out."
        )
        notes.append(
            Note(message=f"Rate labels are missing. {outcome}", sheet=table.name, source=table.source)
        )
        if fits:
            printed = list(classes)
            table.inferred.append("the rate classes, by order")
    return [
        replace(row, rate=rate) for group, rate in zip(groups, printed, strict=True) if rate for row in group
    ]


def _unit(table: Rider, heading: Sequence[Line], rows: Sequence[_Row], notes: list[Note]) -> str | None:
    unit = unit_in(" ".join(line.text for line in heading))
    if unit != units.DOLLARS_PER_M3:
        return unit
    totals = [total.value for row in rows if (total := row.amounts[0]).value and total.unit is None]
    misprinted = any(abs(total) > MOST_DOLLARS_PER_M3 for total in totals)
    outcome = (
        "That would put figures on a par with the price of gas, so they are read as ¢/m³."
        if misprinted
        else "They are kept so, though such tables are usually in ¢/m³."
    )
    message = f"The heading gives the figures in $/m³. {outcome}"
    notes.append(Note(message=message, sheet=table.name, source=table.source))
    if misprinted:
        table.inferred.append("the unit, ¢/m³: the heading says $/m³")
    return units.CENTS_PER_M3 if misprinted else unit


def _figure(row: _Row, unit: str | None) -> Figure:
    total, inferred = row.amounts[0], None
    if total.unbalanced and total.value is not None:
        parts = sum((amount.value for amount in row.amounts[1:] if amount.value), Decimal(0))
        if abs(abs(parts) - total.value) < total.value / 10:
            total = replace(total, value=total.value.copy_sign(parts), unbalanced=False)
            inferred = "its sign, from the columns that it totals: a parenthesis is unmatched"
    meaning = Meaning("one_time_adjustment", rate_class=row.rate, service=row.service)
    if total.unit == units.DOLLARS:
        meaning = replace(meaning, component="service_charge", name="customer-specific")
    (figure,) = make_figures(
        [Placed(meaning, f"Rate {row.rate} {row.label}", total.line, total, total.unit or unit, inferred)]
    )
    figure.component = "one_time_adjustment"
    if row.service == "distribution":
        figure.basis, figure.note = (
            "none",
            "the filing does not say whether this is on volume or on contract demand",
        )
    return figure
