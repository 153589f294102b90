"""The xlsx workbook: a sheet for each kind of table, with figures as numbers."""

import io
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.cell.cell import Cell as SheetCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from oeb_tariffs.billing.values import places
from oeb_tariffs.exports.result import Export
from oeb_tariffs.exports.rows import FILING_COLUMNS, Cell, Row, figure_rows
from oeb_tariffs.model import Figure, Rider, Sheet, Tariff

WIDEST_COLUMN = 60
WRAPPED_COLUMN = "doubt"
# The earliest that a zip file can record. With no clock in it, one tariff always gives the same bytes.
NO_TIME = datetime(1980, 1, 1)
LIMITS = (
    "The workbook has figures, findings and the reconciliation, but no formulas and none of the other "
    "working papers. A spreadsheet holds binary numbers: the CSV has the exact decimals."
)
RIDER_TABLES = {
    "elevation_factors": "Elevation factors",
    "service_charges": "Service charges",
    "balancing_service": "Service charges",
    "one_time_adjustment": "One-time adjustments",
}


def workbook_xlsx(tariff: Tariff) -> Export:
    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in _tables(tariff).items():
        if rows:
            _fill(book.create_sheet(title), rows)
    return Export(_saved(book), [LIMITS], tariff.doubts)


def _tables(tariff: Tariff) -> dict[str, list[Row]]:
    tables: dict[str, list[Row]] = {"Filing": list(_filing(tariff)), "Doubts": list(_doubts(tariff))}
    tables |= {"Charges": [], "Terms": [], "Riders": []}
    for sheet, figure, row in figure_rows(tariff):
        cells = {column: cell for column, cell in row.items() if column not in FILING_COLUMNS}
        tables.setdefault(_table_of(sheet, figure), []).append(cells)
    shown = {"id", "severity", "check", "message", "expected", "found", "tolerance", "accepted"}
    return tables | {
        "Findings": [finding.model_dump(include=shown) for finding in tariff.findings],
        "Checks": [check.model_dump() for check in tariff.checks],
        "Revenue ($000)": [line.model_dump(exclude={"source"}) for line in tariff.reconciliation],
    }


def _doubts(tariff: Tariff) -> Iterator[Row]:
    for finding in tariff.doubts:
        yield {
            "doubt": finding.message,
            "quote": finding.quote,
            "printed at": (finding.found_source and finding.found_source.place) or None,
            "figures": ", ".join(finding.figures) or None,
            "finding": finding.id,
        }


def _table_of(sheet: Sheet, figure: Figure) -> str:
    if isinstance(sheet, Rider):
        return RIDER_TABLES.get(sheet.kind, "Riders")
    return "Terms" if any(figure is term for term in sheet.terms) else "Charges"


def _filing(tariff: Tariff) -> Iterator[Row]:
    filing = tariff.filing
    facts: Row = {
        "Docket": filing.docket,
        "Utility": filing.utility,
        "Standing": filing.standing,
        "Status": tariff.status,
        "Open doubts": f"{len(tariff.doubts)}: see the sheet Doubts" if tariff.doubts else "none",
        "Review": tariff.sign_off_remark,
        "Effective": filing.effective,
        "Implemented": filing.implemented,
        "Superseded": filing.superseded_by.effective if filing.superseded_by else None,
        "Energy content (MJ/m³)": filing.energy_content,
        "Partial": "yes" if filing.partial else "no",
        "Missing": ", ".join(filing.missing) or None,
        "Empty riders": ", ".join(rider.name for rider in tariff.riders if not rider.figures) or None,
        "Document": tariff.document.name,
        "SHA-256": tariff.document.sha256,
        "Limits": LIMITS,
    }
    return ({"field": field, "value": value} for field, value in facts.items() if value is not None)


def _fill(sheet: Worksheet, rows: list[Row]) -> None:
    columns = [column for column in rows[0] if any(row[column] is not None for row in rows)]
    for position, column in enumerate(columns, 1):
        sheet.cell(1, position, column).font = Font(bold=True)
        for line, row in enumerate(rows, 2):
            _put(sheet.cell(line, position), row[column])  # type: ignore[arg-type]
        widest = max(len(str(text or "")) for text in (f"{column}  ", *(row[column] for row in rows)))
        sheet.column_dimensions[get_column_letter(position)].width = min(widest + 2, WIDEST_COLUMN)
        if column == WRAPPED_COLUMN:
            for line in range(2, len(rows) + 2):
                sheet.cell(line, position).alignment = Alignment(wrap_text=True)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = sheet.dimensions


def _put(cell: SheetCell, value: Cell) -> None:
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value)
        # openpyxl takes text that starts with = for a formula, and so would a spreadsheet on editing it.
        if cell.data_type != "s":
            cell.data_type, cell.quotePrefix = "s", True
        return
    cell.value = value
    if isinstance(value, Decimal):
        decimals = "0" * places(value)
        cell.number_format = f"#,##0.{decimals}" if decimals else "#,##0"
    elif isinstance(value, date):
        cell.number_format = "yyyy-mm-dd"


def _saved(book: Workbook) -> bytes:
    book.properties.creator = "oeb-tariffs"
    book.properties.created = book.properties.modified = NO_TIME
    timed, timeless = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, ZipFile(timed, "w")).save()
    with ZipFile(timed) as source, ZipFile(timeless, "w") as target:
        for name in source.namelist():
            target.writestr(ZipInfo(name), source.read(name), ZIP_DEFLATED)
    return timeless.getvalue()
