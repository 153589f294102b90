"""Priced rows as CSV, JSON or xlsx. A row that could not be priced is written too, with its error."""

import codecs
import json
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal
from io import BytesIO
from typing import BinaryIO

import numpy as np
import polars as pl

from oeb_tariffs.arithmetic import EXACT
from oeb_tariffs.billing.scaled import MILLION, Integers
from oeb_tariffs.billing.values import PLACES
from oeb_tariffs.spreadsheets import FORMULA_START, MONEY, Workbook
from oeb_tariffs.usage.numbers import BLANK
from oeb_tariffs.usage.pricing import AMOUNT_COLUMNS, Priced

_DATE_COLUMNS = ("start", "end", "month")
_TARIFF_COLUMNS = ("docket", "rate_zone", "rate", "service")
_VOLUME_COLUMNS = ("volume", "billed_volume")
COLUMNS = (
    "line",
    "account",
    *_DATE_COLUMNS,
    *_TARIFF_COLUMNS,
    *_VOLUME_COLUMNS,
    *AMOUNT_COLUMNS,
    "error",
    "doubts",
    "earlier_dockets",
)
# Quoting a semicolon or tab too keeps a cell whole where those are the separator.
_NEEDS_QUOTES = r'[",;\t\r\n]'


def write_csv(batches: Iterable[Priced], file: BinaryIO, for_excel: bool = False) -> None:
    """Polars turns one batch into text while the next is being priced."""
    ending = "\r\n" if for_excel else "\n"

    def write(priced: Priced, is_first: bool) -> None:
        text = BytesIO()
        text.write(codecs.BOM_UTF8 if for_excel and is_first else b"")
        _frame(priced, as_csv=True).write_csv(
            text, include_header=is_first, line_terminator=ending, quote_style="never"
        )
        file.write(text.getbuffer())

    with ThreadPoolExecutor(1) as writer:
        writing = None
        for priced in batches:
            if writing:
                writing.result()
            writing = writer.submit(write, priced, writing is None)
        if writing:
            writing.result()


def write_json(batches: Iterable[Priced], file: BinaryIO) -> None:
    """An array with an object a row, whose numbers are decimal strings and whose empty cells are absent."""
    before = b"[\n"
    for priced in batches:
        frame = (
            _frame(priced)
            .drop("doubts")
            .with_columns(pl.col(*_VOLUME_COLUMNS, *AMOUNT_COLUMNS).cast(pl.String))
        )
        for row, cells in enumerate(frame.iter_rows(named=True)):
            record = {name: cell for name, cell in cells.items() if cell}
            doubts = () if row in priced.usages.errors else priced.outcomes[priced.outcome_of[row]].doubts
            record["doubts"] = [{"finding": name, "message": message} for name, message in doubts]
            file.write(before + json.dumps(record, ensure_ascii=False).encode())
            before = b",\n"
    file.write(b"\n]\n")


def write_xlsx(batches: Iterable[Priced], file: BinaryIO) -> None:
    formats = {**dict.fromkeys(AMOUNT_COLUMNS, MONEY), "month": "yyyy-mm"}
    with Workbook(file) as workbook:
        append = workbook.sheet("Bills", COLUMNS, formats, widths={"account": 20, "error": 40, "doubts": 40})
        for priced in batches:
            frame = _frame(priced).with_columns(
                pl.col("start", "end").str.to_date("%Y-%m-%d"),
                (pl.col("month") + "-01").str.to_date("%Y-%m-%d"),
                pl.col(_VOLUME_COLUMNS).cast(pl.Float64),
            )
            for cells in frame.iter_rows():
                append(cells)


def _frame(priced: Priced, as_csv: bool = False) -> pl.DataFrame:
    """COLUMNS, with null for an empty cell. For CSV, text is already quoted and kept from being a formula."""
    usages, failed = priced.usages, list(priced.usages.errors)

    def text(cells: pl.Series | Sequence[str | None]) -> pl.Series:
        column = pl.Series(cells, dtype=pl.String).replace("", None)
        return _csv_text(column) if as_csv else column

    def without_failed(column: pl.Series) -> pl.Series:
        return column.scatter(failed, None) if failed else column

    outcome_of = without_failed(pl.Series(priced.outcome_of)).cast(pl.UInt32)
    period_of = pl.Series(usages.period_of).cast(pl.UInt32)
    days = [(_iso(period.start), _iso(period.end), _iso(period.month)[:7]) for period in usages.periods]
    said = [(*each.tariff, " ".join(message for _, message in each.doubts)) for each in priced.outcomes]
    *tariff, earlier, doubts = (
        text([cells[index] for cells in said]).gather(outcome_of) for index in range(len(_TARIFF_COLUMNS) + 2)
    )
    errors = pl.repeat(None, len(usages.lines), dtype=pl.String, eager=True)
    columns = [
        pl.Series(usages.lines),
        text(usages.accounts),
        *(text(cells).gather(period_of) for cells in zip(*days, strict=True)),
        *tariff,
        *(without_failed(_volumes(column)) for column in (usages["volume"], priced.billed)),
        *(without_failed(_dollars(cents, as_csv)) for cents in priced.cents),
        errors.scatter(failed, text(list(usages.errors.values()))) if failed else errors,
        doubts,
        earlier,
    ]
    return pl.DataFrame(dict(zip(COLUMNS, columns, strict=True)))


def _iso(day: date | None) -> str:
    return day.isoformat() if day else ""


def _csv_text(cells: pl.Series) -> pl.Series:
    if not cells.str.contains(f"{FORMULA_START}|{_NEEDS_QUOTES}").any():
        return cells
    safe = cells.str.replace(f"({FORMULA_START})", "'${1}")
    quoted = '"' + safe.str.replace_all('"', '""', literal=True) + '"'
    return quoted.zip_with(safe.str.contains(_NEEDS_QUOTES).fill_null(False), safe)


def _dollars(cents: Integers, as_csv: bool) -> pl.Series:
    if as_csv and not cents.any():
        return pl.repeat("0.00", len(cents), eager=True)
    return _decimals(cents, 2)


def _volumes(millionths: Integers) -> pl.Series:
    """With no zeros at the end of a fraction."""
    blank = np.flatnonzero(millionths == BLANK)
    whole, fractions = np.divmod(millionths, MILLION)
    fractions[blank] = 0
    if not fractions.any():
        return pl.Series(whole).scatter(blank, None)
    text = _decimals(millionths, PLACES).cast(pl.String).scatter(blank, None)
    return text.str.strip_chars_end("0").str.strip_suffix(".")


def _decimals(digits: Integers, places: int) -> pl.Series:
    unit = EXACT.scaleb(Decimal(1), -places)
    return pl.select(pl.lit(pl.Series(digits)).cast(pl.Decimal(38, 0)) * unit).to_series()
