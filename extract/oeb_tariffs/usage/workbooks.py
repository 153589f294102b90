"""The rows of an xlsx workbook, as text."""

import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from datetime import date
from itertools import chain, islice
from pathlib import Path
from typing import Any, BinaryIO

import openpyxl

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.usage.headers import HEADER_WITHIN_ROWS, best_row, no_header, read_header
from oeb_tariffs.usage.table import Batch, Row, Table, batch_rows
from oeb_tariffs.words import either, listed


@contextmanager
def workbook_table(
    path: Path, file: BinaryIO, columns: Mapping[str, str], sheet: str | None
) -> Iterator[Table]:
    """The named sheet, or else the first that has a header row."""
    with _readable(path):
        workbook = openpyxl.load_workbook(file, read_only=True, data_only=True)
    with closing(workbook):
        sheets = [each for each in workbook.worksheets if sheet in (None, each.title)]
        if not sheets:
            raise UnreadableFileError(f"{path} has no sheet {sheet!r}. Name {either(workbook.sheetnames)}.")
        tables = {each.title: table for each in sheets if (table := _table(path, each, columns))}
        if not tables:
            raise no_header(path)
        (title, table), *others = tables.items()
        if others:
            rest = listed(repr(name) for name, _ in others)
            table.notes.append(f"Only the sheet {title!r} was read, not {rest}. Choose another with --sheet.")
        yield table


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    # A damaged workbook surfaces as almost any exception of the zip, XML or cell layers.
    except Exception as error:
        raise UnreadableFileError(
            f"{path} is damaged, or is not an xlsx workbook ({error}). Save it again as xlsx or CSV."
        ) from error


def _table(path: Path, sheet: Any, columns: Mapping[str, str]) -> Table | None:
    stated_rows = sheet.max_row
    # Some writers state too small a size, and the rows beyond it would be lost.
    sheet.reset_dimensions()
    rows = ([_shown(cell) for cell in row] for row in sheet.iter_rows())
    with _readable(path):
        first = list(islice(rows, HEADER_WITHIN_ROWS))
    score, index = best_row(first, columns)
    if not score:
        return None
    header, line = read_header(first[index], columns), index + 2

    def batches(rest: Iterator[Row]) -> Iterator[Batch]:
        nonlocal line
        while True:
            with _readable(path):
                batch = list(islice(rest, batch_rows(header)))
            if not batch:
                return
            line += len(batch)
            yield range(line - len(batch), line), batch

    return Table(
        header, batches(chain(first[index + 1 :], rows)), lambda: min(line / (stated_rows or line), 1)
    )


def _shown(cell: Any) -> str:
    """Rate 01 is stored as 1, and only its number format keeps it apart from Rate 1."""
    is_padded = isinstance(cell.value, int) and cell.number_format == "00"
    return f"{cell.value:02}" if is_padded else _text(cell.value)


def _text(value: object) -> str:
    if isinstance(value, float):
        # With an exponent, 1.234 cannot be taken for a thousand and more.
        return str(int(value)) if value.is_integer() else repr(value) + ("" if "e" in repr(value) else "e0")
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else str(value)
