"""The bills in a customer's file: each one's account, period, volume and billed amounts."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from oeb_tariffs.audit.columns import Columns
from oeb_tariffs.audit.labels import (
    GAS_SUPPLY,
    OTHER,
    PROVIDER,
    SUMS,
    TAX,
    is_no_charge,
    kind_of,
)
from oeb_tariffs.billing import Account, Usage
from oeb_tariffs.billing.values import ONE_DAY, ZERO, Range, exact, to_cent
from oeb_tariffs.board.past_prices import RATES
from oeb_tariffs.errors import BillingError, UnreadableFileError
from oeb_tariffs.usage.pricing import CHARGE_COLUMNS, Defaults
from oeb_tariffs.usage.reading import UsageReader, Usages, no_value
from oeb_tariffs.usage.table import LINE, NO_VALUE
from oeb_tariffs.usage.units import plain_words

MOST_BILLS = 20_000
_USUAL_ZONE = "egd"
_AMOUNTS = Range(Decimal(-(10**10)), Decimal(10**10))
_CURRENCY = r"(?i)\s*(cad|c?a?\$)\s*"
_NO_AMOUNT = re.compile(r"[-–—\s]*|n/?a|not available", re.IGNORECASE)


class Charged(NamedTuple):
    label: str
    kind: str
    amount: Decimal


@dataclass
class Statement:
    """One bill as the customer has it. With a `problem`, it has no `account` or `usage` to price.

    `is_itemised` says that the lines are known to be all of the bill's, and `lists_every_charge` that they
    take in a zero for each charge that was not made. `asides` are its amounts that are not known to be
    charges. It `is_dated_loosely` if its date may be that on which it was issued.
    """

    line: int
    name: str
    lines: list[Charged]
    start: date | None
    end: date | None
    month: date | None
    volume: Decimal | None
    account: Account | None = None
    usage: Usage | None = None
    problem: str | None = None
    is_itemised: bool = False
    lists_every_charge: bool = False
    has_unread_line: bool = False
    volume_is_billed: bool = False
    is_dated_loosely: bool = False
    is_marketed: bool = False
    is_in_whole_dollars: bool = False
    asides: list[Charged] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def charges(self) -> list[Charged]:
        return [line for line in self.lines if line.kind not in SUMS]

    def amount(self, kind: str) -> Decimal | None:
        """One of the bill's sums. Two taxes add up, and two totals do not."""
        amounts = [line.amount for line in self.lines if line.kind == kind]
        return sum(amounts if kind == TAX else amounts[-1:], ZERO) if amounts else None


class StatementReader:
    def __init__(self, reader: UsageReader, defaults: Defaults, columns: Columns) -> None:
        self._reader, self._defaults = reader, defaults
        self._columns = columns
        self._has_cents = False
        self.notes: dict[str, None] = {}
        reader.other_numbers = lambda batch: [_bare(batch[str(column)]) for column in self._columns.kinds]

    def statements(self) -> list[Statement]:
        found: list[Statement] = []
        if (first := self._reader.peek()) is not None:
            self._columns.settle(first)
        for usages in self._reader.batches():
            if len(found) + len(usages.lines) > MOST_BILLS:
                raise UnreadableFileError(f"The file has over {MOST_BILLS:,} bills. Audit it in parts.")
            found += [self._statement(usages, row) for row in range(len(usages.lines))]
        for each in found:
            each.is_in_whole_dollars = not self._has_cents
        return found if self._columns.names is None else _gathered(found)

    def _statement(self, usages: Usages, row: int) -> Statement:
        start, end, month, _ = usages.periods[usages.period_of[row]]
        statement = Statement(
            int(usages.cells[LINE][row]),
            usages.accounts[row],
            [],
            start or self._start_from_days(usages, row, end),
            end,
            month,
            usages.number("volume", row),
            problem=usages.errors.get(row),
            is_itemised=self._reader.is_green_button,
            lists_every_charge=self._reader.is_green_button,
        )
        cells = usages.cells.row(row, named=True)
        statement.lines = list(self._lines(cells, statement))
        statement.is_dated_loosely = start is None and self._columns.is_dated_loosely
        for column in self._columns.asides:
            with suppress(BillingError):
                if amount := self._amount(cells[str(column)] or "", ""):
                    statement.asides.append(Charged(self._reader.header.cells[column].strip(), OTHER, amount))
        if self._reader.is_green_button:
            amounts = {line.kind for line in statement.lines if line.amount}
            statement.is_marketed = PROVIDER in amounts and GAS_SUPPLY not in amounts
            statement.lines = _without_echoes(statement.lines, statement.is_marketed)
        if statement.problem is None:
            try:
                statement.account, statement.usage = self._terms(usages, row, statement)
            except BillingError as refusal:
                statement.problem = str(refusal)
        return statement

    def _start_from_days(self, usages: Usages, row: int, end: date | None) -> date | None:
        for column, label in enumerate(self._reader.header.cells):
            if end and re.fullmatch(r"((number|no) of |billing |bill )?days( billed)?", plain_words(label)):
                days = (usages.cells[str(column)][row] or "").strip()
                return end - (int(days) - 1) * ONE_DAY if re.fullmatch(r"[1-9]\d?", days) else None
        return None

    def _lines(self, cells: Mapping[str, str | None], statement: Statement) -> Iterator[Charged]:
        for column, kind in self._columns.kinds.items():
            label, cell = self._reader.header.cells[column].strip(), cells[str(column)] or ""
            if self._columns.names is not None:
                label = (cells[str(self._columns.names)] or "").strip()
                kind = kind_of(label) or OTHER
            self._has_cents |= bool(re.search(r"[.,]\d\d?(?!\d)|\de", cell))
            try:
                amount = (
                    None
                    if is_no_charge(label) and self._columns.names is not None
                    else self._amount(cell, label)
                )
                if amount is not None:
                    self._has_cents |= bool(amount % 1)
                    is_marketers = kind == PROVIDER and not self._reader.is_green_button
                    yield Charged(label, OTHER if is_marketers else kind, amount)
            except BillingError as refusal:
                statement.notes.append(f"{refusal} It is left out, and the bill's sums are not checked.")
                statement.has_unread_line = True

    def _amount(self, cell: str, label: str) -> Decimal | None:
        text = re.sub(_CURRENCY, "", cell).strip()
        if _NO_AMOUNT.fullmatch(text):
            return None
        if cell.startswith(NO_VALUE):
            raise BillingError(no_value(cell))
        text = re.sub(r"^(.*?)\s*(cr|-)$", r"-\1", text, flags=re.IGNORECASE)
        return to_cent(exact(self._reader.numbers.plain(text, f"amount of {label}"), label, _AMOUNTS))

    def _terms(self, usages: Usages, row: int, statement: Statement) -> tuple[Account, Usage]:
        given: dict[str, object] = {**self._reader.given(usages.terms[usages.terms_of[row]])}
        for name in ("contract_demand", "elevation_factor", "heat_content"):
            if (number := usages.number(name, row)) is not None:
                given[name] = number
        volume, later = statement.volume, usages.number("later_volume", row)
        if volume is not None and later is not None:
            given["split"] = (volume - later,)
        dates = {"month": statement.month, "start": statement.start, "end": statement.end}
        account, usage = self._defaults.applied(given, {**dates, "volume": volume})
        volume_header = self._reader.header.cells[self._reader.header.columns.get("volume", 0)]
        says_so = re.search(r"billed|\badjusted", volume_header, re.IGNORECASE)
        statement.volume_is_billed = self._reader.is_green_button or bool(says_so)
        if account.rate_zone is None and account.rate in RATES[_USUAL_ZONE]:
            account = account.model_copy(update={"rate_zone": _USUAL_ZONE})
            self.notes[f"Rate {account.rate} is taken as the EGD zone's. For EPCOR's, give --rate-zone."] = (
                None
            )
        if statement.volume_is_billed:
            account = account.model_copy(update={"elevation_factor": None, "elevation_zone": None})
        return account, usage


def _gathered(rows: list[Statement]) -> list[Statement]:
    """Rows of one charge each, as bills. The largest volume on any of its rows is the bill's."""
    periods: dict[object, list[Statement]] = {}
    for row in rows:
        periods.setdefault(
            (row.name, row.account and row.account.rate, row.start, row.end, row.month), []
        ).append(row)
    return [
        replace(
            max(own, key=lambda row: abs(row.volume or ZERO)),
            line=own[0].line,
            lines=[line for row in own for line in row.lines],
            notes=[note for row in own for note in row.notes],
            has_unread_line=any(row.has_unread_line for row in own),
        )
        for own in periods.values()
    ]


def _bare(cells: pl.Series) -> pl.Series:
    return cells.str.replace_all(_CURRENCY, "")


def _without_echoes(lines: list[Charged], is_marketed: bool) -> list[Charged]:
    """Green Button gives some amounts twice, under two labels, and has a zero for every charge not made."""
    kept: list[Charged] = []
    for line in lines:
        if line.kind == (GAS_SUPPLY if is_marketed else PROVIDER):
            continue
        alike = [other for other in lines if other.kind == line.kind and other.amount]
        repeats = line.kind != OTHER and any(other[1:] == line[1:] for other in kept)
        if not repeats and (line.amount or not (alike or line.kind == OTHER)):
            kept.append(line._replace(kind=OTHER) if line.kind == PROVIDER else line)
    order = (*CHARGE_COLUMNS, OTHER, *SUMS)
    return sorted(kept, key=lambda line: order.index(line.kind))
