"""The rows of an xlsx workbook, as text."""

import re
import threading
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from datetime import date, datetime, time
from itertools import chain, islice
from pathlib import Path
from typing import Any, BinaryIO

import openpyxl
import polars as pl
from defusedxml.ElementTree import iterparse
from openpyxl.utils import coordinate_to_tuple, range_boundaries

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.files import MEGABYTE
from oeb_tariffs.usage.green_button import green_button_table
from oeb_tariffs.usage.headers import HEADER_WITHIN_ROWS, Header, best_row, has_dates, no_header, read_header
from oeb_tariffs.usage.table import FLAW, NO_VALUE, Row, Table, batch_of, batch_rows
from oeb_tariffs.usage.units import NAMES, plain_words, unit_in_titles
from oeb_tariffs.words import either, listed

# The filters of warnings belong to the whole process, so one thread at a time may change them.
_QUIETING = threading.RLock()
_MERGE_OR_FORMULA = re.compile(rb"mergeCell|[<:]f[ >/]")


@contextmanager
def workbook_table(
    path: Path, file: BinaryIO, columns: Mapping[str, str], sheet: str | None
) -> Iterator[Table]:
    """The named sheet, or else the first visible one with a header. Green Button comes zipped too."""
    with _readable(path):
        archive = zipfile.ZipFile(file)
        parts = [name for name in archive.namelist() if name.lower().endswith(".xml")]
    if len(parts) == 1:
        with _readable(path), archive.open(parts[0]) as member:
            zipped = green_button_table(path, member)
        yield zipped
        return
    with _readable(path):
        workbook = openpyxl.load_workbook(file, read_only=True, data_only=True)
        # A writer that cannot calculate may store 0 for each formula, and ask Excel to work them out.
        uncalculated = "xl/workbook.xml" in parts and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
    with closing(workbook):
        sheets = [each for each in workbook.worksheets if sheet in (None, each.title)]
        if not sheets:
            raise UnreadableFileError(f"{path} has no sheet {sheet!r}. Name {either(workbook.sheetnames)}.")
        chosen, others = _chosen(path, sheets, columns, is_named=sheet is not None)
        table = _table(path, chosen, columns, uncalculated)
        if others:
            table.notes.append(
                f"Only the sheet {chosen.title!r} was read, not {listed(map(repr, others))}. "
                "Choose another with --sheet."
            )
        yield table


def _chosen(
    path: Path, sheets: list[Any], columns: Mapping[str, str], is_named: bool
) -> tuple[Any, list[str]]:
    """The sheet to read, and the names of the others that have a header."""
    is_dated = {}
    for sheet in sheets:
        stated_rows = sheet.max_row
        # Some writers state too small a size, and the rows beyond it would be lost.
        sheet.reset_dimensions()
        sheet.stated_rows = stated_rows
        with _readable(path):
            first = [list(map(_shown, row)) for row in islice(sheet.iter_rows(), HEADER_WITHIN_ROWS)]
        score, index = best_row(first, columns)
        if score:
            is_dated[sheet] = has_dates(first[index], columns)
    if not is_dated:
        raise no_header(path)
    visible = [sheet for sheet in is_dated if is_named or sheet.sheet_state == "visible"]
    if not visible:
        hidden = either(repr(sheet.title) for sheet in is_dated)
        raise UnreadableFileError(
            f"Only hidden sheets of {path} have usage. To read one, give --sheet {hidden}."
        )
    # A summary sheet may have a column of gas too, but no dates.
    chosen = next((sheet for sheet in visible if is_dated[sheet]), visible[0])
    return chosen, [sheet.title for sheet in is_dated if sheet is not chosen]


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    try:
        with _QUIETING, warnings.catch_warnings(action="ignore"):
            yield
    except UnreadableFileError:
        raise
    # A damaged workbook surfaces as almost any exception of the zip, XML or cell layers.
    except Exception as error:
        raise UnreadableFileError(
            f"{path} is damaged, or is not an xlsx workbook ({error}). Save it again as xlsx or CSV."
        ) from error


def _table(path: Path, sheet: Any, columns: Mapping[str, str], uncalculated: bool) -> Table:
    rows = _rows(sheet, uncalculated)
    with _readable(path):
        first = list(islice(rows, HEADER_WITHIN_ROWS))
    header, index = read_header(first, best_row(first, columns)[1], columns)
    line = index + 2
    with _readable(path):
        header.titles.extend(_unit_beside_table(sheet, header, line))

    def batches(rest: Iterator[Row]) -> Iterator[pl.DataFrame]:
        nonlocal line
        while True:
            with _readable(path):
                batch = list(islice(rest, batch_rows(header)))
            if not batch:
                return
            line += len(batch)
            # A remark beside the table is no flaw: no separator can have slipped here.
            yield batch_of(range(line - len(batch), line), batch, len(header.cells)).drop(FLAW)

    return Table(
        header, batches(chain(first[index + 1 :], rows)), lambda: min(line / (sheet.stated_rows or line), 1)
    )


def _unit_beside_table(sheet: Any, header: Header, line: int) -> list[list[str]]:
    """As a title, for want of one: the unit in the volumes' number format, or else in the sheet's name."""
    if "volume" not in header.columns or unit_in_titles(header.titles):
        return []
    column = header.columns["volume"] + 1
    cells = chain.from_iterable(sheet.iter_rows(line, line, column, column))
    words = plain_words(" ".join(re.findall(r'"(.*?)"', next((c.number_format or "" for c in cells), ""))))
    named = NAMES.search(words)
    return [[f"in {named[2]}" if named else sheet.title]]


def _rows(sheet: Any, uncalculated: bool) -> Iterator[Row]:
    """Each row, with a merged cell's text in all its rows, and a mark for each formula with no value."""
    merges, valueless = _merges_and_valueless(sheet, uncalculated)
    spreading: dict[int, tuple[int, str]] = {}
    for number, cells in enumerate(sheet.iter_rows(), 1):
        row = dict(enumerate(map(_shown, cells), 1))
        row.update({column: NO_VALUE + name for column, name in valueless.get(number, ())})
        row.update({column: text for column, (last, text) in spreading.items() if number <= last})
        spreading.update({column: (last, row.get(column, "")) for column, last in merges.get(number, ())})
        yield [row.get(column, "") for column in range(1, max(row, default=0) + 1)]


def _merges_and_valueless(
    sheet: Any, uncalculated: bool
) -> tuple[dict[int, list[tuple[int, int]]], dict[int, list[tuple[int, str]]]]:
    """By row: the column and last row of each merge, and the column and name of each formula with no value.

    openpyxl tells of neither while it streams a sheet's values.
    """
    merges, valueless = defaultdict(list), defaultdict(list)
    with sheet._get_source() as source:
        tail, found = b"", False
        while not found and (chunk := source.read(MEGABYTE)):
            found, tail = bool(_MERGE_OR_FORMULA.search(tail + chunk)), chunk[-16:]
        source.seek(0)
        for _, element in iterparse(source) if found else ():
            tag = element.tag.rpartition("}")[2]
            if tag == "mergeCell":
                left, top, _, bottom = range_boundaries(element.attrib["ref"])
                merges[top or 1].append((left or 1, bottom or 1))
            elif tag == "c" and element.find("{*}f") is not None and "r" in element.attrib:
                value = element.findtext("{*}v")
                is_empty_text = value == "" and element.get("t") == "str"
                if not (value or is_empty_text) or (uncalculated and value == "0"):
                    row, column = coordinate_to_tuple(element.attrib["r"])
                    valueless[row].append((column, element.attrib["r"]))
            elif tag == "row":
                element.clear()
    return merges, valueless


def _shown(cell: Any) -> str:
    """Rate 01 is stored as 1, and only its number format keeps it apart from Rate 1."""
    is_padded = isinstance(cell.value, int) and cell.number_format == "00"
    return f"{cell.value:02}" if is_padded else _text(cell.value)


def _text(value: object) -> str:
    if isinstance(value, float):
        # With an exponent, 1.234 cannot be taken for a thousand and more.
        return str(int(value)) if value.is_integer() else repr(value) + ("" if "e" in repr(value) else "e0")
    if isinstance(value, datetime) and value.time() != time():
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    return "" if value is None else str(value)
