"""Dates, dockets and months as filings write them."""

import re
from datetime import date

from oeb_tariffs import words
from oeb_tariffs.model.figure import month_span

NUMBER_WORDS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_SHORT_MONTHS = [name[:3] for name in words.MONTH_NAMES]
MONTH = rf"(?:{'|'.join(words.MONTH_NAMES)}|(?:sept|{'|'.join(_SHORT_MONTHS)})\.?)".lower()
# A season is made of whole months.
EDGE_DAY = r"(?:3[01]|2[89]|0?1)(?:st|th)?"
MONTHS = rf"{MONTH}(?: (?:{EDGE_DAY})? (?:to|through|and|-)? {MONTH} (?:{EDGE_DAY})?)?"
YEAR = r"(?:19|20)\d\d"
DATE = rf"(?:{MONTH} \d{{1,2}} [,.]? \d{{4}}|\d{{4}}-\d\d-\d\d)(?!\d)"
DOCKET = r"(?:EB|RP) - \d{4} - \d{4}"
RATE_ID = r"(?-i:[A-Z]?\d{1,3}[A-Z]?)"

Pattern = re.Pattern[str]
NEVER = re.compile(r"\A(?!)")


def wording(pattern: str, flags: re.RegexFlag = re.IGNORECASE) -> re.Pattern[str]:
    """A pattern in which a space stands for any gap or none: lines wrap, and OCR drops spaces."""
    return re.compile(pattern.replace(" ", r"\s*+"), flags | re.DOTALL)


def blank_matches(pattern: re.Pattern[str], text: str) -> str:
    """The text with spaces for each match, so that every offset stays."""
    return pattern.sub(lambda match: " " * len(match[0]), text)


_DATE = wording(DATE)
_MONTH = wording(MONTH)


def month_number(name: str) -> int:
    return words.month_number(name.casefold()) or 0


def parse_date(text: str) -> date | None:
    """The date that `DATE` matched, unless the calendar has no such day."""
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    month = _MONTH.match(text)
    try:
        return date(numbers[1], month_number(month[0]), numbers[0]) if month else date(*numbers)
    except ValueError:
        return None


def dates_in(text: str) -> list[date | None]:
    return [parse_date(match[0]) for match in _DATE.finditer(text)]


def parse_docket(text: str) -> str:
    return "".join(text.split()).upper()


def parse_months(text: str) -> tuple[int, ...]:
    """'December to March' as four months, 'December and March' as two."""
    months = [month_number(name) for name in _MONTH.findall(text)]
    return tuple(months) if "and" in text.lower() else month_span(months[0], months[-1])


def is_capitals(text: str) -> bool:
    """Whether a line is a heading in capitals."""
    return text.isupper() and sum(letter.isalpha() for letter in text) > len("N/A")
