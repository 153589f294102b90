"""A tariff as flat rows, one a figure: what the CSV and the workbook are made from."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from oeb_tariffs.exports.doubts import doubts_by_figure, in_one_cell
from oeb_tariffs.model import Block, Figure, Rider, Sheet, Tariff
from oeb_tariffs.model.figure import month_numbers

Cell = str | int | Decimal | date | None
Row = dict[str, Cell]

FILING_COLUMNS = ("docket", "standing", "effective", "tariff_status")
COLUMNS = (
    *("rate_zone", "schedule", "rate_class", "service", "elevation_zone", "component", "name", "months"),
    *("block_from", "block_to", "value", "unit", "basis", "block", "block_range"),
    *("band_from", "band_to", "band_to_included", "option", "bound", "credit", "conditional"),
    *("rider_kind", "rider_start", "rider_end", "note", "confirmation", "confirmed_by", "inferred"),
    *("corrected_field", "original_value", "correction_reason", "page", "line", "label", "id"),
    *FILING_COLUMNS,
    *("start", "end", "billed", "doubts"),
)


def figure_rows(tariff: Tariff) -> Iterator[tuple[Sheet, Figure, Row]]:
    questioned, doubts = questioned_ids(tariff), doubts_by_figure(tariff)
    filing: Row = {
        "docket": tariff.filing.docket,
        "standing": tariff.filing.standing,
        "effective": tariff.filing.effective,
        "tariff_status": tariff.status,
    }
    for sheet, figure in tariff.figures():
        cells = _meaning(sheet, figure) | _conditions(sheet, figure) | _evidence(figure, questioned) | filing
        cells["doubts"] = in_one_cell(doubts.get(figure.id, ())) or None
        yield sheet, figure, {column: cells.get(column) for column in COLUMNS}


def _meaning(sheet: Sheet, figure: Figure) -> Row:
    return {
        "rate_zone": figure.rate_zone or sheet.rate_zone,
        "schedule": sheet.name,
        "component": figure.component,
        "name": figure.name,
        "value": figure.value,
        "unit": figure.unit,
        "basis": figure.basis,
        "bound": figure.bound,
        "credit": _flag(figure.credit),
        "note": figure.note,
        "id": figure.id,
    }


def _conditions(sheet: Sheet, figure: Figure) -> Row:
    cells: Row = {
        "rate_class": figure.rate_class,
        "service": figure.service,
        "elevation_zone": figure.elevation_zone,
        "months": month_numbers(figure.months) or None,
        "option": figure.option,
        "conditional": _flag(figure.conditional),
        "start": figure.start,
        "end": figure.end,
        "billed": _flag(figure.billed),
    }
    if figure.block:
        cells |= _block(figure.block)
    if band := figure.band:
        cells |= {"band_from": band.start, "band_to": band.end, "band_to_included": _flag(band.end_included)}
    if isinstance(sheet, Rider):
        cells |= {"rider_kind": sheet.kind, "rider_start": sheet.start, "rider_end": sheet.end}
    return cells


def _block(block: Block) -> Row:
    cells: Row = {"block": block.number, "block_range": str(block)}
    # A start with no end would read as the last block, so one that moves with demand has neither.
    if block.start.is_fixed and (block.end is None or block.end.is_fixed):
        cells |= {"block_from": block.start.m3, "block_to": block.end.m3 if block.end else None}
    return cells


def _evidence(figure: Figure, questioned: set[str]) -> Row:
    checks = dict.fromkeys(confirmation.check for confirmation in figure.confirmed_by)
    correction = figure.correction
    return {
        "confirmation": confirmation(figure, questioned),
        "confirmed_by": "; ".join(checks) or None,
        "inferred": figure.inferred,
        "corrected_field": correction.field if correction else None,
        "original_value": correction.original if correction else None,
        "correction_reason": correction.reason if correction else None,
        "page": figure.source.page,
        "line": figure.source.line,
        "label": figure.source.label or None,
    }


def questioned_ids(tariff: Tariff) -> set[str]:
    return {figure_id for finding in tariff.errors + tariff.warnings for figure_id in finding.figures}


def confirmation(figure: Figure, questioned: set[str]) -> str:
    """How far a figure can be trusted, in one word. `questioned` has the ids that open findings name."""
    return "questioned" if figure.id in questioned else figure.trust


def _flag(value: bool | None) -> str | None:
    return "yes" if value else None
