"""The bills in a customer's file: each one's account, period, volume and billed amounts."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import polars as pl

from oeb_tariffs.audit.labels import GAS_SUPPLY, KINDS, OTHER, PROVIDER, SUMS, TAX, is_no_charge, kind_of
from oeb_tariffs.billing import Account, Usage
from oeb_tariffs.billing.values import ONE_DAY, ZERO, Range, exact, to_cent
from oeb_tariffs.board.past_prices import RATES
from oeb_tariffs.errors import BillingError, UnreadableFileError
from oeb_tariffs.usage.headers import LATER, Header
from oeb_tariffs.usage.pricing import CHARGE_COLUMNS, Defaults
from oeb_tariffs.usage.reading import UsageReader, Usages, no_value
from oeb_tariffs.usage.table import LINE, NO_VALUE
from oeb_tariffs.usage.units import plain_words
from oeb_tariffs.words import either

MOST_BILLS = 20_000
_USUAL_ZONE = "egd"
_AMOUNTS = Range(Decimal(-(10**10)), Decimal(10**10))
_CURRENCY = r"(?i)\s*(cad|c?a?\$)\s*"
_NO_AMOUNT = re.compile(r"[-–—\s]*|n/?a|not available", re.IGNORECASE)
_MONEY = r"^[-(]?(\$[\d,. ]+|[\d,. ]*\d[.,]\d\d?(e0)?)\)?$"
_NUMBER = rf"(?i)^[-−+(']?(c?a?\$|cad)? ?[-(]?[.,]?\d|{NO_VALUE}"
_MAY_BE_CHARGES = ("account", "contract_demand")


class Charged(NamedTuple):
    label: str
    kind: str
    amount: Decimal


@dataclass
class Statement:
    """One bill as the customer has it. With a `problem`, it has no `account` or `usage` to price.

    `is_itemised` says that the lines are known to be all of the bill's, and `lists_every_charge` that they
    take in a zero for each charge that was not made.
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
    notes: list[str] = field(default_factory=list)

    @property
    def charges(self) -> list[Charged]:
        return [line for line in self.lines if line.kind not in SUMS]

    def amount(self, kind: str) -> Decimal | None:
        """One of the bill's sums. Two taxes add up, and two totals do not."""
        amounts = [line.amount for line in self.lines if line.kind == kind]
        return sum(amounts if kind == TAX else amounts[-1:], ZERO) if amounts else None


class StatementReader:
    def __init__(self, reader: UsageReader, defaults: Defaults, named: Mapping[str, str]) -> None:
        """`named` gives, for any kind of charge, the header that the user says holds it."""
        self._reader, self._defaults = reader, defaults
        self.kinds = _kinds(reader.header, named)
        self.has_unread_amounts = False
        self.notes: dict[str, None] = {}
        reader.other_numbers = lambda batch: [_bare(batch[str(column)]) for column in self.kinds]

    @property
    def unused(self) -> list[str]:
        cells = self._reader.header.cells
        return [
            cell for cell in self._reader.header.ignored if cell not in {cells[c].strip() for c in self.kinds}
        ]

    def statements(self) -> list[Statement]:
        found: list[Statement] = []
        if (first := self._reader.peek()) is not None:
            self._settle_columns(first)
        for usages in self._reader.batches():
            if len(found) + len(usages.lines) > MOST_BILLS:
                raise UnreadableFileError(f"The file has over {MOST_BILLS:,} bills. Audit it in parts.")
            found += [self._statement(usages, row) for row in range(len(usages.lines))]
        return found

    def _settle_columns(self, cells: pl.DataFrame) -> None:
        """Only its cells tell whether Customer is a name or a charge, and Demand dollars or m³."""
        header = self._reader.header
        for column, label in enumerate(header.cells):
            filled = cells[str(column)].drop_nulls().str.strip_chars()
            filled = filled.filter(filled != "")
            is_money = bool(filled.str.contains(_MONEY).any())
            field = next((name for name in _MAY_BE_CHARGES if header.columns.get(name) == column), None)
            if field and is_money and not header.unit_of(field) and (kind := kind_of(label)):
                self.kinds[column] = kind
                del header.columns[field]
                header.columns.pop(LATER.get(field, ""), None)
            elif column not in header.columns.values() and column not in self.kinds and is_money:
                kind = kind_of(label)
                self.kinds.update({column: kind} if kind == "demand" else {})
                self.has_unread_amounts |= kind is None and not is_no_charge(label)
            elif column in self.kinds:
                is_number = filled.str.contains(_NUMBER).any()
                is_quantity = re.fullmatch(r"(\w+ )?demand", plain_words(label)) and not is_money
                if not is_number or is_quantity:
                    del self.kinds[column]
        self.kinds = dict(sorted(self.kinds.items()))
        if not self.kinds:
            raise UnreadableFileError(
                "The file has no billed amounts to audit. Add columns such as Gas Supply and Total, "
                f"or name one with --column KIND=HEADER, where KIND is {either(KINDS)}."
            )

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
        statement.lines = list(self._lines(usages.cells.row(row, named=True), statement))
        if self._reader.is_green_button:
            statement.lines = _without_echoes(statement.lines)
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
        for column, kind in self.kinds.items():
            label, cell = self._reader.header.cells[column].strip(), cells[str(column)] or ""
            text = re.sub(_CURRENCY, "", cell).strip()
            if _NO_AMOUNT.fullmatch(text):
                continue
            try:
                if cell.startswith(NO_VALUE):
                    raise BillingError(no_value(cell))
                text = re.sub(r"^(.*?)\s*(cr|-)$", r"-\1", text, flags=re.IGNORECASE)
                plain = self._reader.numbers.plain(text, f"amount of {label}")
                is_marketers = kind == PROVIDER and not self._reader.is_green_button
                yield Charged(label, OTHER if is_marketers else kind, to_cent(exact(plain, label, _AMOUNTS)))
            except BillingError as refusal:
                statement.notes.append(f"{refusal} It is left out, and the bill's sums are not checked.")
                statement.has_unread_line = True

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


def _kinds(header: Header, named: Mapping[str, str]) -> dict[int, str]:
    used = set(header.columns.values())
    found = {
        column: kind
        for column, label in enumerate(header.cells)
        if column not in used and (kind := kind_of(label))
    }
    # Total Delivery, beside the lines that it adds up, is not one more of them.
    sums = {
        column
        for column, kind in found.items()
        if "total" in plain_words(header.cells[column]) and kind not in SUMS
    }
    itemised = {kind for column, kind in found.items() if column not in sums}
    found = {column: kind for column, kind in found.items() if column not in sums or kind not in itemised}
    for kind, label in named.items():
        columns = [c for c, cell in enumerate(header.cells) if cell.strip().lower() == label.strip().lower()]
        if not columns:
            raise UnreadableFileError(f"--column {kind}={label}: the header row has no such column.")
        found = {column: each for column, each in found.items() if each != kind or kind == OTHER}
        found[columns[0]] = kind
    return found


def _bare(cells: pl.Series) -> pl.Series:
    return cells.str.replace_all(_CURRENCY, "")


def _without_echoes(lines: list[Charged]) -> list[Charged]:
    """Green Button gives some amounts twice, under two labels, and has a zero for every charge not made."""
    is_supplied = any(line.kind == GAS_SUPPLY and line.amount for line in lines)
    is_marketed = not is_supplied and any(line.kind == PROVIDER and line.amount for line in lines)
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
