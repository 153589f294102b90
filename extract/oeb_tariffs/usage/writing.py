"""Priced rows as CSV, JSON or xlsx. A row that could not be priced is written too, with its error."""

import codecs
import json
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from io import RawIOBase
from itertools import groupby
from typing import IO, Any, BinaryIO, cast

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


class _Chunks(RawIOBase):
    """What Polars writes, kept for Python to pass on: Polars would lose the cause of a failed write."""

    def __init__(self) -> None:
        self.chunks: list[bytes] = []

    def write(self, chunk: Any) -> int:
        self.chunks.append(bytes(chunk))
        return len(chunk)


def write_csv(batches: Iterable[Priced], file: BinaryIO, for_excel: bool = False) -> None:
    """Polars turns one batch into text while the next is being priced."""
    ending = "\r\n" if for_excel else "\n"

    def write(priced: Priced, is_first: bool) -> None:
        text = _Chunks()
        if is_first:
            text.write(codecs.BOM_UTF8 * for_excel + f"{','.join(COLUMNS)}{ending}".encode())
        _csv_frame(priced).write_csv(
            cast(IO[bytes], text), include_header=False, line_terminator=ending, quote_style="never"
        )
        file.writelines(text.chunks)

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


def _frame(priced: Priced) -> pl.DataFrame:
    """COLUMNS, with null for an empty cell."""
    usages = priced.usages
    outcomes, outcome_of = _outcomes(priced)
    outcomes = outcomes[outcome_of]
    columns = [
        pl.Series(usages.lines),
        usages.accounts.replace("", None),
        *_dates(priced)[usages.period_of],
        *outcomes.select(_TARIFF_COLUMNS),
        *(_blank_where_failed(priced, _volumes(column)) for column in (usages["volume"], priced.billed)),
        *(_blank_where_failed(priced, _decimals(cents, 2)) for cents in priced.cents),
        _errors(priced),
        *outcomes.drop(_TARIFF_COLUMNS),
    ]
    return pl.DataFrame(dict(zip(COLUMNS, columns, strict=True)))


def _csv_frame(priced: Priced) -> pl.DataFrame:
    """The same, ready to write. Each column costs time, so those that vary together are joined first."""
    usages, (outcomes, outcome_of) = priced.usages, _outcomes(priced)

    def joined(few: pl.DataFrame, row_of: Integers) -> pl.Series:
        cells = [_csv_text(column).fill_null("") for column in few]
        return pl.select(pl.concat_str(cells, separator=",")).to_series().gather(row_of)

    volumes = _volumes(usages["volume"])
    numbers = [
        volumes,
        volumes if np.array_equal(usages["volume"], priced.billed) else _volumes(priced.billed),
    ]
    for is_zero, run in groupby(priced.cents, key=lambda cents: not (usages.errors or cents.any())):
        if is_zero:
            numbers.append(pl.repeat(",".join("0.00" for _ in run), len(volumes), eager=True))
        else:
            numbers += [_decimals(cents, 2) for cents in run]
    columns = [
        pl.Series(usages.lines),
        _csv_text(usages.accounts),
        joined(_dates(priced), usages.period_of.astype(np.uint32)),
        joined(outcomes.select(_TARIFF_COLUMNS), outcome_of),
        *(_blank_where_failed(priced, column) for column in numbers),
        _csv_text(_errors(priced)),
        joined(outcomes.drop(_TARIFF_COLUMNS), outcome_of),
    ]
    return pl.DataFrame({str(index): column for index, column in enumerate(columns)})


def _dates(priced: Priced) -> pl.DataFrame:
    rows = [(each.start, each.end, each.month) for each in priced.usages.periods]
    dates = pl.DataFrame(rows, schema=dict.fromkeys(_DATE_COLUMNS, pl.Date), orient="row").cast(pl.String)
    return dates.with_columns(pl.col("month").str.head(len("2026-11")))


def _outcomes(priced: Priced) -> tuple[pl.DataFrame, Integers]:
    """The distinct outcomes, with an empty one for rows that failed, and the index of each row's."""
    rows = [
        (*tariff, " ".join(message for _, message in outcome.doubts) or None, earlier or None)
        for outcome in priced.outcomes
        for *tariff, earlier in [outcome.tariff]
    ]
    schema = dict.fromkeys((*_TARIFF_COLUMNS, *COLUMNS[-2:]), pl.String)
    outcome_of = priced.outcome_of.astype(np.uint32)
    outcome_of[list(priced.usages.errors)] = len(rows)
    return pl.DataFrame([*rows, (None,) * len(schema)], schema=schema, orient="row"), outcome_of


def _errors(priced: Priced) -> pl.Series:
    errors = priced.usages.errors
    column = pl.repeat(None, len(priced.usages.lines), dtype=pl.String, eager=True)
    return column.scatter(sorted(errors), [errors[row] for row in sorted(errors)]) if errors else column


def _blank_where_failed(priced: Priced, column: pl.Series) -> pl.Series:
    if not priced.usages.errors:
        return column
    is_billed = np.ones(len(column), dtype=bool)
    is_billed[list(priced.usages.errors)] = False
    return pl.select(pl.when(pl.Series(is_billed)).then(column)).to_series()


def _csv_text(cells: pl.Series) -> pl.Series:
    if not cells.str.contains(f"{FORMULA_START}|{_NEEDS_QUOTES}").any():
        return cells
    safe = cells.str.replace(f"({FORMULA_START})", "'${1}")
    quoted = '"' + safe.str.replace_all('"', '""', literal=True) + '"'
    return quoted.zip_with(safe.str.contains(_NEEDS_QUOTES).fill_null(False), safe)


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
