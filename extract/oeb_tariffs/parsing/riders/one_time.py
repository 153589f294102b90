"""One-time adjustments that clear deferral accounts: tables of unit rates by rate and type of service."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from oeb_tariffs.model import Figure, Note, Rider, units
from oeb_tariffs.parsing.amounts import unit_in
from oeb_tariffs.parsing.passage import Passage
from oeb_tariffs.parsing.riders.one_time_rows import HEADING, Row, table_under
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.figures import make_figures, merge_repeats
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.placed import Placed
from oeb_tariffs.reading.document import Line
from oeb_tariffs.words import counted

NAME = "One-time adjustment"
# About the lowest that gas itself has cost. An adjustment as large has a misprinted unit.
MOST_DOLLARS_PER_M3 = Decimal("0.1")


def read_one_time_adjustments(whole: Passage, classes: Sequence[str], notes: list[Note]) -> list[Rider]:
    """`classes` are the handbook's rate classes in order, for a table that has lost its rate labels."""
    tables: list[Rider] = []
    for title in HEADING.finditer(whole.text):
        line = whole.lines[whole.index_at(title.start())]
        heading, rows, unpriced = table_under(whole.lines[whole.index_at(title.end() - 1) + 1 :])
        if not rows:
            if any(unit_in(each.text) for each in heading):
                message = "A table of one-time adjustments is left out: none of its rows could be read."
                notes.append(Note(message=message, source=source_of(line, line.text)))
            continue
        name = f"{NAME} {len(tables) + 1}" if tables else NAME
        table = Rider(name=name, kind="one_time_adjustment", source=source_of(line, line.text))
        if unpriced:
            message = f"No figure was found for {counted(unpriced, 'row')}, so others may be out of place."
            notes.append(Note(message=message, sheet=name, source=table.source))
        unit = _unit(table, heading, rows, notes)
        figures = [_figure(row, unit) for row in _with_rates(rows, classes, table, notes)]
        table.charges = merge_repeats(table, figures)
        tables.append(table)
    return tables


def _with_rates(rows: list[Row], classes: Sequence[str], table: Rider, notes: list[Note]) -> list[Row]:
    groups: list[list[Row]] = []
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


def _unit(table: Rider, heading: Sequence[Line], rows: Sequence[Row], notes: list[Note]) -> str | None:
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


def _figure(row: Row, unit: str | None) -> Figure:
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
