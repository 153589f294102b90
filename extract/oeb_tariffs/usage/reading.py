"""A batch of rows as arrays: quantities, periods, and the terms that each row is billed under."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import chain
from typing import NamedTuple, Self

import numpy as np
import polars as pl

from oeb_tariffs.billing import values
from oeb_tariffs.billing.inputs import billing_month
from oeb_tariffs.billing.scaled import MILLION, Integers
from oeb_tariffs.errors import BillingError, UnreadableFileError
from oeb_tariffs.usage import units
from oeb_tariffs.usage.dates import DateReader
from oeb_tariffs.usage.headers import LATER
from oeb_tariffs.usage.numbers import BLANK, NumberReader
from oeb_tariffs.usage.sifting import Sifter
from oeb_tariffs.usage.table import FLAW, LINE, NO_VALUE, Table
from oeb_tariffs.words import in_words

_QUANTITIES = {
    "volume": values.METERED,
    "later_volume": values.METERED,
    "deliveries": values.MONTHLY,
    "contract_demand": values.MONTHLY,
    "later_contract_demand": values.MONTHLY,
    "elevation_factor": values.FACTOR,
    "heat_content": values.HEAT_CONTENT,
}
_WORD_TERMS = ("rate", "rate_zone", "service", "option")
_NUMBER_TERMS = (
    "elevation_zone",
    "annual_contract_volume",
    "supply_price",
    "storage_space",
    "storage_deliverability",
    "storage_throughput",
)
_DATES = ("start", "end", "month")
_YEARLESS = r"\p{L}{3,}\.? \d\d?|\d\d? \p{L}{3,}\.?"
_RANGE = rf"^\s*({_YEARLESS}|.*\d.*\d.*?)\s*(?:\s(?:to|through|au|-)\s|[–—])\s*(.*\d{{4}}.*|.*\d.*\d.*\d.*)$"
_MOST_PERIODS_KEPT = 100_000


class Dates(NamedTuple):
    start: date | None = None
    end: date | None = None
    month: date | None = None
    error: str | None = None


Terms = tuple[str, ...]
# The MJ in a m³ for a row that gives none, from its terms and month, and where that figure is from.
HeatContent = Callable[[dict[str, str], date], tuple[Decimal, str]]


@dataclass
class Usages:
    """Rows of a usage file. Each has an index into `periods` and one into `terms`, since few differ.

    `quantities` are millionths or BLANK, with gas in m³; one that the file has no column for is absent.
    `cells` is each row's text. `daily` holds, by row, the fields of `Usage` that readings were added up into.
    """

    lines: Integers
    accounts: pl.Series
    quantities: dict[str, Integers]
    periods: list[Dates]
    period_of: Integers
    terms: list[Terms]
    terms_of: Integers
    errors: dict[int, str]
    cells: pl.DataFrame = field(default_factory=pl.DataFrame)
    daily: dict[int, dict[str, list[Decimal]]] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Integers:
        return self.quantities[name] if name in self.quantities else np.broadcast_to(BLANK, len(self.lines))

    def number(self, name: str, row: int) -> Decimal | None:
        millionths = int(self[name][row])
        return None if millionths == BLANK else decimal_of(millionths)

    def only(self, rows: Integers) -> Self:
        places = {row: place for place, row in enumerate(rows.tolist())} if self.errors else {}
        return replace(
            self,
            lines=self.lines[rows],
            accounts=self.accounts.gather(rows),
            quantities={name: column[rows] for name, column in self.quantities.items()},
            period_of=self.period_of[rows],
            terms_of=self.terms_of[rows],
            errors={places[row]: error for row, error in self.errors.items() if row in places},
            cells=self.cells[rows],
        )


def decimal_of(millionths: int) -> Decimal:
    return values.trimmed(Decimal(millionths).scaleb(-values.PLACES))


class UsageReader:
    def __init__(
        self,
        table: Table,
        numbers: NumberReader,
        dates: DateReader,
        month: date | None,
        unit: str | None,
        heat_content: HeatContent,
    ) -> None:
        """`month` is for rows that have no date, and `unit` for those whose cell and header name none."""
        self.header, self.numbers = table.header, numbers
        self.is_green_button = table.is_green_button
        self.done = table.done
        # Further columns of a batch that may show its decimal mark.
        self.other_numbers: Callable[[pl.DataFrame], list[pl.Series]] = lambda batch: []
        self.converted: dict[str, units.Unit] = {}
        self._table, self._dates, self._month, self._heat_content = table, dates, month, heat_content
        self._sifter: Sifter | None = None
        self._periods: dict[tuple[str, ...], Dates] = {}
        self._unit = unit or self.header.unit_of("volume") or units.unit_in_titles(self.header.titles) or "m3"
        volume = self.header.cells[self.header.columns["volume"]] if "volume" in self.header.columns else ""
        if self._unit == "m3" and not unit and re.fullmatch(r"energy( use)?", units.plain_words(volume)):
            self._unit = volume
        self._unit_is_headed = not unit and bool(self.header.unit_of("volume"))
        if "unit" not in self.header.columns:
            try:
                units.unit_named(self._unit)
            except BillingError as error:
                raise UnreadableFileError(f"{error} Name the unit in the header, or with --unit.") from error

    @property
    def notes(self) -> list[str]:
        return [
            *self._table.notes,
            *(self._sifter.notes if self._sifter else ()),
            *self.numbers.notes,
            *self.converted,
        ]

    @cached_property
    def _term_fields(self) -> list[str]:
        return [name for name in (*_WORD_TERMS, *_NUMBER_TERMS) if name in self.header.columns]

    def peek(self) -> pl.DataFrame | None:
        """The first rows as text. A caller may then take columns out of the header, before any is read."""
        first = next(self._table.batches, None)
        if first is not None:
            self._table.batches = chain([first], self._table.batches)
        return first

    def batches(self) -> Iterator[Usages]:
        self._sifter = Sifter(self.header)
        for batch in map(self._sifter.sift, self._table.batches):
            if len(batch):
                yield self._read(batch)

    def given(self, terms: Terms) -> dict[str, str]:
        """The fields of an account and its usage that a row's terms fill in."""
        cells = {name: cell.strip() for name, cell in zip(self._term_fields, terms, strict=True)}
        if re.fullmatch(r"(natural )?gas", cells.get("service", ""), re.IGNORECASE):
            del cells["service"]
        for name in cells.keys() & _NUMBER_TERMS:
            cells[name] = self.numbers.plain(cells[name], in_words(name)) or ""
        for name in cells.keys() & {"rate", "elevation_zone"}:
            cells[name] = re.sub(r"[.,]0+$| +[-–(] ?[^\W\d]{4}.*", "", cells[name].lstrip("'"))
        return {name: cell for name, cell in cells.items() if cell}

    def _read(self, batch: pl.DataFrame) -> Usages:
        lines, count = batch[LINE].to_numpy(), len(batch)
        cells = _with_ranges_parted({name: batch[str(index)] for name, index in self.header.columns.items()})
        errors = self._flaws(batch, cells)
        numbers = [cells[name] for name in (*_QUANTITIES, *_NUMBER_TERMS) if name in cells]
        self.numbers.learn([*numbers, *self.other_numbers(batch)], lines)
        quantities = {
            name: self.numbers.column(cells[name], in_words(name), allowed, errors)
            for name, allowed in _QUANTITIES.items()
            if name in cells
        }
        periods, period_of = self._read_periods(cells, lines)
        for row in np.flatnonzero(np.array([bool(period.error) for period in periods])[period_of]).tolist():
            errors.setdefault(row, periods[period_of[row]].error or "")
        terms, terms_of, _ = _coded([cells[name] for name in self._term_fields], count)
        usages = Usages(
            lines, _accounts(cells, count), quantities, periods, period_of, terms, terms_of, errors, batch
        )
        for name in quantities.keys() - {"elevation_factor", "heat_content"}:
            self._convert(usages, name, cells.get("unit"))
        for name, later in LATER.items():
            if later in quantities:
                first, second = quantities[name], quantities[later]
                quantities[name] = np.where(
                    first == BLANK, second, first + np.where(second == BLANK, 0, second)
                )
        return usages

    def _flaws(self, batch: pl.DataFrame, cells: dict[str, pl.Series]) -> dict[int, str]:
        errors = {}
        if FLAW in batch.columns:
            errors = dict(zip(batch[FLAW].is_not_null().arg_true(), batch[FLAW].drop_nulls(), strict=True))
        for column in cells.values() if self._table.delimiter is None else ():
            for row in column.str.starts_with(NO_VALUE).arg_true():
                errors.setdefault(row, no_value(column[row]))
        return errors

    def _convert(self, usages: Usages, name: str, named: pl.Series | None) -> None:
        """A column of gas into m³. Contract demand is in m³ unless its own header says otherwise."""
        own = None if name.endswith("volume") else self.header.unit_of(name)
        own = own or ("m3" if name.endswith("demand") else None)
        spellings, unit_of, _ = _coded([] if own or named is None else [named], len(usages.lines))
        column = usages.quantities[name]
        for index, spelt in enumerate(spellings):
            if not spelt and (own or self._unit) == "m3":
                continue
            rows = np.flatnonzero((unit_of == index) & (column != BLANK))
            try:
                unit = units.unit_named(own) if own else self._unit_of("".join(spelt))
            except BillingError as error:
                usages.errors.update({row: str(error) for row in rows.tolist() if row not in usages.errors})
                continue
            if unit != units.M3 and len(rows):
                in_m3 = np.rint(column[rows] * self._sizes(usages, rows, unit))
                too_large = np.abs(in_m3) > int(values.MONTHLY.high) * MILLION
                refusal = f"The {in_words(name)} is over {values.MONTHLY.high:,} m³. Check it and its unit."
                usages.errors.update(dict.fromkeys(rows[too_large].tolist(), refusal))
                column[rows] = np.where(too_large, 0, in_m3).astype(np.int64)

    def _unit_of(self, cell: str) -> units.Unit:
        unit = units.unit_named(cell.strip() or self._unit)
        if self._unit_is_headed and unit != units.unit_named(self._unit):
            raise BillingError(f"The row is in {unit.name}, but its header says {self._unit}. Correct one.")
        if unit == units.KWH and "fuel" not in self.header.columns and not self.is_green_button:
            raise BillingError(
                "kWh is a unit of electricity. If this is gas, say so in a column headed Fuel, or use m³."
            )
        return unit

    def _sizes(self, usages: Usages, rows: Integers, unit: units.Unit) -> Integers:
        """The m³ in one of the unit, for each of these rows."""
        if not unit.is_energy:
            self.converted[f"Volumes in {unit.name} were converted at {unit.size:.7g} m³ each."] = unit
            return np.full(len(rows), float(unit.size))
        said = f"Energy in {unit.name} was converted to m³ at"
        contents = usages["heat_content"][rows] / MILLION
        if (contents > 0).any():
            self.converted[f"{said} the heat content of each row."] = unit
        keys = (usages.terms_of * len(usages.periods) + usages.period_of)[rows]
        for key in np.unique(keys[contents < 0]).tolist():
            terms, period = divmod(key, len(usages.periods))
            try:
                given = self.given(usages.terms[terms])
            except BillingError:
                given = {}
            content, source = self._heat_content(given, usages.periods[period].month or date.min)
            contents[(keys == key) & (contents < 0)] = float(content)
            self.converted[f"{said} a heat content of {content} MJ/m³, {source}"] = unit
        return np.asarray(float(unit.size) / contents)

    def _read_periods(self, cells: dict[str, pl.Series], lines: Integers) -> tuple[list[Dates], Integers]:
        names = [name for name in (*_DATES, "year") if name in cells]
        spellings, period_of, firsts = _coded([cells[name] for name in names], len(lines))
        columns = zip(names, zip(*spellings, strict=True), strict=True)
        self._dates.learn((column for name, column in columns if name in _DATES), lines[firsts].tolist())
        if len(self._periods) > _MOST_PERIODS_KEPT:
            self._periods.clear()
        for spelt in spellings:
            if spelt not in self._periods:
                self._periods[spelt] = self._period(dict(zip(names, spelt, strict=True)))
        return [self._periods[spelt] for spelt in spellings], period_of

    def _period(self, cells: dict[str, str]) -> Dates:
        try:
            end = self._dates.day(cells.get("end", ""), "end date")
            start = self._dates.start(cells.get("start", ""), end)
            month = None if end else self._stated_month(cells.get("month", ""), cells.get("year", ""))
            return Dates(start, end, billing_month(month, start, end))
        except BillingError as error:
            return Dates(error=str(error))

    def _stated_month(self, month: str, year: str) -> date:
        is_whole = re.search(r"\d{4}", month) or not month.strip()
        stated = self._dates.month(month if is_whole else f"{month} {year}".strip()) or self._month
        if stated is None:
            raise BillingError("The row has no end date or month. Fill one in; `bill` also takes --month.")
        return stated


def no_value(cell: str) -> str:
    return (
        f"The formula in {cell.removeprefix(NO_VALUE)} has no stored value. "
        "Open the workbook in a spreadsheet, and save it again."
    )


def _accounts(cells: dict[str, pl.Series], count: int) -> pl.Series:
    """Meters of different properties often share a name."""
    names = [
        cells[name].str.strip_chars().replace("", None) for name in ("property", "account") if name in cells
    ]
    if len(names) == 2:
        names = [pl.select(pl.concat_str(names, separator=": ", ignore_nulls=True)).to_series()]
    return (names[0] if names else pl.repeat("", count, eager=True)).fill_null("")


def _with_ranges_parted(cells: dict[str, pl.Series]) -> dict[str, pl.Series]:
    """A period in one cell, as 'Jan 27, 2026 to Feb 25, 2026', gives its start and end."""
    if (
        "month" not in cells
        or "end" in cells
        or not _spaced(cells["month"].head(100)).str.contains(_RANGE).any()
    ):
        return cells
    start, end = (_spaced(cells["month"]).str.extract(_RANGE, group) for group in (1, 2))
    return {**cells, "start": start, "end": end}


def _spaced(periods: pl.Series) -> pl.Series:
    return periods.str.replace(r"(/\d+)-(\d+/)", "${1} - ${2}")


def _coded(columns: Sequence[pl.Series], count: int) -> tuple[list[tuple[str, ...]], Integers, Integers]:
    """The distinct combinations of cells, the index of each row's, and the first row of each."""
    if not columns:
        return [()], np.zeros(count, dtype=np.int64), np.zeros(1, dtype=np.int64)
    frame = pl.DataFrame({str(index): column for index, column in enumerate(columns)})
    first_like = (
        frame.with_row_index().select(pl.col("index").first().over(frame.columns))["index"].to_numpy()
    )
    firsts = np.flatnonzero(first_like == np.arange(count))
    codes = np.empty(count, dtype=np.int64)
    codes[firsts] = np.arange(len(firsts))
    return frame[firsts].fill_null("").rows(), codes[first_like], firsts
