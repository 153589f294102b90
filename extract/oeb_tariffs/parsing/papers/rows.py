"""A line of a working paper as a label and the amounts after it."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple

from oeb_tariffs.model import Note, Source
from oeb_tariffs.model.figure import month_span
from oeb_tariffs.parsing.patterns import month_number
from oeb_tariffs.parsing.sources import source_of
from oeb_tariffs.reading.document import Line
from oeb_tariffs.words import MONTH_NAMES

RATE = r"[A-Z]?\d{1,3}[A-Z]?"
BLOCK_STEP = re.compile(r"\b(first|next|over)$", re.IGNORECASE)

_ITEM = re.compile(r"^\s*(?:\d{1,2}\.\d{0,2}|\d{1,2}(?=\s+[A-Za-z])|#+)\s+")
# The number of an item whose label begins on the next line.
_LONE_ITEM = re.compile(r"\s*\d{1,2}\.\d{0,2}\s*")
DIGITS = r"(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?"
_AMOUNT = re.compile(rf"[§†*]?\$?(?:-?\$?{DIGITS}|\(\$?{DIGITS}\))%?|\$?-")
_STRAY_AMOUNT = re.compile(r"\s\S*\d[.,]\d\d")
_MONTH = rf"({'|'.join(name[:3] for name in MONTH_NAMES)})[a-z]*\.?"
_SEASON = re.compile(rf"\b{_MONTH}\s*(?:-|to)\s*{_MONTH}", re.IGNORECASE)


class Amount(NamedTuple):
    text: str
    span: tuple[int, int]

    @property
    def value(self) -> Decimal:
        """Parentheses are a minus, and a lone dash is nothing."""
        size = Decimal(re.sub(r"[^\d.]", "", self.text) or 0)
        return -size if size and re.search(r"[-(]", self.text) else size

    @property
    def shape(self) -> str:
        """'r' for a rate, which has decimals; 'n' for a volume or a revenue; '-' for a dash."""
        if self.text.endswith("-"):
            return "-"
        return "r" if "." in self.text else "n"


@dataclass(frozen=True, slots=True)
class Row:
    line: Line
    label: str
    amounts: tuple[Amount, ...]

    @property
    def is_garbled(self) -> bool:
        """An amount that is not a number leaves those before it in the label."""
        return _STRAY_AMOUNT.search(self.label) is not None

    def source(self, amount: Amount | None = None) -> Source:
        return source_of(self.line, self.label, amount.span if amount else None)

    def unread(self, table: str, rate: str | None = None) -> Note:
        sheet = f"Rate {rate}" if rate else None
        row = f"The row '{self.source().label}'" if self.label else "An unlabelled row"
        message = f"{row} of the {table} could not be read, so it confirms nothing."
        return Note(message=message, sheet=sheet, source=self.source())


def read_row(line: Line) -> Row:
    """The item number is dropped. A number that follows 'Rate' is part of the label."""
    item = _ITEM.match(line.text) or _LONE_ITEM.fullmatch(line.text)
    start = item.end() if item else 0
    words = [Amount(word[0], word.span()) for word in re.compile(r"\S+").finditer(line.text, start)]
    first = len(words)
    while first and (_AMOUNT.fullmatch(words[first - 1].text) or words[first - 1].text == "$"):
        first -= 1
    if 0 < first < len(words) and _continues_label(line.text, words[first - 1], words[first]):
        first += 1
    label = " ".join(word.text for word in words[:first])
    return Row(line, label, tuple(word for word in words[first:] if word.text != "$"))


def _continues_label(text: str, last: Amount, following: Amount) -> bool:
    if following.text == "-":
        return text[last.span[1]] == " "
    return last.text.lower() == "rate" and bool(re.fullmatch(RATE, following.text))


def joined(row: Row, below: Row, *, has_volumes: bool) -> Row | None:
    """A row with the rate's number or the block's size that wrapped on to a line of its own."""
    number = below.line.text.strip()
    if re.match(r"RATE\b", row.label) and not rate_heading(row.label) and re.fullmatch(RATE, number):
        return replace(row, label=row.label.replace("RATE", f"RATE {number}", 1))
    shapes = "".join(amount.shape for amount in row.amounts)
    lacks_size = BLOCK_STEP.search(row.label) and shapes.startswith(("r", "nr") if has_volumes else "r")
    if lacks_size and re.fullmatch(r"\d[\d,]*", number):
        return replace(row, amounts=(Amount(number, row.amounts[0].span), *row.amounts))
    return None


def rate_heading(label: str) -> tuple[str, str] | None:
    """The rate that a label begins with, and the rest of the label."""
    match = re.match(rf"rate\s*({RATE})\b\s*(.*)", label, re.IGNORECASE)
    return (match[1].upper(), match[2]) if match else None


def season_in(label: str) -> tuple[int, ...] | None:
    match = _SEASON.search(label)
    return month_span(*map(month_number, match.groups())) if match else None
