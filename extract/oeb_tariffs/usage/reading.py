"""A batch of rows as arrays: quantities, periods, and the terms that each row is billed under."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import compress, count
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from oeb_tariffs.billing import values
from oeb_tariffs.billing.inputs import billing_month
from oeb_tariffs.billing.scaled import Integers
from oeb_tariffs.errors import BillingError
from oeb_tariffs.usage.dates import DateReader
from oeb_tariffs.usage.headers import CUBIC_METRES, Header, plain_words
from oeb_tariffs.usage.numbers import BLANK, NumberReader
from oeb_tariffs.usage.table import Batch, Row
from oeb_tariffs.words import in_words

_QUANTITIES = {"volume": values.MONTHLY, "contract_demand": values.MONTHLY, "elevation_factor": values.FACTOR}
_WORD_TERMS = ("rate", "rate_zone", "service", "option", "unit")
_NUMBER_TERMS = (
    "elevation_zone",
    "annual_contract_volume",
    "supply_price",
    "storage_space",
    "storage_deliverability",
    "storage_throughput",
)
_DATES = ("start", "end", "month")
_TOTAL = re.compile(r"\s*(grand |sub-?)?totals?:?\s*", re.IGNORECASE)
_MOST_PERIODS_KEPT = 100_000


class Period(NamedTuple):
    start: date | None = None
    end: date | None = None
    month: date | None = None
    error: str | None = None


@dataclass
class Usages:
    """Rows of a usage file. Each has an index into `periods` and one into `terms`, since few differ."""

    lines: Sequence[int]
    accounts: Sequence[str]
    volumes: Integers
    demands: Integers
    factors: Integers
    periods: list[Period]
    period_of: Integers
    terms: list[tuple[str, ...]]
    terms_of: Integers
    errors: dict[int, str]


class UsageReader:
    def __init__(self, header: Header, numbers: NumberReader, dates: DateReader, month: date | None) -> None:
        """`month` is for rows that have no date."""
        self._header, self._numbers, self._dates, self._month = header, numbers, dates, month
        self._term_fields = [field for field in (*_WORD_TERMS, *_NUMBER_TERMS) if field in header.columns]
        self._date_fields = [field for field in (*_DATES, "year") if field in header.columns]
        self._periods: dict[tuple[str, ...], Period] = {}

    def read(self, batch: Batch) -> Usages | None:
        """None if every row is blank."""
        errors: dict[int, str] = {}
        lines, rows = _without_blanks(*batch)
        if not rows:
            return None
        cells = _columns(self._header, rows, errors)
        self._numbers.learn((cells[f] for f in (*_QUANTITIES, *_NUMBER_TERMS) if f in cells), lines)
        self._dates.learn((cells[field] for field in _DATES if field in cells), lines)
        volumes, demands, factors = (
            self._numbers.column(cells[field], in_words(field), allowed, errors)
            if field in cells
            else np.full(len(rows), BLANK)
            for field, allowed in _QUANTITIES.items()
        )
        spellings, period_of = _coded([cells[field] for field in self._date_fields], len(rows))
        terms, terms_of = _coded([cells[field] for field in self._term_fields], len(rows))
        if len(self._periods) > _MOST_PERIODS_KEPT:
            self._periods.clear()
        periods = [self._periods.get(spelt) or self._period(spelt) for spelt in spellings]
        for row in np.flatnonzero(np.array([bool(period.error) for period in periods])[period_of]).tolist():
            errors.setdefault(row, periods[period_of[row]].error or "")
        accounts = cells.get("account", [""] * len(rows))
        if self._month:
            # With no date to miss, a row of totals would pass for one more account.
            totals = (row for row, account in enumerate(accounts) if _TOTAL.fullmatch(account))
            errors.update(
                dict.fromkeys(totals, "The row looks like a total. Remove it, or rename the account.")
            )
        return Usages(lines, accounts, volumes, demands, factors, periods, period_of, terms, terms_of, errors)

    def given(self, terms: tuple[str, ...]) -> dict[str, str]:
        """The fields of an account and its usage that a row's terms fill in."""
        cells = {field: cell.strip() for field, cell in zip(self._term_fields, terms, strict=True)}
        unit = cells.pop("unit", "")
        if unit and not re.fullmatch(CUBIC_METRES, plain_words(unit)):
            raise BillingError(f"The unit is {unit!r}, and volumes must be in m³. Convert the row.")
        for field in cells.keys() & _NUMBER_TERMS:
            cells[field] = self._numbers.plain(cells[field], in_words(field)) or ""
        for field in cells.keys() & {"rate", "elevation_zone"}:
            cells[field] = re.sub(r"[.,]0+$", "", cells[field].lstrip("'"))
        return {field: cell for field, cell in cells.items() if cell}

    def _period(self, spelt: tuple[str, ...]) -> Period:
        cells = dict(zip(self._date_fields, spelt, strict=True))
        try:
            start = self._dates.day(cells.get("start", ""), "start date")
            end = self._dates.day(cells.get("end", ""), "end date")
            month = None if end else self._stated_month(cells.get("month", ""), cells.get("year", ""))
            period = Period(start, end, billing_month(month, start, end))
        except BillingError as error:
            period = Period(error=str(error))
        self._periods[spelt] = period
        return period

    def _stated_month(self, month: str, year: str) -> date:
        is_whole = re.search(r"\d{4}", month) or not month.strip()
        stated = self._dates.month(month if is_whole else f"{month} {year}".strip()) or self._month
        if stated is None:
            raise BillingError("The row has no end date or month. Fill one in, or give --month.")
        return stated


def _without_blanks(lines: Sequence[int], rows: list[Row]) -> Batch:
    filled = list(map(str.strip, map("".join, rows)))
    return (lines, rows) if all(filled) else (list(compress(lines, filled)), list(compress(rows, filled)))


def _columns(header: Header, rows: list[Row], errors: dict[int, str]) -> dict[str, Sequence[str]]:
    width = len(header.cells)
    if set(map(len, rows)) != {width}:
        for index, row in enumerate(rows):
            if len(row) > width and "".join(row[width:]).strip():
                errors[index] = (
                    f"The row has {len(row)} cells and the header {width}. "
                    "Put quotation marks around any cell that holds the separator."
                )
            elif len(row) < width:
                rows[index] = [*row, *[""] * (width - len(row))]
    return {field: list(map(itemgetter(column), rows)) for field, column in header.columns.items()}


def _coded(columns: list[Sequence[str]], length: int) -> tuple[list[tuple[str, ...]], Integers]:
    """The distinct combinations of cells, and the index of each row's."""
    if not columns:
        return [()], np.zeros(length, dtype=np.int64)
    codes: defaultdict[tuple[str, ...], int] = defaultdict(count().__next__)
    of_row = np.fromiter(map(codes.__getitem__, zip(*columns, strict=True)), np.int64, length)
    return list(codes), of_row
