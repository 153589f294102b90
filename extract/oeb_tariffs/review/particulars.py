"""The figures and dates of a sentence, which its fingerprint leaves out and a decision must not."""

import re
from datetime import date, timedelta

from oeb_tariffs.model.wording import DATED
from oeb_tariffs.words import month_number

# Bills may be made from a tariff for this long after it takes effect.
HORIZON = timedelta(days=366)

_REFERENCE = re.compile(r"\b(?:EB|RP)\s*-\s*\d{4}\s*-\s*\d{4}\b|^\(\d\)", re.IGNORECASE)
_PARTICULAR = re.compile(rf"({DATED.pattern})|(\b20\d\d\b(?! ?m³))|[0-9]+", re.IGNORECASE)


def particulars_of(sentence: str, effective: date | None) -> list[str] | None:
    """Two filings mean the same by a sentence if these are equal. None if a date is near enough to matter.

    Dockets, a footnote's number, and dates that had come when the rates took effect move with the quarters.
    """
    found = []
    for match in _PARTICULAR.finditer(_REFERENCE.sub("", sentence)):
        if match[1] or match[2]:
            span = _days_of(match[0])
            if effective is None or span is None:
                return None
            if span[1] <= effective:
                found.append("past")
                continue
            if span[0] <= effective + HORIZON:
                return None
        found.append(" ".join(match[0].lower().split()))
    return found


def _days_of(text: str) -> tuple[date, date] | None:
    """The first and last of the days that a date, a month or a year stands for."""
    *day, year = map(int, re.findall(r"[0-9]{4}$|[0-9]{1,2}", text))
    month = month_number(text[:3])
    if month is None:
        return date(year, 1, 1), date(year, 12, 31)
    try:
        first = date(year, month, day[0] if day else 1)
    except ValueError:
        return None
    return first, first if day else date(year + month // 12, month % 12 + 1, 1) - timedelta(days=1)
