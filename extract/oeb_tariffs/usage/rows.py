"""Opening a usage file, and the rows of one that is delimited text."""

import codecs
import csv
import io
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from itertools import accumulate, chain, islice
from pathlib import Path

from oeb_tariffs.errors import UnreadableFileError
from oeb_tariffs.files import ENCODING_SAMPLE, unreadable, wide_or_marked_encoding
from oeb_tariffs.usage.headers import (
    HEADER_WITHIN_ROWS,
    best_row,
    check_fields,
    no_header,
    read_header,
)
from oeb_tariffs.usage.table import Batch, Row, Table, batch_rows

LONGEST_LINE = 1_000_000
_DELIMITERS = ",;\t|"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WINDOWS_NOTE = "The file is not UTF-8, and was read as Windows-1252. If names look wrong, give --encoding."
_AS_WINDOWS = "oeb_tariffs.windows-1252"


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
        else:
            yield _text_table(path, file, wide_or_marked_encoding(head) or encoding, columns)


def _decoded(file: io.BufferedReader, encoding: str | None, notes: list[str]) -> io.TextIOWrapper:
    """Bytes that are not UTF-8 are taken as Windows-1252, one by one, so that a file is read just once."""

    def as_windows(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeDecodeError)
        if _WINDOWS_NOTE not in notes:
            notes.append(_WINDOWS_NOTE)
        return error.object[error.start : error.end].decode("cp1252", "replace"), error.end

    codecs.register_error(_AS_WINDOWS, as_windows)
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
    last_line, cells = tried[delimiter][index]
    header = read_header(cells, columns)
    batches = _text_batches(path, chain(first[last_line:], text), last_line, delimiter, batch_rows(header))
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


def _text_batches(
    path: Path, lines: Iterator[str], before: int, delimiter: str, size: int
) -> Iterator[Batch]:
    # Strict, or a quotation mark that is never closed would swallow the rows after it.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        first = before + reader.line_num + 1
        rows: list[Row] = []
        try:
            rows.extend(islice(reader, size))
        except csv.Error as error:
            raise UnreadableFileError(
                f"{path} is not valid CSV at line {_first_lines(first, rows)[-1]}: {error}. "
                "Look for a stray quotation mark."
            ) from error
        if not rows:
            return
        one_line_each = before + reader.line_num + 1 - first == len(rows)
        yield (range(first, first + len(rows)) if one_line_each else _first_lines(first, rows)[:-1]), rows


def _first_lines(first: int, rows: list[Row]) -> list[int]:
    """The line on which each row starts, and then the line after them."""
    return list(accumulate((1 + "".join(row).count("\n") for row in rows), initial=first))
