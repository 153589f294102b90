"""Files that a spreadsheet will open: text that stays text, and workbooks with real dates and money."""

import codecs
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from types import TracebackType
from typing import Any, BinaryIO, Self

from oeb_tariffs.errors import TariffError

FORMULA_START = r"^[\t\r\n]|^\s*[-=+@＝＋－＠]"
MONEY = '"$"#,##0.00;-"$"#,##0.00'
SHEET_ROWS = 1_048_576
_NARROWEST = 12


def as_text(cell: str) -> str:
    """A text cell that no spreadsheet takes for a formula. Not for numbers: it would quote a minus."""
    return f"'{cell}" if re.match(FORMULA_START, cell) else cell


def for_excel(csv: str | bytes) -> bytes:
    """Without the byte order mark, Excel reads UTF-8 as Windows-1252 and shows m³ as mÂ³."""
    data = csv.encode() if isinstance(csv, str) else csv
    return codecs.BOM_UTF8 + data.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")


class Workbook:
    """An xlsx file, written a row at a time and saved on leaving its `with` block."""

    def __init__(self, file: BinaryIO) -> None:
        import openpyxl

        self._file, self._book = file, openpyxl.Workbook(write_only=True)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        if error is None:
            self._book.save(self._file)
        else:
            for sheet in self._book:
                sheet.close()

    def sheet(
        self, title: str, columns: Sequence[str], formats: Mapping[str, str], widths: Mapping[str, int]
    ) -> Callable[[Iterable[object]], None]:
        """Adds a sheet with a frozen header and a filter, and gives the function that appends a row to it."""
        from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
        from openpyxl.styles import Font
        from openpyxl.utils import get_column_letter

        sheet = self._book.create_sheet(title)
        sheet.freeze_panes = "C2" if len(columns) > 2 else "A2"
        for number, name in enumerate(columns, 1):
            width = widths.get(name, max(len(name) + 4, _NARROWEST))
            sheet.column_dimensions[get_column_letter(number)].width = width
        header: list[Any] = [WriteOnlyCell(sheet, name) for name in columns]
        for cell in header:
            cell.font = Font(bold=True)
        sheet.append(header)
        # A cell is written as it is appended, so one that has its format serves for a whole column.
        styled: dict[str, Any] = {name: WriteOnlyCell(sheet) for name in formats}
        for name, cell in styled.items():
            cell.number_format = formats[name]
        rows, last_column = 1, get_column_letter(len(columns))

        def shown(name: str, value: object) -> object:
            if isinstance(value, str):
                return as_text(ILLEGAL_CHARACTERS_RE.sub("", value)) or None
            if value is None or name not in styled:
                return value
            styled[name].value = value
            return styled[name]

        def append(values: Iterable[object]) -> None:
            nonlocal rows
            rows += 1
            if rows > SHEET_ROWS:
                raise TariffError(f"A sheet holds only {SHEET_ROWS:,} rows. Write the result as CSV.")
            sheet.append([shown(name, value) for name, value in zip(columns, values, strict=True)])
            sheet.auto_filter.ref = f"A1:{last_column}{rows}"

        return append
