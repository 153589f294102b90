"""The days for which a filing's rates were billed."""

import calendar
from collections.abc import Iterable
from datetime import date, timedelta
from typing import NamedTuple

from oeb_tariffs.model import Filing, Tariff

ONE_DAY = timedelta(days=1)
MONTHS_A_QUARTER = 3


class Period(NamedTuple):
    """First and last day. Rates that were never billed have the days for which they were effective."""

    start: date
    end: date

    def days_from(self, day: date) -> int:
        return max((self.start - day).days, (day - self.end).days, 0)

    def __str__(self) -> str:
        return f"{self.start} to {self.end}"


class Span(NamedTuple):
    """A tariff with its first and last day."""

    tariff: Tariff
    start: date
    end: date

    @property
    def billed(self) -> bool:
        return was_billed(self.tariff.filing)


def first_day(filing: Filing) -> date | None:
    return filing.implemented or filing.effective


def was_billed(filing: Filing) -> bool:
    """False where the rates were superseded no later than they were implemented."""
    start, superseded = first_day(filing), _stated_supersession(filing)
    return start is None or superseded is None or start < superseded


def period_of(filing: Filing, others: Iterable[Filing] = ()) -> Period | None:
    """From implementation to supersession or, where nothing gives that, to the end of the quarter."""
    start, superseded = first_day(filing), _stated_supersession(filing)
    if start is None:
        return None
    if not was_billed(filing):
        return Period(min(filing.effective or start, start - ONE_DAY), start - ONE_DAY)
    successors = [first_day(other) for other in others if replaces(other, filing)]
    ends = [day for day in (superseded, *successors) if day and day > start]
    return Period(start, min(ends) - ONE_DAY if ends else quarter_end(start))


def quarter_end(day: date) -> date:
    month = day.month + -day.month % MONTHS_A_QUARTER
    return date(day.year, month, calendar.monthrange(day.year, month)[1])


def _stated_supersession(filing: Filing) -> date | None:
    return filing.superseded_by.effective if filing.superseded_by else None


def replaces(later: Filing, earlier: Filing) -> bool:
    # A partial filing speaks for its own schedules only, so it does not end a whole handbook.
    if later.replaces is None or earlier.kind == "feed" or (later.partial and not earlier.partial):
        return False
    if later.replaces.docket:
        return later.replaces.docket.upper() == earlier.docket.upper()
    by_date = later.replaces.effective is not None and later.replaces.effective == earlier.effective
    return by_date and _same_distributor(later, earlier)


def _same_distributor(one: Filing, other: Filing) -> bool:
    """All change their rates on the same days. The rest of a name changes with each merger."""
    return not (one.utility and other.utility) or (
        one.utility.lower().split()[:1] == other.utility.lower().split()[:1]
    )
