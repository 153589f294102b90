"""Dates and months in their common spellings."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from oeb_tariffs.billing.values import FIRST_YEAR, plausible_day
from oeb_tariffs.errors import BillingError, UnreadableFileError
from oeb_tariffs.usage.units import plain_words
from oeb_tariffs.words import either, long_date

ORDERS = ("dmy", "mdy", "ymd")
_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
)
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_TIME = re.compile(r"[T ,]+\d\d?:\d\d.*$")
_THREE_NUMBERS = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)")


class DateReader:
    """Reads a file's dates. The order of 03/04/2026 is given, or learnt from dates that allow only one."""

    def __init__(self, order: str | None) -> None:
        self.order = order and order.lower()
        if self.order not in (None, *ORDERS):
            raise BillingError(f"--date-order must be {either(ORDERS)}, not {order!r}.")

    def learn(self, columns: Iterable[Sequence[str]], lines: Sequence[int]) -> None:
        if self.order:
            return
        possible = set(ORDERS)
        example: tuple[int, str] | None = None
        for column in columns:
            for cell in dict.fromkeys(column):
                readings = _readings(cell)
                possible &= set(readings or ORDERS)
                if readings and not example and len(set(readings.values())) > 1:
                    example = (lines[column.index(cell)], cell)
        if len(possible) == 1:
            (self.order,) = possible
        elif example:
            line, cell = example
            choices = (f"{order} for {long_date(day)}" for order, day in _readings(cell).items())
            raise UnreadableFileError(
                f"Line {line}: the date {cell.strip()} is ambiguous. Give --date-order {either(choices)}."
            )

    def day(self, cell: str, what: str) -> date | None:
        if not cell.strip():
            return None
        readings = _readings(cell)
        if readings and self.order and self.order not in readings:
            raise BillingError(f"The {what} {cell!r} is not in the file's date order, which is {self.order}.")
        day = readings[self.order or next(iter(readings))] if readings else _spelt_day(_bare(cell))
        if day is None:
            raise BillingError(f"The {what} {cell!r} is not a date. Write it as 2026-11-18.")
        return plausible_day(day, f"The {what}")

    def start(self, cell: str, end: date | None) -> date | None:
        """It may leave its year to the end, as in 'Dec 28 - Jan 26, 2026'."""
        numbers, month = (
            _parts(_bare(cell)) if end and re.search("[a-z]", cell, re.IGNORECASE) else ([], None)
        )
        if end and month and len(numbers) == 1 and len(numbers[0]) <= 2:
            cell = f"{cell} {end.year - (month > end.month)}"
        return self.day(cell, "start date")

    def month(self, cell: str) -> date | None:
        """The first day of a month, which may be written as any of its days."""
        if not cell.strip():
            return None
        if month := _spelt_month(_bare(cell)):
            return plausible_day(month, "The month")
        if not _readings(cell) and not _spelt_day(_bare(cell)):
            raise BillingError(f"The month {cell!r} is not a year and month. Write it as 2026-11.")
        day = self.day(cell, "month")
        return day and day.replace(day=1)


def _bare(cell: str) -> str:
    return _TIME.sub("", cell.strip().lstrip("'"))


def _date(year: str, month: int | str, day: str = "1") -> date | None:
    full_year = int(year) if len(year) > 2 else FIRST_YEAR + (int(year) - FIRST_YEAR) % 100
    with suppress(ValueError, OverflowError):
        return date(full_year, int(month), int(day))
    return None


@lru_cache(maxsize=65_536)
def _readings(cell: str) -> dict[str, date]:
    """The day that three numbers give in each order. Empty where a four-digit year leads, or is no date."""
    found = _THREE_NUMBERS.fullmatch(_bare(cell))
    if not found:
        return {}
    first, _, second, third = found.groups()
    days = {"dmy": _date(third, second, first), "mdy": _date(third, first, second)}
    if len(first) == len(third):
        days["ymd"] = _date(first, second, third)
    return {order: day for order, day in days.items() if day}


def _parts(text: str) -> tuple[list[str], int | None]:
    """A date's numbers, and its month if that is in words. Any other word but a weekday spoils it."""
    words = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b|^(mon|tue|wed|thu|fri|sat|sun)[a-z]*", "", plain_words(text))
    numbers, names = re.findall(r"\d+", words), re.findall(r"[a-z]+", words)
    months = {
        number
        for language in _MONTH_NAMES
        for number, name in enumerate(language.split(), 1)
        if len(names) == 1 and len(names[0]) >= 3 and name.startswith(names[0])
    }
    if (names and len(months) != 1) or any(len(number) > 8 for number in numbers):
        return [], None
    return numbers, next(iter(months), None)


def _spelt_day(text: str) -> date | None:
    numbers, month = _parts(text)
    lengths = [len(number) for number in numbers]
    if month and len(numbers) == 2:
        year, day = numbers if lengths[0] == 4 else reversed(numbers)
        return _date(year, month, day) if len(year) in (2, 4) else None
    if month:
        return None
    if len(numbers) == 3 and lengths[0] == 4:
        return _date(*numbers)
    if lengths == [8]:
        return _date(numbers[0][:4], numbers[0][4:6], numbers[0][6:])
    if re.fullmatch(r"\d{5}([.,]\d+(e0)?)?", text):
        return _EXCEL_DAY_ZERO + timedelta(int(numbers[0]))
    return None


def _spelt_month(text: str) -> date | None:
    numbers, month = _parts(text)
    lengths = [len(number) for number in numbers]
    if month:
        return _date(numbers[0], month) if lengths in ([2], [4]) else None
    if lengths == [6]:
        return _date(numbers[0][:4], numbers[0][4:])
    if len(numbers) == 2 and max(lengths) == 4:
        return _date(*sorted(numbers, key=len, reverse=True))
    return None
