"""Priced rows as CSV, JSON or xlsx. A row that could not be priced is written too, with its error."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import BinaryIO

from oeb_tariffs.errors import BillingError
from oeb_tariffs.spreadsheets import as_text
from oeb_tariffs.usage.formatting import comma_separated
from oeb_tariffs.usage.pricing import AMOUNT_COLUMNS, Priced

_TEXT_COLUMNS = ("account", "start", "end", "month", "docket", "rate_zone", "rate", "service")
_NUMBER_COLUMNS = ("volume", "billed_volume", *AMOUNT_COLUMNS)
COLUMNS = ("line", *_TEXT_COLUMNS, *_NUMBER_COLUMNS, "error")
XLSX_ROWS = 1_048_576
_NO_PLAN = ("", "", "", "")
_NO_NUMBERS = "," * (len(_NUMBER_COLUMNS) - 1)
# Quoting a semicolon or tab too keeps a cell whole where those are the separator.
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_ALL_HARMLESS = re.compile(r'(?:(?:\w[^",;\t\r\n]*+)?+\n)*+')


def write_csv(batches: Iterable[Priced], file: BinaryIO) -> None:
    for index, priced in enumerate(batches):
        if index == 0:
            file.write(",".join(COLUMNS).encode() + b"\n")
        usages = priced.usages
        periods = [",".join(cells) for cells in _periods(priced)]
        plans = [",".join(map(_csv_cell, cells)) for cells in _plans(priced)]
        endings = ["\n"] * len(usages.lines)
        for row, error in usages.errors.items():
            endings[row] = _csv_cell(error) + "\n"
        rows = zip(
            map(str, usages.lines),
            _csv_cells(usages.accounts),
            map(periods.__getitem__, usages.period_of.tolist()),
            map(plans.__getitem__, priced.plan_of.tolist()),
            _numbers(priced),
            endings,
            strict=True,
        )
        file.write("".join(map(",".join, rows)).encode())


def write_json(batches: Iterable[Priced], file: BinaryIO) -> None:
    """An array with an object a row, whose numbers are decimal strings and whose empty cells are absent."""
    before = b"[\n"
    for line, texts, numbers, error in _rows(batches):
        cells = zip(COLUMNS, (line, *texts, *numbers, error), strict=True)
        file.write(
            before + json.dumps({name: cell for name, cell in cells if cell}, ensure_ascii=False).encode()
        )
        before = b",\n"
    file.write(b"\n]\n")


def write_xlsx(batches: Iterable[Priced], file: BinaryIO) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    def text(cell: str) -> str | None:
        return as_text(ILLEGAL_CHARACTERS_RE.sub("", cell)) or None

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Bills")
    sheet.freeze_panes = "C2"
    sheet.append(COLUMNS)
    try:
        for row, (line, texts, numbers, error) in enumerate(_rows(batches), 2):
            if row > XLSX_ROWS:
                raise BillingError(f"A sheet holds only {XLSX_ROWS:,} rows. Write the bills as CSV.")
            sheet.append(
                [line, *map(text, texts), *(Decimal(n) if n else None for n in numbers), text(error)]
            )
    except BaseException:
        sheet.close()
        raise
    workbook.save(file)


def _rows(batches: Iterable[Priced]) -> Iterator[tuple[int, list[str], list[str], str]]:
    for priced in batches:
        usages, periods, plans = priced.usages, _periods(priced), _plans(priced)
        for row, numbers in enumerate(_numbers(priced)):
            texts = [
                usages.accounts[row].strip(),
                *periods[usages.period_of[row]],
                *plans[priced.plan_of[row]],
            ]
            yield usages.lines[row], texts, numbers.split(","), usages.errors.get(row, "")


def _periods(priced: Priced) -> list[tuple[str, ...]]:
    return [
        (str(period.start or ""), str(period.end or ""), str(period.month or "")[:7])
        for period in priced.usages.periods
    ]


def _plans(priced: Priced) -> list[tuple[str, ...]]:
    """The last is for rows with no plan, whose index is -1."""
    terms = [plan.terms for plan in priced.plans]
    return [*((t.tariff.filing.docket, t.rate_zone, t.schedule.rate, t.service) for t in terms), _NO_PLAN]


def _numbers(priced: Priced) -> list[str]:
    numbers = comma_separated([priced.usages.volumes, priced.billed], priced.cents)
    for row in priced.usages.errors:
        numbers[row] = _NO_NUMBERS
    return numbers


def _csv_cell(text: str) -> str:
    cell = as_text(text)
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell


def _csv_cells(texts: Sequence[str]) -> Iterable[str]:
    stripped = list(map(str.strip, texts))
    joined = "\n".join(stripped) + "\n"
    harmless = _ALL_HARMLESS.fullmatch(joined) and joined.count("\n") == len(stripped)
    return stripped if harmless else map(_csv_cell, stripped)
