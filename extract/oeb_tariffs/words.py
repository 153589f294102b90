"""Small pieces of English for messages."""

from collections.abc import Iterable
from datetime import date

# strftime and the calendar module name months in the language of the caller's locale.
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
_MONTH_NUMBERS = {
    spelling.lower(): number for number, name in enumerate(MONTH_NAMES, 1) for spelling in (name, name[:3])
} | {"sept": 9}


def month_name(month: int) -> str:
    return MONTH_NAMES[month - 1]


def short_month(month: int) -> str:
    return month_name(month)[:3]


def month_number(name: str) -> int | None:
    """9 for 'September', 'sep' or 'Sept.'."""
    return _MONTH_NUMBERS.get(name.strip().rstrip(".").lower())


def month_and_year(day: date) -> str:
    return f"{month_name(day.month)} {day.year}"


def long_date(day: date | None) -> str:
    """'October 1, 2026'."""
    return "" if day is None else f"{month_name(day.month)} {day.day}, {day.year}"


def listed(items: Iterable[object], conjunction: str = "and") -> str:
    """'a, b and c', without repeats."""
    *others, last = list(dict.fromkeys(map(str, items))) or ["none"]
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def some_of(items: Iterable[object], most: int = 6) -> str:
    """'a, b and 9 more'."""
    words = list(items)
    return listed(words if len(words) <= most else [*words[: most - 1], f"{len(words) - most + 1} more"])


def either(items: Iterable[object]) -> str:
    return listed(items, "or")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def in_words(identifier: str) -> str:
    return identifier.replace("_", " ")


def printable(text: str) -> str:
    """A filing's text may hold control characters, which a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
