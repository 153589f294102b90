"""Riders that are tables by rate class: gas cost, revenue, deferral and carbon adjustments."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from oeb_tariffs.model import Note, Rider, Scope, units
from oeb_tariffs.model.components import ADJUSTMENT_SUFFIX, PARTS
from oeb_tariffs.parsing.amounts import Amount, unit_of_row, without_spare_dashes
from oeb_tariffs.parsing.riders.class_rows import ClassRow
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.parsing.tables.columns import columns_by_cell, columns_under
from oeb_tariffs.parsing.tables.meaning import Meaning
from oeb_tariffs.parsing.tables.placed import Placed
from oeb_tariffs.words import in_words

# The services that pay each charge, and so have a cell in its row of parts.
_PAID_BY = {"gas_supply": {"sales"}, "transportation": {"sales", "western_t", "transportation"}}
_BY_MEANING = "its column, from the services that pay this charge: the text has lost its blank cells"
_BY_USUAL_ORDER = "its column, from the usual order: the headings have lost their places"
_UNKNOWN = "unknown"
_SLIPPED = "its row: it is printed one row up, under a service that does not pay that charge"


def place_class_rows(rows: Sequence[ClassRow], rider: Rider, notes: list[Note]) -> list[Placed]:
    rows = _with_firm_implied(rows)
    _note_second_rows(rows, notes)
    has_parts = rider.kind == "gas_cost_adjustment" or any(row.meaning.component == "total" for row in rows)
    placed = [each for row in rows for each in _place(row, rows, notes)]
    placed = [
        each for each in _with_slipped_cells_restored(placed, rows, notes) if not _is_litter(each, notes)
    ]
    return [_in_rider(each, rider, has_parts) for each in placed]


def _note_second_rows(rows: Sequence[ClassRow], notes: list[Note]) -> None:
    """A rate with a dash and a figure for one charge has been given the row of a rate whose name is lost."""
    blank = {row.meaning for row in rows if row.known and all(amount.is_dash for amount in row.amounts)}
    for row in rows:
        if row.known and row.meaning in blank and any(amount.value for amount in row.amounts):
            message = f"Rate {row.meaning.rate_class} has the row '{row.label}' twice. One may be another's."
            source, scope = source_of(row.amounts[0].line, row.label), Scope(rate_zone=row.meaning.rate_zone)
            notes.append(Note(message=message, source=source, doubt=True, bears_on=[scope]))


def _with_firm_implied(rows: Sequence[ClassRow]) -> list[ClassRow]:
    """Where a rate has a row for interruptible delivery, its other delivery rows are for firm service."""
    both = {(r.meaning.rate_zone, r.meaning.rate_class) for r in rows if r.meaning.option == "interruptible"}

    def is_firm(meaning: Meaning) -> bool:
        is_plain = meaning.option is None and meaning.component in ("delivery", "demand")
        return is_plain and (meaning.rate_zone, meaning.rate_class) in both

    return [replace(r, meaning=replace(r.meaning, option="firm")) if is_firm(r.meaning) else r for r in rows]


def _place(row: ClassRow, rows: Sequence[ClassRow], notes: list[Note]) -> Iterator[Placed]:
    row = replace(row, amounts=without_spare_dashes(row.amounts, len(row.head.columns)))
    columns, inferred = _columns_of(row, rows) if row.known else (None, None)
    if row.known and columns is None and not all(amount.is_dash for amount in row.amounts):
        message = (
            f"The row '{row.label}' has {len(row.amounts)} figures under {len(row.head.columns)} columns, "
            "and nothing shows which belongs where."
        )
        scope = Scope(rate_zone=row.meaning.rate_zone, rate_class=row.meaning.rate_class)
        source = source_of(row.amounts[0].line, row.label)
        notes.append(Note(severity="error", message=message, source=source, bears_on=[scope]))
    inferred = inferred or (_BY_USUAL_ORDER if row.head.is_guessed else None)
    unknown = replace(row.meaning, component=_UNKNOWN)
    is_astray = not columns and len(row.amounts) != len(row.head.columns)
    for index, amount in enumerate(row.amounts):
        if columns:
            meaning = row.meaning.refined(row.head.columns[columns[index]])
        elif not is_astray:
            meaning = unknown.refined(replace(row.head.columns[index], component=None))
        else:
            meaning = unknown
        unit = (
            amount.unit or unit_of_row(row.amounts) or row.head.unit_of(columns[index] if columns else index)
        )
        yield Placed(meaning, row.label, amount.line, amount, unit, inferred, astray=is_astray)


def _columns_of(row: ClassRow, rows: Sequence[ClassRow]) -> tuple[list[int] | None, str | None]:
    columns = row.head.columns
    if len(row.amounts) >= len(columns):
        return (list(range(len(columns))) if len(row.amounts) == len(columns) else None), None
    full_row = _nearest_full_row(row, rows)
    printed = columns_under(row.amounts, full_row) or columns_by_cell(row.amounts, full_row)
    payers = _PAID_BY.get(row.meaning.component or "", ())
    by_meaning = [index for index, column in enumerate(columns) if column.service in payers]
    if len(by_meaning) == len(row.amounts):
        return by_meaning, None if by_meaning == printed else _BY_MEANING
    if printed is None and row.meaning.component not in (None, "total"):
        # The check that parts add up to their totals will tell if this is wrong.
        return list(range(len(row.amounts))), "its column, by order: the text has lost its blank cells"
    return printed, None


def _nearest_full_row(row: ClassRow, rows: Sequence[ClassRow]) -> list[Amount]:
    line = row.amounts[0].line
    full = [
        other.amounts
        for other in rows
        if other.head.columns == row.head.columns
        and len(other.amounts) == len(row.head.columns)
        and bool(other.meaning.component) == bool(row.meaning.component)
    ]

    def distance(amounts: list[Amount]) -> tuple[int, int]:
        other = amounts[0].line
        return abs((other.page or 0) - (line.page or 0)), abs(other.number - line.number)

    return min(full, key=distance, default=[])


def _should_be_blank(meaning: Meaning) -> bool:
    """Whether a cell is for a charge that its service does not pay."""
    payers = _PAID_BY.get(meaning.component or "")
    return bool(payers and meaning.service and meaning.service not in payers)


def _with_slipped_cells_restored(
    placed: list[Placed], rows: Sequence[ClassRow], notes: list[Note]
) -> Iterator[Placed]:
    """A figure in a cell that should be blank, over a blank cell that should not be, has slipped a row."""
    filled = {each.meaning for each in placed}
    next_part = {
        (row.meaning.rate_class, row.meaning.component): under.meaning.component
        for row, under in pairwise(rows)
        if row.meaning.rate_class == under.meaning.rate_class and under.meaning.component in PARTS
    }
    for each in placed:
        meaning = each.meaning
        part = next_part.get((meaning.rate_class, meaning.component))
        below = replace(meaning, component=part)
        is_gap = below not in filled and not _should_be_blank(below)
        if part and is_gap and _should_be_blank(meaning) and each.amount and each.amount.value:
            message = (
                f"Rate {meaning.rate_class}: {each.amount.printed} has slipped a row. It is printed as "
                f"{in_words(meaning.component or '')}, which this service does not pay, "
                f"and is read as {in_words(part)}."
            )
            notes.append(Note(message=message, source=each.amount.source(each.label)))
            yield replace(each, meaning=below, inferred=_SLIPPED)
        else:
            yield each


def _is_litter(placed: Placed, notes: list[Note]) -> bool:
    """An illegible mark in a cell that should be blank."""
    amount, meaning = placed.amount, placed.meaning
    if not (amount and amount.illegible and _should_be_blank(meaning)):
        return False
    message = f"Rate {meaning.rate_class}: the illegible '{amount.printed}' in a blank cell is left out."
    notes.append(Note(message=message, source=amount.source(placed.label)))
    return True


def _in_rider(placed: Placed, rider: Rider, has_parts: bool) -> Placed:
    """A row names the charge that it adjusts; the figure is the adjustment."""
    meaning, charge = placed.meaning, placed.meaning.component
    names_a_charge = charge not in (None, "total")
    # An unknown part is within its total, which is billed.
    is_astray = placed.astray or (has_parts and names_a_charge)
    if charge and charge.endswith("_carbon"):
        return placed
    if rider.kind in ("other", "carbon_charges") or charge == _UNKNOWN:
        words = [
            (rider.title or rider.name).capitalize(),
            *([placed.label] if names_a_charge else []),
        ]
        return replace(
            placed, meaning=replace(meaning, component=None, name=": ".join(words)), astray=is_astray
        )
    if names_a_charge:
        component = PARTS.get(charge or "") if has_parts else f"{charge}{ADJUSTMENT_SUFFIX}"
    elif rider.kind == "periodic_contribution":
        component = "periodic_contribution"
    elif placed.unit == units.PER_MONTH:
        component = f"customer{ADJUSTMENT_SUFFIX}"
    else:
        component = "adjustment"
    return replace(placed, meaning=replace(meaning, component=component), astray=is_astray)
