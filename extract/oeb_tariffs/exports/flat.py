"""The flat CSV: one row a figure."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

from oeb_tariffs.exports.result import Export
from oeb_tariffs.exports.rows import COLUMNS, Cell, Row, figure_rows
from oeb_tariffs.model import Tariff
from oeb_tariffs.spreadsheets import as_text


def flat_csv(tariff: Tariff) -> Export:
    rows = [row for _, _, row in figure_rows(tariff)]
    left_out = ["findings", "working papers"] if tariff.papers else ["findings"]
    left_out += [f"{rider.name} (empty)" for rider in tariff.riders if not rider.figures]
    return Export(csv_bytes(COLUMNS, rows), [f"The CSV has figures only. Left out: {', '.join(left_out)}."])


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
