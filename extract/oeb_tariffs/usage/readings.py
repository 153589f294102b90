"""Daily or hourly readings, added up into a bill for each account and calendar month."""

import re
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

import numpy as np
import polars as pl

from oeb_tariffs.billing.scaled import Integers
from oeb_tariffs.errors import BillingError
from oeb_tariffs.usage import table
from oeb_tariffs.usage.headers import Header, heading
from oeb_tariffs.usage.numbers import BLANK
from oeb_tariffs.usage.reading import Dates, Terms, Usages, decimal_of
from oeb_tariffs.words import counted, either, in_words

KINDS = ("bills", "readings")
# Readings on weekdays alone follow one another four times in five.
_SHARE_CONSECUTIVE = 0.6
_SUMMED = ("volume", "deliveries")
_CONSTANT = ("terms", "contract_demand", "elevation_factor")
_NO_DAY = 0
_MIDNIGHT = r"(?i)[T ](0?0:00|12:00(:00)? ?am)"


class Adder:
    """Lets bills pass, and keeps a sum for each account and day of the readings until the file ends."""

    def __init__(self, header: Header, kind: str | None, has_demand: bool) -> None:
        """`kind` is what the user says that the rows are. `has_demand` is for one given outside the file."""
        if kind not in (None, *KINDS):
            raise BillingError(f"--rows must be {either(KINDS)}, not {kind!r}.")
        self.notes: list[str] = []
        self._header, self._kind, self._has_demand = header, kind, has_demand
        self._has_undated_readings: bool | None = None
        self._has_spans = False
        self._terms: dict[Terms, int] = {}
        self._days: list[pl.DataFrame] = []

    def bills(self, batches: Iterable[Usages]) -> Iterator[Usages]:
        for usages in batches:
            starts, ends = (
                np.array([day.toordinal() if day else _NO_DAY for day in days])[usages.period_of]
                for days in zip(*(period[:2] for period in usages.periods), strict=True)
            )
            is_reading = self._readings_among(usages, starts, ends)
            if not is_reading.any():
                yield usages
                continue
            rows = np.flatnonzero(is_reading)
            days = np.where(starts == _NO_DAY, ends - self._ends_a_day(usages), starts)
            self._keep(usages.only(rows), days[rows])
            if not is_reading.all():
                yield usages.only(np.flatnonzero(~is_reading))
        if self._days:
            yield from self._months()

    def _readings_among(self, usages: Usages, starts: Integers, ends: Integers) -> Integers:
        dated = ends != _NO_DAY
        if self._kind:
            return np.asarray(dated & (self._kind == "readings"))
        spans = dated & (starts != _NO_DAY) & (ends - starts <= 1)
        self._has_spans |= bool(spans.sum() > 1)
        spans &= self._has_spans
        single_dates = dated & (starts == _NO_DAY)
        if self._has_undated_readings is False or not single_dates.any():
            return np.asarray(spans)
        rows = np.flatnonzero(single_dates)
        is_daily = self._is_daily(usages.only(rows), ends[rows])
        if self._has_undated_readings is None:
            self._has_undated_readings = bool(is_daily.any())
        spans[rows] = is_daily.fill_null(True).to_numpy() & self._has_undated_readings
        return np.asarray(spans)

    def _ends_a_day(self, usages: Usages) -> Integers | int:
        """Where readings are stamped with the time at which they end, midnight's is the day before's."""
        column = self._header.columns["end"]
        if not re.search(r"\b(end|ending|to)\b", heading(self._header.cells[column]).words or ""):
            return 0
        cells = usages.cells[str(column)]
        is_timed = cells.str.contains(r"\d:\d\d") & ~cells.str.contains(_MIDNIGHT)
        is_hourly = cells.str.extract(r"(\d\d?:\d\d)").n_unique() > 2
        return (~is_timed).fill_null(False).cast(pl.Int64).to_numpy() if is_hourly else 0

    def _is_daily(self, usages: Usages, days: Integers) -> pl.Series:
        """Whether each row's account is read at least daily. Null where one row cannot tell."""
        columns = self._header.columns
        when = [usages.cells[str(columns[name])].alias(name) for name in ("end", "time") if name in columns]
        frame = pl.DataFrame([usages.accounts.alias("account"), pl.Series("day", days), *when])
        times = pl.struct(column.name for column in when).n_unique()
        gaps = pl.col("day").unique().sort().diff().drop_nulls()
        is_hourly = times >= 3 * pl.col("day").n_unique()
        daily = is_hourly | ((gaps == 1).mean() >= _SHARE_CONSECUTIVE)
        if "account" not in columns and "property" not in columns:
            # Rows with no account may be many customers' bills, and then dates recur.
            daily &= (pl.len() > 2) & (pl.len() < 1.5 * times)
        accounts = frame.filter(pl.col("account").is_duplicated()).group_by("account").agg(daily=daily)
        return frame.join(accounts, on="account", how="left", maintain_order="left")["daily"]

    def _keep(self, usages: Usages, days: Integers) -> None:
        codes = np.array([self._terms.setdefault(terms, len(self._terms)) for terms in usages.terms])
        errors = dict.fromkeys(np.flatnonzero(usages["volume"] == BLANK).tolist(), "The volume is blank.")
        errors.update(usages.errors)
        reasons = [
            f"The month is not billed, as line {usages.lines[r]} is unusable. {errors[r]}"
            for r in sorted(errors)
        ]
        frame = pl.DataFrame(
            {
                "account": usages.accounts,
                "day": days,
                "line": usages.lines,
                "terms": codes[usages.terms_of],
                **{name: np.array(usages[name]) for name in (*_SUMMED, *_CONSTANT[1:], "heat_content")},
                "error": pl.Series([None] * len(days), dtype=pl.String).scatter(sorted(errors), reasons),
            }
        ).with_columns(pl.col(pl.Int64).replace(BLANK, None))
        self._days.append(
            frame.group_by("account", "day", *_CONSTANT).agg(
                pl.col("line").min(),
                *map(_sum, _SUMMED),
                pl.col("error").drop_nulls().first(),
                pl.col("heat_content").mean(),
                rows=pl.len().cast(pl.Int64),
            )
        )

    def _months(self) -> Iterator[Usages]:
        month = (pl.col("day") - date(1970, 1, 1).toordinal()).cast(pl.Date).dt.month_start()
        weight = pl.col("volume").abs() + 1.0
        months = (
            pl.concat(self._days)
            .sort("line")
            .group_by("account", month.alias("month"), maintain_order=True)
            .agg(
                "day",
                *_SUMMED,
                "rows",
                *(pl.col(name).drop_nulls().unique() for name in _CONSTANT),
                pl.col("line").first(),
                pl.col("error").drop_nulls().first(),
                (pl.col("heat_content") * weight).sum() / weight.filter(pl.col("heat_content") > 0).sum(),
            )
            .sort(pl.col("line").min().over("account"), "month")
        )
        self._note(months)
        for some in months.iter_slices(table.BATCH_ROWS):
            yield self._usages(some.to_dicts())

    def _note(self, months: pl.DataFrame) -> None:
        day, rows = pl.col("day").list, pl.col("rows").list
        self.notes.append(
            f"{counted(months.select(rows.sum().sum()).item(), 'daily or hourly row')} made "
            f"{counted(len(months), 'bill')}, one for each account and calendar month. "
            "If each row is a bill, give --rows bills."
        )
        if missing := months.select((day.max() - day.min() + 1 - day.n_unique()).sum()).item():
            self.notes.append(f"No gas was counted for {counted(missing, 'day')} with no reading.")
        if uneven := months.select(((rows.median() == 1) & (rows.max() > 1)).sum()).item():
            self.notes.append(
                f"In {counted(uneven, 'month')}, a day has more than one row, and all were counted. "
                "Look for repeats."
            )

    def _usages(self, months: list[dict[str, Any]]) -> Usages:
        def column(found: Iterable[int | None]) -> Integers:
            return np.array([BLANK if each is None else each for each in found], dtype=np.int64)

        periods: dict[Dates, int] = {}
        errors, daily, period_of = {}, {}, []
        for row, month in enumerate(months):
            first, last = date.fromordinal(min(month["day"])), date.fromordinal(max(month["day"]))
            period_of.append(periods.setdefault(Dates(first, last, month["month"]), len(periods)))
            changed = [in_words(name) for name in _CONSTANT if len(month[name]) > 1]
            if error := month["error"] or (
                changed and f"The account's {changed[0]} change within the month."
            ):
                errors[row] = error
            elif self._has_demand or month["contract_demand"] or None not in month["deliveries"]:
                names = {"volume": "daily", "deliveries": "deliveries"}
                daily[row] = {
                    to: _by_day(month["day"], month[name], last - first)
                    for name, to in names.items()
                    if set(month[name]) != {None}
                }
        quantities = {
            "volume": column(sum(filter(None, month["volume"])) for month in months),
            "heat_content": column(
                round(m["heat_content"]) if m["heat_content"] > 0 else None for m in months
            ),
            **{name: column(next(iter(month[name]), None) for month in months) for name in _CONSTANT[1:]},
        }
        return Usages(
            column(month["line"] for month in months),
            pl.Series([month["account"] for month in months]),
            quantities,
            list(periods),
            column(period_of),
            list(self._terms),
            column(month["terms"][0] for month in months),
            errors,
            daily=daily,
        )


def _sum(name: str) -> pl.Expr:
    return pl.when(pl.col(name).count() > 0).then(pl.col(name).sum())


def _by_day(days: list[int], millionths: list[int | None], span: timedelta) -> list[Decimal]:
    sums, first = [0] * (span.days + 1), min(days)
    for day, each in zip(days, millionths, strict=True):
        sums[day - first] += each or 0
    return list(map(decimal_of, sums))
