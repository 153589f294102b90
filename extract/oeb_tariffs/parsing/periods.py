"""The ways in which a filing says when a charge starts and ends."""

import re
from calendar import monthrange
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from oeb_tariffs.parsing.patterns import MONTH, NUMBER_WORDS, YEAR, month_number, wording

_DAY = r"\d{1,2}(?:st|nd|rd|th)?(?!\d)"
_UNDATED = rf"(?:(?:the )?(?:first|last) day of {MONTH}|(?<!\d){_DAY} {MONTH}|{MONTH}(?: {_DAY})?)"
_DATED = rf"(?:{_UNDATED} [,.]? {YEAR}|{YEAR}-\d\d-\d\d)(?!\d)"
_IN_EFFECT = r"(?:(?:effective|in effect|with effect) :? )?"
_THE_PERIOD = r"(?:during|for|in|over) the period (?:of )?"
_FROM = r"(?:from|commencing|beginning|starting|starts|begins|commences|as of|on (?:and|or) after)"
_TO = r"(?:(?:up )?to(?: and including)?|through(?: to)?|thru|until|ending|ended|ends|expir(?:es|ing))"
_COUNT = rf"(?P<count>\d{{1,3}}|{'|'.join(NUMBER_WORDS)}|eleven|twelve)"

_PERIOD = wording(
    rf"(?<![a-z]){_IN_EFFECT}(?:"
    rf"(?:for )?(?:an? |the )?(?:period of )?(?<!\d){_COUNT} -? (?P<unit>month|year)s? (?:period )?,? "
    rf"(?:{_TO} (?:on )?(?P<last>{_DATED})|{_FROM} (?:on )?(?P<first>{_DATED}))"
    rf"|(?:{_THE_PERIOD})?(?:(?:{_FROM}|between) (?:on )?)?(?P<start>{_DATED}|{_UNDATED}) ,? "
    rf"(?:(?:and )?{_TO}|and|-) (?:on )?(?P<end>{_DATED})(?: ,? inclusive)?"
    rf"|(?:(?:{_THE_PERIOD})?{_FROM}|{_THE_PERIOD}|effective :?) (?:on )?(?P<since>{_DATED})"
    rf"|(?:{_THE_PERIOD})?{_TO} (?:on )?(?P<until>{_DATED})"
    rf"|(?:for|during|in) (?:the )?(?=calendar|{YEAR} calendar)(?:calendar (?:year )?)?(?P<year>{YEAR})"
    r"(?: calendar year)?"
    rf"|after (?P<after>{_DATED})|(?:before|prior to) (?P<before>{_DATED}))"
)
_NEGATED = wording(
    r"\b(?:ceases?(?: to apply)?|(?:not|no longer) (?:be )?(?:appl\w+|charged|billed|in effect)|expires?|ends"
    r"|discontinued|terminat\w+|suspended|waived|withdrawn)(?:\s+[a-z]+){0,5} $"
)
_ENDING = wording("end|expir")
_YEAR = re.compile(rf"(?<![\d.]){YEAR}(?!\d)")
_MONTH = wording(MONTH)
# How far a period's words may lie on either side of its year.
REACH = 130


class Period(NamedTuple):
    start: date | None = None
    end: date | None = None


class Stated(NamedTuple):
    period: Period
    span: tuple[int, int]


def periods_in(text: str) -> Iterator[Stated]:
    """Each period with the span of its words. One with a day that the calendar lacks is left unread."""
    position = 0
    for year in _YEAR.finditer(text):
        if year.start() < position:
            continue
        match = _PERIOD.search(text, max(position, year.start() - REACH), year.end() + REACH)
        if match and match.start() <= year.start():
            position = match.end()
            try:
                period = _period(match)
            except ValueError:
                continue
            is_end = _ENDING.match(match[0])
            if is_end or not _NEGATED.search(text, max(match.start() - REACH, 0), match.start()):
                yield Stated(period, match.span())
            elif None in period:
                yield Stated(_outside(period), match.span())


def _outside(period: Period) -> Period:
    """'It ceases after a day' gives an end, and 'it does not apply before a day' a start."""
    day = timedelta(days=1)
    return Period(period.end and period.end + day, period.start and period.start - day)


def _period(match: re.Match[str]) -> Period:
    day = timedelta(days=1)
    if match["year"]:
        return Period(date(int(match["year"]), 1, 1), date(int(match["year"]), 12, 31))
    if match["count"]:
        words, printed = [*NUMBER_WORDS, "eleven", "twelve"], match["count"].lower()
        months = words.index(printed) if printed in words else int(printed)
        months *= 12 if match["unit"].lower() == "year" else 1
        if match["last"]:
            end = _days(match["last"])[1]
            return Period(_months_after(end + day, -months), end)
        start = _days(match["first"])[0]
        return Period(start, _months_after(start, months) - day)
    if match["end"]:
        end = _days(match["end"])[1]
        start = _days(match["start"], end.year)[0]
        return Period(start if start <= end else _days(match["start"], end.year - 1)[0], end)
    if match["since"] or match["after"]:
        return Period(_days(match["since"])[0] if match["since"] else _days(match["after"])[1] + day)
    return Period(None, _days(match["until"])[1] if match["until"] else _days(match["before"])[0] - day)


def _days(text: str, year: int = 0) -> tuple[date, date]:
    """The first and last day that a date, or a whole month, stands for. `year` serves if it has none."""
    name = _MONTH.search(text)
    if name is None:
        return date.fromisoformat(text), date.fromisoformat(text)
    numbers = re.findall(r"\d+", text)
    year = int(numbers.pop()) if _YEAR.search(text) else year
    month = month_number(name[0])
    first, last = (int(numbers[0]),) * 2 if numbers else (1, monthrange(year, month)[1])
    if "day" in text.lower():
        first = last = first if "first" in text.lower() else last
    return date(year, month, first), date(year, month, last)


def _months_after(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))
