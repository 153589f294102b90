"""The CSV: one row a figure."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

from oeb_tariffs.exports.result import Export
from oeb_tariffs.exports.rows import COLUMNS, Cell, Row, figure_rows
from oeb_tariffs.model import Figure, Tariff
from oeb_tariffs.model.figure import month_names
from oeb_tariffs.spreadsheets import as_text, for_excel


def figures_csv(tariff: Tariff, *, excel: bool = False) -> Export:
    rows = [row | _unmistakable(figure) if excel else row for _, figure, row in figure_rows(tariff)]
    left_out = ["findings other than doubts" if tariff.doubts else "findings"]
    left_out += ["working papers"] if tariff.papers else []
    left_out += [f"{rider.name} (empty)" for rider in tariff.riders if not rider.figures]
    content = csv_bytes(COLUMNS, rows)
    note = f"The CSV has figures only. Left out: {', '.join(left_out)}."
    return Export(for_excel(content) if excel else content, [note], tariff.doubts)


def _unmistakable(figure: Figure) -> Row:
    """Excel takes the months 12-3 for the third of December, and Rate 01 for Rate 1."""
    return {
        "months": month_names(figure.months) if figure.months else None,
        "rate_class": f"Rate {figure.rate_class}" if figure.rate_class else None,
    }


def csv_bytes(columns: Sequence[str], rows: Iterable[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_written(row.get(column)) for column in columns] for row in rows)
    return text.getvalue().encode()


def _written(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, str):
        return as_text(cell)
    return "" if cell is None else str(cell)
