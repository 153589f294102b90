"""Opening a usage file, and the rows of one that is delimited text."""

import codecs
import csv
import io
import os
import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path

import polars as pl

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.files import ENCODING_SAMPLE, unreadable, wide_or_marked_encoding
from oeb_tariffs.usage.headers import (
    HEADER_WITHIN_ROWS,
    best_row,
    check_fields,
    no_header,
    read_header,
)
from oeb_tariffs.usage.table import LINE, Row, Table, batch_of, batch_rows, text_columns

LONGEST_LINE = 1_000_000
_DELIMITERS = ",;\t|"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WINDOWS_NOTE = "The file is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding."
_AS_WINDOWS = "oeb_tariffs.windows-1252"
# An error handler is shared by the whole process, and each thread has a file of its own to note it on.
_reading = threading.local()


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    if _WINDOWS_NOTE not in _reading.notes:
        _reading.notes.append(_WINDOWS_NOTE)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_AS_WINDOWS, _as_windows)


@contextmanager
def open_table(
    path: Path, columns: Mapping[str, str], sheet: str | None, encoding: str | None
) -> Iterator[Table]:
    check_fields(columns)
    try:
        file = path.open("rb")
    except OSError as error:
        raise unreadable(path, error) from error
    with file:
        head = file.peek(ENCODING_SAMPLE)
        if not head:
            raise UnreadableFileError(f"{path} is empty. Save it again.")
        if head.startswith(_OLD_EXCEL):
            raise UnreadableFileError(f"{path} is an .xls or a locked workbook. Save it as xlsx or CSV.")
        if head.startswith(_ZIP):
            from oeb_tariffs.usage.workbooks import workbook_table

            with workbook_table(path, file, columns, sheet) as table:
                yield table
        elif re.match(rb"[^<\w]{0,64}<[?!\w]", head.replace(b"\0", b"")):
            from oeb_tariffs.usage.green_button import green_button_table

            yield green_button_table(path, file)
        else:
            yield _text_table(path, file, wide_or_marked_encoding(head) or encoding, columns)


def _decoded(file: io.BufferedReader, encoding: str | None, notes: list[str]) -> io.TextIOWrapper:
    """Bytes that are not UTF-8 are taken as Windows-1252, one by one, so that a file is read just once."""
    _reading.notes = notes
    try:
        is_utf8 = encoding in (None, "utf-8-sig")
        return io.TextIOWrapper(file, encoding or "utf-8", _AS_WINDOWS if is_utf8 else "replace")
    except LookupError:
        raise UnreadableFileError(f"There is no encoding {encoding!r}. Name one such as cp1251.") from None


def _text_table(
    path: Path, file: io.BufferedReader, encoding: str | None, columns: Mapping[str, str]
) -> Table:
    notes: list[str] = []
    text = _decoded(file, encoding, notes)
    try:
        first = list(islice(iter(lambda: text.readline(LONGEST_LINE), ""), HEADER_WITHIN_ROWS))
    except UnicodeError as error:
        raise UnreadableFileError(f"{path} is not in {encoding} ({error}). Check --encoding.") from error
    tried = {delimiter: _leading_rows(first, delimiter) for delimiter in _DELIMITERS}
    best = {mark: best_row([row for _, row in rows], columns) for mark, rows in tried.items()}
    delimiter = max(best, key=lambda mark: best[mark][0])
    score, index = best[delimiter]
    if not score:
        raise no_header(path)
    header, index = read_header([row for _, row in tried[delimiter]], index, columns)
    last_line = tried[delimiter][index][0]
    characters = batch_rows(header) * max(sum(map(len, first)) // len(first), 1)
    blocks = _blocks("".join(first[last_line:]), text, characters)
    batches = _text_batches(path, blocks, text, last_line + 1, delimiter, len(header.cells))
    size = os.fstat(file.fileno()).st_size if file.seekable() else 0
    return Table(
        header,
        batches,
        lambda: os.lseek(text.fileno(), 0, os.SEEK_CUR) / size if size else 0,
        delimiter,
        notes,
    )


def _leading_rows(lines: list[str], delimiter: str) -> list[tuple[int, Row]]:
    """Each row with its last line, as far as the lines can be read with this delimiter."""
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    rows: list[tuple[int, Row]] = []
    with suppress(csv.Error):
        rows.extend((reader.line_num, row) for row in reader)
    return rows


def _blocks(start: str, text: io.TextIOWrapper, characters: int) -> Iterator[str]:
    """The rest of the file, some whole lines at a time."""
    while block := start + text.read(characters) + text.readline():
        start = ""
        yield block if block.endswith("\n") else block + "\n"


def _text_batches(
    path: Path, blocks: Iterator[str], text: io.TextIOWrapper, line: int, delimiter: str, width: int
) -> Iterator[pl.DataFrame]:
    for block in blocks:
        batch = _regular(block, delimiter, width)
        if batch is None:
            lines, rows = _irregular(path, block, text, line, delimiter)
            line = lines.pop()
            yield batch_of(lines, rows, width)
        else:
            yield batch.with_columns(pl.int_range(line, line + len(batch)).alias(LINE))
            line += len(batch)


def _regular(block: str, delimiter: str, width: int) -> pl.DataFrame | None:
    """The rows of a block, if each is one line that has no more cells than the header and no stray quote."""
    if '"' in block:
        mark = re.escape(delimiter) if delimiter == "|" else delimiter
        cell = rf'(?:"(?:[^"\n]|"")*"|[^"\n{mark}]*)'
        if not pl.Series([block]).str.contains(rf"^(?:{cell}[{mark}\n])*$").item():
            return None
    # Polars takes the number of columns from the first line, and would skip blank lines before it.
    names = delimiter.join(text_columns(width))
    try:
        return pl.read_csv(f"{names}\n{block}".encode(), separator=delimiter, schema=text_columns(width))
    except pl.exceptions.PolarsError:
        return None


def _irregular(
    path: Path, block: str, text: io.TextIOWrapper, first: int, delimiter: str
) -> tuple[list[int], list[Row]]:
    """The line on which each row starts, then the line after them; and the rows. The last may run on."""
    # Strict, or a quotation mark that is never closed would swallow the rows after it.
    reader = csv.reader(
        chain(io.StringIO(block), text), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    lines, count = [first], block.count("\n")
    rows: list[Row] = []
    try:
        while reader.line_num < count:
            rows.append(next(reader))
            lines.append(first + reader.line_num)
    except csv.Error as error:
        raise UnreadableFileError(
            f"{path} is not valid CSV at line {lines[-1]}: {error}. Look for a stray quotation mark."
        ) from error
    return lines, rows
